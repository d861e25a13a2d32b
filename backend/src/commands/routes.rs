use std::path::Path;

use pointwork_compiler::{Graph, Route, compile};
use pointwork_layout::{Code, Diagnostic, Project, natural_order};
use serde::Serialize;

use crate::files;
use crate::report::{Outcome, Report, table};

#[derive(Serialize)]
struct Row<'a> {
    id: String,
    start: &'a str,
    end: &'a str,
    index: u128,
    positions: &'a str,
    length_m: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    forbidden: bool,
}

impl<'a> From<&'a Route> for Row<'a> {
    fn from(route: &'a Route) -> Self {
        Self {
            id: route.id(),
            start: &route.start.id,
            end: &route.end.id,
            index: route.index,
            positions: &route.positions,
            length_m: route.length.metres(),
            forbidden: route.forbidden,
        }
    }
}

pub fn routes(file: &Path) -> Outcome {
    #[derive(Serialize)]
    struct Table<'a> {
        routes: Vec<Row<'a>>,
    }
    let project = files::read_project(file)?;
    let mut compilation = compile(&project);
    let routes = &mut compilation.routes;
    routes.sort_by(|a, b| {
        natural_order(&a.start.id, &b.start.id).then_with(|| natural_order(&a.end.id, &b.end.id))
    });
    let rows = Table { routes: routes.iter().map(Row::from).collect() };
    Ok(Report::new(for_people(&project, routes), rows, compilation.diagnostics))
}

pub fn route(file: &Path, start: &str, end: &str, index: u128) -> Outcome {
    let project = files::read_project(file)?;
    let mut route = Route::find(&Graph::new(&project), start, end, index)?;
    route.forbidden = project.decisions.forbidden_routes.contains(&route.key());
    // An answer from a broken layout may be wrong. That its table is too long to list is no harm.
    let casts_doubt = |own: &Diagnostic| own.is_error() || own.code == Code::SidesAssumed;
    let doubts: Vec<_> =
        pointwork_compiler::check(&project).into_iter().filter(casts_doubt).collect();
    let (text, row) = (for_people(&project, std::slice::from_ref(&route)), Row::from(&route));
    Ok(if doubts.is_empty() {
        Report::bare(text, crate::report::to_json(&row))
    } else {
        Report::new(text, row, doubts)
    })
}

fn for_people(project: &Project, routes: &[Route]) -> String {
    let row = |route: &Route| {
        [
            route.id(),
            project.label(&route.start.id).into(),
            project.label(&route.end.id).into(),
            route.index.to_string(),
            route.positions.clone(),
            format!("{:.1}", route.length.metres()),
            if route.forbidden { "forbidden" } else { "" }.into(),
        ]
    };
    table(
        ["Route", "From", "To", "Index", "Positions", "Length m", ""],
        &["Index", "Length m"],
        routes.iter().map(row),
    )
}
