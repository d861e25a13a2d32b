//! The fields of nodes and tracks.

use pointwork_layout::{Element, End, Junction, Node, NodeKind, NodePort, Points, Project, Slip};

use super::{
    Field, ID, NAME, Property, SIDES, WORKINGS, bare, side, side_text, simple, working,
    working_text,
};
use crate::entry::{self, optional};
use crate::resize::resize;

const CERTAINTY: &[&str] = &["confirmed", "assumed"];
const USES: &[&str] = &["in use", "out of use"];

pub static NODE: [Field; 21] = [
    ID,
    NAME,
    Field::read_only(Property::Kind, |_, element| Some(element.noun().into())),
    simple!(
        chosen(Property::EndKind, &["buffer stop", "open end"]),
        Node node,
        (node.kind.ports().len() == 1).then(|| node.kind.noun().into()),
        |text| node.kind = if text == "open end" { NodeKind::OpenEnd } else { NodeKind::BufferStop }
    ),
    Field::chosen(
        Property::Junction,
        &["crossing", "single slip", "double slip", "bridge"],
        |_, element| {
            matches!(element, Element::Node(node) if node.kind.ports().len() == 4)
                .then(|| element.noun().into())
        },
        |change, element, text| {
            let junction = match text {
                "crossing" => Junction::Crossing,
                "single slip" => Junction::SingleSlip,
                "double slip" => Junction::DoubleSlip,
                _ => Junction::Bridge,
            };
            change.set_junction(element.id(), junction);
            Ok(())
        },
    ),
    simple!(chosen(Property::Hand, SIDES), Node node, points(node).map(|points| side_text(points.diverging)), |text| {
        edit_points(node, |points| points.diverging = side(text))
    }),
    simple!(typed(Property::LeftSpeed, "km/h"), Node node, points(node).map(|points| bare(points.left_speed)), |text| {
        let speed = optional(text, entry::speed)?;
        edit_points(node, |points| points.left_speed = speed)
    }),
    simple!(typed(Property::RightSpeed, "km/h"), Node node, points(node).map(|points| bare(points.right_speed)), |text| {
        let speed = optional(text, entry::speed)?;
        edit_points(node, |points| points.right_speed = speed)
    }),
    simple!(chosen(Property::SprungTo, SIDES), Node node, points(node).map(|points| side_text(points.sprung)), |text| {
        edit_points(node, |points| points.sprung = side(text))
    }),
    simple!(typed(Property::Extent, "m"), Node node, points(node).map(|points| bare(points.extent)), |text| {
        let extent = optional(text, entry::length)?;
        edit_points(node, |points| points.extent = extent)
    }),
    simple!(typed(Property::StraightSpeed, "km/h"), Node node, slip(node).map(|slip| bare(slip.straight_speed)), |text| {
        let speed = optional(text, entry::speed)?;
        edit_slip(node, |slip| slip.straight_speed = speed)
    }),
    simple!(typed(Property::CurveSpeed, "km/h"), Node node, slip(node).map(|slip| bare(slip.curve_speed)), |text| {
        let speed = optional(text, entry::speed)?;
        edit_slip(node, |slip| slip.curve_speed = speed)
    }),
    simple!(
        chosen(Property::Sides, CERTAINTY),
        Node node,
        (points(node).is_some() || slip(node).is_some()).then(|| CERTAINTY[usize::from(node.sides_assumed)].into()),
        |text| node.sides_assumed = text == "assumed"
    ),
    simple!(chosen(Property::FixedTo, SIDES), Node node, points(node).map(|points| side_text(points.fixed)), |text| {
        edit_points(node, |points| points.fixed = side(text))
    }),
    simple!(chosen(Property::WorkedBy, WORKINGS), Node node, node.kind.worked().map(working_text), |text| {
        edit_points(node, |points| points.worked = working(text));
        edit_slip(node, |slip| slip.worked = working(text))
    }),
    super::fouling::TURNOUT_TYPE,
    super::fouling::FOULING_POINT,
    super::fouling::FOULING_POINT_A,
    simple!(chosen(Property::RestoresTo, SIDES), Node node, points(node).map(|points| side_text(points.restores_to)), |text| {
        edit_points(node, |points| points.restores_to = side(text))
    }),
    simple!(chosen(Property::CoupledBy, SIDES), Node node, points(node).map(|points| side_text(points.coupled_by)), |text| {
        edit_points(node, |points| points.coupled_by = side(text))
    }),
    super::lineside::COORDINATE,
];

pub static TRACK: [Field; 8] = [
    ID,
    NAME,
    Field::typed(
        Property::Length,
        "m",
        |_, element| {
            if let Element::Track(track) = element { Some(bare(Some(track.length))) } else { None }
        },
        |change, element, text| {
            entry::length(text).map(|length| resize(change, element.id(), length, End::Start))
        },
    ),
    simple!(
        chosen(Property::LengthIs, CERTAINTY),
        Track track,
        Some(CERTAINTY[usize::from(track.length_assumed)].into()),
        |text| track.length_assumed = text == "assumed"
    ),
    Field::read_only(Property::Start, |project, element| {
        if let Element::Track(track) = element { Some(port(project, &track.start)) } else { None }
    }),
    Field::read_only(Property::End, |project, element| {
        if let Element::Track(track) = element { Some(port(project, &track.end)) } else { None }
    }),
    simple!(
        chosen(Property::Use, USES),
        Track track,
        Some(USES[usize::from(track.out_of_use)].into()),
        |text| track.out_of_use = text == "out of use"
    ),
    simple!(typed(Property::LocalArea, ""), Track track, Some(track.local_area.clone()), |text| {
        track.local_area = text.trim().into();
    }),
];

fn port(project: &Project, at: &NodePort) -> String {
    let is_plain = project.nodes.get(&at.node).is_some_and(|node| node.kind.ports().len() < 3);
    if is_plain {
        project.label(&at.node).into()
    } else {
        format!("{}, {}", project.label(&at.node), at.port)
    }
}

fn points(node: &Node) -> Option<Points> {
    if let NodeKind::Points(points) = node.kind { Some(points) } else { None }
}

fn edit_points(node: &mut Node, edit: impl FnOnce(&mut Points)) {
    if let NodeKind::Points(points) = &mut node.kind {
        edit(points);
    }
}

fn slip(node: &Node) -> Option<Slip> {
    if let NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) = node.kind {
        Some(slip)
    } else {
        None
    }
}

fn edit_slip(node: &mut Node, edit: impl FnOnce(&mut Slip)) {
    if let NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) = &mut node.kind {
        edit(slip);
    }
}
