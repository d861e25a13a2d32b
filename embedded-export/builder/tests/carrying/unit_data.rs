//! What is a unit's data, and what is only a stamp.

use std::collections::BTreeMap;

use pointwork_builder::{ExportError, UnitChange, unit_data};
use pointwork_compiler::compile;
use pointwork_layout::Project;
use serde_json::{Value, json};

use crate::support::{element, junction};

fn changes_between(old: &Project, new: &Project) -> BTreeMap<String, UnitChange> {
    let [old, new] = [old, new].map(|project| unit_data(project, &compile(project)).unwrap());
    let changed = new.iter().filter_map(|data| {
        let earlier = old.iter().find(|earlier| earlier.unit.id == data.unit.id)?;
        Some((data.unit.id.to_string(), data.change_since(earlier)?))
    });
    changed.collect()
}

fn changes(edit: impl FnOnce(&mut Value)) -> BTreeMap<String, UnitChange> {
    changes_between(&junction(|_| ()), &junction(edit))
}

#[test]
fn stamps_change_no_unit() {
    let changed = changes(|file| {
        file["name"] = json!("Another name");
        file["settings"]["security_counter"] = json!(9);
        element(file, "objects", "B3")["name"] = json!("At signal A");
    });
    assert_eq!(changed, BTreeMap::new());
}

#[test]
fn a_moved_signal_changes_only_the_groups_that_tell_of_it() {
    let changed = changes(|file| element(file, "objects", "N1")["offset_mm"] = json!(750_000));
    assert_eq!(changed["balise/B3"], UnitChange::Telegrams);
    assert_eq!(changed["interlocking"], UnitChange::Tables);
    assert!(!changed.contains_key("balise/B8"), "{changed:?}");
}

#[test]
fn the_fingerprint_is_a_stamp_where_no_link_checks_it() {
    // Without signals, a track's length is in the fingerprint and in no route.
    let with_spur = |length_mm: u32| {
        junction(|file| {
            let ends = ["Y", "Z"].map(|id| json!({"id": id, "kind": "buffer_stop"}));
            file["nodes"].as_array_mut().unwrap().extend(ends);
            let [start, end] = ["Y", "Z"].map(|node| json!({"node": node, "port": "a"}));
            let spur = json!({"id": "Spur", "start": start, "end": end, "length_mm": length_mm});
            file["tracks"].as_array_mut().unwrap().push(spur);
        })
    };
    let changed = changes_between(&with_spur(100_000), &with_spur(110_000));
    assert_eq!(changed["rbc"], UnitChange::Tables);
    assert!(
        !changed.keys().any(|unit| unit == "ctc" || unit.starts_with("balise/")),
        "{changed:?}"
    );
}

#[test]
fn a_group_changes_with_the_route_numbers_that_choose_its_telegram() {
    // Endpoints are numbered by their ids, and this signal lies far from group B3.
    let signal = json!({"id": "0", "track": "T22", "offset_mm": 1_800_000,
                        "kind": {"signal": {"type": "main", "direction": "forward"}}});
    let changed = changes(|file| file["objects"].as_array_mut().unwrap().push(signal));
    assert_eq!(changed["balise/B3"], UnitChange::TelegramSelection);
}

#[test]
fn a_units_own_slot_and_counter_ask_for_a_new_image() {
    let changed = changes(|file| {
        element(file, "units", "rbc")["flash_address"] = json!("0x00300000");
        element(file, "units", "atc")["slot_bytes"] = json!(200_000);
        element(file, "units", "ctc")["security_counter"] = json!(1);
    });
    let expected = [
        ("atc".into(), UnitChange::FlashSlot),
        ("ctc".into(), UnitChange::SecurityCounter),
        ("rbc".into(), UnitChange::FlashSlot),
    ];
    assert_eq!(changed, expected.into());
}

#[test]
fn a_project_with_errors_has_no_data() {
    let project = junction(|file| element(file, "objects", "A")["offset_mm"] = json!(9_000_000));
    assert!(matches!(unit_data(&project, &compile(&project)), Err(ExportError::Blocked(_))));
}
