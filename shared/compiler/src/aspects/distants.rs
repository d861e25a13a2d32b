//! The main signals that each distant signal announces, and whether trains can stop at them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::{
    Code, Diagnostic, Identified, Length, Object, ObjectKind, Project, Signal, SignalKind,
};
use pointwork_vital::graph::{Topology, Vertex};
use pointwork_vital::search::{Cell, Moves, Search};

use crate::braking::{Fleet, Shortfall};
use crate::graph::Rails;
use crate::{Graph, MAX_ROUTES_PER_SIGNAL};

/// A distant signal, as one of a main signal's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Announcement {
    /// The distant signal's object number.
    pub distant: usize,
    /// The length of the shortest way from it to the main signal.
    pub distance: Length,
    /// Every train that passes it has had the main signal announced already.
    pub is_repeater: bool,
}

#[derive(Clone, Copy)]
struct Distant {
    object: usize,
    signal: Signal,
    /// The edge on which its trains leave it, and how far along that edge it stands.
    edge: u32,
    run: Length,
}

/// What holds for all the ways from a distant signal to one main signal.
struct Reach<'p> {
    distance: Length,
    worst: Option<Shortfall<'p>>,
}

pub(super) fn by_main_signal(
    project: &Project,
    graph: &Graph,
    diagnostics: &mut Vec<Diagnostic>,
) -> BTreeMap<usize, Vec<Announcement>> {
    let (distants, mut announcements) = (placed(project, graph), BTreeMap::<_, Vec<_>>::new());
    if distants.is_empty() {
        return announcements;
    }
    let mut first_on_edge = HashMap::<u32, Length>::default();
    for distant in &distants {
        let first = first_on_edge.entry(distant.edge).or_insert(distant.run);
        *first = distant.run.min(*first);
    }
    let (fleet, mut cells) =
        (Fleet::new(project, graph), vec![Cell::default(); graph.pair_count()]);
    let rails = graph.rails();
    let mut search = Search::new(&rails, &mut cells).expect("there is a cell for each pair");
    for distant in distants {
        let object = &project.objects[distant.object];
        let is_repeater = is_announced_in_rear(project, graph, &first_on_edge, distant);
        let (mut mains, mut has_closed_way) = (BTreeMap::new(), false);
        let is_complete = each_way(graph, &mut search, distant.edge, |edges, end| {
            let Some(main) = graph.signal_at(end) else { return };
            if graph.closure_along(edges).is_some() {
                has_closed_way = true;
                return;
            }
            let distance = graph.length(edges) - distant.run;
            let reach = mains.entry(main).or_insert(Reach { distance, worst: None });
            reach.distance = distance.min(reach.distance);
            if !is_repeater {
                let shortfalls = reach.worst.into_iter().chain(fleet.shortfall(edges, distant.run));
                reach.worst = shortfalls.max_by_key(Shortfall::missing);
            }
        });
        if !is_complete {
            diagnostics.push(unchecked(object));
        } else if mains.is_empty() && !has_closed_way {
            diagnostics.push(without_main(object));
        }
        for (main, Reach { distance, worst }) in mains {
            let warning = |worst| too_near(object, distant.signal, &project.objects[main], worst);
            diagnostics.extend(worst.map(warning));
            let announcement = Announcement { distant: distant.object, distance, is_repeater };
            announcements.entry(main).or_default().push(announcement);
        }
    }
    for of_main in announcements.values_mut() {
        of_main.sort_by_key(|announcement| Reverse(announcement.distance));
    }
    announcements
}

/// A distant signal's ways that are not closed. Signals are named by their object numbers.
pub struct DistantWays {
    pub object: usize,
    /// The main signal on whose post it is.
    pub post: Option<usize>,
    /// Each way's main signal and edges.
    pub ways: Vec<(usize, Vec<u32>)>,
}

/// Visits each distant signal. One with too many ways gets none.
pub fn distant_ways(project: &Project, graph: &Graph, mut visit: impl FnMut(DistantWays)) {
    let mut cells = vec![Cell::default(); graph.pair_count()];
    let rails = graph.rails();
    let mut search = Search::new(&rails, &mut cells).expect("there is a cell for each pair");
    for Distant { object, edge, run, .. } in placed(project, graph) {
        let mut ways = Vec::new();
        each_way(graph, &mut search, edge, |edges, end| {
            let main = graph.signal_at(end).filter(|_| graph.closure_along(edges).is_none());
            ways.extend(main.map(|main| (main, edges.to_vec())));
        });
        let post = graph.signal_behind(edge).filter(|_| run == Length::ZERO);
        visit(DistantWays { object, post, ways });
    }
}

