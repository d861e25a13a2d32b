//! Runs the interlocking's logic once for each channel, and votes on all that each remembers.

use pointwork_image::ControlTable;
use pointwork_vital::interlocking::{Command, Cycle, Drive, Inputs, Memory, Refusal, Route};
use pointwork_vital::vote::{Disagreement, TwoOfThree, TwoOfTwo};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voting {
    TwoOfTwo,
    TwoOfThree,
}

#[derive(Clone, Copy, Debug)]
enum Voter {
    Two(TwoOfTwo),
    Three(TwoOfThree),
}

/// One channel's memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    routes: Vec<Option<Route>>,
    pub drives: Vec<Drive>,
}

impl Store {
    pub fn new(table: &ControlTable<'_>) -> Self {
        // No two routes of a sound table hold the same section with their paths.
        let max_routes = table.entries.len().min(2 * table.sections.len());
        Self { routes: vec![None; max_routes], drives: vec![Drive::default(); table.devices.len()] }
    }

    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().map_while(Option::as_ref)
    }
}

#[derive(Clone, Debug)]
pub struct Channels {
    stores: Vec<Store>,
    voter: Voter,
    /// The memory that the channels last agreed on. It is kept through a loss of power.
    agreed: Store,
    have_disagreed: bool,
}

impl Channels {
    pub fn new(voting: Voting, mut agreed: Store) -> Self {
        for route in agreed.routes.iter_mut().flatten() {
            route.disarm();
        }
        agreed.drives.fill(Drive::default());
        let (count, voter) = match voting {
            Voting::TwoOfTwo => (2, Voter::Two(TwoOfTwo::default())),
            Voting::TwoOfThree => (3, Voter::Three(TwoOfThree::default())),
        };
        Self { stores: vec![agreed.clone(); count], voter, agreed, have_disagreed: false }
    }

    /// Runs one cycle on each channel, and returns the agreed outcome of each command.
    pub fn cycle(
        &mut self,
        table: &ControlTable<'_>,
        inputs: Inputs<'_>,
        commands: &[Command],
    ) -> Result<Vec<Result<(), Refusal>>, Disagreement> {
        let mut outputs = self.stores.iter_mut().map(|store| {
            let memory = Memory { routes: &mut store.routes, drives: &mut store.drives };
            let mut cycle = Cycle::new(table, inputs, memory);
            let outcomes = Vec::from_iter(commands.iter().map(|&command| cycle.command(command)));
            cycle.work();
            (&*store, outcomes)
        });
        let voted = match &mut self.voter {
            Voter::Two(voter) => voter.vote(std::array::from_fn(|_| outputs.next())),
            Voter::Three(voter) => voter.vote(std::array::from_fn(|_| outputs.next())),
        };
        self.have_disagreed = voted.is_err();
        let (store, outcomes) = voted?;
        self.agreed.routes.copy_from_slice(&store.routes);
        self.agreed.drives.copy_from_slice(&store.drives);
        Ok(outcomes)
    }

    pub fn agreed(&self) -> &Store {
        &self.agreed
    }

    pub fn have_disagreed(&self) -> bool {
        self.have_disagreed
    }

    pub fn shut_out(&self) -> Option<usize> {
        match self.voter {
            Voter::Two(_) => None,
            Voter::Three(voter) => voter.shut_out(),
        }
    }

    /// Damages a channel's memory. The channel loses a route, which is the worst that one bit can
    /// do, or else has a flag flipped. No two channels are hit alike.
    pub fn upset(&mut self, channel: usize) -> bool {
        let Some(Store { routes, drives }) = self.stores.get_mut(channel) else { return false };
        if let Some(held @ Some(_)) = routes.get_mut(channel) {
            *held = None;
        } else if let Some(drive) =
            drives.iter_mut().filter(|drive| drive.order.is_none()).nth(channel)
        {
            drive.has_failed ^= true;
        }
        true
    }
}
