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
const COLUMNS: [ColumnSpec; 11] = [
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
        let entries =
            table.entries.iter().enumerate().map(|(at, entry)| self.entry(table, at, entry));
        vec![
            Sheet::new("Control table", &COLUMNS, entries),
            Sheet::new(
                "Detection sections",
                &[Text("Id"), Text("Name"), Text("Track"), Text("Assumed")],
                sections,
            ),
        ]
    }

    fn entry(self, table: &ControlTable<'_>, at: usize, entry: &Control) -> Row {
        let section =
            |number: u32| table.sections.get(number as usize).map(|section| self.text(section.id));
        let sections = |slice: Slice| {
            let numbers = table.section_numbers(slice).into_iter().flatten();
            list(numbers.filter_map(|number| section(number.section.get())))
        };
        let locks = |slice: Slice| {
            list(table.locks(slice).into_iter().flatten().map(|lock| {
                format!("{} {}", self.device(table, lock.device.get()), word(&STATES, lock.state))
            }))
        };
        let both = |parts: [String; 2]| groups(parts.into_iter().filter(|part| !part.is_empty()));
        let conflicts = table.conflicts(at).into_iter().flatten().map(|conflict| {
            format!(
                "{} ({})",
                self.entry_id(table, conflict.entry.get() as usize),
                word(&REASONS, conflict.reason)
            )
        });
        Row::from([
            self.entry_id(table, at),
            kmh(entry.speed_m_per_h),
            section(entry.approach.get()).unwrap_or_default(),
            sections(entry.sections),
            locks(entry.locks),
            both([locks(entry.flank_locks), sections(entry.flank_sections)]),
            metres(entry.overlap_mm),
            both([locks(entry.overlap_locks), sections(entry.overlap_sections)]),
            list(conflicts),
            yes_if(entry.flags & 1 != 0),
            yes_if(entry.flags & 2 != 0),
        ])
    }

    fn entry_id(self, table: &ControlTable<'_>, at: usize) -> String {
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
