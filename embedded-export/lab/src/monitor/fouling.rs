//! Whether a vehicle stands where a move over a junction would hit it from the side.

use pointwork_prover::rails::{Foul, Turnaway};
use pointwork_vital::index::NodeIndex;

use crate::LabStation;
use crate::field::Field;
use crate::rails::Joint;
use crate::train::Train;

/// The junction at which one of two trains stands foul of the other, which is on that junction.
pub fn side_contact(station: &LabStation, a: &Train<'_>, b: &Train<'_>) -> Option<NodeIndex> {
    stands_foul(station, a, b).or_else(|| stands_foul(station, b, a))
}

fn stands_foul(station: &LabStation, passing: &Train<'_>, other: &Train<'_>) -> Option<NodeIndex> {
    let rails = &station.rails;
    passing.moves().find_map(|onward| {
        let node = onward.junction(rails)?;
        // A train that was put down knows its moves backward, so both ends are read from the move.
        let joints = [onward.joint, rails.ahead(onward.onto?.reversed())];
        let mut foul = joints.into_iter().flat_map(|joint| match joint {
            Joint::Node(_, port) => station.demands().foul_track(node, port),
            _ => &[],
        });
        let is_hit = foul.any(|&(track, from, to)| {
            other.body.iter().any(|under| rails.pieces[under.way.piece].track == track)
                && other.stretches(rails).any(|on| on.0 == track && on.1 < to && from < on.2)
        });
        is_hit.then_some(node)
    })
}

/// A wagon may be anywhere in its section, unless it was left on a route over the other leg.
pub fn has_foul_wagon(station: &LabStation, field: &Field, foul: &Foul) -> bool {
    let section = station.demands().section(foul.section);
    field.wagons[section] && !(foul.unless.is_some() && field.wagons_on_routes[section])
}

/// Whether a vehicle is on the leg that blades turn vehicles away from, within their section.
pub fn is_leg_occupied(
    station: &LabStation,
    field: &Field,
    trains: &[Train<'_>],
    blades: Turnaway,
) -> bool {
    let (rails, node) = (&station.rails, &station.rails.nodes[NodeIndex::new(blades.node)]);
    let Some((section, first)) = node.section.zip(node.leaving(blades.leg)) else { return false };
    if !field.occupied[section] {
        return false;
    } else if field.wagons[section] && !field.wagons_on_routes[section] {
        return true;
    }
    for (way, _, onward) in field.walk(rails, first) {
        if rails.pieces[way.piece].section.is_some_and(|other| other != section) {
            break;
        }
        let mut spans = trains.iter().flat_map(|train| train.spans(rails));
        if spans.any(|(under, ..)| under.piece == way.piece) {
            return true;
        } else if onward.junction(rails).is_some() {
            break;
        }
    }
    false
}
