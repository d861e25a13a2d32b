//! The lab must find a table that is wrong, however well it is signed.

use std::collections::BTreeSet;

use pointwork_lab::commission::{Verdict, commission};
use pointwork_lab::{LabStation, Rule, replay, soak};
use pointwork_layout::Identified;

use crate::forgery::{CONFLICTS, LOCKS, Records, SECTIONS, Sections, forge};
use crate::support::{bench_of, example};

/// The units must start, or any forgery would pass for found.
fn failures(bench: &LabStation) -> Vec<String> {
    let cases = commission(bench, &drop);
    assert_eq!(cases[0].verdict, Verdict::Passed);
    let failure = |own: pointwork_lab::commission::Case| match own.verdict {
        Verdict::Failed(cause) => Some(format!("{}: {}: {cause}", own.subject, own.test)),
        _ => None,
    };
    cases.into_iter().filter_map(failure).collect()
}

fn table(bench: &LabStation) -> Sections {
    bench.release().images.iter().map(Sections::of).find(|own| own.0.contains_key("SIGN")).unwrap()
}

/// Each entry with each subject that it names in these parts.
fn subjects(bench: &LabStation, records: Records, parts: &[usize]) -> BTreeSet<(usize, usize)> {
    let (table, mut all) = (table(bench), BTreeSet::new());
    for entry in 0..bench.compilation.control.entries.len() {
        let numbers = parts.iter().flat_map(|&part| table.run(records, entry, part));
        all.extend(numbers.map(|own| (entry, table.subject(records, own))));
    }
    all
}

#[track_caller]
fn assert_found_in(bench: &LabStation, entry: usize) {
    let (found, route) =
        (failures(bench), format!("Route {}:", bench.compilation.route(entry).id()));
    assert!(found.iter().any(|own| own.starts_with(&route)), "{route} {found:?}");
}

#[test]
fn a_forgery_that_changes_nothing_passes() {
    let mut bench = bench_of(example("passing-loop"));
    forge(&mut bench, "CTRL", |_| {});
    assert_eq!(failures(&bench), [""; 0]);
}

#[test]
fn every_missing_conflict_is_found() {
    let mut bench = bench_of(example("passing-loop"));
    let pairs =
        Vec::from_iter(subjects(&bench, CONFLICTS, &[0]).into_iter().filter(|own| own.0 < own.1));
    assert_eq!(pairs.len(), 20);
    for (a, b) in pairs {
        forge(&mut bench, "CTRL", |table| {
            table.remove(CONFLICTS, a, b);
            table.remove(CONFLICTS, b, a);
        });
        assert_found_in(&bench, a);
    }
}

#[test]
fn every_missing_lock_is_found() {
    let mut bench = bench_of(example("passing-loop"));
    let (sound, locks) = (table(&bench), subjects(&bench, LOCKS, &[0, 1, 2]));
    let is_own_signal =
        |&(entry, device): &_| sound.subject(LOCKS, sound.run(LOCKS, entry, 0).start) == device;
    let locks = Vec::from_iter(locks.into_iter().filter(|own| !is_own_signal(own)));
    assert_eq!(locks.len(), 26);
    for (entry, device) in locks {
        forge(&mut bench, "CTRL", |table| table.remove(LOCKS, entry, device));
        assert_found_in(&bench, entry);
    }
}

#[test]
fn missing_flank_points_and_flank_sections_are_found() {
    let mut bench = bench_of(example("junction"));
    let sound = table(&bench);
    let points = subjects(&bench, LOCKS, &[1]).into_iter().find(|own| sound.is_machine(own.1));
    let section = subjects(&bench, SECTIONS, &[1]).pop_last();
    for (records, (entry, subject)) in [(LOCKS, points.unwrap()), (SECTIONS, section.unwrap())] {
        forge(&mut bench, "CTRL", |table| table.remove(records, entry, subject));
        assert_found_in(&bench, entry);
    }
}

#[test]
fn brakes_that_are_overstated_by_a_tenth_are_found() {
    let mut bench = bench_of(example("passing-loop"));
    forge(&mut bench, "DECL", |tables| {
        for cell in tables.0.get_mut("DECL").unwrap().as_chunks_mut().0 {
            *cell = (u32::from_le_bytes(*cell) / 10 * 11).to_le_bytes();
        }
    });
    let found = failures(&bench);
    assert!(
        found.iter().any(|own| own.contains("ran beyond its supervised location")),
        "{found:?}"
    );
}

#[test]
fn an_on_board_image_that_is_refused_is_found() {
    let mut bench = bench_of(example("passing-loop"));
    forge(&mut bench, "DECL", |tables| tables.0.get_mut("DECL").unwrap().clear());
    let found = failures(&bench);
    for train in &bench.project.trains {
        let subject = format!("Train {}:", train.label());
        let is_found = |own: &String| own.starts_with(&subject) && own.contains("does not start");
        assert!(found.iter().any(is_found), "{found:?}");
    }
}

#[test]
fn the_soak_finds_a_missing_points_lock_and_its_scenario_shows_it_again() {
    let mut bench = bench_of(example("passing-loop"));
    let sound = table(&bench);
    let points = subjects(&bench, LOCKS, &[0]).into_iter().find(|own| sound.is_machine(own.1));
    let (entry, device) = points.unwrap();
    forge(&mut bench, "CTRL", |table| table.remove(LOCKS, entry, device));

    let run = soak(&bench, 100_000, 1, &drop);
    assert_eq!(run.violations[0].rule, Rule::UnsafeProceed);
    assert!(run.steps < 100_000);
    let script = pointwork_layout::lab::Script::from_json(&run.script.to_json()).unwrap();
    let again = replay(&bench, &script);
    assert_eq!((again.violations, again.differences), (run.violations, Vec::new()));
    assert_eq!(replay(&bench_of(example("passing-loop")), &script).violations, []);
}
