//! The functional and geometrical elements, and the objects among them.

mod ranges;

use std::collections::HashMap;

use pointwork_layout::{ObjectKind, SignalKind};

use super::net::Net;
use super::{extensions, facing, interlocking, name};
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
    let by_id = |element: Element<'x>| Some((element.attr("id")?, element));
    let common = |path| {
        infrastructure.document().root_element().path(path).into_iter().filter_map(by_id).collect()
    };
    let mut reader = Reader {
        net,
        draft,
        interlocked,
        exported_assets: ["signalIL", "dangerPoint"]
            .into_iter()
            .filter(|_| extensions::is_ours(infrastructure))
            .flat_map(|tag| interlocking(infrastructure, tag).filter_map(by_id))
            .collect(),
        functions_stated: interlocking(infrastructure, "signalIL")
            .any(|signal| signal.attr("function").is_some()),
        speed_profiles: common("common/speedProfiles/speedProfile"),
        measures: common("common/positioning/linearPositioningSystems/linearPositioningSystem"),
    };
    for group in infrastructure.all("functionalInfrastructure").flat_map(ElementExt::elements) {
        if !READ_ELSEWHERE.contains(&group.tag()) {
            for element in group.elements() {
                reader.read(element);
            }
        }
    }
    for group in infrastructure.all("geometry").flat_map(ElementExt::elements) {
        for element in group.elements() {
            reader.read(element);
        }
    }
    for edge in &net.edges {
        reader.kilometrage(edge);
    }
    for tag in ["overlap", "tvdSection"] {
        for element in interlocking(infrastructure, tag) {
            draft.notes.skip(element);
        }
    }
}

struct Reader<'a, 'x> {
    net: &'a Net<'x>,
    draft: &'a mut Draft<'x>,
    /// The `<signalIL>` elements, by the id of their `<signalIS>`.
    interlocked: HashMap<&'x str, Vec<Element<'x>>>,
    /// In a file that Pointwork wrote: the `<signalIL>` and `<dangerPoint>` elements, by id.
    exported_assets: HashMap<&'x str, Element<'x>>,
    functions_stated: bool,
    speed_profiles: HashMap<&'x str, Element<'x>>,
    measures: HashMap<&'x str, Element<'x>>,
}

impl<'x> Reader<'_, 'x> {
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
                let whole =
                    |count: f64| Some(count as u8).filter(|&rounded| f64::from(rounded) == count);
                let count = self.draft.notes.optional(element, "numberOfBalisesInGroup", whole);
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
            "geometryPoint" | "horizontalCurve" if extensions::is_ours(element) => {
                if let Some(feature) = extensions::feature(element) {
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
            extensions::complete_object(kind, element, &self.exported_assets, self.draft);
        }
        let first = self.draft.objects.len();
        let id = self.draft.add_objects(element, name(element), kinds, |_| {
            (self.net.edges[edge].id.clone(), offset)
        });
        let id = extensions::restored(id, element, self.draft);
        self.draft.objects[first].id = id.clone();
        self.net.survey(&id, location, self.draft);
    }

    fn signal_kind(&mut self, signal: Element<'x>) -> SignalKind {
        let interlocked = signal.attr("id").and_then(|id| self.interlocked.get(id));
        let movement = signal.child("isTrainMovementSignal");
        // One mast may carry several functions. If any ends routes, the signal does.
        let functions =
            interlocked.into_iter().flatten().map(|signal_il| signal_il.word("function"));
        let mut functions = Vec::from_iter(
            functions.chain(signal.all("isTrainMovementSignal").map(|part| part.word("type"))),
        );
        functions.retain(|word| !word.is_empty());
        let has =
            |words: &[&str]| functions.iter().any(|function| words.contains(&function.as_str()));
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
            true if extensions::is_ours(signal) => return SignalKind::Sign,
            _ => (
                SignalKind::Sign,
                "A signal of no known function became a sign, which ends no route",
            ),
        };
        self.draft.notes.assume(signal, assumption);
        kind
    }
}
