//! Makes trains of both brake models, and national values.

use pointwork_layout::{National, SpecialBrake, Train};
use serde_json::{Value, json};

use crate::{Dice, from_json};

pub fn fleet(dice: &mut Dice) -> Vec<Train> {
    (1..=dice.pick(&[0, 1, 1, 1, 2])).map(|number| train(dice, number)).collect()
}

fn train(dice: &mut Dice, number: i32) -> Train {
    let position = dice.pick(&["passenger_P", "passenger_P", "freight_P", "freight_G"]);
    let is_passenger = position == "passenger_P";
    let mut train = json!({
        "id": format!("train{number}"),
        "name": dice.name(),
        "brake_position": position,
        "length_m": dice.number(if is_passenger { 25..=400 } else { 100..=740 }),
        "v_max_kmh": dice.speed(if is_passenger { 80..=190 } else { 60..=120 }),
        "m_rotating_nom_pct": dice.maybe(2, |dice| dice.number(2..=15)),
        "t_traction_cut_off_s": dice.hundredths(50..=300),
        "traction_cut_off_command": dice.flip(),
        "service_brake_command": !dice.one_in(4),
        "service_brake_feedback": dice.one_in(4),
        "adhesion_independent_brake": dice.one_in(4),
        "l_antenna_front_m": dice.maybe(3, |dice| dice.hundredths(200..=1250)),
    });
    if dice.one_in(3) {
        extend(&mut train, json!({"model": "lambda", "lambda": dice.number(70..=180)}));
    } else {
        extend(&mut train, gamma(dice));
    }
    extend(&mut train, normal_service(dice));
    from_json(train)
}

fn gamma(dice: &mut Dice) -> Value {
    let special = dice.maybe(3, |dice| dice.pick(&SpecialBrake::ALL));
    let mut data = brakes(dice);
    extend(&mut data, json!({"model": "gamma", "special_brakes": Vec::from_iter(special)}));
    let Some(first) = special else { return data };

    // Each subset that an inhibition can leave needs values of its own.
    let second = dice.any_of(SpecialBrake::ALL.into_iter().filter(|&brake| brake != first));
    let subsets = match second.filter(|_| dice.one_in(3)) {
        Some(second) => {
            data["special_brakes"] = json!([first, second]);
            vec![vec![], vec![first], vec![second]]
        }
        None => vec![vec![]],
    };
    let combination = |in_use| {
        let mut combination = brakes(dice);
        combination["in_use"] = json!(in_use);
        combination
    };
    data["combinations"] = subsets.into_iter().map(combination).collect();
    data
}

fn brakes(dice: &mut Dice) -> Value {
    let mut brakes = json!({
        "a_brake_emergency": steps(dice, 80, 140),
        "kwet_rst": steps(dice, 85, 100),
        "a_brake_service": steps(dice, 55, 80),
        "t_brake_emergency_s": dice.hundredths(100..=700),
        "t_brake_service_s": dice.hundredths(150..=900),
    });
    if dice.one_in(4) {
        brakes["kdry_rst_by_level"] = (0..10).map(|_| steps(dice, 75, 100)).collect();
    } else {
        brakes["kdry_rst"] = steps(dice, 75, 100);
    }
    brakes
}

fn normal_service(dice: &mut Dice) -> Value {
    let mut data = match dice.number(0..=3) {
        0 => return json!({}),
        1 => json!({"normal_service_choice": {
            "a_sb01": dice.hundredths(50..=65),
            "a_sb12": dice.hundredths(65..=80),
            "tables": [steps(dice, 35, 45), steps(dice, 35, 50), steps(dice, 40, 55)],
        }}),
        _ => json!({"a_brake_normal_service": steps(dice, 35, 55)}),
    };
    if dice.one_in(3) {
        extend(&mut data, json!({"kn_plus": steps(dice, 0, 300), "kn_minus": steps(dice, 0, 300)}));
    }
    data
}

pub fn national(dice: &mut Dice) -> National {
    let cap = |dice: &mut Dice| (!dice.one_in(4)).then(|| dice.hundredths(60..=110));
    let (kv_a, kv_b) = (dice.hundredths(60..=80), dice.hundredths(60..=80));
    let passenger = if dice.flip() {
        json!({"steps": [[0, kv_a, kv_a]]})
    } else {
        let (low, high) = (dice.hundredths(70..=100), dice.hundredths(110..=150));
        json!({"a_nvp12": low, "a_nvp23": high, "steps": [[0, kv_a, kv_b], [120, kv_b, kv_a]]})
    };
    from_json(json!({
        "q_nvsbtsmperm": dice.flip(),
        "q_nvinhsmicperm": dice.flip(),
        "q_nvguiperm": dice.flip(),
        "q_nvsbfbperm": dice.flip(),
        "q_nvemrrls": dice.flip(),
        "m_nvebcl": dice.number(0..=9),
        "m_nvavadh": dice.hundredths(0..=100),
        "a_nvmaxredadh": [cap(dice), cap(dice), cap(dice)],
        "kv_int_freight": steps(dice, 60, 90),
        "kv_int_passenger": passenger,
        "kr_int": [[0, dice.hundredths(85..=100)], [400, dice.hundredths(80..=100)]],
        "kt_int": dice.hundredths(100..=130),
        "v_nvrel_kmh": dice.speed(10..=50),
        "q_nvlocacc_m": dice.number(1..=30),
    }))
}

/// One to three rows by speed, with values between two limits in hundredths.
fn steps(dice: &mut Dice, lowest: i32, highest: i32) -> Value {
    let edges = [0, dice.number(30..=70), dice.number(80..=160)];
    let rows = edges.into_iter().take(dice.index(3) + 1);
    rows.map(|kmh| json!([kmh, dice.hundredths(lowest..=highest)])).collect()
}

fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}
