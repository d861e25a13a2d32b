//! The control table as JSON. Scripts rely on these keys. Everything is named by its id.

use pointwork_compiler::aspects::{Aspect, RouteAspects};
use pointwork_compiler::control::{
    Conflict, Device, Entry, Flank, Guard, LocalArea, Lock, Overlap, Overlaps, PassingSection,
    Path, Place, Section, State,
};
use pointwork_compiler::{EnforcedSpeed, Finding, project_fingerprint};
use pointwork_layout::{AspectNames, Code, Id, Override, Port};
use pointwork_reports::{Labels, hex};
use serde::{Serialize, Serializer};

use crate::commands::routes::{Row, in_natural_order};

#[derive(Serialize)]
pub struct ControlTableJson<'a> {
    project_fingerprint: String,
    layout_fingerprint: String,
    /// What the rule book calls the aspects that the rows give by their keys.
    aspect_names: &'a AspectNames,
    routes: Routes<'a>,
    shunting_routes: Routes<'a>,
    sections: Vec<SectionRow<'a>>,
    local_areas: Vec<LocalAreaRow<'a>>,
    /// The findings on the source's route table. Null if the source has none.
    audit: Option<Vec<FindingRow<'a>>>,
}

impl<'a> ControlTableJson<'a> {
    pub fn new(labels: &'a Labels<'a>) -> Self {
        let Labels { project, compilation, .. } = *labels;
        let ids = Ids { labels };
        let (trains, all) = (compilation.routes.len(), compilation.control.entries.len());
        let route_ids = || compilation.all_routes().map(|route| route.id()).collect();
        let routes = |entries| Routes {
            ids,
            route_ids: route_ids(),
            entries: in_natural_order(compilation, entries),
        };
        Self {
            project_fingerprint: hex(&project_fingerprint(project)),
            layout_fingerprint: hex(&compilation.graph.fingerprint()),
            aspect_names: &project.settings.rules.aspect_names,
            routes: routes(0..trains),
            shunting_routes: routes(trains..all),
            sections: compilation.control.sections.iter().map(SectionRow::from).collect(),
            local_areas: compilation
                .control
                .local_areas
                .iter()
                .map(|area| ids.local_area(area))
                .collect(),
            audit: project
                .has_listings()
                .then(|| compilation.audit.iter().map(|finding| ids.finding(finding)).collect()),
        }
    }
}

/// Makes each route's row as it is written, so that the rows are never all held at once.
struct Routes<'a> {
    ids: Ids<'a>,
    route_ids: Vec<String>,
    entries: Vec<usize>,
}

impl Serialize for Routes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries.iter().map(|&at| self.ids.route(at, &self.route_ids)))
    }
}

#[derive(Serialize)]
struct RouteRow<'a> {
    #[serde(flatten)]
    route: Row<'a>,
    speed_kmh: f64,
    approach: Option<&'a str>,
    #[serde(flatten)]
    path: PathRow<'a>,
    release: Vec<Stage<'a>>,
    overlaps: Vec<OverlapRow<'a>>,
    /// What the operator may ask for instead. An order counts them from 1.
    overlap_choices: Vec<OverlapRow<'a>>,
    supervised_m: f64,
    flank: Vec<FlankRow<'a>>,
    foul_sections: Vec<&'a str>,
    /// The sections of flanks and foul track that need not be clear while a train passes.
    passing_sections: Vec<PassingRow<'a>>,
    may_be_occupied: Option<&'a str>,
    /// Null if a cancelled route is always held.
    approach_locking_sections: Option<Vec<&'a str>>,
    approach_locking_s: u32,
    overrides: Vec<&'a Override>,
    conflicts: Vec<&'a str>,
    shunting_conflicts: Vec<&'a str>,
    conflict_reasons: Vec<ConflictRow<'a>>,
    #[serde(flatten)]
    signalling: SignallingRow<'a>,
}

#[derive(Serialize)]
struct SignallingRow<'a> {
    aspects: Vec<AspectRow>,
    direction_indication: Option<&'a Id>,
    next_speeds_kmh: Vec<f64>,
    distant_signals: Vec<DistantRow<'a>>,
    /// The speed that the overlaps are long enough for, if that is not every speed.
    enforced: Option<EnforcedRow>,
}

#[derive(Serialize)]
struct AspectRow {
    next: &'static str,
    shows: &'static str,
    speed_kmh: f64,
}

