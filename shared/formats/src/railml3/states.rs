//! States of use: what is operational, and what is closed or merely planned.
//!
//! No date is evaluated. An element that is out of use at any stated time counts as out of use.

use std::cell::Cell;
use std::collections::HashMap;

use pointwork_layout::{Code, Length};

use super::file::File;
use super::net::Net;
use crate::draft::{Draft, Notes, State};
use crate::xml::{Element, ElementExt};

/// The most restricted state that the file gives to one element.
struct Statement<'x> {
    source: Element<'x>,
    state: State,
    is_read: Cell<bool>,
}

pub struct States<'a, 'x> {
    file: &'a File<'x>,
    by_id: HashMap<&'x str, Statement<'x>>,
    /// The state of the elements that have none of their own.
    of_file: State,
    is_plan: bool,
}

impl<'a, 'x> States<'a, 'x> {
    pub fn read(file: &'a File<'x>, net: &Net<'x>, draft: &mut Draft<'x>) -> Self {
        let notes = &mut draft.notes;
        let mut by_id = HashMap::new();
        let mut add = |source: Element<'x>, id: Option<&'x str>, state: Option<State>| {
            let Some(state) = state else { return };
            let statement = || Statement { source, state, is_read: Cell::new(false) };
            let known =
                by_id.entry(file.physical(id.unwrap_or_default())).or_insert_with(statement);
            if state > known.state {
                *known = statement();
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
                    add(stated, owner.attr("id"), state(stated, notes));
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
                add(member, member.attr("refersToElement"), of_member);
            }
            of_file.extend(of_group.filter(|_| is_about_file));
        }

        // States of the whole file follow each other in time, and it describes the time of its use.
        let of_file = of_file.into_iter().min().unwrap_or(State::InUse);
        let mut states = Self { file, by_id, of_file, is_plan: false };
        if states.is_all_planned(net) {
            states.is_plan = true;
            notes.file_is_plan();
        }
        states
    }

    pub fn is_in_use(&self, element: Element<'x>) -> bool {
        let of_parent = || self.own(self.file.named_by(element, "belongsToParent")?);
        self.own(element).or_else(of_parent).unwrap_or(self.of_file).is_in_use(self.is_plan)
    }

    /// Whether an element has a state of its own, and is not in use by it.
    pub fn is_closed(&self, element: Element<'x>) -> bool {
        self.own(element).is_some_and(|state| !state.is_in_use(self.is_plan))
    }

    /// Marks each edge as out of use if it is, or if a track or line over any part of it is.
    pub fn close_tracks(&self, net: &mut Net<'x>, draft: &mut Draft<'x>) {
        // For each edge that is closed: what closes it, and over which length.
        let mut closed = Vec::new();
        for (number, edge) in net.edges.iter().enumerate() {
            if !self.is_in_use(edge.element) {
                closed.push((number, edge.element, edge.length));
            }
        }
        for collection in self.file.infrastructure.path("topology/netElements/netElement") {
            let id = collection.attr("id").unwrap_or_default();
            if self.is_closed(collection) && net.number(id).is_none() {
                let edges = net.edges_within(id).into_iter();
                closed.extend(edges.map(|edge| (edge, collection, net.edges[edge].length)));
            }
        }
        for element in [self.file.members("tracks"), self.file.members("lines")].concat() {
            if !self.is_closed(element) {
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

    /// Reports the states that no step has asked for. One that only confirms the use of an element
    /// is no loss.
    pub fn report_unread(&self, notes: &mut Notes) {
        let mut unread =
            Vec::from_iter(self.by_id.iter().filter(|(_, state)| !state.is_read.get()));
        if unread.is_empty() {
            return;
        }
        unread.sort_by_key(|(_, statement)| statement.source.range().start);
        let elements = self.file.root.descendants().filter(Element::is_element);
        let elements = HashMap::<_, _>::from_iter(
            elements.filter_map(|element| Some((element.attr("id")?, element))),
        );
        for (id, &Statement { source, state, .. }) in unread {
            match (elements.get(id), state.is_in_use(self.is_plan)) {
                (Some(_), true) => {}
                (Some(&element), false) => notes.skip_attribute(element, "state"),
                (None, true) => {
                    notes
                        .assume(source, "The state of an element that does not exist was left out");
                }
                (None, false) => {
                    let problem = format!("takes {id:?} out of use, which does not exist");
                    notes.error(Code::DanglingReference, source, None, &problem);
                }
            }
        }
    }

    fn own(&self, element: Element<'x>) -> Option<State> {
        let statement = self.by_id.get(element.attr("id")?)?;
        statement.is_read.set(true);
        Some(statement.state)
    }

    /// Whether the file says that it is planned, or every net element or every track does.
    fn is_all_planned(&self, net: &Net<'x>) -> bool {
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
    notes.check_status(stated, "value", value);
    Some(State::of_railml(value))
}
