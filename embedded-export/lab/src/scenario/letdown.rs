//! Ends the script of a route that has failed its trial. The recorded outcome has one more clearing
//! of a signal than the faulty interlocking gives, so a replay fails until the fault is mended.

use pointwork_layout::RouteKey;
use pointwork_layout::lab::{Action, Operation, Order, Script, Voting};
use pointwork_prover::rails::{Path, SectionId};

use super::staging::Stage;
use crate::{Lab, STEP_MS};

/// The time in which a route that can be set has cleared.
const SETTING_MS: u32 = 10_000;
/// The most routes that are tried against a lock that is left over.
const MAX_PROBES: usize = 64;

pub fn script(mut stage: Stage<'_>, route: &RouteKey) -> Script {
    stage.wait(SETTING_MS);
    let recording = stage.lab.script("");
    let orders = recording.steps.iter().filter(|step| asks_for(&step.action, route)).count();
    let missing = match clearings(&stage.lab, route) < orders.max(1) {
        true => Some(route.clone()),
        false => hindered_route(&mut stage, route),
    };
    let mut script = stage.lab.script("");
    if let Some(outcome) = &mut script.outcome {
        outcome.cleared.extend(missing);
        outcome.cleared.sort();
    }
    stage.lab.station.follow(script)
}

/// Clears the track, and orders a route that something which was never freed keeps from clearing.
fn hindered_route(stage: &mut Stage<'_>, route: &RouteKey) -> Option<RouteKey> {
    let station = stage.lab.station;
    for train in Vec::from_iter(stage.lab.trains.iter().map(|train| train.number)) {
        stage.act(Action::Remove(train));
    }
    for section in &station.compilation.control.sections {
        stage.act(Action::TakeWagon(section.id.clone()));
    }
    stage.wait(SETTING_MS);

    let mut fresh = Lab::new(station, Voting::TwoOfTwo);
    fresh.step();
    fresh.act(Action::Local(Order::TakeControl)).ok()?;
    let paths = &station.demands().rails.paths;
    let used = Vec::from_iter(sections(paths.iter().find(|path| path.key == *route)?));
    let nearby = paths
        .iter()
        .filter(|path| path.is_allowed && sections(path).any(|section| used.contains(&section)));
    let mut probes = nearby.map(|path| &path.key).take(MAX_PROBES);
    let hindered =
        probes.find(|probe| !clears(stage.lab.clone(), probe) && clears(fresh.clone(), probe))?;
    stage.act(set(hindered));
    stage.wait(SETTING_MS);
    Some(hindered.clone())
}

fn sections(path: &Path) -> impl Iterator<Item = SectionId> {
    path.overlaps.iter().chain([&path.way]).flat_map(|way| way.sections.iter().copied())
}

fn set(route: &RouteKey) -> Action {
    Action::Local(Order::Set(route.clone()))
}

fn asks_for(action: &Action, route: &RouteKey) -> bool {
    *action == set(route)
        || matches!(action, Action::Operate(Operation::SetWithOverlap(asked, _)) if asked == route)
}

fn clearings(lab: &Lab<'_>, route: &RouteKey) -> usize {
    lab.outcome.cleared.iter().filter(|&cleared| cleared == route).count()
}

fn clears(mut lab: Lab<'_>, route: &RouteKey) -> bool {
    let before = clearings(&lab, route);
    if lab.act(set(route)).is_ok() {
        for _ in 0..SETTING_MS / STEP_MS {
            lab.step();
        }
    }
    clearings(&lab, route) > before
}
