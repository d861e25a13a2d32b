//! The edits to gradients, speeds and the other ranges.
//!
//! Setting one value cuts the ranges around it into pieces, and so does splitting a track. So this
//! compares what holds on each stretch of rail, and not the ranges that store it.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Direction, Identified, Length, Range, RangeKind};

use super::causes::{Bearing, Edit, Mark};
use super::rails::{Rail, Rails};
use super::{Change, Difference, NEW, OLD, stored};
use crate::labels::list;

/// A range along its run.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    range: &'a Range,
    from: Length,
    to: Length,
    /// The range's kind as it would be if the range began at position zero.
    kind: RangeKind,
}

/// A part of a run, with the ranges of each version whose values the other version lacks there.
struct Altered<'a> {
    from: Length,
    to: Length,
    stretches: [Vec<Stretch<'a>>; 2],
}

pub fn edits(rails: &Rails<'_>) -> Vec<Edit> {
    let mut on_runs = BTreeMap::<(usize, &str), [Vec<Stretch<'_>>; 2]>::new();
    // These are on track that came or went, or are faulty.
    let mut others: [Vec<&Range>; 2] = Default::default();
    for (version, project) in rails.projects.into_iter().enumerate() {
        for range in &project.ranges {
            match rails.placing_by_id(version, &range.track) {
                Some(placing) if range.from < range.to => {
                    let (from, to, kind) = placing.stretch(range);
                    let stretches = on_runs.entry((placing.run, kind.noun())).or_default();
                    stretches[version].push(Stretch { range, from, to, kind });
                }
                _ => others[version].push(range),
            }
        }
    }

    let mut edits = Vec::new();
    for ((run, _), stretches) in &on_runs {
        let parts = altered(stretches);
        if parts.is_empty() && !rails.runs[*run].is_recut() {
            edits.extend(rearranged(rails, stretches));
        }
        edits.extend(parts.iter().map(|part| edit(rails, *run, part)));
    }
    for pair in stored::paired_items([&others[OLD][..], &others[NEW]], |range| range.id()) {
        match pair {
            [Some(old), Some(new)] if old != new => {
                let differences = stored::differences(&about(Change::Changed, new), [old, new]);
                let to_edit = |difference| {
                    Edit::new(difference, Bearing::Tables)
                        .grouped_by([Mark::Element(new.id.clone())])
                };
                edits.extend(differences.into_iter().map(to_edit));
            }
            [Some(old), None] => edits.push(whole(rails, OLD, old)),
            [None, Some(new)] => edits.push(whole(rails, NEW, new)),
            _ => {}
        }
    }
    edits
}

impl Stretch<'_> {
    fn says_the_same(&self, other: &Self) -> bool {
        (self.kind, &self.range.name) == (other.kind, &other.range.name)
    }
}

fn altered<'a>(stretches: &[Vec<Stretch<'a>>; 2]) -> Vec<Altered<'a>> {
    let edges = stretches.iter().flatten().flat_map(|stretch| [stretch.from, stretch.to]);
    let edges = Vec::from_iter(BTreeSet::from_iter(edges));
    let mut waiting = stretches.clone().map(|mut stretches| {
        stretches.sort_by_key(|stretch| stretch.from);
        stretches.into_iter().peekable()
    });
    let (mut parts, mut holding) = (Vec::<Altered<'_>>::new(), [Vec::new(), Vec::new()]);
    for (&from, &to) in edges.iter().zip(edges.iter().skip(1)) {
        for (holding, waiting) in holding.iter_mut().zip(&mut waiting) {
            holding.retain(|stretch: &Stretch<'_>| stretch.to > from);
            while let Some(stretch) = waiting.next_if(|stretch| stretch.from <= from) {
                holding.push(stretch);
            }
        }
        let stretches = stored::without_common(holding.clone(), Stretch::says_the_same);
        if stretches.iter().all(Vec::is_empty) {
            continue;
        }
        let goes_on = |last: &Altered<'_>| {
            let is_alike = |version: usize| {
                let both = [last.stretches[version].clone(), stretches[version].clone()];
                stored::without_common(both, Stretch::says_the_same).iter().all(Vec::is_empty)
            };
            last.to == from && is_alike(OLD) && is_alike(NEW)
        };
        match parts.last_mut() {
            Some(last) if goes_on(last) => last.to = to,
            _ => parts.push(Altered { from, to, stretches }),
        }
    }
    parts
}

fn about(change: Change, range: &Range) -> Difference {
    Difference::whole(change, &*range.id, format!("{} {}", range.kind.noun(), range.label()))
}

