//! Curves, fitting, the grid, and what edits do to alignments.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use pointwork_layout::map::*;
use pointwork_layout::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn valley() -> Project {
    Project::from_json(include_str!("../../../examples/valley-line.json")).unwrap()
}

fn metres(value: f64) -> Length {
    Length::from_metres(value).unwrap()
}

/// C(t) and S(t), by their power series.
fn fresnel(t: f64) -> Vector {
    let (mut sum, mut power) = (Vector::default(), t);
    for n in 0..80 {
        let term = power / f64::from(2 * n + 1) * if n % 4 < 2 { 1.0 } else { -1.0 };
        sum = sum + if n % 2 == 0 { Vector::new(term, 0.0) } else { Vector::new(0.0, term) };
        power *= PI / 2.0 * t * t / f64::from(n + 1);
    }
    sum
}

/// Chains curves end to end from the origin. Each piece is a length and two curvatures.
fn chain(pieces: &[(f64, f64, f64)]) -> Course {
    let curves = pieces.iter().scan(Pose::default(), |pose, &(length, first, last)| {
        let curve = Curve { start: *pose, length, curvatures: [first, last] };
        *pose = curve.end();
        Some(curve)
    });
    Course::new(curves).unwrap()
}

fn every(step: f64, course: &Course) -> Vec<Vector> {
    let count = (course.length() / step).ceil();
    (0..=count as u32).map(|at| course.at(course.length() * f64::from(at) / count).point).collect()
}

/// The fit as it is stored, which must be smooth, within its tolerance, and end where the polyline
/// does.
fn fitted(points: &[Vector], tolerance: f64) -> Vec<GeoLink> {
    let polyline = Course::through(points).unwrap();
    let plan = Plan::of_curves(&fit(&polyline, tolerance));
    let course = Course::of(&plan).unwrap();
    for (line, other) in [(&polyline, &course), (&course, &polyline)] {
        let corners = line.curves().iter().map(|curve| curve.start.point);
        let furthest = every(1.7, line)
            .into_iter()
            .chain(corners)
            .map(|at| other.nearest(at).distance)
            .fold(0.0, f64::max);
        assert!(furthest <= tolerance, "{furthest}");
    }
    for pair in course.curves().windows(2) {
        let (rear, ahead) = (pair[0].end(), pair[1].start);
        assert!((rear.point - ahead.point).length() < 0.01 && rear.turn_to(ahead).abs() < 0.002);
    }
    assert!((course.at(f64::MAX).point - points[points.len() - 1]).length() < 0.01);
    plan.links()
}

#[test]
fn the_series_gives_the_tabulated_fresnel_integrals() {
    assert!((fresnel(1.0) - Vector::new(0.779_893_4, 0.438_259_1)).length() < 1e-7);
    assert!((fresnel(2.0) - Vector::new(0.488_253_4, 0.343_415_7)).length() < 1e-7);
}

#[test]
fn clothoid_points_match_fresnel_integrals_to_a_millimetre() {
    // The last turns through a whole circle.
    for (radius, length) in [(300.0, 60.0), (4000.0, 400.0), (190.0, 250.0), (100.0, 400.0 * PI)] {
        let east = Bearing::whole(90);
        let link = GeoLink::new(
            MapPoint::default(),
            east,
            metres(length),
            [Length::ZERO, metres(-radius)],
        );
        let (curve, scale) = (Curve::from(&link), (PI * radius * link.length.metres()).sqrt());
        // Between two radii, and from the sharp end, it is still a part of the same clothoid.
        let (inner, back) = (curve.part(curve.length * 0.4, curve.length), curve.reversed());
        for along in (0..=50).map(|step| curve.length * f64::from(step) / 50.0) {
            let on_inner =
                (along >= curve.length * 0.4).then(|| inner.at(along - curve.length * 0.4));
            for found in
                [curve.at(along), back.at(curve.length - along)].into_iter().chain(on_inner)
            {
                assert!(
                    (found.point - fresnel(along / scale) * scale).length() < 0.001,
                    "{radius} at {along}"
                );
            }
        }
    }
}

#[test]
fn a_positive_radius_turns_right() {
    let link =
        GeoLink::new(MapPoint::default(), Bearing::ZERO, metres(50.0 * PI), [metres(100.0); 2]);
    let end = Curve::from(&link).end();
    assert_eq!(
        (MapPoint::from(end.point), end.bearing().value().round()),
        (MapPoint(metres(100.0), metres(100.0)), 90.0)
    );
}

/// The expected values are PROJ's.
#[test]
fn the_grid_is_utm() {
    for (name, longitude, latitude, east, north) in [
        ("EPSG:32632", 6.958, 50.943, 356_544.418_6, 5_645_471.739_4),
        ("urn:ogc:def:crs:EPSG::25832", 13.4, 52.5, 798_609.520_9, 5_825_756.242_1),
        ("EPSG:32756", 151.2, -33.87, 333_510.650_1, 6_250_800.241_2),
        ("EPSG:32610", -122.4, 37.8, 552_821.383_0, 4_183_794.498_9),
    ] {
        let (grid, place, point) =
            (Grid::named(name).unwrap(), Degrees { longitude, latitude }, Vector::new(east, north));
        assert!((grid.project(place) - point).length() < 0.001, "{name}");
        let back = grid.unproject(point);
        assert!((back.longitude - longitude).hypot(back.latitude - latitude) < 1e-8, "{name}");
        assert_eq!(Grid::around(place).name() == name, name.starts_with("EPSG"));
    }
    assert_eq!(["EPSG:4326", "DB_REF", ""].map(Grid::named), [None; 3]);
}

