//! The control table and its annexes, as sheets.

use std::collections::BTreeSet;
use std::io;

use pointwork_compiler::control::{
    Conflict, Device, Entry, Flank, Lock, Overlap, Overlaps, PassingSection, Path, State,
};
use pointwork_layout::{Code, Id, natural_order};
use serde::{Deserialize, Serialize};

use crate::ColumnSpec::{self, ConflictingRoutes, Number, Text};
use crate::labels::{groups, list, stretches, yes_if};
use crate::stream::hand_over;
use crate::{
    Labels, Row, RowReader, Sheet, SheetStream, aspects, fouling_points, local_areas,
    overlap_choices, rule_book, safety, units,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReportTable {
    Routes,
    Overlaps,
    Flanks,
    Conflicts,
    Sections,
    Shunting,
    Aspects,
    Audit,
    Units,
    Safety,
    Fouling,
    Rules,
    OverlapChoices,
    LocalAreas,
}

const ROUTE_COLUMNS: [ColumnSpec; 23] = [
    Text("Route"),
    Number("Speed (km/h)"),
    Number("Length (m)"),
    Text("Facing points"),
    Text("Trailing points"),
    Text("Crossings"),
    Text("Derailers"),
    Text("Approach"),
    Text("Sections"),
    Text("Signals at stop"),
    Text("Signals cleared"),
    Text("Overlap"),
    Text("Flank protection"),
    Text("Flank clear"),
    Text("Told apart by"),
    Text("Release"),
    ConflictingRoutes("Conflicts"),
    Text("Forbidden"),
    Text("Foul sections"),
    Text("May be occupied"),
    Text("Approach locked by"),
    Number("Held for (s)"),
    Text("Overridden"),
];

impl ReportTable {
    pub const ALL: [Self; 14] = [
        Self::Routes,
        Self::Overlaps,
        Self::OverlapChoices,
        Self::Flanks,
        Self::Conflicts,
        Self::Sections,
        Self::Shunting,
        Self::LocalAreas,
        Self::Aspects,
        Self::Fouling,
        Self::Rules,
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
            Self::Aspects => "Aspects",
            Self::Audit => "Audit",
            Self::Units => "Units",
            Self::Safety => "Safety",
            Self::Fouling => "Fouling",
            Self::Rules => "Rules",
            Self::OverlapChoices => "Overlap choices",
            Self::LocalAreas => "Local areas",
        }
    }

    /// The table's name in file names.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Routes => "routes",
            Self::Overlaps => "overlaps",
            Self::Flanks => "flanks",
            Self::Conflicts => "conflicts",
            Self::Sections => "sections",
            Self::Shunting => "shunting",
            Self::Aspects => "aspects",
            Self::Audit => "audit",
            Self::Units => "units",
            Self::Safety => "safety",
            Self::Fouling => "fouling",
            Self::Rules => "rules",
            Self::OverlapChoices => "overlap-choices",
            Self::LocalAreas => "local-areas",
        }
    }

    /// Whether this is a table of something that the station does not use. No file gets such a table.
    pub(crate) fn is_unused(self, labels: &Labels<'_>) -> bool {
        let control = &labels.compilation.control;
        (self == Self::LocalAreas && control.local_areas.is_empty())
            || (self == Self::OverlapChoices
                && control.entries.iter().all(|entry| entry.choices().is_empty()))
    }

    /// The whole table in memory, with what each row is about.
    pub fn sheet(self, labels: &Labels<'_>) -> Sheet {
        let title = self.title();
        let sheet = match self {
            Self::Routes
            | Self::Shunting
            | Self::Overlaps
            | Self::OverlapChoices
            | Self::Flanks
            | Self::Conflicts
            | Self::Aspects => {
                let entries = labels.entries().into_iter();
                let rows = entries.flat_map(|entry| self.rows_of_route(labels, entry));
                Sheet::new(title, self.route_columns(), rows)
            }
            Self::Sections => sections(labels),
            Self::LocalAreas => local_areas::sheet(labels, title),
            Self::Audit => audit(labels),
            Self::Units => units::sheet(labels.project, title),
            Self::Safety => safety::sheet(labels.project, title),
            Self::Fouling => fouling_points::sheet(labels, title),
            Self::Rules => rule_book::sheet(labels.project, title),
        };
        Sheet { table: Some(self), ..sheet }
    }

    /// The same cells as [`sheet`](Self::sheet), with no more than one route's in memory at a time.
    pub fn stream<'a>(self, labels: &'a Labels<'a>) -> SheetStream<'a> {
        if self.route_columns().is_empty() {
            return SheetStream::of(self.sheet(labels));
        }
        SheetStream::new(self.title(), self.route_columns(), move |reader| {
            labels.entries().into_iter().try_for_each(|entry| match self {
                Self::Conflicts => Subject::new(labels, entry).hand_over_conflicts(reader),
                _ => hand_over(&self.rows_of_route(labels, entry), reader),
            })
        })
    }

    /// The columns of a table that is made route by route. Empty for any other table.
    pub(crate) const fn route_columns(self) -> &'static [ColumnSpec] {
        match self {
            Self::Routes | Self::Shunting => &ROUTE_COLUMNS,
            Self::Overlaps => &OVERLAP_COLUMNS,
            Self::OverlapChoices => &overlap_choices::COLUMNS,
            Self::Flanks => &FLANK_COLUMNS,
            Self::Conflicts => &CONFLICT_COLUMNS,
            Self::Aspects => &aspects::COLUMNS,
            Self::Sections | Self::Audit | Self::Units | Self::Safety => &[],
            Self::Fouling | Self::Rules | Self::LocalAreas => &[],
        }
    }

    /// The rows about one entry of the control table.
    pub(crate) fn rows_of_route(self, labels: &Labels<'_>, entry: usize) -> Vec<Row> {
        let subject = Subject::new(labels, entry);
        match self {
            Self::Routes | Self::Shunting => {
                let is_listed = subject.entry.is_shunting == (self == Self::Shunting);
                Vec::from_iter(is_listed.then(|| subject.route()))
            }
            Self::Overlaps => subject.overlaps().collect(),
            Self::OverlapChoices => overlap_choices::rows(labels, entry),
            Self::Flanks => subject.flanks().collect(),
            Self::Conflicts => subject.conflicts().collect(),
            Self::Aspects => Vec::from_iter(aspects::row(labels, entry)),
            Self::Sections | Self::Audit | Self::Units | Self::Safety => Vec::new(),
            Self::Fouling | Self::Rules | Self::LocalAreas => Vec::new(),
        }
    }
}

