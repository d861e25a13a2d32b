//! Tracks: the edges, cut where PlanPro has no node and a project has one.

use std::collections::BTreeMap;

use pointwork_layout::map::Course;
use pointwork_layout::{
    Direction, End, Length, NodeKind, NodePort, Port, RangeKind, Track, Vector,
};

use super::components::is_diamond;
use super::net::{Arm, Edge, Net, Piece, Spot};
use super::state::{Item, State};
use super::topology::Junction;
use crate::draft::{Draft, Facing, Notes, Source};

/// For each edge: an offset, and the ports before and after it.
type Cuts = Vec<Vec<(Length, [NodePort; 2])>>;

pub fn add_tracks<'x>(
    state: &State<'x>,
    net: &mut Net<'x>,
    junctions: &[Junction<'x>],
    draft: &mut Draft<'x>,
) {
    let mut cuts = vec![Vec::new(); net.edges.len()];
    for junction in junctions {
        diamond(junction, net, &mut cuts, draft);
    }
    track_ends(state, net, &mut cuts, draft);
    for ((number, edge), mut cuts) in net.edges.iter_mut().enumerate().zip(cuts) {
        cuts.sort();
        let [start, end] = End::BOTH.map(|end| net.ports[&(number, end)].clone());
        cuts.push((edge.length, [end.clone(), end]));
        let mut last = (Length::ZERO, start);
        for (to, [before, after]) in cuts {
            let (from, start) = std::mem::replace(&mut last, (to, after));
            let id =
                if edge.pieces.is_empty() { edge.id.clone() } else { draft.derived_id(&edge.id) };
            draft.tracks.push(Track::new(id.clone(), start, before, to - from));
            let is_whole = to - from == edge.length;
            let alignment = if is_whole {
                edge.alignment.clone()
            } else {
                edge.alignment.part(from, to, edge.length)
            };
            for (span, gradient) in edge.alignment.gradients() {
                let span = span.start.max(from) - from..span.end.min(to) - from;
                draft.add_range(
                    &format!("{id}.gradient"),
                    &id,
                    span,
                    RangeKind::Gradient(gradient),
                );
            }
            if alignment.plan.is_some() || !alignment.heights.is_empty() {
                draft.geometry.alignments.insert(id.clone(), alignment);
            }
            edge.pieces.push(Piece { id, track: draft.tracks.len() - 1, span: from..to });
        }
    }
}

/// Adds a junction's diamond, which lies on two edges that share no node. In PlanPro a slip is
/// several points, with a diamond between its straights.
fn diamond<'x>(junction: &Junction<'x>, net: &Net<'x>, cuts: &mut Cuts, draft: &mut Draft<'x>) {
    let item = junction.item;
    let is_slip = item.word("W_Kr_Art").ends_with("kw");
    let Some(roads) =
        stated_roads(&junction.crossing).or_else(|| slip_roads(junction, net).filter(|_| is_slip))
    else {
        let is_crossing = is_diamond(item) || !junction.crossing.is_empty();
        if (is_slip || is_crossing) && !is_toe_to_toe(junction, net) {
            draft.notes.fault(
                item,
                "does not show which two edges cross, so routes over them do not conflict",
            );
        }
        return;
    };
    if stated_roads(&junction.crossing).is_none() {
        draft
            .notes
            .assume(item, "The straights of a slip were taken to cross half way along its curve");
    }
    if item.word("W_Kr_Art") == "flachkreuzung" {
        draft.notes.assume(item, "A crossing with movable frogs was read as a fixed one");
    }
    let ways = roads.map(|road| heading(&net.edges[road.edge], road.offset));
    let (is_opposed, is_second_left) = match ways {
        [Some(first), Some(second)] => {
            let is_opposed = first.dot(second) < 0.0;
            (is_opposed, (first.cross(second) > 0.0) != is_opposed)
        }
        _ => (false, false),
    };
    let id = draft.id_of(item);
    draft.add_node(&id, junction.name(), NodeKind::Crossing).sides_assumed = ways.contains(&None);
    if !junction.is_crossing_in_use {
        draft.close_junction(item, &id);
    }
    let (left, right) = ([Port::ALeft, Port::BLeft], [Port::ARight, Port::BRight]);
    let [first, mut second] = if is_second_left { [right, left] } else { [left, right] };
    if is_opposed {
        second.reverse();
    }
    for (road, ports) in roads.into_iter().zip([first, second]) {
        cuts[road.edge].push((road.offset, ports.map(|port| NodePort::new(id.clone(), port))));
    }
}

