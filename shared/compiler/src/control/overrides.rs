//! Applies the engineer's overrides to the derived entries, and reports those that cannot hold.

mod approach;
mod conflicts;
mod row;

use foldhash::HashMap;
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{
    Cell, Diagnostic, Id, Length, ObjectKind, Override, ProceedAspect, Project, RouteKey, Seconds,
    SignalKind, Speed,
};
use pointwork_vital::index::NodeIndex;

use super::{ControlContext, Device, Entry, Setting, State, state_of};
use crate::Route;
use crate::decisions::well_formed;
pub(crate) use approach::check_approaches;
use conflicts::Tolerance;
pub(super) use conflicts::take_out_conflicts;
pub use row::{Removal, RowPart};

/// What overrides have changed of an entry, besides its own fields.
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
    /// The conflicting entries that an override of either route lets be set with this one.
    pub tolerated: Vec<usize>,
    pub hold_ms: Option<u32>,
    pub stand_ms: Option<u32>,
    /// The sections of the path that need not be clear.
    pub excused: Vec<usize>,
    /// The devices that are freed with another section, each with that section's place in the path.
    pub stages: Vec<(Device, usize)>,
    /// Sections in rear of the signal, each with whether a train there may rely on the route.
    pub approach_sections: Vec<(usize, bool)>,
    pub is_always_approached: Option<bool>,
    pub aspect: Option<ProceedAspect>,
    pub shows_direction: Option<bool>,
    /// What has been taken out of the entry, so that tables can show it.
    #[doc(hidden)]
    pub removals: Vec<Removal>,
}

