//! The forms in which a place, a length and a gradient may be stated.

use pointwork_layout::Project;

use super::support::{Fork, has_note, over, profile, read, replaced};
use crate::errors;

fn detector_at(location: &str) -> String {
    let functional = format!(
        r#"<all><trainDetectionElement id="D"><spotLocation netElementRef="a">{location}</spotLocation></trainDetectionElement></all>"#
    );
    Fork { functional: &functional, ..Fork::default() }.text()
}

fn metres(project: &Project, id: &str) -> f64 {
    project.objects.get(id).unwrap().offset.metres()
}

const AT_5250: &str = r#"<linearCoordinate positioningSystemRef="km" measure="5250"/>"#;

#[test]
fn measures_give_lengths_and_places() {
    let project = read(include_str!("samples/measure.railml"));
    assert_eq!(errors(&project), "");
    assert_eq!(project.tracks[0].length.metres(), 2000.0);
    assert!(has_note(&project, "track t, 2000 m, comes from its measures"));
    assert!(!project.tracks[0].length_assumed);
    assert_eq!((metres(&project, "A"), metres(&project, "B")), (100.0, 1900.0));
    assert_eq!(profile(&project), "t 500..800: speed 30");

    let in_miles =
        replaced(include_str!("samples/measure.railml"), r#"units="m""#, r#"units="miles""#);
    assert_eq!(read(&in_miles).tracks[0].length.metres(), 3_218_688.0);
    let unknown =
        replaced(include_str!("samples/measure.railml"), r#"units="m""#, r#"units="ells""#);
    assert!(errors(&read(&unknown)).contains("has no length"));
}

#[test]
fn a_measure_is_placed_between_its_nearest_marks() {
    assert_eq!(metres(&read(&detector_at(AT_5250)), "D"), 250.0);
    let first = r#"<linearCoordinate measure="5000"/></intrinsicCoordinate>"#;
    let middle = r#"<intrinsicCoordinate intrinsicCoord="0.8"><linearCoordinate measure="5500"/></intrinsicCoordinate>"#;
    let uneven = read(&replaced(&detector_at(AT_5250), first, &format!("{first}{middle}")));
    assert_eq!(metres(&uneven, "D"), 400.0);
    assert!(has_note(&uneven, "measures do not match its length"));
}

#[test]
fn a_place_where_the_measure_jumps_is_an_error() {
    let text = replaced(&detector_at(AT_5250), r#"id="a" length="1000""#, r#"id="a" length="900""#);
    let end = "</linearPositioningSystem>";
    let text = replaced(&text, end, &format!(r#"<anchor measure="5400"/>{end}"#));
    assert!(errors(&read(&text)).contains("may be 100 m out"));
}

#[test]
fn map_coordinates_give_a_place_if_they_are_near_the_edge() {
    let with_map = |y: u32| {
        let place =
            |x, y| format!(r#"<geometricCoordinate positioningSystemRef="map" x="{x}" y="{y}"/>"#);
        let text = replaced(
            &detector_at(&place(300, y)),
            r#"<linearCoordinate measure="5000"/>"#,
            &place(0, 0),
        );
        read(&text.replacen(r#"<linearCoordinate measure="6000"/>"#, &place(1000, 0), 1))
    };
    assert_eq!(metres(&with_map(3), "D"), 300.0);
    assert!(errors(&with_map(500)).contains("has no place on a track"));
}

#[test]
fn a_speed_on_the_meso_level_or_the_whole_network_reaches_its_edges() {
    let read = |location: &str| {
        let functional = format!(
            r#"<speeds><speedSection id="v" maxSpeed="60">{location}</speedSection></speeds>"#
        );
        profile(&Fork { functional: &functional, ..Fork::default() }.read())
    };
    let meso = r#"<linearLocation><associatedNetElement netElementRef="meso">
        <linearCoordinateBegin positioningSystemRef="km" measure="5800"/><linearCoordinateEnd positioningSystemRef="km" measure="6100"/>
        </associatedNetElement></linearLocation>"#;
    assert_eq!(read(meso), "a 800..1000: speed 60\nb 0..100: speed 60");
    assert_eq!(read("<networkLocation/>").lines().count(), 3);
}

fn gradient(version: &str, attributes: &str, location: &str) -> Project {
    let infrastructure = format!(
        r#"<geometry><gradientCurves><gradientCurve id="g" {attributes}>{location}</gradientCurve></gradientCurves>
        <geometryPoints><geometryPoint id="g0" gradient="2"><spotLocation netElementRef="a" pos="100"/></geometryPoint>
        <geometryPoint id="g1" gradient="4"><spotLocation netElementRef="a" pos="300"/></geometryPoint></geometryPoints></geometry>"#
    );
    Fork { version, infrastructure: &infrastructure, ..Fork::default() }.read()
}

#[test]
fn the_orientation_flag_turns_a_gradient_only_in_3_1() {
    let turned = r#"netElementRef="a" keepsOrientation="false""#;
    let [old, new] = ["3.1", "3.2"]
        .map(|version| gradient(version, r#"gradient="-20""#, &over("normal", &[turned])));
    assert_eq!([profile(&old), profile(&new)], ["a 0..1000: 20 ‰", "a 0..1000: -20 ‰"]);
    assert!(has_note(&old, "check its sign") && has_note(&new, "check its sign"));

    let mixed = over("normal", &[turned, r#"netElementRef="b" keepsOrientation="true""#]);
    assert!(errors(&gradient("3.2", r#"gradient="-20""#, &mixed)).contains("sign is in doubt"));
}

#[test]
fn a_changing_gradient_becomes_steps_rounded_to_the_steeper() {
    let steps = profile(&read(include_str!("samples/delta.railml")));
    assert!(
        steps.starts_with("n 0..120: -1 ‰\n") && steps.ends_with("n 2880..3000: -25 ‰"),
        "{steps}"
    );

    let [a, b, c] = ["a", "b", "c"].map(|edge| format!(r#"netElementRef="{edge}""#));
    let delta = r#"gradient="1" deltaGradient="-4""#;
    insta::assert_snapshot!(profile(&gradient("3.2", delta, &over("both", &[&a, &b]))), @"
    a 0..500: 1 ‰
    a 500..1000: -1 ‰
    b 0..500: -2 ‰
    b 500..1000: -3 ‰
    ");
    assert!(
        errors(&gradient("3.2", delta, &over("both", &[&b, &c]))).contains("steps are in doubt")
    );
}

#[test]
fn a_gradient_may_be_given_by_its_geometry_points() {
    let points = r#"<beginsInGeometryPoint ref="g0"/><endsInGeometryPoint ref="g1"/>"#;
    assert_eq!(profile(&gradient("3.2", "", points)), "a 100..200: 3 ‰\na 200..300: 4 ‰");
}

#[test]
fn a_derailer_s_missing_direction_is_noted_and_an_unknown_one_is_an_error() {
    let with = |direction| {
        let functional = super::support::at("derailerIS", "D", ("c", 100), "", "");
        let functional = functional.replace(r#"applicationDirection="normal""#, direction);
        Fork { functional: &functional, ..Fork::default() }.read()
    };
    assert!(has_note(&with(""), "A derailer with no direction") && errors(&with("")).is_empty());
    assert!(errors(&with(r#"applicationDirection="up""#)).contains("protect no flank"));
}
