//! The interlocking: it runs its image's logic in two [`channels`]. The console's [`command`]s
//! stand in for the [`trackside`], the signaller and the passing of time.

mod channels;
mod command;
mod names;
mod report;
mod trackside;

use pointwork_image::{ControlTable, Payload, StoredGraph, StoredLogic};
use pointwork_vital::inverted::{Copies, Patrol};
use pointwork_vital::logic::{Detail, Label, Logic, Role, Start};
use pointwork_vital::search::Cell;

use crate::peer::{self, Peer};
use crate::{CYCLES_PER_ROUND, Clock, CycleTimes, Fault, Port, Unit};
use channels::Channels;
use command::{Command, LineError};
use names::Names;
use trackside::Trackside;

/// The logic's memory takes the place of half of the cells that the peer has on its own.
const MAX_PAIRS: usize = peer::MAX_PAIRS / 2;

/// Serves as the interlocking, and still answers the peer's lines. This is not inlined, so that
/// only the role in use takes stack.
#[inline(never)]
pub fn serve<'a, P: Port>(
    unit: &mut Unit<'a, P>,
    payload: &'a Payload<'a>,
    network: &StoredGraph<'_>,
    control: &'a ControlTable<'a>,
    logic: StoredLogic<'a>,
) -> Result<(), Fault> {
    let mut memories = [[0; channels::MEMORY_WORDS]; 2];
    let mut interlocking = Interlocking {
        channels: Channels::new(logic.equations, logic.needs, unit.clock, &mut memories)?,
        trackside: Trackside::new(control)?,
        logic: logic.equations,
        names: Names { payload, control },
        copies: unit.copies,
        patrol: Patrol::within(CYCLES_PER_ROUND, unit.copies),
        clock: unit.clock,
        times: CycleTimes::NONE,
    };
    let mut cells = [Cell::default(); MAX_PAIRS];
    let mut peer = Peer::new(payload, network, &mut cells)?;
    let outcome = unit.serve(|line, port| {
        if let Some(question) = peer::parse(line) {
            return peer.answer(question, port);
        }
        match Command::parse(line, interlocking.names) {
            Ok(command) => interlocking.obey(command, port)?,
            Err(error) => port.say(format_args!("error: {error}")),
        }
        Ok(())
    });
    unit.times = interlocking.times;
    outcome
}

struct Interlocking<'a, 'm> {
    channels: Channels<'a, 'm>,
    trackside: Trackside,
    logic: Logic<'a>,
    names: Names<'a>,
    copies: Copies<'a>,
    patrol: Patrol,
    clock: Clock,
    times: CycleTimes,
}

impl Interlocking<'_, '_> {
    fn obey(&mut self, command: Command, port: &mut impl Port) -> Result<(), Fault> {
        match command {
            Command::Section(section, occupancy) => {
                let count = self.trackside.set_occupancy(section, occupancy);
                port.say(format_args!("sections: {count}"));
            }
            Command::Device(device, state) => {
                match self.trackside.set_detection(self.logic, device, state) {
                    0 => port.say(format_args!("error: {}", LineError::NoSuchState)),
                    count => port.say(format_args!("devices: {count}")),
                }
            }
            Command::Order { order, acceptance } => {
                let answer = if self.order(order, acceptance)? { "accepted" } else { "refused" };
                port.say(format_args!("{answer}"));
            }
            Command::Run { cycles } => {
                (0..cycles).try_for_each(|_| self.cycle(None))?;
                port.say(format_args!("ran: {cycles}"));
            }
            Command::Restart => {
                self.channels.start(Start::Restart)?;
                port.say(format_args!("restarted"));
            }
            Command::Outputs => report::outputs(self.channels.agreed()?, self.names, port),
            Command::Aspects => report::aspects(self.channels.agreed()?, self.names, port),
            Command::Indicators => report::indicators(self.channels.agreed()?, self.names, port),
            Command::States => report::route_states(self.channels.agreed()?, self.names, port),
        }
        Ok(())
    }

    /// Runs a cycle with this order, and says whether the logic has accepted it. The logic has no
    /// variables for an order that it would never accept.
    fn order(&mut self, order: Label, acceptance: Role) -> Result<bool, Fault> {
        self.cycle(self.logic.find(order))?;
        let detail = if acceptance.detail() == Detail::None { 0 } else { order.detail };
        Ok(self.channels.agreed()?.is_on(Label { role: acceptance, detail, ..order }))
    }

    fn cycle(&mut self, order: Option<usize>) -> Result<(), Fault> {
        let began = (self.clock.now)();
        self.channels.cycle(order, |input| self.trackside.read(input))?;
        self.times.record((self.clock.now)().wrapping_sub(began));
        self.patrol.step(self.copies)?;
        Ok(())
    }
}
