//! Signals, balises, detection and the working of switches.

use pointwork_layout::{Direction, Length, ObjectKind, ReleaseSpeed, SignalKind, Speed};

use super::support::{Fork, at, has_note, main_signal, profile, read, signal};
use crate::{errors, saved};

const MOVEMENT: &str = "<isTrainMovementSignal/>";
const MAIN: &str = r#"<isTrainMovementSignal type="main"/>"#;

fn interlocked(id: &str, attributes: &str) -> String {
    format!(
        r#"<signalsIL><signalIL id="{id}_il" {attributes}><refersTo ref="{id}"/></signalIL></signalsIL>"#
    )
}

fn route_to(end: &str, exit: &str) -> String {
    format!(
        r#"<routes><route><routeEntry><refersTo ref="A"/></routeEntry><routeExit><refersTo ref="{end}"/>{exit}</routeExit></route></routes>"#
    )
}

/// The kind of a signal `S` with these children, beyond a main signal `A`.
fn kind(children: &str, assets: &str) -> SignalKind {
    let functional = main_signal("A", ("a", 100)) + &at("signalIS", "S", ("a", 900), "", children);
    signal(&Fork { functional: &functional, assets, ..Fork::default() }.read(), "S").kind
}

#[test]
fn the_interlocking_s_facts_are_read() {
    let project = read(include_str!("samples/interlocking-facts.railml"));
    assert_eq!(errors(&project), "");
    assert_eq!(signal(&project, "B").kind, SignalKind::Main);
    let end = signal(&project, "C");
    assert_eq!(end.danger_point, Some(Length::from_whole_metres(30)));
    assert_eq!(end.release_speed, Some(ReleaseSpeed::Given(Speed::whole(15))));
    assert!(saved(&project, "balise_group").contains("number: 1234"));
    assert_eq!(project.settings.links.nid_c, 81);
    assert_eq!(project.objects.get("vcp").unwrap().kind.noun(), "reference point");
    assert!(profile(&project).contains("n 0..3000: -20 ‰"));
    assert!(profile(&project).contains("n 500..900: speed 40 forward"));
}

