//! Linear and geometric coordinates, turned into offsets by the coordinates of a net element.

use std::collections::HashMap;

use pointwork_layout::{Direction, Kilometrage, Length, Vector};

use super::extensions::OFFSETS;
use super::file::File;
use super::net::Edge;
use crate::draft::{Notes, snapped};
use crate::xml::{Element, ElementExt};

/// The file's linear positioning systems, by id.
pub struct Measures<'x>(HashMap<&'x str, System>);

struct System {
    /// `None` if the unit is not known.
    metres_per_unit: Option<f64>,
    /// The measures at which the system may jump.
    anchors: Vec<f64>,
}

/// A place on an edge whose measure is stated.
#[derive(Clone, Copy)]
struct Post {
    share: f64,
    measure: f64,
}

impl<'x> Measures<'x> {
    pub fn read(file: &File<'x>) -> Self {
        let path = "common/positioning/linearPositioningSystems/linearPositioningSystem";
        let systems = file.root.path(path).into_iter().filter_map(|system| {
            let metres_per_unit = match system.word("units").trim_start_matches("other:") {
                "" | "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
                "km" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => Some(1000.0),
                "mi" | "mile" | "miles" => Some(1609.344),
                _ => None,
            };
            let anchors = system.all("anchor").filter_map(|anchor| anchor.loose_number("measure"));
            Some((system.attr("id")?, System { metres_per_unit, anchors: anchors.collect() }))
        });
        Self(systems.collect())
    }

    /// The length that an edge's measures give it, if they reach from one end to the other.
    pub fn length(&self, edge: &Edge<'x>) -> Option<Length> {
        systems(edge).find_map(|id| {
            let (scale, posts) = (self.0.get(id)?.metres_per_unit?, posts(edge, Some(id)));
            let is_whole = (posts.first()?.share, posts.last()?.share) == (0.0, 1.0);
            let units: f64 = stretches(&posts).map(|[a, b]| (b.measure - a.measure).abs()).sum();
            Length::from_metres(units * scale).filter(|&length| is_whole && length > Length::ZERO)
        })
    }

    /// The kilometrage at an edge's start.
    pub fn kilometrage(&self, edge: &Edge<'x>) -> Option<Kilometrage> {
        systems(edge).filter(|&id| id != OFFSETS).find_map(|id| {
            let scale = self.0.get(id)?.metres_per_unit?;
            let [first, next] = stretches(&posts(edge, Some(id))).next()?;
            let rising =
                if next.measure < first.measure { Direction::Backward } else { Direction::Forward };
            let at_first = Kilometrage::new(Length::from_metres(first.measure * scale)?, rising);
            let to_start = -edge.length.scaled(first.share.clamp(0.0, 1.0));
            Some(Kilometrage::new(at_first.after(to_start), rising))
        })
    }

    /// The offset of a linear coordinate. It lies beyond the edge if the measure does.
    pub fn offset(
        &self,
        edge: &Edge<'x>,
        coordinate: Element<'x>,
        notes: &mut Notes,
    ) -> Option<Length> {
        let (id, measure) = (system_of(coordinate), coordinate.loose_number("measure")?);
        let posts = posts(edge, id);
        let beyond = |[a, b]: &[Post; 2]| {
            (a.measure.min(b.measure) - measure).max(measure - a.measure.max(b.measure))
        };
        let [a, b] =
            stretches(&posts).min_by(|one, other| beyond(one).total_cmp(&beyond(other)))?;
        let share = a.share + (b.share - a.share) * (measure - a.measure) / (b.measure - a.measure);
        let offset = Length::from_metres(edge.length.metres() * share)?;

        let is_between = |measure: f64| (measure - a.measure) * (measure - b.measure) < 0.0;
        if stretches(&posts).filter(|stretch| beyond(stretch) < 0.0).count() > 1 {
            notes.fault(coordinate, "has a measure that occurs twice on its net element");
        } else if let Some(system) = id.and_then(|id| self.0.get(id))
            && let Some(scale) = system.metres_per_unit
            && is_between(measure)
        {
            let metres = edge.length.metres() * (b.share - a.share);
            let misfit = ((b.measure - a.measure).abs() * scale - metres).abs();
            let may_jump = system.anchors.iter().any(|&anchor| is_between(anchor));
            if may_jump && misfit > 1.0 {
                let problem = format!("lies where the measure jumps, and may be {misfit:.0} m out");
                notes.fault(coordinate, &problem);
            } else if misfit > 1.0 + metres / 100.0 {
                let assumption =
                    "A net element's measures do not match its length, so they were spread over it";
                notes.assume(coordinate, assumption);
            }
        }
        Some(snapped(offset, edge.length))
    }
}

/// The offset of the point that is nearest to a geometric coordinate, on the line through an
/// edge's own coordinates. `None` if the coordinate is far from that line.
pub fn projected<'x>(
    edge: &Edge<'x>,
    coordinate: Element<'x>,
    notes: &mut Notes,
) -> Option<Length> {
    let point = |at: Element<'x>| Some(Vector::new(at.loose_number("x")?, at.loose_number("y")?));
    let target = point(coordinate)?;
    let line = Vec::from_iter(edge.marks.iter().filter_map(|&(share, mark)| {
        let mut stated = mark.all("geometricCoordinate");
        Some((share, point(stated.find(|&at| system_of(at) == system_of(coordinate))?)?))
    }));
    let feet = line.array_windows().filter_map(|&[(from, start), (to, end)]| {
        let (way, to_target) = (end - start, target - start);
        let along = (way.x * to_target.x + way.y * to_target.y) / (way.x * way.x + way.y * way.y);
        let along = along.clamp(0.0, 1.0);
        let distance = (to_target - way * along).length();
        (distance <= way.length() / 10.0).then_some((distance, from + (to - from) * along))
    });
    let (_, share) = feet.min_by(|a, b| a.0.total_cmp(&b.0))?;
    notes.assume(coordinate, "A place was found from map coordinates alone, so it is approximate");
    Length::from_metres(edge.length.metres() * share)
}

/// The id of a coordinate's positioning system. On a net element, railML 3.3 states it two levels
/// up.
pub fn system_of(coordinate: Element<'_>) -> Option<&str> {
    coordinate.ancestors().take(3).find_map(|element| element.attr("positioningSystemRef"))
}

/// The ids of the linear systems in which an edge has a measure, each once.
fn systems<'x>(edge: &Edge<'x>) -> impl Iterator<Item = &'x str> {
    let coordinates = edge.marks.iter().flat_map(|(_, mark)| mark.all("linearCoordinate"));
    let mut ids = Vec::new();
    for id in coordinates.filter_map(system_of) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    ids.into_iter()
}

fn posts(edge: &Edge<'_>, system: Option<&str>) -> Vec<Post> {
    let posts = edge.marks.iter().flat_map(|&(share, mark)| {
        let stated = mark.all("linearCoordinate").filter(|&at| system_of(at) == system);
        stated.filter_map(move |at| Some(Post { share, measure: at.loose_number("measure")? }))
    });
    posts.collect()
}

/// The stretches between neighbouring posts. Two posts in one place are a jump, and no stretch.
fn stretches(posts: &[Post]) -> impl Iterator<Item = [Post; 2]> {
    posts.array_windows().copied().filter(|[a, b]| a.share < b.share && a.measure != b.measure)
}
