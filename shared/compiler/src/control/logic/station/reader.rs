//! Reads a route and its overlaps from an entry of the control table.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use pointwork_layout::{Length, Project};
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};

use super::{Beside, Need, Overlap, Overrides, Route, Stub};
use crate::Compilation;
use crate::control::logic::approach::Approach;
use crate::control::logic::stopping::Stopping;
use crate::control::{
    self, ControlTable, Device, Entry, Flank, Fouling, PassingSection, Path, Setting,
};

pub struct Reader<'a> {
    project: &'a Project,
    table: &'a ControlTable,
    devices: Vec<Device>,
    stubs: HashSet<usize>,
    pub stopping: Stopping<'a>,
    overlaps: HashMap<Overlap, usize>,
}

impl<'a> Reader<'a> {
    /// `devices` are all the table's devices, in order.
    pub fn new(project: &'a Project, compilation: &'a Compilation, devices: Vec<Device>) -> Self {
        let table = &compilation.control;
        Self {
            project,
            table,
            devices,
            stubs: table.stub_pieces.iter().copied().collect(),
            stopping: Stopping::new(project, compilation),
            overlaps: HashMap::default(),
        }
    }

    /// The distinct overlaps of the routes that have been read, by their numbers.
    pub fn into_overlaps(self) -> Vec<Overlap> {
        let mut overlaps = Vec::from_iter(self.overlaps);
        overlaps.sort_by_key(|&(_, number)| number);
        overlaps.into_iter().map(|(overlap, _)| overlap).collect()
    }

    pub fn route(
        &mut self,
        number: RouteIndex,
        entry: &Entry,
        destination: u32,
        approach: &Approach,
    ) -> Route {
        let mut sections = Vec::from_iter(entry.path.section_indexes());
        let threshold = sections.pop_if(|_| entry.ends_on_threshold);
        let overrides = Overrides::new(self.table, entry, approach);
        let threshold = threshold.filter(|section| !overrides.excused.contains(section));
        let within = |stage: usize| stage.min(sections.len().saturating_sub(1));
        let on_path = entry.path.locks.iter().map(|lock| (lock.setting, lock.stage));
        let needs = on_path.chain(entry.flank_locks());
        let needs = last_uses(needs.map(|(setting, stage)| (self.need(setting), within(stage))));
        let open_legs = Vec::from_iter(entry.open_legs().map(|(leg, _)| leg));
        let beside = self.beside(&entry.flanks, &entry.foulings, &open_legs);
        let added = entry
            .added_sections()
            .iter()
            .map(|&section| (Beside::Flank(SectionIndex::new(section)), usize::MAX));
        // A threshold is freed once the train stands, though its rear may still be on a junction.
        let foul_threshold = threshold.map(Beside::Flank).zip(entry.threshold_foul_until);
        let beside = last_uses(
            beside
                .chain(added)
                .chain(foul_threshold)
                .map(|(beside, stage)| (beside, within(stage))),
        );
        let stage_of = |stub: Stub| sections.iter().position(|&section| section == stub.section);
        let stubs = self.stubs(&entry.path).map(|stub| (stub, stage_of(stub).unwrap_or(0)));
        Route {
            entry: number,
            signal: self.signal(entry.signal),
            end_signal: entry.end_signal.map(|signal| self.signal(signal)),
            stubs: stubs.collect(),
            overlaps: self.overlaps(entry, threshold, &needs),
            speed: entry.speed,
            chosen_speeds: entry.choices().iter().map(|choice| choice.speed).collect(),
            destination,
            witness: entry.approach_index().filter(|approach| sections.first() != Some(approach)),
            marker_lights: (entry.marker_lights.iter())
                .map(|light| {
                    (self.signal(light.signal), light.sections_in_rear.min(sections.len()))
                })
                .collect(),
            overrides,
            hold_ms: approach.hold_ms_of(entry),
            arrival_ms: self.stopping.arrival_ms(entry, &sections),
            sections,
            needs,
            blades: entry.path.points().map(|lock| self.need(lock.setting)).collect(),
            beside,
            may_end_occupied: entry.may_end_occupied,
        }
    }

