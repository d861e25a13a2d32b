//! Signals, and which kind each is.

use std::cell::OnceCell;
use std::collections::HashSet;

use pointwork_layout::{ObjectKind, SignalKind};

use super::Reader;
use crate::draft::Role;
use crate::railml3::extensions::{REGISTER, fact};
use crate::railml3::file::File;
use crate::railml3::{facing, references, routes};
use crate::xml::{Element, ElementExt};

/// What a signal is for, in rising order of what it does to routes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Function {
    Unknown,
    Distant,
    Shunting,
    Main,
}

impl Function {
    fn named(word: &str) -> Self {
        match word.to_ascii_lowercase().as_str() {
            "main" | "main+shunting" | "combined" | "entry" | "exit" | "block"
            | "blockinterface" | "lineinterface" | "intermediate" | "intermediatestop"
            | "junction" | "group" | "trackend" => Self::Main,
            "shunting" | "barrage" => Self::Shunting,
            "distant" | "repeater" => Self::Distant,
            _ => Self::Unknown,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Construction {
    LightOrSemaphore,
    Board,
    Virtual,
}

/// What the interlocking does with the signals. It tells the kind of those that state none.
pub struct Uses<'x> {
    /// Few files need these, and they have many routes.
    route_ends: OnceCell<HashSet<&'x str>>,
    distants: HashSet<&'x str>,
    /// Whether any signal in the file states its function.
    are_functions_stated: bool,
    /// Some other writers call every signal fixed, even their light signals.
    is_fixed_meant: bool,
}

impl<'x> Uses<'x> {
    pub fn new(file: &File<'x>) -> Self {
        let aspects =
            file.assets("aspectRelation").iter().flat_map(|relation| relation.all("distantAspect"));
        let distants = aspects.flat_map(|aspect| references(aspect, "refersToSignal"));
        let interlocked = file.assets("signalIL").iter();
        let repeaters = interlocked.flat_map(|&signal| references(signal, "hasRepeater"));
        let signals = file.members("signalsIS");
        Self {
            route_ends: OnceCell::new(),
            distants: distants.chain(repeaters).map(|id| file.physical(id)).collect(),
            are_functions_stated: signals
                .iter()
                .any(|&signal| !stated_functions(file, signal).is_empty()),
            is_fixed_meant: file.is_ours
                || signals.iter().any(|signal| signal.flag("isSwitchable") == Some(true)),
        }
    }
}

impl<'x> Reader<'_, 'x> {
    pub(super) fn signal(&mut self, signal: Element<'x>) {
        let Some(spot) = self.spot(signal) else { return };
        let (kind, assumption) = self.signal_kind(signal);
        if let Some(assumption) = assumption {
            self.draft.notes.assume(signal, assumption);
        }
        if signal.child("isSpeedSignal").is_some_and(|board| board.elements().next().is_none()) {
            self.draft.notes.skip_attribute(signal, "speed");
        }
        let role = self.role(signal, kind);
        if !self.file.is_ours {
            role.explain(signal, &mut self.draft.notes);
        }
        let mut kinds = self.draft.signals(signal, role, facing(spot.location));
        let sighting = fact(signal, "sighting_mm", self.draft);
        for kind in &mut kinds {
            if let ObjectKind::Signal(signal) = kind {
                signal.sighting = sighting;
            }
        }
        self.add_objects(signal, spot, kinds);
    }

    /// A signal's kind, with what was assumed to find it.
    fn signal_kind(&mut self, signal: Element<'x>) -> (SignalKind, Option<&'static str>) {
        let (function, assumption) = self.function(signal);
        let is_board = self.part(signal, "isEtcsSignal").is_some()
            && signal.flag("isSwitchable") != Some(true);
        let kind = match function {
            Function::Unknown => return (SignalKind::Sign, assumption),
            Function::Distant => SignalKind::Distant,
            Function::Shunting => SignalKind::Shunting,
            Function::Main if is_board => SignalKind::MarkerBoard,
            Function::Main => SignalKind::Main,
        };
        if !self.states.is_in_use(signal) {
            (
                SignalKind::Sign,
                Some("A signal that is not in use became a sign, which ends no route"),
            )
        } else {
            (kind, assumption)
        }
    }

    fn function(&mut self, signal: Element<'x>) -> (Function, Option<&'static str>) {
        let stated = stated_functions(self.file, signal);
        for &word in stated.iter().filter(|word| Function::named(word) == Function::Unknown) {
            self.draft.notes.unknown_value(signal, ("function", word), "ends no route for it");
        }
        // One mast may carry several functions. If any ends routes, the signal does.
        if let Some(function) = stated.into_iter().map(Function::named).max() {
            return (function, None);
        }
        let is_ours = |kind: &Element<'x>| {
            kind.attr("rulebook").is_some_and(|book| book.starts_with(REGISTER))
        };
        let written =
            signal.all("typeDesignator").find(is_ours).and_then(|kind| kind.attr("entry"));
        if let Some(word) = written {
            return (Function::named(word), None);
        }

        let is_for_movements = self.part(signal, "isTrainMovementSignal").is_some();
        let states_a_kind = |part: Element<'_>| {
            part.tag() != "isValid"
                && (part.tag().starts_with("is") || part.tag() == "typeDesignator")
        };
        let may_be_main = is_for_movements || !signal.elements().any(states_a_kind);
        // If a file tells its signals apart, a signal about which it is silent is no main signal.
        let is_like_the_others = !self.signal_uses.are_functions_stated
            && match self.file.assets("signalIL") {
                [] => is_for_movements,
                _ => !self.file.assets_of(signal).is_empty(),
            };
        let is_distant = signal.attr("id").is_some_and(|id| self.signal_uses.distants.contains(id));
        if may_be_main && (self.ends_routes(signal) || (is_like_the_others && !is_distant)) {
            let assumption =
                "An interlocked or movement signal that states no kind became a main signal";
            (Function::Main, Some(assumption))
        } else if is_distant {
            (Function::Distant, None)
        } else if is_for_movements {
            let assumption =
                "A movement signal that states no kind, and ends no listed route, became a sign";
            (Function::Unknown, Some(assumption))
        } else {
            let assumption = "A signal of no known function became a sign, which ends no route";
            (Function::Unknown, Some(assumption).filter(|_| !self.file.is_ours))
        }
    }

    fn ends_routes(&self, signal: Element<'x>) -> bool {
        let ends = self.signal_uses.route_ends.get_or_init(|| {
            let routes = self.file.assets("route").iter();
            routes.flat_map(|&route| routes::ends(self.file, route)).flatten().collect()
        });
        signal.attr("id").is_some_and(|id| ends.contains(id))
    }

    fn role(&mut self, signal: Element<'x>, kind: SignalKind) -> Role {
        let construction = self.construction(signal);
        let assets = self.file.assets_of(signal);
        let has_flag = |name| assets.iter().any(|asset| asset.flag(name) == Some(true));
        let is_virtual = construction == Some(Construction::Virtual) || has_flag("isVirtual");
        let cannot_show_stop = match kind {
            SignalKind::Main | SignalKind::Shunting => {
                is_virtual || has_flag("isNotWired") || self.is_fixed(signal, construction)
            }
            // It stops trains, though it is fixed and not wired.
            SignalKind::MarkerBoard => {
                is_virtual || fact(signal, "virtual", self.draft) == Some(true)
            }
            SignalKind::Distant | SignalKind::Sign => false,
        };
        let functions = stated_functions(self.file, signal);
        let repeats = functions.iter().any(|word| word.eq_ignore_ascii_case("repeater"));
        let is_repeater =
            fact(signal, "repeater", self.draft).unwrap_or(repeats && kind == SignalKind::Distant);
        Role { kind, cannot_show_stop, is_repeater, end_only: false }
    }

    fn construction(&mut self, signal: Element<'x>) -> Option<Construction> {
        let part = self.part(signal, "signalConstruction")?;
        let stated = part.attr("type")?;
        Some(match part.word("type").as_str() {
            "light" | "semaphore" => Construction::LightOrSemaphore,
            "board" => Construction::Board,
            "virtual" => Construction::Virtual,
            _ => {
                self.draft.notes.unknown_value(part, ("type", stated), "was taken as virtual");
                Construction::Virtual
            }
        })
    }

    fn is_fixed(&mut self, signal: Element<'x>, construction: Option<Construction>) -> bool {
        let is_called_fixed = signal.flag("isSwitchable") == Some(false);
        match construction {
            Some(Construction::LightOrSemaphore)
                if is_called_fixed && !self.signal_uses.is_fixed_meant =>
            {
                let assumption = "The file calls no signal switchable, but its light and semaphore \
                                  signals were taken to show stop";
                self.draft.notes.assume(signal, assumption);
                false
            }
            Some(Construction::LightOrSemaphore) | None => is_called_fixed,
            Some(Construction::Board | Construction::Virtual) => true,
        }
    }

    /// A child of the signal, or else of its template.
    fn part(&self, signal: Element<'x>, tag: &str) -> Option<Element<'x>> {
        signal.child(tag).or_else(|| self.file.named_by(signal, "basedOnTemplate")?.child(tag))
    }
}

/// The words for a signal's functions, in the interlocking and in the infrastructure.
fn stated_functions<'x>(file: &File<'x>, signal: Element<'x>) -> Vec<&'x str> {
    let types = |signal: Element<'x>| {
        Vec::from_iter(signal.all("isTrainMovementSignal").filter_map(|part| part.attr("type")))
    };
    let mut words = types(signal);
    words.extend(file.assets_of(signal).iter().filter_map(|asset| asset.attr("function")));
    match file.named_by(signal, "basedOnTemplate") {
        Some(template) if words.is_empty() => types(template),
        _ => words,
    }
}
