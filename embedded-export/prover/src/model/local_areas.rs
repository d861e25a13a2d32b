//! Shunters in a local area, and what must keep them apart from trains.
//!
//! Local moves are not followed. A vehicle may appear in any section anyway, so it is enough that no
//! train relies on any track, machine or signal that they may use.

use std::collections::BTreeSet;

use pointwork_vital::logic::Role;

use super::properties::Aspect;
use super::unit::Unit;
use super::{Builder, Choice, Claim, Goal, Parts, Run};
use crate::circuit::Bit;
use crate::rails::{Flanks, LocalArea, Path, PathId};
use crate::{Device, Excuses};

/// For each area, a latch that is on from when it first opens until the shunter returns it.
pub(super) fn shunters(builder: &mut Builder<'_>, unit: &Unit) -> Vec<Bit> {
    let (rails, wiring) = (builder.rails, builder.wiring);
    let of_area = |area: &LocalArea| {
        let is_off = builder.choice(Choice::Restarts);
        let circuit = &mut builder.circuit;
        let is_open = circuit.after(unit.latch(wiring.of_area(Role::AreaOpen, area)));
        let is_returned = unit.is_given(wiring.of_area(Role::ReturnOrder, area));
        // A unit that is off takes no order.
        let (may_move, is_returned) = (circuit.latch(), circuit.all([is_returned, !is_off]));
        let goes_on = circuit.all([may_move, !is_returned]);
        let next = circuit.any([is_open, goes_on]);
        circuit.set_next(may_move, next);
        may_move
    };
    rails.local_areas.iter().map(of_area).collect()
}

pub(super) fn goals(builder: &mut Builder<'_>, parts: Parts<'_>, excuses: &Excuses) -> Vec<Goal> {
    let (rails, mut goals) = (builder.rails, Vec::new());
    for (number, area) in rails.local_areas.iter().enumerate() {
        let mut dangers = vec![Bit::from(area.has_gap)];
        dangers.extend(open_bounds(builder, parts, area));
        dangers.extend(trains_coming(builder, parts, area));
        let others = rails.local_areas.iter().zip(parts.shunters).take(number);
        let crossing = others.filter(|(other, _)| !other.junctions.is_disjoint(&area.junctions));
        dangers.extend(crossing.map(|(_, &may_move)| may_move));
        let mut dangers =
            Vec::from_iter(dangers.into_iter().map(|state| builder.circuit.after(state)));
        for (id, path) in parts.trains.paths(rails) {
            if is_near(parts, id, path, area) {
                dangers.extend(Aspect { builder, parts, area: Some(area) }.faults(id, excuses));
            }
        }
        let may_move = builder.circuit.after(parts.shunters[number]);
        let breaches = dangers.into_iter().map(|danger| builder.circuit.all([may_move, danger]));
        goals.push(Goal { claim: Claim::LocalAreaSafe(number), breaches: breaches.collect() });
    }
    goals
}

/// The states in which a device may let a local move out, or a train in.
fn open_bounds(builder: &mut Builder<'_>, parts: Parts<'_>, area: &LocalArea) -> Vec<Bit> {
    let (circuit, trackside) = (&mut builder.circuit, parts.trackside);
    let machines = area.held.iter().map(|&(machine, state)| {
        !circuit.all([
            trackside.lies(machine, state),
            trackside.is_locked(Device::Machine(machine)),
            !trackside.is_driven_from(machine, state),
        ])
    });
    let lamps = |signal| [trackside.shows_proceed(signal), trackside.shows_marker_light(signal)];
    machines.chain(area.signals().flat_map(lamps)).collect()
}

/// The states in which a train may run or overrun into the area, or along its side.
fn trains_coming(builder: &mut Builder<'_>, parts: Parts<'_>, area: &LocalArea) -> Vec<Bit> {
    let (Builder { rails, circuit, .. }, Parts { trackside, trains, .. }) = (builder, parts);
    let lines = area.lines.iter().map(|&signal| trains.is_running(Run::Line(signal)));
    let mut coming = BTreeSet::from_iter(lines);
    for (id, path) in trains.paths(rails) {
        // The front moves in a section for as long as the next one is ahead of it.
        let stages = path.way.sections.iter().zip(&trains.ahead(Run::Path(id))[1..]);
        let entered = stages.filter(|(section, _)| area.sections.contains(section));
        coming.extend(entered.map(|(_, &may_move_there)| may_move_there));
        let fouls = path.way.fouls.iter().filter(|foul| area.reaches(foul));
        coming.extend(fouls.map(|foul| trains.is_yet_to_leave(id, foul.stage)));
        for overlap in path.overlaps.iter().filter(|overlap| area.meets(overlap)) {
            let follows = trains.would_overrun(circuit, trackside, id, overlap);
            coming.insert(circuit.all([trains.is_running(Run::Path(id)), follows]));
        }
    }
    coming.into_iter().collect()
}

/// Whether the area bears on anything that the path's signal needs.
fn is_near(parts: Parts<'_>, id: PathId, path: &Path, area: &LocalArea) -> bool {
    let reaches_area = |flanks: &Flanks| {
        flanks.links.iter().any(|link| {
            area.has_any(&link.sections)
                || area.has_any(&link.before_guard)
                || link.own_leg.is_some_and(|blades| area.reaches_leg(blades))
                || link.guard.is_some_and(|guard| area.defeats(guard))
        })
    };
    let flanks = &parts.flanks[&id];
    path.ways().any(|way| area.meets(way))
        || flanks.of_overlaps.iter().chain([&flanks.of_way]).any(reaches_area)
}
