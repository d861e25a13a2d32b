//! What a project holds, for the report that ends an import.

use std::collections::BTreeMap;

use pointwork_layout::{Length, Project};

use crate::labels::list;

/// Counts a project's elements, as in `3 × track (1.2 km), 2 × buffer stop, 1 × points`.
pub fn inventory(project: &Project) -> String {
    let nouns = (project.nodes.iter().map(|node| node.kind.noun()))
        .chain(project.objects.iter().map(|object| object.kind.noun()))
        .chain(project.ranges.iter().map(|range| range.kind.noun()))
        .chain(project.geometry.alignments.keys().map(|_| "alignment"))
        .chain(project.listed_routes.iter().map(|_| "listed route"))
        .chain(project.listed_tables.overlaps.iter().map(|_| "listed overlap"))
        .chain(project.listed_tables.flanks.iter().map(|_| "listed flank"))
        .chain(project.listed_tables.sections.iter().map(|_| "listed section"));
    let mut counts = BTreeMap::<_, usize>::new();
    for noun in nouns {
        *counts.entry(noun).or_default() += 1;
    }
    let length: Length = project.tracks.iter().map(|track| track.length).sum();
    let tracks = format!("{} × track ({:.1} km)", project.tracks.len(), length.metres() / 1000.0);
    list(
        [tracks]
            .into_iter()
            .chain(counts.into_iter().map(|(noun, count)| format!("{count} × {noun}"))),
    )
}
