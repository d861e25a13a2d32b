//! Draws a schematic from the topology alone: level lines, 45-degree links, and the legs of all
//! points on their true sides.
//!
//! 1. [`sketch`] lays the network out from west to east, in its real order.
//! 2. [`lines`] chains the straight roads into lines, and gives each a level.
//! 3. [`spacing`] makes room for symbols and links, and traces the tracks.

mod lines;
mod sketch;
mod spacing;

use crate::{Project, Schematic};

/// Draws a project's schematic. Separate networks lie one below the other, the largest first.
pub fn arrange(project: &Project) -> Schematic {
    let mut schematic = Schematic::default();
    let mut top = 0;
    for sketch in sketch::networks(project) {
        let levels = lines::levels(&sketch);
        top = spacing::draw(&sketch, &levels, top, &mut schematic);
    }
    schematic
}

impl Project {
    /// Draws a project that was written without a schematic, or with only a part of one.
    pub fn complete_drawing(&mut self) {
        if self.nodes.iter().any(|node| !self.schematic.nodes.contains_key(&node.id)) {
            self.schematic = arrange(self);
        }
    }
}
