//! The samples of unsafe and unworkable stations are proved, and each one's hazard is found once
//! its remedy is taken out of the logic.

use pointwork_compiler::compile;
use pointwork_layout::{Project, RuleBook};
use pointwork_prover::PropertyKind::{BlockHolds, NoCollision, RouteWorks, SafeProceed};
use pointwork_prover::{Event, Verdict};
use pointwork_test_projects::layout;
use pointwork_vital::logic::Role;

use crate::stations::assert_proved;
use crate::support::{Reading, Station, case, held_against, violations};

/// A short crossover between two lines, with one detector in its middle.
const CROSSOVER: &str = "T1 Z1 P1.toe 500: Sh1> 400, D1 400
                         T2 P1.left Z2 500: D2 100
                         T3 P1.right P2.right 60: D3 30
                         T4 Z3 P2.left 500: Sh2> 400, D4 400
                         T5 P2.toe Z4 500: D5 100";
/// `Sh3` stands 20 m from the points, so the route up to it runs foul of the route from `Sh1`.
const FOUL_SIDING: &str = "T1 Z1 P1.left 500: Sh1> 400, D1 400
                           T2 Z2 P1.right 500: Sh2> 100, D2 100, Sh3> 480, D3 480
                           T3 P1.toe Z3 500: D4 100";

/// The logic with every reading of a section's variable of this role taken as `value`, in the
/// equations that `is_meant` picks by their role.
fn forcing(
    project: Project,
    (section, role): (&str, Role),
    is_meant: impl Fn(Role) -> bool,
    value: bool,
) -> Station {
    let sections = compile(&project).control.sections;
    let section = sections.iter().position(|listed| listed.id == section).unwrap() as u32;
    let station = Station::new(project);
    let is_meant = |Reading { equation, read, .. }: &Reading| {
        (read.subject, read.role) == (section, role) && is_meant(equation.role)
    };
    station.forced(station.readings().into_iter().filter(is_meant), value)
}

fn edited(name: &str, edit: impl FnOnce(&mut Project)) -> Project {
    let mut project = case(name);
    edit(&mut project);
    project
}

fn rewritten(project: &Project, from: &str, to: &str) -> Project {
    let text = project.to_json();
    assert!(text.contains(from), "{from} is not in {text}");
    Project::from_json(&text.replace(from, to)).unwrap()
}

#[test]
fn the_samples_are_proved_under_each_rule_book() {
    for name in ["fouling", "derailer", "approach", "overlap", "shunt"] {
        for book in RuleBook::built_in() {
            assert_proved(&Station::new(edited(name, |it| it.settings.set_rule_book(book))));
        }
    }
}

#[test]
fn a_signal_that_clears_past_a_train_that_stands_foul() {
    let blind =
        forcing(case("fouling"), ("TS-W2-dS2", Role::Clear), |role| role == Role::Open, true);
    assert_eq!(violations(&blind.prove()), [(SafeProceed, "S1")]);
}

#[test]
fn a_train_from_the_line_that_may_draw_up_foul_is_an_exception() {
    let exceptions = Station::new(case("fouling")).prove().exceptions;
    let words = "foul of a junction lies on the line before main signal S2.";
    assert!(exceptions.iter().any(|it| it.message.contains(words)), "{exceptions:?}");
}

#[test]
fn a_route_that_is_let_in_foul_of_another_is_a_collision() {
    assert_proved(&Station::new(layout(FOUL_SIDING)));
    let lock = ("TS-D2-D3", Role::SectionLock);
    let unlocked = forcing(layout(FOUL_SIDING), lock, |role| role == Role::NewlySet, true);
    assert_eq!(violations(&unlocked.prove()), [(NoCollision, "TS-D2-D3")]);
}

