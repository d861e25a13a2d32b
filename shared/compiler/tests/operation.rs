//! The overlaps that the operator may choose, and the bounds of local shunting areas.

use pointwork_compiler::{Compilation, Profile, compile};
use pointwork_layout::{Change, Code, Length, ObjectKind, Project};
use pointwork_test_projects::{layout, mark_yard, offer_overlaps};

fn messages(compiled: &Compilation, code: Code) -> Vec<&str> {
    let found = compiled.diagnostics.iter().filter(|diagnostic| diagnostic.code == code);
    found.map(|diagnostic| &*diagnostic.message).collect()
}

fn offering(kmh: i32, lines: &str) -> Project {
    let mut project = layout(lines);
    offer_overlaps(&mut project, "N", kmh);
    project
}

/// The speed, the way and the length of each choice of the route to N.
fn choices(project: &Project) -> Vec<String> {
    let compiled = compile(project);
    let choices = compiled.control.entries[0].choices().iter();
    choices
        .map(|choice| {
            format!(
                "{:#} {} {:#}",
                choice.speed, choice.overlap.positions, choice.overlap.path.length
            )
        })
        .collect()
}

const FORK: &str = "T1 W P1.toe 2000: A> 100, D1 100, N> 1880, D2 1880, D3 1940
                    T2 P1.left E 1000: D4 70
                    T3 P1.right F 1000: D5 70";

#[test]
fn each_way_and_each_step_down_to_the_stated_speed_is_offered() {
    assert_eq!(choices(&offering(40, FORK)), ["100 R 200", "60  100", "40  50"]);
    assert_eq!(choices(&offering(60, FORK)), ["100 R 200", "60  100"]);
    assert_eq!(choices(&offering(100, FORK)), ["100 R 200"]);
    assert_eq!(choices(&layout(FORK)), [""; 0]);
}

#[test]
fn a_way_that_is_too_short_is_not_offered() {
    let stub = FORK.replace("P1.right F 1000: D5 70", "P1.right Z 60");
    assert_eq!(choices(&offering(100, &stub)), [""; 0]);
}

#[test]
fn a_way_through_the_section_of_the_waiting_train_is_not_offered() {
    let ring = "T1 P2.toe P1.toe 600: A> 30, D1 30, N> 580, D2 580
                T2 P1.left E 1000: D4 70
                T3 P1.right P2.right 150: D5 75
                T4 W P2.left 1000: D6 900";
    assert_eq!(choices(&offering(100, ring)), [""; 0]);
    assert_eq!(
        choices(&offering(100, &ring.replace("150: D5 75", "950: D5 75, D7 800"))),
        ["100 R 200"]
    );
}

#[test]
fn a_signal_without_lamps_cannot_show_a_lower_speed() {
    let mut project = offering(40, FORK);
    let mut board = project.objects.get("A").unwrap().clone();
    if let ObjectKind::Signal(signal) = &mut board.kind {
        signal.cannot_show_stop = true;
    }
    Change::new(&mut project).replace(board);
    assert_eq!(choices(&project), ["100 R 200"]);
}

#[test]
fn trains_are_supervised_to_the_end_of_the_shortest_overlap() {
    let (mut project, _) = pointwork_test_projects::sound_projects(0)
        .find(|(project, _)| !project.trains.is_empty())
        .unwrap();
    let train = std::mem::take(&mut project.trains)[0].clone();
    for (kmh, metres) in [(40, 50), (60, 100), (100, 200)] {
        let project = offering(kmh, FORK);
        let compiled = compile(&project);
        let (route, beyond) = (&compiled.routes[0], Length::from_whole_metres(metres));
        let profile = Profile::new(&project, &compiled.graph, route, &train, &project.national);
        let stop = profile.unwrap().targets.pop().unwrap();
        assert_eq!(stop.supervised, Some(route.length + beyond));
        assert_eq!(compiled.control.entries[0].supervised(), beyond);
    }
}

#[test]
fn an_overlap_that_is_not_offered_brings_no_supervised_location_nearer() {
    let compiled = compile(&offering(40, &FORK.replace("D3 1940", "D3 1985")));
    assert_eq!(compiled.control.entries[0].supervised(), Length::from_whole_metres(100));
}

#[test]
fn a_choice_that_frees_nothing_is_reported() {
    let plain = "T1 W E 3000: A> 100, D1 100, N> 1880, D2 1880";
    let project = offering(40, plain);
    assert_eq!(choices(&project), [""; 0]);
    assert_eq!(messages(&compile(&project), Code::OverlapChoiceUnused).len(), 1);
    assert_eq!(messages(&compile(&offering(40, FORK)), Code::OverlapChoiceUnused), [""; 0]);
}

/// Two sidings meet at P2, and join the main line at P1 by the track with these objects.
fn yard(on_the_way_out: &str, marked: &[&str]) -> Project {
    let mut project = layout(&format!(
        "T1 W P1.left 1000: A> 100, D1 100, D2 900
         T2 P1.toe E 1000: D3 20, B< 500, D9 500
         T3 P2.toe P1.right 300: {on_the_way_out}
         T4 Z1 P2.left 400: Sh1> 330, D7 330
         T5 Z2 P2.right 400: D8 330"
    ));
    mark_yard(&mut project, marked);
    project
}

const SIDINGS: [&str; 3] = ["T3", "T4", "T5"];

#[test]
fn an_area_ends_at_the_outermost_thing_that_stops_its_moves() {
    for (objects, held, signals, refused) in [
        ("Sh2> 200, D4 200", "Sh2 Stop", "Sh1", false),
        ("Sh2> 150, Dr1> 200, D4 200", "Dr1 Derailing", "Sh1 Sh2", false),
        // The main line's flank then needs the area's section clear.
        ("Dr1> 200, D4 230", "Dr1 Derailing", "Sh1", true),
    ] {
        let project = yard(objects, &SIDINGS);
        let compiled = compile(&project);
        let [area] = &compiled.control.local_areas[..] else {
            panic!("{:?}", compiled.diagnostics)
        };
        let settings =
            area.held.iter().map(|held| format!("{} {:?}", held.device.id(&project), held.state));
        assert_eq!(Vec::from_iter(settings), [held]);
        let mut inner = Vec::from_iter(area.signals.iter().map(|signal| &**signal.id(&project)));
        inner.sort_unstable();
        assert_eq!((inner.join(" "), &**area.subject.id(&project)), (signals.into(), "P2"));
        let main_line = compiled.all_routes().position(|route| route.id() == "A/E/1").unwrap();
        assert_eq!(area.refuses(&compiled.control.entries[main_line]), refused, "{objects}");
    }
}

#[test]
fn an_area_that_cannot_be_used_says_where_and_why() {
    let open = "nothing stops a move that leaves it along track T3 toward P1";
    for (objects, marked, cause) in [
        ("D4 200", &SIDINGS[..], open),
        ("Sh2< 200, Dr1< 210, D4 200", &SIDINGS, open),
        (
            "Sh2> 200, D4 200",
            &["T3", "T4"],
            "it has no points or derailer that the interlocking works",
        ),
        (
            "D4 200",
            &["T1", "T2", "T3", "T4", "T5"],
            "nothing stops a move that leaves it along track T1 toward W",
        ),
    ] {
        let compiled = compile(&yard(objects, marked));
        let expected = format!("The local shunting area Yard cannot be used: {cause}.");
        assert_eq!(messages(&compiled, Code::LocalAreaUnusable), [expected]);
        assert!(compiled.control.local_areas.is_empty());
    }
}
