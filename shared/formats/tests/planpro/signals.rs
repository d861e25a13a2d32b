//! The kinds of signal, and the routes between them.

use pointwork_compiler::compile;
use pointwork_layout::{ObjectKind, Project, RuleBook, SignalKind};

use super::support::{has_note, objects};
use super::{at, flank_guards, fork, object, over, sample, signal};

const MAIN: &str = "Signal_Art=Hauptsignal";

#[test]
fn a_light_signal_with_a_marker_board_is_a_main_signal() {
    let project = sample("ne14ls.ppxml");
    assert_eq!(project.objects.get("B").unwrap().kind.noun(), "main signal");
    assert!(!has_note(&project, true, ""));
}

#[test]
fn only_what_bears_on_moves_is_more_than_a_sign() {
    use SignalKind::{Distant, Main, MarkerBoard, Shunting, Sign};
    let cases = [
        ("Signal_Art=andere", "Hp_0_F Hp_1_F", Main),
        ("Signal_Funktion=Deckungs_Signal", "Hp_0", Main),
        ("Signal_Art=Sperrsignal", "Hp_0 Ne_14", MarkerBoard),
        ("", "Ne_14", MarkerBoard),
        ("", "Hp_0 Sh_1", Shunting),
        ("", "Sh_0 Sh_1", Shunting),
        ("", "Ra_11 Sh_1", Shunting),
        ("", "Sh_0", Sign),
        ("", "Vr_0_F Vr_1_F", Distant),
        ("Fiktives_Signal_Funktion=sonstige", "", Sign),
        ("Signal_Art=Hauptsignal Objektzustand_Besonders=abgedeckt", "Hp_0", Sign),
    ];
    for (attributes, aspects, kind) in cases {
        let project = fork(&[signal("A", attributes, &at("t", 50, "in"), aspects)]);
        assert_eq!(project.objects[0].kind.noun(), kind.noun(), "{attributes} {aspects}");
    }
}

#[test]
fn a_fictitious_signal_or_a_stop_board_keeps_its_kind_but_cannot_show_stop() {
    use SignalKind::{Main, Shunting};
    for (attributes, aspects, kind) in [
        ("Signal_Funktion=Einfahr_Signal", "Ne_1", Main),
        ("Signal_Funktion=Block_Signal", "Oz_Bk", Main),
        ("", "Ra_11b", Shunting),
        ("Fiktives_Signal_Funktion=Zug_Start_Ziel_Ne_14", "", Main),
        ("Fiktives_Signal_Funktion=Rangier_Start_Ziel_ohne_Signal", "", Shunting),
    ] {
        let project = fork(&[signal("A", attributes, &at("t", 50, "in"), aspects)]);
        let ObjectKind::Signal(read) = project.objects[0].kind else { panic!() };
        assert_eq!((read.kind, read.cannot_show_stop), (kind, true), "{attributes} {aspects}");
    }
}

/// A route from A over the left leg to the fictitious signal F.
fn with_fictitious_target(rest: &[String]) -> Project {
    let plan = [
        signal("A", MAIN, &at("t", 50, "in"), ""),
        signal(
            "F",
            "Fiktives_Signal_Funktion=Zug_Ziel_Strecke Bezeichnung_Tabelle=line",
            &at("l", 100, "in"),
            "",
        ),
        object(
            "Fstr_Fahrweg",
            "R",
            "ID_Start=A ID_Ziel=F",
            &(over("t", 50, 100) + &over("l", 0, 100)),
        ),
    ];
    fork(&[&plan, rest].concat())
}

#[test]
fn a_fictitious_signal_protects_no_flank() {
    let project = with_fictitious_target(&[
        signal("G", "Fiktives_Signal_Funktion=Zug_Start_ohne_Signal", &at("r", 250, "in"), ""),
        signal("B", MAIN, &at("r", 100, "in"), ""),
    ]);
    assert_eq!(flank_guards(&project), ["B"]);
}

#[test]
fn a_route_to_a_fictitious_signal_ends_there_or_at_its_marker_board() {
    let end = |rest: &[String]| {
        let project = with_fictitious_target(rest);
        assert!(compile(&project).audit.iter().all(|finding| finding.listed.is_none()));
        project.label(&project.listed_routes[0].end).to_owned()
    };
    assert_eq!(end(&[]), "line");
    assert_eq!(end(&[signal("S", "Signal_Art=Sperrsignal", &at("l", 150, "in"), "")]), "line");
    assert_eq!(end(&[signal("B", MAIN, &at("l", 150, "in"), "")]), "line");
    assert_eq!(end(&[signal("M", "", &at("l", 98, "in"), "Ne_14")]), "M");
}

