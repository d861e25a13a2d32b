//! Puts trains and wagons on the track, drives them by hand, and takes them off.

use pointwork_compiler::control::State;
use pointwork_layout::lab::{Arrival, Driving, Placing};
use pointwork_units::HeldRoute;
use pointwork_vital::index::{DeviceIndex, SectionIndex};

use super::Lab;
use crate::LabStation;
use crate::monitor::side_contact;
use crate::train::{Guidance, Train};

impl<'a> Lab<'a> {
    /// Puts a train down on track that is free and that no route holds, or else in the place of a
    /// wagon that stands at the signal.
    pub(super) fn place(&mut self, placing: &Placing) -> Result<(), String> {
        let (station, number) = (self.station, placing.number);
        self.check_number_is_free(number)?;
        let (mut train, by_hand) = Train::place(station, &self.field, placing)?;
        let signal = station.find_signal(&placing.signal)?;
        if train.sections(&station.rails).next().is_none() && !self.admits_undetected_trains {
            return Err(format!("there is no room in rear of {}", station.device_name(signal)));
        }
        let wagon = station.approach(signal).filter(|&section| self.field.wagons[section]);
        for section in train.sections(&station.rails).chain(station.approach(signal)) {
            match Some(section) == wagon {
                true => self.check_no_train_in(section)?,
                false => self.check_free(section)?,
            }
        }
        self.check_machines(&train, &by_hand)?;
        let beside =
            self.trains.iter().find(|other| side_contact(station, other, &train).is_some());
        if let Some(other) = beside {
            return Err(format!("it would touch the side of train {}", other.number));
        }
        // Verifying an image costs far more than these checks, so it comes last.
        train.unit = Train::boot_unit(station, placing)?;

        for (device, state) in by_hand {
            self.field.devices[device].put(state);
        }
        if let Some(section) = wagon {
            self.field.wagons[section] = false;
        }
        self.admit(train, signal, "is put down at");
        Ok(())
    }

    /// The line sends a train only onto track that is free and that no route holds.
    pub(super) fn arrive(&mut self, arrival: &Arrival) -> Result<(), String> {
        let (station, demands) = (self.station, self.station.demands());
        self.check_number_is_free(arrival.number)?;
        let signal = station.find_signal(&arrival.signal)?;
        let from_line = demands.signal_id(signal).and_then(|id| demands.rails[id].line.as_ref());

        let line = from_line.ok_or_else(|| {
            format!("{} is not the first main signal from an open end", station.device_name(signal))
        })?;
        let (train, by_hand) = Train::arrive(station, &self.field, arrival, line.reach.metres())?;
        let ahead = line.sections.iter().map(|&section| demands.section(section));
        ahead
            .chain(train.sections(&station.rails))
            .try_for_each(|section| self.check_free(section))?;
        if let Some(&(device, _)) = by_hand.first() {
            return Err(format!("{} does not lie for it", station.device_name(device)));
        }
        self.admit(train, signal, "comes from the line toward");
        Ok(())
    }

    fn admit(&mut self, train: Train<'a>, signal: DeviceIndex, how: &str) {
        let note = format!("Train {} {how} {}.", train.number, self.station.device_name(signal));
        self.records.note(self.now_ms, "Lab", note);
        self.records.start_trace(train.number, signal);
        self.monitor.admit(self.station, &train, signal);
        self.trains.push(train);
        self.sense_trains();
    }

    pub(super) fn check_number_is_free(&mut self, number: u32) -> Result<(), String> {
        self.train(number).map_or(Ok(()), |_| Err(format!("there is a train {number} already")))
    }

    fn check_no_train_in(&self, section: SectionIndex) -> Result<(), String> {
        let mut under_trains =
            self.trains.iter().flat_map(|train| train.sections(&self.station.rails));
        match under_trains.any(|under| under == section) {
            true => Err(format!("another train is in {}", self.station.section(section).name)),
            false => Ok(()),
        }
    }

    fn check_not_ahead_of_train(&self, section: SectionIndex) -> Result<(), String> {
        let name = &self.station.section(section).name;
        let train = self.monitor.train_bound_for(self.station, section);
        train.map_or(Ok(()), |train| Err(format!("train {train} is bound for {name}")))
    }

    fn check_not_foul_of_train(&self, section: SectionIndex) -> Result<(), String> {
        let name = &self.station.section(section).name;
        let train = self.monitor.train_endangered_by(self.station, section);
        train.map_or(Ok(()), |train| Err(format!("{name} is foul of the way of train {train}")))
    }

