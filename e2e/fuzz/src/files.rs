//! Projects, foreign layouts and tables.

use std::sync::LazyLock;

use pointwork_builder::{ExportError, Release};
use pointwork_compiler::compile;
use pointwork_formats::{read_project, write_railjson, write_railml};
use pointwork_layout::{Change, Project};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Row, Sheet, spreadsheet};

use crate::{JUNCTION, files_in};

static LOOP: LazyLock<Project> = LazyLock::new(|| {
    Project::from_json(include_str!("../../../examples/passing-loop.json")).unwrap()
});

/// Opens a project, and also compiles and exports it, since a file that opens can hold any values.
pub fn project(bytes: &[u8]) {
    let Some(project) = str::from_utf8(bytes).ok().and_then(|text| Project::from_json(text).ok())
    else {
        return;
    };
    opens_again(&project);
    let built = Release::build(&project, &compile(&project));
    assert!(!matches!(built, Err(ExportError::ReadBack { .. })), "{:?}", built.err());
}

pub fn layout(bytes: &[u8]) {
    if let Ok(project) = read_project(bytes, "layout") {
        opens_again(&project);
        compile(&project);
    }
}

pub fn table(bytes: &[u8]) {
    let (mut project, options) = (LOOP.clone(), pointwork_tables::Options::default());
    pointwork_tables::is_table(bytes);
    match pointwork_tables::apply(&mut Change::new(&mut project), bytes, "table", &options) {
        Ok(_) => opens_again(&project),
        Err(_) => assert!(project == *LOOP, "a refused table has changed the project"),
    }
}

fn opens_again(project: &Project) {
    let saved = project.to_json();
    assert_eq!(Project::from_json(&saved).unwrap().to_json(), saved);
}

pub fn projects() -> Vec<Vec<u8>> {
    let mut stations = vec![LOOP.clone(), JUNCTION.0.clone()];
    let valley = Project::from_json(include_str!("../../../examples/valley-line.json")).unwrap();
    stations.push(
        valley.cut_out(&valley.tracks.iter().take(4).map(|track| track.id.clone()).collect()),
    );
    stations.iter().map(|station| station.to_json().into()).collect()
}

pub fn layouts() -> Vec<Vec<u8>> {
    let mut seeds = [files_in("e2e/fuzz/seeds"), files_in("backend/tests/cases")].concat();
    for project in projects().iter().map(|file| read_project(file, "").unwrap()) {
        seeds.extend(
            [write_railml, write_railjson].map(|write| write(&project).unwrap().content.into()),
        );
    }
    // Longer seeds slow the fuzzer down, and hold nothing new.
    seeds.retain(|seed| seed.len() < 30_000);
    seeds
}

pub fn tables() -> Vec<Vec<u8>> {
    let row = Row::from(["T1", "0", "700", "80"].map(String::from));
    let sheet = Sheet::new(
        "Speeds",
        &[Text("Track"), Number("From (m)"), Number("To (m)"), Number("Speed (km/h)")],
        [row],
    );
    [files_in("examples/tables"), vec![spreadsheet::xlsx(&[sheet]).unwrap()]].concat()
}
