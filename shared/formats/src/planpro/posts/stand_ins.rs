//! A plan may give one stopping place twice: as a fictitious signal, and as a board, another signal
//! or the end of the track.

use std::collections::{HashMap, HashSet};

use pointwork_layout::{Direction, End, Id, Length, Object, ObjectKind, Signal, SignalKind};

use crate::draft::Draft;

/// A fictitious signal and the board that shows it are no further apart than this.
const BOARD_REACH: Length = Length::from_whole_metres(10);
/// Two signals, or a signal and a track end, that are no further apart than this are in one place.
const SAME_PLACE: Length = Length::from_whole_metres(1);

/// Makes a sign of each such fictitious signal, so that no route runs from it to its twin. Returns
/// the id of the twin by that of the signal.
pub fn take_over(draft: &mut Draft<'_>) -> HashMap<Id, Id> {
    let (mut taken, mut along) = (HashMap::new(), HashMap::<_, Vec<usize>>::new());
    for (number, object) in draft.objects.iter().enumerate() {
        if let Some(direction) = object.governed_direction() {
            along.entry((object.track.clone(), direction)).or_default().push(number);
        }
    }
    let dead_ends = dead_ends(draft);
    // From the last, so that of two fictitious signals the first stays.
    for number in (0..draft.objects.len()).rev() {
        let object = &draft.objects[number];
        let Some(fictitious) = signal(object).filter(is_fictitious) else { continue };
        let way = (object.track.clone(), fictitious.direction);
        let near = along.get(&way).into_iter().flatten().copied().filter(|&other| other != number);
        let twins = near.filter(|&other| stands_in(&draft.objects[other], object));
        let twin =
            twins.min_by_key(|&twin| signal(&draft.objects[twin]).map(|at| is_fictitious(&at)));
        let end = dead_ends.get(&way).filter(|(_, at)| (*at - object.offset).abs() <= SAME_PLACE);
        let twin_id = twin.map(|twin| &draft.objects[twin].id);
        let Some(stand_in) = twin_id.or(end.map(|(node, _)| node)).cloned() else { continue };

        let (id, name) = (object.id.clone(), object.name.clone());
        for earlier in taken.values_mut().filter(|earlier| **earlier == id) {
            *earlier = stand_in.clone();
        }
        taken.insert(id, stand_in);
        draft.objects[number].kind = ObjectKind::signal(SignalKind::Sign, fictitious.direction);
        // A limit of shunt has no name of its own, and the planners' routes go by this one.
        if let Some(board) =
            twin.filter(|&twin| signal(&draft.objects[twin]).is_some_and(|at| at.end_only))
            && !name.is_empty()
        {
            draft.objects[number].name = std::mem::replace(&mut draft.objects[board].name, name);
        }
    }
    taken
}

fn signal(object: &Object) -> Option<Signal> {
    let ObjectKind::Signal(signal) = object.kind else { return None };
    object.governed_direction().map(|_| signal)
}

fn is_fictitious(signal: &Signal) -> bool {
    signal.cannot_show_stop && !signal.end_only
}

/// Whether a signal on the same track, for the same direction, does the work of a fictitious one.
fn stands_in(other: &Object, fictitious: &Object) -> bool {
    let Some((twin, unreal)) = signal(other).zip(signal(fictitious)) else { return false };
    let is_board = twin.kind == SignalKind::MarkerBoard || twin.end_only;
    let reach = if is_board { BOARD_REACH } else { SAME_PLACE };
    twin.kind.bounds_routes() == unreal.kind.bounds_routes()
        && (other.offset - fictitious.offset).abs() <= reach
}

/// The node and the offset at which a track ends, by the track and the direction toward that end.
fn dead_ends(draft: &Draft<'_>) -> HashMap<(Id, Direction), (Id, Length)> {
    let nodes = draft.nodes.iter().filter(|node| node.kind.ports().len() == 1);
    let nodes = HashSet::<_>::from_iter(nodes.map(|node| &node.id));
    let ends = draft.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
    let dead = ends.filter(|(track, end)| nodes.contains(&track.at(*end).node));
    dead.map(|(track, end)| {
        let way = (track.id.clone(), end.inward().reversed());
        (way, (track.at(end).node.clone(), end.pick(Length::ZERO, track.length)))
    })
    .collect()
}
