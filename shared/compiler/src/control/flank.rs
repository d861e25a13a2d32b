//! Flank protection: from each unused leg of a route, the nearest things that keep vehicles away.
//!
//! A device that the route, or one that joins it end to start, needs in its other state cannot
//! protect. The search then goes on beyond it.

mod contention;

use foldhash::HashMap;
use pointwork_layout::{Id, Length, NodeKind, ObjectKind, Port, Project};

use super::network::{Joint, Way};
use super::{ControlContext, Entry, Setting, State};
use contention::Contention;

/// A search that has passed this many pieces of track leaves its flank unprotected.
pub const MAX_PIECES: usize = 500;
/// A protecting device's own section need not be clear if it reaches no further than this toward
/// the route. Trains must be able to run over the points, and wagons to stand behind the derailer.
const OWN_SECTION: Length = Length::from_whole_metres(100);

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flank {
    /// The junction, and its unused leg.
    pub node: usize,
    pub leg: Port,
    /// It is freed with the route's section at this place.
    pub stage: usize,
    /// Where each branch of the search ended, and how far from the junction.
    pub guards: Vec<(Guard, Length)>,
    /// They must be clear. The route's own are not repeated.
    pub sections: Vec<usize>,
    /// What would have protected, but is needed in its other state.
    pub contested: Vec<Setting>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guard {
    Set(Setting),
    /// By the number of its node.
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
        matches!(self, Self::Set(_) | Self::BufferStop(_))
    }
}

impl Flank {
    pub fn settings(&self) -> impl Iterator<Item = (Setting, Length)> {
        self.guards.iter().filter_map(|&(guard, distance)| match guard {
            Guard::Set(setting) => Some((setting, distance)),
            _ => None,
        })
    }

    pub fn is_protected(&self) -> bool {
        self.guards.iter().all(|(guard, _)| guard.protects())
    }
}

pub(super) fn protect(context: ControlContext<'_>, entries: &mut [Entry]) {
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
    let mut barred = vec![Vec::<Setting>::new(); entries.len()];
    // For each entry, the number of the finding at each of its unused legs.
    let mut chosen = vec![Vec::new(); entries.len()];
    let mut unsettled = Vec::from_iter((0..entries.len()).filter(|&at| !entries[at].is_shunting));
    // Each round bars a setting that was not barred before, so the rounds come to an end.
    while !unsettled.is_empty() {
        for &at in &unsettled {
            search.choose(&entries[at], &barred[at], &mut chosen[at]);
        }
        let lost = contention.lost_settings(entries, &search.findings, &chosen, &unsettled);
        lost.iter().for_each(|&(at, setting)| barred[at].push(setting));
        unsettled = lost.into_iter().map(|(at, _)| at).collect();
        unsettled.dedup();
    }
    drop(barred);
    // For each section, the last entry whose path has it.
    let mut owners = vec![usize::MAX; context.sections.list.len()];
    for (at, (entry, chosen)) in entries.iter_mut().zip(chosen).enumerate() {
        entry.path.sections.iter().for_each(|&own| owners[own] = at);
        let mut flanks = Vec::with_capacity(chosen.len());
        for (finding, (_, _, stage)) in chosen.into_iter().zip(unused_legs(context, entry)) {
            let flank = flanks.push_mut(Flank { stage, ..search.findings[finding].flank.clone() });
            flank.sections.retain(|&own| owners[own] != at);
        }
        entry.flanks = flanks;
    }
}

/// Each as its node, its port and its stage.
fn unused_legs(
    context: ControlContext<'_>,
    entry: &Entry,
) -> impl Iterator<Item = (usize, Port, usize)> {
    entry.path.passages.iter().flat_map(move |&(passage, stage)| {
        let ports = context.network.kind(passage.node).ports().iter();
        let unused = ports.filter(move |&&port| port != passage.from && port != passage.to);
        unused.map(move |&leg| (passage.node, leg, stage))
    })
}

/// The result of one search. Thousands of routes may pass a leg, and those that bar the same of
/// the settings that it met share it.
struct Finding {
    /// With no stage, and with all sections.
    flank: Flank,
    /// Those of the flank, each by its number and with its distance.
    settings: Vec<(usize, Length)>,
}

struct Search<'a> {
    context: ControlContext<'a>,
    /// For each way, the last round that passed it.
    visited: Vec<u32>,
    round: u32,
    branches: Vec<Branch>,
    /// For each setting, and for the entry in hand.
    is_barred: Vec<bool>,
    findings: Vec<Finding>,
    /// The numbers of the findings, from the one that was used longest ago.
    by_leg: HashMap<(usize, Port), Vec<usize>>,
}

