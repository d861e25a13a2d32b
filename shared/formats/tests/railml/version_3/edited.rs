//! Files that Pointwork wrote, as they are and after another program has edited them.

use std::collections::BTreeSet;

use pointwork_compiler::compile;
use pointwork_formats::RailmlVersion::{V3_2, V3_3};
use pointwork_layout::{Change, Length, Project, SignalKind, Spot};

use super::support::{VERSIONS, profile, read, replaced, sample_project, signal, written};
use crate::{errors, saved};

fn assert_same(read: &Project, project: &Project) {
    let ranges = |project: &Project| {
        let ranges = project.ranges.iter();
        BTreeSet::from_iter(
            ranges.map(|range| format!("{:?}", (&range.track, range.from, range.to, range.kind))),
        )
    };
    assert_eq!((ranges(read), read.ranges.len()), (ranges(project), project.ranges.len()));
    let mut read = read.clone();
    (read.ranges, read.listed_routes) = (project.ranges.clone(), Vec::new());
    assert_eq!(read.to_json(), project.to_json());
}

/// The sample project, with a piece of its JSON replaced.
fn sample_with(old: &str, new: &str) -> Project {
    Project::from_json(&replaced(&sample_project().to_json(), old, new)).unwrap()
}

/// Removes the lines that contain `words`. The export puts each tag on a line of its own.
fn without_lines(text: &str, words: &str) -> String {
    assert!(text.contains(words));
    Vec::from_iter(text.lines().filter(|line| !line.contains(words))).join("\n")
}

#[test]
fn a_file_of_release_1_opens_whole() {
    assert_same(&read(include_str!("samples/fork-release-1.railml")), &sample_project());
}

