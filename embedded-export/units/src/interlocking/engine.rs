//! What works the station: the image's logic, or its control table if it has no logic.

use std::collections::VecDeque;

use pointwork_image::{ControlTable, StoredLogic};
use pointwork_vital::index::RouteIndex;
use pointwork_vital::interlocking::{Command, Inputs};
use pointwork_vital::logic::Label;
use pointwork_vital::vote::Disagreement;

use super::by_logic::{ByLogic, Capacity, LogicMemory};
use super::by_table::{ByTable, TableMemory};
use super::channels::Voting;
use super::outputs::Outputs;
use super::{Denial, Verdict};
use crate::BootError;
use crate::logic::Live;

#[derive(Clone, Debug)]
pub enum Engine<'a> {
    Logic(ByLogic<'a>),
    Table(ByTable<'a>),
}

/// The memory that the channels last agreed on.
#[derive(Clone, Debug)]
pub enum AgreedMemory {
    Logic(LogicMemory),
    Table(TableMemory),
}

impl<'a> Engine<'a> {
    pub fn start(
        table: ControlTable<'a>,
        logic: Option<StoredLogic<'a>>,
        capacity: Capacity,
        voting: Voting,
        kept: Option<AgreedMemory>,
    ) -> Result<Self, BootError> {
        let by_logic = |logic, kept| ByLogic::start(table, logic, capacity, voting, kept);
        let by_table = |kept| Ok(Self::Table(ByTable::start(table, voting, kept)));
        match (logic, kept) {
            (Some(logic), None) => by_logic(logic, None).map(Self::Logic),
            (Some(logic), Some(AgreedMemory::Logic(kept))) => {
                by_logic(logic, Some(kept)).map(Self::Logic)
            }
            (None, None) => by_table(None),
            (None, Some(AgreedMemory::Table(kept))) => by_table(Some(kept)),
            (Some(_), Some(AgreedMemory::Table(_))) | (None, Some(AgreedMemory::Logic(_))) => {
                Err(BootError::OtherMemory)
            }
        }
    }

    /// Runs one cycle, and answers the commands that it takes from the queue. Returns `None` for a
    /// quiet cycle, which has changed no output. An order from the panel goes before the queue.
    pub fn cycle(
        &mut self,
        inputs: Inputs<'_>,
        from_panel: Option<Label>,
        commands: &mut VecDeque<Command>,
    ) -> Result<Option<Vec<Verdict>>, Disagreement> {
        match self {
            Self::Logic(engine) if from_panel.is_some() => {
                engine.evaluate(inputs, from_panel).map(|()| Some(Vec::new()))
            }
            Self::Logic(engine) => {
                if commands.is_empty() && engine.skip_if_quiet(inputs)? {
                    return Ok(None);
                }
                Ok(Some(Vec::from_iter(engine.cycle(inputs, commands.pop_front())?)))
            }
            Self::Table(engine) => engine.cycle(inputs, commands).map(Some),
        }
    }

    /// Sets routes in turn on a copy, with the inputs unchanged. Returns the first that is refused.
    pub fn rehearse<'r>(
        &self,
        mut inputs: Inputs<'_>,
        routes: impl Iterator<Item = &'r RouteIndex>,
    ) -> Result<(), (RouteIndex, Denial)> {
        let mut copy = self.clone();
        for &route in routes {
            let answers = copy.cycle(inputs, None, &mut [Command::Set(route.get())].into());
            let answer = answers.ok().flatten().and_then(|mut answers| answers.pop());
            let answer = answer.map_or(Err(Denial::Unexplained), |(_, answer)| answer);
            answer.map_err(|denial| (route, denial))?;
            inputs.now_ms += u64::from(Capacity::LAB.cycle_ms);
        }
        Ok(())
    }

    pub fn outputs(&self) -> Outputs {
        match self {
            Self::Logic(engine) => {
                Outputs { routes: engine.live().held_routes(), drives: engine.live().drives() }
            }
            Self::Table(engine) => engine.outputs(),
        }
    }

    pub fn live(&self) -> Option<Live<'_>> {
        match self {
            Self::Logic(engine) => Some(engine.live()),
            Self::Table(_) => None,
        }
    }

    pub fn agreed(&self) -> AgreedMemory {
        match self {
            Self::Logic(engine) => AgreedMemory::Logic(engine.channels.agreed().clone()),
            Self::Table(engine) => AgreedMemory::Table(engine.channels.agreed().clone()),
        }
    }

    pub fn shut_out(&self) -> Option<usize> {
        match self {
            Self::Logic(engine) => engine.channels.shut_out(),
            Self::Table(engine) => engine.channels.shut_out(),
        }
    }

    /// Damages a channel's memory. `None` if there is no such channel.
    pub fn upset(&mut self, channel: usize) -> Option<()> {
        match self {
            Self::Logic(engine) => engine.upset(channel),
            Self::Table(engine) => engine.upset(channel),
        }
    }
}
