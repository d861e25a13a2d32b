//! Compares the source's flank protection with the derived one.

use foldhash::HashMap;
use pointwork_layout::{Code, Diagnostic, Id, ListedGuard, Side};

use super::sections::SectionMatches;
use super::{Audit, Finding, routes, title};
use crate::control::{Flank, State};

/// Compares each listed flank that one of these entries has too.
pub fn compare(
    audit: &Audit<'_>,
    entries: &[usize],
    sections: &SectionMatches<'_>,
    findings: &mut Vec<Finding>,
) {
    let (project, listed_flanks) = (audit.project, &audit.project.listed_tables.flanks);
    if listed_flanks.is_empty() {
        return;
    }
    // The source states a leg's usual protection, which is that of a route that contests nothing.
    let mut usual = HashMap::<_, (usize, &Flank)>::default();
    for &entry in entries {
        for flank in &audit.table.entries[entry].flanks {
            let leg = (&project.nodes[flank.node].id, flank.leg);
            let known = usual.entry(leg).or_insert((entry, flank));
            if flank.contested.len() < known.1.contested.len() {
                *known = (entry, flank);
            }
        }
    }
    let states_sections = listed_flanks.iter().any(|listed| !listed.sections.is_empty());
    for listed in listed_flanks {
        let Some(&(entry, flank)) = usual.get(&(&listed.leg.node, listed.leg.port)) else {
            continue;
        };
        let (name, port) = (audit.name(&listed.leg.node), listed.leg.port);
        let mut report = |code, message: String, count: usize| {
            let warning = Diagnostic::warning(code, message).at(&listed.leg.node).on_leg(port);
            let warning = warning.fact("listed", &listed.id).fact("differences", count);
            findings.push(Finding::new(name, Some(entry), warning));
        };
        if let Some((clause, count)) = difference(audit, &listed.guards, [flank].into_iter()) {
            let message = format!("The source protects the {port} leg of {name} {clause}.");
            report(Code::AuditFlankDiffers, message, count);
        } else if states_sections {
            let differences =
                sections.differences(audit, &listed.leg, &listed.sections, &flank.sections);
            if !differences.is_empty() {
                let message = format!(
                    "The source's list of sections in the flank on the {port} leg of {name} differs: {}.",
                    differences.join("; ")
                );
                report(Code::AuditSectionDiffers, message, differences.len());
            }
        }
    }
}

/// Compares the protection that the source states for a whole route, if it states any.
pub fn compare_route(audit: &Audit<'_>, number: usize, entry: usize) -> Option<Finding> {
    let (listed, derived) = (&audit.project.listed_routes[number], &audit.table.entries[entry]);
    if listed.guards.is_empty() {
        return None;
    }
    let (clause, count) = difference(audit, &listed.guards, derived.flanks.iter())?;
    let message =
        format!("The source protects its route {} {clause}.", title(&listed.name, &listed.id));
    let warning = Diagnostic::warning(Code::AuditFlankDiffers, message).at(&listed.start);
    let warning = warning.fact("listed", &listed.id).fact("differences", count);
    Some(routes::about(audit, number, Some(entry), warning))
}

/// If the guards differ: both lists as a clause, and how many guards only one of them has. A buffer
/// stop needs no order, so no source lists it.
fn difference<'f>(
    audit: &Audit<'_>,
    theirs: &[ListedGuard],
    flanks: impl Iterator<Item = &'f Flank>,
) -> Option<(String, usize)> {
    let ours = flanks.flat_map(Flank::settings).map(|(setting, _)| {
        let position = [(State::Left, Side::Left), (State::Right, Side::Right)]
            .into_iter()
            .find_map(|(state, side)| (setting.state == state).then_some(side));
        spell(audit, setting.device.id(audit.project), position)
    });
    let theirs = theirs.iter().map(|guard| spell(audit, &guard.element, guard.position));
    let lists = [Vec::from_iter(theirs), Vec::from_iter(ours)].map(|mut guards| {
        guards.sort_unstable();
        guards.dedup();
        guards
    });
    let is_shared = |guard| lists.iter().all(|list| list.contains(guard));
    let count = lists.iter().flatten().filter(|guard| !is_shared(guard)).count();
    let [theirs, ours] = lists
        .each_ref()
        .map(|guards| if guards.is_empty() { "nothing".into() } else { guards.join(", ") });
    (count > 0).then(|| (format!("by {theirs}, but here it is protected by {ours}"), count))
}

/// A guard by a name that no other has. A shunting signal on a main signal's post goes by the main
/// signal, since the two show stop together.
fn spell(audit: &Audit<'_>, element: &Id, position: Option<Side>) -> String {
    let project = audit.project;
    let main = project.objects.get(element).and_then(|signal| {
        let direction = signal.governed_direction()?;
        let mut on_track =
            audit.graphs[0].objects(project, project.tracks.position(&signal.track)?);
        on_track
            .find(|main| main.offset == signal.offset && main.route_direction() == Some(direction))
    });
    let name = audit.name(main.map_or(element, |main| &main.id));
    position.map_or_else(|| name.to_owned(), |side| format!("{name} {}", side.leg()))
}
