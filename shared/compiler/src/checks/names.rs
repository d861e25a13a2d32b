//! Names that could mean two of the things that routes and control tables are made of.

use pointwork_layout::{
    Code, Diagnostic, Identified, NodeKind, ObjectKind, Project, SignalKind, listed,
};

/// One warning for each name, however many elements share it.
pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let nodes = project.nodes.iter().filter(|node| node.kind != NodeKind::Connection);
    let objects = project.objects.iter().filter(|object| match object.kind {
        ObjectKind::Signal(signal) => signal.kind != SignalKind::Sign,
        kind => matches!(kind, ObjectKind::Derailer(_)),
    });
    let mut labelled = Vec::from_iter(
        (nodes.map(|node| (node.label(), &node.id, node.kind.noun())))
            .chain(objects.map(|object| (object.label(), &object.id, object.kind.noun()))),
    );
    labelled.sort_unstable();
    for namesakes in labelled.chunk_by(|a, b| a.0 == b.0) {
        // Elements that share an id have an error of their own.
        let [(name, first, _), .., (_, last, _)] = namesakes else { continue };
        if first == last {
            continue;
        }
        let elements = Vec::from_iter(namesakes.iter().map(|(_, id, noun)| format!("{noun} {id}")));
        let message = format!("“{name}” is the name of several elements: {}.", listed(&elements));
        diagnostics.push(
            Diagnostic::warning(Code::NameShared, message)
                .at(last)
                .involving(namesakes.iter().map(|(_, id, _)| *id).filter(|id| id != last))
                .hint("Rename all but one. Until then, labels and tables show ids too."),
        );
    }
}
