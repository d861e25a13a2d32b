//! Puts some of a project on the map. The parts do not meet, which the checks only warn of.

use pointwork_layout::{
    Alignment, Bearing, Coordinate, GeoLink, Length, MapPoint, Ordinate, Plan, Project, Track,
};

use crate::Dice;

pub fn survey(dice: &mut Dice, project: &mut Project) {
    if !dice.one_in(4) {
        return;
    }
    let geometry = &mut project.geometry;
    geometry.coordinate_system = dice.maybe(2, |dice| dice.pick(&["EPSG:25832", "local"]).into());
    let nodes = project.nodes.iter().map(|node| &node.id);
    for id in nodes.chain(project.objects.iter().map(|object| &object.id)) {
        let MapPoint(east, north) = map_point(dice);
        let ordinate = |length: Length| Ordinate::new(length.metres()).unwrap_or_default();
        let height = dice.maybe(2, |dice| ordinate(dice.metres(0..=900)));
        if dice.one_in(3) {
            geometry
                .coordinates
                .insert(id.clone(), Coordinate(ordinate(east), ordinate(north), height));
        }
    }
    for track in project.tracks.iter().filter(|track| track.length > Length::ZERO) {
        let heights = dice.maybe(3, |dice| {
            vec![(Length::ZERO, dice.metres(99..=101)), (track.length, dice.metres(99..=101))]
        });
        let alignment =
            Alignment::new(dice.maybe(2, |dice| plan(dice, track)), heights.unwrap_or_default());
        if alignment != Alignment::default() {
            geometry.alignments.insert(track.id.clone(), alignment);
        }
    }
}

fn plan(dice: &mut Dice, track: &Track) -> Plan {
    let start = map_point(dice);
    if dice.flip() {
        return Plan::Polyline(vec![start, MapPoint(start.0 + track.length, start.1)]);
    }
    let radius = dice.metres(500..=4000);
    let radii = dice.pick(&[[Length::ZERO; 2], [-radius; 2], [Length::ZERO, radius]]);
    let bearing = Bearing::whole(dice.number(0..=359));
    Plan::Links(vec![GeoLink::new(start, bearing, track.length, radii)])
}

fn map_point(dice: &mut Dice) -> MapPoint {
    let north = Length::from_whole_metres(5_600_000) + dice.metres(0..=5000);
    MapPoint(dice.metres(500_000..=505_000), north)
}
