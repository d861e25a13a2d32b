//! Closes track, fixes points, leaves devices to be worked by hand, makes signals virtual or mere
//! route ends, and names sections.

use pointwork_compiler::control::name_section;
use pointwork_layout::{Change, NodeKind, ObjectKind, PassedBy, Project, Working};

use crate::Dice;

pub fn vary(dice: &mut Dice, project: &mut Project) {
    let whole = project.clone();
    let mut change = Change::new(project);
    for mut track in whole.tracks.iter().cloned() {
        track.out_of_use = dice.one_in(20);
        change.replace(track);
    }
    for mut node in whole.nodes.iter().cloned() {
        match &mut node.kind {
            NodeKind::Points(points) => {
                points.fixed = dice.maybe(8, |dice| points.sprung.unwrap_or_else(|| dice.side()));
                // A spring is most often found on hand points.
                points.worked = working(dice, if points.sprung.is_some() { 2 } else { 8 });
            }
            NodeKind::SingleSlip(slip) | NodeKind::DoubleSlip(slip) => {
                slip.worked = working(dice, 4)
            }
            NodeKind::BufferStop
            | NodeKind::OpenEnd
            | NodeKind::Connection
            | NodeKind::Crossing => {}
        }
        change.replace(node);
    }
    for mut object in whole.objects.iter().cloned() {
        let stops_moves = object.governed_direction().is_some();
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.cannot_show_stop = stops_moves && dice.one_in(8);
            signal.end_only = stops_moves && dice.one_in(25);
            change.replace(object);
        } else if let ObjectKind::Derailer(derailer) = &mut object.kind {
            derailer.worked = working(dice, 3);
            change.replace(object);
        } else if object.kind == ObjectKind::Detector && dice.one_in(3) {
            name_section(&mut change, &object.id, dice.direction(), &dice.name());
        }
    }
}

/// Gives some main signals a marker light.
pub fn switch_off_signals(dice: &mut Dice, project: &mut Project) {
    let main_signals = project.objects.iter().filter(|object| object.route_direction().is_some());
    let main_signals = Vec::from_iter(main_signals.cloned());
    let mut change = Change::new(project);
    for mut object in main_signals {
        if let ObjectKind::Signal(signal) = &mut object.kind {
            signal.passed_by =
                dice.maybe(4, |dice| dice.pick(&[PassedBy::Trains, PassedBy::Shunting]));
        }
        change.replace(object);
    }
}

/// By hand, one time in `count`.
fn working(dice: &mut Dice, count: u32) -> Working {
    if dice.one_in(count) { Working::Hand } else { Working::Interlocking }
}
