//! Shunters in a local area are kept apart from trains, and logic that fails to do so is caught.

use pointwork_compiler::compile;
use pointwork_layout::lab::{Operation, Order};
use pointwork_layout::{Change, ObjectKind, Project};
use pointwork_prover::PropertyKind::{LocalAreaSafe, LocalAreaWorks, SafeProceed};
use pointwork_prover::{Event, Proof, ProofError, Verdict};
use pointwork_test_projects::layout;
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::stations::assert_proved;
use crate::support::{Reading, Station, held_against, violations};

fn marked(mut project: Project, tracks: &[&str]) -> Project {
    for id in tracks {
        let mut track = project.tracks.get(id).unwrap().clone();
        track.local_area = "Yard".into();
        Change::new(&mut project).replace(track);
    }
    project
}

/// Two sidings meet at P3. From there P2 leads to a headshunt, or over a crossover to the main line.
fn behind_points() -> Project {
    let project = layout(
        "T1 W P1.left 3000: Z0> 1000, D0 1000, A> 2000, D1 2000, D2 2900
         T2 P1.toe E 2000: D3 20, Sh3< 20
         T3 P1.right P2.right 160: D4 80
         T4 P2.left Z1 300: D5 70, Sh4< 70
         T5 P3.toe P2.toe 100: D6 50
         T6 Z2 P3.left 400: Sh1> 330, D7 330
         T7 Z3 P3.right 400: Sh2> 330, D8 330",
    );
    marked(project, &["T4", "T5", "T6", "T7"])
}

/// Two sidings meet at P2, whose toe leads past `bound` to the main line.
fn behind(bound: &str) -> Project {
    let project = layout(&format!(
        "T1 W P1.left 3000: A> 2000, D1 2000, B> 2900, D2 2900
         T2 P1.toe E 2000: D3 20, C< 20
         T3 P2.toe P1.right 300: D4 50, {bound} 200, D5 200
         T4 Z1 P2.left 400: S1> 330, D6 330
         T5 Z2 P2.right 400: Sh2> 330, D7 330"
    ));
    marked(project, &["T3", "T4", "T5"])
}

/// The bound is a board, which protects no flank.
fn behind_limit_of_shunt() -> Project {
    let mut project = behind("Sh1>");
    let mut board = project.objects.get("Sh1").unwrap().clone();
    let ObjectKind::Signal(signal) = &mut board.kind else { panic!("it is a signal") };
    (signal.cannot_show_stop, signal.end_only) = (true, true);
    Change::new(&mut project).replace(board);
    project
}

/// Asserts that the area is unsafe once it has been handed over. Returns the run.
#[track_caller]
fn assert_unsafe(station: &Station) -> Vec<Event> {
    let proof = station.prove();
    assert!(violations(&proof).contains(&(LocalAreaSafe, "Yard")), "{:?}", violations(&proof));
    let events = proof.counterexample.unwrap().steps.concat();
    let hands_over = |event: &Event| matches!(event, Event::Operation(Operation::HandOver(_)));
    assert!(events.iter().any(hands_over), "{events:?}");
    events
}

fn first_message(proof: &Proof) -> &str {
    proof.properties[proof.counterexample.as_ref().unwrap().property].message.as_deref().unwrap()
}

#[test]
fn an_area_is_proved_behind_each_kind_of_bound() {
    for project in [behind_points(), behind("Dr1>"), behind("Sh1>"), behind_limit_of_shunt()] {
        let station = Station::new(project);
        assert_proved(&station);
        let proof = station.prove();
        let of_area = proof.properties.iter().filter(|property| property.subject == "Yard");
        assert_eq!(Vec::from_iter(of_area.map(|it| it.name)), [LocalAreaSafe, LocalAreaWorks]);
        for words in ["They run on sight", "The shunter returns a local area only when"] {
            assert!(proof.assumptions.iter().any(|it| it.contains(words)), "{words}");
        }
    }
}

