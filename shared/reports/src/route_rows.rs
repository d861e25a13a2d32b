//! The rows about one route: its own, and those of its overlaps, flanks and conflicts.

use std::collections::BTreeSet;
use std::io;

use pointwork_compiler::control::{
    Conflict, Device, Entry, Flank, Lock, Overlap, Overlaps, PassingSection, Path, RowPart,
    Setting, State,
};
use pointwork_layout::{Cell, Id};

use crate::ColumnSpec::{self, ConflictingRoutes, Number, Text};
use crate::labels::{groups, list, stretches, yes_if};
use crate::marks::{Marks, starred_if, with_starred};
use crate::{Labels, Row, RowReader};

pub const ROUTE_COLUMNS: [ColumnSpec; 23] = [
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

pub const CONFLICT_COLUMNS: [ColumnSpec; 4] =
    [Text("Route"), Text("Conflicts with"), Text("Reason"), Text("At")];

pub const OVERLAP_COLUMNS: [ColumnSpec; 19] = [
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
    Number("Longer train: freed after (s)"),
];

pub const FLANK_COLUMNS: [ColumnSpec; 6] = [
    Text("Route"),
    Text("At"),
    Text("Leg"),
    Text("Protected by"),
    Text("Sections clear"),
    Text("Needed the other way"),
];

/// One route, for the rows about it.
#[derive(Clone, Copy)]
pub struct RouteRows<'a> {
    labels: &'a Labels<'a>,
    number: usize,
    entry: &'a Entry,
    marks: Marks<'a>,
}

