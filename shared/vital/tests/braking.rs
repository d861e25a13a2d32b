mod table;

use pointwork_vital::braking::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use table::Decelerations;

/// Table 1 of Beichler et al.
fn table_1() -> Decelerations {
    Decelerations {
        speeds: vec![0.0, 40.0, 80.0, 120.0],
        locations: vec![0.0, 1000.0, 3000.0, 4400.0],
        rows: vec![
            vec![1.0, 1.2, 1.3, 0.7],
            vec![0.8, 0.6, 0.8, 0.9],
            vec![0.7, 0.7, 0.6, 0.8],
            vec![0.6, 0.8, 0.6, 0.7],
        ],
    }
}

fn stop_at(location: f64, table: &Decelerations) -> Result<Vec<String>, CurveError> {
    let mut buffer = vec![Arc::default(); most_arcs(table.locations.len(), table.speeds.len())];
    let curve = Curve::through(Point { location, speed: 0.0 }, table, &mut buffer)?;
    let describe = |Arc { from, to, deceleration }: &Arc| {
        format!("{:.3} {:.3} {deceleration} {:.3}", from.location, to.location, to.speed)
    };
    Ok(curve.arcs().iter().map(describe).collect())
}

#[test]
fn table_1_gives_six_arcs() {
    assert_eq!(
        stop_at(5000.0, &table_1()).unwrap(),
        [
            "5000.000 4400.000 0.7 28.983",
            "4400.000 4107.692 1.3 40.000",
            "4107.692 3000.000 0.8 58.072",
            "3000.000 1000.000 0.6 75.976",
            "1000.000 607.692 0.8 80.000",
            "607.692 0.000 0.7 85.151",
        ]
    );
}

#[test]
fn a_curve_through_a_corner_steps_diagonally() {
    let rows = vec![vec![9.0, 0.5], vec![1.5, 9.0]];
    let table = Decelerations { speeds: vec![0.0, 10.0], locations: vec![0.0, 100.0], rows };
    assert_eq!(
        stop_at(200.0, &table).unwrap(),
        ["200.000 100.000 0.5 10.000", "100.000 0.000 1.5 20.000"]
    );
}

#[test]
fn a_target_on_an_edge_brakes_with_the_step_in_rear() {
    assert_eq!(stop_at(4400.0, &table_1()).unwrap()[0], "4400.000 3784.615 1.3 40.000");
    assert!(stop_at(0.0, &table_1()).unwrap().is_empty());
}

#[test]
fn bad_input_gives_no_curve() {
    for deceleration in [0.0, -0.1, f64::NAN, f64::INFINITY] {
        let mut table = table_1();
        table.rows[1][1] = deceleration;
        assert_eq!(stop_at(5000.0, &table), Err(CurveError::CannotBrake { location: 3000.0 }));
    }
    for location in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(stop_at(location, &table_1()), Err(CurveError::TargetOutside));
    }
    let mut unsorted = table_1();
    unsorted.locations.swap(1, 2);
    assert_eq!(stop_at(5000.0, &unsorted), Err(CurveError::MalformedTable));

    let mut short = [Arc::default(); 6];
    let refused = Curve::through(Point::default(), &table_1(), &mut short).unwrap_err();
    assert_eq!(refused, CurveError::BufferTooSmall { needed: 7 });
}

#[test]
fn the_ebi_margin_rises_from_110_to_210_kmh() {
    for (ceiling, margin) in [(40.0, 7.5), (110.0, 7.5), (160.0, 11.25), (300.0, 15.0)] {
        assert!((ebi_margin(ceiling / 3.6) * 3.6 - margin).abs() < 1e-9);
    }
}

fn tables() -> impl Strategy<Value = Decelerations> {
    let edges = |gaps: Vec<f64>| -> Vec<f64> {
        gaps.iter().scan(0.0, |edge, gap| Some(std::mem::replace(edge, *edge + gap))).collect()
    };
    (vec(2.0..15.0, 1..6), vec(10.0..200.0, 1..9), vec(vec(0.2..1.5, 8), 5)).prop_map(
        move |(speeds, locations, rows)| Decelerations {
            speeds: edges(speeds),
            locations: edges(locations),
            rows,
        },
    )
}

/// Level track with 1 m/s² of either brake, 2 s to build up the emergency brake and 3 s the service
/// brake. At 20 m/s the limits then lie in rear of a stop by: EBI 240 m, SBI 300, W 340, P 380, I 560.
fn plain_model() -> Model<Decelerations> {
    let table = || Decelerations { speeds: vec![0.0], locations: vec![0.0], rows: vec![vec![1.0]] };
    let either = |time| BuildUp { to_stop: time, to_slow: time };
    let timing = Timing {
        emergency: either(2.0),
        service: either(3.0),
        has_cut_off_command: true,
        has_service_command: true,
        service_toward_targets: true,
        ignores_speed_error: true,
        ..Timing::default()
    };
    Model { safe: table(), expected: table(), normal: None, timing }
}

