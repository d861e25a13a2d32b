//! The tests of what only the station's panel can order: other overlaps, and local shunting.

use pointwork_compiler::control::{Choice, LocalArea};
use pointwork_layout::lab::{Action, Operation, Order};
use pointwork_units::Denial;
use pointwork_vital::index::{RouteIndex, SectionIndex};

use super::route::{MOMENT, Route, SETTING};
use super::{Tests, Trial, Verdict, require};
use crate::Lab;

pub fn test_choices(idle: &Lab<'_>, index: RouteIndex, tests: &mut Tests<'_>) {
    let route = Route::new(idle.station, index);
    let can_clear = !route.entry.is_forbidden && !route.entry.path.sections.is_empty();
    for (number, choice) in (1..).zip(route.entry.choices()).filter(|_| can_clear) {
        let test = format!(
            "It clears at {} with other overlap {number}, and needs that clear",
            choice.speed
        );
        tests.run(test, idle, |lab| clears_with(lab, route, choice));
    }
}

fn clears_with(lab: &mut Lab<'_>, route: Route<'_>, choice: &Choice) -> Trial {
    let station = lab.station;
    let key = station.choice_key(choice);
    lab.at_panel(Operation::SetWithOverlap(station.route(route.index).key(), key))?;
    lab.expect(SETTING, "its signal stays at stop", |lab| route.shows_proceed(lab))?;
    let unit = lab.units.running_interlocking();
    let shown = unit.and_then(|unit| unit.indicated_speed(station.device_id(route.signal())));
    // A signal with one speed for all its routes has no indicator.
    let shown = shown.map_or(route.entry.speed.value(), f64::from);
    require(shown <= choice.speed.value(), format!("its signal shows {shown} km/h"))?;
    for section in choice.overlap.path.section_indexes() {
        let mut lab = lab.clone();
        lab.attempt(Action::Break(route.occupation(section)))?;
        let otherwise = format!("it stays clear with {} occupied", station.section(section).name);
        lab.expect(MOMENT, &otherwise, |lab| !route.shows_proceed(lab))?;
    }
    Ok(())
}

pub fn test_area(idle: &Lab<'_>, area: &LocalArea, tests: &mut Tests<'_>) {
    let (station, mut open) = (idle.station, idle.clone());
    let machine = station.as_machine(station.rails.index_of(area.subject));
    let areas = |lab: &Lab<'_>| lab.units.running_interlocking().map(|unit| unit.local_areas());
    let opens = open.at_panel(Operation::HandOver(machine.clone())).and_then(|()| {
        open.expect(SETTING, "it does not open", |lab| {
            matches!(areas(lab).as_deref(), Some([(_, true)]))
        })
    });
    if !tests.record("It is handed over, and opens", opens) {
        return;
    }
    let is_inside = |section: SectionIndex| area.sections.contains(&section.get());
    for route in station.routes().map(|index| Route::new(station, index)) {
        if !route.entry.is_forbidden && route.entry.path.section_indexes().any(is_inside) {
            let test = format!("Route {} into it is refused", station.route_name(route.index));
            tests.run(test, &open, |lab| {
                lab.verdict = None;
                lab.attempt(Action::Local(route.set()))?;
                lab.wait(MOMENT)?;
                require(
                    matches!(lab.verdict, Some((_, Err(Denial::WorkedLocally(_))))),
                    "it is not refused",
                )
            });
        }
    }
    tests.run("It is given back", &open, |lab| {
        lab.at_panel(Operation::Return(machine))?;
        lab.attempt(Action::Confirm)?;
        lab.expect(MOMENT, "it stays handed over", |lab| areas(lab) == Some(Vec::new()))
    });
}

impl Lab<'_> {
    fn at_panel(&mut self, operation: Operation) -> Trial {
        if !self.has_logic() {
            return Err(Verdict::Skipped("the image has no logic".into()));
        }
        self.attempt(Action::Local(Order::TakeControl))?;
        self.attempt(Action::Operate(operation))
    }
}
