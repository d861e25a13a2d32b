//! Applies the engineer's overrides to the derived entries, and reports those that cannot hold.

use foldhash::HashMap;
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{
    Cell, Diagnostic, Id, Length, ObjectKind, Override, Project, RouteKey, Seconds, Speed,
};
use pointwork_vital::index::NodeIndex;

use super::{ControlContext, Entry, Flank, Setting, State};
use crate::Route;

/// What overrides have added to an entry.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overridden {
    /// The places of the overrides that hold, among the project's decisions.
    pub places: Vec<usize>,
    /// These are held until the route's last section is freed.
    pub settings: Vec<Setting>,
    pub sections: Vec<usize>,
    /// The entries that an override of either route keeps from being set with this one.
    pub excluded: Vec<usize>,
    pub hold_ms: Option<u32>,
    pub stand_ms: Option<u32>,
}

/// The overrides, each with the entry of its route.
pub(super) struct Overrides<'a> {
    context: ControlContext<'a>,
    list: &'a [Override],
    entry_of: HashMap<RouteKey, usize>,
}

/// Why an override cannot hold.
type Fault = String;

impl<'a> Overrides<'a> {
    /// `routes` are those of the table's entries, in order.
    pub fn new<'r>(
        context: ControlContext<'a>,
        list: &'a [Override],
        routes: impl Iterator<Item = &'r Route>,
    ) -> Self {
        let keys = routes.take_while(|_| !list.is_empty()).map(Route::key);
        Self { context, list, entry_of: keys.zip(0..).collect() }
    }

    /// The settings that may not protect each entry's flanks.
    pub fn barred(&self, entry_count: usize) -> Vec<Vec<Setting>> {
        let mut barred = vec![Vec::new(); entry_count];
        for Override { route, cell, .. } in self.list {
            if let (Some(&entry), Cell::NotProtectedBy(id)) = (self.entry_of.get(route), cell) {
                barred[entry].extend(protecting_settings(self.context.project, id));
            }
        }
        barred
    }

    /// The entries' flanks must have been found, without the [`barred`](Self::barred) settings.
    pub fn apply(&self, entries: &mut [Entry], diagnostics: &mut Vec<Diagnostic>) {
        for (place, decision) in self.list.iter().enumerate() {
            let outcome = self.entry(&decision.route, "the route").and_then(|entry| {
                if decision.reason.trim().is_empty() {
                    return Err("it gives no reason".into());
                } else if self.list[..place].iter().any(|earlier| earlier.rivals(decision)) {
                    return Err("an earlier override is about the same cell".into());
                }
                self.change(entries, entry, &decision.cell).map(|()| entry)
            });
            match outcome {
                Ok(entry) => entries[entry].overridden.get_or_insert_default().places.push(place),
                Err(fault) => diagnostics.push(Diagnostic::override_unusable(decision, &fault)),
            }
        }
    }

    fn change(&self, entries: &mut [Entry], number: usize, cell: &Cell) -> Result<(), Fault> {
        let (project, entry) = (self.context.project, &mut entries[number]);
        let needs_overlap = matches!(cell, Cell::OverlapLength(_) | Cell::OverlapDelay(_));
        if needs_overlap && entry.overlaps.is_none() {
            return Err("the route has no overlap".into());
        }
        match cell {
            Cell::Speed(speed) if *speed <= Speed::ZERO || *speed > entry.speed => {
                return Err(format!("the speed must be above zero, and at most {}", entry.speed));
            }
            Cell::Speed(speed) => entry.speed = *speed,
            Cell::OverlapLength(length) if *length < Length::ZERO => {
                return Err("the length is negative".into());
            }
            // The overlaps were found with this length.
            Cell::OverlapLength(_) => {}
            Cell::OverlapDelay(time) => entry.added().stand_ms = Some(milliseconds(*time)?),
            Cell::HoldTime(time) => entry.added().hold_ms = Some(milliseconds(*time)?),
            Cell::AlsoClear(id) => {
                let section = self.section(id)?;
                if entry.path.sections.contains(&section) {
                    return Err(format!("the route runs through section {id}"));
                }
                entry.added().sections.push(section);
            }
            Cell::NotClear(id) => {
                let section = self.section(id)?;
                if !entry.sections_beside().contains(&section) {
                    return Err(format!(
                        "section {id} is on no flank of the route, and not foul of it"
                    ));
                }
                entry.excuse(section);
            }
            Cell::AlsoLock(machine, lie) => {
                entry.add_lock(project, self.setting(machine, *lie)?)?
            }
            Cell::AlsoAtStop(id) => {
                let signal = project.objects.position(id);
                let signal = signal.filter(|&at| self.context.network.beyond(at).is_some());
                let signal = signal.ok_or_else(|| format!("{id} is no main or shunting signal"))?;
                entry.add_lock(project, Setting::signal(signal, State::Stop))?;
            }
            Cell::NotProtectedBy(id) => {
                let mut passed_over = 0;
                for Flank { contested, .. } in &mut entry.flanks {
                    let is_meant = |setting: &mut Setting| setting.device.id(project) == id;
                    passed_over += contested.extract_if(.., is_meant).count();
                }
                if passed_over == 0 {
                    return Err(format!("{} protects no flank of the route", project.label(id)));
                }
            }
            Cell::AlsoExcludes(key) => {
                let other = self.entry(key, "the route that it excludes")?;
                if other == number {
                    return Err("a route cannot exclude itself".into());
                }
                entries[number].added().excluded.push(other);
                entries[other].added().excluded.push(number);
            }
            _ => return Err("this compiler does not know such a cell".into()),
        }
        Ok(())
    }

    fn entry(&self, key: &RouteKey, noun: &str) -> Result<usize, Fault> {
        let gone = || format!("{noun} does not exist, or can no longer be told from another");
        self.entry_of.get(key).copied().ok_or_else(gone)
    }

    fn section(&self, id: &str) -> Result<usize, Fault> {
        let found = self.context.sections.list.binary_search_by(|section| (*section.id).cmp(id));
        found.map_err(|_| format!("there is no section {id}"))
    }

    fn setting(&self, machine: &Machine, lie: Lie) -> Result<Setting, Fault> {
        let project = self.context.project;
        let state = match lie {
            Lie::Left => State::Left,
            Lie::Right => State::Right,
            Lie::Passable => State::Passable,
            Lie::Derailing => State::Derailing,
        };
        let label = project.label(&machine.id);
        let setting = protecting_settings(project, &machine.id)
            .flat_map(|setting| [setting, setting.opposite()])
            .find(|setting| (setting.device.slip_end(), setting.state) == (machine.blades, state))
            .ok_or_else(|| format!("{label} is no machine that can lie {}", state.word()))?;
        let is_worked = setting.device.is_worked(project);
        is_worked
            .then_some(setting)
            .ok_or_else(|| format!("the interlocking does not work {label}"))
    }
}

