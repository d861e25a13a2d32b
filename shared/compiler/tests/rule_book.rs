//! What the rule book's choices do to the control table.

use pointwork_compiler::control::logic::route_timings;
use pointwork_compiler::control::{Flank, Reason};
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{
    Direction, Edit, Gradient, Length, Object, ObjectKind, Project, Range, RangeKind, RuleBook,
    Seconds, Signal, SignalKind, Speed,
};
use pointwork_test_projects::layout;

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn under(book: &str, lines: &str) -> Project {
    let mut project = layout(lines);
    project.settings.set_rule_book(RuleBook::named(book).unwrap());
    project.settings.line_speed = Some(Speed::whole(100));
    project
}

fn place_of(compiled: &Compilation, route: &str) -> usize {
    compiled.all_routes().position(|listed| listed.id() == route).expect(route)
}

fn change_signal(project: &mut Project, id: &str, change: impl Fn(&mut Signal)) {
    let mut object = project.objects.get(id).unwrap().clone();
    let ObjectKind::Signal(signal) = &mut object.kind else { panic!("{id} is no signal") };
    change(signal);
    project.apply(Edit::Replace(object.into()));
}

const BLOCK: &str = "T1 W E 3000: A> 500, D1 500, B> 2000, D2 2000, F< 2500, D3 2500";

#[test]
fn an_overlap_follows_the_mean_gradient_before_its_signal() {
    let required = |book, route, per_mille| {
        let mut project = under(book, &format!("{BLOCK}, G< 1000, D4 1000"));
        // Half of the last kilometre before either signal.
        let kind = RangeKind::Gradient(Gradient::whole(per_mille));
        project.apply(Edit::Insert(Range::new("g", "T1", metres(1500)..metres(2400), kind).into()));
        let compiled = compile(&project);
        compiled.control.entries[place_of(&compiled, route)].overlaps.as_ref().unwrap().required
    };
    assert_eq!(required("db", "A/B/1", -4), metres(240));
    assert_eq!(required("db", "A/B/1", -40), metres(300));
    assert_eq!(required("db", "A/B/1", 4), metres(180));
    assert_eq!(required("db", "F/G/1", 4), metres(240));
    assert_eq!(required("generic", "A/B/1", -4), metres(200));
}

#[test]
fn a_stated_gradient_governs_the_overlap() {
    let mut project = under("db", BLOCK);
    change_signal(&mut project, "B", |signal| signal.overlap_gradient = Gradient::new(-0.25));
    let compiled = compile(&project);
    let overlaps = compiled.control.entries[0].overlaps.as_ref().unwrap();
    assert_eq!(overlaps.required, metres(205));
    let slower = Vec::from_iter(overlaps.by_speed(&project.settings).map(|(_, length)| length));
    assert_eq!(slower, [metres(52), metres(103)]);
}

#[test]
fn the_overlap_is_freed_by_the_length_of_the_destination_track() {
    let delay_s = |book, length: i32| {
        let end = 600 + length;
        let project =
            under(book, &format!("T1 W E 3000: A> 500, D1 500, D2 600, B> {end}, D3 {end}"));
        route_timings(&project, &compile(&project))[0].stand_ms / 1000
    };
    assert_eq!([492, 561, 713].map(|length| delay_s("db", length)), [50, 58, 78]);
    // The assumed brakes stop a train from 36 km/h within the rule book's 32 s.
    assert_eq!(delay_s("db", 100), 32);
    assert_eq!(delay_s("db", 1000), 160);
    assert_eq!(delay_s("generic", 492), 110);
}

#[test]
fn a_slow_route_is_given_its_running_time_in_place_of_the_fixed_delay() {
    let mut project = under("db", "T1 W E 3000: A> 500, D1 500, D2 600, B> 1260, D3 1260");
    project.settings.line_speed = Some(Speed::whole(20));
    // 660 m take 119 s, and the train has 60 s to stand.
    assert_eq!(route_timings(&project, &compile(&project))[0].stand_ms, 179_000);
}

#[test]
fn a_cancelled_route_is_held_for_the_rule_book_s_time() {
    let mut project = under("generic", BLOCK);
    project.settings.rules.release.min_hold = Seconds::whole(180);
    assert_eq!(route_timings(&project, &compile(&project))[0].hold_ms, 180_000);
}

