//! Cuts the model down to a few routes. That is good for finding a run quickly, but not for a proof.

use std::collections::BTreeSet;

use pointwork_prover::Device;
use pointwork_prover::internals::{Bit, Choice, Run, Topic};
use pointwork_prover::rails::{PathId, SectionId};
use pointwork_vital::logic::Role;

use crate::mutants::switchboard::Switchboard;

/// The paths that have a part in a run.
pub type Cast = BTreeSet<PathId>;

/// The orders and latches of all other routes.
pub fn other_routes(board: &Switchboard<'_>, cast: &Cast) -> Vec<Bit> {
    let others = board.path_of.iter().filter(|(_, path)| !cast.contains(path));
    others.map(|(&bit, _)| bit).collect()
}

/// The inputs and latches that few runs need: those of other sections and lines, of blocks, and of
/// restarts and failures other than a section's. Those of the mutant's own subjects are spared.
pub fn trimmings(board: &Switchboard<'_>, mutant: usize, cast: &Cast) -> Vec<Bit> {
    let Switchboard { rails, wiring, model, .. } = board;
    let reading = board.mutants[mutant].reading;
    let subjects = [reading.equation, reading.read].map(Topic::of);
    let lines = Vec::from_iter(cast.iter().map(|&path| Run::Line(rails[path].start)));
    let ways = cast.iter().flat_map(|&path| rails[path].ways()).flat_map(|way| &way.sections);
    let mut sections = BTreeSet::from_iter(
        ways.chain(lines.iter().flat_map(|line| line.sections(rails))).copied(),
    );
    sections.extend(cast.iter().filter_map(|&path| rails[rails[path].start].waiting));
    let mut devices = Vec::new();
    for topic in subjects {
        match topic {
            Topic::Section(number) => sections.extend(wiring.sections[number]),
            Topic::Device(number) => devices.extend(wiring.devices[number]),
            _ => {}
        }
    }

    let is_needless = |choice: &Choice| match *choice {
        Choice::Appears(at) | Choice::FailsOccupied(at) | Choice::LosesTrain(at) => {
            !sections.contains(&at)
        }
        Choice::Jams(machine) | Choice::StopsHalfway(machine) => {
            !devices.contains(&Device::Machine(machine))
        }
        Choice::Blind(device) => !devices.contains(&device),
        Choice::Arrives(signal) => !lines.contains(&Run::Line(signal)),
        Choice::Restarts | Choice::Reported(_) | Choice::LampFails(_) => true,
        _ => false,
    };
    let mut bits = model.inputs(model.choices.keys().copied().filter(is_needless));
    for line in model.trains.lines().filter(|line| !lines.contains(line)) {
        bits.extend(model.trains.ahead(line));
    }
    for section in (0..rails.sections.len()).map(SectionId).filter(|at| !sections.contains(at)) {
        bits.extend([
            model.trains.vehicle(section),
            model.unit.latch(wiring.of_section(Role::LatelyOccupied, section)),
        ]);
    }
    for (number, variable) in wiring.variables.iter().enumerate() {
        match variable.label.role {
            _ if subjects.contains(&Topic::of(variable.label)) => {}
            Role::SectionBlocked | Role::DeviceBlocked | Role::ThrowTimer | Role::ThrowFailed => {
                bits.push(model.unit.latch(Some(number)))
            }
            Role::SectionBlockOrder | Role::DeviceBlockOrder => {
                bits.push(model.unit.is_given(Some(number)))
            }
            _ => {}
        }
    }
    bits.retain(|&bit| bit != Bit::FALSE);
    bits
}
