//! Signals and other objects. A signal stands on the right of the trains that it governs, and lies
//! in their direction of travel.

use pointwork_layout::{
    Direction, Names, ObjectKind, Project, Side, Signal, SignalKind, Track, Vector, Working,
};

use super::{Canvas, DETAIL_ZOOM};
use crate::labels::{Places, Rank};
use crate::scene::DrawnTrack;
use crate::svg::Svg;

const SIGNAL_LENGTH: f64 = 23.0;
/// The distance from the track to a signal's mast, in pixels.
const SIGNAL_OFFSET: f64 = 10.0;

/// A symbol's own axes: x in its direction of travel, y to the right of that, in pixels.
#[derive(Clone, Copy)]
pub struct Pose {
    at: Vector,
    ahead: Vector,
    size: f64,
}

impl Pose {
    pub fn new(at: Vector, forward: Vector, kind: &ObjectKind, size: f64) -> Self {
        Self {
            at,
            ahead: if kind.direction() == Some(Direction::Backward) { -forward } else { forward },
            size,
        }
    }

    /// The centre of a signal's head. The pose must be at the middle of the signal's symbol.
    pub fn signal_head(&self) -> Vector {
        self.point([SIGNAL_LENGTH / 2.0 - 5.0, 0.0])
    }

    fn point(&self, [x, y]: [f64; 2]) -> Vector {
        self.at + (self.ahead * x + self.ahead.turned(Side::Right) * y) * self.size
    }

    fn points<const N: usize>(&self, points: [[f64; 2]; N]) -> [Vector; N] {
        points.map(|point| self.point(point))
    }
}

pub fn draw(
    project: &Project,
    names: &Names,
    track: &Track,
    drawn: &DrawnTrack,
    canvas: &mut Canvas,
) {
    let (window, size) = (canvas.window, canvas.window.symbol_size());
    let objects = drawn.objects.iter().map(|&number| &project.objects[number]);
    let mut objects = Vec::from_iter(
        objects.map(|object| (object, drawn.line.distance_to(object.offset, track.length))),
    );
    objects.sort_by(|a, b| a.1.total_cmp(&b.1));
    for direction in Direction::BOTH {
        let is_in_row = |kind: &ObjectKind| matches!(kind, ObjectKind::Signal(signal) if signal.direction == direction);
        let row = objects
            .iter_mut()
            .filter(|(object, _)| is_in_row(&object.kind))
            .map(|(_, along)| along);
        spread(row.collect(), (SIGNAL_LENGTH + 3.0) * size / window.zoom, drawn.line.length());
    }

    for (object, along) in objects {
        let (at, forward) = drawn.line.at(along);
        if !window.area.contains(at) {
            continue;
        }
        let pose = Pose::new(window.pixel(at), forward, &object.kind, size);
        let [near, far] = symbol(&object.kind, pose, &mut canvas.svg);
        canvas.labels.block(pose.point(near), pose.point(far));
        let middle = [near[0].midpoint(far[0]), near[1].midpoint(far[1])];
        canvas.symbols.push((object.id.clone(), pose.point(middle)));

        let is_minor = matches!(object.kind, ObjectKind::Detector | ObjectKind::ReferencePoint(_));
        if !is_minor || window.zoom >= 2.0 * DETAIL_ZOOM {
            let (rank, places) = label_places(&object.kind, pose, [near, far]);
            canvas.labels.want_name(&object.id, rank, &names.of(object), places);
        }
    }
}

/// A label's rank, and its places around a symbol with these corners, the best first.
fn label_places(kind: &ObjectKind, pose: Pose, [near, far]: [[f64; 2]; 2]) -> (Rank, Places) {
    let (ahead, right) = (pose.ahead, pose.ahead.turned(Side::Right));
    let middle = near[0].midpoint(far[0]);
    let (on_left, on_right) = (([middle, near[1]], -right), ([middle, far[1]], right));
    let (rank, places) = match kind {
        ObjectKind::Signal(signal) => {
            let row = SIGNAL_OFFSET.max(9.0 / pose.size);
            let places = vec![
                ([near[0], row], -ahead),
                on_right,
                ([far[0], row], ahead),
                (far, right - ahead),
                ([near[0], far[1]], right + ahead),
                ([middle, -3.0], -right),
            ];
            (if signal.kind == SignalKind::Sign { Rank::Optional } else { Rank::Signal }, places)
        }
        ObjectKind::Derailer(_) => (Rank::Other, vec![on_right, on_left]),
        _ => (Rank::Optional, vec![on_left, on_right]),
    };
    (rank, places.into_iter().map(|(at, way)| (pose.point(at), way)).collect())
}