const STOP: Target = Target::Stop { end: 2000.0, supervised: 2000.0 };

/// Runs one supervisor through `(front, speed)` in turn.
fn supervise(
    model: &Model<Decelerations>,
    targets: &[Target],
    release_speed: f64,
    run: &[(f64, f64)],
) -> Vec<Supervision> {
    let (authority, mut supervisor) =
        (Authority { model, mrsp: &[(0.0, 25.0)], targets, release_speed }, Supervisor::default());
    let step = |&(front, speed): &(f64, f64)| {
        let train = TrainState { front, position_error: 0.0, motion: Motion::planned(speed) };
        supervisor.step(&authority, train, &mut [Arc::default(); 4]).unwrap()
    };
    run.iter().map(step).collect()
}

fn verdicts(run: &[Supervision]) -> Vec<String> {
    run.iter()
        .map(|verdict| {
            format!("{:?} {:?} {:?}", verdict.monitoring, verdict.status, verdict.command)
        })
        .collect()
}

#[test]
fn a_train_that_does_not_brake_meets_each_limit_in_turn() {
    let run = [1439.0, 1441.0, 1621.0, 1661.0, 1701.0, 1761.0].map(|front| (front, 20.0));
    let seen = supervise(&plain_model(), &[STOP], 0.0, &run);
    let expected = [
        "Ceiling Normal None",
        "Target Indication None",
        "Target Overspeed None",
        "Target Warning TractionCutOff",
        "Target Intervention ServiceBrake",
        "Target Intervention EmergencyBrake",
    ];
    assert_eq!(verdicts(&seen), expected);
    assert_eq!((seen[0].permitted_speed, seen[0].target, seen[1].target), (25.0, None, Some(0)));
    assert!(
        (supervise(&plain_model(), &[STOP], 0.0, &[(1620.0, 20.0)])[0].permitted_speed - 20.0)
            .abs()
            < 1e-9
    );
}

#[test]
fn a_brake_is_held_until_it_may_be_released() {
    let run = [27.0, 25.5, 25.0, 27.5, 10.0, 0.0].map(|speed| (0.0, speed));
    let commands = |model| {
        Vec::from_iter(supervise(&model, &[STOP], 0.0, &run).iter().map(|verdict| verdict.command))
    };
    use Command::{EmergencyBrake as Emergency, None, ServiceBrake as Service};
    assert_eq!(commands(plain_model()), [Service, Service, None, Emergency, Emergency, None]);
    let mut other = plain_model();
    (other.timing.releases_early, other.timing.has_service_command) = (true, false);
    assert_eq!(commands(other), [Emergency, Emergency, None, Emergency, None, None]);
}

#[test]
fn near_its_end_a_train_may_run_at_the_release_speed_and_no_further() {
    let target = [Target::Stop { end: 2000.0, supervised: 2100.0 }];
    let at = |front, speed| {
        verdicts(&supervise(&plain_model(), &target, 5.0, &[(front, speed)])).remove(0)
    };
    assert_eq!(at(1999.0, 5.0), "Release Indication None");
    assert_eq!(at(1999.0, 5.1), "Release Intervention EmergencyBrake");
    assert_eq!(at(2001.0, 1.0), "Release Intervention EmergencyBrake");

    // From 60 m in rear of the supervised location, v² / 2 + 2v = 60.
    let mut buffer = [Arc::default(); 4];
    let release = plain_model().curves(target[0], &mut buffer).unwrap().release_speed(2040.0);
    assert!((0.0..0.001).contains(&(124f64.sqrt() - 2.0 - release)));
}

#[test]
fn the_most_restrictive_target_governs_and_a_passed_one_lapses() {
    let targets = [Target::Slow { location: 1500.0, speed: 10.0 }, STOP];
    let governing =
        |front, speed| supervise(&plain_model(), &targets, 0.0, &[(front, speed)])[0].target;
    assert_eq!(
        [governing(1450.0, 20.0), governing(1501.0, 20.0), governing(1450.0, 9.0)],
        [Some(0), Some(1), None]
    );
}

#[test]
fn guidance_can_only_lower_the_permitted_speed() {
    let mut model = plain_model();
    model.normal =
        Some(Decelerations { speeds: vec![0.0], locations: vec![0.0], rows: vec![vec![0.25]] });
    let mut buffer = [Arc::default(); 4];
    let curves = model.curves(STOP, &mut buffer).unwrap();
    let permitted = |speed| 2000.0 - curves.limits(Motion::planned(speed)).governing().permitted;
    assert_eq!((permitted(20.0), permitted(2.0)), (800.0, 20.0));
}

#[test]
fn service_brake_feedback_shortens_the_indication() {
    let mut model = plain_model();
    (model.timing.has_feedback, model.timing.service.to_stop) = (true, 10.0);
    let mut buffer = [Arc::default(); 4];
    let chain = model.curves(STOP, &mut buffer).unwrap().limits(Motion::planned(20.0)).emergency;
    assert_eq!(chain.permitted - chain.indication, 20.0 * (5.0 + 4.0));
}

