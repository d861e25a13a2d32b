//! The log, and the state of the units and their links.

use pointwork_layout::lab::{GroundLink, GroundUnit};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::Sheet;
use pointwork_units::LinkCounts;

use crate::lab::title;
use crate::{Lab, clock};

impl Lab<'_> {
    /// The log, with the latest line first.
    pub fn log(&self) -> Sheet {
        let rows = self
            .records
            .notes
            .iter()
            .rev()
            .map(|note| [clock(note.at_ms), note.by.to_string(), note.text.clone()].into());
        Sheet::new("Log", &[Number("Time"), Text("By"), Text("Entry")], rows)
    }

    /// The lines that were added after the first `seen` lines. `seen` is brought up to date.
    pub fn new_log_lines(&self, seen: &mut usize) -> impl Iterator<Item = String> {
        let (notes, count) = (&self.records.notes, self.records.note_count);
        let old = notes.len().saturating_sub(count - std::mem::replace(seen, count));
        notes
            .iter()
            .skip(old)
            .map(|note| format!("{} {}: {}", clock(note.at_ms), note.by, note.text))
    }

    pub fn counters(&self) -> Sheet {
        let rows = self.units.link_counts().map(|(link, unit, counts)| {
            let interlocking =
                self.units.interlocking.as_ref().filter(|_| unit == GroundUnit::Interlocking);
            let unit_state = match (counts, self.units.refusals[unit as usize], interlocking) {
                (_, Some(cause), _) => format!("safe state: {cause}"),
                (None, _, Some(_)) => "safe state: the channels disagree".into(),
                (None, ..) => "restarting".into(),
                (Some(_), ..) => match interlocking.and_then(|unit| unit.shut_out_channel()) {
                    Some(channel) => format!("runs without channel {}", channel + 1),
                    None => "runs".into(),
                },
            };
            let LinkCounts { is_up, good, damaged, missed, repeated, outages } =
                counts.unwrap_or_default();
            let [good, damaged, missed, repeated, outages] =
                [good, damaged, missed, repeated, outages].map(|count| count.to_string());
            let state = if is_up { "up" } else { "down" };
            [
                title(unit).into(),
                unit_state,
                link_title(link).into(),
                state.into(),
                good,
                damaged,
                missed,
                repeated,
                outages,
            ]
            .into()
        });
        let columns = [
            Text("Receiver"),
            Text("Unit"),
            Text("Link"),
            Text("State"),
            Number("Good"),
            Number("Damaged"),
            Number("Missed"),
            Number("Repeated"),
            Number("Outages"),
        ];
        Sheet::new("Units and links", &columns, rows)
    }
}

pub fn link_title(link: GroundLink) -> &'static str {
    match link {
        GroundLink::Atc => "Type I",
        GroundLink::Ctc => "Type II",
        GroundLink::Rbc => "Route state",
    }
}
