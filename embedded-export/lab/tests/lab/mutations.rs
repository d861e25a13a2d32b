//! The lab must find a table that is wrong, however well it is signed. The interlocking here has no
//! logic, and so obeys its control table.

use std::collections::BTreeSet;

use pointwork_lab::commission::{Verdict, commission};
use pointwork_lab::{LabStation, Rule, replay, soak};
use pointwork_layout::Identified;

use crate::forgery::{CONFLICTS, LOCKS, Records, SECTIONS, Sections, forge, forge_table};
use crate::support::{example, station_of};

/// The tests that fail. The units must start, or any forgery would count as found.
pub fn failures(station: &LabStation) -> Vec<String> {
    let cases = commission(station, &drop);
    assert_eq!(cases[0].verdict, Verdict::Passed);
    let failure = |case: pointwork_lab::commission::Case| match case.verdict {
        Verdict::Failed(cause) => Some(format!("{}: {}: {cause}", case.subject, case.test)),
        _ => None,
    };
    cases.into_iter().filter_map(failure).collect()
}

pub fn table(station: &LabStation) -> Sections {
    station
        .release()
        .images
        .iter()
        .map(Sections::of)
        .find(|sections| sections.0.contains_key("SIGN"))
        .unwrap()
}

/// Each entry with each subject that it names in these parts.
fn subjects(station: &LabStation, records: Records, parts: &[usize]) -> BTreeSet<(usize, usize)> {
    let (table, mut all) = (table(station), BTreeSet::new());
    for entry in 0..station.compilation.control.entries.len() {
        let numbers = parts.iter().flat_map(|&part| table.run(records, entry, part));
        all.extend(numbers.map(|number| (entry, table.subject(records, number))));
    }
    all
}

#[track_caller]
pub fn assert_found_in(station: &LabStation, entry: usize) {
    let (found, route) =
        (failures(station), format!("Route {}:", station.compilation.route(entry).id()));
    assert!(found.iter().any(|failure| failure.starts_with(&route)), "{route} {found:?}");
}

#[test]
fn a_forgery_that_changes_nothing_passes() {
    let mut station = station_of(example("passing-loop"));
    forge_table(&mut station, |_| {});
    assert_eq!(failures(&station), [""; 0]);
}

#[test]
fn every_missing_conflict_is_found() {
    let mut station = station_of(example("passing-loop"));
    let pairs =
        Vec::from_iter(subjects(&station, CONFLICTS, &[0]).into_iter().filter(|(a, b)| a < b));
    assert_eq!(pairs.len(), 20);
    for (a, b) in pairs {
        forge_table(&mut station, |table| {
            table.remove(CONFLICTS, a, b);
            table.remove(CONFLICTS, b, a);
        });
        assert_found_in(&station, a);
    }
}

#[test]
fn every_missing_lock_is_found() {
    let mut station = station_of(example("passing-loop"));
    let (sound, locks) = (table(&station), subjects(&station, LOCKS, &[0, 1, 2]));
    let is_start_signal =
        |&(entry, device): &_| sound.subject(LOCKS, sound.run(LOCKS, entry, 0).start) == device;
    let locks = Vec::from_iter(locks.into_iter().filter(|lock| !is_start_signal(lock)));
    assert_eq!(locks.len(), 26);
    for (entry, device) in locks {
        forge_table(&mut station, |table| table.remove(LOCKS, entry, device));
        assert_found_in(&station, entry);
    }
}

#[test]
fn missing_flank_points_and_flank_sections_are_found() {
    let mut station = station_of(example("junction"));
    let sound = table(&station);
    let points =
        subjects(&station, LOCKS, &[1]).into_iter().find(|&(_, device)| sound.is_machine(device));
    let section = subjects(&station, SECTIONS, &[1]).pop_last();
    for (records, (entry, subject)) in [(LOCKS, points.unwrap()), (SECTIONS, section.unwrap())] {
        forge_table(&mut station, |table| table.remove(records, entry, subject));
        assert_found_in(&station, entry);
    }
}

#[test]
fn brakes_that_are_overstated_by_a_tenth_are_found() {
    let mut station = station_of(example("passing-loop"));
    forge(&mut station, "DECL", |tables| {
        for cell in tables.0.get_mut("DECL").unwrap().as_chunks_mut().0 {
            *cell = (u32::from_le_bytes(*cell) / 10 * 11).to_le_bytes();
        }
    });
    let found = failures(&station);
    assert!(
        found.iter().any(|failure| failure.contains("ran beyond its supervised location")),
        "{found:?}"
    );
}

#[test]
fn an_on_board_image_that_is_refused_is_found() {
    let mut station = station_of(example("passing-loop"));
    forge(&mut station, "DECL", |tables| tables.0.get_mut("DECL").unwrap().clear());
    let found = failures(&station);
    for train in &station.project.trains {
        let subject = format!("Train {}:", train.label());
        let is_found =
            |failure: &String| failure.starts_with(&subject) && failure.contains("does not start");
        assert!(found.iter().any(is_found), "{found:?}");
    }
}

#[test]
fn the_soak_finds_a_missing_points_lock_and_its_scenario_shows_it_again() {
    let mut station = station_of(example("passing-loop"));
    let sound = table(&station);
    let points =
        subjects(&station, LOCKS, &[0]).into_iter().find(|&(_, device)| sound.is_machine(device));
    let (entry, device) = points.unwrap();
    forge_table(&mut station, |table| table.remove(LOCKS, entry, device));

    let run = soak(&station, 100_000, 1, &drop);
    assert_eq!(run.violations[0].rule, Rule::UnsafeProceed);
    assert!(run.steps < 100_000);
    let script = pointwork_layout::lab::Script::from_json(&run.script.to_json()).unwrap();
    let again = replay(&station, &script);
    assert_eq!((again.violations, again.differences), (run.violations, Vec::new()));
    assert_eq!(replay(&station_of(example("passing-loop")), &script).violations, []);
}
