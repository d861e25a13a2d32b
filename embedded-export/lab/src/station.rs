//! All that stays the same from one run to the next: the layout, and its signed release.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use pointwork_builder::{ExportError, Image, PrivateKey, Release, export};
use pointwork_compiler::codes::List;
use pointwork_compiler::control::{Device, Entry, Section};
use pointwork_compiler::{Compilation, Route, compile, train_brakes, units};
use pointwork_image::Trust;
use pointwork_layout::follow;
use pointwork_layout::lab::{GroundUnit, Machine, Script};
use pointwork_layout::{Code, Diagnostic, Id, Names, Project, RouteKey, Train, Unit, UnitKind};
use pointwork_units::{Flash, Subject};
use pointwork_vital::braking::Brakes;
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::route_name;

use crate::guest::{Guest, GuestError};
use crate::indexed::IndexedList;
use crate::monitor::Demands;
use crate::rails::Rails;

const SAMPLE_TRAINS: [&str; 3] = [
    include_str!("../../../examples/trains/passenger.json"),
    include_str!("../../../examples/trains/freight.json"),
    include_str!("../../../examples/trains/lambda-freight.json"),
];

/// The trains that stand in for a project that has none.
pub fn sample_trains() -> Vec<Train> {
    SAMPLE_TRAINS.map(|text| Train::from_json(text).expect("the examples are tested")).into()
}

pub struct LabStation {
    /// The project, with the units and trains that the lab has added.
    pub project: Project,
    pub compilation: Compilation,
    /// Whether the project had no trains, so that the samples stand in.
    pub(crate) borrows_trains: bool,
    pub(crate) rails: Rails,
    /// The real brakes of each train.
    pub(crate) brakes: Vec<Brakes>,
    /// For each device: the routes that start there, and are not forbidden.
    pub(crate) routes_from: IndexedList<DeviceIndex, Vec<RouteIndex>>,
    /// For each route: the routes that it conflicts with, sorted.
    pub(crate) conflicts: IndexedList<RouteIndex, Vec<RouteIndex>>,
    /// The interlocking of another release, if one takes the place of the project's.
    pub(crate) guest: Option<Guest>,
    /// It is read last, as it is tied to the rest by the station's own methods.
    demands: Option<Demands>,
    entries: BTreeMap<RouteKey, RouteIndex>,
    names: Names,
    mnemonics: OnceCell<[BTreeMap<u16, String>; 3]>,
    /// The units, in the order of the release's images.
    units: Vec<Unit>,
    key: PrivateKey,
    trusted: [[u8; 32]; 1],
    release: Release,
    other_release: OnceCell<Result<Release, ExportError>>,
}

impl LabStation {
    /// Compiles the project and signs its release. The key is made from `seed`, and is known to
    /// this station alone.
    pub fn new(mut project: Project, seed: &[u8; 32]) -> Result<Self, ExportError> {
        add_missing_units(&mut project);
        let borrows_trains = project.trains.is_empty();
        if borrows_trains {
            project.trains = sample_trains().into_iter().collect();
        }
        let mut compilation = compile(&project);
        // A sample that cannot brake on these gradients is no fault of the project.
        let unfit = compilation
            .braking
            .iter()
            .filter(|braking| braking.profiles.iter().any(Option::is_none));
        let unfit = Vec::from_iter(unfit.map(|braking| braking.train.clone()));
        if borrows_trains && !unfit.is_empty() {
            project.trains =
                project.trains.iter().filter(|train| !unfit.contains(&train.id)).cloned().collect();
            compilation = compile(&project);
        }
        let key = PrivateKey::from_seed(seed);
        let release = export(&project, &compilation, std::slice::from_ref(&key))?;
        let brakes = project.trains.iter().map(|train| train_brakes(train, &project.national));
        let (rails, control) = (Rails::new(&project, &compilation), &compilation.control);
        let mut routes_from: IndexedList<DeviceIndex, _> =
            vec![Vec::new(); rails.devices.len()].into();
        for (at, entry) in
            control.entries.iter().enumerate().filter(|(_, entry)| !entry.is_forbidden)
        {
            routes_from[rails.index_of(Device::Signal(entry.signal))].push(RouteIndex::new(at));
        }
        let mut station = Self {
            guest: None,
            demands: None,
            brakes: brakes
                .collect::<Result<_, _>>()
                .map_err(|error| ExportError::Blocked(vec![error]))?,
            entries: compilation
                .all_routes()
                .enumerate()
                .map(|(at, route)| (route.key(), RouteIndex::new(at)))
                .collect(),
            conflicts: (0..control.entries.len())
                .map(|at| {
                    control
                        .conflicts(at)
                        .iter()
                        .map(|conflict| RouteIndex::new(conflict.with))
                        .collect()
                })
                .collect(),
            mnemonics: OnceCell::new(),
            names: Names::new(&project),
            units: units::all(&project),
            trusted: [key.public().to_bytes()],
            other_release: OnceCell::new(),
            borrows_trains,
            routes_from,
            rails,
            key,
            release,
            project,
            compilation,
        };
        let demands = Demands::new(&station, &station.project).map_err(|cause| {
            let message = format!("The lab's monitor cannot read the rails: {cause}.");
            ExportError::Blocked(vec![Diagnostic::error(Code::LabTestFailed, message)])
        })?;
        station.demands = Some(demands);
        Ok(station)
    }

