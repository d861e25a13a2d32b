//! Converts a train's stored brake data into the types of the on-board model.

use pointwork_layout::{BrakePosition, Combination, National, Speed, Train};
use pointwork_vital::braking::{self, Brakes, Corrections, Gamma, Lambda, LambdaError, Steps};

/// `None` if the data is incomplete.
pub fn gamma_brakes(data: &Combination, national: &National) -> Option<Brakes> {
    let kdry = data.kdry_rst_by_level.get(usize::from(national.m_nvebcl)).unwrap_or(&data.kdry_rst);
    let gamma = Gamma {
        emergency: steps(&data.a_brake_emergency, |value| value.value())?,
        kdry: steps(kdry, |value| value.value())?,
        kwet: steps(&data.kwet_rst, |value| value.value())?,
        service: steps(&data.a_brake_service, |value| value.value())?,
        emergency_time: data.t_brake_emergency_s?.value(),
        service_time: data.t_brake_service_s?.value(),
    };
    gamma.brakes(national.m_nvavadh.value())
}

/// The brakes that the conversion model gives for a brake percentage.
pub fn lambda_brakes(train: &Train, national: &National) -> Result<Brakes, LambdaError> {
    let passenger = &national.kv_int_passenger;
    let corrections = || {
        let column = |is_kv_b: bool| {
            Steps::new(
                passenger
                    .steps
                    .iter()
                    .map(|row| (row.0.value(), if is_kv_b { row.2 } else { row.1 }.value())),
            )
        };
        Some(Corrections {
            kv_freight: steps(&national.kv_int_freight, |value| value.value())?,
            kv_passenger: [column(false)?, column(true)?],
            passenger_limits: passenger
                .a_nvp12
                .zip(passenger.a_nvp23)
                .map(|(low, high)| [low.value(), high.value()]),
            kr: Steps::new(national.kr_int.iter().map(|row| (row.0.value(), row.1.value())))?,
            kt: national.kt_int.value(),
        })
    };
    let lambda = Lambda {
        percent: train.lambda.ok_or(LambdaError::Percent)?.value(),
        position: match train.brake_position {
            BrakePosition::PassengerP => braking::BrakePosition::PassengerP,
            BrakePosition::FreightP => braking::BrakePosition::FreightP,
            BrakePosition::FreightG => braking::BrakePosition::FreightG,
        },
        length: train.length_m.value(),
        top_speed_kmh: train.v_max_kmh.value(),
    };
    lambda.brakes(&corrections().ok_or(LambdaError::Corrections)?)
}

/// A_brake_normal_service, for a train whose brakes in use are `brakes`.
pub fn normal_service(train: &Train, brakes: &Brakes) -> Option<Steps> {
    let chosen = train.normal_service_choice.as_ref().map(|choice| {
        let exceeded = [choice.a_sb01, choice.a_sb12]
            .into_iter()
            .filter(|limit| brakes.service.at(0.0) > limit.value());
        &choice.tables[exceeded.count()]
    });
    steps(chosen.unwrap_or(&train.a_brake_normal_service), |value| value.value())
}

pub fn steps<T>(rows: &[(Speed, T)], value: impl Fn(&T) -> f64) -> Option<Steps> {
    Steps::new(rows.iter().map(|(from, quantity)| (from.value(), value(quantity))))
}
