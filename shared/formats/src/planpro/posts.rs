//! Which of the project's signals do the work of each of the plan's.
//!
//! A plan has one signal where a project has a main signal and a shunting signal on one post.

mod stand_ins;

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Id, Object, ObjectKind, PassedBy, SignalKind};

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
        let (aspects, magnets) = (aspects::by_signal(state), magnets(state));
        let numbers = draft.objects.iter().enumerate().map(|(at, object)| (object.id.clone(), at));
        let numbers = HashMap::<_, _>::from_iter(numbers);
        let (mut shunting, mut passable) = (HashMap::new(), HashSet::new());
        let mut fictitious = Vec::new();
        for item in state.all("Signal") {
            let Some(&number) = item.source_id().and_then(|id| numbers.get(id)) else { continue };
            let ObjectKind::Signal(signal) = draft.objects[number].kind else { continue };
            let (key, id) = (item.guid_key(), draft.objects[number].id.clone());
            let shows = |name| aspects.get(&key).into_iter().flatten().any(|at| at.name == name);
            let mut part = signal;
            match signal.kind {
                SignalKind::Main if !signal.cannot_show_stop => {
                    if shows("Kl") {
                        passable.insert(id.clone());
                        let_pass(&mut draft.objects[number], PassedBy::Trains);
                    }
                    let is_lit = shows("Sh_1") || item.word("Signal_Art").contains("sperrsignal");
                    if !is_lit && item.word("Funktion_Ohne_Signal") != "rs" {
                        continue;
                    }
                    (part.kind, part.cannot_show_stop) = (SignalKind::Shunting, !is_lit);
                }
                SignalKind::Main if aspects::is_fictitious(item) => {
                    fictitious.push(number);
                    continue;
                }
                SignalKind::Shunting if is_train_target(item) || magnets.contains_key(&key) => {
                    let assumption = "A shunting signal at which trains stop became a main \
                                      signal that starts no route, with a shunting signal on its post";
                    draft.notes.assume(item, assumption);
                    let mut main = signal;
                    (main.kind, main.end_only) = (SignalKind::Main, true);
                    if !is_train_target(item) && magnets[&key] == Magnets::Switched {
                        main.passed_by = Some(PassedBy::Trains);
                        passable.insert(id.clone());
                    }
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
        let stand_ins = stand_ins::take_over(draft);
        let_shunting_pass(draft, fictitious);
        Self { stand_ins, shunting, passable }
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

fn let_pass(object: &mut Object, routes: PassedBy) {
    if let ObjectKind::Signal(signal) = &mut object.kind {
        signal.passed_by = Some(routes);
    }
}

/// Nothing on the ground tells a shunting move to stop at a fictitious signal for trains. So it runs
/// on, if the next signal on that track is one for shunting. `fictitious` holds object numbers.
fn let_shunting_pass(draft: &mut Draft<'_>, fictitious: Vec<usize>) {
    let mut along = HashMap::<_, Vec<_>>::new();
    for object in &draft.objects {
        let Some(direction) = object.governed_direction() else { continue };
        let (run, is_shunting) =
            (direction.pick(object.offset, -object.offset), object.route_direction().is_none());
        along.entry((object.track.clone(), direction)).or_default().push((run, is_shunting));
    }
    for number in fictitious {
        let object = &mut draft.objects[number];
        let Some(direction) = object.route_direction() else { continue };
        let here = direction.pick(object.offset, -object.offset);
        let beyond =
            along[&(object.track.clone(), direction)].iter().filter(|(run, _)| *run > here);
        if beyond.min().is_some_and(|&(_, is_shunting)| is_shunting) {
            let_pass(object, PassedBy::Shunting);
        }
    }
}

/// When a signal's PZB magnets stop trains.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Magnets {
    /// At all times, so no train passes the signal.
    Constant,
    /// Some trains pass, and others must stop.
    Switched,
}

/// The magnets by the key of their signal. A shunting signal needs them only if trains run up to it
/// while it shows stop. Plans often leave out that it is then a target for trains.
fn magnets(state: &State<'_>) -> HashMap<String, Magnets> {
    let mut by_signal = HashMap::new();
    for magnet in state.objects().filter(|item| item.noun() == "PZB_Element_Zuordnung") {
        let Some(signal) = magnet.key("ID_PZB_Element_Bezugspunkt") else { continue };
        let is_constant = magnet.word("Wirksamkeit") == "staendig_wirksam";
        let kind = if is_constant { Magnets::Constant } else { Magnets::Switched };
        let known = by_signal.entry(signal).or_insert(kind);
        *known = kind.max(*known);
    }
    by_signal
}
