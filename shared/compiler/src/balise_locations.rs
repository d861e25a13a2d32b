//! Where balise groups lie in relation to signals. Telegrams and release speeds both depend on it.

use pointwork_layout::{Length, ObjectKind, Project};

use crate::{Graph, Route};

/// A group this near in rear of a main signal, with no junction between, is that signal's.
pub const AT_SIGNAL: Length = Length::from_whole_metres(50);

/// Where the route's last balise group lies. A group at the end signal is read too late to count.
/// With none, the start signal stands in.
pub fn last_balise_group(project: &Project, graph: &Graph, route: &Route) -> Length {
    let groups = route.spans(graph).flat_map(|(run, span)| {
        let groups = graph
            .objects(project, span.track)
            .filter(|object| matches!(object.kind, ObjectKind::BaliseGroup(_)));
        groups
            .filter(move |group| (span.from..=span.to).contains(&group.offset))
            .map(move |group| run + span.run_to(group.offset))
    });
    groups.filter(|&at| at + AT_SIGNAL <= route.length).max().unwrap_or_default()
}
