//! An image's control table.

use pointwork_image::records::{Control, Slice};
use pointwork_image::{ControlTable, DeviceKind};
use pointwork_reports::ColumnSpec::{self, Number, Text};
use pointwork_reports::{Row, Sheet, groups, list, yes_if};
use pointwork_vital::route_name;

use super::{Decoder, kmh, metres, word};

const STATES: [&str; 6] = ["left", "right", "passable", "derailing", "proceed", "stop"];
const REASONS: [&str; 7] =
    ["head-on", "points", "crossing", "track", "section", "overlap", "flank"];
pub(super) const COLUMNS: [ColumnSpec; 11] = [
    Text("Route"),
    Number("Speed (km/h)"),
    Text("Approach"),
    Text("Sections"),
    Text("Locks"),
    Text("Flanks"),
    Number("Overlap (m)"),
    Text("Overlap"),
    Text("Conflicts"),
    Text("Forbidden"),
    Text("Flank unprotected"),
];

/// The items of a cell, in groups.
pub(super) type Items = Vec<Vec<String>>;

impl Decoder<'_> {
    pub(super) fn control(self, table: &ControlTable<'_>) -> Vec<Sheet> {
        let sections = table.sections.iter().map(|section| {
            let stretches =
                section.stretches.of(table.stretches).into_iter().flatten().map(|stretch| {
                    let track = self.text(table.tracks[stretch.track.get() as usize].id);
                    format!("{track} {} to {} m", metres(stretch.from_mm), metres(stretch.to_mm))
                });
            Row::from([
                self.text(section.id),
                self.text(section.name),
                list(stretches),
                yes_if(section.is_assumed != 0),
            ])
        });
        let in_words =
            |cell: Items| groups(cell.into_iter().filter(|group| !group.is_empty()).map(list));
        let entries = table.entries.iter().enumerate();
        let entries = entries.map(|(at, entry)| self.cells(table, at, entry).map(in_words).into());
        vec![
            Sheet::new("Control table", &COLUMNS, entries),
            Sheet::new(
                "Detection sections",
                &[Text("Id"), Text("Name"), Text("Track"), Text("Assumed")],
                sections,
            ),
        ]
    }

    pub(super) fn cells(
        self,
        table: &ControlTable<'_>,
        at: usize,
        entry: &Control,
    ) -> [Items; COLUMNS.len()] {
        let section =
            |number: u32| table.sections.get(number as usize).map(|section| self.text(section.id));
        let sections = |slice: Slice| {
            let numbers = table.section_numbers(slice).into_iter().flatten();
            Vec::from_iter(numbers.filter_map(|number| section(number.section.get())))
        };
        let locks = |slice: Slice| {
            Vec::from_iter(table.locks(slice).into_iter().flatten().map(|lock| {
                format!("{} {}", self.device(table, lock.device.get()), word(&STATES, lock.state))
            }))
        };
        let one = |item: String| vec![vec![item]];
        let conflicts = table.conflicts(at).into_iter().flatten().map(|conflict| {
            format!(
                "{} ({})",
                self.entry_id(table, conflict.entry.get() as usize),
                word(&REASONS, conflict.reason)
            )
        });
        [
            one(self.entry_id(table, at)),
            one(kmh(entry.speed_m_per_h)),
            one(section(entry.approach.get()).unwrap_or_default()),
            vec![sections(entry.sections)],
            vec![locks(entry.locks)],
            vec![locks(entry.flank_locks), sections(entry.flank_sections)],
            one(metres(entry.overlap_mm)),
            vec![locks(entry.overlap_locks), sections(entry.overlap_sections)],
            vec![conflicts.collect()],
            one(yes_if(entry.flags & 1 != 0)),
            one(yes_if(entry.flags & 2 != 0)),
        ]
    }

    pub(super) fn entry_id(self, table: &ControlTable<'_>, at: usize) -> String {
        let Some(shunting) = at.checked_sub(self.0.routes.len()) else { return self.route(at) };
        let (start, route) =
            (self.device(table, table.entries[at].signal.get()), &table.shunting_routes[shunting]);
        route_name(start, self.text(route.end), route.index).to_string()
    }

    fn device(self, table: &ControlTable<'_>, number: u32) -> String {
        let device = &table.devices[number as usize];
        match device.kind().ok().and_then(DeviceKind::slip_end) {
            Some(end) => format!("{}.{end}", self.text(device.id)),
            None => self.text(device.id),
        }
    }
}
