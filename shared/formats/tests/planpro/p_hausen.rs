//! The derived tables of P-Hausen, held against its planners'. `docs/p-hausen.md` explains each figure.

use std::collections::BTreeSet;

use pointwork_compiler::{Finding, compile};
use pointwork_formats::read_project;
use pointwork_layout::{Code, Length, ListedGuard, Project, RuleBook};

use super::support::reference;

fn p_hausen() -> Project {
    let file = "../p-hausen/p-hausen.planpro";
    let mut project = read_project(&reference(file), file).unwrap();
    project.settings.set_rule_book(RuleBook::named("db").unwrap());
    project
}

fn findings(project: &Project, code: Code) -> Vec<Finding> {
    let mut findings = compile(project).audit;
    findings.retain(|finding| finding.diagnostic.code == code);
    findings
}

/// What the source calls the subject of each finding, in alphabetical order.
fn subjects(project: &Project, code: Code) -> Vec<String> {
    let mut names = Vec::from_iter(findings(project, code).into_iter().map(|at| at.source_name));
    names.sort();
    names
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn the_tables_do_not_depend_on_the_planners_answers() {
    let (project, mut bare) = (p_hausen(), p_hausen());
    (bare.listed_routes, bare.listed_tables) = Default::default();
    let [with, without] = [&project, &bare].map(|project| compile(project).control.entries);
    assert!(format!("{with:?}") == format!("{without:?}"));
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn of_141_paths_140_are_derived_as_one_route() {
    let project = p_hausen();
    let ids = project.listed_routes.iter().map(|route| route.id.trim_end_matches(".shunting"));
    assert_eq!(BTreeSet::from_iter(ids).len(), 141);
    assert_eq!(subjects(&project, Code::AuditRouteImpossible), ["60PHPM/60AA"]);
    assert_eq!(findings(&project, Code::AuditPositionDiffers), []);
    assert_eq!(findings(&project, Code::AuditRouteJoined), []);
    assert_eq!(findings(&project, Code::AuditRouteLacking).len(), 116);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn all_34_overlaps_have_the_required_length_and_the_release_delay() {
    let mut project = p_hausen();
    assert_eq!(findings(&project, Code::AuditOverlapDiffers), []);

    // Each figure was compared, since a wrong one is found.
    for overlap in &mut project.listed_tables.overlaps {
        overlap.required = overlap.required.map(|length| length + Length::from_whole_metres(1));
        overlap.release_delay = overlap.release_delay.map(|_| Default::default());
    }
    let found = findings(&project, Code::AuditOverlapDiffers);
    let count = |words| found.iter().filter(|at| at.diagnostic.message.contains(words)).count();
    assert_eq!([count("it requires"), count("it is freed after")], [34, 28]);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn all_31_flanks_of_the_planners_train_routes_are_theirs() {
    let mut project = p_hausen();
    assert_eq!(project.listed_tables.flanks.len(), 42);
    assert_eq!(findings(&project, Code::AuditFlankDiffers), []);

    let mut with_all_routes = project.clone();
    with_all_routes.listed_routes.clear();
    assert_eq!(subjects(&with_all_routes, Code::AuditFlankDiffers), ["60W7"; 2]);

    for flank in &mut project.listed_tables.flanks {
        flank.guards.push(ListedGuard::new("nothing", None));
    }
    assert_eq!(findings(&project, Code::AuditFlankDiffers).len(), 31);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn of_55_sections_45_are_theirs_and_no_foul_section_differs() {
    let project = p_hausen();
    assert_eq!(project.listed_tables.sections.len(), 55);
    assert_eq!(
        subjects(&project, Code::AuditSectionDiffers).join(" "),
        "59B111 60B114 60G221 60G322 60W1 60W2 60W31 60W33 60W34 60W36"
    );
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn every_junction_but_the_fixed_points_has_its_fouling_point_from_a_board() {
    let project = p_hausen();
    let junctions = project.nodes.iter().filter(|node| node.kind.is_junction());
    let (stated, unstated): (Vec<_>, Vec<_>) =
        junctions.partition(|node| node.fouling_point.is_some());
    assert_eq!((stated.len(), unstated.len(), &*unstated[0].name), (28, 1, "W22"));
    let at = |name| stated.iter().find(|node| node.name == name).unwrap().fouling_point;
    // The board of 60W6 stands just beyond the toe of 60W7, and those of the slip beyond its blades.
    let metres = ["60W6", "60W7", "60W28", "60W28AB.1"].map(|name| at(name).unwrap().mm() / 1000);
    assert_eq!(metres, [42, 42, 31, 48]);
}

#[test]
#[ignore = "needs POINTWORK_REFERENCE"]
fn the_derailers_with_one_drive_are_warned_of() {
    let project = p_hausen();
    let notes =
        project.import_notes.iter().filter(|note| note.message.contains("shares its drive"));
    let derailers = notes.filter_map(|note| Some(project.label(note.element.as_ref()?)));
    assert_eq!(Vec::from_iter(derailers), ["60W8.1", "60W8.2"]);
}
