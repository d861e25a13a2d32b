//! How switches, slips and derailers are moved.

use std::collections::HashSet;

use pointwork_layout::Working;

use super::states::States;
use crate::draft::Notes;
use crate::xml::{Element, ElementExt};

/// What the rest of the file says about the working of its devices.
pub struct Workings<'x> {
    /// The devices that a key lock holds.
    key_locked: HashSet<&'x str>,
    /// The controllers that move nothing from afar, since they are manual or not in use.
    powerless_controllers: HashSet<&'x str>,
}

impl<'x> Workings<'x> {
    pub fn read(infrastructure: Element<'x>, states: States) -> Self {
        let locked = infrastructure.path("tracks/track/ocsElements/locks/lock/lockedElement");
        let controllers = infrastructure.path("controllers/controller").into_iter();
        let powerless = controllers.filter(|&controller| {
            controller.word("technologyType") == "manual" || !states.in_use(controller)
        });
        Self {
            key_locked: locked.into_iter().filter_map(|locked| locked.attr("ref")).collect(),
            powerless_controllers: powerless.filter_map(|element| element.attr("id")).collect(),
        }
    }

    /// A device belongs to the interlocking unless the file gives a reason to doubt that.
    pub fn of(&self, device: Element<'x>, notes: &mut Notes) -> Working {
        let mut is_local = false;
        // The interlocking can no more rely on what it cannot see than on what it cannot move.
        for name in ["remoteOperated", "remoteIndicated"] {
            let Some(value) = device.attr(name) else { continue };
            if device.flag(name).is_none() {
                notes.unknown_value(device, (name, value), "was taken as worked by hand");
            }
            is_local |= device.flag(name) != Some(true);
        }
        let names =
            |name, ids: &HashSet<&str>| device.attr(name).is_some_and(|id| ids.contains(id));
        if device.attr("lockRef").is_some() || names("id", &self.key_locked) {
            notes.assume(device, "A device with a key lock was taken as worked by hand");
            Working::Hand
        } else if is_local || names("controllerRef", &self.powerless_controllers) {
            Working::Hand
        } else {
            Working::Interlocking
        }
    }
}
