//! The `Datenpunkt` objects that are ETCS balise groups.

use std::collections::{BTreeSet, HashMap};

use pointwork_layout::{BaliseGroup, ObjectKind};

use super::net::{Net, first_spot};
use super::state::{Item, State};
use crate::draft::{Draft, Notes, Source};

const MAX_BALISES: u8 = 8;
const MAX_NID_BG: u16 = 16383;
const MAX_NID_C: u16 = 1023;

pub fn add<'x>(state: &State<'x>, net: &Net<'x>, draft: &mut Draft<'x>) {
    let mut counts = HashMap::<String, u8>::new();
    for balise in state.all("Balise") {
        let count = counts.entry(balise.word("ID_Datenpunkt")).or_default();
        *count = count.saturating_add(1);
    }
    let mut regions = BTreeSet::new();
    for item in state.all("Datenpunkt") {
        let notes = &mut draft.notes;
        if !is_etcs(item) {
            let system = item.value("Anwendungssystem").unwrap_or_default();
            notes.skip_many(format!("{} of the system {system}", item.title()), 1);
            continue;
        }
        if !item.is_in_use() {
            notes.assume(item, "A balise group that is not in use was left out");
            continue;
        }
        let Some(spot) = first_spot(item, &net.spots(item, notes), notes) else { continue };
        let count = counts.get(&item.guid_key()).copied();
        if count > Some(MAX_BALISES) {
            notes.assume(item, "A group of more than 8 balises was read as a group of 8");
        }
        let facing = if item.has("Ausrichtung") { item.facing("Ausrichtung") } else { spot.facing };
        let mut group = BaliseGroup::default();
        group.direction = facing.direction();
        group.balises = count.map(|count| count.min(MAX_BALISES));
        group.number = address(item, "NID_BG", MAX_NID_BG, notes);
        regions.extend(address(item, "NID_C", MAX_NID_C, notes));
        let kinds = vec![ObjectKind::BaliseGroup(group)];
        draft.add_objects(item, item.name(), kinds, |_| net.locate(spot, group.direction));
    }
    match Vec::from_iter(regions)[..] {
        [] => {}
        [region] => draft.rest.settings.links.nid_c = region,
        _ => draft.notes.assume_once(
            "The balise groups have different values of NID_C. A project has one, so none was read.",
        ),
    }
}

/// A group of another system may carry ETCS telegrams as well.
fn is_etcs(group: Item<'_>) -> bool {
    matches!(&*group.word("Anwendungssystem"), "" | "esg" | "l2" | "l2os")
        || group.has("DP_Typ_GETCS")
        || group.has("DP_Typ_GESG")
}

/// A part of a group's ETCS address. Version 1.9 gives the attribute a longer name.
fn address(group: Item<'_>, variable: &str, max: u16, notes: &mut Notes) -> Option<u16> {
    let whole = |stated: f64| {
        Some(stated as u16).filter(|&whole| f64::from(whole) == stated && whole <= max)
    };
    let names = [variable, &format!("ETCS_Adresse_{variable}")];
    names.into_iter().find_map(|attribute| group.number(attribute, whole, notes))
}
