//! A valid payload of each kind. The layout is one signal in front of one set of points:
//!
//! ```text
//!            +---- west
//!  sigA>    /
//!  -------pts----- east
//! ```
//!
//! The fields of a record differ in value where they can, so that two swapped fields would show.

use crate::write::*;

pub fn all() -> [PayloadDraft; 9] {
    let trust_store = trust_store(&[Key::Ann, Key::Bob], 1, &[Key::Cat]);
    [
        interlocking(),
        onboard(),
        balises(),
        rbc(),
        atc(),
        ctc(),
        remote_station(),
        manifest(),
        trust_store,
    ]
}

pub fn interlocking() -> PayloadDraft {
    type_2(type_1(control_table(network(routes(1))))).section(
        "SIGN",
        "id name track offset kind direction",
        [[text("sigA"), text("Home"), U32(1), I64(40_000), U16(2), U16(0)]],
    )
}

pub fn rbc() -> PayloadDraft {
    network(routes(4))
}

pub fn atc() -> PayloadDraft {
    type_1(control_table(tracks(routes(5))))
}

pub fn ctc() -> PayloadDraft {
    type_2(routes(6))
}

pub fn remote_station() -> PayloadDraft {
    type_2(control_table(tracks(routes(7))))
}

#[rustfmt::skip]
fn routes(kind: u16) -> PayloadDraft {
    PayloadDraft::new(kind)
        .section("ENDP", "id name vertex", [
            [text("sigA"), text("Home"), U32(0)],
            [text("west"), text("West"), U32(4)],
            [text("east"), text("East"), U32(6)],
        ])
        .section("ROUT", "start end index length positions forbidden", [
            [U32(1), U32(2), U32(1), I64(360_000), text("L"), U32(0)],
            [U32(1), U32(3), U32(1), I64(460_000), text("R"), U32(1)],
        ])
}

#[rustfmt::skip]
fn tracks(draft: PayloadDraft) -> PayloadDraft {
    draft.section("TRCK", "id length", [
        [text("t1"), I64(300_000)],
        [text("t2"), I64(500_000)],
    ])
}

#[rustfmt::skip]
fn network(draft: PayloadDraft) -> PayloadDraft {
    tracks(draft)
        .section("PAIR", "id name", [
            [text("sigA"), text("Home")],
            [text("pts"), text("Süd")],
            [text("west"), text("West")],
            [text("east"), text("East")],
        ])
        .section("VERT", "endpoint left right", [
            [U32(1), U32(0), NONE],
            [U32(0), NONE, NONE],
            [U32(0), U32(1), U32(2)],
            [U32(0), NONE, NONE],
            [U32(2), NONE, NONE],
            [U32(0), NONE, NONE],
            [U32(3), NONE, NONE],
            [U32(0), NONE, NONE],
        ])
        .section("EDGE", "to track entry exit", [
            [U32(2), U32(1), I64(40_000), I64(100_000)],
            [U32(4), U32(0), I64(300_000), I64(0)],
            [U32(6), U32(1), I64(100_000), I64(500_000)],
        ])
        .section("TELE", "fingerprint highest_start highest_end highest_index slots period", [
            [U64(u64::from_be_bytes(*b"the fing")), U32(1), U32(3), U32(1), U32(2), U32(500)],
        ])
        .section("RLNK", "sender receiver timeout", [[U16(11), U16(12), U32(1500)]])
}

/// Two train routes, of which the second is forbidden, and a shunting route.
#[rustfmt::skip]
fn control_table(draft: PayloadDraft) -> PayloadDraft {
    let entry_fields = "signal end_signal speed approach sections locks flank_sections flank_locks \
        overlap_length overlap_sections overlap_locks conflicts flags";
    draft
        .section("SECT", "id name stretches is_assumed", [
            [text("s1"), text("TS-1"), Slice(0, 1), U8(1)],
            [text("s2"), text("TS-2"), Slice(1, 2), U8(0)],
        ])
        .section("STRE", "track from to", [
            [U32(1), I64(0), I64(40_000)],
            [U32(1), I64(40_000), I64(500_000)],
            [U32(0), I64(0), I64(300_000)],
        ])
        .section("DEVC", "id name section kind", [
            [text("pts"), text("Süd"), U32(1), U8(1)],
            [text("sigA"), text("Home"), NONE, U8(5)],
        ])
        .section("SHNT", "end index length positions", [
            [text("west"), U32(1), I64(360_000), text("L")],
        ])
        .section("CTRL", entry_fields, [
            [
                U32(1), NONE, U32(60_000), U32(0), Slice(0, 2), Slice(0, 2), Slice(2, 1), Slice(2, 2),
                I64(50_000), Slice(3, 1), Slice(4, 2), Slice(0, 1), U8(2),
            ],
            [
                U32(1), U32(1), U32(80_000), NONE, Slice(4, 0), Slice(6, 0), Slice(4, 0), Slice(6, 0),
                I64(0), Slice(4, 0), Slice(6, 0), Slice(1, 1), U8(1),
            ],
            [
                U32(1), NONE, U32(25_000), NONE, Slice(4, 0), Slice(6, 0), Slice(4, 0), Slice(6, 0),
                I64(0), Slice(4, 0), Slice(6, 0), Slice(2, 0), U8(0),
            ],
        ])
        .section("SECN", "section", [[U32(1)], [U32(0)], [U32(0)], [U32(1)]])
        // One lock of each state.
        .section("LOCK", "device stage state flags", [
            [U32(1), U32(0), U8(5), U8(0)],
            [U32(0), U32(1), U8(1), U8(3)],
            [U32(0), U32(0), U8(4), U8(0)],
            [U32(1), U32(1), U8(6), U8(0)],
            [U32(0), U32(0), U8(2), U8(1)],
            [U32(0), U32(0), U8(3), U8(0)],
        ])
        .section("CNFL", "entry reason", [[U32(1), U8(2)], [U32(0), U8(2)]])
}

