//! railML 3.x. Each net element of the micro level becomes one track.

mod evidence;
pub mod extensions;
mod junctions;
mod lineside;
mod net;
mod relations;
mod routes;

use pointwork_layout::Direction;

use crate::draft::{Draft, Facing};
use crate::xml::{Element, ElementExt};

pub fn read<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    extensions::read_rest(infrastructure, draft);
    let net = net::Net::read(infrastructure, draft);
    junctions::read(infrastructure, &net, draft);
    lineside::read(infrastructure, &net, draft);
    extensions::read_alignments(infrastructure, &net, draft);
    routes::read(infrastructure, draft);
}

/// The members of a group of `<functionalInfrastructure>`, whatever their tag.
fn members<'x>(infrastructure: Element<'x>, group: &str) -> Vec<Element<'x>> {
    let groups = infrastructure.all("functionalInfrastructure").flat_map(|all| all.all(group));
    groups.flat_map(ElementExt::elements).collect()
}

/// The interlocking's elements with this tag. Their place in the tree differs between versions.
fn interlocking<'x>(infrastructure: Element<'x>, tag: &str) -> impl Iterator<Item = Element<'x>> {
    let root = infrastructure.document().root_element();
    root.all("interlocking")
        .flat_map(|all| all.descendants())
        .filter(move |element| element.tag() == tag)
}

fn name(element: Element<'_>) -> Option<&str> {
    element.child("name")?.attr("name")
}

fn facing(location: Element<'_>) -> Facing {
    match location.word("applicationDirection").as_str() {
        "normal" => Facing::One(Direction::Forward),
        "reverse" => Facing::One(Direction::Backward),
        "both" => Facing::Both,
        _ => Facing::Unknown,
    }
}
