//! Signals, balise groups, derailers and detectors, from the tags of nodes.

use std::collections::{BTreeSet, HashMap};

use pointwork_layout::{Direction, End, Id, Length, Object, ObjectKind, SignalKind};

use super::extract::{Extract, Tags};
use super::network::OsmNetwork;
use crate::draft::Draft;

/// One end of one step of a way.
struct Visit<'n> {
    track: &'n Id,
    offset: Length,
    /// The direction in which the way runs along the track.
    direction: Direction,
    end: End,
}

pub fn add(extract: &Extract, network: &OsmNetwork<'_>, draft: &mut Draft<'_>) {
    let mut visits = HashMap::<i64, Vec<Visit<'_>>>::new();
    for chain in &network.chains {
        for (step, offsets) in chain.steps.iter().zip(chain.offsets.windows(2)) {
            for ((node, &offset), end) in step.nodes.into_iter().zip(offsets).zip(End::BOTH) {
                if extract.nodes.contains_key(&node) {
                    let way_visits = step.ways.iter().map(|way| Visit {
                        track: &chain.id,
                        offset,
                        direction: way.1,
                        end,
                    });
                    visits.entry(node).or_default().extend(way_visits);
                }
            }
        }
    }
    for (node, tags) in &extract.nodes {
        let (id, railway, signal) = (node.to_string(), tags.word("railway"), signal_kind(tags));
        let Some(visits) = visits.get(node) else {
            let noun = if signal.is_some() { "signal" } else { "railway node" };
            draft.notes.skip_many(format!("{noun} on no imported track"), 1);
            continue;
        };
        if let Some(kind) = signal {
            add_signal(&id, tags, kind, visits, draft);
        }
        let kind = match &*railway {
            "balise_group" | "balise" => {
                let count = tags.get("balise_count").and_then(|count| count.parse().ok());
                ObjectKind::balise_group(None, count.filter(|count| (1..=8).contains(count)))
            }
            "derail" => ObjectKind::derailer(None, None),
            "vacancy_detection" | "axle_counter" => ObjectKind::Detector,
            "switch" | "railway_crossing" if visits.len() < 3 => {
                let assumption = "A switch or crossing with fewer than three imported tracks was not made a junction";
                draft.notes.assume(("node", &*id), assumption);
                continue;
            }
            "" | "signal" | "switch" | "railway_crossing" | "buffer_stop" => continue,
            other => {
                draft.notes.skip_many(format!("node with railway={other}"), 1);
                continue;
            }
        };
        add_object(&id, tags, (visits[0].track, visits[0].offset), kind, draft);
    }
}

/// The kind of the most important signal on a node's post.
pub fn signal_kind(tags: &Tags) -> Option<SignalKind> {
    let shown = |function: &str| {
        let key = format!("railway:signal:{function}");
        tags.get(&key)?;
        let is_working = tags.word(&format!("{key}:deactivated")) != "yes";
        Some(tags.word(&key)).filter(|value| value != "no" && is_working)
    };
    let is_marker = |value: String| {
        ["ne14", "stop_marker", "fr:rep"].iter().any(|marker| value.contains(marker))
    };
    // Sh 2 closes a track and Ra 10 limits shunting. Neither can let a move pass.
    let can_clear = |value: String| !value.ends_with(":sh2") && !value.ends_with(":ra10");
    if shown("main").or_else(|| shown("combined")).is_some() {
        Some(SignalKind::Main)
    } else if shown("train_protection").is_some_and(is_marker) {
        Some(SignalKind::MarkerBoard)
    } else if ["minor", "shunting"].into_iter().filter_map(shown).any(can_clear) {
        Some(SignalKind::Shunting)
    } else if shown("distant").is_some() {
        Some(SignalKind::Distant)
    } else {
        (tags.word("railway") == "signal").then_some(SignalKind::Sign)
    }
}

fn add_signal(
    id: &str,
    tags: &Tags,
    kind: SignalKind,
    visits: &[Visit<'_>],
    draft: &mut Draft<'_>,
) {
    let stated = tags.word("railway:signal:direction").replace(' ', "");
    let (along_way, is_stated): (&[Direction], _) = match &*stated {
        "forward" => (&[Direction::Forward], true),
        "backward" => (&[Direction::Backward], true),
        "both" | "forward;backward" | "backward;forward" => (&Direction::BOTH, true),
        _ => (&Direction::BOTH, false),
    };
    let mut places = BTreeSet::new();
    for &facing in along_way {
        let travel = |visit: &Visit<'_>| facing.pick(visit.direction, visit.direction.reversed());
        // A signal stands in rear of its node, unless no track leads there.
        let arrives = |visit: &Visit<'_>| travel(visit) != visit.end.inward();
        let has_rear = visits.iter().any(arrives);
        let chosen = visits.iter().filter(|visit| arrives(visit) == has_rear);
        places.extend(chosen.map(|visit| (visit.track, visit.offset, travel(visit))));
    }
    let doubt = if !is_stated {
        Some("has no direction, and became one for each")
    } else {
        (places.len() > along_way.len()).then_some(
            "stands where ways meet that leave its direction open, and became one for each",
        )
    };
    let ids = Vec::from_iter(places.into_iter().map(|(track, offset, direction)| {
        add_object(id, tags, (track, offset), ObjectKind::signal(kind, direction), draft)
    }));
    match doubt {
        Some(doubt) if kind.bounds_routes() || kind == SignalKind::Shunting => {
            let message = format!("The {} at node {id} {doubt}.", kind.noun());
            draft.notes.doubt(
                &ids[0],
                message,
                "Delete the one that does not exist: routes end at it.",
            );
        }
        Some(doubt) => draft.notes.assume(("node", id), &format!("A {} {doubt}", kind.noun())),
        None => {}
    }
}

fn add_object(
    node: &str,
    tags: &Tags,
    (track, offset): (&Id, Length),
    kind: ObjectKind,
    draft: &mut Draft<'_>,
) -> Id {
    let mut object = Object::new(draft.derived_id(node), track.clone(), offset, kind);
    object.name = tags.get("ref").unwrap_or_default().into();
    draft.objects.push_mut(object).id.clone()
}
