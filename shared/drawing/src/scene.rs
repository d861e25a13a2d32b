//! A project's drawing, indexed so that any window on it can be drawn and pointed at quickly.

use std::collections::{BTreeSet, HashMap};

use pointwork_layout::{End, Id, Length, Names, Polyline, Port, Project, Side, Vector};

/// How near the pointer must be to hit something, in pixels.
pub(crate) const REACH: f64 = 9.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Vector,
    pub max: Vector,
}

impl Rect {
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Option<Self> {
        points.into_iter().map(|point| Self { min: point, max: point }).reduce(|all, next| Self {
            min: Vector::new(all.min.x.min(next.min.x), all.min.y.min(next.min.y)),
            max: Vector::new(all.max.x.max(next.max.x), all.max.y.max(next.max.y)),
        })
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    pub fn centre(&self) -> Vector {
        (self.min + self.max) * 0.5
    }

    pub fn grown(&self, by: Vector) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn contains(&self, point: Vector) -> bool {
        self.overlaps(&Self { min: point, max: point })
    }

    pub fn encloses(&self, other: &Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }
}

/// A part of the drawing at some magnification. Pixels count from its top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Window {
    pub area: Rect,
    pub zoom: f64,
}

impl Window {
    pub fn pixel(&self, point: Vector) -> Vector {
        (point - self.area.min) * self.zoom
    }

    pub fn point(&self, pixel: Vector) -> Vector {
        self.area.min + pixel * (1.0 / self.zoom)
    }

    /// Symbols shrink less than the track does, so that they stay legible.
    pub(crate) fn symbol_size(&self) -> f64 {
        (self.zoom * 1.7).clamp(0.55, 1.0)
    }
}

/// One window, drawn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub window: Window,
    pub markup: String,
    /// Where each symbol came to lie, in pixels.
    pub(crate) symbols: Vec<(Id, Vector)>,
    /// Where each name that found room came to lie, in pixels.
    pub(crate) names: Vec<(Id, Rect)>,
}

/// A project's schematic, indexed for drawing and picking. Methods take the project that it was
/// made from.
#[derive(Debug, Default)]
pub struct Scene {
    /// The tracks in the project's order. `None` for a track that is not drawn.
    pub(crate) tracks: Vec<Option<DrawnTrack>>,
    pub(crate) nodes: Vec<Option<DrawnNode>>,
    pub names: Names,
}

#[derive(Debug)]
pub(crate) struct DrawnTrack {
    pub line: Polyline,
    pub bounds: Rect,
    pub is_out_of_use: bool,
    pub objects: Vec<usize>,
    pub ranges: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct DrawnNode {
    pub at: Vector,
    arms: Vec<Arm>,
}

/// The end of a drawn track at a node.
#[derive(Debug)]
struct Arm {
    port: Port,
    leaving: Vector,
    track: usize,
    end: End,
}

impl DrawnNode {
    /// The direction in which the track at a port leaves.
    pub fn leaving(&self, port: Port) -> Option<Vector> {
        self.arms.iter().find(|arm| arm.port == port).map(|arm| arm.leaving)
    }

    /// The number of the track at a port, and which of its ends is there.
    pub fn track_at(&self, port: Port) -> Option<(usize, End)> {
        self.arms.iter().find(|arm| arm.port == port).map(|arm| (arm.track, arm.end))
    }
}

impl Scene {
    pub fn new(project: &Project) -> Self {
        let spots: HashMap<&Id, Vector> =
            project.schematic.nodes.iter().map(|(id, &spot)| (id, spot.into())).collect();
        let node_numbers: HashMap<&Id, usize> =
            project.nodes.iter().map(|node| &node.id).zip(0..).collect();
        let track_numbers: HashMap<&Id, usize> =
            project.tracks.iter().map(|track| &track.id).zip(0..).collect();
        let node = |id| Some(DrawnNode { at: *spots.get(id)?, arms: Vec::new() });
        let mut scene = Self {
            names: Names::new(project),
            tracks: Vec::new(),
            nodes: project.nodes.iter().map(|element| node(&element.id)).collect(),
        };

        for (number, track) in project.tracks.iter().enumerate() {
            let line = spots.get(&track.start.node).zip(spots.get(&track.end.node)).and_then(
                |(&start, &end)| {
                    let bends = project
                        .schematic
                        .bends
                        .get(&track.id)
                        .into_iter()
                        .flatten()
                        .map(|&bend| bend.into());
                    Polyline::through([start].into_iter().chain(bends).chain([end]))
                },
            );
            for (line, end) in line.iter().flat_map(|line| End::BOTH.map(|end| (line, end))) {
                if let Some(node) =
                    node_numbers.get(&track.at(end).node).and_then(|&at| scene.nodes[at].as_mut())
                {
                    let (port, leaving) = (track.at(end).port, line.leaving(end));
                    node.arms.push(Arm { port, leaving, track: number, end });
                }
            }
            scene.tracks.push(line.and_then(|line| {
                let bounds = Rect::around(line.points().iter().copied())?;
                Some(DrawnTrack {
                    line,
                    bounds,
                    is_out_of_use: track.out_of_use,
                    objects: Vec::new(),
                    ranges: Vec::new(),
                })
            }));
        }
        for (number, object) in project.objects.iter().enumerate() {
            if let Some(track) =
                track_numbers.get(&object.track).and_then(|&at| scene.tracks[at].as_mut())
            {
                track.objects.push(number);
            }
        }
        for (number, range) in project.ranges.iter().enumerate() {
            if let Some(track) =
                track_numbers.get(&range.track).and_then(|&at| scene.tracks[at].as_mut())
            {
                track.ranges.push(number);
            }
        }
        scene
    }

