//! The plan's own routes, overlaps, flank protection and sections.

use insta::assert_snapshot;
use pointwork_layout::{Gradient, ObjectKind, Project};
use serde_json::json;

use super::support::has_note;
use super::{at, fork, object, over, signal};

/// Signal A stands before the points, and B on their left leg.
fn station(rest: &[String]) -> Project {
    let plan = [
        signal("A", "Signal_Art=Hauptsperrsignal Bezeichnung_Tabelle=A", &at("t", 50, "in"), ""),
        signal("B", "Signal_Art=Hauptsignal Bezeichnung_Tabelle=B", &at("l", 100, "in"), "Kl"),
        object("W_Kr_Gsp_Komponente", "K", "ID_W_Kr_Gsp_Element=E", &at("t", 100, "in")),
    ];
    fork(&[&plan, rest].concat())
}

fn plain(value: serde_json::Value) -> String {
    value.to_string().replace('"', "")
}

#[test]
fn a_path_for_trains_and_for_shunting_is_two_routes() {
    // The stretch on `t` lies on the wrong side of the signal.
    let project = station(&[
        object(
            "Fstr_Fahrweg",
            "R",
            "ID_Start=A ID_Ziel=B",
            &(over("t", 0, 50) + &over("l", 0, 100)),
        ),
        object("Fstr_Zug_Rangier", "Z1", "ID_Fstr_Fahrweg=R Fstr_Art=ZR", ""),
        object("Fstr_Zug_Rangier", "Z2", "ID_Fstr_Fahrweg=R", "<Fstr_Rangier/>"),
    ]);
    let routes = project.listed_routes.iter();
    let routes = routes
        .map(|route| format!("{} from {} by {}", route.name, route.start, route.legs[0].port));
    assert_eq!(Vec::from_iter(routes), ["A/B from A by left", "A/B (shunting) from A.2 by left"]);
    assert!(has_note(&project, false, "A path's stretches do not meet"));
}

#[test]
fn a_route_names_the_signals_that_it_passes_at_their_marker_light() {
    let passes = |offset| {
        let stretches = over("t", 50, 100) + &over("l", 0, offset);
        let project = station(&[
            signal("C", "Signal_Art=Hauptsignal", &at("l", offset, "in"), "Kl"),
            object("Fstr_Fahrweg", "R", "ID_Start=A ID_Ziel=C", &stretches),
        ]);
        plain(json!(project.listed_routes[0].passes))
    };
    assert_eq!([passes(150), passes(60)], ["[B]", "[]"]);
}

#[test]
fn of_two_overlap_gradients_the_steeper_fall_governs() {
    let overlap = |id, gradient: &str| {
        object("Fstr_DWeg", id, &format!("ID_Fstr_Fahrweg=W Massgebende_Neigung={gradient}"), "")
    };
    let path = object("Fstr_Fahrweg", "W", "ID_Start=B", &over("l", 100, 160));
    let project =
        station(&[path, overlap("D1", "0.5"), overlap("D2", "-2.5"), overlap("D3", "-1")]);
    let ObjectKind::Signal(read) = project.objects.get("B").unwrap().kind else { panic!() };
    assert_eq!(read.overlap_gradient, Gradient::new(-2.5));
    assert!(
        has_note(&project, false, "the steepest fall was kept") && project.listed_routes.is_empty()
    );
}

#[test]
fn overlaps_flanks_and_sections_are_kept_as_stated() {
    let overlap = "ID_Fstr_Fahrweg=W Bezeichnung_Fstr_DWeg=D1 DWeg_V=60 Laenge_Soll=100 \
                   Aufloesung_Verzoegerung=32 ID_FMA_Anlage_Freimeldung=f";
    let foul = "<GZ_Freimeldung_R><ID_Element><Wert>G</Wert></ID_Element></GZ_Freimeldung_R>";
    let project = station(&[
        object("W_Kr_Gsp_Element", "E", "", foul),
        object("Fstr_Fahrweg", "W", "ID_Start=A", &(over("t", 50, 100) + &over("r", 240, 300))),
        object("Fstr_DWeg", "D", overlap, ""),
        object("Gleis_Abschnitt", "G", "Bezeichnung_Tabelle=G1", &over("r", 0, 270)),
        object("FMA_Anlage", "F", "ID_Gleis_Abschnitt=G", ""),
        object("FMA_Komponente", "X", "ID_FMAgrenze=F", &at("r", 270, "")),
        object(
            "Fla_Schutz",
            "S1",
            "ID_Anforderer_Element=E Fahrt_Ueber=links ID_Fla_Weitergabe_L=S2",
            "",
        ),
        object("Fla_Schutz", "S2", "ID_Fla_Signal=b ID_Fla_Weitergabe_R=S1", ""),
        object(
            "Fla_Freimelde_Zuordnung",
            "Z",
            "ID_Fla_Schutz=S2 ID_FMA_Anlage=F Fla_Raum_Freimeldung=true",
            "",
        ),
    ]);
    let (tables, legs) = (&project.listed_tables, "[{node:P,port:right}]");
    let [overlap] = &tables.overlaps[..] else { panic!() };
    let figures = json!([overlap.speed, overlap.required, overlap.length, overlap.release_delay]);
    assert_eq!((&*overlap.name, &*plain(figures)), ("A D1", "[60,100000,110000,32]"));
    assert_eq!([plain(json!(overlap.legs)), plain(json!(overlap.sections))], [legs, "[F]"]);
    let [flank] = &tables.flanks[..] else { panic!() };
    assert_snapshot!(plain(json!([flank.leg, flank.guards, flank.sections])), @"[{node:P,port:right},[{element:B}],[F]]");
    let [section] = &tables.sections[..] else { panic!() };
    assert_eq!((&*section.name, plain(json!(section.foul_on))), ("G1", legs.into()));
    assert_eq!(plain(json!(section.detectors)), "[X]");
    assert!(has_note(&project, false, "1 × flank protection of a slip"));
}
