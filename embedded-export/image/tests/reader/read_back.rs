//! Every field of a valid payload reads back as it was written.

use pointwork_image::container::Label;
use pointwork_image::{Content, ControlTable, Payload, StoredDecelerations, records};
use pointwork_vital::braking::{BuildUp, DecelerationTable, Target, Timing};
use pointwork_vital::graph::{Onward, Position, Step, Topology, Vertex};
use pointwork_vital::interlocking::{Entry, Part, State, Table};
use pointwork_vital::link::{Checksum, Kind};
use pointwork_vital::locate::{Map, Mark, Place, Sign};
use pointwork_vital::telegram::route_state::Layout;
use zerocopy::little_endian as stored;

use crate::samples;
use crate::write::*;

/// Opens a draft as the given kind of content, and binds the payload and that content.
macro_rules! open {
    ($draft:expr => $payload:pat, $kind:ident($content:pat)) => {
        let bytes = $draft.bytes();
        let ($payload, Content::$kind($content)) = Payload::open(&bytes).unwrap() else {
            panic!("it opens as another kind");
        };
    };
}

/// The named fields of each record, in the form in which a draft holds them.
macro_rules! fields {
    ($records:expr => $($field:ident),+) => {
        Vec::from_iter($records.iter().map(|record| vec![$(Field::from(record.$field)),+]))
    };
}

macro_rules! field_from_stored {
    ($($name:ident),+) => {$(
        impl From<stored::$name> for Field {
            fn from(value: stored::$name) -> Self {
                Self::$name(value.get())
            }
        }
    )+};
}

field_from_stored!(U16, U32, I32, I64);

impl From<u8> for Field {
    fn from(value: u8) -> Self {
        U8(value)
    }
}

impl From<records::Slice> for Field {
    fn from(slice: records::Slice) -> Self {
        Slice(slice.first.get(), slice.count.get())
    }
}

impl<const SIZE: usize> From<[u8; SIZE]> for Field {
    fn from(bytes: [u8; SIZE]) -> Self {
        Bytes(bytes.into())
    }
}

fn slice(first: u32, count: u32) -> records::Slice {
    records::Slice { first: first.into(), count: count.into() }
}

#[test]
fn endpoints_routes_and_texts() {
    let draft = samples::ctc();
    open!(draft => payload, Ctc(_));
    assert_eq!(payload.layout_fingerprint, &FINGERPRINT);
    assert_eq!(fields!(payload.endpoints => id, name, vertex), draft.records("ENDP"));
    assert_eq!(
        fields!(payload.routes => start, end, index, length_mm, positions, forbidden),
        draft.records("ROUT")
    );
    let names = [0, 1, 3, 4].map(|number| payload.text(payload.endpoint(number)?.name));
    assert_eq!(names, [None, Some("Home"), Some("East"), None]);
    let positions = [(1, 2, 1), (1, 3, 1), (1, 3, 2), (2, 3, 1)]
        .map(|(start, end, index)| payload.route_position(start, end, index));
    assert_eq!(positions, [Some(0), Some(1), None, None]);
}

#[test]
fn the_network() {
    let draft = samples::rbc();
    open!(draft => payload, Rbc(graph));
    assert_eq!(fields!(graph.pairs => id, name), draft.records("PAIR"));
    assert_eq!(fields!(graph.vertices => endpoint, left, right), draft.records("VERT"));
    assert_eq!(fields!(graph.edges => to, track, entry_mm, exit_mm), draft.records("EDGE"));
    assert_eq!(fields!(graph.tracks => id, length_mm), draft.records("TRCK"));
    assert_eq!(payload.text(graph.pairs[1].name), Some("Süd"));
    assert_eq!([0, 1].map(|edge| graph.edges[edge].length_mm()), [60_000, 300_000]);
}

