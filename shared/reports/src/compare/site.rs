//! What must be flashed, programmed or taken out on site.
//!
//! Only the builder knows what each unit holds, so `pointwork-inspection` fills these lists in.

use pointwork_layout::Id;
use serde::{Deserialize, Serialize};

/// The work on site. The lists are `None` if a version cannot be built, since an empty list would
/// say that there is nothing to do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SiteWork {
    /// The units that need a new image: those that are new, and those whose data differs.
    pub units: Option<Vec<Id>>,
    /// The groups that are new, and those whose telegrams differ.
    pub balise_groups: Option<Vec<Id>>,
    pub removed_units: Option<Vec<Id>>,
    pub removed_balise_groups: Option<Vec<Id>>,
    /// The four lists in words, with the reason for each entry.
    pub tasks: Option<Vec<Task>>,
    /// Why there are no lists.
    pub not_built: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub work: Work,
    /// The id of the unit or the balise group.
    pub id: Id,
    pub subject: String,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Work {
    /// A unit gets a new image.
    Flash,
    /// A balise group gets new telegrams.
    Program,
    /// A unit or a balise group is no longer in the project.
    Remove,
}

impl Work {
    pub const fn word(self) -> &'static str {
        match self {
            Self::Flash => "flash",
            Self::Program => "program",
            Self::Remove => "remove",
        }
    }
}
