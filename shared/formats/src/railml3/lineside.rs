//! Objects and ranges.

use std::collections::HashMap;

use pointwork_layout::{
    Direction, Gradient, Kilometrage, Length, ObjectKind, Platform, RangeKind, SignalKind,
    SpecialBrake, SpeedLimit,
};

use super::net::{Edge, Net};
use super::{facing, interlocking, name, own};
use crate::draft::{Draft, Facing};
use crate::xml::{Element, ElementExt};

const MAIN_FUNCTIONS: [&str; 10] = [
    "main",
    "entry",
    "exit",
    "block",
    "blockinterface",
    "intermediate",
    "intermediatestop",
    "junction",
    "group",
    "combined",
];
const READ_ELSEWHERE: [&str; 5] = ["tracks", "switchesIS", "crossings", "bufferStops", "borders"];

pub fn read<'x>(infrastructure: Element<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut interlocked = HashMap::<_, Vec<_>>::new();
    for signal in interlocking(infrastructure, "signalIL") {
        interlocked
            .entry(signal.reference("refersTo").unwrap_or_default())
            .or_default()
            .push(signal);
    }
    let by_id = |own: Element<'x>| Some((own.attr("id")?, own));
    let common = |path| {
        infrastructure.document().root_element().path(path).into_iter().filter_map(by_id).collect()
    };
    let mut reader = Reader {
        net,
        draft,
        interlocked,
        own_assets: ["signalIL", "dangerPoint"]
            .into_iter()
            .filter(|_| own::is_ours(infrastructure))
            .flat_map(|tag| interlocking(infrastructure, tag).filter_map(by_id))
            .collect(),
        functions_stated: interlocking(infrastructure, "signalIL")
            .any(|own| own.attr("function").is_some()),
        speed_profiles: common("common/speedProfiles/speedProfile"),
        measures: common("common/positioning/linearPositioningSystems/linearPositioningSystem"),
    };
    for group in infrastructure.all("functionalInfrastructure").flat_map(ElementExt::elements) {
        if !READ_ELSEWHERE.contains(&group.tag()) {
            group.elements().for_each(|element| reader.read(element));
        }
    }
    for group in infrastructure.all("geometry").flat_map(ElementExt::elements) {
        group.elements().for_each(|element| reader.read(element));
    }
    net.edges.iter().for_each(|edge| reader.kilometrage(edge));
    for tag in ["overlap", "tvdSection"] {
        interlocking(infrastructure, tag).for_each(|element| draft.notes.skip(element));
    }
}

struct Reader<'a, 'x> {
    net: &'a Net<'x>,
    draft: &'a mut Draft<'x>,
    /// The `<signalIL>` elements, by the id of their `<signalIS>`.
    interlocked: HashMap<&'x str, Vec<Element<'x>>>,
    own_assets: HashMap<&'x str, Element<'x>>,
    functions_stated: bool,
    speed_profiles: HashMap<&'x str, Element<'x>>,
    measures: HashMap<&'x str, Element<'x>>,
}

/// The part of one edge that a linear location covers.
struct Part<'a, 'x> {
    element: Element<'x>,
    edge: &'a Edge<'x>,
    span: std::ops::Range<Length>,
    /// The direction on the edge in which the location runs.
    runs: Direction,
}

impl<'a, 'x> Reader<'a, 'x> {
    fn read(&mut self, element: Element<'x>) {
        match element.tag() {
            "signalIS" => {
                let kind = self.signal_kind(element);
                self.object(element, |draft, facing| draft.signals(element, kind, facing));
            }
            "trainDetectionElement" if element.word("type") != "clearancepoint" => {
                self.object(element, |_, _| vec![ObjectKind::Detector]);
            }
            "balise" | "baliseGroup"
                if element
                    .attr("belongsToParent")
                    .or(element.attr("belongsToBaliseGroup"))
                    .is_none() =>
            {
                let count =
                    element.attr("numberOfBalisesInGroup").and_then(|count| count.parse().ok());
                self.object(element, |_, facing| {
                    vec![ObjectKind::balise_group(facing.direction(), count)]
                });
            }
            "derailerIS" => {
                self.object(element, |_, facing| {
                    vec![ObjectKind::derailer(facing.direction(), element.side("derailSide"))]
                });
            }
            "speedSection" => self.speed(element),
            "gradientCurve" => self.gradient(element),
            "platform" | "platformEdge" => self.platform(element),
            "restrictionArea" => self.restriction(element),
            "geometryPoint" | "horizontalCurve" if own::is_ours(element) => {
                if let Some(feature) = own::feature(element) {
                    self.object(element, |_, _| vec![ObjectKind::ReferencePoint(feature)]);
                }
            }
            _ => self.draft.notes.skip(element),
        }
    }

