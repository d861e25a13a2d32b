//! Random orders, train movements and single faults, until the two interlockings part ways.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use pointwork_vital::interlocking::{Command, Table};

use crate::pair::{Answer, Both, Fault, Outcome, Pair};

const MAX_EVENTS: usize = 60;
/// No timer that frees a route runs out this soon. The two count some of their times differently,
/// so they are compared only well before and well after those times.
const MAX_BUSY_MS: u64 = 55_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Order(Command),
    Occupy(usize),
    Vacate(usize),
    Break(Fault),
    Repair(Fault),
    Restart,
    LongWait,
}

/// The first moment at which the two differ.
pub struct Parting<'a> {
    pub pair: Pair<'a>,
    /// All that has happened. The last event has brought the difference out.
    pub events: Vec<Event>,
    /// What both showed before that event.
    pub before: Outcome,
    /// The routes held then that had been cleared at some time since they were set.
    pub once_cleared: BTreeSet<usize>,
    pub answers: Both<Answer>,
    pub after: Both<Outcome>,
}

impl Parting<'_> {
    /// The event that has brought the difference out.
    pub fn event(&self) -> Event {
        *self.events.last().unwrap()
    }
}

struct Train {
    /// The sections that it is in, from its rear to its front.
    sections: VecDeque<usize>,
    /// The rest of the route that it has been let into.
    ahead: VecDeque<usize>,
    /// The signal that it comes to next.
    signal: Option<usize>,
}

struct Episode<'a> {
    pair: Pair<'a>,
    random: Rng,
    trains: Vec<Train>,
    last_wait_ms: u64,
}

/// Returns the events that both went through alike, and their parting if there is one.
pub fn run<'a>(idle: &Pair<'a>, seed: u64) -> (Vec<Event>, Option<Parting<'a>>) {
    let (pair, random) = (idle.clone(), Rng::with_seed(seed));
    let mut episode = Episode { pair, random, trains: Vec::new(), last_wait_ms: 0 };
    let (mut events, mut before) = (Vec::new(), idle.outcomes().table);
    let mut once_cleared = BTreeSet::new();
    while events.len() < MAX_EVENTS {
        let Some(event) = episode.choose(&before) else { continue };
        let answers = episode.play(event);
        let after = episode.pair.outcomes();
        if answers.table.is_ok() != answers.logic.is_ok() || after.table != after.logic {
            let (pair, alike) = (episode.pair, events.clone());
            events.push(event);
            return (alike, Some(Parting { pair, events, before, once_cleared, answers, after }));
        }
        events.push(event);
        before = after.table;
        let held = before.routes.iter();
        once_cleared = held
            .filter(|(route, holding)| holding.is_cleared || once_cleared.contains(*route))
            .map(|(&route, _)| route)
            .collect();
    }
    (events, None)
}

