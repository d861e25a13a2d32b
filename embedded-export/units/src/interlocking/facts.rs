//! What the interlocking's codes stand for.

use std::collections::BTreeMap;

use pointwork_image::CodeFunction;
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::interlocking::{Command, Inputs, Occupancy, State};

use super::outputs::Outputs;
use super::{Mode, Request};
use crate::Subject;
use crate::codes::{Codes, Positions};
use crate::control_table::NamedControlTable;
use crate::indications::Indications;

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    IsLocal,
    IsIn(Mode),
    Shows(DeviceIndex, State),
    MovesTo(DeviceIndex, State),
    Section(SectionIndex),
    Route(RouteIndex),
}

pub fn for_atc(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> Indications<Fact> {
    signals_and_routes(named, codes).collect()
}

pub fn for_ctc(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> Indications<Fact> {
    let modes = [
        (CodeFunction::LocalMode, Fact::IsLocal),
        (CodeFunction::CentreMode, Fact::IsIn(Mode::Centre)),
        (CodeFunction::CentreModeRequested, Fact::IsIn(Mode::Requested)),
    ];
    let modes = (modes.into_iter()).filter_map(|(function, fact)| {
        Some((codes.find(function, Subject::Station)?.number, fact))
    });
    let machines = [
        of_machines(named, codes, CodeFunction::LiesNormal, |machine, positions| {
            Fact::Shows(machine, positions.normal)
        }),
        of_machines(named, codes, CodeFunction::LiesReverse, |machine, positions| {
            Fact::Shows(machine, positions.reverse)
        }),
        of_machines(named, codes, CodeFunction::MovesToNormal, |machine, positions| {
            Fact::MovesTo(machine, positions.normal)
        }),
        of_machines(named, codes, CodeFunction::MovesToReverse, |machine, positions| {
            Fact::MovesTo(machine, positions.reverse)
        }),
    ]
    .concat();
    let sections = codes
        .of_each(CodeFunction::TrackCircuit, named.sections())
        .map(|(code, section)| (code.number, Fact::Section(section)));
    modes.chain(machines).chain(sections).chain(signals_and_routes(named, codes)).collect()
}

fn signals_and_routes(
    named: &NamedControlTable<'_>,
    codes: &Codes<'_>,
) -> impl Iterator<Item = (u16, Fact)> {
    let signals = (codes.of_each(CodeFunction::Signal, named.devices()))
        .map(|(code, signal)| (code.number, Fact::Shows(signal, State::Proceed)));
    signals.chain(
        codes
            .of_each(CodeFunction::Route, named.routes())
            .map(|(code, route)| (code.number, Fact::Route(route))),
    )
}

/// The requests that the CTC can send, by their codes.
pub fn requests(named: &NamedControlTable<'_>, codes: &Codes<'_>) -> BTreeMap<u16, Request> {
    let modes = [
        (CodeFunction::RequestCentreMode, Request::Take),
        (CodeFunction::HandOverToLocalMode, Request::Give),
    ]
    .into_iter();
    let modes = modes.filter_map(|(function, request)| {
        Some((codes.find(function, Subject::Station)?.number, request))
    });
    let throws = [
        of_machines(named, codes, CodeFunction::ThrowToNormal, |machine, positions| {
            Command::Throw(machine.get(), positions.normal)
        }),
        of_machines(named, codes, CodeFunction::ThrowToReverse, |machine, positions| {
            Command::Throw(machine.get(), positions.reverse)
        }),
    ];
    let sets = codes.of_each(CodeFunction::SetRoute, named.routes());
    let cancels = codes.of_each(CodeFunction::CancelRoute, named.devices());
    let commands = throws
        .into_iter()
        .flatten()
        .chain(sets.map(|(code, route)| (code.number, Command::Set(route.get()))))
        .chain(cancels.map(|(code, signal)| (code.number, Command::Cancel(signal.get()))));
    modes.chain(commands.map(|(number, command)| (number, Request::Work(command)))).collect()
}

/// The number of each machine's code with this function, and what `meaning` makes of the machine.
fn of_machines<T>(
    named: &NamedControlTable<'_>,
    codes: &Codes<'_>,
    function: CodeFunction,
    meaning: impl Fn(DeviceIndex, Positions) -> T,
) -> Vec<(u16, T)> {
    let machines = codes.of_each(function, named.devices());
    machines
        .filter_map(|(code, machine)| Some((code.number, meaning(machine, code.positions?))))
        .collect()
}

/// The interlocking at the end of a cycle.
pub struct Snapshot<'a> {
    pub mode: Mode,
    pub inputs: Inputs<'a>,
    pub outputs: &'a Outputs,
}

impl Snapshot<'_> {
    pub fn state(&self, fact: &Fact) -> u8 {
        match *fact {
            Fact::IsLocal => (self.mode != Mode::Centre).into(),
            Fact::IsIn(mode) => (self.mode == mode).into(),
            Fact::Shows(device, state) => {
                (self.inputs.detected.get(device.get()) == Some(&Some(state))).into()
            }
            Fact::MovesTo(device, state) => {
                (self.outputs.drives[device.get()].order == Some(state)).into()
            }
            Fact::Section(section) => {
                (self.inputs.sections.get(section.get()) != Some(&Occupancy::Clear)).into()
            }
            Fact::Route(route) => self.outputs.route(route).map_or(0, |held| held.state as u8),
        }
    }
}
