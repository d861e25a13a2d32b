//! Gives machines key locks, normal positions and couplings.

use pointwork_compiler::compile;
use pointwork_layout::{Change, NodeKind, ObjectKind, Project, Working};

use crate::Dice;

pub fn vary(dice: &mut Dice, project: &mut Project) {
    let whole = project.clone();
    let mut change = Change::new(project);
    for mut node in whole.nodes.iter().cloned() {
        if let NodeKind::Points(points) = &mut node.kind {
            if dice.one_in(5) {
                points.worked = Working::KeyLocked;
            } else if points.worked == Working::Interlocking && points.fixed.is_none() {
                points.restores_to = dice.maybe(4, |dice| dice.side());
            }
        } else if let NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) = &mut node.kind
            && dice.one_in(4)
        {
            slip.worked = Working::KeyLocked;
        }
        change.replace(node);
    }
    for mut object in whole.objects.iter().cloned() {
        if let ObjectKind::Derailer(derailer) = &mut object.kind {
            if dice.one_in(3) {
                derailer.worked = Working::KeyLocked;
            }
            derailer.restores = derailer.worked == Working::Interlocking;
            change.replace(object);
        }
    }
    couple(dice, project);
}

/// Tries a few couplings, and keeps those that give no error.
fn couple(dice: &mut Dice, project: &mut Project) {
    for _ in 0..3 {
        let all = project.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Points(_)));
        let Some(mut node) = dice.any_of(all).cloned() else { return };
        if let NodeKind::Points(points) = &mut node.kind {
            points.coupled_by = Some(dice.side());
        }
        let mut coupled = project.clone();
        Change::new(&mut coupled).replace(node);
        if compile(&coupled).errors().next().is_none() {
            *project = coupled;
        }
    }
}
