//! The state of everything that the plan shows.

use pointwork_compiler::control::{Path, State, Stretch};
use pointwork_layout::lab::{Control, Fault, Lie, Machine};
use pointwork_layout::{Direction, Id, Identified, Length, RouteKey};
use pointwork_units::{Ctc, HeldOverlap, HeldRoute, Mode, Subject, SupervisionState, Worksite};
use pointwork_vital::braking::{Command, KMH_PER_MPS, Status};
use pointwork_vital::index::{DeviceIndex, RouteIndex};
use pointwork_vital::telegram::route_state;
use serde::{Deserialize, Serialize};

use crate::Lab;
use crate::faults::describe;
use crate::lab::lie_of;
use crate::train::Train;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Viewpoint {
    /// Only what the CTC has been told.
    #[default]
    Centre,
    /// What the station's own panel shows.
    Station,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LabSnapshot {
    pub now_ms: u32,
    /// Who has control, in words.
    pub mode: String,
    pub is_known: bool,
    pub unconfirmed: Option<String>,
    /// The sections that are not known to be clear.
    pub sections: Vec<SectionView>,
    pub routes: Vec<RouteView>,
    pub signals: Vec<SignalView>,
    /// The centre is told only of stop and proceed, so it sees none of these.
    pub lamps: Vec<LampView>,
    pub machines: Vec<MachineView>,
    /// The centre is not told of these either.
    pub works: WorksView,
    pub trains: Vec<CabView>,
    pub faults: Vec<(Fault, String)>,
    pub violations: Vec<String>,
    /// The latest line of the log.
    #[serde(rename = "news")]
    pub latest_log_line: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SectionView {
    pub stretches: Vec<Stretch>,
    /// Whether the section's state is unknown. If it is known, the section is occupied.
    pub is_unknown: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteView {
    pub key: RouteKey,
    pub name: String,
    pub state: String,
    pub is_setting: bool,
    pub path: Vec<Stretch>,
    pub overlap: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Aspect {
    Stop,
    Proceed,
    /// Moves may pass it on another's permission: a route from further back, or a local shunting area.
    MarkerLight,
    Dark,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SignalView {
    pub id: Id,
    pub aspect: Aspect,
}

/// A distant signal, or a main signal that shows proceed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LampView {
    pub id: Id,
    pub is_distant: bool,
    /// Otherwise it shows caution.
    pub is_clear: bool,
    /// What its indicators show, in words. Empty if none is lit.
    pub indications: String,
}

/// What the operator has taken out of normal working.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorksView {
    pub blocked_track: Vec<Stretch>,
    pub blocked_elements: Vec<Id>,
    /// The track of the local shunting areas that are handed over.
    pub local_track: Vec<Stretch>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MachineView {
    pub machine: Machine,
    /// How the machine lies. `None` unless it is known to be detected.
    pub lie: Option<Lie>,
    /// The track of the leg that the machine lies toward, and the direction of travel onto that
    /// track.
    pub leg: Option<(usize, Direction)>,
}

/// A train as it really stands, and its cab display. Speeds are km/h.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CabView {
    pub number: u32,
    pub name: String,
    pub stretches: Vec<Stretch>,
    /// Where the train's front is: a track, and an offset on it.
    pub front: Option<(usize, Length)>,
    pub speed: f64,
    pub top_speed: f64,
    /// The permitted speed, or `None` while nothing supervises the train.
    pub permitted: Option<f64>,
    /// The target's distance in metres, and its speed.
    pub target: Option<(f64, f64)>,
    pub status: String,
    /// The supervision status as a number: from 0, for normal, to 4, for an intervention.
    pub concern: u8,
    pub source: String,
}

impl Lab<'_> {
    /// Whether it is known who has control, and the mode in words.
    pub fn mode(&self, viewpoint: Viewpoint) -> (bool, &'static str) {
        let mode = match viewpoint {
            Viewpoint::Centre => self.units.ctc.as_ref().and_then(Ctc::mode),
            Viewpoint::Station => self.units.running_interlocking().map(|unit| unit.mode()),
        };
        let words = match mode {
            Some(Mode::Centre) => "Centre mode",
            Some(Mode::Local) => "Local mode",
            Some(Mode::Requested) => "Local mode, asked for by the centre",
            None if viewpoint == Viewpoint::Centre => "Unknown: no link",
            None => "Interlocking stopped",
        };
        (mode.is_some(), words)
    }

    pub fn snapshot(&self, viewpoint: Viewpoint) -> LabSnapshot {
        let (station, ctc) = (self.station, self.units.ctc.as_ref());
        let (is_at_centre, (is_known, mode)) =
            (viewpoint == Viewpoint::Centre, self.mode(viewpoint));
        let sections = station.compilation.control.sections.iter().zip(self.field.circuits());
        let sections = sections.filter_map(|(section, circuit)| {
            let told = || ctc?.is_occupied(Subject::Section(&section.id));
            let shown = if is_at_centre { told() } else { Some(circuit) };
            (shown != Some(false)).then(|| SectionView {
                stretches: section.stretches.clone(),
                is_unknown: shown.is_none(),
            })
        });
        let (signals, machines): (Vec<_>, Vec<_>) =
            self.field.devices.indexes().partition(|&device| station.rails.is_signal(device));
        LabSnapshot {
            now_ms: self.now_ms(),
            mode: mode.into(),
            is_known,
            unconfirmed: (self.units.running_interlocking().and_then(|unit| unit.unconfirmed()))
                .or_else(|| ctc.and_then(Ctc::unconfirmed).map(Into::into)),
            sections: sections.collect(),
            routes: self.held_routes(viewpoint),
            signals: signals
                .into_iter()
                .map(|device| self.signal_view(viewpoint, device))
                .collect(),
            lamps: if is_at_centre { Vec::new() } else { self.lamps() },
            machines: machines
                .into_iter()
                .map(|device| self.machine_view(viewpoint, device))
                .collect(),
            works: if is_at_centre { WorksView::default() } else { self.works() },
            trains: self.trains.iter().map(|train| self.cab_view(train)).collect(),
            faults: self
                .faults
                .iter()
                .map(|fault| (fault.clone(), describe(station, fault)))
                .collect(),
            violations: self.violations().iter().map(ToString::to_string).collect(),
            latest_log_line: self
                .records
                .notes
                .back()
                .map(|note| format!("{}: {}", note.by, note.text))
                .unwrap_or_default(),
        }
    }

    fn works(&self) -> WorksView {
        let (station, mut works) = (self.station, WorksView::default());
        let Some(unit) = self.units.running_interlocking() else { return works };
        // The numbers of another layout's unit are not those of this plan.
        if station.has_foreign_interlocking() {
            return works;
        }
        for site in unit.blocks() {
            match site {
                Worksite::Section(section) => {
                    works.blocked_track.extend(&station.section(section).stretches)
                }
                Worksite::Device(device) => {
                    works.blocked_elements.push(station.device_id(device).clone())
                }
            }
        }
        let areas =
            unit.local_areas().into_iter().filter_map(|(machine, _)| station.area_of(machine));
        works.local_track.extend(areas.flat_map(|area| &area.stretches));
        works
    }

    /// The routes that are held. The centre is not told of sectional release, so it sees them
    /// whole.
    fn held_routes(&self, viewpoint: Viewpoint) -> Vec<RouteView> {
        let station = self.station;
        match (viewpoint, &self.units.ctc, self.units.running_interlocking()) {
            (Viewpoint::Centre, Some(ctc), _) => station
                .routes()
                .filter_map(|index| {
                    let state = ctc.route(station.route_subject(index))??;
                    Some(self.route_view(&HeldRoute { index, state, freed: 0, overlap: None }))
                })
                .collect(),
            (Viewpoint::Station, _, Some(unit)) => {
                unit.routes().map(|route| self.route_view(route)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn route_view(&self, route: &HeldRoute) -> RouteView {
        let (station, control) = (self.station, &self.station.compilation.control);
        let path = &station.entry(route.index).path;
        let is_held = |stretch: &Stretch| {
            let sections = path.section_indexes().skip(route.freed);
            let mut held = sections.flat_map(|section| &station.section(section).stretches);
            route.freed == 0
                || held
                    .any(|held| held.0 == stretch.0 && held.1 <= stretch.1 && stretch.2 <= held.2)
        };
        let overlap = route.overlap.as_ref().and_then(|held| self.overlap_path(route.index, held));
        RouteView {
            key: station.route(route.index).key(),
            name: station.route_name(route.index),
            state: route.state.word().into(),
            is_setting: route.state == route_state::State::Setting,
            path: control.stretches(path).filter(is_held).collect(),
            overlap: overlap.into_iter().flat_map(|path| control.stretches(path)).collect(),
        }
    }

    /// The variant of a route's overlap that has these locks.
    fn overlap_path(&self, route: RouteIndex, held: &HeldOverlap) -> Option<&Path> {
        let (rails, entry) = (&self.station.rails, self.station.entry(route));
        let variants = entry.overlaps.iter().flat_map(|overlaps| &overlaps.variants);
        let choices = entry.choices().iter().map(|choice| &choice.overlap);
        let found = entry.overlap().into_iter().chain(variants).chain(choices).find(|variant| {
            let settings =
                variant.settings().map(|setting| (rails.index_of(setting.device), setting.state));
            HeldOverlap::new(variant.path.section_indexes(), settings) == *held
        });
        found.map(|variant| &variant.path)
    }

    fn signal_view(&self, viewpoint: Viewpoint, device: DeviceIndex) -> SignalView {
        let shown = |is_proceed| if is_proceed { Aspect::Proceed } else { Aspect::Stop };
        let aspect = match viewpoint {
            Viewpoint::Centre => (self.units.ctc.as_ref())
                .and_then(|ctc| ctc.shows_proceed(self.station.device_subject(device)))
                .map_or(Aspect::Unknown, shown),
            Viewpoint::Station if self.is_passed_at_stop(device) => Aspect::MarkerLight,
            Viewpoint::Station => self.field.devices[device]
                .detected()
                .map_or(Aspect::Dark, |state| shown(state == State::Proceed)),
        };
        SignalView { id: self.station.device_id(device).clone(), aspect }
    }

    fn is_passed_at_stop(&self, signal: DeviceIndex) -> bool {
        let (station, lamps) = (self.station, &self.field.devices[signal]);
        let unit =
            self.units.running_interlocking().filter(|_| !station.has_foreign_interlocking());
        let open =
            unit.into_iter().flat_map(|unit| unit.local_areas()).filter(|&(_, is_open)| is_open);
        let mut areas = open.filter_map(|(machine, _)| station.area_of(machine));
        !lamps.is_blind
            && (lamps.shows_marker_light
                || areas.any(|area| area.signals.contains(&station.rails.devices[signal])))
    }

    fn machine_view(&self, viewpoint: Viewpoint, device: DeviceIndex) -> MachineView {
        let (station, rails) = (self.station, &self.station.rails);
        let state = match (viewpoint, &self.units.ctc) {
            (Viewpoint::Centre, ctc) => {
                ctc.as_ref().and_then(|ctc| ctc.detected(station.device_subject(device)))
            }
            (Viewpoint::Station, _) => self.field.devices[device].detected(),
        };
        let leg = rails.node_of(device).and_then(|node| {
            let wanted = Some((device, state?));
            let is_leg = |&&leg: &&_| {
                node.kind.exits(leg).any(|other| node.blades_toward(leg, other) == wanted)
            };
            node.leaving(*node.kind.ports().iter().find(is_leg)?)
        });
        MachineView {
            machine: station.as_machine(device),
            lie: state.and_then(lie_of),
            leg: leg.map(|way| (rails.pieces[way.piece].track, way.direction)),
        }
    }

    fn cab_view(&self, train: &Train<'_>) -> CabView {
        let (rails, data, cab) =
            (&self.station.rails, &self.station.project.trains[train.kind], train.cab);
        let status = match (cab.supervision, cab.status, cab.command) {
            _ if train.is_wrecked => "Wrecked",
            _ if train.unit.is_none() && train.control != Control::OnSight => "Leaving",
            _ if train.unit.is_none() => "On sight",
            (SupervisionState::Tripped, ..) => "Tripped",
            (SupervisionState::NoContact, ..) => "No contact: braking",
            (_, _, Command::EmergencyBrake) => "Emergency brake",
            (_, Status::Intervention, Command::ServiceBrake) => "Service brake",
            (SupervisionState::NoAuthority, ..) => "No authority",
            (SupervisionState::StaffResponsible, ..) => "Staff responsible",
            (_, Status::Warning, _) => "Warning",
            (_, Status::Overspeed, _) => "Overspeed",
            (_, Status::Indication, _) => "Indication",
            _ => "Normal",
        };
        let source = match (train.control, cab.speed_code) {
            (Control::SpeedCodes, Some(code)) => format!("speed code {code}"),
            (Control::SpeedCodes, None) => "speed codes".into(),
            (Control::Radio, _) => "radio".into(),
            (Control::Balises, _) => "balises".into(),
            (Control::OnSight, _) => "signals".into(),
        };
        let stretches = Vec::from_iter(train.stretches(rails));
        let head = train.spans(rails).last().zip(stretches.last());
        CabView {
            number: train.number,
            name: data.label().into(),
            front: head
                .map(|((way, ..), &(track, from, to))| (track, way.direction.pick(to, from))),
            stretches,
            speed: train.speed * KMH_PER_MPS,
            top_speed: data.v_max_kmh.value(),
            permitted: train
                .unit
                .as_ref()
                .map(|_| cab.permitted_speed.max(cab.release_speed) * KMH_PER_MPS),
            target: cab.target.map(|(distance, speed)| (distance, speed * KMH_PER_MPS)),
            status: status.into(),
            concern: cab.status as u8,
            source,
        }
    }
}
