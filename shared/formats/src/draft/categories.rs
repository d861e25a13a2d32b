//! Line speeds that hold for some trains only.
//!
//! A project's trains have no categories. So such a speed is a line speed only where one for all
//! trains is stated too, and the lower wins. Elsewhere it is a restriction, which raises nothing.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use pointwork_layout::{Direction, Length, RangeKind, Speed, SpeedLimit};

use super::Notes;
use crate::xml::{Element, ElementExt};

/// Before railML could write `end`, this speed or a higher one stood for it.
pub const END_OF_LIMIT: Speed = Speed::whole(999);

/// Only a tilting train runs with a greater cant deficiency than this, in millimetres.
const MAX_UNTILTED_CANT_DEFICIENCY: f64 = 180.0;

/// The trains that a line speed is for. `C` tells the source's categories apart.
#[derive(Clone, PartialEq)]
pub enum Trains<C> {
    All,
    /// All trains, since it repeats the project's own line speed. It is kept only where it competes
    /// with a stated speed.
    AllByDefault,
    /// Ordinary categories, such as freight trains. The file's lowest may stand for all trains.
    Categories(Vec<C>),
    /// Trains that never stand for all, such as tilting trains or those of a missing profile.
    Exceptional,
}

pub struct LineSpeed<'x, C> {
    pub source: Element<'x>,
    pub track: usize,
    pub span: Range<Length>,
    pub limit: SpeedLimit,
    pub trains: Trains<C>,
}

impl<C> LineSpeed<'_, C> {
    fn categories(&self) -> &[C] {
        match &self.trains {
            Trains::Categories(categories) => categories,
            Trains::All | Trains::AllByDefault | Trains::Exceptional => &[],
        }
    }

    fn directions(&self) -> impl Iterator<Item = Direction> {
        Direction::BOTH.into_iter().filter(|&direction| self.limit.applies(direction))
    }
}

/// Whether a `<speedProfile>` of railML 2 or 3 is for tilting trains.
pub fn is_for_tilting_trains(profile: Element<'_>) -> bool {
    profile.all("tilting").any(|tilting| tilting.word("actuation") != "none")
        || profile.all("trainType").any(|train| train.word("type") == "tiltingpassenger")
        || profile.word("trainCategory").contains("tilt")
        || profile.loose_number("maxCantDeficiency") > Some(MAX_UNTILTED_CANT_DEFICIENCY)
}

/// Where all trains have a line speed. Each list of spans is in order, and none touch.
#[derive(Default)]
pub struct Coverage(HashMap<(usize, Direction), Vec<Range<Length>>>);

