//! When an interlocking's image has its logic, and when the logic asks for a new image.

use pointwork_builder::review::differences;
use pointwork_builder::{
    ExportError, Image, PrivateKey, Release, SignError, UnitChange, export, payload_to_prove,
    unit_data,
};
use pointwork_compiler::compile;
use pointwork_image::Payload;
use pointwork_layout::{Code, Project};
use serde_json::{Value, json};

use crate::support::{element, junction};

const SIGNATURE_BYTES: usize = 104;

/// The junction with this slot for its interlocking. It has no balises, which are slow to build.
fn with_slot(slot_bytes: usize, edit: fn(&mut Value)) -> Project {
    junction(|file| {
        file["objects"]
            .as_array_mut()
            .unwrap()
            .retain(|object| object["kind"].get("balise_group").is_none());
        element(file, "units", "interlocking")["slot_bytes"] = json!(slot_bytes);
        edit(file);
    })
}

fn unchanged(_: &mut Value) {}

/// The freight train then needs more than 120 s to stop, which a control table cannot say.
fn weaken_brakes(file: &mut Value) {
    element(file, "trains", "freight")["a_brake_emergency"] = json!([[0, 0.25]]);
}

fn build(project: &Project) -> Result<Release, ExportError> {
    Release::build(project, &compile(project))
}

fn interlocking(release: &Release) -> &Image {
    release.images.iter().find(|image| image.unit_id() == "interlocking").unwrap()
}

fn unsigned_bytes(edit: fn(&mut Value)) -> usize {
    interlocking(&build(&with_slot(1 << 20, edit)).unwrap()).bytes().len()
}

fn change_of_interlocking(old: &Project, new: &Project) -> Option<UnitChange> {
    let [old, new] = [old, new].map(|project| unit_data(project, &compile(project)).unwrap());
    new[0].change_since(&old[0])
}

#[test]
fn the_logic_is_left_out_unless_eight_signatures_fit_beside_it() {
    let needed = unsigned_bytes(unchanged) + 8 * SIGNATURE_BYTES;
    let project = with_slot(needed, unchanged);
    let keys = Vec::from_iter((0..8).map(|seed| PrivateKey::from_seed(&[seed; 32])));
    let roomy = export(&project, &compile(&project), &keys).unwrap();
    assert!(roomy.has_logic() && interlocking(&roomy).has_logic());
    assert_eq!((interlocking(&roomy).bytes().len(), roomy.check_logic().count()), (needed, 0));

    let tight = build(&with_slot(needed - 1, unchanged)).unwrap();
    assert!(!tight.has_logic() && !interlocking(&tight).has_logic());
    let [warning] = &Vec::from_iter(tight.check_logic())[..] else { panic!("one warning") };
    assert_eq!((warning.code, warning.is_error()), (Code::LogicLeftOut, false));
    assert_eq!(
        warning.message,
        format!(
            "The image for unit “interlocking” has no logic, because with the logic it needs \
             {needed} bytes, and its slot has {}. The unit will work by its control table, and \
             nothing is proved of it.",
            needed - 1
        )
    );
    assert_eq!(warning.hint, Some(format!("Give the unit a slot of at least {needed} bytes.")));
}

#[test]
fn a_slot_too_small_for_the_tables_is_refused_with_the_size_of_the_whole() {
    let (unit, bytes) = ("interlocking".into(), unsigned_bytes(unchanged));
    let too_small = SignError::SlotTooSmall { unit, bytes, room: 4096 };
    assert_eq!(build(&with_slot(4096, unchanged)), Err(too_small.into()));
}

#[test]
fn logic_that_the_table_cannot_stand_in_for_is_never_left_out() {
    let least = unsigned_bytes(weaken_brakes) + SIGNATURE_BYTES;
    let release = build(&with_slot(least, weaken_brakes)).unwrap();
    let payload = Payload::read(interlocking(&release).container().payload).unwrap();
    assert_eq!((payload.format_version(), release.has_logic()), (2, true));

    let tight = with_slot(least - 1, weaken_brakes);
    assert_eq!(
        build(&tight).unwrap_err().to_string(),
        format!(
            "the image for interlocking is too large: with the logic it needs {} bytes, and its \
             slot has {}. The logic cannot be left out, as a unit with only the control table \
             could free a cancelled route ahead of a train that cannot stop",
            least + 7 * SIGNATURE_BYTES,
            least - 1
        )
    );
    let change = change_of_interlocking(&tight, &with_slot(least, weaken_brakes));
    assert_eq!(change, Some(UnitChange::FlashSlot), "the two can still be compared");
}

#[test]
fn an_interlocking_whose_logic_differs_or_is_new_needs_flashing() {
    let roomy = with_slot(1 << 20, unchanged);
    for earlier in [with_slot(1 << 20, weaken_brakes), with_slot(1 << 17, unchanged)] {
        assert_eq!(change_of_interlocking(&earlier, &roomy), Some(UnitChange::Logic));
        let images = build(&earlier).unwrap().images;
        let next = Release::build_since(&roomy, &compile(&roomy), &images).unwrap();
        assert_eq!([next.carries("interlocking"), next.carries("atc")], [false, true]);
    }
}

#[test]
fn an_image_that_still_has_no_room_for_logic_is_carried_with_the_warning() {
    let project = with_slot(1 << 17, unchanged);
    let images = build(&project).unwrap().images;
    let next = Release::build_since(&project, &compile(&project), &images).unwrap();
    assert_eq!((next.carries("interlocking"), next.check_logic().count()), (true, 1));
}

#[test]
fn a_checker_is_told_that_the_logic_is_missing_or_differs() {
    let rebuilt = build(&with_slot(1 << 20, unchanged)).unwrap();
    let finding = |project: Project| {
        differences(&[interlocking(&build(&project).unwrap()).clone()], &rebuilt)[0].to_string()
    };
    let start = "interlocking.bin is not what the project compiles to:";
    assert_eq!(finding(with_slot(1 << 20, weaken_brakes)), format!("{start} its logic differs."));
    assert_eq!(
        finding(with_slot(1 << 17, unchanged)),
        format!(
            "{start} it lacks the logic, as it was made by an earlier version of Pointwork or for \
             a smaller slot."
        )
    );
}

#[test]
fn the_payload_to_prove_has_the_logic_of_the_image_whatever_the_slot() {
    let tight = with_slot(1 << 17, unchanged);
    let to_prove = payload_to_prove(&tight, &compile(&tight)).unwrap();
    let release = build(&with_slot(1 << 20, unchanged)).unwrap();
    let flashed = interlocking(&release).container().payload;
    let section = |payload: &[u8], tag: &[u8; 4]| {
        let mut sections = Payload::read(payload).unwrap().sections.iter();
        let section = sections.find(|section| section.tag == *tag).unwrap();
        payload[section.offset.get() as usize..][..section.size.get() as usize].to_vec()
    };
    for tag in [b"LOGI", b"LVAR", b"LLIT", b"SECT", b"STRE", b"DEVC", b"ROUT", b"SHNT", b"LOCK"] {
        assert!(section(&to_prove, tag) == section(flashed, tag), "{}", tag.escape_ascii());
    }
    assert!(section(&to_prove, b"CNFL").is_empty() && !section(flashed, b"CNFL").is_empty());
}
