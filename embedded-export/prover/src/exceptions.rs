//! The places at which this layout, or this image, gets less than the properties say.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Cell, Code, Id, Length, Names, ObjectKind, Override, Project, follow};

use crate::rails::{MIN_DECELERATION, MachineId, PathId, Rails, SectionId, SignalId, Working};
use crate::wiring::Wiring;
use crate::{Device, Exception, Excuses};

/// A list of places names this many, and counts the rest.
const MAX_NAMES: usize = 20;

/// The warnings of `check` that put the proof's inputs or assumptions in doubt, each with the words
/// before and after its list of places.
pub const DOUBTS: [(Code, &str, &str); 8] = [
    (
        Code::DetectorMissing,
        "Detectors are missing at",
        "The proof takes a section to end at each signal all the same, and to be detected.",
    ),
    (
        Code::SpeedAssumed,
        "The line speed is only assumed on",
        "The overlaps and the stopping figures rest on it.",
    ),
    (
        Code::GradientAssumed,
        "Track with no gradient is taken as level on",
        "A fall would lengthen the stopping figures.",
    ),
    (
        Code::LengthAssumed,
        "The length is only assumed for",
        "The overlaps and the approaches rest on it.",
    ),
    (
        Code::SidesAssumed,
        "Left and right are only assumed at",
        "If they are wrong, the proof is of other rails.",
    ),
    (
        Code::GradientOverrun,
        "`check` finds that a train may overrun on a fall at",
        "Drivers are taken to stop all the same.",
    ),
    (
        Code::ReleaseSpeedUnsafe,
        "`check` finds that a train may overrun at the release speed of",
        "Drivers are taken to stop all the same.",
    ),
    (
        Code::SignalFoul,
        "`check` finds that a train would stand foul at",
        "Routes over the other leg wait for it. But it is taken not to draw up beside a vehicle that no route holds the junction for.",
    ),
];

pub struct Exceptions<'a> {
    pub project: &'a Project,
    pub rails: &'a Rails,
    pub wiring: &'a Wiring<'a>,
    pub names: &'a Names,
    pub excuses: &'a Excuses,
    pub path_name: &'a dyn Fn(PathId) -> String,
}