#[test]
fn every_function_has_its_kind() {
    let main = "main main+shunting entry exit block blockInterface lineInterface intermediate intermediateStop junction group trackEnd";
    for (functions, expected) in [
        (main, SignalKind::Main),
        ("shunting barrage", SignalKind::Shunting),
        ("distant repeater", SignalKind::Distant),
        ("other:odd", SignalKind::Sign),
    ] {
        for function in functions.split(' ') {
            let assets = interlocked("S", &format!(r#"function="{function}""#));
            assert_eq!(kind(MOVEMENT, &assets), expected, "{function}");
        }
    }
}

#[test]
fn a_signal_of_no_stated_kind_is_main_only_if_routes_end_at_it() {
    assert_eq!(kind(MOVEMENT, ""), SignalKind::Sign);
    assert_eq!(kind(MOVEMENT, &interlocked("S", "")), SignalKind::Sign);
    assert_eq!(kind(MOVEMENT, &route_to("S", "")), SignalKind::Main);
    let aspects = r#"<aspectRelation><distantAspect><refersToSignal ref="S"/></distantAspect></aspectRelation>"#;
    assert_eq!(kind(MOVEMENT, aspects), SignalKind::Distant);
}

#[test]
fn a_signal_that_cannot_show_stop_protects_no_junction() {
    let (main, unwired) = (
        interlocked("S", r#"function="exit""#),
        interlocked("S", r#"function="exit" isNotWired="true""#),
    );
    let read = |attributes: &str, children: &str, assets: &str| {
        let real = at("signalIS", "A", ("a", 500), r#"isSwitchable="true""#, MAIN);
        let functional = real + &at("signalIS", "S", ("a", 900), attributes, children);
        let signal =
            signal(&Fork { functional: &functional, assets, ..Fork::default() }.read(), "S");
        (signal.kind, signal.cannot_show_stop)
    };
    let unbuilt = r#"<signalConstruction type="virtual"/>"#;
    assert_eq!(read("", "", &main), (SignalKind::Main, false));
    assert_eq!(read("", unbuilt, &main), (SignalKind::Main, true));
    assert_eq!(read("", "", &unwired), (SignalKind::Main, true));
    assert_eq!(read(r#"isSwitchable="false""#, MAIN, ""), (SignalKind::Main, true));
    assert_eq!(read("", "<isEtcsSignal/>", &unwired), (SignalKind::MarkerBoard, false));
    assert_eq!(
        read("", &format!("<isEtcsSignal/>{unbuilt}"), &main),
        (SignalKind::MarkerBoard, true)
    );
}

#[test]
fn a_board_cannot_show_stop_though_no_signal_is_called_switchable() {
    let cannot_show_stop = |attributes: &str, children: &str, assets: &str| {
        let functional = at("signalIS", "S", ("a", 900), attributes, &format!("{MAIN}{children}"));
        signal(&Fork { functional: &functional, assets, ..Fork::default() }.read(), "S")
            .cannot_show_stop
    };
    let built = |kind| format!(r#"<signalConstruction type="{kind}"/>"#);
    let fixed = r#"isSwitchable="false""#;
    assert!(cannot_show_stop("", &built("board"), ""));
    assert!(cannot_show_stop(r#"isSwitchable="true""#, &built("other:board"), ""));
    assert!(cannot_show_stop(fixed, "", ""));
    assert!(!cannot_show_stop(fixed, &built("light"), ""));
    assert!(!cannot_show_stop(fixed, &(built("board") + "<isEtcsSignal/>"), ""));
    assert!(cannot_show_stop(fixed, "<isEtcsSignal/>", &interlocked("S", r#"isVirtual="true""#)));
}

#[test]
fn a_signal_takes_its_kind_from_its_template_and_its_place_from_its_mast() {
    let functional = at("signalIS", "mast", ("a", 300), "", "")
        + r#"<signalsIS><signalIS id="type"><isTrainMovementSignal type="main"/></signalIS>
        <signalIS id="S" basedOnTemplate="type" belongsToParent="mast"/></signalsIS>"#;
    let project = Fork { functional: &functional, ..Fork::default() }.read();
    assert_eq!((errors(&project), signal(&project, "S").kind), (String::new(), SignalKind::Main));
    assert_eq!(project.objects.get("S").unwrap().offset.metres(), 300.0);
}

#[test]
fn the_nearest_danger_point_and_the_lowest_release_speed_are_kept() {
    let read = |assets: &str| {
        let functional = main_signal("A", ("a", 100)) + &main_signal("S", ("a", 500));
        let found =
            signal(&Fork { functional: &functional, assets, ..Fork::default() }.read(), "S");
        (found.danger_point.map(Length::metres), found.release_speed)
    };
    let given = |kmh| Some(ReleaseSpeed::Given(Speed::whole(kmh)));
    let routes = route_to("S", r#"<hasDangerPoint ref="far"/><hasOverlap ref="o"/>"#)
        + &route_to("S", r#"<hasDangerPoint ref="near"/>"#);
    let overlap = r#"<overlap id="o" length="200" releaseSpeed="25"/>"#;
    let points = r#"<dangerPoint id="far" distance="90" releaseSpeed="10"/><dangerPoint id="near" distance="60"/>"#;
    assert_eq!(read(&format!("{routes}{overlap}{points}")), (Some(60.0), given(10)));
    assert_eq!(read(&format!("{routes}{overlap}")), (Some(200.0), given(25)));
    let national = r#"<dangerPoint id="far" releaseSpeedSource="nationalValues"/>"#;
    assert_eq!(read(&format!("{routes}{national}")), (None, Some(ReleaseSpeed::National)));
    assert_eq!(read(&interlocked("S", r#"releaseSpeed="180" passingSpeed="180""#)), (None, None));
}

#[test]
fn only_etcs_balises_are_balise_groups() {
    let project = read(include_str!("samples/zbs.railml"));
    assert!(project.objects.get("bg").is_none() && has_note(&project, "1 × <baliseGroup> of GNT"));

    let member = |id, pos, position| {
        let euro = format!(r#"<isEurobalise positionInGroup="{position}"/>"#);
        at("balise", id, ("a", pos), r#"belongsToBaliseGroup="G""#, &euro)
    };
    let functional = member("second", 53, 1)
        + &member("first", 50, 0)
        + r#"<baliseGroups><baliseGroup id="G"><applicationType value="NTC"/><applicationType value="ETCS"/></baliseGroup></baliseGroups>"#;
    let objects = Fork { functional: &functional, ..Fork::default() }.read().objects;
    let group = ObjectKind::balise_group(Some(Direction::Forward), Some(2));
    assert_eq!(
        Vec::from_iter(objects.iter().map(|object| (object.offset.metres(), object.kind))),
        [(50.0, group)]
    );
}

#[test]
fn a_detection_element_of_an_unknown_type_bounds_no_section() {
    let functional = at("trainDetectionElement", "D", ("a", 100), r#"type="other:treadle""#, "");
    let project = Fork { functional: &functional, ..Fork::default() }.read();
    assert!(project.objects.is_empty() && has_note(&project, "other:treadle"));
}

#[test]
fn a_section_s_name_is_on_the_side_of_each_detector_that_faces_it() {
    let detectors = [("D1", ("a", 900)), ("D2", ("b", 100)), ("D3", ("c", 100))];
    let functional =
        detectors.map(|(id, place)| at("trainDetectionElement", id, place, "", "")).concat();
    let section = |name: &str, bounds: &[&str]| {
        let bounds =
            bounds.iter().map(|id| format!(r#"<hasDemarcatingTraindetector ref="{id}"/>"#));
        format!(
            r#"<tvdSection><assetName name="{name}"/>{}</tvdSection>"#,
            String::from_iter(bounds)
        )
    };
    let assets = section("W1", &["D1", "D2", "D3"])
        + &section("line", &["D1"])
        + &section("W2", &["D1", "D2"]);
    let project = Fork { functional: &functional, assets: &assets, ..Fork::default() }.read();
    let names = project
        .objects
        .iter()
        .map(|object| [&*object.sections.backward, &*object.sections.forward]);
    assert_eq!(Vec::from_iter(names), [["line", "W1"], ["W1", ""], ["W1", ""]]);
    assert!(has_note(&project, "1 × <tvdSection>"));
}

#[test]
fn the_interlocking_says_how_a_switch_is_worked() {
    let points = |assets: &str| saved(&Fork { assets, ..Fork::default() }.read(), "points:");
    let drive = |attributes: &str| {
        format!(r#"<switchIL id="il" {attributes}><refersTo ref="p"/></switchIL>"#)
    };
    let (driven, by_hand) =
        ("{id: p, kind: {points: {}}}", "{id: p, kind: {points: {worked: hand}}}");
    assert_eq!(points(""), driven);
    assert_eq!(
        points(&drive(r#"isKeyLocked="false" localOperated="none" preferredPosition="left""#)),
        driven
    );
    for attributes in [
        r#"localOperated="mechanical""#,
        r#"localOperated="other:odd""#,
        r#"numberOfBladeSwitchActuators="0""#,
        r#"isKeyLocked="true""#,
        r#"isKeyLocked="true" localOperated="mechanical" preferredPosition="left""#,
    ] {
        assert_eq!(points(&drive(attributes)), by_hand, "{attributes}");
    }
    assert_eq!(
        points(&(drive("") + r#"<keyLockIL><takesControlOf ref="il"/></keyLockIL>"#)),
        by_hand
    );
    assert_eq!(points(r#"<switchIL><refersTo ref="another"/></switchIL>"#), by_hand);
    let clamped = drive(r#"isKeyLocked="true" preferredPosition="right""#);
    assert_eq!(points(&clamped), "{id: p, kind: {points: {fixed: right}}}");
}

#[test]
fn a_derailer_s_side_is_seen_in_its_own_direction() {
    let functional =
        at("derailerIS", "Dr", ("c", 100), r#"derailSide="left""#, "").replace("normal", "reverse");
    let project = Fork { functional: &functional, ..Fork::default() }.read();
    assert!(saved(&project, "derailer").contains("{direction: backward, side: right}"));
}
