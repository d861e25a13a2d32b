//! Fits straights, arcs and clothoids to a polyline, with no gap and no kink.
//!
//! Rounding off each corner gives a smooth line within half the tolerance, of very many pieces.
//! From its start, the longest stretch that one curve can replace is then replaced, again and
//! again.

use libm::tan;

use super::{Course, Curve, Pose};

/// The smallest tolerance of a fit, in metres. Links are stored to the millimetre.
pub const FINEST_TOLERANCE: f64 = 0.01;
/// The distance between the places at which a curve is compared, in metres.
const SPACING: f64 = 5.0;
/// How far the heading of a straight or an arc may be off at its end. The next curve makes it good.
const MAX_SWERVE: f64 = 0.002;

/// A place on the smooth line.
#[derive(Clone, Copy)]
struct Knot {
    pose: Pose,
    along: f64,
    /// How far from this knot a curve may pass.
    room: f64,
}

/// Fits curves to a polyline. No point of either line is further than `tolerance` from the other,
/// and both have the same ends.
pub fn fit(polyline: &Course, tolerance: f64) -> Vec<Curve> {
    let knots = knots(polyline.curves(), tolerance.max(FINEST_TOLERANCE));
    let (mut curves, mut rest, mut pose) = (Vec::new(), &knots[..], knots[0].pose);
    while rest.len() > 1 {
        let (curve, reach) = longest(pose, rest);
        (pose, rest) = (curve.end(), &rest[reach..]);
        curves.push(curve);
    }
    curves
}

fn knots(sides: &[Curve], tolerance: f64) -> Vec<Knot> {
    // At least a tenth is kept for what lies between knots, and for rounding.
    let (usable, mut knots) = (0.9 * tolerance - 0.002, Vec::new());
    knots.push(Knot { pose: sides[0].start, along: 0.0, room: usable });
    let mut add = |piece: Curve, room: f64| {
        let (start, steps) =
            (knots[knots.len() - 1].along, (piece.length / SPACING).ceil().clamp(2.0, 1e4));
        for along in (1..=steps as u32).map(|step| piece.length * f64::from(step) / steps) {
            knots.extend((piece.length > 0.002).then(|| Knot {
                pose: piece.at(along),
                along: start + along,
                room,
            }));
        }
    };
    let mut used = 0.0;
    for (at, side) in sides.iter().enumerate() {
        let Some(next) = sides.get(at + 1) else {
            add(side.part(used, side.length), usable);
            break;
        };
        // An arc that meets both sides at this distance from their corner passes it at `cut`.
        let quarter = tan(side.start.turn_to(next.start).abs() / 4.0);
        let tangent = (side.length.min(next.length) / 2.0).min(tolerance / 2.0 / quarter);
        let cut = tangent * quarter;
        add(side.part(used, side.length - tangent), usable);
        add(Curve::arc(side.at(side.length - tangent), next.at(tangent).point), usable - cut);
        used = tangent;
    }
    knots
}

/// The next curve, and how many knots it passes. A simpler shape may be somewhat shorter.
fn longest(from: Pose, knots: &[Knot]) -> (Curve, usize) {
    let last = knots.len() - 1;
    let straight = |to: Pose| {
        let length = (to.point - from.point).dot(from.direction());
        Some(Curve { start: from, length, curvatures: [0.0; 2] })
    };
    let shapes: [&dyn Fn(Pose) -> Option<Curve>; 3] =
        [&straight, &|to| Some(Curve::arc(from, to.point)), &|to| Curve::between(from, to)];
    let found = shapes.map(|shape| {
        furthest(last, |reach| {
            let (end, passed) = (knots[reach], &knots[..=reach]);
            let miss = if reach == last { 0.001 } else { end.room / 4.0 };
            shape(end.pose).filter(|curve| {
                let arrival = curve.end();
                (arrival.point - end.pose.point).length() <= miss
                    && arrival.turn_to(end.pose).abs() <= MAX_SWERVE.min(end.room / SPACING)
                    && follows(curve, passed)
            })
        })
    });
    let best = found.iter().flatten().map(|(curve, _)| curve.length).fold(0.0, f64::max);
    let simplest = found.into_iter().flatten().find(|(curve, _)| curve.length >= 0.7 * best);
    // Only where the polyline doubles back does no curve reach the next knot.
    simplest.unwrap_or((Curve::straight(from.point, knots[1].pose.point), 1))
}

fn follows(curve: &Curve, knots: &[Knot]) -> bool {
    let (start, span) = (knots[0].along, knots[knots.len() - 1].along - knots[0].along);
    let is_near = |knot: &Knot| {
        let foot = curve.foot(knot.pose.point, curve.length * (knot.along - start) / span);
        (curve.at(foot).point - knot.pose.point).length() <= knot.room
    };
    curve.length > 0.0 && curve.length < 1.2 * span && knots[1..].iter().all(is_near)
}

/// Tries ever greater reaches up to `last`, and then halves the gap after the greatest that held.
/// A reach that fails does not end the search, since its last knot may only have been unlucky.
fn furthest(last: usize, attempt: impl Fn(usize) -> Option<Curve>) -> Option<(Curve, usize)> {
    let (mut best, mut failures) = (None, 0);
    let reaches = std::iter::successors(Some(1), |&reach: &usize| {
        (reach < last).then(|| (reach + reach.div_ceil(4)).min(last))
    });
    for reach in reaches {
        match attempt(reach) {
            Some(curve) => (best, failures) = (Some((curve, reach)), 0),
            None if failures == 8 => break,
            None => failures += 1,
        }
    }
    let mut best = best?;
    let mut step = best.1 / 8;
    while step > 0 {
        let reach = (best.1 + step).min(last);
        best = attempt(reach).map_or(best, |curve| (curve, reach));
        step /= 2;
    }
    Some(best)
}
