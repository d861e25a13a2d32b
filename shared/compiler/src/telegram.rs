//! Derives the route state telegram from the route table.

use pointwork_vital::telegram::route_state::Layout;

use crate::{Graph, Route};

pub fn route_state(graph: &Graph, routes: &[Route]) -> Layout {
    let highest_index = routes.iter().map(|route| route.index).max().unwrap_or(0);
    Layout {
        fingerprint: graph.fingerprint()[..8]
            .iter()
            .fold(0, |high, &low| high << 8 | u64::from(low)),
        highest_start: graph.signals().len() as u32,
        highest_end: graph.endpoints().len() as u32,
        highest_index: highest_index.try_into().unwrap_or(u32::MAX),
        // The routes of one signal share the track just beyond it, so only one is in use at a time.
        slots: routes.chunk_by(|a, b| a.start.number == b.start.number).count() as u32,
    }
}
