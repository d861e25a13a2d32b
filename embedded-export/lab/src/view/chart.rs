//! The trains' runs, on one axis of distance.

use std::collections::VecDeque;

use pointwork_drawing::TimeChart;
use pointwork_layout::Vector;
use pointwork_vital::index::DeviceIndex;

use crate::Lab;
use crate::lab::records::CHART_MS;
use crate::rails::{Joint, Rails, Way};

impl Lab<'_> {
    pub fn chart(&self) -> TimeChart {
        let (station, rails) = (self.station, &self.station.rails);
        let chainage = chainage(rails);
        // Where a signal stands, and whether the axis rises or falls beyond it.
        let place = |signal: DeviceIndex| {
            let way = rails.beyond[signal]?;
            let (start, sign) = chainage[way.piece]?;
            Some(way.direction.pick((start, sign), (start + sign * rails.length(way), -sign)))
        };
        let signals = rails.devices.indexes().filter(|&device| rails.is_main_signal(device));
        let runs = self.records.traces.iter().filter_map(|trace| {
            let (origin, sign) = place(trace.origin)?;
            let points = trace
                .points
                .iter()
                .map(|&(ms, run)| Vector::new(f64::from(ms) / 1000.0, origin + sign * run));
            Some((trace.train.to_string(), points.collect()))
        });
        let [now, longest] = [self.now_ms(), CHART_MS].map(|ms| f64::from(ms) / 1000.0);
        TimeChart {
            seconds: (now - longest).max(0.0)..now.max(300.0),
            signals: signals
                .filter_map(|signal| Some((station.device_name(signal), place(signal)?.0)))
                .collect(),
            runs: runs.collect(),
        }
    }
}

/// For each piece: where its start lies on the axis, and 1 or -1 for the way that it runs. The axis
/// follows the first way that reaches each piece.
fn chainage(rails: &Rails) -> Vec<Option<(f64, f64)>> {
    let mut chainage = vec![None; rails.pieces.len()];
    for piece in 0..rails.pieces.len() {
        let first = Way { piece, direction: pointwork_layout::Direction::Forward };
        let mut open = VecDeque::from([(first, 0.0, 1.0)]);
        while let Some((way, entry, sign)) = open.pop_front() {
            let exit = entry + sign * rails.length(way);
            if chainage[way.piece].is_some() {
                continue;
            }
            chainage[way.piece] = Some(way.direction.pick((entry, sign), (exit, -sign)));
            for (way, at, sign) in [(way, exit, sign), (way.reversed(), entry, -sign)] {
                let Joint::Node(node, from) = rails.ahead(way) else {
                    open.push_back((way.next(), at, sign));
                    continue;
                };
                let node = &rails.nodes[node];
                open.extend(
                    node.kind.exits(from).filter_map(|to| Some((node.leaving(to)?, at, sign))),
                );
            }
        }
    }
    chainage
}
