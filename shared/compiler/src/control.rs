//! The control table: what must hold before each route may be set, and until it is released.
//!
//! Train routes and shunting routes each have an entry. Entries are numbered from 0, the train
//! routes first, each kind in the order of its route table.

mod conflicts;
mod coupling;
mod flank;
mod foul_signals;
mod fouling;
mod groups;
mod hand_worked;
mod local_areas;
#[doc(hidden)]
pub mod logic;
mod marker_lights;
mod nearby;
mod network;
mod overlap_choices;
mod overlaps;
mod overrides;
mod path;
mod section_names;
mod sections;
mod setting;
mod shunting;
mod unworkable;
mod warnings;

use std::sync::OnceLock;

use pointwork_layout::{Derailer, Diagnostic, Length, NodeKind, ObjectKind, Project, Speed};
use pointwork_vital::index::{RouteIndex, SectionIndex};

use crate::{Graph, Route, speeds};
pub use conflicts::{Conflict, Place, Reason};
use coupling::Couplings;
pub use flank::{Flank, Guard};
use fouling::FoulZones;
pub use fouling::{Fouling, PassingSection};
pub use local_areas::LocalArea;
pub use marker_lights::MarkerLight;
#[doc(hidden)]
pub use nearby::Nearby;
use network::{Joint, PieceNetwork, Way};
pub use overlap_choices::Choice;
pub use overlaps::{DangerPoint, Overlap, Overlaps};
pub use overrides::Overridden;
use overrides::Overrides;
pub(crate) use overrides::check_approaches;
#[doc(hidden)]
pub use overrides::{Removal, RowPart};
pub use path::{Lock, Path};
#[doc(hidden)]
pub use section_names::name_section;
pub use sections::Section;
use sections::Sections;
pub use setting::{Device, Setting, State};
#[doc(hidden)]
pub use setting::{lie_of, state_of};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ControlTable {
    /// The train detection sections, in the byte order of their ids.
    pub sections: Vec<Section>,
    pub entries: Vec<Entry>,
    /// The local shunting areas that can be used, in the order of their names.
    pub local_areas: Vec<LocalArea>,
    network: PieceNetwork,
    section_of_piece: Vec<Option<SectionIndex>>,
    /// The pieces that a route locks apart from their section: those between a signal and a detector
    /// beyond it, and the legs that are foul of another route.
    stub_pieces: Vec<usize>,
    couplings: Couplings,
    claims: OnceLock<conflicts::Claims>,
}

/// One route's row. Sections, nodes and objects are named by their numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The start signal.
    pub signal: usize,
    /// `None` at a buffer stop or an open end.
    pub end_signal: Option<usize>,
    pub is_shunting: bool,
    pub is_forbidden: bool,
    /// The lowest limit on the route, and for a shunting route at most the shunting speed.
    pub speed: Speed,
    /// The section of a train that waits at the start signal.
    pub approach: Option<usize>,
    pub path: Path,
    /// Only a train route that ends at a signal has overlaps.
    pub overlaps: Option<Overlaps>,
    /// One flank for each unused leg of a train route.
    pub flanks: Vec<Flank>,
    /// The junctions at which a vehicle in another section would be foul of the route.
    pub foulings: Vec<Fouling>,
    /// The signal clears though vehicles stand in the last section, so the move runs on sight.
    pub may_end_occupied: bool,
    /// The main signals that the route runs past.
    pub marker_lights: Vec<MarkerLight>,
    /// `None` if the row is wholly as it was derived.
    pub overridden: Option<Box<Overridden>>,
    /// The path's last section is the one beyond its end signal, which begins a little in rear of
    /// that signal.
    ends_on_threshold: bool,
    /// The last stage at which a vehicle in that section could be foul of the path.
    threshold_foul_until: Option<usize>,
}

/// A stretch of a track: its number, and two rising offsets.
pub type Stretch = (usize, Length, Length);

impl Entry {
    pub fn approach_index(&self) -> Option<SectionIndex> {
        self.approach.map(SectionIndex::new)
    }

    /// The path's sections, without a threshold at its end.
    #[doc(hidden)]
    pub fn stages(&self) -> &[usize] {
        &self.path.sections[..self.path.sections.len() - usize::from(self.ends_on_threshold)]
    }

    /// The section in which vehicles may stand when the signal clears.
    pub fn occupied_destination(&self) -> Option<usize> {
        self.stages().last().copied().filter(|_| self.may_end_occupied)
    }

    /// The variant that is locked with the route.
    pub fn overlap(&self) -> Option<&Overlap> {
        self.overlaps.as_ref().map(|overlaps| &overlaps.variants[overlaps.in_use])
    }

    /// The overlaps that the operator may ask for in place of [`overlap`](Self::overlap).
    pub fn choices(&self) -> &[Choice] {
        self.overlaps.as_ref().map_or(&[], |overlaps| &overlaps.choices)
    }

