//! Chooses a rule book, and states turnout types, fouling points, overlap gradients and calling-on
//! signals.

use pointwork_layout::{
    Change, Gradient, NodeKind, ObjectKind, Project, RuleBook, Rules, SignalKind,
};
use serde_json::{Value, json};

use crate::{Dice, from_json};

pub fn vary(dice: &mut Dice, project: &mut Project) {
    project.settings.rules = match dice.number(1..=4) {
        1 => dice.pick(&RuleBook::built_in()).rules,
        _ => made_up_rules(dice),
    };
    let whole = project.clone();
    let mut change = Change::new(project);
    for mut node in whole.nodes.iter().filter(|node| node.kind.is_junction()).cloned() {
        if matches!(node.kind, NodeKind::Points(_)) {
            let turnout = dice.any_of(&whole.settings.rules.turnout_types).filter(|_| dice.flip());
            node.turnout_type = turnout.map(|turnout| turnout.name.clone()).unwrap_or_default();
            node.fouling_point = dice.maybe(3, |dice| dice.metres(30..=90));
        } else {
            node.fouling_point = dice.maybe(2, |dice| dice.metres(15..=45));
            node.fouling_point_a = dice.maybe(2, |dice| dice.metres(15..=45));
        }
        change.replace(node);
    }
    for mut object in whole.objects.iter().cloned() {
        let ObjectKind::Signal(signal) = &mut object.kind else { continue };
        if signal.kind.bounds_routes() {
            signal.overlap_gradient =
                dice.maybe(4, |dice| Gradient::from_units(dice.number(-8000..=8000).into()));
        }
        signal.calls_on = signal.kind == SignalKind::Shunting && dice.one_in(4);
        if signal.kind == SignalKind::Main && dice.one_in(8) {
            let mut on_its_post = ObjectKind::signal(SignalKind::Shunting, signal.direction);
            if let ObjectKind::Signal(signal) = &mut on_its_post {
                signal.calls_on = true;
            }
            change.add_object(&object.track, object.offset, on_its_post);
        }
        change.replace(object);
    }
}

fn made_up_rules(dice: &mut Dice) -> Rules {
    let delays = [
        json!({"up_to_mm": dice.metres(100..=400), "delay_s": dice.number(20..=50)}),
        json!({"up_to_mm": dice.metres(500..=900), "delay_s": dice.number(50..=90)}),
    ];
    let turnouts = [turnout(dice, 1), turnout(dice, 2), turnout(dice, 3)];
    let aspect_names = ["stop", "caution", "clear", "shunt", "calling_on"].into_iter().zip(1..);
    let aspect_names = Value::from_iter(
        aspect_names.map(|(key, number)| (key, format!("{number}{}", dice.name()))),
    );
    from_json(json!({
        "name": format!("Railway{}", dice.name()),
        "overlaps": {
            "percent_per_fall": dice.hundredths(0..=1000),
            "max_length_mm": dice.metres(200..=400),
            "percent_per_rise": dice.number(0..=5),
            "max_percent_for_rise": dice.number(0..=50),
            "gradient_reach_mm": dice.metres(400..=1500),
            "max_undetected_mm": dice.metres(0..=15),
        },
        "flanks": {"marker_boards_protect": dice.flip(), "for_overlaps": dice.flip()},
        "fouling": {
            "track_centres_mm": dice.number(3200..=4200),
            "overhang_mm": dice.metres(0..=6),
            "assumed_for_points_mm": dice.metres(35..=65),
            "assumed_for_crossings_mm": dice.metres(20..=40),
        },
        "turnout_types": turnouts[dice.index(4)..],
        "release": {
            "reaction_s": dice.hundredths(200..=800),
            "min_hold_s": dice.number(60..=150),
            "arrival_speed_kmh": dice.speed(30..=50),
            "min_standing_s": dice.number(30..=70),
            "overlap_delays": delays[dice.index(3)..],
        },
        "signals": {"sighting_s": dice.number(5..=10), "min_sighting_mm": dice.metres(50..=250)},
        "aspect_names": aspect_names,
        "naming": {
            "junction_section": "W <{junction}>",
            "plain_section": "G {to}..{from}",
            "train_route": "{start} to {end} ({index})",
            "shunting_route": "R {start}-{end}.{index}",
            "speed": "V{tens}",
            "next_speed": "{kmh} ahead",
            "direction": "for {end}",
        },
        "shunting": {
            "speed_kmh": dice.speed(10..=40),
            "calling_on_speed_kmh": dice.speed(10..=40),
            "into_occupied_track": dice.flip(),
        },
        "route_ends": {
            "stop_boards": dice.flip(),
            "limits_of_shunt": dice.flip(),
            "shunting_signals": dice.flip(),
        },
    }))
}

/// A type that is faster than any of a lower `size`.
fn turnout(dice: &mut Dice, size: i32) -> Value {
    json!({
        "name": format!("{size}{}", dice.name()),
        "speed_kmh": dice.speed(30 * size..=30 * size + 20),
        "length_mm": dice.metres(10 + 12 * size..=20 + 12 * size),
        "spread_mm": dice.number(1700..=1950),
        "one_in": dice.hundredths(400 * size + 300..=400 * size + 600),
    })
}
