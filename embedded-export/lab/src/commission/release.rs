//! The tests of how a route is freed: behind a train, and by cancelling. The times come from the
//! compiler, and never from the image under test.

use pointwork_compiler::control::Entry;
use pointwork_compiler::control::logic::{RouteTiming, route_timings};
use pointwork_layout::lab::{Action, Order};
use pointwork_vital::braking::KMH_PER_MPS;
use pointwork_vital::index::SectionIndex;
use pointwork_vital::interlocking::RELEASE_MS;

use super::route::{CLEARING, MOMENT, Route};
use super::{Tests, Trial, Verdict, require};
use crate::{Lab, LabStation};

/// The seconds by which a timed release may miss the moment at which it is expected.
const TOLERANCE: f64 = 1.0;

/// The timing that each route must keep to.
pub fn timings(lab: &Lab<'_>) -> Vec<RouteTiming> {
    let station = lab.station;
    if lab.has_logic() {
        route_timings(&station.project, &station.compilation)
    } else {
        station.routes().map(|route| timing_by_table(station, station.entry(route))).collect()
    }
}

/// A unit without logic gives a train its running time at 36 km/h, and 60 s to stand.
fn timing_by_table(station: &LabStation, entry: &Entry) -> RouteTiming {
    let last = entry.path.section_indexes().last();
    let metres = last.map_or(0.0, |section| station.section(section).length().metres());
    let running_s = metres / (entry.speed.value().min(36.0) / KMH_PER_MPS);
    RouteTiming {
        hold_ms: RELEASE_MS as u32,
        approach_sections: entry.approach_index().into_iter().collect(),
        is_always_approached: entry.approach.is_none(),
        stages: entry.path.sections.len(),
        proving_ms: 0,
        stand_ms: ((running_s + 60.0) * 1000.0) as u32,
    }
}

/// `cleared` has the route cleared, and no train.
pub fn test(cleared: &Lab<'_>, route: Route<'_>, timing: &RouteTiming, tests: &mut Tests<'_>) {
    tests.run("It releases section by section", cleared, |lab| releases(lab, route, timing));
    if timing.is_always_approached && route.entry.approach.is_some() {
        let test = "It is held for the release time when cancelled, as a train may be out of sight";
        tests.run(test, cleared, |lab| is_held_when_cancelled(lab, route, timing));
    } else {
        let test = "It is freed at once when cancelled with no train near";
        tests.run(test, cleared, |lab| is_freed_when_cancelled(lab, route));
    }
    tests.run("It is held for the release time when cancelled before a train", cleared, |lab| {
        is_approach_locked(lab, route, timing)
    });
}

/// Tests sectional release. The track circuits are occupied in turn, as by a short train that stops
/// in the last section.
fn releases(lab: &mut Lab<'_>, route: Route<'_>, timing: &RouteTiming) -> Trial {
    let mut behind = route.approach()?;
    if let Some(approach) = behind {
        lab.attempt(Action::Break(route.occupation(approach)))?;
    }
    let (mut last_entered_ms, mut proving_ms) = (0, timing.proving_ms);
    for (stage, section) in route.entry.path.section_indexes().take(timing.stages).enumerate() {
        lab.wait(MOMENT)?;
        lab.attempt(Action::Break(route.occupation(section)))?;
        last_entered_ms = lab.now_ms();
        lab.wait(MOMENT)?;
        require(!route.shows_proceed(lab), "its signal stays at proceed behind the train")?;
        // Where no second section can prove its passage, the train does so by staying in the first.
        if stage + 1 < timing.stages {
            lab.wait(seconds(std::mem::take(&mut proving_ms)))?;
        }
        if let Some(vacated) = behind.replace(section) {
            lab.attempt(Action::Repair(route.occupation(vacated)))?;
        }
        lab.wait(MOMENT)?;
        if lab.has_logic() {
            // The section that the train has just left does not count as clear yet.
            require_locks(lab, route, stage.saturating_sub(1))?;
        }
        lab.wait(CLEARING - MOMENT)?;
        require_locks(lab, route, stage)?;
    }
    let waited = seconds(lab.now_ms() - last_entered_ms);
    let due = seconds(proving_ms) + seconds(timing.stand_ms) - waited;
    let is_freed = lab.run_until(due - TOLERANCE, |lab| !route.is_held(lab))?;
    require(!is_freed, "its end is freed before a train can have stopped")?;
    lab.expect(CLEARING + 2.0 * TOLERANCE, "it is not freed in time", |lab| !route.is_held(lab))
}

/// Requires that just the devices of the first `freed` sections have been freed.
fn require_locks(lab: &Lab<'_>, route: Route<'_>, freed: usize) -> Trial {
    for (stage, (_, devices)) in route.entry.release().enumerate() {
        for device in devices {
            let is_needed =
                stage >= freed || route.overlap_settings().any(|setting| setting.device == device);
            let device = lab.station.rails.index_of(device);
            let when = if is_needed { "too early" } else { "too late" };
            let otherwise = format!("{} is freed {when}", lab.station.device_name(device));
            require(lab.field.devices[device].is_locked == is_needed, otherwise)?;
        }
    }
    Ok(())
}

fn cancel(lab: &mut Lab<'_>, route: Route<'_>) -> Trial {
    let answer = lab.command(Order::Cancel(lab.station.device_id(route.signal()).clone()))?;
    require(answer.is_ok() && !route.shows_proceed(lab), "its signal does not go back to stop")
}

fn is_freed_when_cancelled(lab: &mut Lab<'_>, route: Route<'_>) -> Trial {
    if route.entry.approach.is_none() {
        return Err(Verdict::Skipped("with no approach section, it is always held".into()));
    }
    cancel(lab, route)?;
    require(!route.is_held(lab), "it is still held")
}

fn is_held_when_cancelled(lab: &mut Lab<'_>, route: Route<'_>, timing: &RouteTiming) -> Trial {
    cancel(lab, route)?;
    let is_freed = lab.run_until(seconds(timing.hold_ms) - TOLERANCE, |lab| !route.is_held(lab))?;
    require(!is_freed, "it is freed too early")?;
    lab.expect(2.0 * TOLERANCE, "it is never freed", |lab| !route.is_held(lab))
}

/// Tests that a train holds the route from each section within the stopping distance, and times the
/// release with a train at the signal.
fn is_approach_locked(lab: &mut Lab<'_>, route: Route<'_>, timing: &RouteTiming) -> Trial {
    let approach = route.approach()?;
    for &section in timing.approach_sections.iter().filter(|&&section| Some(section) != approach) {
        is_held_by_train_in(&mut lab.clone(), route, section)?;
    }
    if let Some(approach) = approach {
        lab.attempt(Action::Break(route.occupation(approach)))?;
    }
    is_held_when_cancelled(lab, route, timing)
}

fn is_held_by_train_in(lab: &mut Lab<'_>, route: Route<'_>, section: SectionIndex) -> Trial {
    lab.attempt(Action::Break(route.occupation(section)))?;
    cancel(lab, route)?;
    let name = &lab.station.section(section).name;
    require(route.is_held(lab), format!("it is freed at once before a train in {name}"))
}

fn seconds(ms: u32) -> f64 {
    f64::from(ms) / 1000.0
}
