//! An image's control table.

use pointwork_image::ControlTable;
use pointwork_image::records::{Control, Slice};

use super::{Decoder, kmh, metres, word};
use crate::labels::{groups, list, yes_if};
use crate::{Row, Sheet};

const STATES: [&str; 6] = ["left", "right", "passable", "derailing", "proceed", "stop"];
const REASONS: [&str; 7] =
    ["head-on", "points", "crossing", "track", "section", "overlap", "flank"];
const COLUMNS: [&str; 11] = [
    "Route",
    "Speed (km/h)",
    "Approach",
    "Sections",
    "Locks",
    "Flanks",
    "Overlap (m)",
    "Overlap",
    "Conflicts",
    "Forbidden",
    "Flank unprotected",
];

impl Decoder<'_> {
    pub(super) fn control(self, table: &ControlTable<'_>) -> Vec<Sheet> {
        let sections = table.sections.iter().map(|own| {
            let stretches = own.stretches.of(table.stretches).into_iter().flatten().map(|own| {
                let track = self.text(table.tracks[own.track.get() as usize].id);
                format!("{track} {} to {} m", metres(own.from_mm), metres(own.to_mm))
            });
            Row::from([
                self.text(own.id),
                self.text(own.name),
                list(stretches),
                yes_if(own.is_assumed != 0),
            ])
        });
        let entries = table.entries.iter().enumerate().map(|(at, own)| self.entry(table, at, own));
        vec![
            Sheet::new("Control table", &COLUMNS, entries),
            Sheet::new("Detection sections", &["Id", "Name", "Track", "Assumed"], sections),
        ]
    }

    fn entry(self, table: &ControlTable<'_>, at: usize, own: &Control) -> Row {
        let section =
            |number: u32| table.sections.get(number as usize).map(|own| self.text(own.id));
        let sections = |slice: Slice| {
            let numbers = table.section_numbers(slice).into_iter().flatten();
            list(numbers.filter_map(|own| section(own.section.get())))
        };
        let locks = |slice: Slice| {
            list(table.locks(slice).into_iter().flatten().map(|own| {
                format!("{} {}", self.device(table, own.device.get()), word(&STATES, own.state))
            }))
        };
        let both = |parts: [String; 2]| groups(parts.into_iter().filter(|own| !own.is_empty()));
        let conflicts = table.conflicts(at).into_iter().flatten().map(|own| {
            format!(
                "{} ({})",
                self.entry_id(table, own.entry.get() as usize),
                word(&REASONS, own.reason)
            )
        });
        Row::from([
            self.entry_id(table, at),
            kmh(own.speed_m_per_h),
            section(own.approach.get()).unwrap_or_default(),
            sections(own.sections),
            locks(own.locks),
            both([locks(own.flank_locks), sections(own.flank_sections)]),
            metres(own.overlap_mm),
            both([locks(own.overlap_locks), sections(own.overlap_sections)]),
            list(conflicts),
            yes_if(own.flags & 1 != 0),
            yes_if(own.flags & 2 != 0),
        ])
    }

    fn entry_id(self, table: &ControlTable<'_>, at: usize) -> String {
        let Some(shunting) = at.checked_sub(self.0.routes.len()) else { return self.route(at) };
        let (start, own) =
            (self.device(table, table.entries[at].signal.get()), &table.shunting_routes[shunting]);
        format!("{start}/{}/{}", self.text(own.end), own.index)
    }

    fn device(self, table: &ControlTable<'_>, number: u32) -> String {
        let own = &table.devices[number as usize];
        let blades = match own.kind {
            2 => ".a",
            3 => ".b",
            _ => "",
        };
        self.text(own.id) + blades
    }
}
