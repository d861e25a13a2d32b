//! Edits to the project's rule book.

use pointwork_layout::{Change, Edit, RuleBook, RuleField};

use crate::entry::Entered;

pub fn adopt(change: &mut Change<'_>, book: RuleBook) {
    let mut settings = change.project().settings.clone();
    settings.set_rule_book(book);
    change.apply(Edit::Settings(settings));
}

/// Enters one figure, unless that would make a sound rule book unusable. `row` is its row if it is in
/// a table.
pub fn enter(change: &mut Change<'_>, field: &RuleField, row: usize, text: &str) -> Entered<()> {
    let old = change.project().settings.rule_book();
    let mut new = old.clone();
    field.enter(&mut new, row, text)?;
    let types = old.rules.turnout_types.get(row).zip(new.rules.turnout_types.get(row));
    let names = types.map(|(old, new)| (old.name.clone(), new.name.clone()));
    new.rules.turnout_types.sort_by_key(|turnout| turnout.speed);
    // A book that came with faults must be repairable one figure at a time.
    if let Some(fault) = new.fault().filter(|_| old.fault().is_none()) {
        return Err(format!("The rule book would be unusable: {fault}."));
    }
    adopt(change, new);
    if let Some((old_name, new_name)) = names.filter(|(old, new)| old != new && !old.is_empty()) {
        let of_type = change.project().nodes.iter().filter(|node| node.turnout_type == old_name);
        for mut node in Vec::from_iter(of_type.cloned()) {
            node.turnout_type.clone_from(&new_name);
            change.replace(node);
        }
    }
    Ok(())
}