    /// A variant that contradicts the route's path or flanks can never be locked with it.
    fn overlaps(
        &mut self,
        entry: &Entry,
        threshold: Option<SectionIndex>,
        needs: &[(Need, usize)],
    ) -> Vec<usize> {
        let Some(signal) = entry.end_signal.map(|signal| self.signal(signal)) else {
            return Vec::new();
        };
        let mut variants = Vec::from_iter(entry.overlaps.iter().flat_map(|overlaps| {
            let variants = overlaps.variants.iter().enumerate();
            variants.map(|(at, variant)| (at != overlaps.in_use, -variant.path.length, variant))
        }));
        variants.sort_by_key(|&(is_spare, shortness, _)| (is_spare, shortness));
        let contradicts = |&(device, state): &Need| {
            needs.iter().any(|&((needed, other), _)| needed == device && other != state)
        };
        let mut overlaps = Vec::new();
        for (is_spare, _, variant) in variants {
            let overlap = self.overlap(signal, variant);
            let runs_into_route = variant.runs_into_route(self.project);
            if !is_spare || !(runs_into_route || overlap.needs.iter().any(contradicts)) {
                overlaps.push(overlap);
            }
        }
        if let Some(section) = threshold {
            let (needs, beside, stubs, passed) = Default::default();
            let sections = vec![section];
            overlaps = vec![Overlap {
                signal,
                sections,
                needs,
                beside,
                stubs,
                passed,
                is_threshold: true,
                choice: None,
            }];
        }
        overlaps.retain(|overlap| {
            !(overlap.sections.is_empty() && overlap.needs.is_empty() && overlap.stubs.is_empty())
        });
        overlaps.extend((1..).zip(entry.choices()).map(|(number, choice)| Overlap {
            choice: Some(number),
            ..self.overlap(signal, &choice.overlap)
        }));
        let mut numbers = Vec::new();
        for overlap in overlaps {
            let next = self.overlaps.len();
            let number = *self.overlaps.entry(overlap).or_insert(next);
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        numbers
    }

    fn overlap(&self, signal: DeviceIndex, variant: &control::Overlap) -> Overlap {
        let open_legs = Vec::from_iter(variant.open_legs());
        let beside = last_uses(self.beside(&variant.flanks, &variant.foulings, &open_legs));
        let passed = variant.signals.iter().filter(|&&signal| self.is_main(signal));
        Overlap {
            signal,
            sections: variant.path.section_indexes().collect(),
            needs: variant.settings().map(|setting| self.need(setting)).collect(),
            beside: beside.into_iter().map(|(beside, _)| beside).collect(),
            stubs: self.stubs(&variant.path).collect(),
            passed: passed.map(|&at| self.device(at)).collect(),
            is_threshold: false,
            choice: None,
        }
    }

    /// What must be clear beside a path or an overlap, each with its stage.
    fn beside(
        &self,
        flanks: &[Flank],
        foulings: &[Fouling],
        open_legs: &[PassingSection],
    ) -> impl Iterator<Item = (Beside, usize)> {
        let leg = |passing: &PassingSection| Beside::Leg {
            away: self.need(passing.unless),
            leg: Stub { section: SectionIndex::new(passing.section), piece: passing.piece },
            is_open: open_legs.contains(passing),
        };
        let on_flanks = flanks.iter().flat_map(move |flank| {
            let all =
                flank.section_indexes().map(Beside::Flank).chain(flank.passing.iter().map(leg));
            all.map(|beside| (beside, flank.stage))
        });
        let foul = foulings.iter().flat_map(move |fouling| {
            let sections = fouling.sections.iter().copied().map(SectionIndex::new);
            let all = sections.map(Beside::Foul).chain(fouling.passing.iter().map(leg));
            all.map(|beside| (beside, fouling.stage))
        });
        on_flanks.chain(foul)
    }

    fn stubs<'s>(&'s self, path: &'s Path) -> impl Iterator<Item = Stub> + 's {
        let network = &self.table.network;
        let pieces = path.ways.iter().filter(|&&way| network.length(way) > Length::ZERO);
        let pieces = pieces.map(|way| way.piece()).filter(|piece| self.stubs.contains(piece));
        pieces
            .filter_map(|piece| Some(Stub { section: self.table.section_of_piece[piece]?, piece }))
    }

    fn is_main(&self, signal: Device) -> bool {
        matches!(signal, Device::Signal(at) if self.project.objects[at].route_direction().is_some())
    }

    pub fn need(&self, setting: Setting) -> Need {
        (self.device(setting.device), setting.state)
    }

    pub fn signal(&self, object: usize) -> DeviceIndex {
        self.device(Device::Signal(object))
    }

    pub fn device(&self, device: Device) -> DeviceIndex {
        DeviceIndex::new(self.devices.binary_search(&device).expect("every device is listed"))
    }
}

/// Each thing once, with the last of its stages.
fn last_uses<T: Ord>(uses: impl Iterator<Item = (T, usize)>) -> Vec<(T, usize)> {
    let mut last = BTreeMap::new();
    for (thing, stage) in uses {
        let known = last.entry(thing).or_insert(stage);
        *known = stage.max(*known);
    }
    last.into_iter().collect()
}