const CONFLICT_COLUMNS: [ColumnSpec; 4] =
    [Text("Route"), Text("Conflicts with"), Text("Reason"), Text("At")];

const OVERLAP_COLUMNS: [ColumnSpec; 18] = [
    Text("Route"),
    Text("Variant"),
    Text("In use"),
    Number("Speed (km/h)"),
    Number("Required (m)"),
    Number("Length (m)"),
    Text("Danger point"),
    Number("Distance (m)"),
    Text("Locks"),
    Text("Crossings"),
    Text("Sections"),
    Number("Detected (m)"),
    Number("Gradient (‰)"),
    Text("Flank protection"),
    Text("Clear beside it"),
    Number("Freed after (s)"),
    Number("Enforced (km/h)"),
    Number("Enforced from (m before signal)"),
];

const FLANK_COLUMNS: [ColumnSpec; 6] = [
    Text("Route"),
    Text("At"),
    Text("Leg"),
    Text("Protected by"),
    Text("Sections clear"),
    Text("Needed the other way"),
];

/// One route, for the rows about it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    labels: &'a Labels<'a>,
    number: usize,
    entry: &'a Entry,
}

impl<'a> Subject<'a> {
    fn new(labels: &'a Labels<'a>, number: usize) -> Self {
        Self { labels, number, entry: &labels.compilation.control.entries[number] }
    }