#[test]
fn a_bound_that_is_not_shut() {
    for project in [behind_points(), behind("Dr1>")] {
        let station = Station::new(project);
        assert_unsafe(&station.with(Role::Secured, Role::AreaOpen, true));
        assert_unsafe(&station.with(Role::AreaHandedOver, Role::LockedAs, false));
    }
}

#[test]
fn a_way_out_with_no_bound() {
    assert_unsafe(&held_against(behind("Dr1>"), behind("Dr1<")));
}

#[test]
fn an_area_that_is_handed_over_before_a_train() {
    let station = Station::new(behind_points());
    let events = assert_unsafe(&station.with(Role::SectionLock, Role::AreaAccepted, true));
    assert!(events.iter().any(|event| matches!(event, Event::Order(_))), "{events:?}");
}

#[test]
fn a_route_that_is_set_into_an_area() {
    let station = Station::new(behind("Sh1>"));
    assert_unsafe(&station.with(Role::AreaHandedOver, Role::SharedConditions, true));
}

#[test]
fn a_flank_that_rests_on_the_area() {
    let project = behind_limit_of_shunt();
    let starts = Vec::from_iter(compile(&project).all_routes().map(|route| route.start.id.clone()));
    let station = Station::new(project);
    // The one route from B runs past the area.
    let of_main_line = |Reading { equation, read, .. }: &Reading| {
        read.role == Role::AreaHandedOver
            && [Role::NewlySet, Role::SharedConditions].contains(&equation.role)
            && &*starts[equation.subject as usize] == "B"
    };
    let events =
        assert_unsafe(&station.forced(station.readings().into_iter().filter(of_main_line), true));
    let sets_main_line = |event: &Event| matches!(event, Event::Order(Order::Set(route)) if ["W", "E"].contains(&&*route.end) && ["B", "C"].contains(&&*route.start));
    assert!(events.iter().any(sets_main_line), "{events:?}");
}

#[test]
fn an_area_that_a_restart_forgets() {
    let forgetful = Kind::Latch { is_on_when_cold: false, restart: Restart::Off };
    let events =
        assert_unsafe(&Station::new(behind_points()).with_kind(Role::AreaHandedOver, forgetful));
    assert!(events.contains(&Event::Restarts), "{events:?}");
}

#[test]
fn a_vehicle_on_the_flank_points_is_excused_only_if_it_came_while_the_area_was_open() {
    for (read, equation) in [(Role::Clear, Role::AreaOpen), (Role::AreaOpen, Role::RunOver)] {
        let proof = Station::new(behind_points()).with(read, equation, true).prove();
        assert_eq!(violations(&proof)[0], (SafeProceed, "A"), "{read:?} in {equation:?}");
    }
}

#[test]
fn an_area_must_open_obey_the_shunter_and_be_freed() {
    for (read, equation, value, words) in [
        (Role::Secured, Role::AreaOpen, false, "never opens"),
        (Role::AreaOpen, Role::ThrowAccepted, false, "has a machine that the shunter cannot throw"),
        (Role::ReturnOrder, Role::AreaHandedOver, true, "is never freed after it is returned"),
    ] {
        let proof = Station::new(behind_points()).with(read, equation, value).prove();
        assert_eq!(violations(&proof), [(LocalAreaWorks, "Yard")]);
        assert_eq!(first_message(&proof), format!("Local area Yard {words}."));
    }
}

#[test]
fn an_area_that_only_the_rails_or_only_the_image_has() {
    let mut unmarked = behind_points();
    for mut track in Vec::from_iter(unmarked.tracks.iter().cloned()) {
        track.local_area.clear();
        Change::new(&mut unmarked).replace(track);
    }
    let proof = held_against(unmarked.clone(), behind_points()).prove();
    assert_eq!(proof.result, Verdict::Violated);
    assert!(first_message(&proof).ends_with("as the image has no such area."));
    let refusal = held_against(behind_points(), unmarked).try_prover().err();
    assert!(matches!(refusal, Some(ProofError::Unsupported(_))));
}
