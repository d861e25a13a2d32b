//! Alignments, heights and kilometrage.

use insta::assert_snapshot;
use pointwork_layout::{Project, RangeKind, Vector};

use super::support::has_note;
use super::{at, edge, object, open, sample, values};

fn point(id: &str, place: Vector) -> String {
    let Vector { x, y } = place;
    let attributes = format!("ID_GEO_Knoten={id} GK_X={x} GK_Y={y} GEO_Koordinatensystem=DR0");
    object("GEO_Punkt", id, &attributes, "")
}

fn link(id: &str, [a, b]: [&str; 2], form: &str) -> String {
    let attributes = format!("ID_GEO_Art=t ID_GEO_Knoten_A={a} ID_GEO_Knoten_B={b} {form}");
    object("GEO_Kante", id, &attributes, "")
}

/// How far a place on a track's course is from where it should be, in metres.
fn miss(project: &Project, along: f64, expected: Vector) -> f64 {
    let course = project.course(&project.tracks[0].id).unwrap();
    (course.at(along).point - expected).length()
}

#[test]
fn an_arc_has_one_radius() {
    let project = sample("arc.ppxml");
    assert!(miss(&project, 200.0, Vector::new(4_500_039.470, 5_600_194.709)) < 0.002);
    assert!(project.import_notes.is_empty());
}

#[test]
fn links_are_put_in_order_and_turned_to_run_with_their_edge() {
    let project = open(&[
        edge("t", 257, ["1", "3"]),
        point("1", Vector::new(0.0, 0.0)),
        point("2", Vector::new(100.0, 0.0)),
        point("3", Vector::new(200.0, 100.0)),
        link("arc", ["3", "2"], "GEO_Form=Bogen GEO_Radius_A=100 GEO_Laenge=157.0796"),
        link("straight", ["1", "2"], "GEO_Form=Gerade"),
    ]);
    assert!(miss(&project, 100.0 + 78.54, Vector::new(170.711, 29.289)) < 0.002);
    assert_eq!(project.geometry.coordinate_system.as_deref(), Some("DR0"));
}

#[test]
fn each_transition_curve_has_its_own_shape() {
    // Each heading is the integral of its form's curvature, as a share of length over radius.
    let s_form = |t: f64| 2.0 / 3.0 * t.min(1.0 - t).powi(3) + (t - 0.5).max(0.0);
    type Heading = fn(f64) -> f64;
    let forms: [(&str, Heading); 3] = [
        ("Klothoide", |t| t * t / 2.0),
        ("Blosskurve", |t| t.powi(3) - t.powi(4) / 2.0),
        ("Uebergangsbogen_S_Form", s_form),
    ];
    for (form, heading) in forms {
        let after = |centimetres: u32| {
            (0..centimetres).fold(Vector::default(), |place, step| {
                let angle = 200.0 / 400.0 * heading((f64::from(step) + 0.5) / 20_000.0);
                place + Vector::new(angle.cos(), angle.sin()) * 0.01
            })
        };
        let shape = format!("GEO_Form={form} GEO_Radius_A=0 GEO_Radius_B=-400 GEO_Laenge=200");
        let project = open(&[
            edge("t", 200, ["1", "2"]),
            point("1", after(0)),
            point("2", after(20_000)),
            link("curve", ["1", "2"], &shape),
        ]);
        for metres in [50, 100, 150, 200] {
            assert!(miss(&project, metres.into(), after(100 * metres)) < 0.005, "{form} {metres}");
        }
    }
}

#[test]
fn a_polyline_runs_through_its_inner_points() {
    let inner = |id, place| {
        let attributes = format!("ID_GEO_Kante=k {place} GEO_Koordinatensystem=DR0");
        object("GEO_Punkt", id, &attributes, "")
    };
    let project = open(&[
        edge("t", 150, ["1", "2"]),
        point("1", Vector::new(0.0, 0.0)),
        point("2", Vector::new(130.0, 0.0)),
        inner("second", "GK_X=90 GK_Y=30"),
        inner("first", "GK_X=40 GK_Y=30"),
        link("k", ["1", "2"], "GEO_Form=Polylinie"),
    ]);
    assert!(miss(&project, 75.0, Vector::new(65.0, 30.0)) < 0.002);
}

#[test]
fn a_height_beside_the_track_gives_no_gradient() {
    let height = |id, offset, rest| object("Hoehenpunkt", id, rest, &at("t", offset, ""));
    let project = open(&[
        edge("t", 100, ["1", "2"]),
        height("a", 0, "Hoehenpunkt_Hoehe=10"),
        height("b", 50, "Hoehenpunkt_Hoehe=15 Seitlicher_Abstand=8.000"),
        height("c", 100, "Hoehenpunkt_Hoehe=11 Seitlicher_Abstand=0.000"),
    ]);
    assert_eq!(super::support::ranges(&project), "t 0..100: 10 ‰");
    assert!(has_note(&project, false, "1 × height beside the track"));
}

/// The kilometrage of an edge of 1,000 m whose detectors state theirs.
fn kilometrage(marks: &[(u32, &str)], rest: &[String]) -> String {
    let detectors = marks.iter().map(|&(offset, km)| {
        let km = values(&format!("ID_Strecke=line Strecke_Km={km}"));
        let place =
            format!("{}<Punkt_Objekt_Strecke>{km}</Punkt_Objekt_Strecke>", at("t", offset, ""));
        object("FMA_Komponente", &format!("D{offset}"), "", &place)
    });
    let project = open(&[&[edge("t", 1000, ["1", "2"]), detectors.collect()], rest].concat());
    let lines = project.ranges.iter().map(|range| {
        let RangeKind::Kilometrage(km) = range.kind else { panic!("{range:?}") };
        let [from, to, start] = [range.from, range.to, km.start].map(|length| length.metres());
        format!("{from}..{to}: {start} {}", km.rising.pick("rising", "falling"))
    });
    Vec::from_iter(lines).join(", ")
}

#[test]
fn kilometrage_follows_the_objects_and_passes_over_a_slip() {
    let marks = [(100, "12,400"), (200, "12,300"), (300, "99,000"), (400, "12,100")];
    assert_snapshot!(kilometrage(&marks, &[]), @"0..1000: 12500 falling");
    assert_snapshot!(kilometrage(&marks[..1], &[]), @"");
}

#[test]
fn a_jump_is_placed_only_where_the_line_states_it() {
    let marks = [(100, "12,100"), (400, "12,2+200"), (700, "12,400"), (900, "12,600")];
    assert_snapshot!(kilometrage(&marks, &[]), @"0..400: 12000 rising, 700..1000: 12400 rising");
    let jump = [
        object("Strecke_Punkt", "p", "ID_GEO_Knoten=a Strecke_Meter=12550", ""),
        object("Strecke_Punkt", "q", "ID_GEO_Knoten=b Strecke_Meter=12250", ""),
        link("jump", ["a", "b"], "GEO_Form=Km_Sprung").replace(">t<", ">line<"),
    ];
    assert_snapshot!(kilometrage(&marks, &jump), @"0..550: 12000 rising, 550..1000: 12250 rising");
}