#[test]
fn a_vehicle_on_the_leg_of_points_that_lie_away() {
    let station = Station::new(layout(CROSSOVER));
    assert_proved(&station);
    let proof = station.with(Role::RunOver, Role::LegClear, true).prove();
    assert!(matches!(violations(&proof)[..], [(SafeProceed, _)]), "{:?}", violations(&proof));
    let events = proof.counterexample.unwrap().steps.concat();
    assert!(events.iter().any(|event| matches!(event, Event::Appears(_))), "{events:?}");
}

#[test]
fn a_wagon_between_a_route_and_its_derailer() {
    let wagon = ("TS-dS-dS0", Role::Clear);
    let blind = forcing(case("derailer"), wagon, |role| role == Role::Open, true);
    assert_eq!(violations(&blind.prove()), [(SafeProceed, "S1")]);
}

#[test]
fn a_route_that_is_freed_before_a_train_that_has_seen_the_distant_signal() {
    // The distant signal is moved beyond the stopping distance, into a section of its own.
    let with_detector = rewritten(&case("approach"), "2750000", "500000");
    let far_out = rewritten(&with_detector, "2700000", "400000");
    assert_proved(&Station::new(far_out.clone()));
    assert_eq!(held_against(with_detector, far_out).prove().result, Verdict::Violated);
}

#[test]
fn an_overlap_that_is_too_short_for_the_speed_or_the_fall() {
    let faster = rewritten(&case("overlap"), r#""left_speed_kmh": 40"#, r#""left_speed_kmh": 160"#);
    let falling = edited("overlap", |it| it.settings.set_rule_book(RuleBook::named("db").unwrap()));
    for rails in [faster, falling] {
        // The section that the logic lacks may be occupied, or blocked for works.
        let proof = held_against(case("overlap"), rails).prove();
        assert!(matches!(violations(&proof)[..], [(SafeProceed | BlockHolds, "A")]));
    }
}

#[test]
fn a_shunting_signal_clears_toward_a_vehicle_just_where_the_rule_book_allows() {
    let strict = || edited("shunt", |it| it.settings.rules.shunting.into_occupied_track = false);
    assert_proved(&Station::new(strict()));
    let proof = held_against(strict(), case("shunt")).prove();
    assert!(violations(&proof).contains(&(RouteWorks, "R1/N1/1")), "{:?}", violations(&proof));
    let proof = held_against(case("shunt"), strict()).prove();
    assert!(matches!(violations(&proof)[0], (SafeProceed | NoCollision, _)));
}

#[test]
fn a_main_signal_that_clears_toward_a_vehicle() {
    let track = ("TS-dL1-dN1", Role::Clear);
    let proof = forcing(case("shunt"), track, |role| role == Role::PathClear, true).prove();
    assert!(
        matches!(violations(&proof)[..], [(SafeProceed, "A" | "F")]),
        "{:?}",
        violations(&proof)
    );
}

#[test]
fn two_moves_on_sight_toward_each_other() {
    let project =
        layout("T1 Z1 Z2 900: Sh1> 100, D1 100, D2 300, Sh2> 600, D3 600, Sh3< 300, Sh4< 800");
    assert_proved(&Station::new(project.clone()));
    let lock = ("TS-D2-D3", Role::SectionLock);
    let unlocked = forcing(project, lock, |role| role == Role::NewlySet, true);
    assert_eq!(violations(&unlocked.prove()), [(NoCollision, "TS-D2-D3")]);
}

#[test]
fn a_calling_on_signal_is_proved() {
    let on_post = layout("T1 W Z1 4000: A> 2000, Sh1> 2000, D1 2000, D2 2200, B> 3000, D3 3000");
    let mut project =
        rewritten(&on_post, r#""type": "shunting""#, r#""type": "shunting", "calls_on": true"#);
    project.settings.rules.shunting.into_occupied_track = false;
    let station = Station::new(project);
    assert_eq!(station.prover().rails().paths.iter().filter(|it| it.may_end_occupied).count(), 1);
    assert_proved(&station);
}
