//! Counts what a plan holds and a project has no place for.

use super::state::State;
use crate::draft::{Notes, Source};

/// The attributes that bear on safety and are not read, by the kind of object that has them.
const UNREAD_ATTRIBUTES: [(&str, &[&str]); 6] = [
    ("Fstr_Fahrweg", &["Fstr_V_Hg"]),
    ("Fstr_Zug_Rangier", &["Fstr_V", "ID_Fstr_Ausschluss_Besonders", "ID_Signal_Gruppenausfahrt"]),
    ("Hoehenpunkt", &["Neigung"]),
    ("Signal", &["Durchfahrt"]),
    ("W_Kr_Gsp_Element", &["Auffahrortung", "Vorzugslage_Automatik"]),
    ("W_Kr_Gsp_Komponente", &["Herzstueck_Antriebe"]),
];

pub fn report(state: &State<'_>, notes: &mut Notes) {
    for (kind, attributes) in UNREAD_ATTRIBUTES {
        for item in state.all(kind) {
            for attribute in attributes.iter().filter(|attribute| item.is_set(attribute)) {
                notes.skip_attribute(item, attribute);
            }
        }
    }
    for items in state.unread() {
        let kind = match items[0].noun() {
            "BUE_Anlage" => "level crossing".into(),
            "Block_Element" => "block end".into(),
            _ => items[0].title(),
        };
        notes.skip_many(kind, items.len());
    }
}
