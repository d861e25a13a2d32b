//! Train data and national values. Faulty ones give no curve at all, since a wrong one would look
//! plausible. Each message names its field.

use std::fmt::Display;

use pointwork_layout::{
    BrakeModel, Code, Combination, Deceleration, Diagnostic, Factor, Identified, Metres, National,
    Seconds, Speed, Train,
};
use pointwork_vital::braking::LambdaError;

use crate::brake_data::lambda_brakes;
use crate::field_fault::FieldFault;

/// The most steps that the standard allows in a train's table, and in a correction factor's table.
const TRAIN_STEPS: usize = 7;
const FACTOR_STEPS: usize = 5;

/// A test of a value, and the words that state it in a message.
type Rule<T> = (fn(T) -> bool, &'static str);

const BRAKE: Rule<Deceleration> = (
    |deceleration| deceleration > Deceleration::ZERO && deceleration <= Deceleration::whole(3),
    "above zero and at most 3 m/s²",
);
const KN: Rule<Deceleration> =
    (|kn| kn >= Deceleration::ZERO && kn <= Deceleration::whole(10), "from 0 to 10 m/s²");
const CORRECTION: Rule<Factor> =
    (|factor| factor > Factor::ZERO && factor.value() <= 1.55, "above 0 and at most 1.55");
const KV: Rule<Factor> =
    (|factor| factor > Factor::ZERO && factor.value() <= 2.54, "above 0 and at most 2.54");
const TIME: Rule<Seconds> =
    (|time| time >= Seconds::ZERO && time <= Seconds::whole(100), "from 0 to 100 s");
const SPEED: Rule<Speed> =
    (|speed| speed > Speed::ZERO && speed <= Speed::whole(600), "above zero and at most 600 km/h");
const DISTANCE: Rule<Metres> = (|distance| distance >= Metres::ZERO, "zero or more");

#[derive(Default)]
struct Faults {
    /// The prefix of each field's name.
    within: String,
    found: Vec<FieldFault>,
}

impl Faults {
    fn add(&mut self, field: &str, fault: impl Display) {
        let key = format!("{}{field}", self.within);
        self.found.push(FieldFault { key, complaint: fault.to_string() });
    }

    fn check<T: Display + Copy>(
        &mut self,
        field: &str,
        value: impl Into<Option<T>>,
        (holds, rule): Rule<T>,
    ) {
        if let Some(value) = value.into().filter(|&value| !holds(value)) {
            self.add(field, format_args!("is {value}; it must be {rule}"));
        }
    }

    fn require<T: Display + Copy>(&mut self, field: &str, value: Option<T>, rule: Rule<T>) {
        if value.is_none() {
            self.add(field, "is missing");
        }
        self.check(field, value, rule);
    }

    fn steps<E: Display + Ord + Default, T: Display + Copy>(
        &mut self,
        field: &str,
        rows: &[(E, T)],
        max_steps: usize,
        rule: Rule<T>,
    ) {
        match (rows.first(), rows.windows(2).find(|pair| pair[0].0 >= pair[1].0)) {
            (None, _) => self.add(field, "is missing"),
            (_, Some(pair)) => self.add(
                field,
                format_args!("has {} after {}; its steps must rise", pair[1].0, pair[0].0),
            ),
            (Some((from, _)), _) if *from != E::default() => {
                self.add(field, format_args!("starts at {from}; it must start at 0"))
            }
            _ if rows.len() > max_steps => self.add(
                field,
                format_args!("has {} steps; the standard allows {max_steps}", rows.len()),
            ),
            _ => {
                let (holds, rule) = rule;
                for (from, value) in rows.iter().filter(|(_, value)| !holds(*value)) {
                    self.add(field, format_args!("from {from} is {value}; it must be {rule}"));
                }
            }
        }
    }

    fn optional_steps(
        &mut self,
        field: &str,
        rows: &[(Speed, Deceleration)],
        max_steps: usize,
        rule: Rule<Deceleration>,
    ) {
        if !rows.is_empty() {
            self.steps(field, rows, max_steps, rule);
        }
    }

    fn gamma(&mut self, data: &Combination) {
        self.steps("a_brake_emergency", &data.a_brake_emergency, TRAIN_STEPS, BRAKE);
        match data.kdry_rst_by_level.len() {
            0 => self.steps("kdry_rst", &data.kdry_rst, TRAIN_STEPS, CORRECTION),
            _ if !data.kdry_rst.is_empty() => {
                self.add("kdry_rst", "stands beside kdry_rst_by_level; give only one")
            }
            10 => {
                for (level, rows) in data.kdry_rst_by_level.iter().enumerate() {
                    self.steps(
                        &format!("kdry_rst_by_level[{level}]"),
                        rows,
                        TRAIN_STEPS,
                        CORRECTION,
                    );
                }
            }
            count => self.add(
                "kdry_rst_by_level",
                format_args!("has {count} tables; there are 10 confidence levels"),
            ),
        }
        self.steps("kwet_rst", &data.kwet_rst, TRAIN_STEPS, CORRECTION);
        self.steps("a_brake_service", &data.a_brake_service, TRAIN_STEPS, BRAKE);
        self.require("t_brake_emergency_s", data.t_brake_emergency_s, TIME);
        self.require("t_brake_service_s", data.t_brake_service_s, TIME);
    }

    fn lambda(&mut self, train: &Train) {
        let gamma_data = [
            ("a_brake_emergency", train.a_brake_emergency.len()),
            ("a_brake_service", train.a_brake_service.len()),
            ("kdry_rst", train.kdry_rst.len() + train.kdry_rst_by_level.len()),
            ("kwet_rst", train.kwet_rst.len()),
            ("combinations", train.combinations.len()),
            ("t_brake_emergency_s", train.t_brake_emergency_s.iter().len()),
            ("t_brake_service_s", train.t_brake_service_s.iter().len()),
        ];
        for (field, _) in gamma_data.into_iter().filter(|&(_, count)| count > 0) {
            self.add(field, "is for gamma trains, and would be ignored");
        }
        match (train.lambda, lambda_brakes(train, &National::default())) {
            (None, _) => self.add("lambda", "is missing"),
            (_, Ok(_)) => {}
            (_, Err(error @ LambdaError::TopSpeed)) => {
                self.add("v_max_kmh", format_args!("is {}; it {error}", train.v_max_kmh))
            }
            (_, Err(error @ LambdaError::Length(_))) => {
                self.add("length_m", format_args!("is {}; it {error}", train.length_m))
            }
            (Some(lambda), Err(error)) => {
                self.add("lambda", format_args!("is {lambda}; it {error}"))
            }
        }
    }
}

pub fn train_faults(train: &Train) -> Vec<Diagnostic> {
    let error = |fault| {
        Diagnostic::error(Code::InvalidTrain, format!("Train {}: {fault}", train.label()))
            .at(&train.id)
    };
    train_field_faults(train).into_iter().map(error).collect()
}

pub fn train_field_faults(train: &Train) -> Vec<FieldFault> {
    let mut faults = Faults::default();
    faults.check(
        "length_m",
        train.length_m,
        (
            |length| length > Metres::ZERO && length <= Metres::whole(4095),
            "above zero and at most 4095 m",
        ),
    );
    faults.check("v_max_kmh", train.v_max_kmh, SPEED);
    faults.check(
        "m_rotating_nom_pct",
        train.m_rotating_nom_pct,
        (|percent: Factor| (0.0..=100.0).contains(&percent.value()), "from 0 to 100"),
    );
    faults.check("l_antenna_front_m", train.l_antenna_front_m, DISTANCE);
    faults.require("t_traction_cut_off_s", train.t_traction_cut_off_s, TIME);
    faults.optional_steps(
        "a_brake_normal_service",
        &train.a_brake_normal_service,
        TRAIN_STEPS,
        BRAKE,
    );
    faults.optional_steps("kn_plus", &train.kn_plus, FACTOR_STEPS, KN);
    faults.optional_steps("kn_minus", &train.kn_minus, FACTOR_STEPS, KN);
    if let Some(choice) = &train.normal_service_choice {
        for rows in &choice.tables {
            faults.steps("normal_service_choice", rows, TRAIN_STEPS, BRAKE);
        }
        if choice.a_sb01 > choice.a_sb12 || !train.a_brake_normal_service.is_empty() {
            faults.add(
                "normal_service_choice",
                "needs a_sb01 at most a_sb12, and no a_brake_normal_service beside it",
            );
        }
    }
    if train.model == BrakeModel::Lambda {
        faults.lambda(train);
    } else {
        if train.lambda.is_some() {
            faults.add("lambda", "is for lambda trains, and would be ignored");
        }
        faults.gamma(&train.full_combination());
        for (number, combination) in train.combinations.iter().enumerate() {
            faults.within = format!("combinations[{number}].");
            let is_new = train.combinations[..number]
                .iter()
                .all(|earlier| earlier.in_use != combination.in_use);
            if !(is_new
                && combination.in_use.is_subset(&train.special_brakes)
                && combination.in_use != train.special_brakes)
            {
                faults.add(
                    "in_use",
                    "must be fewer than the special_brakes, and differ from the other combinations",
                );
            }
            faults.gamma(combination);
        }
    }
    faults.found
}

pub fn national_faults(national: &National) -> Vec<Diagnostic> {
    national_field_faults(national)
        .into_iter()
        .map(|fault| {
            Diagnostic::error(Code::InvalidNationalValue, format!("National values: {fault}"))
        })
        .collect()
}

pub fn national_field_faults(national: &National) -> Vec<FieldFault> {
    let (mut faults, passenger) = (Faults::default(), &national.kv_int_passenger);
    faults.check("m_nvebcl", national.m_nvebcl, (|level| level <= 9, "from 0 to 9"));
    faults.check(
        "m_nvavadh",
        national.m_nvavadh,
        (|factor| (0.0..=1.0).contains(&factor.value()), "from 0 to 1"),
    );
    for cap in national.a_nvmaxredadh {
        faults.check("a_nvmaxredadh", cap, BRAKE);
    }
    faults.steps("kv_int_freight", &national.kv_int_freight, FACTOR_STEPS, KV);
    for column in [|row: &(_, _, _)| (row.0, row.1), |row: &(_, _, _)| (row.0, row.2)] {
        faults.steps(
            "kv_int_passenger.steps",
            &Vec::from_iter(passenger.steps.iter().map(column)),
            FACTOR_STEPS,
            KV,
        );
    }
    match (passenger.a_nvp12, passenger.a_nvp23) {
        (Some(low), Some(high)) if low < high => {}
        (None, None) if passenger.steps.iter().all(|row| row.1 == row.2) => {}
        _ => faults.add(
            "kv_int_passenger.a_nvp12",
            "must be given, and below a_nvp23, for Kv_a and Kv_b to differ",
        ),
    }
    faults.steps("kr_int", &national.kr_int, FACTOR_STEPS, CORRECTION);
    faults.check("kt_int", national.kt_int, CORRECTION);
    faults.check(
        "v_nvrel_kmh",
        national.v_nvrel_kmh,
        (|speed| speed >= Speed::ZERO, "zero or more"),
    );
    faults.check("q_nvlocacc_m", national.q_nvlocacc_m, DISTANCE);
    faults.found.dedup();
    faults.found
}
