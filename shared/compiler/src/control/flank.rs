//! Flank protection: from each unused leg of a route, the nearest things that keep vehicles away.
//!
//! A device that the route, or one that joins it end to start, needs in its other state cannot
//! protect. Nor can one that is worked by hand with no key lock, or a signal that cannot show stop or stands on
//! closed track. The search then goes on beyond it.

mod contention;
mod of_overlaps;

use foldhash::HashMap;
use pointwork_layout::{Id, Length, NodeKind, ObjectKind, Port, Project, SignalKind, Working};
use pointwork_vital::index::{NodeIndex, RouteIndex, SectionIndex};

use super::network::{Joint, Way};
use super::{ControlContext, Entry, PassingSection, Path, Setting, State};
use contention::Contention;

/// A search that has passed this many pieces of track leaves its flank unprotected.
pub const MAX_PIECES: usize = 500;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flank {
    /// The junction, and its unused leg.
    pub node: usize,
    pub leg: Port,
    /// The flank is freed with the route's section at this place in the path.
    pub stage: usize,
    /// Where each branch of the search ended, and how far from the junction.
    pub guards: Vec<(Guard, Length)>,
    /// The sections that must be clear. Those of the route's path are not repeated.
    pub sections: Vec<usize>,
    /// The sections of protecting blades, which must be clear unless a train passes over those.
    pub passing: Vec<PassingSection>,
    /// What would have protected, but is needed in its other state.
    pub contested: Vec<Setting>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guard {
    Set(Setting),
    /// A buffer stop, by the number of its node.
    BufferStop(usize),
    /// No protection: vehicles may come in from here.
    OpenEnd(usize),
    /// No protection: the track is broken, or the search reached its limit.
    Unknown,
}

impl Guard {
    pub fn id(self, project: &Project) -> Option<&Id> {
        match self {
            Self::Set(setting) => Some(setting.device.id(project)),
            Self::BufferStop(node) | Self::OpenEnd(node) => Some(&project.nodes[node].id),
            Self::Unknown => None,
        }
    }

    pub fn protects(self) -> bool {
        match self {
            Self::Set(_) | Self::BufferStop(_) => true,
            Self::OpenEnd(_) | Self::Unknown => false,
        }
    }
}

impl Flank {
    pub const fn node_index(&self) -> NodeIndex {
        NodeIndex::new(self.node)
    }

    pub fn section_indexes(&self) -> impl Iterator<Item = SectionIndex> {
        self.sections.iter().copied().map(SectionIndex::new)
    }

    pub fn settings(&self) -> impl Iterator<Item = (Setting, Length)> {
        self.guards.iter().filter_map(|&(guard, distance)| match guard {
            Guard::Set(setting) => Some((setting, distance)),
            Guard::BufferStop(_) | Guard::OpenEnd(_) | Guard::Unknown => None,
        })
    }

    pub fn is_protected(&self) -> bool {
        self.guards.iter().all(|(guard, _)| guard.protects())
    }
}

/// `barred` has, for each entry, the settings that the engineer keeps from protecting it.
pub(super) fn protect(
    context: ControlContext<'_>,
    entries: &mut [Entry],
    mut barred: Vec<Vec<Setting>>,
) {
    let mut search = Search {
        context,
        visited: vec![0; 2 * context.network.pieces().len()],
        round: 0,
        branches: Vec::new(),
        is_barred: vec![false; 2 * context.network.device_count()],
        findings: Vec::new(),
        by_leg: HashMap::default(),
    };
    let mut contention = Contention::new(context, entries);
    // For each entry, the number of the finding at each of its unused legs.
    let mut chosen = vec![Vec::new(); entries.len()];
    let train_routes = (0..entries.len()).filter(|&at| !entries[at].is_shunting);
    let mut unsettled = Vec::from_iter(train_routes.map(RouteIndex::new));
    // Each round bars a setting that was not barred before, so the rounds come to an end.
    while !unsettled.is_empty() {
        for at in unsettled.iter().map(|route| route.get()) {
            search.choose(&entries[at].path, &barred[at], &mut chosen[at]);
        }
        let lost = contention.lost_settings(entries, &search.findings, &chosen, &unsettled);
        for &(route, setting) in &lost {
            barred[route.get()].push(setting);
        }
        unsettled = lost.into_iter().map(|(route, _)| route).collect();
        unsettled.dedup();
    }
    drop(barred);
    // For each section, the last entry whose path has it.
    let mut owners = vec![usize::MAX; context.sections.list.len()];
    for (at, (entry, chosen)) in entries.iter_mut().zip(chosen).enumerate() {
        for &section in &entry.path.sections {
            owners[section] = at;
        }
        entry.flanks = search.flanks(&entry.path, chosen, |section| owners[section] == at);
    }
    if context.project.settings.rules.flanks.for_overlaps {
        of_overlaps::protect(&mut search, entries);
    }
}

/// The legs that a path passes but does not use, each as its node, its port and its stage.
fn unused_legs(
    context: ControlContext<'_>,
    path: &Path,
) -> impl Iterator<Item = (NodeIndex, Port, usize)> {
    path.passages.iter().flat_map(move |&(passage, stage)| {
        let ports = context.network.kind(passage.node_index()).ports().iter();
        let unused = ports.filter(move |&&port| port != passage.from && port != passage.to);
        unused.map(move |&leg| (passage.node_index(), leg, stage))
    })
}

/// Whether the interlocking can keep a junction's blades lying away from one of its legs.
fn can_be_held_away(kind: NodeKind, leg: Port) -> bool {
    let is_held_toward_leg = matches!(kind, NodeKind::Points(points)
        if leg.side().is_some_and(|side| [points.sprung, points.fixed].contains(&Some(side))));
    kind.worked().is_some_and(Working::can_be_held) && !is_held_toward_leg
}

/// The result of one search. Thousands of routes may pass a leg. They share a finding if, of the
/// settings that the search met, they bar the same ones.
struct Finding {
    /// The flank, with no stage yet and with the route's sections not yet removed.
    flank: Flank,
    /// The flank's settings, each by its number and with its distance.
    settings: Vec<(usize, Length)>,
}

struct Search<'a> {
    context: ControlContext<'a>,
    /// For each way, the last round that passed it.
    visited: Vec<u32>,
    round: u32,
    branches: Vec<Branch>,
    /// For each setting, whether the entry in hand may not use it.
    is_barred: Vec<bool>,
    findings: Vec<Finding>,
    /// For each leg, the numbers of its findings, from the one that was used longest ago.
    by_leg: HashMap<(NodeIndex, Port), Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Branch {
    way: Way,
    distance: Length,
    /// How far the search has come in the present section.
    within: Length,
}

impl Search<'_> {
    fn choose(&mut self, path: &Path, barred: &[Setting], chosen: &mut Vec<usize>) {
        for setting in barred {
            self.is_barred[setting.number()] = true;
        }
        if chosen.is_empty() {
            chosen
                .extend(unused_legs(self.context, path).map(|(node, leg, _)| self.find(node, leg)));
        }
        // Bars are only ever added, so a finding stands until one of its settings is barred.
        for finding in chosen {
            let Finding { flank, settings } = &self.findings[*finding];
            if settings.iter().any(|&(setting, _)| self.is_barred[setting]) {
                *finding = self.find(flank.node_index(), flank.leg);
            }
        }
        for setting in barred {
            self.is_barred[setting.number()] = false;
        }
    }

    /// The path's flanks, from the findings that were chosen for its unused legs.
    fn flanks(
        &self,
        path: &Path,
        chosen: Vec<usize>,
        is_held: impl Fn(usize) -> bool,
    ) -> Vec<Flank> {
        let mut flanks = Vec::with_capacity(chosen.len());
        for (finding, (_, _, stage)) in chosen.into_iter().zip(unused_legs(self.context, path)) {
            let flank = flanks.push_mut(Flank { stage, ..self.findings[finding].flank.clone() });
            flank.sections.retain(|&section| !is_held(section));
            flank.passing.retain(|passing| {
                !is_held(passing.section) && !flank.sections.contains(&passing.section)
            });
        }
        flanks
    }

    fn find(&mut self, node: NodeIndex, leg: Port) -> usize {
        let holds = |&finding: &usize| {
            let Finding { flank, settings } = &self.findings[finding];
            flank.contested.iter().all(|setting| self.is_barred[setting.number()])
                && !settings.iter().any(|&(setting, _)| self.is_barred[setting])
        };
        let known = self.by_leg.entry((node, leg)).or_default();
        if let Some(at) = known.iter().rposition(holds) {
            known[at..].rotate_left(1);
            return known[known.len() - 1];
        }
        known.push(self.findings.len());
        let (guards, sections, passing, contested) = Default::default();
        let mut flank =
            Flank { node: node.get(), leg, stage: 0, guards, sections, passing, contested };
        self.run(&mut flank);
        let settings =
            flank.settings().map(|(setting, distance)| (setting.number(), distance)).collect();
        self.findings.push(Finding { flank, settings });
        self.findings.len() - 1
    }

    fn run(&mut self, flank: &mut Flank) {
        let ControlContext { project, network, sections, .. } = self.context;
        self.round += 1;
        self.branches.clear();
        self.leave(flank, flank.node_index(), flank.leg, Length::ZERO, Length::ZERO);

        for _ in 0..MAX_PIECES {
            let Some(Branch { way, distance, within }) = self.branches.pop() else { return };
            let (distance, within) = (distance + network.length(way), within + network.length(way));
            // The section must be clear if more than this of it lies between route and guard.
            let mut allowance = Length::ZERO;
            match network.ahead(way) {
                Joint::Object(number) => {
                    let (object, toward) = (&project.objects[number], way.direction().reversed());
                    let offer = match object.kind {
                        ObjectKind::Derailer(derailer)
                            if derailer.worked.can_be_held()
                                && derailer.direction.is_none_or(|way| way == toward) =>
                        {
                            Some((Setting::derailer(number, State::Derailing), Length::ZERO))
                        }
                        // A signal on closed track may be dark. A derailer there is still detected.
                        ObjectKind::Signal(signal)
                            if !signal.cannot_show_stop
                                && (signal.kind != SignalKind::MarkerBoard
                                    || project.settings.rules.flanks.marker_boards_protect)
                                && !project.tracks[network.track_of(way.piece())].out_of_use
                                && object.governed_direction() == Some(toward) =>
                        {
                            Some((Setting::signal(number, State::Stop), sections.stub(number)))
                        }
                        ObjectKind::Signal(_)
                        | ObjectKind::Detector
                        | ObjectKind::BaliseGroup(_)
                        | ObjectKind::Derailer(_)
                        | ObjectKind::ReferencePoint(_) => None,
                    };
                    match offer
                        .filter(|&(setting, _)| flank.take(setting, distance, &self.is_barred))
                    {
                        Some((_, guard_allowance)) => allowance = guard_allowance,
                        None if sections.at(way.next()) == sections.at(way) => {
                            self.follow(Branch { way: way.next(), distance, within });
                            continue;
                        }
                        None => {
                            self.follow(Branch { way: way.next(), distance, within: Length::ZERO })
                        }
                    }
                }
                Joint::Node(node, port) => match network.kind(node) {
                    NodeKind::BufferStop => {
                        flank.guards.push((Guard::BufferStop(node.get()), distance))
                    }
                    NodeKind::OpenEnd => flank.guards.push((Guard::OpenEnd(node.get()), distance)),
                    kind @ (NodeKind::Connection
                    | NodeKind::Points(_)
                    | NodeKind::Crossing
                    | NodeKind::SingleSlip(_)
                    | NodeKind::DoubleSlip(_)) => {
                        let away = Setting::toward(node, port.mirrored());
                        let can_be_held_away = can_be_held_away(kind, port);
                        let mut is_passed = false;
                        for exit in kind.exits(port) {
                            let can_divert = kind.exits(exit).count() > 1 && can_be_held_away;
                            if !(can_divert && flank.take(away, distance, &self.is_barred)) {
                                self.leave(flank, node, exit, distance, within);
                                is_passed = true;
                            }
                        }
                        if !kind.is_junction() {
                            continue;
                        }
                        if !is_passed {
                            let section = sections.at(way).filter(|_| within > Length::ZERO);
                            flank.passing.extend(section.map(|section| PassingSection {
                                section: section.get(),
                                unless: away,
                                piece: way.piece(),
                            }));
                            continue;
                        }
                        allowance = Length::from_mm(-1);
                    }
                },
                Joint::Loose => flank.guards.push((Guard::Unknown, distance)),
            }
            if let Some(section) = sections.at(way)
                && within > allowance
                && !flank.sections.contains(&section.get())
            {
                flank.sections.push(section.get());
            }
        }
        flank.guards.extend(self.branches.first().map(|branch| (Guard::Unknown, branch.distance)));
    }

    fn leave(
        &mut self,
        flank: &mut Flank,
        node: NodeIndex,
        port: Port,
        distance: Length,
        within: Length,
    ) {
        match self.context.network.leaving(node, port) {
            Some(way) => self.follow(Branch { way, distance, within }),
            None => flank.guards.push((Guard::Unknown, distance)),
        }
    }

    fn follow(&mut self, branch: Branch) {
        if std::mem::replace(&mut self.visited[branch.way.number()], self.round) != self.round {
            self.branches.push(branch);
        }
    }
}

impl Flank {
    /// Makes a setting a guard, unless it is barred.
    fn take(&mut self, setting: Setting, distance: Length, is_barred: &[bool]) -> bool {
        let is_free = !is_barred[setting.number()];
        if is_free && self.settings().all(|(taken, _)| taken != setting) {
            self.guards.push((Guard::Set(setting), distance));
        } else if !is_free && !self.contested.contains(&setting) {
            self.contested.push(setting);
        }
        is_free
    }
}
