//! Which ids are in use, and which one a new element gets.

use crate::lab::{Action, Driving, Fault, Order, Script};
use crate::{Cell, Decisions, Id, Project, RouteKey};

impl Project {
    /// `prefix` and a number above all that are in use with it. The id of a deleted element is in
    /// use for as long as a decision, a pin, a scenario or a unit names it.
    pub fn fresh_id(&self, prefix: &str) -> Id {
        format!("{prefix}{}", self.fresh_number(prefix)).into()
    }

    /// The number in [`fresh_id`](Self::fresh_id). All higher numbers are free too.
    pub(crate) fn fresh_number(&self, prefix: &str) -> u128 {
        let elements = (self.nodes.with_prefix(prefix))
            .chain(self.tracks.with_prefix(prefix))
            .chain(self.objects.with_prefix(prefix))
            .chain(self.ranges.with_prefix(prefix))
            .chain(self.trains.with_prefix(prefix));
        let ids = elements.map(|id| &**id).chain(named_ids(self));
        let highest = ids.filter_map(|id| id.strip_prefix(prefix)?.parse::<u64>().ok()).max();
        u128::from(highest.unwrap_or(0)) + 1
    }
}

/// Every id that the project's records name, whether or not its element still exists. A new element
/// must take none of them, or it would inherit what was stored for another.
pub fn named_ids(project: &Project) -> impl Iterator<Item = &str> {
    let pins = &project.pinned_codes;
    let pin_keys = pins.lists().into_iter().flat_map(|list| list.keys());
    let pinned_tracks = pins.anchors.values().flat_map(|anchor| &anchor.via);
    let served = project.units.iter().filter_map(|unit| unit.serves.as_ref());
    let noted = project.import_notes.iter().filter_map(|note| note.element.as_ref());
    let listed = project.listed_routes.iter().flat_map(|route| route.elements());
    let listed = listed.chain(project.listed_tables.elements());
    (pinned_tracks.chain(served).chain(noted).chain(listed).map(|id| &**id))
        .chain(pin_keys.flat_map(|key| words(key)))
        .chain(in_decisions(&project.decisions))
        .chain(project.scenarios.iter().flat_map(in_script))
}

/// The ids within a pin's key or a section's id, among other words that do no harm.
fn words(key: &str) -> impl Iterator<Item = &str> {
    key.split(['"', '-', '~'])
}

fn ends(route: &RouteKey) -> [&str; 2] {
    [&route.start, &route.end]
}

fn in_decisions(decisions: &Decisions) -> Vec<&str> {
    let Decisions { forbidden_routes, overlaps, waivers, overrides, anchors } = decisions;
    let routes = forbidden_routes.iter().chain(overlaps.iter().map(|overlap| &overlap.route));
    let mut ids = Vec::from_iter(routes.flat_map(ends));
    let of_overlaps = overlaps.iter().filter_map(|overlap| overlap.anchor.as_ref());
    let of_overlaps = of_overlaps.map(|overlap| &overlap.anchor);
    for anchor in anchors.iter().map(|route| &route.anchor).chain(of_overlaps) {
        ids.extend(anchor.via.iter().map(|track| &**track));
    }
    for decision in overrides {
        ids.extend(ends(&decision.route));
        match &decision.cell {
            Cell::AlsoClear(section)
            | Cell::NotClear(section)
            | Cell::AlsoApproach(section)
            | Cell::NotApproach(section) => ids.extend(words(section)),
            Cell::AlsoLock(machine, _) | Cell::NotLocked(machine) => ids.push(&machine.id),
            Cell::FreedWith(device, section) => {
                ids.push(&device.id);
                ids.extend(words(section));
            }
            Cell::AlsoAtStop(id)
            | Cell::NotAtStop(id)
            | Cell::AlsoCleared(id)
            | Cell::NotCleared(id)
            | Cell::NotProtectedBy(id) => ids.push(id),
            Cell::AlsoExcludes(other) | Cell::NotExcludes(other) => ids.extend(ends(other)),
            Cell::Speed(_)
            | Cell::OverlapLength(_)
            | Cell::OverlapDelay(_)
            | Cell::HoldTime(_)
            | Cell::MayBeOccupied(_)
            | Cell::AlwaysApproached(_)
            | Cell::DangerPoint(_)
            | Cell::Aspect(_)
            | Cell::ShowsDirection(_) => {}
        }
    }
    for waiver in waivers {
        ids.extend(waiver.element.as_deref());
        if let Some(key) = &waiver.key {
            ids.extend(key.elements.iter().map(|id| &**id).chain(key.route.iter().flat_map(ends)));
        }
    }
    ids
}

fn in_script(script: &Script) -> Vec<&str> {
    let tracks = script.anchors.iter().flat_map(|route| &route.anchor.via);
    let mut ids = Vec::from_iter(tracks.map(|track| &**track));
    if let Some(outcome) = &script.outcome {
        ids.extend(
            outcome.cleared.iter().flat_map(ends).chain(outcome.passed.iter().map(|id| &**id)),
        );
    }
    for step in &script.steps {
        match &step.action {
            Action::Centre(order) | Action::Local(order) => match order {
                Order::Set(route) => ids.extend(ends(route)),
                Order::Cancel(signal) => ids.push(signal),
                Order::Throw(machine, _) => ids.push(&machine.id),
                Order::TakeControl | Order::GiveControl => {}
            },
            Action::Operate(operation) => {
                ids.extend(operation.routes().iter().flat_map(ends));
                ids.extend(operation.element().map(|id| &**id));
                ids.extend(operation.section().into_iter().flat_map(words));
            }
            Action::Place(placing) => ids.extend([&*placing.train, &*placing.signal]),
            Action::Break(fault) | Action::Repair(fault) => match fault {
                Fault::Jam(machine) | Fault::NoDetection(machine) => ids.push(&machine.id),
                Fault::Lamp(signal) | Fault::ClearLamp(signal) | Fault::CautionLamp(signal) => {
                    ids.push(signal)
                }
                Fault::StuckOccupied(section) | Fault::StuckClear(section) => {
                    ids.extend(words(section))
                }
                Fault::Drop(_)
                | Fault::Delay(..)
                | Fault::Repeat(_)
                | Fault::Corrupt(_)
                | Fault::MemoryFlip(_)
                | Fault::Restart(_)
                | Fault::OtherRelease(_)
                | Fault::IgnoreLimits(_) => {}
            },
            Action::Arrive(arrival) => ids.extend([&*arrival.train, &*arrival.signal]),
            Action::Drive(_, Driving::Into(section) | Driving::OutOf(section))
            | Action::LeaveWagon(section)
            | Action::TakeWagon(section) => ids.extend(words(section)),
            Action::Drive(_, Driving::Halt | Driving::Resume | Driving::OnSight)
            | Action::Join(_)
            | Action::Split(_)
            | Action::ChangeEnds(_)
            | Action::Confirm
            | Action::Withdraw
            | Action::Remove(_) => {}
        }
    }
    ids
}
