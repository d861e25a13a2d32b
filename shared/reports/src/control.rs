//! The control table and its annexes, as sheets.

use std::io;

use pointwork_compiler::control::{Conflict, Entry, Flank, Lock, Overlap, Overlaps, Path, State};
use pointwork_layout::{Code, Id, natural_order};
use serde::{Deserialize, Serialize};

use crate::stream::hand_over;
use crate::wording::{groups, list, stretches, yes_if};
use crate::{Row, RowReader, Sheet, SheetStream, Wording, safety, units};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Table {
    Routes,
    Overlaps,
    Flanks,
    Conflicts,
    Sections,
    Shunting,
    Audit,
    Units,
    Safety,
}

pub(crate) const CONFLICTS_COLUMN: &str = "Conflicts";

const ROUTE_COLUMNS: [&str; 18] = [
    "Route",
    "Speed (km/h)",
    "Length (m)",
    "Facing points",
    "Trailing points",
    "Crossings",
    "Derailers",
    "Approach",
    "Sections",
    "Signals at stop",
    "Signals cleared",
    "Overlap",
    "Flank protection",
    "Flank clear",
    "Told apart by",
    "Release",
    CONFLICTS_COLUMN,
    "Forbidden",
];

impl Table {
    pub const ALL: [Self; 9] = [
        Self::Routes,
        Self::Overlaps,
        Self::Flanks,
        Self::Conflicts,
        Self::Sections,
        Self::Shunting,
        Self::Audit,
        Self::Units,
        Self::Safety,
    ];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Routes => "Routes",
            Self::Overlaps => "Overlaps",
            Self::Flanks => "Flanks",
            Self::Conflicts => "Conflicts",
            Self::Sections => "Sections",
            Self::Shunting => "Shunting",
            Self::Audit => "Audit",
            Self::Units => "Units",
            Self::Safety => "Safety",
        }
    }

    /// The whole table in memory, with what each row is about.
    pub fn sheet(self, wording: &Wording<'_>) -> Sheet {
        let title = self.title();
        match self {
            Self::Routes | Self::Shunting | Self::Overlaps | Self::Flanks | Self::Conflicts => {
                let entries = wording.entries().into_iter();
                let rows = entries.flat_map(|entry| self.rows_of_route(wording, entry));
                Sheet::new(title, self.route_columns(), rows)
            }
            Self::Sections => sections(wording),
            Self::Audit => audit(wording),
            Self::Units => units::sheet(wording.project, title),
            Self::Safety => safety::sheet(wording.project, title),
        }
    }

    /// As [`sheet`](Self::sheet), but with one row of advice in place of more conflicts than a page
    /// can hold. A part of them is never given, since a filter would then miss some.
    pub fn sheet_for_screen(self, wording: &Wording<'_>) -> Sheet {
        if self != Self::Conflicts || !has_more_conflicts_than(wording, MAX_CONFLICTS_ON_SCREEN) {
            return self.sheet(wording);
        }
        let advice = format!(
            "There are more than {MAX_CONFLICTS_ON_SCREEN} conflicts, too many to list here. \
             Save them as CSV, or see a route's conflicts under Routes."
        );
        let cells = [advice, String::new(), String::new(), String::new()];
        Sheet::new(self.title(), &CONFLICT_COLUMNS, [Row { is_heading: true, ..cells.into() }])
    }

    /// The same cells as [`sheet`](Self::sheet), with no more than one route's in memory at a time.
    pub fn stream<'a>(self, wording: &'a Wording<'a>) -> SheetStream<'a> {
        if self.route_columns().is_empty() {
            return SheetStream::of(self.sheet(wording));
        }
        SheetStream::new(self.title(), self.route_columns(), move |reader| {
            wording.entries().into_iter().try_for_each(|entry| match self {
                Self::Conflicts => Subject::new(wording, entry).hand_over_conflicts(reader),
                _ => hand_over(&self.rows_of_route(wording, entry), reader),
            })
        })
    }

    /// Empty for a table that is not made route by route.
    pub(crate) const fn route_columns(self) -> &'static [&'static str] {
        match self {
            Self::Routes | Self::Shunting => &ROUTE_COLUMNS,
            Self::Overlaps => &OVERLAP_COLUMNS,
            Self::Flanks => &FLANK_COLUMNS,
            Self::Conflicts => &CONFLICT_COLUMNS,
            Self::Sections | Self::Audit | Self::Units | Self::Safety => &[],
        }
    }

    /// The rows about one entry of the control table.
    pub(crate) fn rows_of_route(self, wording: &Wording<'_>, entry: usize) -> Vec<Row> {
        let subject = Subject::new(wording, entry);
        match self {
            Self::Routes | Self::Shunting => {
                let is_listed = subject.entry.is_shunting == (self == Self::Shunting);
                Vec::from_iter(is_listed.then(|| subject.route()))
            }
            Self::Overlaps => subject.overlaps().collect(),
            Self::Flanks => subject.flanks().collect(),
            Self::Conflicts => subject.conflicts().collect(),
            Self::Sections | Self::Audit | Self::Units | Self::Safety => Vec::new(),
        }
    }
}

