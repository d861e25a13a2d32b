//! Cuts tracks at their junctions, and follows `<connection>` references to join them up.

use std::collections::HashMap;

use pointwork_layout::{Code, Direction, End, Id, Length, NodeKind, NodePort, Port, Track};

use super::junctions::{Junction, Junctions};
use super::states::{self, States};
use super::{Piece, SourceTrack, facing, name, survey};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// Which end of which track a train enters after leaving an end of a track.
pub type Joints = HashMap<(usize, End), (usize, End)>;

/// What a `<connection>` belongs to.
#[derive(Clone)]
enum Owner {
    Port(NodePort),
    /// An end of one of the draft's tracks.
    Track(usize, End),
}

struct Connection<'x> {
    element: Element<'x>,
    owner: Owner,
    line_end: Option<(usize, End)>,
}

pub fn read<'x>(
    tracks: &mut [SourceTrack<'x>],
    reader: Junctions<'_, 'x>,
    states: States,
    draft: &mut Draft<'x>,
) -> Joints {
    let mut connections = Vec::new();
    for (number, track) in tracks.iter_mut().enumerate() {
        let junctions = reader.on_track(track, draft);
        let owners = cut(track, &junctions, draft);
        for ((element, owner), end) in track.ends.into_iter().zip(owners).zip(End::BOTH) {
            match element.child("connection") {
                Some(connection) => {
                    if element.child("bufferStop").is_some() {
                        let problem =
                            "has a <bufferStop> as well as a <connection>, which was followed";
                        draft.notes.fault(element, problem);
                    }
                    let line_end = Some((number, end));
                    connections.push(Connection { element: connection, owner, line_end });
                }
                None => {
                    let port = terminus(element, &track.id, states, draft);
                    attach(owner, port, draft);
                }
            }
        }
        let branches = junctions.into_iter().flat_map(|junction| junction.branches);
        connections.extend(branches.map(|(element, port)| Connection {
            element,
            owner: Owner::Port(port),
            line_end: None,
        }));
    }
    join(&connections, draft)
}

/// Makes a track's pieces, and returns what lies at its two ends.
fn cut<'x>(
    track: &mut SourceTrack<'x>,
    junctions: &[Junction<'x>],
    draft: &mut Draft<'x>,
) -> [Owner; 2] {
    let mut owners = [None, None];
    for gap in 0..=junctions.len() {
        let (rear, ahead) = (gap.checked_sub(1).map(|rear| &junctions[rear]), junctions.get(gap));
        let from = rear.map_or(Length::ZERO, |junction| junction.offset);
        let to = ahead.map_or(track.length, |junction| junction.offset);
        let ports = [
            rear.map(|junction| junction.ports[1].clone()),
            ahead.map(|junction| junction.ports[0].clone()),
        ];

        // A switch at the very end needs no piece beyond it, unless a signal stands there.
        let is_last_chance = ahead.is_none() && track.pieces.is_empty();
        match &ports {
            [None, Some(port)] if from == to && !has_signal(track, from, Direction::Forward) => {
                owners[0] = Some(Owner::Port(port.clone()));
            }
            [Some(port), None]
                if from == to && !is_last_chance && !has_signal(track, to, Direction::Backward) =>
            {
                owners[1] = Some(Owner::Port(port.clone()));
            }
            _ => {
                let id = if track.pieces.is_empty() {
                    track.id.clone()
                } else {
                    draft.derived_id(&track.id)
                };
                // An end of the track gets its port when its connection is followed.
                let [start, end] =
                    ports.map(|port| port.unwrap_or_else(|| NodePort::new("", Port::A)));
                let mut piece = Track::new(id.clone(), start, end, to - from);
                piece.name = name(track.element).unwrap_or(&track.id).to_owned();
                piece.out_of_use = states::closes_piece(track, (from, to), draft);
                draft.tracks.push(piece);
                track.pieces.push(Piece { id, from, to });
            }
        }
    }
    let (first, last) = (draft.tracks.len() - track.pieces.len(), draft.tracks.len() - 1);
    let [begin, end] = owners;
    [begin.unwrap_or(Owner::Track(first, End::Start)), end.unwrap_or(Owner::Track(last, End::End))]
}

fn has_signal(track: &SourceTrack<'_>, offset: Length, direction: Direction) -> bool {
    track.element.path("ocsElements/signals/signal").into_iter().any(|signal| {
        track.loose_offset(signal) == Some(offset)
            && facing(signal).direction().is_none_or(|faced| faced == direction)
    })
}

