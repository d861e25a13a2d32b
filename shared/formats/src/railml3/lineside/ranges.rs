//! Restrictions, platforms and kilometrage, and what all ranges share.

use std::ops::Range;

use pointwork_layout::{Length, Platform, RangeKind, SpecialBrake};

use super::Reader;
use crate::railml3::extensions::fact;
use crate::railml3::locations::Part;
use crate::railml3::name;
use crate::xml::{Element, ElementExt};

/// Whether only some parts are flagged as turned, which shows that the writer meant the flag.
pub fn has_mixed_flags(parts: &[Part<'_>]) -> bool {
    parts.iter().any(Part::is_flagged_as_turned) && !parts.iter().all(Part::is_flagged_as_turned)
}

impl<'x> Reader<'_, 'x> {
    /// The parts of a range that braking depends on. It is a fault if there are none.
    pub(super) fn vital_parts(&mut self, element: Element<'x>) -> Vec<Part<'x>> {
        let parts = self.net.parts_on_any_level(element, self.draft);
        if parts.is_empty() {
            self.draft.notes.fault(element, "is not located on net elements, and was left out");
        }
        parts
    }

    pub(super) fn add_range(
        &mut self,
        source: Element<'x>,
        edge: usize,
        span: Range<Length>,
        kind: RangeKind,
    ) {
        let id = self.file.unescaped(source.attr("id").unwrap_or(source.tag()));
        self.draft.add_named_range(&id, name(source), &self.net.edges[edge].id, span, kind);
    }

    pub(super) fn restriction(&mut self, area: Element<'x>) {
        let kind = match area.word("type").as_str() {
            "other:reducedadhesion" => RangeKind::ReducedAdhesion,
            "noregenerativebrake" => RangeKind::BrakeInhibition(SpecialBrake::Regenerative),
            "nomagneticshoebrake" => RangeKind::BrakeInhibition(SpecialBrake::MagneticShoe),
            "noeddycurrentbrakeforemergencybrake" | "noeddycurrentbrakeforservicebrake" => {
                RangeKind::BrakeInhibition(SpecialBrake::EddyCurrent)
            }
            "other:noepbrake" => RangeKind::BrakeInhibition(SpecialBrake::Ep),
            _ => {
                let kind = area.attr("type").unwrap_or("no type");
                return self.draft.notes.skip_many(format!("<restrictionArea> of {kind}"), 1);
            }
        };
        // Pointwork writes one inhibition as two areas, for the emergency and the service brake.
        let twin = self.file.role(area, "service").and_then(|(id, _)| self.file.get(id));
        let of_twin = twin.map(|twin| self.net.parts(twin, self.draft)).unwrap_or_default();
        for part in self.vital_parts(area) {
            if !of_twin.iter().any(|other| (other.edge, &other.span) == (part.edge, &part.span)) {
                self.add_range(area, part.edge, part.span, kind);
            }
        }
    }

    /// Of an electrification section, only a ban on regenerative braking is kept.
    pub(super) fn electrification(&mut self, section: Element<'x>) {
        self.draft.notes.skip(section);
        let catenary = section.child("energyCatenary");
        if catenary.and_then(|catenary| catenary.flag("allowsRegenerativeBraking")) == Some(false) {
            for part in self.vital_parts(section) {
                let kind = RangeKind::BrakeInhibition(SpecialBrake::Regenerative);
                self.add_range(section, part.edge, part.span, kind);
            }
        }
    }

    pub(super) fn platform(&mut self, platform: Element<'x>) {
        // A platform that has edges is read as those.
        if platform.child("ownsPlatformEdge").is_some() || self.is_left_out_of_use(platform) {
            return;
        }
        let mut parts = self.net.parts(platform, self.draft);
        parts.retain(|part| {
            part.span.start >= Length::ZERO && part.span.end <= self.net.edges[part.edge].length
        });
        if parts.is_empty() {
            self.draft.notes.skip(platform);
        }
        for part in parts {
            let begin = part.element.and_then(|element| element.child("linearCoordinateBegin"));
            let is_turned = part.is_descending
                || (self.file.heeds_orientation_flag && part.is_flagged_as_turned());
            let side = begin.and_then(|begin| begin.side("lateralSide"));
            let side = side.map(|side| if is_turned { side.other() } else { side });
            let side = side.or_else(|| fact(platform, "side", self.draft));
            self.add_range(platform, part.edge, part.span, RangeKind::Platform(Platform::on(side)));
        }
    }

    pub(super) fn kilometrage(&mut self) {
        for edge in &self.net.edges {
            if let Some(kilometrage) = self.net.measures.kilometrage(edge) {
                let (id, kind) = (format!("{}.km", edge.id), RangeKind::Kilometrage(kilometrage));
                self.draft.add_range(&id, &edge.id, Length::ZERO..edge.length, kind);
            }
        }
    }
}
