//! The control tables of two versions, cell by cell.
//!
//! The old tables are worded in the new names and indexes. A cell then differs only if what it asks
//! for differs, and not because something that it names has been renamed.

use std::collections::{BTreeMap, HashSet};

use pointwork_layout::natural_order;

use super::causes::{Effect, section_places};
use super::routes::same_overlaps;
use super::{Change, Detail, Difference, NEW, OLD, Topic, Versions, stored};
use crate::labels::{groups, list};
use crate::{ColumnSpec, Labels, ReportTable, Row, aspects};

/// The differences with their cells in full, and as consequences, which may be shorter.
pub fn differences(versions: &Versions<'_>, detail: Detail) -> (Vec<Difference>, Vec<Effect>) {
    let [old, new] = versions.label_sets;
    let old = old.in_names_of(new, route_names(versions));
    let mut comparer = Comparer {
        versions,
        label_sets: [&old, new],
        detail,
        cells: Vec::new(),
        effects: Vec::new(),
    };
    // Each route's row has its conflicts.
    for table in [
        ReportTable::Routes,
        ReportTable::Shunting,
        ReportTable::Overlaps,
        ReportTable::OverlapChoices,
        ReportTable::Flanks,
        ReportTable::Aspects,
    ] {
        comparer.compare_routes(table);
    }
    comparer.compare_sections();
    comparer.compare_local_areas();
    (comparer.cells, comparer.effects)
}

/// What each old route is now called. A route that is gone must not be mistaken for the new holder
/// of its name.
pub fn route_names(versions: &Versions<'_>) -> Vec<String> {
    let [old, new] = versions.label_sets;
    let in_use: HashSet<&str> =
        (0..new.compilation.control.entries.len()).map(|entry| new.route(entry)).collect();
    let name = |entry| match versions.routes.counterpart(OLD, entry) {
        Some(successor) => new.route(successor).into(),
        None if in_use.contains(old.route(entry)) => format!("former {}", old.route(entry)),
        None => old.route(entry).into(),
    };
    (0..old.compilation.control.entries.len()).map(name).collect()
}

struct Comparer<'a> {
    versions: &'a Versions<'a>,
    label_sets: [&'a Labels<'a>; 2],
    detail: Detail,
    cells: Vec<Difference>,
    effects: Vec<Effect>,
}