#[derive(Serialize)]
struct DistantRow<'a> {
    id: &'a Id,
    distance_m: f64,
    repeater: bool,
}

#[derive(Serialize)]
struct EnforcedRow {
    speed_kmh: f64,
    before_signal_m: f64,
}

#[derive(Serialize)]
struct PathRow<'a> {
    points: Vec<PointsRow<'a>>,
    crossings: Vec<&'a Id>,
    derailers: Vec<&'a Id>,
    opposing_signals: Vec<&'a Id>,
    sections: Vec<&'a str>,
}

#[derive(Serialize)]
struct DeviceRow<'a> {
    id: &'a Id,
    /// Which blades of a slip: `a` or `b`.
    #[serde(skip_serializing_if = "Option::is_none")]
    blades: Option<char>,
    /// `fixed` or `hand`, if the interlocking does not work the device.
    #[serde(skip_serializing_if = "Option::is_none")]
    detected_only: Option<&'static str>,
}

#[derive(Serialize)]
struct PointsRow<'a> {
    #[serde(flatten)]
    device: DeviceRow<'a>,
    position: &'static str,
    facing: bool,
    tells_variant: bool,
}

#[derive(Serialize)]
struct Stage<'a> {
    section: &'a str,
    frees: Vec<DeviceRow<'a>>,
}

#[derive(Serialize)]
struct OverlapRow<'a> {
    positions: &'a str,
    in_use: bool,
    chosen: bool,
    speed_kmh: f64,
    required_m: f64,
    length_m: f64,
    detected_m: f64,
    gradient_per_mille: Option<f64>,
    release_delay_s: u32,
    foul_sections: Vec<&'a str>,
    passing_sections: Vec<PassingRow<'a>>,
    flank: Vec<FlankRow<'a>>,
    danger_point: Option<&'a Id>,
    danger_point_m: f64,
    #[serde(flatten)]
    path: PathRow<'a>,
}

#[derive(Serialize)]
struct LocalAreaRow<'a> {
    name: &'a str,
    sections: Vec<&'a str>,
    machines: Vec<DeviceRow<'a>>,
    signals: Vec<DeviceRow<'a>>,
    held: Vec<HeldRow<'a>>,
}

#[derive(Serialize)]
struct HeldRow<'a> {
    #[serde(flatten)]
    device: DeviceRow<'a>,
    state: &'static str,
}

#[derive(Serialize)]
struct FlankRow<'a> {
    at: &'a Id,
    leg: Port,
    protected: bool,
    by: Vec<GuardRow<'a>>,
    sections: Vec<&'a str>,
    passing_sections: Vec<PassingRow<'a>>,
    contested: Vec<DeviceRow<'a>>,
}

#[derive(Serialize)]
struct PassingRow<'a> {
    section: &'a str,
    over: DeviceRow<'a>,
    position: &'static str,
}

#[derive(Serialize)]
struct GuardRow<'a> {
    kind: &'static str,
    #[serde(flatten)]
    device: Option<DeviceRow<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<&'static str>,
}

#[derive(Serialize)]
struct ConflictRow<'a> {
    route: &'a str,
    reason: &'static str,
    at: &'a str,
}

#[derive(Serialize)]
struct SectionRow<'a> {
    id: &'a str,
    name: &'a str,
    length_m: f64,
    assumed: bool,
    bounds: &'a [Id],
    junctions: &'a [Id],
}

impl<'a> From<&'a Section> for SectionRow<'a> {
    fn from(section: &'a Section) -> Self {
        let Section { id, name, bounds, junctions, .. } = section;
        Self {
            id,
            name,
            length_m: section.length().metres(),
            assumed: section.is_assumed,
            bounds,
            junctions,
        }
    }
}

#[derive(Serialize)]
struct FindingRow<'a> {
    code: Code,
    source_route: Option<&'a Id>,
    route: Option<String>,
    message: &'a str,
}

/// Turns the compiler's numbers into ids.
#[derive(Clone, Copy)]
struct Ids<'a> {
    labels: &'a Labels<'a>,
}

