//! How switches and derailers are worked, as the interlocking states it.

use std::collections::HashSet;

use pointwork_layout::{Points, Side, Working};

use super::extensions::fact;
use super::file::File;
use super::references;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

pub struct Drives<'a, 'x> {
    file: &'a File<'x>,
    /// The ids of the assets that a key lock holds, or that their signal box cannot command.
    beyond_control: HashSet<&'x str>,
}

impl<'a, 'x> Drives<'a, 'x> {
    pub fn new(file: &'a File<'x>) -> Self {
        let locks = file.assets("keyLockIL").iter();
        let locked = locks.flat_map(|&lock| references(lock, "takesControlOf"));
        let (mut commanded, mut watched) = (HashSet::new(), HashSet::new());
        for &control in file.assets("controlsTrackAsset") {
            let assets = references(control, "connectedTrackAsset");
            match control.word("extentOfControl").as_str() {
                "" | "fullcontrol" => commanded.extend(assets),
                _ => watched.extend(assets),
            }
        }
        Self {
            file,
            beyond_control: watched.difference(&commanded).copied().chain(locked).collect(),
        }
    }

    /// How a derailer or a switch is worked. `parts` is the element, with its halves if it has any.
    pub fn working(&self, parts: &[Element<'x>], draft: &mut Draft<'x>) -> Working {
        let mut drives = parts.iter().flat_map(|&part| self.file.assets_of(part)).peekable();
        if drives.peek().is_some() {
            let is_on_site = |&drive: &Element<'x>| self.is_local(drive) || is_clamped(drive);
            if !drives.any(is_on_site) {
                return Working::Interlocking;
            }
            // railML's own key lock does not say that the interlocking holds the key.
            let has_key = parts.iter().any(|&part| fact(part, "key_locked", draft) == Some(true));
            return if has_key { Working::KeyLocked } else { Working::Hand };
        }
        // A file with no such assets at all says nothing about how anything is worked.
        let is_unlisted = |part: &&Element<'x>| match part.tag() {
            "switchIS" => !self.file.assets("switchIL").is_empty(),
            "derailerIS" => !self.file.assets("derailerIL").is_empty(),
            _ => false,
        };
        let Some(&part) = parts.iter().find(is_unlisted) else { return Working::Interlocking };
        let assumption =
            "A switch or derailer that the interlocking does not list is worked by hand";
        draft.notes.assume(part, assumption);
        Working::Hand
    }

    /// Says how points are worked, and whether they are fixed or sprung.
    pub fn complete_points(
        &self,
        points: &mut Points,
        switch: Element<'x>,
        are_sides_known: bool,
        draft: &mut Draft<'x>,
    ) {
        points.worked = self.working(&[switch], draft);
        points.sprung = fact(switch, "sprung", draft);
        points.restores_to = fact(switch, "restores_to", draft);
        points.coupled_by = fact(switch, "coupled_by", draft);
        let Some(&drive) = self.file.assets_of(switch).first() else { return };
        let Some(side): Option<Side> = drive.side("preferredPosition") else { return };
        // A key that lets staff move the points makes them hand points, and not fixed ones.
        if is_clamped(drive) && are_sides_known && !self.has_lever(drive) {
            points.fixed = Some(side);
            if !self.is_local(drive) {
                points.worked = Working::Interlocking;
            }
        } else if points.sprung.is_some() {
            points.sprung = Some(side);
        }
    }

    fn is_local(&self, drive: Element<'x>) -> bool {
        self.has_lever(drive) || drive.loose_number("numberOfBladeSwitchActuators") == Some(0.0)
    }

    fn has_lever(&self, drive: Element<'x>) -> bool {
        !matches!(drive.word("localOperated").as_str(), "" | "none")
            || drive.attr("id").is_some_and(|id| self.beyond_control.contains(id))
    }
}

fn is_clamped(drive: Element<'_>) -> bool {
    drive.attr("isKeyLocked").is_some() && drive.flag("isKeyLocked") != Some(false)
}
