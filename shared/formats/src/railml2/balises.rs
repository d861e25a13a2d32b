//! Balise groups. A balise does not name its system, so the track's train protection must tell.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use pointwork_layout::{Direction, Length, ObjectKind};

use super::states::States;
use super::{AttributeGroups, SourceTrack, facing};
use crate::draft::{Draft, Notes};
use crate::xml::{Element, ElementExt};

/// The highest NID_C and NID_BG.
const MAX_COUNTRY: u16 = 1023;
const MAX_NUMBER: u16 = 16383;

#[derive(Clone, Copy)]
struct Balise<'x> {
    element: Element<'x>,
    /// The number of its track.
    track: usize,
}

struct Group<'x> {
    /// The `<baliseGroup>`, or else the first balise.
    element: Element<'x>,
    /// The balises in order. There is at least one.
    balises: Vec<Balise<'x>>,
}

/// What a track is protected by. Of several systems, ETCS counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Protection {
    Other,
    Etcs,
}

pub fn read<'x>(
    tracks: &[SourceTrack<'x>],
    attributes: &AttributeGroups<'x>,
    states: States,
    draft: &mut Draft<'x>,
) {
    let groups = groups(tracks, &mut draft.notes);
    if groups.is_empty() {
        return;
    }
    let by_track = Vec::from_iter(tracks.iter().map(|track| protection(track, attributes)));
    // A track that names no system is not for ETCS if the file names others only.
    let in_file = by_track.iter().flatten().max().copied();
    let unnamed = in_file.filter(|&protection| protection == Protection::Other);
    let mut countries = BTreeSet::new();
    for group in groups {
        let (first, notes) = (group.balises[0], &mut draft.notes);
        let mut parts = group.balises.iter().map(|balise| balise.element).chain([group.element]);
        if !parts.all(|part| states.admit(part, notes))
            || !group.is_etcs(by_track[first.track].or(unnamed), notes)
        {
            continue;
        }
        let mut kind =
            ObjectKind::balise_group(group.direction(tracks), group.balises.len().try_into().ok());
        if let ObjectKind::BaliseGroup(kept) = &mut kind {
            kept.number = group.identity("groupID", MAX_NUMBER, notes);
        }
        countries.extend(group.identity("countryID", MAX_COUNTRY, notes));
        tracks[first.track].add_objects(group.element, first.element, vec![kind], draft);
    }
    if let Some(&country) = countries.first() {
        draft.rest.settings.links.nid_c = country;
    }
    if countries.len() > 1 {
        draft.notes.assume_once(
            "The balises have several countryIDs. The lowest became the NID_C of all groups.",
        );
    }
}

/// The file's groups. Balises in no `<baliseGroup>` belong together if they share their ETCS
/// identity, and are otherwise groups of one.
fn groups<'x>(tracks: &[SourceTrack<'x>], notes: &mut Notes) -> Vec<Group<'x>> {
    let (mut balises, mut listed) = (Vec::new(), Vec::new());
    for (number, track) in tracks.iter().enumerate() {
        for list in track.element.path("ocsElements/balises") {
            balises.extend(list.all("balise").map(|element| Balise { element, track: number }));
            listed.extend(list.all("baliseGroup"));
        }
    }
    let by_id: HashMap<_, _> =
        balises.iter().filter_map(|&balise| Some((balise.element.attr("id")?, balise))).collect();
    let rank = |element: Element<'_>, name| element.attr(name)?.parse::<u32>().ok();

    let mut groups = Vec::new();
    for element in listed {
        let mut references = Vec::from_iter(element.all("baliseRef"));
        references.sort_by_key(|&reference| rank(reference, "sequence"));
        let members = references.iter().filter_map(|reference| by_id.get(reference.attr("ref")?));
        let members = Vec::from_iter(members.copied());
        if members.is_empty() {
            notes.skip(element);
            continue;
        }
        if members.len() < references.len() {
            notes.assume(element, "A balise that a group names is missing, and was not counted");
        }
        groups.push(Group { element, balises: members });
    }

    let grouped = groups.iter().flat_map(|group| &group.balises);
    let grouped: HashSet<_> = grouped.map(|balise| balise.element.id()).collect();
    balises.retain(|balise| !grouped.contains(&balise.element.id()));
    balises.sort_by_key(|balise| rank(balise.element, "ndx"));
    let mut by_identity = BTreeMap::new();
    for balise in balises {
        let Balise { element, .. } = balise;
        let number = match element.attr("groupID") {
            Some(id) => *by_identity.entry((element.attr("countryID"), id)).or_insert(groups.len()),
            None => groups.len(),
        };
        match groups.get_mut(number) {
            Some(group) => group.balises.push(balise),
            None => groups.push(Group { element, balises: vec![balise] }),
        }
    }
    groups
}

