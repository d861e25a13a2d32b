//! All that the page knows, with one small `Copy` type for each concern.
//!
//! Each type keeps its signals private. Views read them through accessors, which are tracked unless
//! their name ends in `_untracked`, and change them through methods. An action that spans several
//! concerns is a method of [`App`], in the file of the concern that it is mainly about.
//!
//! The signing key is not here. See [`crate::signing`].

mod braking;
mod comparing;
mod compiling;
mod editing;
mod files;
mod gesture;
mod hidden_curves;
mod highlight;
mod lab;
mod map;
mod notices;
mod panels;
mod plan;
mod project;
mod proving;
mod route_choice;
mod selection;
pub mod store;
mod viewport;

use leptos::prelude::*;
use pointwork_editor::tools::Tool;
use pointwork_layout::Project;

pub use braking::{Braking, Comparison};
pub use comparing::Comparing;
pub use compiling::{Compiling, Outage};
pub use files::Files;
pub use gesture::Gesture;
pub use hidden_curves::HiddenCurves;
pub use highlight::Highlight;
pub use lab::{Lab, Phase};
pub use map::MapState;
pub use notices::{Notice, Notices};
pub use panels::{Dialog, Panels, Tab};
pub use plan::PlanState;
pub use project::OpenProject;
pub use proving::Proving;
pub use route_choice::RouteChoice;
pub use selection::Selection;
pub use store::Store;
pub use viewport::Viewport;

/// A handle on each of the page's concerns.
#[derive(Clone, Copy)]
pub struct App {
    pub project: OpenProject,
    pub compiling: Compiling,
    pub comparing: Comparing,
    pub store: Store,
    pub files: Files,
    pub plan: PlanState,
    pub map: MapState,
    pub gesture: Gesture,
    pub selection: Selection,
    pub route: RouteChoice,
    pub highlight: Highlight,
    pub braking: Braking,
    pub lab: Lab,
    pub proving: Proving,
    pub panels: Panels,
    pub notices: Notices,
}

pub fn app() -> App {
    expect_context()
}

/// A memo of something that cannot be compared.
pub fn derived<T: Send + Sync + 'static>(make: impl Fn() -> T + Send + Sync + 'static) -> Memo<T> {
    Memo::new_with_compare(move |_| make(), |_, _| true)
}

impl App {
    pub fn new(saves: store::Saves) -> Self {
        let project = OpenProject::new();
        let notices = Notices::new();
        let panels = Panels::new();
        let route = RouteChoice::new(project);
        let lab = Lab::new(panels);
        let app = Self {
            project,
            compiling: Compiling::start(project, route, notices),
            comparing: Comparing::new(),
            store: Store::new(saves, project, notices),
            files: Files::new(),
            plan: PlanState::new(project, lab),
            map: MapState::new(project),
            gesture: Gesture::new(),
            selection: Selection::new(),
            route,
            highlight: Highlight::new(),
            braking: Braking::new(),
            lab,
            proving: Proving::new(project),
            panels,
            notices,
        };
        app.follow_baseline();
        app
    }

    pub fn with_project<T>(self, read: impl FnOnce(&Project) -> T) -> T {
        read(self.project.document().project())
    }

    /// Replaces the open project, unless that would lose work. `stored` is its place in the store.
    pub fn open(self, project: Project, stored: Option<store::Slot>) -> bool {
        if !self.store.may_leave() {
            return false;
        }
        // What is on its way was asked for with the old project in mind.
        self.files.cancel();
        self.lab.close();
        self.proving.cancel();
        self.project.replace(project);
        self.store.adopt(stored);
        self.compiling.restart();
        self.comparing.forget_answers();
        self.selection.reset();
        self.route.hover(None);
        self.route.drop_all_onward();
        self.panels.close_dialog();
        self.notices.dismiss();
        self.use_tool(Tool::Select);
        self.plan.fit_all();
        self.map.fit_all();
        true
    }
}
