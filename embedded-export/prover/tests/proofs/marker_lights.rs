//! Routes that run past a main signal are found as the compiler finds them, and proved.

use std::collections::BTreeSet;

use pointwork_compiler::compile;
use pointwork_layout::{Change, ObjectKind, PassedBy, Project};
use pointwork_prover::rails::Rails;
use pointwork_prover::{PropertyKind, Verdict};
use pointwork_test_projects::layout;
use pointwork_vital::logic::Role;

use crate::support::{Station, violations};

/// B stands between two sets of facing points.
fn plain() -> Project {
    layout(
        "T1 W P1.toe 3000: A> 2000, D1 2000, Sh1> 2500, D2 2500
         T2 P1.left P2.toe 1000: D3 100, B> 500, D4 500, D5 900
         T3 P1.right Z1 1000: D6 100
         T4 P2.left E 3000: D7 100, C> 1000, D8 1000, D9 1300
         T5 P2.right Z2 1000: D10 100",
    )
}

fn passed_by(mut project: Project, routes: PassedBy) -> Project {
    let mut object = project.objects.get("B").unwrap().clone();
    let ObjectKind::Signal(signal) = &mut object.kind else { panic!("B is a signal") };
    signal.passed_by = Some(routes);
    let mut change = Change::new(&mut project);
    change.replace(object);
    change.finish();
    project
}

/// The routes from a signal. The prover must find the same keys for all signals.
fn routes_from(project: &Project, start: &str) -> String {
    let (compiled, rails) = (compile(project), Rails::read(project).unwrap());
    assert_eq!(
        BTreeSet::from_iter(compiled.all_routes().map(|route| route.key())),
        BTreeSet::from_iter(rails.paths.iter().map(|path| path.key.clone()))
    );
    let routes = compiled.all_routes().filter(|route| &*route.start.id == start);
    Vec::from_iter(routes.map(|route| format!("{} {}", route.id(), route.positions))).join(", ")
}

#[test]
fn trains_have_a_choice_at_the_signal_and_shunting_moves_have_none() {
    let [trains, shunting] =
        [PassedBy::Trains, PassedBy::Shunting].map(|by| passed_by(plain(), by));
    assert_eq!(routes_from(&plain(), "A"), "A/B/1 L, A/Z1/1 R");
    assert_eq!(routes_from(&trains, "A"), "A/B/1 LL, A/C/1 LRL, A/Z1/1 R, A/Z2/1 LRR");
    assert_eq!(routes_from(&trains, "Sh1"), "Sh1/B/1 L, Sh1/Z1/1 R");
    assert_eq!(routes_from(&shunting, "A"), "A/B/1 L, A/Z1/1 R");
    assert_eq!(routes_from(&shunting, "Sh1"), "Sh1/C/1 LL, Sh1/Z1/1 R, Sh1/Z2/1 LR");
}

#[test]
fn a_ban_stays_with_its_route_when_the_signal_gets_a_marker_light() {
    let forbid = |project: &mut Project, route: &str| {
        let key = compile(project).all_routes().find(|found| found.id() == route).unwrap().key();
        let mut change = Change::new(project);
        change.forbid(&key, true);
        change.finish();
    };
    let mut project = plain();
    forbid(&mut project, "A/B/1");
    let mut project = passed_by(project, PassedBy::Trains);
    forbid(&mut project, "A/Z2/1");
    let mut change = Change::new(&mut project);
    change.swap_sides("P2");
    change.finish();
    let compiled = compile(&project);
    let forbidden = compiled.routes.iter().filter(|route| route.forbidden);
    let forbidden = forbidden.map(|route| format!("{} {}", route.id(), route.positions));
    assert_eq!(Vec::from_iter(forbidden), ["A/B/1 LL", "A/Z2/1 LRL"]);
}

#[test]
fn routes_past_a_marker_light_are_proved() {
    for routes in [PassedBy::Trains, PassedBy::Shunting] {
        let proof = Station::new(passed_by(plain(), routes)).prove();
        assert_eq!((proof.result, violations(&proof)), (Verdict::Proved, Vec::new()), "{routes:?}");
    }
}

#[test]
fn a_marker_light_that_lacks_a_condition_is_caught() {
    let station = Station::new(passed_by(plain(), PassedBy::Trains));
    for read in [Role::Clear, Role::Open, Role::OverlapProved] {
        let proof = station.with(read, Role::ShowsMarkerLight, true).prove();
        assert!(violations(&proof).contains(&(PropertyKind::SafeProceed, "B")), "{read:?}");
    }
}
