//! What each way beyond a route's end signal locks.

use pointwork_layout::{Gradient, Id, Length, Project, Settings, Speed};

use super::network::{Joint, Way};
use super::overlap_choices::{self, Choice};
use super::{
    ControlContext, Device, Flank, Fouling, PassingSection, Path, Setting, State, sorted_once,
};
use crate::overrun::{Overrun, Overruns};
use crate::speeds::RouteSpeeds;
use crate::{Closure, Graph, Route, Site};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlaps {
    /// The speed on the approach to the signal, by which the rules require a length.
    pub speed: Speed,
    /// The gradient before the signal, if the rule book makes the length depend on it.
    pub gradient: Option<Gradient>,
    pub required: Length,
    /// The possible overlaps, in the order of their position strings.
    pub variants: Vec<Overlap>,
    pub in_use: usize,
    /// The engineer chose the variant in use. Otherwise it is the longest, and then the
    /// straightest.
    pub is_chosen: bool,
    /// The overlaps that the operator may ask for instead. An order counts them from 1.
    pub choices: Vec<Choice>,
    pub(super) has_more: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Overlap {
    pub positions: String,
    pub danger_point: DangerPoint,
    /// The overlap's path, whose end is the supervised location.
    pub path: Path,
    /// How much of the overlap its sections cover. An overlap that ends at a fouling point may run a
    /// little way into the points' section without claiming it.
    pub detected: Length,
    /// The junctions at which a vehicle in another section would be foul of the overlap.
    pub foulings: Vec<Fouling>,
    /// One flank for each unused leg, if the rule book protects overlaps.
    pub flanks: Vec<Flank>,
    pub(super) obstacle: Option<Site>,
    /// The closure that begins at the obstacle.
    pub(super) closure: Option<Closure>,
    /// The signals that the overlap runs past in their direction. They are left as they are.
    pub(super) signals: Vec<Device>,
}

/// The first place beyond the signal where an overrunning train could meet something. Where tracks
/// converge, that is their fouling point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DangerPoint {
    pub distance: Length,
    /// A junction, a derailer or a track end. Without one, the danger point is the end of the
    /// overlap.
    pub element: Option<Id>,
}

impl Overlaps {
    pub(super) fn new(
        context: ControlContext<'_>,
        signal: usize,
        graph: &Graph,
        route: &Route,
        speeds: RouteSpeeds,
    ) -> Option<Self> {
        let overruns = Overruns::of(context.project, graph, route, speeds.approach)?;
        let choices =
            overlap_choices::candidates(context, signal, graph, route, &overruns, speeds.lowest);
        let Overruns { speed, gradient, required, variants, in_use, is_chosen, has_more, .. } =
            overruns;
        let variants =
            variants.into_iter().map(|overrun| Overlap::new(context, signal, graph, overrun));
        Some(Self {
            speed,
            gradient,
            required,
            variants: variants.collect(),
            in_use,
            is_chosen,
            choices,
            has_more,
        })
    }

    /// The variants, and then the choices.
    pub(super) fn all(&self) -> impl Iterator<Item = &Overlap> {
        self.variants.iter().chain(self.choices.iter().map(|choice| &choice.overlap))
    }

    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut Overlap> {
        self.variants.iter_mut().chain(self.choices.iter_mut().map(|choice| &mut choice.overlap))
    }

    /// The overlap in use, and then the choices: all that a train may be given.
    pub(crate) fn on_offer(&self) -> impl Iterator<Item = &Overlap> {
        let choices = self.choices.iter().map(|choice| &choice.overlap);
        [&self.variants[self.in_use]].into_iter().chain(choices)
    }

    /// Each speed of the rule book's table, with the length that it requires at this signal.
    pub fn by_speed(&self, settings: &Settings) -> impl Iterator<Item = (Speed, Length)> {
        let gradient = self.gradient.unwrap_or_default();
        let steps = settings.overlap_rules.steps.iter();
        steps.map(move |step| {
            (step.up_to, settings.rules.overlaps.on_gradient(step.length, gradient))
        })
    }

    /// The distance to the nearest danger point of any overlap on offer.
    pub(crate) fn danger_point(&self) -> Length {
        self.on_offer().map(|overlap| overlap.danger_point.distance).min().unwrap_or_default()
    }
}

