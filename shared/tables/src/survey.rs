//! Survey tables: the points of each track become its polyline and its heights.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::map::{Degrees, Grid};
use pointwork_layout::{
    Change, End, Id, Identified, Length, MapPoint, Plan, Project, Track, Vector,
};

use crate::header::Role;
use crate::places::Places;
use crate::report::{Address, Notes, counted};
use crate::sheet::Row;
use crate::table::InputTable;
use crate::{TableError, system};

/// In metres. Ends that are further apart than this say nothing about which way a survey runs.
const NEAR: f64 = 25.0;
/// The share by which a survey may be longer or shorter than its track without a note in the
/// report.
const SLACK: f64 = 0.01;

struct Point<'s> {
    offset: Option<Length>,
    place: Option<MapPoint>,
    height: Option<Length>,
    at: Address<'s>,
}

/// One track's points. There is at least one.
struct SurveyedTrack<'s, 'p> {
    track: &'p Track,
    points: Vec<Point<'s>>,
}

type SurveyedTracks<'s, 'p> = BTreeMap<&'p Id, SurveyedTrack<'s, 'p>>;

pub fn apply<'s: 't, 't>(
    change: &mut Change<'_>,
    tables: impl Iterator<Item = &'t InputTable<'s>>,
    places: &Places<'_>,
    notes: &mut Notes,
) -> Result<(), TableError> {
    let (mut planned, mut levelled) = (BTreeSet::new(), BTreeSet::new());
    for table in tables.filter(|table| !table.rows.is_empty()) {
        let mut lines = read(change, table, places, notes)?;
        if table.has(Role::From) {
            for line in lines.values_mut() {
                line.points.sort_by_key(|point| point.offset);
            }
        } else {
            orient(&mut lines, change.project(), notes);
        }
        for (&id, line) in &lines {
            let mut alignment = change.alignment(id);
            let (plan, heights) = (line.plan(notes)?, line.heights()?);
            if plan.is_some() && !planned.insert(id) || !heights.is_empty() && !levelled.insert(id)
            {
                return Err(line.points[0]
                    .at
                    .error(format!("an earlier sheet surveys track {id} too")));
            }
            alignment.plan = plan.or(alignment.plan);
            if !heights.is_empty() {
                alignment.heights = heights;
            }
            change.set_alignment(id, alignment);
        }
        let (rows, tracks) =
            (counted(table.rows.len(), "surveyed point"), counted(lines.len(), "track"));
        notes.read(format!("{}: {rows}, on {tracks}", table.first_title()));
    }
    Ok(())
}

