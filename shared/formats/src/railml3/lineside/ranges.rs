//! Speeds, gradients, restrictions, platforms and kilometrage.

use pointwork_layout::{
    Direction, Gradient, Kilometrage, Length, Platform, RangeKind, SpecialBrake, SpeedLimit,
};

use super::Reader;
use crate::draft::Facing;
use crate::railml3::net::Edge;
use crate::railml3::{extensions, facing};
use crate::xml::{Element, ElementExt};

/// The part of one edge that a linear location covers.
struct Part<'a, 'x> {
    element: Element<'x>,
    edge: &'a Edge<'x>,
    span: std::ops::Range<Length>,
    /// The direction on the edge in which the location runs.
    runs: Direction,
}

impl<'a, 'x> Reader<'a, 'x> {
    fn parts(&mut self, element: Element<'x>) -> Vec<Part<'a, 'x>> {
        let mut parts = Vec::new();
        for location in
            ["linearLocation", "areaLocation"].into_iter().flat_map(|tag| element.all(tag))
        {
            for element in location.all("associatedNetElement") {
                let Some(number) = self.net.named_by(element, "netElementRef", self.draft) else {
                    continue;
                };
                let edge = &self.net.edges[number];
                let [begin, end] = ["Begin", "End"].map(|end| {
                    let stated = edge.offset(
                        element,
                        [&format!("pos{end}"), &format!("intrinsicCoord{end}")],
                        self.draft,
                    );
                    stated.or_else(|| {
                        edge.offset_of_measure(
                            element.child(&format!("linearCoordinate{end}"))?,
                            self.draft,
                        )
                    })
                });
                // Some writers turn a part round by its flag, others by the order of its ends.
                let turned = element.flag("keepsOrientation") == Some(false)
                    || begin.zip(end).is_some_and(|(a, b)| a > b);
                let runs = if turned { Direction::Backward } else { Direction::Forward };
                let begin = begin.unwrap_or(runs.pick(Length::ZERO, edge.length));
                let end = end.unwrap_or(runs.pick(edge.length, Length::ZERO));
                parts.push(Part { element, edge, span: begin.min(end)..begin.max(end), runs });
            }
        }
        parts
    }

    /// The parts of a range that braking depends on. It is a fault if there are none.
    fn vital_parts(&mut self, element: Element<'x>) -> Vec<Part<'a, 'x>> {
        let parts = self.parts(element);
        if parts.is_empty() {
            self.draft.notes.fault(element, "is not located on net elements, and was left out");
        }
        parts
    }

    fn add_range(&mut self, source: Element<'x>, part: Part<'a, 'x>, kind: RangeKind) {
        self.draft.add_range(
            &extensions::unescaped(source.attr("id").unwrap_or(source.tag()), source),
            &part.edge.id,
            part.span,
            kind,
        );
    }

    pub(super) fn speed(&mut self, section: Element<'x>) {
        if section.attr("maxSpeed").is_none() {
            self.draft.notes.fault(section, "has no maxSpeed, and was left out");
        }
        let Some(speed) = self.draft.notes.speed(section, "maxSpeed") else { return };
        if extensions::has_role(section, "line")
            && self.draft.rest.settings.line_speed == Some(speed)
        {
            return;
        }
        let mut profiles = section
            .all("validForSpeedProfile")
            .filter_map(|reference| self.speed_profiles.get(reference.attr("ref")?));
        let restricts = section.flag("isTemporary") == Some(true)
            || profiles.any(|profile| profile.word("influence") == "decreasing");
        for part in self.vital_parts(section) {
            let facing = part.element.parent_element().map_or(Facing::Unknown, facing);
            if facing == Facing::Unknown {
                self.draft
                    .notes
                    .assume(section, "A speed that states no direction holds both ways");
            }
            let limit = SpeedLimit::new(
                speed,
                facing.direction().map(|direction| part.runs.pick(direction, direction.reversed())),
            );
            let kind = if restricts {
                RangeKind::SpeedRestriction(limit)
            } else {
                RangeKind::Speed(limit)
            };
            self.add_range(section, part, kind);
        }
    }

    pub(super) fn gradient(&mut self, curve: Element<'x>) {
        let Some(gradient) = self.draft.notes.required(curve, "gradient", Gradient::new) else {
            return;
        };
        for part in self.vital_parts(curve) {
            let facing =
                part.element.parent_element().and_then(|location| facing(location).direction());
            if facing == Some(Direction::Backward) {
                self.draft.notes.fault(curve, "applies in reverse, so its sign is in doubt");
            }
            let kind = RangeKind::Gradient(part.runs.pick(gradient, -gradient));
            self.add_range(curve, part, kind);
        }
    }

    pub(super) fn restriction(&mut self, area: Element<'x>) {
        let kind = match area.word("type").as_str() {
            // One inhibition is written for both kinds of braking.
            _ if extensions::has_role(area, "service") => return,
            "other:reducedadhesion" => RangeKind::ReducedAdhesion,
            "noregenerativebrake" => RangeKind::BrakeInhibition(SpecialBrake::Regenerative),
            "nomagneticshoebrake" => RangeKind::BrakeInhibition(SpecialBrake::MagneticShoe),
            "noeddycurrentbrakeforemergencybrake" | "noeddycurrentbrakeforservicebrake" => {
                RangeKind::BrakeInhibition(SpecialBrake::EddyCurrent)
            }
            "other:noepbrake" => RangeKind::BrakeInhibition(SpecialBrake::Ep),
            _ => return self.draft.notes.skip(area),
        };
        for part in self.vital_parts(area) {
            self.add_range(area, part, kind);
        }
    }

    pub(super) fn platform(&mut self, platform: Element<'x>) {
        let mut parts = self.parts(platform);
        parts.retain(|part| part.span.start >= Length::ZERO && part.span.end <= part.edge.length);
        if parts.is_empty() {
            self.draft.notes.skip(platform);
        }
        for part in parts {
            let side = part
                .element
                .child("linearCoordinateBegin")
                .and_then(|begin| begin.side("lateralSide"));
            let side = side.map(|side| part.runs.pick(side, side.other()));
            let side = side.or_else(|| extensions::fact(platform, "side", self.draft));
            self.add_range(platform, part, RangeKind::Platform(Platform::on(side)));
        }
    }

    pub(super) fn kilometrage(&mut self, edge: &Edge<'x>) {
        let measure = |(share, mark): (f64, Element<'x>)| {
            let at = mark.child("linearCoordinate")?;
            let system = self.measures.get(at.attr("positioningSystemRef")?)?;
            let metres = at.loose_number("measure")?
                * if system.word("units").starts_with('k') { 1000.0 } else { 1.0 };
            Some((
                system.id(),
                edge.length.scaled(share.clamp(0.0, 1.0)),
                Length::from_metres(metres)?,
            ))
        };
        let marks: Vec<_> = edge.marks().into_iter().filter_map(measure).collect();
        let Some(&(system, offset, value)) = marks.first() else { return };
        let Some(&(.., last)) = marks.iter().rfind(|mark| mark.0 == system && mark.1 > offset)
        else {
            return;
        };
        let rising = if last < value { Direction::Backward } else { Direction::Forward };
        let kind = RangeKind::Kilometrage(Kilometrage::new(value, rising)).advanced(-offset);
        self.draft.add_range(&format!("{}.km", edge.id), &edge.id, Length::ZERO..edge.length, kind);
    }
}
