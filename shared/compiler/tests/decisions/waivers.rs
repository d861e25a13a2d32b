//! Waived warnings.

use std::collections::BTreeSet;

use pointwork_compiler::{compile, key_waivers};
use pointwork_layout::{
    Code, Diagnostic, Direction, Gradient, Length, ObjectKind, Project, RangeKind, Waiver,
};

use crate::{diagnostics, edit, example, key, rename};

fn reasons(project: &Project, code: Code) -> Vec<Option<String>> {
    diagnostics(project, code).into_iter().map(|warning| warning.waived).collect()
}

#[test]
fn a_waiver_of_release_1_outlasts_a_new_name_and_can_be_withdrawn() {
    let mut project = example("junction");
    let before = reasons(&project, Code::FlankContested);
    assert!(before.len() == 4 && before.iter().all(Option::is_some));
    rename(&mut project, "P1", "W 1");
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

/// The key of this warning holds words. They are stored, so they must not follow the message.
#[test]
fn the_key_for_what_a_balise_group_lacks_keeps_the_words_of_release_1() {
    let (mut project, metres) = (example("passing-loop"), Length::from_whole_metres);
    edit(&mut project, |change| {
        let one_balise = ObjectKind::balise_group(Some(Direction::Forward), Some(1));
        change.add_object(&"T1".into(), metres(1290), one_balise);
        for step in 1..=20 {
            let (track, from) = ("T3".into(), metres(200 + 20 * step));
            change.add_object(&track, from, ObjectKind::balise_group(None, None));
            let gradient = RangeKind::Gradient(Gradient::whole(step));
            change.set_range(&track, from..from + metres(20), gradient);
        }
    });
    let warnings = diagnostics(&project, Code::BaliseGroupTooSmall);
    let mut keys = warnings.into_iter().filter_map(|warning| warning.key);
    let on_loop = keys.find(|found| found.route == Some(key("A", "N2", "L"))).unwrap();
    assert_eq!(
        on_loop.facts["lacking"],
        "the national values, or for every step of its profiles, which are merged toward the \
         restrictive side, or for all of its linking"
    );
}
