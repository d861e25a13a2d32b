//! Aspects, distant signals and sighting.

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::*;
use pointwork_reports::ReportTable::Aspects;
use pointwork_reports::{Labels, write_aspect_charts, write_report};

use crate::support::{case, cells, compare, layout, messages, passing_loop};

/// The project with each of these signals changed.
fn changing(project: &Project, ids: &[&str], edit: impl Fn(&mut Signal)) -> Project {
    let mut project = project.clone();
    let objects = project.objects.iter().cloned().map(|mut object| {
        if let (true, ObjectKind::Signal(signal)) = (ids.contains(&&*object.id), &mut object.kind) {
            edit(signal);
        }
        object
    });
    project.objects = objects.collect();
    project
}

/// A layout at 100 km/h without trains, in which `v` and `w` are distant signals. With the assumed
/// brakes, a train needs 27.78 × 5 + 27.78² ÷ 1 = 911 m.
fn with_distants(lines: &str) -> Project {
    changing(&layout(lines), &["v", "w"], |signal| signal.kind = SignalKind::Distant)
}

fn with_range(mut project: Project, track: &str, span: [i32; 2], kind: RangeKind) -> Project {
    let [from, to] = span.map(Length::from_whole_metres);
    Change::new(&mut project).set_range(&track.into(), from..to, kind);
    project
}

fn too_near(project: &Project) -> String {
    messages(project, Code::DistantTooNear)
}