#[test]
fn a_fit_finds_few_links_of_the_right_kinds() {
    let straight = fitted(&every(10.0, &chain(&[(500.0, 0.0, 0.0)])), 0.05);
    assert_eq!(Vec::from_iter(straight.iter().map(GeoLink::shape)), [Shape::Straight]);

    let k = -1.0 / 500.0;
    let bend = chain(&[
        (300.0, 0.0, 0.0),
        (100.0, 0.0, k),
        (400.0, k, k),
        (100.0, k, 0.0),
        (300.0, 0.0, 0.0),
    ]);
    let links = fitted(&every(5.0, &bend), 0.05);
    assert!(links.len() <= 8, "{links:?}");
    let longest = links.iter().max_by_key(|link| link.length).unwrap();
    assert!(
        longest.radii.iter().all(|radius| (radius.metres() - 500.0).abs() < 25.0),
        "{longest:?}"
    );
    assert_eq!(links[0].shape(), Shape::Straight);
}

#[test]
fn a_place_and_its_coordinates_lead_to_each_other() {
    let project = valley();
    let atlas = Atlas::new(&project);
    for track in &project.tracks {
        let place = atlas.locate(&project, &track.id, track.length.scaled(0.6)).unwrap();
        let beside = place.pose.point + place.pose.direction().turned(Side::Left) * 0.8;
        let found = atlas.nearest(&project, beside, 3);
        assert_eq!((found.len(), &found[0].0.track.id), (3, &track.id));
        assert!(
            (found[0].1 - 0.8).abs() < 0.002
                && (found[0].0.offset - place.offset).abs() <= Length::from_mm(2)
        );

        let mut all = Vec::from_iter(
            project
                .tracks
                .iter()
                .map(|other| project.course(&other.id).unwrap().nearest(beside).distance),
        );
        all.sort_by(f64::total_cmp);
        assert_eq!(Vec::from_iter(found.iter().map(|&(_, distance)| distance)), all[..3]);
    }
    assert!(atlas.locate(&project, "T1", metres(750.001)).is_none());
}

#[test]
fn gradients_come_from_heights_and_leave_the_rest() {
    let (mut project, track) = (valley(), Id::from("T1"));
    let mut change = Change::new(&mut project);
    change.set_range(&track, Length::ZERO..metres(750.0), RangeKind::Gradient(Gradient::whole(1)));
    let heights = [(100.0, 10.0), (200.0, 11.0), (300.0, 12.0), (500.0, 9.0)]
        .map(|(at, height)| (metres(at), metres(height)));
    change.set_alignment(&track, Alignment::new(None, heights.into()));
    assert_eq!(change.gradients_from_heights(&BTreeSet::from([track.clone()])), 1);

    let ranges = project.ranges.iter().filter(|range| range.track == track);
    let gradients = ranges.filter_map(|range| {
        if let RangeKind::Gradient(gradient) = range.kind {
            Some((range.from, range.to, gradient))
        } else {
            None
        }
    });
    let expected = [(0.0, 100.0, 1), (100.0, 300.0, 10), (300.0, 500.0, -15), (500.0, 750.0, 1)];
    assert_eq!(
        BTreeSet::from_iter(gradients),
        expected
            .map(|(from, to, per_mille)| (metres(from), metres(to), Gradient::whole(per_mille)))
            .into()
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), cases: 40, ..Default::default() })]

    /// Sparse points, sharp corners and noise, as open data has them.
    #[test]
    fn a_fit_keeps_its_tolerance(legs in vec((2.0..90.0, -0.25..0.25f64), 1..12), tolerance in 0.01..1.0f64) {
        let (mut points, mut pose) = (vec![Vector::new(500_000.0, 5_600_000.0)], Pose::default());
        for (length, turn) in legs {
            pose.heading += turn;
            points.push(points[points.len() - 1] + pose.direction() * length);
        }
        prop_assert!(!fitted(&points, tolerance).is_empty());
    }

    #[test]
    fn splitting_joining_and_reversing_leave_the_map_as_it_is(
        track in 0..20usize, share in 0.0..1.0, is_surveyed: bool, reversals: [bool; 2], is_joined: bool,
    ) {
        let mut project = valley();
        let (id, length) = (project.tracks[track].id.clone(), project.tracks[track].length);
        let mut change = Change::new(&mut project);
        if is_surveyed {
            let points = every(3.0, &change.project().course(&id).unwrap());
            change.set_plan(&id, Some(Plan::Polyline(points.into_iter().map(Into::into).collect())));
        }
        let probes = [0.1, 0.5, 0.9].map(|at| change.add_object(&id, length.scaled(at), ObjectKind::Detector));
        let places = |project: &Project| {
            let (atlas, probes) = (Atlas::new(project), probes.clone().map(|probe| project.objects.get(&probe).unwrap()));
            probes.map(|probe| {
                let place = atlas.locate(project, &probe.track, probe.offset).unwrap();
                (place.pose.point, place.height.unwrap())
            })
        };
        let before = places(change.project());
        let node = change.split(&id, length.scaled(share)).unwrap();
        let parts = Vec::from_iter(change.project().tracks_at(&node).map(|(part, _)| part.id.clone()));
        for (part, is_reversed) in parts.iter().zip(reversals) {
            if is_reversed {
                change.reverse(part);
            }
        }
        if is_joined {
            change.join(&node);
        }
        for (old, new) in before.into_iter().zip(places(&project)) {
            prop_assert!((old.0 - new.0).length() < 0.01 && (old.1 - new.1).abs() <= Length::from_mm(1), "{old:?} {new:?}");
        }
    }
}
