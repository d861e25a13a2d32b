//! The interlocking unit: its channels behind a voter, its three links, its mode and its log.

mod by_logic;
mod by_table;
mod channels;
mod engine;
mod facts;
mod lamps;
mod operation;
mod outputs;
mod panel;
mod refusals;
mod words;

use std::collections::{BTreeMap, VecDeque};

use pointwork_image::{CodeFunction, Content, StoredGraph};
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::{Command, Drive, Inputs, Occupancy, Refusal, State};
use pointwork_vital::link::{COMMANDS, INDICATIONS, POLL};
use pointwork_vital::telegram::receiver::LinkSettings;
use pointwork_vital::telegram::route_state::{self, Header, RouteState};

use crate::codes::Codes;
use crate::control_table::NamedControlTable;
use crate::indications::Indications;
use crate::logic::{self, Reason};
use crate::type_1::Type1End;
use crate::type_2::{LinkEvent, Type2End};
use crate::{BootError, Flash, LinkCounts, TelegramRoute};
pub use by_logic::Capacity;
pub use channels::Voting;
use engine::{AgreedMemory, Engine};
use facts::{Fact, Snapshot};
pub use lamps::{Indicator, Lamp};
pub use operation::{Operation, Worksite};
use outputs::Outputs;
pub use outputs::{HeldOverlap, HeldRoute};
use panel::Panel;

/// The logic takes one order in a cycle, so no order waits for more than ten seconds.
const MAX_WAITING_COMMANDS: usize = 100;

/// Who may work the station.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Centre,
    Local,
    /// The local panel has control, and the centre has asked for it.
    Requested,
}

/// What the centre or the local panel asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Work(Command),
    /// From the centre, a request for control. From the panel, control is taken at once, as it must
    /// be when the link is lost.
    Take,
    Give,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denial {
    /// The place that asked, the centre or the panel, does not have control.
    Mode,
    /// The image has no order to throw the machine, since it is fixed or worked by hand.
    NotWorked,
    /// Too many orders are waiting for their turn.
    Busy,
    Logic(Refusal),
    Blocked(Worksite),
    /// The local shunting area of this machine is handed over.
    WorkedLocally(DeviceIndex),
    /// The key-locked machine is not detected as the route needs it.
    NotLaid(DeviceIndex),
    /// The equations do not take the order, and none of the usual obstacles is the cause.
    Unexplained,
}

/// A command, and the interlocking's answer.
type Verdict = (Command, Result<(), Denial>);

/// What outlasts a restart.
#[derive(Clone, Debug)]
pub struct Retained {
    /// The memory means nothing to any image but the one with this digest.
    digest: [u8; 32],
    memory: AgreedMemory,
    mode: Mode,
    emergency_count: u32,
}

/// The frames that the interlocking sends in one cycle.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    pub atc: Vec<Vec<u8>>,
    pub ctc: Vec<Vec<u8>>,
    pub rbc: Vec<Vec<u8>>,
}

#[derive(Clone, Debug)]
pub struct Interlocking<'a> {
    named: NamedControlTable<'a>,
    network: StoredGraph<'a>,
    digest: [u8; 32],
    engine: Engine<'a>,
    outputs: Outputs,
    /// These are renewed with the outputs, and none is lit after a start.
    indicators: Vec<(&'a str, Indicator)>,
    have_disagreed: bool,
    mode: Mode,
    atc: Type1End<Fact>,
    /// The ATC's code for each section.
    atc_circuits: Vec<(u16, SectionIndex)>,
    /// The sections that the ATC reports occupied.
    reported: Vec<SectionIndex>,
    ctc: Type2End,
    indications: Indications<Fact>,
    requests: BTreeMap<u16, Request>,
    rbc: LinkSettings,
    telegram_due: u64,
    telegrams_sent: u32,
    /// The commands that wait for their turn.
    commands: VecDeque<Command>,
    panel: Panel,
    /// The lines for the log that have not been taken yet. `verdicts` is taken in the same way.
    pub notes: Vec<String>,
    pub verdicts: Vec<Verdict>,
}

impl<'a> Interlocking<'a> {
    /// Boots the interlocking. After a restart it holds the routes that it held before, with their
    /// signals at stop.
    pub fn boot(
        flash: Flash<'a>,
        voting: Voting,
        kept: Option<Retained>,
    ) -> Result<Self, BootError> {
        Self::boot_with(Capacity::LAB, flash, voting, kept)
    }

