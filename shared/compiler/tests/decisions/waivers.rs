//! Waived warnings.

use std::collections::BTreeSet;

use pointwork_compiler::{compile, key_waivers};
use pointwork_layout::{Code, Diagnostic, Length, Project, Waiver};

use crate::{diagnostics, edit, example};

fn reasons(project: &Project, code: Code) -> Vec<Option<String>> {
    diagnostics(project, code).into_iter().map(|warning| warning.waived).collect()
}

fn rename(project: &mut Project, id: &str) {
    let mut element = project.element(id).unwrap();
    *element.name_mut() = "W 1".into();
    edit(project, |change| change.replace(element));
}

#[test]
fn a_waiver_of_release_1_outlasts_a_new_name_and_can_be_withdrawn() {
    let mut project = example("junction");
    let before = reasons(&project, Code::FlankContested);
    assert!(before.len() == 4 && before.iter().all(Option::is_some));
    rename(&mut project, "P1");
    assert_eq!(reasons(&project, Code::FlankContested), before);
    assert_eq!(diagnostics(&project, Code::WaiverUnused), []);

    let warnings = diagnostics(&project, Code::FlankContested);
    edit(&mut project, |change| change.waive(&warnings, None));
    assert_eq!(project.decisions.waivers, []);
}

#[test]
fn a_waiver_lapses_with_a_warning_when_its_figure_changes() {
    let mut keyed = example("passing-loop");
    edit(&mut keyed, |change| change.resize("T2", Length::from_whole_metres(950)));
    let warnings = diagnostics(&keyed, Code::GradientAssumed);
    edit(&mut keyed, |change| change.waive(&warnings, Some("Level")));
    let mut of_release_1 = keyed.clone();
    of_release_1.decisions.waivers[0].key = None;

    for mut project in [keyed, of_release_1] {
        assert_eq!(reasons(&project, Code::GradientAssumed), [Some("Level".into())]);
        edit(&mut project, |change| change.resize("T2", Length::from_whole_metres(960)));
        assert_eq!(reasons(&project, Code::GradientAssumed), [None]);
        assert_eq!(diagnostics(&project, Code::WaiverUnused).len(), 1);
    }
}

/// The file has warnings as release 1 worded them, each with its key. It is never made anew.
#[test]
fn the_words_of_release_1_are_recognised_whatever_a_warning_says_now() {
    let lines = include_str!("../cases/release-1-warnings.jsonl").lines();
    let mut codes = BTreeSet::new();
    for warning in lines.map(|line| serde_json::from_str::<Diagnostic>(line).unwrap()) {
        let mut waiver = Waiver::new(&warning, "Agreed");
        waiver.key = None;
        let mut reworded = warning.clone();
        reworded.message = "Other words.".into();
        assert!(waiver.resembles(&reworded), "{warning}");

        let figures = &mut reworded.key.as_mut().unwrap().facts;
        if let Some((_, figure)) = figures.iter_mut().find(|(name, _)| name.ends_with("_m")) {
            figure.insert(0, '1');
            assert!(!waiver.resembles(&reworded), "{warning}");
        }
        codes.insert(warning.code);
    }
    assert!(codes.len() == 26, "{codes:?}");
}

#[test]
fn keying_the_waivers_of_release_1_changes_no_diagnostic() {
    let mut project = example("junction");
    let before = compile(&project).diagnostics;
    project.apply(key_waivers(&project).unwrap());
    assert_eq!(compile(&project).diagnostics, before);
    assert_eq!(key_waivers(&project), None);
}
