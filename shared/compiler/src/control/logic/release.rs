//! Sectional release behind a train, and release of the end once a train there must be at rest.

use pointwork_vital::logic::{Restart, Role};

use super::detection::{clear, occupied};
use super::equations::{Equations, Terms, all, any, none};
use super::overlaps::Choices;
use super::station::{Route, Station};

pub fn write_arrival(logic: &mut Equations, route: &Route) {
    let Some((&last, earlier)) = route.sections.split_last() else { return };
    let (inside, [run_ms, stand_ms]) = (route.value(Role::TrainInside), route.arrival_ms);
    if !earlier.is_empty() {
        let stages = earlier.iter().enumerate();
        let uncleared =
            stages.map(|(stage, &section)| route.stage(stage).before() & !clear(section));
        logic.gate(route.value(Role::ShortOfEnd), any(uncleared));
        logic.timer(route.value(Role::RunTimer), run_ms, inside & occupied(last));
    }
    // A train that came in unseen, as during a restart, is timed once the route is cancelled.
    let none_in_rear = inside | route.value(Role::CancelTimer);
    let is_at_end = none_in_rear & occupied(last) & none_short_of_end(route);
    logic.timer(route.value(Role::StandTimer), stand_ms, is_at_end);
}

/// Whether the train in the route must have come to rest.
pub fn has_arrived(route: &Route) -> Terms {
    let timers = [Role::StandTimer, Role::RunTimer].into_iter().take(route.sections.len());
    any(timers.map(|timer| route.value(timer)))
}

/// Whether every section that the route still holds is clear, apart from its last.
pub fn none_short_of_end(route: &Route) -> Terms {
    none((route.sections.len() > 1).then(|| route.value(Role::ShortOfEnd)))
}

/// A section is freed in its turn, once it is clear and the train has been in the next.
pub fn write_stages(logic: &mut Equations, route: &Route) {
    let last = route.last_stage();
    for stage in 0..=last {
        let freed = route.sections.get(stage).map(|&section| {
            let is_in_turn = match stage.checked_sub(1) {
                Some(previous) => !route.stage(previous),
                None => route.value(Role::RearPassed),
            };
            let next = route.value(Role::Reached).with_detail(last.min(stage + 1));
            let is_left = clear(section) & all((last > 0).then_some(next));
            let is_done = if stage == last { is_left | has_arrived(route) } else { is_left };
            logic.gate(route.value(Role::StageFreed).with_detail(stage), is_in_turn & is_done)
        });
        let stays = route.stage(stage).before() & !route.value(Role::CancelDue) & none(freed);
        logic.latch(route.stage(stage), Restart::Kept, route.value(Role::NewlySet) | stays);
    }
}

pub fn write_held(logic: &mut Equations, station: &Station, choices: &Choices) {
    for route in &station.routes {
        let overlaps = any(choices.held_by(route).map(|(_, latch)| latch));
        logic.latch(
            route.value(Role::Held),
            Restart::Kept,
            route.stage(route.last_stage()) | overlaps,
        );
    }
}