#[test]
fn the_network_as_a_graph_to_search() {
    open!(samples::rbc() => _, Rbc(graph));
    let step = |edge, to| Step { edge, to: Vertex(to) };
    assert_eq!(graph.pair_count(), 4);
    assert_eq!(
        [0, 2, 4, 8].map(|vertex| graph.onward(Vertex(vertex))),
        [
            Onward::Only(step(0, 2)),
            Onward::Choice { left: step(1, 4), right: step(2, 6) },
            Onward::Nowhere,
            Onward::Nowhere,
        ]
    );
    assert_eq!([2, 4, 8].map(|vertex| graph.ends_route(Vertex(vertex))), [false, true, false]);
}

#[test]
fn the_route_state_link() {
    open!(samples::rbc().set("TELE", "highest_index", U32(4)) => _, Rbc(graph));
    let fingerprint = u64::from_be_bytes(*FINGERPRINT.first_chunk().unwrap());
    assert_eq!(
        graph.telegram,
        Layout { fingerprint, highest_start: 1, highest_end: 3, highest_index: 4, slots: 2 }
    );
    let link = graph.link.unwrap();
    assert_eq!(
        (link.sender, link.receiver, link.period_ms.get(), link.timeout_ms),
        (11, 12, 500, 1500)
    );
}

#[track_caller]
fn assert_control_table(table: ControlTable<'_>, draft: &PayloadDraft) {
    assert_eq!(fields!(table.tracks => id, length_mm), draft.records("TRCK"));
    assert_eq!(fields!(table.sections => id, name, stretches, is_assumed), draft.records("SECT"));
    assert_eq!(fields!(table.stretches => track, from_mm, to_mm), draft.records("STRE"));
    assert_eq!(fields!(table.devices => id, name, section, kind), draft.records("DEVC"));
    assert_eq!(
        fields!(table.shunting_routes => end, index, length_mm, positions),
        draft.records("SHNT")
    );
    assert_eq!(
        fields!(table.entries => signal, end_signal, speed_m_per_h, approach, sections, locks,
            flank_sections, flank_locks, overlap_mm, overlap_sections, overlap_locks, conflicts,
            flags),
        draft.records("CTRL")
    );
    let (numbers, locks) = (table.section_numbers(slice(0, 4)), table.locks(slice(0, 6)));
    assert_eq!(fields!(numbers.unwrap() => section), draft.records("SECN"));
    assert_eq!(fields!(locks.unwrap() => device, stage, state, flags), draft.records("LOCK"));
    let conflicts = [0, 1, 2].map(|entry| table.conflicts(entry).unwrap()).concat();
    assert_eq!(fields!(conflicts => entry, reason), draft.records("CNFL"));
}

#[test]
fn the_interlockings_tables() {
    let draft = samples::interlocking();
    open!(draft => _, Interlocking(unit));
    assert_eq!(
        fields!(unit.signals => id, name, track, offset_mm, kind, direction),
        draft.records("SIGN")
    );
    assert_eq!(fields!(unit.network.pairs => id, name), draft.records("PAIR"));
    assert_control_table(unit.control.unwrap(), &draft);
    assert_eq!((unit.type_1.unwrap().rate_bps, unit.type_2.unwrap().framing.stx), (19_200, 0x7E));
}

#[test]
fn the_control_tables_of_an_atc_and_a_remote_station() {
    open!(samples::atc() => _, Atc(atc));
    assert_control_table(atc.control, &samples::atc());
    open!(samples::remote_station() => _, RemoteStation(station));
    assert_control_table(station.control, &samples::remote_station());
}

