use std::ops::Range;
use std::path::Path;

use pointwork_compiler::{Closure, Compilation, Graph, Route, compile};
use pointwork_layout::{Code, Diagnostic, Project, natural_order};
use pointwork_reports::ColumnSpec::{Number, Text};
use serde::Serialize;

use crate::files;
use crate::report::{Outcome, Report, table};

#[derive(Serialize)]
pub(super) struct Row<'a> {
    id: String,
    start: &'a str,
    end: &'a str,
    index: u128,
    positions: &'a str,
    length_m: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    forbidden: bool,
    /// The closed track or the fixed points that rule the route out.
    #[serde(skip_serializing_if = "Option::is_none")]
    closed_by: Option<&'a str>,
    #[serde(skip)]
    closure: Option<Closure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    governing_train: Option<&'a str>,
}

impl<'a> Row<'a> {
    fn new(project: &'a Project, route: &'a Route) -> Self {
        Self {
            id: route.id(),
            start: &route.start.id,
            end: &route.end.id,
            index: route.index,
            positions: &route.positions,
            length_m: route.length.metres(),
            forbidden: route.forbidden,
            closed_by: route.closure.map(|closure| &**closure.id(project)),
            closure: route.closure,
            governing_train: None,
        }
    }

    pub(super) fn of_entry(
        project: &'a Project,
        compilation: &'a Compilation,
        entry: usize,
    ) -> Self {
        let governing_train = compilation.governing_train(entry).map(|(train, _)| &**train);
        Self { governing_train, ..Self::new(project, compilation.route(entry)) }
    }
}

/// Entries of the control table, in the natural order of their start and end ids.
pub(super) fn in_natural_order(compilation: &Compilation, entries: Range<usize>) -> Vec<usize> {
    let mut entries = Vec::from_iter(entries);
    entries.sort_by(|&a, &b| {
        let [a, b] = [a, b].map(|at| compilation.route(at));
        natural_order(&a.start.id, &b.start.id).then_with(|| natural_order(&a.end.id, &b.end.id))
    });
    entries
}

pub fn routes(file: &Path) -> Outcome {
    #[derive(Serialize)]
    struct RouteList<'a> {
        routes: Vec<Row<'a>>,
    }
    let project = files::read_project(file)?;
    let compilation = compile(&project);
    let entries = in_natural_order(&compilation, 0..compilation.routes.len());
    let routes =
        Vec::from_iter(entries.into_iter().map(|at| Row::of_entry(&project, &compilation, at)));
    Ok(Report::new(
        text_table(&project, &routes),
        RouteList { routes },
        compilation.diagnostics.clone(),
    ))
}

pub fn route(file: &Path, start: &str, end: &str, index: u128) -> Outcome {
    let project = files::read_project(file)?;
    let graph = Graph::new(&project);
    let mut route = Route::find(&graph, start, end, index)?;
    route.forbidden |= graph.decisions().forbidden_routes.contains(&route.key());
    // An answer from a broken layout may be wrong. A route table too long to list does no harm.
    let casts_doubt =
        |diagnostic: &Diagnostic| diagnostic.is_error() || diagnostic.code == Code::SidesAssumed;
    let doubts: Vec<_> =
        pointwork_compiler::check(&project).into_iter().filter(casts_doubt).collect();
    let row = Row::new(&project, &route);
    let text = text_table(&project, std::slice::from_ref(&row));
    Ok(if doubts.is_empty() {
        Report::bare(text, crate::report::to_json(&row))
    } else {
        Report::new(text, row, doubts)
    })
}

fn text_table(project: &Project, rows: &[Row<'_>]) -> String {
    let cells = |row: &Row<'_>| {
        [
            row.id.clone(),
            project.label(row.start).into(),
            project.label(row.end).into(),
            row.index.to_string(),
            row.positions.into(),
            format!("{:.1}", row.length_m),
            row.governing_train.unwrap_or_default().into(),
            match row.closure {
                Some(closure) => format!("forbidden, as {}", closure.cause(project)),
                None => if row.forbidden { "forbidden" } else { "" }.into(),
            },
        ]
    };
    let governs =
        if rows.iter().any(|row| row.governing_train.is_some()) { "Governing train" } else { "" };
    let header = [
        Text("Route"),
        Text("From"),
        Text("To"),
        Number("Index"),
        Text("Positions"),
        Number("Length m"),
        Text(governs),
        Text(""),
    ];
    table(header, rows.iter().map(cells))
}
