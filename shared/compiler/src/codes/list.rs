//! The three code lists.

use std::collections::BTreeMap;

use pointwork_layout::PinnedCodes;

/// One of the code lists. Each list is numbered separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Type1,
    Indications,
    Commands,
}

impl List {
    pub const ALL: [Self; 3] = [Self::Type1, Self::Indications, Self::Commands];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Type1 => "Type I codes",
            Self::Indications => "Type II indications",
            Self::Commands => "Type II commands",
        }
    }

    /// The numbers that are pinned in this list, by their keys.
    pub(super) fn pins(self, all: &PinnedCodes) -> &BTreeMap<String, u16> {
        match self {
            Self::Type1 => &all.type_1,
            Self::Indications => &all.type_2_indications,
            Self::Commands => &all.type_2_commands,
        }
    }
}
