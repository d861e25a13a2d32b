use std::mem;
use std::path::Path;

use pointwork_compiler::{Compilation, compile};
use pointwork_layout::Project;
use serde_json::{Value, json};

use super::slots::check_slots;
use crate::report::{Outcome, Report, printable};
use crate::{files, outputs};

pub fn check(file: &Path) -> Outcome {
    let project = files::read_project(file)?;
    let mut compilation = compile(&project);
    compilation.diagnostics.splice(..0, check_slots(&project, &compilation));
    let (text, summary) = summary(&project, &compilation);
    let diagnostics = mem::take(&mut compilation.diagnostics);
    // The process ends next, and freeing a large table piece by piece would only delay that.
    mem::forget(compilation);
    Ok(Report::new(text, json!({"summary": summary}), diagnostics))
}

/// Draws the plan. A plan with errors is drawn too, and marked as a draft.
pub fn draw(file: &Path, output: &Path) -> Outcome {
    let mut project = files::read_project(file)?;
    project.complete_drawing();
    let compilation = compile(&project);
    outputs::write(output, pointwork_drawing::plan_sheet(&project, &compilation).as_bytes())?;
    let (text, data) =
        (format!("Wrote {}\n", output.display()), json!({"plan": output.to_string_lossy()}));
    Ok(Report::new(text, data, compilation.errors().cloned().collect()))
}

pub fn schema() -> Outcome {
    let schema = Project::json_schema();
    Ok(Report::bare(schema.clone(), schema))
}

pub fn summary(project: &Project, compilation: &Compilation) -> (String, Value) {
    let (summary, routes) = (compilation.summary, compilation.routes.len());
    let errors = compilation.errors().count();
    let text = format!(
        "{}\n  track         {}\n  points        {}\n  main signals  {}\n  routes        {routes}\n  \
         errors        {errors}\n  warnings      {}\n",
        printable(&project.name),
        summary.length,
        summary.points,
        summary.main_signals,
        compilation.diagnostics.len() - errors,
    );
    let json = json!({
        "points": summary.points,
        "main_signals": summary.main_signals,
        "length_m": summary.length.metres(),
        "routes": routes,
    });
    (text, json)
}
