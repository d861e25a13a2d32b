//! Quick fixes: the usual remedy for a diagnostic, as ordinary edits.

use std::collections::BTreeSet;

use super::{Arm, Change};
use crate::follow::LOST;
use crate::{
    ASSUMED_SPEED, Category, ChosenOverlap, Code, Diagnostic, Direction, Edit, Element, End,
    Gradient, Id, Identified, Length, NodeKind, Object, ObjectKind, Override, Port, RangeKind,
    RouteKey, Side, SpeedLimit, Waiver, gaps,
};

/// How far in rear of its signal a new balise group is placed.
const GROUP_IN_REAR: Length = Length::from_whole_metres(10);

const GONE: &str = "does not exist, or can no longer be told from another";

impl Diagnostic {
    /// What [`Change::fix`] would do about this, if anything.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a code has no quick fix until it is given one"
    )]
    pub fn fix_title(&self) -> Option<&'static str> {
        Some(match self.code {
            Code::EndsTouch if self.join().is_some() => "Join the ends",
            _ if self.is_from_import => "Mark as dealt with",
            Code::LengthAssumed => "Confirm the length",
            Code::SidesAssumed => "Confirm the sides",
            Code::GradientAssumed => "Enter as level",
            Code::SpeedAssumed | Code::TurnoutSpeedMissing => "Enter 40 km/h",
            Code::BeyondTrack => "Move onto the track",
            Code::DuplicateId => "Give it a new id",
            Code::UnconnectedPort => "Simplify the node",
            Code::DanglingReference | Code::NoSuchPort | Code::PortUsedTwice => "Cut it loose",
            Code::InvalidAlignment => "Remove the alignment",
            Code::DetectorMissing => "Place detectors",
            Code::BaliseGroupMissing => "Place a balise group",
            Code::ForbiddenRouteGone
            | Code::ChosenOverlapGone
            | Code::OverrideUnusable
            | Code::WaiverUnused => "Remove the decision",
            _ => return None,
        })
    }

    pub fn forbidden_route_gone(route: &RouteKey) -> Self {
        let message = format!("The forbidden route {} {GONE}.", spell(route));
        let hint = "A route between these two may now be allowed. Forbid the one that is meant, \
                    or remove the decision.";
        Self::error(Code::ForbiddenRouteGone, message)
            .at(&route.start)
            .hint(hint)
            .on_route(route.clone())
    }

    pub fn chosen_overlap_gone(chosen: &ChosenOverlap) -> Self {
        let ChosenOverlap { route, positions, .. } = chosen;
        let overlap = positions.trim_end_matches(LOST);
        let message =
            format!("The overlap {overlap:?} chosen for the route {} {GONE}.", spell(route));
        let hint =
            "The table shows the default overlap meanwhile. Choose again, or remove the decision.";
        let error = Self::error(Code::ChosenOverlapGone, message).at(&route.start).hint(hint);
        error.on_route(route.clone()).fact("positions", positions)
    }

    #[doc(hidden)]
    pub fn override_unusable(decision: &Override, fault: &str) -> Self {
        let Override { route, reason, .. } = decision;
        let message =
            format!("An override ({reason}) of the route {} cannot hold: {fault}.", spell(route));
        let hint = "The table shows the derived value meanwhile. Override it again, or remove the decision.";
        let error = Self::error(Code::OverrideUnusable, message).at(&route.start).hint(hint);
        let cell = serde_json::to_string(&decision.cell).unwrap_or_default();
        error.on_route(route.clone()).fact("cell", cell).fact("reason", reason)
    }

    pub fn balise_group_missing(signal: &Object) -> Self {
        let message = format!(
            "Signal {} has no balise group, so it gives no level 1 authority.",
            signal.label()
        );
        Self::warning(Code::BaliseGroupMissing, message)
            .at(&signal.id)
            .hint("Its group must lie up to 50 m in rear of it.")
            .keyed()
    }

    pub fn waiver_unused(waiver: &Waiver) -> Self {
        let message = format!(
            "A waiver ({}) matches no warning now. It was for: {}",
            waiver.reason, waiver.message
        );
        Self { element: waiver.element.clone(), ..Self::warning(Code::WaiverUnused, message) }
    }
}

