//! What is in use, and how points are worked.

use pointwork_layout::{NodeKind, Project, Working};

use super::{junction, line, notes, objects, switch, track, version_2, within};
use crate::{import, saved};

const NOT_IN_USE: [&str; 7] = [
    r#"status="closed""#,
    r#"status="planned""#,
    r#"status="conceptual""#,
    r#"status="disabled""#,
    r#"status="other:mothballed""#,
    r#"status="operational" disabled="true""#,
    r#"disabled="yes""#,
];

fn states(attributes: &str) -> String {
    format!("<states><state {attributes}/></states>")
}

fn closed_tracks(project: &Project) -> String {
    let closed = project.tracks.iter().filter(|track| track.out_of_use);
    Vec::from_iter(closed.map(|track| &*track.id)).join(" ")
}

fn worked(project: &Project) -> Working {
    let NodeKind::Points(points) = project.nodes.get("p").unwrap().kind else { panic!() };
    points.worked
}

fn equipment(state: &str) -> String {
    let state = states(state);
    format!(
        r#"<ocsElements><signals><signal id="A" pos="1" dir="up" type="main">{state}</signal></signals>
        <trainDetectionElements><trainDetector id="D" pos="2">{state}</trainDetector></trainDetectionElements>
        <balises><balise id="B" pos="3">{state}</balise></balises>
        <derailers><derailer id="G" pos="4" dir="up">{state}</derailer></derailers></ocsElements>"#
    )
}

const ALL_EQUIPMENT: &str = "main signal A, balise group B, detector D, derailer G";

fn sorted(list: &str) -> Vec<&str> {
    let mut items = Vec::from_iter(list.split(", "));
    items.sort_unstable();
    items
}

#[test]
fn equipment_that_is_not_in_use_does_nothing() {
    for state in NOT_IN_USE {
        assert_eq!(objects(&line(&equipment(state), "")), "sign A", "{state}");
    }
    for state in [r#"status="operational""#, r#"disabled="false""#, r#"status="unknown""#] {
        assert_eq!(sorted(&objects(&line(&equipment(state), ""))), sorted(ALL_EQUIPMENT));
    }
}

#[test]
fn track_that_is_not_in_use_is_out_of_use() {
    for state in NOT_IN_USE {
        let project = junction("", "", &states(state));
        assert_eq!(closed_tracks(&project), "s", "{state}");
        assert!(notes(&project).contains("is out of use"));
    }
}

#[test]
fn a_closure_takes_only_the_pieces_that_it_touches() {
    let closed = |from: u32, to: u32| {
        let state = format!(
            r#"<states><state disabled="true"><from pos="{from}"/><to pos="{to}"/></state></states>"#
        );
        closed_tracks(&version_2(&[
            track("m", 700, ["open"; 2], &switch("p", 300, "outgoing", "left", "b"), &state),
            track("s", 50, ["b>pc", "open"], "", ""),
        ]))
    };
    assert_eq!([closed(400, 500), closed(500, 400), closed(450, 450)], ["m.2"; 3]);
    assert_eq!([closed(200, 400), closed(400, 9000)], ["m m.2"; 2]);
}

#[test]
fn a_track_inherits_the_state_of_its_line_and_of_the_infrastructure() {
    let (closed, open) = (states(r#"status="closed""#), states(r#"status="operational""#));
    let lines = format!(
        r#"<trackGroups><line id="whole">{closed}</line>
        <line id="part" belongsToParent="whole"><trackRef ref="t"/></line></trackGroups>"#
    );
    for rest in [&lines, &closed] {
        assert_eq!(closed_tracks(&line("", rest)), "t");
        assert_eq!(closed_tracks(&line(&open, rest)), "");
    }
}

#[test]
fn a_plan_is_read_as_it_stands() {
    let planned = states(r#"status="planned""#);
    let equipment = equipment(r#"status="planned""#);
    for project in [line(&equipment, &planned), line(&(planned.clone() + &equipment), "")] {
        assert_eq!(sorted(&objects(&project)), sorted(ALL_EQUIPMENT));
        assert_eq!(closed_tracks(&project), "");
        assert!(notes(&project).contains("The whole infrastructure is planned"));
    }
}

#[test]
fn no_way_leads_over_a_closed_switch() {
    let project = junction("", &states(r#"status="disabled""#), "");
    assert_eq!((&*closed_tracks(&project), worked(&project)), ("m.2", Working::Hand));
}

#[test]
fn a_branch_that_is_not_passable_is_a_dead_leg() {
    let switch = switch("p", 300, "outgoing", "left", "b").replace("/>", r#" passable="false"/>"#);
    let project = version_2(&[
        track("m", 700, ["open"; 2], &switch, ""),
        track("s", 50, ["b>pc", "open"], "", ""),
    ]);
    assert!(saved(&project, "points").contains("fixed: right"));
}

#[test]
fn points_are_worked_by_hand_unless_the_interlocking_moves_and_sees_them() {
    for attributes in [
        r#"remoteOperated="false""#,
        r#"xmlns:nor="urn:nor" nor:remoteOperated="false""#,
        r#"remoteOperated="sometimes""#,
        r#"remoteOperated="true" remoteIndicated="false""#,
        r#"lockRef="k""#,
    ] {
        assert_eq!(worked(&junction(attributes, "", "")), Working::Hand, "{attributes}");
    }
    for attributes in ["", r#"remoteOperated="true" remoteIndicated="1""#] {
        assert_eq!(worked(&junction(attributes, "", "")), Working::Interlocking);
    }
    let lock = within("ocsElements/locks/lock", r#"<lockedElement ref="p"/>"#);
    assert_eq!(worked(&junction("", "", &lock)), Working::Hand);
}

#[test]
fn a_derailer_is_worked_by_hand_under_a_lock_or_a_manual_controller() {
    let controllers = within("controllers", r#"<controller id="c" technologyType="manual"/>"#);
    for attribute in [r#"lockRef="k""#, r#"controllerRef="c""#] {
        let derailer = format!(r#"<derailer id="G" pos="4" dir="up" {attribute}/>"#);
        let project = line(&within("ocsElements/derailers", &derailer), &controllers);
        assert!(saved(&project, "offset_mm").contains("worked: hand"), "{attribute}");
    }
}

#[test]
fn only_a_buffer_stop_in_use_stops_vehicles() {
    let end = |content: &str| {
        let track = track("t", 9, ["open"; 2], "", "").replace(r#"<openEnd id="t1"/>"#, content);
        let project = import(&within("tracks", &track));
        project.nodes.get(&project.tracks[0].end.node).unwrap().kind
    };
    assert_eq!(end(r#"<bufferStop id="b"/>"#), NodeKind::BufferStop);
    for content in [
        r#"<macroscopicNode ocpRef="o"/>"#,
        r#"<bufferStop id="b"/><openEnd id="o"/>"#,
        &format!(r#"<bufferStop id="b">{}</bufferStop>"#, states(r#"status="closed""#)),
    ] {
        assert_eq!(end(content), NodeKind::OpenEnd, "{content}");
    }
}
