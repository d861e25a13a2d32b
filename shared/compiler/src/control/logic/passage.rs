//! Follows a train into a route. One section alone proves nothing, since it may have failed.

use pointwork_vital::logic::{Restart, Role};

use super::detection::{clear, occupied};
use super::equations::{Equations, any};
use super::station::Route;

pub fn write(logic: &mut Equations, route: &Route) {
    let [entered, front, rear, inside] =
        [Role::Entered, Role::FrontPassed, Role::RearPassed, Role::TrainInside]
            .map(|role| route.value(role));
    let was_open = route.value(Role::WasOpen).before();
    let in_first = any(route.sections.first().copied().map(occupied));
    // If the path clears again with no train proved, a section had failed. The route may then be
    // asked for again.
    let still_entered = entered.before() & (rear.before() | !route.value(Role::PathClear));
    logic.latch(entered, Restart::Kept, was_open & (in_first.clone() | still_entered));

    let is_beyond_signal = match route.second_witness() {
        Some(second) => in_first & occupied(second),
        None => logic.timer(route.value(Role::StopTimer), route.hold_ms, entered).into(),
    };
    let has_left_approach = match route.witness {
        Some(approach) => {
            let enters = !entered.before() & occupied(approach);
            logic.latch(front, Restart::Kept, entered & (front.before() | enters)) & clear(approach)
        }
        None => is_beyond_signal.clone(),
    };
    logic.latch(rear, Restart::Kept, entered & (rear.before() | has_left_approach));
    logic.latch(inside, Restart::Kept, entered & (inside.before() | rear | is_beyond_signal));

    let mut previous = entered;
    for (stage, &section) in route.sections.iter().enumerate().skip(1) {
        let reached = route.value(Role::Reached).with_detail(stage);
        let terms = entered & reached.before() | previous & occupied(section);
        previous = logic.latch(reached, Restart::Kept, terms);
    }
}
