//! Notes what lies along a walk: its sections, machines and signals.

use std::ops::Range;

use pointwork_layout::Length;

use super::network::{Joint, Step};
use super::{Need, Reader, SectionId, SignalId, Way};

/// A way, and how far it runs in each of its sections.
#[derive(Default)]
pub struct MeasuredWay {
    pub way: Way,
    pub runs: Vec<Length>,
}

impl MeasuredWay {
    fn enter(&mut self, section: Option<SectionId>, length: Length) {
        let Some(section) = section else { return };
        match self.runs.last_mut() {
            Some(run) if self.way.sections.last() == Some(&section) => *run = *run + length,
            Some(_) | None => {
                self.way.sections.push(section);
                self.runs.push(length);
            }
        }
    }

    fn stage(&self) -> usize {
        self.way.sections.len().saturating_sub(1)
    }
}

impl Reader<'_> {
    pub(super) fn path_way(
        &self,
        start: SignalId,
        end: Option<SignalId>,
        steps: &[Step],
    ) -> MeasuredWay {
        let stub = self.detection.stub_steps(self.network, start);
        let threshold = end.map_or(0, |end| self.detection.threshold_steps(end));
        let measure = |counted| {
            let way = Way { needs: self.threshold_needs(start), ..Way::default() };
            self.measure(MeasuredWay { way, ..MeasuredWay::default() }, steps, counted)
        };
        // A path that has no other section takes that of its threshold, or else that of its stub.
        let all = steps.len();
        let mut choices = [stub..all.saturating_sub(threshold), stub..all].into_iter().map(measure);
        choices
            .find(|measured| !measured.way.sections.is_empty())
            .unwrap_or_else(|| measure(0..all))
    }

    /// The overlap that runs on these steps beyond a signal. With no steps, it is the threshold.
    pub(super) fn overlap_way(&self, signal: SignalId, steps: &[Step]) -> MeasuredWay {
        let mut measured = MeasuredWay::default();
        measured.way.passed.push(signal);
        measured.enter(self.detection.threshold(self.network, signal), Length::ZERO);
        // The overlap's last step is on closed track only to show how it leaves the joint before.
        let on_open_track = steps.iter().take_while(|&&step| !self.network[step].is_closed).count();
        let stub = self.detection.stub_steps(self.network, signal);
        self.measure(measured, steps, stub..on_open_track)
    }

    /// Adds what lies between the steps, and the sections of those steps that are `counted`.
    fn measure(
        &self,
        mut measured: MeasuredWay,
        steps: &[Step],
        counted: Range<usize>,
    ) -> MeasuredWay {
        let Self { network, detection, machines, .. } = *self;
        for (number, &step) in steps.iter().enumerate() {
            let length = network[step].length();
            if length > Length::ZERO && counted.contains(&number) {
                measured.enter(detection.section(step), length);
                measured.way.pieces.push((step.piece, measured.stage()));
            }
            let Some(&next) = steps.get(number + 1) else { break };
            if let Some(passage) = network.passage(step, next) {
                measured.enter(detection.section(step), Length::ZERO);
                let needs = machines.junction_needs(network, passage, measured.stage());
                measured.way.needs.extend(needs);
                measured.way.passages.push((passage, measured.stage()));
                measured.way.fouls.extend(self.fouls(passage, measured.stage()));
            }
            match network.ahead(step) {
                Joint::Derailer(derailer) => {
                    let need = machines.derailer_need(derailer, measured.stage());
                    measured.way.needs.push(need);
                }
                Joint::Signal(signal) if network[signal].governs(step) => {
                    measured.way.passed.push(signal);
                }
                Joint::Signal(signal) => measured.way.opposing.push(signal),
                Joint::Detector(_)
                | Joint::Connection(..)
                | Joint::Junction(..)
                | Joint::BufferStop(_)
                | Joint::OpenEnd(_) => {}
            }
        }
        let Way { sections, fouls, .. } = &mut measured.way;
        fouls.retain(|foul| !sections.contains(&foul.section));
        measured
    }

    /// The derailers in rear of a signal that a train has yet to pass while it is still wholly in
    /// the waiting section.
    fn threshold_needs(&self, signal: SignalId) -> Vec<Need> {
        let Self { network, detection, machines, .. } = *self;
        if detection.has_stub(signal) {
            return Vec::new();
        }
        let mut needs = Vec::new();
        for (number, step) in network.plain(network[signal].rearward()).enumerate() {
            if number >= detection.threshold_steps(signal) && network[step].length() > Length::ZERO
            {
                break;
            }
            if let Joint::Derailer(derailer) = network.ahead(step) {
                needs.push(machines.derailer_need(derailer, 0));
            }
        }
        needs.reverse();
        needs
    }
}
