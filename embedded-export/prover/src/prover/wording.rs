//! Names for what is proved.

use pointwork_layout::{Id, Names, RouteKey};

use super::Prover;
use crate::model::{Claim, Topic};
use crate::rails::{MachineId, PathId, SectionId};
use crate::trial::{Letdown, Setback};
use crate::{Device, Place, Property, PropertyKind, Verdict};

impl Prover<'_> {
    /// `letdown` says how a route or an area has failed its trial.
    pub(super) fn property(
        &self,
        names: &Names,
        claim: Claim,
        result: Verdict,
        letdown: Option<&Letdown>,
    ) -> Property {
        let of_device = |device| {
            (self.device_name(names, device), Place::Element(self.device_id(device).clone()))
        };
        let of_machine = |machine: MachineId| of_device(Device::Machine(machine));
        let of_distant = |distant: usize| {
            let id = &self.rails.distants[distant].id;
            (names.short_by_id(self.project, id).into(), Place::Element(id.clone()))
        };
        let of_area = |area: usize| {
            let area = &self.rails.local_areas[area];
            (area.name.clone(), Place::Element(area.tracks[0].clone()))
        };
        let (name, (subject, place)) = match claim {
            Claim::NoCollision(section) => (
                PropertyKind::NoCollision,
                (self.section_name(section), Place::Section(self.rails[section].id.clone())),
            ),
            Claim::NoMovement(machine) => (PropertyKind::NoMovementUnderTrain, of_machine(machine)),
            Claim::NoDerailment(machine) => (PropertyKind::NoDerailment, of_machine(machine)),
            Claim::SafeProceed(signal) => {
                (PropertyKind::SafeProceed, of_device(Device::Signal(signal)))
            }
            Claim::SafeClear(signal) => {
                (PropertyKind::SafeClear, of_device(Device::Signal(signal)))
            }
            Claim::SafeDistant(distant) => (PropertyKind::SafeClear, of_distant(distant)),
            Claim::SafeAnnouncement(distant) => (PropertyKind::SafeIndication, of_distant(distant)),
            Claim::SafeIndication(signal) => {
                (PropertyKind::SafeIndication, of_device(Device::Signal(signal)))
            }
            Claim::LocalAreaSafe(area) => (PropertyKind::LocalAreaSafe, of_area(area)),
            Claim::LocalAreaWorks(area) => (PropertyKind::LocalAreaWorks, of_area(area)),
            Claim::RestartFreesNothing(device) => {
                (PropertyKind::RestartFreesNothing, of_device(device))
            }
            Claim::SectionBlockHolds(section) => (
                PropertyKind::BlockHolds,
                (self.section_name(section), Place::Section(self.rails[section].id.clone())),
            ),
            Claim::DeviceBlockHolds(device) => (PropertyKind::BlockHolds, of_device(device)),
            Claim::RouteWorks(path) => (
                PropertyKind::RouteWorks,
                (self.path_name(names, path), Place::Route(self.rails[path].key.clone())),
            ),
        };
        let setback = || letdown.map_or("does not work", |letdown| words_for(letdown.what));
        let message = (result == Verdict::Violated).then(|| match name {
            PropertyKind::NoCollision => format!(
                "A train may run into {subject} while another is in it, or may run into it too, or one may be hit there from the side."
            ),
            PropertyKind::NoMovementUnderTrain => format!(
                "{subject} can be moved under a train, or ahead of one that can no longer stop."
            ),
            PropertyKind::NoDerailment => {
                format!("A train can run onto {subject} while that does not lie for it.")
            }
            PropertyKind::SafeProceed => format!(
                "{subject} can show proceed while its way, its overlap, a foul section or a flank is not safe, or after it is cancelled."
            ),
            PropertyKind::SafeClear => format!(
                "{subject} can show clear while it, or the next main signal as the points lie, does not show proceed."
            ),
            PropertyKind::RestartFreesNothing => format!("A restart frees {subject}."),
            PropertyKind::BlockHolds => {
                format!("{subject} can lose its block, or move or show proceed in spite of one.")
            }
            PropertyKind::SafeIndication => format!(
                "{subject} can show a wrong speed or direction, show no speed or two, announce a wrong speed, or change its speed before a train."
            ),
            PropertyKind::LocalAreaSafe => format!(
                "Shunters may move in local area {subject} while a bound is not shut, or a train may run into the area, pass foul of it or rely on it for a flank."
            ),
            PropertyKind::RouteWorks => match letdown.and_then(|letdown| letdown.choice) {
                Some(number) => {
                    format!("With its other overlap {number}, route {subject} {}.", setback())
                }
                None => format!("Route {subject} {}.", setback()),
            },
            PropertyKind::LocalAreaWorks => format!("Local area {subject} {}.", setback()),
        });
        Property { name, subject, place, result, message }
    }

    pub(super) fn topic_name(&self, topic: Topic) -> String {
        let key = |RouteKey { start, end, positions }: &RouteKey| {
            format!("route {start} to {end} {positions}")
        };
        let known = match topic {
            Topic::Station => None,
            Topic::Section(number) => {
                self.wiring.sections[number].map(|section| self.section_name(section))
            }
            Topic::Device(number) => {
                self.wiring.devices[number].map(|device| self.device_id(device).to_string())
            }
            Topic::Route(number) => Some(key(&self.wiring.routes[number].0)),
            Topic::RailsSignal(signal) => Some(self.rails.signals[signal].id.to_string()),
            Topic::RailsPath(path) => Some(key(&self.rails.paths[path].key)),
        };
        known.unwrap_or_else(|| "the station".into())
    }

    fn section_name(&self, section: SectionId) -> String {
        self.wiring.section_names.get(&section).copied().unwrap_or(&self.rails[section].id).into()
    }

    fn device_id(&self, device: Device) -> &Id {
        match device {
            Device::Machine(machine) => &self.rails[machine].name.id,
            Device::Signal(signal) => &self.rails[signal].id,
        }
    }

    fn device_name(&self, names: &Names, device: Device) -> String {
        let name = names.short_by_id(self.project, self.device_id(device));
        match device {
            Device::Machine(machine) if let Some(blades) = self.rails[machine].name.blades => {
                format!("{name}.{blades}")
            }
            Device::Machine(_) | Device::Signal(_) => name.into(),
        }
    }

    /// The index counts the paths with the same ends, in the order of their position strings.
    pub(super) fn path_name(&self, names: &Names, path: PathId) -> String {
        let RouteKey { start, end, positions } = &self.rails[path].key;
        let siblings =
            self.rails[self.rails[path].start].leaving.iter().map(|&other| &self.rails[other].key);
        let index =
            siblings.filter(|other| other.end == *end && other.positions <= *positions).count();
        let [start, end] = [start, end].map(|id| names.short_by_id(self.project, id));
        pointwork_vital::route_name(start, end, index).to_string()
    }
}

/// What follows the name of a route or an area in a sentence.
const fn words_for(setback: Setback) -> &'static str {
    match setback {
        Setback::NotInImage => "cannot be asked for, as the image has no such route",
        Setback::NeverClears => "never clears its signal",
        Setback::NeverClearsTowardVehicle => "never clears toward a vehicle at its destination",
        Setback::HeldAfterCancelling => "is never freed after it is cancelled",
        Setback::LeadsAnotherWay => "leads its train another way",
        Setback::HeldBehindTrain => "is never freed behind its train",
        Setback::AreaNotInImage => "cannot be handed over, as the image has no such area",
        Setback::NeverOpens => "never opens",
        Setback::IgnoresShunter => "has a machine that the shunter cannot throw",
        Setback::HeldAfterReturn => "is never freed after it is returned",
        Setback::LeavesRouteUnusable => "keeps a route from working after it is returned",
    }
}
