//! The track sections, where they lie, and places on them.

use std::collections::HashMap;
use std::ops::Range;

use pointwork_layout::map::{Course, Degrees, Grid};
use pointwork_layout::{Alignment, Code, End, Id, Length, MapPoint, Plan};

use super::Ids;
use super::file::{Endpoint, Infra, Reference, SECTION, Spot, TrackSection};
use super::supplement::Supplement;
use crate::draft::{Draft, snapped};

/// How far a place may lie from the centre, in degrees of longitude. Further out, a UTM grid is no
/// use even for telling sides.
const GRID_REACH: f64 = 45.0;

pub struct Sections<'x> {
    pub all: Vec<Section<'x>>,
    numbers: HashMap<&'x str, usize>,
}

pub struct Section<'x> {
    pub source: &'x TrackSection,
    pub id: Id,
    pub length: Length,
    pub course: Option<Course>,
    pub supplement: Supplement,
}

/// One end of a section.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tip {
    pub section: usize,
    pub end: End,
}

impl<'x> Sections<'x> {
    pub fn read(infra: &'x Infra, ids: &Ids<'x>, draft: &mut Draft<'x>) -> Self {
        let centre = centre(infra);
        let mut sections = Self { all: Vec::new(), numbers: HashMap::new() };
        let stated = infra.track_sections.iter().map(|section| (&*section.id, section));
        for (id, source) in ids.of(SECTION, stated, draft) {
            let element = (SECTION, &*source.id);
            let Some(length) = Length::from_metres(source.length).filter(|length| length.mm() >= 0)
            else {
                let problem = format!("has the length {:?} m, and was left out", source.length);
                draft.notes.fault(element, &problem);
                continue;
            };
            let mut supplement = Supplement::of(source, &mut draft.notes);
            let length = supplement.true_length(length);
            supplement.follow_edits(&id, length, &mut draft.notes);
            let navigability = source.details.text("navigability");
            if navigability.is_some_and(|stated| stated != "BOTH") {
                draft.notes.assume(element, "A one-way track was read as passable both ways");
            }
            let plan = centre.and_then(|centre| polyline(source, centre));
            let course = plan.as_ref().and_then(Course::of);
            if course.is_none() && !supplement.geo_is_made_up {
                let assumption = "A track section with no usable geometry got no alignment";
                draft.notes.assume(element, assumption);
            }
            let plan = plan.filter(|_| course.is_some() && !supplement.geo_is_made_up);
            if plan.is_some() {
                draft.geometry.coordinate_system = centre.map(|centre| Grid::around(centre).name());
            }
            let alignment = Alignment::new(plan, supplement.heights_mm.clone());
            if alignment != Alignment::default() {
                draft.geometry.alignments.insert(id.clone(), alignment);
            }
            for _ in source.curves.iter() {
                draft.notes.skip(("curves", ""));
            }
            sections.numbers.entry(&source.id).or_insert(sections.all.len());
            sections.all.push(Section { source, id, length, course, supplement });
        }
        sections
    }

    pub fn number(&self, track: &Reference) -> Option<usize> {
        self.numbers.get(track.id()).copied()
    }

    /// The index of the section that `owner` names. If there is no such section, that is a fault of
    /// `owner`.
    pub fn named_by(
        &self,
        owner: (&'x str, &'x str),
        track: &Reference,
        draft: &mut Draft<'x>,
    ) -> Option<usize> {
        let number = self.number(track);
        if number.is_none() {
            let problem = format!("names track section {:?}, which does not exist", track.id());
            draft.notes.error(Code::DanglingReference, owner, None, &problem);
        }
        number
    }

    pub fn tip(
        &self,
        owner: (&'x str, &'x str),
        at: &Endpoint,
        draft: &mut Draft<'x>,
    ) -> Option<Tip> {
        Some(Tip { section: self.named_by(owner, &at.track, draft)?, end: at.endpoint })
    }

    pub fn place(
        &self,
        kind: &'x str,
        spot: &'x Spot,
        draft: &mut Draft<'x>,
    ) -> Option<(usize, Length)> {
        let number = self.named_by((kind, &spot.id), &spot.track, draft)?;
        let offset = self.all[number].offset(spot.position);
        if offset.is_none() {
            draft.notes.fault((kind, &*spot.id), "has no usable position, and was left out");
        }
        Some((number, offset?))
    }
}

impl Section<'_> {
    pub fn offset(&self, metres: f64) -> Option<Length> {
        Length::from_metres(metres).map(|offset| snapped(offset, self.length))
    }

    pub fn span(&self, begin: f64, end: f64) -> Option<Range<Length>> {
        (begin <= end).then_some(self.offset(begin)?..self.offset(end)?)
    }
}

fn degrees(position: &[f64]) -> Option<Degrees> {
    let (&longitude, &latitude) = position.first().zip(position.get(1))?;
    (longitude.abs() <= 180.0 && latitude.abs() < 90.0).then_some(Degrees { longitude, latitude })
}

/// The median start of a section by longitude, which a few stray sections cannot move.
fn centre(infra: &Infra) -> Option<Degrees> {
    let lines = infra.track_sections.iter().filter_map(|section| section.geo.as_ref());
    let lines = lines
        .map(|line| &line.coordinates)
        .filter(|positions| positions.first() != positions.last());
    let loops =
        infra.track_sections.iter().filter_map(|section| section.geo.as_ref()?.coordinates.first());
    let mut starts = Vec::from_iter(lines.filter_map(|positions| degrees(positions.first()?)));
    starts.sort_by(|a, b| a.longitude.total_cmp(&b.longitude));
    starts
        .get(starts.len() / 2)
        .copied()
        .or_else(|| loops.filter_map(|position| degrees(position)).next())
}

fn polyline(section: &TrackSection, centre: Degrees) -> Option<Plan> {
    let is_near = |place: &Degrees| {
        let apart = (place.longitude - centre.longitude).abs();
        apart.min(360.0 - apart) <= GRID_REACH
    };
    let grid = Grid::around(centre);
    let point = |position: &Vec<f64>| Some(grid.project(degrees(position).filter(is_near)?).into());
    let points = section.geo.as_ref()?.coordinates.iter().map(point);
    let mut points = points.collect::<Option<Vec<MapPoint>>>()?;
    points.dedup();
    Some(Plan::Polyline(points))
}
