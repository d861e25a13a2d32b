//! The far ends of the framed links. A code goes by its function and subject, as in `TC TS-P1`.

use std::collections::{BTreeMap, VecDeque};

use pointwork_image::records::Code;
use pointwork_vital::link::{COMMANDS, Change, Event, Frame, Framing, INDICATIONS, Station};

use crate::station::{payload, tables};

/// The states that a peer has been told, by the names of their codes.
pub type States = BTreeMap<String, u8>;

/// The codes whose state is not 0, each with any state above 1.
pub fn raised(states: &States) -> String {
    let described = states.iter().filter_map(|(name, state)| match state {
        0 => None,
        1 => Some(name.clone()),
        _ => Some(format!("{name} = {state}")),
    });
    Vec::from_iter(described).join("; ")
}

pub fn name_of(code: &Code) -> String {
    let [function, subject] =
        [code.function, code.subject].map(|text| payload().text(text).unwrap());
    format!("{function} {subject}").trim_end().into()
}

fn encode(framing: Framing, codes: &[Code], states: &[(&str, u8)]) -> Vec<u8> {
    let change = |&(name, state): &(&str, u8)| {
        let code = codes.iter().find(|code| name_of(code) == name);
        Change { code: code.unwrap_or_else(|| panic!("no code is {name}")).number.get(), state }
    };
    framing.split(&Vec::from_iter(states.iter().map(change))).flatten().collect()
}

fn decode(framing: Framing, codes: &[Code], data: &[u8]) -> States {
    let named = |change: Change| {
        (name_of(codes.iter().find(|code| code.number == change.code).unwrap()), change.state)
    };
    framing.changes(data).unwrap().map(named).collect()
}

/// One end of the Type I link. It acknowledges, repeats and polls by itself.
pub struct Type1Peer {
    station: Station,
    /// The data of the messages that wait to be sent.
    pub outbox: VecDeque<Vec<u8>>,
    pub heard: States,
}

impl Type1Peer {
    pub fn new() -> Self {
        let link = tables().type_1.unwrap();
        let station = Station::new(link.framing, link.timing);
        Self { station, outbox: VecDeque::new(), heard: States::new() }
    }

    pub fn tell(&mut self, states: &[(&str, u8)]) {
        let link = tables().type_1.unwrap();
        self.outbox.push_back(encode(link.framing, link.codes, states));
    }

    /// Takes a unit's frames, and gives the bytes that go back to it.
    pub fn step(&mut self, now_ms: u64, frames: &[Vec<u8>]) -> Vec<u8> {
        let (link, mut reply) = (tables().type_1.unwrap(), Vec::new());
        for frame in frames {
            self.station.receive(now_ms, frame, |event| {
                if let Event::Received { op_code: INDICATIONS, data } = event {
                    self.heard.extend(decode(link.framing, link.codes, data));
                }
            });
            self.transmit(now_ms, &mut reply);
        }
        self.outbox.pop_front_if(|data| self.station.send(INDICATIONS, data).is_ok());
        self.transmit(now_ms, &mut reply);
        reply
    }

    fn transmit(&mut self, now_ms: u64, line: &mut Vec<u8>) {
        while let Some(frame) = self.station.transmit(now_ms, |_| {}) {
            line.extend(frame);
        }
    }
}

/// One end of the Type II link. It sends only what a test gives it, so no heartbeat.
#[derive(Default)]
pub struct Type2Peer {
    last_sequence: u8,
}

impl Type2Peer {
    /// The next frame in the sequence.
    pub fn frame(&mut self, op_code: u16, states: &[(&str, u8)]) -> Vec<u8> {
        let framing = tables().type_2.unwrap().framing;
        self.frame_of_data(op_code, &encode(framing, type_2_codes(op_code), states))
    }

    pub fn frame_of_data(&mut self, op_code: u16, data: &[u8]) -> Vec<u8> {
        self.last_sequence = self.last_sequence.wrapping_add(1);
        let frame = Frame { sequence: self.last_sequence, op_code, data };
        tables().type_2.unwrap().framing.encode(frame).unwrap().to_vec()
    }
}

/// The op code and the states of a Type II frame.
pub fn read_type_2(bytes: &[u8]) -> (u16, States) {
    let framing = tables().type_2.unwrap().framing;
    let (frame, _) = framing.decode(bytes).unwrap();
    (frame.op_code, decode(framing, type_2_codes(frame.op_code), frame.data))
}

fn type_2_codes(op_code: u16) -> &'static [Code] {
    let link = tables().type_2.unwrap();
    if op_code == COMMANDS { link.commands } else { link.indications }
}
