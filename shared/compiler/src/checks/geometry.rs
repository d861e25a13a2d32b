//! The geometrical level against itself and against the topology. No table depends on it, so only
//! data that cannot be read is an error.

use foldhash::HashMap;
use pointwork_layout::map::{Course, Pose};
use pointwork_layout::{
    ASSUMED_SPEED, Alignment, Code, Diagnostic, Direction, End, Id, Identified, Length, Node,
    NodeKind, Plan, Port, Project, Range, RangeKind, Side, Speed, Track, USUAL_EXTENT,
};

/// The widest gap between two pieces of an alignment, in metres.
const MAX_GAP: f64 = 0.05;
/// The sharpest kink between links, in degrees. Straight blades leave their stock rail at about one
/// degree, so junctions are allowed more.
const MAX_KINK: f64 = 0.2;
const MAX_KINK_AT_JUNCTIONS: f64 = 2.0;
/// A polyline bends at every point, so only what no train could pass counts.
const MAX_BEND: f64 = 45.0;
/// A map's scale may be off by a part in a thousand, and a slope adds to a track's length.
const LENGTH_SHARE: f64 = 0.003;
const LENGTH_SLACK: f64 = 0.1;
/// How far a stated gradient may differ from the heights, in per mille.
const MAX_GRADIENT_DIFFERENCE: f64 = 1.0;
/// On standard gauge, v² = R × this / 11.8: 160 mm of cant and 130 mm of cant deficiency.
const MAX_CANT_MM: f64 = 290.0;

/// A track that has a plan.
struct AlignedTrack<'p> {
    track: &'p Track,
    course: Course,
    is_surveyed: bool,
}

struct Checker<'p, 'd> {
    project: &'p Project,
    ranges: HashMap<&'p Id, Vec<&'p Range>>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let mut checker = Checker { project, ranges: HashMap::default(), diagnostics };
    checker.extents();
    if project.geometry.alignments.is_empty() {
        return;
    }
    for range in &project.ranges {
        checker.ranges.entry(&range.track).or_default().push(range);
    }
    let all = Vec::from_iter(
        project
            .geometry
            .alignments
            .iter()
            .filter_map(|(id, alignment)| checker.alignment(id, alignment)),
    );
    let mut arms = HashMap::<&Id, Vec<(&AlignedTrack<'_>, End)>>::default();
    for (aligned, end) in all.iter().flat_map(|aligned| End::BOTH.map(|end| (aligned, end))) {
        arms.entry(&aligned.track.at(end).node).or_default().push((aligned, end));
    }
    for node in &project.nodes {
        checker.node(node, arms.get(&node.id).map_or(&[], Vec::as_slice));
    }
    if !all.is_empty() {
        checker.missing();
    }
}

impl<'p> Checker<'p, '_> {
    fn warn(&mut self, warning: Diagnostic, element: &Id, hint: &str) {
        self.diagnostics.push(warning.at(element).hint(hint));
    }

    fn extents(&mut self) {
        for node in &self.project.nodes {
            if let NodeKind::Points(points) = node.kind
                && points.extent.is_some_and(|extent| extent <= Length::ZERO)
            {
                let message = format!("The extent of points {} must be above zero.", node.label());
                self.diagnostics.push(Diagnostic::error(Code::InvalidValue, message).at(&node.id));
            }
        }
    }

    fn missing(&mut self) {
        let has_plan = |track: &Track| {
            self.project
                .geometry
                .alignments
                .get(&track.id)
                .is_some_and(|alignment| alignment.plan.is_some())
        };
        for track in self
            .project
            .tracks
            .iter()
            .filter(|track| track.length > Length::ZERO && !has_plan(track))
        {
            let message = format!("Track {} has no alignment, and is not on the map.", track.id);
            let warning = Diagnostic::warning(Code::AlignmentMissing, message).keyed();
            self.warn(warning, &track.id, "Lay one in the map view, or import a survey.");
        }
    }

