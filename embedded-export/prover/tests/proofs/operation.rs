//! Blocks and emergency orders are proved, and logic that gets one of them wrong is caught.

use pointwork_layout::lab::Operation;
use pointwork_layout::{Change, NodeKind, Points, Side, Working};
use pointwork_prover::PropertyKind::{self, BlockHolds, NoDerailment, NoMovementUnderTrain};
use pointwork_prover::{Event, Verdict};
use pointwork_vital::logic::{Kind, Restart, Role};

use crate::support::{Station, case, example, violations};

fn passing_loop() -> Station {
    Station::new(example("passing-loop"))
}

/// Asserts that the first violation is of one of these kinds. Returns the panel's orders before it.
#[track_caller]
fn assert_caught(station: &Station, kinds: &[PropertyKind]) -> Vec<Operation> {
    let proof = station.prove();
    let violated = violations(&proof);
    assert!(violated.first().is_some_and(|(kind, _)| kinds.contains(kind)), "{violated:?}");
    let events = proof.counterexample.unwrap().steps.concat().into_iter();
    events
        .filter_map(|event| if let Event::Operation(order) = event { Some(order) } else { None })
        .collect()
}

#[test]
fn each_emergency_order_is_named_as_an_assumption() {
    let proof = passing_loop().prove();
    assert_eq!(proof.result, Verdict::Proved);
    for order in ["emergency order to free a route", "emergency order to force points"] {
        assert!(proof.assumptions.iter().any(|assumption| assumption.contains(order)), "{order}");
    }
}

#[test]
fn a_block_that_is_not_heeded() {
    for (block, equation) in [
        (Role::SectionBlocked, Role::Unblocked),
        (Role::SectionBlocked, Role::OverlapSecure),
        (Role::DeviceBlocked, Role::Unblocked),
        (Role::DeviceBlocked, Role::Secured),
        (Role::DeviceBlocked, Role::Driven),
        (Role::DeviceBlocked, Role::ThrowAccepted),
    ] {
        let orders = assert_caught(&passing_loop().with(block, equation, true), &[BlockHolds]);
        assert!(orders.iter().any(|order| matches!(order, Operation::Block(_))), "{equation:?}");
    }
}

#[test]
fn a_block_that_a_restart_forgets() {
    let forgetful = Kind::Latch { is_on_when_cold: false, restart: Restart::Off };
    for role in [Role::SectionBlocked, Role::DeviceBlocked] {
        assert_caught(&passing_loop().with_kind(role, forgetful), &[BlockHolds]);
    }
}

/// The order is given in the model, so what the operator does not vouch for is still proved.
#[test]
fn an_emergency_order_that_moves_locked_points() {
    let station = passing_loop();
    let readings = Vec::from_iter(station.readings().into_iter().filter(|reading| {
        (reading.equation.role, reading.read.role) == (Role::Driven, Role::LockedAs)
    }));
    let of_orders = station.readings().into_iter().filter(|reading| {
        (reading.equation.role, reading.read.role) == (Role::ThrowAccepted, Role::Locked)
    });
    // The emergency order has the second of the two terms.
    let unheeded = readings.into_iter().chain(of_orders.skip(1).step_by(2));
    let kinds = [NoMovementUnderTrain, NoDerailment, PropertyKind::SafeProceed];
    let orders = assert_caught(&station.forced(unheeded, true), &kinds);
    assert!(orders.iter().any(|order| matches!(order, Operation::Force(..))), "{orders:?}");
}

/// The points P lead at right into a siding with a derailer.
fn siding(edit: fn(&mut Points)) -> Station {
    let mut project = case("derailer");
    let mut node = project.nodes.get("P").unwrap().clone();
    let NodeKind::Points(points) = &mut node.kind else { panic!("they are points") };
    edit(points);
    Change::new(&mut project).replace(node);
    Station::new(project)
}

#[test]
fn self_restoring_coupled_and_key_locked_machines_are_proved() {
    let edits: [fn(&mut Points); 3] = [
        |points| points.restores_to = Some(Side::Right),
        |points| (points.restores_to, points.coupled_by) = (Some(Side::Left), Some(Side::Right)),
        |points| points.worked = Working::KeyLocked,
    ];
    for edit in edits {
        assert_eq!(siding(edit).prove().result, Verdict::Proved);
    }
}

#[test]
fn points_that_restore_under_a_vehicle() {
    let station = siding(|points| points.restores_to = Some(Side::Right));
    assert_caught(&station.with(Role::Clear, Role::Driven, true), &[NoMovementUnderTrain]);
}

#[test]
fn a_key_that_is_not_held() {
    let station = siding(|points| points.worked = Working::KeyLocked);
    let kinds = [NoDerailment, PropertyKind::SafeProceed];
    assert_caught(&station.with(Role::LockedAs, Role::Locked, false), &kinds);
}