fn has_more_conflicts_than(wording: &Wording<'_>, limit: usize) -> bool {
    let (control, mut count) = (&wording.compilation.control, 0);
    (0..control.entries.len()).any(|entry| {
        count += control.conflicts(entry).len();
        count > limit
    })
}

/// A row takes about a kilobyte on its way to the page, and a browser's worker has 4 GB at most.
const MAX_CONFLICTS_ON_SCREEN: usize = 1_000_000;
const CONFLICT_COLUMNS: [&str; 4] = ["Route", "Conflicts with", "Reason", "At"];

const OVERLAP_COLUMNS: [&str; 11] = [
    "Route",
    "Variant",
    "In use",
    "Speed (km/h)",
    "Required (m)",
    "Length (m)",
    "Danger point",
    "Distance (m)",
    "Locks",
    "Crossings",
    "Sections",
];

const FLANK_COLUMNS: [&str; 6] =
    ["Route", "At", "Leg", "Protected by", "Sections clear", "Needed the other way"];

/// One route, for the rows about it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    wording: &'a Wording<'a>,
    number: usize,
    entry: &'a Entry,
}

impl<'a> Subject<'a> {
    fn new(wording: &'a Wording<'a>, number: usize) -> Self {
        Self { wording, number, entry: &wording.compilation.control.entries[number] }
    }

    fn name(self) -> String {
        self.wording.route(self.number).into()
    }

    fn row(
        self,
        key: String,
        cells: impl Into<Row>,
        elements: impl IntoIterator<Item = &'a Id>,
    ) -> Row {
        let route = self.wording.compilation.route(self.number);
        let elements =
            [&route.start.id, &route.end.id].into_iter().chain(elements).cloned().collect();
        Row { route: Some(route.key()), key, elements, ..cells.into() }
    }

