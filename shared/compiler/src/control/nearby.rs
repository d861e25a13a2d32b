//! What lies around a route, for a form that offers things to add to its row.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use foldhash::HashSet;
use pointwork_layout::{Length, Project};

use super::network::Joint;
use super::{ControlTable, Device};

/// Further away than this, nothing bears on a route.
const REACH: Length = Length::from_whole_metres(1500);

#[derive(Clone, Debug, Default)]
pub struct Nearby {
    pub sections: BTreeSet<usize>,
    pub devices: Vec<Device>,
    /// The entries that start in the neighbourhood.
    pub entries: Vec<usize>,
}

impl ControlTable {
    /// All that can be reached from an entry's path within a short way, with any reversals.
    #[doc(hidden)]
    pub fn nearby(&self, project: &Project, entry: usize) -> Nearby {
        let (network, ways) = (&self.network, &self.entries[entry].path.ways);
        let both_ways = ways.iter().flat_map(|&way| [way, way.reversed()]);
        let mut nearest_first =
            BinaryHeap::from_iter(both_ways.map(|way| (Reverse(Length::ZERO), way)));
        let (mut seen, mut objects, mut nodes) =
            (HashSet::default(), HashSet::default(), HashSet::default());
        let mut sections = BTreeSet::new();
        while let Some((Reverse(run), way)) = nearest_first.pop() {
            if run > REACH || !seen.insert(way.number()) {
                continue;
            }
            sections.extend(self.section_of_piece[way.piece()].map(|section| section.get()));
            let run = Reverse(run + network.length(way));
            match network.ahead(way) {
                Joint::Object(object) => {
                    objects.insert(object);
                    nearest_first.push((run, way.next()));
                }
                Joint::Node(node, _) => {
                    nodes.insert(node.get());
                    nearest_first.extend(network.arms(node).map(|arm| (run, arm)));
                }
                Joint::Loose => {}
            }
        }
        let is_near = |device: &Device| match *device {
            Device::Points(node) | Device::SlipA(node) | Device::SlipB(node) => {
                nodes.contains(&node)
            }
            Device::Derailer(object) | Device::Signal(object) => objects.contains(&object),
        };
        let devices = self.device_sections(project).into_iter().map(|(device, _)| device);
        let entries =
            (0..self.entries.len()).filter(|&at| objects.contains(&self.entries[at].signal));
        Nearby { sections, devices: devices.filter(is_near).collect(), entries: entries.collect() }
    }
}
