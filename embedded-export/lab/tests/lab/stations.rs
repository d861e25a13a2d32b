//! Commissioning and the soak on sound stations.

use pointwork_builder::Release;
use pointwork_lab::commission::{Totals, Verdict, commission, junit, page};
use pointwork_lab::{LabStation, soak};
use pointwork_layout::{Length, Project};

use crate::support::{bench_of, example};

fn assert_commissions(bench: &LabStation, skipped: usize) {
    let cases = commission(bench, &drop);
    let failures = cases.iter().filter(|own| matches!(own.verdict, Verdict::Failed(_)));
    assert_eq!(Vec::from_iter(failures), [&cases[0]; 0]);
    assert_eq!(Totals::of(&cases).skipped, skipped);

    let control = &bench.compilation.control;
    let count = |test: &str| cases.iter().filter(|own| own.test.starts_with(test)).count();
    let allowed = || (0..control.entries.len()).filter(|&own| !control.entries[own].is_forbidden);
    let conflicts = allowed().flat_map(|own| control.conflicts(own));
    let conflicts = conflicts.filter(|own| !control.entries[own.with].is_forbidden);
    assert_eq!(count("The conflicting route"), conflicts.count());
    assert_eq!(
        [count("It sets"), count("It releases"), count("A train runs")],
        [allowed().count(); 3]
    );
}

fn assert_soaks(bench: &LabStation, steps: u32) {
    for seed in [1, 2] {
        let run = soak(bench, steps, seed, &drop);
        assert_eq!((run.steps, &run.violations[..]), (steps, &[][..]));
        let figures = run.statistics;
        assert!(figures.train_runs >= steps / 3000, "{figures}");
        assert!(figures.train_metres >= f64::from(steps) / 2.0, "{figures}");
        assert!(figures.faults_injected >= steps / 1000, "{figures}");
    }
}

fn assert_sound(project: Project, skipped: usize, steps: u32) {
    let bench = bench_of(project);
    assert_commissions(&bench, skipped);
    assert_soaks(&bench, steps);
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

/// Its units check the manifest, and their links the layout's fingerprint.
#[test]
fn a_release_that_carries_images_works_as_a_whole() {
    let earlier = bench_of(example("junction"));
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
    let mut bench = bench_of(project);
    let release =
        Release::build_since(&bench.project, &bench.compilation, &earlier.release().images)
            .unwrap();
    assert!(release.carries("balise/B8") && !release.carries("balise/B3"));
    bench.reflash(release).unwrap();
    assert_commissions(&bench, 0);
    // Trains that run by balises read the carried groups.
    assert_eq!(soak(&bench, 20_000, 1, &drop).violations, []);
}

#[test]
fn names_stay_text_in_the_reports() {
    let mut project = example("passing-loop");
    project.name = "<b>\"&".into();
    let project = Project::from_json(
        &project.to_json().replace(r#""id": "A","#, r#""id": "A", "name": "<i>\"&","#),
    );
    let bench = bench_of(project.unwrap());
    let cases = commission(&bench, &drop);
    let (html, xml) = (page(&bench, &bench.project, &cases), junit(&bench.project, &cases));
    assert!(xml.contains(r#"<testsuite name="Route &lt;i&gt;&quot;&amp;/N1/1""#), "{xml}");
    assert_eq!(xml.matches("<testcase ").count(), cases.len());
    assert!(html.contains("Route &lt;i&gt;"));
    assert!([html, xml].iter().all(|own| !own.contains("<i>") && !own.contains("<b>\"")));
}

mod reference {
    use super::*;

    fn station(name: &str) -> Project {
        let folder = std::env::var("POINTWORK_REFERENCE").unwrap();
        crate::support::read(&format!("{folder}/layouts/railml2/{name}.railml"))
    }

    /// A train at one of its signals stands in a section that the route needs clear.
    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn arna_is_sound() {
        assert_sound(station("arna"), 3, 100_000);
    }

    #[test]
    #[ignore = "needs POINTWORK_REFERENCE"]
    fn asker_is_sound() {
        assert_sound(station("asker"), 0, 100_000);
    }
}
