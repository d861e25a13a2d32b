//! Points, slips, crossings and track ends. What is worked by hand is drawn hollow, and a thick bar lies
//! across the dead leg of fixed points.

use pointwork_layout::{Names, Node, NodeKind, Port, Side, Vector, Working};

use super::Canvas;
use crate::labels::Rank;
use crate::scene::DrawnNode;

const UP: Vector = Vector::new(0.0, -1.0);

pub fn draw(node: &Node, names: &Names, drawn: &DrawnNode, canvas: &mut Canvas) {
    let (at, size) = (canvas.window.pixel(drawn.at), canvas.window.symbol_size());
    let along = |port, reach: f64| drawn.leaving(port).map(|way| at + way * (reach * size));
    let svg = &mut canvas.svg;
    let is_hand_worked = node.kind.worked().is_some_and(|worked| worked != Working::Interlocking);
    let mut wedge = |left: Port| {
        // Filled up to the shorter leg's distance, so that the wedge ends square to the track.
        if let Some((a, b)) = drawn.leaving(left).zip(drawn.leaving(left.mirrored())) {
            let reach = |way: Vector| at + way * (11.0 * size / way.x.abs().max(way.y.abs()));
            svg.shape(if is_hand_worked { "line" } else { "solid" }, [at, reach(a), reach(b)]);
        }
    };
    let mut label_way = UP;
    match node.kind {
        NodeKind::Points(points) => {
            wedge(Port::Left);
            if let Some(way) = points.dead_leg().and_then(|side| drawn.leaving(side.leg())) {
                let [left, right] = [Side::Left, Side::Right]
                    .map(|side| at + (way * 23.0 + way.turned(side) * 6.0) * size);
                svg.line("band", [left, right]);
                canvas.labels.block_line(left, right);
            }
            let lean: f64 = [Port::Left, Port::Right]
                .iter()
                .filter_map(|&leg| drawn.leaving(leg))
                .map(|way| way.y)
                .sum();
            label_way = if lean < 0.0 { -UP } else { UP };
        }
        NodeKind::Crossing | NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => {
            let curves = [(Port::ALeft, Port::BRight), (Port::ARight, Port::BLeft)];
            for (from, to) in curves.into_iter().filter(|&(from, to)| node.kind.joins(from, to)) {
                if let Some((from, to)) = along(from, 17.0).zip(along(to, 17.0)) {
                    svg.line("rail", [from, to]);
                    canvas.labels.block_line(from, to);
                }
            }
            if is_hand_worked {
                svg.circle("solid paper", at, 4.0 * size);
                svg.circle("line", at, 4.0 * size);
            }
        }
        NodeKind::BufferStop | NodeKind::OpenEnd => {
            let outward = -drawn.leaving(Port::A).unwrap_or(UP);
            let [left, right] =
                [Side::Left, Side::Right].map(|side| at + outward.turned(side) * (6.0 * size));
            let beyond = outward * (5.0 * size);
            if node.kind == NodeKind::BufferStop {
                svg.line("rail", [left + beyond, left, right, right + beyond]);
            } else {
                svg.line("rail dotted", [at + beyond * 0.5, at + beyond * 3.0]);
            }
            canvas.labels.block(left, right + beyond);
            let places =
                vec![(at + beyond * 3.0, outward), (at + UP * 7.0, UP), (at - UP * 7.0, -UP)];
            canvas.labels.want_name(&node.id, Rank::Optional, &names.of(node), places);
        }
        NodeKind::Connection => svg.circle("solid", at, 2.5 * size),
    }
    if node.kind.is_junction() {
        let leans = [0.0, -0.7, 0.7].into_iter();
        let ways = [label_way, -label_way]
            .into_iter()
            .flat_map(|way| leans.clone().map(move |lean| way + Vector::new(lean, 0.0)));
        let gap = if matches!(node.kind, NodeKind::Points(_)) { 1.5 } else { 7.0 * size };
        let places = ways.map(|way| (at + Vector::new(-5.0 * way.x, gap * way.y), way));
        canvas.labels.want_name(&node.id, Rank::Points, &names.of(node), places.collect());
    }
    canvas.symbols.push((node.id.clone(), at));
}