#[derive(Clone, Copy)]
struct Branch {
    way: Way,
    distance: Length,
    /// How far the search has come in the present section.
    within: Length,
}

impl Search<'_> {
    fn choose(&mut self, entry: &Entry, barred: &[Setting], chosen: &mut Vec<usize>) {
        barred.iter().for_each(|own| self.is_barred[own.number()] = true);
        if chosen.is_empty() {
            chosen.extend(unused_legs(self.context, entry).map(|own| self.find(own.0, own.1)));
        }
        // Bars are only ever added, so a finding stands until one of its settings is barred.
        for finding in chosen {
            let Finding { flank, settings } = &self.findings[*finding];
            if settings.iter().any(|own| self.is_barred[own.0]) {
                *finding = self.find(flank.node, flank.leg);
            }
        }
        barred.iter().for_each(|own| self.is_barred[own.number()] = false);
    }

    fn find(&mut self, node: usize, leg: Port) -> usize {
        let holds = |&finding: &usize| {
            let Finding { flank, settings } = &self.findings[finding];
            flank.contested.iter().all(|own| self.is_barred[own.number()])
                && !settings.iter().any(|own| self.is_barred[own.0])
        };
        let known = self.by_leg.entry((node, leg)).or_default();
        if let Some(at) = known.iter().rposition(holds) {
            known[at..].rotate_left(1);
            return known[known.len() - 1];
        }
        known.push(self.findings.len());
        let (guards, sections, contested) = Default::default();
        let mut flank = Flank { node, leg, stage: 0, guards, sections, contested };
        self.run(&mut flank);
        let settings = flank.settings().map(|(own, distance)| (own.number(), distance)).collect();
        self.findings.push(Finding { flank, settings });
        self.findings.len() - 1
    }

    fn run(&mut self, flank: &mut Flank) {
        let ControlContext { project, network, sections } = self.context;
        self.round += 1;
        self.branches.clear();
        self.leave(flank, flank.node, flank.leg, Length::ZERO, Length::ZERO);

        for _ in 0..MAX_PIECES {
            let Some(Branch { way, distance, within }) = self.branches.pop() else { return };
            let (distance, within) = (distance + network.length(way), within + network.length(way));
            // The section must be clear if more than this of it lies between route and guard.
            let mut allowance = Length::ZERO;
            match network.ahead(way) {
                Joint::Object(number) => {
                    let (object, toward) = (&project.objects[number], way.direction().reversed());
                    let offer = match object.kind {
                        ObjectKind::Derailer(own)
                            if own.direction.is_none_or(|own| own == toward) =>
                        {
                            Some((Setting::derailer(number, State::Derailing), OWN_SECTION))
                        }
                        _ if object.governed_direction() == Some(toward) => {
                            Some((Setting::signal(number, State::Stop), sections.stub(number)))
                        }
                        _ => None,
                    };
                    match offer
                        .filter(|&(setting, _)| flank.take(setting, distance, &self.is_barred))
                    {
                        Some((_, own)) => allowance = own,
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
                    NodeKind::BufferStop => flank.guards.push((Guard::BufferStop(node), distance)),
                    NodeKind::OpenEnd => flank.guards.push((Guard::OpenEnd(node), distance)),
                    kind => {
                        let away = Setting::toward(node, kind, port.mirrored());
                        let is_held =
                            matches!(kind, NodeKind::Points(own) if own.sprung == port.side());
                        let mut is_passed = false;
                        for exit in kind.exits(port) {
                            let can_divert = kind.exits(exit).count() > 1 && !is_held;
                            if !(can_divert && flank.take(away, distance, &self.is_barred)) {
                                self.leave(flank, node, exit, distance, within);
                                is_passed = true;
                            }
                        }
                        if !kind.is_junction() {
                            continue;
                        }
                        allowance = if is_passed { Length::from_mm(-1) } else { OWN_SECTION };
                    }
                },
                Joint::Loose => flank.guards.push((Guard::Unknown, distance)),
            }
            let is_new = |own: &usize| !flank.sections.contains(own);
            let section = sections.at(way).filter(|_| within > allowance).filter(is_new);
            flank.sections.extend(section);
        }
        flank.guards.extend(self.branches.first().map(|own| (Guard::Unknown, own.distance)));
    }

    fn leave(
        &mut self,
        flank: &mut Flank,
        node: usize,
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
        if is_free && self.settings().all(|(own, _)| own != setting) {
            self.guards.push((Guard::Set(setting), distance));
        } else if !is_free && !self.contested.contains(&setting) {
            self.contested.push(setting);
        }
        is_free
    }
}
