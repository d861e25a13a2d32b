//! Telegrams and frames. Each input is also tried with its checksum put right.

use crc::{CRC_32_ISCSI, Crc};
use pointwork_compiler::telegram::route_state_link;
use pointwork_reports::Labels;
use pointwork_reports::interfaces::{Dissection, Hex, Interface};
use pointwork_vital::balise::UserData;
use pointwork_vital::link::{Frame, Framing, INDICATIONS, Kind, POLL, Station, Stream, Timing};
use pointwork_vital::telegram::receiver::Receiver;
use pointwork_vital::telegram::route_state::{Header, RouteState, State};

use crate::JUNCTION;

fn dissect(interface: Interface, bytes: &[u8]) {
    let hex = Hex { bytes: bytes.into(), digits: 2 * bytes.len() };
    interface.decode(&Labels::new(&JUNCTION.0, &JUNCTION.1), &hex).sheet();
}

pub fn telegram(bytes: &[u8]) {
    _ = String::from_utf8_lossy(bytes).parse::<Hex>();
    dissect(Interface::Balise, bytes);
    Dissection::of_packet(&Hex { bytes: bytes.into(), digits: 2 * bytes.len() }).sheet();
    if let Some((data, Ok(shaped))) = UserData::from_bytes(bytes).map(|data| (data, data.shape())) {
        assert_eq!(shaped.unshape(), Ok(data));
    }

    let layout = JUNCTION.1.telegram;
    let sealed = [bytes, &Crc::<u32>::new(&CRC_32_ISCSI).checksum(bytes).to_be_bytes()].concat();
    let mut again = vec![0; layout.bytes()];
    dissect(Interface::RouteState, &sealed);
    let mut receiver =
        Receiver::new(layout, route_state_link(&JUNCTION.0.settings), again.clone()).unwrap();
    _ = (receiver.receive(0, &sealed), receiver.receive(1, bytes));
    if let Ok((header, routes)) = layout.decode(&sealed) {
        layout.encode(header, &Vec::from_iter(routes), &mut again).unwrap();
        assert_eq!(again, sealed, "two telegrams have one meaning");
    }
}

/// Feeds bytes to a link. The first byte chooses the link's options.
pub fn frame(bytes: &[u8]) {
    let Some((&options, bytes)) = bytes.split_first() else { return };
    let has = |bit: u8| options >> bit & 1 == 1;
    let (kind, interface) =
        if has(0) { (Kind::Type2, Interface::Type2) } else { (Kind::Type1, Interface::Type1) };
    let mut framing = Framing::new(kind);
    framing.is_low_byte_first ^= has(1);
    framing.is_crc_ascii ^= has(2);
    framing.has_short_length ^= has(3);
    if let Ok((frame, used)) = framing.decode(bytes) {
        assert_eq!(framing.encode(frame).unwrap()[..], bytes[..used]);
    }
    let mut stream = Stream::new(framing);
    stream.feed(bytes, |_| {});
    stream.flush(|_| {});
    assert!(!stream.is_waiting());

    let sound = bytes.split(|&byte| byte == 0xFF).filter_map(|piece| match *piece {
        [sequence, op_code, ref data @ ..] => {
            framing.encode(Frame { sequence, op_code: op_code.into(), data }).ok()
        }
        _ => None,
    });
    let sound = Vec::from_iter(sound);
    let mut station = Station::new(framing, Timing::default());
    for (now_ms, wire) in (0..).step_by(150).zip(&sound) {
        _ = station.send(INDICATIONS, &[]);
        station.receive(now_ms, wire, |_| {});
        assert!(station.transmit(now_ms, |_| {}).is_none_or(|sent| framing.decode(&sent).is_ok()));
    }
    station.receive(u64::MAX / 2, bytes, |_| {});
    // Dissecting makes the code lists each time, which is too slow for every input.
    if options >> 4 == 0xF {
        dissect(interface, &Vec::from_iter(sound.iter().flatten().chain(bytes).copied()));
    }
}

pub fn telegrams() -> Vec<Vec<u8>> {
    let messages = JUNCTION.1.balises.iter().flat_map(|group| &group.messages);
    let data = Vec::from_iter(messages.flat_map(|message| &message.telegrams).step_by(7));
    let mut seeds = Vec::from_iter(data.iter().map(|telegram| telegram.bytes().to_vec()));
    seeds.push(data[0].shape().unwrap().bytes().into());

    let (layout, link) = (JUNCTION.1.telegram, route_state_link(&JUNCTION.0.settings));
    let header =
        Header { sender: link.sender, receiver: link.receiver, sequence: 1, time_stamp_ms: 0 };
    let route = RouteState { start: 1, end: 2, index: 1, state: State::ALL[0] };
    let telegram = seeds.push_mut(vec![0; layout.bytes()]);
    layout.encode(header, &[route], telegram).unwrap();
    telegram.truncate(layout.bytes() - 4);
    seeds
}

pub fn frames() -> Vec<Vec<u8>> {
    let frame = Frame { sequence: 1, op_code: INDICATIONS, data: &[0, 1, 1] };
    let wire = |kind| Framing::new(kind).encode(frame).unwrap();
    let talk = vec![0xF0, 0, POLL as u8, 1, 0xFF, 1, INDICATIONS as u8, 0, 1, 1];
    vec![[&[0], &*wire(Kind::Type1)].concat(), [&[1], &*wire(Kind::Type2)].concat(), talk]
}
