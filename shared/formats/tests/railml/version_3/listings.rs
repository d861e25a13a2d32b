//! Fouling points, and the file's own overlaps, flank protection and sections.

use pointwork_compiler::compile;
use pointwork_layout::{Code, Length, Project};

use super::support::{Fork, VERSIONS, at, main_signal, read, replaced, sample_project, written};
use crate::saved;

#[test]
fn the_further_clearance_point_is_the_fouling_point() {
    let point = |id, place| at("trainDetectionElement", id, place, r#"type="clearancePoint""#, "");
    let functional = point("x", ("b", 45)) + &point("y", ("c", 47)) + &point("z", ("a", 950));
    let project = Fork { functional: &functional, ..Fork::default() }.read();
    assert_eq!(project.nodes.get("p").unwrap().fouling_point, Some(Length::from_whole_metres(47)));
    assert_eq!(
        saved(&project, "offset_mm"),
        "{id: z, track: a, offset_mm: 950000, kind: {reference_point: other}}"
    );
}

#[test]
fn a_fouling_point_is_written_as_clearance_points_if_its_legs_reach_that_far() {
    for (millimetres, points) in [(48_001, 2), (5_000, 2), (2_000_000, 0)] {
        let keys =
            format!(r#"{{"id": "P", "turnout_type": "190", "fouling_point_mm": {millimetres},"#);
        let json = replaced(&sample_project().to_json(), r#"{"id": "P","#, &keys);
        let project = Project::from_json(&json).unwrap();
        for version in VERSIONS {
            let text = written(&project, version);
            assert_eq!(text.matches(r#"type="clearancePoint""#).count(), points);
            assert_eq!(text.matches("<hasGaugeClearanceMarker").count(), points);
            let again = read(&text);
            assert!(again.nodes == project.nodes && again.objects == project.objects);
        }
    }
}

#[test]
fn overlaps_flanks_and_sections_are_audited_and_outlast_an_export() {
    let detector = |id, place| at("trainDetectionElement", id, place, "", "");
    let functional = main_signal("A", ("a", 100))
        + &main_signal("B", ("b", 500))
        + &detector("d1", ("b", 500))
        + &detector("d2", ("b", 600))
        + &detector("d3", ("b", 700));
    let assets = r#"<tvdSections><tvdSection id="s"><assetName name="G"/>
        <hasDemarcatingTraindetector ref="d1"/><hasDemarcatingTraindetector ref="d3"/></tvdSection></tvdSections>
        <routes><route id="r"><routeEntry><refersTo ref="A"/></routeEntry>
        <routeExit><refersTo ref="B"/><hasOverlap ref="o"/></routeExit>
        <additionalRelation ref="f" usageAs="inFlankProtection"/></route></routes>
        <routeRelations><routeRelation id="f"><requiredSignalAspect><relatedSignalAndAspect>
        <refersToSignal ref="B"/></relatedSignalAndAspect></requiredSignalAspect></routeRelation></routeRelations>
        <overlaps><overlap id="o" length="30"><hasTvdSection ref="s"/><overlapRelease>
        <overlapReleaseTimer timerValue="PT1M30S" overlapReleaseCondition="startTimerUponOccupation"/>
        </overlapRelease></overlap></overlaps>"#;
    let project = Fork { functional: &functional, assets, ..Fork::default() }.read();
    assert_eq!(
        project.listed_tables.overlaps[0].release_delay.map(|delay| delay.value()),
        Some(90.0)
    );
    let findings = compile(&project).audit.into_iter().map(|finding| finding.diagnostic);
    let findings = findings.filter(|found| found.code != Code::AuditRouteLacking);
    assert_eq!(
        Vec::from_iter(findings.map(|found| found.message)),
        [
            "The source protects its route r by B, but here it is protected by nothing.",
            "The source's section G is divided here, by detector d2.",
            "The source's overlap o differs: it is 30 m long, and the rule book requires 50 m."
        ]
    );
    for version in VERSIONS {
        assert_eq!(read(&written(&project, version)).listed_tables, project.listed_tables);
    }
}
