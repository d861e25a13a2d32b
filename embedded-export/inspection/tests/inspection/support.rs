use pointwork_compiler::compile;
use pointwork_inspection::site_work;
use pointwork_layout::{Change, Project};
use pointwork_reports::Labels;
use pointwork_reports::compare::Comparison;

pub fn compare(old: &Project, new: &Project) -> Comparison {
    let (before, after) = (compile(old), compile(new));
    compare_compiled(&Labels::new(old, &before), &Labels::new(new, &after))
}

pub fn compare_compiled(old: &Labels<'_>, new: &Labels<'_>) -> Comparison {
    Comparison::new(old, new, site_work(old, new))
}

pub fn edited(project: &Project, edit: impl FnOnce(&mut Change<'_>)) -> Project {
    let mut project = project.clone();
    edit(&mut Change::new(&mut project));
    project
}