    fn object(
        &mut self,
        element: Element<'x>,
        kinds: impl FnOnce(&mut Draft<'x>, Facing) -> Vec<ObjectKind>,
    ) {
        let Some((location, edge, offset)) = self.net.spot(element, self.draft) else {
            return self.draft.notes.fault(element, "has no place on a track, and was left out");
        };
        if self.net.has_other_place(element, (edge, offset), self.draft) {
            self.draft
                .notes
                .fault(element, "stands in several places, and was put at the first alone");
        }
        let mut kinds = kinds(self.draft, facing(location));
        for kind in &mut kinds {
            own::complete_object(kind, element, &self.own_assets, self.draft);
        }
        let first = self.draft.objects.len();
        let id = self.draft.add_objects(element, name(element), kinds, |_| {
            (self.net.edges[edge].id.clone(), offset)
        });
        let id = own::restored(id, element, self.draft);
        self.draft.objects[first].id = id.clone();
        self.net.survey(&id, location, self.draft);
    }

    fn signal_kind(&mut self, signal: Element<'x>) -> SignalKind {
        let interlocked = signal.attr("id").and_then(|id| self.interlocked.get(id));
        let movement = signal.child("isTrainMovementSignal");
        // One mast may carry several functions. If any ends routes, the signal does.
        let functions = interlocked.into_iter().flatten().map(|own| own.word("function"));
        let mut functions = Vec::from_iter(
            functions.chain(signal.all("isTrainMovementSignal").map(|own| own.word("type"))),
        );
        functions.retain(|word| !word.is_empty());
        let has = |words: &[&str]| functions.iter().any(|own| words.contains(&own.as_str()));
        let is_board =
            signal.child("isEtcsSignal").is_some() && signal.flag("isSwitchable") != Some(true);
        let main = if is_board { SignalKind::MarkerBoard } else { SignalKind::Main };
        let states_a_kind =
            |part: Element<'_>| part.tag().starts_with("is") || part.tag() == "typeDesignator";
        // Where other signals state a function, a fixed one without is some board.
        let could_be_main = !self.functions_stated || signal.flag("isSwitchable") == Some(true);
        let is_plain =
            interlocked.is_some() && could_be_main && !signal.elements().any(states_a_kind);

        let (kind, assumption) = match functions.is_empty() {
            _ if has(&MAIN_FUNCTIONS) => return main,
            _ if has(&["shunting"]) => return SignalKind::Shunting,
            _ if has(&["distant", "repeater"]) => return SignalKind::Distant,
            true if movement.is_some() || is_plain => {
                (main, "An interlocked or movement signal that states no kind became a main signal")
            }
            true if own::is_ours(signal) => return SignalKind::Sign,
            _ => (
                SignalKind::Sign,
                "A signal of no known function became a sign, which ends no route",
            ),
        };
        self.draft.notes.assume(signal, assumption);
        kind
    }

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

    /// The parts of a range that braking depends on.
    fn vital_parts(&mut self, element: Element<'x>) -> Vec<Part<'a, 'x>> {
        let parts = self.parts(element);
        if parts.is_empty() {
            self.draft.notes.fault(element, "is not located on net elements, and was left out");
        }
        parts
    }

    fn add_range(&mut self, source: Element<'x>, part: Part<'a, 'x>, kind: RangeKind) {
        self.draft.add_range(
            &own::unescaped(source.attr("id").unwrap_or(source.tag()), source),
            &part.edge.id,
            part.span,
            kind,
        );
    }

    fn speed(&mut self, section: Element<'x>) {
        if section.attr("maxSpeed").is_none() {
            self.draft.notes.fault(section, "has no maxSpeed, and was left out");
        }
        let Some(speed) = self.draft.notes.speed(section, "maxSpeed") else { return };
        if own::has_role(section, "line") && self.draft.rest.settings.line_speed == Some(speed) {
            return;
        }
        let mut profiles = section
            .all("validForSpeedProfile")
            .filter_map(|own| self.speed_profiles.get(own.attr("ref")?));
        let restricts = section.flag("isTemporary") == Some(true)
            || profiles.any(|own| own.word("influence") == "decreasing");
        for part in self.vital_parts(section) {
            let facing = part.element.parent_element().map_or(Facing::Unknown, facing);
            if facing == Facing::Unknown {
                self.draft
                    .notes
                    .assume(section, "A speed that states no direction holds both ways");
            }
            let limit = SpeedLimit::new(
                speed,
                facing.direction().map(|own| part.runs.pick(own, own.reversed())),
            );
            let kind = if restricts {
                RangeKind::SpeedRestriction(limit)
            } else {
                RangeKind::Speed(limit)
            };
            self.add_range(section, part, kind);
        }
    }

    fn gradient(&mut self, curve: Element<'x>) {
        let Some(gradient) = self.draft.notes.required(curve, "gradient", Gradient::new) else {
            return;
        };
        for part in self.vital_parts(curve) {
            let kind = RangeKind::Gradient(part.runs.pick(gradient, -gradient));
            self.add_range(curve, part, kind);
        }
    }

    fn restriction(&mut self, area: Element<'x>) {
        let kind = match area.word("type").as_str() {
            // One inhibition is written for both kinds of braking.
            _ if own::has_role(area, "service") => return,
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

    fn platform(&mut self, platform: Element<'x>) {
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
            let side = side.or_else(|| own::fact(platform, "side", self.draft));
            self.add_range(platform, part, RangeKind::Platform(Platform::on(side)));
        }
    }

    fn kilometrage(&mut self, edge: &Edge<'x>) {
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