impl Episode<'_> {
    fn play(&mut self, event: Event) -> Both<Answer> {
        let (pair, mut answers) = (&mut self.pair, Both { table: Ok(()), logic: Ok(()) });
        match event {
            Event::Order(command) => answers = pair.order(command),
            Event::Occupy(section) => assert!(pair.trains_in.insert(section)),
            Event::Vacate(section) => assert!(pair.trains_in.remove(&section)),
            Event::Break(fault) => pair.fault = Some(fault),
            Event::Repair(_) => pair.fault = None,
            Event::Restart => pair.restart(),
            Event::LongWait => {
                pair.wait_long();
                self.last_wait_ms = pair.now_ms;
            }
        }
        pair.settle();
        answers
    }

    fn pick<T>(&mut self, among: impl Iterator<Item = T>) -> Option<T> {
        self.random.choice(Vec::from_iter(among))
    }

    /// `None` if the dice have chosen something that cannot be done now.
    fn choose(&mut self, now: &Outcome) -> Option<Event> {
        let (station, table) = (self.pair.station, self.pair.table);
        let row = |route| table.entry(route).unwrap();
        if self.pair.now_ms - self.last_wait_ms > MAX_BUSY_MS {
            return Some(Event::LongWait);
        }
        let held = now.routes.keys().copied();
        let command = match self.random.u32(..100) {
            0..6 => Command::Set(self.pick(0..table.entries.len())?),
            6..10 => Command::Set(self.pick(held)?),
            10..16 => {
                let first = self.pick(held)?;
                let is_joined = |&other: &usize| {
                    station.leads_to(first, other) || station.leads_to(other, first)
                };
                Command::Set(self.pick(station.routes().filter(is_joined))?)
            }
            16..26 => {
                let signal = self.pick_train()?.signal?;
                Command::Set(
                    self.pick(station.routes().filter(|&route| row(route).signal == signal))?,
                )
            }
            26..30 => Command::Cancel(row(self.pick(held)?).signal),
            30..33 => {
                let (machine, state) = self.pick(station.throws.iter().copied())?;
                Command::Throw(machine, state)
            }
            33..38 => return self.place_train(now),
            38..91 => return self.move_train(now),
            91..97 => return self.break_or_repair(now),
            97 => return Some(Event::Restart),
            _ => return Some(Event::LongWait),
        };
        Some(Event::Order(command))
    }

    fn pick_train(&mut self) -> Option<&mut Train> {
        let train = self.pick(0..self.trains.len())?;
        self.trains.get_mut(train)
    }

    fn place_train(&mut self, now: &Outcome) -> Option<Event> {
        let route = self.pick(self.pair.station.routes())?;
        let row = self.pair.table.entry(route)?;
        let section = row.approach.filter(|section| {
            !self.pair.trains_in.contains(section)
                && now.routes.values().all(|route| !route.sections.contains(section))
        })?;
        let train =
            Train { sections: [section].into(), ahead: [].into(), signal: Some(row.signal) };
        (self.trains.len() < 2).then(|| self.trains.push(train))?;
        Some(Event::Occupy(section))
    }

    /// A train moves its front or its rear on by one section, and passes no signal at stop.
    fn move_train(&mut self, now: &Outcome) -> Option<Event> {
        let (station, table, moves_rear) = (self.pair.station, self.pair.table, self.random.bool());
        let trains_in = self.pair.trains_in.clone();
        let train = self.pick_train()?;
        let has_left = train.ahead.is_empty() && train.signal.is_none();
        if train.sections.len() > 2 || moves_rear && (train.sections.len() > 1 || has_left) {
            let section = train.sections.pop_front()?;
            self.trains.retain(|train| !train.sections.is_empty());
            return Some(Event::Vacate(section));
        }
        if train.ahead.is_empty() {
            let cleared = now.routes.iter().filter(|(_, holding)| holding.is_cleared);
            let mut rows = cleared.map(|(&route, _)| (route, table.entry(route).unwrap()));
            let (route, row) = rows.find(|(_, row)| Some(row.signal) == train.signal)?;
            train.ahead = station.stages(route).iter().copied().collect();
            train.signal = row.end_signal;
        }
        let section = train.ahead.pop_front_if(|section| !trains_in.contains(section))?;
        train.sections.push_back(section);
        Some(Event::Occupy(section))
    }

    /// A fault strikes something that a held route needs.
    fn break_or_repair(&mut self, now: &Outcome) -> Option<Event> {
        if let Some(fault) = self.pair.fault {
            return Some(Event::Repair(fault));
        }
        let sections = now.routes.iter().flat_map(|(&route, holding)| {
            let entry = self.pair.station.entry(route);
            holding.sections.iter().copied().chain(entry.approach).chain(entry.flank_sections())
        });
        let faults =
            sections.map(Fault::StuckOccupied).chain(now.locked.iter().copied().map(Fault::Blind));
        let faults = Vec::from_iter(faults);
        self.random.choice(faults).map(Event::Break)
    }
}
