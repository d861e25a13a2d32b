//! Watches what really happens on the rails. It asks no unit anything, and takes what a route needs
//! from the prover's reading of the rails, and neither from an image nor from the control table.

mod allowance;
mod aspects;
mod demands;
mod fouling;
mod indicators;
mod local_areas;
mod permits;
mod trackside;

use std::collections::BTreeMap;
use std::fmt;

use pointwork_compiler::control::State;
use pointwork_layout::{NodeKind, RouteKey};
use pointwork_prover::rails::{PathId, SignalId};
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use serde::Serialize;

use crate::LabStation;
use crate::field::{Field, Move};
use crate::train::Train;
use allowance::{Allowance, Grant, Scene};
pub use demands::Demands;
use fouling::has_foul_wagon;
pub use fouling::side_contact;
use permits::{Permit, Permits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Collision,
    PermittedTogether,
    MovedUnderTrain,
    MovedAheadOfTrain,
    RunThrough,
    UnsafeProceed,
    BeyondSupervisedLocation,
    FreedByRestart,
    LocalAreaUnsafe,
    WrongIndication,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Violation {
    pub at_ms: u32,
    pub rule: Rule,
    pub message: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "At {}: {}", crate::clock(self.at_ms), self.message)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Monitor {
    pub violations: Vec<Violation>,
    now_ms: u32,
    /// The path from each signal that shows proceed.
    pub cleared: BTreeMap<SignalId, PathId>,
    /// The trackside when it was last judged. Nothing is judged again until it changes.
    judged: Option<Field>,
    /// The devices that were locked when the interlocking lost its power, until it has it again.
    locked_before_outage: Option<Vec<DeviceIndex>>,
    /// By the trains' numbers.
    trains: BTreeMap<u32, Watched>,
}

#[derive(Clone, Debug)]
struct Watched {
    allowance: Allowance,
    permits: Permits,
    front_section: Option<SectionIndex>,
}

impl Monitor {
    pub fn admit(&mut self, station: &LabStation, train: &Train<'_>, signal: DeviceIndex) {
        self.admit_at(station, train, signal, 0.0);
    }

    /// Follows a train that waits for a signal at this location on its odometer.
    pub fn admit_at(
        &mut self,
        station: &LabStation,
        train: &Train<'_>,
        signal: DeviceIndex,
        location: f64,
    ) {
        let watched = station.demands().signal_id(signal).map(|origin| Watched {
            allowance: Allowance::new(origin, location),
            permits: Permits::default(),
            front_section: train.section_under_front(&station.rails),
        });
        self.trains.extend(watched.map(|watched| (train.number, watched)));
    }

    pub fn forget(&mut self, train: u32) {
        self.trains.remove(&train);
    }

    /// The first signal ahead of a train that is not cleared for it.
    pub fn signal_ahead(&self, station: &LabStation, train: u32) -> Option<DeviceIndex> {
        Some(station.demands().signal(self.trains.get(&train)?.allowance.signal_ahead(station)?))
    }

    pub fn is_granted(&self, station: &LabStation, route: &RouteKey) -> bool {
        let mut grants = self.trains.values().flat_map(|watched| &watched.allowance.grants);
        grants.any(|grant| station.demands().path(grant.path).key == *route)
    }

    /// The train that has a section ahead of it on its route.
    pub fn train_bound_for(&self, station: &LabStation, section: SectionIndex) -> Option<u32> {
        let demands = station.demands();
        let (train, _) = self.permits().find(|(_, permit)| {
            permit.sections_ahead(demands).iter().any(|&ahead| demands.section(ahead) == section)
        })?;
        Some(train)
    }

    /// The train that has a junction ahead of it of which a section is foul.
    pub fn train_endangered_by(&self, station: &LabStation, section: SectionIndex) -> Option<u32> {
        let demands = station.demands();
        let (train, _) = self.permits().find(|(_, permit)| {
            permit.fouls(demands).any(|foul| demands.section(foul.section) == section)
        })?;
        Some(train)
    }

    fn permits(&self) -> impl Iterator<Item = (u32, &Permit)> {
        let trains = self.trains.iter();
        trains.flat_map(|(&train, watched)| {
            watched.permits.0.iter().map(move |permit| (train, permit))
        })
    }

    fn report(&mut self, rule: Rule, message: String) {
        if self.violations.iter().all(|known| known.message != message) {
            self.violations.push(Violation { at_ms: self.now_ms, rule, message });
        }
    }

    /// Checks a move of a train's front over a joint.
    pub fn see_move(
        &mut self,
        station: &LabStation,
        field: &Field,
        train: &mut Train<'_>,
        onward: &Move,
    ) {
        let is_in_the_way =
            |&(device, state): &(DeviceIndex, State)| match field.devices[device].state() {
                Some(actual) => actual != state && !onward.is_against_spring,
                None => true,
            };
        if let Some((device, _)) = onward.needs.into_iter().flatten().find(is_in_the_way) {
            let name = station.device_name(device);
            self.report(
                Rule::RunThrough,
                format!("Train {} ran onto {name}, which did not lie for it.", train.number),
            );
            train.is_wrecked = true;
        } else if onward.is_at(&station.rails, NodeKind::BufferStop) {
            self.report(Rule::Collision, format!("Train {} hit a buffer stop.", train.number));
            train.is_wrecked = true;
        }
    }

    /// Checks the trains. Call it at the end of each step.
    pub fn watch_trains(&mut self, station: &LabStation, field: &Field, trains: &mut [Train<'_>]) {
        for at in 0..trains.len() {
            let (others, [train, ..]) = trains.split_at_mut(at) else { continue };
            for other in others {
                let place = if touch(station, other, train) {
                    String::new()
                } else if let Some(node) = side_contact(station, other, train) {
                    let junction = station.name(&station.project.nodes[node.get()].id);
                    format!(" side to side at {junction}, where one stood foul")
                } else {
                    continue;
                };
                let message =
                    format!("Trains {} and {} collided{place}.", other.number, train.number);
                self.report(Rule::Collision, message);
                (other.is_wrecked, train.is_wrecked) = (true, true);
            }
            let moved_under_train = train
                .moves()
                .flat_map(|onward| onward.needs)
                .flatten()
                .find(|&(device, _)| field.devices[device].has_moved);
            if let Some((device, _)) = moved_under_train {
                let name = station.device_name(device);
                self.report(
                    Rule::MovedUnderTrain,
                    format!("{name} moved under train {}.", train.number),
                );
            }
            self.follow(station, field, train);
        }
    }

    fn follow(&mut self, station: &LabStation, field: &Field, train: &mut Train<'_>) {
        let number = train.number;
        let Some(Watched { allowance, permits, front_section }) = self.trains.get_mut(&number)
        else {
            return;
        };
        let scene = Scene { station, field, cleared: &self.cleared, now_ms: self.now_ms };
        permits.advance(scene, train);
        // A train that is driven by hand stands in for one that cannot stop.
        allowance.update(scene, train, |path| train.is_driven_by_hand() && permits.has(path));
        let new_permits = permits.renew(scene, train, &allowance.grants);
        let is_too_far = allowance.is_exceeded(station, train);
        let now = train.section_under_front(&station.rails);
        let before = std::mem::replace(front_section, now);

        let entered = now.filter(|_| now != before);
        if let Some(what) = entered.and_then(|at| wagon_hit(station, field, &allowance.grants, at))
        {
            self.report(Rule::Collision, format!("Train {number} {what}."));
            train.is_wrecked = true;
        }
        for permit in new_permits {
            self.check_alone(station, number, &permit);
        }
        if is_too_far {
            let signal =
                self.signal_ahead(station, number).map(|signal| station.device_name(signal));
            let signal = signal.unwrap_or_default();
            let message = format!("Train {number} ran beyond its supervised location at {signal}.");
            self.report(Rule::BeyondSupervisedLocation, message);
        }
    }

    /// A new permit must share no section with another train's, and neither may run foul of the other.
    fn check_alone(&mut self, station: &LabStation, train: u32, new: &Permit) {
        let demands = station.demands();
        let start = demands.path(new.path).start;
        let overlap = new.overlap(demands).into_iter().flat_map(|overlap| &overlap.sections);
        let taken = Vec::from_iter(new.sections_ahead(demands).iter().chain(overlap));
        let shared =
            self.permits().filter(|&(other, _)| other != train).find_map(|(other, permit)| {
                // A signal within an overlap is cleared for the train that has the overlap.
                let overlap = permit.overlap(demands).filter(|way| !way.passed.contains(&start));
                let overlap = overlap.into_iter().flat_map(|overlap| &overlap.sections);
                let mut sections = permit.sections_ahead(demands).iter().chain(overlap);
                Some((other, *sections.find(|section| taken.contains(section))?))
            });
        if let Some((other, section)) = shared {
            let name = &station.section(demands.section(section)).name;
            let message = format!("Trains {other} and {train} are both permitted into {name}.");
            self.report(Rule::PermittedTogether, message);
        }
        let foul =
            self.permits().filter(|&(other, _)| other != train).find_map(|(other, permit)| {
                let section = new.runs_foul_of(demands, permit).map(|at| (train, at, other));
                section.or_else(|| Some((other, permit.runs_foul_of(demands, new)?, train)))
            });
        if let Some((one, section, other)) = foul {
            let name = &station.section(demands.section(section)).name;
            let message = format!(
                "Train {one} is permitted into {name}, which is foul of the way of train {other}."
            );
            self.report(Rule::PermittedTogether, message);
        }
    }
}

/// What a train does to a wagon as it enters a section, in words. A move on sight may find one at
/// its destination.
fn wagon_hit(
    station: &LabStation,
    field: &Field,
    grants: &[Grant],
    entered: SectionIndex,
) -> Option<String> {
    let demands = station.demands();
    let paths = || grants.iter().map(|grant| demands.path(grant.path));
    let mut destinations = paths().filter_map(|path| path.occupied_destination());
    if field.wagons[entered] && !destinations.any(|last| demands.section(last) == entered) {
        return Some(format!("ran into {}, where a wagon stands", station.section(entered).name));
    }
    let mut fouls = paths().flat_map(|path| {
        path.way
            .fouls
            .iter()
            .filter(|foul| demands.section(path.way.sections[foul.stage]) == entered)
    });
    let foul = fouls.find(|foul| has_foul_wagon(station, field, foul))?;
    let name = &station.section(demands.section(foul.section)).name;
    Some(format!("hit the side of a wagon that stands foul in {name}"))
}

fn touch(station: &LabStation, a: &Train<'_>, b: &Train<'_>) -> bool {
    let rails = &station.rails;
    let shares_piece = a
        .body
        .iter()
        .any(|occupied| b.body.iter().any(|other| occupied.way.piece == other.way.piece));
    let overlap = || {
        a.stretches(rails).any(|a| b.stretches(rails).any(|b| a.0 == b.0 && a.1 < b.2 && b.1 < a.2))
    };
    let mut junctions = a.moves().filter_map(|onward| onward.junction(rails));
    (shares_piece && overlap())
        || junctions.any(|node| b.moves().any(|onward| onward.junction(rails) == Some(node)))
}
