//! What people call the things that the compiler numbers.

use std::fmt::{Display, Write};
use std::sync::OnceLock;

use pointwork_compiler::control::logic::{ReleaseTimes, release_times};
use pointwork_compiler::control::{Device, Guard, PassingSection, Place, Setting, Stretch};
use pointwork_compiler::{Closure, Compilation};
use pointwork_layout::{Id, Identified, Length, Names, NodeKind, Project, natural_order};

/// A project with its compilation. A name that several elements share gives way to the id.
pub struct Labels<'a> {
    pub project: &'a Project,
    pub compilation: &'a Compilation,
    names: Names,
    /// The route's name for each entry of the control table.
    routes: Vec<String>,
    /// For each entry, the place of its name when all are sorted.
    ranks: OnceLock<Vec<usize>>,
    times: OnceLock<Vec<ReleaseTimes>>,
    /// A later version, whose names are used for everything that it has too.
    later: Option<&'a Labels<'a>>,
}

impl<'a> Labels<'a> {
    pub fn new(project: &'a Project, compilation: &'a Compilation) -> Self {
        let mut labels = Self {
            project,
            compilation,
            names: Names::new(project),
            routes: Vec::new(),
            ranks: OnceLock::new(),
            times: OnceLock::new(),
            later: None,
        };
        let routes =
            compilation.all_routes().zip(&compilation.control.entries).map(|(route, entry)| {
                let ends = [&route.start.id, &route.end.id].map(|id| labels.element(id));
                project.settings.rules.naming.route_name(entry.is_shunting, ends, route.index)
            });
        labels.routes = routes.collect();
        labels
    }

    /// This version in the names of a later one, with the given name for each entry's route.
    pub(crate) fn in_names_of(&self, later: &'a Self, routes: Vec<String>) -> Self {
        let Self { project, compilation, .. } = *self;
        Self {
            project,
            compilation,
            names: Names::new(project),
            routes,
            ranks: OnceLock::new(),
            times: OnceLock::new(),
            later: Some(later),
        }
    }

    /// The entries in the order in which people sort their names, train routes first.
    pub(crate) fn entries(&self) -> Vec<usize> {
        let mut entries = Vec::from_iter(0..self.routes.len());
        entries
            .sort_by_key(|&at| (self.compilation.control.entries[at].is_shunting, self.rank(at)));
        entries
    }

    /// Sorts entries as people sort their names. Comparing the names themselves is too slow for the
    /// conflicts of every route.
    pub(crate) fn rank(&self, entry: usize) -> usize {
        let ranks = self.ranks.get_or_init(|| {
            let mut sorted = Vec::from_iter(0..self.routes.len());
            sorted.sort_by(|&a, &b| natural_order(&self.routes[a], &self.routes[b]));
            let mut ranks = vec![0; sorted.len()];
            for (rank, entry) in sorted.into_iter().enumerate() {
                ranks[entry] = rank;
            }
            ranks
        });
        ranks[entry]
    }

    pub fn times(&self, entry: usize) -> &ReleaseTimes {
        &self.times.get_or_init(|| release_times(self.project, self.compilation))[entry]
    }

    pub(crate) fn route(&self, entry: usize) -> &str {
        &self.routes[entry]
    }