#[test]
fn a_signal_on_two_edges_gives_way_where_another_stands() {
    let project = fork(&[
        signal("A", MAIN, &(at("l", 90, "gegen") + &at("r", 200, "in")), ""),
        signal("B", MAIN, &at("r", 200, "in"), ""),
    ]);
    assert_eq!(
        objects(&project),
        "main signal A on l at 90 backward\nmain signal B on r at 200 forward"
    );
}

#[test]
fn a_fictitious_signal_gives_way_to_a_signal_or_a_track_end_in_its_place() {
    let end = |place: &str, rest: &[String]| {
        let target = signal("F", "Fiktives_Signal_Funktion=Zug_Ziel_Strecke", place, "");
        let path = object("Fstr_Fahrweg", "R", "ID_Start=A ID_Ziel=F", &over("l", 0, 100));
        let project =
            fork(&[&[signal("A", MAIN, &at("t", 50, "in"), ""), path], rest, &[target]].concat());
        assert!(compile(&project).audit.iter().all(|finding| finding.listed.is_none()));
        project.listed_routes[0].end.to_string()
    };
    let (place, twin) = (at("l", 100, "in"), "Fiktives_Signal_Funktion=Zug_Ziel_Awanst");
    assert_eq!(end(&at("l", 200, "in"), &[]), "N");
    assert_eq!(end(&place, &[signal("B", MAIN, &place, "")]), "B");
    assert_eq!(end(&place, &[signal("G", twin, &place, "")]), "G");
    assert_eq!(end(&place, &[signal("B", MAIN, &at("l", 100, "gegen"), "")]), "F");
}

/// The train routes and then the shunting routes that can be set under the `db` rule book.
fn routes_by_db(mut project: Project) -> String {
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    let compiled = compile(&project);
    let routes = compiled.all_routes().filter(|route| !route.forbidden);
    Vec::from_iter(routes.map(|route| format!("{}-{}", route.start.id, route.end.id))).join(" ")
}

#[test]
fn a_main_signal_with_sh_1_starts_shunting_routes_up_to_a_limit_of_shunt() {
    let project = fork(&[
        signal("A", MAIN, &at("t", 50, "in"), "Hp_0 Sh_1"),
        signal("L", "", &at("l", 150, "in"), "Ra_10"),
    ]);
    assert_eq!(routes_by_db(project), "A-N A-S A.2-L A.2-S");
}

#[test]
fn trains_end_at_a_shunting_signal_that_is_their_target_or_that_has_a_magnet() {
    let routes = |attributes: &str, magnet: &str| {
        let magnet = format!("ID_PZB_Element_Bezugspunkt=B Wirksamkeit={magnet}");
        routes_by_db(fork(&[
            signal("A", MAIN, &at("t", 50, "in"), ""),
            signal("B", &format!("Signal_Art=Sperrsignal {attributes}"), &at("l", 100, "in"), ""),
            object("PZB_Element_Zuordnung", "Z", &magnet, ""),
        ]))
    };
    assert_eq!(routes("", "schaltbar_von_Signal"), "A-B A-N A-S B.2-N");
    assert_eq!(routes("", "staendig_wirksam"), "A-B A-S B.2-N");
    assert_eq!(routes("Signal_Funktion=Zug_Ziel_Signal", "schaltbar_von_Signal"), "A-B A-S B.2-N");
}

#[test]
fn trains_end_at_a_main_signal_with_a_marker_light_or_run_past_it() {
    let routes = |aspects: &str| {
        routes_by_db(fork(&[
            signal("A", MAIN, &at("t", 50, "in"), ""),
            signal("B", MAIN, &at("l", 100, "in"), aspects),
        ]))
    };
    assert_eq!(routes("Hp_0"), "A-B A-S B-N");
    assert_eq!(routes("Hp_0 Kl"), "A-B A-N A-S B-N");
}

#[test]
fn shunting_runs_past_a_fictitious_target_for_trains_up_to_a_shunting_signal() {
    let routes = |beyond: &str| {
        routes_by_db(fork(&[
            signal("A", MAIN, &at("t", 50, "in"), "Hp_0 Sh_1"),
            signal("F", "Fiktives_Signal_Funktion=Zug_Ziel_Strecke", &at("l", 100, "in"), ""),
            signal("L", "", &at("l", 150, "in"), beyond),
        ]))
    };
    assert_eq!(routes("Ra_10"), "A-F A-S F-N A.2-L A.2-S");
    assert_eq!(routes(""), "A-F A-S F-N A.2-F A.2-S");
}
