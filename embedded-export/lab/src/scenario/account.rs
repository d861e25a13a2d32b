//! Tells the prover's own run, for a violation that the lab does not show.

use pointwork_compiler::control::State;
use pointwork_layout::{Id, Names};
use pointwork_prover::rails::SignalId;
use pointwork_prover::{Device, Event, Failure, Lamp};

use super::Breach;
use super::story::{operation_in_words, order_in_words};

/// The events, what goes wrong, and then `last_words`.
pub fn tell(breach: Breach<'_>, last_words: &str) -> Vec<String> {
    let teller = Teller { breach, names: Names::new(breach.project) };
    let events = breach.cycles.iter().flatten().filter_map(|event| teller.event(event));
    events.chain(breach.property.message.clone()).chain([last_words.into()]).collect()
}

struct Teller<'a> {
    breach: Breach<'a>,
    names: Names,
}

impl Teller<'_> {
    fn event(&self, event: &Event) -> Option<String> {
        let rails = self.breach.rails;
        Some(match *event {
            Event::Fails(failure) => format!("A fault begins: {}.", self.failure(failure)),
            Event::Recovers(failure) => format!("A fault ends: {}.", self.failure(failure)),
            Event::Moves { machine, to, is_by_hand } => {
                let (name, how) = (
                    self.device(Device::Machine(machine)),
                    if is_by_hand { " by hand" } else { "" },
                );
                format!(
                    "{name} is moved{how}, and lies {}.",
                    to.map_or("between its positions", State::word)
                )
            }
            Event::Appears(section) => {
                format!("A vehicle stands in section {}.", rails[section].id)
            }
            Event::Arrives(signal) => {
                format!("The line sends a train toward {}.", self.signal(signal))
            }
            Event::Commits(path) => format!(
                "A train sees {} at proceed, and may be unable to stop there.",
                self.signal(rails[path].start)
            ),
            Event::Enters(path, section) => format!(
                "The train from {} enters section {}.",
                self.signal(rails[path].start),
                rails[section].id
            ),
            Event::EntersFromLine(signal, section) => format!(
                "The train toward {} enters section {}.",
                self.signal(signal),
                rails[section].id
            ),
            Event::Stands(path) => {
                format!("The train from {} stands.", self.signal(rails[path].start))
            }
            Event::StandsOnLine(signal) => {
                format!("The train toward {} stands.", self.signal(signal))
            }
            Event::Leaves(section) => {
                format!("The last vehicle leaves section {}.", rails[section].id)
            }
            Event::Restarts => "The interlocking restarts.".into(),
            Event::TimerRunsOut { delay_ms, .. } => {
                format!("A timer of {} s runs out.", f64::from(delay_ms) / 1000.0)
            }
            Event::Order(ref order) => order_in_words(order, |id| self.name(id))?,
            Event::Operation(ref operation) => {
                operation_in_words(operation, |id| self.name(id), str::to_owned)?
            }
            Event::Chooses(ref route, number) => format!(
                "The route from {} to {} is requested with its other overlap {number}.",
                self.name(&route.start),
                self.name(&route.end)
            ),
            Event::Shows(signal, state) => {
                format!("Signal {} shows {}.", self.signal(signal), state.word())
            }
        })
    }

    fn failure(&self, failure: Failure) -> String {
        let rails = self.breach.rails;
        match failure {
            Failure::Jam(machine) => format!("{} is jammed", self.device(Device::Machine(machine))),
            Failure::Blind(machine @ Device::Machine(_)) => {
                format!("{} is not detected", self.device(machine))
            }
            Failure::Blind(Device::Signal(signal)) => format!("{} is dark", self.signal(signal)),
            Failure::Lamp(Lamp::Caution(signal)) => {
                format!("the caution lamp of {} is out", self.signal(signal))
            }
            Failure::Lamp(Lamp::Clear(signal)) => {
                format!("the clear lamp of {} is out", self.signal(signal))
            }
            Failure::Lamp(Lamp::Distant(at)) => {
                format!("the clear lamp of {} is out", self.name(&rails.distants[at].id))
            }
            Failure::Occupied(section) => format!("section {} shows occupied", rails[section].id),
            Failure::LostTrain(section) => format!("section {} loses its train", rails[section].id),
            Failure::Reported(section) => {
                format!("the ATC reports section {} occupied", rails[section].id)
            }
        }
    }

    fn device(&self, device: Device) -> String {
        match device {
            Device::Signal(signal) => self.signal(signal),
            Device::Machine(machine) => {
                let machine = &self.breach.rails[machine].name;
                self.name(&machine.id)
                    + &machine.blades.map(|end| format!(".{end}")).unwrap_or_default()
            }
        }
    }

    fn signal(&self, signal: SignalId) -> String {
        self.name(&self.breach.rails[signal].id)
    }

    fn name(&self, id: &Id) -> String {
        self.names.short_by_id(self.breach.project, id).into()
    }
}
