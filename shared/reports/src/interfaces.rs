//! The interfaces of a layout, for a second supplier: layouts, code lists, documents and a C
//! header. Also what a pasted telegram holds.

mod balise;
mod c_header;
mod dissection;
mod documents;
mod frame;
mod hex;
mod lists;
mod route_state;

use pointwork_layout::{Code, Diagnostic, Project};
use pointwork_vital::link::Kind;
use pointwork_vital::telegram::route_state::Layout;
use serde::{Deserialize, Serialize};

use crate::{Labels, spreadsheet};
pub use c_header::c_header;
pub use dissection::{Dissection, FieldRole, FieldRow};
pub use hex::Hex;
pub use lists::{USER_DATA_COLUMN, balise_sheet, code_sheet, unpinned};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Interface {
    RouteState,
    Type1,
    Type2,
    Balise,
}

impl Interface {
    pub const ALL: [Self; 4] = [Self::RouteState, Self::Type1, Self::Type2, Self::Balise];

    pub const fn title(self) -> &'static str {
        match self {
            Self::RouteState => "Route state",
            Self::Type1 => "Type I",
            Self::Type2 => "Type II",
            Self::Balise => "Eurobalise",
        }
    }

    /// The interface's name on the command line and in file names.
    pub const fn name(self) -> &'static str {
        match self {
            Self::RouteState => "route-state",
            Self::Type1 => "type-1",
            Self::Type2 => "type-2",
            Self::Balise => "balise",
        }
    }

    /// The interface's fields, with what each may hold.
    pub fn layout(self, labels: &Labels<'_>) -> Dissection {
        match self {
            Self::RouteState => route_state::layout(labels),
            Self::Type1 => frame::layout(labels.project, Kind::Type1),
            Self::Type2 => frame::layout(labels.project, Kind::Type2),
            Self::Balise => balise::layout(),
        }
    }

    /// Dissects a telegram. A balise telegram may be user data or shaped.
    pub fn decode(self, labels: &Labels<'_>, hex: &Hex) -> Dissection {
        match self {
            Self::Balise => Dissection::of_balise(hex),
            _ if hex.digits % 2 == 1 => Dissection::refusal(format!(
                "It has {} hex digits, which make no whole bytes.",
                hex.digits
            )),
            Self::RouteState => route_state::decode(labels, &hex.bytes),
            Self::Type1 => frame::decode(labels, Kind::Type1, &hex.bytes),
            Self::Type2 => frame::decode(labels, Kind::Type2, &hex.bytes),
        }
    }
}

/// All that a supplier gets, each as its file name and content.
pub fn files(labels: &Labels<'_>) -> Result<Vec<(String, Vec<u8>)>, Diagnostic> {
    let mut files = Vec::new();
    for interface in Interface::ALL {
        files.push((format!("{}.html", interface.name()), interface.document(labels)?.into()));
    }
    for (stem, sheet) in lists::all(labels)? {
        files.push((format!("{stem}.csv"), spreadsheet::csv(&sheet).into()));
    }
    files.push(("lists.xlsx".into(), workbook(labels)?));
    files.push(("pointwork_interfaces.h".into(), c_header(labels)?.into()));
    Ok(files)
}

/// Every list, as one XLSX workbook.
pub fn workbook(labels: &Labels<'_>) -> Result<Vec<u8>, Diagnostic> {
    let [facts, ..] = labels.annexes();
    let lists = lists::all(labels)?.into_iter().map(|(_, sheet)| sheet);
    let sheets = Vec::from_iter(lists.chain([facts]));
    spreadsheet::xlsx(&sheets).map_err(|cause| Diagnostic::error(Code::CommandFailed, cause))
}

/// c = f(h + nr) and its terms, against the link's rate and an event-triggered link's worst burst.
pub fn capacity(project: &Project, layout: Layout) -> [(&'static str, String); 8] {
    let (period, rate) =
        (project.settings.telegram_period_ms, project.settings.links.route_state.rate_bps);
    let (needed, burst) = (layout.capacity(period), layout.burst_capacity(period));
    let share = |bps: u64| {
        rate.map(|rate| format!(", {} % of the rate", (100 * bps).div_ceil(rate.get().into())))
            .unwrap_or_default()
    };
    [
        ("f, frequency", format!("{:.3} per second", 1000.0 / f64::from(period.get()))),
        ("h, overhead", format!("{} bits", layout.overhead_bits())),
        ("n, routes at once", layout.slots.to_string()),
        ("r, slot", format!("{} bits", layout.slot_bits())),
        ("Telegram", format!("{} bytes", layout.bytes())),
        ("c = f(h + nr)", format!("{needed} bit/s{}", share(needed))),
        ("Event burst", format!("{burst} bit/s{}", share(burst))),
        (
            "The link's rate",
            rate.map_or("not stated, so not checked".into(), |rate| format!("{rate} bit/s")),
        ),
    ]
}
