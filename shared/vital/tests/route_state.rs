use std::num::NonZeroU32;

use pointwork_vital::telegram::route_state::{Header, Layout, RouteState, State, TelegramError};

const LAYOUT: Layout = Layout {
    fingerprint: 0x1122_3344_5566_7788,
    highest_start: 6,
    highest_end: 8,
    highest_index: 5,
    slots: 3,
};
const HEADER: Header = Header { sender: 1, receiver: 2, sequence: 3, time_stamp_ms: 4 };
const ROUTES: [RouteState; 2] = [
    RouteState { start: 1, end: 8, index: 5, state: State::Cleared },
    RouteState { start: 6, end: 2, index: 1, state: State::Setting },
];

fn encode(routes: &[RouteState]) -> Result<Vec<u8>, TelegramError> {
    let mut telegram = vec![0xAA; LAYOUT.bytes()];
    LAYOUT.encode(HEADER, routes, &mut telegram).map(|()| telegram)
}

fn decode(telegram: &[u8]) -> Result<(Header, Vec<RouteState>), TelegramError> {
    LAYOUT.decode(telegram).map(|(header, routes)| (header, routes.collect()))
}

#[test]
fn widths_and_capacity_follow_from_the_layout() {
    assert_eq!(LAYOUT.slot_fields().map(|field| field.bits), [3, 4, 3, 3]);
    assert_eq!((LAYOUT.overhead_bits(), LAYOUT.slot_bits(), LAYOUT.bytes()), (193, 13, 29));
    assert_eq!(LAYOUT.capacity(NonZeroU32::new(500).unwrap()), 2 * (193 + 3 * 13));
    assert_eq!(LAYOUT.capacity(NonZeroU32::new(300).unwrap()), 774);
}

#[test]
fn fields_are_packed_high_bit_first() {
    let telegram = encode(&ROUTES).unwrap();
    assert_eq!(telegram[..12], [0, 1, 0, 2, 0, 0, 0, 3, 0, 0, 0, 4]);
    assert_eq!(telegram[12..20], LAYOUT.fingerprint.to_be_bytes());
    // 001 1000 101 011, 110 0010 001 001, an empty slot and one bit of padding.
    assert_eq!(telegram[20..25], [0b0011_0001, 0b0101_1110, 0b0010_0010, 0b0100_0000, 0]);
}

#[test]
fn any_number_of_routes_comes_back() {
    let third = RouteState { start: 3, end: 1, index: 2, state: State::Releasing };
    for routes in [&[][..], &ROUTES, &[ROUTES[0], third, ROUTES[1]]] {
        assert_eq!(decode(&encode(routes).unwrap()), Ok((HEADER, routes.to_vec())));
    }
}

#[test]
fn a_value_is_never_cut_to_fit() {
    let out_of_range = |field| Err(TelegramError::OutOfRange { field });
    assert_eq!(encode(&[RouteState { index: 6, ..ROUTES[0] }]), out_of_range("index"));
    assert_eq!(encode(&[RouteState { start: 0, ..ROUTES[0] }]), out_of_range("start"));
    assert_eq!(encode(&[RouteState { end: 24, ..ROUTES[0] }]), out_of_range("end"));
    assert_eq!(encode(&[ROUTES[0], ROUTES[0]]), Err(TelegramError::OutOfOrder));
    assert_eq!(encode(&[ROUTES[0]; 4]), Err(TelegramError::TooManyRoutes));
}

#[test]
fn damage_and_another_layout_are_refused() {
    let telegram = encode(&ROUTES).unwrap();
    for bit in 0..telegram.len() * 8 {
        let mut damaged = telegram.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(decode(&damaged), Err(TelegramError::Corrupt));
    }
    assert_eq!(decode(&telegram[1..]), Err(TelegramError::WrongLength { expected: 29 }));
    let other = Layout { fingerprint: 1, ..LAYOUT };
    assert_eq!(other.decode(&telegram).err(), Some(TelegramError::OtherLayout));
}

#[test]
fn a_faulty_sender_is_refused_despite_a_good_safety_code() {
    let resealed = |byte: usize, flipped: u8| {
        let mut telegram = encode(&ROUTES).unwrap();
        telegram[byte] ^= flipped;
        let code = crc::Crc::<u32>::new(&crc::CRC_32_ISCSI).checksum(&telegram[..25]);
        telegram[25..].copy_from_slice(&code.to_be_bytes());
        decode(&telegram)
    };
    assert_eq!(resealed(24, 1), Err(TelegramError::NotZero));
    assert_eq!(resealed(20, 0b0010_0000), Err(TelegramError::NotZero));
    assert_eq!(resealed(21, 0b0010_0000), Err(TelegramError::OutOfRange { field: "state" }));
}
