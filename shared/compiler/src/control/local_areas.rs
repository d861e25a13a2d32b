//! Local shunting areas: the track that the engineer has marked, cut back to what bounds it.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Code, Diagnostic, Id, Length, NodeKind, ObjectKind, Port, natural_order};
use pointwork_vital::index::{NodeIndex, SectionIndex};

use super::network::{Joint, Way};
use super::{ControlContext, Device, Entry, Overlap, Setting, State, Stretch, sorted_once};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalArea {
    pub name: String,
    /// The first of `machines` that the interlocking drives. Orders name the area by it.
    pub subject: Device,
    pub sections: Vec<usize>,
    /// The machines that the shunter moves.
    pub machines: Vec<Device>,
    /// The signals that moves pass at stop.
    pub signals: Vec<Device>,
    /// What keeps the moves inside, and is locked meanwhile.
    pub held: Vec<Setting>,
    pub stretches: Vec<Stretch>,
}

impl LocalArea {
    /// Whether the area keeps a route from being set with its usual overlap. Flank points that the
    /// area holds away may have its moves on them.
    pub fn refuses(&self, entry: &Entry) -> bool {
        let overlap = entry.overlap().into_iter();
        let beyond = overlap
            .clone()
            .flat_map(|overlap| [overlap.path.sections.clone(), overlap.flank_sections()]);
        let mut sections = entry
            .path
            .sections
            .iter()
            .copied()
            .chain(entry.flank_sections())
            .chain(beyond.flatten());
        let mut passing = entry
            .passing_sections()
            .into_iter()
            .chain(overlap.clone().flat_map(Overlap::passing_sections));
        let on_path = entry.path.locks.iter().map(|lock| lock.setting);
        let mut needs = on_path
            .chain(entry.flank_locks().map(|(setting, _)| setting))
            .chain(overlap.flat_map(Overlap::settings));
        let is_taken = |need: Setting| {
            self.machines.iter().chain(&self.signals).any(|&device| device == need.device)
                || self.held.contains(&need.opposite())
        };
        !entry.is_forbidden
            && (sections.any(|section| self.sections.contains(&section))
                || passing.any(|leg| {
                    self.sections.contains(&leg.section) && !self.held.contains(&leg.unless)
                })
                || needs.any(is_taken))
    }
}

/// Why an area cannot be used: the place, the cause and the remedy.
struct Fault<'a>(&'a Id, String, &'static str);

pub(super) fn find(
    context: ControlContext<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<LocalArea> {
    let ControlContext { project, network, .. } = context;
    let mut marked = BTreeMap::<&str, BTreeSet<Way>>::new();
    for way in network.pieces() {
        let name = project.tracks[network.track_of(way.piece())].local_area.trim();
        if !name.is_empty() {
            marked.entry(name).or_default().extend([way, way.reversed()]);
        }
    }
    let mut areas = Vec::new();
    for (name, ways) in marked {
        match (Survey { context, ways, held: BTreeSet::new() }).area(name) {
            Ok(area) => areas.push(area),
            Err(Fault(place, cause, remedy)) => {
                let message = format!("The local shunting area {name} cannot be used: {cause}.");
                diagnostics.push(
                    Diagnostic::error(Code::LocalAreaUnusable, message).at(place).hint(remedy),
                );
            }
        }
    }
    areas.sort_by(|a, b| natural_order(&a.name, &b.name));
    areas
}

struct Survey<'a> {
    context: ControlContext<'a>,
    /// The area's track, in both directions.
    ways: BTreeSet<Way>,
    held: BTreeSet<Setting>,
}

