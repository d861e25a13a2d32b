//! States of use: what is operational, and what is closed or merely planned.
//!
//! No date is evaluated. An element that is out of use at any stated time counts as out of use.

use std::collections::HashMap;

use pointwork_layout::Length;

use super::file::File;
use super::net::Net;
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// In rising order of restriction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Operational,
    Planned,
    Closed,
}

pub struct States<'a, 'x> {
    file: &'a File<'x>,
    by_id: HashMap<&'x str, State>,
    /// The state of the elements that have none of their own.
    of_file: State,
    /// The most restricted state that counts as in use.
    usable: State,
}

impl<'a, 'x> States<'a, 'x> {
    pub fn read(file: &'a File<'x>, net: &Net<'x>, draft: &mut Draft<'x>) -> Self {
        let notes = &mut draft.notes;
        let mut by_id = HashMap::new();
        let mut add = |id: Option<&'x str>, state: Option<State>| {
            if let Some((id, state)) = id.zip(state) {
                let known = by_id.entry(file.physical(id)).or_insert(state);
                *known = state.max(*known);
            }
        };
        // railML 3.3 has the file's states in `<common>`, and an element's state within it.
        let common = file.root.path("common/states/state").into_iter();
        let mut of_file = Vec::from_iter(common.filter_map(|stated| state(stated, notes)));
        if file.root.document().input_text().contains("elementState") {
            for stated in file.root.descendants().filter(|node| node.tag() == "elementState") {
                let owner =
                    stated.parent_element().filter(|parent| parent.tag() != "infrastructureState");
                if let Some(owner) = owner {
                    add(owner.attr("id"), state(stated, notes));
                }
            }
        }
        for group in file.infrastructure.path("infrastructureStates/infrastructureState") {
            let of_group = state(group, notes);
            // A group whose members share its state is about those members, and not the whole file.
            let mut is_about_file = true;
            for member in group.all("elementState") {
                let of_member = state(member, notes).or(of_group);
                is_about_file &= of_member != of_group;
                add(member.attr("refersToElement"), of_member);
            }
            of_file.extend(of_group.filter(|_| is_about_file));
        }

        // States of the whole file follow each other in time, and it describes the time of its use.
        let of_file = of_file.into_iter().min().unwrap_or(State::Operational);
        let mut states = Self { file, by_id, of_file, usable: State::Operational };
        if states.is_plan(net) {
            states.usable = State::Planned;
            notes.assume_once("The whole infrastructure is planned, and was read as it will be.");
        }
        for area in file.infrastructure.path("genericLocations/genericArea") {
            if states.own(area).is_some_and(|state| state > states.usable) {
                notes.skip_attribute(area, "state");
            }
        }
        states
    }

    pub fn is_in_use(&self, element: Element<'x>) -> bool {
        let of_parent = || self.own(self.file.named_by(element, "belongsToParent")?);
        self.own(element).or_else(of_parent).unwrap_or(self.of_file) <= self.usable
    }

    /// Marks each edge as out of use if it is, or if a track or line over any part of it is.
    pub fn close_tracks(&self, net: &mut Net<'x>, draft: &mut Draft<'x>) {
        let is_closed = |element| self.own(element).is_some_and(|state| state > self.usable);
        // For each edge that is closed: what closes it, and over which length.
        let mut closed = Vec::new();
        for (number, edge) in net.edges.iter().enumerate() {
            if !self.is_in_use(edge.element) {
                closed.push((number, edge.element, edge.length));
            }
        }
        for collection in self.file.infrastructure.path("topology/netElements/netElement") {
            let id = collection.attr("id").unwrap_or_default();
            if is_closed(collection) && net.number(id).is_none() {
                let edges = net.edges_within(id).into_iter();
                closed.extend(edges.map(|edge| (edge, collection, net.edges[edge].length)));
            }
        }
        for element in [self.file.members("tracks"), self.file.members("lines")].concat() {
            if !is_closed(element) {
                continue;
            }
            let parts = net.parts_on_any_level(element, draft);
            if parts.is_empty() {
                draft.notes.fault(element, "is not in use, but is not located on net elements");
            }
            for part in parts {
                let length = part.span.end - part.span.start;
                if length > Length::ZERO || net.edges[part.edge].length == Length::ZERO {
                    closed.push((part.edge, element, length));
                }
            }
        }
        for (number, element, length) in closed {
            let edge = &mut net.edges[number];
            edge.out_of_use = true;
            if length < edge.length {
                let assumption = "A track that is not in use in part is out of use as a whole";
                draft.notes.assume(element, assumption);
            } else if !self.file.is_ours {
                draft.notes.assume(element, "A track that is closed or planned is out of use");
            }
        }
    }

    fn own(&self, element: Element<'x>) -> Option<State> {
        self.by_id.get(element.attr("id")?).copied()
    }

    /// Whether the file says that it is planned, or every net element or every track does.
    fn is_plan(&self, net: &Net<'x>) -> bool {
        let are_planned = |elements: Vec<Element<'x>>| {
            !elements.is_empty()
                && elements.into_iter().all(|element| self.own(element) == Some(State::Planned))
        };
        let tracks = self.file.members("tracks");
        let located = tracks.iter().map(|track| track.path("linearLocation/associatedNetElement"));
        self.of_file == State::Planned
            || are_planned(net.edges.iter().map(|edge| edge.element).collect())
            || (are_planned(tracks.clone()) && located.flatten().count() >= net.edges.len())
    }
}

fn state(stated: Element<'_>, notes: &mut Notes) -> Option<State> {
    let value = stated.attr("value")?;
    Some(match stated.word("value").as_str() {
        "operational" => State::Operational,
        "planned" | "conceptual" => State::Planned,
        "closed" | "disabled" | "dismantled" | "withdrawn" => State::Closed,
        _ => {
            notes.unknown_value(stated, ("value", value), "was read as not in use");
            State::Closed
        }
    })
}