fn terminus<'x>(
    end: Element<'x>,
    track_id: &Id,
    states: States,
    draft: &mut Draft<'x>,
) -> NodePort {
    // A buffer stop protects a flank, so it counts only if nothing speaks against it.
    let open = end.child("openEnd").or_else(|| end.child("macroscopicNode"));
    let stated = match (open, end.child("bufferStop")) {
        (Some(open), stop) => {
            if let Some(stop) = stop {
                draft.notes.skip(stop);
            }
            if open.tag() == "macroscopicNode" {
                let assumption = "A track end at a macroscopic node became an open end";
                draft.notes.assume(open, assumption);
            }
            Some((open, NodeKind::OpenEnd))
        }
        (None, Some(stop)) if states.in_use(stop) => Some((stop, NodeKind::BufferStop)),
        (None, Some(stop)) => {
            draft.notes.assume(stop, "A buffer stop that is not in use became an open end");
            Some((stop, NodeKind::OpenEnd))
        }
        (None, None) => None,
    };
    let port = match stated {
        Some((element, kind)) => {
            // The schema gives a macroscopic node no id.
            let id = match element.tag() {
                "macroscopicNode" => draft.derived_id(&format!("{track_id}.end")),
                _ => draft.id_of(element),
            };
            draft.add_node(&id, name(element), kind);
            NodePort::new(id, Port::A)
        }
        None => {
            draft.notes.assume(end, "A track end that leads to nothing became an open end");
            draft.open_end(track_id)
        }
    };
    survey(&port.node, end, draft);
    port
}

fn join<'x>(connections: &[Connection<'x>], draft: &mut Draft<'x>) -> Joints {
    let mut by_id = HashMap::new();
    for (number, connection) in connections.iter().enumerate() {
        if connection
            .element
            .attr("id")
            .is_some_and(|id| *by_id.entry(id).or_insert(number) != number)
        {
            draft.notes.error(
                Code::DuplicateId,
                connection.element,
                None,
                "has the id of an earlier connection",
            );
        }
    }
    let target = |number: usize| {
        by_id
            .get(connections[number].element.attr("ref")?)
            .copied()
            .filter(|&other| other != number)
    };
    let mut partners: Vec<Option<usize>> = (0..connections.len())
        .map(|number| target(number).filter(|&other| target(other) == Some(number)))
        .collect();

    // A reference in one direction only is followed, if nothing contradicts it.
    for (number, connection) in connections.iter().enumerate() {
        let free = |other: &usize| partners[number].is_none() && partners[*other].is_none();
        if let Some(other) = target(number).filter(free).filter(|&other| target(other).is_none()) {
            (partners[number], partners[other]) = (Some(other), Some(number));
            draft
                .notes
                .fault(connection.element, "is not answered by the connection that it names");
        }
    }

    let mut joints = Joints::new();
    for (number, connection) in connections.iter().enumerate() {
        let Some(other) = partners[number] else {
            let port = draft.open_end(connection.element.attr("id").unwrap_or("connection"));
            let named = connection.element.attr("ref").unwrap_or_default();
            let (code, why) = match target(number) {
                Some(_) => (Code::PortUsedTwice, "leads elsewhere"),
                None => (Code::DanglingReference, "is not another connection"),
            };
            let problem = format!("names {named:?}, which {why}; the track was left open there");
            draft.notes.error(code, connection.element, Some(&port.node), &problem);
            attach(connection.owner.clone(), port, draft);
            continue;
        };
        joints.extend(connection.line_end.zip(connections[other].line_end));
        match (connection.owner.clone(), connections[other].owner.clone()) {
            _ if other < number => {}
            (owner, Owner::Port(port)) | (Owner::Port(port), owner) => attach(owner, port, draft),
            (first_owner, other) => {
                let id = draft.id_of(connection.element);
                draft.add_node(&id, None, NodeKind::Connection);
                if let Some(end) = connection.element.parent_element() {
                    survey(&id, end, draft);
                }
                attach(first_owner, NodePort::new(id.clone(), Port::A), draft);
                attach(other, NodePort::new(id, Port::B), draft);
            }
        }
    }
    joints
}

fn attach(owner: Owner, port: NodePort, draft: &mut Draft<'_>) {
    match owner {
        Owner::Track(track, end) => *draft.tracks[track].at_mut(end) = port,
        Owner::Port(owner_port) => draft.link(owner_port, port),
    }
}