#[test]
fn approach_locking_reaches_back_to_where_the_distant_signal_is_seen() {
    let approach_sections = |distant_at: Option<i32>| {
        let mut project =
            under("generic", "T1 W E 9000: D1 2000, D2 4000, D3 5000, A> 7000, D4 7000");
        let kind = ObjectKind::signal(SignalKind::Distant, Direction::Forward);
        if let Some(at) = distant_at {
            project.apply(Edit::Insert(Object::new("a", "T1", metres(at), kind).into()));
        }
        route_timings(&project, &compile(&project))[0].approach_sections.len()
    };
    // A driver sees a signal from 195 m at 100 km/h.
    assert_eq!([None, Some(5200), Some(5190), Some(4100)].map(approach_sections), [1, 1, 2, 3]);
}

fn guards<'p>(project: &'p Project, flanks: &[Flank]) -> Vec<&'p str> {
    let guards = flanks.iter().flat_map(|flank| &flank.guards);
    guards.filter_map(|(guard, _)| guard.id(project)).map(|id| &**id).collect()
}

const JUNCTION: &str = "T1 W P1.left 1000: C> 100, D6 100, A> 850, D1 850
                        T2 Z P1.right 1000: Sh1> 100, D4 100, B> 800, D2 800
                        T3 P1.toe E 1000: D3 10";

#[test]
fn the_rule_book_says_whether_a_marker_board_protects() {
    for (book, expected) in [("generic", "B"), ("db", "Sh1")] {
        let mut project = under(book, JUNCTION);
        change_signal(&mut project, "B", |signal| signal.kind = SignalKind::MarkerBoard);
        let compiled = compile(&project);
        let entry = &compiled.control.entries[place_of(&compiled, "A/E/1")];
        assert_eq!(guards(&project, &entry.flanks), [expected]);
    }
}

#[test]
fn the_rule_book_says_whether_an_overlap_has_flanks() {
    for (for_overlaps, expected) in [(false, &[][..]), (true, &["B"])] {
        let mut project = under("generic", JUNCTION);
        project.settings.rules.flanks.for_overlaps = for_overlaps;
        let compiled = compile(&project);
        let arriving = place_of(&compiled, "C/A/1");
        let overlap = compiled.control.entries[arriving].overlap().unwrap();
        assert_eq!(guards(&project, &overlap.flanks), expected);
        let conflicts = compiled.control.conflicts(arriving);
        let reasons = Vec::from_iter(conflicts.iter().map(|conflict| conflict.reason));
        assert_eq!(reasons, [Reason::Overlap], "only B/E/1, and not the continuation");
    }
}

#[test]
fn a_shunting_route_has_its_own_speed_and_may_end_at_vehicles() {
    let row = |lines: &str, change: &dyn Fn(&mut Project)| {
        let mut project = under("db", lines);
        change(&mut project);
        let compiled = compile(&project);
        let mut entries = compiled.all_routes().zip(&compiled.control.entries);
        let (_, entry) =
            entries.find(|(route, _)| ["Sh1", "A"].contains(&&*route.start.id)).unwrap();
        (entry.speed.value(), entry.may_end_occupied)
    };
    let siding = "T1 Z2 Z 1000: Sh1> 100, D1 100, D2 200";
    let forbid =
        |project: &mut Project| project.settings.rules.shunting.into_occupied_track = false;
    assert_eq!(row(siding, &|_| {}), (25.0, true));
    assert_eq!(row(siding, &forbid), (25.0, false));
    let calling_on = |project: &mut Project| {
        forbid(project);
        change_signal(project, "Sh1", |signal| signal.calls_on = true);
    };
    assert_eq!(row(siding, &calling_on), (40.0, true));

    for (lines, expected) in [
        ("T1 Z2 Z 1000: Sh1> 100, D1 100", false),
        ("T1 Z2 Z 1000: Sh1> 100, D1 100, D2 200, Dr< 250", false),
        ("T1 Z2 Z 1000: Sh1> 100, D1 100, D2 200, Dr< 200", true),
        ("T1 Z2 Z 1000: Sh1> 100, D1 100, D2 200, Dr> 200", false),
        ("T1 Z2 E 1000: Sh1> 100, D1 100, D2 200", false),
        ("T1 Z2 E 1000: Sh1> 100, D1 100, D2 200, Sh2> 500, D3 500, F< 500", true),
        ("T1 Z2 Z 1000: A> 100, D1 100, D2 200", false),
    ] {
        assert_eq!(row(lines, &|_| {}).1, expected, "{lines}");
    }
}
