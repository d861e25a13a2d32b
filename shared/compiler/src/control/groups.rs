//! Bounds the number of train routes that can be set at once.

use std::collections::BinaryHeap;

use pointwork_layout::Length;

use super::{ControlTable, Entry};

impl ControlTable {
    /// The train routes in groups, in each of which all conflict. So no more routes than there are
    /// groups can be set at once. There may be a division into fewer, which is too hard to find.
    pub fn exclusive_groups(&self) -> Vec<Vec<usize>> {
        let trains = &self.entries[..self.entries.partition_point(|entry| !entry.is_shunting)];
        let mut numbers = 0..;
        let by_signal = trains
            .chunk_by(|a, b| a.signal == b.signal)
            .map(|entries| numbers.by_ref().take(entries.len()).collect());
        let (by_signal, by_place) = (Vec::from_iter(by_signal), self.by_place(trains));
        if by_place.len() < by_signal.len() { by_place } else { by_signal }
    }

    /// All routes over one junction or piece of track conflict. The busiest place is taken first.
    fn by_place(&self, trains: &[Entry]) -> Vec<Vec<usize>> {
        let nodes = self.network.node_count();
        let mut uses = Vec::new();
        for (number, Entry { path, .. }) in (0u32..).zip(trains) {
            let pieces = path.ways.iter().filter(|&&way| self.network.length(way) > Length::ZERO);
            let places = path
                .passages
                .iter()
                .map(|(passage, _)| passage.node)
                .chain(pieces.map(|way| nodes + way.piece()));
            uses.extend(places.map(|place| (place as u32, number)));
        }
        uses.sort_unstable();
        uses.dedup();
        let places = Vec::from_iter(uses.chunk_by(|a, b| a.0 == b.0));

        let (mut groups, mut is_grouped) = (Vec::new(), vec![false; trains.len()]);
        let mut queue = BinaryHeap::from_iter(places.iter().map(|place| place.len()).zip(0usize..));
        while let Some((counted, at)) = queue.pop() {
            let left = places[at]
                .iter()
                .map(|&(_, route)| route as usize)
                .filter(|&route| !is_grouped[route]);
            match left.clone().count() {
                0 => {}
                count if count < counted => queue.push((count, at)),
                _ => {
                    let group = Vec::from_iter(left);
                    for &route in &group {
                        is_grouped[route] = true;
                    }
                    groups.push(group);
                }
            }
        }
        groups
            .extend((0..trains.len()).filter(|&route| !is_grouped[route]).map(|route| vec![route]));
        groups
    }
}
