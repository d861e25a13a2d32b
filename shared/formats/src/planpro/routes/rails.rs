//! The imported track, for finding what stands in for a route's end that is only a sign.

use std::collections::HashMap;

use pointwork_layout::{
    Direction, End, Id, Length, NodeKind, NodePort, Object, ObjectKind, SignalKind, Track,
};

use crate::draft::Draft;

/// A fictitious signal and the Ne 14 board that shows it are no further apart than this.
const BOARD_REACH: Length = Length::from_whole_metres(10);

pub struct Rails<'d> {
    nodes: HashMap<&'d Id, NodeKind>,
    tracks: HashMap<&'d Id, &'d Track>,
    at_port: HashMap<&'d NodePort, (&'d Track, End)>,
    signs: HashMap<&'d Id, &'d Object>,
    /// The signals at which moves stop, by their track.
    signals: HashMap<&'d Id, Vec<&'d Object>>,
}

impl<'d> Rails<'d> {
    pub fn new(draft: &'d Draft<'_>) -> Self {
        let mut signals = HashMap::<_, Vec<_>>::new();
        for signal in draft.objects.iter().filter(|object| object.governed_direction().is_some()) {
            signals.entry(&signal.track).or_default().push(signal);
        }
        let ends = draft.tracks.iter().flat_map(|track| End::BOTH.map(|end| (track, end)));
        let signs = draft.objects.iter().filter(|object| is_kind(object, SignalKind::Sign));
        Self {
            nodes: draft.nodes.iter().map(|node| (&node.id, node.kind)).collect(),
            tracks: draft.tracks.iter().map(|track| (&track.id, track)).collect(),
            at_port: ends.map(|(track, end)| (track.at(end), (track, end))).collect(),
            signs: signs.map(|sign| (&sign.id, sign)).collect(),
            signals,
        }
    }

    /// The marker board that stands at a sign.
    pub fn board_at(&self, sign: &Id) -> Option<&'d Id> {
        let sign = self.signs.get(sign)?;
        let board = self.signals.get(&sign.track)?.iter().find(|signal| {
            is_kind(signal, SignalKind::MarkerBoard)
                && signal.kind.direction() == sign.kind.direction()
                && (signal.offset - sign.offset).abs() <= BOARD_REACH
        })?;
        Some(&board.id)
    }

    /// The first signal or track end that a move comes to beyond a sign. `None` if facing points
    /// come first.
    pub fn end_beyond(&self, sign: &Id, is_shunting: bool) -> Option<&'d Id> {
        let sign = self.signs.get(sign)?;
        let (mut track, mut offset) = (*self.tracks.get(&sign.track)?, sign.offset);
        let mut direction = sign.kind.direction()?;
        // The bound ends a walk around a ring that has no signal.
        for _ in 0..=self.at_port.len() {
            if let Some(signal) = self.next_signal(track, offset, direction, is_shunting) {
                return Some(&signal.id);
            }
            let NodePort { node, port } = track.at(direction.pick(End::End, End::Start));
            let exit = match Vec::from_iter(self.nodes.get(node)?.exits(*port))[..] {
                [] => return Some(node),
                [exit] => exit,
                _ => return None,
            };
            let &(next, end) = self.at_port.get(&NodePort::new(node.clone(), exit))?;
            (track, offset, direction) = (next, end.pick(Length::ZERO, next.length), end.inward());
        }
        None
    }

    fn next_signal(
        &self,
        track: &Track,
        offset: Length,
        direction: Direction,
        is_shunting: bool,
    ) -> Option<&'d Object> {
        let run = |signal: &Object| direction.pick(signal.offset - offset, offset - signal.offset);
        let ahead = self.signals.get(&track.id)?.iter().copied().filter(|signal| {
            let stops =
                if is_shunting { signal.governed_direction() } else { signal.route_direction() };
            stops == Some(direction) && run(signal) >= Length::ZERO
        });
        ahead.min_by_key(|signal| run(signal))
    }
}

fn is_kind(object: &Object, kind: SignalKind) -> bool {
    matches!(object.kind, ObjectKind::Signal(signal) if signal.kind == kind)
}
