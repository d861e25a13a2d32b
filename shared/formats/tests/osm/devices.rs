//! Points, derailers, balises and detectors, and what is passed over.

use insta::assert_snapshot;
use pointwork_formats::read_project;
use pointwork_layout::{Code, NodeKind, ObjectKind, Points, Project, Side, Working};

use super::support::{has_note, objects};
use super::{DIAMOND, LINE, TURNOUT, file, line, star};

pub fn points(project: &Project) -> Points {
    let NodeKind::Points(points) = project.nodes.get("0").unwrap().kind else { panic!() };
    points
}

#[test]
fn spring_points_lie_straight_and_are_not_worked_by_the_interlocking() {
    for tags in ["railway:switch:resetting=yes", "railway:switch=resetting"] {
        let project = star(tags, &TURNOUT);
        let points = points(&project);
        assert_eq!((points.sprung, points.worked), (Some(Side::Right), Working::Hand));
        assert!(has_note(&project, false, "Points 0 are sprung, and were taken to lie right"));
    }
    let wye = star("railway:switch:resetting=yes", &[[100, -10], [-100, 0], [100, 10]]);
    assert!(has_note(&wye, true, "nothing tells their leg"));
}

#[test]
fn whatever_is_not_known_to_be_worked_remotely_is_worked_by_hand() {
    let by_hand = [
        "railway:local_operated=yes",
        "railway:switch:local_operated=yes",
        "railway:local_operated=sometimes",
        "railway:switch:electric=no",
        "railway:switch=abt",
        "railway=switch|control=manual_locked",
    ];
    let remote = ["ref=1", "railway:local_operated=no|railway:switch:electric=no"];
    for (all, expected) in [(&by_hand[..], Working::Hand), (&remote, Working::Interlocking)] {
        for tags in all {
            assert_eq!(points(&star(tags, &TURNOUT)).worked, expected, "{tags}");
            let derailer = line(&format!("railway=derail|{tags}"), "").objects[0].kind;
            assert!(
                matches!(derailer, ObjectKind::Derailer(found) if found.worked == expected),
                "{tags}"
            );
        }
    }
    let slip = star("railway:switch=double_slip|railway:local_operated=yes", &DIAMOND);
    let kind = slip.nodes.get("0").unwrap().kind;
    assert!(matches!(kind, NodeKind::DoubleSlip(slip) if slip.worked == Working::Hand));
    let three_way = star(by_hand[0], &[[100, -10], [100, 0], [-100, 0], [100, 10]]);
    let kind = three_way.nodes.get("0.2").unwrap().kind;
    assert!(matches!(kind, NodeKind::Points(points) if points.worked == Working::Hand));
}

#[test]
fn a_balise_of_another_system_is_no_group() {
    let groups = |node, way| line(&format!("railway=balise|{node}"), way).objects.len();
    assert_eq!(groups("", "railway:etcs=2|railway:pzb=yes"), 1);
    assert_eq!(groups("balise=Eurobalise", "railway:etcs=no"), 1);
    assert_eq!(groups("", "railway:etcs=no"), 0);
    assert_eq!(groups("", "railway:kvb=yes"), 0);
    assert_eq!(groups("railway:balise=ZBS", "railway:etcs=1"), 0);
    assert!(has_note(&line("railway=balise", ""), false, "no stated system"));
}

#[test]
fn only_what_parts_sections_is_a_detector() {
    let read = |kind| {
        objects(&line(&format!("railway=vacancy_detection|railway:vacancy_detection={kind}"), ""))
    };
    assert_eq!(read("insulated_rail_joint"), "detector 2 on w1 at 100");
    assert_eq!(read("treadle"), "");
}

#[test]
fn what_is_passed_over_is_counted_by_kind() {
    let nodes = [
        (1, [0, 0], "railway=milestone|railway:position=3.2"),
        (2, [100, 0], "railway=level_crossing|railway:position=3.3"),
        (
            3,
            [300, 0],
            "railway=signal|railway:signal:stop=GB-NR:stop|railway:signal:direction=both",
        ),
    ];
    let ways = [
        (&[1, 2, 3][..], "railway:preferred_direction=forward|railway:bidirectional=regular"),
        (&[1, 2], "railway=platform"),
    ];
    let platform = "<relation id='1'><tag k='railway' v='platform'/></relation></osm>";
    let text = file(&nodes, &ways).replace("</osm>", platform);
    let notes = read_project(text.as_bytes(), "test").unwrap().import_notes;
    let skipped = notes.iter().find(|note| note.code == Code::ImportSkipped).unwrap();
    assert_snapshot!(skipped.message, @"Not imported: 1 × node with railway=level_crossing, 1 × node with railway=milestone, 1 × railway:position of node, 1 × railway:preferred_direction of way, 1 × railway:signal:stop of node, 1 × relation with railway=platform, 1 × way with railway=platform.");

    let clean = file(&LINE, &[(&[1, 2, 3], "maxspeed=80|source:maxspeed=sign")]);
    assert_eq!(read_project(clean.as_bytes(), "test").unwrap().import_notes, []);
}
