//! Each kind of override reaches the logic, and the proof judges it.

use pointwork_compiler::compile;
use pointwork_compiler::control::logic;
use pointwork_layout::lab::Machine;
use pointwork_layout::{Cell, Change, Override, ProceedAspect, Project, RouteKey};
use pointwork_prover::{PropertyKind, Verdict};
use pointwork_test_projects::layout;

use crate::support::{Station, violations};

/// A/B/1 runs over P1, past L and Sh1, and is protected by M.
fn station() -> Project {
    layout(
        "T1 W P1.toe 2100: D0 1500, A> 2000, D1 2000, D7 2030, D8 2060
         T2 P1.left Z1 2000: D2 100, L< 100, Sh1> 400, D3 400, B> 1000, D4 1000, D5 1300
         T3 P1.right Z2 1000: D6 100, M< 100, Sh2> 500, D9 500, D10 700",
    )
}

fn key(route: &str) -> RouteKey {
    compile(&station()).all_routes().find(|found| found.id() == route).expect(route).key()
}

fn overridden(route: &str, cell: Cell) -> Project {
    let mut project = station();
    let mut change = Change::new(&mut project);
    change.override_cell(Override::new(key(route), cell, "Agreed"));
    change.finish();
    project
}

fn device(id: &str) -> Machine {
    Machine { id: id.into(), blades: None }
}

#[test]
fn an_unsafe_override_is_a_violation() {
    use PropertyKind::{BlockHolds, NoCollision, NoMovementUnderTrain, SafeClear, SafeProceed};
    for (cell, broken) in [
        (Cell::NotClear("TS-D2-D3".into()), SafeProceed),
        (Cell::NotClear("TS-D4-D5".into()), SafeProceed),
        (Cell::MayBeOccupied(true), SafeProceed),
        (Cell::NotLocked(device("P1")), SafeProceed),
        (Cell::NotAtStop("L".into()), SafeProceed),
        (Cell::NotAtStop("M".into()), SafeProceed),
        (Cell::AlsoCleared("Sh2".into()), BlockHolds),
        (Cell::FreedWith(device("P1"), "TS-D1-D7".into()), NoMovementUnderTrain),
        (Cell::NotApproach("TS-D0-D1".into()), NoMovementUnderTrain),
        (Cell::NotExcludes(key("Sh1/B/1")), NoCollision),
        (Cell::Aspect(ProceedAspect::Clear), SafeClear),
    ] {
        let proof = Station::new(overridden("A/B/1", cell.clone())).prove();
        let found = violations(&proof);
        assert!(found.iter().any(|&(property, _)| property == broken), "{cell:?}: {found:?}");
    }
}

#[test]
fn a_safe_override_changes_the_logic_and_is_proved() {
    let logic_of =
        |project: &Project| logic::write(project, &compile(project), usize::MAX).unwrap();
    for (route, cell) in [
        ("A/B/1", Cell::Aspect(ProceedAspect::Caution)),
        ("A/B/1", Cell::ShowsDirection(false)),
        ("B/Z1/1", Cell::ShowsDirection(true)),
        ("A/B/1", Cell::AlwaysApproached(true)),
        ("B/Z1/1", Cell::AlsoApproach("TS-D6-D9".into())),
        ("A/B/1", Cell::FreedWith(device("P1"), "TS-D3-D4".into())),
        ("A/B/1", Cell::FreedWith(device("M"), "TS-D3-D4".into())),
        ("A/B/1", Cell::NotCleared("Sh1".into())),
        ("Sh2/Z2/1", Cell::MayBeOccupied(false)),
    ] {
        let project = overridden(route, cell.clone());
        assert!(logic_of(&project).literals != logic_of(&station()).literals, "{cell:?}");
        let proof = Station::new(project).prove();
        assert_eq!((proof.result, violations(&proof)), (Verdict::Proved, Vec::new()), "{cell:?}");
    }
}

#[test]
fn a_flank_may_not_be_freed_before_its_junction_since_no_proof_would_see_that() {
    let compiled = compile(&overridden("A/B/1", Cell::FreedWith(device("M"), "TS-D1-D7".into())));
    let errors = Vec::from_iter(compiled.errors().map(|error| &error.message));
    assert!(
        matches!(errors[..], [error] if error.contains("M protects the flank at P1")),
        "{errors:?}"
    );
}