    /// How far beyond the end signal trains are supervised to, whichever overlap they get.
    pub fn supervised(&self) -> Length {
        let on_offer = self.overlaps.iter().flat_map(Overlaps::on_offer);
        on_offer.map(|overlap| overlap.path.length).min().unwrap_or_default()
    }

    /// Each section in order, with the devices that a train frees as it leaves the section. A
    /// device that is needed at several stages is held until the last.
    pub fn release(&self) -> impl Iterator<Item = (usize, Vec<Device>)> {
        // The start signal goes back to stop as the train passes it.
        let on_path = self.path.locks.iter().skip(1).map(|lock| (lock.setting.device, lock.stage));
        let on_flanks = self.flank_locks().map(|(setting, stage)| (setting.device, stage));
        let mut held: Vec<(Device, usize)> = Vec::new();
        for (device, stage) in on_path.chain(on_flanks) {
            match held.iter_mut().find(|(other, _)| *other == device) {
                Some(known) => known.1 = known.1.max(stage),
                None => held.push((device, stage)),
            }
        }
        self.path.sections.iter().enumerate().map(move |(stage, &section)| {
            let freed = held.iter().filter(|&&(_, last_stage)| last_stage == stage);
            (section, freed.map(|&(device, _)| device).collect())
        })
    }

    /// What is held beside the path, each with its stage: the flanks' guards, and what overrides add.
    pub fn flank_locks(&self) -> impl Iterator<Item = (Setting, usize)> {
        let guards = self
            .flanks
            .iter()
            .flat_map(|flank| flank.settings().map(|(setting, _)| (setting, flank.stage)));
        let last = self.path.sections.len().saturating_sub(1);
        let added = self.overridden.iter().flat_map(|overridden| &overridden.settings);
        guards.chain(added.map(move |&setting| (setting, last))).map(|(setting, stage)| {
            let mut stages = self.overridden.iter().flat_map(|overridden| &overridden.stages);
            let decided = stages.find(|&&(device, _)| device == setting.device);
            (setting, decided.map_or(stage, |&(_, stage)| stage))
        })
    }

    /// All that the path, the flanks and the overlap in use need of devices.
    #[doc(hidden)]
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.own_settings().chain(self.overlap().into_iter().flat_map(Overlap::settings))
    }

    /// As [`settings`](Self::settings), without the overlap's.
    fn own_settings(&self) -> impl Iterator<Item = Setting> {
        let on_path = self.path.locks.iter().map(|lock| lock.setting);
        on_path.chain(self.flank_locks().map(|(setting, _)| setting))
    }

    /// The sections that overrides demand clear.
    pub fn added_sections(&self) -> &[usize] {
        self.overridden.as_ref().map_or(&[], |overridden| &overridden.sections)
    }

    /// The sections beside the path that must be clear, each once: those of its flanks, the foul
    /// ones, and the added ones.
    pub fn flank_sections(&self) -> Vec<usize> {
        let on_flanks = self.flanks.iter().flat_map(|flank| &flank.sections);
        sorted_once(on_flanks.chain(self.added_sections()).copied().chain(self.foul_sections()))
    }

    /// The sections in which a vehicle would be foul of the path, however other points lie.
    pub fn foul_sections(&self) -> Vec<usize> {
        sorted_once(self.foulings.iter().flat_map(|fouling| &fouling.sections).copied())
    }

    /// The sections beside the path that must be clear unless a train passes through them.
    pub fn passing_sections(&self) -> Vec<PassingSection> {
        let on_flanks = self.flanks.iter().flat_map(|flank| &flank.passing);
        let foul = self.foulings.iter().flat_map(|fouling| &fouling.passing);
        let (mut passing, always) =
            (sorted_once(on_flanks.chain(foul).copied()), self.flank_sections());
        passing.retain(|passing| !always.contains(&passing.section));
        passing
    }

    /// Every section beside the path and its overlap that may have to be clear. A unit that works by
    /// the table alone knows no conditions, and asks for them all.
    #[doc(hidden)]
    pub fn sections_beside(&self) -> Vec<usize> {
        let passing = self.passing_sections().into_iter().map(|passing| passing.section);
        let beyond = self.overlap().into_iter().flat_map(Overlap::sections_beside);
        sorted_once(self.flank_sections().into_iter().chain(passing).chain(beyond))
    }

    /// The legs on which a train would be foul, and which no flank protection keeps it from.
    fn open_legs(&self) -> impl Iterator<Item = (PassingSection, usize)> {
        let legs = self
            .foulings
            .iter()
            .flat_map(|fouling| fouling.passing.iter().map(|&passing| (passing, fouling.stage)));
        legs.filter(|&(passing, stage)| {
            let outlasting = self.flanks.iter().filter(|flank| flank.stage >= stage);
            !outlasting.flat_map(Flank::settings).any(|(setting, _)| setting == passing.unless)
        })
    }

    pub fn is_continued_by(&self, next: &Self) -> bool {
        self.end_signal == Some(next.signal)
    }
}

