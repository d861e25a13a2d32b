//! The layout to scale. On its drawing, x is metres east and y metres south.

mod tiles;

use std::collections::BTreeSet;

use pointwork_layout::map::Atlas;
use pointwork_layout::{
    End, Id, Identified, Length, Names, NodeKind, Object, ObjectKind, Project, Side, Vector,
};

use crate::labels::{LabelPlacer, Rank};
use crate::scene::{REACH, Rect, Window};
use crate::svg::Svg;
pub use tiles::{Tile, tiles};

/// How far a drawn line may be from its curve, in metres.
const FINENESS: f64 = 0.03;
/// The zoom from which symbols are drawn, in pixels per metre.
const MIN_ZOOM_FOR_SYMBOLS: f64 = 0.12;
const MIN_ZOOM_FOR_DETAILS: f64 = 1.0;

/// Converts a point from the map's grid to its drawing, or back.
pub fn flipped(point: Vector) -> Vector {
    Vector::new(point.x, -point.y)
}

/// A project's tracks, ready to draw to scale. Methods take the project that it was made from.
#[derive(Debug, Default)]
pub struct Map {
    pub atlas: Atlas,
    /// Each track's line and bounds, in the project's order. `None` for a track with no plan.
    tracks: Vec<Option<(Vec<Vector>, Rect)>>,
    names: Names,
}

/// A node or an object, in pixels.
struct Symbol<'p> {
    element: &'p dyn Identified,
    at: Vector,
    /// The direction of the symbol's track, or of the trains that a signal governs.
    way: Vector,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Node(NodeKind),
    Object(ObjectKind),
}

impl Map {
    pub fn new(project: &Project) -> Self {
        let atlas = Atlas::new(project);
        let tracks = (0..project.tracks.len()).map(|number| {
            let line =
                Vec::from_iter(atlas.course(number)?.points(FINENESS).into_iter().map(flipped));
            Rect::around(line.iter().copied()).map(|bounds| (line, bounds))
        });
        Self { tracks: tracks.collect(), atlas, names: Names::new(project) }
    }

    pub fn bounds(&self) -> Option<Rect> {
        Rect::around(self.tracks.iter().flatten().flat_map(|(_, bounds)| [bounds.min, bounds.max]))
    }

    pub fn bounds_of(&self, project: &Project, ids: &BTreeSet<Id>) -> Option<Rect> {
        Rect::around(self.outlines(project, ids).into_iter().flatten())
    }

    pub fn draw(&self, project: &Project, window: Window) -> String {
        let (mut svg, mut labels) = (Svg::default(), LabelPlacer::default());
        let lines =
            self.tracks.iter().flatten().filter(|(_, bounds)| bounds.overlaps(&window.area));
        let lines = Vec::from_iter(lines.map(|(line, _)| in_pixels(line, window)));
        svg.lines(
            if window.zoom < MIN_ZOOM_FOR_SYMBOLS { "line" } else { "rail" },
            lines.iter().map(|line| line.iter().copied()),
        );

        let symbols = self.symbols(project, window);
        if !symbols.is_empty() {
            let frame = Rect { min: Vector::default(), max: window.area.size() * window.zoom };
            let ends = lines.iter().flat_map(|line| line.windows(2));
            for segment in ends.filter(|ends| ends.iter().any(|&end| frame.contains(end))) {
                labels.block_line(segment[0], segment[1]);
            }
        }
        for symbol in symbols {
            let (at, across) = (symbol.at, symbol.way.turned(Side::Right));
            labels.block(at - Vector::new(4.0, 4.0), at + Vector::new(4.0, 4.0));
            let places = vec![(at + across * 5.0, across), (at - across * 5.0, -across)];
            if let Some(rank) = symbol.draw(&mut svg) {
                labels.want(rank, self.names.short(symbol.element), places);
            }
        }
        labels.place(12, &mut svg);
        svg.into_markup()
    }

    /// Halos under these elements.
    pub fn elements(
        &self,
        class: &'static str,
        project: &Project,
        window: Window,
        ids: &BTreeSet<Id>,
    ) -> String {
        let (mut halos, mut svg) = (Svg::default(), Svg::default());
        halos.lines("halo", self.outlines(project, ids).iter().map(|line| in_pixels(line, window)));
        svg.group(class, &halos);
        svg.into_markup()
    }

    /// Draws stretches, each given as a track and two offsets.
    pub fn stretches(
        &self,
        class: &'static str,
        project: &Project,
        window: Window,
        stretches: &[(Id, Length, Length)],
    ) -> String {
        let (mut svg, lines) = (
            Svg::default(),
            stretches
                .iter()
                .filter_map(|(track, from, to)| self.stretch(project, track, *from, *to)),
        );
        svg.lines(class, lines.map(|line| in_pixels(&line, window)));
        svg.into_markup()
    }

    /// Draws a drag handle at each of these points of the grid.
    pub fn handles(points: &[Vector], window: Window) -> String {
        let mut svg = Svg::default();
        let shown =
            points.iter().map(|&point| flipped(point)).filter(|&point| window.area.contains(point));
        for point in shown {
            svg.circle("line blue handle", window.pixel(point), 3.5);
        }
        svg.into_markup()
    }

    /// The element at a point of the drawing.
    pub fn pick(&self, project: &Project, window: Window, point: Vector) -> Option<Id> {
        let away = |symbol: &Symbol<'_>| (symbol.at - window.pixel(point)).length();
        let symbols =
            self.symbols(project, window).into_iter().filter(|symbol| away(symbol) <= REACH * 0.7);
        let symbol = symbols
            .min_by(|a, b| away(a).total_cmp(&away(b)))
            .map(|symbol| symbol.element.id().clone());
        symbol.or_else(|| {
            let (place, distance) = self.atlas.nearest(project, flipped(point), 1).pop()?;
            (distance * window.zoom <= REACH).then(|| place.track.id.clone())
        })
    }

