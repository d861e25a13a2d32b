//! Marks that are drawn over a frame: halos, lit routes, lamps and ghosts of new elements.

use std::collections::HashMap;

use pointwork_compiler::{Graph, Route, Site};
use pointwork_layout::{
    Direction, End, Id, Length, ObjectKind, Polyline, Project, Side, Spot, Vector,
};
use pointwork_vital::graph::{Onward, Topology};

use crate::plan::objects::{Pose, symbol};
use crate::scene::{Frame, Rect, Scene};
use crate::svg::Svg;

/// Markup in the pixels of one frame. The caller styles the classes.
#[derive(Debug)]
pub struct Overlay<'a> {
    scene: &'a Scene,
    project: &'a Project,
    frame: &'a Frame,
    svg: Svg,
}

impl<'a> Overlay<'a> {
    pub fn new(scene: &'a Scene, project: &'a Project, frame: &'a Frame) -> Self {
        Self { scene, project, frame, svg: Svg::default() }
    }

    pub fn into_markup(self) -> String {
        self.svg.into_markup()
    }

    /// A halo under each element.
    pub fn elements<'i>(&mut self, class: &'static str, ids: impl IntoIterator<Item = &'i Id>) {
        let (window, mut halos) = (self.frame.window, Svg::default());
        let symbols = self.symbols();
        let mut lines = Vec::new();
        for id in ids {
            let Some(shape) = self.scene.shape(self.project, id).filter(|shape| self.shows(shape))
            else {
                continue;
            };
            match shape.points() {
                [point] => {
                    let at = symbols.get(id).copied().unwrap_or(window.pixel(*point));
                    halos.circle("solid", at, 13.0 * window.symbol_size());
                }
                points => {
                    lines.push(Vec::from_iter(points.iter().map(|&point| window.pixel(point))))
                }
            }
        }
        halos.lines("halo", lines);
        self.svg.group(class, &halos);
    }

    /// Stretches of track, each a track's number and two offsets.
    pub fn stretches(
        &mut self,
        class: &'static str,
        stretches: impl IntoIterator<Item = (usize, Length, Length)>,
    ) {
        let window = self.frame.window;
        let lines = stretches
            .into_iter()
            .filter_map(|(track, from, to)| self.scene.stretch(self.project, track, from, to));
        let lines = Vec::from_iter(lines.filter(|line| self.shows(line)));
        self.svg.lines(
            class,
            lines.iter().map(|line| line.points().iter().map(|&point| window.pixel(point))),
        );
    }

    /// Draws stretches of track, each a track's id and two offsets.
    pub fn named_stretches(&mut self, class: &'static str, stretches: &[(Id, Length, Length)]) {
        let tracks = &self.project.tracks;
        self.stretches(
            class,
            stretches.iter().filter_map(|(id, from, to)| Some((tracks.position(id)?, *from, *to))),
        );
    }

    /// Lights a route, with its position at each facing points.
    pub fn route(&mut self, class: &'static str, graph: &Graph, route: &Route) {
        let mut lit = Self::new(self.scene, self.project, self.frame);
        lit.stretches("path", route.spans(graph).map(|(_, span)| (span.track, span.from, span.to)));

        let (mut at, mut letter) = (route.start.vertex, None);
        for &edge in &route.edges {
            let (step, side) = match graph.onward(at) {
                Onward::Choice { left, .. } if left.edge == edge => (left, Some(Side::Left)),
                Onward::Choice { right, .. } => (right, Some(Side::Right)),
                Onward::Only(step) => (step, None),
                Onward::Nowhere => break,
            };
            let is_bypass = matches!(graph.sites()[at.pair()], Site::Bypass(_));
            (at, letter) = (step.to, side.filter(|_| !is_bypass).or(letter));
            // A single slip's curve has no track, so its letter waits for the next edge.
            let Some(span) = graph.edge(edge).span else { continue };
            let line = self.scene.tracks[span.track].as_ref().map(|track| &track.line);
            if let Some((side, line)) = letter.take().zip(line) {
                let end = span.direction.pick(End::Start, End::End);
                let toe = line.at(end.pick(0.0, f64::MAX)).0;
                let badge = self.frame.window.pixel(toe) + line.leaving(end) * 17.0;
                lit.svg.circle("solid", badge, 7.5);
                lit.svg.text("position paper", badge, side.pick("L", "R"));
            }
        }
        self.svg.group(class, &lit.svg);
    }

    /// Lights signals, each with a class and with a letter for those who cannot tell the colours.
    pub fn lamps<'i>(&mut self, lamps: impl IntoIterator<Item = (&'i Id, &'static str, &'i str)>) {
        let (symbols, size) = (self.symbols(), self.frame.window.symbol_size());
        for (id, class, letter) in lamps {
            let Some((head, _)) = self.signal_head(&symbols, id) else { continue };
            let mut lamp = Svg::default();
            lamp.circle("solid", head, 7.2 * size);
            lamp.text("position paper", head, letter);
            self.svg.group(class, &lamp);
        }
    }

    /// Writes what each signal's indicators show, beyond its head.
    pub fn indications<'i>(&mut self, signals: impl IntoIterator<Item = (&'i Id, &'i str)>) {
        let (symbols, size) = (self.symbols(), self.frame.window.symbol_size());
        for (id, text) in signals.into_iter().filter(|(_, text)| !text.is_empty()) {
            if let Some((head, forward)) = self.signal_head(&symbols, id) {
                // Half the text's width keeps it clear of the head.
                let gap = 10.0 * size + 3.5 * text.chars().count() as f64;
                self.svg.text("indication", head + forward * gap, text);
            }
        }
    }

    /// Where a signal's head is drawn, and the direction in which its trains run.
    fn signal_head(&self, symbols: &HashMap<&Id, Vector>, id: &Id) -> Option<(Vector, Vector)> {
        let (&middle, object) = (symbols.get(id)?, self.project.objects.get(id)?);
        let track = self.project.tracks.position(&object.track)?;
        let line = &self.scene.tracks[track].as_ref()?.line;
        let forward = line.at(line.nearest(self.frame.window.point(middle)).0).1;
        let head =
            Pose::new(middle, forward, &object.kind, self.frame.window.symbol_size()).signal_head();
        Some((head, forward * object.kind.direction()?.pick(1.0, -1.0)))
    }

    /// Marks the legs that points lie toward. Each leg is a track's number and the direction in
    /// which a train enters that track.
    pub fn blades(&mut self, legs: impl IntoIterator<Item = (usize, Direction)>) {
        let window = self.frame.window;
        let blades = legs.into_iter().filter_map(|(track, direction)| {
            let line = &self.scene.tracks[track].as_ref()?.line;
            let end = direction.pick(End::Start, End::End);
            let toe = window.pixel(line.at(end.pick(0.0, f64::MAX)).0);
            Some([toe, toe + line.leaving(end) * 16.0 * window.symbol_size()])
        });
        self.svg.lines("blade", blades);
    }

    /// A short text on a track.
    pub fn badge(&mut self, track: usize, offset: Length, text: &str) {
        if let Some(place) = self.scene.stretch(self.project, track, offset, offset) {
            let at = self.frame.window.pixel(place.at(0.0).0);
            self.svg.circle("solid blue", at, 9.0);
            self.svg.text("position paper", at, text);
        }
    }

    /// A disc with a sign in it, on the track at each element and at each spot. A spot is a track's
    /// id and an offset.
    pub fn signs(
        &mut self,
        class: &'static str,
        sign: &str,
        radius: f64,
        elements: &[Id],
        spots: &[(Id, Length)],
    ) {
        let Self { scene, project, frame, .. } = *self;
        let spots = spots.iter().filter_map(|(track, offset)| {
            scene.stretch(project, project.tracks.position(track)?, *offset, *offset)
        });
        let places = elements.iter().filter_map(|id| scene.shape(project, id)).chain(spots);
        let mut signs = Svg::default();
        for place in places.filter(|place| self.shows(place)) {
            let at = frame.window.pixel(place.at(0.0).0);
            signs.circle("solid", at, radius);
            signs.text("position paper", at, sign);
        }
        self.svg.group(class, &signs);
    }

    pub fn paths<'s>(&mut self, paths: impl IntoIterator<Item = &'s Vec<Spot>>) {
        let window = self.frame.window;
        self.svg.lines(
            "ghost rail dashed",
            paths.into_iter().map(|path| path.iter().map(move |&spot| window.pixel(spot.into()))),
        );
    }

    pub fn object(&mut self, track: usize, offset: Length, kind: &ObjectKind) {
        let Some(line) = self.scene.tracks[track].as_ref().map(|track| &track.line) else { return };
        let (at, forward) = line.at(line.distance_to(offset, self.project.tracks[track].length));
        let (window, mut ghost) = (self.frame.window, Svg::default());
        symbol(kind, Pose::new(window.pixel(at), forward, kind, window.symbol_size()), &mut ghost);
        ghost.text(
            "",
            window.pixel(at) + Vector::new(0.0, -26.0),
            &format!("{:.0} m", offset.metres()),
        );
        self.svg.group("ghost", &ghost);
    }

    pub fn ring(&mut self, class: &'static str, at: Vector, radius: f64) {
        self.svg.circle(class, self.frame.window.pixel(at), radius);
    }

    pub fn rectangle(&mut self, area: Rect) {
        self.svg.rectangle(
            "marquee",
            self.frame.window.pixel(area.min),
            self.frame.window.pixel(area.max),
        );
    }

    fn symbols(&self) -> HashMap<&'a Id, Vector> {
        self.frame.symbols.iter().map(|(id, at)| (id, *at)).collect()
    }

    fn shows(&self, line: &Polyline) -> bool {
        Rect::around(line.points().iter().copied())
            .is_some_and(|bounds| bounds.overlaps(&self.frame.window.area))
    }
}
