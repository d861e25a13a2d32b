//! One document for each interface, complete enough to build the other end from.

use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::{framing, route_state_link, timing};
use pointwork_layout::Diagnostic;
use pointwork_vital::link::{Change, Frame, INDICATIONS, Kind};
use pointwork_vital::telegram::route_state::{Header, RouteState, State};

use super::{Hex, Interface, lists};
use crate::ColumnSpec::{Number, Text};
use crate::page::Page;
use crate::{Labels, Row, Sheet};

const CHANGES: &str = "The data is a list of changes, each a code and its new state. A list that is too long for one \
    frame goes on in the next, in order. When a link comes up, each end sends the state of all its codes. While it is \
    down, every state from the other end is unknown.";

impl Interface {
    pub fn document(self, labels: &Labels<'_>) -> Result<String, Diagnostic> {
        let mut page = Page::new(labels, &format!("{} interface", self.title()));
        let ([facts, ..], layout) = (labels.annexes(), self.layout(labels));
        page.sheet(&facts);
        page.heading("Layout");
        page.text("Fields follow each other without gaps. Bits count from 0, which is the high bit of the first byte.");
        page.figure(&layout.bit_map().into_document(self.title()));
        page.table(&layout.sheet());
        page.heading("Rules");
        page.text(&self.rules(labels));
        if let Some(example) = self.example(labels) {
            page.heading("Example");
            page.text(&Hex::spell(&example));
            page.table(
                &self.decode(labels, &Hex { digits: 2 * example.len(), bytes: example }).sheet(),
            );
        }
        let sheets = match self {
            Self::RouteState => vec![capacity(labels), lists::endpoints(labels), routes(labels)],
            Self::Type1 => vec![lists::code_sheet(labels, List::Type1)?],
            Self::Type2 => vec![
                lists::code_sheet(labels, List::Indications)?,
                lists::code_sheet(labels, List::Commands)?,
            ],
            Self::Balise => vec![lists::balise_sheet(labels, true)],
        };
        for sheet in &sheets {
            page.sheet(sheet);
        }
        Ok(page.finish())
    }

    fn rules(self, labels: &Labels<'_>) -> String {
        let settings = &labels.project.settings;
        let (link, timing) = (route_state_link(settings), timing(settings));
        match self {
            Self::RouteState => format!(
                "The interlocking sends its whole route state to the RBC every {period} ms. A route that is not named is free. \
                 A route has a slot from when its setting begins until any part of it is freed. It is releasing while it is cancelled and still held.\n\
                 A route is its start, its end and its index. To find it, list the paths from the start signal to the end that pass \
                 no other main signal facing their way, and no place twice. Write L or R for each choice, as the driver sees it. \
                 Sort those strings, and count from 1.\n\
                 The safety code is CRC-32C (reflected, polynomial 0x1EDC6F41, start and final XOR 0xFFFFFFFF), high byte first. It \
                 guards against faults, and not against an attacker.\n\
                 The receiver refuses a telegram whose safety code, fingerprint, length, sender or receiver is wrong, or that has a \
                 value out of range or order. It refuses one whose time stamp is {timeout} ms old or a period ahead. It refuses one \
                 whose sequence number has not risen, or has risen by more than the periods since the last. A gap counts as loss.\n\
                 Once the last good time stamp is {timeout} ms old, no route may be relied on. The next good telegram restores the \
                 whole state, whatever its sequence number.",
                period = link.period_ms,
                timeout = link.timeout_ms,
            ),
            Self::Type1 => format!(
                "A full-duplex serial line at {rate} bit/s joins the interlocking and the ground ATC. Each end has one message under \
                 way at a time. Messages are numbered from 1 to 255, and then from 1 again.\n\
                 The receiver answers the expected number, or the one before it, with an ACK frame of that number and no data. It \
                 passes on only the expected one. It answers any other number, a damaged frame, or a frame that has not ended \
                 {receiver} ms after its STX, with a NAK frame of the number that it expects, or of 0 before the first poll. After \
                 a NAK it sends no other for {receiver} ms, unless a good frame comes.\n\
                 The sender repeats a message after a NAK of its number or of 0, or after {sender} ms without an answer. When {sends} \
                 sends have failed, it gives up the message and its number, and reports a link error.\n\
                 A sender that is down or idle polls every {poll} ms. A poll's data is the sender's next number, and then 1 if it \
                 is up or 0 if not. When {sends} polls in a row go unanswered, that too is a link error. After a poll with 0, the \
                 receiver holds the sender's states to be unknown, and sends all of its own again.\n\
                 The receiver now expects the poll's number, unless it expected a number up to 128 ahead of it, modulo 256. Its ACK has sequence 0, \
                 and as data the poll's number and the expected one. If they are equal, the link is up. If not, the sender polls \
                 again with the number after the expected one.\n\
                 After a fault, look for STX from the byte after the false one.\n{CHANGES}",
                rate = settings.links.type_1.rate_bps,
                receiver = timing.receiver_ms,
                sender = timing.sender_ms,
                sends = timing.sends,
                poll = timing.poll_ms,
            ),
            Self::Type2 => format!(
                "One TCP connection joins the interlocking and the CTC. The {} listens. The interlocking sends states, and the CTC \
                 sends commands. Frames are not acknowledged.\n\
                 After a fault, look for STX from the byte after the false one. A gap in the sequence means that changes are lost: \
                 close the connection, and open it again.\n{CHANGES}",
                if settings.links.type_2.interlocking_listens { "interlocking" } else { "CTC" },
            ),
            Self::Balise => "The packets are those of SUBSET-026 3.6.0, and the long telegrams are shaped by SUBSET-036 with the lowest sb and \
                 then the lowest esb. Hex is left-aligned. Distances count from a group's first balise.\n\
                 A group at a signal sends the message of the route that is cleared, and otherwise its stop. A balise that is cut off \
                 from its signal sends the default. Any other group sends its fixed message."
                .into(),
        }
    }

