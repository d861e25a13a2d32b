//! Pinned codes.

use pointwork_compiler::codes::{List, pin_numbers};
use pointwork_compiler::compile;
use pointwork_layout::follow::{PinKey, PinSubject};
use pointwork_layout::{Code, Project};

use crate::{delete, diagnostics, draw, edit, example, rename, swap_sides_in_the_file, two_ways};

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

/// The keys are spelt as release 1 stored them, one for each kind of subject. They never change.
#[test]
fn a_pin_of_release_1_outlasts_any_rewording_of_its_subject() {
    let stored: [(List, &str, &[&str]); 8] = [
        (List::Type1, "TC TS-P1", &["D1", "D4", "D6", "P1"]),
        (List::Type1, "TTC \"A\" \"N1\"\t\"P1\" right", &["A", "N1"]),
        (List::Type1, "IZC \"D3\" \"D4\"", &["D3", "D4"]),
        (List::Indications, "LOC", &[]),
        (List::Indications, "SIG \"A\"", &["A"]),
        (List::Indications, "SNI \"P1\"\tnormal right", &["P1"]),
        (List::Commands, "SRC \"P2\"\tnormal left", &["P2"]),
        (List::Commands, "RSC \"A\" \"N2\"\t\"P1\" left", &["A", "N2"]),
    ];
    let mut project = example("passing-loop");
    for (&(list, key, _), number) in stored.iter().zip(1..) {
        let pins = match list {
            List::Type1 => &mut project.pinned_codes.type_1,
            List::Indications => &mut project.pinned_codes.type_2_indications,
            List::Commands => &mut project.pinned_codes.type_2_commands,
        };
        pins.insert(key.into(), number);
    }
    for id in ["A", "N1", "N2", "P1", "P2", "D3", "D4"] {
        rename(&mut project, id, &format!("Renamed {id}"));
    }

    let compilation = compile(&project);
    for (&(list, key, elements), number) in stored.iter().zip(1..) {
        let codes = list.codes(&project, &compilation).unwrap();
        let code = codes.iter().find(|code| code.number == number).expect(key);
        assert_eq!((&*code.key, code.is_pinned), (key, true));
        assert_eq!(Vec::from_iter(code.elements.iter().map(|id| &**id)), elements);
        assert!(elements.is_empty() || code.subject.contains("Renamed"), "{}", code.subject);
    }
}

#[test]
fn an_id_in_a_key_is_quoted_as_in_release_1() {
    let id = "Süd 駅 'a' \"b\" \\ \n\r\t\0 \u{1b}\u{7f}\u{a0}\u{200b} e\u{301}";
    let spelling = r#"SIG "Süd 駅 'a' \"b\" \\ \n\r\t\0 \u{1b}\u{7f}\u{a0}\u{200b} e\u{301}""#;
    let key = PinKey { function: "SIG".into(), subject: PinSubject::Signal(id.into()) };
    assert_eq!(key.to_string(), spelling);
    assert_eq!(PinKey::parse(spelling), Some(key));
}