    /// Boots the interlocking on a computer of this capacity.
    pub fn boot_with(
        capacity: Capacity,
        flash: Flash<'a>,
        voting: Voting,
        kept: Option<Retained>,
    ) -> Result<Self, BootError> {
        Self::start(capacity, flash, None, voting, kept)
    }

    /// Boots an image that may lack some of the three links, as that of a project without those
    /// units does. It then takes all three from the interlocking's image in `spare`.
    pub fn boot_with_spare_links(
        flash: Flash<'a>,
        spare: Flash<'a>,
        voting: Voting,
        kept: Option<Retained>,
    ) -> Result<Self, BootError> {
        Self::start(Capacity::LAB, flash, Some(spare), voting, kept)
    }

    fn start(
        capacity: Capacity,
        flash: Flash<'a>,
        spare: Option<Flash<'a>>,
        voting: Voting,
        kept: Option<Retained>,
    ) -> Result<Self, BootError> {
        let ((payload, Content::Interlocking(tables)), digest) = flash.open_with_digest()? else {
            return Err(BootError::Lacks("an interlocking's tables"));
        };
        let named = NamedControlTable {
            payload,
            table: tables.control.ok_or(BootError::Lacks("a control table"))?,
        };
        let mut links = tables.type_1.zip(tables.type_2).zip(tables.network.link);
        let mut with_codes = payload;
        if let (None, Some(spare)) = (&links, spare)
            && let (payload, Content::Interlocking(spare)) = spare.open()?
        {
            (with_codes, links) = (payload, spare.type_1.zip(spare.type_2).zip(spare.network.link));
        }
        let ((atc, ctc), rbc) = links.ok_or(BootError::Lacks("one of the three links"))?;
        let atc_codes = Codes::new(&with_codes, atc.codes)?;
        let circuits = atc_codes.of_each(CodeFunction::TrackCircuit, named.sections());
        let panel = Panel::counting_from(kept.as_ref().map_or(0, |kept| kept.emergency_count));
        let (memory, mode) = match kept {
            None => (None, Mode::Centre),
            Some(kept) if kept.digest == digest => (Some(kept.memory), kept.mode),
            // A cold start would free the routes that the memory holds.
            Some(_) => return Err(BootError::OtherMemory),
        };
        let engine = Engine::start(named.table, tables.logic, capacity, voting, memory)?;
        Ok(Self {
            named,
            network: tables.network,
            digest,
            outputs: engine.outputs(),
            indicators: Vec::new(),
            engine,
            have_disagreed: false,
            mode,
            atc: Type1End::new(&atc, facts::for_atc(&named, &atc_codes)),
            atc_circuits: circuits.map(|(code, section)| (code.number, section)).collect(),
            reported: Vec::new(),
            ctc: Type2End::new(ctc.framing),
            indications: facts::for_ctc(&named, &Codes::new(&with_codes, ctc.indications)?),
            requests: facts::requests(&named, &Codes::new(&with_codes, ctc.commands)?),
            rbc,
            telegram_due: 0,
            telegrams_sent: 0,
            commands: VecDeque::new(),
            panel,
            notes: Vec::new(),
            verdicts: Vec::new(),
        })
    }

    /// Runs one cycle. The last argument has the bytes from the ATC and from the CTC.
    pub fn step(
        &mut self,
        now_ms: u64,
        occupied: &[bool],
        detected: &[Option<State>],
        [from_atc, from_ctc]: [&[u8]; 2],
    ) -> Lines {
        let mut lines = Lines::default();
        if self.has_stopped() {
            return lines;
        }
        self.atc.receive(now_ms, from_atc, &mut lines.atc);
        self.receive_from_ctc(now_ms, from_ctc);
        let relays = occupied
            .iter()
            .map(|&is_occupied| if is_occupied { Occupancy::Occupied } else { Occupancy::Clear });
        let mut sections = Vec::from_iter(relays);
        if self.atc.take_news() {
            let states = self.atc.peer_states();
            let reported = (self.atc_circuits.iter())
                .filter(|(code, _)| states.get(code).is_some_and(|&state| state != 0));
            self.reported = reported.map(|&(_, section)| section).collect();
        }
        for section in &self.reported {
            if let Some(occupancy @ Occupancy::Clear) = sections.get_mut(section.get()) {
                *occupancy = Occupancy::Reported;
            }
        }
        let inputs = Inputs { now_ms, sections: &sections, detected };
        if !self.work(inputs) {
            return Lines::default();
        }

        let snapshot = Snapshot { mode: self.mode, inputs, outputs: &self.outputs };
        self.atc.send(now_ms, |fact| snapshot.state(fact), &mut lines.atc);
        let changes = self.indications.take_changes(usize::MAX, |fact| snapshot.state(fact));
        self.ctc.send(now_ms, INDICATIONS, &changes, &mut lines.ctc);
        lines.rbc.extend(self.route_state(now_ms));
        lines
    }

