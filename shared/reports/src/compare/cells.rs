//! The control tables of two versions, cell by cell.

use std::collections::{HashMap, HashSet};

use pointwork_compiler::codes::List;
use pointwork_layout::RouteKey;

use super::{Change, Difference};
use crate::{Row, Table, Wording};

pub fn differences(
    old: &Wording<'_>,
    new: &Wording<'_>,
    successors: &[Option<usize>],
) -> Vec<Difference> {
    let kept = old.compilation.all_routes().zip(successors);
    let renamed: HashMap<RouteKey, RouteKey> = kept
        .filter_map(|(route, successor)| {
            Some((route.key(), new.compilation.route((*successor)?).key()))
        })
        .collect();
    let kept: HashSet<&RouteKey> = renamed.values().collect();
    let ids = |version: &Wording<'_>| -> HashMap<_, _> {
        version.compilation.all_routes().map(|own| (own.key(), own.id())).collect()
    };
    let (old_ids, new_ids) = (ids(old), ids(new));

    let mut differences = Vec::new();
    // Each route's row has its conflicts.
    for table in [Table::Routes, Table::Shunting, Table::Overlaps, Table::Flanks, Table::Sections] {
        let (before, after) = (table.sheet(old), table.sheet(new));
        let about = |change, row: &Row| {
            let ids = if change == Change::Removed { &old_ids } else { &new_ids };
            let (id, variant) =
                row.route.as_ref().map_or((&row.key, ""), |key| (&ids[key], &row.key));
            let subject =
                format!("{}: {} {variant}", table.title(), row.cells[0]).trim_end().into();
            let route = row.route.clone().filter(|_| change != Change::Removed);
            Difference { route, ..Difference::whole(change, id, subject) }
        };
        // A route that comes or goes is told once, and not again for each of its overlaps and flanks.
        let is_annex = matches!(table, Table::Overlaps | Table::Flanks);
        let mut unmatched: HashMap<_, _> =
            after.rows.iter().map(|row| ((row.route.as_ref(), &row.key), row)).collect();
        for row in &before.rows {
            let route = row.route.as_ref().map(|key| renamed.get(key));
            match unmatched.remove(&(route.flatten(), &row.key)) {
                Some(now) => {
                    let (subject, cells) =
                        (about(Change::Changed, now), row.cells.iter().zip(&now.cells));
                    let cells = before.columns.iter().zip(cells).skip(usize::from(is_annex));
                    differences.extend(cells.filter_map(|(column, (old, new))| {
                        subject.in_property(&column.title, old, new)
                    }));
                }
                None if is_annex && route == Some(None) => {}
                None => differences.push(about(Change::Removed, row)),
            }
        }
        let added =
            after.rows.iter().filter(|row| unmatched.contains_key(&(row.route.as_ref(), &row.key)));
        let added = added
            .filter(|row| !is_annex || row.route.as_ref().is_some_and(|key| kept.contains(key)));
        differences.extend(added.map(|row| about(Change::Added, row)));
    }
    differences.extend(List::ALL.into_iter().flat_map(|list| renumbered(old, new, list)));
    differences
}

/// The codes that both versions have, under different numbers.
fn renumbered(old: &Wording<'_>, new: &Wording<'_>, list: List) -> Vec<Difference> {
    let [before, after] =
        [old, new].map(|own| list.codes(own.project, own.compilation).unwrap_or_default());
    let by_key: HashMap<_, _> = before.iter().map(|own| (&own.key, own.number)).collect();
    let by_mnemonic: HashMap<_, _> = before.iter().map(|own| (&own.mnemonic, own.number)).collect();
    let changed = after.iter().filter_map(|own| {
        let was = by_key.get(&own.key).or_else(|| by_mnemonic.get(&own.mnemonic))?;
        let title = format!("{}: {}", list.title(), own.mnemonic);
        let subject = Difference::whole(Change::Changed, &own.mnemonic, title);
        subject.in_property("Code", &was.to_string(), &own.number.to_string())
    });
    changed.collect()
}
