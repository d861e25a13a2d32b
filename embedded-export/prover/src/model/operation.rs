//! What the operator vouches for with an emergency order, and what a block must achieve.

use foldhash::HashMap;
use pointwork_vital::logic::Role;

use super::{Builder, Choice, Claim, Goal, Parts, Run, Trains};
use crate::Device;
use crate::circuit::Bit;
use crate::rails::{MachineId, Path, SectionId, SignalId};

/// For the variable of each emergency order: whether the operator may give it in this step.
pub(super) fn provisos(builder: &mut Builder<'_>, trains: &Trains) -> HashMap<usize, Bit> {
    let Builder { rails, wiring, circuit, .. } = builder;
    let mut provisos = HashMap::default();
    for (id, path) in trains.paths(rails) {
        let Some(order) = wiring.of_path(Role::FreeOrder, id, 0) else { continue };
        let short_of_end = path.way.sections.iter().rev().skip(1);
        let vehicles = short_of_end.map(|&section| trains.vehicle(section));
        let is_unused = circuit.none(vehicles.chain([trains.is_running(Run::Path(id))]));
        provisos.insert(order, circuit.after(is_unused));
    }
    for (at, machine) in rails.machines.iter().enumerate() {
        let is_free = circuit.none(machine.sections.iter().map(|&section| trains.vehicle(section)));
        for state in machine.states {
            let device = Device::Machine(MachineId(at));
            let order = wiring.of_device(Role::ForceOrder, device, Some(state));
            provisos.extend(order.map(|order| (order, circuit.after(is_free))));
        }
    }
    provisos
}

/// A block lasts from its order until it is lifted. Meanwhile its machine is not driven, and no signal
/// permits a move over it. Logic with no order to block something has no such goal.
pub(super) fn goals(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Goal> {
    let (rails, wiring) = (builder.rails, builder.wiring);
    let mut goals = Vec::new();
    for section in (0..rails.sections.len()).map(SectionId) {
        let roles = [Role::SectionBlockOrder, Role::SectionUnblockOrder, Role::SectionBlocked];
        let lost = is_lost(builder, parts, roles.map(|role| wiring.of_section(role, section)));
        let claim = Claim::SectionBlockHolds(section);
        goals.extend(lost.map(|lost| Goal { claim, breaches: vec![lost] }));
    }
    let machines = (0..rails.machines.len()).map(|at| Device::Machine(MachineId(at)));
    for device in machines.chain((0..rails.signals.len()).map(|at| Device::Signal(SignalId(at)))) {
        let roles = [Role::DeviceBlockOrder, Role::DeviceUnblockOrder, Role::DeviceBlocked];
        let variables = roles.map(|role| wiring.of_device(role, device, None));
        let Some(lost) = is_lost(builder, parts, variables) else { continue };
        let defiances = defiances(builder, parts, device).into_iter();
        let breaches = defiances.map(|state| builder.circuit.after(state)).chain([lost]).collect();
        goals.push(Goal { claim: Claim::DeviceBlockHolds(device), breaches });
    }
    goals
}

/// Whether something is not blocked after this step, although it should be.
fn is_lost(
    builder: &mut Builder<'_>,
    Parts { unit, .. }: Parts<'_>,
    [block, unblock, blocked]: [Option<usize>; 3],
) -> Option<Bit> {
    let (is_ordered, is_blocked) = (unit.is_given(Some(block?)), unit.latch(blocked));
    let (is_off, circuit) = (builder.choice(Choice::Restarts), &mut builder.circuit);
    let causes =
        [circuit.all([is_ordered, !is_off]), circuit.all([is_blocked, !unit.is_given(unblock)])];
    let (should_be, is) = (circuit.any(causes), circuit.after(is_blocked));
    Some(circuit.all([should_be, !is]))
}

/// The states in which a device works in spite of a block.
fn defiances(builder: &mut Builder<'_>, parts: Parts<'_>, device: Device) -> Vec<Bit> {
    let Parts { trackside, trains, unit, .. } = parts;
    let Builder { rails, wiring, circuit, .. } = builder;
    let is_blocked = |device| unit.latch(wiring.of_device(Role::DeviceBlocked, device, None));
    let signal = match device {
        Device::Signal(signal) => signal,
        Device::Machine(machine) => {
            let drives = rails[machine].states.map(|from| trackside.is_driven_from(machine, from));
            return drives.map(|drive| circuit.all([drive, is_blocked(device)])).into();
        }
    };
    let shows_proceed = trackside.shows_proceed(signal);
    let mut defiances = vec![circuit.all([shows_proceed, is_blocked(device)])];
    for path in rails[signal].leaving.iter().map(|&id| &rails[id]).filter(|path| path.is_allowed) {
        let leads = trackside.leads_to_end(circuit, rails, path);
        for (pace, is_told) in trackside.paces(circuit, path).into_iter().enumerate() {
            let sections = needed_sections(path, pace)
                .map(|section| unit.latch(wiring.of_section(Role::SectionBlocked, section)));
            let machines =
                path.way.needs.iter().map(|need| is_blocked(Device::Machine(need.machine)));
            let has_block = circuit.any(sections.chain(machines));
            let permits = [shows_proceed, !trains.at(signal).is_on_the_way, leads, is_told];
            defiances.push(circuit.all(permits.into_iter().chain([has_block])));
        }
    }
    defiances
}

/// The sections of a path, and those that it needs at this pace whichever overlap it has.
fn needed_sections(path: &Path, pace: usize) -> impl Iterator<Item = SectionId> {
    let overlaps = move || path.overlaps.iter().filter(move |overlap| overlap.pace == pace);
    let beyond = overlaps().take(1).flat_map(|overlap| &overlap.sections);
    let beyond =
        beyond.filter(move |section| overlaps().all(|overlap| overlap.sections.contains(section)));
    path.way.sections.iter().chain(beyond).copied()
}
