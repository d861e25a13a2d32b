//! Points, derailers, special elements and the ends of tracks.

use pointwork_layout::{Direction, NodeKind, ObjectKind, Points, Project, Side, Speed, Working};

use super::support::{has_note, junctions, objects, ranges};
use super::{at, edge, flank_guards, fork, object, open, over, sample, settable_routes};

fn points_of(project: &Project) -> Points {
    let node = project.nodes.get("P").unwrap();
    let NodeKind::Points(points) = node.kind else { panic!("{node:?}") };
    points
}

fn component(id: &str, attributes: &str, groups: &str) -> String {
    object("W_Kr_Gsp_Komponente", id, &format!("ID_W_Kr_Gsp_Element=E {attributes}"), groups)
}

fn element(attributes: &str) -> String {
    object("W_Kr_Gsp_Element", "E", attributes, "")
}

#[test]
fn no_route_is_set_over_the_dead_leg() {
    assert_eq!(
        settable_routes(&sample("out-of-use.ppxml"))
            .iter()
            .filter(|route| route.starts_with("A-"))
            .collect::<Vec<_>>(),
        ["A-R"]
    );
}

#[test]
fn points_are_worked_as_the_plan_says() {
    use Side::{Left, Right};
    use Working::{Hand, Interlocking};
    let cases = [
        ("elektrisch_ferngestellt Weiche_Betriebsart=Betrieb", (Interlocking, None, None)),
        ("mechanisch_ferngestellt Weiche_Vorzugslage=links", (Interlocking, None, None)),
        ("elektrisch_ferngestellt Weiche_Betriebsart=links", (Interlocking, Some(Left), None)),
        ("stillgelegt_links", (Interlocking, Some(Left), None)),
        ("Rueckfallweiche Weiche_Vorzugslage=rechts", (Interlocking, None, Some(Right))),
        ("Rueckfallweiche", (Hand, None, None)),
        ("elektrisch_ortsgestellt", (Hand, None, None)),
        ("mechanisch_ortsgestellt", (Hand, None, None)),
        ("unbestimmt", (Hand, None, None)),
        ("elektrisch_ferngestellt Objektzustand_Besonders=ausser_Betrieb", (Hand, None, None)),
    ];
    let read = |drive| {
        fork(&[component("K", "", &at("l", 0, "")), element(&format!("W_Kr_Gsp_Stellart={drive}"))])
    };
    for (drive, expected) in cases {
        let points = points_of(&read(drive));
        assert_eq!((points.worked, points.fixed, points.sprung), expected, "{drive}");
    }
    let contradiction = read("stillgelegt_links Weiche_Betriebsart=rechts");
    assert!(has_note(&contradiction, true, "is fixed in both of its positions"));
}

#[test]
fn a_movable_bridge_is_reported_and_leaves_the_points_alone() {
    let project = sample("bridge.ppxml");
    assert_eq!(
        (project.label("P"), points_of(&project).left_speed),
        ("W1", Some(Speed::whole(40)))
    );
    assert!(has_note(&project, false, "Bridge (bewegliche Brücke), 700 m along this track"));
}

#[test]
fn blades_far_from_any_points_are_an_error() {
    let project = fork(&[component("K", "Geschwindigkeit_L=40", &at("l", 100, ""))]);
    assert!(has_note(&project, true, "K is at no points"));
}

#[test]
fn points_that_lack_an_edge_keep_their_speed_and_their_flank() {
    let project = open(&[
        edge("t", 100, ["W", "P:Spitze"]),
        edge("l", 200, ["P:Links", "N"]),
        component("K", "Geschwindigkeit_L=40", &at("l", 0, "")),
    ]);
    assert_eq!(junctions(&project), "points P: toe=t left=l right=P.link");
    assert_eq!(points_of(&project).left_speed, Some(Speed::whole(40)));
}

#[test]
fn the_speed_of_a_crossing_holds_on_both_roads() {
    let place = at("a", 50, "") + &at("b", 10, "") + "<Kreuzung/>";
    let project = open(&[
        edge("a", 100, ["1", "2"]),
        edge("b", 100, ["3", "4"]),
        component("X", "Geschwindigkeit_L=80 Geschwindigkeit_R=40", &place),
        element("Bezeichnung_Tabelle=40W1A"),
    ]);
    assert_eq!(project.nodes.get("X").unwrap().name, "40W1");
    assert_eq!(ranges(&project).matches("speed restriction").count(), 4);
}

