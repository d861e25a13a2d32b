//! Walks outward from a path, to every place from which a vehicle could come toward it.
//!
//! A section must be free of vehicles wherever any of it lies between the path and the guard that
//! holds. Only the stub of a guarding signal is exempt, and in the section of guarding blades only
//! their leg counts. So the section that the walk is in is charged only once the walk leaves it,
//! passes a junction in it, or ends.

use foldhash::{HashMap, HashSet};
use pointwork_layout::{Length, Port};

use super::network::{Joint, Passage, Step};
use super::{
    Beyond, Flanks, Guard, Leg, Link, Path, PathId, Rails, SectionId, SignalId, Turnaway, Way,
};

/// Track of some length in the section that the walk is in, which is not charged yet.
#[derive(Clone, Copy)]
struct Run {
    section: SectionId,
    /// Some of the run lies before a boundary, so it is more than a stub.
    has_crossed_boundary: bool,
}

struct Walk<'a> {
    rails: &'a Rails,
    /// The signals that may be clear while the path is set.
    may_be_clear: HashSet<SignalId>,
    links: Vec<Link>,
    link_at: HashMap<Step, usize>,
    /// The links that have a number but are not walked yet.
    open: Vec<(usize, Step, Option<Run>)>,
}

impl Rails {
    /// The flanks of a path. A shunting move has none.
    pub fn flanks(&self, path: PathId) -> Flanks {
        let path = &self[path];
        if self[path.start].is_main { self.flanks_of(path, &path.way) } else { Flanks::default() }
    }

    /// The flanks of each of a path's overlaps. They are empty unless the rule book asks for them.
    pub fn overlap_flanks(&self, path: PathId) -> Vec<Flanks> {
        let path = &self[path];
        let of_overlap = |overlap: &Way| match self.protects_overlaps {
            true => self.flanks_of(path, overlap),
            false => Flanks::default(),
        };
        path.overlaps.iter().map(of_overlap).collect()
    }

    /// `way` is the path's own, or one of its overlaps.
    fn flanks_of(&self, path: &Path, way: &Way) -> Flanks {
        let (links, link_at, open) = Default::default();
        let mut may_be_clear = self.may_be_clear(path);
        may_be_clear.extend(way.passed.iter().chain(&path.waived_guards));
        let mut walk = Walk { rails: self, may_be_clear, links, link_at, open };

        let ends = |&(Passage { node, from, to }, _): &(Passage, usize)| [(node, from), (node, to)];
        let used = HashSet::from_iter(path.way.passages.iter().chain(&way.passages).flat_map(ends));
        let mut legs = Vec::new();
        for (passage, _) in &way.passages {
            let node = &self.network.nodes[passage.node];
            for &port in node.kind.ports() {
                if !used.contains(&(passage.node, port)) {
                    let link = walk.link_from(node.leg(port), None);
                    legs.push(Leg { junction: node.id.clone(), port, link });
                }
            }
        }
        while let Some((link, first, run)) = walk.open.pop() {
            walk.links[link] = walk.follow(first, run);
        }
        Flanks { legs, links: walk.links }
    }

    /// The signals that a train passes on this path, or on one that joins it end to start.
    fn may_be_clear(&self, path: &Path) -> HashSet<SignalId> {
        let onward = path.end.iter().flat_map(|&end| &self[end].leaving);
        let joining = self[path.start].arriving.iter().chain(onward).map(|&other| &self[other]);
        let for_trains = joining.filter(|other| other.is_allowed && self[other.start].is_main);
        let paths = for_trains.chain([path]);
        paths.flat_map(|path| path.way.passed.iter().copied().chain([path.start])).collect()
    }
}

