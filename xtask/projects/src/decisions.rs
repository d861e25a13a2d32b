//! Makes the engineer's decisions as the portal does, and adds what an import leaves behind.

use std::collections::BTreeSet;

use pointwork_compiler::codes::pin_numbers;
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::{
    Change, Code, Diagnostic, ListedRoute, NodeKind, NodePort, Project, Severity,
};

use crate::{Dice, listed_tables};

const REASONS: [&str; 2] = ["Agreed <on site>", "The survey is to come"];

pub fn decide(dice: &mut Dice, project: &mut Project, compilation: &Compilation) {
    if dice.one_in(3) {
        return;
    }
    let mut change = Change::new(project);
    for (route, entry) in compilation.all_routes().zip(&compilation.control.entries) {
        if dice.one_in(8) {
            change.forbid(&route.key(), true);
        }
        let variants = entry.overlaps.as_ref().map_or(&[][..], |overlaps| &overlaps.variants);
        if variants.len() > 1 && dice.one_in(3) {
            change.choose_overlap(&route.key(), Some(&dice.pick(variants).positions));
        }
    }

    // Warnings and codes depend on the decisions above.
    let compilation = compile(change.project());
    let waived = compilation.diagnostics.iter().filter(|_| dice.one_in(4));
    change.waive(&Vec::from_iter(waived.cloned()), Some(dice.pick(&REASONS)));
    if dice.one_in(3)
        && let Ok(pins) = pin_numbers(change.project(), &compilation)
    {
        change.apply(pins);
    }
    change.finish();
    if dice.one_in(4) {
        remove_a_signal(dice, project);
    }
}

/// A later edit, after which the numbers are pinned again. It retires some, and may lose a route.
fn remove_a_signal(dice: &mut Dice, project: &mut Project) {
    let signals = project.objects.iter().filter(|object| object.governed_direction().is_some());
    let removed = BTreeSet::from_iter(dice.any_of(signals).map(|signal| signal.id.clone()));
    let mut change = Change::new(project);
    change.delete(&removed);
    change.finish();

    let compilation = compile(project);
    let mut change = Change::new(project);
    let lost = [Code::ForbiddenRouteGone, Code::ChosenOverlapGone];
    for error in compilation.errors().filter(|error| lost.contains(&error.code)) {
        change.fix(error);
    }
    if let Ok(pins) = pin_numbers(change.project(), &compilation) {
        change.apply(pins);
    }
    change.finish();
}

/// The source's own tables and the import's notes.
pub fn add_import_records(dice: &mut Dice, project: &mut Project, compilation: &Compilation) {
    if !dice.one_in(4) {
        return;
    }
    let points = project.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Points(_)));
    let signals = project.objects.iter().filter(|object| object.route_direction().is_some());
    for (route, number) in compilation.routes.iter().take(3).zip(1..) {
        let mut listed =
            ListedRoute::new(format!("route{number}"), &*route.start.id, &*route.end.id);
        listed.name = dice.name();
        if dice.flip() {
            let leg = dice.side().leg();
            listed
                .legs
                .extend(dice.any_of(points.clone()).map(|node| NodePort::new(&*node.id, leg)));
        }
        if dice.one_in(3) {
            listed.passes.extend(dice.any_of(signals.clone()).map(|signal| signal.id.clone()));
            listed.guards = listed_tables::guards(dice, project);
        }
        project.listed_routes.push(listed);
    }
    project.listed_tables = listed_tables::tables(dice, project);

    let code = dice.pick(&[Code::ImportAssumed, Code::ImportSkipped]);
    let mut note = Diagnostic::warning(code, format!("Line {} was doubtful.", dice.number(1..=99)));
    if dice.one_in(10) {
        (note.code, note.severity) = (Code::ImportFault, Severity::Error);
    }
    note.element = dice.any_of(&project.nodes).map(|node| node.id.clone()).filter(|_| dice.flip());
    note.hint = dice.maybe(2, |_| "Look at the source.".into());
    // A note that was copied from the output of `check` may have these as well.
    note.is_from_import = dice.flip();
    note.waived = dice.maybe(3, |_| "Seen".into());
    note.key = dice.maybe(3, |_| Box::default());
    project.import_notes.push(note);
}
