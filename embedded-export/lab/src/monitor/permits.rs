//! The track that a train has ahead of it, and that must be kept for it.
//!
//! An interlocking cannot see that a train stands. So a permit lasts for as long as the worst train
//! could need it, by the figures that the proof takes, even if this train has stopped sooner.

use pointwork_prover::rails::{Foul, Need, PathId, SectionId, SignalId, Way};

use super::allowance::{Grant, Scene};
use super::demands::Demands;
use crate::rails::DETECTOR_IN_REAR;
use crate::train::Train;

/// A path that a train has seen cleared.
#[derive(Clone, Debug)]
pub struct Permit {
    pub path: PathId,
    /// The place of the overlap among the path's, as the points lay when the signal cleared.
    overlap: Option<usize>,
    /// The place among the path's paces of the one that the signal then showed.
    pace: usize,
    /// The signal's location on the train's odometer.
    start: f64,
    /// How many of the path's sections the train has entered.
    pub entered: usize,
    pub lapses_ms: u32,
}

/// One train's permits, in running order.
#[derive(Clone, Debug, Default)]
pub struct Permits(pub Vec<Permit>);

impl Permit {
    pub fn overlap<'d>(&self, demands: &'d Demands) -> Option<&'d Way> {
        Some(&demands.path(self.path).overlaps[self.overlap?])
    }

    pub fn sections_ahead<'d>(&self, demands: &'d Demands) -> &'d [SectionId] {
        &demands.path(self.path).way.sections[self.entered..]
    }

    /// The machines that the train's front may have yet to run over.
    pub fn needs<'d>(&self, demands: &'d Demands) -> impl Iterator<Item = &'d Need> {
        let on_path = demands.path(self.path).way.needs.iter();
        let on_path = on_path.filter(|need| self.entered <= need.stage + 1);
        on_path.chain(self.overlap(demands).into_iter().flat_map(|overlap| &overlap.needs))
    }

    /// The foul sections of the junctions that the train's front may have yet to run over.
    pub fn fouls<'d>(&self, demands: &'d Demands) -> impl Iterator<Item = &'d Foul> {
        let on_path = demands.path(self.path).way.fouls.iter();
        let on_path = on_path.filter(|foul| self.entered <= foul.stage + 1);
        on_path.chain(self.overlap(demands).into_iter().flat_map(|overlap| &overlap.fouls))
    }

    /// The section ahead of this train in which it would be foul of the other's way.
    pub fn runs_foul_of(&self, demands: &Demands, other: &Self) -> Option<SectionId> {
        let way = &demands.path(self.path).way;
        let is_ahead = |foul: &&Foul| {
            (self.entered..way.sections.len()).any(|stage| way.runs_foul(stage, foul))
        };
        other.fouls(demands).find(is_ahead).map(|foul| foul.section)
    }

    fn advance(&mut self, Scene { station, field, now_ms, .. }: Scene<'_>, train: &Train<'_>) {
        let demands = station.demands();
        let (path, ahead) = (demands.path(self.path), self.sections_ahead(demands));
        if train.front < self.start - DETECTOR_IN_REAR {
            return;
        }
        if let Some(furthest) =
            ahead.iter().rposition(|&section| demands.is_under(station, train, section))
        {
            if self.entered == 0 {
                self.lapses_ms = u32::MAX;
            }
            self.entered += furthest + 1;
        }
        let Some(&last) = path.way.sections.last().filter(|_| self.entered > 0) else { return };
        // An interlocking can time the arrival from when the last section shows occupied.
        let [from_first, from_last] =
            path.paces[self.pace].arrival_ms.map(|ms| now_ms.saturating_add(ms));
        if self.entered == path.way.sections.len() {
            self.lapses_ms = self.lapses_ms.min(from_last);
        }
        if field.shows_occupied(demands.section(last)) {
            self.lapses_ms = self.lapses_ms.min(from_first);
        }
    }
}

impl Permits {
    pub fn has(&self, path: PathId) -> bool {
        self.0.iter().any(|permit| permit.path == path)
    }

    /// Follows the train, and drops what it needs no more.
    pub fn advance(&mut self, scene: Scene<'_>, train: &Train<'_>) {
        for permit in &mut self.0 {
            permit.advance(scene, train);
        }
        let behind = self.0.iter().rposition(|permit| permit.entered > 0).unwrap_or(0);
        self.0.drain(..behind);
        if let Some(at) = self.0.iter().position(|permit| permit.lapses_ms <= scene.now_ms) {
            // A train that stands short of a signal needs nothing beyond that signal either.
            let is_at_signal = self.0.remove(at).sections_ahead(scene.station.demands()).is_empty();
            if !is_at_signal {
                self.0.truncate(at);
            }
        }
    }

    /// Takes the grants that are cleared now. Returns the permits that are new.
    pub fn renew(&mut self, scene: Scene<'_>, train: &Train<'_>, grants: &[Grant]) -> Vec<Permit> {
        let (demands, mut new) = (scene.station.demands(), Vec::new());
        // A signal beyond the vehicle that a train runs up to is cleared for that vehicle.
        let is_cleared = |grant: &&Grant| {
            grant.last_cleared_ms == scene.now_ms
                && grant.is_ahead_of(train)
                && train.obstacle.is_none_or(|obstacle| obstacle.location > grant.start)
        };
        for &Grant { path: id, start, .. } in grants.iter().filter(is_cleared) {
            let path = demands.path(id);
            let lapses_ms = scene.now_ms.saturating_add(demands.rails[path.start].stopping.time_ms);
            if let Some(permit) = self.0.iter_mut().find(|permit| permit.path == id) {
                if permit.entered == 0 {
                    permit.lapses_ms = lapses_ms;
                }
            } else if self.has_way_to(scene, train, path.start) {
                let pace = demands.shown_pace(scene.field, id);
                let is_taken =
                    |way: &Way| way.pace == pace && demands.leads_along(scene.field, way);
                let overlap = path.overlaps.iter().position(is_taken);
                let permit = Permit { path: id, overlap, pace, start, entered: 0, lapses_ms };
                self.0.push(permit.clone());
                new.push(permit);
            }
        }
        new
    }

    /// Whether the train stands at a signal, runs toward it, or comes to it from the line.
    fn has_way_to(
        &self,
        Scene { station, .. }: Scene<'_>,
        train: &Train<'_>,
        id: SignalId,
    ) -> bool {
        let (demands, signal) = (station.demands(), &station.demands().rails[id]);
        let front = train.section_under_front(&station.rails);
        let mut near =
            signal.waiting.iter().chain(signal.line.iter().flat_map(|line| &line.sections));
        let end = self.0.last().and_then(|last| demands.path(last.path).end);
        end.is_some_and(|end| end == id || demands.rails[end].calling_on == Some(id))
            || near.any(|&section| front == Some(demands.section(section)))
            || (front.is_none() && signal.line.as_ref().is_some_and(|line| line.is_too_short))
    }
}