fn read<'s, 'p>(
    change: &mut Change<'_>,
    table: &InputTable<'s>,
    places: &Places<'p>,
    notes: &mut Notes,
) -> Result<SurveyedTracks<'s, 'p>, TableError> {
    let is_plane = table.has(Role::Easting) && table.has(Role::Northing);
    let in_degrees = table.has(Role::Longitude) && table.has(Role::Latitude);
    let axes = [Role::Easting, Role::Northing, Role::Longitude, Role::Latitude];
    if let Some(lone) = axes.into_iter().find(|&axis| table.has(axis) && !is_plane && !in_degrees) {
        return Err(table.title(lone).error("this axis needs a column with the other one"));
    }
    let mut grid = None;
    if is_plane {
        system::settle_plane(change, table, notes)?;
        if in_degrees {
            notes.skip(table.title(Role::Longitude), "degrees, since eastings are given too");
        }
        if table.column(Role::Easting).is_some_and(|column| column.title.starts_with(['x', 'X'])) {
            notes.assume(table.title(Role::Easting), "x is the easting, and y the northing");
        }
    } else if in_degrees {
        let mut given = table.rows.iter().filter_map(|row| degrees(table, row).transpose());
        let first = given.next().transpose()?;
        grid = first.map(|first| system::settle_grid(change, table, first, notes)).transpose()?;
    }

    let mut lines = SurveyedTracks::new();
    for &row in &table.rows {
        let (place, height) = (position(table, row, grid)?, table.length(row, Role::Height)?);
        let at = table.address(row, Role::From);
        let on_tracks = match (table.has(Role::From), place) {
            (_, None) if height.is_none() => {
                return Err(at.error("this row has no coordinates and no height"));
            }
            (false, None) => {
                return Err(at.error("a height needs coordinates, an offset or a kilometrage"));
            }
            (false, Some(_)) => Vec::from_iter(
                places.named(table, row, notes)?.into_iter().map(|track| (track, None)),
            ),
            (true, Some(_)) => {
                let (run, offset) = places.single(table, row, notes)?;
                vec![(run.track, Some(offset))]
            }
            (true, None) => {
                let (named, place) =
                    (places.named(table, row, notes)?, table.place(row, Role::From)?);
                let runs = places.at(table.measure, &named, place, at)?;
                Vec::from_iter(runs.iter().map(|run| (run.track, Some(run.offset(place)))))
            }
        };
        if on_tracks.is_empty() {
            notes.skip(at, "no track has its kilometrage");
        }
        for (track, offset) in on_tracks {
            let line =
                lines.entry(&track.id).or_insert(SurveyedTrack { track, points: Vec::new() });
            line.points.push(Point { offset, place, height, at });
        }
    }
    if lines.is_empty() {
        return Err(table
            .title(Role::From)
            .error("none of these points lies on the project's tracks"));
    }
    Ok(lines)
}

/// The values of two axes. A row must give both or neither.
fn pair<T>(
    table: &InputTable<'_>,
    row: &Row,
    axes: [(Role, Option<T>); 2],
) -> Result<Option<[T; 2]>, TableError> {
    if axes.iter().all(|(_, value)| value.is_none()) {
        return Ok(None);
    }
    let [first, second] = axes.map(|(role, value)| table.needed(row, role, Ok(value)));
    Ok(Some([first?, second?]))
}

fn degrees<'s>(table: &InputTable<'s>, row: &'s Row) -> Result<Option<Degrees>, TableError> {
    // UTM ends at 84° north.
    let axis = |role, limit| table.degrees(row, role, limit).map(|value| (role, value));
    let both = pair(table, row, [axis(Role::Longitude, 180.0)?, axis(Role::Latitude, 84.0)?])?;
    Ok(both.map(|[longitude, latitude]| Degrees { longitude, latitude }))
}

fn position<'s>(
    table: &InputTable<'s>,
    row: &'s Row,
    grid: Option<Grid>,
) -> Result<Option<MapPoint>, TableError> {
    let Some(grid) = grid else {
        let axis = |role| table.length(row, role).map(|value| (role, value));
        let both = pair(table, row, [axis(Role::Easting)?, axis(Role::Northing)?])?;
        return Ok(both.map(|[east, north]| MapPoint(east, north)));
    };
    match degrees(table, row)?.map(|place| grid.project(place)) {
        Some(point) if !(-500_000.0..=1_500_000.0).contains(&point.x) || point.y.abs() > 1e7 => {
            let cause = format!("this place is far outside the project's grid, {}", grid.name());
            Err(table.address(row, Role::Longitude).error(cause))
        }
        point => Ok(point.map(MapPoint::from)),
    }
}