    fn check_free(&self, section: SectionIndex) -> Result<(), String> {
        let (station, name) = (self.station, &self.station.section(section).name);
        let interlocking =
            self.units.running_interlocking().ok_or("the interlocking is not running")?;
        self.check_no_train_in(section)?;
        self.check_not_foul_of_train(section)?;
        if self.field.wagons[section] {
            return Err(format!("a wagon is in {name}"));
        } else if station.has_foreign_interlocking() {
            // Its routes are not those of these rails.
            return self.check_not_ahead_of_train(section);
        }
        let holder = interlocking.routes().find(|route| holds(station, route, section));
        holder.map_or(Ok(()), |route| {
            Err(format!("route {} holds {name}", station.route_name(route.index)))
        })
    }

    fn check_machines(
        &self,
        train: &Train<'_>,
        by_hand: &[(DeviceIndex, State)],
    ) -> Result<(), String> {
        let devices = &self.field.devices;
        let under = train.moves().flat_map(|onward| onward.needs).flatten();
        let moving = under.filter(|&(device, _)| devices[device].order.is_some());
        let locked = by_hand.iter().copied().filter(|&(device, _)| devices[device].is_locked);
        moving.chain(locked).next().map_or(Ok(()), |(device, _)| {
            Err(format!("{} is moving, or locked against it", self.station.device_name(device)))
        })
    }

    pub(super) fn drive(&mut self, number: u32, driving: &Driving) -> Result<(), String> {
        let station = self.station;
        let guidance = match driving {
            Driving::Halt => Some(Guidance::Halt),
            Driving::Resume => None,
            Driving::OnSight => {
                self.standing_train(number)?;
                self.train(number)?.go_on_sight();
                None
            }
            Driving::Into(section) => Some(Guidance::Into(station.find_section(section)?)),
            Driving::OutOf(section) => Some(Guidance::OutOf(station.find_section(section)?)),
            _ => return Err("this version does not know that way of driving".into()),
        };
        self.train(number)?.guidance = guidance;
        if guidance.is_none() {
            self.begin_local_move(number);
        }
        Ok(())
    }

    pub(super) fn remove(&mut self, number: u32) -> Result<(), String> {
        self.train(number)?;
        self.forget_train(number);
        self.records.note(self.now_ms, "Lab", format!("Train {number} is taken off."));
        self.sense_trains();
        Ok(())
    }

    /// No interlocking could save a train from a wagon that is put in its way.
    pub(super) fn leave_wagon(&mut self, id: &str) -> Result<(), String> {
        let section = self.station.find_section(id)?;
        self.check_not_ahead_of_train(section)?;
        self.check_not_foul_of_train(section)?;
        let (station, unit) = (self.station, self.units.running_interlocking());
        let mut routes = unit
            .filter(|_| !station.has_foreign_interlocking())
            .into_iter()
            .flat_map(|unit| unit.routes());
        let is_on_route = self.check_no_train_in(section).is_err()
            || self.is_shunted(section)
            || routes.any(|route| holds(station, route, section));
        drop(routes);
        self.set_wagon(section, true)?;
        self.field.wagons_on_routes[section] = is_on_route;
        Ok(())
    }

    pub(super) fn take_wagon(&mut self, id: &str) -> Result<(), String> {
        self.set_wagon(self.station.find_section(id)?, false)
    }

    fn set_wagon(&mut self, section: SectionIndex, is_there: bool) -> Result<(), String> {
        let name = &self.station.section(section).name;
        let note = match (self.field.wagons[section], is_there) {
            (false, true) => format!("A wagon is left in {name}."),
            (true, false) => format!("The wagon in {name} is taken away."),
            (true, true) => return Err(format!("a wagon is in {name} already")),
            (false, false) => return Err(format!("there is no wagon in {name}")),
        };
        self.field.wagons[section] = is_there;
        self.records.note(self.now_ms, "Lab", note);
        self.sense_trains();
        Ok(())
    }

    pub(super) fn train(&mut self, number: u32) -> Result<&mut Train<'a>, String> {
        let train = self.trains.iter_mut().find(|train| train.number == number);
        train.ok_or_else(|| format!("there is no train {number} on the track"))
    }
}

/// Whether a route holds a section, with the part of its path that is not yet freed or with its
/// overlap.
fn holds(station: &LabStation, route: &HeldRoute, section: SectionIndex) -> bool {
    station.entry(route.index).path.section_indexes().skip(route.freed).any(|held| held == section)
        || route.overlap.as_ref().is_some_and(|overlap| overlap.sections.contains(&section))
}
