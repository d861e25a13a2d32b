//! The compiler's side of the worker, and what it is asked.
//!
//! The worker keeps a copy of the project, so only edits need to be sent. It keeps the compilation
//! too: control tables are long, and only the one on show is sent.

use std::collections::BTreeSet;

use pointwork_compiler::codes::List;
use pointwork_compiler::control::Flank;
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{Cell, Edit, Id, Length, Override, Project, RouteKey};
use pointwork_reports::interfaces::{Dissection, Interface, balise_sheet, code_sheet};
use pointwork_reports::{Labels, Matrix, ReportTable, Sheet};
use serde::{Deserialize, Serialize};

use crate::file_worker::Changes;
use crate::results::Results;
use crate::table::sheet_for_screen;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Request {
    /// A project that replaces the worker's copy, before the edits apply.
    pub open: Option<Box<Project>>,
    pub edits: Vec<Edit>,
    pub route: Option<RouteKey>,
    pub view: Option<View>,
    /// Whether the form for a further override of the route is open.
    pub is_overriding: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum View {
    Table(ReportTable),
    /// The conflict matrix of the routes from these signals.
    Matrix(BTreeSet<Id>),
    Layout(Interface),
    /// A code list, by its place in [`List::ALL`].
    Codes(usize),
    Balises,
    /// Decodes pasted text. With no interface, the text is one ETCS packet.
    Decode(Option<Interface>, String),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Answer {
    /// The results, or `None` if they are as in the last answer.
    pub results: Option<Results>,
    /// The content of the requested view, or `None` if it is as in the last answer.
    pub shown: Option<ViewContent>,
    pub route: Option<RouteDetail>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum ViewContent {
    #[default]
    Nothing,
    Sheet(Sheet),
    Fields(Dissection),
    Matrix(Matrix),
    /// A comparison. It comes from the file worker, and is shown as the compiler's sheets are.
    Changes(Changes),
}

type Stretches = Vec<(Id, Length, Length)>;

/// What the plan shows of the chosen route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteDetail {
    pub key: RouteKey,
    pub path: Stretches,
    pub overlap: Stretches,
    pub flank_guards: BTreeSet<Id>,
    /// The sections that the route's flanks need clear.
    pub flank_track: Stretches,
    pub has_overlap: bool,
    /// The route's overrides, each in words.
    pub overrides: Vec<(Override, String)>,
    /// The further ones that it could have. It is empty unless their form is open.
    pub possible_overrides: Vec<(Cell, String)>,
    pub excluded: BTreeSet<RouteKey>,
    pub excluded_track: Stretches,
}

#[derive(Debug, Default)]
pub struct Worker {
    project: Project,
    compilation: Option<Compilation>,
    view: Option<View>,
}

impl Worker {
    pub fn answer(&mut self, request: Request) -> Answer {
        let Request { open, edits, route, view, is_overriding } = request;
        let is_edited = open.is_some() || !edits.is_empty() || self.compilation.is_none();
        let is_outdated = is_edited || view != self.view;
        if is_edited {
            // First, so that two compilations are never held at once.
            self.compilation = None;
            if let Some(project) = open {
                self.project = *project;
            }
            self.project.apply(Edit::Sequence(edits));
        }
        self.view = view;

        let project = &self.project;
        let compilation = &*self.compilation.get_or_insert_with(|| compile(project));
        let labels = || Labels::new(project, compilation);
        let shown = || match &self.view {
            Some(View::Table(table)) => ViewContent::Sheet(sheet_for_screen(*table, &labels())),
            Some(View::Layout(interface)) => ViewContent::Fields(interface.layout(&labels())),
            Some(View::Codes(list)) => code_sheet(&labels(), List::ALL[*list]).map_or_else(
                |error| ViewContent::Fields(Dissection::refusal(error.message)),
                ViewContent::Sheet,
            ),
            Some(View::Balises) => ViewContent::Sheet(balise_sheet(&labels(), false)),
            Some(View::Decode(interface, text)) => {
                ViewContent::Fields(match (text.parse(), interface) {
                    (Ok(hex), Some(interface)) => interface.decode(&labels(), &hex),
                    (Ok(hex), None) => Dissection::of_packet(&hex),
                    (Err(fault), _) => Dissection::refusal(fault),
                })
            }
            Some(View::Matrix(signals)) => ViewContent::Matrix(Matrix::new(&labels(), signals)),
            None => ViewContent::Nothing,
        };
        Answer {
            results: is_edited.then(|| Results::of(project, compilation)),
            shown: is_outdated.then(shown),
            route: route.and_then(|key| RouteDetail::new(project, compilation, key, is_overriding)),
        }
    }
}

impl RouteDetail {
    fn new(
        project: &Project,
        compilation: &Compilation,
        key: RouteKey,
        is_overriding: bool,
    ) -> Option<Self> {
        let table = &compilation.control;
        let number = compilation.all_routes().position(|route| route.has_key(&key))?;
        let (entry, conflicts) = (&table.entries[number], table.conflicts(number));
        let by_id = |stretches: BTreeSet<_>| pointwork_reports::stretches(project, stretches);
        let guards = entry
            .flanks
            .iter()
            .flat_map(|flank: &Flank| &flank.guards)
            .filter(|guard| guard.0.protects());
        let flank_sections =
            entry.sections_beside().into_iter().map(|section| &table.sections[section]);
        // Naming every route takes too long to do at each edit.
        let labels = (is_overriding || entry.overridden.is_some())
            .then(|| Labels::new(project, compilation));
        let overrides = labels.iter().flat_map(|labels| {
            labels
                .overrides(number)
                .map(|decision| (decision.clone(), labels.override_words(decision)))
        });
        let possible = labels
            .as_ref()
            .filter(|_| is_overriding)
            .map(|labels| labels.possible_overrides(number));
        Some(Self {
            key,
            has_overlap: entry.overlaps.is_some(),
            overrides: overrides.collect(),
            possible_overrides: possible.unwrap_or_default(),
            path: by_id(table.stretches(&entry.path).collect()),
            overlap: by_id(
                entry
                    .overlap()
                    .into_iter()
                    .flat_map(|overlap| table.stretches(&overlap.path))
                    .collect(),
            ),
            flank_guards: guards.filter_map(|guard| guard.0.id(project).cloned()).collect(),
            flank_track: by_id(
                flank_sections.flat_map(|section| section.stretches.iter().copied()).collect(),
            ),
            excluded: conflicts
                .iter()
                .map(|conflict| compilation.route(conflict.with).key())
                .collect(),
            excluded_track: by_id(
                conflicts
                    .iter()
                    .flat_map(|conflict| table.stretches(&table.entries[conflict.with].path))
                    .collect(),
            ),
        })
    }
}
