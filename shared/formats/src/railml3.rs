//! railML 3.x. Each net element of the micro level becomes one track.
//!
//! The topology comes first, then what stands and holds along it, and last what the interlocking
//! says of those things.

mod alignments;
mod danger_points;
mod evidence;
pub mod extensions;
mod file;
mod junctions;
mod lineside;
mod listed_tables;
mod locations;
mod measures;
mod net;
mod omissions;
mod rails;
mod relations;
mod rest;
mod routes;
mod sections;
mod signalled_speeds;
mod states;
mod working;

use pointwork_layout::Direction;

use crate::draft::{Draft, Facing};
use crate::xml::{Element, ElementExt};

pub fn read<'x>(infrastructure: Element<'x>, draft: &mut Draft<'x>) {
    let file = file::File::new(infrastructure);
    rest::read(&file, draft);
    let mut net = net::Net::read(&file, draft);
    let states = states::States::read(&file, &net, draft);
    states.close_tracks(&mut net, draft);
    junctions::read(&file, &net, &states, draft);
    let objects = lineside::read(&file, &net, &states, draft);
    danger_points::read(&file, &objects, draft);
    signalled_speeds::read(&file, &objects, draft);
    sections::read(&file, &objects, draft);
    routes::read(&file, draft);
    // Pointwork's export has its derived tables here, and the source's in the rest of the project.
    if !file.is_ours {
        listed_tables::read(&file, &objects, draft);
    }
    states.report_unread(&mut draft.notes);
    omissions::report(&file, &mut draft.notes);
    if file.is_ours {
        alignments::read(&file, &net, draft);
        rest::read_schematic(draft);
    }
}

fn name(element: Element<'_>) -> Option<&str> {
    element.child("name")?.attr("name")
}

/// The ids that the children with this tag refer to.
fn references<'x>(element: Element<'x>, tag: &str) -> impl Iterator<Item = &'x str> {
    element.all(tag).filter_map(|child| child.attr("ref"))
}

fn facing(location: Element<'_>) -> Facing {
    match location.word("applicationDirection").as_str() {
        "normal" => Facing::One(Direction::Forward),
        "reverse" => Facing::One(Direction::Backward),
        "both" => Facing::Both,
        _ => Facing::Unknown,
    }
}
