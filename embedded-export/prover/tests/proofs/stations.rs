//! Sound stations are proved.

use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{Length, Project};
use pointwork_prover::{ProofError, PropertyKind, Verdict};
use pointwork_test_projects::{layout, project, sound_projects, tangle};
use pointwork_vital::logic::Role;

use crate::support::{Station, example, violations};

fn has_routes(compilation: &Compilation) -> bool {
    compilation.all_routes().any(|route| !route.forbidden)
}

fn exceptions(station: &Station) -> String {
    station.prove().exceptions.into_iter().map(|exception| exception.message + "\n").collect()
}

#[track_caller]
pub fn assert_proved(station: &Station) {
    let mut prover = station.prover();
    let proof = prover.prove(&mut |_| {});
    let open = proof.properties.iter().find(|property| property.result != Verdict::Proved);
    let dropped = prover.dropped_lemmas().next();
    assert_eq!(proof.result, Verdict::Proved, "{}: {open:?}, {dropped:?}", station.project.name);
}

#[test]
fn the_examples_are_proved() {
    for name in ["passing-loop", "figure-2", "junction", "valley-line"] {
        assert_proved(&Station::new(example(name)));
    }
}

#[test]
fn generated_stations_are_proved() {
    let count = std::env::var("POINTWORK_PROJECTS").map_or(200, |count| count.parse().unwrap());
    for (project, _) in
        sound_projects(0).filter(|(_, compilation)| has_routes(compilation)).take(count)
    {
        assert_proved(&Station::new(project));
    }
}

#[test]
fn tangles_are_proved() {
    let tangles = (0..).map(tangle).filter(|project| {
        let compilation = compile(project);
        compilation.errors().next().is_none() && has_routes(&compilation)
    });
    for project in tangles.take(300) {
        assert_proved(&Station::new(project));
    }
}

#[test]
fn points_close_beyond_the_first_signal_from_the_line_are_an_exception() {
    let with_signal_at = |offset: u32| {
        exceptions(&Station::new(layout(&format!(
            "T1 W P1.toe 3000: A> {offset}, D1 {offset}
             T2 P1.left Z1 500: D2 100, L< 100
             T3 P1.right Z2 500: D3 100, M< 100"
        ))))
    };
    assert!(!with_signal_at(2800).contains("no overlap is held"));
    assert!(with_signal_at(2990).contains("lie only 10 m beyond main signal A"));
}

#[test]
fn what_the_layout_only_assumes_is_an_exception() {
    let mut project = layout("T1 W E 3000: A> 1000, D1 1000, B> 2000");
    project.settings.overlap_rules.otherwise = Length::ZERO;
    project.settings.overlap_rules.steps.clear();
    let virtual_signals = project
        .to_json()
        .replace(r#""type": "main""#, r#""type": "main", "cannot_show_stop": true"#);
    let listed = exceptions(&Station::new(Project::from_json(&virtual_signals).unwrap()));
    for words in [
        "There is no overlap beyond main signal B.",
        "Nothing on the ground shows stop at main signal A, main signal B.",
        "Detectors are missing at main signal B.",
        "taken as level on track T1.",
    ] {
        assert!(listed.contains(words), "{words} is not in {listed}");
    }
}

#[test]
fn sprung_points_that_the_image_does_not_read_are_a_violation() {
    let mut station = Station::new(layout("T1 W J1.a 2000: A> 1500, D1 1500\nT2 J1.b E 1000"));
    let rails = layout("T1 W P1.toe 2000: A> 1500, D1 1500\nT2 P1.left E 1000\nT3 P1.right Z 99");
    let sprung = rails
        .to_json()
        .replace(r#"{"points": {}}"#, r#"{"points": {"sprung": "left", "worked": "hand"}}"#);
    let with_points = Station::new(Project::from_json(&sprung).unwrap());
    assert_proved(&with_points);
    let blind = with_points.with(Role::Detected, Role::Secured, true);
    assert_eq!(violations(&blind.prove()), [(PropertyKind::SafeProceed, "A")]);

    station.project = with_points.project;
    assert_eq!(station.prove().result, Verdict::Violated);
    assert!(exceptions(&station).contains("The image does not know points P1."));
}

#[test]
fn a_layout_with_no_route_has_nothing_to_prove() {
    let station = Station::new(layout("T1 W E 3000: D1 1000"));
    assert_eq!(station.try_prover().err(), Some(ProofError::NoRoutes));
}

/// Each of these showed a wrong rule that the first 200 do not.
#[test]
fn generated_stations_with_rare_shapes_are_proved() {
    let shapes = [
        (354, "a route's threshold is foul of a junction on its path"),
        (391, "a route ends at a junction at its own detector"),
        (553, "a signal with no detector stands in another's stub"),
        (739, "such a signal stands at the other's very place"),
        (1009, "a signal stands at the edge of the plan"),
        (2125, "a route has an overlap but no section"),
        (2306, "an overlap runs back into its route"),
    ];
    for (seed, shape) in shapes {
        let mut project = project(seed);
        project.name = shape.into();
        assert_proved(&Station::new(project));
    }
}

#[test]
fn every_section_device_and_route_has_its_properties() {
    let proof = Station::new(example("passing-loop")).prove();
    let count = |kind| proof.properties.iter().filter(|property| property.name == kind).count();
    use PropertyKind::*;
    let kinds = [
        NoCollision,
        NoMovementUnderTrain,
        NoDerailment,
        SafeProceed,
        RestartFreesNothing,
        BlockHolds,
        RouteWorks,
    ];
    assert_eq!(kinds.map(count), [6, 2, 2, 6, 8, 14, 8]);
    assert_eq!(proof.exceptions, []);
}

#[test]
fn an_open_flank_is_an_exception_only_if_it_is_reported() {
    let with_open_siding = include_str!("derailer.json").replace("buffer_stop", "open_end");
    let mut project = Project::from_json(&with_open_siding).unwrap();
    project.objects =
        project.objects.iter().filter(|object| &*object.id != "DR").cloned().collect();
    let mut station = Station::new(project);
    let proof = station.prove();
    assert_eq!(proof.result, Verdict::Proved);
    let at_points = proof.exceptions.iter().find(|exception| &*exception.element == "P").unwrap();
    assert!(
        at_points.message.contains("unprotected at leg right of points P, for S1/E/1."),
        "{at_points:?}"
    );

    station.excuses = Default::default();
    assert_eq!(station.prove().result, Verdict::Violated);
}

#[test]
fn progress_never_falls() {
    let mut shares = Vec::new();
    Station::new(example("passing-loop")).prover().prove(&mut |share| shares.push(share));
    assert!(shares.is_sorted() && shares[0] < 0.1 && shares[shares.len() - 1] > 0.9, "{shares:?}");
}
