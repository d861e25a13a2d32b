//! The leg of blades that lie away from a route. Their section also covers the track that other
//! trains take, so it is excused while a route's own train is what occupies it.

use std::collections::BTreeMap;

use pointwork_vital::logic::Role;

use super::detection::clear;
use super::equations::{Equations, Terms, all, any, of_setting};
use super::signals::secured;
use super::station::{Beside, Station};

/// Whether nothing stands on the track beside a path or an overlap.
pub fn is_clear<'b>(beside: impl Iterator<Item = &'b Beside>) -> Terms {
    all(beside.map(|beside| match *beside {
        Beside::Flank(section) | Beside::Foul(section) => clear(section),
        Beside::Leg { away, .. } => of_setting(Role::LegClear, away),
    }))
}

pub fn write(logic: &mut Equations, station: &Station) {
    let of_routes = station.routes.iter().flat_map(|route| &route.beside).map(|(beside, _)| beside);
    let of_overlaps = station.overlaps.iter().flat_map(|overlap| &overlap.beside);
    let legs = of_routes.chain(of_overlaps).filter_map(|beside| match *beside {
        Beside::Leg { away, leg, .. } => Some((away, (leg.section, Vec::new()))),
        Beside::Flank(_) | Beside::Foul(_) => None,
    });
    let mut legs = BTreeMap::from_iter(legs);
    for route in &station.routes {
        for blades in &route.blades {
            if let Some((section, trains)) = legs.get_mut(blades)
                && let Some(stage) = route.sections.iter().rposition(|held| held == section)
            {
                // The section was clear when this route's signal was, so nothing else is in it.
                trains.push(route.value(Role::Entered) & route.stage(stage));
            }
        }
    }
    for (away, (section, trains)) in legs {
        // The section was clear when a local shunting area over these blades opened, too.
        let moves = any(trains) | any(station.areas.open_over(away, section));
        let is_run_over = logic.gate(of_setting(Role::RunOver, away), moves);
        logic.gate(of_setting(Role::LegClear, away), clear(section) | secured(away) & is_run_over);
    }
}