    /// The name of a node or an object.
    pub(crate) fn element<'i>(&self, id: &'i Id) -> &'i str
    where
        'a: 'i,
    {
        let has_it = |later: &&Self| {
            later.project.objects.get(id).is_some() || later.project.nodes.get(id).is_some()
        };
        let namer = self.later.filter(has_it).unwrap_or(self);
        namer.names.short_by_id(namer.project, id)
    }

    pub(crate) fn node(&self, node: usize) -> &'a str {
        let node = &self.project.nodes[node];
        let renamed = self
            .later
            .and_then(|later| Some(later.names.short(later.project.nodes.get(&node.id)?)));
        renamed.unwrap_or_else(|| self.names.short(node))
    }

    pub(crate) fn section(&self, section: usize) -> &'a str {
        let section = &self.compilation.control.sections[section];
        let later = self.later.map_or(&[][..], |later| &later.compilation.control.sections);
        let place = later.binary_search_by(|other| other.id.cmp(&section.id));
        &place.map_or(section, |place| &later[place]).name
    }

    pub(crate) fn sections(&self, sections: &[usize]) -> String {
        list(sections.iter().map(|&section| self.section(section)))
    }

    /// Sections that must be clear, and then those that need not be while a train passes.
    pub(crate) fn clear(&self, sections: &[usize], passing: &[PassingSection]) -> String {
        let passing = passing.iter().map(|passing| {
            let (section, blades) =
                (self.section(passing.section), self.device(passing.unless.device));
            format!("{section} (or train over {blades} {})", passing.unless.state.word())
        });
        list(sections.iter().map(|&section| self.section(section).to_owned()).chain(passing))
    }

    pub(crate) fn device(&self, device: Device) -> String {
        let name = self.element(device.id(self.project));
        device.slip_end().map_or_else(|| name.into(), |end| format!("{name}.{end}"))
    }

    /// A state that the interlocking only detects is marked with the reason. A coupled machine is marked
    /// too, and so is one that will go back from this state by itself.
    pub(crate) fn setting(&self, Setting { device, state }: Setting) -> String {
        let mut words = format!("{} {}", self.device(device), state.word());
        if let Some(reason) = self.why_not_worked(device) {
            let _ = write!(words, " ({reason})");
        }
        let control = &self.compilation.control;
        if control.coupled_with(Setting { device, state }).is_some() {
            words += " (coupled)";
        }
        if control.normal_state(self.project, device).is_some_and(|normal| normal != state) {
            words += " (restores)";
        }
        words
    }

    /// `fixed`, `key` or `hand`, for a device that the interlocking does not work.
    pub fn why_not_worked(&self, device: Device) -> Option<&'static str> {
        let kind = device.node().map(|node| self.project.nodes[node].kind);
        if matches!(kind, Some(NodeKind::Points(points)) if points.fixed.is_some()) {
            Some("fixed")
        } else if device.is_key_locked(self.project) {
            Some("key")
        } else {
            device.is_hand_worked(self.project).then_some("hand")
        }
    }

    pub(crate) fn closure(&self, closure: Closure) -> String {
        let id = closure.id(self.project);
        let track =
            self.later.into_iter().chain([self]).find_map(|labels| labels.project.tracks.get(id));
        closure.cause_naming(track.map_or_else(|| self.element(id), Identified::label))
    }

    pub(crate) fn guard(&self, guard: Guard) -> String {
        match guard {
            Guard::Set(setting) => self.setting(setting),
            Guard::BufferStop(node) => format!("buffer stop {}", self.node(node)),
            Guard::OpenEnd(node) => format!("NONE from {}", self.node(node)),
            Guard::Unknown => "NONE found".into(),
        }
    }

    pub(crate) fn place(&self, place: Place) -> String {
        match place {
            Place::Junction(node) => self.node(node).into(),
            Place::Device(device) => self.device(device),
            Place::Track(track) => format!("track {}", self.project.tracks[track].label()),
            Place::Section(section) => self.section(section).into(),
        }
    }
}

/// Turns each stretch's track number into the track's id.
pub fn stretches(
    project: &Project,
    stretches: impl IntoIterator<Item = Stretch>,
) -> Vec<(Id, Length, Length)> {
    stretches
        .into_iter()
        .map(|(track, from, to)| (project.tracks[track].id.clone(), from, to))
        .collect()
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, ", ")
}

/// Joins items that may be lists themselves.
pub fn groups(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, " | ")
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (at, item) in items.into_iter().enumerate() {
        let _ = write!(text, "{}{item}", if at == 0 { "" } else { separator });
    }
    text
}

pub fn hex(bytes: &[u8]) -> String {
    joined(bytes.iter().map(|byte| format!("{byte:02x}")), "")
}

pub fn yes_if(holds: bool) -> String {
    if holds { "yes" } else { "" }.into()
}