/// Turns round the lines whose ends lie at the wrong nodes.
fn orient(lines: &mut SurveyedTracks<'_, '_>, project: &Project, notes: &mut Notes) {
    // Where each node may be, and by which track. A new line offers both its ends for both nodes.
    let mut anchors: BTreeMap<&Id, Vec<(Vector, Option<&Id>)>> = BTreeMap::new();
    for (id, coordinate) in &project.geometry.coordinates {
        anchors
            .entry(id)
            .or_default()
            .push((Vector::new(coordinate.0.value(), coordinate.1.value()), None));
    }
    for track in &project.tracks {
        let (course, new) =
            (project.course(&track.id), lines.get(&track.id).and_then(SurveyedTrack::ends));
        for end in End::BOTH {
            let known =
                course.iter().map(|course| (course.at(end.pick(0.0, course.length())).point, None));
            let offered = new.into_iter().flatten().map(|point| (point, Some(&track.id)));
            anchors.entry(&track.at(end).node).or_default().extend(known.chain(offered));
        }
    }
    for line in lines.values_mut() {
        let (Some([first, last]), track) = (line.ends(), line.track) else { continue };
        let reach = NEAR.min((last - first).length() / 4.0);
        let votes = |point: Vector, end| {
            let near = anchors.get(&track.at(end).node).into_iter().flatten();
            near.filter(|anchor| anchor.1 != Some(&track.id) && (anchor.0 - point).length() < reach)
                .count()
        };
        let fits = |start, end| votes(start, End::Start) + votes(end, End::End);
        let at = line.points[0].at;
        match fits(first, last).cmp(&fits(last, first)) {
            std::cmp::Ordering::Greater => {}
            std::cmp::Ordering::Equal => {
                notes.assume(at, "the points run from their track's start to its end")
            }
            std::cmp::Ordering::Less => {
                notes.assume(
                    at,
                    format!("the points run against track {}, and are turned round", track.label()),
                );
                line.points.reverse();
            }
        }
    }
}

impl SurveyedTrack<'_, '_> {
    fn ends(&self) -> Option<[Vector; 2]> {
        Some([self.points.first()?.place?.into(), self.points.last()?.place?.into()])
    }

    /// The distance to each point that has coordinates.
    fn distances(&self) -> Vec<f64> {
        let places = self.points.iter().filter_map(|point| point.place.map(Vector::from));
        let walk = places.scan((0.0, None), |(run, last), place| {
            *run += last.replace(place).map_or(0.0, |last: Vector| (place - last).length());
            Some(*run)
        });
        walk.collect()
    }

    fn plan(&self, notes: &mut Notes) -> Result<Option<Plan>, TableError> {
        let Some(&surveyed) = self.distances().last() else { return Ok(None) };
        let (at, label, length) = (self.points[0].at, self.track.label(), self.track.length);
        let mut places = Vec::from_iter(self.points.iter().filter_map(|point| point.place));
        places.dedup();
        if places.len() < 2 {
            return Err(at.error(format!("track {label} needs two different points")));
        }
        // A plan is spread over its whole track, so that of a part would put everything amiss.
        let miss = (surveyed - length.metres()).abs();
        if miss > (length.metres() * SLACK).max(1.0) {
            let lengths =
                format!("track {label} is {length} long, and its points run for {surveyed:.0} m");
            if miss > (length.metres() * 10.0 * SLACK).max(NEAR) && !self.track.length_assumed {
                return Err(
                    at.error(format!("{lengths}; they must cover it from end to end, in order"))
                );
            }
            notes.assume(at, format!("{lengths}, which are spread evenly over it"));
        }
        Ok(Some(Plan::Polyline(places)))
    }

    fn heights(&self) -> Result<Vec<(Length, Length)>, TableError> {
        let distances = self.distances();
        let mut heights: Vec<(Length, Length)> = Vec::new();
        for (index, point) in self.points.iter().enumerate() {
            let Some(height) = point.height else { continue };
            // Points without offsets all have coordinates.
            let spread =
                || self.track.length.scaled(distances[index] / distances[distances.len() - 1]);
            let next = (point.offset.unwrap_or_else(spread), height);
            match heights.last().filter(|last| last.0 == next.0) {
                None => heights.push(next),
                Some(last) if *last == next => {}
                Some((_, other)) => {
                    return Err(point
                        .at
                        .error(format!("this place has the heights {other} and {height}")));
                }
            }
        }
        Ok(heights)
    }
}