#[test]
fn closed_track_the_working_of_points_and_sections_names_come_back() {
    let points = r#""diverging": "right""#;
    for (old, new) in [
        (points, r#""fixed": "left""#),
        (points, r#""worked": "hand""#),
        (points, r#""fixed": "left", "sprung": "right", "worked": "hand""#),
        (r#""side": "left""#, r#""worked": "hand""#),
        (r#""length_mm": 800000"#, r#""length_mm": 800000, "out_of_use": true"#),
        (r#"{"id": "D2","#, r#"{"id": "D2", "sections": {"backward": "W 1"},"#),
    ] {
        let project = sample_with(old, new);
        for version in VERSIONS {
            assert_same(&read(&written(&project, version)), &project);
        }
    }
}

#[test]
fn another_creator_and_another_order_change_nothing() {
    /// Writes an element with the members of each container in reverse.
    fn reversed(node: roxmltree::Node<'_, '_>, text: &str) -> String {
        let mut children = Vec::from_iter(node.children().filter(|child| child.is_element()));
        let Some((first, last)) = children.first().copied().zip(children.last().copied()) else {
            return text[node.range()].into();
        };
        if first.tag_name().name() != "coordinate" {
            children.reverse();
        }
        let within = String::from_iter(children.into_iter().map(|child| reversed(child, text)));
        [
            &text[node.range().start..first.range().start],
            &within,
            &text[last.range().end..node.range().end],
        ]
        .concat()
    }
    let valley = include_str!("../../../../../examples/valley-line.json");
    for project in [sample_project(), Project::from_json(valley).unwrap()] {
        for version in VERSIONS {
            let text = written(&project, version);
            let text = replaced(&text, ">Pointwork<", ">Another<");
            let text = reversed(roxmltree::Document::parse(&text).unwrap().root_element(), &text);
            assert_same(&read(&text), &project);
        }
    }
}

#[test]
fn an_edit_wins_over_what_pointwork_wrote() {
    let text = written(&sample_project(), V3_2);
    let edited = |old, new| {
        let project = read(&replaced(&text, old, new));
        assert_eq!(errors(&project), "");
        assert_eq!(project.decisions, sample_project().decisions);
        project
    };
    let metres = |metres| Some(Length::from_whole_metres(metres));
    let moved = edited(r#"netElementRef="down" pos="500""#, r#"netElementRef="down" pos="450""#);
    assert_eq!(moved.objects.get("C").map(|object| object.offset), metres(450));
    assert!(
        profile(&edited(r#"maxSpeed="120""#, r#"maxSpeed="70""#)).contains("in 0..300: speed 70")
    );
    let distant = edited(r#"id="Z_x_il" function="main""#, r#"id="Z_x_il" function="distant""#);
    assert_eq!(signal(&distant, "Z").kind, SignalKind::Distant);
    assert_eq!(edited(">Fork<", ">Spoon<").name, "Spoon");
    assert_eq!(edited(r#"countryID="0""#, r#"countryID="81""#).settings.links.nid_c, 81);
    let redrawn = edited(r#"x="280" y="80""#, r#"x="300" y="80""#);
    assert_eq!(redrawn.schematic.bends["down"], [Spot { x: 300, y: 80 }]);
    let renamed = edited(r#"assetName name="TS-P""#, r#"assetName name="W1""#);
    assert_eq!(renamed.objects.get("D2").unwrap().sections.backward, "W1");

    let stated = edited(r#"distance="50""#, r#"distance="35""#);
    assert_eq!(signal(&stated, "1 B").danger_point, metres(35));
    let derived = edited(r#"hazard50000" distance="50""#, r#"hazard50000" distance="35""#);
    assert_eq!(signal(&derived, "C").danger_point, metres(35));
}

#[test]
fn a_derived_balise_number_is_kept_once_it_is_edited() {
    let project = sample_project();
    let derived = compile(&project).balises[1].number;
    let text =
        replaced(&written(&project, V3_3), &format!(r#"groupID="{derived}""#), r#"groupID="9""#);
    assert!(saved(&read(&text), "id: bg2").contains("number: 9"));
}

#[test]
fn a_decision_about_a_renamed_signal_is_not_dropped_in_silence() {
    let text = replaced(&written(&sample_project(), V3_2), r#"="C""#, r#"="C9""#);
    assert!(compile(&read(&text)).errors().any(|error| error.message.contains("forbidden route")));
}

#[test]
fn lost_decisions_are_an_error_until_the_engineer_accepts_that() {
    for version in VERSIONS {
        let text = without_lines(&written(&sample_project(), version), "<designator");
        let text = replaced(&text, ">Pointwork<", ">Another<");
        let mut project = read(&text);
        assert_eq!(signal(&project, "C").danger_point, None);
        let found = Vec::from_iter(compile(&project).errors().cloned());
        assert!(found.len() == 1 && found[0].message.contains("decisions are lost"), "{found:?}");
        assert!(found[0].message.contains("the springs of points"));
        Change::new(&mut project).fix(&found[0]);
        assert_eq!(compile(&project).errors().count(), 0);

        let renumbered = text.replace("_x_", "_").replace("_pointwork:", "other");
        assert!(errors(&read(&renumbered)).contains("decisions are lost"));
    }
}

#[test]
fn an_element_that_has_lost_its_designators_is_an_error() {
    let text = without_lines(&written(&sample_project(), V3_3), "_pointwork:sprung");
    assert!(errors(&read(&text)).contains("<switchIS> Q has lost its"));
}

#[test]
fn a_name_that_two_sections_share_is_written_as_it_was_given() {
    let file = include_str!("../../../../../examples/passing-loop.json");
    let mut project = pointwork_layout::Project::from_json(file).unwrap();
    for toward in pointwork_layout::Direction::BOTH {
        pointwork_compiler::control::name_section(
            &mut Change::new(&mut project),
            "D4",
            toward,
            "007",
        );
    }
    let text = written(&project, V3_3);
    assert_eq!(text.matches(r#"name="007""#).count(), 2);
    assert_eq!(read(&text).objects, project.objects);
}
