use pointwork_layout::{
    Change, Direction, Gradient, Kilometrage, Length, Project, RangeKind, Speed, SpeedLimit,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_refused, import, passing_loop, profile};

fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

/// The passing loop with another kilometrage on T4, from an offset on.
fn with_kilometrage(offset: i32, start: i32, rising: Direction) -> Project {
    let mut project = passing_loop();
    let kind = RangeKind::Kilometrage(Kilometrage::new(metres(start), rising));
    Change::new(&mut project).set_range(&"T4".into(), metres(offset)..metres(1600), kind);
    project
}

#[test]
fn the_samples_apply_and_a_second_time_changes_nothing() {
    let gradients = include_str!("../../../../examples/tables/gradients.csv");
    let speeds = include_str!("../../../../examples/tables/speeds.csv");
    let (project, report) = import(&import(&passing_loop(), gradients).0, speeds);
    assert_eq!(
        profile(&project, "T1"),
        "0..700 0‰, 700..1600 -4.5‰, 0..1200.5 100, 1200.5..1600 80"
    );
    assert_eq!(
        profile(&project, "T4"),
        "0..400 0‰, 400..1600 6‰, 0..1600 80<, 0..400 80>, 400..1600 100>"
    );
    assert_eq!(
        report.to_string(),
        "read: cell C1: 4 rows of speeds, on 2 tracks\n\
         assumed: cell C3 and 2 more: the last change point holds to the end of its track\n"
    );
    assert_eq!(import(&import(&project, gradients).0, speeds).0, project);
}

#[test]
fn signs_and_directions_are_along_rising_kilometrage() {
    let project = with_kilometrage(0, 22_000, Direction::Backward);
    let table = "km from;km to;slope %;mph;direction\n20,400;21+000;1,25;50;rising\n";
    assert_eq!(
        profile(&import(&project, table).0, "T4"),
        "0..400 0‰, 400..1000 6‰, 1000..1600 -12.5‰, 1000..1600 80.467<"
    );
}

#[test]
fn a_stretch_may_span_a_jump_but_not_end_in_a_repeat() {
    let table = |from| format!("from km,to km,speed\n{from},13.6,50\n");
    let ahead = with_kilometrage(500, 13_200, Direction::Forward);
    assert!(profile(&import(&ahead, table("12.6")).0, "T4").ends_with("100..500 50, 500..900 50"));
    let back = with_kilometrage(500, 12_800, Direction::Forward);
    assert!(profile(&import(&back, table("12.6")).0, "T4").ends_with("100..500 50, 500..1300 50"));
    assert_refused(&back, table("12.9"), "cell A2: km 12.9 occurs twice");
    let at_node = with_kilometrage(0, 12_300, Direction::Forward);
    assert_refused(&at_node, table("12.4"), "cell A2: km 12.4 occurs twice");
}

#[test]
fn what_lies_outside_is_reported() {
    let table = "From km,To km,Gradient 1 in,Note\n1,2,100\n9,10.1,-200,x\n";
    let (project, report) = import(&passing_loop(), table);
    assert_eq!(profile(&project, "T1"), "0..100 -5‰, 100..700 0‰, 700..1600 -4‰");
    assert_eq!(
        report.skipped,
        [
            "cell D1: the column “Note”",
            "track T3: it has no kilometrage to be found by",
            "cell C2: no track has its kilometrage",
            "cell C3: the part that reaches beyond the tracks' kilometrage"
        ]
    );
}

#[test]
fn faults_name_their_cell() {
    for (rows, error) in [
        ("T1,0,10,50\nT9,0,10,50", "cell A3: no track has the id or name “T9”"),
        ("T1,0,10,50\r\n\r\n\r\nT1,5,20,60", "cell D5: this contradicts cell D2, at 5 m"),
        ("\nT1,0,1601,50", "cell C3: 1601 m is not on track T1"),
        ("T1,10,0,50", "cell C2: the stretch ends before it begins"),
        ("T1,0,10,", "cell D2: “speed” is empty"),
        ("T1,0,10,NaN", "cell D2: “nan” is not a number"),
        ("T1,0,1e300,50", "cell C2: "),
        ("T1,0,10,5,50", "cell E2: this cell has no title"),
        ("T1,0,10,\"50\nT1,10,20,60\n", "cell D2: this quotation mark is never closed"),
    ] {
        assert_refused(&passing_loop(), format!("track,from,to,speed\n{rows}"), error);
    }
    assert_refused(&passing_loop(), "km,speed\n11,50\n10.5,60", "cell A3: change points must rise");
    assert_refused(&passing_loop(), "km,speed (knots)\n11,50", "cell B1: “knots” is no known unit");
    assert_refused(&passing_loop(), "km,speed,dir\n11,50,up", "cell C2: “up” does not tell");
}

#[test]
fn a_unit_is_not_mistaken_for_one_that_is_written_like_it() {
    let table = |title| format!("track,from,to,{title}\nT1,0,1600,5");
    for title in ["gradient (%o)", "gradient %0"] {
        assert_eq!(profile(&import(&passing_loop(), table(title)).0, "T1"), "0..1600 5‰");
    }
    assert_refused(&passing_loop(), table("gradient (1/1000)"), "cell D1: “1000” in this title");
    assert_refused(&passing_loop(), "track,offset (100 m),speed\nT1,5,50", "cell B1: “100” in");
    assert_refused(&passing_loop(), "stationing (ft),speed\n10+50,50", "cell A2: “10+50” would be");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_table_says_what_single_edits_would(rows in prop::collection::vec((0..800, 1..100, 1..9, 0..3_usize), 1..6)) {
        let (mut imported, mut edited) = (passing_loop(), passing_loop());
        for (from, length, value, way) in rows {
            let (to, word) = (from + length, ["forward", "backward", "both"][way]);
            let table = format!("track,from,to,speed,gradient,direction\n2,{from},{to},{value},{value},{word}");
            imported = import(&imported, table).0;
            let limit = SpeedLimit::new(Speed::whole(value), Direction::BOTH.get(way).copied());
            for kind in [RangeKind::Speed(limit), RangeKind::Gradient(Gradient::whole(value))] {
                Change::new(&mut edited).set_range(&"T3".into(), metres(from)..metres(to), kind);
            }
        }
        let places = (0..905).flat_map(|place| Direction::BOTH.map(|direction| (metres(place), direction)));
        for (place, direction) in places {
            let [imported, edited] = [&imported, &edited].map(|project| {
                let here = project.ranges.iter().filter(|range| &*range.track == "T3" && (range.from..range.to).contains(&place));
                let mut values = Vec::from_iter(here.filter_map(|range| match range.kind {
                    RangeKind::Gradient(gradient) => Some(gradient.to_string()),
                    RangeKind::Speed(limit) => limit.applies(direction).then(|| limit.speed.to_string()),
                    _ => None,
                }));
                values.sort();
                values
            });
            prop_assert_eq!(imported, edited);
        }
    }
}
