//! Packet 3. What the project does not hold has the standard's default (SUBSET-026 A.3.2).

use pointwork_layout::{Deceleration, Factor, Length, National, Speed};
use pointwork_vital::balise::Variable::{self, *};

use super::packets::{Packet, list, speed_code};
use super::steps::{Scale, Steps, coarsen, on_grid};

const NOW: i64 = 32767;
const INFINITE: i64 = 32767;
const NO_CAP: i64 = 63;
const MAX_STEPS: usize = 5;

/// Packet 3 for both directions, valid at once. Every value is rounded toward the longer braking
/// distance.
pub fn national_packet(national: &National, country: u16) -> Vec<(Variable, i64)> {
    let kmh = |speed| speed_code(Speed::whole(speed));
    let [first_cap, second_cap, third_cap] = national
        .a_nvmaxredadh
        .map(|cap| cap.map_or(NO_CAP, |deceleration| twentieths(deceleration).min(60)));
    let mut packet = vec![
        (NID_PACKET, 3),
        (Q_DIR, 2),
        (Q_SCALE, 1),
        (D_VALIDNV, NOW),
        (NID_C, country.into()),
        (N_ITER, 0),
        (V_NVSHUNT, kmh(30)),
        (V_NVSTFF, kmh(40)),
        (V_NVONSIGHT, kmh(30)),
        (V_NVLIMSUPERV, kmh(100)),
        (V_NVUNFIT, kmh(100)),
        (V_NVREL, speed_code(national.v_nvrel_kmh)),
        (D_NVROLL, 2),
        (Q_NVSBTSMPERM, national.q_nvsbtsmperm.into()),
        (Q_NVEMRRLS, national.q_nvemrrls.into()),
        (Q_NVGUIPERM, national.q_nvguiperm.into()),
        (Q_NVSBFBPERM, national.q_nvsbfbperm.into()),
        (Q_NVINHSMICPERM, national.q_nvinhsmicperm.into()),
        (V_NVALLOWOVTRP, 0),
        (V_NVSUPOVTRP, kmh(30)),
        (D_NVOVTRP, 200),
        (T_NVOVTRP, 60),
        (D_NVPOTRP, 200),
        (M_NVCONTACT, 2),
        (T_NVCONTACT, 255),
        (M_NVDERUN, 1),
        (D_NVSTFF, INFINITE),
        (Q_NVDRIVER_ADHES, 0),
        (A_NVMAXREDADH1, first_cap),
        (A_NVMAXREDADH2, second_cap),
        (A_NVMAXREDADH3, third_cap),
        (Q_NVLOCACC, Scale::reaching(Length::ZERO).up(national.q_nvlocacc_m.into())),
        (M_NVAVADH, parts(national.m_nvavadh, 20)),
        (M_NVEBCL, national.m_nvebcl.into()),
    ];
    let factors = correction_factors(national);
    let are_default = factors == correction_factors(&National::default());
    packet.push((Q_NVKINT, (!are_default).into()));
    if !are_default {
        packet.extend(factors);
    }
    packet
}

fn correction_factors(national: &National) -> Packet {
    let speeds = Vec::from_iter((0..=120).map(|code| Speed::whole(5 * code).units()));
    let lengths =
        [0, 25, 50, 75, 100, 150].into_iter().chain((2..=27).map(|hundreds| hundreds * 100));
    let lengths = Vec::from_iter(lengths.map(|metres| Length::from_whole_metres(metres).mm()));
    let kv = |factor| parts(factor, 50).min(127);

    let freight = table(
        national
            .kv_int_freight
            .iter()
            .map(|&(from, factor)| (from.units(), [kv(factor)]))
            .collect(),
        &speeds,
    );
    let freight = [(Q_NVKVINTSET, 0)].into_iter().chain(list(
        freight.into_iter().map(|(from, [code])| [(V_NVKVINT, from), (M_NVKVINT, code)]),
    ));

    // Which way to round A_NVP12 and A_NVP23 depends on the factors. So unless both are exact, the
    // lower factor holds.
    let given = &national.kv_int_passenger;
    let exact = |limit: Option<Deceleration>| {
        limit
            .filter(|limit| limit.units() % (Deceleration::SCALE / 20) == 0)
            .map(twentieths)
            .filter(|&code| code <= 63)
    };
    let limits = exact(given.a_nvp12).zip(exact(given.a_nvp23));
    let pair =
        |a: Factor, b: Factor| if limits.is_some() { [kv(a), kv(b)] } else { [kv(a.min(b)); 2] };
    let passenger = table(
        given.steps.iter().map(|&(from, a, b)| (from.units(), pair(a, b))).collect(),
        &speeds,
    );
    let (low, high) = limits.unwrap_or((0, 63));
    let passenger = list(
        passenger
            .into_iter()
            .map(|(from, [a, b])| [(V_NVKVINT, from), (M_NVKVINT, a), (M_NVKVINT, b)]),
    );
    let passenger =
        [(Q_NVKVINTSET, 1), (A_NVP12, low), (A_NVP23, high)].into_iter().chain(passenger);

    let kr = table(
        national
            .kr_int
            .iter()
            .map(|&(from, factor)| (Length::from(from).mm(), [parts(factor, 20).min(31)]))
            .collect(),
        &lengths,
    );
    let kr = list(kr.into_iter().map(|(from, [code])| [(L_NVKRINT, from), (M_NVKRINT, code)]));
    // Kt stretches a time, so it alone is rounded up.
    let kt = -(-national.kt_int.units() * 20).div_euclid(Factor::SCALE);
    [list([Vec::from_iter(freight), passenger.collect()]), kr, vec![(M_NVKTINT, kt)]].concat()
}

fn table<const N: usize>(steps: Steps<N>, grid: &[i64]) -> Steps<N> {
    let mut steps = on_grid(&steps, grid);
    coarsen(&mut steps, grid.len() as i64, MAX_STEPS);
    steps
}

/// A factor in steps of 1 / `to_the_whole`, rounded down.
fn parts(factor: Factor, to_the_whole: i64) -> i64 {
    factor.units() * to_the_whole / Factor::SCALE
}

fn twentieths(deceleration: Deceleration) -> i64 {
    deceleration.units() * 20 / Deceleration::SCALE
}
