//! The audit of a source's own tables, and signals at which routes only end, on the passing loop.

use pointwork_compiler::compile;
use pointwork_layout::*;

fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
}

fn edit_signal(project: &mut Project, id: &str, edit: impl FnOnce(&mut Signal)) {
    let mut object = project.objects.get(id).unwrap().clone();
    let ObjectKind::Signal(signal) = &mut object.kind else { panic!() };
    edit(signal);
    let mut change = Change::new(project);
    change.replace(object);
    change.finish();
}

fn add(project: &mut Project, id: &str, track: &str, metres: i32, kind: ObjectKind) {
    let object = Object::new(id, track, Length::from_whole_metres(metres), kind);
    project.objects = project.objects.iter().cloned().chain([object]).collect();
}

/// The findings about some tables, other than those about the routes that they lack.
fn findings(mut project: Project, tables: &str) -> Vec<String> {
    project.listed_tables = serde_json::from_str(&format!("{{{tables}}}")).unwrap();
    let all = compile(&project).audit.into_iter().map(|finding| finding.diagnostic);
    all.filter(|found| found.code != Code::AuditRouteLacking).map(|found| found.message).collect()
}

const NONE: [&str; 0] = [];
const SECTIONS: &str = r#""sections": [
    {"id": "w1", "name": "W1", "detectors": ["D1", "D4", "D6"]},
    {"id": "w2", "name": "W2", "detectors": ["D2", "D3", "D5"]},
    {"id": "east", "detectors": ["D2"]}]"#;