    fn name(self) -> String {
        self.labels.route(self.number).into()
    }

    fn row(
        self,
        key: String,
        cells: impl Into<Row>,
        elements: impl IntoIterator<Item = &'a Id>,
    ) -> Row {
        let route = self.labels.compilation.route(self.number);
        let elements =
            [&route.start.id, &route.end.id].into_iter().chain(elements).cloned().collect();
        let is_closed = route.closure.is_some();
        Row { route: Some(route.key()), key, elements, is_closed, ..cells.into() }
    }

    fn settings<'l>(self, locks: impl Iterator<Item = &'l Lock>) -> String {
        list(locks.map(|lock| self.labels.setting(lock.setting)))
    }

    fn devices<'l>(self, locks: impl Iterator<Item = &'l Lock>) -> String {
        list(locks.map(|lock| self.labels.device(lock.setting.device)))
    }

    fn signals_cleared(self) -> String {
        list(self.entry.path.holding(State::Proceed).skip(1).map(|lock| {
            let (device, mut lights) = (lock.setting.device, self.entry.marker_lights.iter());
            let is_off = lights.any(|light| Device::Signal(light.signal) == device);
            self.labels.device(device) + if is_off { " (marker light)" } else { "" }
        }))
    }

    fn guards(self, flanks: &[Flank]) -> String {
        let guards = flanks.iter().flat_map(|flank| &flank.guards).map(|&(guard, _)| guard);
        list(once_each(guards).into_iter().map(|guard| self.labels.guard(guard)))
    }

    /// The sections of several flanks or junctions, each once.
    fn clear(
        self,
        demands: impl Iterator<Item = (&'a Vec<usize>, &'a Vec<PassingSection>)>,
    ) -> String {
        let (mut sections, mut passing) = (BTreeSet::new(), BTreeSet::<PassingSection>::new());
        for (always, unless_passing) in demands {
            sections.extend(always);
            passing.extend(unless_passing);
        }
        passing.retain(|passing| !sections.contains(&passing.section));
        self.labels.clear(&Vec::from_iter(sections), &Vec::from_iter(passing))
    }

    fn crossings(self, path: &Path) -> String {
        list(path.crossings(self.labels.project).map(|node| self.labels.node(node)))
    }

    fn on_path(self, path: &'a Path) -> impl Iterator<Item = &'a Id> {
        let project = self.labels.project;
        let crossings = path.crossings(project).map(|node| &project.nodes[node].id);
        path.locks.iter().map(|lock| lock.setting.device.id(project)).chain(crossings)
    }

    fn route(self) -> Row {
        let (Self { labels, entry, .. }, path) = (self, &self.entry.path);
        let overlap = entry.overlap().map(|overlap| {
            let parts = [
                overlap.path.length.to_string(),
                self.settings(overlap.path.points()),
                labels.sections(&overlap.path.sections),
            ];
            groups(parts.into_iter().filter(|part| !part.is_empty()))
        });
        let mut conflicts = labels.compilation.control.conflicts(self.number);
        conflicts.sort_by_cached_key(|conflict| (conflict.reason, labels.rank(conflict.with)));
        let conflicts = conflicts.chunk_by(|a, b| a.reason == b.reason).map(|alike| {
            format!(
                "{}: {}",
                alike[0].reason.word(),
                list(alike.iter().map(|conflict| labels.route(conflict.with)))
            )
        });
        let release =
            entry.release().filter(|(_, freed)| !freed.is_empty()).map(|(section, freed)| {
                format!(
                    "{}: {}",
                    labels.section(section),
                    list(freed.into_iter().map(|device| labels.device(device)))
                )
            });
        let times = labels.times(self.number);
        let added_settings = entry.overridden.iter().flat_map(|added| &added.settings);
        let cells = [
            self.name(),
            format!("{:#}", entry.speed),
            format!("{:#}", path.length),
            self.settings(path.points().filter(|lock| lock.is_facing)),
            self.settings(path.points().filter(|lock| !lock.is_facing)),
            self.crossings(path),
            self.settings(path.holding(State::Passable)),
            labels.sections(entry.approach.as_slice()),
            labels.sections(&path.sections),
            self.devices(path.holding(State::Stop)),
            self.signals_cleared(),
            overlap.unwrap_or_default(),
            with_added(
                self.guards(&entry.flanks),
                added_settings.map(|&setting| labels.setting(setting)),
            ),
            with_added(
                self.clear(entry.flanks.iter().map(|flank| (&flank.sections, &flank.passing))),
                entry.added_sections().iter().map(|&section| labels.section(section).into()),
            ),
            self.settings(path.points().filter(|lock| lock.tells_variant)),
            groups(release),
            groups(conflicts),
            match labels.compilation.route(self.number).closure {
                Some(closure) => labels.closure(closure),
                None => yes_if(entry.is_forbidden),
            },
            self.clear(entry.foulings.iter().map(|fouling| (&fouling.sections, &fouling.passing))),
            labels.sections(entry.occupied_destination().as_slice()),
            times
                .approach_sections
                .as_deref()
                .map_or("always".into(), |sections| labels.sections(sections)),
            times.hold_ms.div_ceil(1000).to_string(),
            groups(labels.overrides(self.number).map(|decision| labels.override_words(decision))),
        ];
        let protecting = entry
            .flanks
            .iter()
            .flat_map(Flank::settings)
            .map(|(setting, _)| setting.device.id(labels.project));
        self.row(String::new(), cells, self.on_path(path).chain(protecting))
    }

    fn overlaps(self) -> impl Iterator<Item = Row> {
        let Labels { project, compilation, .. } = *self.labels;
        let enforced = (self.entry.overlaps.as_ref()).and_then(|_| {
            compilation.route(self.number).enforced_speed(project, &compilation.graph)
        });
        let row = move |overlaps: &'a Overlaps, at: usize, overlap: &'a Overlap| {
            let in_use = if overlaps.is_chosen { "chosen" } else { "default" };
            let danger_point = overlap.danger_point.element.as_ref();
            let cells = [
                self.name(),
                overlap.positions.clone(),
                if at == overlaps.in_use { in_use } else { "" }.into(),
                format!("{:#}", overlaps.speed),
                format!("{:#}", overlaps.required),
                format!("{:#}", overlap.path.length),
                danger_point.map_or("its end", |id| self.labels.element(id)).into(),
                format!("{:#}", overlap.danger_point.distance),
                self.settings(overlap.path.locks.iter()),
                self.crossings(&overlap.path),
                self.labels.sections(&overlap.path.sections),
                format!("{:#}", overlap.detected),
                overlaps.gradient.map(|gradient| format!("{gradient:#}")).unwrap_or_default(),
                self.guards(&overlap.flanks),
                self.labels.clear(&overlap.flank_sections(), &overlap.passing_sections()),
                self.labels.times(self.number).stand_ms.div_ceil(1000).to_string(),
                enforced.map(|limit| format!("{:#}", limit.speed)).unwrap_or_default(),
                enforced.map(|limit| format!("{:#}", limit.before_signal)).unwrap_or_default(),
            ];
            let stretches = stretches(
                self.labels.project,
                self.labels.compilation.control.stretches(&overlap.path),
            );
            Row {
                stretches,
                ..self.row(overlap.positions.clone(), cells, self.on_path(&overlap.path))
            }
        };
        self.entry.overlaps.iter().flat_map(move |overlaps| {
            overlaps
                .variants
                .iter()
                .enumerate()
                .map(move |(at, overlap)| row(overlaps, at, overlap))
        })
    }

    fn flanks(self) -> impl Iterator<Item = Row> {
        let labels = self.labels;
        self.entry.flanks.iter().map(move |flank| {
            let cells = [
                self.name(),
                labels.node(flank.node).into(),
                flank.leg.to_string(),
                list(flank.guards.iter().map(|&(guard, _)| labels.guard(guard))),
                labels.clear(&flank.sections, &flank.passing),
                list(once_each(
                    flank.contested.iter().map(|setting| labels.device(setting.device)),
                )),
            ];
            let junction = &labels.project.nodes[flank.node].id;
            let guards = flank.guards.iter().filter_map(|(guard, _)| guard.id(labels.project));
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
            self.row(self.labels.compilation.route(conflict.with).id(), cells, [])
        })
    }

    /// Gives the route's conflicts to `reader`. There can be millions in all, so no [`Row`] is made
    /// of them.
    fn hand_over_conflicts(self, reader: &mut RowReader<'_>) -> io::Result<()> {
        let mut conflicts = self.sorted_conflicts().into_iter();
        conflicts.try_for_each(|conflict| self.with_cells(conflict, |cells| reader(&cells)))
    }

    fn sorted_conflicts(self) -> Vec<Conflict> {
        let mut conflicts = self.labels.compilation.control.conflicts(self.number);
        conflicts.sort_by_cached_key(|conflict| self.labels.rank(conflict.with));
        conflicts
    }

    fn with_cells<T>(self, conflict: Conflict, read: impl FnOnce([&str; 4]) -> T) -> T {
        let Self { labels, number, .. } = self;
        let place = labels.place(conflict.place);
        read([labels.route(number), labels.route(conflict.with), conflict.reason.word(), &place])
    }
}

