//! Signals and switches as the interlocking has them, and the routes.

use pointwork_compiler::Route;
use pointwork_layout::Port::{ALeft, ARight, BLeft, BRight, Left, Right};
use pointwork_layout::{Node, NodeKind, ObjectKind, Port, Project, ReleaseSpeed, SignalKind};

use super::tag::word;
use super::{Groups, Layout, Tag, added, escaped};

pub fn write(layout: &Layout<'_>, rest: &Project) -> Tag {
    let mut groups = Groups::default();
    signals(layout.project, &mut groups);
    for node in &layout.project.nodes {
        for &[left, right] in blades(node.kind) {
            let track = |port| escaped(&layout.tip(node, port).track.id);
            let switch = Tag::with_id("switchIL", switch_id(node, left))
                .refer("refersTo", escaped(&node.id))
                .refer("branchLeft", track(left))
                .refer("branchRight", track(right));
            groups.add("switchesIL", switch);
        }
    }
    for (number, allowed_route) in layout.routes.iter().enumerate() {
        groups.add("routes", route(layout, allowed_route, &format!("_x_route{}", number + 1)));
    }
    let assets = Tag::with_id("assetsForInterlocking", "_x_assets").fact("project", Some(rest));
    Tag::new("interlocking")
        .child(Tag::new("assetsForInterlockings").child(assets.children(groups.into_tags())))
}

fn signals(project: &Project, groups: &mut Groups) {
    for object in &project.objects {
        let ObjectKind::Signal(signal) = object.kind else { continue };
        if let Some(distance) = signal.danger_point {
            let point = Tag::with_id("dangerPoint", added(&object.id, "danger"));
            groups.add("dangerPoints", point.set("distance", distance.metres()));
        }
        let function = match signal.kind {
            SignalKind::Main | SignalKind::MarkerBoard => "main",
            SignalKind::Distant => "distant",
            SignalKind::Shunting => "shunting",
            SignalKind::Sign => continue,
        };
        let release_speed = match signal.release_speed {
            Some(ReleaseSpeed::Given(speed)) => Some(speed.value()),
            _ => None,
        };
        let element = Tag::with_id("signalIL", added(&object.id, "il"))
            .set("function", function)
            .maybe("releaseSpeed", release_speed);
        groups.add("signalsIL", element.refer("refersTo", escaped(&object.id)));
    }
}

/// The two legs of each pair of blades.
fn blades(kind: NodeKind) -> &'static [[Port; 2]] {
    match kind {
        NodeKind::Points(_) => &[[Left, Right]],
        NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => &[[ALeft, ARight], [BLeft, BRight]],
        _ => &[],
    }
}

fn switch_id(node: &Node, leg: Port) -> String {
    added(&node.id, if leg.is_at_a() { "il2" } else { "il" })
}

fn route(layout: &Layout<'_>, route: &Route, id: &str) -> Tag {
    let position = |name, node: &Node, leg: Port| {
        let side = leg.side().filter(|_| !blades(node.kind).is_empty())?;
        Some(
            Tag::new(name)
                .set("inPosition", word(side))
                .refer("refersToSwitch", switch_id(node, leg)),
        )
    };
    let passages = layout.passages(route);
    let facing =
        passages.iter().filter_map(|&(node, _, to)| position("facingSwitchInPosition", node, to));
    let trailing = passages
        .iter()
        .filter_map(|&(node, from, _)| position("trailingSwitchInPosition", node, from));

    let (end, mut exit) = (&route.end.id, Tag::with_id("routeExit", format!("{id}_x_exit")));
    exit = match layout.project.objects.get(end).map(|object| object.kind) {
        Some(ObjectKind::Signal(signal)) if signal.danger_point.is_some() => {
            exit.refer("refersTo", added(end, "il")).refer("hasDangerPoint", added(end, "danger"))
        }
        Some(_) => exit.refer("refersTo", added(end, "il")),
        None => exit.refer("refersTo", escaped(end)),
    };
    let entry = Tag::with_id("routeEntry", format!("{id}_x_entry"));
    Tag::with_id("route", id)
        .child(Tag::name("objectName", &route.id()))
        .children(facing.chain(trailing))
        .children([entry.refer("refersTo", added(&route.start.id, "il")), exit])
}
