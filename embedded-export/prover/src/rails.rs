//! What the rails demand of any interlocking, read from the project without the compiler.
//!
//! The proof and the lab's monitor both take their expectations from here.
//!
//! An interlocking sees trains only by section, so each signal is taken to stand at its section's
//! boundary. The *stub* between a signal and a detector beyond it belongs to the section in which
//! a train waits. The *threshold* between a detector in rear and its signal belongs to the section
//! beyond.

mod approach;
mod distants;
mod error;
mod flanks;
mod fleet;
mod fouling;
mod local_areas;
mod machines;
mod network;
mod overlaps;
mod paths;
mod profile;
mod search;
mod sections;
mod ways;

use std::collections::BTreeSet;

use foldhash::HashMap;
use pointwork_layout::{
    Cell, Id, Length, ObjectKind, OverlapRules, Port, Project, RouteKey, Rules, Speed, follow, lab,
};
use pointwork_vital::interlocking::State;

use approach::DistantPlaces;
pub use distants::DistantSignal;
pub use error::RailsError;
use fleet::Fleet;
pub use fleet::MIN_DECELERATION;
pub use local_areas::LocalArea;
use machines::MachineIndex;
use network::{Network, Passage};
use profile::Profile;
use sections::Detection;

macro_rules! number_type {
    ($(#[$doc:meta])* $name:ident, $list:ident, $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl std::ops::Index<$name> for Rails {
            type Output = $item;

            fn index(&self, number: $name) -> &$item {
                &self.$list[number.0]
            }
        }
    };
}

number_type! {
    /// A position in [`Rails::sections`].
    SectionId, sections, Section
}
number_type! {
    /// A position in [`Rails::machines`].
    MachineId, machines, Machine
}
number_type! {
    /// A position in [`Rails::signals`].
    SignalId, signals, Signal
}
number_type! {
    /// A position in [`Rails::paths`].
    PathId, paths, Path
}

#[derive(Clone, Debug)]
pub struct Rails {
    pub sections: Vec<Section>,
    pub machines: Vec<Machine>,
    /// The main signals, marker boards and shunting signals.
    pub signals: Vec<Signal>,
    pub paths: Vec<Path>,
    pub distants: Vec<DistantSignal>,
    pub local_areas: Vec<LocalArea>,
    /// The open ends from which a vehicle could reach a junction or a derailer before any signal.
    pub unguarded_ends: Vec<Id>,
    protects_overlaps: bool,
    network: Network,
    detection: Detection,
    machine_index: MachineIndex,
}

/// The track between detectors.
#[derive(Clone, Debug)]
pub struct Section {
    /// The id by which the section is wired to the interlocking.
    pub id: String,
    /// The section's track: a track's id, and two rising offsets.
    pub stretches: Vec<(Id, Length, Length)>,
    /// The id before namesakes were told apart.
    stem: String,
}

/// Points, a derailer, or the blades at one end of a slip.
#[derive(Clone, Debug)]
pub struct Machine {
    pub name: lab::Machine,
    /// Left and right, or derailing and passable. The machine starts in the first, which for fixed
    /// and sprung points is their side.
    pub states: [State; 2],
    pub working: Working,
    /// The sections that a vehicle on the machine is in: one, or two for a derailer at a boundary.
    pub sections: Vec<SectionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Working {
    Interlocking,
    Hand,
    /// By hand, with a key that is held while the machine is shown as locked.
    Key,
    /// Fixed points, and sprung points with no machine.
    Immovable,
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub id: Id,
    /// Whether train routes start and end here. Otherwise it is a shunting signal.
    pub is_main: bool,
    /// Whether some paths run past this main signal.
    pub has_marker_light: bool,
    /// Whether this is a shunting signal that calls trains on.
    pub calls_on: bool,
    /// The shunting signal on this signal's post that calls trains on past it.
    pub calling_on: Option<SignalId>,
    /// The section of a train that stands at the signal. There is none at the very end of a track.
    pub waiting: Option<SectionId>,
    pub stopping: Stopping,
    /// How trains come to the signal from beyond the plan, if they do.
    pub line: Option<Line>,
    /// The paths that start here, and those that end here.
    pub leaving: Vec<PathId>,
    pub arriving: Vec<PathId>,
}

/// What the worst train needs to stop, once the signal ahead of it goes back to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stopping {
    pub time_ms: u32,
    pub distance: Length,
    /// A fall in rear leaves some train less than the least deceleration that is assumed.
    pub is_too_steep: bool,
}

