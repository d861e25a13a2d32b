//! Speeds, detection, balise groups, platforms, names, and what is left out.

use insta::assert_snapshot;
use pointwork_compiler::compile;
use pointwork_layout::{Direction, ObjectKind, Platform, RangeKind, Side};

use super::support::{has_note, objects};
use super::{at, edge, fork, object, open, over, signal};

#[test]
fn every_source_of_speed_can_lower_it_and_only_a_general_profile_can_raise_it() {
    let profile = |id, rest| object("Geschwindigkeitsprofil", id, rest, &over("t", 0, 100));
    let project = fork(&[
        profile("a", "Geschwindigkeit=120 V_Profil_Art=signalgeführt"),
        profile("b", "Geschwindigkeit=160 V_Profil_Art=windabhängig"),
        profile("c", "Geschwindigkeit=90 Objektzustand_Besonders=sonstige"),
        object("Gleis_Abschnitt", "d", "Geschwindigkeit=30", &over("l", 10, 60)),
        signal("e", "", &at("r", 50, "in"), "Lf_7=2"),
        signal("f", "", &at("r", 120, "in"), "Lf_7=8"),
        signal("g", "", &at("r", 70, "gegen"), "Lf_7=5"),
    ]);
    let speeds = project.ranges.iter().map(|range| {
        let (RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit)) = range.kind else {
            panic!("{range:?}")
        };
        let (noun, span) = (range.kind.noun(), range.from.metres()..range.to.metres());
        format!("{noun} {} on {} {span:?} {:?}\n", limit.speed, range.track, limit.direction)
    });
    assert_snapshot!(String::from_iter(speeds), @"
    speed 120 km/h on t 0.0..100.0 None
    speed restriction 160 km/h on t 0.0..100.0 None
    speed restriction 90 km/h on t 0.0..100.0 None
    speed restriction 30 km/h on l 10.0..60.0 None
    speed restriction 20 km/h on r 50.0..120.0 Some(Forward)
    speed restriction 80 km/h on r 120.0..300.0 Some(Forward)
    speed restriction 50 km/h on r 0.0..70.0 Some(Backward)
    ");
}

#[test]
fn sections_have_their_planners_names() {
    let section = |id: &str, from, to| {
        object("Gleis_Abschnitt", id, &format!("Bezeichnung_Tabelle={id}"), &over("t", from, to))
    };
    let part = |id, rest| object("FMA_Anlage", id, &format!("ID_Gleis_Abschnitt={rest}"), "");
    let detector = |id, offset, parts| object("FMA_Komponente", id, parts, &at("t", offset, ""));
    let project = open(&[
        edge("t", 500, ["1", "2"]),
        section("G1", 0, 100),
        section("B2", 100, 400),
        section("undetected", 400, 500),
        part("g", "G1"),
        part("y", "B2 FMA_Kaskade_Bezeichnung=.2"),
        part("x", "B2 FMA_Kaskade_Bezeichnung=.1"),
        detector("D1", 100, "ID_FMAgrenze=g ID_FMAgrenze=x"),
        detector("D2", 250, "ID_FMAgrenze=y ID_FMAgrenze=x"),
        detector("D3", 400, "ID_FMAgrenze=y Bezeichnung_Tabelle=last"),
        detector("D4", 450, "Objektzustand_Besonders=ausser_Betrieb"),
    ]);
    let detectors = project.objects.iter().map(|detector| &*detector.name);
    assert_eq!(Vec::from_iter(detectors), ["B2.1/G1", "B2.1/B2.2", "last"]);
    let sections = compile(&project).control.sections;
    for (name, from) in [("G1", 0), ("B2.1", 100_000), ("B2.2", 250_000)] {
        let section = sections.iter().find(|section| section.name == name).unwrap();
        assert_eq!(section.stretches[0].1.mm(), from);
    }
    assert!(has_note(&project, false, "has no train detection in the plan"));
}

#[test]
fn track_in_two_sections_goes_by_the_inner_one_or_by_both() {
    let section = |id: &str, from, to| {
        object("Gleis_Abschnitt", id, &format!("Bezeichnung_Tabelle={id}"), &over("t", from, to))
            + &object("FMA_Anlage", id, &format!("ID_Gleis_Abschnitt={id}"), "")
    };
    let project = open(&[
        edge("t", 500, ["1", "2"]),
        section("W1", 0, 102),
        section("B", 100, 500),
        section("G", 100, 300),
        object("FMA_Komponente", "D1", "", &at("t", 100, "")),
        object("FMA_Komponente", "D2", "", &at("t", 300, "")),
    ]);
    let sides = project.objects.iter().map(|object| &object.sections);
    let sides = sides.map(|names| [&*names.backward, &*names.forward]);
    assert_eq!(Vec::from_iter(sides), [["W1", "G+W1"], ["G", "B"]]);
}

