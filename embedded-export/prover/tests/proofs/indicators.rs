//! Speeds and directions are proved against the way that the rails really lead.

use pointwork_layout::{Change, Direction, NodeKind, ObjectKind, Project, SignalKind, Speed};
use pointwork_prover::PropertyKind::SafeIndication;
use pointwork_prover::Verdict;
use pointwork_test_projects::layout;
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::support::{Station, held_against, violations};

/// The distant signal v announces B. From B the points lead straight on to E1, or at this speed to E2.
fn forking_at(kmh: i32) -> Project {
    let mut project = layout(
        "T1 W P1.toe 5000: A> 2000, D1 2000, v> 3000, B> 4500, D2 4500, D3 4900
         T2 P1.left E1 1000: D4 100, L< 100
         T3 P1.right E2 1000: D5 100, M< 100",
    );
    let mut node = project.nodes.get("P1").unwrap().clone();
    let NodeKind::Points(points) = &mut node.kind else { panic!("they are points") };
    points.right_speed = Some(Speed::whole(kmh));
    Change::new(&mut project).replace(node);
    let mut distant = project.objects.get("v").unwrap().clone();
    distant.kind = ObjectKind::signal(SignalKind::Distant, Direction::Forward);
    Change::new(&mut project).replace(distant);
    project
}

#[test]
fn each_signal_with_an_indicator_has_the_property() {
    let proof = Station::new(forking_at(60)).prove();
    assert_eq!(proof.result, Verdict::Proved);
    let of_indicators = proof.properties.iter().filter(|found| found.name == SafeIndication);
    assert_eq!(Vec::from_iter(of_indicators.map(|found| &*found.subject)), ["A", "B", "v"]);
}

#[test]
fn a_speed_above_the_limit() {
    let proof = held_against(forking_at(60), forking_at(59)).prove();
    assert_eq!(violations(&proof), [(SafeIndication, "B")]);
    assert_eq!(held_against(forking_at(60), forking_at(61)).prove().result, Verdict::Proved);
}

#[test]
fn no_speed_or_two() {
    let station = Station::new(forking_at(60));
    for is_always_on in [false, true] {
        let of_lower = station.readings().into_iter().filter(|reading| {
            (reading.equation.role, reading.equation.detail) == (Role::ShowsSpeed, 60)
        });
        let proof = station.forced(of_lower, is_always_on).prove();
        assert_eq!(violations(&proof), [(SafeIndication, "B")], "{is_always_on}");
    }
}

#[test]
fn a_wrong_direction_or_announcement() {
    for (read, equation, signal) in [
        (Role::Open, Role::ShowsDirection, "B"),
        (Role::ShowsSpeed, Role::AnnouncesSpeed, "A"),
        (Role::ShowsSpeed, Role::DistantAnnouncesSpeed, "v"),
    ] {
        let proof = Station::new(forking_at(60)).with(read, equation, true).prove();
        assert_eq!(violations(&proof), [(SafeIndication, signal)]);
    }
}

#[test]
fn an_indicator_that_stays_lit_through_a_restart_is_refused() {
    let kept = Kind::Latch { is_on_when_cold: false, restart: Restart::Kept };
    for role in [Role::ShowsSpeed, Role::ShowsDirection, Role::AnnouncesSpeed] {
        assert!(Station::new(forking_at(60)).with_kind(role, kept).try_prover().is_err());
    }
}
