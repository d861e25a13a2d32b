//! The fields that give a junction its fouling points.

use pointwork_layout::{Element, FoulingPoints, FoulingSource, Length, NodeKind, Port, Project};

use super::{Field, Property, bare, simple};
use crate::entry::{self, Entered, optional};

pub const TURNOUT_TYPE: Field = Field::typed(
    Property::TurnoutType,
    "",
    |_, element| {
        let Element::Node(node) = element else { return None };
        matches!(node.kind, NodeKind::Points(_)).then(|| node.turnout_type.clone())
    },
    |change, mut element, text| {
        if let Element::Node(node) = &mut element {
            node.turnout_type = turnout_type(change.project(), text)?;
        }
        change.replace(element);
        Ok(())
    },
);

pub const FOULING_POINT: Field = simple!(
    typed(Property::FoulingPoint, "m"),
    Node node,
    node.kind.is_junction().then(|| bare(node.fouling_point)),
    |text| node.fouling_point = optional(text, distance)?
)
.or_derived(|project, element| derived(project, element, Port::BLeft));

pub const FOULING_POINT_A: Field = simple!(
    typed(Property::FoulingPointA, "m"),
    Node node,
    node.kind.ports().contains(&Port::ALeft).then(|| bare(node.fouling_point_a)),
    |text| node.fouling_point_a = optional(text, distance)?
)
.or_derived(|project, element| derived(project, element, Port::ALeft));

/// What a list of turnout types offers: none, the rule book's types, and any other that one of these
/// elements states.
pub fn turnout_type_choices(project: &Project, elements: &[Element]) -> Vec<String> {
    let known = project.settings.rules.turnout_types.iter().map(|turnout| turnout.name.clone());
    let stated = elements.iter().filter_map(|element| TURNOUT_TYPE.value(project, element));
    let mut choices = vec![String::new()];
    for name in known.chain(stated) {
        if !choices.contains(&name) {
            choices.push(name);
        }
    }
    choices
}

fn turnout_type(project: &Project, text: &str) -> Entered<String> {
    let types = &project.settings.rules.turnout_types;
    let names = Vec::from_iter(types.iter().map(|turnout| &*turnout.name));
    match text {
        _ if text.is_empty() || names.contains(&text) => Ok(text.into()),
        _ if names.is_empty() => Err("The rule book has no turnout types.".into()),
        _ => Err(format!("“{text}” is not one of the rule book's types: {}.", names.join(", "))),
    }
}

fn distance(text: &str) -> Entered<Length> {
    let distance = Some(entry::length(text)?).filter(|&distance| distance > Length::ZERO);
    Ok(distance.ok_or("A fouling point lies more than 0 m from its junction.")?)
}

fn derived(project: &Project, element: &Element, port: Port) -> Option<String> {
    let Element::Node(node) = element else { return None };
    let point = FoulingPoints::of_node(project, node)[usize::from(!port.is_at_a())]?;
    let source = match point.source {
        FoulingSource::Stated => return None,
        FoulingSource::TurnoutType => "by type",
        FoulingSource::Geometry => "by geometry",
        FoulingSource::Assumed => "assumed",
    };
    Some(format!("{:#} ({source})", point.distance))
}
