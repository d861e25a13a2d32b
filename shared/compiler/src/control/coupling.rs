//! Coupled machines: points, and the next points or derailer along one of their legs.
//!
//! Both lie for a move along the track between them, or neither does. A row that needs one of them
//! holds the other beside its path, like a flank's guard.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Code, Diagnostic, Length, NodeKind, ObjectKind, Port, Project};
use pointwork_vital::index::NodeIndex;

use super::network::{Joint, PieceNetwork};
use super::{Device, Entry, Flank, Guard, Overlaps, Path, Setting, State};
use crate::Route;

#[derive(Clone, Debug, Default)]
pub(super) struct Couplings(BTreeMap<Device, Coupling>);

/// Points by the number of their node, and one of their legs.
type Leg = (usize, Port);

/// A pair, as one of its machines sees it.
#[derive(Clone, Copy, Debug)]
struct Coupling {
    /// How this machine and its partner lie for a move along the track between them.
    near: Setting,
    partner: Setting,
    /// The points and the leg at which the table lists the partner.
    place: Leg,
    distance: Length,
}

impl Couplings {
    pub fn new(
        project: &Project,
        network: &PieceNetwork,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut couplings = Self::default();
        for node in network.nodes() {
            if let NodeKind::Points(points) = network.kind(node)
                && let Some(side) = points.coupled_by
                && let Err(fault) = couplings.add(project, network, node, side.leg())
            {
                let id = &project.nodes[node.get()].id;
                let message = format!(
                    "Points {} are coupled by their {} leg, but {fault}.",
                    project.label(id),
                    side.leg()
                );
                let error = Diagnostic::error(Code::InvalidValue, message).at(id);
                diagnostics.push(error.hint("Correct that, or remove the coupling."));
            }
        }
        couplings
    }

    fn add(
        &mut self,
        project: &Project,
        network: &PieceNetwork,
        node: NodeIndex,
        leg: Port,
    ) -> Result<(), String> {
        let near = Setting::toward(node, leg);
        let (partner, far_place, distance) = next_machine(project, network, node, leg)
            .filter(|(partner, ..)| partner.device != near.device)
            .ok_or("it leads to no derailer, and to no leg of other points")?;
        for [one, other] in [[near, partner], [partner, near]] {
            let name = project.label(one.device.id(project));
            if !one.device.is_worked(project) {
                return Err(format!("the interlocking does not work {name}"));
            } else if self.partner(one).is_some_and(|known| known != other) {
                return Err(format!("{name} has another coupling"));
            }
        }
        let [near_rest, partner_rest] = [near, partner]
            .map(|joined| joined.device.restores_to(project).map(|state| state == joined.state));
        if near_rest.zip(partner_rest).is_some_and(|(one, other)| one != other) {
            return Err("the two restore to positions that do not go together".into());
        }
        let place = (node.get(), leg);
        self.0.insert(near.device, Coupling { near, partner, place, distance });
        let place = far_place.unwrap_or(place);
        self.0.insert(partner.device, Coupling { near: partner, partner: near, place, distance });
        Ok(())
    }

    /// How the partner must lie, if the device has one.
    pub fn partner(&self, setting: Setting) -> Option<Setting> {
        let Coupling { near, partner, .. } = *self.0.get(&setting.device)?;
        Some(if setting == near { partner } else { partner.opposite() })
    }

    pub fn normal_state(&self, project: &Project, device: Device) -> Option<State> {
        device.restores_to(project).or_else(|| {
            let device = self.0.get(&device)?.partner.device;
            Some(self.partner(Setting { device, state: device.restores_to(project)? })?.state)
        })
    }

    pub fn with_partners(
        &self,
        settings: impl Iterator<Item = Setting>,
    ) -> impl Iterator<Item = Setting> {
        settings.flat_map(|setting| [setting].into_iter().chain(self.partner(setting)))
    }

    /// Keeps each route's flanks from asking for what the partners of its own machines rule out.
    pub fn bar(&self, entries: &[Entry], barred: &mut [Vec<Setting>]) {
        for (entry, barred) in entries.iter().zip(barred).filter(|_| !self.0.is_empty()) {
            let beyond = entry.overlap().into_iter().flat_map(|overlap| &overlap.path.locks);
            let locks = entry.path.locks.iter().chain(beyond);
            barred
                .extend(locks.filter_map(|lock| self.partner(lock.setting)).map(Setting::opposite));
        }
    }