impl Walk<'_> {
    /// The link that starts with a step. Plain track leads to a step in only one way, so the run
    /// that comes with the step is always the same.
    fn link_from(&mut self, first: Step, run: Option<Run>) -> usize {
        *self.link_at.entry(first).or_insert_with(|| {
            self.open.push((self.links.len(), first, run));
            self.links.push(unguarded(Vec::new(), Beyond::Unexplored));
            self.links.len() - 1
        })
    }

    /// Follows plain track to the next guard, junction or track end.
    fn follow(&mut self, first: Step, mut run: Option<Run>) -> Link {
        let Rails { network, detection, machine_index, .. } = self.rails;
        let mut charged = Vec::new();
        for step in network.plain(first) {
            if let Some(section) = detection.section(step) {
                charged = with_run(charged, run.take_if(|run| run.section != section));
                if network[step].length() > Length::ZERO {
                    run.get_or_insert(Run { section, has_crossed_boundary: false });
                }
            }
            let joint = network.ahead(step);
            let guard = match joint {
                Joint::Junction(node, port) => {
                    return self.junction(node, port, step, charged, run.is_some());
                }
                Joint::BufferStop(_) => {
                    return unguarded(with_run(charged, run), Beyond::Links(Vec::new()));
                }
                Joint::OpenEnd(_) => return unguarded(with_run(charged, run), Beyond::OpenEnd),
                Joint::Derailer(derailer) => {
                    machine_index.derailer_guard(network, derailer, step.reversed())
                }
                Joint::Signal(signal) => {
                    let post = &network[signal];
                    let can_hold = post.can_guard_flank && !network[step].is_closed;
                    (can_hold && post.governs(step.reversed())).then_some(Guard::Signal(signal))
                }
                Joint::Detector(_) | Joint::Connection(..) => None,
            };
            if let Some(run) = &mut run {
                run.has_crossed_boundary |= detection.is_boundary(joint);
            }
            if let Some((guard, next)) = guard.zip(network.next(step)) {
                return self.lineside_guard(guard, charged, run, next);
            }
        }
        unreachable!("plain track that starts at a junction is no ring")
    }

    /// The link that ends at a derailer or a signal, beyond which `next` leads on.
    fn lineside_guard(
        &mut self,
        guard: Guard,
        charged: Vec<SectionId>,
        run: Option<Run>,
        next: Step,
    ) -> Link {
        let (has_stub, goes_on) = match guard {
            Guard::Machine(..) => (false, true),
            Guard::Signal(signal) => {
                (self.rails.detection.has_stub(signal), self.may_be_clear.contains(&signal))
            }
        };
        let unexempt = run.filter(|run| !has_stub || run.has_crossed_boundary);
        let beyond = if goes_on {
            Beyond::Links(vec![self.link_from(next, run)])
        } else {
            Beyond::Unexplored
        };
        let before_guard = with_run(charged.clone(), unexempt);
        Link { guard: Some(guard), before_guard, own_leg: None, sections: charged, beyond }
    }

    /// The link whose last step meets a junction at the port `to`. `has_leg` says whether the
    /// junction's section has some of the link's track.
    fn junction(
        &mut self,
        node: usize,
        to: Port,
        last: Step,
        charged: Vec<SectionId>,
        has_leg: bool,
    ) -> Link {
        let Rails { network, detection, machine_index, .. } = self.rails;
        let mut sources = Vec::new();
        for from in network.nodes[node].kind.exits(to) {
            let guard = machine_index.junction_guard(network, Passage { node, from, to });
            sources.push((guard, self.link_from(network.nodes[node].leg(from), None)));
        }
        let over_junction = |guard: Option<Guard>, charged: Vec<SectionId>, beyond| {
            let before_guard = if guard.is_some() { charged.clone() } else { Vec::new() };
            let sections = with_section(charged, detection.section(last));
            let own_leg = match guard {
                Some(Guard::Machine(machine, state)) if has_leg => {
                    Some(Turnaway { machine, state, node, leg: to })
                }
                Some(_) | None => None,
            };
            Link { guard, before_guard, own_leg, sections, beyond: Beyond::Links(beyond) }
        };
        let first_guard = sources.first().and_then(|&(guard, _)| guard);
        if sources.iter().all(|&(guard, _)| guard == first_guard) {
            let beyond = sources.iter().map(|&(_, link)| link).collect();
            return over_junction(first_guard, charged, beyond);
        }
        // A single slip can turn away the vehicles from only one of two ports.
        let first_branch = self.links.len();
        for (guard, link) in sources {
            self.links.push(over_junction(guard, Vec::new(), vec![link]));
        }
        unguarded(charged, Beyond::Links((first_branch..self.links.len()).collect()))
    }
}

fn unguarded(sections: Vec<SectionId>, beyond: Beyond) -> Link {
    Link { guard: None, before_guard: Vec::new(), own_leg: None, sections, beyond }
}

fn with_run(sections: Vec<SectionId>, run: Option<Run>) -> Vec<SectionId> {
    with_section(sections, run.map(|run| run.section))
}

fn with_section(mut sections: Vec<SectionId>, section: Option<SectionId>) -> Vec<SectionId> {
    sections.extend(section.filter(|section| sections.last() != Some(section)));
    sections
}
