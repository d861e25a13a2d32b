//! Whether a signal may show proceed, as the points really lie and the vehicles really stand.

use pointwork_compiler::control::State;
use pointwork_prover::rails::{
    Beyond, Flanks, Guard, Leg, LocalArea, MachineId, PathId, SectionId, SignalId, Turnaway, Way,
};

use super::fouling::is_leg_occupied;
use crate::LabStation;
use crate::field::Field;
use crate::train::Train;

/// An error says what is wrong, as a clause.
type Finding = Result<(), String>;

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub station: &'a LabStation,
    pub field: &'a Field,
    pub trains: &'a [Train<'a>],
    /// An area in which shunters are taken to move.
    pub area: Option<&'a LocalArea>,
}

impl Judge<'_> {
    /// `path` is the one that lies from the signal.
    pub fn may_proceed(self, path: Option<PathId>) -> Finding {
        let demands = self.station.demands();
        let id = path.filter(|&path| !demands.path(path).way.sections.is_empty());
        let id = id.ok_or("no route lies from it")?;
        let (path, (flanks, overlap_flanks)) = (demands.path(id), demands.flanks(id));
        self.is_safe(&path.way, path.sections_to_be_clear(), flanks)?;
        let pace = demands.shown_pace(self.field, id);
        let overlaps =
            || path.overlaps.iter().zip(overlap_flanks).filter(|(way, _)| way.pace == pace);
        let judge = |(way, flanks): (&Way, &Flanks)| self.is_safe(way, &way.sections, flanks);
        if overlaps().all(|overlap| judge(overlap).is_err()) {
            let lying = overlaps().find(|(way, _)| demands.leads_along(self.field, way));
            lying.or(overlaps().next()).map_or(Ok(()), judge)?;
        }
        path.end.map_or(Ok(()), |end| self.is_lit(end))
    }

    fn is_safe(self, way: &Way, to_be_clear: &[SectionId], flanks: &Flanks) -> Finding {
        self.are_free(to_be_clear)?;
        way.needs.iter().try_for_each(|need| self.is_held(need.machine, need.state))?;
        way.opposing.iter().try_for_each(|&signal| self.holds(Guard::Signal(signal)))?;
        flanks.legs.iter().try_for_each(|leg| self.is_shut(flanks, leg))?;
        for foul in &way.fouls {
            let is_free = match foul.unless {
                Some(blades) => self.is_leg_free(blades),
                None => self.are_free(&[foul.section]),
            };
            is_free.map_err(|fault| format!("a vehicle may stand foul of its way: {fault}"))?;
        }
        Ok(())
    }

    fn is_leg_free(self, blades: Turnaway) -> Finding {
        if let Some(area) = self.area.filter(|area| area.reaches_leg(blades)) {
            self.are_outside(area, &self.station.demands().rails[blades.machine].sections)?;
        }
        if !is_leg_occupied(self.station, self.field, self.trains, blades) {
            return Ok(());
        }
        let name = self.station.device_name(self.station.demands().machine(blades.machine));
        Err(format!("leg {} of {name} is occupied", blades.leg))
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
                let holds = self.are_free(&link.before_guard).and_then(|()| self.holds(guard));
                match holds.and_then(|()| link.own_leg.map_or(Ok(()), |leg| self.is_leg_free(leg)))
                {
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

    fn are_outside(self, area: &LocalArea, sections: &[SectionId]) -> Finding {
        sections.iter().find(|section| area.sections.contains(section)).map_or(Ok(()), |&section| {
            let name = &self.station.section(self.station.demands().section(section)).name;
            Err(format!("{name} is in the area"))
        })
    }

    fn are_free(self, sections: &[SectionId]) -> Finding {
        self.area.map_or(Ok(()), |area| self.are_outside(area, sections))?;
        let mut sections = sections.iter().map(|&section| self.station.demands().section(section));
        let occupied = sections.find(|&section| self.field.occupied[section]);
        occupied.map_or(Ok(()), |section| {
            Err(format!("{} is occupied", self.station.section(section).name))
        })
    }

    fn holds(self, guard: Guard) -> Finding {
        match guard {
            _ if self.area.is_some_and(|area| area.defeats(guard)) => {
                Err("its guard is in the area".into())
            }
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