    fn example(self, labels: &Labels<'_>) -> Option<Vec<u8>> {
        let Labels { project, compilation, .. } = *labels;
        let (kind, list) = match self {
            Self::Type1 => (Kind::Type1, List::Type1),
            Self::Type2 => (Kind::Type2, List::Indications),
            Self::Balise => return None,
            Self::RouteState => {
                let (link, route) =
                    (route_state_link(&project.settings), compilation.routes.first()?);
                let header = Header {
                    sender: link.sender,
                    receiver: link.receiver,
                    sequence: 1,
                    time_stamp_ms: link.period_ms.get(),
                };
                let slot = RouteState {
                    start: route.start.number,
                    end: route.end.number,
                    index: 1,
                    state: State::Cleared,
                };
                let mut bytes = vec![0; compilation.telegram.bytes()];
                return compilation
                    .telegram
                    .encode(header, &[slot], &mut bytes)
                    .ok()
                    .map(|()| bytes);
            }
        };
        let (framing, code) = (
            framing(&project.settings, kind),
            list.codes(project, compilation).ok()?.first()?.number,
        );
        let data = framing.split(&[Change { code, state: 1 }]).next()?;
        framing
            .encode(Frame { sequence: 1, op_code: INDICATIONS, data: &data })
            .ok()
            .map(|frame| frame.to_vec())
    }
}

fn capacity(labels: &Labels<'_>) -> Sheet {
    Sheet::new(
        "Capacity",
        &[Text("Item"), Text("Value")],
        super::capacity(labels.project, labels.compilation.telegram)
            .map(|(title, value)| Row::from([title.into(), value])),
    )
}

fn routes(labels: &Labels<'_>) -> Sheet {
    let rows = labels.compilation.routes.iter().enumerate().map(|(at, route)| {
        Row::from([
            labels.route(at).into(),
            route.start.number.to_string(),
            route.end.number.to_string(),
            route.index.to_string(),
            route.positions.clone(),
        ])
    });
    Sheet::new(
        "Routes, to check a receiver against",
        &[Text("Route"), Number("Start"), Number("End"), Number("Index"), Text("Positions")],
        rows,
    )
}
