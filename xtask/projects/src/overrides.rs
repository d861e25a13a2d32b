//! Overrides of every kind. Tests prove the generated stations, so only a lower speed is given to
//! a route that can be set. The other kinds go to forbidden routes.

use pointwork_compiler::control::{Entry, Flank, State};
use pointwork_compiler::{Compilation, compile};
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{
    Cell, Change, Code, Length, NodeKind, Override, ProceedAspect, Project, Seconds, Speed,
};

use crate::Dice;

pub fn add(dice: &mut Dice, project: &mut Project) {
    if !dice.one_in(3) {
        return;
    }
    let (compilation, mut overrides) = (compile(project), Vec::new());
    let table = &compilation.control;
    let mut further_dice = Dice::new(table.entries.len() as u64);
    for (number, (route, entry)) in compilation.all_routes().zip(&table.entries).enumerate() {
        let mut cells =
            Vec::from_iter(dice.one_in(8).then(|| Cell::Speed(entry.speed.min(Speed::whole(30)))));
        let reason = dice.pick(&["By <order>", "The bridge is weak"]);
        if entry.is_forbidden {
            let section_id = |section: usize| table.sections[section].id.clone();
            cells.extend(figures(dice));
            cells.extend(devices(dice, project, entry));
            cells.extend(entry.sections_beside().pop().map(section_id).map(Cell::NotClear));
            cells.extend(entry.approach.map(section_id).map(Cell::AlsoClear));
            let others =
                compilation.all_routes().filter(|other| other.forbidden && *other != route);
            cells.extend(dice.any_of(others).map(|other| Cell::AlsoExcludes(other.key())));
            cells.extend(further(&mut further_dice, project, &compilation, number));
        }
        overrides.extend(cells.into_iter().map(|cell| Override::new(route.key(), cell, reason)));
    }

    let mut change = Change::new(project);
    for decision in overrides {
        change.override_cell(decision);
    }
    let compilation = compile(change.project());
    for unusable in compilation.errors().filter(|error| error.code == Code::OverrideUnusable) {
        change.fix(unusable);
    }
    change.finish();
}

fn figures(dice: &mut Dice) -> [Cell; 3] {
    let mut seconds = || Seconds::whole(dice.pick(&[30, 90, 240]));
    let (hold, delay) = (seconds(), seconds());
    [Cell::HoldTime(hold), Cell::OverlapDelay(delay), Cell::OverlapLength(dice.metres(0..=300))]
}

fn devices(
    dice: &mut Dice,
    project: &Project,
    entry: &Entry,
) -> impl Iterator<Item = Cell> + use<> {
    let guards = entry.flanks.iter().flat_map(Flank::settings);
    let guard = dice.any_of(guards.map(|(guard, _)| guard.device.id(project).clone()));
    let signals = project.objects.iter().filter(|object| object.governed_direction().is_some());
    let signal = dice.any_of(signals).map(|signal| signal.id.clone());
    let points = project.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Points(_)));
    let points = dice.any_of(points).map(|node| Machine { id: node.id.clone(), blades: None });
    let lock = points.map(|points| Cell::AlsoLock(points, Lie::Left));
    [guard.map(Cell::NotProtectedBy), signal.map(Cell::AlsoAtStop), lock].into_iter().flatten()
}

/// Some overrides that take out of a row, or that change its release, approach locking or aspect.
fn further(
    dice: &mut Dice,
    project: &Project,
    compilation: &Compilation,
    number: usize,
) -> Vec<Cell> {
    let (table, entry) = (&compilation.control, &compilation.control.entries[number]);
    let section_id = |&section: &usize| table.sections[section].id.clone();
    let signal = |state| {
        let held = entry.settings().skip(1).find(|setting| setting.state == state);
        held.map(|setting| setting.device.id(project).clone())
    };
    let points = entry.path.points().next().map(|lock| lock.setting.device.as_machine(project));
    let last = entry.stages().last().map(section_id);
    let shunting =
        project.objects.iter().rfind(|at| at.governed_direction() != at.route_direction());
    let separable = table
        .conflicts(number)
        .into_iter()
        .find(|conflict| table.why_never_together(project, number, conflict.with).is_none());
    let of_points = match dice.flip() {
        true => points.map(Cell::NotLocked),
        false => points.zip(last.clone()).map(|(points, last)| Cell::FreedWith(points, last)),
    };
    let cells = [
        of_points,
        signal(State::Stop).map(Cell::NotAtStop),
        signal(State::Proceed).map(Cell::NotCleared),
        shunting.map(|signal| Cell::AlsoCleared(signal.id.clone())),
        separable.map(|conflict| Cell::NotExcludes(compilation.route(conflict.with).key())),
        Some(Cell::MayBeOccupied(dice.flip())),
        Some(Cell::AlwaysApproached(dice.one_in(4))),
        last.map(Cell::AlsoApproach),
        entry.approach.as_ref().map(section_id).map(Cell::NotApproach),
        Some(Cell::DangerPoint(Length::ZERO)),
        Some(Cell::Aspect(dice.pick(&[ProceedAspect::Caution, ProceedAspect::Clear]))),
        Some(Cell::ShowsDirection(dice.flip())),
    ];
    cells.into_iter().flatten().filter(|_| dice.flip()).collect()
}
