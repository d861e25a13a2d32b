//! Reads the graph, the tracks and the signals back, and derives the routes again.

use pointwork_compiler::telegram::route_state_link;
use pointwork_image::{Interlocking, Payload, StoredGraph, records};
use pointwork_layout::{Direction, Identified, ObjectKind, SignalKind};
use pointwork_vital::graph::{Topology, Vertex};
use pointwork_vital::search::{Cell, Search};

use super::{Comparison, all_same, same};
use crate::Source;

pub fn compare(payload: &Payload<'_>, unit: &StoredGraph<'_>, source: Source<'_>) -> Comparison {
    let (project, graph) = (source.project, &source.compilation.graph);
    all_same(
        "pair",
        unit.pairs.iter().map(|pair| payload.text(pair.id).zip(payload.text(pair.name))),
        graph.sites().iter().map(|site| site.id(project).map(|id| (&**id, project.label(id)))),
    )?;
    all_same(
        "vertex",
        unit.vertices
            .iter()
            .zip(0..)
            .map(|(vertex, at)| (vertex.endpoint.get(), unit.onward(Vertex(at)))),
        graph.vertices().map(|at| {
            (graph.endpoint_at(at).map_or(0, |endpoint| endpoint.number), graph.onward(at))
        }),
    )?;
    compare_tracks(payload, unit.tracks, source)?;
    let on_track = |edge: &records::Edge| {
        (edge.track != records::NONE).then(|| (edge.track.get() as usize, edge.entry_mm.get()))
    };
    all_same(
        "edge",
        unit.edges
            .iter()
            .map(|edge| (edge.to.get(), on_track(edge), edge.exit_mm.get() - edge.entry_mm.get())),
        graph.edges().map(|(_, to, edge)| {
            let entry =
                edge.span.map(|span| (span.track, span.direction.pick(span.from, span.to).mm()));
            (
                to.0,
                entry,
                edge.length().mm() * edge.span.map_or(0, |span| span.direction.pick(1, -1)),
            )
        }),
    )?;
    same("telegram", unit.telegram, source.compilation.telegram)?;
    same("route state link", unit.link, Some(route_state_link(&project.settings)))?;
    derive_routes(payload, unit, source)
}

pub fn compare_tracks(
    payload: &Payload<'_>,
    tracks: &[records::Track],
    Source { project, .. }: Source<'_>,
) -> Comparison {
    all_same(
        "track",
        tracks.iter().map(|track| (payload.text(track.id), track.length_mm.get())),
        project.tracks.iter().map(|track| (Some(&*track.id), track.length.mm())),
    )
}

pub fn compare_signals(
    payload: &Payload<'_>,
    unit: &Interlocking<'_>,
    source: Source<'_>,
) -> Comparison {
    let decode = |record: &records::Signal| {
        let kind = *SignalKind::ALL.get(usize::from(record.kind).checked_sub(1)?)?;
        let direction = *Direction::BOTH.get(usize::from(record.direction))?;
        let track = payload.text(unit.network.tracks.get(record.track.get() as usize)?.id)?;
        let names = (payload.text(record.id)?, payload.text(record.name)?);
        Some((names, track, record.offset_mm.get(), kind, direction))
    };
    // A signal's danger point is read back with the overlaps, and its release speed with the
    // profiles.
    let signals = source.project.objects.iter().filter_map(|object| {
        let signal = match object.kind {
            ObjectKind::Signal(signal) => signal,
            ObjectKind::Detector
            | ObjectKind::BaliseGroup(_)
            | ObjectKind::Derailer(_)
            | ObjectKind::ReferencePoint(_) => return None,
        };
        let names = (&*object.id, object.label());
        Some(Some((names, &*object.track, object.offset.mm(), signal.kind, signal.direction)))
    });
    all_same("signal", unit.signals.iter().map(decode), signals)
}

/// Finds each route from its index and the image's graph alone, and checks that the graph has no
/// other routes.
fn derive_routes(payload: &Payload<'_>, unit: &StoredGraph<'_>, source: Source<'_>) -> Comparison {
    let mut cells = vec![Cell::default(); unit.pair_count()];
    let mut search = Search::new(unit, &mut cells).map_err(|error| error.to_string())?;
    for route in &source.compilation.routes {
        let moves = search.find(route.start.vertex, route.end.vertex, route.index);
        let moves: Vec<_> =
            moves.map_err(|error| format!("route {}: {error}", route.id()))?.collect();
        let positions: String = moves
            .iter()
            .filter_map(|(_, position)| position.map(|position| position.letter()))
            .collect();
        let length: u64 =
            moves.iter().map(|(step, _)| unit.edges[step.edge as usize].length_mm()).sum();
        same(&route.id(), (&positions, length as i64), (&route.positions, route.length.mm()))?;
    }
    let counts =
        source.compilation.graph.signals().iter().map(|signal| search.count(signal.vertex, None));
    same("number of routes", counts.sum(), Ok(payload.routes.len() as u128))
}