/// The plain track from an open end up to the first signal that faces arriving trains.
#[derive(Clone, Debug)]
pub struct Line {
    pub open_end: Id,
    /// From how far a train may rely on the signal: its stopping distance, or the place from which
    /// its furthest distant signal is seen.
    pub reach: Length,
    /// The sections within that reach, in running order. The last is the signal's waiting section.
    pub sections: Vec<SectionId>,
    /// A train that is still beyond the open end may already be unable to stop at the signal.
    pub is_too_short: bool,
    /// How far beyond the signal a junction or derailer lies, if that is within the length of an
    /// overlap. No route holds an overlap for a train from the line.
    pub near_danger: Option<Length>,
    /// The sections that lie further out than the reach.
    outer_sections: Vec<SectionId>,
}

/// A way from a signal to the next signal that ends such a move, or to a track end.
#[derive(Clone, Debug)]
pub struct Path {
    pub key: RouteKey,
    pub start: SignalId,
    /// `None` at a buffer stop or an open end.
    pub end: Option<SignalId>,
    /// False if the path is forbidden, or runs on closed track or over a dead leg.
    pub is_allowed: bool,
    /// The way has no section only if it has no length.
    pub way: Way,
    /// The lowest limit on the way.
    pub speed: Speed,
    /// The usual pace, and then the slower ones that the start signal may show, by falling speed.
    pub paces: Vec<Pace>,
    /// Each way on which a train may overrun the end, by the lie of the facing points there. Each
    /// pace has at least one, which is empty if nothing is needed.
    pub overlaps: Vec<Way>,
    /// Whether this is a move on sight that may find vehicles in its last section.
    pub may_end_occupied: bool,
    /// Whether its signal must also clear toward them. It need not where they could have come in
    /// from an open end that no main signal guards.
    pub must_clear_toward_vehicles: bool,
    /// The signals that the engineer does not take as protection of this path's flanks.
    waived_guards: Vec<SignalId>,
    /// An overlap length that the engineer has set. The proof asks for the rule book's all the same.
    pub decided_overlap: Option<Length>,
}

/// How fast a train runs up to the end of its path, and what it then needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// The highest speed that the start signal may show for this pace. The usual pace has none.
    pub up_to: Option<Speed>,
    /// How far the longest overlap reaches beyond the end.
    pub overlap_length: Length,
    /// The time in which a train reaches the end and stands: from when it has entered the first
    /// section, and from when it has entered the last.
    pub arrival_ms: [u32; 2],
}

impl Path {
    /// The place among the paces of a train that is shown this speed, in km/h.
    pub fn pace_for(&self, shown_kmh: Option<u32>) -> usize {
        let covers = |pace: &Pace| {
            pace.up_to.zip(shown_kmh).is_some_and(|(up_to, kmh)| f64::from(kmh) <= up_to.value())
        };
        self.paces.iter().rposition(covers).unwrap_or(0)
    }

    /// The path's own way, and then its overlaps.
    pub fn ways(&self) -> impl Iterator<Item = &Way> {
        [&self.way].into_iter().chain(&self.overlaps)
    }

    /// The last section, if vehicles may stand there.
    pub fn occupied_destination(&self) -> Option<SectionId> {
        self.way.sections.last().copied().filter(|_| self.may_end_occupied)
    }

    pub fn sections_to_be_clear(&self) -> &[SectionId] {
        &self.way.sections[..self.way.sections.len() - usize::from(self.may_end_occupied)]
    }
}

