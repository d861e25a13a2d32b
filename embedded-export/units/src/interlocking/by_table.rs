//! Works the station by its control table, for an image that has no logic.

use std::collections::VecDeque;

use pointwork_image::ControlTable;
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::{Command, Cycle, Drive, Inputs, Memory, Part, Route, Table};
use pointwork_vital::vote::Disagreement;

use super::channels::{Channels, Voting};
use super::outputs::{HeldOverlap, HeldRoute, Outputs};
use super::{Denial, Verdict};

/// One channel's memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableMemory {
    routes: Vec<Option<Route>>,
    drives: Vec<Drive>,
}

#[derive(Clone, Debug)]
pub struct ByTable<'a> {
    table: ControlTable<'a>,
    pub channels: Channels<TableMemory>,
}

impl<'a> ByTable<'a> {
    pub fn start(table: ControlTable<'a>, voting: Voting, kept: Option<TableMemory>) -> Self {
        // No two routes of a sound table hold the same section with their paths.
        let max_routes = table.entries.len().min(2 * table.sections.len());
        let mut routes = kept.map_or_else(|| vec![None; max_routes], |kept| kept.routes);
        for route in routes.iter_mut().flatten() {
            route.disarm();
        }
        let drives = vec![Drive::default(); table.devices.len()];
        Self { table, channels: Channels::new(voting, TableMemory { routes, drives }) }
    }

    /// Runs one cycle, which takes every command that waits.
    pub fn cycle(
        &mut self,
        inputs: Inputs<'_>,
        commands: &mut VecDeque<Command>,
    ) -> Result<Vec<Verdict>, Disagreement> {
        let commands = std::mem::take(commands);
        self.channels.cycle(|TableMemory { routes, drives }| {
            let mut cycle = Cycle::new(&self.table, inputs, Memory { routes, drives });
            let judge = |&command| (command, cycle.command(command).map_err(Denial::Logic));
            let verdicts = commands.iter().map(judge).collect();
            cycle.work();
            verdicts
        })
    }

    pub fn outputs(&self) -> Outputs {
        let TableMemory { routes, drives } = self.channels.agreed();
        let mut routes = Vec::from_iter(routes.iter().flatten().map(|route| HeldRoute {
            index: route.entry_index(),
            state: route.state(),
            freed: route.freed(),
            overlap: route.has_overlap().then(|| self.overlap(route.entry())),
        }));
        routes.sort_by_key(|route| route.index);
        Outputs { routes, drives: drives.clone() }
    }

    fn overlap(&self, entry: usize) -> HeldOverlap {
        HeldOverlap::new(
            Table::sections(&self.table, entry, Part::Overlap).map(SectionIndex::new),
            Table::locks(&self.table, entry, Part::Overlap)
                .map(|lock| (lock.device_index(), lock.state)),
        )
    }

    /// The channel loses a route, which is the worst that one bit can do, or else has a flag
    /// flipped. No two channels are hit alike.
    pub fn upset(&mut self, channel: usize) -> Option<()> {
        let TableMemory { routes, drives } = self.channels.memory_mut(channel)?;
        if let Some(held @ Some(_)) = routes.get_mut(channel) {
            *held = None;
        } else if let Some(drive) =
            drives.iter_mut().filter(|drive| drive.order.is_none()).nth(channel)
        {
            drive.has_failed ^= true;
        }
        Some(())
    }
}
