//! Which of the project's signals do the work of each of the plan's.
//!
//! A plan has one signal where a project has a main signal and a shunting signal on one post.

mod stand_ins;

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Id, ObjectKind, SignalKind};

use super::aspects;
use super::state::{Item, State};
use crate::draft::{Draft, Source};

pub struct Posts {
    /// What has taken the place of a fictitious signal, by that signal's id.
    stand_ins: HashMap<Id, Id>,
    /// The shunting signal on a main signal's post, by the main signal's id.
    shunting: HashMap<Id, Id>,
    /// The main signals that can be switched off for a route that passes them.
    passable: HashSet<Id>,
}

impl Posts {
    /// Completes the draft's signals.
    pub fn settle<'x>(state: &State<'x>, draft: &mut Draft<'x>) -> Self {
        let (aspects, never_passed) = (aspects::by_signal(state), never_passed(state));
        let numbers = draft.objects.iter().enumerate().map(|(at, object)| (object.id.clone(), at));
        let numbers = HashMap::<_, _>::from_iter(numbers);
        let (mut shunting, mut passable) = (HashMap::new(), HashSet::new());
        for item in state.all("Signal") {
            let Some(&number) = item.source_id().and_then(|id| numbers.get(id)) else { continue };
            let ObjectKind::Signal(signal) = draft.objects[number].kind else { continue };
            let (key, id) = (item.guid_key(), draft.objects[number].id.clone());
            let shows = |name| aspects.get(&key).into_iter().flatten().any(|at| at.name == name);
            let mut part = signal;
            match signal.kind {
                SignalKind::Main if !signal.cannot_show_stop => {
                    passable.extend(shows("Kl").then(|| id.clone()));
                    let is_lit = shows("Sh_1") || item.word("Signal_Art").contains("sperrsignal");
                    if !is_lit && item.word("Funktion_Ohne_Signal") != "rs" {
                        continue;
                    }
                    (part.kind, part.cannot_show_stop) = (SignalKind::Shunting, !is_lit);
                }
                SignalKind::Shunting if is_train_target(item) || never_passed.contains(&key) => {
                    let assumption = "A shunting signal at which trains must stop became a main \
                                      signal that starts no route, with a shunting signal on its post";
                    draft.notes.assume(item, assumption);
                    let mut main = signal;
                    (main.kind, main.end_only) = (SignalKind::Main, true);
                    draft.objects[number].kind = ObjectKind::Signal(main);
                }
                _ => continue,
            }
            let mut object = draft.objects[number].clone();
            (object.id, object.kind) = (draft.derived_id(&id), ObjectKind::Signal(part));
            if !object.name.is_empty() {
                object.name += " Sh";
            }
            shunting.insert(id, object.id.clone());
            draft.objects.push(object);
        }
        Self { stand_ins: stand_ins::take_over(draft), shunting, passable }
    }

    /// The element at which moves end, if the plan has them end at this one.
    pub fn end(&self, id: Id) -> Id {
        self.stand_ins.get(&id).cloned().unwrap_or(id)
    }

    /// The signal at which a train route or a shunting route starts, if the plan names this one.
    pub fn start(&self, id: Id, is_shunting: bool) -> Id {
        let id = self.end(id);
        self.end(self.shunting.get(&id).filter(|_| is_shunting).cloned().unwrap_or(id))
    }

    pub fn is_passable(&self, id: &str) -> bool {
        self.passable.contains(id)
    }
}

fn is_train_target(signal: Item<'_>) -> bool {
    signal.word("Signal_Funktion") == "zug_ziel_signal"
        || signal.word("Funktion_Ohne_Signal") == "zs"
}

/// The keys of the signals whose PZB magnets are all active at all times, so that no train passes
/// them. Plans often leave out that such a shunting signal is a target for trains.
fn never_passed(state: &State<'_>) -> HashSet<String> {
    let magnets = state.objects().filter(|item| item.noun() == "PZB_Element_Zuordnung");
    let (constant, switched): (Vec<_>, Vec<_>) =
        magnets.partition(|magnet| magnet.word("Wirksamkeit") == "staendig_wirksam");
    let signals = |magnets: Vec<Item<'_>>| {
        HashSet::from_iter(magnets.iter().filter_map(|at| at.key("ID_PZB_Element_Bezugspunkt")))
    };
    &signals(constant) - &signals(switched)
}
