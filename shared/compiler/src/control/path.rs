//! What lies along a route or an overlap, in the order in which a train meets it.

use pointwork_layout::{Direction, Length, NodeKind, ObjectKind, PassedBy, Project};
use pointwork_vital::index::{NodeIndex, SectionIndex};

use super::network::{Joint, Way};
use super::{ControlContext, Device, Setting, State};
use crate::{Graph, Passage, Route};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Path {
    pub length: Length,
    /// The sections that must be clear. Each is one stage of the sectional release.
    pub sections: Vec<usize>,
    pub locks: Vec<Lock>,
    /// The path's junctions, each with its stage.
    pub passages: Vec<(Passage, usize)>,
    pub(super) ways: Vec<Way>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lock {
    pub setting: Setting,
    /// The distance from the signal at which the path starts.
    pub distance: Length,
    /// The lock is freed with the section at this place in the path.
    pub stage: usize,
    pub is_facing: bool,
    /// Another route with the same ends parts from this one here.
    pub tells_variant: bool,
}

impl Path {
    pub(super) fn of_route(
        context: ControlContext<'_>,
        signal: usize,
        end: Option<usize>,
        graph: &Graph,
        route: &Route,
    ) -> Self {
        let mut ways = Vec::with_capacity(8);
        for way in context.network.trace(signal, route.spans(graph).map(|(_, span)| span)) {
            ways.push(way);
            if end.is_some_and(|end| {
                context.network.ahead(way) == Joint::Object(end)
                    && context.network.beyond(end) == Some(way.next())
            }) {
                break;
            }
        }
        // A route that reaches no other section has that of its stub.
        let passes_junction = || graph.passages(context.project, &route.edges).next().is_some();
        let stub = Some(context.sections.stub(signal))
            .filter(|&stub| stub < route.length || passes_junction());
        let mut path = Self { length: route.length, ..Self::default() };
        path.lock(Setting::signal(signal, State::Proceed), Length::ZERO, false);
        for way in context.sections.threshold_ways(context.network, signal) {
            if let Joint::Object(object) = context.network.ahead(way)
                && matches!(context.project.objects[object].kind, ObjectKind::Derailer(_))
            {
                path.lock(Setting::derailer(object, State::Passable), Length::ZERO, false);
            }
        }
        path.along(context, ways, stub.unwrap_or_default())
    }

    /// Fills in the path along `ways`. The first `stub` of their length lies in the section in
    /// rear.
    pub(super) fn along(
        mut self,
        context: ControlContext<'_>,
        ways: Vec<Way>,
        stub: Length,
    ) -> Self {
        let ControlContext { project, network, sections, .. } = context;
        self.reserve(context, &ways);
        let mut run = Length::ZERO;
        for (at, &way) in ways.iter().enumerate() {
            if run >= stub && network.length(way) > Length::ZERO {
                self.enter(sections.at(way));
            }
            run = run + network.length(way);
            let Some(next) = ways.get(at + 1) else { break };
            match (network.ahead(way), network.ahead(next.reversed())) {
                (Joint::Object(object), _) => {
                    if let Some(setting) = passing(project, object, way) {
                        self.lock(setting, run, false);
                    }
                }
                (Joint::Node(node, from), Joint::Node(_, to))
                    if network.kind(node).is_junction() =>
                {
                    self.enter(sections.at(way));
                    let passage = Passage { node: node.get(), from, to, distance: run };
                    self.pass(passage, network.kind(node));
                }
                _ => {}
            }
        }
        Self { ways, ..self }
    }

    /// Makes just enough room for what lies along `ways`. Locks and passages are most of a large
    /// table's memory, and a vector that grows by doubling leaves a third of it unused.
    fn reserve(
        &mut self,
        ControlContext { project, network, .. }: ControlContext<'_>,
        ways: &[Way],
    ) {
        let (mut locks, mut passages) = (0, 0);
        for &way in &ways[..ways.len().saturating_sub(1)] {
            match network.ahead(way) {
                Joint::Object(object) => {
                    locks += usize::from(passing(project, object, way).is_some())
                }
                Joint::Node(node, _) if network.kind(node).is_junction() => {
                    // Points have one set of blades, and a slip has two.
                    locks += network.kind(node).ports().len() - 2;
                    passages += 1;
                }
                Joint::Node(..) | Joint::Loose => {}
            }
        }
        self.locks.reserve_exact(locks);
        self.passages.reserve_exact(passages);
    }

    pub(super) fn enter(&mut self, section: Option<SectionIndex>) {
        if let Some(section) = section.map(SectionIndex::get)
            && self.sections.last() != Some(&section)
        {
            self.sections.push(section);
        }
    }

    fn stage(&self) -> usize {
        self.sections.len().saturating_sub(1)
    }

    fn lock(&mut self, setting: Setting, distance: Length, is_facing: bool) {
        self.locks.push(Lock {
            setting,
            distance,
            stage: self.stage(),
            is_facing,
            tells_variant: false,
        });
    }

    /// Blades are trailed where a train the other way would have a choice. Sprung points with no
    /// machine are pushed open, so a move against their spring asks nothing of them.
    fn pass(&mut self, passage: Passage, kind: NodeKind) {
        let Passage { from, to, distance, .. } = passage;
        self.passages.push((passage, self.stage()));
        if let NodeKind::Points(points) = kind
            && points.fixed.is_none()
            && points.only_position().is_some_and(|held| held.other().leg() == from)
        {
            return;
        }
        for (leg, other, is_facing) in [(from, to, false), (to, from, true)] {
            if kind.exits(other).count() > 1 {
                self.lock(Setting::toward(passage.node_index(), leg), distance, is_facing);
            }
        }
    }

    /// `variants` are the routes with this one's ends, in the order of their position strings.
    pub(super) fn mark_variants(
        &mut self,
        project: &Project,
        route: &Route,
        mut variants: &[Route],
    ) {
        let is_sprung = |node: NodeIndex| {
            let kind = project.nodes[node.get()].kind;
            matches!(kind, NodeKind::Points(points) if points.sprung.is_some())
        };
        let is_bypassed = |Setting { device, state }| {
            matches!(device, Device::Signal(at)
                if state == State::Proceed && project.objects[at].is_passed_by(PassedBy::Trains))
        };
        // The first lock is the start signal's.
        let choices = self.locks.iter_mut().skip(1).filter(|lock| {
            is_bypassed(lock.setting)
                || lock.is_facing && !lock.setting.device.node_index().is_some_and(is_sprung)
        });
        for (at, (lock, letter)) in choices.zip(route.positions.bytes()).enumerate() {
            let (left, right) = variants
                .split_at(variants.partition_point(|variant| {
                    variant.positions.as_bytes().get(at) == Some(&b'L')
                }));
            lock.tells_variant = !left.is_empty() && !right.is_empty();
            variants = if letter == b'L' { left } else { right };
        }
    }

    /// Whether the path comes from another section into this one, and ends there on plain track.
    pub(super) fn ends_plainly_in(&self, section: SectionIndex) -> bool {
        let last = self.stage();
        last > 0
            && self.sections.last() == Some(&section.get())
            && self.passages.iter().all(|&(_, stage)| stage != last)
    }

    /// Gives up the last section if it is the overlap's first, which reaches back over the route's
    /// last few metres. Returns whether it did.
    pub(super) fn leave_end_to(&mut self, overlap: &Self) -> bool {
        let is_left = self.sections.pop_if(|last| overlap.sections.first() == Some(last)).is_some();
        let last = self.stage();
        for lock in &mut self.locks {
            lock.stage = lock.stage.min(last);
        }
        is_left
    }

    /// The direction in which the path passes each of its
    /// [stretches](super::ControlTable::stretches).
    #[doc(hidden)]
    pub fn directions(&self) -> impl Iterator<Item = Direction> {
        self.ways.iter().map(|way| way.direction())
    }

    pub fn section_indexes(&self) -> impl Iterator<Item = SectionIndex> {
        self.sections.iter().copied().map(SectionIndex::new)
    }

    /// The locks on points and slips.
    pub fn points(&self) -> impl Iterator<Item = &Lock> {
        self.locks.iter().filter(|lock| lock.setting.device.node().is_some())
    }

    /// The locks that hold derailers or signals in a state.
    pub fn holding(&self, state: State) -> impl Iterator<Item = &Lock> {
        self.locks.iter().filter(move |lock| lock.setting.state == state)
    }

    /// The nodes of the path's plain crossings.
    pub fn crossings<'a>(&'a self, project: &'a Project) -> impl Iterator<Item = usize> + 'a {
        let nodes = self.passages.iter().map(|(passage, _)| passage.node);
        nodes.filter(|&node| project.nodes[node].kind == NodeKind::Crossing)
    }
}

/// What a move needs of an object that it passes.
fn passing(project: &Project, number: usize, way: Way) -> Option<Setting> {
    let object = &project.objects[number];
    match object.kind {
        ObjectKind::Derailer(_) => Some(Setting::derailer(number, State::Passable)),
        ObjectKind::Signal(_) => {
            let governs_move = object.governed_direction()? == way.direction();
            Some(Setting::signal(number, if governs_move { State::Proceed } else { State::Stop }))
        }
        ObjectKind::Detector | ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => None,
    }
}
