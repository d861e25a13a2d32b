//! The junction that each clearance point is said to belong to.

use std::collections::HashMap;

use pointwork_layout::{Id, Port};

use crate::railml3::extensions::CLEARANCE_LEGS;
use crate::railml3::file::File;
use crate::railml3::references;
use crate::xml::{Element, ElementExt};

/// The id of a switch, by the id of each clearance point that the interlocking gives it.
pub struct Owners<'x>(HashMap<&'x str, &'x str>);

impl<'x> Owners<'x> {
    pub fn new(file: &File<'x>) -> Self {
        let mut owners = HashMap::new();
        for &switch in file.assets("switchIL") {
            let Some(physical) = switch.reference("refersTo") else { continue };
            let slip = file.get(physical).and_then(|half| half.attr("belongsToParent"));
            let markers = references(switch, "hasGaugeClearanceMarker");
            owners.extend(markers.map(|marker| (marker, slip.unwrap_or(physical))));
        }
        Self(owners)
    }

    /// Pointwork's export also says which leg a clearance point lies on.
    pub fn of(&self, file: &File<'x>, point: Element<'x>) -> Option<(Id, Option<Port>)> {
        let (junction, leg) = match file.role(point, "fouling") {
            Some((junction, number)) => {
                let leg = number.parse().ok().and_then(|number: usize| CLEARANCE_LEGS.get(number));
                (junction, leg.copied())
            }
            None => (*self.0.get(point.attr("id")?)?, None),
        };
        Some((Id::from(&*file.unescaped(junction)), leg))
    }
}
