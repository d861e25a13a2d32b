//! What a shunting or calling-on route may do that a train route may not.

use pointwork_layout::{NodeKind, ObjectKind, Speed};
use pointwork_vital::index::SectionIndex;

use super::network::{Joint, Way};
use super::{ControlContext, Entry, derailer_section};

impl ControlContext<'_> {
    /// The highest speed of a move from this shunting signal.
    pub(super) fn shunting_speed(self, signal: usize) -> Speed {
        let rules = self.project.settings.rules.shunting;
        if self.calls_on(signal) { rules.calling_on_speed } else { rules.speed }
    }

    /// Whether the signal may clear toward vehicles in the route's last section. An earlier section
    /// must put the signal back behind the move, and the vehicles must stand on plain track.
    pub(super) fn may_end_occupied(self, entry: &Entry) -> bool {
        let is_allowed =
            self.project.settings.rules.shunting.into_occupied_track || self.calls_on(entry.signal);
        let Some((&last, earlier @ [_, ..])) = entry.stages().split_last() else { return false };
        entry.is_shunting
            && is_allowed
            && !earlier.contains(&last)
            && entry.approach != Some(last)
            && self.sections.list[last].junctions.is_empty()
            && !self.has_derailer(entry, SectionIndex::new(last))
            && !self.is_open_to_line(entry, SectionIndex::new(last))
    }

    /// Whether a train from beyond the plan can come into this section of plain track before it has
    /// passed a main signal. What occupies the section may then be running at line speed.
    fn is_open_to_line(self, entry: &Entry, section: SectionIndex) -> bool {
        let Self { project, network, sections, .. } = self;
        let leads_to_line = |start: Way| {
            let verdict =
                network.plain_track(start).find_map(|(way, _)| match network.ahead(way) {
                    Joint::Node(node, _) => {
                        (network.kind(node) == NodeKind::OpenEnd).then_some(true)
                    }
                    Joint::Object(signal) => {
                        let faces_line = project.objects[signal].route_direction().is_some()
                            && network.beyond(signal) == Some(way.reversed());
                        (faces_line && sections.approach(network, signal) != Some(section))
                            .then_some(false)
                    }
                    Joint::Loose => Some(true),
                });
            verdict == Some(true)
        };
        let entering = entry.path.ways.iter().find(|&&way| sections.at(way) == Some(section));
        entering.is_some_and(|&way| leads_to_line(way) || leads_to_line(way.reversed()))
    }

    fn calls_on(self, signal: usize) -> bool {
        matches!(self.project.objects[signal].kind, ObjectKind::Signal(signal) if signal.calls_on)
    }

    /// Whether vehicles in this section of plain track would keep a derailer from moving.
    fn has_derailer(self, entry: &Entry, section: SectionIndex) -> bool {
        let Self { project, network, sections, .. } = self;
        let entering = entry.path.ways.iter().find(|&&way| sections.at(way) == Some(section));
        let inside =
            entering.into_iter().flat_map(|&way| network.plain_track(way)).map(|(way, _)| way);
        let inside = inside.take_while(|&way| sections.at(way) == Some(section));
        entry.path.ways.iter().copied().chain(inside).any(|way| {
            let Joint::Object(at) = network.ahead(way) else { return false };
            let ObjectKind::Derailer(derailer) = project.objects[at].kind else { return false };
            let before = way.direction().pick(way, way.next().reversed());
            derailer_section(network, &sections.of_piece, before, derailer) == Some(section)
        })
    }
}