#[test]
fn only_an_etcs_data_point_is_a_balise_group() {
    let group = |id, attributes, groups| {
        object("Datenpunkt", id, attributes, &(at("t", 30, "in") + groups))
    };
    let project = fork(&[
        group("A", "Anwendungssystem=L2 Ausrichtung=gegen NID_BG=12 NID_C=81", ""),
        group("B", "Anwendungssystem=ESG Ausrichtung=keine ETCS_Adresse_NID_BG=13", ""),
        group("C", "Anwendungssystem=GNT Ausrichtung=in", "<DP_Typ_GETCS/>"),
        group("D", "Anwendungssystem=ZBS NID_C=5", ""),
        group("E", "Anwendungssystem=L2 Objektzustand_Besonders=sonstige", ""),
        object("Balise", "a1", "ID_Datenpunkt=A", ""),
        object("Balise", "a2", "ID_Datenpunkt=A", ""),
    ]);
    let groups = project.objects.iter().map(|object| {
        let ObjectKind::BaliseGroup(group) = object.kind else { panic!("{}", objects(&project)) };
        (group.direction, group.balises, group.number)
    });
    let expected = [
        (Some(Direction::Backward), Some(2), Some(12)),
        (None, None, Some(13)),
        (Some(Direction::Forward), None, None),
    ];
    assert_eq!(Vec::from_iter(groups), expected);
    assert_eq!(project.settings.links.nid_c, 81);
    assert!(has_note(&project, false, "1 × <Datenpunkt> of the system ZBS"));
}

#[test]
fn a_platform_has_its_side_as_seen_along_the_track() {
    let stretch = over("l", 20, 140)
        .replace("<ID_TOP", "<Richtungsbezug><Wert>gegen</Wert></Richtungsbezug><ID_TOP");
    let attributes = "Lage_Zum_Gleis=rechts Bezeichnung_Bahnsteig_Kante=11";
    let project = fork(&[object("Bahnsteig_Kante", "K", attributes, &stretch)]);
    let platform = &project.ranges[0];
    assert_eq!(platform.kind, RangeKind::Platform(Platform::on(Some(Side::Left))));
    assert_eq!((&*platform.name, platform.from.mm(), platform.to.mm()), ("11", 20_000, 140_000));
}

#[test]
fn a_ban_on_a_brake_is_an_inhibition() {
    let ban = object("ZUB_Streckeneigenschaft", "Z", "Verbot_WB_Art=vollständig", &over("l", 0, 9));
    assert_eq!(super::support::ranges(&fork(&[ban])), "l 0..9: brake inhibition");
}

#[test]
fn tracks_have_their_planners_names_or_those_of_their_ends() {
    let name = |name: &str, stretches: &str| {
        object("Gleis_Bezeichnung", name, &format!("Bez_Gleis_Bezeichnung={name}"), stretches)
    };
    let project = fork(&[
        name("21", &(over("t", 60, 100) + &over("l", 0, 260))),
        name("1", &over("t", 0, 60)),
        object("W_Kr_Gsp_Komponente", "K", "ID_W_Kr_Gsp_Element=E", &at("l", 0, "")),
        object("W_Kr_Gsp_Element", "E", "Bezeichnung_Tabelle=W1", ""),
    ]);
    assert_eq!(["t", "l", "r"].map(|id| project.label(id)), ["1/21", "21", "W1 right"]);
    assert_eq!(project.label("N"), "end of 21");
    assert!(has_note(&project, false, "was cut down") && !has_note(&project, true, ""));
}

#[test]
fn what_is_left_out_is_counted_by_kind() {
    let project = fork(&[
        object("BUE_Anlage", "a", "", ""),
        object("Block_Element", "b", "", ""),
        object("Block_Element", "c", "", ""),
        object("PZB_Element", "d", "", ""),
        object("Fstr_Zug_Rangier", "e", "Fstr_V=40", ""),
    ]);
    assert_snapshot!(project.import_notes[0].message, @"Not imported: 2 × block end, 1 × level crossing, 1 × Fstr_V of <Fstr_Zug_Rangier>, 1 × <PZB_Element>.");
}

#[test]
fn a_speed_whose_directions_differ_raises_only_the_one_that_they_share() {
    let read = |whole: &str, part: &str| {
        let direction = super::values(&format!("Richtungsbezug={part}"));
        let part = over("t", 0, 100).replace("<ID_TOP_Kante>", &(direction + "<ID_TOP_Kante>"));
        let attributes = format!("Geschwindigkeit=160 Wirkrichtung={whole}");
        let project = fork(&[object("Geschwindigkeitsprofil", "v", &attributes, &part)]);
        (super::ranges(&project), super::has_note(&project, false, "that is in doubt"))
    };
    let (raised, lowered) = ("t 0..100: 160 km/h forward", "t 0..100: speed restriction");
    assert_eq!(read("in", "in"), (raised.into(), false));
    for (whole, part) in [("in", "beide"), ("beide", "in")] {
        assert_eq!(read(whole, part), (format!("{lowered}\n{raised}"), true));
    }
    for (whole, part) in [("in", "gegen"), ("in", "oben")] {
        assert_eq!(read(whole, part), (lowered.into(), true));
    }
}
