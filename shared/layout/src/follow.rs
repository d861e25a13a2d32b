//! Keeps what the engineer has stored with the routes and elements that it was made for.
//!
//! A [`RouteKey`](crate::RouteKey) names a route by its position string, and new points or swapped
//! sides can give that string to another route. So each stored key also has an
//! [`Anchor`](crate::Anchor): the tracks that its route ran on. *Following* finds that route on the
//! present rails and rewrites the key. A key that has no anchor yet is read literally, and gets
//! one. A route that cannot be found for certain is *lost*: its key is marked so that it names no
//! route, and whoever uses the key reports that.
//!
//! A [`Change`](crate::Change) follows before and after its edits. The compiler and the lab follow
//! again, since a file may have been edited as text.
//!
//! This module serves the crates of this workspace alone.

mod carry;
mod decisions;
mod pin_key;
mod pins;
mod quoted;
mod rails;
mod routes;
mod scripts;
mod search;

pub use carry::{carry, inherit_anchors};
pub use pin_key::{PinKey, PinSubject, renamed_section};
pub use routes::{LOST, is_lost};

use crate::lab::{Machine, Script};
use crate::{Anchor, Decisions, Edit, Id, PinnedCodes, Port, Project, Side};
use rails::Rails;

/// The project's decisions, with keys that are true of its present rails.
pub fn decisions(project: &Project) -> Decisions {
    anchored(project, project.decisions.clone())
}

/// The given decisions, with keys that are true of the project's present rails, and with anchors.
pub(crate) fn anchored(project: &Project, mut decisions: Decisions) -> Decisions {
    decisions::follow(&mut decisions, &Rails::new(project));
    decisions
}

/// Pinned codes, with keys that are true of the project's present rails.
pub fn pins(project: &Project, mut pinned: PinnedCodes) -> PinnedCodes {
    pins::follow(&mut pinned, &Rails::new(project));
    pinned
}

/// A scenario, with keys that are true of the project's present rails.
pub fn script(project: &Project, mut script: Script) -> Script {
    scripts::follow(&mut script, &Rails::new(project));
    script
}

/// Follows everything that the project stores, and so gives each key an anchor.
pub fn anchor_all(project: &mut Project) {
    let mut records = Records::of(project);
    records.follow(project);
    project.apply(Edit::Sequence(records.into_edits(project)));
}

/// All that a project stores about its routes and the sides of its junctions.
#[derive(Clone, PartialEq)]
pub(crate) struct Records {
    decisions: Decisions,
    pins: PinnedCodes,
    scripts: Vec<Script>,
}

impl Records {
    pub fn of(project: &Project) -> Self {
        Self {
            decisions: project.decisions.clone(),
            pins: project.pinned_codes.clone(),
            scripts: project.scenarios.clone(),
        }
    }

    /// The edits that store these records in the project. There is none for a part that is unchanged.
    pub fn into_edits(self, project: &Project) -> Vec<Edit> {
        let Self { decisions, pins, scripts } = self;
        let edits = [
            (decisions != project.decisions).then_some(Edit::Decisions(decisions)),
            (pins != project.pinned_codes).then_some(Edit::PinnedCodes(pins)),
            (scripts != project.scenarios).then_some(Edit::Scenarios(scripts)),
        ];
        edits.into_iter().flatten().collect()
    }

    /// Rewrites every key, so that it names its route on the rails of `layout`.
    pub fn follow(&mut self, layout: &Project) {
        let rails = Rails::new(layout);
        decisions::follow(&mut self.decisions, &rails);
        pins::follow(&mut self.pins, &rails);
        for script in &mut self.scripts {
            scripts::follow(script, &rails);
        }
    }

    /// Updates the anchors after two tracks have been joined into one, which has the id `kept`.
    pub fn join_tracks(&mut self, kept: &Id, absorbed: &Id) {
        for anchor in self.anchors_mut() {
            for track in anchor.via.iter_mut().filter(|track| *track == absorbed) {
                *track = kept.clone();
            }
            anchor.via.dedup();
        }
    }

    /// Updates the records after a node's ports have been renamed, as when its sides are swapped. The
    /// rails themselves have not changed.
    pub fn rename_ports(&mut self, node: &Id, rename: &dyn Fn(Port) -> Port) {
        let renaming = Renaming { node, rename };
        decisions::rename_ports(&mut self.decisions, &renaming);
        pins::rename_ports(&mut self.pins, &renaming);
        for script in &mut self.scripts {
            scripts::rename_ports(script, &renaming);
        }
    }

    fn anchors_mut(&mut self) -> impl Iterator<Item = &mut Anchor> {
        let Decisions { anchors, overlaps, .. } = &mut self.decisions;
        let of_scripts = self.scripts.iter_mut().flat_map(|script| &mut script.anchors);
        let of_routes = anchors.iter_mut().chain(of_scripts).map(|route| &mut route.anchor);
        let of_overlaps = overlaps.iter_mut().filter_map(|overlap| overlap.anchor.as_mut());
        let of_overlaps = of_overlaps.map(|overlap| &mut overlap.anchor);
        of_routes.chain(of_overlaps).chain(self.pins.anchors.values_mut())
    }
}

/// New names for the ports of one node.
struct Renaming<'a> {
    node: &'a Id,
    rename: &'a dyn Fn(Port) -> Port,
}

impl Renaming<'_> {
    /// Gives a machine its new name, and returns the new name of one of its sides.
    fn machine(&self, machine: &mut Machine, side: Side) -> Side {
        if machine.id != *self.node {
            return side;
        }
        let port = (self.rename)(match machine.blades {
            None => side.leg(),
            Some('a') => side.pick(Port::ALeft, Port::ARight),
            Some(_) => side.pick(Port::BLeft, Port::BRight),
        });
        *machine = machine_for(self.node, port);
        port.side().unwrap_or(side)
    }
}

/// The blades that choose this leg of a node.
fn machine_for(node: &Id, leg: Port) -> Machine {
    let blades = match leg {
        Port::ALeft | Port::ARight => Some('a'),
        Port::BLeft | Port::BRight => Some('b'),
        Port::A | Port::B | Port::Toe | Port::Left | Port::Right => None,
    };
    Machine { id: node.clone(), blades }
}
