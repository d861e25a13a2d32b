//! Makes the project's settings, its links and its units.

use pointwork_layout::{Id, ObjectKind, Project, Unit, UnitKind};
use serde_json::{Value, json};

use crate::{Dice, from_json, trains};

pub fn empty_project(dice: &mut Dice, seed: u64) -> Project {
    let mut settings = json!({
        "line_speed_kmh": (!dice.one_in(8)).then(|| dice.speed(60..=160)),
        "least_release_speed_kmh": dice.maybe(5, |dice| dice.speed(10..=30)),
        "telegram_period_ms": dice.pick(&[500, 500, 200, 1000]),
        "security_counter": dice.pick(&[0, 0, 3, 70_000]),
    });
    if dice.one_in(4) {
        settings["overlap_rules"] = overlap_rules(dice);
    }
    if dice.one_in(3) {
        settings["links"] = links(dice);
    }
    from_json(json!({
        "$schema": dice.one_in(5).then_some("project.schema.json"),
        "format": "pointwork-project",
        "version": 1,
        "name": format!("Seed {seed}"),
        "settings": settings,
        "national": dice.maybe(3, trains::national).unwrap_or_default(),
    }))
}

fn overlap_rules(dice: &mut Dice) -> Value {
    let steps = [
        json!({"up_to_kmh": dice.speed(20..=40), "length_mm": dice.metres(0..=50)}),
        json!({"up_to_kmh": dice.speed(50..=100), "length_mm": dice.metres(50..=150)}),
    ];
    json!({"steps": steps[dice.index(3)..], "otherwise_mm": dice.metres(150..=300)})
}

fn links(dice: &mut Dice) -> Value {
    let crcs = ["ARC", "MODBUS", "UMTS"];
    json!({
        "route_state": {
            "sender": dice.number(1..=99),
            "receiver": dice.number(100..=65_535),
            "rate_bps": dice.maybe(2, |dice| dice.pick(&[19_200, 64_000])),
            "timeout_ms": dice.maybe(2, |dice| dice.number(1500..=5000)),
        },
        "type_1": {
            "crc": dice.pick(&crcs),
            "crc_in_ascii": dice.flip(),
            "crc_low_byte_first": dice.flip(),
            "low_byte_first": dice.flip(),
            "stx": dice.pick(&[0x02, 0x7E]),
            "etx": dice.pick(&[0x03, 0x7F]),
            "ack": dice.pick(&[0x06, 0x41]),
            "nak": dice.pick(&[0x15, 0x4E]),
            "rate_bps": dice.pick(&[9600, 19_200, 115_200]),
            "sender_timer_ms": dice.number(500..=900),
            "receiver_timer_ms": dice.number(200..=400),
            "poll_period_ms": dice.number(500..=2000),
            "sends": dice.number(1..=5),
        },
        "type_2": {
            "crc": dice.pick(&crcs),
            "crc_low_byte_first": dice.flip(),
            "low_byte_first": dice.flip(),
            "stx": dice.pick(&[0x02, 0xA5]),
            "short_length": dice.flip(),
            "interlocking_listens": dice.flip(),
        },
        "nid_c": dice.number(0..=1023),
    })
}

/// The units to list. Half of all projects list none, and get the implied units alone.
pub fn units(dice: &mut Dice, project: &Project) -> Vec<Unit> {
    use UnitKind::{Atc, BaliseGroup, Ctc, Interlocking, Onboard, Rbc, RemoteStation};
    if dice.flip() {
        return Vec::new();
    }
    let groups =
        project.objects.iter().filter(|object| matches!(object.kind, ObjectKind::BaliseGroup(_)));
    let mut candidates =
        Vec::from([Interlocking, Rbc, Atc, Ctc, RemoteStation].map(|kind| (kind, None)));
    candidates.extend(project.trains.iter().map(|train| (Onboard, Some(&train.id))));
    candidates.extend(dice.any_of(groups).map(|group| (BaliseGroup, Some(&group.id))));
    candidates.retain(|_| !dice.one_in(3));
    candidates
        .into_iter()
        .zip(1..)
        .map(|((kind, serves), number)| unit(dice, number, kind, serves))
        .collect()
}

fn unit(dice: &mut Dice, number: i32, kind: UnitKind, serves: Option<&Id>) -> Unit {
    let error_rates = (0..dice.number(0..=2)).map(|_| dice.number(10..=900_000));
    let error_rates = Vec::from_iter(error_rates);
    from_json(json!({
        "id": format!("{} {number}", kind.noun()),
        "kind": kind,
        "serves": serves,
        "flash_address": dice.pick(&["0x0", "0x08040000", "0x60000000"]),
        "slot_bytes": dice.maybe(2, |dice| dice.pick(&[1 << 22, 1 << 24])),
        "security_counter": dice.pick(&[0, 0, 5]),
        "monitoring_period_ms": dice.maybe(2, |dice| dice.number(100..=5000)),
        "reaction_time_ms": dice.maybe(2, |dice| dice.number(0..=500)),
        "error_rates_fit": error_rates,
    }))
}
