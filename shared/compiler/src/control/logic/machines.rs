//! Points call: when points and derailers are driven.

use std::collections::BTreeMap;

use pointwork_vital::index::DeviceIndex;
use pointwork_vital::logic::{Restart, Role};

use super::blocks::is_blocked;
use super::detection::clear;
use super::equations::{Equations, Terms, Value, all, any, none, of_device, of_setting};
use super::overlaps::Choices;
use super::station::{Equipment, Need, Station};

/// A machine that has not arrived within this time is cut off, until it is asked for again.
const THROW_MS: u32 = 12_000;

fn movable(station: &Station) -> impl Iterator<Item = (DeviceIndex, &Equipment)> {
    station.devices().filter(|(_, equipment)| equipment.is_movable)
}

/// Writes whether each machine may be moved, or rests where it is needed.
pub fn write_movable(logic: &mut Equations, station: &Station) {
    for (device, equipment) in movable(station) {
        for need in equipment.states.map(|state| (device, state)) {
            let is_leaving = of_setting(Role::Driven, station.opposite(need)).before();
            let rests = of_setting(Role::Detected, need) & !is_leaving;
            let may_lie = all(equipment.section.map(clear)) | rests;
            logic.gate(of_setting(Role::Movable, need), may_lie & !is_blocked(device));
        }
    }
    // A route's lock traps the key, so a route that found the machine lying wrong could never clear.
    for (device, equipment) in station.devices().filter(|(_, equipment)| equipment.is_key_locked) {
        for need in equipment.states.map(|state| (device, state)) {
            let lies = of_setting(Role::Detected, need);
            logic.gate(of_setting(Role::Movable, need), lies & !is_blocked(device));
        }
    }
}

/// What must be true for the machines among these needs to be given to a route.
pub fn can_be_laid(
    station: &Station,
    needs: impl Iterator<Item = Need>,
) -> impl Iterator<Item = Value> {
    needs.filter(|(_, state)| state.is_of_machine()).map(|need @ (device, _)| {
        let equipment = &station.devices[device.get()];
        match equipment.is_movable || equipment.is_key_locked {
            true => of_setting(Role::Movable, need),
            false => !is_blocked(device),
        }
    })
}

pub fn write_drives(logic: &mut Equations, station: &Station, choices: &Choices) {
    let (mut calls, mut recalls) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for route in &station.routes {
        let overlaps = choices.held_by(route).flat_map(|(overlap, latch)| {
            station.overlaps[overlap].needs.iter().map(move |&need| (need, Some(latch)))
        });
        for (need, overlap) in route.needs.iter().map(|&(need, _)| (need, None)).chain(overlaps) {
            calls.entry(need).or_default().push(route.value(Role::Wanted) & all(overlap));
            let (recalls, accepted) =
                (recalls.entry(need.0).or_default(), route.value(Role::SetAccepted));
            if recalls.last() != Some(&accepted) {
                recalls.push(accepted);
            }
        }
    }
    // Coupled machines read each other's orders.
    for (device, equipment) in movable(station).filter(|(_, equipment)| equipment.takes_orders) {
        for state in equipment.states {
            logic.order(of_setting(Role::ThrowOrder, (device, state)));
            if station.areas.working(device).is_some() {
                logic.order(of_setting(Role::LocalThrowOrder, (device, state)));
            }
        }
    }
    for (device, equipment) in movable(station) {
        for need in equipment.states.map(|state| (device, state)) {
            let by_routes = any(calls.remove(&need).unwrap_or_default());
            logic
                .gate(of_setting(Role::Called, need), by_routes | any(station.areas.holding(need)));
        }
        logic.gate(
            of_device(Role::Recalled, device),
            any(recalls.remove(&device).unwrap_or_default()) | any(station.areas.recalling(device)),
        );
        write_drive(logic, station, device, equipment);
    }
}