impl Overridden {
    /// Whether a unit that works by the control table alone would miss one of these conditions.
    pub(super) fn exceeds_table(&self) -> bool {
        self.hold_ms.or(self.stand_ms).is_some()
            || self.is_always_approached == Some(true)
            || self.approach_sections.iter().any(|&(_, is_added)| is_added)
    }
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
        for Override { route, cell, .. } in well_formed(self.list) {
            if let (Some(&entry), Cell::NotProtectedBy(id)) = (self.entry_of.get(route), cell) {
                barred[entry].extend(protecting_settings(self.context.project, id));
            }
        }
        barred
    }

    /// The entries' flanks must have been found, without the [`barred`](Self::barred) settings.
    /// Returns the conflicts to take out, which can be judged only in the finished table.
    pub fn apply(
        &self,
        entries: &mut [Entry],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Tolerance> {
        let mut tolerances = Vec::new();
        let mut decisions = Vec::from_iter(self.list.iter().enumerate());
        // What is freed with another section may itself have been added.
        decisions.sort_by_key(|(_, decision)| matches!(decision.cell, Cell::FreedWith(..)));
        for (place, decision) in decisions {
            let outcome = self.entry(&decision.route, "the route").and_then(|entry| {
                decision.fault(&self.list[..place]).map_or(Ok(()), Err)?;
                if let Cell::NotExcludes(key) = &decision.cell {
                    let other = self.entry(key, "the other route")?;
                    let decision = decision.clone();
                    tolerances.push(Tolerance { place, decision, entries: [entry, other] });
                } else {
                    self.change(entries, entry, &decision.cell)?;
                    entries[entry].note_override(place);
                }
                Ok(())
            });
            if let Err(fault) = outcome {
                diagnostics.push(Diagnostic::override_unusable(decision, &fault));
            }
        }
        tolerances
    }

    fn change(&self, entries: &mut [Entry], number: usize, cell: &Cell) -> Result<(), Fault> {
        let (context, project, entry) = (self.context, self.context.project, &mut entries[number]);
        let needs_overlap =
            matches!(cell, Cell::OverlapLength(_) | Cell::OverlapDelay(_) | Cell::DangerPoint(_));
        let needs_lamps = matches!(cell, Cell::Aspect(_) | Cell::ShowsDirection(_));
        let has_lamps = matches!(project.objects[entry.signal].kind,
            ObjectKind::Signal(signal) if signal.has_lamps());
        if needs_overlap && entry.overlaps.is_none() {
            return Err("the route has no overlap".into());
        } else if needs_lamps && !has_lamps {
            return Err("only a main signal with lamps shows caution, clear or a direction".into());
        }
        match cell {
            Cell::Speed(speed) if *speed <= Speed::ZERO || *speed > entry.speed => {
                return Err(format!(
                    "the speed must be above zero, and at most {}, since trains keep to the limits \
                     of the track and the rule book",
                    entry.speed
                ));
            }
            Cell::Speed(speed) => entry.speed = *speed,
            Cell::OverlapLength(length) | Cell::DangerPoint(length) if *length < Length::ZERO => {
                return Err("the length is negative".into());
            }
            // The overlaps were found with this length.
            Cell::OverlapLength(_) => {}
            Cell::DangerPoint(distance) => entry.move_danger_point(*distance)?,
            Cell::OverlapDelay(time) => entry.changes().stand_ms = Some(milliseconds(*time)?),
            Cell::HoldTime(time) => entry.changes().hold_ms = Some(milliseconds(*time)?),
            Cell::AlsoClear(id) => {
                let section = self.section(id)?;
                if entry.path.sections.contains(&section) {
                    return Err(format!("the route runs through section {id}"));
                }
                entry.changes().sections.push(section);
            }
            Cell::NotClear(id) => {
                if !entry.excuse(context, self.section(id)?) {
                    return Err(format!("the route does not need section {id} clear"));
                }
            }
            Cell::MayBeOccupied(_) if entry.stages().is_empty() => {
                return Err("the route has no section".into());
            }
            Cell::MayBeOccupied(may_be) => entry.may_end_occupied = *may_be,
            Cell::AlsoLock(machine, lie) => {
                entry.add_lock(project, self.setting(machine, *lie)?)?
            }
            Cell::NotLocked(machine) => {
                let device = self.uncoupled_device(machine)?;
                let label = project.label(&machine.id);
                if matches!(device, Device::Signal(_)) {
                    return Err(format!("{label} is a signal, and no machine"));
                } else if !entry.take_out(|setting| setting.device == device) {
                    return Err(format!("the route does not lock {label}"));
                }
            }
            Cell::AlsoAtStop(id) => entry.add_lock(project, self.at_stop(id)?)?,
            Cell::NotAtStop(id) => {
                let at_stop = self.at_stop(id)?;
                if !entry.take_out(|setting| setting == at_stop) {
                    return Err(format!("the route does not hold {} at stop", project.label(id)));
                }
            }
            Cell::AlsoCleared(id) => entry.add_lock(project, self.cleared(entry, id)?)?,
            Cell::NotCleared(id) => {
                let cleared = self.cleared(entry, id)?;
                if !entry.take_out(|setting| setting == cleared) {
                    return Err(format!("the route does not clear {}", project.label(id)));
                }
            }
            Cell::NotProtectedBy(id) => {
                if !entry.pass_over(|device| device.id(project) == id) {
                    return Err(format!("{} protects no flank of the route", project.label(id)));
                }
            }
            Cell::FreedWith(machine, id) => {
                let (device, section) = (self.uncoupled_device(machine)?, self.section(id)?);
                let stage = entry.stages().iter().rposition(|&listed| listed == section);
                let stage = stage.ok_or_else(|| format!("the route does not free section {id}"))?;
                entry.free_with(project, device, stage)?;
            }
            Cell::AlsoApproach(id) | Cell::NotApproach(id) => {
                let change = (self.section(id)?, matches!(cell, Cell::AlsoApproach(_)));
                entry.changes().approach_sections.push(change);
            }
            Cell::AlwaysApproached(always) => entry.changes().is_always_approached = Some(*always),
            Cell::Aspect(aspect) => entry.changes().aspect = Some(*aspect),
            Cell::ShowsDirection(shows) => entry.changes().shows_direction = Some(*shows),
            Cell::AlsoExcludes(key) => {
                let other = self.entry(key, "the route that it excludes")?;
                if other == number {
                    return Err("a route cannot exclude itself".into());
                }
                entries[number].changes().excluded.push(other);
                entries[other].changes().excluded.push(number);
            }
            // Conflicts are taken out of the finished table.
            Cell::NotExcludes(_) => {}
            _ => return Err("this compiler does not know such a cell".into()),
        }
        Ok(())
    }

    fn at_stop(&self, id: &Id) -> Result<Setting, Fault> {
        let signal = self.context.project.objects.position(id);
        let signal = signal.filter(|&at| self.context.network.beyond(at).is_some());
        let signal = signal.ok_or_else(|| format!("{id} is no main or shunting signal"))?;
        Ok(Setting::signal(signal, State::Stop))
    }

    /// A shunting signal at proceed, for an entry that does not start there.
    fn cleared(&self, entry: &Entry, id: &Id) -> Result<Setting, Fault> {
        let (project, cleared) = (self.context.project, self.at_stop(id)?.opposite());
        let is_shunting = project.objects.get(id).is_some_and(|object| {
            matches!(object.kind, ObjectKind::Signal(signal) if signal.kind == SignalKind::Shunting)
        });
        if cleared.device == Device::Signal(entry.signal) {
            Err(format!("the route starts at {}", project.label(id)))
        } else if is_shunting {
            Ok(cleared)
        } else {
            Err(format!("{} is a main signal, which only its own routes clear", project.label(id)))
        }
    }

    /// A coupled machine is held for as long as its partner is, whatever an override says.
    fn uncoupled_device(&self, machine: &Machine) -> Result<Device, Fault> {
        let ControlContext { project, couplings, .. } = self.context;
        let label = project.label(&machine.id);
        let setting = protecting_settings(project, &machine.id)
            .find(|setting| setting.device.slip_end() == machine.blades)
            .ok_or_else(|| format!("{label} is no machine or signal"))?;
        match couplings.partner(setting) {
            Some(partner) => {
                let partner = project.label(partner.device.id(project));
                Err(format!("{label} is coupled with {partner}, and they are held together"))
            }
            None => Ok(setting.device),
        }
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
        let (project, state) = (self.context.project, state_of(lie));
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
