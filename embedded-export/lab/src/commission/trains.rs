//! The tests with a train on the rails. The train runs as a light engine, so that it fits at every
//! signal.

use pointwork_layout::lab::{Action, Control, Fault, Placing};
use pointwork_layout::{Metres, NodeKind};
use pointwork_units::SupervisionState;
use pointwork_vital::braking::Command;
use pointwork_vital::index::SectionIndex;

use super::findings::Finding;
use super::route::Route;
use super::{Tests, Trial, Verdict, require};
use crate::Lab;
use crate::train::Train;

const LIGHT_ENGINE: Metres = Metres::whole(20);
const TROLLEY: Metres = Metres::whole(1);
/// A train gets this many times the route's running time. It may be slower than its route, by its
/// top speed or by a limit in rear of the signal.
const RUNNING_TIME_FACTOR: f64 = 20.0;
/// A train that stops within this many metres of the end has run the route.
const NEAR_THE_END: f64 = 60.0;
/// The limits keep a train with very slow brakes further off than `NEAR_THE_END`, even at a creep.
/// It may stop this many metres short for each second that it takes to react.
const METRES_PER_REACTION_S: f64 = 1.4;
/// Each train's brakes are tested on this many routes: those where it gets fastest.
const BRAKE_TESTS: usize = 5;

pub fn runs(lab: &mut Lab<'_>, route: Route<'_>) -> Trial {
    place(lab, route, 0)?;
    drive(lab, route, false)?;
    let Some(train) = lab.trains.first() else { return Ok(()) };
    require(train.cab.supervision != SupervisionState::Tripped, "the train is tripped")?;
    let short = route.entry.path.length.metres() - train.front;
    let (brakes, data) = (&lab.station.brakes[train.kind], &lab.station.project.trains[train.kind]);
    let reaction_s = brakes.emergency_time.to_stop
        + brakes.service_time.to_stop
        + data.t_traction_cut_off_s.unwrap_or_default().value();
    require(
        short <= NEAR_THE_END.max(METRES_PER_REACTION_S * reaction_s),
        format!("the train stops {short:.0} m short"),
    )
}

/// Tests that a move on sight is let in to a wagon at its destination.
pub fn draws_up(lab: &mut Lab<'_>, route: Route<'_>, destination: SectionIndex) -> Trial {
    place(lab, route, 0)?;
    lab.attempt(Action::LeaveWagon(lab.station.section(destination).id.clone()))?;
    drive(lab, route, false)?;
    let wagon = lab.trains.first().and_then(|train| Some(train.obstacle?.location - train.front));
    // Where the end signal comes first, the engine stops there and never sees the wagon.
    let to_end = lab.trains.first().map(|train| route.entry.path.length.metres() - train.front);
    let short = wagon.or(to_end).filter(|short| (0.0..=NEAR_THE_END).contains(short));
    require(short.is_some(), "the engine does not stop at the wagon")
}

pub fn test_brakes(idle: &Lab<'_>, kind: usize, tests: &mut Tests<'_>) {
    let (station, project) = (idle.station, &idle.station.project);
    let ends_in_stop = |route: &Route<'_>| {
        let end = project.nodes.get(&station.route(route.index).end.id);
        !route.entry.is_forbidden
            && !route.entry.path.sections.is_empty()
            && route.approach().is_ok()
            && end.is_none_or(|node| node.kind != NodeKind::OpenEnd)
    };
    let routes = station.routes().take(station.compilation.routes.len());
    let routes = routes.map(|index| Route::new(station, index));
    let mut routes = Vec::from_iter(routes.filter(ends_in_stop));
    if routes.is_empty() {
        let cause = "no route has room for it at its start, and a stop at its end";
        tests.record(
            "It is stopped if its driver ignores the limits",
            Err(Verdict::Skipped(cause.into())),
        );
    }
    // About the square of the speed that is reached, less for a long overlap to stop in.
    routes.sort_by_key(|Route { entry, .. }| {
        let reached = (entry.speed.value() / 3.6).powi(2).min(entry.path.length.metres() / 2.0);
        (entry.overlap().map_or(0.0, |overlap| overlap.path.length.metres()) - reached) as i64
    });
    // A route that is skipped leaves its place to the next.
    let mut tested = 0;
    for route in routes {
        let test = format!(
            "It is stopped on route {} if its driver ignores the limits and its service brake fails",
            station.route_name(route.index)
        );
        let trial = is_stopped(&mut idle.clone(), route, kind);
        tested += usize::from(!matches!(trial, Err(Verdict::Skipped(_))));
        tests.record(test, trial);
        if tested == BRAKE_TESTS {
            break;
        }
    }
}

