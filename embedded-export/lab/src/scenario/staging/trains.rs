//! Makes the lab's trains do what the prover's do.

use pointwork_layout::lab::{Action, Arrival, Control, Driving, Placing};
use pointwork_layout::{Metres, Speed};
use pointwork_prover::Event;
use pointwork_prover::rails::{SectionId, SignalId};

use super::{BRIEF_MS, LONG_MS, Stage};
use crate::STEP_MS;
use crate::train::Train;

impl<'a> Stage<'a> {
    /// The signal from which the vehicle in a section will start, if it does before it leaves.
    pub(super) fn signal_started_from(
        &self,
        section: SectionId,
        later: &[Vec<Event>],
    ) -> Option<SignalId> {
        let mut events =
            later.iter().flatten().take_while(|&event| *event != Event::Leaves(section));
        events.find_map(|event| {
            let Event::Commits(path) = *event else { return None };
            Some(self.rails[path].start)
                .filter(|&signal| self.rails[signal].waiting == Some(section))
        })
    }

    /// The train that is to take a path from a signal. Any vehicle at the signal may become one.
    pub(super) fn train_for(&mut self, signal: SignalId) -> Option<u32> {
        if let Some(&train) = self.toward.get(&signal) {
            return Some(train);
        }
        let waiting = self.rails[signal].waiting?;
        if let Some(train) = self.train_in(waiting).map(|train| train.number) {
            // A train cannot turn back in the lab, so it is changed for one that faces the signal.
            self.act(Action::Remove(train));
            self.act(Action::LeaveWagon(self.rails[waiting].id.clone()));
        }
        let train = self.place(signal)?;
        self.wait(STEP_MS);
        Some(train)
    }

    pub(super) fn place(&mut self, id: SignalId) -> Option<u32> {
        let (number, signal) = (self.trains_made + 1, self.rails[id].id.clone());
        let train = self.lab.station.project.trains.first()?.id.clone();
        let length_m = Some(Metres::whole(self.style.train_metres));
        self.make_train(
            id,
            Action::Place(Placing { number, train, signal, control: Control::OnSight, length_m }),
        )
    }

    pub(super) fn arrive(&mut self, id: SignalId) -> Option<u32> {
        let train = self.lab.station.project.trains.first()?.id.clone();
        let mut arrival = Arrival::new(self.trains_made + 1, train, self.rails[id].id.clone());
        arrival.length_m = Some(Metres::whole(self.style.train_metres));
        arrival.max_kmh = (!self.style.arrives_at_speed).then_some(Speed::ZERO);
        self.make_train(id, Action::Arrive(arrival))
    }

    /// The new train halts, since it must move only when the events say so.
    fn make_train(&mut self, signal: SignalId, action: Action) -> Option<u32> {
        self.act(action).then(|| {
            self.trains_made += 1;
            self.act(Action::Drive(self.trains_made, Driving::Halt));
            self.toward.insert(signal, self.trains_made);
            self.trains_made
        })
    }

    /// A short train stands in for one of any length, so wagons keep the sections behind its front
    /// occupied until the events say that they are left.
    pub(super) fn enter(&mut self, number: Option<u32>, section: SectionId) {
        let (station, target) = (self.lab.station, self.lab.station.demands().section(section));
        let Some(train) = self.lab.trains.iter().find(|train| Some(train.number) == number) else {
            return;
        };
        let (number, front) = (train.number, train.section_under_front(&station.rails));
        let behind =
            train.sections(&station.rails).filter(|&under| Some(under) != front && under != target);
        for behind in Vec::from_iter(behind) {
            self.act(Action::LeaveWagon(station.section(behind).id.clone()));
        }
        self.act(Action::Drive(number, Driving::Into(self.rails[section].id.clone())));
        self.wait_for_train(number, |train| station.demands().is_under(station, train, section));
    }

    /// Moves a train on whose rear is still in a section.
    pub(super) fn draw_out_of(&mut self, section: SectionId) {
        let (station, demands) = (self.lab.station, self.lab.station.demands());
        let has_front_beyond = |train: &&Train<'_>| {
            train.section_under_front(&station.rails) != Some(demands.section(section))
        };
        if let Some(number) =
            self.train_in(section).filter(has_front_beyond).map(|train| train.number)
        {
            self.act(Action::Drive(number, Driving::OutOf(self.rails[section].id.clone())));
            self.wait_for_train(number, |train| !demands.is_under(station, train, section));
        }
    }

    pub(super) fn train_in(&self, section: SectionId) -> Option<&Train<'a>> {
        let station = self.lab.station;
        self.lab.trains.iter().find(|train| station.demands().is_under(station, train, section))
    }

    /// Waits until a train has come somewhere, has gone, or gets no further.
    fn wait_for_train(&mut self, number: u32, has_come: impl Fn(&Train<'_>) -> bool) {
        let stalls_ms = self.lab.now_ms() + BRIEF_MS;
        self.wait_until(LONG_MS, |lab| {
            let train = lab.trains.iter().find(|train| train.number == number);
            train.is_none_or(|train| {
                has_come(train) || (train.speed == 0.0 && lab.now_ms() > stalls_ms)
            })
        });
    }
}
