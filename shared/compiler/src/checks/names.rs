//! Names that could mean two of the things that routes and control tables are made of.

use pointwork_layout::{
    Code, Diagnostic, Identified, NodeKind, ObjectKind, Project, SignalKind, listed,
};

/// Each named element has its own warning, so that a waiver outlasts the renaming of its namesakes.
pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let nodes = project.nodes.iter().filter(|node| node.kind != NodeKind::Connection);
    let objects = project.objects.iter().filter(|object| match object.kind {
        ObjectKind::Signal(signal) => signal.kind != SignalKind::Sign,
        ObjectKind::Derailer(_) => true,
        ObjectKind::Detector | ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => false,
    });
    let mut labelled = Vec::from_iter(
        (nodes.map(|node| (node.label(), &node.id, node.kind.noun(), &node.name))).chain(
            objects.map(|object| (object.label(), &object.id, object.kind.noun(), &object.name)),
        ),
    );
    labelled.sort_unstable();
    for namesakes in labelled.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let elements = namesakes.iter().map(|(_, id, noun, _)| format!("{noun} {id}"));
        let elements = listed(&Vec::from_iter(elements));
        for (_, id, _, name) in namesakes.iter().filter(|(.., name)| !name.is_empty()) {
            let message = format!("“{name}” is the name of several elements: {elements}.");
            diagnostics.push(
                Diagnostic::warning(Code::NameShared, message)
                    .at(id)
                    .fact("name", name)
                    .hint("Rename all but one. Until then, labels and tables show ids too."),
            );
        }
    }
}
