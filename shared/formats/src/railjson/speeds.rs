//! Speed sections, and the speeds that Pointwork's export spelt out as such.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use pointwork_layout::typed::KMH_PER_MPS;
use pointwork_layout::{Direction, End, Id, Length, NodeKind, RangeKind, Side, Speed, SpeedLimit};

use super::file::{Infra, SECTION, SPEED_SECTION, SpeedSection, TrackRange};
use super::sections::Sections;
use super::supplement::{ADDED, LINE_SPEED, MIN_LENGTH, TURNOUT_SPEED, turnout_id, turnout_span};
use crate::draft::{Draft, Notes};

/// One range of a speed section.
struct Stretch<'x> {
    source_id: &'x str,
    track: Id,
    span: Range<Length>,
    limit: SpeedLimit,
    /// Whether it can only lower the line speed, as a limit for certain trains or routes does.
    restricts: bool,
}

pub fn read<'x>(infra: &'x Infra, sections: &Sections<'x>, draft: &mut Draft<'x>) {
    let mut stretches = stretches(infra, sections, draft);
    take_turnout_speeds(&mut stretches, draft);
    drop_repeated_line_speed(&mut stretches, draft.rest.settings.line_speed);
    for Stretch { source_id, track, span, limit, restricts } in stretches {
        let kind =
            if restricts { RangeKind::SpeedRestriction(limit) } else { RangeKind::Speed(limit) };
        draft.add_range(source_id.trim_start_matches(ADDED), &track, span, kind);
    }
}

fn stretches<'x>(
    infra: &'x Infra,
    sections: &Sections<'x>,
    draft: &mut Draft<'x>,
) -> Vec<Stretch<'x>> {
    let mut within = ranges_within_sections(infra, sections, &mut draft.notes);
    let restrictions = sections.all.iter().flat_map(|section| &section.supplement.restrictions);
    let restrictions = HashSet::<&str>::from_iter(restrictions.map(|id| &**id));
    let mut stretches = Vec::new();
    for stated in infra.speed_sections.iter() {
        let source = (SPEED_SECTION, &*stated.id);
        let Some(speed) = lowest_speed(stated, &mut draft.notes) else { continue };
        if !stated.on_routes.is_empty() {
            let assumption = "A speed for certain routes became a restriction on all of them";
            draft.notes.assume(source, assumption);
        }
        let restricts = stated.speed_limit.is_none()
            || !stated.on_routes.is_empty()
            || stated.id.starts_with(TURNOUT_SPEED)
            || restrictions.contains(&*stated.id);
        let mut ranges = within.remove(&*stated.id).unwrap_or_default();
        for range in stated.track_ranges.iter() {
            ranges.extend(sections.named_by(source, &range.track, draft).map(|at| (at, range)));
        }
        for (number, range) in ranges {
            let section = &sections.all[number];
            let Some(span) = section.span(range.begin, range.end) else {
                draft.notes.fault(source, "has a range that is not usable, which was left out");
                continue;
            };
            let direction = range.applicable_directions.and_then(|way| way.direction());
            stretches.push(Stretch {
                source_id: &stated.id,
                track: section.id.clone(),
                span,
                limit: SpeedLimit::new(speed, direction),
                restricts,
            });
        }
    }
    stretches
}

/// The ranges that version 1 keeps within their track sections, by the id of their speed section.
fn ranges_within_sections<'x>(
    infra: &Infra,
    sections: &Sections<'x>,
    notes: &mut Notes,
) -> HashMap<&'x str, Vec<(usize, &'x TrackRange)>> {
    let defined =
        HashSet::<&str>::from_iter(infra.speed_sections.iter().map(|section| &*section.id));
    let mut within = HashMap::<_, Vec<_>>::new();
    for (number, section) in sections.all.iter().enumerate() {
        for range in section.source.speed_sections.iter() {
            let id = range.speed_section.id();
            if !defined.contains(id) {
                let problem = format!("names speed section {id:?}, which does not exist");
                notes.fault((SECTION, &*section.source.id), &problem);
            }
            within.entry(id).or_default().push((number, range));
        }
    }
    within
}

