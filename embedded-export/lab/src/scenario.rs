//! Turns the prover's counterexample into a scenario that plays in the lab.

use pointwork_layout::lab::{Action, Fault, GroundUnit, Order, Script, Step};
use pointwork_prover::rails::Rails;
use pointwork_prover::{Counterexample, Device, Event, Failure, Property};

use crate::{LabStation, replay};

const PAUSE_MS: u32 = 5000;

/// A violation, as something to watch.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub script: Script,
    /// The run in plain sentences, in order. Whoever shows them numbers them.
    pub story: Vec<String>,
    /// What a replay of the script in the lab finds. There is nothing if the lab does not show the
    /// violation, which stands all the same.
    pub findings: Vec<String>,
    /// Whether the monitor trips. A route that does not work fails only by the script's outcome.
    pub trips_monitor: bool,
}

impl Scenario {
    pub(crate) fn new(
        station: Option<&LabStation>,
        rails: &Rails,
        counterexample: &Counterexample,
        property: &Property,
    ) -> Self {
        let actions =
            counterexample.steps.iter().flatten().filter_map(|event| action(rails, event));
        let actions = [Action::Local(Order::TakeControl)].into_iter().chain(actions);
        let mut script = Script::default();
        script.name = format!("{} at {}", property.name, property.subject);
        script.steps =
            (1..).zip(actions).map(|(at, action)| Step { at_ms: at * PAUSE_MS, action }).collect();
        script.until_ms = (script.steps.len() as u32 + 2) * PAUSE_MS;
        let replay = station.map(|station| replay(station, &script));
        Self {
            story: property.message.iter().cloned().collect(),
            findings: replay.iter().flat_map(|replay| replay.findings()).collect(),
            trips_monitor: replay.is_some_and(|replay| !replay.violations.is_empty()),
            script,
        }
    }
}

fn action(rails: &Rails, event: &Event) -> Option<Action> {
    let fault = |failure: Failure| match failure {
        Failure::Jam(machine) => Fault::Jam(rails[machine].name.clone()),
        Failure::Blind(Device::Machine(machine)) => Fault::NoDetection(rails[machine].name.clone()),
        Failure::Blind(Device::Signal(signal)) => Fault::Lamp(rails[signal].id.clone()),
        Failure::Occupied(section) | Failure::Reported(section) => {
            Fault::StuckOccupied(rails[section].id.clone())
        }
        Failure::LostTrain(section) => Fault::StuckClear(rails[section].id.clone()),
    };
    match event {
        Event::Order(order) => Some(Action::Local(order.clone())),
        Event::Fails(failure) => Some(Action::Break(fault(*failure))),
        Event::Recovers(failure) => Some(Action::Repair(fault(*failure))),
        Event::Restarts => Some(Action::Break(Fault::Restart(GroundUnit::Interlocking))),
        _ => None,
    }
}
