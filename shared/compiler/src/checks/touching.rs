//! Open ends that lie at one place, and so were probably meant to be joined.

mod meeting;

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::map::{Course, Curve};
use pointwork_layout::{
    Code, Coordinate, Diagnostic, End, Id, Joining, Length, Node, NodeKind, Plan, Project, Track,
    Vector,
};

use meeting::Leaving;

/// How far apart ends may lie, in metres. Parallel tracks are several times as far apart.
const MAX_GAP: f64 = 0.5;
/// In metres. One track that passes over another is several times as high.
const MAX_HEIGHT_DIFFERENCE: f64 = 1.0;
/// Near enough for comparing places. A degree of longitude is shorter, which only narrows the gap.
const METRES_PER_DEGREE: f64 = 111_000.0;
/// A drawing has no scale, so only ends at the very same spot count.
const METRES_PER_DRAWN_UNIT: f64 = 1e4;
/// How many places at different heights an end is compared with. It keeps the search linear.
const MAX_LEVELS: usize = 16;

/// An open end whose place is known.
#[derive(Clone, Copy)]
struct OpenEnd<'p> {
    node: &'p Node,
    track: &'p Track,
    end: End,
    point: Vector,
    height: Option<f64>,
}

/// Expects the import's notes among the diagnostics.
pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    // A note from the source's drawing lapses once one of its ends has been joined or deleted.
    let is_open =
        |id: &Id| project.nodes.get(id).is_some_and(|node| node.kind == NodeKind::OpenEnd);
    diagnostics.retain(|note| note.code != Code::EndsTouch || involved(note).all(is_open));
    if project.geometry.alignments.is_empty() && project.geometry.coordinates.is_empty() {
        return;
    }
    let survey = Survey::of(project);
    let ends = open_ends(project).filter_map(|(node, track, end)| {
        let (point, height) = (survey.point(track, end)?, survey.height(track, end));
        Some(OpenEnd { node, track, end, point, height })
    });
    diagnostics.extend(warnings(project, ends, |end| survey.leaving(end)));
}

/// The warnings for ends that touch on a source's drawing, which has a line for each track, with y
/// growing downward. The project does not keep that drawing, so these become import notes.
pub fn ends_touching_in_drawing(
    project: &Project,
    drawing: &BTreeMap<Id, Vec<Vector>>,
) -> Vec<Diagnostic> {
    if drawing.is_empty() {
        return Vec::new();
    }
    let to_map = |point: &Vector| Vector::new(point.x, -point.y) * METRES_PER_DRAWN_UNIT;
    let ends = open_ends(project).filter_map(|(node, track, end)| {
        let line =
            drawing.get(&track.id).filter(|line| line.iter().any(|spot| *spot != line[0]))?;
        let point = to_map(end.pick(line.first(), line.last())?);
        Some(OpenEnd { node, track, end, point, height: None })
    });
    let leaving = |end: &OpenEnd<'_>| {
        let line = Vec::from_iter(drawing.get(&end.track.id)?.iter().map(to_map));
        Some(Leaving::Roughly(Course::through(&line)?.from_end(end.end).at(0.0).direction()))
    };
    // The survey knows better, where it has all the ends.
    let survey = Survey::of(project);
    let surveyed = open_ends(project).filter(|&(_, track, end)| survey.point(track, end).is_some());
    let surveyed = HashSet::from_iter(surveyed.map(|(node, ..)| &node.id));
    let mut warnings = warnings(project, ends, leaving);
    warnings.retain(|warning| !involved(warning).all(|end| surveyed.contains(end)));
    warnings
}

fn warnings<'p>(
    project: &Project,
    ends: impl Iterator<Item = OpenEnd<'p>>,
    leaving: impl Fn(&OpenEnd<'p>) -> Option<Leaving>,
) -> Vec<Diagnostic> {
    // The import has already said why these ends are open.
    let explained = project
        .import_notes
        .iter()
        .flat_map(|note| involved(note).chain(note.element.iter().filter(|_| note.is_error())));
    let explained = HashSet::from_iter(explained);
    let is_news = |ends: &Vec<OpenEnd<'_>>| {
        ends.len() > 1 && !ends.iter().any(|end| explained.contains(&end.node.id))
    };
    let warning = |ends: Vec<OpenEnd<'p>>| {
        let (order, joining) = match ends.iter().map(&leaving).collect::<Option<Vec<_>>>() {
            Some(tracks) => meeting::arrange(&tracks)?,
            None => (Vec::from_iter(0..ends.len()), without_directions(&ends)),
        };
        let nodes = Vec::from_iter(order.into_iter().map(|number| ends[number].node));
        Some(Diagnostic::ends_touch(&nodes, joining))
    };
    by_place(ends).into_iter().filter(is_news).filter_map(warning).collect()
}

