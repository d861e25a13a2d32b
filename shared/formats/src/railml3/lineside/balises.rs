//! Balise groups. Only those of ETCS are kept.

use std::collections::{BTreeMap, HashMap};

use pointwork_layout::ObjectKind;

use super::Reader;
use crate::railml3::extensions::fact;
use crate::railml3::facing;
use crate::xml::{Element, ElementExt};

/// The highest NID_BG that names a group. The next value means that it is unknown.
const MAX_GROUP_NUMBER: u16 = 16_382;
const MAX_COUNTRY_NUMBER: u16 = 1023;

impl<'x> Reader<'_, 'x> {
    pub(super) fn balise_groups(&mut self) {
        let (mut groups, mut members) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for element in [self.file.members("balises"), self.file.members("baliseGroups")].concat() {
            match element.attr("belongsToBaliseGroup").or(element.attr("belongsToParent")) {
                Some(group) if self.file.get(group).is_some() => {
                    members.entry(group).or_default().push(element);
                }
                Some(_) => self.draft.notes.skip(element),
                None => groups.push(element),
            }
        }
        // The first group of each country.
        let mut countries = BTreeMap::new();
        for group in groups {
            if !self.is_etcs(group) || self.is_left_out_of_use(group) {
                continue;
            }
            let balises = group.attr("id").and_then(|id| members.remove(id)).unwrap_or_default();
            self.balise_group(group, &balises);
            if let Some(identity) = group.child("isEurobaliseGroup")
                && let Some(country) = self.whole_number(identity, "countryID", MAX_COUNTRY_NUMBER)
            {
                countries.entry(country).or_insert(group);
            }
        }
        if let Some((&country, _)) = countries.first_key_value() {
            self.draft.rest.settings.links.nid_c = country;
            for (other, &group) in countries.iter().skip(1) {
                let problem = format!("has NID_C {other}, but a project has only one: {country}");
                self.draft.notes.fault(group, &problem);
            }
        }
    }

    /// Whether a group serves ETCS. If not, it is counted as left out.
    fn is_etcs(&mut self, group: Element<'x>) -> bool {
        let systems = group.all("applicationType").filter_map(|system| system.attr("value"));
        let systems = Vec::from_iter(systems);
        let notes = &mut self.draft.notes;
        if !matches!(group.word("coverage").as_str(), "" | "none") {
            notes.skip_many(format!("covered <{}>", group.tag()), 1);
            return false;
        }
        if systems.is_empty() && !self.file.is_ours && group.child("isEurobaliseGroup").is_none() {
            notes.assume(group, "A balise group that states no system was taken for an ETCS group");
        }
        let is_etcs =
            systems.is_empty() || systems.iter().any(|system| system.eq_ignore_ascii_case("ETCS"));
        if !is_etcs {
            notes.skip_many(format!("<{}> of {}", group.tag(), systems.join(" and ")), 1);
        }
        is_etcs
    }

    fn balise_group(&mut self, group: Element<'x>, balises: &[Element<'x>]) {
        // A group's place is that of its first balise.
        let position = |balise: &&Element<'x>| {
            let stated = balise.child("isEurobalise").and_then(|euro| euro.attr("positionInGroup"));
            stated.and_then(|position| position.parse().ok()).unwrap_or(u8::MAX)
        };
        let first = balises.iter().min_by_key(position).copied();
        let located = first.filter(|_| group.child("spotLocation").is_none()).unwrap_or(group);
        let Some(spot) = self.spot(located) else { return };

        let stated_count = self.whole_number(group, "numberOfBalisesInGroup", u8::MAX.into());
        let count = stated_count.map(usize::from).or(first.map(|_| balises.len()));
        let direction = facing(spot.location).direction().or_else(|| {
            let rising = self.net.measures.kilometrage(&self.net.edges[spot.edge])?.rising;
            match group.word("mileageDirection").as_str() {
                "nominal" => Some(rising),
                "reverse" => Some(rising.reversed()),
                _ => None,
            }
        });
        let mut kind = ObjectKind::balise_group(direction, count.and_then(|n| n.try_into().ok()));
        if let ObjectKind::BaliseGroup(read) = &mut kind {
            read.number = self.group_number(group);
        }
        self.add_objects(group, spot, vec![kind]);
    }

    /// A group's NID_BG, unless Pointwork derived it and nobody has changed it since.
    fn group_number(&mut self, group: Element<'x>) -> Option<u16> {
        let Some(identity) = group.child("isEurobaliseGroup") else {
            return fact(group, "number", self.draft);
        };
        let highest = if self.file.is_ours { u16::MAX } else { MAX_GROUP_NUMBER };
        let number = self.whole_number(identity, "groupID", highest)?;
        (fact(group, "derived_number", self.draft) != Some(number)).then_some(number)
    }

    fn whole_number(&mut self, element: Element<'x>, name: &str, highest: u16) -> Option<u16> {
        self.draft.notes.optional(element, name, |number| {
            Some(number as u16).filter(|&whole| f64::from(whole) == number && whole <= highest)
        })
    }
}
