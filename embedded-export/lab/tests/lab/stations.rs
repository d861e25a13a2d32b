//! Commissioning and the soak on sound stations.

use pointwork_builder::Release;
use pointwork_lab::commission::{Totals, Verdict, commission, junit, page};
use pointwork_lab::{LabStation, soak};
use pointwork_layout::{Length, Project};

use crate::support::{example, station_of};

fn assert_commissions(station: &LabStation, skipped: usize) {
    let cases = commission(station, &drop);
    let failures = cases.iter().filter(|case| matches!(case.verdict, Verdict::Failed(_)));
    assert_eq!(Vec::from_iter(failures), [&cases[0]; 0]);
    assert_eq!(Totals::of(&cases).skipped, skipped);

    let control = &station.compilation.control;
    let count = |test: &str| cases.iter().filter(|case| case.test.starts_with(test)).count();
    let allowed =
        || (0..control.entries.len()).filter(|&entry| !control.entries[entry].is_forbidden);
    let conflicts = allowed().flat_map(|entry| control.conflicts(entry));
    let conflicts = conflicts.filter(|conflict| !control.entries[conflict.with].is_forbidden);
    assert_eq!(count("The conflicting route"), conflicts.count());
    assert_eq!(
        [count("It sets"), count("It releases"), count("A train runs")],
        [allowed().count(); 3]
    );
}

fn assert_soaks(station: &LabStation, steps: u32) {
    for seed in [1, 2] {
        let run = soak(station, steps, seed, &drop);
        assert_eq!((run.steps, &run.violations[..]), (steps, &[][..]));
        let figures = run.statistics;
        assert!(figures.train_runs >= steps / 3000, "{figures}");
        assert!(figures.train_metres >= f64::from(steps) / 2.0, "{figures}");
        assert!(figures.faults_injected >= steps / 1000, "{figures}");
    }
}

fn assert_sound(project: Project, skipped: usize, steps: u32) {
    let station = station_of(project);
    assert_commissions(&station, skipped);
    assert_soaks(&station, steps);
}

#[test]
fn the_small_examples_are_sound() {
    for name in ["figure-2", "passing-loop", "junction"] {
        assert_sound(example(name), 0, 40_000);
    }
}

#[test]
fn the_valley_line_is_sound() {
    assert_sound(example("valley-line"), 0, 10_000);
}

/// The release's units check the manifest, and their links check the layout's fingerprint.
#[test]
fn a_release_that_carries_images_works_as_a_whole() {
    let earlier = station_of(example("junction"));
    let mut project = example("junction");
    let mut signal = project.objects.get("N1").unwrap().clone();
    signal.offset = signal.offset + Length::from_mm(10_000);
    project.objects = project
        .objects
        .iter()
        .filter(|object| object.id != signal.id)
        .cloned()
        .chain([signal.clone()])
        .collect();
    project.settings.security_counter += 1;
    let mut station = station_of(project);
    let release =
        Release::build_since(&station.project, &station.compilation, &earlier.release().images)
            .unwrap();
    assert!(release.carries("balise/B8") && !release.carries("balise/B3"));
    station.reflash(release).unwrap();
    assert_commissions(&station, 0);
    // Trains that run by balises read the carried groups.
    assert_eq!(soak(&station, 20_000, 1, &drop).violations, []);
}

#[test]
fn names_stay_text_in_the_reports() {
    let mut project = example("passing-loop");
    project.name = "<b>\"&".into();
    let project = Project::from_json(
        &project.to_json().replace(r#""id": "A","#, r#""id": "A", "name": "<i>\"&","#),
    );
    let station = station_of(project.unwrap());
    let cases = commission(&station, &drop);
    let (html, xml) = (page(&station, &station.project, &cases), junit(&station.project, &cases));
    assert!(xml.contains(r#"<testsuite name="Route &lt;i&gt;&quot;&amp;/N1/1""#), "{xml}");
    assert_eq!(xml.matches("<testcase ").count(), cases.len());
    assert!(html.contains("Route &lt;i&gt;"));
    assert!([html, xml].iter().all(|report| !report.contains("<i>") && !report.contains("<b>\"")));
}

mod reference {
    use super::*;

    fn reference_project(name: &str) -> Project {
        let folder = std::env::var("POINTWORK_REFERENCE").unwrap();
        crate::support::read(&format!("{folder}/layouts/railml2/{name}.railml"))
    }

    /// At one of Arna's signals, a waiting train stands in a section that the route needs clear.
    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn arna_is_sound() {
        assert_sound(reference_project("arna"), 3, 100_000);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn asker_is_sound() {
        assert_sound(reference_project("asker"), 0, 100_000);
    }
}
