//! Platforms, restrictions and kilometre posts. Gradients and line speeds are on the strip.

use std::collections::BTreeSet;

use pointwork_layout::{
    Identified, Kilometrage, Length, Project, Range, RangeKind, Side, Track, Vector,
};

use super::Canvas;
use crate::labels::Rank;
use crate::scene::DrawnTrack;

/// The least distance between kilometre posts, in pixels.
const POST_GAP: f64 = 110.0;

/// The values posted so far, by their part of the plan: parallel tracks share a post.
#[derive(Default)]
pub struct Posts(BTreeSet<(Length, i64)>);

pub fn draw(
    project: &Project,
    track: &Track,
    drawn: &DrawnTrack,
    posts: &mut Posts,
    canvas: &mut Canvas,
) {
    let (window, size) = (canvas.window, canvas.window.symbol_size());
    for range in drawn.ranges.iter().map(|&number| &project.ranges[number]) {
        let [from, to] =
            [range.from, range.to].map(|offset| drawn.line.distance_to(offset, track.length));
        let beside = |along: f64, side: Side, gap: f64| {
            let (at, forward) = drawn.line.at(along);
            (window.pixel(at) + forward.turned(side) * (gap * size), forward.turned(side))
        };
        let (side, gap, text) = match range.kind {
            RangeKind::Platform(platform) => {
                let side = platform.side.unwrap_or(Side::Left);
                let corners = [(from, 5.0), (to, 5.0), (to, 13.0), (from, 13.0)]
                    .map(|(along, gap)| beside(along, side, gap).0);
                canvas.svg.shape("solid faint", corners);
                canvas.svg.shape("hair minor", corners);
                canvas.labels.block(corners[0], corners[2]);
                (side, 13.0, range.name.clone())
            }
            RangeKind::SpeedRestriction(limit) => (Side::Left, 5.0, limit.speed.to_string()),
            RangeKind::ReducedAdhesion => (Side::Right, 5.0, "reduced adhesion".into()),
            RangeKind::BrakeInhibition(brake) => {
                (Side::Right, 5.0, format!("no {} brake", brake.noun()))
            }
            RangeKind::Kilometrage(kilometrage) => {
                post(range, kilometrage, track, drawn, posts, canvas);
                continue;
            }
            RangeKind::Gradient(_) | RangeKind::Speed(_) => continue,
        };
        if !matches!(range.kind, RangeKind::Platform(_)) {
            let corners = drawn
                .line
                .segments()
                .map(|segment| segment.0)
                .filter(|&along| along > from && along < to);
            let band = [from]
                .into_iter()
                .chain(corners)
                .chain([to])
                .map(|along| beside(along, side, gap).0);
            canvas.svg.line(side.pick("line dashed caution", "line dotted blue"), band);
        }
        let middle = from.midpoint(to);
        canvas.symbols.push((range.id().clone(), beside(middle, side, gap.min(9.0) + 2.0).0));
        if !text.is_empty() {
            canvas.labels.want(Rank::Optional, &text, vec![beside(middle, side, gap)]);
        }
    }
}

fn post(
    range: &Range,
    kilometrage: Kilometrage,
    track: &Track,
    drawn: &DrawnTrack,
    posts: &mut Posts,
    canvas: &mut Canvas,
) {
    let pixels_per_metre =
        drawn.line.length() * canvas.window.zoom / track.length.metres().max(1.0);
    let spacings = [500, 1000, 2000, 5000, 10_000, 50_000].map(Length::from_whole_metres);
    let Some(step) = spacings.into_iter().find(|step| step.metres() * pixels_per_metre >= POST_GAP)
    else {
        return;
    };
    let (first, last) =
        (kilometrage.start, kilometrage.after(range.to.min(track.length) - range.from));
    let (low, high) = (first.min(last).mm(), first.max(last).mm());
    let numbers = (low + step.mm() - 1).div_euclid(step.mm())..=high.div_euclid(step.mm());
    for value in numbers.take(1000).map(|number| Length::from_mm(number * step.mm())) {
        let (at, _) =
            drawn.line.at(drawn.line.distance_to(range.from + (value - first).abs(), track.length));
        if canvas.window.area.contains(at)
            && posts.0.insert((value, (at.y / 1000.0).round() as i64))
        {
            let at = canvas.window.pixel(at);
            canvas.svg.circle("solid minor", at, 2.6);
            let places =
                [-1.0, 1.0].map(|down| (at + Vector::new(0.0, 2.0 * down), Vector::new(0.0, down)));
            canvas.labels.want(
                Rank::Optional,
                &format!("km {:.1}", value.metres() / 1000.0),
                places.into(),
            );
        }
    }
}