    /// Runs the logic on every channel, and returns whether the channels agree.
    fn work(&mut self, inputs: Inputs<'_>) -> bool {
        let shut_out = self.engine.shut_out();
        let from_panel = self.order_from_panel(inputs);
        let Ok(verdicts) = self.engine.cycle(inputs, from_panel, &mut self.commands) else {
            self.have_disagreed = true;
            self.notes
                .push("The channels disagree. It stays in the safe state until a restart.".into());
            return false;
        };
        if let Some(channel) = self.engine.shut_out().filter(|_| shut_out.is_none()) {
            self.notes.push(format!("Channel {} is outvoted, and shut out.", channel + 1));
        }
        if let Some(verdicts) = verdicts {
            for (command, outcome) in verdicts {
                self.judge(command, outcome);
            }
            self.answer_panel();
            let before = std::mem::replace(&mut self.outputs, self.engine.outputs());
            self.notes.extend(words::changes(&self.named, &before, &self.outputs));
            let lit = self.engine.live().map(|live| lamps::indicated(&self.named, live));
            self.indicators = lit.unwrap_or_default();
            self.atc.look_again();
            self.indications.look_again();
        }
        true
    }

    fn receive_from_ctc(&mut self, now_ms: u64, bytes: &[u8]) {
        for event in self.ctc.receive(now_ms, bytes) {
            match event {
                LinkEvent::Frame { op_code: COMMANDS, changes } => {
                    for change in changes {
                        match self.requests.get(&change.code).filter(|_| change.state == 1) {
                            Some(&request) => self.ask(request, false),
                            None => self.notes.push(format!(
                                "Code {} with state {} is no command.",
                                change.code, change.state
                            )),
                        }
                    }
                }
                LinkEvent::Up | LinkEvent::Frame { op_code: POLL, .. } => {
                    self.indications.start_afresh()
                }
                LinkEvent::Down => self.notes.push("The link to the centre is lost.".into()),
                LinkEvent::Frame { .. } | LinkEvent::Gap => {}
            }
        }
    }

    pub fn ask_at_panel(&mut self, request: Request) {
        if !self.has_stopped() {
            self.withdraw();
            self.ask(request, true);
        }
    }

    fn ask(&mut self, request: Request, is_local: bool) {
        let has_control = is_local != (self.mode == Mode::Centre);
        let (mode, words) = match (request, is_local, self.mode) {
            (Request::Work(command @ Command::Throw(..)), ..)
                if has_control && self.requests.values().all(|&known| known != request) =>
            {
                return self.judge(command, Err(Denial::NotWorked));
            }
            (Request::Work(command), ..) if has_control => return self.queue(command),
            (Request::Work(command), ..) => return self.judge(command, Err(Denial::Mode)),
            (Request::Take, false, Mode::Local) => {
                (Mode::Requested, "The centre asks for control.")
            }
            (Request::Give, false, Mode::Centre) => {
                (Mode::Local, "The centre hands over to local mode.")
            }
            (Request::Take, true, Mode::Centre) => (Mode::Local, "The local panel takes control."),
            (Request::Give, true, Mode::Requested) => {
                (Mode::Centre, "The local panel hands over to the centre.")
            }
            (Request::Give, true, Mode::Local) => {
                (Mode::Local, "Handover refused: the centre has not asked for it.")
            }
            (Request::Take | Request::Give, _, mode) => {
                (mode, "A change of mode is asked for that changes nothing.")
            }
        };
        self.mode = mode;
        self.indications.look_again();
        self.notes.push(words.into());
    }

    fn queue(&mut self, command: Command) {
        if self.commands.len() < MAX_WAITING_COMMANDS {
            self.commands.push_back(command);
            self.panel.commands_queued += 1;
        } else {
            self.judge(command, Err(Denial::Busy));
        }
    }

    fn judge(&mut self, command: Command, outcome: Result<(), Denial>) {
        self.notes.push(words::verdict(&self.named, command, outcome));
        self.verdicts.push((command, outcome));
    }

