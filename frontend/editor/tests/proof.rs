//! What the Proof panel is given to show.

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_editor::file_worker::File;
use pointwork_editor::proof::{Mark, Place, ProofView, prove};
use pointwork_layout::Project;
use serde_json::{Value, json};

fn passing_loop(edit: impl FnOnce(&mut Value)) -> Project {
    let mut file =
        serde_json::from_str(include_str!("../../../examples/passing-loop.json")).unwrap();
    edit(&mut file);
    Project::from_json(&file.to_string()).unwrap()
}

fn swap_legs(file: &mut Value) {
    file["tracks"][1]["start"]["port"] = "left".into();
    file["tracks"][2]["start"]["port"] = "right".into();
}

fn release_of(project: &Project) -> Vec<File> {
    let images = Release::build(project, &compile(project)).unwrap().into_files();
    images
        .iter()
        .map(|image| File { name: image.name().into(), content: image.content() })
        .collect()
}

fn view(project: &Project, files: Vec<File>) -> ProofView {
    prove(project, files, &|_| {}).unwrap()
}

fn refusal(project: &Project, files: Vec<File>) -> String {
    prove(project, files, &|_| {}).err().expect("there should be no verdict")
}

#[test]
fn a_sound_station_is_marked_as_proved_throughout() {
    let view = view(&passing_loop(|_| {}), Vec::new());
    assert!(view.markup.contains("Proved.") && view.script.is_none());
    assert!(!view.marks[Mark::Proved as usize].stretches.is_empty());
    for mark in [Mark::Undecided, Mark::Violated] {
        assert_eq!(view.marks[mark as usize], Place::default());
    }
}

#[test]
fn a_violated_place_is_not_also_marked_as_proved() {
    let view = view(&passing_loop(swap_legs), release_of(&passing_loop(|_| {})));
    assert!(view.markup.contains("Violated.") && view.markup.contains("The run"));
    let [proved, violated] = [Mark::Proved, Mark::Violated].map(|mark| &view.marks[mark as usize]);
    assert_ne!(*violated, Place::default());
    assert!(violated.elements.iter().all(|id| !proved.elements.contains(id)));
    assert!(view.places.iter().all(|place| *place != Place::default()));
}

#[test]
fn an_empty_project_has_nothing_to_prove() {
    assert!(refusal(&Project::default(), Vec::new()).contains("nothing to prove"));
}

#[test]
fn a_project_with_errors_is_not_proved_even_by_sound_images() {
    let faulty = passing_loop(|file| {
        file["units"] = json!([{"id": "cab", "kind": "onboard", "serves": "no-such-train"}]);
    });
    for files in [Vec::new(), release_of(&passing_loop(|_| {}))] {
        let refusal = refusal(&faulty, files);
        assert!(refusal.contains("listed under Problems"), "{refusal}");
    }
}

#[test]
fn logic_that_the_slot_cannot_hold_is_not_proved() {
    let project = passing_loop(|file| {
        file["units"] = json!([{"id": "interlocking", "kind": "interlocking", "slot_bytes": 8192}]);
    });
    let refusal = refusal(&project, Vec::new());
    assert!(refusal.contains("slot"), "{refusal}");
}

#[test]
fn the_files_must_hold_exactly_one_interlocking() {
    let project = passing_loop(|_| {});
    let mut files = release_of(&project);
    let manifest = Vec::from_iter(files.pop());
    assert!(refusal(&project, manifest).starts_with("None of these files"));
    files.extend(release_of(&passing_loop(swap_legs)));
    assert!(refusal(&project, files).ends_with("Open only one of them."));
}