/// The distant signals. One that lies off its track is left out, and the checks say so.
fn placed(project: &Project, graph: &Graph) -> Vec<Distant> {
    let mut forward_edges = None;
    let place = |(number, object): (usize, &Object)| {
        let ObjectKind::Signal(signal) = object.kind else { return None };
        if signal.kind != SignalKind::Distant {
            return None;
        }
        let by_track = forward_edges.get_or_insert_with(|| graph.forward_edges(project));
        let mut holding =
            by_track[project.tracks.position(&object.track)?].iter().filter(|&&edge| {
                graph
                    .edge(edge)
                    .span
                    .is_some_and(|span| (span.from..=span.to).contains(&object.offset))
            });
        // On a main signal's post, a distant signal announces the next one.
        let first = *holding.next()?;
        let edge =
            signal.direction.pick(holding.next_back().map_or(first, |&last| last), first ^ 1);
        let run = graph.edge(edge).span?.run_to(object.offset);
        Some(Distant { object: number, signal, edge, run })
    };
    project.objects.iter().enumerate().filter_map(place).collect()
}

/// Visits the edges and the end of every way that begins with `first`, up to a main signal or a
/// track end. Returns false if there are too many, or if the search fails.
fn each_way(
    graph: &Graph,
    search: &mut Search<'_, Rails<'_>>,
    first: u32,
    mut visit: impl FnMut(&[u32], Vertex),
) -> bool {
    let (start, mut edges) = (graph.vertex_after(first), vec![first]);
    if graph.ends_route(start) {
        visit(&edges, start);
        return true;
    }
    let follow = |moves: Moves<'_, Rails<'_>>| {
        edges.truncate(1);
        edges.extend(moves.map(|(step, _)| step.edge));
        visit(&edges, graph.vertex_after(edges[edges.len() - 1]));
    };
    search.count(start, None).is_ok_and(|count| count <= MAX_ROUTES_PER_SIGNAL.into())
        && search.list(start, follow).is_ok()
}

/// Whether every train has passed another distant signal since its last main signal. For a stated
/// repeater, that main signal itself will do if it has lamps.
fn is_announced_in_rear(
    project: &Project,
    graph: &Graph,
    first_on_edge: &HashMap<u32, Length>,
    distant: Distant,
) -> bool {
    if first_on_edge[&distant.edge] < distant.run {
        return true;
    }
    let has_lamps = |main: usize| matches!(project.objects[main].kind, ObjectKind::Signal(signal) if signal.has_lamps());
    let (mut open, mut seen) = (vec![graph.vertex_after(distant.edge ^ 1)], HashSet::default());
    while let Some(at) = open.pop() {
        if let Some(main) = graph.signal_at(at).filter(|_| graph.ends_route(at.joined())) {
            if distant.signal.repeater && has_lamps(main) {
                continue;
            }
            return false;
        }
        if graph.rails_from(at).next().is_none() {
            return false;
        }
        let unannounced = graph
            .rails_from(at)
            .map(|(step, _)| step)
            .filter(|step| !first_on_edge.contains_key(&(step.edge ^ 1)) && seen.insert(step.edge));
        open.extend(unannounced.map(|step| step.to));
    }
    true
}

fn too_near(distant: &Object, signal: Signal, main: &Object, worst: Shortfall<'_>) -> Diagnostic {
    let Shortfall { train, speed, needed, available } = worst;
    let who = match train {
        Some(train) => format!("Train {}", train.label()),
        None => "A train with the assumed brakes".into(),
    };
    let message = format!(
        "{who} needs {needed} to stop from {speed}, but distant signal {} stands {available} \
         before signal {}: it is {} too near.",
        distant.label(),
        main.label(),
        worst.missing(),
    );
    let hint = match (signal.repeater, train) {
        (true, _) => "It is marked as a repeater, but some trains meet no announcement before it.",
        (false, Some(_)) => "Move it back or lower the speed. If it is a repeater, mark it as one.",
        (false, None) => "Add the trains that run here, move it back, or lower the speed.",
    };
    Diagnostic::warning(Code::DistantTooNear, message)
        .involving([&main.id])
        .fact("speed_kmh", speed)
        .fact("distance_m", available)
        .fact("missing_m", worst.missing())
        .at(&distant.id)
        .hint(hint)
}

fn unchecked(distant: &Object) -> Diagnostic {
    let message = format!(
        "Too many ways lead on from distant signal {}, so its braking distance is not checked.",
        distant.label()
    );
    Diagnostic::warning(Code::DistantWithoutMain, message)
        .fact("ways", "too many")
        .at(&distant.id)
        .hint("Main signals are probably missing beyond it.")
}

fn without_main(distant: &Object) -> Diagnostic {
    let message = format!(
        "Distant signal {} announces nothing: no way leads from it to a main signal.",
        distant.label()
    );
    Diagnostic::warning(Code::DistantWithoutMain, message)
        .keyed()
        .at(&distant.id)
        .hint("Check its direction. If its main signal lies beyond the plan, waive this.")
}
