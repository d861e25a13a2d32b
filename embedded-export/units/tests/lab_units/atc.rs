//! The ATC, with the test as its interlocking.

use pointwork_units::Atc;
use pointwork_vital::telegram::route_state::State;

use crate::authority::describe;
use crate::peers::{Type1Peer, name_of, raised};
use crate::station::*;

const CLEARED: u8 = State::Cleared as u8;

struct Rig {
    atc: Atc<'static>,
    interlocking: Type1Peer,
    occupied: Vec<bool>,
    /// The bytes on their way to the ATC.
    incoming: Vec<u8>,
    is_line_cut: bool,
    now_ms: u64,
}

impl Rig {
    /// An ATC whose link is up, and that has been told nothing.
    fn untold() -> Self {
        let mut rig = Self {
            atc: Atc::boot(flash("atc")).unwrap(),
            interlocking: Type1Peer::new(),
            occupied: occupying(&[]),
            incoming: Vec::new(),
            is_line_cut: false,
            now_ms: 0,
        };
        rig.run(1000);
        rig
    }

    /// An ATC that has been told these states, and that all others are 0.
    fn knowing(states: &[(&str, u8)]) -> Self {
        let mut rig = Self::untold();
        rig.tell_all_zero_but(None).tell(states);
        rig
    }

    fn tell_all_zero_but(&mut self, omitted: Option<&str>) -> &mut Self {
        let names = Vec::from_iter(tables().type_1.unwrap().codes.iter().map(name_of));
        let sent = names.iter().filter(|name| name.starts_with("SIG") || name.starts_with("RTE"));
        let zeros = sent.map(|name| (&**name, 0)).filter(|&(name, _)| Some(name) != omitted);
        self.tell(&Vec::from_iter(zeros))
    }

    fn tell(&mut self, states: &[(&str, u8)]) -> &mut Self {
        self.interlocking.tell(states);
        self.run(500)
    }

    fn occupy(&mut self, sections: &[&str]) -> &mut Self {
        self.occupied = occupying(sections);
        self.run(500)
    }

    fn run(&mut self, duration_ms: u64) -> &mut Self {
        for _ in 0..duration_ms / CYCLE_MS {
            self.now_ms += CYCLE_MS;
            let mut frames = Vec::new();
            self.atc.step(self.now_ms, &self.occupied, &self.incoming, &mut frames);
            frames.retain(|_| !self.is_line_cut);
            self.incoming = self.interlocking.step(self.now_ms, &frames);
            self.incoming.retain(|_| !self.is_line_cut);
        }
        self
    }

    #[track_caller]
    fn check_reports(&mut self, expected: &str) -> &mut Self {
        assert_eq!(raised(&self.interlocking.heard), expected);
        self
    }

    /// Checks what a train hears that waits at signal `B`.
    #[track_caller]
    fn check_code(&mut self, expected: &str) -> &mut Self {
        assert_eq!(describe(self.atc.code(section(REAR).into(), endpoint("B"))), expected);
        self
    }
}

#[test]
fn it_reports_every_code_once_the_link_is_up() {
    let mut rig = Rig::untold();
    // Six sections, four routes and three runs of plain sections.
    assert_eq!(rig.check_reports("").interlocking.heard.len(), 13);
}

#[test]
fn it_reports_a_section_with_each_route_and_zone_that_has_it() {
    Rig::untold()
        .occupy(&[REAR])
        .check_reports("IZC D2-West; TC TS-D1-West")
        .occupy(&[APPROACH])
        .check_reports("IZC D2-West; TC TS-D1-D2; TTC B/A/1")
        .occupy(&[POINTS])
        .check_reports("TC TS-P1; TTC A/N/1; TTC A/Siding/1")
        .occupy(&[])
        .check_reports("");
}

#[test]
fn it_reports_a_section_without_an_input_as_occupied() {
    let mut rig = Rig::untold();
    rig.occupied.clear();
    let heard = &rig.run(500).interlocking.heard;
    assert_eq!(raised(heard).split("; ").count(), heard.len());
}

#[test]
fn it_feeds_no_code_until_it_knows_every_state() {
    Rig::untold()
        .check_code("silence")
        .tell_all_zero_but(Some("SIG N"))
        .check_code("silence")
        .tell(&[("SIG N", 0)])
        .check_code("B");
}

/// At 0.35 m/s², a train stops in 1,000 m from 95 km/h, in 2,000 m from 134, and in 3,300 m from 173.
#[test]
fn the_speed_code_rises_with_the_free_length() {
    Rig::knowing(&[("RTE B/A/1", CLEARED)])
        .check_code("B to A at 80 km/h")
        .tell(&[("RTE A/N/1", CLEARED)])
        .check_code("B to A to N at 120 km/h")
        .tell(&[("RTE N/East/1", CLEARED)])
        .check_code("B to A to N to East at 160 km/h");
}

#[test]
fn a_route_that_is_not_cleared_ends_the_authority() {
    let others = [State::Setting, State::Locked, State::Occupied, State::Releasing];
    for state in others.map(|state| state as u8).into_iter().chain([0, 6]) {
        Rig::knowing(&[("RTE B/A/1", CLEARED), ("RTE A/N/1", state), ("RTE N/East/1", CLEARED)])
            .check_code("B to A at 80 km/h");
    }
}

#[test]
fn its_track_circuits_overrule_a_cleared_route() {
    Rig::knowing(&[("RTE B/A/1", CLEARED), ("RTE A/N/1", CLEARED)])
        .occupy(&[PLATFORM])
        .check_code("B to A at 80 km/h")
        .occupy(&[POINTS])
        .check_code("B to A to N (entered) at 80 km/h");
}

#[test]
fn a_track_circuit_carries_codes_only_for_the_signals_of_its_routes() {
    let rig = Rig::knowing(&[]);
    let heard = |signal| describe(rig.atc.code(section(APPROACH).into(), endpoint(signal)));
    let far_behind = describe(rig.atc.code(section(REAR).into(), endpoint("N")));
    assert_eq!([heard("B"), heard("A"), far_behind], ["B", "A", "silence"]);
}

#[test]
fn a_damaged_message_is_counted_and_takes_effect_when_it_is_repeated() {
    let mut rig = Rig::knowing(&[]);
    rig.interlocking.tell(&[("RTE B/A/1", CLEARED)]);
    rig.incoming = damaged(&rig.run(CYCLE_MS).incoming);
    rig.run(CYCLE_MS).check_code("B").run(1000).check_code("B to A at 80 km/h");
    assert!(rig.atc.link_counts().damaged > 0);
}

#[test]
fn a_message_that_ends_within_an_entry_clears_no_route_until_it_is_told_again() {
    let mut rig = Rig::knowing(&[("RTE B/A/1", CLEARED)]);
    rig.interlocking.outbox.push_back(vec![0, 1]);
    rig.run(500).check_code("B").tell(&[("RTE B/A/1", CLEARED)]).check_code("B to A at 80 km/h");
}

#[test]
fn a_cut_line_silences_the_codes_and_a_mended_one_brings_no_old_state_back() {
    let mut rig = Rig::knowing(&[("RTE B/A/1", CLEARED)]);
    rig.is_line_cut = true;
    let counts = rig.occupy(&[POINTS]).run(5000).check_code("silence").atc.link_counts();
    assert_eq!((counts.is_up, counts.outages), (false, 1));

    rig.is_line_cut = false;
    rig.run(3000).check_code("silence").check_reports("TC TS-P1; TTC A/N/1; TTC A/Siding/1");
    rig.tell_all_zero_but(None).check_code("B");
}
