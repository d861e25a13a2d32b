//! The radio block centre: movement authorities from the route indexes that the interlocking sends.

use std::collections::BTreeMap;

use pointwork_image::{Content, Payload, StoredGraph};
use pointwork_vital::graph::Vertex;
use pointwork_vital::search::{Cell, Search};
use pointwork_vital::telegram::receiver::{Receiver, Rejection};
use pointwork_vital::telegram::route_state::{RouteState, State};

use crate::{Authority, BootError, Flash, LinkCounts, TelegramRoute};

#[derive(Clone, Debug)]
pub struct Rbc<'a> {
    payload: Payload<'a>,
    network: StoredGraph<'a>,
    receiver: Receiver<Vec<u8>>,
    /// The held routes, by start signal. It is `None` while nothing is known.
    routes: Option<BTreeMap<u32, (TelegramRoute, State)>>,
    /// Whether the graph and the table agree, for each route that has been named.
    checked: BTreeMap<TelegramRoute, bool>,
    counts: LinkCounts,
}

impl<'a> Rbc<'a> {
    pub fn boot(flash: Flash<'a>) -> Result<Self, BootError> {
        let lacks = BootError::Lacks("the route state link");
        let (payload, Content::Rbc(network)) = flash.open()? else { return Err(lacks) };
        let memory = vec![0; network.telegram.bytes()];
        let receiver = Receiver::new(network.telegram, network.link.ok_or(lacks)?, memory);
        let (checked, counts) = Default::default();
        Ok(Self {
            payload,
            network,
            receiver: receiver.or(Err(lacks))?,
            routes: None,
            checked,
            counts,
        })
    }

    pub fn step(&mut self, now_ms: u64, telegrams: &[Vec<u8>]) {
        for telegram in telegrams {
            let outcome = self.receiver.receive(now_ms, telegram);
            self.counts.good += u32::from(outcome.is_ok());
            match outcome {
                Ok(lost) => self.counts.missed += lost,
                Err(Rejection::Malformed(_) | Rejection::Inserted) => self.counts.damaged += 1,
                Err(Rejection::Repeated) => self.counts.repeated += 1,
                Err(_) => self.counts.missed += 1,
            }
        }
        if telegrams.is_empty() && self.receiver.is_up(now_ms) {
            return;
        }
        let Some(named) = self.receiver.routes(now_ms) else {
            self.counts.outages += u32::from(self.routes.take().is_some());
            return;
        };
        let named = Vec::from_iter(named);
        self.routes = Some(named.into_iter().filter_map(|route| self.check(route)).collect());
    }

    /// A route counts once it is found in the graph, with the length that the table gives it.
    fn check(&mut self, named: RouteState) -> Option<(u32, (TelegramRoute, State))> {
        let (Self { payload, network, .. }, RouteState { start, end, index, state }) =
            (&*self, named);
        let (payload, network, route) = (*payload, *network, TelegramRoute { start, end, index });
        let agrees = || {
            let mut cells = vec![Cell::default(); network.pairs.len()];
            let mut search = Search::new(&network, &mut cells).ok()?;
            let vertex_of = |number| Some(Vertex(payload.endpoint(number)?.vertex.get()));
            let moves = named.find(&mut search, vertex_of).ok()?;
            let length: u64 =
                moves.map(|(step, _)| network.edges[step.edge as usize].length_mm()).sum();
            let listed = payload.routes[payload.route_index(start, end, index)?.get()];
            Some(listed.forbidden == 0 && u64::try_from(listed.length_mm.get()) == Ok(length))
        };
        let is_sound = *self.checked.entry(route).or_insert_with(|| agrees() == Some(true));
        is_sound.then_some((start, (route, state)))
    }

    /// Answers a train's request. The RBC is silent while it knows nothing, and the train then
    /// stops by itself.
    pub fn answer(&self, request: &[u8]) -> Option<Vec<u8>> {
        let (fingerprint, routes) = (self.payload.layout_fingerprint, self.routes.as_ref()?);
        let from = Authority::decode(request, fingerprint)?.from;
        let mut authority = Authority::from_signal(from, |signal| routes.get(&signal).copied());
        authority.is_signal_free = !routes.contains_key(&from);
        Some(authority.encode(fingerprint))
    }

    pub fn link_counts(&self) -> LinkCounts {
        LinkCounts { is_up: self.routes.is_some(), ..self.counts }
    }
}