fn with_derailer(attributes: &str) -> Project {
    let place = at("l", 60, "gegen") + "<Entgleisungsschuh/>";
    fork(&[component("F", "Auswurfrichtung=rechts", &place), element(attributes)])
}

#[test]
fn a_derailer_acts_one_way() {
    let project = with_derailer("Bezeichnung_Tabelle=W8 W_Kr_Gsp_Stellart=mechanisch_ortsgestellt");
    let ObjectKind::Derailer(derailer) = project.objects[0].kind else { panic!() };
    assert_eq!(
        (project.label("F"), derailer.direction, derailer.side, derailer.worked),
        ("W8", Some(Direction::Backward), Some(Side::Left), Working::Hand)
    );
}

#[test]
fn a_fixed_derailer_is_gone_or_closes_its_track() {
    for attributes in ["Gleissperre_Betriebsart=abgelegt", "Objektzustand_Besonders=sonstige"] {
        assert_eq!(objects(&with_derailer(attributes)), "");
    }
    assert!(with_derailer("Gleissperre_Betriebsart=aufgelegt").tracks.get("l").unwrap().out_of_use);
}

#[test]
fn a_border_protects_no_flank() {
    let project = sample("border.ppxml");
    assert_eq!(project.nodes.get("N").unwrap().kind, NodeKind::OpenEnd);
    assert_eq!(flank_guards(&project), [""; 0]);
}

#[test]
fn an_end_is_a_buffer_stop_only_if_nothing_can_come_from_beyond_it() {
    let kinds = |attributes: &str| {
        let end = |id, edge| object("Gleis_Abschluss", id, attributes, &at(edge, 200, "in"));
        let project = fork(&[end("G", "l"), end("H", "r")]);
        ["N", "H"].map(|id| project.nodes.get(id).unwrap().kind)
    };
    for kind in ["Bremsprellbock", "Festprellbock", "Kopframpe", "Schwellenkreuz"] {
        assert_eq!(kinds(&format!("Gleis_Abschluss_Art={kind}")), [NodeKind::BufferStop; 2]);
    }
    let removed = "Festprellbock Objektzustand_Besonders=ausser_Betrieb";
    for kind in ["Drehscheibe", "Faehranleger", "fiktiv", "Schiebebuehne", "sonstige", removed] {
        assert_eq!(kinds(&format!("Gleis_Abschluss_Art={kind}")), [NodeKind::OpenEnd; 2], "{kind}");
    }
}

#[test]
fn a_track_that_is_closed_in_part_is_out_of_use() {
    let closure = object("Gleis_Baubereich", "B", "Baubereich_Art=gesperrt", &over("r", 10, 20));
    let project = fork(&[closure]);
    let closed = project.tracks.iter().filter(|track| track.out_of_use).map(|track| &*track.id);
    assert_eq!(Vec::from_iter(closed), ["r"]);
    assert!(has_note(&project, false, "is out of use as a whole"));
}

#[test]
fn no_way_leads_over_points_a_crossing_or_a_section_that_is_not_in_use() {
    const OFF: &str = "Objektzustand_Besonders=ausser_Betrieb";
    let closed = |project: Project| {
        let closed = project.tracks.iter().filter(|track| track.out_of_use);
        Vec::from_iter(closed.map(|track| &*track.id)).join(" ")
    };
    let (blades, section) = (
        component("K", "", &at("l", 0, "")),
        object("Gleis_Abschnitt", "G", OFF, &over("r", 9, 20)),
    );
    assert_eq!(closed(fork(&[blades.clone(), element(OFF)])), "t");
    let with_branch = fork(&[blades, element(OFF), section]);
    assert_eq!(points_of(&with_branch).fixed, Some(Side::Left));
    assert_eq!(closed(with_branch), "r");

    let crossing = component("X", OFF, &(at("a", 50, "") + &at("b", 10, "") + "<Kreuzung/>"));
    let project = open(&[edge("a", 100, ["1", "2"]), edge("b", 100, ["3", "4"]), crossing]);
    assert_eq!(closed(project), "a b");
}
