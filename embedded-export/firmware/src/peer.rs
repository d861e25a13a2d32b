//! The far end of the route state link: it turns a telegram into routes.

use heapless::{String, Vec};
use pointwork_image::{Payload, StoredGraph};
use pointwork_vital::graph::Vertex;
use pointwork_vital::route_name;
use pointwork_vital::search::{Cell, Search};
use pointwork_vital::telegram::receiver::Receiver;
use pointwork_vital::telegram::route_state::RouteState;
use pointwork_vital::vote::TwoOfTwo;

use crate::{Fault, Port, Unit};

pub const MAX_TELEGRAM_BYTES: usize = 256;
pub const MAX_PAIRS: usize = 192;

#[derive(PartialEq)]
struct Path {
    /// A letter for each facing points. They fit, as a route passes each pair at most once.
    positions: String<MAX_PAIRS>,
    length_mm: u64,
}

pub struct Peer<'a> {
    receiver: Receiver<[u8; MAX_TELEGRAM_BYTES]>,
    finder: PathFinder<'a>,
}

struct PathFinder<'a> {
    payload: &'a Payload<'a>,
    network: &'a StoredGraph<'a>,
    search: Search<'a, StoredGraph<'a>>,
    voter: TwoOfTwo,
}

/// A line that asks for the routes at a time, and may bring a new telegram.
pub struct Question {
    now_ms: u64,
    telegram: Option<Vec<u8, MAX_TELEGRAM_BYTES>>,
}

/// Serves as the interlocking's peer. This is not inlined, so that only the role in use takes
/// stack.
#[inline(never)]
pub fn serve<P: Port>(
    unit: &mut Unit<'_, P>,
    payload: &Payload<'_>,
    network: &StoredGraph<'_>,
) -> Result<(), Fault> {
    let mut cells = [Cell::default(); MAX_PAIRS];
    let mut peer = Peer::new(payload, network, &mut cells)?;
    unit.serve(|line, port| {
        let Some(question) = parse(line) else {
            port.say(format_args!("error: say `telegram MS HEX`, `routes MS` or `quit`"));
            return Ok(());
        };
        peer.answer(question, port)
    })
}

pub fn parse(line: &str) -> Option<Question> {
    let mut words = line.split_ascii_whitespace();
    let (now, telegram) = match [words.next(), words.next(), words.next(), words.next()] {
        [Some("routes"), Some(now), None, None] => (now, None),
        [Some("telegram"), Some(now), Some(hex), None] => (now, Some(from_hex(hex)?)),
        _ => return None,
    };
    Some(Question { now_ms: now.parse().ok()?, telegram })
}

fn from_hex(hex: &str) -> Option<Vec<u8, MAX_TELEGRAM_BYTES>> {
    let (mut bytes, (pairs, [])) = (Vec::new(), hex.as_bytes().as_chunks::<2>()) else {
        return None;
    };
    for pair in pairs {
        let [high, low] = pair.map(|digit| char::from(digit).to_digit(16));
        bytes.push((high? << 4 | low?) as u8).ok()?;
    }
    Some(bytes)
}

impl<'a> Peer<'a> {
    pub fn new(
        payload: &'a Payload<'a>,
        network: &'a StoredGraph<'a>,
        cells: &'a mut [Cell],
    ) -> Result<Self, Fault> {
        let link = network.link.ok_or(Fault::Lacking("the link's settings"))?;
        let too_large = |what, needed, room| Fault::TooLarge { what, needed, room };
        let max_pairs = cells.len();
        let search = Search::new(network, cells)
            .map_err(|_| too_large("vertex pairs", network.pairs.len(), max_pairs))?;
        let receiver =
            Receiver::new(network.telegram, link, [0; MAX_TELEGRAM_BYTES]).map_err(|_| {
                too_large("telegram bytes", network.telegram.bytes(), MAX_TELEGRAM_BYTES)
            })?;
        let finder = PathFinder { payload, network, search, voter: TwoOfTwo::default() };
        Ok(Self { receiver, finder })
    }

    pub fn answer(&mut self, question: Question, port: &mut impl Port) -> Result<(), Fault> {
        let Question { now_ms, telegram } = question;
        if let Some(bytes) = telegram
            && let Err(rejection) = self.receiver.receive(now_ms, &bytes)
        {
            port.say(format_args!("rejected: {rejection}"));
        }
        self.finder.print_routes(|| self.receiver.routes(now_ms), port)
    }
}

impl PathFinder<'_> {
    /// Prints all of the routes, or none if any is unknown or forbidden.
    fn print_routes<R: Iterator<Item = RouteState>>(
        &mut self,
        routes: impl Fn() -> Option<R>,
        port: &mut impl Port,
    ) -> Result<(), Fault> {
        let Some(unchecked) = routes() else {
            port.say(format_args!("no routes: there is no fresh telegram"));
            return Ok(());
        };
        for route in unchecked {
            if self.find(route)?.is_none() {
                port.say(format_args!(
                    "no routes: the telegram names one that is unknown or forbidden"
                ));
                return Ok(());
            }
        }
        let mut count = 0usize;
        for route in routes().into_iter().flatten() {
            let Some(Path { positions, length_mm }) = self.find(route)? else { continue };
            let id = |number| {
                self.payload.endpoint(number).and_then(|endpoint| self.payload.text(endpoint.id))
            };
            let [start, end] =
                [route.start, route.end].map(|number| id(number).unwrap_or_default());
            let (name, state) = (route_name(start, end, route.index), route.state.word());
            port.say(format_args!("route {name} {state} [{positions}] {length_mm} mm"));
            count = count.saturating_add(1);
        }
        port.say(format_args!("routes: {count}"));
        Ok(())
    }

    /// Finds a route's path twice: by searching the graph, and from the table. The two must agree.
    fn find(&mut self, route: RouteState) -> Result<Option<Path>, Fault> {
        let place = self.payload.route_position(route.start, route.end, route.index);
        let record = place.and_then(|at| self.payload.routes.get(at));
        let listed = record.and_then(|record| {
            let positions = self.payload.text(record.positions)?.try_into().ok()?;
            Some(Path { positions, length_mm: record.length_mm.get().try_into().ok()? })
        });
        let searched = self.search(route);
        let path = self.voter.vote([Some(searched), Some(listed)])?;
        Ok(path.filter(|_| record.is_some_and(|record| record.forbidden == 0)))
    }

    fn search(&mut self, route: RouteState) -> Option<Path> {
        let vertex_of =
            |number| self.payload.endpoint(number).map(|endpoint| Vertex(endpoint.vertex.get()));
        let mut path = Path { positions: String::new(), length_mm: 0 };
        for (step, position) in route.find(&mut self.search, vertex_of).ok()? {
            let edge = self.network.edges.get(step.edge as usize)?;
            path.length_mm = path.length_mm.checked_add(edge.length_mm())?;
            if let Some(position) = position {
                path.positions.push(position.letter()).ok()?;
            }
        }
        Some(path)
    }
}
