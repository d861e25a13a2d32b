//! The train routes that are not forbidden, with their overlaps and danger points.

use std::collections::{HashMap, HashSet};

use pointwork_compiler::Route;
use pointwork_compiler::control::{Entry, Overlap, Path};
use pointwork_layout::{Id, Length, Port, Project};

use super::interlocking::{blades, switch_id};
use super::tag::word;
use super::{Export, Groups, Tag, added, escaped};

/// `sections` has the id of each section of the control table.
pub fn write(export: &Export<'_, '_>, sections: &[String], groups: &mut Groups) {
    let mut writer = Writer {
        project: export.project,
        sections,
        groups,
        overlaps: HashMap::new(),
        danger_points: HashSet::new(),
    };
    let rows = export.compiled.routes.iter().zip(&export.compiled.control.entries);
    for (number, (route, entry)) in rows.filter(|(route, _)| !route.forbidden).enumerate() {
        let has_own_danger_point = (route.end_signal(export.project, &export.compiled.graph))
            .is_some_and(|signal| signal.danger_point.is_some());
        writer.route(route, entry, has_own_danger_point, &format!("_x_route{}", number + 1));
    }
}

struct Writer<'a> {
    project: &'a Project,
    sections: &'a [String],
    groups: &'a mut Groups,
    /// The id of each overlap that is written, by its signal, position string and length.
    overlaps: HashMap<(&'a Id, &'a str, Length), String>,
    danger_points: HashSet<String>,
}

impl<'a> Writer<'a> {
    fn route(&mut self, route: &'a Route, entry: &'a Entry, has_own_danger_point: bool, id: &str) {
        let passages = entry.path.passages.iter().map(|(passage, _)| passage);
        let facing = (passages.clone()).filter_map(|passage| {
            self.position("facingSwitchInPosition", passage.node, passage.to)
        });
        let trailing = passages.filter_map(|passage| {
            self.position("trailingSwitchInPosition", passage.node, passage.from)
        });
        let start = Tag::with_id("routeEntry", format!("{id}_x_entry"))
            .refer("refersTo", added(&route.start.id, "il"));
        let element = Tag::with_id("route", id)
            .child(Tag::name("objectName", &route.id()))
            .children(facing.chain(trailing))
            .refer_to_each("hasTvdSection", self.sections_of(&entry.path))
            .child(start);

        let end = &route.end.id;
        let mut exit = Tag::with_id("routeExit", format!("{id}_x_exit"))
            .refer("refersTo", entry.end_signal.map_or_else(|| escaped(end), |_| added(end, "il")));
        if let Some(overlap) = entry.overlap() {
            let danger_point = match has_own_danger_point {
                true => added(end, "danger"),
                false => self.derived_danger_point(end, overlap.danger_point.distance),
            };
            exit = exit
                .refer("hasDangerPoint", danger_point)
                .refer("hasOverlap", self.overlap(end, overlap));
        }
        self.groups.add("routes", element.child(exit));
    }

    /// Writes a danger point unless it is written already, and returns its id. That ends in the
    /// distance, so that the reader can tell an edit from what Pointwork would derive again.
    fn derived_danger_point(&mut self, signal: &Id, distance: Length) -> String {
        let id = added(signal, format!("hazard{}", distance.mm()));
        if self.danger_points.insert(id.clone()) {
            let point = Tag::with_id("dangerPoint", &id).set("distance", distance.metres());
            self.groups.add("dangerPoints", point);
        }
        id
    }

    /// Writes an overlap unless it is written already, and returns its id, which ends in its length.
    fn overlap(&mut self, signal: &'a Id, overlap: &'a Overlap) -> String {
        let Overlap { positions, path, .. } = overlap;
        let key = (signal, &**positions, path.length);
        if let Some(id) = self.overlaps.get(&key) {
            return id.clone();
        }
        let id = added(signal, format!("overlap{}-{}", self.overlaps.len() + 1, path.length.mm()));
        let legs = path
            .passages
            .iter()
            .flat_map(|(passage, _)| [(passage.node, passage.from), (passage.node, passage.to)]);
        let switches = legs
            .filter_map(|(node, leg)| self.position("relatedSwitchAndPosition", node, leg))
            .map(|position| Tag::new("requiresSwitchInPosition").child(position));
        let element = Tag::with_id("overlap", &id)
            .set("length", path.length.metres())
            .refer("relatedToTrackAsset", added(signal, "il"))
            .children(switches)
            .refer_to_each("hasTvdSection", self.sections_of(path));
        self.groups.add("overlaps", element);
        self.overlaps.insert(key, id.clone());
        id
    }

    /// The position of the blades that lead to a leg of a node, if any do.
    fn position(&self, name: &'static str, node: usize, leg: Port) -> Option<Tag> {
        let node = &self.project.nodes[node];
        let side = leg.side().filter(|_| !blades(node.kind).is_empty())?;
        let position = Tag::new(name).set("inPosition", word(side));
        Some(position.refer("refersToSwitch", switch_id(node, leg)))
    }

    fn sections_of(&self, path: &Path) -> impl Iterator<Item = &String> {
        path.sections.iter().map(|&section| &self.sections[section])
    }
}