impl Exceptions<'_> {
    pub fn list(&self) -> Vec<Exception> {
        [
            self.mismatches(),
            self.open_flanks(),
            self.of_signals(),
            self.of_track(),
            self.of_fouling(),
            self.overrides(),
            self.doubts(),
        ]
        .concat()
    }

    /// What the rails have and the image lacks, or the other way round.
    fn mismatches(&self) -> Vec<Exception> {
        let Self { rails, wiring, .. } = *self;
        let wired = BTreeSet::from_iter(wiring.devices.iter().flatten().copied());
        let machines = rails
            .machines
            .iter()
            .enumerate()
            .map(|(at, machine)| (Device::Machine(MachineId(at)), &machine.name.id));
        let signals = rails
            .signals
            .iter()
            .enumerate()
            .map(|(at, signal)| (Device::Signal(SignalId(at)), &signal.id));
        let unknown = machines.chain(signals).filter(|(device, _)| !wired.contains(device));
        let sections = (0..rails.sections.len())
            .map(SectionId)
            .filter(|section| !wiring.section_names.contains_key(section));
        let sections = Vec::from_iter(sections.map(|section| Id::from(&*rails[section].id)));
        let lists = [
            self.about(
                "The image does not know",
                unknown.map(|(_, id)| id),
                "It neither reads nor works them.",
            ),
            self.about("The image has no input for", &sections, "It cannot see a train there."),
            self.about(
                "The rails lack",
                &wiring.unwired,
                "The image reads them as it would a broken cable.",
            ),
        ];
        lists.into_iter().flatten().collect()
    }

    fn open_flanks(&self) -> Vec<Exception> {
        let open = &self.excuses.open_flanks;
        let mut routes = BTreeMap::from_iter(open.iter().map(|leg| (leg.clone(), BTreeSet::new())));
        for path in self.rails.allowed_paths().filter(|_| !open.is_empty()) {
            let flanks =
                self.rails.overlap_flanks(path).into_iter().chain([self.rails.flanks(path)]);
            for leg in flanks.flat_map(|flanks| flanks.legs) {
                routes.entry((leg.junction, leg.port)).and_modify(|routes| _ = routes.insert(path));
            }
        }
        let of_leg = |((junction, port), routes): ((Id, _), BTreeSet<PathId>)| {
            let message = format!(
                "The flank may be unprotected at leg {port} of {}, for {}. Vehicles could come in from an open end, and none is taken to.",
                self.name(&junction),
                some_of(routes.into_iter().map(self.path_name).collect())
            );
            Exception { element: junction, message }
        };
        routes.into_iter().filter(|(_, routes)| !routes.is_empty()).map(of_leg).collect()
    }

    fn of_signals(&self) -> Vec<Exception> {
        let Self { project, rails, excuses, .. } = *self;
        let exception = |element: &Id, message| Exception { element: element.clone(), message };
        let short = excuses.short_overlaps.iter().map(|(signal, warning)| {
            exception(
                signal,
                format!("{warning} Drivers are taken to stop within it all the same."),
            )
        });
        let unworkable = excuses.unworkable.iter().flat_map(|(signal, warnings)| {
            warnings.iter().map(|(_, warning)| exception(signal, warning.clone()))
        });
        let homes = rails.signals.iter().filter_map(|signal| {
            let message = format!(
                "Points, a crossing or a derailer lie only {} beyond {}, and no overlap is held for a train from the line. That train is taken to stop at the signal.",
                signal.line.as_ref()?.near_danger?,
                self.name(&signal.id)
            );
            Some(exception(&signal.id, message))
        });

        let bare = rails.allowed_paths().map(|path| &rails[path]);
        let bare = bare.filter(|path| {
            rails[path.start].is_main
                && path.paces.iter().any(|pace| pace.overlap_length == Length::ZERO)
        });
        let unlit = project.objects.iter().filter(|object| {
            object.governed_direction().is_some()
                && matches!(object.kind, ObjectKind::Signal(signal) if signal.cannot_show_stop)
        });
        let steep = rails
            .signals
            .iter()
            .filter(|signal| signal.stopping.is_too_steep && !signal.leaving.is_empty());
        let lists = [
            self.about(
                "There is no overlap beyond",
                bare.filter_map(|path| Some(&rails[path.end?].id)),
                "Drivers are taken to stop at the signal.",
            ),
            self.about(
                "Nothing on the ground shows stop at",
                unlit.map(|signal| &signal.id),
                "Trains are taken to stop there by cab signalling or by orders.",
            ),
            self.about(
                "A fall leaves some train almost no brake in rear of",
                steep.map(|signal| &signal.id),
                &format!("It is taken to keep {MIN_DECELERATION} m/s²."),
            ),
        ];
        short.chain(unworkable).chain(homes).chain(lists.into_iter().flatten()).collect()
    }

    fn of_track(&self) -> Vec<Exception> {
        let ends = self.rails.unguarded_ends.iter().filter_map(|end| {
            self.about("A vehicle would meet points, a crossing or a derailer before any signal if it came in at", [end], "None is taken to come in there.")
        });
        let by_hand = self.rails.machines.iter().filter(|machine| machine.working == Working::Hand);
        let by_hand = BTreeSet::from_iter(by_hand.map(|machine| &machine.name.id)).into_iter().filter_map(|id| {
            self.about("Working by hand means that nothing holds", [id], "Nobody is taken to move it while it is shown as locked, or its section is occupied.")
        });
        ends.chain(by_hand).collect()
    }

    /// Where a train may come to be foul of a junction, and no lock keeps it out.
    fn of_fouling(&self) -> Vec<Exception> {
        let rails = self.rails;
        let (mut foul_sections, mut undetected) = (BTreeSet::new(), Vec::new());
        for path in rails.allowed_paths().map(|path| &rails[path]) {
            for way in path.ways() {
                foul_sections.extend(way.fouls.iter().map(|foul| foul.section));
                undetected.extend(path.end.filter(|_| way.has_undetected_end));
            }
        }
        let homes = rails.signals.iter().filter(|signal| {
            let mut sections = signal.line.iter().flat_map(|line| &line.sections);
            sections.any(|section| foul_sections.contains(section))
        });
        let lists = [
            self.about(
                "A section that is foul of a junction lies on the line before",
                homes.map(|signal| &signal.id),
                "No route holds back a train from the line. It is taken not to come there while another train can no longer stop short of the junction.",
            ),
            self.about(
                "An overlap ends short of a fouling point, in a section that it does not prove clear, beyond",
                undetected.iter().map(|&signal| &rails[signal].id),
                &format!(
                    "No vehicle is taken to stand on its last {}.",
                    self.project.settings.rules.overlaps.max_undetected
                ),
            ),
        ];
        lists.into_iter().flatten().collect()
    }

    /// A lower speed is taken on trust. Every other override is judged with the logic.
    fn overrides(&self) -> Vec<Exception> {
        let listed = |Override { route, cell, reason, .. }| {
            let path = self.rails.paths.iter().position(|path| path.key == route)?;
            let name = (self.path_name)(PathId(path));
            let effect = if let Cell::Speed(speed) = cell {
                format!("Drivers are taken to keep to its {} km/h.", speed.value())
            } else {
                "The proof is run on the result.".into()
            };
            let message = format!("A cell of route {name} is overridden: “{reason}”. {effect}");
            Some(Exception { element: route.start, message })
        };
        follow::decisions(self.project).overrides.into_iter().filter_map(listed).collect()
    }

    fn doubts(&self) -> Vec<Exception> {
        let of_code = |(code, before, after): (Code, _, _)| {
            let warnings = self.excuses.doubts.iter().filter(|(warned, _)| *warned == code);
            self.about(before, warnings.map(|(_, element)| element), after)
        };
        DOUBTS.into_iter().filter_map(of_code).collect()
    }

    /// One exception for all these places, if there are any. It is marked at the first.
    fn about<'i>(
        &self,
        before: &str,
        places: impl IntoIterator<Item = &'i Id>,
        after: &str,
    ) -> Option<Exception> {
        let places = BTreeSet::from_iter(places);
        let names = some_of(places.iter().map(|id| self.name(id)).collect());
        Some(Exception {
            element: (*places.first()?).clone(),
            message: format!("{before} {names}. {after}"),
        })
    }

    fn name(&self, id: &Id) -> String {
        let name = self.names.by_id(self.project, id);
        match self.project.element(id) {
            Some(element) => format!("{} {name}", element.noun()),
            None => name,
        }
    }
}

fn some_of(mut names: Vec<String>) -> String {
    if names.len() > MAX_NAMES {
        let rest = names.drain(MAX_NAMES..).count();
        names.push(format!("and {rest} more"));
    }
    names.join(", ")
}