fn sorted_once<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// The section that must be clear for a derailer to move. `before` is the forward way that ends at it.
/// One that lies at a detector takes the side that it protects, so that the wagons behind it do not hold it.
fn derailer_section(
    network: &PieceNetwork,
    section_of_piece: &[Option<SectionIndex>],
    before: Way,
    derailer: Derailer,
) -> Option<SectionIndex> {
    let sides = [before.next(), before.reversed()];
    let first_along = |start: Way, min_length: Length| {
        let mut ways = network.plain_track(start).filter(|&(_, run)| run >= min_length);
        ways.find_map(|(way, _)| section_of_piece[way.piece()])
    };
    let protected = derailer.direction.map(|derailed| derailed.pick(sides[0], sides[1]));
    (protected.and_then(|side| first_along(side, Length::from_mm(1))))
        .or(section_of_piece[before.piece()])
        .or(section_of_piece[before.next().piece()])
        .or_else(|| first_along(sides[1], Length::ZERO))
        .or_else(|| first_along(sides[0], Length::ZERO))
}

impl ControlTable {
    /// The entries that cannot be set together with this one, by rising number.
    ///
    /// No table of pairs is kept. Conflicts are read from an index of who claims what, which is
    /// linear in the size of the table.
    pub fn conflicts(&self, entry: usize) -> Vec<Conflict> {
        self.claims
            .get_or_init(|| conflicts::Claims::new(self))
            .conflicts(self, RouteIndex::new(entry))
    }

    /// How the machine that is coupled with this one must lie, if there is one.
    pub fn coupled_with(&self, setting: Setting) -> Option<Setting> {
        self.couplings.partner(setting)
    }

    /// The state to which a machine returns once it is free and clear, by itself or with its partner.
    pub fn normal_state(&self, project: &Project, device: Device) -> Option<State> {
        self.couplings.normal_state(project, device)
    }

    /// Every device in order, each with the section that must be clear for it to move.
    pub fn devices(&self, project: &Project) -> Vec<(Device, Option<usize>)> {
        let devices = self.device_sections(project).into_iter();
        devices.map(|(device, section)| (device, section.map(SectionIndex::get))).collect()
    }

    /// As [`devices`](Self::devices), with typed sections.
    fn device_sections(&self, project: &Project) -> Vec<(Device, Option<SectionIndex>)> {
        let network = &self.network;
        let mut devices = Vec::new();
        for node in network.nodes() {
            let section = network.arms(node).find_map(|way| self.section_of_piece[way.piece()]);
            match network.kind(node) {
                NodeKind::Points(_) => devices.push((Device::Points(node.get()), section)),
                NodeKind::SingleSlip(_) | NodeKind::DoubleSlip(_) => devices.extend(
                    [Device::SlipA(node.get()), Device::SlipB(node.get())]
                        .map(|device| (device, section)),
                ),
                NodeKind::BufferStop
                | NodeKind::OpenEnd
                | NodeKind::Connection
                | NodeKind::Crossing => {}
            }
        }
        for way in network.pieces() {
            let Joint::Object(object) = network.ahead(way) else { continue };
            match project.objects[object].kind {
                ObjectKind::Signal(_) => devices.push((Device::Signal(object), None)),
                ObjectKind::Derailer(derailer) => {
                    let section = derailer_section(network, &self.section_of_piece, way, derailer);
                    devices.push((Device::Derailer(object), section));
                }
                ObjectKind::Detector
                | ObjectKind::BaliseGroup(_)
                | ObjectKind::ReferencePoint(_) => {}
            }
        }
        devices.sort_unstable();
        devices
    }

    /// The nearest section along plain track. Between two bounds in one place there is none.
    fn first_section(&self, start: Way) -> Option<SectionIndex> {
        self.network.plain_track(start).find_map(|(way, _)| self.section_of_piece[way.piece()])
    }

    /// The track under an entry's path, or under one of its overlaps.
    pub fn stretches<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = Stretch> + 'a {
        path.ways.iter().scan(path.length, |left, &way| {
            let (track, from, to) = self.network.piece(way);
            let run = (to - from).min(*left);
            *left = *left - run;
            Some(way.direction().pick((track, from, from + run), (track, to - run, to)))
        })
    }
}

/// The routes of one kind, with the graph that they were found in.
pub(crate) type RoutesWithGraph<'a> = (&'a Graph, &'a [Route]);

