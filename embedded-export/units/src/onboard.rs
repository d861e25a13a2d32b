//! The on-board unit. It keeps the train's authority, supervises it, and commands the brakes.
//!
//! Locations are metres on the train's odometer.

mod balises;
mod chain;

use pointwork_image::{Content, Payload};
use pointwork_vital::braking::{
    self, Arc, Command, KMH_PER_MPS, Monitoring, Motion, Status, Supervisor, TrainState, ebi_margin,
};
use pointwork_vital::index::RouteIndex;

use crate::{Authority, BootError, Flash, TelegramRoute};
use chain::{Chain, Leg};

/// With no authority for this long, the train is stopped until one comes.
const CONTACT_MS: u64 = 2000;
/// A signal's detector lies between these two distances from it, in metres. Beyond
/// `DETECTOR_AHEAD`, the interlocking holds the route.
const DETECTOR_IN_REAR: f64 = 6.0;
const DETECTOR_AHEAD: f64 = 75.0;
/// A train that slows to this speed in m/s has given up its overlap, which the interlocking will
/// soon release.
const NEARLY_AT_REST: f64 = 0.5;
/// The speed toward the first balise group, on the driver's responsibility.
const STAFF_SPEED: f64 = 15.0 / KMH_PER_MPS;
/// A train at rest is held below this permitted speed. It could otherwise creep past its end of
/// authority, by a little before each intervention.
const MIN_PERMITTED: f64 = 0.25;
/// A train on balises that stops this near its end of authority starts afresh there. With no
/// release speed left, it could not reach the group that gives it more.
const AT_THE_SIGNAL: f64 = 150.0;
const POSITION_ERROR: f64 = 0.5;

/// Where a train's authorities come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Radio,
    SpeedCodes,
    Balises,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SupervisionState {
    #[default]
    NoAuthority,
    StaffResponsible,
    Supervised,
    NoContact,
    /// The train has passed its end of authority, and stays braked.
    Tripped,
}

/// What the driver is shown, and what the train is made to do. Speeds are m/s.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cab {
    pub supervision: SupervisionState,
    pub status: Status,
    pub command: Command,
    pub permitted_speed: f64,
    /// The distance to the governing target, or else to the end of authority, and the speed there.
    pub target: Option<(f64, f64)>,
    pub release_speed: f64,
    /// The ATC's speed code, in km/h.
    pub speed_code: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Onboard<'a> {
    payload: Payload<'a>,
    tables: pointwork_image::Onboard<'a>,
    source: Source,
    /// The signal at which the train's mission starts. After a route that is known only by its
    /// length, that may be any of several signals.
    origin_signals: Vec<u32>,
    origin: f64,
    /// The routes of the authority, starting with the route that the train is in.
    legs: Vec<Leg>,
    /// How many of the legs the train has entered. Those cannot be taken back.
    entered: usize,
    speed_code: u32,
    /// The joined profiles of the legs, or `None` if they must be joined again.
    chain: Option<Chain>,
    arcs: Vec<Arc>,
    supervisor: Supervisor,
    heard_ms: Option<u64>,
    cab: Cab,
}

impl<'a> Onboard<'a> {
    /// Boots the unit. The driver enters the id of the signal ahead, and its location.
    pub fn boot(
        flash: Flash<'a>,
        source: Source,
        signal: &str,
        location: f64,
    ) -> Result<Self, BootError> {
        let (payload, Content::Onboard(tables)) = flash.open()? else {
            return Err(BootError::Lacks("a train's profiles"));
        };
        let number = (1..)
            .zip(payload.endpoints)
            .find(|(_, endpoint)| payload.text(endpoint.id) == Some(signal));
        Ok(Self {
            payload,
            tables,
            source,
            origin_signals: vec![number.ok_or(BootError::Lacks("the signal ahead"))?.0],
            origin: location,
            legs: Vec::new(),
            entered: 0,
            speed_code: 0,
            chain: None,
            arcs: Vec::new(),
            supervisor: Supervisor::default(),
            heard_ms: None,
            cab: Cab::default(),
        })
    }

