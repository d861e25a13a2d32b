//! Projects whose rails cannot be read.

use pointwork_layout::{Project, RouteKey};
use pointwork_prover::rails::Rails;
use pointwork_test_projects::layout;

use crate::edits::{add_range, example_train, rise};

/// Track from `P0.toe` to `end` that divides and joins again so many times, 2 m apart.
pub fn diamonds(count: usize, end: &str) -> String {
    let diamond = |number: usize| {
        let (fork, join) = (2 * number, 2 * number + 1);
        let next = if number + 1 < count { format!("P{}.toe", join + 1) } else { end.to_owned() };
        format!(
            "L{number} P{fork}.left P{join}.right 1 \n R{number} P{fork}.right P{join}.left 1
             M{number} P{join}.toe {next} 1\n"
        )
    };
    (0..count).map(diamond).collect()
}

fn error(project: &Project) -> String {
    Rails::read(project).map(|rails| rails.paths.len()).unwrap_err().to_string()
}

#[test]
fn broken_track_is_refused() {
    assert_eq!(error(&layout("T1 W J1.a 100")), "port b of J1 has no track");
    assert_eq!(
        error(&layout("T1 W E 100 \n T2 W F 100")),
        "track T2 ends at port a of W, which is missing or has another track"
    );
    assert_eq!(
        error(&layout("T1 W E.toe 100")),
        "track T1 ends at port toe of E, which is missing or has another track"
    );
    assert_eq!(error(&layout("T1 W E -1")), "track T1 has a negative length");
    assert_eq!(error(&layout("T1 W E 100: A> 101")), "A does not lie on its track T1");
    assert_eq!(error(&layout("T1 W E 100: A> 1, A> 2")), "two elements have the id A");

    let mut project = layout("T1 W E 100");
    add_range(&mut project, "T1", [50, 101], rise(1));
    assert_eq!(error(&project), "R0 does not lie on its track T1");
}

#[test]
fn an_unsound_train_is_refused() {
    let mut project = layout("T1 W E 100");
    let mut train = example_train("freight");
    train.t_brake_emergency_s = None;
    project.trains = [train].into_iter().collect();
    assert_eq!(
        error(&project),
        "the braking of train freight is unknown: t_brake_emergency_s must be given, and not \
         negative"
    );
}

#[test]
fn a_ban_that_names_no_path_is_refused() {
    let mut project = layout("T1 W E 100: A> 50");
    let ban = RouteKey { start: "A".into(), end: "E".into(), positions: "L".into() };
    project.decisions.forbidden_routes.push(ban);
    assert_eq!(error(&project), "the forbidden route from A to E is not on the rails");
}

#[test]
fn the_search_has_limits() {
    let from_signal = |lines: String| layout(&format!("T0 W P0.toe 100: A> 50 \n {lines}"));
    assert_eq!(Rails::read(&from_signal(diamonds(12, "E"))).unwrap().paths.len(), 4096);
    assert_eq!(error(&from_signal(diamonds(13, "E"))), "more than 4096 routes start at signal A");
    let into_balloon = diamonds(40, "P99.toe") + "T99 P99.left P99.right 100";
    assert_eq!(
        error(&from_signal(into_balloon)),
        "the track beyond signal A has too many loops to search for routes"
    );
}
