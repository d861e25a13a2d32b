//! The ways from each distant signal to the next main signals.

use pointwork_layout::{Id, Object, ObjectKind, Project, SignalKind};

use super::network::{Joint, Step};
use super::search::Search;
use super::{Need, Reader, SignalId};

/// The search gives up after this many steps. A way that it has not found allows no clear aspect.
const MAX_STEPS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct DistantSignal {
    pub id: Id,
    /// Each way's main signal, and the facing machines that lead there.
    pub ways: Vec<(SignalId, Vec<Need>)>,
}

impl Reader<'_> {
    pub(super) fn distant_signals(&self, project: &Project) -> Vec<DistantSignal> {
        let read = |object: &Object| {
            let first = self.step_from_distant(project, object)?;
            Some(DistantSignal { id: object.id.clone(), ways: self.ways_to_main_signals(first) })
        };
        project.objects.iter().filter_map(read).collect()
    }

    /// The step on which trains leave a distant signal. It lies beyond all else at that place.
    fn step_from_distant(&self, project: &Project, object: &Object) -> Option<Step> {
        let ObjectKind::Signal(signal) = object.kind else { return None };
        let track = project.tracks.position(&object.track);
        let (track, pieces) =
            (track.filter(|_| signal.kind == SignalKind::Distant)?, &self.network.pieces);
        let place = (track, object.offset);
        let first = pieces.partition_point(|piece| (piece.track, piece.to) < place);
        let beyond = pieces.partition_point(|piece| (piece.track, piece.from) <= place);
        let direction = signal.direction;
        (first < beyond).then(|| Step { piece: direction.pick(beyond - 1, first), direction })
    }

    fn ways_to_main_signals(&self, first: Step) -> Vec<(SignalId, Vec<Need>)> {
        let (network, mut ways) = (self.network, Vec::new());
        let mut search = Search::new(network, first, &[]);
        for _ in 0..MAX_STEPS {
            let Some(step) = search.advance() else { break };
            if let Joint::Signal(main) = network.ahead(step)
                && network[main].is_main
                && network[main].governs(step)
            {
                let needs = (network.passages(search.steps()))
                    .flat_map(|passage| self.machines.junction_needs(network, passage, 0));
                ways.push((main, needs.filter(|need| need.is_facing).collect()));
            } else {
                search.branch(|_| true);
            }
        }
        ways
    }
}