#[rustfmt::skip]
fn codes(draft: PayloadDraft) -> PayloadDraft {
    draft.section("CODE", "list number function key subject detail", [
        [U8(1), U16(700), text("TC"), text("key"), text("TS-1"), text("detail")],
        [U8(2), U16(5), text("TC"), text("key"), text("TS-2"), text("")],
        [U8(2), U16(300), text("RTE"), text("key"), text("Home"), text("")],
        [U8(3), U16(5), text("RSC"), text("key"), text("Home"), text("")],
    ])
}

#[rustfmt::skip]
fn type_1(draft: PayloadDraft) -> PayloadDraft {
    codes(draft).section("TYP1", "crc stx etx ack nak flags sends rate sender receiver poll", [[
        U8(2), U8(0x12), U8(0x13), U8(0x16), U8(0x25), U8(0), U8(4),
        U32(19_200), U32(600), U32(250), U32(1100),
    ]])
}

fn type_2(draft: PayloadDraft) -> PayloadDraft {
    codes(draft).section("TYP2", "crc stx flags", [[U8(3), U8(0x7E), U8(0)]])
}

/// The first route has guidance curves, and two steps each of speed and location.
#[rustfmt::skip]
pub fn onboard() -> PayloadDraft {
    let profile_fields = "gradients mrsp targets speed_edges location_edges safe expected normal \
        emergency_to_stop emergency_to_slow service_to_stop service_to_slow release_speed";
    routes(2)
        .section("TRAN", "id name length top_speed cut_off options", [
            [text("ic"), text("Intercity"), I64(150_000), U32(160_000), U32(1500), U32(0)],
        ])
        .section("BUFS", "location_steps speed_steps targets arcs firings", [
            [U32(2), U32(3), U32(5), U32(4), U32(20)],
        ])
        .section("PROF", profile_fields, [
            [
                Slice(0, 2), Slice(0, 1), Slice(0, 2), Slice(0, 2), Slice(0, 2),
                Slice(0, 4), Slice(4, 4), Slice(8, 4),
                U32(2000), U32(2250), U32(2500), U32(2750), U32(18_000),
            ],
            [
                Slice(2, 1), Slice(1, 1), Slice(2, 1), Slice(2, 1), Slice(2, 1),
                Slice(12, 1), Slice(13, 1), Slice(0, 0),
                U32(2000), U32(2000), U32(2500), U32(2500), U32(0),
            ],
        ])
        .section("GRAD", "from gradient", [
            [I64(0), I32(-4000)],
            [I64(200_000), I32(6000)],
            [I64(0), I32(0)],
        ])
        .section("MRSP", "from speed", [[I64(-1000), U32(72_000)], [I64(0), U32(36_000)]])
        .section("TARG", "location speed supervised", [
            [I64(60_000), U32(36_000), I64(i64::MIN)],
            [I64(360_000), U32(0), I64(410_000)],
            [I64(460_000), U32(0), I64(460_000)],
        ])
        .section("VEDG", "speed", [[U32(0)], [U32(72_000)], [U32(0)]])
        .section("DEDG", "location", [[I64(0)], [I64(200_000)], [I64(0)]])
        .section("DECL", "deceleration", (1..=14).map(|tenths| [U32(tenths * 100_000)]))
        .section("MAPT", "id", [[text("t1")], [text("t2")]])
        .section("MARK", "track offset distance first_next second_next detail sign direction", [
            [U32(1), I64(30_000), U64(70_000), U32(1), U32(2), U16(77), U8(4), U8(0)],
            [U32(0), I64(300_000), U64(9000), NONE, NONE, U16(0), U8(1), U8(1)],
            [U32(1), I64(100_000), U64(8000), U32(3), NONE, U16(1), U8(2), U8(0)],
            [U32(1), I64(108_000), U64(7000), U32(4), NONE, U16(1), U8(3), U8(0)],
            [U32(1), I64(115_000), U64(0), NONE, NONE, U16(0), U8(0), U8(0)],
        ])
}

#[rustfmt::skip]
pub fn balises() -> PayloadDraft {
    PayloadDraft::new(3)
        .section("BALG", "id name signal nid_c nid_bg balises", [
            [text("bg"), text("Group"), text("sigA"), U16(81), U16(77), U8(2)],
        ])
        .section("BALT", "start end index message n_pig shaped", [
            [U32(1), U32(2), U32(3), U8(4), U8(0), Bytes((0..128).collect())],
            [U32(1), U32(2), U32(3), U8(4), U8(1), Bytes((128..=255).collect())],
        ])
}

/// The image of `north` is carried from an earlier release, and that of `south` is new.
#[rustfmt::skip]
pub fn manifest() -> PayloadDraft {
    PayloadDraft::new(16)
        .section("ORIG", "project version fingerprint", [
            [text("Sample"), text("0.1.0"), Bytes(vec![0xF1; 32])],
        ])
        .section("IMAG", "unit counter digest", [
            [text("north"), U32(7), Bytes(vec![0xD1; 32])],
            [text("south"), U32(8), Bytes(vec![0xD2; 32])],
        ])
        .section("CARR", "unit release", [[text("north"), Bytes(RELEASE_ID.into())]])
}

pub fn trust_store(trusted: &[Key], threshold: u32, revoked: &[Key]) -> PayloadDraft {
    let records = |keys| public_keys(keys).into_iter().map(|key| [Bytes(key.into())]);
    PayloadDraft::new(17)
        .section("KEYS", "key", records(trusted))
        .section("RVOK", "key", records(revoked))
        .section("THRS", "threshold", [[U32(threshold)]])
}
