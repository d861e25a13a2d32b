//! Tells apart what a plan calls by one name, since a label would otherwise show a GUID.

use std::collections::HashMap;

use pointwork_layout::{Object, ObjectKind};

use crate::draft::Draft;

/// Numbers the boards, detectors and track ends whose name is taken, as in `Sh 2 #2`. A name that
/// signals or points share is a fault of the plan, and is left for the checks to report.
pub fn tell_apart(draft: &mut Draft<'_>) {
    let nodes = draft.nodes.iter_mut().map(|node| (node.kind.is_junction(), &mut node.name));
    let objects = draft.objects.iter_mut().map(|object| (is_device(object), &mut object.name));
    let (kept, others): (Vec<_>, Vec<_>) = objects
        .chain(nodes)
        .filter(|(_, name)| !name.is_empty())
        .partition(|(is_kept, _)| *is_kept);

    let mut uses =
        HashMap::<_, usize>::from_iter(kept.into_iter().map(|(_, name)| (name.clone(), 1)));
    for (_, name) in others {
        let count = uses.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            *name = format!("{name} #{count}");
        }
    }
}

/// Whether the interlocking works the object.
fn is_device(object: &Object) -> bool {
    let is_board = matches!(object.kind, ObjectKind::Signal(signal) if signal.end_only && signal.cannot_show_stop);
    (object.governed_direction().is_some() && !is_board)
        || matches!(object.kind, ObjectKind::Derailer(_))
}
