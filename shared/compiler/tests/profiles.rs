//! Profiles on the junction example, against values worked out from its data.

use pointwork_compiler::{Graph, Profile, Route, compile};
use pointwork_layout::{Metres, Project};
use pointwork_vital::profile::Step;

fn junction() -> Project {
    Project::from_json(include_str!("../../../examples/junction.json")).unwrap()
}

fn profile(route: &str, train: &str) -> Profile {
    profile_in(&junction(), route, train)
}

fn profile_in(project: &Project, route: &str, train: &str) -> Profile {
    let graph = Graph::new(project);
    let (start, end) = route.split_once('/').unwrap();
    let route = Route::find(&graph, start, end, 1).unwrap();
    Profile::new(project, &graph, &route, project.trains.get(train).unwrap(), &project.national)
        .unwrap()
}

fn steps<T: std::fmt::Display>(steps: &[Step<T>]) -> String {
    Vec::from_iter(steps.iter().map(|step| format!("{}: {:#}", step.from_mm / 1000, step.value)))
        .join(", ")
}

#[test]
fn a_turnout_speed_holds_until_the_rear_has_passed() {
    // P4 lies 530 m beyond A, and leads at 60 km/h into a track of 80 km/h. It is 41.595 m long.
    let mut long_overlaps = junction();
    long_overlaps.settings.overlap_rules.steps.clear();
    let mrsp = |train| steps(&profile_in(&long_overlaps, "A/N1", train).mrsp);
    assert_eq!(mrsp("passenger"), "0: 120, 530: 60, 721: 80");
    assert_eq!(mrsp("freight"), "0: 100, 530: 60, 1121: 80");
    // The usual overlap is long enough only for 60 km/h.
    assert_eq!(steps(&profile("A/N1", "passenger").mrsp), "0: 120, 530: 60");
    let targets = profile("A/N1", "freight").targets;
    assert_eq!(
        Vec::from_iter(
            targets.iter().map(|target| format!("{} {}", target.location, target.speed))
        ),
        ["530 m 60 km/h", "1270 m 0 km/h"]
    );
}

#[test]
fn a_better_gradient_counts_only_once_the_whole_train_is_on_it() {
    // -3 ‰ ends 50 m beyond A. The 550 m train also starts with its rear just clear of -8 ‰.
    assert_eq!(steps(&profile("A/N2", "passenger").gradients), "0: -3, 200: 0, 1080: 1.5");
    assert_eq!(steps(&profile("A/N2", "freight").gradients), "0: -3, 600: 0, 1480: 1.5");
}

#[test]
fn the_track_in_rear_of_the_signal_counts() {
    // Toward the station the branch falls at 18 ‰, and is slippery from 150 m in rear of E.
    let freight = profile("E/L1", "freight");
    assert_eq!(steps(&freight.gradients), "0: -18, 900: -1.5");
    assert_eq!(freight.model.safe.locations[1].to_string(), "400 m");
    // G is just beyond a restriction of 70 km/h, which the rear of a long train is still in.
    assert!(steps(&profile("G/L3", "freight").mrsp).starts_with("0: 70, 100: 100"));
    assert!(steps(&profile("G/L3", "passenger").mrsp).starts_with("0: 120"));
}

#[test]
fn a_safe_adds_the_gradient_to_the_corrected_brake() {
    let table = profile("N1/Branch", "passenger").model.safe;
    let at = |row: usize, metres: f64| {
        let column = table.locations.iter().rposition(|edge| edge.metres() <= metres).unwrap();
        table.cells[row * table.locations.len() + column]
    };
    let slope = |per_mille: f64| 9.81 * per_mille / 1080.0;
    // A route's table holds what an image does: millionths, rounded down.
    let rounded = |exact: f64| (exact * 1e6).floor() / 1e6;
    assert_eq!(at(0, 700.0), rounded(0.88 * 0.95 * 1.25 + slope(18.0)));
    assert_eq!(at(2, 300.0), 0.845_225, "0.88 × 0.9 × 1.05 on 1.5 ‰");
    assert_eq!(at(0, 1100.0), 0.863_5, "adhesion caps the brake at 0.7 on 18 ‰");
}

#[test]
fn a_drop_in_speed_is_met_with_the_ebi_margin() {
    let profile = profile("A/N1", "passenger");
    let mut buffer = profile.buffer();
    let curve = profile.curves(profile.targets[0], &mut buffer).unwrap().ebd;
    assert!((curve.speed_at(530.0).unwrap() * 3.6 - 67.5).abs() < 1e-9);
    let level = (67.5f64 / 3.6).powi(2) + 2.0 * 0.88 * 0.95 * 1.25 * 50.0;
    assert!((curve.speed_at(480.0).unwrap() - level.sqrt()).abs() < 1e-9);
}

#[test]
fn a_train_has_the_same_profiles_beside_a_longer_one() {
    let mut project = junction();
    let pattern = project.trains.get("passenger").unwrap().clone();
    // In steps of 10 m, so that some rear ends exactly at each change in the track.
    let lengths = (10..=1500).step_by(10).chain([4000]);
    let of_length = |metres: i32| {
        let mut train = pattern.clone();
        (train.id, train.length_m) = (metres.to_string().into(), Metres::whole(metres));
        train
    };
    project.trains = lengths.map(of_length).collect();
    let compilation = compile(&project);
    assert_eq!(compilation.braking.len(), 151);
    for (train, braking) in project.trains.iter().zip(&compilation.braking) {
        for (route, shared) in compilation.routes.iter().zip(&braking.profiles) {
            let alone = Profile::new(&project, &compilation.graph, route, train, &project.national);
            let (shared, alone) = (shared.as_ref().unwrap(), alone.unwrap());
            assert_eq!(format!("{shared:?}"), format!("{alone:?}"), "{}", route.id());
        }
    }
}
