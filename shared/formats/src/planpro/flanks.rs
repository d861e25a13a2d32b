//! The file's own flank protection, for the audit.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Id, ListedFlank, ListedGuard, NodePort};

use super::components::{self, ByElement, Component, Role};
use super::net::Net;
use super::state::{Item, State};
use crate::draft::{Draft, Source};

/// Adds each `Fla_Schutz` that a move over one leg of ordinary points asks for.
pub fn add<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    components: &[Component<'x>],
    draft: &mut Draft<'x>,
) {
    let by_element = components::by_element(components);
    let mut sections = HashMap::<String, Vec<Id>>::new();
    for link in state.all("Fla_Freimelde_Zuordnung") {
        let section = state.follow(link, "ID_FMA_Anlage", "FMA_Anlage");
        let section = section.filter(|_| link.is_set("Fla_Raum_Freimeldung"));
        let ids = section.and_then(Source::source_id).map(Id::from);
        sections.entry(link.word("ID_Fla_Schutz")).or_default().extend(ids);
    }
    for item in state.all("Fla_Schutz") {
        let blades = by_element.get(&item.word("ID_Anforderer_Element")).map(Vec::as_slice);
        let points = match blades {
            Some([only]) if !only.is_of_slip() => only.node(net),
            _ => None,
        };
        let Some((points, taken)) = points.zip(item.side("Fahrt_Ueber")) else {
            let kind = "flank protection of a slip, a shunting area or contested points";
            draft.notes.skip_many(kind.into(), 1);
            continue;
        };
        let leg = NodePort::new(points.clone(), taken.other().leg());
        let mut flank = ListedFlank::new(item.source_id().unwrap_or(item.noun()), leg);
        for part in passed_on(state, item) {
            flank.guards.extend(guards(state, net, &by_element, part));
            flank.sections.extend(sections.get(&part.guid_key()).into_iter().flatten().cloned());
        }
        draft.rest.listed_tables.flanks.push(flank);
    }
}

/// A `Fla_Schutz`, and all to which it passes the demand on.
fn passed_on<'x>(state: &State<'x>, first: Item<'x>) -> Vec<Item<'x>> {
    let (mut parts, mut open, mut seen) = (Vec::new(), vec![first], HashSet::new());
    while let Some(part) = open.pop() {
        if seen.insert(part.guid_key()) {
            parts.push(part);
            for attribute in ["ID_Fla_Weitergabe_R", "ID_Fla_Weitergabe_L"] {
                open.extend(state.follow(part, attribute, "Fla_Schutz"));
            }
        }
    }
    parts
}

/// The signal that protects, or every pair of blades and every derailer of the element that does.
fn guards<'x>(
    state: &State<'x>,
    net: &Net<'x>,
    by_element: &ByElement<'_, 'x>,
    item: Item<'x>,
) -> Vec<ListedGuard> {
    let signal = state.follow(item, "ID_Fla_Signal", "Signal").and_then(Source::source_id);
    let components = by_element.get(&item.word("ID_Fla_W_Gsp_Element")).into_iter().flatten();
    let movable = components.filter_map(|component| match component.role {
        Role::Blades => {
            Some(ListedGuard::new(component.node(net)?.clone(), item.side("Fla_W_Lage")))
        }
        Role::Derailer => Some(ListedGuard::new(component.item.source_id()?, None)),
        Role::Crossing | Role::Special => None,
    });
    signal.map(|signal| ListedGuard::new(signal, None)).into_iter().chain(movable).collect()
}
