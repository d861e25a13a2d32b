//! Which trains a speed is for, going by its profile and its category.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::Speed;

use super::changes::Value;
use super::value;
use crate::draft::{Notes, is_for_tilting_trains};
use crate::railml2::AttributeGroups;
use crate::railml2::states::{States, TIMES};
use crate::xml::{Element, ElementExt};

/// The attributes that name a category of train, in a change or in a profile.
pub const CATEGORIES: [&str; 2] = ["etcsTrainCategory", "trainCategory"];

/// The other attributes that limit a profile to some trains.
const CONDITIONS: [&str; 4] =
    ["maxAxleLoad", "maxMeterLoad", "trainProtectionSystem", "verbalConstraint"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The line speed of all trains.
    General,
    /// The line speed of some trains. It says nothing about the others.
    Category,
    /// The line speed of tilting trains, of certain times or of a missing profile.
    Exceptional,
    /// A limit that can only lower the line speed.
    Restriction,
}

pub struct Profiles<'a, 'x> {
    roles: HashMap<&'x str, Role>,
    attributes: &'a AttributeGroups<'x>,
    pub states: States,
}

impl<'a, 'x> Profiles<'a, 'x> {
    pub fn read(
        infrastructure: Element<'x>,
        attributes: &'a AttributeGroups<'x>,
        states: States,
        notes: &mut Notes,
    ) -> Self {
        let profiles = infrastructure.path("speedProfiles/speedProfile").into_iter();
        let roles =
            profiles.filter_map(|profile| Some((profile.attr("id")?, role(profile, notes))));
        Self { roles: roles.collect(), attributes, states }
    }

    /// The attribute group that a change names as its profile, as some writers have it.
    pub fn group(&self, change: Element<'x>) -> Option<Element<'x>> {
        self.attributes.get(change.attr("profileRef")?)
    }

    /// The role of a speed, going by its profile. Of categories, only tilting trains count here.
    pub fn role(&self, speed: Element<'x>, notes: &mut Notes) -> Role {
        let id = speed.attr("profileRef").filter(|_| self.group(speed).is_none());
        let role = match id.map(|id| self.roles.get(id)) {
            None => Role::General,
            Some(Some(&role)) => role,
            Some(None) => {
                notes
                    .assume(speed, "A speed whose profile is missing was taken as for some trains");
                Role::Exceptional
            }
        };
        if is_for_tilting_trains(speed) { role.max(Role::Exceptional) } else { role }
    }

    /// The lowest speed of each role in an attribute group. A group lists all categories of train,
    /// so its lowest speed holds for all.
    pub fn speeds_in_group(&self, group: Element<'x>, notes: &mut Notes) -> BTreeMap<Role, Speed> {
        let mut lowest = BTreeMap::new();
        for element in group.path("speeds/speed") {
            let Value::Speed(speed) = value(element, notes) else { continue };
            let is_lasting = self.states.always_in_use(element);
            let role = if is_lasting { self.role(element, notes) } else { Role::Restriction };
            let so_far = lowest.entry(role).or_insert(speed);
            let has_category = CATEGORIES.iter().any(|name| element.attr(name).is_some());
            if *so_far != speed || has_category && role == Role::General {
                let assumption =
                    "Of the speeds by train category, the lowest was kept for all trains";
                notes.assume(group, assumption);
            }
            *so_far = speed.min(*so_far);
        }
        lowest
    }
}

fn role(profile: Element<'_>, notes: &mut Notes) -> Role {
    let has_any = |names: &[&str]| names.iter().any(|name| profile.attr(name).is_some());
    let is_for_some = has_any(&CATEGORIES)
        || has_any(&CONDITIONS)
        || profile.elements().any(|part| matches!(part.tag(), "tilting" | "braking" | "path"));
    let is_basic = profile.flag("basicSpeedProfile") == Some(true);
    match profile.word("influence").as_str() {
        "decreasing" => Role::Restriction,
        "increasing" | "" if has_any(&TIMES) || is_for_tilting_trains(profile) => Role::Exceptional,
        "increasing" | "" if is_for_some && !is_basic => Role::Category,
        "increasing" | "" => Role::General,
        _ => {
            let influence = profile.attr("influence").unwrap_or_default();
            notes.unknown_value(profile, ("influence", influence), "was taken as decreasing");
            Role::Restriction
        }
    }
}