    /// Boots the interlocking from another image than the project's, wired by ids. The lab adds its
    /// own signature, and checks no other.
    pub fn flash_interlocking(&mut self, image: &Image) -> Result<(), GuestError> {
        self.guest = Some(Guest::new(self, image, &self.key)?);
        if self.borrows_trains {
            // That release's timers were not made for the sample trains.
            let mut project = self.project.clone();
            project.trains = Default::default();
            self.demands = Some(Demands::new(self, &project).map_err(GuestError::Rails)?);
        }
        Ok(())
    }

    /// Whether the interlocking was made for another layout. The other ground units then stay off,
    /// and only a scenario can be played.
    pub fn has_foreign_interlocking(&self) -> bool {
        self.guest.as_ref().is_some_and(|guest| guest.is_foreign)
    }

    /// Brings a script up to date with the layout. A foreign interlocking's routes are not this
    /// layout's, so orders for it stay as they are.
    pub(crate) fn follow(&self, script: Script) -> Script {
        if self.has_foreign_interlocking() { script } else { follow::script(&self.project, script) }
    }

    pub(crate) fn demands(&self) -> &Demands {
        self.demands.as_ref().expect("no station is handed out without them")
    }

    pub fn release(&self) -> &Release {
        &self.release
    }

    /// Signs other images for the same units and devices, and flashes them. This is how the lab is
    /// shown to find a faulty table.
    pub fn reflash(&mut self, mut release: Release) -> Result<(), ExportError> {
        release.sign(&self.key)?;
        self.release = release;
        Ok(())
    }

