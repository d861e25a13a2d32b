//! Decides between opposed demands of a route and of those that join it. A path or an overlap wins
//! over flank protection; of two flanks, the nearer wins.

use pointwork_layout::Length;
use pointwork_vital::index::RouteIndex;

use super::Finding;
use crate::control::{ControlContext, Entry, Setting};

pub(super) struct Contention {
    /// For each signal, the entries that end there and those that start there.
    joints: Vec<[EntryGroup; 2]>,
    /// For each setting: the round in which it was last asked for, and from how near.
    demands: Vec<(u32, Option<Length>)>,
    /// For each finding: the last round that took its demands, and the last that upheld them all.
    last_rounds: Vec<[u32; 2]>,
    round: u32,
}

#[derive(Clone, Default)]
struct EntryGroup {
    entries: Vec<RouteIndex>,
    /// The numbers of the settings that the entries lock, each once.
    locks: Vec<usize>,
}

/// All findings, and the numbers of those of each entry.
type Flanks<'a> = (&'a [Finding], &'a [Vec<usize>]);

impl Contention {
    pub fn new(context: ControlContext<'_>, entries: &[Entry]) -> Self {
        let mut joints = vec![<[EntryGroup; 2]>::default(); context.project.objects.len()];
        for (at, entry) in entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_shunting && !entry.is_forbidden)
        {
            if let Some(end) = entry.end_signal {
                joints[end][0].entries.push(RouteIndex::new(at));
            }
            joints[entry.signal][1].entries.push(RouteIndex::new(at));
        }
        let settings = 2 * context.network.device_count();
        let mut last_group = vec![usize::MAX; settings];
        for (number, group) in joints.iter_mut().flatten().enumerate() {
            // A continuation takes the place of the overlap of a route that arrives.
            let is_leaving = number % 2 == 1;
            let all =
                group.entries.iter().flat_map(|route| locks(&entries[route.get()], is_leaving));
            group.locks.extend(
                all.filter(|&setting| {
                    std::mem::replace(&mut last_group[setting], number) != number
                }),
            );
        }
        Self { joints, demands: vec![(0, None); settings], last_rounds: Vec::new(), round: 0 }
    }

    /// The flank settings that must give way now that the `changed` entries have new flanks, in the
    /// order of their entries.
    pub fn lost_settings(
        &mut self,
        entries: &[Entry],
        findings: &[Finding],
        chosen: &[Vec<usize>],
        changed: &[RouteIndex],
    ) -> Vec<(RouteIndex, Setting)> {
        self.last_rounds.resize(findings.len(), [0; 2]);
        let (flanks, mut lost) = ((findings, chosen), Vec::new());
        for &route in changed {
            self.record_demands(flanks, &[route], locks(&entries[route.get()], true));
            self.collect_losses(flanks, &[route], &mut lost);
        }
        let changed_entries = changed.iter().map(|route| &entries[route.get()]);
        let ends = changed_entries.flat_map(|entry| [Some(entry.signal), entry.end_signal]);
        let mut signals = Vec::from_iter(ends.flatten());
        signals.sort_unstable();
        signals.dedup();
        let joints = std::mem::take(&mut self.joints);
        for [arriving, leaving] in signals.into_iter().map(|signal| &joints[signal]) {
            for (askers, rivals) in [(arriving, leaving), (leaving, arriving)] {
                self.record_demands(flanks, &rivals.entries, rivals.locks.iter().copied());
                self.collect_losses(flanks, &askers.entries, &mut lost);
            }
        }
        self.joints = joints;
        lost.sort_unstable();
        lost.dedup();
        lost
    }

    fn record_demands(
        &mut self,
        (findings, chosen): Flanks<'_>,
        rivals: &[RouteIndex],
        locks: impl Iterator<Item = usize>,
    ) {
        self.round += 1;
        for setting in locks {
            self.demands[setting] = (self.round, None);
        }
        for &finding in rivals.iter().flat_map(|route| &chosen[route.get()]) {
            if std::mem::replace(&mut self.last_rounds[finding][0], self.round) == self.round {
                continue;
            }
            for &(setting, distance) in &findings[finding].settings {
                let known = &mut self.demands[setting];
                if known.0 != self.round || Some(distance) < known.1 {
                    *known = (self.round, Some(distance));
                }
            }
        }
    }

    fn collect_losses(
        &mut self,
        (findings, chosen): Flanks<'_>,
        askers: &[RouteIndex],
        lost: &mut Vec<(RouteIndex, Setting)>,
    ) {
        let loses = |&(setting, distance): &(usize, Length)| {
            let (round, rival) = self.demands[setting ^ 1];
            round == self.round && (rival, setting ^ 1) < (Some(distance), setting)
        };
        for &route in askers {
            for &number in &chosen[route.get()] {
                let (upheld, finding) = (&mut self.last_rounds[number][1], &findings[number]);
                if *upheld == self.round || !finding.settings.iter().any(loses) {
                    *upheld = self.round;
                    continue;
                }
                let settings = finding.flank.settings().zip(&finding.settings);
                let losing = settings.filter(|&(_, numbered)| loses(numbered));
                lost.extend(losing.map(|((setting, _), _)| (route, setting)));
            }
        }
    }
}

fn locks(entry: &Entry, with_overlap: bool) -> impl Iterator<Item = usize> {
    let overlap = entry
        .overlap()
        .filter(|_| with_overlap)
        .into_iter()
        .flat_map(|overlap| &overlap.path.locks);
    entry.path.locks.iter().chain(overlap).map(|lock| lock.setting.number())
}
