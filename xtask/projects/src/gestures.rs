//! Edits a project as an engineer might, at places that a seed picks.

use std::collections::BTreeSet;

use pointwork_layout::{
    Axis, Change, GRID, Junction, NodeKind, ObjectKind, Project, RangeKind, Spot, Stamp, Track,
    Vector,
};

use crate::Dice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Split,
    Join,
    Reverse,
    SwapSides,
    Mirror,
    Shift,
    Rename,
    Draw,
    Stamp,
    Paste,
    DeleteTracks,
    DeleteNode,
    Resize,
    SetJunction,
    MoveObject,
    AddDetector,
    SetRange,
    /// Closes a track, or opens it again.
    SetUse,
}

impl Gesture {
    /// These leave every rail and every signal where it was.
    pub const HARMLESS: [Self; 6] =
        [Self::Split, Self::Join, Self::Reverse, Self::SwapSides, Self::Shift, Self::Rename];

    pub const ALL: [Self; 18] = [
        Self::Split,
        Self::Join,
        Self::Reverse,
        Self::SwapSides,
        Self::Mirror,
        Self::Shift,
        Self::Rename,
        Self::Draw,
        Self::Stamp,
        Self::Paste,
        Self::DeleteTracks,
        Self::DeleteNode,
        Self::Resize,
        Self::SetJunction,
        Self::MoveObject,
        Self::AddDetector,
        Self::SetRange,
        Self::SetUse,
    ];
}

#[derive(Debug)]
pub struct Gestures(Dice);

impl Gestures {
    pub fn new(seed: u64) -> Self {
        Self(Dice::new(seed))
    }

    pub fn any_of(&mut self, gestures: &[Gesture]) -> Gesture {
        self.0.pick(gestures)
    }

    /// Performs a gesture as one whole change.
    pub fn edit(&mut self, project: &mut Project, gesture: Gesture) {
        let mut change = Change::new(project);
        self.perform(&mut change, gesture);
        change.finish();
    }

    pub fn perform(&mut self, change: &mut Change<'_>, gesture: Gesture) {
        let (dice, project) = (&mut self.0, change.project());
        if project.tracks.is_empty() {
            return change.draw(&[[0, 0].into(), [20 * GRID, 0].into()]);
        }
        let [track, other] = [(); 2].map(|()| dice.pick(&project.tracks));
        let (node, tracks) =
            (dice.pick(&project.nodes), [track.id.clone(), other.id.clone()].into());
        let [offset, other_offset] = [(); 2].map(|()| dice.offset(track.length));
        let step = Vector::from(Spot::from([(); 2].map(|()| dice.number(-4..=4) * 2 * GRID)));
        match gesture {
            Gesture::Split => _ = change.split(&track.id, offset),
            Gesture::Join => {
                let connections =
                    project.nodes.iter().filter(|node| node.kind == NodeKind::Connection);
                if let Some(connection) = dice.any_of(connections).cloned() {
                    change.join(&connection.id);
                }
            }
            Gesture::Reverse => change.reverse(&track.id),
            Gesture::SwapSides => {
                let junctions = project.nodes.iter().filter(|node| node.kind.is_junction());
                change.swap_sides(&dice.any_of(junctions).unwrap_or(&node).id.clone());
            }
            Gesture::Mirror => {
                change.mirror(&tracks, dice.pick(&[Axis::Horizontal, Axis::Vertical]))
            }
            Gesture::Shift => change.shift(&BTreeSet::from([node.id]), step),
            Gesture::Rename => {
                let object = dice.any_of(&project.objects).map(|object| object.id.clone());
                for id in object.into_iter().chain([node.id, track.id]) {
                    let Some(mut element) = change.project().element(&id) else { continue };
                    *element.name_mut() = format!("Renamed {}", dice.number(1..=9999));
                    change.replace(element);
                }
            }
            Gesture::Draw => {
                let (from, near) = (spot_on(dice, project, &track), spot_on(dice, project, &other));
                let to = dice.pick(&[near, (Vector::from(near) + step).rounded()]);
                change.draw(&project.stroke(from, to));
            }
            Gesture::Stamp => {
                let stamp = dice.pick(&[Stamp::Crossover, Stamp::PassingLoop, Stamp::Ladder]);
                let flip = Vector::new(dice.pick(&[1.0, -1.0]), dice.pick(&[1.0, -1.0]));
                for stroke in stamp.strokes(spot_on(dice, project, &track), flip) {
                    change.draw(&stroke);
                }
            }
            Gesture::Paste => _ = change.paste(&project.extract(&tracks), step),
            Gesture::DeleteTracks => change.delete(&tracks),
            Gesture::DeleteNode => change.delete(&BTreeSet::from([node.id])),
            Gesture::Resize => change.resize(&track.id, offset + other_offset),
            Gesture::SetJunction => {
                let junctions = [Junction::SingleSlip, Junction::DoubleSlip, Junction::Bridge];
                change.set_junction(&node.id, dice.pick(&junctions));
            }
            Gesture::MoveObject => {
                let on_track = project.objects.iter().filter(|object| object.track == track.id);
                if let Some(mut object) = dice.any_of(on_track).cloned() {
                    object.offset = offset;
                    change.replace(object);
                }
            }
            Gesture::AddDetector => _ = change.add_object(&track.id, offset, ObjectKind::Detector),
            Gesture::SetUse => {
                let mut track = track;
                track.out_of_use = !track.out_of_use;
                change.replace(track);
            }
            Gesture::SetRange => {
                let span = offset.min(other_offset)..offset.max(other_offset);
                if !span.is_empty() {
                    change.set_range(&track.id, span, RangeKind::ReducedAdhesion);
                }
            }
        }
    }
}

/// A spot of the grid that lies on the track's drawing, or next to it.
fn spot_on(dice: &mut Dice, project: &Project, track: &Track) -> Spot {
    let Some(line) = project.schematic.line(track) else { return Spot::default() };
    let Spot { x, y } = line.at(line.length() * dice.hundredths(0..=100)).0.rounded();
    [x, y].map(|ordinate| (ordinate + GRID / 2).div_euclid(GRID) * GRID).into()
}