/// What lies along a path or an overlap.
#[derive(Clone, Debug, Default)]
pub struct Way {
    /// The sections in running order. One that the way comes back into is listed again.
    pub sections: Vec<SectionId>,
    pub needs: Vec<Need>,
    /// The signals on the way that face the other way.
    pub opposing: Vec<SignalId>,
    /// The signals that the way runs past in their direction. A path's start signal is not listed,
    /// and an overlap lists the signal that it lies beyond.
    pub passed: Vec<SignalId>,
    /// The other sections in which a vehicle could be hit from the side.
    pub fouls: Vec<Foul>,
    /// Whether this overlap ends a few metres inside a section that it does not list.
    pub has_undetected_end: bool,
    /// The place among its path's paces of the one that this overlap is for.
    pub pace: usize,
    /// The moves over junctions, each with its stage.
    passages: Vec<(Passage, usize)>,
    /// The pieces of track of some length, each with its stage.
    pieces: Vec<(usize, usize)>,
}

/// A section that reaches too near to a junction, on the leg beside the one that a move takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Foul {
    pub section: SectionId,
    /// The place of the junction's section in the way.
    pub stage: usize,
    /// If only the leg of these blades is foul, a train may pass over them the other way.
    pub unless: Option<Turnaway>,
    /// The piece of that leg which is foul.
    piece: Option<usize>,
}

/// Blades that can turn vehicles away from one of their legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turnaway {
    pub machine: MachineId,
    /// The state in which they do so.
    pub state: State,
    /// The junction's position in the project's nodes, and its leg.
    pub node: usize,
    pub leg: Port,
}

/// A machine that a train runs over, and the state that lets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Need {
    pub machine: MachineId,
    pub state: State,
    /// In its other state the machine would lead the train another way, and not derail it.
    pub is_facing: bool,
    /// The train's front has passed the machine once it is beyond the section at this place in the
    /// way.
    pub stage: usize,
}

/// The track from which a vehicle could run into the side of a path or an overlap.
#[derive(Clone, Debug, Default)]
pub struct Flanks {
    pub legs: Vec<Leg>,
    /// The links may form a ring. A ring that nothing leads into is shut.
    pub links: Vec<Link>,
}

/// A leg of a junction that the path does not use.
#[derive(Clone, Debug)]
pub struct Leg {
    pub junction: Id,
    pub port: Port,
    /// The first of the [`links`](Flanks::links) outward from the leg.
    pub link: usize,
}

/// A stretch of a flank. It is shut if its guard holds and `before_guard` and `own_leg` are free
/// of vehicles, or else if `sections` are free of vehicles and all that lies `beyond` is shut.
#[derive(Clone, Debug)]
pub struct Link {
    pub guard: Option<Guard>,
    pub before_guard: Vec<SectionId>,
    /// The guarding blades, if their section reaches toward the path. No vehicle may stand on that
    /// leg, but a train may pass over the other.
    pub own_leg: Option<Turnaway>,
    pub sections: Vec<SectionId>,
    pub beyond: Beyond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    /// A machine that turns vehicles away in this state.
    Machine(MachineId, State),
    /// A signal that holds vehicles back while it shows stop.
    Signal(SignalId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Beyond {
    /// The next links. A buffer stop has none.
    Links(Vec<usize>),
    /// Vehicles come in from beyond the plan.
    OpenEnd,
    /// The walk ends at a signal that the path can rightly ask to be at stop, so the link is shut
    /// only by its guard.
    Unexplored,
}

/// What signals and paths are read from.
struct Reader<'a> {
    network: &'a Network,
    detection: &'a Detection,
    sections: &'a [Section],
    machines: &'a MachineIndex,
    profile: Profile<'a>,
    fleet: Fleet,
    distant_places: DistantPlaces,
    /// What the engineer has overridden of each route.
    overrides: HashMap<&'a RouteKey, Vec<&'a Cell>>,
    overlap_rules: &'a OverlapRules,
    rules: &'a Rules,
}

impl Rails {
    pub fn allowed_paths(&self) -> impl Iterator<Item = PathId> {
        (0..self.paths.len()).map(PathId).filter(|&path| self[path].is_allowed)
    }