/// Where a diamond lies on each of its two edges. Each end of a diamond may have a separate
/// component, and the diamond then lies half way between them.
fn stated_roads(spots: &[Spot]) -> Option<[Spot; 2]> {
    let mut by_edge = BTreeMap::<usize, (Spot, Length)>::new();
    for &spot in spots {
        by_edge.entry(spot.edge).or_insert((spot, spot.offset)).1 = spot.offset;
    }
    let roads = by_edge
        .into_values()
        .map(|(first, last)| Spot { offset: (first.offset + last).scaled(0.5), ..first });
    Vec::from_iter(roads).try_into().ok()
}

/// Where a slip's straights cross. Its curve joins a left leg to a right one, and the legs beside
/// the curve are the straights.
fn slip_roads(junction: &Junction<'_>, net: &Net<'_>) -> Option<[Spot; 2]> {
    let (curve, _) = inner_arms(junction, net).find(|&(edge, end)| {
        net.joint((edge, end)) == "links" && net.joint((edge, end.other())) == "rechts"
    })?;
    let [first, second] = End::BOTH.map(|end| {
        let (edge, end) = net.beside((curve, end)).find(|&arm| net.is_leg(arm))?;
        let length = net.edges[edge].length;
        let run = net.edges[curve].length.scaled(0.5).min(length);
        Some(Spot { edge, offset: end.pick(run, length - run), facing: Facing::Unknown })
    });
    stated_roads(&[first?, second?])
}

/// Whether an edge joins two of the junction's points toe to toe. Every road then runs over that
/// edge, and no diamond is needed.
fn is_toe_to_toe(junction: &Junction<'_>, net: &Net<'_>) -> bool {
    inner_arms(junction, net)
        .any(|(edge, _)| End::BOTH.iter().all(|&end| net.joint((edge, end)) == "spitze"))
}

/// The arms that lead from one of the junction's nodes to another.
fn inner_arms(junction: &Junction<'_>, net: &Net<'_>) -> impl Iterator<Item = Arm> {
    let arms = junction.nodes.iter().flat_map(|node| &net.arms[node]).copied();
    arms.filter(|&(edge, end)| junction.nodes.contains(&net.node_key((edge, end.other()))))
}

fn heading(edge: &Edge<'_>, offset: Length) -> Option<Vector> {
    let course = Course::of(edge.alignment.plan.as_ref()?)?;
    Some(course.at(course.length() * offset.share_of(edge.length)).direction())
}

fn track_ends<'x>(state: &State<'x>, net: &Net<'x>, cuts: &mut Cuts, draft: &mut Draft<'x>) {
    for item in state.all("Gleis_Abschluss") {
        let Some(&spot) = net.spots(item, &mut draft.notes).first() else { continue };
        let kind = end_kind(item, &mut draft.notes);
        if let Some(id) = net.dead_end_at(spot) {
            for node in draft.nodes.iter_mut().filter(|node| node.id == *id) {
                node.kind = kind;
            }
            continue;
        }
        let assumption =
            "A Gleis_Abschluss short of the end of its edge ends the track on both sides";
        draft.notes.assume(item, assumption);
        let ids = [draft.id_of(item), draft.derived_id(item.source_id().unwrap_or(item.noun()))];
        let mut ports =
            ids.map(|id| NodePort::new(draft.add_node(&id, None, kind).id.clone(), Port::A));
        // The end's id goes to the side that trains come from, since listed routes end there.
        let is_dead = |end| net.beside((spot.edge, end)).next().is_none();
        let rank = |end| (is_dead(end), -net.distance(spot, end));
        let is_met_backward = match spot.facing.direction() {
            Some(direction) => direction == Direction::Backward,
            None => rank(End::Start) > rank(End::End),
        };
        if is_met_backward {
            ports.reverse();
        }
        cuts[spot.edge].push((spot.offset, ports));
    }
}

/// A buffer stop protects a flank, so an end is one only if no vehicle can come from beyond it.
fn end_kind(end: Item<'_>, notes: &mut Notes) -> NodeKind {
    if !end.is_in_use() {
        notes.assume(end, "A Gleis_Abschluss that is not in use became an open end");
        return NodeKind::OpenEnd;
    }
    match &*end.word("Gleis_Abschluss_Art") {
        "" | "bremsprellbock" | "festprellbock" | "kopframpe" | "schwellenkreuz" => {
            NodeKind::BufferStop
        }
        "infrastrukturgrenze" | "fiktiv" => NodeKind::OpenEnd,
        _ => {
            let kind = end.value("Gleis_Abschluss_Art").unwrap_or_default();
            notes.assume(end, &format!("A Gleis_Abschluss of the kind {kind} became an open end"));
            NodeKind::OpenEnd
        }
    }
}