impl<'a> Ids<'a> {
    fn route(self, number: usize, route_ids: &'a [String]) -> RouteRow<'a> {
        let compilation = self.labels.compilation;
        let (entry, conflicts) =
            (&compilation.control.entries[number], compilation.control.conflicts(number));
        let (trains, shunting) = conflicts.split_at(
            conflicts.partition_point(|conflict| conflict.with < compilation.routes.len()),
        );
        let [trains, shunting] = [trains, shunting]
            .map(|conflicts| conflicts.iter().map(|conflict| &*route_ids[conflict.with]).collect());
        let overlaps = entry.overlaps.iter().flat_map(|overlaps| {
            overlaps
                .variants
                .iter()
                .enumerate()
                .map(move |(variant, overlap)| self.overlap(number, overlaps, variant, overlap))
        });
        let choices = entry.overlaps.iter().flat_map(|overlaps| {
            overlaps.choices.iter().map(|choice| OverlapRow {
                in_use: false,
                chosen: false,
                speed_kmh: choice.speed.value(),
                required_m: choice.required.metres(),
                ..self.overlap(number, overlaps, overlaps.in_use, &choice.overlap)
            })
        });
        let times = self.labels.times(number);
        RouteRow {
            route: Row::of_entry(self.labels.project, compilation, number),
            speed_kmh: entry.speed.value(),
            approach: entry.approach.map(|section| self.section(section)),
            path: self.path(&entry.path),
            release: self.release(entry),
            overlaps: overlaps.collect(),
            overlap_choices: choices.collect(),
            supervised_m: entry.supervised().metres(),
            flank: entry.flanks.iter().map(|flank| self.flank(flank)).collect(),
            foul_sections: self.sections(&entry.foul_sections()),
            passing_sections: self.passing(&entry.passing_sections()),
            may_be_occupied: entry.occupied_destination().map(|section| self.section(section)),
            approach_locking_sections: times
                .approach_sections
                .as_deref()
                .map(|all| self.sections(all)),
            approach_locking_s: times.hold_ms.div_ceil(1000),
            overrides: self.labels.overrides(number).collect(),
            conflicts: trains,
            shunting_conflicts: shunting,
            conflict_reasons: conflicts
                .iter()
                .map(|conflict| self.conflict(conflict, route_ids))
                .collect(),
            signalling: self.signalling(number),
        }
    }

    fn signalling(self, number: usize) -> SignallingRow<'a> {
        let Labels { project, compilation, .. } = *self.labels;
        let (entry, route) = (&compilation.control.entries[number], compilation.route(number));
        let aspects = compilation.aspects.of_route(project, entry);
        let steps = aspects.iter().flat_map(|RouteAspects { steps, speed, .. }| {
            steps.iter().map(|step| AspectRow {
                next: step.next.map_or("any", Aspect::key),
                shows: step.shows.key(),
                speed_kmh: speed.value(),
            })
        });
        let next_speeds = aspects.iter().flat_map(|aspects| aspects.next_speeds);
        let shows_direction = aspects.as_ref().is_some_and(|aspects| aspects.shows_direction);
        let distants =
            compilation.aspects.announcements(entry.signal).iter().map(|found| DistantRow {
                id: &project.objects[found.distant].id,
                distance_m: found.distance.metres(),
                repeater: found.is_repeater,
            });
        let enforced =
            entry.overlaps.as_ref().and_then(|_| route.enforced_speed(project, &compilation.graph));
        SignallingRow {
            aspects: steps.collect(),
            direction_indication: shows_direction.then_some(&route.end.id),
            next_speeds_kmh: next_speeds.map(|speed| speed.value()).collect(),
            distant_signals: distants.collect(),
            enforced: enforced.map(|EnforcedSpeed { speed, before_signal }| EnforcedRow {
                speed_kmh: speed.value(),
                before_signal_m: before_signal.metres(),
            }),
        }
    }

    fn path(self, path: &'a Path) -> PathRow<'a> {
        let project = self.labels.project;
        let holding =
            |state| path.holding(state).map(|lock| lock.setting.device.id(project)).collect();
        let points = |lock: &Lock| PointsRow {
            device: self.device(lock.setting.device),
            position: lock.setting.state.word(),
            facing: lock.is_facing,
            tells_variant: lock.tells_variant,
        };
        PathRow {
            points: path.points().map(points).collect(),
            crossings: path.crossings(project).map(|node| self.node(node)).collect(),
            derailers: holding(State::Passable),
            opposing_signals: holding(State::Stop),
            sections: self.sections(&path.sections),
        }
    }

    fn release(self, entry: &Entry) -> Vec<Stage<'a>> {
        let stages = entry.release().map(|(section, freed)| Stage {
            section: self.section(section),
            frees: freed.into_iter().map(|device| self.device(device)).collect(),
        });
        stages.collect()
    }

