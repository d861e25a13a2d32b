//! What differs between the control table in an image and the one that a project gives now. For an
//! unchanged project, these are the results that a later Pointwork has corrected.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_image::{Content, Payload, Refusal};
use pointwork_reports::ColumnSpec::Text;
use pointwork_reports::{Row, Sheet, list};

use super::Decoder;
use super::control::{COLUMNS, Items};

/// The cells that differ between two interlockings' payloads, each with the items that only one has.
/// `None` if either holds no control table.
pub fn table_differences(old: &[u8], new: &[u8]) -> Result<Option<Sheet>, Refusal> {
    let Some((old, new)) = rows(old)?.zip(rows(new)?) else { return Ok(None) };
    let mut differences = Vec::new();
    for route in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        let mut add = |cell: &str, was: String, is: String| {
            differences.push(Row::from([route.clone(), cell.into(), was, is]));
        };
        match (old.get(route), new.get(route)) {
            (Some(was), Some(is)) => {
                for ((column, was), is) in COLUMNS.iter().zip(was).zip(is) {
                    if was != is {
                        let [was, is] = only_in_each(was, is);
                        add(column.title(), was, is);
                    }
                }
            }
            (Some(_), None) => add("Route", "listed".into(), String::new()),
            (None, _) => add("Route", String::new(), "listed".into()),
        }
    }
    let columns = [Text("Route"), Text("Cell"), Text("Only in the image"), Text("Only now")];
    Ok(Some(Sheet::new("Differences from the image", &columns, differences)))
}

fn rows(payload: &[u8]) -> Result<Option<BTreeMap<String, [Items; COLUMNS.len()]>>, Refusal> {
    let (payload, Content::Interlocking(tables)) = Payload::open(payload)? else { return Ok(None) };
    Ok(tables.control.map(|table| {
        let decoder = Decoder(payload);
        let entries = table.entries.iter().enumerate();
        entries
            .map(|(at, entry)| (decoder.entry_id(&table, at), decoder.cells(&table, at, entry)))
            .collect()
    }))
}

/// Cells that differ only in their order are given whole.
fn only_in_each(was: &Items, is: &Items) -> [String; 2] {
    let sets = [was, is].map(|cell| BTreeSet::from_iter(cell.iter().flatten()));
    let is_reordered = sets[0] == sets[1];
    [(was, &sets[1]), (is, &sets[0])].map(|(cell, other)| {
        list(cell.iter().flatten().filter(|item| is_reordered || !other.contains(item)))
    })
}
