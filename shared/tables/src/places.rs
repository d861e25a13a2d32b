//! From a row's track, offset or kilometrage to places in the project.

use std::collections::BTreeMap;

use pointwork_layout::{Direction, End, Id, Identified, Length, Project, RangeKind, Track};

use crate::TableError;
use crate::header::{Measure, Role};
use crate::report::{Address, Notes};
use crate::sheet::Row;
use crate::table::InputTable;

pub type Span = std::ops::Range<Length>;

/// A stretch of track over which the table's measure runs evenly.
#[derive(Clone)]
pub struct Run<'p> {
    pub track: &'p Track,
    pub offsets: Span,
    /// The lowest measure on the run.
    pub low: Length,
    pub rising: Direction,
}

impl Run<'_> {
    pub fn high(&self) -> Length {
        self.low + (self.offsets.end - self.offsets.start)
    }

    /// The track offset at a measure, or at the run's nearer end if the measure lies outside it.
    pub fn offset(&self, measure: Length) -> Length {
        let distance = measure.clamp(self.low, self.high()) - self.low;
        self.rising.pick(self.offsets.start + distance, self.offsets.end - distance)
    }

    /// A direction along the rising measure, as one on the track.
    pub fn on_track(&self, direction: Direction) -> Direction {
        self.rising.pick(direction, direction.reversed())
    }

    /// The end of the track that the run reaches when followed this way along the measure.
    fn reaches(&self, direction: Direction) -> Option<End> {
        match self.on_track(direction) {
            Direction::Forward => (self.offsets.end == self.track.length).then_some(End::End),
            Direction::Backward => (self.offsets.start == Length::ZERO).then_some(End::Start),
        }
    }
}

/// Runs by their lower ends, each with the highest measure up to it.
#[derive(Default)]
struct Index<'p>(Vec<(Run<'p>, Length)>);

impl<'p> Index<'p> {
    /// Adds a run. Runs must be added in the order of their lower ends.
    fn push(&mut self, run: Run<'p>) {
        let highest = self.0.last().map_or(run.high(), |last| last.1.max(run.high()));
        self.0.push((run, highest));
    }

    fn touching(&self, low: Length, high: Length) -> impl Iterator<Item = &Run<'p>> {
        let before = &self.0[..self.0.partition_point(|(run, _)| run.low <= high)];
        let near = before.iter().rev().take_while(move |(_, highest)| *highest >= low);
        near.map(|(run, _)| run).filter(move |run| run.high() >= low)
    }
}

/// A length beyond every offset and kilometrage.
pub const ENDLESS: Length = Length::from_mm(i64::MAX / 4);

pub struct Places<'p> {
    pub project: &'p Project,
    by_name: BTreeMap<&'p str, Vec<&'p Track>>,
    by_lower_case: BTreeMap<String, Vec<&'p Track>>,
    everywhere: Index<'p>,
    by_track: BTreeMap<&'p Id, Index<'p>>,
    /// Kilometrages that a train meets twice, since they jump back at a node.
    repeats: Vec<Span>,
}

/// The tracks that a row names. The list is empty if the row holds for all tracks.
pub type NamedTracks<'p> = Vec<&'p Track>;

impl<'p> Places<'p> {
    pub fn new(project: &'p Project) -> Self {
        let mut runs = Vec::from_iter(project.ranges.iter().filter_map(|range| {
            let RangeKind::Kilometrage(kilometrage) = range.kind else { return None };
            let track = project.tracks.get(&range.track)?;
            let range = range
                .clipped(Length::ZERO, track.length)
                .filter(|clipped| clipped.from == range.from)?;
            let low = kilometrage.start.min(kilometrage.after(range.to - range.from));
            Some(Run { track, offsets: range.from..range.to, low, rising: kilometrage.rising })
        }));
        runs.sort_by_key(|run| run.low);
        let mut places = Self {
            project,
            by_name: BTreeMap::new(),
            by_lower_case: BTreeMap::new(),
            everywhere: Index::default(),
            by_track: BTreeMap::new(),
            repeats: repeats(project, &runs),
        };
        for run in runs {
            places.by_track.entry(&run.track.id).or_default().push(run.clone());
            places.everywhere.push(run);
        }
        for track in &project.tracks {
            places.by_name.entry(&track.name).or_default().push(track);
            let mut labels = vec![track.id.to_lowercase(), track.name.to_lowercase()];
            labels.dedup();
            for label in labels {
                places.by_lower_case.entry(label).or_default().push(track);
            }
        }
        places
    }

