//! Overrides change their cell, follow their route, and are errors where they cannot hold.

use pointwork_compiler::control::logic::route_timings;
use pointwork_compiler::control::{Entry, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{
    Cell, Change, Code, Length, Override, Project, RouteKey, Seconds, Speed, Train,
};
use pointwork_test_projects::layout;

const STATION: &str = "T1 W P1.left 1000: C> 100, D6 100, A> 700, D1 700
                       T2 Z P1.right 1000: Sh1> 100, D4 100, B> 800, D2 800
                       T3 P1.toe E 1000: D3 10
                       T4 W2 P2.toe 1000: G> 500, D7 500
                       T5 P2.left E2 1000
                       T6 P2.right E3 1000";

fn place_of(compiled: &Compilation, route: &str) -> usize {
    compiled.all_routes().position(|listed| listed.id() == route).expect(route)
}

fn key(route: &str) -> RouteKey {
    let compiled = compile(&layout(STATION));
    compiled.route(place_of(&compiled, route)).key()
}

fn overridden(route: &str, cell: Cell) -> Project {
    let mut project = layout(STATION);
    let mut change = Change::new(&mut project);
    change.override_cell(Override::new(key(route), cell, "Agreed"));
    change.finish();
    project
}

fn row(project: &Project, route: &str) -> Entry {
    let compiled = compile(project);
    assert_eq!(compiled.errors().next(), None);
    compiled.control.entries[place_of(&compiled, route)].clone()
}

fn locks(project: &Project, route: &str) -> Vec<(String, State)> {
    let entry = row(project, route);
    let settings = entry.flank_locks().map(|(setting, _)| setting);
    settings.map(|setting| (setting.device.id(project).to_string(), setting.state)).collect()
}

fn points(id: &str) -> Machine {
    Machine { id: id.into(), blades: None }
}

#[test]
fn a_figure_takes_the_place_of_the_derived_one() {
    let speed = Speed::whole(30);
    assert_eq!(row(&overridden("C/A/1", Cell::Speed(speed)), "C/A/1").speed, speed);
    let length = Length::from_whole_metres(280);
    let entry = row(&overridden("C/A/1", Cell::OverlapLength(length)), "C/A/1");
    assert_eq!(entry.overlap().unwrap().path.length, length);

    let timing = |cell| {
        let project = overridden("C/A/1", cell);
        let compiled = compile(&project);
        route_timings(&project, &compiled).swap_remove(place_of(&compiled, "C/A/1"))
    };
    assert_eq!(timing(Cell::HoldTime(Seconds::whole(200))).hold_ms, 200_000);
    assert_eq!(timing(Cell::OverlapDelay(Seconds::whole(300))).stand_ms, 300_000);
}

#[test]
fn a_lower_speed_is_supervised_over_the_whole_route_and_shortens_the_overlap() {
    let train = Train::from_json(include_str!("../../../../examples/trains/passenger.json"));
    let mut project = overridden("C/A/1", Cell::Speed(Speed::whole(30)));
    project.trains = train.into_iter().collect();
    let compiled = compile(&project);
    let place = place_of(&compiled, "C/A/1");
    let limits = &compiled.braking[0].profiles[place].as_ref().unwrap().mrsp;
    let at_signal = limits.iter().rfind(|step| step.from_mm <= 0).unwrap();
    assert_eq!([at_signal.value, limits.last().unwrap().value], [Speed::whole(30); 2]);
    assert_eq!(compiled.control.entries[place].overlap().unwrap().path.length.metres(), 50.0);
}

#[test]
fn a_refused_override_changes_no_curve_and_no_overlap() {
    let train =
        Train::from_json(include_str!("../../../../examples/trains/passenger.json")).unwrap();
    let results = |overrides: Vec<Override>| {
        let mut project = layout(STATION);
        (project.trains, project.decisions.overrides) =
            ([train.clone()].into_iter().collect(), overrides);
        let compiled = compile(&project);
        let place = place_of(&compiled, "C/A/1");
        format!("{:?}", (&compiled.braking[0].profiles[place], &compiled.control.entries[place]))
    };
    for (cell, reason) in [
        (Cell::Speed(Speed::whole(300)), "Too fast"),
        (Cell::Speed(Speed::whole(30)), " "),
        (Cell::OverlapLength(Length::from_whole_metres(-1)), "Negative"),
        (Cell::OverlapLength(Length::from_whole_metres(10)), ""),
    ] {
        let refused = Override::new(key("C/A/1"), cell, reason);
        assert!(results(vec![refused.clone()]) == results(Vec::new()), "{refused:?}");
    }
}

#[test]
fn a_flank_is_protected_from_further_away_and_the_track_up_to_there_is_clear() {
    let project = overridden("A/E/1", Cell::NotProtectedBy("B".into()));
    assert_eq!(locks(&project, "A/E/1"), [("Sh1".into(), State::Stop)]);
    let sections = row(&project, "A/E/1").flank_sections();
    assert_eq!(compile(&project).control.sections[sections[0]].id, "TS-D2-D4");
}

#[test]
fn added_demands_make_conflicts_both_ways() {
    for cell in [
        Cell::AlsoClear("TS-P2".into()),
        Cell::AlsoLock(points("P2"), Lie::Right),
        Cell::AlsoAtStop("G".into()),
        Cell::AlsoExcludes(key("G/E2/1")),
    ] {
        let are_in_conflict = |project: &Project| {
            let compiled = compile(project);
            let routes = ["A/E/1", "G/E2/1"].map(|route| place_of(&compiled, route));
            [routes, [routes[1], routes[0]]].map(|[one, other]| {
                compiled.control.conflicts(one).iter().any(|conflict| conflict.with == other)
            })
        };
        assert_eq!(are_in_conflict(&layout(STATION)), [false; 2]);
        assert_eq!(are_in_conflict(&overridden("A/E/1", cell.clone())), [true; 2], "{cell:?}");
    }
}

#[test]
fn an_added_lock_stays_with_its_leg_when_the_sides_are_swapped() {
    let mut project = overridden("A/E/1", Cell::AlsoLock(points("P2"), Lie::Right));
    let mut change = Change::new(&mut project);
    change.swap_sides("P2");
    change.finish();
    assert_eq!(locks(&project, "A/E/1")[1], ("P2".into(), State::Left));
}

#[test]
fn an_override_that_cannot_hold_is_an_error_that_its_fix_removes() {
    for (route, cell, fault) in [
        ("A/E/1", Cell::OverlapLength(Length::ZERO), "the route has no overlap"),
        ("A/E/1", Cell::Speed(Speed::whole(300)), "the speed must be above zero, and at most"),
        ("A/E/1", Cell::AlsoClear("TS-gone".into()), "there is no section TS-gone"),
        ("A/E/1", Cell::NotClear("TS-P2".into()), "the route does not need section TS-P2 clear"),
        ("A/E/1", Cell::NotLocked(points("P2")), "the route does not lock P2"),
        ("A/E/1", Cell::NotLocked(points("B")), "B is a signal, and no machine"),
        ("A/E/1", Cell::NotAtStop("G".into()), "the route does not hold G at stop"),
        ("A/E/1", Cell::AlsoCleared("G".into()), "G is a main signal"),
        ("A/E/1", Cell::NotCleared("Sh1".into()), "the route does not clear Sh1"),
        ("A/E/1", Cell::FreedWith(points("A"), "TS-P1".into()), "the route starts at A"),
        ("A/E/1", Cell::FreedWith(points("P2"), "TS-P1".into()), "nor a flank holds P2"),
        ("A/E/1", Cell::FreedWith(points("P1"), "TS-P2".into()), "does not free section TS-P2"),
        ("A/E/1", Cell::NotApproach("TS-P2".into()), "does not lock the approach"),
        ("A/E/1", Cell::AlsoApproach("TS-D1-D6".into()), "locks the approach already"),
        ("C/A/1", Cell::AlsoApproach("TS-P2".into()), "the route is always held"),
        ("C/A/1", Cell::DangerPoint(Length::from_whole_metres(201)), "at most 200 m beyond"),
        ("Sh1/B/1", Cell::ShowsDirection(true), "only a main signal with lamps"),
        ("A/E/1", Cell::NotExcludes(key("G/E2/1")), "the two routes do not conflict"),
        ("A/E/1", Cell::NotExcludes(key("B/E/1")), "the route needs A proceed, and the other stop"),
        ("G/E2/1", Cell::NotExcludes(key("G/E3/1")), "both routes start at G"),
        ("A/E/1", Cell::AlsoLock(points("P1"), Lie::Right), "the route needs P1 left"),
        ("A/E/1", Cell::AlsoLock(points("P2"), Lie::Derailing), "P2 is no machine that can lie"),
        ("A/E/1", Cell::AlsoAtStop("A".into()), "the route needs A proceed"),
        ("A/E/1", Cell::NotProtectedBy("G".into()), "G protects no flank of the route"),
    ] {
        let mut project = overridden(route, cell);
        let compiled = compile(&project);
        let error = compiled.errors().next().expect(fault);
        assert!(error.code == Code::OverrideUnusable && error.message.contains(fault), "{error:?}");
        let mut change = Change::new(&mut project);
        change.fix(error);
        change.finish();
        assert_eq!(project.decisions.overrides, []);
    }
}