    fn settings<'l>(self, locks: impl Iterator<Item = &'l Lock>) -> String {
        list(locks.map(|own| self.wording.setting(own.setting)))
    }

    fn devices<'l>(self, locks: impl Iterator<Item = &'l Lock>) -> String {
        list(locks.map(|own| self.wording.device(own.setting.device)))
    }

    fn crossings(self, path: &Path) -> String {
        list(path.crossings(self.wording.project).map(|node| self.wording.node(node)))
    }

    fn on_path(self, path: &'a Path) -> impl Iterator<Item = &'a Id> {
        let project = self.wording.project;
        let crossings = path.crossings(project).map(|node| &project.nodes[node].id);
        path.locks.iter().map(|own| own.setting.device.id(project)).chain(crossings)
    }

    fn route(self) -> Row {
        let (Self { wording, entry, .. }, path) = (self, &self.entry.path);
        let overlap = entry.overlap().map(|own| {
            let parts = [
                own.path.length.to_string(),
                self.settings(own.path.points()),
                wording.sections(&own.path.sections),
            ];
            groups(parts.into_iter().filter(|part| !part.is_empty()))
        });
        let guards = entry.flanks.iter().flat_map(|own| &own.guards).map(|&(guard, _)| guard);
        let mut conflicts = wording.compilation.control.conflicts(self.number);
        conflicts.sort_by_cached_key(|conflict| (conflict.reason, wording.rank(conflict.with)));
        let conflicts = conflicts.chunk_by(|a, b| a.reason == b.reason).map(|alike| {
            format!(
                "{}: {}",
                alike[0].reason.word(),
                list(alike.iter().map(|own| wording.route(own.with)))
            )
        });
        let release =
            entry.release().filter(|(_, freed)| !freed.is_empty()).map(|(section, freed)| {
                format!(
                    "{}: {}",
                    wording.section(section),
                    list(freed.into_iter().map(|own| wording.device(own)))
                )
            });
        let cells = [
            self.name(),
            format!("{:#}", entry.speed),
            format!("{:#}", path.length),
            self.settings(path.points().filter(|own| own.is_facing)),
            self.settings(path.points().filter(|own| !own.is_facing)),
            self.crossings(path),
            self.settings(path.holding(State::Passable)),
            wording.sections(entry.approach.as_slice()),
            wording.sections(&path.sections),
            self.devices(path.holding(State::Stop)),
            self.devices(path.holding(State::Proceed).skip(1)),
            overlap.unwrap_or_default(),
            list(once_each(guards).into_iter().map(|guard| wording.guard(guard))),
            wording.sections(&entry.flank_sections()),
            self.settings(path.points().filter(|own| own.tells_variant)),
            groups(release),
            groups(conflicts),
            yes_if(entry.is_forbidden),
        ];
        let protecting = entry
            .flanks
            .iter()
            .flat_map(Flank::settings)
            .map(|(own, _)| own.device.id(wording.project));
        self.row(String::new(), cells, self.on_path(path).chain(protecting))
    }

    fn overlaps(self) -> impl Iterator<Item = Row> {
        let row = move |all: &'a Overlaps, at: usize, own: &'a Overlap| {
            let in_use = if all.is_chosen { "chosen" } else { "default" };
            let danger_point = own.danger_point.element.as_ref();
            let cells = [
                self.name(),
                own.positions.clone(),
                if at == all.in_use { in_use } else { "" }.into(),
                format!("{:#}", all.speed),
                format!("{:#}", all.required),
                format!("{:#}", own.path.length),
                danger_point.map_or("its end", |id| self.wording.element(id)).into(),
                format!("{:#}", own.danger_point.distance),
                self.settings(own.path.locks.iter()),
                self.crossings(&own.path),
                self.wording.sections(&own.path.sections),
            ];
            let stretches = stretches(
                self.wording.project,
                self.wording.compilation.control.stretches(&own.path),
            );
            Row { stretches, ..self.row(own.positions.clone(), cells, self.on_path(&own.path)) }
        };
        self.entry.overlaps.iter().flat_map(move |all| {
            all.variants.iter().enumerate().map(move |(at, own)| row(all, at, own))
        })
    }

    fn flanks(self) -> impl Iterator<Item = Row> {
        let wording = self.wording;
        self.entry.flanks.iter().map(move |flank| {
            let cells = [
                self.name(),
                wording.node(flank.node).into(),
                flank.leg.to_string(),
                list(flank.guards.iter().map(|&(guard, _)| wording.guard(guard))),
                wording.sections(&flank.sections),
                list(once_each(flank.contested.iter().map(|own| wording.device(own.device)))),
            ];
            let junction = &wording.project.nodes[flank.node].id;
            let guards = flank.guards.iter().filter_map(|(guard, _)| guard.id(wording.project));
            self.row(
                format!("{junction} {}", flank.leg),
                cells,
                [junction].into_iter().chain(guards),
            )
        })
    }

    fn conflicts(self) -> impl Iterator<Item = Row> {
        self.sorted_conflicts().into_iter().map(move |conflict| {
            let cells = self.with_cells(conflict, |cells| cells.map(String::from));
            self.row(self.wording.compilation.route(conflict.with).id(), cells, [])
        })
    }

    /// There can be millions in all, so no [`Row`] is made of them.
    fn hand_over_conflicts(self, reader: &mut RowReader<'_>) -> io::Result<()> {
        let mut conflicts = self.sorted_conflicts().into_iter();
        conflicts.try_for_each(|conflict| self.with_cells(conflict, |cells| reader(&cells)))
    }

    fn sorted_conflicts(self) -> Vec<Conflict> {
        let mut conflicts = self.wording.compilation.control.conflicts(self.number);
        conflicts.sort_by_cached_key(|conflict| self.wording.rank(conflict.with));
        conflicts
    }

    fn with_cells<T>(self, conflict: Conflict, read: impl FnOnce([&str; 4]) -> T) -> T {
        let Self { wording, number, .. } = self;
        let place = wording.place(conflict.place);
        read([wording.route(number), wording.route(conflict.with), conflict.reason.word(), &place])
    }
}

fn sections(wording: &Wording<'_>) -> Sheet {
    let mut sections = Vec::from_iter(&wording.compilation.control.sections);
    sections.sort_by(|a, b| natural_order(&a.name, &b.name));
    let rows = sections.into_iter().map(|own| {
        let [bounds, junctions] =
            [&own.bounds, &own.junctions].map(|ids| list(ids.iter().map(|id| wording.element(id))));
        Row {
            key: own.id.clone(),
            elements: [&own.bounds[..], &own.junctions].concat(),
            stretches: stretches(wording.project, own.stretches.iter().copied()),
            ..[
                own.name.clone(),
                format!("{:#}", own.length()),
                bounds,
                junctions,
                yes_if(own.is_assumed),
            ]
            .into()
        }
    });
    Sheet::new(
        Table::Sections.title(),
        &["Section", "Length (m)", "Bounds", "Holds", "Assumed"],
        rows,
    )
}

fn audit(wording: &Wording<'_>) -> Sheet {
    let rows = wording.compilation.audit.iter().enumerate().map(|(at, finding)| {
        let kind = match finding.diagnostic.code {
            Code::AuditRouteLacking => "lacking",
            Code::AuditRouteImpossible => "cannot exist",
            _ => "position differs",
        };
        let listed = finding.listed.map(|at| wording.project.listed_routes[at].id.to_string());
        let route = finding.entry.map(|entry| wording.route(entry).into());
        Row {
            route: finding.entry.map(|entry| wording.compilation.route(entry).key()),
            key: at.to_string(),
            elements: finding.diagnostic.element.iter().cloned().collect(),
            ..[
                kind.into(),
                listed.unwrap_or_default(),
                route.unwrap_or_default(),
                finding.diagnostic.message.clone(),
            ]
            .into()
        }
    });
    Sheet::new(Table::Audit.title(), &["Finding", "In the source", "Route", "Detail"], rows)
}

fn once_each<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
