//! The rules of railML's schemas that the export has to keep, and what it gives other programs.

use std::collections::HashSet;

use pointwork_formats::RailmlVersion::{self, V3_2, V3_3};
use pointwork_layout::Project;
use roxmltree::{Document, Node};

use super::support::{VERSIONS, read, replaced, sample_project, written};

/// Two exports that between them have every kind of element.
fn exports(version: RailmlVersion) -> [String; 2] {
    let length = r#""length_mm": 100000"#;
    let closed =
        replaced(&sample_project().to_json(), length, &format!(r#"{length}, "out_of_use": true"#));
    [&*closed, include_str!("../../../../../examples/valley-line.json")]
        .map(|json| written(&Project::from_json(json).unwrap(), version))
}

fn for_each_element(version: RailmlVersion, mut check: impl FnMut(&str, Node<'_, '_>)) {
    for text in exports(version) {
        for node in Document::parse(&text).unwrap().descendants().filter(Node::is_element) {
            check(node.tag_name().name(), node);
        }
    }
}

fn children<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    node.children().filter(Node::is_element).map(|child| child.tag_name().name()).collect()
}

#[test]
fn children_come_in_the_standard_s_order() {
    let order = |tag: &str| match tag {
        "infrastructure" => "topology geometry functionalInfrastructure infrastructureStates",
        "geometry" => "horizontalCurves gradientCurves geometryPoints",
        "functionalInfrastructure" => {
            "baliseGroups borders bufferStops crossings derailersIS platformEdges restrictionAreas \
             signalsIS speeds switchesIS tracks trainDetectionElements"
        }
        "assetsForInterlocking" => {
            "designator tvdSections switchesIL derailersIL signalsIL routes overlaps dangerPoints \
             destinationPoints"
        }
        "signalIS" => {
            "name spotLocation designator typeDesignator isEtcsSignal isTrainMovementSignal"
        }
        "baliseGroup" => "name spotLocation designator applicationType isEurobaliseGroup",
        "tvdSection" => {
            "assetName hasDemarcatingBufferstop hasExitSignal hasDemarcatingTraindetector hasTrackElement"
        }
        "route" => {
            "objectName facingSwitchInPosition trailingSwitchInPosition hasTvdSection routeEntry routeExit"
        }
        "routeExit" => "refersTo hasDangerPoint hasOverlap",
        "overlap" => "relatedToTrackAsset requiresSwitchInPosition hasTvdSection",
        _ => "",
    };
    for version in VERSIONS {
        for_each_element(version, |tag, node| {
            let place =
                |child| order(tag).split(' ').position(|known| known == child).expect(child);
            assert!(
                order(tag).is_empty() || children(node).into_iter().map(place).is_sorted(),
                "{tag}"
            );
        });
    }
}

#[test]
fn what_is_required_is_there() {
    for version in VERSIONS {
        for_each_element(version, |tag, node| {
            let required: &[&str] = match (tag, version) {
                ("screenPositioningSystem", _) => &["pxX", "pxY", "isValid"],
                ("netElement", _) => &["associatedPositioningSystem"],
                ("baliseGroup", _) => &["applicationType"],
                ("isEurobaliseGroup", _) => &["countryID", "groupID"],
                ("switchIL", _) => &["refersTo", "branchLeft", "branchRight"],
                ("name" | "assetName" | "objectName", _) => &["name", "language"],
                ("track", V3_2) => &["type"],
                ("associatedNetElement", V3_2) => &["keepsOrientation"],
                ("linearCoordinate" | "geometricCoordinate", V3_2) => &["positioningSystemRef"],
                ("associatedNetElement", V3_3) => &["linearCoordinateBegin", "linearCoordinateEnd"],
                ("associatedPositioningSystem", V3_3) => &["positioningSystemRef"],
                _ => &[],
            };
            for &name in required {
                assert!(node.has_attribute(name) || children(node).contains(&name), "{tag} {name}");
            }
        });
    }
}

#[test]
fn each_version_has_only_its_own_words() {
    for_each_element(V3_2, |tag, node| match tag {
        "track" => assert_eq!(node.attribute("type"), Some("mainTrack")),
        "isTrainMovementSignal" => assert!(!node.has_attribute("type")),
        "elementState" => assert!(node.has_attribute("refersToElement")),
        _ => assert!(!node.has_attribute("releaseSpeedSource")),
    });
    for_each_element(V3_3, |tag, node| {
        for gone in ["pos", "posBegin", "posEnd", "keepsOrientation"] {
            assert!(!node.has_attribute(gone), "{tag} {gone}");
        }
        assert!(tag != "infrastructureStates" && node.attribute("function") != Some("main"));
        if tag == "intrinsicCoordinate" {
            assert_eq!(children(node).len(), 1);
            assert!(!node.first_element_child().unwrap().has_attribute("positioningSystemRef"));
        }
    });
}

#[test]
fn ids_are_unique_xml_names_and_every_reference_has_its_element() {
    for text in VERSIONS.into_iter().flat_map(exports) {
        let document = Document::parse(&text).unwrap();
        let attributes = || document.descendants().flat_map(|node| node.attributes());
        let mut ids = HashSet::new();
        for id in attributes()
            .filter(|attribute| attribute.name() == "id")
            .map(|attribute| attribute.value())
        {
            assert!(id.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_'), "{id}");
            assert!(id.chars().all(|c| c.is_ascii_alphanumeric() || "_.-".contains(c)), "{id}");
            assert!(ids.insert(id), "{id}");
        }
        let is_reference =
            |name: &str| matches!(name, "ref" | "refersToElement") || name.ends_with("Ref");
        for reference in attributes().filter(|attribute| is_reference(attribute.name())) {
            assert!(ids.contains(reference.value()), "{reference:?}");
        }
    }
}

#[test]
fn a_route_states_its_points_sections_danger_point_and_overlap() {
    let text = written(&sample_project(), V3_2);
    let route = text.split("<route ").find(|route| route.contains("A/C/1")).unwrap();
    let lines = route
        .lines()
        .map(str::trim)
        .filter(|line| line.contains("ref=") || line.contains("inPosition"));
    insta::assert_snapshot!(Vec::from_iter(lines).join("\n"), @r#"
    <facingSwitchInPosition inPosition="right">
    <refersToSwitch ref="P_x_il"/>
    <hasTvdSection ref="TS-P_x_section4"/>
    <refersTo ref="A_x_il"/>
    <refersTo ref="C_x_il"/>
    <hasDangerPoint ref="C_x_hazard50000"/>
    <hasOverlap ref="C_x_overlap2-50000"/>
    "#);
}

#[test]
fn what_lies_beyond_its_track_has_no_share_above_1_and_stays_a_fault() {
    let json =
        replaced(&sample_project().to_json(), r#""length_mm": 900000"#, r#""length_mm": 300000"#);
    let text = written(&Project::from_json(&json).unwrap(), V3_3);
    assert!(!text.contains(r#"intrinsicCoord="1."#));
    assert!(read(&text).ranges.iter().all(|range| range.to.metres() == 400.0));
}
