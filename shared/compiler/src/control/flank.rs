//! Flank protection: from each unused leg of a route, the nearest things that keep vehicles away.
//!
//! A device that the route, or one that joins it end to start, needs in its other state cannot
//! protect. The search then goes on beyond it.

use pointwork_layout::{Id, Length, NodeKind, ObjectKind, Port, Project};

use super::network::{Joint, Way};
use super::{Entry, Ground, Setting, State};

/// A search that has passed this many pieces of track leaves its flank unprotected.
pub const MOST_PIECES: usize = 500;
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

pub(super) fn protect(ground: Ground<'_>, entries: &mut [Entry]) {
    let mut search = Search {
        ground,
        visited: vec![0; 2 * ground.network.pieces().len()],
        round: 0,
        branches: Vec::new(),
    };
    let mut referee = Referee::new(ground, entries);
    let mut barred = vec![Vec::new(); entries.len()];
    let mut unsettled = Vec::from_iter((0..entries.len()).filter(|&at| !entries[at].is_shunting));
    // Each round bars a setting that was not barred before, so the rounds come to an end.
    while !unsettled.is_empty() {
        for &at in &unsettled {
            entries[at].flanks = search.flanks(&entries[at], &barred[at]);
        }
        let lost = referee.lost_settings(entries, &unsettled);
        lost.iter().for_each(|&(at, setting)| barred[at].push(setting));
        unsettled = lost.into_iter().map(|(at, _)| at).collect();
        unsettled.dedup();
    }
}

struct Search<'a> {
    ground: Ground<'a>,
    /// For each way, the last round that passed it.
    visited: Vec<u32>,
    round: u32,
    branches: Vec<Branch>,
}

#[derive(Clone, Copy)]
struct Branch {
    way: Way,
    distance: Length,
    /// How far the search has come in the present section.
    within: Length,
}

impl Search<'_> {
    fn flanks(&mut self, entry: &Entry, barred: &[Setting]) -> Vec<Flank> {
        let network = self.ground.network;
        let legs = entry.path.passages.iter().flat_map(|&(passage, stage)| {
            let ports = network.kind(passage.node).ports().iter();
            let unused = ports.filter(move |&&port| port != passage.from && port != passage.to);
            unused.map(move |&leg| (passage.node, leg, stage))
        });
        let flank = |(node, leg, stage)| {
            let mut flank = Flank {
                node,
                leg,
                stage,
                guards: Vec::new(),
                sections: Vec::new(),
                contested: Vec::new(),
            };
            self.run(&mut flank, barred, &entry.path.sections);
            flank
        };
        legs.map(flank).collect()
    }

    fn run(&mut self, flank: &mut Flank, barred: &[Setting], own_sections: &[usize]) {
        let Ground { project, network, sections } = self.ground;
        self.round += 1;
        self.branches.clear();
        self.leave(flank, flank.node, flank.leg, Length::ZERO, Length::ZERO);

        for _ in 0..MOST_PIECES {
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
                    match offer.filter(|&(setting, _)| flank.take(setting, distance, barred)) {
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
                            if !(can_divert && flank.take(away, distance, barred)) {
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
            let is_new = |own: &usize| !own_sections.contains(own) && !flank.sections.contains(own);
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
        match self.ground.network.leaving(node, port) {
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
    fn take(&mut self, setting: Setting, distance: Length, barred: &[Setting]) -> bool {
        let is_free = !barred.contains(&setting);
        if is_free && self.settings().all(|(own, _)| own != setting) {
            self.guards.push((Guard::Set(setting), distance));
        } else if !is_free && !self.contested.contains(&setting) {
            self.contested.push(setting);
        }
        is_free
    }
}

/// Decides between opposed demands of a route and of those that join it. A path or an overlap wins
/// over flank protection; of two flanks, the nearer wins.
struct Referee {
    /// For each signal, the entries that end there and those that start there.
    joints: Vec<[Vec<usize>; 2]>,
    /// For each setting: the hearing in which it was last asked for, and from how near.
    demands: Vec<(u32, Option<Length>)>,
    hearing: u32,
}

impl Referee {
    fn new(ground: Ground<'_>, entries: &[Entry]) -> Self {
        let mut joints = vec![[Vec::new(), Vec::new()]; ground.project.objects.len()];
        for (at, entry) in
            entries.iter().enumerate().filter(|own| !own.1.is_shunting && !own.1.is_forbidden)
        {
            entry.end_signal.into_iter().for_each(|end| joints[end][0].push(at));
            joints[entry.signal][1].push(at);
        }
        Self { joints, demands: vec![(0, None); 2 * ground.network.device_count()], hearing: 0 }
    }

    /// The flank settings that must give way now that `changed` have new ones, by entry.
    fn lost_settings(&mut self, entries: &[Entry], changed: &[usize]) -> Vec<(usize, Setting)> {
        let mut lost = Vec::new();
        for &at in changed {
            self.hear(entries, &[at], &[at], true, &mut lost);
        }
        let ends =
            changed.iter().flat_map(|&at| [Some(entries[at].signal), entries[at].end_signal]);
        let mut signals = Vec::from_iter(ends.flatten());
        signals.sort_unstable();
        signals.dedup();
        let joints = std::mem::take(&mut self.joints);
        for [arriving, leaving] in signals.into_iter().map(|signal| &joints[signal]) {
            self.hear(entries, arriving, leaving, true, &mut lost);
            // A continuation takes the place of the overlap.
            self.hear(entries, leaving, arriving, false, &mut lost);
        }
        self.joints = joints;
        lost.sort_unstable();
        lost.dedup();
        lost
    }

    fn hear(
        &mut self,
        entries: &[Entry],
        askers: &[usize],
        rivals: &[usize],
        with_overlaps: bool,
        lost: &mut Vec<(usize, Setting)>,
    ) {
        self.hearing += 1;
        for rival in rivals.iter().map(|&at| &entries[at]) {
            let overlap = rival.overlap().filter(|_| with_overlaps);
            let locks =
                rival.path.locks.iter().chain(overlap.into_iter().flat_map(|own| &own.path.locks));
            let flanks = rival
                .flanks
                .iter()
                .flat_map(Flank::settings)
                .map(|(own, distance)| (own, Some(distance)));
            for (setting, distance) in locks.map(|own| (own.setting, None)).chain(flanks) {
                let known = &mut self.demands[setting.number()];
                if known.0 != self.hearing || distance < known.1 {
                    *known = (self.hearing, distance);
                }
            }
        }
        for &at in askers {
            for (setting, distance) in entries[at].flanks.iter().flat_map(Flank::settings) {
                let (own, opposed) = (setting.number(), setting.number() ^ 1);
                let (hearing, rival) = self.demands[opposed];
                if hearing == self.hearing && (rival, opposed) < (Some(distance), own) {
                    lost.push((at, setting));
                }
            }
        }
    }
}