impl Overlap {
    pub(super) fn new(
        context: ControlContext<'_>,
        signal: usize,
        graph: &Graph,
        overrun: Overrun,
    ) -> Self {
        let Overrun { positions, edges, length, obstacle, closure, closed_edge } = overrun;
        let (ControlContext { project, network, sections, .. }, mut run) = (context, Length::ZERO);
        let trace = |edges| network.trace(signal, graph.spans(edges).map(|(_, span)| span));
        let mut ways = Vec::from_iter(trace(&edges).take_while(|&way| {
            let start = run;
            run = start + network.length(way);
            // Up to an obstacle, track of no length counts too: it may lie beyond points.
            start < length || (start == length && run == length && obstacle.is_some())
        }));
        // A first piece of closed track makes the path pass the junction before it, and lock it.
        let open_count = ways.len();
        let onto_closed = closed_edge.map(|closed| [&edges[..], &[closed]].concat());
        ways.extend(onto_closed.as_ref().and_then(|edges| trace(edges).nth(open_count)));
        let mut path =
            Path { length, ..Path::default() }.along(context, ways, sections.stub(signal));
        path.ways.truncate(open_count);
        let passed = path.locks.extract_if(.., |lock| lock.setting.state == State::Proceed);
        let signals = passed.map(|lock| lock.setting.device).collect();

        let (foulings, flanks) = Default::default();
        let danger_point = DangerPoint { distance: length, element: None };
        let detected = length;
        let mut overlap = Self {
            positions,
            danger_point,
            path,
            detected,
            foulings,
            flanks,
            obstacle,
            closure,
            signals,
        };
        let fouled = overlap.end_at_fouling_point(context);

        let path = &overlap.path;
        let passed = path.passages.iter().map(|(passage, _)| {
            let fouling_point = context.fouling.points.on_leg(passage.node, passage.from);
            let before = fouling_point.map_or(Length::ZERO, |point| point.distance);
            (passage.distance - before, passage.node)
        });
        let junction = passed.chain(fouled).min();
        let junction =
            junction.map(|(distance, node)| (distance.max(Length::ZERO), &project.nodes[node].id));
        let derailer = path
            .holding(State::Passable)
            .next()
            .map(|lock| (lock.distance, lock.setting.device.id(project)));
        let (distance, element) = match junction.into_iter().chain(derailer).min() {
            Some((distance, id)) => (distance, Some(id)),
            None => (length, obstacle.and_then(|site| site.id(project))),
        };
        Self { danger_point: DangerPoint { distance, element: element.cloned() }, ..overlap }
    }

    /// Settles whether the overlap claims the section of a junction that it runs toward by a leg. If
    /// it ends foul of that junction, returns the distance to the fouling point, and the node.
    fn end_at_fouling_point(&mut self, context: ControlContext<'_>) -> Option<(Length, usize)> {
        let ControlContext { project, network, sections, fouling, .. } = context;
        let (&last, earlier) = self.path.ways.split_last()?;
        let length_of = |ways: &[Way]| ways.iter().map(|&way| network.length(way)).sum::<Length>();
        let (at_junction, run) = network.plain_track(last).last()?;
        let Joint::Node(node, leg) = network.ahead(at_junction) else { return None };
        let fouling_point =
            length_of(earlier) + run - fouling.points.on_leg(node.get(), leg)?.distance;

        if self.path.length > fouling_point {
            for (way, _) in network.plain_track(last) {
                if way == at_junction || (way != last && network.length(way) > Length::ZERO) {
                    self.path.enter(sections.at(way));
                }
                if let Joint::Object(at) = network.ahead(way)
                    && network.beyond(at) == Some(way.next())
                {
                    self.signals.push(Device::Signal(at));
                }
            }
            return Some((fouling_point, node.get()));
        }
        let section = sections.at(at_junction);
        let before_section = self.path.ways.iter().rposition(|&way| sections.at(way) != section)?;
        let detected = length_of(&self.path.ways[..=before_section]).min(self.path.length);
        let stage = self.path.sections.len().checked_sub(1).filter(|&stage| stage > 0)?;
        if self.obstacle.is_none()
            && self.path.section_indexes().last() == section
            && self.path.length - detected <= project.settings.rules.overlaps.max_undetected
            && self.path.locks.iter().all(|lock| lock.stage < stage)
            && self.path.passages.iter().all(|&(_, passed_in)| passed_in < stage)
        {
            self.path.sections.pop();
            self.detected = detected;
        }
        None
    }

    /// What the overlap holds: its own locks, and the guards of its flanks.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        let guards = self.flanks.iter().flat_map(Flank::settings).map(|(setting, _)| setting);
        self.path.locks.iter().map(|lock| lock.setting).chain(guards)
    }

    /// The sections in which a vehicle would be foul of the overlap, however other points lie.
    pub fn foul_sections(&self) -> Vec<usize> {
        sorted_once(self.foulings.iter().flat_map(|fouling| &fouling.sections).copied())
    }

    /// The sections beside the overlap that must be clear: those of its flanks, and the foul ones.
    pub fn flank_sections(&self) -> Vec<usize> {
        let on_flanks = self.flanks.iter().flat_map(|flank| &flank.sections);
        sorted_once(on_flanks.copied().chain(self.foul_sections()))
    }

    /// The sections beside the overlap that must be clear unless a train passes through them.
    pub fn passing_sections(&self) -> Vec<PassingSection> {
        let on_flanks = self.flanks.iter().flat_map(|flank| &flank.passing).copied();
        sorted_once(on_flanks.chain(self.open_legs()))
    }

    /// Whether the overlap runs back into its own route. It does not lock the blades that would lead
    /// a train there.
    pub(super) fn runs_into_route(&self, project: &Project) -> bool {
        self.closure.is_none()
            && matches!(self.obstacle, Some(Site::Node(node)) if project.nodes[node].kind.is_junction())
    }

    pub(super) fn sections_beside(&self) -> impl Iterator<Item = usize> {
        let passing = self.passing_sections().into_iter().map(|passing| passing.section);
        self.flank_sections().into_iter().chain(passing)
    }

    /// The legs on which a train would be foul of the overlap.
    pub(super) fn open_legs(&self) -> impl Iterator<Item = PassingSection> {
        self.foulings.iter().flat_map(|fouling| &fouling.passing).copied()
    }
}
