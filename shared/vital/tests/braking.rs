use pointwork_vital::braking::{
    Arc, Curve, CurveError, DecelerationTable, Point, ebi_margin, most_arcs,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Debug)]
struct Table {
    speeds: Vec<f64>,
    locations: Vec<f64>,
    rows: Vec<Vec<f64>>,
}

impl DecelerationTable for Table {
    fn speed_steps(&self) -> usize {
        self.speeds.len()
    }
    fn location_steps(&self) -> usize {
        self.locations.len()
    }
    fn speed_from(&self, step: usize) -> Option<f64> {
        self.speeds.get(step).copied()
    }
    fn location_from(&self, step: usize) -> Option<f64> {
        self.locations.get(step).copied()
    }
    fn deceleration(&self, speed_step: usize, location_step: usize) -> Option<f64> {
        self.rows.get(speed_step)?.get(location_step).copied()
    }
}

/// Table 1 of Beichler et al.
fn table_1() -> Table {
    Table {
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

fn stop_at(location: f64, table: &Table) -> Result<Vec<String>, CurveError> {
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
    let table = Table { speeds: vec![0.0, 10.0], locations: vec![0.0, 100.0], rows };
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

fn tables() -> impl Strategy<Value = Table> {
    let edges = |gaps: Vec<f64>| -> Vec<f64> {
        gaps.iter().scan(0.0, |edge, gap| Some(std::mem::replace(edge, *edge + gap))).collect()
    };
    (vec(2.0..15.0, 1..6), vec(10.0..200.0, 1..9), vec(vec(0.2..1.5, 8), 5)).prop_map(
        move |(speeds, locations, rows)| Table {
            speeds: edges(speeds),
            locations: edges(locations),
            rows,
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 48, ..Default::default() })]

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