impl<'x> Group<'x> {
    fn is_etcs(&self, protection: Option<Protection>, notes: &mut Notes) -> bool {
        if let Some(kind) = self.element.attr("type")
            && !["infill", "signal", "fixed", "controlled"].contains(&&*kind.to_ascii_lowercase())
        {
            notes.unknown_value(self.element, ("type", kind), "was left out");
            return false;
        }
        match protection {
            Some(Protection::Etcs) => true,
            Some(Protection::Other) => {
                let assumption = "A balise group on track that has no ETCS was left out";
                notes.assume(self.element, assumption);
                false
            }
            None => {
                if self.balises[0].element.attr("groupID").is_none() {
                    let assumption = "A balise group of no stated system was taken to be for ETCS";
                    notes.assume(self.element, assumption);
                }
                true
            }
        }
    }

    /// The nominal direction. In ETCS it is that of rising balise numbers, whatever `dir` says.
    fn direction(&self, tracks: &[SourceTrack<'x>]) -> Option<Direction> {
        let first = self.balises[0];
        let numbered = self.balises.iter().filter(|balise| balise.track == first.track);
        let numbered = numbered.filter_map(|Balise { element, track }| {
            Some((element.attr("ndx")?.parse().ok()?, tracks[*track].loose_offset(*element)?))
        });
        let numbered: BTreeMap<u8, Length> = numbered.collect();
        match (numbered.values().next(), numbered.values().next_back()) {
            (Some(from), Some(to)) if from < to => Some(Direction::Forward),
            (Some(from), Some(to)) if from > to => Some(Direction::Backward),
            _ => facing(first.element).direction(),
        }
    }

    /// The part of the ETCS identity that the attribute `name` holds, on which all balises agree.
    fn identity(&self, name: &str, max: u16, notes: &mut Notes) -> Option<u16> {
        let whole = |value: f64| {
            (value.fract() == 0.0 && (0.0..=max.into()).contains(&value)).then_some(value as u16)
        };
        let stated = self.balises.iter().filter_map(|one| notes.optional(one.element, name, whole));
        let stated = BTreeSet::from_iter(stated);
        if stated.len() > 1 {
            notes.fault(self.element, &format!("has balises with different values of {name}"));
            return None;
        }
        stated.first().copied()
    }
}

fn protection<'x>(track: &SourceTrack<'x>, attributes: &AttributeGroups<'x>) -> Option<Protection> {
    let changes = track.element.path("trackElements/trainProtectionChanges/trainProtectionChange");
    let grouped = attributes.of(track).flatten().flat_map(|group| group.all("trainProtection"));
    let systems = changes.into_iter().chain(grouped).filter_map(|element| {
        // The second name is that of the Norwegian extension.
        element.attr("trainProtectionSystem").or_else(|| element.attr("trainProtectionType"))
    });
    let named = systems.map(str::to_ascii_uppercase);
    let is_etcs = |system: &str| system.contains("ETCS") || system.contains("ERTMS");
    named.map(|system| if is_etcs(&system) { Protection::Etcs } else { Protection::Other }).max()
}