    /// Adds to each row and each overlap the partners that it lacks.
    pub fn complete<'r>(
        &self,
        project: &Project,
        routes: impl Iterator<Item = &'r Route>,
        entries: &mut [Entry],
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let mut told = BTreeSet::new();
        for (route, entry) in routes.zip(entries).filter(|_| !self.0.is_empty()) {
            let needs = Vec::from_iter(on_path(&entry.path).chain(entry.flank_locks()));
            self.add_partners(&needs, &mut entry.flanks);
            for overlap in entry.overlaps.iter_mut().flat_map(Overlaps::all_mut) {
                let beside = overlap
                    .flanks
                    .iter()
                    .flat_map(|flank| flank.settings().map(|(setting, _)| (setting, flank.stage)));
                let needs = Vec::from_iter(on_path(&overlap.path).chain(beside));
                self.add_partners(&needs, &mut overlap.flanks);
            }
            let beyond = entry.overlap().into_iter().flat_map(|overlap| overlap.settings());
            let needs = Vec::from_iter(needs.iter().map(|&(setting, _)| setting).chain(beyond));
            let clash = needs.iter().find_map(|&setting| {
                let partner = self.partner(setting)?;
                needs.contains(&partner.opposite()).then_some([setting.device, partner.device])
            });
            if let Some(pair) =
                clash.filter(|pair| !entry.is_forbidden && told.insert(pair[0].min(pair[1])))
            {
                diagnostics.push(clash_error(project, route, pair));
            }
        }
    }

    fn add_partners(&self, needs: &[(Setting, usize)], flanks: &mut Vec<Flank>) {
        for &(setting, stage) in needs {
            let Some(partner) = self.partner(setting) else { continue };
            if needs.iter().any(|&(need, _)| need == partner) {
                continue;
            }
            let Coupling { place: (node, leg), distance, .. } = self.0[&setting.device];
            let at = flanks.iter().position(|flank| (flank.node, flank.leg) == (node, leg));
            let flank = match at {
                Some(at) => &mut flanks[at],
                None => {
                    let (guards, sections, passing, contested) = Default::default();
                    flanks.push_mut(Flank {
                        node,
                        leg,
                        stage,
                        guards,
                        sections,
                        passing,
                        contested,
                    })
                }
            };
            flank.stage = flank.stage.max(stage);
            if flank.settings().all(|(guard, _)| guard != partner) {
                flank.guards.push((Guard::Set(partner), distance));
            }
        }
    }
}

fn on_path(path: &Path) -> impl Iterator<Item = (Setting, usize)> {
    path.locks.iter().map(|lock| (lock.setting, lock.stage))
}

/// The first machine along a leg, over plain track and crossings: how it lies for a move along that
/// track, its node and leg if it has any, and its distance.
fn next_machine(
    project: &Project,
    network: &PieceNetwork,
    node: NodeIndex,
    leg: Port,
) -> Option<(Setting, Option<Leg>, Length)> {
    let (mut way, mut distance) = (network.leaving(node, leg)?, Length::ZERO);
    // Faulty track may form a ring.
    for _ in network.pieces() {
        distance = distance + network.length(way);
        way = match network.ahead(way) {
            Joint::Object(at) if matches!(project.objects[at].kind, ObjectKind::Derailer(_)) => {
                return Some((Setting::derailer(at, State::Passable), None, distance));
            }
            Joint::Object(_) => way.next(),
            Joint::Node(node, port) => match network.kind(node) {
                NodeKind::Points(_) if port != Port::Toe => {
                    return Some((Setting::toward(node, port), Some((node.get(), port)), distance));
                }
                kind @ (NodeKind::Connection | NodeKind::Crossing) => {
                    network.leaving(node, kind.exits(port).next()?)?
                }
                NodeKind::Points(_)
                | NodeKind::SingleSlip(_)
                | NodeKind::DoubleSlip(_)
                | NodeKind::BufferStop
                | NodeKind::OpenEnd => return None,
            },
            Joint::Loose => return None,
        };
    }
    None
}

fn clash_error(project: &Project, route: &Route, pair: [Device; 2]) -> Diagnostic {
    let [one, other] = pair.map(|device| device.id(project));
    let message = format!(
        "Route {} needs {} and {} in positions that their coupling rules out.",
        route.id(),
        project.label(one),
        project.label(other),
    );
    Diagnostic::error(Code::InvalidValue, message).at(one).involving([other]).hint(
        "Remove the coupling, choose another overlap or flank protection, or forbid the route.",
    )
}