fn bearing(kind: RangeKind) -> Bearing {
    match kind {
        RangeKind::Speed(_) | RangeKind::SpeedRestriction(_) => Bearing::Tables,
        RangeKind::Gradient(_) | RangeKind::ReducedAdhesion | RangeKind::BrakeInhibition(_) => {
            Bearing::Curves
        }
        RangeKind::Platform(_) | RangeKind::Kilometrage(_) => Bearing::Problems,
    }
}

/// Offsets and directions are those of the new version's track, unless nothing holds there now.
fn edit(rails: &Rails<'_>, run: usize, part: &Altered<'_>) -> Edit {
    let [olds, news] = &part.stretches;
    let range = news.first().unwrap_or_else(|| &olds[0]).range;
    let is_in = |version: usize| rails.projects[version].ranges.get(&range.id).is_some();
    let change = match (olds.is_empty(), news.is_empty()) {
        (true, _) if !is_in(OLD) => Change::Added,
        (_, true) if !is_in(NEW) => Change::Removed,
        _ => Change::Changed,
    };

    let version = if news.is_empty() { OLD } else { NEW };
    let (first_track, first) = rails.track_at(version, run, part.from);
    let (last_track, last) = rails.track_at(version, run, part.to - Length::from_mm(1));
    let (from, to) = (first.offset(part.from), last.offset(part.to));
    let track = |number: usize| &rails.projects[version].tracks[number];
    let place = if first_track == last_track {
        format!("{} to {} on track {}", from.min(to), from.max(to), track(first_track).label())
    } else {
        let (start, end) = (&track(first_track).id, &track(last_track).id);
        format!("{from} on track {start} to {to} on track {end}")
    };
    let [old, new] = [olds, news].map(|stretches| {
        list(stretches.iter().map(|stretch| {
            let kind = match first.direction {
                Direction::Forward => stretch.kind.advanced(part.from),
                Direction::Backward => stretch.kind.advanced(part.to).reversed(),
            };
            value(kind, &stretch.range.name)
        }))
    });

    // What holds on track that was lengthened or shortened comes or goes with that track.
    let is_beyond = [part.from, part.to].into_iter().any(|edge| !rails.both_reach(run, edge));
    let rail = Mark::Rail(Rail::Run(run));
    Edit::new(about(change, range).with_values(&place, &old, &new), bearing(range.kind))
        .grouped_by([Mark::Element(range.id.clone())])
        .grouped_by(is_beyond.then(|| rail.clone()))
        .at([rail, Mark::Element(range.id.clone())])
}

/// An edit if other ranges now store the same values.
fn rearranged(rails: &Rails<'_>, stretches: &[Vec<Stretch<'_>>; 2]) -> Option<Edit> {
    let [old, new] = stretches.each_ref().map(|stretches| {
        BTreeSet::from_iter(
            stretches.iter().map(|stretch| (stretch.from, stretch.to, &stretch.range.id)),
        )
    });
    let range = stretches[NEW].first().filter(|_| old != new)?.range;
    let [was, is] = [&old - &new, &new - &old].map(|ranges| {
        list(ranges.into_iter().map(|(from, to, id)| format!("{id} ({})", to - from)))
    });
    let track = rails.projects[NEW].label(&range.track);
    let subject = format!("{} on track {track}", range.kind.noun());
    let subject = Difference::whole(Change::Changed, &*range.track, subject);
    Some(Edit::new(
        subject.with_values("the same values in other ranges", &was, &is),
        Bearing::Problems,
    ))
}

/// A range on a track that came or went is one change with that track.
fn whole(rails: &Rails<'_>, version: usize, range: &Range) -> Edit {
    let track = rails.projects[version].label(&range.track);
    let description =
        format!("{} to {} on track {track}, {}", range.from, range.to, value(range.kind, ""));
    let rail = rails.rail_by_id(version, &range.track);
    let unshared_rail = rails.unshared_rail(version, &range.track, [range.from, range.to]);
    Edit::new(about(Change::only_in(version), range).described(description), bearing(range.kind))
        .grouped_by(
            unshared_rail.map(Mark::Rail).into_iter().chain([Mark::Element(range.id.clone())]),
        )
        .at(rail.map(Mark::Rail))
}

fn value(kind: RangeKind, name: &str) -> String {
    let words = match kind {
        RangeKind::Gradient(gradient) => gradient.to_string(),
        RangeKind::Speed(limit) | RangeKind::SpeedRestriction(limit) => {
            let way = limit.direction.map_or("", |way| way.pick(" forward", " backward"));
            format!("{}{way}", limit.speed)
        }
        RangeKind::BrakeInhibition(brake) => brake.noun().into(),
        RangeKind::ReducedAdhesion | RangeKind::Platform(_) | RangeKind::Kilometrage(_) => {
            let values = stored::kind_values(&kind);
            if values.is_empty() { kind.noun().into() } else { values }
        }
    };
    if name.is_empty() { words } else { format!("{words} “{name}”") }
}
