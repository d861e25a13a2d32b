//! Open ends that lie at one place for a reason which the project cannot show.

use std::collections::BTreeMap;

use foldhash::HashSet;
use pointwork_layout::{End, Id, NodeKind, NodePort};

use super::network::OsmNetwork;
use crate::draft::Draft;

/// Where one line passes over another and both are cut there, the four ends are no crossing. Fewer
/// ends may well belong together, since a layer changes abruptly where a bridge begins.
pub fn keep_layers_apart(network: &OsmNetwork<'_>, ends: &[[NodePort; 2]], draft: &mut Draft<'_>) {
    let open = draft.nodes.iter().filter(|node| node.kind == NodeKind::OpenEnd);
    let open = HashSet::<&Id>::from_iter(open.map(|node| &node.id));
    let mut by_place = BTreeMap::<_, Vec<(Id, String)>>::new();
    for (chain, ports) in network.chains.iter().zip(ends) {
        for (end, port) in
            End::BOTH.into_iter().zip(ports).filter(|(_, port)| open.contains(&port.node))
        {
            let point = end.pick(chain.points[0], chain.points[chain.points.len() - 1]);
            let tags =
                &end.pick(&chain.steps[0], &chain.steps[chain.steps.len() - 1]).ways[0].0.tags;
            let implied = match (tags.affirms("bridge"), tags.affirms("tunnel")) {
                (true, _) => "1",
                (false, true) => "-1",
                (false, false) => "0",
            };
            let layer = tags.get("layer").unwrap_or(implied).into();
            by_place.entry((point.0, point.1)).or_default().push((port.node.clone(), layer));
        }
    }
    for ends in by_place.into_values().filter(|ends| ends.len() > 3) {
        if ends.iter().any(|(_, layer)| *layer != ends[0].1) {
            let ids = Vec::from_iter(ends.into_iter().map(|(id, _)| id));
            let message =
                format!("Tracks of different layers end at node {}, and were not joined.", ids[0]);
            draft.notes.left_open(&ids, message);
        }
    }
}