    fn route_state(&mut self, now_ms: u64) -> Option<Vec<u8>> {
        if now_ms < self.telegram_due {
            return None;
        }
        let period_ms = u64::from(self.rbc.period_ms.get());
        self.telegram_due = now_ms - now_ms % period_ms + period_ms;
        self.telegrams_sent = self.telegrams_sent.wrapping_add(1);
        let whole = self.routes().filter(|route| route.freed == 0);
        let mut routes = Vec::from_iter(whole.filter_map(|route| {
            let TelegramRoute { start, end, index } =
                self.named.payload.routes.get(route.index.get())?.into();
            Some(RouteState { start, end, index, state: route.state })
        }));
        routes.sort_by_key(|route| route.start);
        let LinkSettings { sender, receiver, .. } = self.rbc;
        let header = Header {
            sender,
            receiver,
            sequence: self.telegrams_sent,
            time_stamp_ms: now_ms as u32,
        };
        let mut telegram = vec![0; self.network.telegram.bytes()];
        self.network.telegram.encode(header, &routes, &mut telegram).ok().map(|()| telegram)
    }

    /// The routes that are held.
    pub fn routes(&self) -> impl Iterator<Item = &HeldRoute> {
        self.outputs.routes.iter()
    }

    /// The drive of each device. `None` is the safe state, in which no output has power.
    pub fn drives(&self) -> Option<&[Drive]> {
        (!self.has_stopped()).then(|| &*self.outputs.drives)
    }

    /// Says which proceed lamps have failed, from the next cycle on. An image without logic knows no
    /// such lamps.
    pub fn report_failed_lamps<'s>(&mut self, failed: impl Iterator<Item = (&'s str, Lamp)>) {
        if let Engine::Logic(engine) = &mut self.engine {
            let inputs = failed.filter_map(|(id, lamp)| lamps::failure(&self.named, id, lamp));
            engine.report_failed_lamps(inputs.collect());
        }
    }

    /// The id of each signal that is driven to caution or clear. A distant signal that is not listed
    /// shows caution.
    pub fn lamps(&self) -> Vec<(&'a str, Lamp)> {
        let live = self.engine.live().filter(|_| !self.has_stopped());
        live.map(|live| lamps::driven(&self.named, live)).unwrap_or_default()
    }

    /// What each signal's indicators show, by the signal's id.
    pub fn indicators(&self) -> &[(&'a str, Indicator)] {
        if self.has_stopped() { &[] } else { &self.indicators }
    }

    /// The speed in km/h that a signal's indicator shows.
    pub fn indicated_speed(&self, signal: &str) -> Option<u32> {
        self.indicators().iter().find_map(|&shown| match shown {
            (id, Indicator::Speed(kmh)) if id == signal => Some(kmh),
            (_, Indicator::Speed(_) | Indicator::Direction(_) | Indicator::NextSpeed(_)) => None,
        })
    }

    /// Whether the marker light of a signal has power.
    pub fn shows_marker_light(&self, signal: DeviceIndex) -> bool {
        let live = self.engine.live().filter(|_| !self.has_stopped());
        live.is_some_and(|live| lamps::has_marker_light_on(live, signal))
    }

    /// The train route that is cleared from a signal, as the encoder of its balises is told.
    pub fn cleared_route(&self, signal: DeviceIndex) -> Option<TelegramRoute> {
        let mut cleared = self.routes().filter(|route| route.state == route_state::State::Cleared);
        let route = cleared.find(|route| self.named.start_signal(route.index) == signal)?;
        self.named.payload.routes.get(route.index.get()).map(Into::into)
    }

    /// Whether equations work the station. An image of release 1 has none.
    pub fn has_logic(&self) -> bool {
        self.engine.live().is_some()
    }

    /// Walks the live equations back from a signal to what holds it at stop. `None` if the signal
    /// shows proceed, or if no equations are running.
    pub fn why_at_stop(&self, signal: DeviceIndex) -> Option<Reason> {
        logic::why_at_stop(self.engine.live().filter(|_| !self.has_stopped())?, self.named, signal)
    }

    pub fn has_stopped(&self) -> bool {
        self.have_disagreed
    }

    pub fn shut_out_channel(&self) -> Option<usize> {
        self.engine.shut_out()
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn retained(&self) -> Retained {
        let (memory, emergency_count) = (self.engine.agreed(), self.panel.emergency_count);
        Retained { digest: self.digest, memory, mode: self.mode, emergency_count }
    }

    /// Damages the memory of a channel. Returns whether there is a channel of this number.
    pub fn upset(&mut self, channel: usize) -> bool {
        self.engine.upset(channel).is_some()
    }

    /// What the interlocking has counted on its links to the ATC and to the CTC.
    pub fn link_counts(&self) -> [LinkCounts; 2] {
        [self.atc.link_counts(), self.ctc.link_counts()]
    }
}