/// Every setting in which an element could protect a flank.
fn protecting_settings(project: &Project, id: &Id) -> impl Iterator<Item = Setting> {
    let of_node = project.nodes.position(id).into_iter().flat_map(|node| {
        let kind = project.nodes[node].kind;
        let legs =
            kind.ports().iter().filter(move |leg| kind.worked().is_some() && leg.side().is_some());
        legs.map(move |&leg| Setting::toward(NodeIndex::new(node), leg))
    });
    let of_object = project.objects.position(id).and_then(|at| {
        let object = &project.objects[at];
        let is_derailer = matches!(object.kind, ObjectKind::Derailer(_));
        let signal = object.governed_direction().map(|_| Setting::signal(at, State::Stop));
        signal.or(is_derailer.then(|| Setting::derailer(at, State::Derailing)))
    });
    of_node.chain(of_object)
}

fn milliseconds(time: Seconds) -> Result<u32, Fault> {
    u32::try_from(time.units()).map_err(|_| "the time is negative".into())
}

impl Entry {
    fn added(&mut self) -> &mut Overridden {
        self.overridden.get_or_insert_default()
    }

    fn add_lock(&mut self, project: &Project, setting: Setting) -> Result<(), Fault> {
        let overlap = self.overlap().into_iter();
        let beyond = overlap.flat_map(|overlap| overlap.settings());
        let on_path = self.path.locks.iter().map(|lock| lock.setting);
        let needed = on_path.chain(self.flank_locks().map(|(setting, _)| setting)).chain(beyond);
        if Vec::from_iter(needed).contains(&setting.opposite()) {
            let label = project.label(setting.device.id(project));
            return Err(format!("the route needs {label} {}", setting.opposite().state.word()));
        }
        self.added().settings.push(setting);
        Ok(())
    }

    /// Takes a section off all that must be clear beside the path and its overlaps.
    fn excuse(&mut self, section: usize) {
        let variants = self.overlaps.iter_mut().flat_map(|overlaps| &mut overlaps.variants);
        let beyond = variants.map(|overlap| (&mut overlap.flanks, &mut overlap.foulings));
        for (flanks, foulings) in beyond.chain([(&mut self.flanks, &mut self.foulings)]) {
            let on_flanks =
                flanks.iter_mut().map(|flank| (&mut flank.sections, &mut flank.passing));
            let foul = foulings.iter_mut().map(|foul| (&mut foul.sections, &mut foul.passing));
            for (sections, passing) in on_flanks.chain(foul) {
                sections.retain(|&listed| listed != section);
                passing.retain(|listed| listed.section != section);
            }
        }
    }
}