pub(crate) fn table(
    project: &Project,
    train: RoutesWithGraph<'_>,
    shunting: RoutesWithGraph<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> ControlTable {
    let network = PieceNetwork::new(project, train.0);
    let sections = Sections::new(project, &network);
    let fouling = &FoulZones::new(project, &network, &sections);
    let couplings = Couplings::new(project, &network, diagnostics);
    let context = ControlContext {
        project,
        network: &network,
        sections: &sections,
        fouling,
        couplings: &couplings,
    };

    let mut entries = Vec::with_capacity(train.1.len() + shunting.1.len());
    for ((graph, routes), is_shunting) in [(train, false), (shunting, true)] {
        for variants in
            routes.chunk_by(|a, b| (a.start.number, a.end.number) == (b.start.number, b.end.number))
        {
            entries.extend(
                variants.iter().map(|route| context.entry(graph, route, variants, is_shunting)),
            );
        }
    }
    let overrides =
        Overrides::new(context, &train.0.decisions().overrides, train.1.iter().chain(shunting.1));
    let mut barred = overrides.barred(entries.len());
    couplings.bar(&entries, &mut barred);
    flank::protect(context, &mut entries, barred);
    let tolerances = overrides.apply(&mut entries, diagnostics);
    couplings.complete(project, train.1.iter().chain(shunting.1), &mut entries, diagnostics);
    let local_areas = local_areas::find(context, diagnostics);
    warnings::report(context, train.1, &entries, diagnostics);
    foul_signals::report(context, diagnostics);
    hand_worked::report(project, train.1, &entries, diagnostics);
    section_names::report(project, &sections.list, diagnostics);
    let overlaps = entries.iter().flat_map(|entry| &entry.overlaps).flat_map(Overlaps::all);
    let legs = entries.iter().flat_map(Entry::open_legs).map(|(leg, _)| leg);
    let legs = legs.chain(overlaps.flat_map(Overlap::open_legs)).map(|leg| leg.piece);
    let mut table = ControlTable {
        stub_pieces: sorted_once(sections.stub_pieces(&network).chain(legs)),
        sections: sections.list,
        entries,
        local_areas,
        network,
        section_of_piece: sections.of_piece,
        couplings,
        claims: OnceLock::new(),
    };
    overlap_choices::settle(project, &mut table);
    overlap_choices::report(project, &table.entries, diagnostics);
    overrides::take_out_conflicts(project, &mut table, tolerances, diagnostics);
    unworkable::report(project, &table, train.1.iter().chain(shunting.1), diagnostics);
    table
}

/// All that an entry is derived from.
#[derive(Clone, Copy)]
struct ControlContext<'a> {
    project: &'a Project,
    network: &'a PieceNetwork,
    sections: &'a Sections,
    fouling: &'a FoulZones,
    couplings: &'a Couplings,
}

impl ControlContext<'_> {
    fn entry(self, graph: &Graph, route: &Route, variants: &[Route], is_shunting: bool) -> Entry {
        let [signal, end_signal] =
            [&route.start, &route.end].map(|endpoint| graph.signal_at(endpoint.vertex));
        let signal = signal.expect("a route starts at a signal");
        let mut path = Path::of_route(self, signal, end_signal, graph, route);
        path.mark_variants(self.project, route, variants);
        let speeds = speeds::of_route(self.project, graph, route);
        let mut overlaps = end_signal
            .filter(|_| !is_shunting)
            .and_then(|end| Overlaps::new(self, end, graph, route, speeds));
        let threshold = end_signal.and_then(|end| self.sections.threshold(self.network, end));
        let mut ends_on_threshold = threshold.is_some_and(|section| path.ends_plainly_in(section));
        if let Some(overlaps) = overlaps.as_ref().filter(|_| ends_on_threshold) {
            ends_on_threshold = !path.leave_end_to(&overlaps.variants[overlaps.in_use].path);
        }
        for overlap in overlaps.iter_mut().flat_map(Overlaps::all_mut) {
            overlap.foulings = self.fouling.along(&overlap.path, &path.sections);
        }
        let shunting_speed = is_shunting.then(|| self.shunting_speed(signal));
        let entry = Entry {
            signal,
            end_signal,
            is_shunting,
            is_forbidden: route.forbidden,
            speed: shunting_speed.into_iter().fold(speeds.lowest, Speed::min),
            approach: self.sections.approach(self.network, signal).map(SectionIndex::get),
            foulings: self.fouling.along(&path, &[]),
            threshold_foul_until: (path.sections.last().filter(|_| ends_on_threshold))
                .and_then(|&threshold| self.fouling.last_stage_fouled_by(&path, threshold)),
            may_end_occupied: false,
            marker_lights: self.marker_lights(&path),
            overridden: None,
            path,
            overlaps,
            flanks: Vec::new(),
            ends_on_threshold,
        };
        Entry { may_end_occupied: self.may_end_occupied(&entry), ..entry }
    }
}