    /// The flash of the first unit of this kind that serves this train or balise group.
    pub(crate) fn flash(
        &self,
        kind: UnitKind,
        serves: Option<&Id>,
        is_of_other_release: bool,
    ) -> Flash<'_> {
        let trust = Trust::new(&self.trusted, 1);
        let at =
            self.units.iter().position(|unit| unit.kind == kind && unit.serves.as_ref() == serves);
        let at = at.expect("whatever the lab needs has a unit");
        let release = if is_of_other_release { self.other_release() } else { Some(&self.release) };
        Flash {
            unit_id: &self.units[at].id,
            trust,
            manifest: self.release.manifest.bytes(),
            image: release.map_or(&[], |release| release.images[at].bytes()),
        }
    }

    pub(crate) fn guest_flash(&self) -> Option<Flash<'_>> {
        Some(self.guest.as_ref()?.flash(Trust::new(&self.trusted, 1)))
    }

    /// A second release that differs only in its security counters, so that only the manifest can
    /// tell its images from the right ones.
    fn other_release(&self) -> Option<&Release> {
        let release = self.other_release.get_or_init(|| {
            let mut project = self.project.clone();
            let highest = self.units.iter().map(|unit| unit.security_counter).max().unwrap_or(0);
            project.settings.security_counter = highest.wrapping_add(1);
            export(&project, &self.compilation, std::slice::from_ref(&self.key))
        });
        release.as_ref().ok()
    }

    /// The mnemonics of each code list, by code number.
    pub(crate) fn mnemonics(&self) -> &[BTreeMap<u16, String>; 3] {
        let of_list = |list: List| {
            let codes = list.codes(&self.project, &self.compilation).unwrap_or_default();
            codes.into_iter().map(|code| (code.number, code.mnemonic)).collect()
        };
        self.mnemonics.get_or_init(|| List::ALL.map(of_list))
    }

    /// A train route or a shunting route.
    pub(crate) fn route(&self, route: RouteIndex) -> &Route {
        self.compilation.route(route.get())
    }

    /// A route's entry in the control table.
    pub(crate) fn entry(&self, route: RouteIndex) -> &Entry {
        &self.compilation.control.entries[route.get()]
    }

    pub(crate) fn section(&self, section: SectionIndex) -> &Section {
        &self.compilation.control.sections[section.get()]
    }

    /// The train routes, and then the shunting routes.
    pub(crate) fn routes(&self) -> impl Iterator<Item = RouteIndex> + use<> {
        (0..self.compilation.control.entries.len()).map(RouteIndex::new)
    }

    pub(crate) fn start_signal(&self, route: RouteIndex) -> DeviceIndex {
        self.rails.index_of(Device::Signal(self.entry(route).signal))
    }

    /// The signal at a route's end. A route to a track end has none.
    pub(crate) fn end_signal(&self, route: RouteIndex) -> Option<DeviceIndex> {
        Some(self.rails.index_of(Device::Signal(self.entry(route).end_signal?)))
    }

    pub(crate) fn find_route(&self, key: &RouteKey) -> Result<RouteIndex, String> {
        let RouteKey { start, end, positions } = key;
        let missing = || {
            let route =
                format!("from {start} to {end} by “{}”", positions.trim_end_matches(follow::LOST));
            if self.entries.keys().any(|other| other.start == *start && other.end == *end) {
                format!("the route {route} does not exist, or can no longer be told from another")
            } else {
                format!("there is no route {route}")
            }
        };
        self.entries.get(key).copied().ok_or_else(missing)
    }

    pub(crate) fn find_signal(&self, id: &str) -> Result<DeviceIndex, String> {
        let device = self
            .project
            .objects
            .position(id)
            .and_then(|object| self.rails.find(Device::Signal(object)));
        device.ok_or_else(|| format!("there is no main or shunting signal {id}"))
    }

    pub(crate) fn find_machine(
        &self,
        Machine { id, blades }: &Machine,
    ) -> Result<DeviceIndex, String> {
        let node = self.project.nodes.position(id);
        let device = match blades {
            Some('a') => node.map(Device::SlipA),
            Some('b') => node.map(Device::SlipB),
            Some(_) => None,
            None => {
                node.map(Device::Points).or(self.project.objects.position(id).map(Device::Derailer))
            }
        };
        let end = blades.map(|end| format!(".{end}")).unwrap_or_default();
        device
            .and_then(|device| self.rails.find(device))
            .ok_or_else(|| format!("there is no machine {id}{end}"))
    }

    pub(crate) fn find_section(&self, id: &str) -> Result<SectionIndex, String> {
        let sections = &self.compilation.control.sections;
        let found = sections.binary_search_by(|section| (*section.id).cmp(id)).or_else(|_| {
            let had_id = |&number: &usize| sections[number].may_have_been(id);
            match Vec::from_iter((0..sections.len()).filter(had_id))[..] {
                [only] => Ok(only),
                _ => Err(format!("there is no section {id}")),
            }
        });
        found.map(SectionIndex::new)
    }

    /// The section of a train that waits at a signal.
    pub(crate) fn approach(&self, signal: DeviceIndex) -> Option<SectionIndex> {
        self.entry(*self.routes_from[signal].first()?).approach_index()
    }

    pub(crate) fn device_id(&self, device: DeviceIndex) -> &Id {
        self.rails.devices[device].id(&self.project)
    }

    /// Whether the interlocking works a device, and does not merely detect it.
    pub(crate) fn is_worked(&self, device: DeviceIndex) -> bool {
        self.rails.devices[device].is_worked(&self.project)
    }

    pub(crate) fn as_machine(&self, device: DeviceIndex) -> Machine {
        Machine {
            id: self.device_id(device).clone(),
            blades: self.rails.devices[device].slip_end(),
        }
    }

    pub(crate) fn device_subject(&self, device: DeviceIndex) -> Subject<'_> {
        Subject::Device(self.device_id(device), self.rails.devices[device].slip_end())
    }

    pub(crate) fn route_subject(&self, route: RouteIndex) -> Subject<'_> {
        let route = self.route(route);
        Subject::Route { start: &route.start.id, end: &route.end.id, index: route.index as u32 }
    }

    pub(crate) fn name<'a>(&'a self, id: &'a Id) -> &'a str {
        self.names.short_by_id(&self.project, id)
    }

    pub(crate) fn device_name(&self, device: DeviceIndex) -> String {
        let end = self.rails.devices[device].slip_end().map(|end| format!(".{end}"));
        format!("{}{}", self.name(self.device_id(device)), end.unwrap_or_default())
    }

    pub(crate) fn route_name(&self, route: RouteIndex) -> String {
        let route = self.route(route);
        route_name(self.name(&route.start.id), self.name(&route.end.id), route.index).to_string()
    }
}

/// Adds the ground units that the project lacks. Each adds a link to the interlocking's image,
/// which may then outgrow its slot, so the slot sizes are dropped.
fn add_missing_units(project: &mut Project) {
    for kind in GroundUnit::ALL.into_iter().skip(1).map(GroundUnit::kind) {
        if project.units.iter().all(|unit| unit.kind != kind) {
            for unit in &mut project.units {
                unit.slot_bytes = None;
            }
            project.units.push(Unit::new(format!("lab/{}", kind.noun()), kind, None));
        }
    }
}