/// Moves rising places apart to `gap`, keeping their order and staying within the line.
fn spread(mut places: Vec<&mut f64>, gap: f64, length: f64) {
    let gap = gap.min(length / places.len().max(1) as f64);
    let mut lowest = 0.0;
    for place in &mut places {
        **place = place.max(lowest);
        lowest = **place + gap;
    }
    let mut highest = length;
    for place in places.into_iter().rev() {
        *place = place.min(highest);
        highest = *place - gap;
    }
}

/// Draws the symbol, and returns two opposite corners of it.
pub fn symbol(kind: &ObjectKind, pose: Pose, svg: &mut Svg) -> [[f64; 2]; 2] {
    match kind {
        ObjectKind::Signal(signal) => return signal_symbol(*signal, pose, svg),
        ObjectKind::Detector => svg.line("line", pose.points([[0.0, -4.0], [0.0, 4.0]])),
        ObjectKind::BaliseGroup(_) => {
            svg.shape("solid caution", pose.points([[-4.0, -4.5], [5.0, 0.0], [-4.0, 4.5]]))
        }
        ObjectKind::Derailer(derailer) => {
            let wedge = if derailer.worked == Working::Interlocking { "solid" } else { "line" };
            svg.line("rail", pose.points([[0.0, -6.0], [0.0, 6.0]]));
            svg.shape(wedge, pose.points([[0.0, 0.0], [8.0, 7.0], [0.0, 7.0]]));
            return [[0.0, -6.0], [8.0, 7.0]];
        }
        ObjectKind::ReferencePoint(_) => svg.circle("line minor", pose.at, 3.5 * pose.size),
    }
    [[-2.0, -4.0], [2.0, 4.0]]
}

fn signal_symbol(signal: Signal, pose: Pose, svg: &mut Svg) -> [[f64; 2]; 2] {
    let y = SIGNAL_OFFSET;
    svg.lines(
        if signal.cannot_show_stop { "line dotted" } else { "line" },
        [[[0.0, y - 5.0], [0.0, y + 5.0]], [[0.0, y], [SIGNAL_LENGTH - 10.0, y]]]
            .map(|line| pose.points(line)),
    );
    // The head fills a square of 10, from the top of the mast on.
    let head = Pose { at: pose.point([SIGNAL_LENGTH - 10.0, y]), ..pose };
    let square = head.points([[0.0, -5.0], [10.0, -5.0], [10.0, 5.0], [0.0, 5.0]]);
    match signal.kind {
        SignalKind::Main => {
            let class = if signal.cannot_show_stop { "line stop" } else { "solid stop" };
            svg.circle(class, head.point([5.0, 0.0]), 5.0 * pose.size)
        }
        SignalKind::Distant => {
            svg.shape("rail caution", head.points([[0.0, -4.5], [10.0, 0.0], [0.0, 4.5]]))
        }
        SignalKind::MarkerBoard => {
            svg.shape("solid blue", square);
            svg.shape("solid paper", head.points([[1.5, 3.5], [5.0, -4.0], [8.5, 3.5]]));
        }
        SignalKind::Shunting => {
            svg.shape("line", square);
            svg.line("rail", [square[0], square[2]]);
        }
        SignalKind::Sign => {
            svg.shape("line minor", head.points([[0.0, -3.5], [6.0, -3.5], [6.0, 3.5], [0.0, 3.5]]))
        }
    }
    [[0.0, y - 5.0], [SIGNAL_LENGTH, y + 5.0]]
}
