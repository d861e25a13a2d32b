//! Which literals of the logic are locks, conflicts and conditions.

use std::fmt;

use pointwork_vital::logic::{Label, Role, Subject};

use crate::support::{Reading, Station};

/// The logic with one literal removed.
#[derive(Clone, Copy, Debug)]
pub struct Mutant {
    pub reading: Reading,
    removed: Removed,
}

impl Mutant {
    /// A mutant's number is its place in this list. Those of one route stand together, since the
    /// same runs catch them.
    pub fn all_of(station: &Station) -> Vec<Self> {
        let readings = station.readings().into_iter();
        let readings = readings.filter(|reading| reading.read.role != Role::Never);
        let mutants =
            readings.filter_map(|reading| Some(Self { reading, removed: removal(&reading)? }));
        let mut mutants = Vec::from_iter(mutants);
        mutants.sort_by_key(|Self { reading, .. }| {
            let mut labels = [reading.equation, reading.read].into_iter();
            labels.find(|label| label.role.subject() == Subject::Route).map(|label| label.subject)
        });
        mutants
    }

    /// What the literal is forced to. A lock goes with its whole term.
    pub fn value(&self) -> bool {
        self.removed != Removed::Lock
    }
}

impl fmt::Display for Mutant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [read, equation] = [self.reading.read, self.reading.equation]
            .map(|Label { role, subject, detail }| format!("{role:?} {subject}.{detail}"));
        write!(formatter, "{:?} {read} removed from {equation}", self.removed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Removed {
    /// A route no longer holds a section or a device.
    Lock,
    /// A route is set although another holds what it needs.
    Conflict,
    /// A lamp or an indicator lights, a machine moves, or a route is set or freed, without something
    /// that it waited for.
    Condition,
}

fn removal(reading: &Reading) -> Option<Removed> {
    use Role::*;
    let locks = [SectionLock, FlankLock, StubLock, DeviceLock];
    let guarded = [
        NewlySet,
        SharedConditions,
        OverlapFree,
        OverlapOffered,
        Movable,
        Unblocked,
        LegClear,
        RunOver,
        Clear,
        PathClear,
        Open,
        Wanted,
        Secured,
        OverlapSecure,
        OverlapProved,
        ThrowAccepted,
        Driven,
        StageFreed,
        OverlapFreed,
        CancelDue,
        RunTimer,
        StandTimer,
        FrontPassed,
        RearPassed,
        TrainInside,
        ShowsProceed,
        ShowsCaution,
        ShowsClear,
        DistantShowsClear,
        ShowsSpeed,
        ShowsDirection,
        AnnouncesSpeed,
        DistantAnnouncesSpeed,
    ];
    match (reading.equation.role, reading.read.role) {
        (equation, _) if locks.contains(&equation) => Some(Removed::Lock),
        (Approached | ChoiceBarred | ShortOfEnd, _) => {
            (reading.place_in_term == 0).then_some(Removed::Lock)
        }
        (NewlySet | SharedConditions | OverlapFree, read) if locks.contains(&read) => {
            Some(Removed::Conflict)
        }
        (equation, _) => guarded.contains(&equation).then_some(Removed::Condition),
    }
}
