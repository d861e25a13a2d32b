//! The lab must find equations that are wrong, however well they are signed.

use std::collections::BTreeSet;

use pointwork_lab::{LabStation, Rule, soak};
use pointwork_vital::interlocking::State;
use pointwork_vital::logic::{Kind, Label, Role};

use crate::forgery::{Equation, equations, forge_logic};
use crate::mutations::{assert_found_in, failures, table};
use crate::support::{example, station_of};

pub fn labels(station: &LabStation) -> Vec<Label> {
    equations(&table(station)).iter().map(|equation| equation.variable.label).collect()
}

/// Each variable of a role, with each variable that its equation reads.
pub fn readings(station: &LabStation, role: Role) -> Vec<(Label, Label)> {
    let (equations, labels) = (equations(&table(station)), labels(station));
    let of_role = equations.iter().filter(|equation| equation.variable.label.role == role);
    let readings = of_role.flat_map(|Equation { variable, terms }| {
        terms.iter().flatten().map(|literal| (variable.label, labels[literal.variable]))
    });
    readings.collect()
}

/// Takes out each literal for which `is_dropped` holds. It is given the label of the equation, and
/// that of the variable which the literal reads.
pub fn drop_readings(station: &mut LabStation, is_dropped: impl Fn(Label, Label) -> bool) {
    let labels = labels(station);
    forge_logic(station, |equations| {
        for Equation { variable, terms } in equations {
            for term in terms {
                term.retain(|literal| !is_dropped(variable.label, labels[literal.variable]));
            }
        }
    });
}

#[test]
fn a_forgery_that_changes_nothing_passes() {
    let mut station = station_of(example("passing-loop"));
    forge_logic(&mut station, |_| {});
    assert_eq!(failures(&station), [""; 0]);
}

#[test]
fn every_missing_lock_of_a_device_is_found() {
    let mut station = station_of(example("passing-loop"));
    let locks = readings(&station, Role::DeviceLock).into_iter();
    let locks = BTreeSet::from_iter(locks.map(|(lock, holder)| (holder.subject, lock.subject)));
    assert_eq!(locks.len(), 34);
    for (route, device) in locks {
        drop_readings(&mut station, |lock, holder| {
            lock.role == Role::DeviceLock && (holder.subject, lock.subject) == (route, device)
        });
        assert_found_in(&station, route as usize);
    }
}

#[test]
fn a_route_that_locks_no_section_is_found() {
    let mut station = station_of(example("passing-loop"));
    for route in 0..station.compilation.routes.len() {
        drop_readings(&mut station, |lock, holder| {
            lock.role == Role::SectionLock && holder.subject as usize == route
        });
        assert_found_in(&station, route);
    }
}

#[test]
fn every_section_that_is_missing_from_a_path_is_found() {
    let mut station = station_of(example("passing-loop"));
    // The first section also puts the signal back as a sign of a train.
    let later_sections = readings(&station, Role::PathClear).into_iter().filter(|(path, clear)| {
        let entry = &station.compilation.control.entries[path.subject as usize];
        entry.path.sections[0] != clear.subject as usize
    });
    let later_sections = Vec::from_iter(later_sections);
    assert_eq!(later_sections.len(), 8);
    for reading @ (path, _) in later_sections {
        drop_readings(&mut station, |equation, read| (equation, read) == reading);
        assert_found_in(&station, path.subject as usize);
    }
}

#[test]
fn missing_flanks_and_overlaps_are_found() {
    let mut station = station_of(example("junction"));
    let mut conditions = readings(&station, Role::Open);
    // A signal that is dark shows no proceed, whatever it is driven to.
    conditions.retain(|(_, read)| read.state() != Some(State::Proceed));
    // A section of points may be read twice, for the section and for one leg.
    let for_legs = readings(&station, Role::LegClear);
    conditions
        .retain(|(_, read)| read.role != Role::Clear || for_legs.iter().all(|it| it.1 != *read));
    for role in [Role::Clear, Role::LegClear, Role::Secured, Role::OverlapProved] {
        let reading @ (open, _) = *conditions.iter().rfind(|(_, read)| read.role == role).unwrap();
        drop_readings(&mut station, |equation, read| (equation, read) == reading);
        assert_found_in(&station, open.subject as usize);
    }
}

#[test]
fn timers_that_are_cut_short_are_found() {
    let mut station = station_of(example("passing-loop"));
    for (role, cut_ms, failure) in [
        (Role::ClearTimer, 700, "P1 is freed too early"),
        (Role::CancelTimer, 2000, "it is freed too early"),
        (Role::StandTimer, 4000, "its end is freed before a train can have stopped"),
    ] {
        forge_logic(&mut station, |equations| {
            for Equation { variable, .. } in equations {
                if let Kind::Timer { delay_ms } = &mut variable.kind
                    && variable.label.role == role
                {
                    *delay_ms -= cut_ms;
                }
            }
        });
        let found = failures(&station);
        assert!(found.iter().any(|found| found.ends_with(failure)), "{role:?}: {found:?}");
    }
}

#[test]
fn the_soak_finds_points_that_no_route_locks() {
    let mut station = station_of(example("passing-loop"));
    drop_readings(&mut station, |equation, _| equation.role == Role::Locked);
    assert_eq!(soak(&station, 100_000, 1, &drop).violations[0].rule, Rule::UnsafeProceed);
}
