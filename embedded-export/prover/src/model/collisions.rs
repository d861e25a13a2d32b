//! The ways in which two trains can meet, each as a condition on the step in which one of them
//! takes a path.

use std::collections::BTreeMap;

use super::trains::Entry;
use super::{Builder, Claim, Goal, Parts, Run};
use crate::circuit::{Bit, Circuit};
use crate::rails::{Path, PathId, SectionId, SignalId, Way};

/// The trains from one signal that take a section on the same terms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Taker<'a> {
    start: SignalId,
    needs_clear: bool,
    /// A move on sight comes to the threshold of its end signal only behind what stands there. So
    /// it may share that section with a train that stops at these signals, or starts from them.
    follows: &'a [SignalId],
}

pub(super) fn goals(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Goal> {
    let mut breaches = in_sections(builder, parts);
    on_sight(builder, parts, &mut breaches);
    from_the_side(builder, parts, &mut breaches);
    let goal = |(at, breaches)| Goal { claim: Claim::NoCollision(SectionId(at)), breaches };
    breaches.into_iter().enumerate().map(goal).collect()
}

/// Whether a train takes a path with this one of its overlaps in this step, and whether one has it.
fn uses_of_overlap(
    circuit: &mut Circuit,
    Parts { trackside, trains, .. }: Parts<'_>,
    id: PathId,
    path: &Path,
    overlap: &Way,
) -> [Bit; 2] {
    let leads = trackside.leads_along(circuit, overlap);
    let is_told = trackside.paces(circuit, path)[overlap.pace];
    let follows = trains.would_overrun(circuit, trackside, id, overlap);
    [
        circuit.all([trains.takes(id), leads, is_told]),
        circuit.all([trains.is_running(Run::Path(id)), follows]),
    ]
}

/// A train must take no section which another train has ahead of it, or in which a vehicle is. Only
/// a move on sight may find a vehicle at its destination.
fn in_sections(builder: &mut Builder<'_>, parts: Parts<'_>) -> Vec<Vec<Bit>> {
    let (Builder { rails, circuit, .. }, Parts { trains, .. }) = (builder, parts);
    let mut takers = vec![BTreeMap::<Taker<'_>, Vec<Bit>>::new(); rails.sections.len()];
    let mut overruns = vec![BTreeMap::<&[SignalId], Vec<Bit>>::new(); rails.sections.len()];
    for (id, path) in trains.paths(rails) {
        for (stage, section) in path.way.sections.iter().enumerate() {
            let needs_clear = stage < path.sections_to_be_clear().len();
            let taker = Taker { start: path.start, needs_clear, follows: &[] };
            takers[section.0].entry(taker).or_default().push(trains.takes(id));
        }
        for overlap in &path.overlaps {
            let [takes, may_overrun] = uses_of_overlap(circuit, parts, id, path, overlap);
            let follows = if path.may_end_occupied { &overlap.passed[..] } else { &[] };
            let taker = Taker { start: path.start, needs_clear: true, follows };
            for section in &overlap.sections {
                takers[section.0].entry(taker).or_default().push(takes);
                overruns[section.0].entry(&overlap.passed).or_default().push(may_overrun);
            }
        }
    }
    let of_section = |at: usize| {
        let (section, mut breaches) = (SectionId(at), Vec::new());
        let mut by_start = BTreeMap::<SignalId, Vec<Bit>>::new();
        for (taker, takings) in &takers[at] {
            let ahead = trains.entries(section).iter().filter_map(|entry| {
                let Run::Path(other) = entry.run else { return None };
                let is_followed = taker.follows.contains(&rails[other].start);
                (!is_followed).then(|| trains.ahead(entry.run)[entry.stage])
            });
            let mut uses = vec![circuit.any(ahead)];
            uses.extend(taker.needs_clear.then(|| trains.vehicle(section)));
            // Only the train that has an overlap can come to a signal within it.
            let others = overruns[at]
                .iter()
                .filter(|&(&passed, _)| !passed.contains(&taker.start) && passed != taker.follows);
            uses.extend(others.map(|(_, overruns)| circuit.any(overruns.iter().copied())));
            if taker.follows.is_empty() {
                by_start.entry(taker.start).or_default().extend(takings);
            } else {
                let rivals = takers[at].iter().filter(|(rival, _)| {
                    rival.start != taker.start && !taker.follows.contains(&rival.start)
                });
                uses.extend(rivals.flat_map(|(_, takings)| takings));
            }
            let is_in_use = circuit.any(uses);
            breaches.extend(takings.iter().map(|&takes| circuit.all([takes, is_in_use])));
        }
        let at_once = Vec::from_iter(by_start.into_values().map(|takings| circuit.any(takings)));
        breaches.push(!circuit.at_most_one(at_once));
        breaches
    };
    (0..rails.sections.len()).map(of_section).collect()
}

/// What a move on sight finds at its destination must not be a train that is still running in by
/// another route. One that has taken the same path runs away from it.
fn on_sight(builder: &mut Builder<'_>, Parts { trains, .. }: Parts<'_>, breaches: &mut [Vec<Bit>]) {
    let Builder { rails, circuit, .. } = builder;
    for (id, path) in trains.paths(rails) {
        let Some(section) = path.occupied_destination() else { continue };
        let fronts = trains.entries(section).iter().filter(|entry| entry.run != Run::Path(id));
        let is_moving = circuit.any(fronts.map(|entry| trains.ahead(entry.run)[entry.stage + 1]));
        breaches[section.0].push(circuit.all([trains.takes(id), is_moving]));
    }
}

/// A train must take no junction while a vehicle stands foul of it, or another train is on its way
/// there. And no train may be let in there until the first has left the junction.
fn from_the_side(builder: &mut Builder<'_>, parts: Parts<'_>, breaches: &mut [Vec<Bit>]) {
    let (Builder { rails, circuit, .. }, Parts { trains, legs, .. }) = (builder, parts);
    for (id, path) in trains.paths(rails) {
        let overlaps = path.overlaps.iter().map(|overlap| (overlap, true));
        for (way, is_overlap) in overlaps.chain([(&path.way, false)]) {
            if way.fouls.is_empty() {
                continue;
            }
            let overrun = is_overlap.then(|| uses_of_overlap(circuit, parts, id, path, way));
            let takes = overrun.map_or(trains.takes(id), |[takes, _]| takes);
            for foul in &way.fouls {
                let (mut coming, mut taking) = (vec![legs.stands_foul(trains, foul)], Vec::new());
                for &Entry { run, stage, .. } in trains.entries(foul.section) {
                    if let Run::Path(other) = run
                        && other != id
                        && rails[other].way.runs_foul(stage, foul)
                    {
                        coming.push(trains.ahead(run)[stage]);
                        taking.push(trains.takes(other));
                    }
                }
                let needs_junction = match overrun {
                    Some([_, may_overrun]) => may_overrun,
                    None => trains.is_yet_to_leave(id, foul.stage),
                };
                let (is_coming, is_taken) = (circuit.any(coming), circuit.any(taking));
                let is_exposed = circuit.any([takes, needs_junction]);
                breaches[foul.section.0]
                    .extend([circuit.all([takes, is_coming]), circuit.all([is_exposed, is_taken])]);
            }
        }
    }
}
