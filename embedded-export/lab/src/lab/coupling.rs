//! Joins trains, splits them, and has their drivers change ends.

use pointwork_layout::lab::{Fault, Splitting};

use super::Lab;
use crate::train::{Train, Vehicle};

impl<'a> Lab<'a> {
    /// Couples a train to the train or the wagon that it has drawn up to.
    pub(super) fn join(&mut self, number: u32) -> Result<(), String> {
        let (station, train) = (self.station, self.standing_train(number)?);
        let obstacle = train.find_obstacle(station, &self.field, &self.trains);
        let obstacle = obstacle.filter(|&obstacle| train.can_couple_to(obstacle));
        let obstacle =
            obstacle.ok_or_else(|| format!("nothing stands just ahead of train {number}"))?;
        let what = match obstacle.vehicle {
            Vehicle::Wagon(section) => {
                self.field.wagons[section] = false;
                format!("the wagon in {}", station.section(section).name)
            }
            Vehicle::Train(other) => {
                let ahead = self.standing_train(other)?;
                let joined = train.joined(station, &self.field, ahead, obstacle)?;
                self.forget_train(other);
                self.take_over(joined);
                format!("train {other}")
            }
        };
        self.note_change(format!("Train {number} is joined to {what}."));
        Ok(())
    }

    pub(super) fn split(&mut self, splitting: &Splitting) -> Result<(), String> {
        let &Splitting { number, rear_number, front_length_m, .. } = splitting;
        self.check_number_is_free(rear_number)?;
        let mut front = self.standing_train(number)?.clone();
        let rear = front.split(self.station, &self.field, front_length_m.value(), rear_number)?;
        *self.train(number)? = front;
        self.take_over(rear);
        self.note_change(format!("Train {number} is split, and its rear is train {rear_number}."));
        Ok(())
    }

    pub(super) fn change_ends(&mut self, number: u32) -> Result<(), String> {
        let turned = self.standing_train(number)?.turned(self.station, &self.field)?;
        self.take_over(turned);
        self.note_change(format!("The driver of train {number} changes ends."));
        Ok(())
    }

    pub(super) fn standing_train(&self, number: u32) -> Result<&Train<'a>, String> {
        match self.trains.iter().find(|train| train.number == number) {
            None => Err(format!("there is no train {number} on the track")),
            Some(train) if train.is_wrecked => Err(format!("train {number} is wrecked")),
            Some(train) if train.speed > 0.0 => Err(format!("train {number} is moving")),
            Some(train) => Ok(train),
        }
    }

    pub(super) fn forget_train(&mut self, number: u32) {
        self.trains.retain(|train| train.number != number);
        self.faults.retain(|fault| *fault != Fault::IgnoreLimits(number));
        self.monitor.forget(number);
        self.records.end_trace(number);
    }

    /// Puts a new train in the place of any that has its number.
    fn take_over(&mut self, train: Train<'a>) {
        self.forget_train(train.number);
        if let Some(signal) = train.origin() {
            self.records.start_trace(train.number, signal);
            self.monitor.admit(self.station, &train, signal);
        }
        self.trains.push(train);
    }

    fn note_change(&mut self, note: String) {
        self.records.note(self.now_ms, "Lab", note);
        self.sense_trains();
    }
}