    fn symbols<'p>(&self, project: &'p Project, window: Window) -> Vec<Symbol<'p>> {
        if window.zoom < MIN_ZOOM_FOR_SYMBOLS {
            return Vec::new();
        }
        let is_in_view = |drawn: &Option<(_, Rect)>| {
            drawn.as_ref().is_some_and(|(_, bounds)| bounds.overlaps(&window.area))
        };
        let tracks = Vec::from_iter(
            project
                .tracks
                .iter()
                .zip(&self.tracks)
                .filter(|&(_, drawn)| is_in_view(drawn))
                .map(|(track, _)| track),
        );
        let symbol = |element: &'p dyn Identified, track: &str, offset, kind| {
            let pose = self.atlas.locate(project, track, offset)?.pose;
            let (point, way) = (flipped(pose.point), flipped(pose.direction()));
            window.area.contains(point).then(|| Symbol {
                element,
                at: window.pixel(point),
                way,
                kind,
            })
        };
        let mut seen = BTreeSet::new();
        let ends = tracks.iter().flat_map(|&track| End::BOTH.map(|end| (track, end)));
        let nodes = ends.filter(|(track, end)| seen.insert(&track.at(*end).node)).filter_map(
            |(track, end)| {
                let node = project.nodes.get(&track.at(end).node)?;
                symbol(node, &track.id, end.pick(Length::ZERO, track.length), Kind::Node(node.kind))
            },
        );
        let is_shown = |object: &&Object| {
            (window.zoom >= MIN_ZOOM_FOR_DETAILS || object.governed_direction().is_some())
                && tracks.binary_search_by_key(&&object.track, |track| &track.id).is_ok()
        };
        let objects = project.objects.iter().filter(is_shown).filter_map(|object| {
            let mut placed =
                symbol(object, &object.track, object.offset, Kind::Object(object.kind))?;
            if let ObjectKind::Signal(signal) = object.kind {
                placed.way = placed.way * signal.direction.pick(1.0, -1.0);
                placed.at = placed.at + placed.way.turned(Side::Right) * 7.0;
            }
            Some(placed)
        });
        nodes.chain(objects).collect()
    }

    /// The lines of these elements on the drawing. A node or an object is a line of no length.
    fn outlines(&self, project: &Project, ids: &BTreeSet<Id>) -> Vec<Vec<Vector>> {
        let dot = |track: &Id, offset| {
            Some(vec![flipped(self.atlas.locate(project, track, offset)?.pose.point); 2])
        };
        let carried = ids.iter().filter_map(|id| {
            (project.tracks.position(id).and_then(|at| Some(self.tracks[at].as_ref()?.0.clone())))
                .or_else(|| {
                    project.objects.get(id).and_then(|object| dot(&object.track, object.offset))
                })
                .or_else(|| {
                    project
                        .ranges
                        .get(id)
                        .and_then(|range| self.stretch(project, &range.track, range.from, range.to))
                })
        });
        let ends = project.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        let nodes = ends.filter(|(track, end)| ids.contains(&track.at(*end).node));
        carried
            .chain(
                nodes.filter_map(|(track, end)| {
                    dot(&track.id, end.pick(Length::ZERO, track.length))
                }),
            )
            .collect()
    }

    fn stretch(
        &self,
        project: &Project,
        track: &str,
        from: Length,
        to: Length,
    ) -> Option<Vec<Vector>> {
        let number = project.tracks.position(track)?;
        let course = self.atlas.course(number)?;
        let [from, to] = [from, to].map(|offset| course.along(offset, &project.tracks[number]));
        Some(course.part(from, to)?.points(FINENESS).into_iter().map(flipped).collect())
    }
}

impl Symbol<'_> {
    /// Draws the symbol, and returns the rank of its label if it gets one.
    fn draw(&self, svg: &mut Svg) -> Option<Rank> {
        let (at, way, across) = (self.at, self.way, self.way.turned(Side::Right));
        let mut bar = |class, half: f64| svg.line(class, [at - across * half, at + across * half]);
        match self.kind {
            Kind::Node(NodeKind::Connection | NodeKind::OpenEnd) => {}
            Kind::Node(NodeKind::BufferStop) => bar("rail", 5.0),
            Kind::Object(ObjectKind::Detector) => bar("line", 4.0),
            Kind::Object(ObjectKind::ReferencePoint(_)) => bar("line violet", 3.0),
            Kind::Object(ObjectKind::Derailer(_)) => bar("rail caution", 4.0),
            Kind::Object(ObjectKind::BaliseGroup(_)) => svg.circle("solid caution", at, 2.5),
            Kind::Node(_) => {
                svg.circle("solid", at, 3.0);
                return Some(Rank::Points);
            }
            Kind::Object(ObjectKind::Signal(signal)) => {
                let class = if signal.kind.bounds_routes() { "solid stop" } else { "solid minor" };
                svg.shape(
                    class,
                    [at + way * 5.0, at - way * 4.0 + across * 3.5, at - way * 4.0 - across * 3.5],
                );
                return Some(if signal.kind.bounds_routes() {
                    Rank::Signal
                } else {
                    Rank::Optional
                });
            }
        }
        None
    }
}

/// A line in pixels, without the points that lie within 1.5 pixels of the one before.
fn in_pixels(line: &[Vector], window: Window) -> Vec<Vector> {
    let mut pixels = Vec::from_iter(line.iter().map(|&point| window.pixel(point)));
    let last = pixels.pop();
    pixels.dedup_by(|next, kept| (*next - *kept).length() < 1.5);
    pixels.extend(last);
    pixels
}
