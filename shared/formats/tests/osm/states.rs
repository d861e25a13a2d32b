//! What is closed, dismantled or only planned.

use pointwork_formats::{Options, import};
use pointwork_layout::{NodeKind, Side, Working};

use super::devices::points;
use super::support::{has_note, objects};
use super::{DIAMOND, LINE, TURNOUT, file, line, open, star};

const MAIN: &str = "railway:signal:main=DE-ESO:hp|railway:signal:direction=forward";

/// The ways in which a node of this kind is tagged as not in use.
fn not_in_use(kind: &str) -> [String; 6] {
    [
        format!("railway={kind}|disused=yes"),
        format!("railway={kind}|abandoned:railway={kind}"),
        format!("railway={kind}|railway:{kind}:deactivated=yes"),
        format!("razed:railway={kind}"),
        format!("proposed:railway={kind}"),
        format!("railway=construction|construction={kind}"),
    ]
}

#[test]
fn such_a_signal_is_a_sign() {
    let former = ["railway=level_crossing|razed:railway=signal".to_owned()];
    for state in not_in_use("signal").into_iter().chain(former) {
        let project = line(&format!("{state}|{MAIN}"), "");
        assert_eq!(objects(&project), "sign 2 on w1 at 100 forward", "{state}");
        assert!(has_note(&project, false, "closed or only planned"), "{state}");
    }
}

#[test]
fn such_a_device_is_left_out() {
    for kind in ["derail", "balise", "vacancy_detection", "buffer_stop"] {
        for tags in not_in_use(kind) {
            let project = line(&tags, "");
            assert_eq!((project.objects.len(), project.tracks.len()), (0, 1), "{tags}");
            assert!(has_note(&project, false, &format!("planned node with railway={kind}")));
        }
    }
    let end = star("railway=buffer_stop|disused=yes", &TURNOUT[..1]);
    assert_eq!(end.nodes.get("0").unwrap().kind, NodeKind::OpenEnd);
}

#[test]
fn such_points_are_fixed_and_such_a_slip_is_a_crossing() {
    for tags in not_in_use("switch") {
        let points = points(&star(&tags, &TURNOUT));
        assert_eq!((points.fixed, points.worked), (Some(Side::Right), Working::Hand), "{tags}");
    }
    let slip = star("disused:railway=switch|disused:railway:switch=double_slip", &DIAMOND);
    assert_eq!(slip.nodes.get("0").unwrap().kind, NodeKind::Crossing);
}

#[test]
fn track_that_is_closed_in_part_is_out_of_use() {
    let is_closed = |tags| open(&LINE, &[(&[1, 2], ""), (&[2, 3], tags)]).tracks[0].out_of_use;
    let closed = ["disused=yes", "construction=rail", "railway=rail|disused:railway=rail"];
    assert_eq!(closed.map(is_closed), [true; 3]);
    let in_use = ["disused=no", "construction=minor", "railway=rail|abandoned:railway=tram"];
    assert_eq!(in_use.map(is_closed), [false; 3]);
}

#[test]
fn disused_ways_come_only_when_asked_for_and_are_out_of_use() {
    let ways = [
        (&[1, 2][..], "railway=disused"),
        (&[2, 3], "disused:railway=rail"),
        (&[1, 3], "disused:railway=platform"),
    ];
    let mut options = Options::default();
    options.railways = vec!["disused".into()];
    let project = import(file(&LINE, &ways).as_bytes(), "test", &options).unwrap();
    let tracks = project.tracks.iter().map(|track| (track.length.mm() / 1000, track.out_of_use));
    assert_eq!(Vec::from_iter(tracks), [(300, true)]);
}

#[test]
fn a_file_with_only_planned_track_is_a_plan() {
    let planned = "railway=construction|construction=rail";
    let project = line(&format!("construction:railway=signal|construction:{MAIN}"), planned);
    assert_eq!(objects(&project), "main signal 2 on w1 at 100 forward");
    assert!(
        !project.tracks[0].out_of_use
            && has_note(&project, false, "whole infrastructure is planned")
    );

    let mixed = open(&LINE, &[(&[1, 2], ""), (&[2, 3], planned)]);
    assert_eq!(mixed.tracks[0].length.mm(), 100_000);
    assert!(has_note(&mixed, false, "1 × way with railway=construction"));
}
