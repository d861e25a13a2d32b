//! Train data. A faulty train gets no curve at all, since a wrong one would look plausible.

use std::fmt::Display;

use pointwork_layout::{
    Code, Diagnostic, Factor, Identified, Metres, Seconds, Speed, Steps, Train,
};

pub fn train_faults(train: &Train) -> Vec<Diagnostic> {
    let is_share = |factor: &Factor| *factor > Factor::ZERO && *factor <= Factor::whole(1);
    let brakes =
        |steps: &Steps<_>| steps_fault(steps, |&value| value > Default::default(), "above zero");
    let optional = |steps: &Steps<_>| brakes(steps).filter(|_| !steps.is_empty());
    let time = |time: Option<Seconds>| {
        time.and_then(|time| require(time, time >= Seconds::ZERO, "zero or more"))
    };
    let rotating = train.m_rotating_nom_pct;
    let faults = [
        ("length_m", require(train.length_m, train.length_m > Metres::ZERO, "above zero")),
        ("v_max_kmh", require(train.v_max_kmh, train.v_max_kmh > Speed::ZERO, "above zero")),
        (
            "m_rotating_nom_pct",
            rotating.and_then(|mass| require(mass, mass >= Factor::ZERO, "zero or more")),
        ),
        ("a_brake_emergency", brakes(&train.a_brake_emergency)),
        ("kdry_rst", steps_fault(&train.kdry_rst, is_share, "above 0 and at most 1")),
        ("kwet_rst", steps_fault(&train.kwet_rst, is_share, "above 0 and at most 1")),
        ("a_brake_service", optional(&train.a_brake_service)),
        ("a_brake_normal_service", optional(&train.a_brake_normal_service)),
        ("t_traction_cut_off_s", time(train.t_traction_cut_off_s)),
        ("t_brake_emergency_s", time(train.t_brake_emergency_s)),
        ("t_brake_service_s", time(train.t_brake_service_s)),
    ];
    let error = |(field, fault): (&str, Option<String>)| {
        Some(
            Diagnostic::error(
                Code::InvalidTrain,
                format!("Train {}: {field} {}.", train.label(), fault?),
            )
            .at(&train.id),
        )
    };
    faults.into_iter().filter_map(error).collect()
}

fn require(value: impl Display, holds: bool, rule: &str) -> Option<String> {
    (!holds).then(|| format!("is {value}; it must be {rule}"))
}

fn steps_fault<T: Display>(
    steps: &Steps<T>,
    is_sound: impl Fn(&T) -> bool,
    rule: &str,
) -> Option<String> {
    match steps.first() {
        None => return Some("is missing".into()),
        Some((from, _)) if *from != Speed::ZERO => {
            return Some(format!("starts at {from}; it must start at 0"));
        }
        Some(_) => {}
    }
    if let Some(pair) = steps.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
        return Some(format!("has {} after {}; its speeds must rise", pair[1].0, pair[0].0));
    }
    steps.iter().find_map(|(from, value)| {
        Some(format!("from {from} {}", require(value, is_sound(value), rule)?))
    })
}