#[test]
fn the_control_table_as_the_interlocking_sees_it() {
    open!(samples::atc() => _, Atc(atc));
    let table = atc.control;
    let first = Entry {
        signal: 1,
        end_signal: None,
        approach: Some(0),
        speed_m_per_h: 60_000,
        is_shunting: false,
        is_forbidden: false,
    };
    let forbidden = Entry {
        end_signal: Some(1),
        approach: None,
        speed_m_per_h: 80_000,
        is_forbidden: true,
        ..first
    };
    let shunting = Entry { approach: None, speed_m_per_h: 25_000, is_shunting: true, ..first };
    assert_eq!(
        [0, 1, 2, 3].map(|entry| table.entry(entry)),
        [Some(first), Some(forbidden), Some(shunting), None]
    );

    let sections = |part| Vec::from_iter(table.sections(0, part));
    assert_eq!(Part::ALL.map(sections), [vec![1, 0], vec![0], vec![1]]);
    let locks = |part| {
        let locks = Table::locks(&table, 0, part);
        Vec::from_iter(locks.map(|lock| (lock.device, lock.state, lock.stage)))
    };
    assert_eq!(locks(Part::Path), [(1, State::Proceed, 0), (0, State::Left, 1)]);
    assert_eq!(locks(Part::Flank), [(0, State::Derailing, 0), (1, State::Stop, 1)]);
    assert_eq!(locks(Part::Overlap), [(0, State::Right, 0), (0, State::Passable, 0)]);
    assert_eq!([0, 1, 2].map(|device| table.section_of(device)), [Some(1), None, None]);
    assert_eq!([0, 1, 2].map(|section| table.section_length_mm(section)), [40_000, 760_000, 0]);
}

#[test]
fn two_entries_are_compatible_only_if_both_exist_and_neither_lists_the_other() {
    // Entry 0 lists entry 1, and entry 1 now lists entry 2 alone.
    open!(samples::atc().set("CNFL", "entry", U32(2)) => _, Atc(atc));
    let pairs = (0..4).flat_map(|first| (0..4).map(move |second| (first, second)));
    let compatible = pairs.filter(|&(first, second)| atc.control.are_compatible(first, second));
    assert_eq!(Vec::from_iter(compatible), [(0, 2), (2, 0)]);
}

#[test]
fn the_type_1_link() {
    let draft = samples::atc();
    open!(draft => _, Atc(atc));
    let (framing, timing) = (atc.link.framing, atc.link.timing);
    assert_eq!((framing.kind, framing.checksum), (Kind::Type1, Checksum::Modbus));
    assert_eq!([framing.stx, framing.etx, framing.ack, framing.nak], [0x12, 0x13, 0x16, 0x25]);
    assert_eq!([timing.sender_ms, timing.receiver_ms, timing.poll_ms], [600, 250, 1100]);
    assert_eq!((timing.sends, atc.link.rate_bps), (4, 19_200));
    assert_eq!(
        fields!(atc.link.codes => list, number, function, key, subject, detail),
        draft.records("CODE")[..1]
    );
}

#[test]
fn the_type_2_link() {
    let draft = samples::ctc();
    open!(draft => _, Ctc(link));
    let framing = link.framing;
    assert_eq!((framing.kind, framing.checksum, framing.stx), (Kind::Type2, Checksum::Umts, 0x7E));
    for (codes, rows) in [(link.indications, 1..3), (link.commands, 3..4)] {
        assert_eq!(
            fields!(codes => list, number, function, key, subject, detail),
            draft.records("CODE")[rows]
        );
    }
    open!(draft.set("TYP2", "crc", U8(1)) => _, Ctc(link));
    assert_eq!(link.framing.checksum, Checksum::Arc);
}

/// The byte in which these flags are the bits from 0.
fn as_bits<const COUNT: usize>(flags: [bool; COUNT]) -> u8 {
    flags.into_iter().rfold(0, |bits, flag| bits << 1 | u8::from(flag))
}

#[test]
fn each_flag_of_the_links() {
    for bits in 0..8 {
        open!(samples::atc().set("TYP1", "flags", U8(bits)) => _, Atc(atc));
        let framing = atc.link.framing;
        let flags =
            [framing.is_low_byte_first, framing.is_crc_low_byte_first, framing.is_crc_ascii];
        assert_eq!(as_bits(flags), bits);
    }
    for bits in 0..16 {
        open!(samples::ctc().set("TYP2", "flags", U8(bits)) => _, Ctc(link));
        let flags = [
            link.framing.is_low_byte_first,
            link.framing.is_crc_low_byte_first,
            link.framing.has_short_length,
            link.interlocking_listens,
        ];
        assert_eq!(as_bits(flags), bits);
    }
}