    /// The number and the location of the first signal whose route the train has not entered.
    fn next_signal(&self) -> (u32, f64) {
        let last = self.legs[..self.entered].last();
        last.map_or((self.origin_signals[0], self.origin), |leg| {
            (self.payload.routes[leg.routes[0].get()].end.get(), leg.end)
        })
    }

    pub fn end_of_authority(&self) -> f64 {
        self.legs.last().map_or(self.origin, |leg| leg.end)
    }

    /// Each signal that may be the one at the end of authority.
    fn end_signals(&self) -> Vec<u32> {
        match self.legs.last() {
            Some(leg) => {
                leg.routes.iter().map(|&route| self.payload.routes[route.get()].end.get()).collect()
            }
            None => self.origin_signals.clone(),
        }
    }

    /// The signal whose speed code the train listens to.
    pub fn tuning(&self) -> u32 {
        self.next_signal().0
    }

    /// The telegram that asks the RBC for an authority.
    pub fn request(&self) -> Vec<u8> {
        Authority { from: self.tuning(), ..Authority::default() }
            .encode(self.payload.layout_fingerprint)
    }

    /// Takes an authority from the RBC or a track circuit, in place of all routes not yet entered.
    pub fn hear(&mut self, now_ms: u64, front: f64, telegram: &[u8]) {
        let (signal, mut start) = self.next_signal();
        let authority = Authority::decode(telegram, self.payload.layout_fingerprint);
        let Some(authority) = authority.filter(|authority| authority.from == signal) else {
            return;
        };
        // Between two route state telegrams, a short train can enter a route and free its first
        // section. A route that is cancelled before a train is first told as releasing, so a train
        // that has been in contact throughout has given that route up.
        let is_in_contact = self.heard_ms.is_some_and(|heard_ms| now_ms - heard_ms < CONTACT_MS);
        if authority.is_signal_free
            && is_in_contact
            && front > start
            && self.entered < self.legs.len()
        {
            (self.entered, self.heard_ms) = (self.entered + 1, Some(now_ms));
            return;
        }
        let (mut kept, entered) = (self.entered, self.entered);
        for (TelegramRoute { start: from, end, index }, is_entered) in authority.routes {
            let Some(route) = self.payload.route_index(from, end, index) else { break };
            let is_held = self.legs.get(kept).is_some_and(|leg| leg.routes == [route]);
            if is_entered && !(is_held && front >= start - DETECTOR_IN_REAR) {
                // Another train is in this route.
                break;
            } else if is_entered {
                self.entered = kept + 1;
            } else if !is_held {
                self.extend(kept, vec![route], start);
            }
            (start, kept) = (self.legs[kept].end, kept + 1);
        }
        self.shorten(kept);
        let code = if self.entered == entered { authority.speed_code } else { 0 };
        if std::mem::replace(&mut self.speed_code, code) != code {
            self.chain = None;
        }
        self.heard_ms = Some(now_ms);
    }

    fn extend(&mut self, after: usize, routes: Vec<RouteIndex>, start: f64) {
        self.legs.truncate(after);
        self.legs.push(Leg::new(&self.payload, routes, start));
        self.chain = None;
    }

    fn shorten(&mut self, to: usize) {
        if to < self.legs.len() {
            self.legs.truncate(to);
            self.chain = None;
        }
    }