/// Tracks usually run with the kilometrage, so one that ends where another starts leads into it.
fn without_directions(ends: &[OpenEnd<'_>]) -> Joining {
    match ends {
        [first, second] if first.end != second.end => Joining::Possible { sides_assumed: false },
        _ => Joining::Unclear,
    }
}

fn involved(diagnostic: &Diagnostic) -> impl Iterator<Item = &Id> {
    diagnostic.key.iter().flat_map(|key| &key.elements)
}

fn open_ends(project: &Project) -> impl Iterator<Item = (&Node, &Track, End)> {
    let open = project.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
    let open = HashMap::from_iter(open.map(|node| (&node.id, node)));
    let ends = project.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
    ends.filter_map(move |(track, end)| {
        // The two ends of a sliver touch each other, and that is no fault.
        let is_sliver = track.length.metres() <= 2.0 * MAX_GAP
            && open.contains_key(&track.at(end.other()).node);
        Some((*open.get(&track.at(end).node).filter(|_| !is_sliver)?, track, end))
    })
}

/// Groups the ends. Each joins the first end of a group that it touches, or starts a new group.
fn by_place<'p>(ends: impl Iterator<Item = OpenEnd<'p>>) -> Vec<Vec<OpenEnd<'p>>> {
    let mut groups = Vec::<Vec<OpenEnd<'p>>>::new();
    let mut groups_in_cell = HashMap::<[i64; 2], Vec<usize>>::default();
    for end in ends {
        let [x, y] = [end.point.x, end.point.y].map(|axis| (axis / MAX_GAP).floor() as i64);
        let around = |cell: i64| cell.saturating_sub(1)..=cell.saturating_add(1);
        let cells = around(x).flat_map(|x| around(y).map(move |y| [x, y]));
        let near = cells.filter_map(|cell| groups_in_cell.get(&cell));
        let mut near = near.flat_map(|numbers| numbers.iter().take(MAX_LEVELS)).copied();
        match near.find(|&number| end.touches(&groups[number])) {
            Some(number) => groups[number].push(end),
            None => {
                groups_in_cell.entry([x, y]).or_default().push(groups.len());
                groups.push(vec![end]);
            }
        }
    }
    groups
}

impl OpenEnd<'_> {
    fn touches(&self, group: &[Self]) -> bool {
        let level = group.iter().take(MAX_LEVELS).find_map(|other| other.height);
        (self.point - group[0].point).length() <= MAX_GAP
            && self.height.zip(level).is_none_or(|(a, b)| (a - b).abs() <= MAX_HEIGHT_DIFFERENCE)
    }
}

/// Where track ends lie: by their track's plan, or else by their node's coordinate.
struct Survey<'p> {
    project: &'p Project,
    metres_per_unit: f64,
}

impl<'p> Survey<'p> {
    fn of(project: &'p Project) -> Self {
        // Sources seldom name their system in a way that tells degrees from metres.
        let could_be_degrees =
            |at: &Coordinate| at.0.value().abs() <= 180.0 && at.1.value().abs() <= 180.0;
        let is_in_degrees = project.geometry.coordinates.values().all(could_be_degrees);
        Self { project, metres_per_unit: if is_in_degrees { METRES_PER_DEGREE } else { 1.0 } }
    }

    fn point(&self, track: &Track, end: End) -> Option<Vector> {
        let alignment = self.project.geometry.alignments.get(&track.id);
        match alignment.and_then(|alignment| alignment.plan.as_ref()) {
            Some(Plan::Polyline(points)) => {
                Some((*end.pick(points.first(), points.last())?).into())
            }
            Some(Plan::Links(links)) => {
                let curve = Curve::from(end.pick(links.first(), links.last())?);
                Some(end.pick(curve.start, curve.end()).point)
            }
            None => {
                let point = self.coordinate(track, end)?;
                // Some programs write one coordinate for everything.
                (self.coordinate(track, end.other()) != Some(point)).then_some(point)
            }
        }
    }

    fn height(&self, track: &Track, end: End) -> Option<f64> {
        let geometry = &self.project.geometry;
        let offset = end.pick(Length::ZERO, track.length);
        match geometry.alignments.get(&track.id).and_then(|alignment| alignment.height_at(offset)) {
            Some(height) => Some(height.metres()),
            None => Some(geometry.coordinates.get(&track.at(end).node)?.2?.value()),
        }
    }

    fn leaving(&self, &OpenEnd { track, end, point, .. }: &OpenEnd<'_>) -> Option<Leaving> {
        match self.project.course(&track.id) {
            Some(course) => Some(Leaving::Along(course.from_end(end))),
            None => Some(Leaving::Roughly((self.coordinate(track, end.other())? - point).unit())),
        }
    }

    fn coordinate(&self, track: &Track, end: End) -> Option<Vector> {
        let Coordinate(x, y, _) = self.project.geometry.coordinates.get(&track.at(end).node)?;
        Some(Vector::new(x.value(), y.value()) * self.metres_per_unit)
    }
}
