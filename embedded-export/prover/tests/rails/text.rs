//! Writes what was read as short lines, for tests to compare.

use pointwork_layout::Project;
use pointwork_prover::rails::{MachineId, Path, PathId, Rails, SectionId, Signal, SignalId, Way};

pub fn read(project: &Project) -> Rails {
    Rails::read(project).unwrap()
}

pub fn signal<'r>(rails: &'r Rails, id: &str) -> &'r Signal {
    rails.signals.iter().find(|signal| &*signal.id == id).unwrap()
}

/// A path's name: `A/B`, or with a position string `A/B/LR`.
pub fn name(path: &Path) -> String {
    let name = format!("{}/{}/{}", path.key.start, path.key.end, path.key.positions);
    name.trim_end_matches('/').to_owned()
}

pub fn path(rails: &Rails, wanted: &str) -> PathId {
    PathId(rails.paths.iter().position(|path| name(path) == wanted).expect(wanted))
}

pub fn sections(rails: &Rails, sections: &[SectionId]) -> String {
    Vec::from_iter(sections.iter().map(|&section| &rails[section].id["TS-".len()..])).join(" ")
}

pub fn machine(rails: &Rails, machine: MachineId) -> String {
    let name = &rails[machine].name;
    name.blades.map_or(name.id.to_string(), |blades| format!("{}.{blades}", name.id))
}

/// The sections in brackets, then each need with its stage, and then the signals.
pub fn way(rails: &Rails, way: &Way) -> String {
    let mut parts = vec![format!("[{}]", sections(rails, &way.sections))];
    for need in &way.needs {
        let (machine, state) = (machine(rails, need.machine), need.state.word());
        let facing = if need.is_facing { "facing " } else { "" };
        parts.push(format!("{facing}{machine} {state} @{}", need.stage));
    }
    let signal = |verb, &signal: &SignalId| format!("{verb} {}", rails[signal].id);
    parts.extend(way.opposing.iter().map(|opposing| signal("against", opposing)));
    parts.extend(way.passed.iter().map(|passed| signal("past", passed)));
    parts.join(", ")
}