fn sections(labels: &Labels<'_>) -> Sheet {
    let mut sections = Vec::from_iter(&labels.compilation.control.sections);
    sections.sort_by(|a, b| natural_order(&a.name, &b.name));
    let rows = sections.into_iter().map(|section| {
        let [bounds, junctions] = [&section.bounds, &section.junctions]
            .map(|ids| list(ids.iter().map(|id| labels.element(id))));
        Row {
            key: section.id.clone(),
            elements: [&section.bounds[..], &section.junctions].concat(),
            stretches: stretches(labels.project, section.stretches.iter().copied()),
            ..[
                section.name.clone(),
                format!("{:#}", section.length()),
                bounds,
                junctions,
                yes_if(section.is_assumed),
            ]
            .into()
        }
    });
    Sheet::new(
        ReportTable::Sections.title(),
        &[Text("Section"), Number("Length (m)"), Text("Bounds"), Text("Holds"), Text("Assumed")],
        rows,
    )
}

fn audit(labels: &Labels<'_>) -> Sheet {
    let rows = labels.compilation.audit.iter().enumerate().map(|(at, finding)| {
        let kind = match finding.diagnostic.code {
            Code::AuditRouteLacking => "lacking",
            Code::AuditRouteImpossible if finding.entry.is_some() => "cannot be set",
            Code::AuditRouteImpossible => "cannot exist",
            Code::AuditRouteJoined => "joined",
            Code::AuditOverlapDiffers => "overlap differs",
            Code::AuditFlankDiffers => "flank differs",
            Code::AuditSectionDiffers => "section differs",
            _ => "position differs",
        };
        let route = finding.entry.map(|entry| labels.route(entry).into());
        Row {
            route: finding.entry.map(|entry| labels.compilation.route(entry).key()),
            key: at.to_string(),
            elements: finding.diagnostic.element.iter().cloned().collect(),
            ..[
                kind.into(),
                finding.source_name.clone(),
                route.unwrap_or_default(),
                finding.diagnostic.message.clone(),
            ]
            .into()
        }
    });
    Sheet::new(
        ReportTable::Audit.title(),
        &[Text("Finding"), Text("In the source"), Text("Route"), Text("Detail")],
        rows,
    )
}

/// A derived list, and then what overrides add to it, each marked with a star.
fn with_added(derived: String, added: impl Iterator<Item = String>) -> String {
    let derived = Some(derived).filter(|derived| !derived.is_empty());
    list(derived.into_iter().chain(added.map(|added| added + "*")))
}

fn once_each<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
