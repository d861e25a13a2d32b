//! Puts many gradients and speeds in place of what the project had there, in one pass.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{
    Category, Change, Direction, Gradient, Id, Length, Limit, Range, RangeKind, Speed, SpeedLimit,
};

use crate::TableError;
use crate::batch::{FreshIds, rewrite};
use crate::places::Span;
use crate::report::Address;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Gradient(Gradient),
    Speed(Speed, Direction),
}

/// What may have only one value at a place: the speed in one direction, or else the gradient.
type Lane = Option<Direction>;

impl Value {
    pub fn reversed(self) -> Self {
        match self {
            Self::Gradient(gradient) => Self::Gradient(-gradient),
            Self::Speed(speed, direction) => Self::Speed(speed, direction.reversed()),
        }
    }

    fn lane(self) -> Lane {
        if let Self::Speed(_, direction) = self { Some(direction) } else { None }
    }

    fn all_in(kind: RangeKind) -> Vec<Self> {
        match kind {
            RangeKind::Gradient(gradient) => vec![Self::Gradient(gradient)],
            RangeKind::Speed(limit) => (Direction::BOTH.into_iter())
                .filter(|&direction| limit.applies(direction))
                .map(|direction| Self::Speed(limit.speed, direction))
                .collect(),
            _ => Vec::new(),
        }
    }
}

struct Stretch<'s> {
    span: Span,
    value: Value,
    at: Address<'s>,
}

#[derive(Default)]
pub struct Stretches<'s, 'p> {
    lanes: BTreeMap<(&'p str, Lane), Vec<Stretch<'s>>>,
    count: usize,
}

impl<'s, 'p> Stretches<'s, 'p> {
    pub fn add(
        &mut self,
        track: &'p str,
        span: Span,
        value: Value,
        at: Address<'s>,
    ) -> Result<(), TableError> {
        self.count += 1;
        // A range holds at most two stretches, one for each direction.
        Limit::Elements.check(self.count / 2).map_err(|cause| at.error(cause))?;
        self.lanes.entry((track, value.lane())).or_default().push(Stretch { span, value, at });
        Ok(())
    }

    pub fn apply(mut self, change: &mut Change<'_>) -> Result<(), TableError> {
        for (&(track, _), lane) in &mut self.lanes {
            *lane = disjoint(std::mem::take(lane), track)?;
        }
        let mut wanted = BTreeSet::from_iter(self.lanes.iter().flat_map(|(&(track, _), lane)| {
            lane.iter()
                .map(move |stretch| (track, stretch.span.start, stretch.span.end, stretch.value))
        }));
        let (project, mut ranges) = (change.project(), Vec::new());
        let mut ids = FreshIds::new(project, "R");
        for old in &project.ranges {
            let values = Value::all_in(old.kind);
            let keys =
                Vec::from_iter(values.iter().map(|&value| (&*old.track, old.from, old.to, value)));
            // A range that the table only repeats keeps its id and its name.
            if keys.iter().all(|key| wanted.contains(key)) || old.to <= old.from {
                for key in &keys {
                    wanted.remove(key);
                }
                ranges.push(old.clone());
                continue;
            }
            let left = values.iter().flat_map(|&value| {
                let gaps = self.uncovered(old, value.lane()).into_iter();
                gaps.map(move |gap| (&*old.track, gap.start, gap.end, value))
            });
            for (number, part) in as_ranges(&left.collect()).enumerate() {
                let id = if number == 0 { old.id.clone() } else { ids.next() };
                let mut range = Range::new(id, old.track.clone(), part.1, part.2);
                range.name.clone_from(&old.name);
                ranges.push(range);
            }
        }
        ranges.extend(
            as_ranges(&wanted)
                .map(|(track, span, kind)| Range::new(ids.next(), Id::from(track), span, kind)),
        );
        let edit = rewrite(Category::Range, &project.ranges, ranges);
        change.apply(edit);
        Ok(())
    }

    fn uncovered(&self, old: &Range, lane: Lane) -> Vec<Span> {
        let new = self.lanes.get(&(&*old.track, lane)).map_or(&[][..], Vec::as_slice);
        let near = &new[new.partition_point(|stretch| stretch.span.end <= old.from)..];
        let covered =
            near.iter().map(|stretch| stretch.span.clone()).take_while(|span| span.start < old.to);
        let mut reached = old.from;
        let gap_before = |span: Span| std::mem::replace(&mut reached, span.end)..span.start;
        covered.chain([old.to..old.to]).map(gap_before).filter(|gap| !gap.is_empty()).collect()
    }
}

/// Sorts a lane. Stretches may overlap only if they agree.
fn disjoint<'s>(mut lane: Vec<Stretch<'s>>, track: &str) -> Result<Vec<Stretch<'s>>, TableError> {
    lane.sort_by_key(|stretch| stretch.span.start);
    let mut joined: Vec<Stretch<'s>> = Vec::new();
    for next in lane {
        match joined.last_mut().filter(|last| next.span.start < last.span.end) {
            None => joined.push(next),
            Some(last) if last.value != next.value => {
                let (other, offset) = (last.at, next.span.start);
                let cause = format!("this contradicts {other}, at {offset} on track {track}");
                return Err(next.at.error(cause));
            }
            Some(last) if last.span.end < next.span.end => {
                (last.span.end, last.at) = (next.span.end, next.at)
            }
            Some(_) => {}
        }
    }
    Ok(joined)
}

type Piece<'t> = (&'t str, Length, Length, Value);

/// The pieces as ranges. A speed that is the same both ways makes one range.
fn as_ranges<'t>(pieces: &BTreeSet<Piece<'t>>) -> impl Iterator<Item = (&'t str, Span, RangeKind)> {
    pieces.iter().filter_map(|&(track, from, to, value)| {
        let kind = match value {
            Value::Gradient(gradient) => RangeKind::Gradient(gradient),
            Value::Speed(speed, direction)
                if pieces.contains(&(track, from, to, value.reversed())) =>
            {
                if direction == Direction::Backward {
                    return None;
                }
                RangeKind::Speed(SpeedLimit::new(speed, None))
            }
            Value::Speed(speed, direction) => {
                RangeKind::Speed(SpeedLimit::new(speed, Some(direction)))
            }
        };
        Some((track, from..to, kind))
    })
}
