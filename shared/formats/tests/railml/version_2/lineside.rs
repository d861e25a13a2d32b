//! Signals, detectors, balises, fouling points and what holds along a track.

use super::{junction, line, notes, objects, track, version_2, within};
use crate::{errors, import, saved};

fn signals(list: &str) -> String {
    within("ocsElements/signals", list)
}

#[test]
fn a_signal_that_may_not_show_stop_ends_routes_but_guards_no_junction() {
    for kind in [
        r#"type="main" virtual="true""#,
        r#"type="combined" switchable="false""#,
        r#"type="main" virtual="perhaps""#,
        r#"function="home""#,
    ] {
        let signal = format!(r#"<signal id="A" pos="100" dir="up" {kind}/>"#);
        let project = junction("", "", &signals(&signal));
        assert_eq!(objects(&project), "main signal A", "{kind}");
        assert!(saved(&project, "offset_mm").contains("cannot_show_stop: true"), "{kind}");
    }
}

#[test]
fn a_signals_kind_follows_its_type_and_its_boards() {
    for (attributes, children, kind) in [
        (r#"type="main""#, r#"<etcs switchable="false"/>"#, "marker board"),
        (r#"type="main" switchable="false""#, "<etcs/>", "marker board"),
        (r#"type="main""#, r#"<speed switchable="false"/>"#, "main signal"),
        (r#"function="home""#, "<speed/>", "sign"),
        (r#"type="distant" function="home""#, "", "distant signal"),
        (r#"type="shunting""#, "", "shunting signal"),
        (r#"type="shunting" virtual="true""#, "", "shunting signal"),
        (r#"type="shunting" switchable="false""#, "", "shunting signal"),
        (r#"type="other:stop" function="home""#, "", "sign"),
    ] {
        let signal = format!(r#"<signal id="A" pos="9" dir="up" {attributes}>{children}</signal>"#);
        assert_eq!(objects(&line(&signals(&signal), "")), format!("{kind} A"), "{signal}");
    }
}

#[test]
fn a_signal_keeps_its_danger_point() {
    let signal = r#"<signal id="A" pos="9" dir="up" type="main" distNearestDangerPoint="75"/>"#;
    assert!(saved(&line(&signals(signal), ""), "offset_mm").contains("danger_point_mm: 75000"));
}

#[test]
fn only_a_detector_that_can_prove_track_clear_bounds_sections() {
    let with = |attributes: &str| {
        let detector = format!(r#"<trainDetector id="D" pos="9" {attributes}/>"#);
        objects(&line(&within("ocsElements/trainDetectionElements", &detector), ""))
    };
    assert_eq!(with(r#"axleCounting="true" detectionObject="wheel""#), "detector D");
    for attributes in [
        r#"virtual="true""#,
        r#"medium="manual""#,
        r#"axleCounting="false""#,
        r#"detectionObject="obstacle""#,
        r#"detectionObject="other:hotbox""#,
    ] {
        assert_eq!(with(attributes), "", "{attributes}");
    }
}

#[test]
fn a_derailer_of_unknown_direction_is_an_error() {
    let derailer = within("ocsElements/derailers", r#"<derailer id="G" pos="9" dir="unknown"/>"#);
    assert!(errors(&line(&derailer, "")).contains("a direction that is not known"));
}

#[test]
fn balises_with_one_identity_are_one_group() {
    let balises = r#"<balise id="second" pos="97" ndx="1" countryID="80" groupID="513"/>
        <balise id="first" pos="100" ndx="0" countryID="80" groupID="513"/>"#;
    let project = line(&within("ocsElements/balises", balises), "");
    insta::assert_snapshot!(
        saved(&project, "offset_mm"),
        @"{id: first, track: t, offset_mm: 100000, kind: {balise_group: {direction: backward, balises: 2, number: 513}}}"
    );
    assert_eq!(project.settings.links.nid_c, 80);
    let too_high = line(&within("ocsElements/balises", &balises.replace("513", "16384")), "");
    assert!(errors(&too_high).contains(r#"groupID="16384""#));
}

#[test]
fn a_group_may_name_balises_on_another_track() {
    let group = r#"<balise id="x" pos="399"/><baliseGroup id="G">
        <baliseRef ref="x" sequence="2"/><baliseRef ref="y" sequence="1"/></baliseGroup>"#;
    let other = r#"<balise id="y" pos="2"/>"#;
    let project = version_2(&[
        track("a", 400, ["open", "ae>bb"], "", &within("ocsElements/balises", group)),
        track("b", 400, ["bb>ae", "open"], "", &within("ocsElements/balises", other)),
    ]);
    insta::assert_snapshot!(
        saved(&project, "offset_mm"),
        @"{id: G, track: b, offset_mm: 2000, kind: {balise_group: {balises: 2}}}"
    );
}

#[test]
fn a_balise_of_another_system_is_no_etcs_group() {
    let under = |systems: &[&str]| {
        let changes = systems.iter().map(|system| {
            format!(r#"<trainProtectionChange pos="0" trainProtectionSystem="{system}"/>"#)
        });
        let changes = within("trackElements/trainProtectionChanges", &String::from_iter(changes));
        objects(&line(
            &(changes + &within("ocsElements/balises", r#"<balise id="B" pos="9"/>"#)),
            "",
        ))
    };
    assert_eq!([under(&["ZBS"]), under(&["none"])], [""; 2]);
    assert_eq!([under(&["PZB90", "ETCS"]), under(&[])], ["balise group B"; 2]);
}

#[test]
fn a_switch_has_its_clearance_and_the_type_of_its_model() {
    for attribute in [r#"clearancePosOffset="45""#, r#"xmlns:n="urn:nor" n:clearance="45""#] {
        let project = junction(&format!(r#"{attribute} model="1:12 R500 FX 54E3""#), "", "");
        let points = project.nodes.get("p").unwrap();
        let fouling_point = points.fouling_point.map(|distance| distance.mm());
        assert_eq!((fouling_point, &*points.turnout_type), (Some(45_000), "500-1:12"));
        assert_eq!(objects(&project), "");
    }
    let unusable = junction(r#"clearancePosOffset="-5""#, "", "");
    assert_eq!(unusable.nodes.get("p").unwrap().fouling_point, None);
    assert!(notes(&unusable).contains("clearancePosOffset of <switch>"));
}

#[test]
fn a_track_condition_bans_its_brake() {
    let with = |length: u32| {
        let condition = format!(
            r#"<trackCondition id="c" pos="100" length="{length}" type="noEddyCurrentBrake"/>"#
        );
        line(&within("trackElements/trackConditions", &condition), "")
    };
    insta::assert_snapshot!(
        saved(&with(50), "from_mm"),
        @"{id: c, track: t, from_mm: 100000, to_mm: 150000, kind: {brake_inhibition: eddy_current}}"
    );
    assert!(errors(&with(5000)).contains("reaches beyond its track"));
}

#[test]
fn a_planned_gradient_does_not_replace_the_present_one() {
    let changes = r#"<gradientChange pos="0" slope="-20"/>
        <gradientChange pos="9" slope="0"><states><state status="planned"/></states></gradientChange>"#;
    let project = line(&within("trackElements/gradientChanges", changes), "");
    assert!(
        saved(&project, "from_mm").ends_with("to_mm: 2000000, kind: {gradient_per_mille: -20}}")
    );
}

#[test]
fn the_mileage_runs_in_its_stated_direction() {
    let jump = r#"<mileageChange pos="100" absPosIn="4900" absPos="7000" absDir="raising"/>"#;
    let track = track("t", 400, ["open"; 2], "", "")
        .replace(r#"<trackBegin pos="0""#, r#"<trackBegin pos="0" absPos="5000" absDir="falling""#)
        .replace("<connections>", &(within("mileageChanges", jump) + "<connections>"));
    insta::assert_snapshot!(saved(&import(&within("tracks", &track)), "from_mm"), @"
    {id: t.km, track: t, from_mm: 0, to_mm: 100000, kind: {kilometrage: {start_mm: 5000000, rising: backward}}}
    {id: t.km.2, track: t, from_mm: 100000, to_mm: 400000, kind: {kilometrage: {start_mm: 7000000, rising: forward}}}
    ");
}
