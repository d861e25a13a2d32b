//! Follows bans, chosen overlaps, waivers and overrides.

use super::Renaming;
use super::rails::Rails;
use super::routes::{self, LOST, is_lost};
use super::search::{Guide, Way};
use crate::lab::{Lie, Machine};
use crate::{Cell, ChosenOverlap, Decisions, OverlapAnchor, Override, Side};

pub fn follow(decisions: &mut Decisions, rails: &Rails<'_>) {
    let Decisions { forbidden_routes, overlaps, waivers, overrides, anchors } = decisions;
    let of_overlaps = overlaps.iter_mut().map(|overlap| &mut overlap.route);
    let of_waivers = waivers.iter_mut().filter_map(|waiver| waiver.key.as_mut()?.route.as_mut());
    routes::follow(
        forbidden_routes
            .iter_mut()
            .chain(of_overlaps)
            .chain(of_waivers)
            .chain(overrides.iter_mut().flat_map(Override::routes_mut)),
        anchors,
        rails,
    );
    for overlap in overlaps {
        follow_overlap(overlap, rails);
    }
}

fn follow_overlap(overlap: &mut ChosenOverlap, rails: &Rails<'_>) {
    let way = Way::Overlap { signal: &overlap.route.end };
    let stored = overlap.anchor.take().filter(|stored| stored.positions == overlap.positions);
    let mut anchor = stored.map(|stored| stored.anchor);
    let walk = match &anchor {
        Some(anchor) => rails.find(way, anchor),
        None => rails.trace(way, Guide::Positions(&overlap.positions)),
    };
    if let Some(walk) = walk {
        anchor = Some(walk.anchor());
        overlap.positions = walk.positions;
    } else if !is_lost(&overlap.positions) {
        overlap.positions.push(LOST);
    }
    overlap.anchor =
        anchor.map(|anchor| OverlapAnchor { positions: overlap.positions.clone(), anchor });
}

pub fn rename_ports(decisions: &mut Decisions, renaming: &Renaming<'_>) {
    for decision in &mut decisions.overrides {
        if let Cell::AlsoLock(machine, lie) = &mut decision.cell
            && let Some(side) = lie.side()
        {
            *lie = Lie::toward(renaming.machine(machine, side));
        } else if let Cell::NotLocked(machine) | Cell::FreedWith(machine, _) = &mut decision.cell {
            renaming.machine(machine, Side::Left);
        }
    }
    let waivers = decisions.waivers.iter_mut();
    let at_node = waivers.filter(|waiver| waiver.element.as_ref() == Some(renaming.node));
    for key in at_node.filter_map(|waiver| waiver.key.as_mut()) {
        key.leg = key.leg.map(renaming.rename);
        let mut machine = Machine { id: renaming.node.clone(), blades: key.blades };
        renaming.machine(&mut machine, Side::Left);
        key.blades = machine.blades;
    }
}
