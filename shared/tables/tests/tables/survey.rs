use pointwork_layout::{Length, MapPoint, Plan};

use crate::{assert_refused, import, passing_loop};

const SAMPLE: &str = include_str!("../../../../examples/tables/survey.csv");

#[test]
fn points_become_plans_and_heights() {
    let geometry = import(&passing_loop(), SAMPLE).0.geometry;
    assert_eq!(geometry.coordinate_system.as_deref(), Some("EPSG:25832"));
    let heights =
        geometry.alignments["T1"].heights.iter().map(|point| (point.0.metres(), point.1.metres()));
    assert_eq!(Vec::from_iter(heights), [(0.0, 120.0), (700.0, 120.0), (1600.0, 116.4)]);
}

#[test]
fn a_survey_against_its_tracks_is_turned_round() {
    let mut lines = Vec::from_iter(SAMPLE.lines());
    lines[1..].reverse();
    let (project, report) = import(&passing_loop(), lines.join("\n"));
    assert_eq!(project, import(&passing_loop(), SAMPLE).0);
    assert_eq!(
        report.assumed[0],
        "cell A11: the points run against track T1, and are turned round"
    );
}

#[test]
fn degrees_are_projected_and_heights_keep_the_plan() {
    let project = import(&passing_loop(), "track,lat,lon\nT1,0,9\nT1,0,9.01437880").0;
    assert_eq!(project.geometry.coordinate_system.as_deref(), Some("EPSG:32632"));
    let levelled = import(&project, "km,height\n10.5,7\n10,2").0;
    let alignment = &levelled.geometry.alignments["T1"];
    let ends =
        [500_000, 501_600].map(|east| MapPoint(Length::from_whole_metres(east), Length::ZERO));
    assert_eq!(alignment.plan, Some(Plan::Polyline(ends.into())));
    assert_eq!(alignment.gradients()[0].1.value(), 10.0);
}

#[test]
fn conflicts_are_refused() {
    let mut project = import(&passing_loop(), SAMPLE).0;
    assert_refused(
        &project,
        SAMPLE.replace("25832", "25833"),
        "cell E2: the table is in EPSG:25833, but",
    );
    assert_refused(
        &project,
        "track,x,y\nT1,0,0\nT1,700,0",
        "cell A2: track T1 is 1600 m long, and",
    );
    assert_refused(
        &project,
        "track,lon,lat\nT1,100,0\nT1,100.1,0",
        "cell B2: this place is far outside",
    );
    project.geometry.coordinate_system = Some("EPSG:31467".into());
    assert_refused(
        &project,
        "track,lon,lat\nT1,9,0\nT1,9.1,0",
        "cell B1: degrees cannot be converted",
    );
}