impl<'a> RouteRows<'a> {
    pub fn new(labels: &'a Labels<'a>, number: usize) -> Self {
        let entry = &labels.compilation.control.entries[number];
        Self { labels, number, entry, marks: Marks::new(labels, number) }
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

    /// A cell's list, and then what overrides have taken out of that part of the entry.
    fn less_removed(self, derived: String, part: RowPart) -> String {
        self.marks.with_removed(derived, |removed| removed == part)
    }

    fn path_sections(self) -> String {
        let excused = self.entry.overridden.as_ref().map_or(&[][..], |changes| &changes.excused);
        list(self.entry.path.sections.iter().map(|section| {
            let note = if excused.contains(section) { " (need not be clear)*" } else { "" };
            format!("{}{note}", self.labels.section(*section))
        }))
    }

    fn overlap_in_use(self) -> String {
        let Some(overlaps) = &self.entry.overlaps else { return String::new() };
        let (marks, at) = (self.marks, overlaps.in_use);
        let path = &overlaps.variants[at].path;
        let parts = [
            marks.figure(path.length.to_string(), |cell| matches!(cell, Cell::OverlapLength(_))),
            self.less_removed(self.settings(path.points()), RowPart::OverlapLocks(at)),
            self.less_removed(self.labels.sections(&path.sections), RowPart::OverlapSections(at)),
        ];
        groups(parts.into_iter().filter(|part| !part.is_empty()))
    }

    fn conflicting_routes(self) -> String {
        let labels = self.labels;
        let mut conflicts = labels.compilation.control.conflicts(self.number);
        conflicts.sort_by_cached_key(|conflict| (conflict.reason, labels.rank(conflict.with)));
        let name = |conflict: &Conflict| {
            let star = if self.marks.excludes(conflict.with) { "*" } else { "" };
            let name = labels.route(conflict.with);
            std::fmt::from_fn(move |f| write!(f, "{name}{star}"))
        };
        let by_reason = conflicts
            .chunk_by(|a, b| a.reason == b.reason)
            .map(|alike| format!("{}: {}", alike[0].reason.word(), list(alike.iter().map(name))));
        let tolerated = self.entry.overridden.iter().flat_map(|changes| &changes.tolerated);
        groups(by_reason.chain(tolerated.map(|&other| format!("not {}*", labels.route(other)))))
    }

    fn release(self) -> String {
        let Self { labels, entry, .. } = self;
        let name = |device| {
            let mut decided = entry.overridden.iter().flat_map(|changes| &changes.stages);
            starred_if(decided.any(|&(moved, _)| moved == device), labels.device(device))
        };
        let stages = entry.release().filter(|(_, freed)| !freed.is_empty());
        groups(stages.map(|(section, freed)| {
            format!("{}: {}", labels.section(section), list(freed.into_iter().map(name)))
        }))
    }

    fn approach_locking(self) -> String {
        let Self { labels, entry, marks, number } = self;
        let changes =
            entry.overridden.as_ref().map_or(&[][..], |changes| &changes.approach_sections);
        let Some(sections) = &labels.times(number).approach_sections else {
            return marks.figure("always".into(), |cell| matches!(cell, Cell::AlwaysApproached(_)));
        };
        let derived = sections.iter().filter(|&&section| !changes.contains(&(section, true)));
        let changed = changes.iter().map(|&(section, is_added)| {
            format!("{}{}", if is_added { "" } else { "not " }, labels.section(section))
        });
        let not_always = marks.has(|cell| matches!(cell, Cell::AlwaysApproached(_)));
        with_starred(
            list(derived.map(|&section| labels.section(section))),
            changed.chain(not_always.then(|| "not always".into())),
        )
    }

    pub fn route(self) -> Row {
        let (Self { labels, entry, marks, .. }, path) = (self, &self.entry.path);
        let added = entry.overridden.iter().flat_map(|changes| &changes.settings);
        let (cleared, held): (Vec<&Setting>, Vec<&Setting>) =
            added.partition(|setting| setting.state == State::Proceed);
        let signals_cleared = with_starred(
            self.signals_cleared(),
            cleared.into_iter().map(|setting| labels.device(setting.device)),
        );
        let guards = with_starred(
            self.guards(&entry.flanks),
            held.into_iter().map(|&setting| labels.setting(setting)),
        );
        let flank_sections = with_starred(
            self.clear(entry.flanks.iter().map(|flank| (&flank.sections, &flank.passing))),
            entry.added_sections().iter().map(|&section| labels.section(section).into()),
        );
        let foul = entry.foulings.iter().map(|fouling| (&fouling.sections, &fouling.passing));
        let points =
            |is_facing| self.settings(path.points().filter(|lock| lock.is_facing == is_facing));
        let cells = [
            self.name(),
            marks.figure(format!("{:#}", entry.speed), |cell| matches!(cell, Cell::Speed(_))),
            format!("{:#}", path.length),
            self.less_removed(points(true), RowPart::FacingPoints),
            self.less_removed(points(false), RowPart::TrailingPoints),
            self.crossings(path),
            self.less_removed(self.settings(path.holding(State::Passable)), RowPart::Derailers),
            labels.sections(entry.approach.as_slice()),
            self.path_sections(),
            self.less_removed(self.devices(path.holding(State::Stop)), RowPart::SignalsAtStop),
            self.less_removed(signals_cleared, RowPart::SignalsCleared),
            self.overlap_in_use(),
            marks.with_removed(guards, |part| matches!(part, RowPart::Guards(_))),
            marks.with_removed(flank_sections, |part| matches!(part, RowPart::FlankSections(_))),
            self.settings(path.points().filter(|lock| lock.tells_variant)),
            self.release(),
            self.conflicting_routes(),
            match labels.compilation.route(self.number).closure {
                Some(closure) => labels.closure(closure),
                None => yes_if(entry.is_forbidden),
            },
            self.less_removed(self.clear(foul), RowPart::FoulSections),
            marks.figure(labels.sections(entry.occupied_destination().as_slice()), |cell| {
                matches!(cell, Cell::MayBeOccupied(_))
            }),
            self.approach_locking(),
            marks.figure(labels.times(self.number).hold_ms.div_ceil(1000).to_string(), |cell| {
                matches!(cell, Cell::HoldTime(_))
            }),
            groups(labels.overrides(self.number).map(|decision| labels.override_words(decision))),
        ];
        let protecting = entry
            .flanks
            .iter()
            .flat_map(Flank::settings)
            .map(|(setting, _)| setting.device.id(labels.project));
        self.row(String::new(), cells, self.on_path(path).chain(protecting))
    }

    pub fn overlaps(self) -> impl Iterator<Item = Row> {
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
                self.marks.figure(format!("{:#}", overlap.path.length), |cell| {
                    matches!(cell, Cell::OverlapLength(_))
                }),
                danger_point.map_or("its end", |id| self.labels.element(id)).into(),
                self.marks.figure(format!("{:#}", overlap.danger_point.distance), |cell| {
                    matches!(cell, Cell::DangerPoint(_))
                }),
                self.less_removed(
                    self.settings(overlap.path.locks.iter()),
                    RowPart::OverlapLocks(at),
                ),
                self.crossings(&overlap.path),
                self.less_removed(
                    self.labels.sections(&overlap.path.sections),
                    RowPart::OverlapSections(at),
                ),
                format!("{:#}", overlap.detected),
                overlaps.gradient.map(|gradient| format!("{gradient:#}")).unwrap_or_default(),
                self.less_removed(self.guards(&overlap.flanks), RowPart::OverlapGuards(at)),
                self.less_removed(
                    self.labels.clear(&overlap.flank_sections(), &overlap.passing_sections()),
                    RowPart::BesideOverlap(at),
                ),
                self.marks.figure(
                    self.labels.times(self.number).stand_ms.div_ceil(1000).to_string(),
                    |cell| matches!(cell, Cell::OverlapDelay(_)),
                ),
                enforced.map(|limit| format!("{:#}", limit.speed)).unwrap_or_default(),
                enforced.map(|limit| format!("{:#}", limit.before_signal)).unwrap_or_default(),
                self.marks.figure(
                    self.labels.times(self.number).run_ms.div_ceil(1000).to_string(),
                    |cell| matches!(cell, Cell::OverlapDelay(_)),
                ),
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

    pub fn flanks(self) -> impl Iterator<Item = Row> {
        let labels = self.labels;
        self.entry.flanks.iter().enumerate().map(move |(at, flank)| {
            let cells = [
                self.name(),
                labels.node(flank.node).into(),
                flank.leg.to_string(),
                self.less_removed(
                    list(flank.guards.iter().map(|&(guard, _)| labels.guard(guard))),
                    RowPart::Guards(at),
                ),
                self.less_removed(
                    labels.clear(&flank.sections, &flank.passing),
                    RowPart::FlankSections(at),
                ),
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

    pub fn conflicts(self) -> impl Iterator<Item = Row> {
        self.sorted_conflicts().into_iter().map(move |conflict| {
            let cells = self.with_cells(conflict, |cells| cells.map(String::from));
            self.row(self.labels.compilation.route(conflict.with).id(), cells, [])
        })
    }

    /// Gives the route's conflicts to `reader`. There can be millions in all, so no [`Row`] is made
    /// of them.
    pub fn hand_over_conflicts(self, reader: &mut RowReader<'_>) -> io::Result<()> {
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
        let place = starred_if(self.marks.excludes(conflict.with), labels.place(conflict.place));
        read([labels.route(number), labels.route(conflict.with), conflict.reason.word(), &place])
    }
}

fn once_each<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