fn spell(RouteKey { start, end, positions }: &RouteKey) -> String {
    format!("from {start} to {end} by {:?}", positions.trim_end_matches(LOST))
}

impl Change<'_> {
    pub fn fix(&mut self, diagnostic: &Diagnostic) {
        let is_this = |other: Diagnostic| {
            (&other.element, &other.message, &other.key)
                == (&diagnostic.element, &diagnostic.message, &diagnostic.key)
        };
        self.join_ends(diagnostic);
        match (diagnostic.code, &diagnostic.element) {
            _ if diagnostic.is_from_import => {
                let mut notes = self.project.import_notes.clone();
                notes.retain(|note| !is_this(note.clone()));
                self.apply(Edit::ImportNotes(notes));
            }
            (Code::ForbiddenRouteGone, _) => self.decide(|decisions| {
                decisions
                    .forbidden_routes
                    .retain(|route| !is_this(Diagnostic::forbidden_route_gone(route)));
            }),
            (Code::ChosenOverlapGone, _) => self.decide(|decisions| {
                decisions
                    .overlaps
                    .retain(|overlap| !is_this(Diagnostic::chosen_overlap_gone(overlap)));
            }),
            (Code::OverrideUnusable, _) => self.decide(|decisions| {
                let is_meant = |decision: &Override| {
                    Diagnostic::override_unusable(decision, "").key == diagnostic.key
                };
                // Of two that are alike, the first holds.
                if let Some(place) = decisions.overrides.iter().rposition(is_meant) {
                    decisions.overrides.remove(place);
                }
            }),
            (Code::WaiverUnused, _) => self.decide(|decisions| {
                decisions.waivers.retain(|waiver| !is_this(Diagnostic::waiver_unused(waiver)));
            }),
            (Code::InvalidAlignment, Some(id)) => drop(self.apply(Edit::Align(id.clone(), None))),
            (Code::DuplicateId, Some(id)) => self.renumber(id),
            (code, Some(id)) => {
                if let Some(element) = self.project.element(id) {
                    self.mend(code, element);
                }
            }
            (_, None) => {}
        }
    }

    fn mend(&mut self, code: Code, element: Element) {
        match (code, element) {
            (Code::LengthAssumed, Element::Track(track)) => self.resize(&track.id, track.length),
            (Code::SidesAssumed, Element::Node(mut node)) => {
                node.sides_assumed = false;
                self.replace(node);
            }
            (Code::GradientAssumed, Element::Track(track)) => {
                for gap in self.gaps_in(&track.id, |kind| kind.gradient().is_some()) {
                    self.set_range(&track.id, gap, RangeKind::Gradient(Gradient::ZERO));
                }
            }
            (Code::SpeedAssumed, Element::Track(track)) => {
                let [forward, backward] = Direction::BOTH
                    .map(|way| self.gaps_in(&track.id, |kind| kind.is_line_speed(way)));
                for (gaps, others, way) in [
                    (&forward, &backward, Direction::Forward),
                    (&backward, &forward, Direction::Backward),
                ] {
                    for gap in gaps {
                        let limit =
                            SpeedLimit::new(ASSUMED_SPEED, (!others.contains(gap)).then_some(way));
                        self.set_range(&track.id, gap.clone(), RangeKind::Speed(limit));
                    }
                }
            }
            (Code::TurnoutSpeedMissing, Element::Node(mut node)) => {
                match &mut node.kind {
                    NodeKind::Points(points) => {
                        for leg in
                            points.diverging.map_or(vec![Side::Left, Side::Right], |leg| vec![leg])
                        {
                            points.speed_mut(leg).get_or_insert(ASSUMED_SPEED);
                        }
                    }
                    NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
                        slip.curve_speed = Some(ASSUMED_SPEED)
                    }
                    NodeKind::BufferStop
                    | NodeKind::OpenEnd
                    | NodeKind::Connection
                    | NodeKind::Crossing => {}
                }
                self.replace(node);
            }
            (Code::DetectorMissing, Element::Object(signal)) => self.detect_at(&signal),
            (Code::BaliseGroupMissing, Element::Object(signal)) => {
                let Some(direction) = signal.route_direction() else { return };
                let offset = signal.offset + direction.pick(-GROUP_IN_REAR, GROUP_IN_REAR);
                let offset = offset.min(self.length_of(&signal.track)).max(Length::ZERO);
                self.add_object(
                    &signal.track,
                    offset,
                    ObjectKind::balise_group(Some(direction), None),
                );
            }
            (Code::DetectorMissing, Element::Node(node)) => self.detect_around(&node.id),
            (Code::BeyondTrack, Element::Object(mut object)) => {
                object.offset = object.offset.min(self.length_of(&object.track)).max(Length::ZERO);
                self.replace(object);
            }
            (Code::BeyondTrack, Element::Range(range)) => {
                match range.clipped(Length::ZERO, self.length_of(&range.track)) {
                    Some(clipped) => self.replace(clipped),
                    None => self.remove(Category::Range, &range.id),
                }
            }
            (Code::UnconnectedPort, Element::Node(node)) if self.has_free_port(&node.id) => {
                self.dissolve(&node.id)
            }
            (Code::PortUsedTwice, Element::Node(node)) => {
                let mut taken = BTreeSet::new();
                let doubles = self.arms(&node.id).into_iter().filter(|arm| !taken.insert(arm.port));
                for arm in doubles {
                    self.cut_loose(&arm, &node.id);
                }
            }
            (Code::DanglingReference | Code::NoSuchPort, Element::Track(track)) => {
                for (end, at) in End::BOTH.map(|end| (end, track.at(end))) {
                    if !self
                        .project
                        .nodes
                        .get(&at.node)
                        .is_some_and(|node| node.kind.ports().contains(&at.port))
                    {
                        self.cut_loose(
                            &Arm { track: track.id.clone(), end, port: at.port },
                            &at.node,
                        );
                    }
                }
            }
            (Code::DanglingReference, other) => self.remove(other.category(), other.id()),
            _ => {}
        }
    }

    pub(super) fn length_of(&self, track: &Id) -> Length {
        self.project.tracks.get(track).map_or(Length::ZERO, |track| track.length)
    }

    fn gaps_in(
        &self,
        track: &Id,
        holds: impl Fn(&RangeKind) -> bool,
    ) -> Vec<std::ops::Range<Length>> {
        gaps(
            self.ranges_on(track).iter().filter(|range| holds(&range.kind)),
            Length::ZERO..self.length_of(track),
        )
    }

    fn cut_loose(&mut self, arm: &Arm, from: &Id) {
        let end = self.add_node(NodeKind::OpenEnd, self.spot(from));
        self.attach(arm, &end, Port::A);
    }

    /// Gives new ids to all but one of the elements that share `id`. References to the id go on
    /// meaning the element that keeps it.
    fn renumber(&mut self, id: &Id) {
        let categories =
            [Category::Range, Category::Object, Category::Track, Category::Node, Category::Train];
        let mut holders = Vec::new();
        for category in categories {
            while let Edit::Insert(element) = self.apply(Edit::Remove(category, id.clone())) {
                holders.push(element);
            }
        }
        let (trains, elements): (Vec<_>, Vec<_>) =
            holders.into_iter().partition(|holder| holder.category() == Category::Train);
        for mut holders in [trains, elements] {
            // Nodes and tracks are named by others, so the first of those keeps the id.
            holders.sort_by_key(|holder| holder.category() as u8);
            for (number, mut element) in holders.into_iter().enumerate() {
                if number > 0 {
                    *element.id_mut() = self.project.fresh_id(&format!("{id}."));
                }
                self.insert(element);
            }
        }
    }
}