fn write_drive(
    logic: &mut Equations,
    station: &Station,
    device: DeviceIndex,
    equipment: &Equipment,
) {
    let needs = equipment.states.map(|state| (device, state));
    let is_free = all(equipment.section.map(clear));
    let area = station.areas.working(device);
    let is_central = none(area.map(|area| area.value(Role::AreaHandedOver)));
    let thrown = |need| equipment.takes_orders.then(|| of_setting(Role::ThrowAccepted, need));
    for (need, accepted) in needs.into_iter().filter_map(|need| Some((need, thrown(need)?))) {
        let partner = equipment.partner_for(need.1);
        let orders =
            |role| any([need].into_iter().chain(partner).map(|need| of_setting(role, need)));
        let locally =
            area.map(|area| orders(Role::LocalThrowOrder) & area.value(Role::AreaOpen).before());
        let ordered = (orders(Role::ThrowOrder) & is_central.clone() | any(locally))
            & is_free.clone()
            & all(partner.map(|need| of_setting(Role::Movable, need)));
        // In an emergency, the operator vouches that no vehicle is in this machine's section.
        let forced = logic.order(of_setting(Role::ForceOrder, need));
        logic.gate(
            accepted,
            (ordered | forced & is_central.clone())
                & is_unlocked(device, equipment)
                & !is_blocked(device),
        );
    }
    let restores = write_restoring(logic, station, device, equipment, is_central);
    let overdue = needs.map(|need| {
        logic.timer(
            of_setting(Role::ThrowTimer, need),
            THROW_MS,
            of_setting(Role::Driven, need).before(),
        )
    });
    let failed = of_device(Role::ThrowFailed, device);
    let is_asked_again =
        needs.into_iter().filter_map(thrown).chain([of_device(Role::Recalled, device)]);
    logic.latch(failed, Restart::Off, (any(overdue) | failed.before()) & none(is_asked_again));

    for (need, overdue) in needs.into_iter().zip(overdue) {
        let (driven, opposite) = (of_setting(Role::Driven, need), station.opposite(need));
        let restored = any(restores.clone().filter(|_| equipment.normal == Some(need.1)));
        let called = (of_setting(Role::Called, need) | restored) & !failed & is_free.clone();
        // A throw goes on if its section becomes occupied, since halfway is the worst place to stop.
        let goes_on = driven.before() & !overdue & none(thrown(opposite));
        // A driver may still see the signal that the lock of the previous cycle served.
        let against = of_setting(Role::LockedAs, opposite);
        let moves = any(thrown(need)) | (called | goes_on) & !is_blocked(device);
        logic.latch(
            driven,
            Restart::Off,
            moves & !of_setting(Role::Detected, need) & !against & !against.before(),
        );
    }
}

/// Whether no route locks a machine, nor the one that is coupled with it.
fn is_unlocked(device: DeviceIndex, equipment: &Equipment) -> Terms {
    let partner = equipment.partner.map(|[(partner, _), _]| partner);
    none([device].into_iter().chain(partner).map(|device| of_device(Role::Locked, device)))
}

/// Returns when a self-restoring machine is to go back. One that the operator has thrown away from
/// its normal position stays there until a route has used it. One that a shunter has thrown goes back
/// once it `is_central` again.
fn write_restoring(
    logic: &mut Equations,
    station: &Station,
    device: DeviceIndex,
    equipment: &Equipment,
    is_central: Terms,
) -> Option<Terms> {
    let normal = (device, equipment.normal.filter(|_| equipment.takes_orders)?);
    let [back, away] =
        [normal, station.opposite(normal)].map(|need| of_setting(Role::ThrowAccepted, need));
    let (left, is_unlocked) =
        (of_device(Role::LeftReversed, device), is_unlocked(device, equipment));
    logic.latch(
        left,
        Restart::Kept,
        (away | left.before() & !back & is_unlocked.clone()) & is_central.clone(),
    );
    let partner = equipment.partner_for(normal.1).map(|need| of_setting(Role::Movable, need));
    Some(is_unlocked & is_central & !left & all(partner))
}