#[test]
fn each_route_has_its_aspect_for_each_of_the_next_signal() {
    let columns = [
        "Speed (km/h)",
        "Direction",
        "Next signal",
        "Next at stop",
        "Next at proceed",
        "Next speed (km/h)",
        "Announced by",
    ];
    assert_snapshot!(cells(&passing_loop(), Aspects, &columns), @r"
    A/N1/1; 100; N1; N1; caution; clear; 100; a (1000 m)
    A/N2/1; 60; N2; N2; caution; clear; 60; a (1000 m)
    F/L1/1; 100; L1; L1; caution; clear; 100; f (1000 m)
    F/L2/1; 60; L2; L2; caution; clear; 60; f (1000 m)
    L1/West/1; 100; -; beyond the plan; caution; -; -; -
    L2/West/1; 60; -; beyond the plan; caution; -; -; -
    N1/East/1; 100; -; beyond the plan; caution; -; -; -
    N2/East/1; 60; -; beyond the plan; caution; -; -; -
    ");
}

#[test]
fn the_rule_book_names_the_aspects() {
    let mut project = layout("T W Z 3000: A> 500, Sh1> 1000, Sh2> 1500, B> 2000");
    project = changing(&project, &["Sh2"], |signal| signal.calls_on = true);
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    let columns = ["Next signal", "Next at stop", "Next at proceed"];
    assert_snapshot!(cells(&project, Aspects, &columns), @r"
    A/B/1; B; Ks 2; Ks 1
    B/Z/1; buffer stop; Ks 2; -
    Sh1/Sh2/1; Sh2; Sh 1; Sh 1
    Sh2/B/1; B; Zs 7; Zs 7
    ");
}

#[test]
fn a_signal_that_never_clears_is_only_ever_announced_at_stop() {
    let mut project = layout("T W E 5000: A> 500, B> 2000");
    let key = compile(&project).routes[1].key();
    Change::new(&mut project).forbid(&key, true);
    assert_snapshot!(cells(&project, Aspects, &["Next at stop", "Next at proceed"]), @"A/B/1; caution; -");
}

#[test]
fn a_distant_signal_needs_the_braking_distance() {
    assert_snapshot!(too_near(&case("approach")), @"Train Sample passenger unit needs 1134 m to stop from 160 km/h, but distant signal a stands 100 m before signal A: it is 1034 m too near.");
    assert_eq!(too_near(&with_distants("T W E 3000: v> 89, A> 1000")), "");
    assert_snapshot!(
        too_near(&with_distants("T W E 3000: A< 1000, v< 1910")),
        @"A train with the assumed brakes needs 911 m to stop from 100 km/h, but distant signal v stands 910 m before signal A: it is 1 m too near."
    );
}

#[test]
fn a_fall_lengthens_the_braking_distance_and_a_lower_limit_shortens_it() {
    let level = with_distants("T W E 3000: v> 0, A> 1000");
    let gradient = |per_mille| RangeKind::Gradient(Gradient::whole(per_mille));
    assert_ne!(too_near(&with_range(level.clone(), "T", [0, 1000], gradient(-10))), "");
    assert_eq!(too_near(&with_range(level, "T", [0, 1000], gradient(10))), "");

    let near = with_distants("T W E 3000: v> 500, A> 1000");
    let limit = SpeedLimit::new(Speed::whole(60), None);
    assert_eq!(too_near(&with_range(near.clone(), "T", [600, 1000], RangeKind::Speed(limit))), "");
    assert_ne!(too_near(&with_range(near.clone(), "T", [900, 1000], RangeKind::Speed(limit))), "");
    assert_ne!(too_near(&with_range(near, "T", [0, 1000], RangeKind::SpeedRestriction(limit))), "");
}

#[test]
fn every_way_from_a_distant_signal_is_checked() {
    let project = with_distants(
        "T1 W P1.toe 500: v> 400
         T2 P1.left P2.right 700
         T3 P1.right P2.left 1200
         T4 P2.toe P3.toe 50
         T5 P3.left E1 900: A> 10
         T6 P3.right E2 900: B> 800",
    );
    assert_snapshot!(too_near(&project), @"A train with the assumed brakes needs 911 m to stop from 100 km/h, but distant signal v stands 860 m before signal A: it is 51 m too near.");
    assert_snapshot!(cells(&project, Aspects, &["Announced by"]), @r"
    A/E1/1; v (860 m)
    B/E2/1; v (1650 m)
    ");
    // The longer way to B falls so steeply that it is the worse one.
    let falling = with_range(project, "T3", [0, 1200], RangeKind::Gradient(Gradient::whole(-60)));
    assert!(too_near(&falling).contains("stands 2150 m before signal B"));
}

#[test]
fn a_repeater_may_stand_near_if_every_train_has_been_warned() {
    let project = with_distants("T W E 3000: v> 0, w> 800, A> 1000");
    assert_eq!(too_near(&project), "");
    assert_snapshot!(cells(&project, Aspects, &["Announced by"]), @"A/E/1; v (1000 m), w (repeater, 200 m)");

    let marked = |lines| changing(&with_distants(lines), &["w"], |signal| signal.repeater = true);
    let behind_main = "T W E 3000: A> 100, w> 1800, B> 2000";
    assert_ne!(too_near(&with_distants(behind_main)), "");
    assert_eq!(too_near(&marked(behind_main)), "");
    // Trains from W2 have seen nothing.
    let joining = "T1 W1 P.left 1500: v> 100\nT2 W2 P.right 1500\nT3 P.toe E 900: w> 100, A> 300";
    assert!(too_near(&marked(joining)).contains("distant signal w stands 200 m"));
}

#[test]
fn a_distant_signal_on_a_main_signal_s_post_announces_the_next() {
    for lines in ["T W E 4000: A> 1000, v> 1000, B> 2000", "T E W 4000: A< 3000, v< 3000, B< 2000"]
    {
        let announced = cells(&with_distants(lines), Aspects, &["Announced by"]);
        assert_eq!(announced, "A/B/1; -\nB/E/1; v (1000 m)");
    }
}

#[test]
fn a_distant_signal_that_announces_nothing_is_reported() {
    let project = with_distants("T W E 3000: v< 500, w> 500, A> 2000");
    assert_snapshot!(messages(&project, Code::DistantWithoutMain), @"Distant signal v announces nothing: no way leads from it to a main signal.");
}

#[test]
fn a_stated_sighting_distance_is_held_against_the_rule_book() {
    // 7 s at 100 km/h are 194.445 m.
    let seen_from = |metres| {
        changing(&layout("T W E 3000: A> 2000"), &["A"], |signal| {
            signal.sighting = Some(Length::from_whole_metres(metres))
        })
    };
    assert_eq!(messages(&seen_from(195), Code::SightingShort), "");
    assert_snapshot!(messages(&seen_from(194), Code::SightingShort), @"Main signal A can be seen from 194 m, but the rule book asks for 195 m at 100 km/h.");
    let mut project = seen_from(195);
    project.settings.rules.signals.min_sighting = Length::from_whole_metres(300);
    assert!(messages(&project, Code::SightingShort).contains("asks for 300 m"));
    assert_eq!(compile(&seen_from(-1)).errors().count(), 1);
}

#[test]
fn the_examples_have_sound_distant_signals() {
    let junction = Project::from_json(include_str!("../../../../examples/junction.json")).unwrap();
    for project in [passing_loop(), junction] {
        assert_eq!(too_near(&project) + &messages(&project, Code::DistantWithoutMain), "");
    }
}

#[test]
fn a_changed_aspect_shows_in_a_comparison() {
    let (old, mut new) = (passing_loop(), passing_loop());
    new.settings.rules.aspect_names.caution = "yellow".into();
    let comparison = compare(&old, &new);
    let mut consequences = comparison.changes[0].consequences.iter().map(|found| &found.difference);
    assert!(consequences.any(|difference| {
        (&*difference.subject, &*difference.property) == ("Aspects: A/N1/1", "Next at stop")
    }));
}

#[test]
fn the_chart_joins_each_aspect_to_the_one_in_rear() {
    let mut project = with_distants("T W E 5000: v> 0, A> 1000, B> 2500");
    project.settings.rules.aspect_names.caution = "<yellow>".into();
    project.complete_drawing();
    let compilation = compile(&project);
    let (labels, mut charts, mut report) = (Labels::new(&project, &compilation), vec![], vec![]);
    write_aspect_charts(&labels, &mut charts).unwrap();
    write_report(&labels, &mut report).unwrap();
    let [charts, report] = [charts, report].map(|page| String::from_utf8(page).unwrap());

    let of_a = charts.lines().find(|line| line.contains("The aspects of signal A")).unwrap();
    let texts = of_a.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1));
    assert_snapshot!(Vec::from_iter(texts).join("; "), @"v (1000 m); &lt;yellow&gt;; clear; A; stop; A/B/1: 100 km/h; &lt;yellow&gt;; clear; B: 100 km/h; stop; &lt;yellow&gt;;");
    // B leads off the plan, so it never shows clear. Two lines come from it, and three go on to v.
    assert_eq!(of_a.matches("<path").count(), 5);
    assert!(report.contains(of_a));
}