fn overlap_findings(project: Project, keys: &str) -> Vec<String> {
    findings(
        project,
        &format!(r#"{SECTIONS}, "overlaps": [{{"id": "D", "signal": "N1", {keys}}}]"#),
    )
}

#[test]
fn an_overlap_is_held_against_the_rule_book_at_its_own_speed_and_the_signal_s_gradient() {
    let mut project = passing_loop();
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    edit_signal(&mut project, "N1", |signal| signal.overlap_gradient = Gradient::new(-1.5));
    let found = |keys| overlap_findings(project.clone(), keys);
    assert_eq!(found(r#""speed_kmh": 40, "required_mm": 58000, "length_mm": 60000"#), NONE);
    assert_eq!(found(r#""required_mm": 230000, "release_delay_s": 68"#), NONE);
    assert_eq!(
        found(
            r#""speed_kmh": 60, "required_mm": 100000, "length_mm": 110000, "release_delay_s": 32"#
        ),
        [
            "The source's overlap D differs: it requires 100 m, and the rule book 115 m; it is 110 m \
          long, and the rule book requires 115 m; it is freed after 32 s, and the rule book gives \
          68 s for a track of 640 m."
        ]
    );
    assert_eq!(
        found(r#""length_mm": 200000"#),
        ["The source's overlap D differs: it is 200 m long, and the rule book requires 230 m."]
    );
}

#[test]
fn an_overlap_is_held_against_the_rails() {
    let found = |keys: &str| overlap_findings(passing_loop(), keys).concat();
    let over = |port| format!(r#""legs": [{{"node": "P2", "port": "{port}"}}]"#);
    assert_eq!(found(&(over("left") + r#", "length_mm": 200000, "sections": ["w2"]"#)), "");
    assert_eq!(
        found(&(over("right") + r#", "length_mm": 2000000, "sections": ["w1"]"#)),
        "The source's overlap D differs: it has P2 right, which it does not pass; it is 2000 m \
         long, but the track ends after 1730 m; it has section W1, which is not on its way."
    );
    let mut long = passing_loop();
    long.settings.overlap_rules.otherwise = Length::from_whole_metres(500);
    assert_eq!(overlap_findings(long.clone(), r#""sections": ["w2", "east"]"#), NONE);
    assert_eq!(
        overlap_findings(long, r#""sections": ["w2"]"#),
        ["The source's overlap D differs: its sections cover 430 m of the required 500 m."]
    );
    assert_eq!(
        findings(passing_loop(), r#""overlaps": [{"id": "D", "signal": "gone"}]"#),
        ["The source's overlap D differs: gone is no main or shunting signal of the layout."]
    );
}

fn flank(guards: &str) -> String {
    format!(
        r#""flanks": [{{"id": "f", "leg": {{"node": "P1", "port": "left"}}, "guards": [{guards}]}}]"#
    )
}

#[test]
fn a_flank_has_the_same_guards_and_a_post_counts_as_one_signal() {
    let mut project = passing_loop();
    assert_eq!(findings(project.clone(), &flank(r#"{"element": "L2"}"#)), NONE);
    assert_eq!(
        findings(project.clone(), &flank(r#"{"element": "P2", "position": "left"}"#)),
        ["The source protects the left leg of P1 by P2 left, but here it is protected by L2."]
    );
    add(
        &mut project,
        "Sh",
        "T3",
        130,
        ObjectKind::signal(SignalKind::Shunting, Direction::Backward),
    );
    assert_eq!(findings(project.clone(), &flank(r#"{"element": "L2"}"#)), NONE);
    assert_eq!(
        findings(project, &flank("")),
        ["The source protects the left leg of P1 by nothing, but here it is protected by L2."]
    );
}

#[test]
fn a_flank_that_only_unlisted_routes_have_is_not_compared() {
    let mut project = passing_loop();
    project.listed_routes = serde_json::from_str(
        r#"[{"id": "r", "name": "in 2", "start": "A", "end": "N2", "guards": [{"element": "L2"}]}]"#,
    )
    .unwrap();
    assert_eq!(
        findings(project, &flank("")),
        ["The source protects its route in 2 by L2, but here it is protected by L1."]
    );
}

#[test]
fn a_section_has_the_same_detectors() {
    assert_eq!(findings(passing_loop(), SECTIONS), NONE);
    let mut signalled = passing_loop();
    for metres in 1..=20 {
        let signal = ObjectKind::signal(SignalKind::Main, Direction::Forward);
        add(&mut signalled, &format!("B{metres}"), "T4", 400 + 50 * metres, signal);
    }
    assert_eq!(findings(signalled, SECTIONS), NONE);
    let section = |detectors| format!(r#""sections": [{{"id": "s", "detectors": [{detectors}]}}]"#);
    assert_eq!(
        findings(passing_loop(), &section(r#""D1", "D3", "D6""#)),
        ["The source's section s is divided here, by detector D4."]
    );
    assert_eq!(
        findings(passing_loop(), &section(r#""D4""#)),
        ["The source's section s is not found: its detectors (D4) enclose no track."]
    );
}

#[test]
fn a_foul_section_is_listed_on_its_leg() {
    let mut project = passing_loop();
    add(&mut project, "D7", "T3", 40, ObjectKind::Detector);
    let foul_on = |port| {
        let leg = format!(r#"{{"node": "P1", "port": "{port}"}}"#);
        format!(r#""sections": [{{"id": "s", "detectors": ["D6", "D7"], "foul_on": [{leg}]}}]"#)
    };
    assert_eq!(findings(project.clone(), &foul_on("left")), NONE);
    assert_eq!(
        findings(project, &foul_on("right")),
        [
            "The source's list of foul sections on the left leg of P1 differs: it lacks TS-D6-D7.",
            "The source's list of foul sections on the right leg of P1 differs: it has s, which is \
             not needed."
        ]
    );
}

#[test]
fn a_route_past_a_main_signal_is_joined_only_if_the_source_says_that_it_passes_it() {
    let found = |keys: &str| {
        let mut project = passing_loop();
        let route = format!(r#"[{{"id": "r", "start": "A", "end": "East", {keys}}}]"#);
        project.listed_routes = serde_json::from_str(&route).unwrap();
        findings(project, "").concat()
    };
    let legs = |port| format!(r#""legs": [{{"node": "P1", "port": "{port}"}}]"#);
    assert_eq!(
        found(&(legs("right") + r#", "passes": ["N1"]"#)),
        "The source's route r runs past N1. Here it is a through route over A/N1/1 and N1/East/1."
    );
    for keys in [legs("right"), legs("left") + r#", "passes": ["N1"]"#] {
        assert!(found(&keys).contains("cannot exist"), "{keys}");
    }
}

#[test]
fn the_rule_book_says_which_routes_may_end_where_none_starts() {
    let closed = |cannot_show_stop, allow: fn(&mut RouteEndRules)| {
        let mut project = passing_loop();
        allow(&mut project.settings.rules.route_ends);
        edit_signal(&mut project, "N2", |signal| {
            (signal.end_only, signal.cannot_show_stop) = (true, cannot_show_stop);
        });
        let compiled = compile(&project);
        let ids =
            |routes: &[pointwork_compiler::Route]| Vec::from_iter(routes.iter().map(|at| at.id()));
        assert_eq!(ids(&compiled.routes), ids(&compile(&passing_loop()).routes));
        let closed =
            Vec::from_iter(compiled.routes.iter().filter(|at| at.forbidden).map(|at| at.id()));
        let warnings = compiled.diagnostics.iter();
        let warnings =
            warnings.filter(|at| matches!(at.code, Code::RouteEndNotAllowed | Code::OutOfUse));
        closed.join(" ") + &String::from_iter(warnings.map(|at| format!(": {}", at.message)))
    };
    let refused = "A/N2/1 N2/East/1: The rule book lets no such route end at N2, so route A/N2/1 \
                   cannot be set.";
    assert_eq!(closed(true, |_| {}), "N2/East/1");
    assert_eq!(closed(true, |rules| rules.stop_boards = false), refused);
    assert_eq!(closed(false, |_| {}), refused);
    assert_eq!(closed(false, |rules| rules.shunting_signals = true), "N2/East/1");
}

#[test]
fn a_limit_of_shunt_ends_shunting_routes_and_no_train_route() {
    let mut project = passing_loop();
    let shunting = ObjectKind::signal(SignalKind::Shunting, Direction::Forward);
    add(&mut project, "Sh", "T2", 770, shunting);
    add(&mut project, "Limit", "T4", 200, shunting);
    edit_signal(&mut project, "Limit", |signal| {
        (signal.end_only, signal.cannot_show_stop) = (true, true)
    });
    let settable = |project: &Project| {
        let compiled = compile(project);
        assert!(compiled.routes.iter().all(|route| !route.forbidden));
        let routes = compiled.shunting.routes.iter().filter(|route| !route.forbidden);
        Vec::from_iter(routes.map(|route| route.id()))
    };
    assert_eq!(settable(&project), ["Sh/Limit/1"]);
    project.settings.rules.route_ends.limits_of_shunt = false;
    assert_eq!(settable(&project), NONE);
}