#[test]
fn short_and_long_lambda_trains_have_their_own_build_up_times() {
    let one = || Steps::new([(0.0, 1.0)]).unwrap();
    let corrections = Corrections {
        kv_freight: one(),
        kv_passenger: [one(), one()],
        passenger_limits: None,
        kr: one(),
        kt: 1.0,
    };
    for (position, length, expected) in [
        (BrakePosition::PassengerP, 200.0, "5.02 6.40"),
        (BrakePosition::FreightG, 200.0, "12.20 14.08"),
        (BrakePosition::FreightP, 1000.0, "18.60 31.70"),
    ] {
        let brakes = Lambda { percent: 100.0, position, length, top_speed_kmh: 100.0 }
            .brakes(&corrections)
            .unwrap();
        assert_eq!(
            format!("{:.2} {:.2}", brakes.emergency_time.to_stop, brakes.service_time.to_stop),
            expected
        );
    }
}

#[test]
fn kn_takes_the_gradient_out_of_the_normal_service_brake() {
    let downhill =
        TrackConditions { gradient: -10.0, rotating_mass: Some(0.0), adhesion_cap: None };
    assert!((downhill.normal(0.5, 9.81) - 0.5).abs() < 1e-12);
}

#[test]
fn a_supervisor_without_sound_input_brakes() {
    let model = plain_model();
    let (authority, mut supervisor) = (
        Authority { model: &model, mrsp: &[(0.0, 25.0)], targets: &[STOP], release_speed: 0.0 },
        Supervisor::default(),
    );
    let mut step = |speed| {
        supervisor.step(
            &authority,
            TrainState { motion: Motion::planned(speed), ..TrainState::default() },
            &mut [Arc::default(); 4],
        )
    };
    assert!(step(f64::NAN).is_err());
    assert_eq!(step(1.0).unwrap().command, Command::EmergencyBrake);
}

#[test]
fn an_authority_with_a_speed_that_is_no_number_is_refused() {
    let model = plain_model();
    for (speed, release_speed) in [(f64::NAN, 0.0), (25.0, f64::NAN)] {
        let authority =
            Authority { model: &model, mrsp: &[(0.0, speed)], targets: &[STOP], release_speed };
        let train = TrainState { motion: Motion::planned(50.0), ..TrainState::default() };
        assert!(Supervisor::default().step(&authority, train, &mut [Arc::default(); 4]).is_err());
    }
}

#[test]
fn kv_stays_between_its_two_tables_if_their_limits_are_crossed() {
    let level = |value| Steps::new([(0.0, value)]).unwrap();
    let safe = |passenger_limits| {
        let corrections = Corrections {
            kv_freight: level(1.0),
            kv_passenger: [level(0.9), level(0.7)],
            passenger_limits: Some(passenger_limits),
            kr: level(1.0),
            kt: 1.0,
        };
        let position = BrakePosition::PassengerP;
        let train = Lambda { percent: 100.0, position, length: 200.0, top_speed_kmh: 100.0 };
        train.brakes(&corrections).unwrap().safe
    };
    assert_eq!(safe([0.5, 0.4]), safe([0.4, 0.5]));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 48, ..Default::default() })]

    #[test]
    fn a_curve_runs_on_through_its_anchor(table in tables(), location in 1.0..900.0, speed in 0.0..20.0) {
        let anchor = Point { location, speed: speed + 3.0 };
        let foot = anchor.run_on(speed, &table).unwrap();
        let mut buffer = [Arc::default(); 12];
        let curve = Curve::through(foot, &table, &mut buffer).unwrap();
        prop_assert!(foot.speed == speed && curve.arcs().len() < table.speeds.len() + table.locations.len());
        prop_assert!((curve.location_at(anchor.speed).unwrap() - location).abs() < 1e-6);
    }

    #[test]
    fn arcs_agree_with_integration(table in tables(), metres in 1..1000u32, speed in 0.0..20.0) {
        let anchor = Point { location: metres.into(), speed };
        let mut buffer = [Arc::default(); 12];
        let curve = Curve::through(anchor, &table, &mut buffer).unwrap();
        prop_assert!(curve.arcs().len() < table.speeds.len() + table.locations.len());

        let mut squared = speed * speed;
        for centimetre in (0..metres * 100).rev() {
            let location = f64::from(centimetre) / 100.0;
            let row = table.speeds.iter().rposition(|&edge| edge * edge <= squared).unwrap();
            let column = table.locations.iter().rposition(|&edge| edge <= location).unwrap();
            squared += 2.0 * table.rows[row][column] * 0.01;
            if centimetre % 1000 == 0 {
                prop_assert!((curve.speed_at(location).unwrap() - squared.sqrt()).abs() < 0.02);
            }
        }
        prop_assert_eq!(curve.speed_at(anchor.location + 0.1), None);
    }
}
