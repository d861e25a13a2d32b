//! The ground ATC. It reports its track circuits to the interlocking, and feeds speed codes into
//! them.

use pointwork_image::{CodeFunction, Content};
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::{RouteIndex, SectionIndex};
use pointwork_vital::telegram::route_state::State;

use crate::codes::Codes;
use crate::control_table::NamedControlTable;
use crate::type_1::Type1End;
use crate::{Authority, BootError, Flash, LinkCounts, TelegramRoute};

/// The speeds that a code can give, in km/h.
const SPEED_CODES: [u32; 11] = [25, 40, 60, 80, 100, 120, 160, 200, 250, 300, 350];
/// The deceleration that grades the speed codes, in m/s². Safety does not rest on it: each train
/// supervises its stop with its own curves.
const GRADING_DECELERATION: f64 = 0.35;

#[derive(Clone, Debug)]
pub struct Atc<'a> {
    named: NamedControlTable<'a>,
    /// The link to the interlocking. Each code that the ATC sends stands for some sections, and is
    /// 1 if any is occupied, or if the image does not tell which they are.
    link: Type1End<Option<Vec<SectionIndex>>>,
    /// The code and the index of each train route that is not forbidden, in the order of the routes'
    /// start signals.
    route_codes: Vec<(u16, RouteIndex)>,
    /// How many codes the interlocking sends.
    expected: usize,
    occupied: Vec<bool>,
}

impl<'a> Atc<'a> {
    pub fn boot(flash: Flash<'a>) -> Result<Self, BootError> {
        let (payload, Content::Atc(atc)) = flash.open()? else {
            return Err(BootError::Lacks("an ATC's tables"));
        };
        let (named, codes) = (
            NamedControlTable { payload, table: atc.control },
            Codes::new(&payload, atc.link.codes)?,
        );
        let circuits = codes
            .of_each(CodeFunction::TrackCircuit, named.sections())
            .map(|(code, section)| (code, Some(vec![section])));
        let totals = (codes.of_each(CodeFunction::RouteTrackCircuits, named.routes()))
            .map(|(code, route)| (code, Some(atc.control.path_sections(route).collect())));
        let facts = circuits.chain(totals).map(|(code, fact)| (code.number, fact));
        let facts = facts.chain(codes.zones(&named));
        let routes = codes.of_each(CodeFunction::Route, named.routes().take(payload.routes.len()));
        let mut route_codes = Vec::from_iter(routes.map(|(code, route)| (code.number, route)));
        route_codes.sort_by_key(|&(_, route)| payload.routes[route.get()].start.get());
        Ok(Self {
            named,
            link: Type1End::new(&atc.link, facts.collect()),
            route_codes,
            expected: codes.count(CodeFunction::Signal) + codes.count(CodeFunction::Route),
            occupied: vec![true; atc.control.sections.len()],
        })
    }

    pub fn step(
        &mut self,
        now_ms: u64,
        occupied: &[bool],
        received: &[u8],
        frames: &mut Vec<Vec<u8>>,
    ) {
        // A section without an input counts as occupied.
        for (section, is_occupied) in self.occupied.iter_mut().enumerate() {
            let input = occupied.get(section) != Some(&false);
            if std::mem::replace(is_occupied, input) != input {
                self.link.look_again();
            }
        }
        self.link.receive(now_ms, received, frames);
        let state_of = |sections: &Option<Vec<SectionIndex>>| {
            sections
                .as_ref()
                .is_none_or(|all| all.iter().any(|section| self.occupied[section.get()]))
                .into()
        };
        self.link.send(now_ms, state_of, frames);
    }

    /// The telegram that a section's track circuit carries for `signal`. A circuit carries one for
    /// each signal at an end of a route over it or from it, and a train tunes to one of them. There
    /// is none while the interlocking's states are unknown.
    pub fn code(&self, section: SectionIndex, signal: u32) -> Option<Vec<u8>> {
        let NamedControlTable { payload, table } = &self.named;
        let carries = |&(_, route): &(u16, RouteIndex)| {
            let TelegramRoute { start, end, .. } = (&payload.routes[route.get()]).into();
            [start, end].contains(&signal)
                && (table.entries[route.get()].approach_index() == Some(section)
                    || table.path_sections(route).any(|other| other == section))
        };
        // A train mostly waits at the signal, so the routes from there are tried first.
        let mut routes = self.codes_from(signal).iter().chain(&self.route_codes);
        if self.link.peer_states().len() < self.expected || !routes.any(carries) {
            return None;
        }
        let mut authority = Authority::from_signal(signal, |start| self.route_from(start));
        let free = authority.routes.iter().take_while(|(_, is_entered)| !is_entered);
        let free =
            free.filter_map(|(route, _)| payload.route_index(route.start, route.end, route.index));
        let free_mm: i64 = free.map(|route| payload.routes[route.get()].length_mm.get()).sum();
        let highest = (2.0 * GRADING_DECELERATION * free_mm as f64 / 1000.0).sqrt() * KMH_PER_MPS;
        let step = SPEED_CODES.into_iter().rfind(|&kmh| f64::from(kmh) <= highest);
        authority.speed_code = if free_mm > 0 { step.unwrap_or(SPEED_CODES[0]) } else { 0 };
        Some(authority.encode(payload.layout_fingerprint))
    }

    /// The usable route from a signal. The ATC's track circuits have the last word on whether it is
    /// clear.
    fn route_from(&self, signal: u32) -> Option<(TelegramRoute, State)> {
        let NamedControlTable { payload, table } = &self.named;
        let usable = self.codes_from(signal).iter().filter_map(|&(code, route)| {
            let mut occupied =
                table.path_sections(route).map(|section| self.occupied[section.get()]);
            let told = *self.link.peer_states().get(&code)?;
            let state = State::ALL.into_iter().find(|&state| state as u8 == told)?;
            let state = match (state, occupied.next()?) {
                (State::Cleared | State::Occupied, true) => State::Occupied,
                (State::Cleared, false) if !occupied.any(|is_occupied| is_occupied) => {
                    State::Cleared
                }
                (State::Cleared | State::Occupied, false)
                | (State::Setting | State::Locked | State::Releasing, _) => return None,
            };
            Some((TelegramRoute::from(&payload.routes[route.get()]), state))
        });
        // The last train may still hold the far part of another route from this signal.
        usable.min_by_key(|&(_, state)| state as u8)
    }

    /// The part of `route_codes` for the routes from a signal.
    fn codes_from(&self, signal: u32) -> &[(u16, RouteIndex)] {
        let start =
            |&(_, route): &(u16, RouteIndex)| self.named.payload.routes[route.get()].start.get();
        let first = self.route_codes.partition_point(|route| start(route) < signal);
        let later = &self.route_codes[first..];
        &later[..later.iter().take_while(|route| start(route) == signal).count()]
    }

    pub fn link_counts(&self) -> LinkCounts {
        self.link.link_counts()
    }
}