    fn alignment(&mut self, id: &Id, alignment: &Alignment) -> Option<AlignedTrack<'p>> {
        let (track, course) =
            (self.project.tracks.get(id), alignment.plan.as_ref().map(Course::of));
        let fault = match &alignment.plan {
            _ if track.is_none() => Some("is of a track that does not exist"),
            _ if !alignment.heights.is_sorted_by(|a, b| a.0 < b.0) => {
                Some("has heights whose offsets do not rise")
            }
            Some(Plan::Links(links)) if links.iter().any(|link| link.length <= Length::ZERO) => {
                Some("has a link whose length is not above zero")
            }
            _ => matches!(course, Some(None)).then_some("has a plan with no length"),
        };
        if let Some(fault) = fault {
            let message = format!("The alignment of {id} {fault}.");
            self.diagnostics.push(Diagnostic::error(Code::InvalidAlignment, message).at(id));
            return None;
        }
        self.heights(track?, alignment);
        let aligned = AlignedTrack {
            track: track?,
            course: course??,
            is_surveyed: matches!(alignment.plan, Some(Plan::Polyline(_))),
        };
        self.length(&aligned);
        self.joints(&aligned);
        self.radii(&aligned);
        Some(aligned)
    }

    fn length(&mut self, AlignedTrack { track, course, .. }: &AlignedTrack<'_>) {
        let (stated, drawn) = (track.length.metres(), course.length());
        if (stated - drawn).abs() > LENGTH_SLACK + LENGTH_SHARE * stated {
            let message = format!(
                "Track {} is {} long, and its alignment {drawn:.3} m.",
                track.id, track.length
            );
            let warning = Diagnostic::warning(Code::AlignmentLength, message)
                .fact("length_m", track.length)
                .fact("drawn_m", format!("{drawn:.3}"));
            self.warn(
                warning,
                &track.id,
                "Tables use the track's length. Correct whichever is wrong.",
            );
        }
    }

    /// The first fault of each kind is enough to find the place.
    fn joints(&mut self, aligned @ AlignedTrack { track, course, .. }: &AlignedTrack<'_>) {
        let joints = || {
            course
                .curves()
                .iter()
                .zip(course.placed().skip(1))
                .map(|(rear, (along, ahead))| (along, rear.end(), ahead.start))
        };
        let warning = |code, along, fault: String| {
            let at = format!("{:.0}", course.offset(along, track).metres());
            let message = format!("The alignment of track {} has, at {at} m, {fault}.", track.id);
            Diagnostic::warning(code, message).fact("at_m", at)
        };
        if let Some((along, rear, ahead)) =
            joints().find(|&(_, rear, ahead)| gap(rear, ahead) > MAX_GAP)
        {
            let metres = format!("{:.2}", gap(rear, ahead));
            let warning = warning(Code::AlignmentGap, along, format!("a gap of {metres} m"));
            self.warn(warning.fact("gap_m", metres), &track.id, ALIGNMENT_HINT);
        }
        let max_angle = if aligned.is_surveyed { MAX_BEND } else { MAX_KINK };
        if let Some((along, rear, ahead)) =
            joints().find(|&(_, rear, ahead)| kink(rear, ahead) > max_angle)
        {
            let degrees = format!("{:.1}", kink(rear, ahead));
            let warning = warning(Code::AlignmentKink, along, format!("a kink of {degrees}°"));
            self.warn(warning.fact("kink_deg", degrees), &track.id, ALIGNMENT_HINT);
        }
    }

    fn heights(&mut self, track: &Track, alignment: &Alignment) {
        let ranges = self.ranges.get(&track.id).into_iter().flatten().copied();
        let differing = ranges.filter_map(|range| {
            let stated = range.kind.gradient()?;
            let (from, to) = (
                range.from.max(alignment.heights.first()?.0),
                range.to.min(alignment.heights.last()?.0),
            );
            let (rise, run) = (
                (alignment.height_at(to)? - alignment.height_at(from)?).metres(),
                (to - from).metres(),
            );
            // Heights are stored to the millimetre, which on a short stretch is a steep slope.
            let differs =
                (1000.0 * rise - stated.value() * run).abs() > MAX_GRADIENT_DIFFERENCE * run + 2.0;
            (run > 0.0 && differs).then(|| (range, stated, 1000.0 * rise / run))
        });
        for (range, stated, measured) in Vec::from_iter(differing) {
            let message = format!(
                "Gradient {} on track {} is {stated}, and the heights there give {measured:.1} ‰.",
                range.label(),
                track.id
            );
            let warning = Diagnostic::warning(Code::GradientContradicted, message)
                .fact("stated_per_mille", stated)
                .fact("measured_per_mille", format!("{measured:.1}"));
            self.warn(
                warning,
                &range.id,
                "Braking uses the gradient. Correct it, or take it from the heights.",
            );
        }
    }

    /// A polyline has no radius until it is fitted.
    fn radii(&mut self, AlignedTrack { track, course, .. }: &AlignedTrack<'_>) {
        let places = course.placed().flat_map(|(start, curve)| {
            [0.001, 0.25, 0.5, 0.75, 0.999].map(|share| {
                (start + share * curve.length, curve.curvature_at(share * curve.length).abs())
            })
        });
        let excesses =
            places.filter(|&(_, curvature)| curvature > 0.0).filter_map(|(along, curvature)| {
                let (offset, allowed) =
                    (course.offset(along, track), (MAX_CANT_MM / 11.8 / curvature).sqrt());
                let speed = self.speed_at(track, offset);
                (speed.value() > allowed).then_some((
                    speed.value() / allowed,
                    offset,
                    speed,
                    curvature,
                    allowed,
                ))
            });
        if let Some((_, offset, speed, curvature, allowed)) =
            excesses.max_by(|a, b| a.0.total_cmp(&b.0))
        {
            let [at, radius] =
                [offset.metres(), 1.0 / curvature].map(|metres| format!("{metres:.0}"));
            let message = format!(
                "On track {} at {at} m, {speed} is too fast for a radius of {radius} m, which allows {:.0} km/h at most.",
                track.id,
                allowed.floor()
            );
            let warning = Diagnostic::warning(Code::RadiusTooTight, message)
                .fact("at_m", at)
                .fact("speed_kmh", speed)
                .fact("radius_m", radius);
            self.warn(warning, &track.id, "Lower the speed, or correct the alignment.");
        }
    }

    /// The speed limit at an offset, in the faster direction.
    fn speed_at(&self, track: &Track, offset: Length) -> Speed {
        let ranges = self.ranges.get(&track.id).into_iter().flatten();
        let holding = ranges.filter(|range| (range.from..=range.to).contains(&offset));
        let line_speed = |way| {
            let limits = |is_restriction: bool| {
                let limits = holding.clone().filter_map(move |range| match range.kind {
                    RangeKind::Speed(limit) if !is_restriction => Some(limit),
                    RangeKind::SpeedRestriction(limit) if is_restriction => Some(limit),
                    RangeKind::Gradient(_)
                    | RangeKind::Speed(_)
                    | RangeKind::SpeedRestriction(_)
                    | RangeKind::ReducedAdhesion
                    | RangeKind::BrakeInhibition(_)
                    | RangeKind::Platform(_)
                    | RangeKind::Kilometrage(_) => None,
                });
                limits.filter(move |limit| limit.applies(way)).map(|limit| limit.speed).min()
            };
            let line = limits(false).or(self.project.settings.line_speed).unwrap_or(ASSUMED_SPEED);
            limits(true).map_or(line, |restriction| restriction.min(line))
        };
        let turnouts = End::BOTH.into_iter().filter_map(|end| {
            let NodeKind::Points(points) = self.project.nodes.get(&track.at(end).node)?.kind else {
                return None;
            };
            let is_within =
                end.pick(offset, track.length - offset) <= points.extent.unwrap_or(USUAL_EXTENT);
            points.speed(track.at(end).port.side()?).filter(|_| is_within)
        });
        let [forward, backward] = Direction::BOTH.map(line_speed);
        turnouts.fold(forward.max(backward), Speed::min)
    }

    fn node(&mut self, node: &Node, arms: &[(&AlignedTrack<'_>, End)]) {
        let leaving = |&(aligned, end): &(&AlignedTrack<'_>, End)| {
            end.pick(aligned.course.at(0.0), aligned.course.at(f64::MAX).reversed())
        };
        let port = |&(aligned, end): &(&AlignedTrack<'_>, End)| aligned.track.at(end).port;
        let pairs = || {
            arms.iter().enumerate().flat_map(|(at, a)| arms[at + 1..].iter().map(move |b| (a, b)))
        };
        let subject = |a: &AlignedTrack<'_>, b: &AlignedTrack<'_>| {
            format!(
                "At {} {}, tracks {} and {}",
                node.kind.noun(),
                node.label(),
                a.track.id,
                b.track.id
            )
        };

        if let Some((a, b)) = pairs().find(|(a, b)| gap(leaving(a), leaving(b)) > MAX_GAP) {
            let metres = format!("{:.2}", gap(leaving(a), leaving(b)));
            let message = format!("{} end {metres} m apart.", subject(a.0, b.0));
            let warning = Diagnostic::warning(Code::AlignmentGap, message);
            self.warn(warning.fact("gap_m", metres), &node.id, ALIGNMENT_HINT);
        }
        let kinked =
            pairs().filter(|(a, b)| node.kind.joins(port(a), port(b))).find_map(|(a, b)| {
                // A slip's curve lies within its node.
                let is_slip_curve = node.kind.ports().len() == 4 && port(a).across() != port(b);
                let max_angle = match node.kind {
                    _ if a.0.is_surveyed || b.0.is_surveyed || is_slip_curve => MAX_BEND,
                    NodeKind::Connection => MAX_KINK,
                    NodeKind::BufferStop
                    | NodeKind::OpenEnd
                    | NodeKind::Points(_)
                    | NodeKind::Crossing
                    | NodeKind::SingleSlip(_)
                    | NodeKind::DoubleSlip(_) => MAX_KINK_AT_JUNCTIONS,
                };
                Some((a, b, kink(leaving(a).reversed(), leaving(b))))
                    .filter(|&(.., angle)| angle > max_angle)
            });
        if let Some((a, b, angle)) = kinked {
            let degrees = format!("{angle:.1}");
            let message = format!("{} meet at a kink of {degrees}°.", subject(a.0, b.0));
            let warning = Diagnostic::warning(Code::AlignmentKink, message);
            self.warn(warning.fact("kink_deg", degrees), &node.id, ALIGNMENT_HINT);
        }

        let course = |wanted: Port| {
            arms.iter()
                .find(|arm| port(arm) == wanted)
                .map(|(aligned, end)| aligned.course.from_end(*end))
        };
        let lefts = [Port::Left, Port::ALeft, Port::BLeft]
            .into_iter()
            .filter(|_| node.kind != NodeKind::Crossing);
        if lefts
            .filter_map(|left| course(left)?.side_from(&course(left.mirrored())?))
            .any(|side| side == Side::Right)
        {
            let message = format!(
                "At {} {}, the left leg lies to the right on the map.",
                node.kind.noun(),
                node.label()
            );
            let warning = Diagnostic::warning(Code::SidesContradicted, message).keyed();
            self.warn(
                warning,
                &node.id,
                "Route indexes depend on the sides. Swap them, or correct the alignments.",
            );
        }
    }
}

const ALIGNMENT_HINT: &str = "Correct the alignment in the map view.";

fn gap(a: Pose, b: Pose) -> f64 {
    (a.point - b.point).length()
}

fn kink(a: Pose, b: Pose) -> f64 {
    a.turn_to(b).abs().to_degrees()
}
