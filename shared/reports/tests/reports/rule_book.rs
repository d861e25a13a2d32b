//! The rule book and the fouling points, in print and in a comparison.

use insta::assert_snapshot;
use pointwork_layout::*;
use pointwork_reports::ReportTable;
use pointwork_reports::compare::Topic;

use crate::support::*;

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

fn with_node(project: &Project, id: &str, edit: impl FnOnce(&mut Node)) -> Project {
    let mut node = project.nodes.get(id).unwrap().clone();
    edit(&mut node);
    edited(project, |change| change.replace(node))
}

fn slip() -> Project {
    let lines =
        "T1 W1 SS1.a_left 500\nT2 W2 SS1.a_right 500\nT3 SS1.b_left E1 500\nT4 SS1.b_right E2 500";
    with_node(&layout(lines), "SS1", |node| node.fouling_point_a = Some(metres(25)))
}

fn details(old: &Project, new: &Project) -> String {
    let line = |detail: pointwork_reports::compare::Difference| {
        format!("{}, {}: {} -> {}", detail.subject, detail.property, detail.old, detail.new)
    };
    let details =
        compare(old, new).elements.into_iter().filter(|detail| !detail.property.is_empty());
    Vec::from_iter(details.map(line)).join("\n")
}

#[test]
fn the_rule_book_is_a_sheet() {
    let printed = cells(&passing_loop(), ReportTable::Rules, &["Rule", "Value"]);
    for line in [
        "Rule book; Name; generic",
        "Overlap lengths; Up to 60 km/h; 100 m",
        "Flanks; Marker boards protect; yes",
        "Turnout types; Type 500-1:12; speed 60 km/h, length 41.595 m, spread at its end 1.729 m, parting 1 in 12",
    ] {
        assert!(printed.lines().any(|printed| printed == line), "{line}\n{printed}");
    }
}

#[test]
fn each_fouling_point_is_listed_with_its_source() {
    let columns = ["End", "Between tracks", "Turnout type", "Fouling point (m)", "Source"];
    let typed = with_node(&passing_loop(), "P2", |node| node.turnout_type = "760-1:14".into());
    assert_snapshot!(cells(&typed, ReportTable::Fouling, &columns), @r"
    P1; -; 2, 1; -; 63; assumed
    P2; -; 1, 2; 760-1:14; 77; from the turnout type
    ");
    assert_snapshot!(cells(&slip(), ReportTable::Fouling, &columns), @r"
    SS1; a; T1, T2; -; 25; stated
    SS1; b; T3, T4; -; 32; assumed
    ");
}

#[test]
fn changed_rules_are_one_change_with_their_consequences() {
    let (old, mut new) = (passing_loop(), passing_loop());
    new.settings.overlap_rules.steps[1].length = metres(120);
    new.settings.rules.flanks.for_overlaps = true;
    new.settings
        .rules
        .release
        .overlap_delays
        .push(OverlapDelay::new(metres(300), Seconds::whole(32)));
    new.settings.rules.turnout_types[0].name = "EW 190".into();
    new.settings.rules.turnout_types[1].one_in = Factor::whole(14);
    let details = details(&old, &new);
    assert_snapshot!(Vec::from_iter(details.lines().filter(|line| !line.contains("190") || line.contains("speed"))).join("\n"), @r"
    the rule book, overlap lengths, up to 60 km/h, length: 100 m -> 120 m
    the rule book, flanks, overlaps are protected: no -> yes
    the rule book, overlap delays, track up to 300 m, delay:  -> 32 s
    the rule book, turnout types, type EW 190, speed:  -> 40 km/h
    the rule book, turnout types, type 300-1:9, parting 1 in: 9 -> 14
    the rule book, turnout types, type 190-1:9, speed: 40 km/h ->
    ");
    let comparison = compare(&old, &new);
    assert_eq!(titles(&comparison), ["the rule book: changed"]);
    let mut cells =
        comparison.changes[0].consequences.iter().filter(|effect| effect.topic == Topic::Table);
    assert!(
        cells.any(|effect| (&*effect.difference.old, &*effect.difference.new) == ("100", "120"))
    );
}

#[test]
fn a_fouling_point_that_a_rule_or_the_survey_moves_is_its_consequence() {
    let moved = |old: &Project, new: &Project| {
        let changes = compare(old, new).changes.into_iter().filter_map(|change| {
            let mut effects = change.consequences.into_iter().map(|effect| effect.difference);
            let effect = effects.find(|effect| effect.subject == "Fouling: P1")?;
            Some(format!("{}: {} -> {}", change.details[0].subject, effect.old, effect.new))
        });
        String::from_iter(changes)
    };
    let old = layout("T1 W P1.toe 500\nT2 P1.left E1 500\nT3 P1.right E2 500");
    let mut new = old.clone();
    new.settings.rules.fouling.assumed_for_points = metres(55);
    assert_eq!(moved(&old, &new), "the rule book: 49 m (assumed) -> 55 m (assumed)");

    let mut surveyed = edited(&old, |change| {
        for (track, curvature) in [("T2", 0.002), ("T3", 0.0)] {
            let (start, curvatures) = (map::Pose::default(), [curvature; 2]);
            let curve = map::Curve { start, length: 500.0, curvatures };
            change.set_plan(&track.into(), Some(Plan::of_curves(&[curve])));
        }
    });
    surveyed.name = "Surveyed".into();
    assert_eq!(moved(&old, &surveyed), "the survey: 49 m (assumed) -> 60 m (from the geometry)");
}

#[test]
fn another_order_of_turnout_types_is_not_overlooked() {
    let mut old = passing_loop();
    old.settings.rules.turnout_types[1].speed = Speed::whole(40);
    let mut new = old.clone();
    new.settings.rules.turnout_types.swap(0, 1);
    assert!(details(&old, &new).starts_with("the rule book, rules.turnout_types: "));
}

#[test]
fn what_nodes_and_signals_state_is_told_in_words() {
    let old = layout("T1 W P1.toe 500: A> 100, Sh1> 100\nT2 P1.left E1 500\nT3 P1.right E2 500");
    let mut new = with_node(&old, "P1", |node| {
        (node.turnout_type, node.fouling_point) = ("500-1:12".into(), Some(metres(65)));
    });
    for mut object in old.objects.iter().cloned() {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.calls_on = signal.kind == SignalKind::Shunting;
            signal.overlap_gradient = Gradient::new(-2.5).filter(|_| !signal.calls_on);
        }
        new.apply(Edit::Replace(object.into()));
    }
    assert_snapshot!(details(&old, &new), @r"
    points P1, fouling point:  -> 65 m
    points P1, turnout type:  -> 500-1:12
    main signal A, overlap gradient:  -> -2.5 ‰
    shunting signal Sh1, calls on: no -> yes
    ");
}

#[test]
fn a_fouling_point_that_stays_on_its_tracks_has_not_changed() {
    let new = edited(&slip(), |change| change.swap_ends(&"SS1".into()));
    assert_eq!(titles(&compare(&slip(), &new)).len(), 1);
    assert!(!details(&slip(), &new).contains("fouling"), "{}", details(&slip(), &new));
}