impl Comparer<'_> {
    fn add(&mut self, difference: Difference, effect: Effect) {
        if self.detail == Detail::WholeCells {
            self.cells.push(difference);
        }
        self.effects.push(effect);
    }

    fn compare_routes(&mut self, table: ReportTable) {
        let gone = self.label_sets[OLD].entries().into_iter();
        let gone = gone
            .map(|entry| self.versions.routes.entries(OLD, entry))
            .filter(|[_, new]| new.is_none());
        let present = self.label_sets[NEW].entries().into_iter();
        let present = present.map(|entry| self.versions.routes.entries(NEW, entry));

        for entries in Vec::from_iter(gone.chain(present)) {
            // One route at a time, since whole tables grow with the square of the routes.
            let rows = [OLD, NEW].map(|version| match entries[version] {
                Some(entry) => table.rows_of_route(self.label_sets[version], entry),
                None => Vec::new(),
            });
            let rows = rows.each_ref().map(Vec::as_slice);
            let same_rows = match (table, entries) {
                (ReportTable::Overlaps, [Some(old), Some(new)]) => {
                    same_overlaps(self.versions, [old, new])
                }
                (ReportTable::Flanks, [Some(old), Some(new)]) => self.same_flanks([old, new]),
                // An order gives a choice by its number.
                (ReportTable::OverlapChoices, [Some(_), Some(_)]) => {
                    (0..rows[OLD].len().min(rows[NEW].len())).map(|place| [place; 2]).collect()
                }
                // A route that comes or goes is reported once, and not again for each of its
                // overlaps and flanks.
                (ReportTable::Overlaps | ReportTable::OverlapChoices | ReportTable::Flanks, _) => {
                    continue;
                }
                _ if rows.iter().all(|rows| rows.len() == 1) => vec![[0, 0]],
                // Its own row says that a route has come, gone or been forbidden.
                (ReportTable::Aspects, _) => continue,
                _ => Vec::new(),
            };
            if let (ReportTable::Routes | ReportTable::Shunting, [[_], [row]]) = (table, rows) {
                self.compare_ends(table, entries, row);
            }
            for &[old, new] in &same_rows {
                self.compare_row(table, entries, [&rows[OLD][old], &rows[NEW][new]]);
            }
            for version in [OLD, NEW] {
                let is_alone = |&place: &usize| same_rows.iter().all(|pair| pair[version] != place);
                for place in (0..rows[version].len()).filter(is_alone) {
                    self.report_whole_row(table, version, entries, &rows[version][place]);
                }
            }
        }
    }

    /// A route to a track end that was replaced is the same route, but telegrams name it otherwise.
    fn compare_ends(&mut self, table: ReportTable, entries: [Option<usize>; 2], row: &Row) {
        let [old, new] = [OLD, NEW].map(|version| {
            entries[version]
                .map_or("", |entry| &self.label_sets[version].compilation.route(entry).end.id)
        });
        if old != new {
            let difference =
                self.about(table, Change::Changed, entries, row).with_values("End", old, new);
            self.add(difference.clone(), Effect::new(Topic::Table, difference).on_route(entries));
        }
    }

    /// The places of the flanks that a route has in both versions, though sides were swapped.
    fn same_flanks(&self, entries: [usize; 2]) -> Vec<[usize; 2]> {
        let [olds, news] = [OLD, NEW].map(|version| {
            let Labels { project, compilation, .. } = self.label_sets[version];
            Vec::from_iter(compilation.control.entries[entries[version]].flanks.iter().map(
                |flank| {
                    let node = &project.nodes[flank.node].id;
                    let rails = &self.versions.rails;
                    (node, if version == OLD { rails.port_now(node, flank.leg) } else { flank.leg })
                },
            ))
        });
        let pairs = stored::paired([&olds[..], &news], |flank| flank).into_iter();
        pairs.filter_map(|[old, new]| Some([old?, new?])).collect()
    }

    fn about(
        &self,
        table: ReportTable,
        change: Change,
        entries: [Option<usize>; 2],
        row: &Row,
    ) -> Difference {
        let [old, new] = [OLD, NEW].map(|version| {
            entries[version].map(|at| self.label_sets[version].compilation.route(at))
        });
        let variant = match table {
            ReportTable::Flanks => format!("{} {}", row.cells[1], row.cells[2]),
            _ => row.key.clone(),
        };
        let subject = format!("{}: {} {variant}", table.title(), row.cells[0]).trim_end().into();
        let id = new.or(old).map(|route| route.id()).unwrap_or_default();
        Difference { route: new.map(|route| route.key()), ..Difference::whole(change, id, subject) }
    }

    fn report_whole_row(
        &mut self,
        table: ReportTable,
        version: usize,
        entries: [Option<usize>; 2],
        row: &Row,
    ) {
        let mut difference = self.about(table, Change::only_in(version), entries, row);
        if let (ReportTable::Routes | ReportTable::Shunting, Some(entry)) =
            (table, entries[version])
        {
            let route = self.label_sets[version].compilation.route(entry);
            let ban = if route.forbidden { ", forbidden" } else { "" };
            difference =
                difference.described(format!("{} by {:?}{ban}", route.length, route.positions));
        }
        self.add(difference.clone(), Effect::new(Topic::Table, difference).on_route(entries));
    }

    fn compare_row(
        &mut self,
        table: ReportTable,
        entries: [Option<usize>; 2],
        [old, new]: [&Row; 2],
    ) {
        if old.cells == new.cells {
            return;
        }
        let subject = self.about(table, Change::Changed, entries, new);
        let cells = old.cells.iter().zip(&new.cells);
        for (at, (column, (old, new))) in table.route_columns().iter().zip(cells).enumerate() {
            let Some(difference) = subject.in_property(column.title(), old, new) else { continue };
            let mut effect = Effect::new(Topic::Table, difference.clone()).on_route(entries);
            if matches!(column, ColumnSpec::ConflictingRoutes(_)) {
                self.keep_other_conflicts(&mut effect, entries);
            }
            // These cells depend on other signals, and on track that the route does not touch.
            if table == ReportTable::Aspects && at != aspects::SPEED_COLUMN {
                effect.routes.clear();
            }
            self.add(difference, effect);
        }
    }

    /// A route may have hundreds of conflicts, so a consequence names only those that differ.
    fn keep_other_conflicts(&self, effect: &mut Effect, entries: [Option<usize>; 2]) {
        let conflicts = [OLD, NEW].map(|version| {
            let table = &self.label_sets[version].compilation.control;
            let conflicts = entries[version].into_iter().flat_map(|entry| table.conflicts(entry));
            BTreeMap::from_iter(conflicts.map(|conflict| {
                let other = self.versions.routes.entries(version, conflict.with);
                ((conflict.reason, other), self.label_sets[version].route(conflict.with))
            }))
        });
        let [old, new] = [OLD, NEW].map(|version| {
            let mut by_reason = BTreeMap::<_, Vec<&str>>::new();
            for (&(reason, other), name) in &conflicts[version] {
                if !conflicts[1 - version].contains_key(&(reason, other)) {
                    by_reason.entry(reason).or_default().push(name);
                    effect.routes.push(other);
                }
            }
            groups(by_reason.into_iter().map(|(reason, mut names)| {
                names.sort_by(|a, b| natural_order(a, b));
                format!("{}: {}", reason.word(), list(names))
            }))
        });
        effect.difference = effect.difference.with_values("Conflicts that differ", &old, &new);
    }

    fn compare_sections(&mut self) {
        for (id, difference) in self.differences_by_key(ReportTable::Sections) {
            let mut effect = Effect::new(Topic::Table, difference.clone());
            for version in [OLD, NEW] {
                let sections = &self.label_sets[version].compilation.control.sections;
                if let Ok(number) = sections.binary_search_by(|section| section.id.cmp(&id)) {
                    effect.places.extend(section_places(self.versions, version, number));
                }
            }
            self.add(difference, effect);
        }
    }

    fn compare_local_areas(&mut self) {
        for (name, difference) in self.differences_by_key(ReportTable::LocalAreas) {
            let mut effect = Effect::new(Topic::Table, difference.clone());
            for version in [OLD, NEW] {
                let areas = &self.label_sets[version].compilation.control.local_areas;
                for &section in
                    areas.iter().filter(|area| area.name == name).flat_map(|area| &area.sections)
                {
                    effect.places.extend(section_places(self.versions, version, section));
                }
            }
            self.add(difference, effect);
        }
    }

    /// The differences of a table whose rows have lasting keys, each with its row's key.
    fn differences_by_key(&self, table: ReportTable) -> Vec<(String, Difference)> {
        let sheets = self.label_sets.map(|labels| table.sheet(labels));
        let (rows, mut found) = (sheets.each_ref().map(|sheet| &sheet.rows[..]), Vec::new());
        for pair @ [old, new] in stored::paired_items(rows, |row| &row.key) {
            let Some(row) = new.or(old) else { continue };
            let title = format!("{}: {}", table.title(), row.cells[0]);
            let differences = match pair {
                [Some(old), Some(new)] => {
                    let subject = Difference::whole(Change::Changed, &row.key, title);
                    let cells = sheets[NEW].columns.iter().zip(old.cells.iter().zip(&new.cells));
                    let cells = cells.skip(1);
                    cells
                        .filter_map(|(column, (old, new))| {
                            subject.in_property(&column.title, old, new)
                        })
                        .collect()
                }
                [Some(_), None] => vec![Difference::whole(Change::Removed, &row.key, title)],
                [None, _] => vec![Difference::whole(Change::Added, &row.key, title)],
            };
            found.extend(differences.into_iter().map(|difference| (row.key.clone(), difference)));
        }
        found
    }
}