    fn overlap(
        self,
        entry: usize,
        overlaps: &Overlaps,
        variant: usize,
        overlap: &'a Overlap,
    ) -> OverlapRow<'a> {
        OverlapRow {
            positions: &overlap.positions,
            in_use: variant == overlaps.in_use,
            chosen: variant == overlaps.in_use && overlaps.is_chosen,
            speed_kmh: overlaps.speed.value(),
            required_m: overlaps.required.metres(),
            length_m: overlap.path.length.metres(),
            detected_m: overlap.detected.metres(),
            gradient_per_mille: overlaps.gradient.map(|gradient| gradient.value()),
            release_delay_s: self.labels.times(entry).stand_ms.div_ceil(1000),
            foul_sections: self.sections(&overlap.foul_sections()),
            passing_sections: self.passing(&overlap.passing_sections()),
            flank: overlap.flanks.iter().map(|flank| self.flank(flank)).collect(),
            danger_point: overlap.danger_point.element.as_ref(),
            danger_point_m: overlap.danger_point.distance.metres(),
            path: self.path(&overlap.path),
        }
    }

    fn local_area(self, area: &'a LocalArea) -> LocalAreaRow<'a> {
        let devices =
            |devices: &[Device]| devices.iter().map(|&device| self.device(device)).collect();
        let held = area
            .held
            .iter()
            .map(|held| HeldRow { device: self.device(held.device), state: held.state.word() });
        LocalAreaRow {
            name: &area.name,
            sections: self.sections(&area.sections),
            machines: devices(&area.machines),
            signals: devices(&area.signals),
            held: held.collect(),
        }
    }

    fn flank(self, flank: &Flank) -> FlankRow<'a> {
        let guard = |guard: Guard| {
            let end = guard.id(self.labels.project).map(|id| DeviceRow {
                id,
                blades: None,
                detected_only: None,
            });
            let (kind, device, position) = match guard {
                Guard::Set(setting) => (
                    setting.device.noun(),
                    Some(self.device(setting.device)),
                    Some(setting.state.word()),
                ),
                Guard::BufferStop(_) => ("buffer_stop", end, None),
                Guard::OpenEnd(_) | Guard::Unknown => ("none", end, None),
            };
            GuardRow { kind, device, position }
        };
        FlankRow {
            at: self.node(flank.node),
            leg: flank.leg,
            protected: flank.is_protected(),
            by: flank.guards.iter().map(|&(protection, _)| guard(protection)).collect(),
            sections: self.sections(&flank.sections),
            passing_sections: self.passing(&flank.passing),
            contested: flank.contested.iter().map(|setting| self.device(setting.device)).collect(),
        }
    }

    fn passing(self, sections: &[PassingSection]) -> Vec<PassingRow<'a>> {
        let row = |passing: &PassingSection| PassingRow {
            section: self.section(passing.section),
            over: self.device(passing.unless.device),
            position: passing.unless.state.word(),
        };
        sections.iter().map(row).collect()
    }

    fn conflict(self, conflict: &Conflict, route_ids: &'a [String]) -> ConflictRow<'a> {
        let project = self.labels.project;
        let at = match conflict.place {
            Place::Junction(node) => self.node(node),
            Place::Device(device) => device.id(project),
            Place::Track(track) => &project.tracks[track].id,
            Place::Section(section) => self.section(section),
        };
        ConflictRow { route: &route_ids[conflict.with], reason: conflict.reason.word(), at }
    }

    fn finding(self, finding: &'a Finding) -> FindingRow<'a> {
        FindingRow {
            code: finding.diagnostic.code,
            source_route: finding.listed.map(|at| &self.labels.project.listed_routes[at].id),
            route: finding.entry.map(|at| self.labels.compilation.route(at).id()),
            message: &finding.diagnostic.message,
        }
    }

    fn device(self, device: Device) -> DeviceRow<'a> {
        DeviceRow {
            id: device.id(self.labels.project),
            blades: device.slip_end(),
            detected_only: self.labels.why_not_worked(device),
        }
    }

    fn node(self, node: usize) -> &'a Id {
        &self.labels.project.nodes[node].id
    }

    fn section(self, section: usize) -> &'a str {
        &self.labels.compilation.control.sections[section].id
    }

    fn sections(self, sections: &[usize]) -> Vec<&'a str> {
        sections.iter().map(|&section| self.section(section)).collect()
    }
}
