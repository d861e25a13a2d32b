//! The RBC, with the test as its interlocking and its train.

use pointwork_units::{LinkCounts, Rbc, TelegramRoute};
use pointwork_vital::telegram::route_state::State::{self, *};
use pointwork_vital::telegram::route_state::{Header, RouteState};

use crate::authority::{Authority, describe};
use crate::station::*;

const PERIOD_MS: u64 = 500;
const B_TO_A_CLEARED: &[(&str, &str, State)] = &[("B", "A", Cleared)];

/// The route state telegram that the interlocking sends at this time.
fn telegram(sent_ms: u64, routes: &[(&str, &str, State)]) -> Vec<u8> {
    let (layout, link) = (tables().network.telegram, tables().network.link.unwrap());
    let header = Header {
        sender: link.sender,
        receiver: link.receiver,
        sequence: (sent_ms / PERIOD_MS) as u32,
        time_stamp_ms: sent_ms as u32,
    };
    let mut slots = Vec::from_iter(routes.iter().map(|&(start, end, state)| {
        let TelegramRoute { start, end, index } = route(start, end);
        RouteState { start, end, index, state }
    }));
    slots.sort_by_key(|slot| slot.start);
    let mut bytes = vec![0; layout.bytes()];
    layout.encode(header, &slots, &mut bytes).unwrap();
    bytes
}

fn boot() -> Rbc<'static> {
    Rbc::boot(flash("rbc")).unwrap()
}

/// Runs a cycle in which these telegrams arrive, and checks the answer to a train at signal `B`.
#[track_caller]
fn check(rbc: &mut Rbc<'_>, now_ms: u64, telegrams: &[Vec<u8>], expected: &str) {
    rbc.step(now_ms, telegrams);
    assert_eq!(describe(rbc.answer(&Authority::along(&["B"]).bytes())), expected);
}

#[track_caller]
fn check_routes(routes: &[(&str, &str, State)], expected: &str) {
    check(&mut boot(), 1000, &[telegram(1000, routes)], expected);
}

#[test]
fn it_is_silent_until_it_has_a_route_state() {
    check(&mut boot(), 1000, &[], "silence");
}

#[test]
fn an_authority_follows_the_cleared_routes_from_the_trains_signal() {
    check_routes(&[("B", "A", Cleared), ("A", "Siding", Cleared)], "B to A to Siding");
    check_routes(&[("B", "A", Cleared), ("N", "East", Cleared)], "B to A");
    check_routes(&[("B", "A", Occupied), ("A", "N", Cleared)], "B to A (entered) to N");
    check_routes(&[("A", "N", Cleared)], "B is free");
}

#[test]
fn a_route_that_is_held_at_stop_gives_no_authority_and_is_not_free() {
    for state in [Setting, Locked, Releasing] {
        check_routes(&[("B", "A", state), ("A", "N", Cleared)], "B");
    }
}

#[test]
fn a_route_that_is_not_in_its_graph_gives_no_authority() {
    check_routes(&[("B", "N", Cleared)], "B is free");
}

#[test]
fn it_falls_silent_three_periods_after_the_last_time_stamp_and_recovers_at_once() {
    let rbc = &mut boot();
    check(rbc, 1200, &[telegram(1000, B_TO_A_CLEARED)], "B to A");
    check(rbc, 2499, &[], "B to A");
    check(rbc, 2500, &[], "silence");
    assert_eq!(rbc.link_counts(), LinkCounts { good: 1, outages: 1, ..LinkCounts::default() });
    check(rbc, 9000, &[telegram(9000, B_TO_A_CLEARED)], "B to A");
}

#[test]
fn a_lost_telegram_is_counted_and_the_next_one_is_taken() {
    let rbc = &mut boot();
    check(rbc, 1000, &[telegram(1000, B_TO_A_CLEARED)], "B to A");
    check(rbc, 2000, &[telegram(2000, &[])], "B is free");
    assert_eq!(rbc.link_counts().missed, 1);
}

#[test]
fn a_bad_telegram_is_counted_and_neither_gives_a_route_nor_delays_the_time_out() {
    let none = LinkCounts { is_up: true, good: 1, ..LinkCounts::default() };
    let sent_at = |sent_ms| telegram(sent_ms, B_TO_A_CLEARED);
    for (bad, counts) in [
        (damaged(&sent_at(5500)), LinkCounts { damaged: 1, ..none }),
        (sent_at(5500)[1..].to_vec(), LinkCounts { damaged: 1, ..none }),
        (sent_at(6000), LinkCounts { damaged: 1, ..none }),
        (sent_at(5000), LinkCounts { repeated: 1, ..none }),
        (sent_at(4500), LinkCounts { missed: 1, ..none }),
        (sent_at(1000), LinkCounts { missed: 1, ..none }),
    ] {
        let rbc = &mut boot();
        check(rbc, 5000, &[telegram(5000, &[])], "B is free");
        check(rbc, 5500, &[bad], "B is free");
        assert_eq!(rbc.link_counts(), counts);
        check(rbc, 6500, &[], "silence");
    }
}

#[test]
fn a_request_that_is_damaged_or_of_another_layout_gets_no_answer() {
    let rbc = &mut boot();
    check(rbc, 1000, &[telegram(1000, B_TO_A_CLEARED)], "B to A");
    let request = Authority::along(&["B"]);
    let of_another_layout = Authority { fingerprint: &[0; 32], ..request };
    for bad in [damaged(&request.bytes()), of_another_layout.bytes(), Vec::new()] {
        assert_eq!(rbc.answer(&bad), None);
    }
}
