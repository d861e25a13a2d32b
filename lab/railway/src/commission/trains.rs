//! The tests with a train on the rails. It runs as a light engine, so that it fits at every signal.

use pointwork_layout::lab::{Action, Control, Fault, Placing};
use pointwork_layout::{Metres, NodeKind};
use pointwork_units::Standing;

use super::route::Route;
use super::{Tests, Trial, Verdict, require};
use crate::Lab;
use crate::train::Train;

const LIGHT_ENGINE: Metres = Metres::whole(20);
/// A train that stops within this many metres of the end has run the route.
const NEAR_THE_END: f64 = 60.0;
/// For each train, on the routes where it gets fastest.
const BRAKE_TESTS: usize = 5;

pub fn runs(lab: &mut Lab<'_>, route: Route<'_>) -> Trial {
    drive(lab, route, 0, false)?;
    let Some(train) = lab.trains.first() else { return Ok(()) };
    require(train.cab.standing != Standing::Tripped, "the train is tripped")?;
    let short = route.entry.path.length.metres() - train.front;
    require(short <= NEAR_THE_END, format!("the train stops {short:.0} m short"))
}

pub fn test_brakes(idle: &Lab<'_>, kind: usize, tests: &mut Tests<'_>) {
    let (bench, project) = (idle.bench, &idle.bench.project);
    let ends_in_stop = |route: &Route<'_>| {
        let end = project.nodes.get(&bench.compilation.route(route.at).end.id);
        !route.entry.is_forbidden
            && route.approach().is_ok()
            && end.is_none_or(|own| own.kind != NodeKind::OpenEnd)
    };
    let routes = (0..bench.compilation.routes.len()).map(|at| Route::new(bench, at));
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
        (entry.overlap().map_or(0.0, |own| own.path.length.metres()) - reached) as i64
    });
    for route in routes.into_iter().take(BRAKE_TESTS) {
        let test = format!(
            "It is stopped on route {} if its driver ignores the limits and its service brake fails",
            bench.route_name(route.at)
        );
        tests.run(test, idle, |lab| {
            drive(lab, route, kind, true)?;
            require(lab.statistics.interventions > 0, "the on-board unit never intervenes")
        });
    }
}

/// From the start signal until the train has left, or has come to rest for good.
fn drive(lab: &mut Lab<'_>, route: Route<'_>, kind: usize, ignores_limits: bool) -> Trial {
    route.approach()?;
    let (bench, skipped) = (lab.bench, |cause: &str| Verdict::Skipped(cause.into()));
    let placing = Placing {
        number: 1,
        train: bench.project.trains[..]
            .get(kind)
            .ok_or(skipped("no train can brake on this layout"))?
            .id
            .clone(),
        signal: bench.device_id(route.signal()).clone(),
        control: if route.entry.is_shunting { Control::OnSight } else { Control::Radio },
        length_m: Some(LIGHT_ENGINE),
    };
    if let Err(cause) = lab.act(Action::Place(placing.clone())) {
        // The layout may leave no room for the train, but it is no excuse for a refused image.
        Train::boot_unit(bench, &placing).map_err(Verdict::Failed)?;
        return Err(Verdict::Skipped(cause));
    }
    if route.sections().into_iter().any(|own| lab.field.occupied[own]) {
        return Err(skipped("a train at its signal reaches into a section that it needs clear"));
    } else if ignores_limits {
        lab.attempt(Action::Break(Fault::IgnoreLimits(1)))?;
        lab.trains[0].lacks_service_brake = true;
    }
    route.clear(lab)?;
    lab.wait(5.0)?;
    let has_ended = |lab: &Lab<'_>| lab.trains.first().is_none_or(|own| own.at_rest_for > 5.0);
    lab.expect(route.running_time(), "the train never comes to rest", has_ended)
}