/// The lowest of a section's speeds. The project's trains have no categories, so any may apply.
fn lowest_speed(section: &SpeedSection, notes: &mut Notes) -> Option<Speed> {
    let source = (SPEED_SECTION, &*section.id);
    let by_tag = section.speed_limit_by_tag.iter().flatten().filter_map(|(_, speed)| *speed);
    if by_tag.clone().next().is_some() {
        notes.assume(source, "Of the speeds for categories of train, the lowest was kept for all");
    } else if section.speed_limit.is_none() {
        notes.skip(source);
    }
    let usable = section.speed_limit.into_iter().chain(by_tag).filter_map(|stated| {
        let speed = Speed::new(stated * KMH_PER_MPS).filter(|&speed| speed > Speed::ZERO);
        if speed.is_none() {
            notes.fault(source, &format!("has the speed {stated:?} m/s, which was left out"));
        }
        speed
    });
    usable.min()
}

/// Gives each leg of points the speed that its section now has, and drops the stretch that only
/// repeats it.
fn take_turnout_speeds(stretches: &mut Vec<Stretch<'_>>, draft: &mut Draft<'_>) {
    let turnouts = stretches.iter().filter(|stretch| stretch.source_id.starts_with(TURNOUT_SPEED));
    let speeds = HashMap::<_, _>::from_iter(
        turnouts.map(|stretch| (stretch.source_id, stretch.limit.speed)),
    );
    let nodes = draft.nodes.iter_mut().filter_map(|node| match &mut node.kind {
        NodeKind::Points(points) => Some((&node.id, points)),
        _ => None,
    });
    let mut all_points = HashMap::<_, _>::from_iter(nodes);
    let mut repeated = HashMap::new();
    for track in &draft.tracks {
        for end in End::BOTH {
            let at = track.at(end);
            let Some((points, side)) = all_points.get_mut(&at.node).zip(at.port.side()) else {
                continue;
            };
            if points.speed(side).is_none() {
                continue;
            }
            let id = turnout_id(&at.node, side);
            let speed = speeds.get(&*id).copied();
            if speed.is_none() {
                let assumption = "A turnout's speed section is gone, so its speed was removed";
                draft.notes.assume((SPEED_SECTION, &*id), assumption);
            }
            match side {
                Side::Left => points.left_speed = speed,
                Side::Right => points.right_speed = speed,
            }
            repeated.insert(id, (&track.id, turnout_span(points, track, end)));
        }
    }
    stretches.retain(|stretch| {
        !repeated.get(stretch.source_id).is_some_and(|(track, span)| {
            let is_near = |a: Length, b: Length| (a - b).abs() <= MIN_LENGTH;
            **track == stretch.track
                && is_near(span.start, stretch.span.start)
                && is_near(span.end, stretch.span.end)
        })
    });
}

/// Drops the stretches that only repeat the project's line speed. One that overlaps a higher speed
/// stays, since it lowers that speed.
fn drop_repeated_line_speed(stretches: &mut Vec<Stretch<'_>>, line_speed: Option<Speed>) {
    let Some(line_speed) = line_speed else { return };
    let mut faster = HashMap::<_, Vec<_>>::new();
    for stretch in
        stretches.iter().filter(|stretch| stretch.limit.speed > line_speed && !stretch.restricts)
    {
        faster
            .entry(stretch.track.clone())
            .or_default()
            .push((stretch.span.clone(), stretch.limit));
    }
    let lowers_another = |stretch: &Stretch<'_>| {
        faster.get(&stretch.track).into_iter().flatten().any(|(span, limit)| {
            let is_shared =
                |direction| limit.applies(direction) && stretch.limit.applies(direction);
            span.start < stretch.span.end
                && stretch.span.start < span.end
                && Direction::BOTH.into_iter().any(is_shared)
        })
    };
    stretches.retain(|stretch| {
        (stretch.source_id, stretch.limit.speed) != (LINE_SPEED, line_speed)
            || lowers_another(stretch)
    });
}
