//! Overrides of every kind. Tests prove the generated stations, so only a lower speed is given to
//! a route that can be set. The other kinds go to forbidden routes.

use pointwork_compiler::compile;
use pointwork_compiler::control::{Entry, Flank};
use pointwork_layout::lab::{Lie, Machine};
use pointwork_layout::{Cell, Change, Code, NodeKind, Override, Project, Seconds, Speed};

use crate::Dice;

pub fn add(dice: &mut Dice, project: &mut Project) {
    if !dice.one_in(3) {
        return;
    }
    let (compilation, mut overrides) = (compile(project), Vec::new());
    let table = &compilation.control;
    for (route, entry) in compilation.all_routes().zip(&table.entries) {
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