impl Coverage {
    /// If the file has no speed for all trains, its lowest category stands for them.
    pub fn of<C: Ord>(speeds: &[LineSpeed<'_, C>], notes: &mut Notes) -> Self {
        if speeds.iter().any(|speed| matches!(speed.trains, Trains::All | Trains::AllByDefault)) {
            return Self::union(speeds.iter().filter(|speed| speed.trains == Trains::All));
        }
        let mut by_category = BTreeMap::<&C, Vec<_>>::new();
        for speed in speeds {
            for category in speed.categories() {
                by_category.entry(category).or_default().push(speed);
            }
        }
        let faster = faster_categories(speeds);
        let lowest = (by_category.iter().filter(|(category, _)| !faster.contains(*category)))
            .map(|(_, speeds)| speeds)
            .min_by_key(|speeds| speeds.iter().map(|speed| speed.limit.speed).min());
        if let Some(lowest) = lowest {
            let assumption = "The file has no speed for all trains, so those of its lowest \
                              category stand for all. Check them for slower trains";
            notes.assume(lowest[0].source, assumption);
            return Self::union(lowest.iter().copied());
        }
        if let Some(speeds) = by_category.values().next() {
            let assumption = "The file has no speed for all trains, so the lowest stands for all \
                              where every category has one. Check it for slower trains";
            notes.assume(speeds[0].source, assumption);
        }
        let covered = by_category.into_values().map(Self::union);
        covered.reduce(Self::intersection).unwrap_or_default()
    }

    /// The ranges that a speed becomes.
    pub fn ranges<C>(
        &self,
        speed: &LineSpeed<'_, C>,
        notes: &mut Notes,
    ) -> Vec<(Range<Length>, RangeKind)> {
        if matches!(speed.trains, Trains::All) {
            return vec![(speed.span.clone(), RangeKind::Speed(speed.limit))];
        }
        let covered =
            |direction| (Some(direction), self.within((speed.track, direction), &speed.span));
        let mut by_direction = Vec::from_iter(speed.directions().map(covered));
        if let [(_, forward), (_, backward)] = &by_direction[..]
            && forward == backward
        {
            by_direction = vec![(None, forward.clone())];
        }
        let mut ranges = Vec::new();
        for (direction, covered) in by_direction {
            let limit = SpeedLimit::new(speed.limit.speed, direction);
            let mut reached = speed.span.start;
            for span in covered.into_iter().chain(std::iter::once(speed.span.end..speed.span.end)) {
                if reached < span.start && !matches!(speed.trains, Trains::AllByDefault) {
                    let assumption = "A speed for some trains, where the others have none, became \
                                      a restriction, which raises no line speed";
                    notes.assume(speed.source, assumption);
                    ranges.push((reached..span.start, RangeKind::SpeedRestriction(limit)));
                }
                reached = span.end;
                if !span.is_empty() {
                    ranges.push((span, RangeKind::Speed(limit)));
                }
            }
        }
        ranges
    }

    fn union<'a, 'x: 'a, C: 'a>(speeds: impl IntoIterator<Item = &'a LineSpeed<'x, C>>) -> Self {
        let mut speeds = Vec::from_iter(speeds);
        speeds.sort_by_key(|speed| speed.span.start);
        let mut coverage = Self::default();
        for speed in speeds {
            for direction in speed.directions() {
                let spans = coverage.0.entry((speed.track, direction)).or_default();
                match spans.last_mut() {
                    Some(last) if speed.span.start <= last.end => {
                        last.end = last.end.max(speed.span.end);
                    }
                    _ => spans.push(speed.span.clone()),
                }
            }
        }
        coverage
    }

    fn intersection(mut self, other: Self) -> Self {
        self.0.retain(|&way, spans| {
            *spans = spans.iter().flat_map(|span| other.within(way, span)).collect();
            !spans.is_empty()
        });
        self
    }

    /// The covered parts of a span.
    fn within(&self, way: (usize, Direction), span: &Range<Length>) -> Vec<Range<Length>> {
        let spans = self.0.get(&way).map_or(&[][..], Vec::as_slice);
        let reaching = &spans[spans.partition_point(|covered| covered.end <= span.start)..];
        let overlapping = reaching.iter().take_while(|covered| covered.start < span.end);
        overlapping
            .map(|covered| covered.start.max(span.start)..covered.end.min(span.end))
            .collect()
    }
}

/// The categories that are faster than another one at some place.
fn faster_categories<'a, C: Ord>(speeds: &'a [LineSpeed<'_, C>]) -> BTreeSet<&'a C> {
    let mut speeds = Vec::from_iter(speeds.iter().filter(|speed| !speed.categories().is_empty()));
    speeds.sort_by_key(|speed| (speed.track, speed.span.start));
    let mut faster = BTreeSet::new();
    for (number, &first) in speeds.iter().enumerate() {
        let overlapping = speeds[number + 1..]
            .iter()
            .take_while(|later| later.track == first.track && later.span.start < first.span.end)
            .filter(|later| first.directions().any(|direction| later.limit.applies(direction)));
        for (high, low) in overlapping.flat_map(|&later| [(first, later), (later, first)]) {
            if high.limit.speed > low.limit.speed {
                let categories = high.categories().iter();
                faster.extend(categories.filter(|category| !low.categories().contains(category)));
            }
        }
    }
    faster
}
