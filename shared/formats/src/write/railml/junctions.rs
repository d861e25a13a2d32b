//! Switches, crossings and track ends.

use pointwork_layout::Port::{ALeft, ARight, BLeft, BRight, Left, Right, Toe};
use pointwork_layout::{Node, NodeKind, Port, Working};

use super::tag::word;
use super::topology::relation_id;
use super::{Export, Groups, Tag, escaped, fouling};

pub fn write(export: &Export<'_, '_>, groups: &mut Groups) {
    for node in &export.project.nodes {
        let placed = |name| {
            let (id, tip) = (escaped(&node.id), export.layout.tip(node, node.kind.ports()[0]));
            let outward = tip.end.inward().reversed();
            let at = export.spot(&id, &tip.track.id, tip.offset(), None).facing(Some(outward));
            let element = Tag::with_id(name, id).named(&node.name).child(at);
            let element = fouling::with_facts(export, node, element);
            let is_key_locked = node.kind.worked() == Some(Working::KeyLocked);
            element
                .fact("key_locked", is_key_locked.then_some(true))
                .fact("sides_assumed", node.sides_assumed.then_some(true))
        };
        let straights =
            || [[ALeft, BLeft], [ARight, BRight]].map(|road| branch("straightBranch", node, road));
        let slip = |kind, curves: &[[Port; 2]]| {
            let curves = curves.iter().map(|&road| branch("turningBranch", node, road));
            placed("switchIS").set("type", kind).children(straights()).children(curves)
        };
        let (group, element) = match node.kind {
            NodeKind::Connection => continue,
            NodeKind::BufferStop => ("bufferStops", placed("bufferStop")),
            NodeKind::OpenEnd => {
                ("borders", placed("border").set("type", "area").set("isOpenEnd", true))
            }
            NodeKind::Crossing => ("crossings", placed("crossing").children(straights())),
            NodeKind::SingleSlip(_) => {
                ("switchesIS", slip("singleSwitchCrossing", &[[ALeft, BRight]]))
            }
            NodeKind::DoubleSlip(_) => {
                ("switchesIS", slip("doubleSwitchCrossing", &[[ALeft, BRight], [ARight, BLeft]]))
            }
            NodeKind::Points(points) => {
                let length = points.extent.map(|extent| extent.metres());
                let switch = placed("switchIS")
                    .set("type", "ordinarySwitch")
                    .maybe("branchCourse", points.diverging.map(word))
                    .maybe("continueCourse", points.diverging.map(|side| word(side.other())))
                    .fact("sprung", points.sprung)
                    .fact("restores_to", points.restores_to)
                    .fact("coupled_by", points.coupled_by)
                    .child(branch("leftBranch", node, [Toe, Left]).maybe("length", length))
                    .child(branch("rightBranch", node, [Toe, Right]).maybe("length", length));
                ("switchesIS", switch)
            }
        };
        groups.add(group, element);
    }
}

fn branch(name: &'static str, node: &Node, road: [Port; 2]) -> Tag {
    let speed = node.kind.speed(road[0], road[1]).map(|speed| speed.value());
    Tag::new(name)
        .set("netRelationRef", relation_id(node, road))
        .maybe("branchingSpeed", speed)
        .maybe("joiningSpeed", speed)
}