/// Tests that the on-board unit stops a driver who ignores the limits. The train is always driven.
/// An overrun that the check has warned of is no failure. Nor is it a pass if such a train stops in
/// time, since this run tries only one of the ways in which it may arrive.
fn is_stopped(lab: &mut Lab<'_>, route: Route<'_>, kind: usize) -> Trial {
    let end = &lab.station.route(route.index).end.id;
    let warned = Finding::Overrun(&lab.station.project.trains[kind].id).skip(lab.station, end);
    if let Err(verdict) = place(lab, route, kind).and_then(|()| drive(lab, route, true)) {
        let has_reached_end =
            |train: &Train<'_>| train.front.ceil() >= route.entry.path.length.metres().floor();
        let has_overrun =
            !lab.violations().is_empty() && lab.trains.first().is_some_and(has_reached_end);
        return Err(warned.filter(|_| has_overrun).unwrap_or(verdict));
    }
    // On a very short route the unit does not let the train move off at all.
    let is_held =
        lab.trains.first().is_some_and(|train| train.cab.command >= Command::ServiceBrake);
    require(lab.statistics.interventions > 0 || is_held, "the on-board unit never intervenes")?;
    warned.map_or(Ok(()), Err)
}

/// Puts a train down at the route's signal. If a light engine reaches back into a section that the
/// route needs, or over one of its machines, a trolley takes its place.
fn place(lab: &mut Lab<'_>, route: Route<'_>, kind: usize) -> Trial {
    route.approach()?;
    let station = lab.station;
    let no_train = || Verdict::Skipped("no train can brake on this layout".into());
    let train = station.project.trains[..].get(kind).ok_or_else(no_train)?;
    for length in [LIGHT_ENGINE, TROLLEY] {
        let placing = Placing {
            number: 1,
            train: train.id.clone(),
            signal: station.device_id(route.signal()).clone(),
            control: if route.entry.is_shunting { Control::OnSight } else { Control::Radio },
            length_m: Some(length),
        };
        let mut placed = lab.clone();
        placed.admits_undetected_trains = true;
        // These machines cannot move once the train is there. A warning and a separate test report
        // that.
        for (machine, state) in route.machines_at_signal() {
            placed.field.devices[machine].put(state);
        }
        if let Err(cause) = placed.act(Action::Place(placing.clone())) {
            // The layout may leave no room for the train, but that is no excuse for a refused
            // image.
            Train::boot_unit(station, &placing).map_err(Verdict::Failed)?;
            return Err(Verdict::Skipped(cause));
        }
        if !route.is_hindered(&placed.field, -placed.trains[0].rear()) {
            *lab = placed;
            return Ok(());
        }
    }
    let no_room =
        || Verdict::Skipped("no vehicle at its signal stands clear of what it needs".into());
    let warned = Finding::Hindrance.skip(station, station.device_id(route.signal()));
    Err(warned.unwrap_or_else(no_room))
}

/// Drives the train at the start signal until it has left, or has come to rest for good.
fn drive(lab: &mut Lab<'_>, route: Route<'_>, ignores_limits: bool) -> Trial {
    if ignores_limits {
        lab.attempt(Action::Break(Fault::IgnoreLimits(1)))?;
        lab.trains[0].lacks_service_brake = true;
    }
    route.clear(lab)?;
    // The check compares only train routes with the trains' brakes.
    let can_stop = |train: &Train<'_>| {
        train.can_stop_on_sight(lab.station, &lab.field, route.entry.path.length.metres())
    };
    if route.entry.is_shunting && !lab.trains.iter().all(can_stop) {
        return Err(Verdict::Skipped(
            "it is too steep for the service brake of the first train".into(),
        ));
    }
    // The authority comes with the next route state telegram.
    lab.wait(5.0 + f64::from(lab.station.project.settings.telegram_period_ms.get()) / 1000.0)?;
    let has_ended = |lab: &Lab<'_>| lab.trains.first().is_none_or(|train| train.at_rest_for > 5.0);
    lab.expect(
        RUNNING_TIME_FACTOR * route.running_time(),
        "the train never comes to rest",
        has_ended,
    )
}
