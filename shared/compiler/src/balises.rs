//! The telegrams of each balise group.
//!
//! A group at a main signal has one message for each of its routes, one for stop, and a default. Any
//! other group has one fixed message.

mod course;
mod message;
mod national;
mod omission;
mod packets;
mod steps;

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{BaliseGroup, Code, Diagnostic, Direction, Identified, ObjectKind, Project};
use pointwork_vital::balise::{Fault, UserData, Variable};

use crate::control::ControlTable;
use crate::{Graph, Route, numbering};
use course::{Course, Surveyor};
use message::{Content, Identity};
use national::national_packet;
use omission::Omission;

const MAX_NUMBER: u16 = 16382;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The group's number among the project's objects.
    pub object: usize,
    /// NID_BG.
    pub number: u16,
    /// The main signal that switches the group's message.
    pub signal: Option<usize>,
    /// The group's messages. The list is empty if an error prevents them.
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    pub aspect: Aspect,
    /// One telegram for each balise, in the nominal direction.
    pub telegrams: Vec<UserData>,
}

/// When a message is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Fixed,
    Stop,
    /// The balise is cut off from its signal.
    Default,
    /// A route is set. It is named by its number in the route table.
    Route(usize),
}

pub(crate) fn groups(
    project: &Project,
    graph: &Graph,
    routes: &[Route],
    control: &ControlTable,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Group> {
    let stated = project.objects.iter().enumerate().filter_map(|(at, object)| match object.kind {
        ObjectKind::BaliseGroup(group) => Some((at, group)),
        ObjectKind::Signal(_)
        | ObjectKind::Detector
        | ObjectKind::Derailer(_)
        | ObjectKind::ReferencePoint(_) => None,
    });
    let stated = BTreeMap::from_iter(stated);
    if stated.is_empty() {
        return Vec::new();
    }
    let Some(numbers) = numbers(project, &stated, diagnostics) else { return Vec::new() };
    let mut groups = BTreeMap::from_iter(stated.keys().zip(numbers).map(|(&object, number)| {
        (object, Group { object, number, signal: None, messages: Vec::new() })
    }));
    let surveyor = Surveyor::new(project, graph, routes, control);
    let switched = surveyor.switched_groups(stated.keys().copied());
    for (object, (signal, _)) in &switched {
        if let Some(group) = groups.get_mut(object) {
            group.signal = Some(*signal);
        }
    }

    let known = groups.clone();
    for (object, group) in &mut groups {
        let nominal = stated[object].direction.unwrap_or(Direction::Forward);
        let identity = Identity {
            country: project.settings.links.nid_c,
            number: group.number,
            nominal,
            balises: stated[object].balises,
        };
        let contents = contents(&surveyor, *object, switched.get(object));
        let composed = message::compose(project, identity, &contents, &known);
        group.messages = report(project, routes, group, composed, diagnostics);
    }
    let served = BTreeSet::from_iter(switched.values().map(|&(signal, _)| signal));
    let bare = project
        .objects
        .iter()
        .enumerate()
        .filter(|(at, object)| object.route_direction().is_some() && !served.contains(at));
    diagnostics.extend(bare.map(|(_, signal)| Diagnostic::balise_group_missing(signal)));
    diagnostics.extend(at_marker_lights(project, control, &served));
    groups.into_values().collect()
}

/// A switched group knows only the routes from its signal, and says stop for any other.
fn at_marker_lights(
    project: &Project,
    control: &ControlTable,
    served: &BTreeSet<usize>,
) -> impl Iterator<Item = Diagnostic> {
    let allowed = control.entries.iter().filter(|entry| !entry.is_forbidden && !entry.is_shunting);
    let passed = allowed.flat_map(|entry| &entry.marker_lights).map(|light| light.signal);
    BTreeSet::from_iter(passed.filter(|signal| served.contains(signal))).into_iter().map(|signal| {
        let signal = &project.objects[signal];
        let message = format!(
            "The balise group of signal {} trips a level 1 train that runs past its marker light.",
            signal.label()
        );
        let hint = "Give such trains a route to the signal and another from it, or forbid the routes past it.";
        Diagnostic::warning(Code::MarkerLightBalises, message).keyed().at(&signal.id).hint(hint)
    })
}

fn contents(
    surveyor: &Surveyor<'_>,
    group: usize,
    switched: Option<&(usize, Course)>,
) -> Vec<Content> {
    let Some((signal, approach)) = switched else {
        let courses = Direction::BOTH.into_iter().filter_map(|way| surveyor.only_way(group, way));
        return vec![Content::Fixed(courses.collect())];
    };
    let authorities = surveyor
        .authorities(*signal, approach)
        .map(|(route, course, end)| Content::Authority(route, course, end));
    [Content::Stop(approach.direction), Content::Default(approach.direction)]
        .into_iter()
        .chain(authorities)
        .collect()
}

fn numbers(
    project: &Project,
    stated: &BTreeMap<usize, BaliseGroup>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<u16>> {
    let mut holders = BTreeMap::new();
    for (object, number) in
        stated.iter().filter_map(|(&at, group)| Some((&project.objects[at], group.number?)))
    {
        if let Some(other) = holders.insert(number, object) {
            let message = format!(
                "Balise groups {} and {} both have the number {number}.",
                other.label(),
                object.label()
            );
            diagnostics.push(Diagnostic::error(Code::InvalidValue, message).at(&object.id));
        }
    }
    let keys =
        Vec::from_iter(stated.iter().map(|(&at, group)| (&*project.objects[at].id, group.number)));
    let numbers = numbering::assign(&keys, holders.into_keys(), 0..=MAX_NUMBER);
    if numbers.is_none() {
        let message = format!(
            "There are {} balise groups, and one NID_C has numbers for 16,383.",
            keys.len()
        );
        diagnostics.push(Diagnostic::error(Code::TooManyCodes, message));
    }
    numbers
}

fn report(
    project: &Project,
    routes: &[Route],
    group: &Group,
    composed: Result<Vec<(Message, Vec<Omission>)>, Fault>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Message> {
    let object = &project.objects[group.object];
    let composed = composed.unwrap_or_else(|fault| {
        let message =
            format!("The telegrams of balise group {} cannot be made: {fault}.", object.label());
        let mut error = Diagnostic::error(Code::BadTelegram, message).at(&object.id);
        if matches!(fault, Fault::TooBig(Variable::Q_LOCACC, _)) {
            error =
                error.hint("It is Q_NVLOCACC, and one unit of distance for rounding. Lower that.");
        }
        diagnostics.push(error);
        Vec::new()
    });
    let too_small = |problem: &str| {
        let message = format!("Balise group {} {problem}.", object.label());
        let warning = Diagnostic::warning(Code::BaliseGroupTooSmall, message).at(&object.id);
        warning.hint("Give it more balises, or put another group on the way.")
    };
    if group.signal.is_some()
        && composed.first().is_some_and(|(message, _)| message.telegrams.len() == 1)
    {
        let problem = "has one balise, so a train without linking cannot tell its direction, and ignores its stop";
        diagnostics.push(too_small(problem).fact("balises", "one"));
    }
    for (message, omissions) in composed.iter().filter(|(_, omissions)| !omissions.is_empty()) {
        let lacking = omission::describe(omissions);
        let warning = match message.aspect {
            Aspect::Route(at) => {
                let problem = format!("has no room for {lacking} on route {}", routes[at].id());
                too_small(&problem).on_route(routes[at].key())
            }
            Aspect::Fixed | Aspect::Stop | Aspect::Default => {
                too_small(&format!("has no room for {lacking}"))
            }
        };
        diagnostics.push(warning.fact("lacking", omission::waiver_fact(omissions)));
    }
    composed.into_iter().map(|(message, _)| message).collect()
}
