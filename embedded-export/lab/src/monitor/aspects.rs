//! Whether a signal may show proceed, as the points really lie and the vehicles really stand.

use pointwork_compiler::control::State;
use pointwork_prover::rails::{
    Beyond, Flanks, Guard, Leg, MachineId, PathId, SectionId, SignalId, Way,
};

use crate::LabStation;
use crate::field::Field;

/// An error says what is wrong, as a clause.
type Finding = Result<(), String>;

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub station: &'a LabStation,
    pub field: &'a Field,
}

impl Judge<'_> {
    /// `path` is the one that lies from the signal.
    pub fn may_proceed(self, path: Option<PathId>) -> Finding {
        let demands = self.station.demands();
        let id = path.filter(|&path| !demands.path(path).way.sections.is_empty());
        let id = id.ok_or("no route lies from it")?;
        let (path, flanks) = (demands.path(id), demands.flanks(id));
        self.is_safe(&path.way)?;
        flanks.legs.iter().try_for_each(|leg| self.is_shut(flanks, leg))?;
        if path.overlaps.iter().all(|overlap| self.is_safe(overlap).is_err()) {
            let lying = path.overlaps.iter().find(|way| demands.leads_along(self.field, way));
            lying.or(path.overlaps.first()).map_or(Ok(()), |overlap| self.is_safe(overlap))?;
        }
        path.end.map_or(Ok(()), |end| self.is_lit(end))
    }

    fn is_safe(self, way: &Way) -> Finding {
        self.are_free(&way.sections)?;
        way.needs.iter().try_for_each(|need| self.is_held(need.machine, need.state))?;
        way.opposing.iter().try_for_each(|&signal| self.holds(Guard::Signal(signal)))
    }

    /// Follows every branch of a flank until a guard holds, with no vehicle before it.
    fn is_shut(self, flanks: &Flanks, leg: &Leg) -> Finding {
        let is_excused = self.station.demands().excuses.is_open(leg);
        // Each branch comes with the reasons for which its guards so far do not hold.
        let (mut open, mut seen) = (vec![(leg.link, Vec::new())], Vec::new());
        while let Some((number, mut faults)) = open.pop() {
            if seen.contains(&number) {
                continue;
            }
            seen.push(number);
            let link = &flanks.links[number];
            if let Some(guard) = link.guard {
                match self.are_free(&link.before_guard).and_then(|()| self.holds(guard)) {
                    Ok(()) => continue,
                    Err(fault) => faults.push(fault),
                }
            }
            match (self.are_free(&link.sections), &link.beyond) {
                (Err(occupied), _) => faults.push(occupied),
                (Ok(()), Beyond::Links(links)) => {
                    open.extend(links.iter().map(|&next| (next, faults.clone())));
                    continue;
                }
                (Ok(()), Beyond::OpenEnd) if is_excused => continue,
                (Ok(()), Beyond::OpenEnd) => {
                    faults.push("nothing stops a vehicle from the line".into())
                }
                (Ok(()), Beyond::Unexplored) => {}
            }
            faults.dedup();
            let junction = self.station.name(&leg.junction);
            return Err(format!("its flank at {junction} is open: {}", faults.join(", ")));
        }
        Ok(())
    }

    fn are_free(self, sections: &[SectionId]) -> Finding {
        let mut sections = sections.iter().map(|&section| self.station.demands().section(section));
        let occupied = sections.find(|&section| self.field.occupied[section]);
        occupied.map_or(Ok(()), |section| {
            Err(format!("{} is occupied", self.station.section(section).name))
        })
    }

    fn holds(self, guard: Guard) -> Finding {
        match guard {
            Guard::Machine(machine, state) => self.is_held(machine, state),
            Guard::Signal(signal) => {
                let index = self.station.demands().signal(signal);
                let (device, name) =
                    (&self.field.devices[index], || self.station.device_name(index));
                if device.state() == Some(State::Proceed) {
                    Err(format!("{} is not at stop", name()))
                } else if !device.is_locked {
                    Err(format!("{} is not locked", name()))
                } else {
                    self.is_lit(signal)
                }
            }
        }
    }

    fn is_held(self, machine: MachineId, state: State) -> Finding {
        let index = self.station.demands().machine(machine);
        let (device, name) = (&self.field.devices[index], || self.station.device_name(index));
        if device.state() != Some(state) {
            Err(format!("{} is not in position {}", name(), state.word()))
        } else if !device.is_locked && !device.is_immovable {
            Err(format!("{} is not locked", name()))
        } else {
            Ok(())
        }
    }

    fn is_lit(self, signal: SignalId) -> Finding {
        let index = self.station.demands().signal(signal);
        match self.field.devices[index].is_blind {
            true => Err(format!("{} is dark", self.station.device_name(index))),
            false => Ok(()),
        }
    }
}
