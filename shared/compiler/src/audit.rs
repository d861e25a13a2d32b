//! Compares the tables that came with an imported file with the derived ones.

mod flanks;
mod overlaps;
mod routes;
mod sections;

use pointwork_layout::{Diagnostic, Id, Names, Project};
use pointwork_vital::route_name;

use crate::control::{ControlTable, RoutesWithGraph};
use crate::{Graph, Route, Shunting};
use sections::SectionMatches;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The route's number among the project's listed routes, if the finding is about one of them.
    pub listed: Option<usize>,
    /// The entry in the control table that the finding is about, if there is one.
    pub entry: Option<usize>,
    /// What the source calls the route, overlap or section, or the junction of the flank. It is
    /// empty if the source lacks the route.
    pub source_name: String,
    pub diagnostic: Diagnostic,
}

impl Finding {
    fn new(source_name: &str, entry: Option<usize>, diagnostic: Diagnostic) -> Self {
        Self { listed: None, entry, source_name: source_name.to_owned(), diagnostic }
    }
}

/// What the source's tables are held against.
struct Audit<'a> {
    project: &'a Project,
    names: Names,
    /// The graph of the train routes, and that of the shunting routes.
    graphs: [&'a Graph; 2],
    /// The route of each entry.
    routes: Vec<&'a Route>,
    table: &'a ControlTable,
}

pub(crate) fn findings(
    project: &Project,
    (graph, routes): RoutesWithGraph<'_>,
    shunting: &Shunting,
    table: &ControlTable,
) -> Vec<Finding> {
    if !project.has_listings() {
        return Vec::new();
    }
    let audit = Audit {
        project,
        names: Names::new(project),
        graphs: [graph, &shunting.graph],
        routes: routes.iter().chain(&shunting.routes).collect(),
        table,
    };
    let mut findings = Vec::new();
    let is_listed = routes::compare(&audit, &mut findings);
    // The source has worked out overlaps and flanks for its own routes, and for no others.
    let is_compared = |&entry: &usize| {
        !table.entries[entry].is_forbidden && (is_listed[entry] || project.listed_routes.is_empty())
    };
    let entries = Vec::from_iter((0..table.entries.len()).filter(is_compared));
    let sections = SectionMatches::new(&audit, &mut findings);
    overlaps::compare(&audit, &entries, &sections, &mut findings);
    flanks::compare(&audit, &entries, &sections, &mut findings);
    sections::compare_foul(&audit, &entries, &sections, &mut findings);
    findings
}

impl Audit<'_> {
    fn name<'s>(&'s self, element: &'s Id) -> &'s str {
        self.names.short_by_id(self.project, element)
    }

    fn route_name(&self, entry: usize) -> String {
        let Route { start, end, index, .. } = self.routes[entry];
        route_name(self.name(&start.id), self.name(&end.id), index).to_string()
    }

    fn section_name(&self, section: usize) -> &str {
        self.table.sections[section].plain_name()
    }
}

/// The name that the source gives to a row, or else the row's id.
fn title<'a>(name: &'a str, id: &'a Id) -> &'a str {
    if name.is_empty() { id } else { name }
}