#[test]
fn the_train() {
    let draft = samples::onboard();
    open!(draft => _, Onboard(unit));
    assert_eq!(
        fields!([unit.train] => id, name, length_mm, top_speed_m_per_h, traction_cut_off_ms, options),
        draft.records("TRAN")
    );
    assert_eq!(
        fields!([unit.buffers] => location_steps, speed_steps, targets, arcs, firings),
        draft.records("BUFS")
    );
}

#[test]
fn each_option_of_the_train() {
    for bits in 0..64 {
        open!(samples::onboard().set("TRAN", "options", U32(bits.into())) => _, Onboard(unit));
        let timing = unit.profile(0).unwrap().model.timing;
        let options = [
            timing.has_cut_off_command,
            timing.has_service_command,
            timing.service_toward_targets,
            timing.has_feedback,
            timing.ignores_speed_error,
            timing.releases_early,
        ];
        assert_eq!(as_bits(options), bits);
    }
}

#[test]
fn a_profile_in_metres_and_seconds() {
    let draft = samples::onboard();
    open!(draft => _, Onboard(unit));
    let profile = unit.profile(0).unwrap();
    assert_eq!(fields!(profile.gradients => from_mm, millionths), draft.records("GRAD")[..2]);
    assert_eq!(Vec::from_iter(profile.mrsp.iter().map(<(f64, f64)>::from)), [(-1.0, 20.0)]);
    assert_eq!(
        Vec::from_iter(profile.targets.iter().map(Target::from)),
        [
            Target::Slow { location: 60.0, speed: 10.0 },
            Target::Stop { end: 360.0, supervised: 410.0 }
        ]
    );
    assert_eq!(profile.release_speed, 5.0);
    assert_eq!(
        profile.model.timing,
        Timing {
            emergency: BuildUp { to_stop: 2.0, to_slow: 2.25 },
            service: BuildUp { to_stop: 2.5, to_slow: 2.75 },
            traction_cut_off: 1.5,
            ..Timing::default()
        }
    );
    assert!(unit.profile(2).is_none());
}

#[test]
fn decelerations_have_a_row_for_each_speed_step() {
    open!(samples::onboard() => _, Onboard(unit));
    let rows = |table: StoredDecelerations<'_>| {
        let row = |speed| Vec::from_iter((0..9).map_while(|at| table.deceleration(speed, at)));
        Vec::from_iter((0..table.speed_steps()).map(row))
    };
    let [first, second] = [0, 1].map(|route| unit.profile(route).unwrap().model);
    assert_eq!([0, 1, 2].map(|step| first.safe.speed_from(step)), [Some(0.0), Some(20.0), None]);
    assert_eq!(
        [0, 1, 2].map(|step| first.safe.location_from(step)),
        [Some(0.0), Some(200.0), None]
    );
    assert_eq!(rows(first.safe), [[0.1, 0.2], [0.3, 0.4]]);
    assert_eq!(rows(first.expected), [[0.5, 0.6], [0.7, 0.8]]);
    assert_eq!(rows(first.normal.unwrap()), [[0.9, 1.0], [1.1, 1.2]]);
    assert_eq!([second.safe, second.expected].map(rows), [[[1.3]], [[1.4]]]);
    assert!(second.normal.is_none());
}

#[test]
fn the_map() {
    let draft = samples::onboard();
    open!(draft => _, Onboard(unit));
    let map = unit.map.unwrap();
    assert_eq!(fields!(map.tracks => id), draft.records("MAPT"));
    let first = Mark {
        place: Place { track: 1, offset_mm: 30_000, is_forward: true },
        sign: Some(Sign::Balises(77)),
        run_mm: 70_000,
        next: [Some(1), Some(2)],
    };
    assert_eq!((map.mark(0), map.mark(5)), (Some(first), None));
    let others = map.marks().skip(1).map(|mark| (mark.sign, mark.place.is_forward, mark.next));
    assert_eq!(
        Vec::from_iter(others),
        [
            (Some(Sign::Facing(Position::Left)), false, [None, None]),
            (Some(Sign::Trailing(Position::Right)), true, [Some(3), None]),
            (Some(Sign::Slip(Position::Right)), true, [Some(4), None]),
            (None, true, [None, None]),
        ]
    );
}