    /// The tracks that a row names. Several may share a name, as the parts of a through road do, if
    /// kilometrage tells them apart.
    pub fn named<'s>(
        &self,
        table: &InputTable<'s>,
        row: &'s Row,
        notes: &mut Notes,
    ) -> Result<NamedTracks<'p>, TableError> {
        let at = table.address(row, Role::Track);
        let by_kilometrage = table.measure == Measure::Kilometrage && table.has(Role::From);
        let Some(text) = table.text(row, Role::Track)? else {
            if !by_kilometrage {
                return Err(at.error("this row needs a track"));
            }
            if table.has(Role::Track) {
                notes.assume(at, "a row with no track holds on all that have its kilometrage");
            }
            return Ok(Vec::new());
        };
        let namesakes = self.by_name.get(text);
        if let Some(track) = self.project.tracks.get(text) {
            if namesakes.is_some_and(|all| all.iter().any(|other| other.id != track.id)) {
                notes.assume(at, format!("“{text}” is a track's id here, and not another's name"));
            }
            return Ok(vec![track]);
        }
        match namesakes.or_else(|| self.by_lower_case.get(&text.to_lowercase())) {
            None => Err(at.error(format!("no track has the id or name “{text}”"))),
            Some(tracks) if tracks.len() == 1 || by_kilometrage => Ok(tracks.clone()),
            Some(tracks) => Err(at.error(format!(
                "{} tracks are called “{text}”; give an id, such as {}",
                tracks.len(),
                tracks[0].id
            ))),
        }
    }

    /// Whether this is a track's id or name.
    pub fn is_track(&self, text: &str) -> bool {
        self.by_lower_case.contains_key(&text.to_lowercase())
    }

    pub fn has_track_beyond(
        &self,
        measure: Measure,
        named: &NamedTracks<'p>,
        place: Length,
    ) -> bool {
        self.runs(measure, named, place, ENDLESS).iter().any(|run| run.high() > place)
    }

    /// The tracks that no kilometrage can reach.
    pub fn unmeasured(&self) -> impl Iterator<Item = &'p Track> {
        let tracks = self.project.tracks.iter();
        tracks.filter(|track| track.length > Length::ZERO && !self.by_track.contains_key(&track.id))
    }

    /// The runs that touch the measures from `low` to `high`.
    pub fn runs(
        &self,
        measure: Measure,
        named: &NamedTracks<'p>,
        low: Length,
        high: Length,
    ) -> Vec<Run<'p>> {
        let whole = |&track: &&'p Track| Run {
            track,
            offsets: Length::ZERO..track.length.max(Length::ZERO),
            low: Length::ZERO,
            rising: Direction::Forward,
        };
        match measure {
            Measure::Offset => named.iter().map(whole).collect(),
            _ if named.is_empty() => self.everywhere.touching(low, high).cloned().collect(),
            _ => (named.iter().filter_map(|track| self.by_track.get(&track.id)))
                .flat_map(|index| index.touching(low, high).cloned())
                .collect(),
        }
    }

    /// One run for each track that has this place. A place that a train could meet twice is
    /// refused.
    pub fn at(
        &self,
        measure: Measure,
        named: &NamedTracks<'p>,
        place: Length,
        at: Address<'_>,
    ) -> Result<Vec<Run<'p>>, TableError> {
        let mut runs = self.runs(measure, named, place, place);
        if measure == Measure::Offset {
            return match named.iter().find(|track| !track.holds(place)) {
                Some(track) => Err(at.error(format!(
                    "{place} is not on track {}, which is {} long",
                    track.label(),
                    track.length
                ))),
                None => Ok(runs),
            };
        }
        runs.sort_by_key(|run| (&run.track.id, run.offset(place)));
        runs.dedup_by_key(|run| (&run.track.id, run.offset(place)));
        let twice = format_args!("{} occurs twice, since the kilometrage jumps back", Km(place));
        if let Some(pair) = runs.windows(2).find(|pair| pair[0].track.id == pair[1].track.id) {
            let track = pair[0].track.label();
            return Err(at.error(format!("{twice} on track {track}; give an offset")));
        }
        if runs.len() > 1
            && self.repeats.iter().any(|repeat| repeat.start < place && place < repeat.end)
        {
            return Err(at.error(format!("{twice}; give a track's id")));
        }
        Ok(runs)
    }

    /// The only run that has a row's place, and the offset there.
    pub fn single<'s>(
        &self,
        table: &InputTable<'s>,
        row: &'s Row,
        notes: &mut Notes,
    ) -> Result<(Run<'p>, Length), TableError> {
        let (named, at) = (self.named(table, row, notes)?, table.address(row, Role::From));
        let place = table.place(row, Role::From)?;
        match &self.at(table.measure, &named, place, at)?[..] {
            [run] => Ok((run.clone(), run.offset(place))),
            [] if named.is_empty() => Err(at.error(format!("no track has {}", Km(place)))),
            [] => Err(at.error(format!("track {} does not have {}", named[0].label(), Km(place)))),
            [first, second, ..] => Err(at.error(format!(
                "{} is on both {} and {}; give a track's id",
                Km(place),
                first.track.id,
                second.track.id
            ))),
        }
    }
}

fn repeats(project: &Project, runs: &[Run<'_>]) -> Vec<Span> {
    let mut leaving: BTreeMap<&Id, Vec<_>> = BTreeMap::new();
    for run in runs {
        if let Some(end) = run.reaches(Direction::Backward).map(|end| run.track.at(end)) {
            leaving.entry(&end.node).or_default().push((end.port, run.low));
        }
    }
    let mut repeats = Vec::new();
    for run in runs {
        let Some(end) = run.reaches(Direction::Forward).map(|end| run.track.at(end)) else {
            continue;
        };
        let Some(node) = project.nodes.get(&end.node) else { continue };
        let onward = leaving.get(&end.node).into_iter().flatten();
        let back =
            onward.filter(|(port, low)| node.kind.joins(end.port, *port) && *low < run.high());
        repeats.extend(back.map(|(_, low)| *low..run.high()));
    }
    repeats
}

struct Km(Length);

impl std::fmt::Display for Km {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "km {}", self.0.mm() as f64 / 1e6)
    }
}
