//! Decides between opposed demands of a route and of those that join it. A path or an overlap wins
//! over flank protection; of two flanks, the nearer wins.

use pointwork_layout::Length;

use super::Finding;
use crate::control::{ControlContext, Entry, Setting};

pub(super) struct Contention {
    /// For each signal, the entries that end there and those that start there.
    joints: Vec<[Party; 2]>,
    /// For each setting: the hearing in which it was last asked for, and from how near.
    demands: Vec<(u32, Option<Length>)>,
    /// For each finding: the last hearing that took its demands, and the last that upheld them all.
    heard: Vec<[u32; 2]>,
    hearing: u32,
}

#[derive(Clone, Default)]
struct Party {
    entries: Vec<usize>,
    /// The numbers of the settings that their paths lock, each once.
    locks: Vec<usize>,
}

/// All findings, and the numbers of those of each entry.
type Flanks<'a> = (&'a [Finding], &'a [Vec<usize>]);

impl Contention {
    pub fn new(context: ControlContext<'_>, entries: &[Entry]) -> Self {
        let mut joints = vec![<[Party; 2]>::default(); context.project.objects.len()];
        for (at, entry) in
            entries.iter().enumerate().filter(|own| !own.1.is_shunting && !own.1.is_forbidden)
        {
            if let Some(end) = entry.end_signal {
                joints[end][0].entries.push(at);
            }
            joints[entry.signal][1].entries.push(at);
        }
        let settings = 2 * context.network.device_count();
        let mut last_party = vec![usize::MAX; settings];
        for (number, party) in joints.iter_mut().flatten().enumerate() {
            // A continuation takes the place of the overlap of a route that arrives.
            let is_leaving = number % 2 == 1;
            let all = party.entries.iter().flat_map(|&at| locks(&entries[at], is_leaving));
            party.locks.extend(
                all.filter(|&own| std::mem::replace(&mut last_party[own], number) != number),
            );
        }
        Self { joints, demands: vec![(0, None); settings], heard: Vec::new(), hearing: 0 }
    }

    /// The flank settings that must give way now that `changed` have new ones, by entry.
    pub fn lost_settings(
        &mut self,
        entries: &[Entry],
        findings: &[Finding],
        chosen: &[Vec<usize>],
        changed: &[usize],
    ) -> Vec<(usize, Setting)> {
        self.heard.resize(findings.len(), [0; 2]);
        let (flanks, mut lost) = ((findings, chosen), Vec::new());
        for &at in changed {
            self.hear(flanks, &[at], locks(&entries[at], true));
            self.rule(flanks, &[at], &mut lost);
        }
        let ends =
            changed.iter().flat_map(|&at| [Some(entries[at].signal), entries[at].end_signal]);
        let mut signals = Vec::from_iter(ends.flatten());
        signals.sort_unstable();
        signals.dedup();
        let joints = std::mem::take(&mut self.joints);
        for [arriving, leaving] in signals.into_iter().map(|signal| &joints[signal]) {
            for (askers, rivals) in [(arriving, leaving), (leaving, arriving)] {
                self.hear(flanks, &rivals.entries, rivals.locks.iter().copied());
                self.rule(flanks, &askers.entries, &mut lost);
            }
        }
        self.joints = joints;
        lost.sort_unstable();
        lost.dedup();
        lost
    }

    fn hear(
        &mut self,
        (findings, chosen): Flanks<'_>,
        rivals: &[usize],
        locks: impl Iterator<Item = usize>,
    ) {
        self.hearing += 1;
        locks.for_each(|own| self.demands[own] = (self.hearing, None));
        for &finding in rivals.iter().flat_map(|&at| &chosen[at]) {
            if std::mem::replace(&mut self.heard[finding][0], self.hearing) == self.hearing {
                continue;
            }
            for &(setting, distance) in &findings[finding].settings {
                let known = &mut self.demands[setting];
                if known.0 != self.hearing || Some(distance) < known.1 {
                    *known = (self.hearing, Some(distance));
                }
            }
        }
    }

    fn rule(
        &mut self,
        (findings, chosen): Flanks<'_>,
        askers: &[usize],
        lost: &mut Vec<(usize, Setting)>,
    ) {
        let loses = |&(own, distance): &(usize, Length)| {
            let (hearing, rival) = self.demands[own ^ 1];
            hearing == self.hearing && (rival, own ^ 1) < (Some(distance), own)
        };
        for &at in askers {
            for &number in &chosen[at] {
                let (upheld, finding) = (&mut self.heard[number][1], &findings[number]);
                if *upheld == self.hearing || !finding.settings.iter().any(loses) {
                    *upheld = self.hearing;
                    continue;
                }
                let settings = finding.flank.settings().zip(&finding.settings);
                lost.extend(settings.filter(|own| loses(own.1)).map(|((own, _), _)| (at, own)));
            }
        }
    }
}

fn locks(entry: &Entry, with_overlap: bool) -> impl Iterator<Item = usize> {
    let overlap =
        entry.overlap().filter(|_| with_overlap).into_iter().flat_map(|own| &own.path.locks);
    entry.path.locks.iter().chain(overlap).map(|own| own.setting.number())
}
