//! What the codes are about.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use pointwork_layout::follow::PinSubject;
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{Id, Names, NodeKind, Project, Side, natural_order};
use pointwork_vital::index::{RouteIndex, SectionIndex};
use pointwork_vital::route_name;

use super::CodeTarget;
use super::functions::About;
use crate::Compilation;
use crate::control::{Device, Entry, Lock, Section, State, state_of};

#[derive(Default)]
pub(super) struct Subject {
    pub target: CodeTarget,
    pub pin: PinSubject,
    /// The legs that tell a route from others with its ends.
    pub variant_legs: Vec<(Machine, Side)>,
    pub name: String,
    pub detail: String,
    pub elements: Vec<Id>,
}

pub(super) struct Subjects<'a> {
    project: &'a Project,
    compilation: &'a Compilation,
    names: Names,
    devices: Vec<Device>,
}

impl<'a> Subjects<'a> {
    pub fn new(project: &'a Project, compilation: &'a Compilation) -> Self {
        let devices =
            compilation.control.devices(project).into_iter().map(|(device, _)| device).collect();
        Self { project, compilation, names: Names::new(project), devices }
    }

    pub fn of(&self, about: About) -> Vec<Subject> {
        let table = &self.compilation.control;
        let is_of_this_kind = |device: &&Device| match device {
            Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) | Device::Derailer(_) => {
                about == About::Machines
                    || (about == About::WorkedMachines && device.is_worked(self.project))
            }
            Device::Signal(_) => about == About::Signals,
        };
        let entries = || {
            let indexed = (0..).map(RouteIndex::new).zip(&table.entries);
            indexed.filter(|(_, entry)| !entry.is_forbidden)
        };
        let mut subjects: Vec<_> = match about {
            About::Station => vec![Subject::default()],
            About::Sections => (0..)
                .map(SectionIndex::new)
                .zip(&table.sections)
                .map(|(index, listed)| section(listed, CodeTarget::Section(index)))
                .collect(),
            About::Intervals => self.intervals(),
            About::Machines | About::WorkedMachines | About::Signals => self
                .devices
                .iter()
                .filter(is_of_this_kind)
                .map(|&device| self.device(device))
                .collect(),
            About::Routes => entries().map(|(route, entry)| self.route(route, entry)).collect(),
            About::RouteSections => entries()
                .filter(|(_, entry)| !entry.is_shunting)
                .map(|(route, entry)| Subject {
                    detail: self.section_names(entry.path.section_indexes()),
                    ..self.route(route, entry)
                })
                .collect(),
        };
        subjects.sort_by(|a, b| natural_order(&a.name, &b.name));
        subjects
    }

    fn device(&self, device: Device) -> Subject {
        let (id, end) = (
            device.id(self.project),
            device.slip_end().map(|end| format!(".{end}")).unwrap_or_default(),
        );
        let turns_left = |node: usize| {
            let kind = self.project.nodes[node].kind;
            matches!(kind, NodeKind::Points(points) if points.diverging == Some(Side::Left))
        };
        let normal = match device {
            Device::Signal(_) => None,
            Device::Derailer(_) => Some(Lie::Derailing),
            Device::Points(node) if turns_left(node) => Some(Lie::Right),
            Device::Points(_) | Device::SlipA(_) | Device::SlipB(_) => Some(Lie::Left),
        };
        let normal = normal.map(|lie| (lie, state_of(lie)));
        Subject {
            target: match normal {
                Some((_, normal)) => CodeTarget::Machine { device, normal },
                None => CodeTarget::Signal(device),
            },
            pin: match normal {
                Some((lie, _)) => PinSubject::Machine(self.machine(device), lie),
                None => PinSubject::Signal(id.clone()),
            },
            name: format!("{}{end}", self.name(id)),
            detail: normal
                .map(|(_, state)| format!("normal is {}", state.word()))
                .unwrap_or_default(),
            elements: vec![id.clone()],
            ..Subject::default()
        }
    }

    fn machine(&self, device: Device) -> Machine {
        Machine { id: device.id(self.project).clone(), blades: device.slip_end() }
    }

    /// A route is pinned by the points that tell it from its variants. An index may pass to another
    /// route, and a position string changes with every new siding.
    fn route(&self, index: RouteIndex, entry: &Entry) -> Subject {
        let route = self.compilation.route(index.get());
        let (start, end) = (&route.start.id, &route.end.id);
        let facing = || entry.path.points().filter(|lock| lock.is_facing);
        let leg = |lock: &Lock| {
            let side = if lock.setting.state == State::Left { Side::Left } else { Side::Right };
            (self.machine(lock.setting.device), side)
        };
        Subject {
            target: CodeTarget::Route(index),
            pin: PinSubject::Route {
                start: start.clone(),
                end: end.clone(),
                facing: facing().map(leg).collect(),
                lost_marks: 0,
            },
            variant_legs: facing().filter(|lock| lock.tells_variant).map(leg).collect(),
            name: route_name(self.name(start), self.name(end), route.index).to_string(),
            elements: vec![start.clone(), end.clone()],
            ..Subject::default()
        }
    }

    /// Each run of sections that hold no junction.
    fn intervals(&self) -> Vec<Subject> {
        let sections = &self.compilation.control.sections;
        let plain = || (0..sections.len()).filter(|&at| sections[at].junctions.is_empty());
        let (mut joined, mut outer_bounds) =
            (UnionFind::<usize>::new(sections.len()), BTreeMap::new());
        for (at, bound) in
            plain().flat_map(|at| sections[at].bounds.iter().map(move |bound| (at, bound)))
        {
            match outer_bounds.remove(bound) {
                Some(neighbour) => _ = joined.union(at, neighbour),
                None => _ = outer_bounds.insert(bound, at),
            }
        }
        let mut runs = BTreeMap::<usize, (Vec<SectionIndex>, Vec<Id>)>::new();
        for at in plain() {
            runs.entry(joined.find(at)).or_default().0.push(SectionIndex::new(at));
        }
        for (bound, at) in outer_bounds {
            runs.entry(joined.find(at)).or_default().1.push(bound.clone());
        }
        let interval = |(members, ends): (Vec<SectionIndex>, Vec<Id>)| {
            let detail = self.section_names(members.iter().copied());
            let first = &sections[members[0].get()];
            let target = CodeTarget::Zone(members);
            match &ends[..] {
                [a, b] => Subject {
                    target,
                    pin: PinSubject::Interval(a.clone(), b.clone()),
                    name: format!("{}-{}", self.name(a), self.name(b)),
                    detail,
                    elements: ends,
                    ..Subject::default()
                },
                // A ring has no ends.
                _ => Subject { detail, ..section(first, target) },
            }
        };
        runs.into_values().map(interval).collect()
    }

    fn section_names(&self, members: impl Iterator<Item = SectionIndex>) -> String {
        let sections = &self.compilation.control.sections;
        Vec::from_iter(members.map(|member| &*sections[member.get()].name)).join(", ")
    }

    fn name<'i>(&'i self, id: &'i Id) -> &'i str {
        self.names.short_by_id(self.project, id)
    }
}

fn section(section: &Section, target: CodeTarget) -> Subject {
    let elements = [&section.bounds[..], &section.junctions].concat();
    Subject {
        target,
        pin: PinSubject::Section(section.id.clone()),
        name: section.name.clone(),
        elements,
        ..Subject::default()
    }
}
