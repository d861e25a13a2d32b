//! Moving things on the drawing. This changes no length and no route.

use std::collections::BTreeSet;

use super::Change;
use crate::schematic::{corners_of, elbow};
use crate::{Edit, Id, Project, Spot, Vector};

impl Project {
    /// The tracks that moving these nodes and tracks would redraw, each with its new path.
    pub fn shifted_paths(&self, ids: &BTreeSet<Id>, by: Vector) -> Vec<(Id, Vec<Spot>)> {
        let nodes = self.nodes_moved_with(ids);
        let shifted = |spot: Spot| (Vector::from(spot) + by).rounded();
        let redrawn = self.tracks.iter().filter_map(|track| {
            let moves = [&track.start, &track.end].map(|end| nodes.contains(&end.node));
            if !moves.contains(&true) {
                return None;
            }
            let mut path = self.schematic.spots(track)?;
            match moves {
                [true, true] => {
                    for spot in &mut path {
                        *spot = shifted(*spot);
                    }
                }
                [true, false] => path = dragged(&path, shifted(path[0])),
                _ => {
                    path.reverse();
                    path = dragged(&path, shifted(path[0]));
                    path.reverse();
                }
            }
            Some((track.id.clone(), path))
        });
        redrawn.collect()
    }

    pub(super) fn nodes_moved_with(&self, ids: &BTreeSet<Id>) -> BTreeSet<Id> {
        let tracks = ids.iter().filter_map(|id| self.tracks.get(id));
        let ends = tracks.flat_map(|track| [&track.start.node, &track.end.node]);
        ends.chain(ids.iter().filter(|id| self.nodes.get(id).is_some())).cloned().collect()
    }
}

impl Change<'_> {
    /// Moves nodes and tracks. The tracks that lead to them follow, at 45 degrees.
    pub fn shift(&mut self, ids: &BTreeSet<Id>, by: Vector) {
        for (track, path) in self.project.shifted_paths(ids, by) {
            self.set_bends(&track, corners_of(path));
        }
        for node in self.project.nodes_moved_with(ids) {
            let spot = self.spot(&node).map(|spot| (Vector::from(spot) + by).rounded());
            self.apply(Edit::Place(node, spot));
        }
    }
}

/// `path` with its first spot moved, and its first corner moved to suit.
fn dragged(path: &[Spot], first: Spot) -> Vec<Spot> {
    let fixed = &path[2.min(path.len() - 1)..];
    let is_diagonal = |a: Spot, b: Spot| a.x != b.x && a.y != b.y;
    let corner = elbow(first, fixed[0], path.len() == 2 || is_diagonal(path[0], path[1]));
    [first].into_iter().chain(corner).chain(fixed.iter().copied()).collect()
}
