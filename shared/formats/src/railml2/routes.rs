//! The file's own route table, for the audit.

use std::collections::HashMap;

use pointwork_layout::{NodeKind, NodePort};

use super::states::States;
use super::{SourceTrack, name};
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub fn read<'x>(
    infrastructure: Element<'x>,
    tracks: &[SourceTrack<'x>],
    states: States,
    draft: &mut Draft<'x>,
) {
    let switches =
        tracks.iter().flat_map(|track| track.element.path("trackTopology/connections/switch"));
    let switches: HashMap<_, _> =
        switches.filter_map(|switch| Some((switch.attr("id")?, switch))).collect();
    let hands = draft.nodes.iter().filter_map(|node| match node.kind {
        NodeKind::Points(points) => Some((node.id.clone(), points.diverging?)),
        _ => None,
    });
    let hands: HashMap<_, _> = hands.collect();

    // A position is a course, and courses are not told from the toe. So only its being straight
    // counts.
    let leg = |position: Element<'x>| {
        let id = position.attr("switchRef")?;
        let (switch, hand) = (*switches.get(id)?, *hands.get(id)?);
        let [branch] = Vec::from_iter(switch.all("connection"))[..] else { return None };
        let (branch, onward) = (branch.word("course"), switch.word("trackContinueCourse"));
        let turn = if branch == "straight" { onward } else { branch };
        let word = position.word("switchPosition");
        let side = if word == turn { hand } else { hand.other() };
        (word == turn || word == "straight" || word == switch.word("trackContinueCourse"))
            .then(|| NodePort::new(id, side.leg()))
    };
    for route in infrastructure.path("routes/route") {
        if !states.admit(route, &mut draft.notes) {
            continue;
        }
        let passed = route.all("switchAndPosition");
        let passed = passed.filter(|position| position.flag("flankProtection") != Some(true));
        let ends = ["entryRef", "exitRef"].map(|name| route.attr(name));
        draft.add_listed_route(route, name(route), ends, passed.map(leg).collect());
    }
}
