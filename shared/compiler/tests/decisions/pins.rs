//! Pinned codes.

use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_compiler::compile;
use pointwork_layout::follow::PinKey;
use pointwork_layout::{Code, Project};

use crate::{delete, diagnostics, draw, edit, swap_sides_in_the_file, two_ways};

fn pinned(mut project: Project) -> Project {
    project.apply(pin_numbers(&project, &compile(&project)).unwrap());
    project
}

/// The number of a code. `None` unless it is pinned.
fn number(project: &Project, list: List, mnemonic: &str) -> Option<u16> {
    let codes = list.codes(project, &compile(project)).unwrap();
    let code = codes.into_iter().find(|code| code.mnemonic == mnemonic).unwrap();
    code.is_pinned.then_some(code.number)
}

fn command(project: &Project, mnemonic: &str) -> Option<u16> {
    number(project, List::Commands, mnemonic)
}

#[test]
fn pins_stay_with_their_routes_and_positions_when_sides_are_swapped() {
    let before = pinned(two_ways());
    let (mut edited, mut typed, mut of_release_1) =
        (before.clone(), before.clone(), before.clone());
    of_release_1.pinned_codes.anchors.clear();
    for project in [&mut edited, &mut of_release_1] {
        edit(project, |change| change.swap_sides("P1"));
        assert_eq!(command(project, "SNC_P1"), command(&before, "SNC_P1"));
        assert_eq!(diagnostics(project, Code::PinnedCodeRetired), []);
    }
    swap_sides_in_the_file(&mut typed, "P1");
    for after in [edited, typed, of_release_1] {
        assert_eq!(command(&after, "RSC_A_EAST_2"), command(&before, "RSC_A_EAST_1"));
        assert_eq!(command(&after, "RSC_A_EAST_1"), command(&before, "RSC_A_EAST_2"));
    }
}

#[test]
fn the_route_that_is_left_keeps_its_pin_and_the_others_are_retired_with_a_warning() {
    let before = pinned(two_ways());
    let mut after = before.clone();
    delete(&mut after, "T3");
    assert_eq!(command(&after, "RSC_A_EAST_1"), command(&before, "RSC_A_EAST_2"));
    let [warning] = &diagnostics(&after, Code::PinnedCodeRetired)[..] else { panic!() };
    assert!(warning.message.contains("a route from A to East"), "{warning}");

    let again = pinned(after);
    assert_eq!(diagnostics(&again, Code::PinnedCodeRetired), []);
    let retired = command(&before, "RSC_A_EAST_1");
    assert!(again.pinned_codes.type_2_commands.values().any(|&number| Some(number) == retired));
}

#[test]
fn a_section_keeps_its_pin_when_points_are_put_into_it() {
    let before = pinned(two_ways());
    let mut after = before.clone();
    draw(&mut after, &[[600, 0], [640, -40], [720, -40]]);
    let old = number(&before, List::Indications, "TC_D5_D6");
    assert!(old.is_some());
    assert_eq!(number(&after, List::Indications, "TC_P3"), old);
}

#[test]
fn every_key_of_release_1_reads_back_as_it_was_spelt() {
    let keys = [
        "LOC",
        "TC TS-D3-D4~2",
        r#"IZC "D3" "D 4""#,
        r#"SIG "say \"A\"\t\u{301}\\""#,
        "SNC \"X1\".b\tnormal left",
        "SRI \"Dr1\"\tnormal derailing",
        r#"RSC "N1" "East""#,
        "RTE \"A\" \"N 1\"\t\"P1\" left\t\"X1\".a right",
    ];
    for key in keys {
        assert_eq!(PinKey::parse(key).map(|parsed| parsed.to_string()).as_deref(), Some(key));
    }
    assert_eq!(PinKey::parse("RSC \"A\" \"B\"\t\"P1\" sideways"), None);
}