    /// The marker lights that tell a path from others on the same track, each with whether it is lit
    /// for the path. They are lit where it runs past a main signal, and not where it ends.
    pub fn marker_lights(&self, path: &Path) -> impl Iterator<Item = (SignalId, bool)> {
        let passed = path.way.passed.iter().map(|&signal| (signal, true));
        let all = passed.chain(path.end.map(|end| (end, false)));
        all.filter(|&(signal, _)| self[signal].has_marker_light)
    }

    pub fn read(project: &Project) -> Result<Self, RailsError> {
        let overlap_rules = &project.settings.overlap_rules;
        if let Some(fault) = overlap_rules.fault() {
            return Err(RailsError::OverlapRules(fault));
        }
        let rules = &project.settings.rules;
        if let Some(fault) = rules.fault() {
            return Err(RailsError::RuleBook(fault));
        }
        let network = Network::new(project)?;
        let (detection, sections) = Detection::new(project, &network);
        let (machine_index, machines) = MachineIndex::new(&network, &detection);
        let decisions = follow::decisions(project);
        let mut overrides = HashMap::<_, Vec<_>>::default();
        for decision in &decisions.overrides {
            overrides.entry(&decision.route).or_default().push(&decision.cell);
        }
        let reader = Reader {
            overrides,
            network: &network,
            detection: &detection,
            sections: &sections,
            machines: &machine_index,
            profile: Profile::new(project, &network)?,
            fleet: Fleet::new(project)?,
            distant_places: DistantPlaces::new(project),
            overlap_rules,
            rules,
        };

        let (mut signals, mut paths) = (Vec::new(), Vec::new());
        for signal in (0..network.posts.len()).map(SignalId) {
            signals.push(reader.signal(signal));
            paths.extend(reader.paths(signal)?);
        }
        for (number, path) in paths.iter().enumerate() {
            signals[path.start.0].leaving.push(PathId(number));
            if let Some(end) = path.end {
                signals[end.0].arriving.push(PathId(number));
            }
        }
        let distants = reader.distant_signals(project);
        apply_bans(project, &decisions.forbidden_routes, &mut paths)?;
        reader.allow_occupied_destinations(&signals, &mut paths);
        Ok(Self {
            distants,
            local_areas: reader.local_areas(project, &signals),
            sections,
            machines,
            signals,
            paths,
            unguarded_ends: approach::unguarded_ends(&network),
            protects_overlaps: rules.flanks.for_overlaps,
            network,
            detection,
            machine_index,
        })
    }
}

/// No path starts at a signal at which routes only end, and the rule book says which may end there.
fn has_allowed_ends(project: &Project, path: &RouteKey) -> bool {
    let signal = |id| match project.objects.get(id)?.kind {
        ObjectKind::Signal(signal) => Some(signal),
        ObjectKind::Detector
        | ObjectKind::BaliseGroup(_)
        | ObjectKind::Derailer(_)
        | ObjectKind::ReferencePoint(_) => None,
    };
    let rules = &project.settings.rules.route_ends;
    signal(&path.start).is_some_and(|start| {
        let is_train_route = start.kind.bounds_routes();
        !start.end_only && signal(&path.end).is_none_or(|end| rules.allow(&end, is_train_route))
    })
}

/// A ban that names no path is an error, since the path that it was meant for may still be there.
fn apply_bans(project: &Project, bans: &[RouteKey], paths: &mut [Path]) -> Result<(), RailsError> {
    let mut bans = BTreeSet::from_iter(bans);
    for path in paths {
        path.is_allowed &= !bans.remove(&path.key) & has_allowed_ends(project, &path.key);
    }
    bans.pop_first().map_or(Ok(()), |ban| Err(RailsError::LostBan(ban.clone())))
}
