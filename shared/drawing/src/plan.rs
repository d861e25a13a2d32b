//! The signalling plan.

pub(crate) mod fouling;
mod nodes;
pub(crate) mod objects;
mod ranges;

use pointwork_layout::{Id, Project, Side, Track, Vector};

use crate::labels::{LabelPlacer, Rank};
use crate::scene::{DrawnTrack, Frame, Scene, Window};
use crate::svg::{Svg, text_width};

/// Below this zoom there is no room for anything but the track.
const SYMBOL_ZOOM: f64 = 0.09;
/// From this zoom on, lengths and small objects are labelled too.
const DETAIL_ZOOM: f64 = 0.9;

/// What the parts of a figure draw on.
pub(crate) struct Canvas {
    pub window: Window,
    pub svg: Svg,
    pub labels: LabelPlacer,
    pub symbols: Vec<(Id, Vector)>,
}

impl Canvas {
    pub fn new(window: Window) -> Self {
        Self { window, svg: Svg::default(), labels: LabelPlacer::default(), symbols: Vec::new() }
    }

    /// Draws the bare track. Returns whether there is room for symbols.
    pub fn rails(&mut self, scene: &Scene, class: &'static str) -> bool {
        let window = self.window;
        let (closed, tracks): (Vec<_>, Vec<_>) = scene
            .tracks_in(window.area)
            .map(|(_, track)| track)
            .partition(|track| track.is_out_of_use);
        self.closed_rails(&closed);
        let tracks = tracks.into_iter();
        if window.zoom < SYMBOL_ZOOM {
            // Joined tracks round to the same pixel, so the many that fall within one can go.
            let coarse = |point: Vector| Vector::from((window.pixel(point) * 0.5).rounded()) * 2.0;
            let visible =
                tracks.filter(|track| coarse(track.bounds.min) != coarse(track.bounds.max));
            self.svg.lines(
                "line",
                visible.map(|track| track.line.points().iter().map(|&point| coarse(point))),
            );
            return false;
        }
        let segments = tracks
            .flat_map(|track| track.line.segments())
            .map(|(_, from, to)| [from, to].map(|end| window.pixel(end)));
        let (level, slanted): (Vec<_>, Vec<_>) = segments.partition(|[from, to]| from.y == to.y);
        for &[from, to] in level.iter().chain(&slanted) {
            self.labels.block_line(from, to);
        }

        // A gap under each slanted track tells a bridge from a crossing.
        let inner = |&[from, to]: &[Vector; 2]| {
            let margin = (to - from).unit() * 12.0;
            ((to - from).length() > 30.0).then(|| [from + margin, to - margin])
        };
        self.svg.lines(class, level);
        self.svg.lines("gap paper", slanted.iter().filter_map(inner));
        self.svg.lines(class, slanted);
        true
    }

    /// Track that is out of use is thin and broken.
    fn closed_rails(&mut self, tracks: &[&DrawnTrack]) {
        let window = self.window;
        for track in tracks {
            let points = track.line.points().iter().map(|&point| window.pixel(point));
            self.svg.line("line dashed", points);
            for (_, from, to) in track.line.segments() {
                self.labels.block_line(window.pixel(from), window.pixel(to));
            }
        }
    }

    pub fn finish(mut self, leader_reach: u32) -> Frame {
        let names = self.labels.place(leader_reach, &mut self.svg);
        Frame { window: self.window, markup: self.svg.into_markup(), symbols: self.symbols, names }
    }
}

impl Scene {
    pub fn plan(&self, project: &Project, window: Window) -> Frame {
        self.draw_plan(project, window).finish(18)
    }

    pub(crate) fn draw_plan(&self, project: &Project, window: Window) -> Canvas {
        let mut canvas = Canvas::new(window);
        if canvas.rails(self, "rail") {
            let mut posts = ranges::Posts::default();
            for (number, drawn) in self.tracks_in(window.area) {
                let track = &project.tracks[number];
                ranges::draw(project, track, drawn, &mut posts, &mut canvas);
                objects::draw(project, &self.names, track, drawn, &mut canvas);
                name_track(track, drawn, &mut canvas);
            }
            for (number, drawn) in self.nodes_in(window.area) {
                nodes::draw(&project.nodes[number], &self.names, drawn, &mut canvas);
                fouling::draw(project, self, number, drawn, &mut canvas);
            }
        }
        canvas
    }
}

fn name_track(track: &Track, drawn: &DrawnTrack, canvas: &mut Canvas) {
    let about = if track.length_assumed { "≈ " } else { "" };
    let state = if track.out_of_use { " · out of use" } else { "" };
    let length = format!("{about}{:.0} m{state}", track.length.metres());
    let area = Some(track.local_area.trim()).filter(|area| !area.is_empty());
    let area = area.map(|area| format!("local area {area}"));
    let name = Vec::from_iter(
        Some(&track.name).filter(|name| !name.is_empty()).cloned().into_iter().chain(area),
    );
    let text = match (&*name.join(" · "), canvas.window.zoom >= DETAIL_ZOOM) {
        ("", false) => return,
        ("", true) => length,
        (name, false) => name.to_owned(),
        (name, true) => format!("{name} · {length}"),
    };
    let level = drawn.line.segments().filter(|(_, from, to)| from.y == to.y);
    let Some((_, from, to)) =
        level.max_by(|a, b| (a.2 - a.1).length().total_cmp(&(b.2 - b.1).length()))
    else {
        return;
    };
    let [from, to] = [from, to].map(|end| canvas.window.pixel(end));
    if (to - from).length() > text_width(&text) + 8.0 {
        let sides = [Side::Left, Side::Right].map(|side| Vector::new(1.0, 0.0).turned(side));
        let places = [0.5, 0.35, 0.65]
            .into_iter()
            .flat_map(|share| sides.map(|way| (from + (to - from) * share + way, way)));
        canvas.labels.want(Rank::Optional, &text, places.collect());
    }
}