impl<'a> Survey<'a> {
    fn area(mut self, name: &str) -> Result<LocalArea, Fault<'a>> {
        let ControlContext { project, network, sections, couplings, .. } = self.context;
        let tracks = sorted_once(self.ways.iter().map(|way| network.track_of(way.piece())));
        let first_track = &project.tracks[tracks[0]].id;
        if let Some(closed) =
            tracks.iter().map(|&at| &project.tracks[at]).find(|track| track.out_of_use)
        {
            let cause = format!("its track {} is out of use", project.label(&closed.id));
            return Err(Fault(&closed.id, cause, "Take that track out of the area."));
        }
        // Cutting one track back may leave another with no way on.
        while let Some(exit) = self.ways.iter().copied().find(|&way| self.leads_out(way)) {
            self.cut_back(exit)?;
        }
        let (machines, signals) = self.devices();
        let held = couplings.with_partners(self.held.iter().copied());
        let held = sorted_once(held);
        self.check_machines(&machines, &held)?;
        let subject = machines.iter().copied().find(|machine| machine.is_worked(project));
        let subject = subject.ok_or_else(|| {
            let cause = "it has no points or derailer that the interlocking works".into();
            Fault(first_track, cause, "Add all three tracks of some points to the area.")
        })?;
        let forward = Vec::from_iter(network.pieces().filter(|way| self.ways.contains(way)));
        let used = forward
            .iter()
            .filter(|&&way| network.length(way) > Length::ZERO || self.meets_junction(way));
        let used = sorted_once(used.filter_map(|&way| sections.at(way)));
        self.check_line(&used)?;
        Ok(LocalArea {
            name: name.into(),
            subject,
            sections: used.into_iter().map(|section| section.get()).collect(),
            machines,
            signals,
            held,
            stretches: forward.into_iter().map(|way| network.piece(way)).collect(),
        })
    }

    /// Whether a move along this way would leave the area at a node.
    fn leads_out(&self, way: Way) -> bool {
        let network = self.context.network;
        match network.ahead(way) {
            Joint::Object(_) => false,
            Joint::Node(node, _) if network.kind(node) == NodeKind::BufferStop => false,
            Joint::Node(..) | Joint::Loose => {
                !network.onward(way).any(|next| self.ways.contains(&next))
            }
        }
    }

    fn meets_junction(&self, way: Way) -> bool {
        let network = self.context.network;
        [way, way.reversed()].into_iter().any(|way| {
            matches!(network.ahead(way), Joint::Node(node, _) if network.kind(node).is_junction())
        })
    }

    /// Drops the track from an exit back to the first thing that stops a move toward it.
    fn cut_back(&mut self, exit: Way) -> Result<(), Fault<'a>> {
        let ControlContext { project, network, .. } = self.context;
        for (inward, _) in network.plain_track(exit.reversed()) {
            if !self.ways.remove(&inward) {
                break;
            }
            self.ways.remove(&inward.reversed());
            if let Some(bound) = self.bound(inward).filter(|_| self.ways.contains(&inward.next())) {
                self.held.insert(bound);
                return Ok(());
            }
        }
        let track = &project.tracks[network.track_of(exit.piece())].id;
        let place = match network.ahead(exit) {
            Joint::Node(node, _) => &project.nodes[node.get()].id,
            Joint::Object(_) | Joint::Loose => track,
        };
        let (name, end) = (project.label(track), project.label(place));
        let cause = format!("nothing stops a move that leaves it along track {name} toward {end}");
        Err(Fault(
            track,
            cause,
            "Put a derailer, a signal or a limit of shunt on that track, or change the area.",
        ))
    }

    /// What stands at the end of a way into the area, if it stops the moves that come out.
    fn bound(&self, inward: Way) -> Option<Setting> {
        let ControlContext { project, network, .. } = self.context;
        let Joint::Object(at) = network.ahead(inward) else { return None };
        match project.objects[at].kind {
            ObjectKind::Derailer(derailer) => {
                let acts = derailer.direction.is_none_or(|derailed| derailed != inward.direction());
                (acts && derailer.worked.can_be_held())
                    .then(|| Setting::derailer(at, State::Derailing))
            }
            ObjectKind::Signal(signal) => {
                let governs =
                    project.objects[at].shunting_direction() == Some(inward.reversed().direction());
                (governs && (signal.end_only || !signal.cannot_show_stop))
                    .then(|| Setting::signal(at, State::Stop))
            }
            ObjectKind::Detector | ObjectKind::BaliseGroup(_) | ObjectKind::ReferencePoint(_) => {
                None
            }
        }
    }

    /// The machines and the signals inside. Blades with one leg outside are held toward the other.
    fn devices(&mut self) -> (Vec<Device>, Vec<Device>) {
        let ControlContext { project, network, .. } = self.context;
        let (mut machines, mut signals) = (Vec::new(), Vec::new());
        for &way in &self.ways {
            match network.ahead(way) {
                Joint::Node(node, leg) if has_blades(network.kind(node), leg) => {
                    let toward = Setting::toward(node, leg);
                    if self.is_inside(node, leg.mirrored()) {
                        machines.push(toward.device);
                    } else {
                        self.held.insert(toward);
                    }
                }
                Joint::Object(at) if self.ways.contains(&way.next()) => {
                    match project.objects[at].kind {
                        ObjectKind::Derailer(_) => machines.push(Device::Derailer(at)),
                        ObjectKind::Signal(_) => signals.push(Device::Signal(at)),
                        ObjectKind::Detector
                        | ObjectKind::BaliseGroup(_)
                        | ObjectKind::ReferencePoint(_) => {}
                    }
                }
                Joint::Node(..) | Joint::Object(_) | Joint::Loose => {}
            }
        }
        (sorted_once(machines.into_iter()), sorted_once(signals.into_iter()))
    }

    fn is_inside(&self, node: NodeIndex, port: Port) -> bool {
        self.context.network.leaving(node, port).is_some_and(|way| self.ways.contains(&way))
    }

    fn check_machines(&self, machines: &[Device], held: &[Setting]) -> Result<(), Fault<'a>> {
        let ControlContext { project, couplings, .. } = self.context;
        let fault = |device: Device, cause: &str, remedy| {
            let id = device.id(project);
            Err(Fault(id, format!("{} {cause}", project.label(id)), remedy))
        };
        for &setting @ Setting { device, state } in held {
            let only_state =
                device.only_position(project).map(|side| side.pick(State::Left, State::Right));
            let can_be_held =
                only_state.map_or(!device.is_hand_worked(project), |only| only == state);
            if !can_be_held || held.contains(&setting.opposite()) {
                return fault(
                    device,
                    "cannot be held so as to keep moves inside",
                    "Change the area, or how that machine is worked.",
                );
            }
        }
        for &machine in machines {
            let partner = couplings.partner(Setting { device: machine, state: State::Left });
            if partner.is_some_and(|partner| !machines.contains(&partner.device)) {
                return fault(
                    machine,
                    "is coupled with a machine that the shunter does not work",
                    "Put both in the area, or neither.",
                );
            }
        }
        Ok(())
    }

    /// No route holds back a train from beyond the plan, so it must meet a main signal first.
    fn check_line(&self, used: &[SectionIndex]) -> Result<(), Fault<'a>> {
        let ControlContext { project, network, sections, .. } = self.context;
        for end in network.nodes().filter(|&node| network.kind(node) == NodeKind::OpenEnd) {
            for (way, _) in network.arms(end).flat_map(|first| network.plain_track(first)) {
                if sections.at(way).is_some_and(|section| used.contains(&section)) {
                    let id = &project.nodes[end.get()].id;
                    let cause = format!(
                        "a train from {} could enter one of its sections with no route",
                        project.label(id)
                    );
                    return Err(Fault(
                        id,
                        cause,
                        "End the area inside the first main signal from there.",
                    ));
                } else if matches!(network.ahead(way), Joint::Object(at)
                    if project.objects[at].route_direction() == Some(way.direction()))
                {
                    break;
                }
            }
        }
        Ok(())
    }
}

fn has_blades(kind: NodeKind, port: Port) -> bool {
    kind.worked().is_some() && port.side().is_some()
}