    /// Runs one cycle, and returns what the cab shows.
    pub fn step(&mut self, now_ms: u64, front: f64, speed: f64, acceleration: f64) -> Cab {
        let motion = Motion { acceleration, ..Motion::planned(speed) };
        self.advance(front, motion);
        let end = self.end_of_authority();
        let braked = |supervision, command| Cab {
            supervision,
            status: Status::Intervention,
            command,
            ..Cab::default()
        };
        let is_silent = self.heard_ms.is_none_or(|heard_ms| now_ms - heard_ms >= CONTACT_MS);
        let mut cab =
            if self.cab.supervision == SupervisionState::Tripped || front - POSITION_ERROR > end {
                braked(SupervisionState::Tripped, Command::EmergencyBrake)
            } else if self.legs.is_empty() {
                self.without_authority(speed)
            } else {
                let train = TrainState { front, position_error: POSITION_ERROR, motion };
                self.supervise(train)
                    .unwrap_or(braked(SupervisionState::NoAuthority, Command::EmergencyBrake))
            };
        if is_silent
            && self.source != Source::Balises
            && cab.supervision != SupervisionState::Tripped
        {
            let command = cab.command.max(Command::ServiceBrake);
            cab = Cab { target: cab.target, ..braked(SupervisionState::NoContact, command) };
        } else if self.source == Source::SpeedCodes {
            cab.speed_code = Some(self.speed_code);
        }
        if speed == 0.0 && cab.permitted_speed.max(cab.release_speed) < MIN_PERMITTED {
            cab.command = cab.command.max(Command::ServiceBrake);
        }
        self.cab = cab;
        cab
    }

    /// Moves on from route to route.
    fn advance(&mut self, front: f64, motion: Motion) {
        let is_inside = |leg: &&Leg| front > (leg.start + DETECTOR_AHEAD).min(leg.end);
        let newly = self.legs[self.entered..].iter().take_while(is_inside).count();
        if newly > 0 {
            (self.entered, self.speed_code, self.chain) = (self.entered + newly, 0, None);
        }
        while self.entered > 1 && front > self.legs[0].end + POSITION_ERROR {
            self.legs.remove(0);
            self.entered -= 1;
        }
        // A balise cannot take back a route that it gave, so a train that stops short of the route
        // gives it up itself.
        if self.source == Source::Balises && motion.speed == 0.0 {
            self.shorten(self.entered);
            if self.entered > 0 && self.end_of_authority() - front < AT_THE_SIGNAL {
                (self.origin_signals, self.origin) = (self.end_signals(), self.end_of_authority());
                self.entered = 0;
                self.shorten(0);
            }
        }
        let is_stopping =
            motion.speed == 0.0 || (motion.speed < NEARLY_AT_REST && motion.acceleration < 0.0);
        if let Some(leg) = self.legs.iter_mut().rfind(|leg| is_stopping && front > leg.start)
            && std::mem::take(&mut leg.has_overlap)
        {
            self.chain = None;
        }
    }

    fn without_authority(&self, speed: f64) -> Cab {
        let (supervision, permitted_speed, limit) = match self.source {
            Source::Balises => (
                SupervisionState::StaffResponsible,
                STAFF_SPEED,
                STAFF_SPEED + ebi_margin(STAFF_SPEED),
            ),
            Source::Radio | Source::SpeedCodes => (SupervisionState::NoAuthority, 0.0, 0.0),
        };
        let is_braking =
            speed > limit || (speed > 0.0 && self.cab.command == Command::EmergencyBrake);
        let (status, command) = if is_braking {
            (Status::Intervention, Command::EmergencyBrake)
        } else {
            Default::default()
        };
        Cab { supervision, status, command, permitted_speed, ..Cab::default() }
    }

    fn supervise(&mut self, train: TrainState) -> Option<Cab> {
        if self.chain.is_none() {
            let code = (self.speed_code > 0 && self.entered < self.legs.len())
                .then(|| (self.next_signal().1, f64::from(self.speed_code) / KMH_PER_MPS));
            self.chain = Chain::new(&self.tables, &self.legs, code);
        }
        let Chain { model, mrsp, targets, release_speed } = self.chain.as_ref()?;
        self.arcs.resize(model.buffer_size(), Arc::default());
        let authority = braking::Authority { model, mrsp, targets, release_speed: *release_speed };
        let now = self.supervisor.step(&authority, train, &mut self.arcs).ok()?;
        let target = now.target.and_then(|at| targets.get(at)).or(targets.last())?;
        let floor = if now.monitoring == Monitoring::Release { *release_speed } else { 0.0 };
        Some(Cab {
            supervision: SupervisionState::Supervised,
            status: now.status,
            command: now.command,
            permitted_speed: now.permitted_speed,
            target: Some((target.location() - train.front, target.speed())),
            release_speed: floor,
            speed_code: None,
        })
    }
}
