//! A plan may give one stopping place twice: as a fictitious signal, and as its Ne 14 board.

use std::collections::HashMap;

use pointwork_layout::{Id, Length, ObjectKind, SignalKind};

use crate::draft::Draft;

/// A fictitious signal and the board that shows it are no further apart than this.
const REACH: Length = Length::from_whole_metres(10);

/// Makes a sign of each fictitious main signal at a marker board, so that no route runs between the
/// two. Returns the board's id by that of the signal.
pub fn take_over(draft: &mut Draft<'_>) -> HashMap<Id, Id> {
    let mut boards = HashMap::<_, Vec<_>>::new();
    for object in &draft.objects {
        if let ObjectKind::Signal(signal) = object.kind
            && signal.kind == SignalKind::MarkerBoard
        {
            let way = (object.track.clone(), signal.direction);
            boards.entry(way).or_default().push((object.id.clone(), object.offset));
        }
    }
    let mut taken = HashMap::new();
    for object in &mut draft.objects {
        if let ObjectKind::Signal(signal) = object.kind
            && signal.kind == SignalKind::Main
            && signal.cannot_show_stop
            && let Some(near) = boards.get(&(object.track.clone(), signal.direction))
            && let Some((board, _)) =
                near.iter().find(|(_, at)| (*at - object.offset).abs() <= REACH)
        {
            object.kind = ObjectKind::signal(SignalKind::Sign, signal.direction);
            taken.insert(object.id.clone(), board.clone());
        }
    }
    taken
}