#[test]
fn a_balise_group() {
    let draft = samples::balises();
    open!(draft => _, Balises(unit));
    assert_eq!(
        fields!([unit.group] => id, name, signal, nid_c, nid_bg, balises),
        draft.records("BALG")
    );
    assert_eq!(
        fields!(unit.telegrams => start, end, index, aspect, place, shaped),
        draft.records("BALT")
    );
}

#[test]
fn a_manifest() {
    let draft = samples::manifest();
    open!(draft => _, Manifest(manifest));
    assert_eq!(
        fields!([manifest.origin] => project, compiler_version, project_fingerprint),
        draft.records("ORIG")
    );
    assert_eq!(
        fields!(manifest.images => unit_id, security_counter, digest),
        draft.records("IMAG")
    );
    assert_eq!(fields!(manifest.carried => unit_id, release_id), draft.records("CARR"));
}

#[test]
fn a_manifest_lists_an_image_by_its_unit_and_digest_and_carries_it_by_its_release() {
    open!(samples::manifest() => _, Manifest(manifest));
    let lists_and_carries = |unit_id, digest_byte, release_id| {
        let label =
            Label { unit_id, security_counter: 0, release_id, flash_address: 0, slot_bytes: None };
        let digest = [digest_byte; 32];
        (manifest.lists(&label, &digest), manifest.carries(&label, &digest))
    };
    assert_eq!(lists_and_carries("north", 0xD1, Some(&RELEASE_ID)), (true, true));
    assert_eq!(lists_and_carries("north", 0xD1, Some(&[0; 32])), (true, false));
    assert_eq!(lists_and_carries("north", 0xD1, None), (true, false));
    assert_eq!(lists_and_carries("south", 0xD2, Some(&RELEASE_ID)), (true, false));
    assert_eq!(lists_and_carries("north", 0xD2, Some(&RELEASE_ID)), (false, false));
    assert_eq!(lists_and_carries("west", 0xD1, Some(&RELEASE_ID)), (false, false));
}

#[test]
fn a_trust_store() {
    open!(samples::trust_store(&[Key::Ann, Key::Bob], 2, &[Key::Cat]) => _, TrustStore(trust));
    assert_eq!(trust.keys, public_keys(&[Key::Ann, Key::Bob]));
    assert_eq!((trust.threshold, trust.revoked), (2, &[Key::Cat.public()][..]));
}

#[test]
fn an_optional_part_that_is_left_out_reads_as_none() {
    let draft = samples::interlocking().without("RLNK").without("TYP1").without("TYP2");
    let control_tags = ["SECT", "STRE", "DEVC", "SHNT", "CTRL", "SECN", "LOCK", "CNFL"];
    open!(control_tags.into_iter().fold(draft, PayloadDraft::without) => _, Interlocking(unit));
    assert!(unit.network.link.is_none() && unit.control.is_none());
    assert!(unit.type_1.is_none() && unit.type_2.is_none());

    open!(samples::onboard().without("MAPT").without("MARK") => _, Onboard(unit));
    assert!(unit.map.is_none());
    open!(samples::manifest().without("CARR") => _, Manifest(manifest));
    assert!(manifest.carried.is_empty());
    assert!(Payload::open(&samples::ctc().bytes_without_copy()).unwrap().0.copies().is_none());
}

#[test]
fn unknown_sections_are_skipped_wherever_they_lie() {
    let unknown =
        |draft: PayloadDraft, tag| draft.section(tag, "unknown", [[Bytes(vec![0xEE; 7])]]);
    let draft = ["AAAA", "NEWS", "zzzz"].into_iter().fold(samples::atc(), unknown);
    open!(draft => _, Atc(atc));
    assert_control_table(atc.control, &draft);
}
