use pointwork_compiler::compile;
use pointwork_layout::*;
use pointwork_reports::compare::{Comparison, SiteWork};
use pointwork_reports::{Labels, ReportTable, Sheet};
pub use pointwork_test_projects::layout;

pub fn sheet(project: &Project, table: ReportTable) -> Sheet {
    let compilation = compile(project);
    assert_eq!(compilation.errors().next(), None);
    table.sheet(&Labels::new(project, &compilation))
}

/// A line for each row: its first cell and those of `columns`, with `-` for an empty one.
pub fn cells(project: &Project, table: ReportTable, columns: &[&str]) -> String {
    let sheet = sheet(project, table);
    let at = |&title: &&str| sheet.columns.iter().position(|column| column.title == title).unwrap();
    let line = |cells: &[String]| {
        let chosen = [0]
            .into_iter()
            .chain(columns.iter().map(at))
            .map(|at| if cells[at].is_empty() { "-" } else { &cells[at] });
        Vec::from_iter(chosen).join("; ")
    };
    Vec::from_iter(sheet.rows.iter().map(|row| line(&row.cells))).join("\n")
}

pub fn diagnostics(project: &Project, code: Code) -> Vec<Diagnostic> {
    compile(project).diagnostics.into_iter().filter(|diagnostic| diagnostic.code == code).collect()
}

pub fn messages(project: &Project, code: Code) -> String {
    Vec::from_iter(diagnostics(project, code).into_iter().map(|diagnostic| diagnostic.message))
        .join("\n")
}

pub fn passing_loop() -> Project {
    Project::from_json(include_str!("../../../../examples/passing-loop.json")).unwrap()
}

/// A project from the folder of cases beside the tests.
pub fn case(name: &str) -> Project {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Project::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A comparison without the work on site, which `pointwork-inspection` finds and tests.
pub fn compare(old: &Project, new: &Project) -> Comparison {
    Comparison::new(
        &Labels::new(old, &compile(old)),
        &Labels::new(new, &compile(new)),
        SiteWork::default(),
    )
}

pub fn titles(comparison: &Comparison) -> Vec<&str> {
    comparison.changes.iter().map(|change| &*change.title).collect()
}

pub fn edited(project: &Project, edit: impl FnOnce(&mut Change<'_>)) -> Project {
    let mut project = project.clone();
    edit(&mut Change::new(&mut project));
    project
}
