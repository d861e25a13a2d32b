//! Gradient curves. A project's gradient is constant over a range, so a changing one becomes steps.

use pointwork_layout::{Direction, End, Gradient, Length, RangeKind};

use super::Reader;
use super::ranges::has_mixed_flags;
use crate::railml3::facing;
use crate::railml3::locations::Part;
use crate::xml::{Element, ElementExt};

/// The most that a gradient changes within one step, which is the resolution of ETCS.
const STEP: Gradient = Gradient::whole(1);
const MAX_STEPS: i64 = 100;

impl<'x> Reader<'_, 'x> {
    pub(super) fn gradient(&mut self, curve: Element<'x>) {
        if self.is_left_out_of_use(curve) {
            return;
        }
        let points = ["beginsInGeometryPoint", "endsInGeometryPoint"]
            .map(|tag| self.file.get(curve.reference(tag)?));
        let Some([first, last]) = self.end_gradients(curve, points) else { return };
        let mut parts = self.net.parts(curve, self.draft);
        if parts.is_empty() {
            parts.extend(self.part_between(points));
        }
        if parts.is_empty() {
            return self
                .draft
                .notes
                .fault(curve, "is not located on net elements, and was left out");
        }
        if curve.word("curveType") == "mixed" {
            self.draft
                .notes
                .assume(curve, "The average gradient of a mixed curve holds all over it");
        }
        let has_mixed_flags = has_mixed_flags(&parts);
        let mut parts = Vec::from_iter(parts.into_iter().map(|part| {
            let runs = self.sense(curve, &part, has_mixed_flags);
            (part, runs)
        }));
        if first == last {
            for (part, runs) in parts {
                let kind = RangeKind::Gradient(runs.pick(first, -first));
                self.add_range(curve, part.edge, part.span, kind);
            }
        } else {
            parts.sort_by_key(|(part, _)| part.element?.attr("sequence")?.parse::<u64>().ok());
            self.steps(curve, &parts, [first, last]);
        }
    }

    /// The gradients at a curve's beginning and end.
    fn end_gradients(
        &mut self,
        curve: Element<'x>,
        points: [Option<Element<'x>>; 2],
    ) -> Option<[Gradient; 2]> {
        let notes = &mut self.draft.notes;
        let delta = notes.optional(curve, "deltaGradient", Gradient::new);
        let changed = |gradient: Gradient, delta: Gradient| {
            Gradient::from_units(gradient.units() + delta.units())
        };
        if curve.attr("gradient").is_none() {
            let at_points = points.map(|point| notes.optional(point?, "gradient", Gradient::new));
            match (at_points, delta) {
                ([Some(first), Some(last)], _) => return Some([first, last]),
                ([Some(first), None], Some(delta)) => return Some([first, changed(first, delta)]),
                ([None, Some(last)], Some(delta)) => return Some([changed(last, -delta), last]),
                _ => {}
            }
        }
        let first = notes.required(curve, "gradient", Gradient::new)?;
        Some([first, changed(first, delta.unwrap_or_default())])
    }

    /// The part between two geometry points, if they lie on one edge.
    fn part_between(&mut self, [begin, end]: [Option<Element<'x>>; 2]) -> Option<Part<'x>> {
        let (begin, end) = (self.net.spot(begin?, self.draft)?, self.net.spot(end?, self.draft)?);
        (begin.edge == end.edge).then(|| Part {
            element: None,
            edge: begin.edge,
            span: begin.offset.min(end.offset)..begin.offset.max(end.offset),
            is_descending: begin.offset > end.offset,
        })
    }

    /// The direction on a part's edge in which a positive gradient rises.
    fn sense(&mut self, curve: Element<'x>, part: &Part<'x>, has_mixed_flags: bool) -> Direction {
        let stated = part.location().and_then(|location| facing(location).direction());
        let is_flagged = part.is_flagged_as_turned() && !part.is_descending;
        let heeds_flag = self.file.heeds_orientation_flag;
        let notes = &mut self.draft.notes;
        if stated == Some(Direction::Backward) {
            notes.fault(curve, "applies in reverse, so its sign is in doubt");
        } else if stated.is_some() && part.is_descending && !heeds_flag {
            notes.fault(curve, "runs against its own direction, so its sign is in doubt");
        } else if is_flagged && has_mixed_flags && !heeds_flag {
            notes.fault(
                curve,
                "turns a part by the obsolete keepsOrientation, so its sign is in doubt",
            );
        } else if is_flagged && heeds_flag {
            notes.assume(curve, "A gradient was turned round by keepsOrientation; check its sign");
        } else if is_flagged {
            notes.assume(
                curve,
                "The obsolete keepsOrientation did not turn a gradient; check its sign",
            );
        }
        if part.is_descending || (is_flagged && heeds_flag) {
            Direction::Backward
        } else {
            Direction::Forward
        }
    }

    /// Adds a gradient that changes evenly along `parts`. Each step takes its steeper end, so no
    /// train runs down a steeper slope than it is given.
    fn steps(
        &mut self,
        curve: Element<'x>,
        parts: &[(Part<'x>, Direction)],
        [first, last]: [Gradient; 2],
    ) {
        if self.is_one_line(parts) {
            let assumption =
                "A changing gradient became steps of up to 1 ‰, each rounded to the steeper";
            self.draft.notes.assume(curve, assumption);
        } else {
            let problem =
                "changes over parts that do not follow each other, so its steps are in doubt";
            self.draft.notes.fault(curve, problem);
        }
        let total: Length = parts.iter().map(|(part, _)| part.span.end - part.span.start).sum();
        let change = last.units() - first.units();
        let count = ((change.abs() + STEP.units() - 1) / STEP.units()).min(MAX_STEPS);
        let mut passed = Length::ZERO;
        for (part, runs) in parts {
            let length = part.span.end - part.span.start;
            for step in 0..count {
                let [from, to] = [step, step + 1].map(|border| {
                    (total.scaled(border as f64 / count as f64) - passed)
                        .clamp(Length::ZERO, length)
                });
                let [a, b] = [step, step + 1].map(|border| first.units() + change * border / count);
                let steeper = Gradient::from_units(if a.abs() > b.abs() { a } else { b });
                let (start, end) = (part.span.start, part.span.end);
                let span = runs.pick(start + from..start + to, end - to..end - from);
                self.add_range(
                    curve,
                    part.edge,
                    span,
                    RangeKind::Gradient(runs.pick(steeper, -steeper)),
                );
            }
            passed = passed + length;
        }
    }

    /// Whether each part begins at the node at which the one before it ends.
    fn is_one_line(&self, parts: &[(Part<'x>, Direction)]) -> bool {
        // The edges are the draft's last tracks, after the links within three-way points.
        let tracks = &self.draft.tracks[self.draft.tracks.len() - self.net.edges.len()..];
        parts.array_windows().all(|[(before, leaves), (after, enters)]| {
            tracks[before.edge].at(leaves.pick(End::End, End::Start)).node
                == tracks[after.edge].at(enters.pick(End::Start, End::End)).node
        })
    }
}
