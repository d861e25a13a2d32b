//! Where a vehicle would stand foul of a move over a junction, and which sections would see it.

use pointwork_layout::{FoulingPoints, Length, NodeKind, Port, Project};
use pointwork_vital::index::{NodeIndex, SectionIndex};

use super::network::{Joint, PieceNetwork, Way};
use super::{Path, Sections, Setting};

/// A section that reaches from some blades toward a route, and so must be clear. Trains may still
/// pass over those blades: it is excused while one does, with the blades lying away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct PassingSection {
    pub section: usize,
    /// The blades, as they lie when they lead away from the route.
    pub unless: Setting,
    /// The piece of track at the blades' leg.
    pub(super) piece: usize,
}

/// What must be clear beside one junction of a path.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fouling {
    pub node: usize,
    /// The demand is dropped with the section at this place in the path.
    pub stage: usize,
    pub sections: Vec<usize>,
    pub passing: Vec<PassingSection>,
}

/// For each leg of each junction, the track on which a vehicle is foul of the leg beside it.
pub(super) struct FoulZones {
    pub points: FoulingPoints,
    /// The zones that reach beyond their junction's section, in the order of their legs.
    zones: Vec<((NodeIndex, Port), Fouling)>,
}

impl FoulZones {
    pub fn new(project: &Project, network: &PieceNetwork, sections: &Sections) -> Self {
        let (points, mut zones) = (FoulingPoints::new(project), Vec::new());
        for node in network.nodes() {
            for &leg in network.kind(node).ports() {
                let Some((point, first)) =
                    points.on_leg(node.get(), leg).zip(network.leaving(node, leg))
                else {
                    continue;
                };
                let reach = point.distance + project.settings.rules.fouling.overhang;
                let mut zone = zone(network, sections, first, reach);
                zone.leave_out(sections.at(first).map(SectionIndex::get).as_slice());
                if !zone.is_empty() {
                    zones.push(((node, leg), Fouling { node: node.get(), ..zone }));
                }
            }
        }
        Self { points, zones }
    }

    /// What a move along the path needs clear, besides its own sections and those in `held`.
    pub fn along(&self, path: &Path, held: &[usize]) -> Vec<Fouling> {
        let mut foulings = Vec::new();
        for (zone, stage) in self.beside(path) {
            let mut fouling = Fouling { stage, ..zone.clone() };
            fouling.leave_out(&path.sections);
            fouling.leave_out(held);
            foulings.extend((!fouling.is_empty()).then_some(fouling));
        }
        foulings
    }

    /// The last stage at which a vehicle in this section could be foul of the path.
    pub fn last_stage_fouled_by(&self, path: &Path, section: usize) -> Option<usize> {
        let is_foul = |zone: &Fouling| {
            zone.sections.contains(&section)
                || zone.passing.iter().any(|leg| leg.section == section)
        };
        self.beside(path).filter(|(zone, _)| is_foul(zone)).map(|(_, stage)| stage).max()
    }

    /// The zone of each leg that a path passes by, with the stage of its junction.
    fn beside(&self, path: &Path) -> impl Iterator<Item = (&Fouling, usize)> {
        path.passages.iter().flat_map(move |&(passage, stage)| {
            [passage.from, passage.to].into_iter().filter_map(move |leg| {
                let key = (passage.node_index(), leg.mirrored());
                let at = self.zones.binary_search_by_key(&key, |&(key, _)| key).ok()?;
                Some((&self.zones[at].1, stage))
            })
        })
    }
}

impl Fouling {
    fn is_empty(&self) -> bool {
        self.sections.is_empty() && self.passing.is_empty()
    }

    fn leave_out(&mut self, sections: &[usize]) {
        self.sections.retain(|section| !sections.contains(section));
        self.passing.retain(|passing| !sections.contains(&passing.section));
    }
}

/// The sections within `reach` of a junction, along the leg that begins with `first`. The zone ends
/// at the leg of a further junction, whose other tracks lie further apart.
fn zone(network: &PieceNetwork, sections: &Sections, first: Way, reach: Length) -> Fouling {
    let (mut zone, mut open) = (Fouling::default(), vec![(first, Length::ZERO)]);
    // Only toes are passed, so no track comes twice but the first, if it leads to its own toe.
    while let Some((start, before)) = open.pop() {
        let plain = Vec::from_iter(network.plain_track(start));
        let Some(&(last, length)) = plain.last() else { continue };
        let blades = match network.ahead(last) {
            Joint::Node(_, Port::Toe) if before + length < reach => {
                open.extend(
                    network
                        .onward(last)
                        .filter(|&way| way != first)
                        .map(|way| (way, before + length)),
                );
                None
            }
            Joint::Node(node, port) => lying_away(network.kind(node), node, port),
            Joint::Object(_) | Joint::Loose => None,
        };
        let in_last_section = plain.iter().rev();
        let in_last_section =
            in_last_section.take_while(|&&(way, _)| sections.at(way) == sections.at(last)).count();
        let leg = plain.iter().rev().find(|&&(way, _)| network.length(way) > Length::ZERO);
        for (at, &(way, run)) in plain.iter().enumerate() {
            let is_within =
                network.length(way) > Length::ZERO && before + run - network.length(way) < reach;
            let Some(section) = sections.at(way).filter(|_| is_within) else { continue };
            match blades.zip(leg).filter(|_| at + in_last_section >= plain.len()) {
                Some((unless, &(leg, _))) => {
                    let (section, piece) = (section.get(), leg.piece());
                    zone.passing.push(PassingSection { section, unless, piece });
                }
                None => zone.sections.push(section.get()),
            }
        }
    }
    zone.sections.sort_unstable();
    zone.sections.dedup();
    zone.passing.dedup();
    zone.passing.retain(|passing| !zone.sections.contains(&passing.section));
    zone
}

/// How a junction's blades lie when no vehicle can leave it by this port, if they can lie so.
fn lying_away(kind: NodeKind, node: NodeIndex, port: Port) -> Option<Setting> {
    let can_divert =
        port.side().is_some() && kind.exits(port).all(|exit| kind.exits(exit).count() > 1);
    can_divert.then(|| Setting::toward(node, port.mirrored()))
}
