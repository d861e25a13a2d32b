//! Which tab, control table and dialog are open.

use leptos::prelude::*;
use pointwork_reports::ReportTable;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Routes,
    Control,
    Braking,
    Problems,
    Profile,
    Elements,
    Telegram,
    Compare,
    Units,
    Lab,
    Proof,
    Export,
    Team,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Projects,
    Search,
    Shortcuts,
}

#[derive(Clone, Copy)]
pub struct Panels {
    tab: RwSignal<Tab>,
    control_table: RwSignal<Option<ReportTable>>,
    dialog: RwSignal<Option<Dialog>>,
}

impl Panels {
    pub(super) fn new() -> Self {
        Self {
            tab: RwSignal::new(Tab::Routes),
            control_table: RwSignal::new(Some(ReportTable::Routes)),
            dialog: RwSignal::default(),
        }
    }

    pub fn tab(self) -> Tab {
        self.tab.get()
    }

    /// The table on show under Control. `None` stands for the conflict matrix.
    pub fn control_table(self) -> Option<ReportTable> {
        self.control_table.get()
    }

    pub fn dialog(self) -> Option<Dialog> {
        self.dialog.get()
    }

    pub fn open_tab(self, tab: Tab) {
        self.tab.set(tab);
    }

    pub fn choose_control_table(self, table: Option<ReportTable>) {
        self.control_table.set(table);
    }

    pub fn open_dialog(self, dialog: Dialog) {
        self.dialog.set(Some(dialog));
    }

    pub fn close_dialog(self) {
        self.dialog.set(None);
    }
}