    pub fn bounds(&self) -> Option<Rect> {
        let corners =
            self.tracks.iter().flatten().flat_map(|track| [track.bounds.min, track.bounds.max]);
        Rect::around(corners.chain(self.nodes.iter().flatten().map(|node| node.at)))
    }

    pub fn bounds_of<'i>(
        &self,
        project: &Project,
        ids: impl IntoIterator<Item = &'i Id>,
    ) -> Option<Rect> {
        let shapes = ids.into_iter().filter_map(|id| self.shape(project, id));
        Rect::around(shapes.flat_map(|shape| shape.points().to_vec()))
    }

    /// The bounds of stretches of track, each a track's id and two offsets.
    pub fn bounds_of_stretches(
        &self,
        project: &Project,
        stretches: &[(Id, Length, Length)],
    ) -> Option<Rect> {
        let lines = stretches.iter().filter_map(|(track, from, to)| {
            self.stretch(project, project.tracks.position(track)?, *from, *to)
        });
        Rect::around(lines.flat_map(|line| line.points().to_vec()))
    }

    /// The line or the single point at which an element is drawn.
    pub(crate) fn shape(&self, project: &Project, id: &str) -> Option<Polyline> {
        let stretch =
            |track: &Id, from, to| self.stretch(project, project.tracks.position(track)?, from, to);
        let object = project.objects.get(id);
        object
            .and_then(|object| stretch(&object.track, object.offset, object.offset))
            .or_else(|| Polyline::through([self.nodes[project.nodes.position(id)?].as_ref()?.at]))
            .or_else(|| Some(self.tracks[project.tracks.position(id)?].as_ref()?.line.clone()))
            .or_else(|| {
                project.ranges.get(id).and_then(|range| stretch(&range.track, range.from, range.to))
            })
    }

    pub(crate) fn stretch(
        &self,
        project: &Project,
        track: usize,
        from: Length,
        to: Length,
    ) -> Option<Polyline> {
        let (line, length) = (&self.tracks[track].as_ref()?.line, project.tracks[track].length);
        let [from, to] = [from, to].map(|offset| line.distance_to(offset, length));
        Some(line.part(from, to))
    }

    pub(crate) fn tracks_in(
        &self,
        area: Rect,
    ) -> impl Iterator<Item = (usize, &DrawnTrack)> + Clone {
        let drawn = self
            .tracks
            .iter()
            .enumerate()
            .filter_map(|(number, track)| Some((number, track.as_ref()?)));
        drawn.filter(move |(_, track)| track.bounds.overlaps(&area))
    }

    pub(crate) fn nodes_in(&self, area: Rect) -> impl Iterator<Item = (usize, &DrawnNode)> {
        let drawn = self
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(number, node)| Some((number, node.as_ref()?)));
        drawn.filter(move |(_, node)| area.contains(node.at))
    }

    /// The nearest place on any track within `reach`: the track's number, the offset, and the side
    /// on which `point` lies, looking forward.
    pub fn place_near(
        &self,
        project: &Project,
        point: Vector,
        reach: f64,
    ) -> Option<(usize, Length, Side)> {
        let nearby =
            self.tracks_in(Rect { min: point, max: point }.grown(Vector::new(reach, reach)));
        let gaps = nearby.map(|(number, track)| (number, &track.line, track.line.nearest(point)));
        let (number, line, (along, _)) =
            gaps.filter(|&(_, _, (_, gap))| gap <= reach).min_by(|a, b| a.2.1.total_cmp(&b.2.1))?;
        let (on_track, forward) = line.at(along);
        let side = if forward.cross(point - on_track) < 0.0 { Side::Left } else { Side::Right };
        Some((number, line.offset_at(along, project.tracks[number].length), side))
    }

    /// The track's number and the offset under the pointer.
    pub fn pick_place(
        &self,
        project: &Project,
        frame: &Frame,
        point: Vector,
    ) -> Option<(usize, Length)> {
        let (track, offset, _) = self.place_near(project, point, REACH / frame.window.zoom)?;
        Some((track, offset))
    }

    /// The element under the pointer. A name wins over a symbol, and a symbol over a track.
    pub fn pick(&self, project: &Project, frame: &Frame, point: Vector) -> Option<Id> {
        let pixel = frame.window.pixel(point);
        let name = frame.names.iter().find(|(_, area)| area.contains(pixel)).map(|(id, _)| id);
        let symbol = || {
            let gaps = frame.symbols.iter().map(|(id, at)| (id, (*at - pixel).length()));
            gaps.filter(|&(_, gap)| gap <= REACH)
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(id, _)| id)
        };
        let track = || Some(&project.tracks[self.pick_place(project, frame, point)?.0].id);
        name.or_else(symbol).or_else(track).cloned()
    }

    /// The nodes, tracks and objects that lie wholly in `area`.
    pub fn within(&self, project: &Project, area: Rect) -> BTreeSet<Id> {
        let mut ids = BTreeSet::from_iter(
            self.nodes_in(area).map(|(number, _)| project.nodes[number].id.clone()),
        );
        for (number, drawn) in self.tracks_in(area) {
            let track = &project.tracks[number];
            ids.extend(area.encloses(&drawn.bounds).then(|| track.id.clone()));
            let objects = drawn.objects.iter().map(|&object| &project.objects[object]);
            let inside = objects.filter(|object| {
                area.contains(drawn.line.at(drawn.line.distance_to(object.offset, track.length)).0)
            });
            ids.extend(inside.map(|object| object.id.clone()));
        }
        ids
    }
}
