//! The checks of the geometrical level, each on the valley line with one thing changed; and cutting.

use std::collections::BTreeSet;

use pointwork_compiler::{check, compile};
use pointwork_layout::*;

fn valley() -> Project {
    Project::from_json(include_str!("../../../examples/valley-line.json")).unwrap()
}

fn after(edit: impl FnOnce(&mut Change<'_>)) -> String {
    let mut project = valley();
    edit(&mut Change::new(&mut project));
    Vec::from_iter(check(&project).iter().map(ToString::to_string)).join("\n")
}

fn with_links(track: &str, edit: impl FnOnce(&mut Vec<GeoLink>)) -> String {
    after(|change| {
        let mut links = change.alignment(track).plan.unwrap().links();
        edit(&mut links);
        change.set_plan(&track.into(), Some(Plan::Links(links)));
    })
}

#[test]
fn gaps_kinks_and_lengths() {
    insta::assert_snapshot!(with_links("T1", |links| links[4].start.1 = links[4].start.1 + Length::from_mm(300)), @"warning[alignment-gap]: The alignment of track T1 has, at 149 m, a gap of 0.30 m.");
    insta::assert_snapshot!(with_links("T1", |links| _ = links.pop()), @"
    warning[alignment-length]: Track T1 is 750 m long, and its alignment 721.000 m.
    warning[alignment-gap]: At points Ash-P1, tracks T1 and T2 end 29.00 m apart.
    ");
    insta::assert_snapshot!(with_links("T2", |links| links[0].bearing = Bearing::from_units(links[0].bearing.units() + 3 * Bearing::SCALE)), @"
    warning[alignment-kink]: At points Ash-P1, tracks T1 and T2 meet at a kink of 3.0°.
    warning[alignment-gap]: At points Ash-P2, tracks T10 and T2 end 3.66 m apart.
    warning[alignment-kink]: At points Ash-P2, tracks T10 and T2 meet at a kink of 3.0°.
    ");
    insta::assert_snapshot!(with_links("T1", |links| links[4].bearing = Bearing::from_units(links[4].bearing.units() + Bearing::SCALE)), @"
    warning[alignment-gap]: The alignment of track T1 has, at 178 m, a gap of 0.51 m.
    warning[alignment-kink]: The alignment of track T1 has, at 149 m, a kink of 1.0°.
    ");
}

#[test]
fn every_link_has_its_track_and_every_track_its_links() {
    insta::assert_snapshot!(after(|change| change.set_alignment(&"T999".into(), change.alignment("T1"))), @"error[invalid-alignment]: The alignment of T999 is of a track that does not exist.");
    insta::assert_snapshot!(after(|change| change.set_plan(&"T2".into(), None)), @"warning[alignment-missing]: Track T2 has no alignment, and is not on the map.");
    insta::assert_snapshot!(with_links("T2", |links| links[0].length = Length::ZERO), @"error[invalid-alignment]: The alignment of T2 has a link whose length is not above zero.");
}

#[test]
fn left_is_really_left() {
    insta::assert_snapshot!(after(|change| change.swap_sides("Ash-P1")), @"warning[sides-contradicted]: At points Ash-P1, the left leg lies to the right on the map.");
}

#[test]
fn speeds_fit_their_radii_and_gradients_their_heights() {
    let whole = |change: &Change<'_>, track: &str| {
        Length::ZERO..change.project().tracks.get(track).unwrap().length
    };
    let limit = |track: &'static str, kmh| {
        after(|change| {
            drop(change.set_range(
                &track.into(),
                whole(change, track),
                RangeKind::Speed(SpeedLimit::new(Speed::whole(kmh), None)),
            ))
        })
    };
    // The loop curves with a radius of 300 m, which allows the root of 300 × 290 / 11.8.
    assert_eq!(limit("T5", 85), "");
    insta::assert_snapshot!(limit("T5", 86), @"warning[radius-too-tight]: On track T5 at 78 m, 86 km/h is too fast for a radius of 300 m, which allows 85 km/h at most.");
    let steep = RangeKind::Gradient(Gradient::whole(-2));
    insta::assert_snapshot!(after(|change| drop(change.set_range(&"T3".into(), whole(change, "T3"), steep))), @"warning[gradient-contradicted]: Gradient R246 on track T3 is -2 ‰, and the heights there give 0.0 ‰.");
}

#[test]
fn a_station_cut_out_keeps_its_routes_and_their_indexes() {
    let whole = valley();
    let part = whole.cut_out(&whole.tracks_around("Dene-N2", Length::from_whole_metres(1000)));
    assert!(part.objects.iter().all(|object| whole.objects.get(&object.id) == Some(object)));
    let routes = |project: &Project| {
        let compilation = compile(project);
        assert_eq!(compilation.errors().count(), 0);
        let in_station = compilation
            .routes
            .into_iter()
            .filter(|route| route.start.id.starts_with("Dene") && route.end.id.starts_with("Dene"));
        BTreeSet::from_iter(in_station.map(|route| (route.id(), route.positions, route.length)))
    };
    assert!(routes(&part).len() >= 6 && routes(&part) == routes(&whole));
    assert!(
        part.nodes.iter().all(|node| node.id.starts_with("Dene") || node.kind == NodeKind::OpenEnd)
    );
    assert_eq!(part.geometry.alignments.len(), part.tracks.len());
}
