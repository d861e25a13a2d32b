//! All that the page knows. Views read it through [`App`], and change the project only by its
//! methods.

mod braking;
mod comparing;
mod compiling;
mod files;
mod gesture;
mod lab;
mod map;
mod selection;
pub mod store;
mod viewport;

use std::collections::BTreeSet;

use leptos::prelude::*;
use pointwork_compiler::{Graph, Route, compile};
use pointwork_drawing::{Frame, Scene};
use pointwork_editor::document::Document;
use pointwork_editor::file_worker::{OutputDocument, SigningKey};
use pointwork_editor::tools::{Pointer, Tool};
use pointwork_editor::worker::View;
use pointwork_layout::{Change, Edit, Id, Length, Project, RouteKey, Settings, Vector};
use pointwork_reports::{Labels, ReportTable};

use crate::browser::{download, file_stem};

pub use braking::{Braking, Comparison};
pub use comparing::Comparing;
pub use compiling::{Compiling, Outage};
pub use files::Files;
pub use lab::{Lab, Phase};
pub use map::MapState;
pub use store::Store;
pub use viewport::Viewport;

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
    Export,
    Team,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Projects,
    Search,
    Shortcuts,
}

#[derive(Clone, PartialEq)]
pub enum Notice {
    Remark(String),
    Failure(String),
}

/// What a panel points at on the plan.
#[derive(Default)]
pub struct Indicated {
    pub elements: BTreeSet<Id>,
    /// Stretches of track, each as the track's id and two offsets.
    pub stretches: Vec<(Id, Length, Length)>,
}

/// Another version, to compare with.
pub struct Baseline {
    pub title: String,
    pub project: Project,
    pub scene: Scene,
    pub graph: Graph,
}

#[derive(Clone, Copy)]
pub struct App {
    pub document: RwSignal<Document>,
    pub scene: Memo<Scene>,
    pub graph: Memo<Graph>,
    pub frame: Memo<Frame>,
    pub compiling: Compiling,
    pub comparing: Comparing,
    pub store: Store,
    pub files: Files,
    pub viewport: Viewport,
    pub map: MapState,
    pub braking: Braking,
    pub lab: Lab,

    pub selection: RwSignal<BTreeSet<Id>>,
    pub chosen_route: RwSignal<Option<RouteKey>>,
    /// Routes that continue the chosen one.
    pub onward_routes: RwSignal<Vec<RouteKey>>,
    /// The chosen route with those that continue it, as far as the project still has them.
    pub route: Memo<Option<Route>>,
    pub hovered_route: RwSignal<Option<RouteKey>>,
    pub indicated: RwSignal<Indicated>,

    pub tool: RwSignal<Tool>,
    pub pointer: RwSignal<Option<Pointer>>,
    /// Whether the pointer was last moved by the arrow keys.
    pub by_keys: RwSignal<bool>,
    pub stamp_flip: RwSignal<Vector>,

    pub shows_graph: RwSignal<bool>,
    pub tab: RwSignal<Tab>,
    /// The control table on show. `None` stands for the conflict matrix.
    pub control_table: RwSignal<Option<ReportTable>>,
    /// The version to compare with. It outlasts the opening of another project, which may be the
    /// newer version.
    pub baseline: RwSignal<Option<Baseline>>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub notice: RwSignal<Option<Notice>>,
    /// The signing key. It is never stored, and never sent to the server.
    pub key: RwSignal<Option<SigningKey>>,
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
        let (notice, shows_graph, chosen_route) =
            (RwSignal::new(None), RwSignal::new(false), RwSignal::new(None));
        let document = RwSignal::new(Document::new(Project::default()));
        let scene = derived(move || Scene::new(document.read().project()));
        let graph = derived(move || Graph::new(document.read().project()));
        let onward_routes = RwSignal::new(Vec::new());
        let route = Memo::new(move |_| {
            let find = |key: &RouteKey| Route::with_key(&graph.read(), key);
            let mut chain = find(chosen_route.read().as_ref()?)?;
            for key in onward_routes.read().iter() {
                let Some(longer) = find(key).and_then(|next| chain.followed_by(&next)) else {
                    break;
                };
                chain = longer;
            }
            Some(chain)
        });
        let tab = RwSignal::new(Tab::Routes);
        let lab = Lab::new(tab);
        let viewport = Viewport::new(Memo::new(move |_| match &*lab.shown.read() {
            Some(station) => station.scene.bounds(),
            None => scene.read().bounds(),
        }));
        let frame = derived(move || {
            let (scene, document, window) = (scene.read(), document.read(), viewport.drawn.get());
            if let Some(station) = &*lab.shown.read() {
                station.scene.plan(&station.project, window)
            } else if shows_graph.get() {
                scene.graph(document.project(), &graph.read(), window)
            } else {
                scene.plan(document.project(), window)
            }
        });
        let app = Self {
            document,
            scene,
            graph,
            frame,
            compiling: Compiling::start(document, chosen_route, notice),
            comparing: Comparing::new(),
            store: Store::new(saves, document, notice),
            viewport,
            files: Files::new(),
            map: MapState::new(document),
            selection: RwSignal::default(),
            braking: Braking::new(),
            chosen_route,
            onward_routes,
            route,
            hovered_route: RwSignal::default(),
            indicated: RwSignal::default(),
            tool: RwSignal::new(Tool::Select),
            pointer: RwSignal::default(),
            by_keys: RwSignal::default(),
            stamp_flip: RwSignal::new(Vector::new(1.0, 1.0)),
            shows_graph,
            tab,
            lab,
            control_table: RwSignal::new(Some(ReportTable::Routes)),
            baseline: RwSignal::new(None),
            dialog: RwSignal::default(),
            notice,
            key: RwSignal::default(),
        };
        app.follow_baseline();
        app
    }

    pub fn with_project<T>(self, read: impl FnOnce(&Project) -> T) -> T {
        read(self.document.read().project())
    }

    /// Makes one step of the history, and shows its remarks.
    pub fn change<T>(self, work: impl FnOnce(&mut Change<'_>) -> T) -> T {
        let (value, remarks) = self.in_document(|document| document.change(work));
        self.tell(&remarks);
        value
    }

    /// Makes one step of the history, or changes nothing and returns the reason.
    pub fn try_change<T>(
        self,
        work: impl FnOnce(&mut Change<'_>) -> Result<T, String>,
    ) -> Result<T, String> {
        let (value, remarks) = self.in_document(|document| document.try_change(work))?;
        self.tell(&remarks);
        Ok(value)
    }

    pub fn apply(self, edit: Edit) {
        self.change(|change| change.apply(edit));
    }

    pub fn edit_settings(self, edit: impl FnOnce(&mut Settings)) {
        let mut settings = self.with_project(|project| project.settings.clone());
        edit(&mut settings);
        self.apply(Edit::Settings(settings));
    }

    /// Works on the document, and then brings all that depends on it up to date.
    pub fn in_document<T>(self, work: impl FnOnce(&mut Document) -> T) -> T {
        let mut document = self.document.write();
        let before = document.revision();
        let value = work(&mut document);
        let changed = document.revision() != before;
        if !changed {
            document.untrack();
        }
        drop(document);
        if changed {
            let exists = |id: &Id| self.with_project(|project| project.element(id).is_some());
            self.select(self.selection.get_untracked().into_iter().filter(exists).collect());
            self.compiling.request();
            self.store.note_edit();
        }
        value
    }

    fn tell(self, remarks: &[String]) {
        if !remarks.is_empty() {
            self.remark(remarks.join(" "));
        }
    }

    pub fn remark(self, text: impl Into<String>) {
        self.notice.set(Some(Notice::Remark(text.into())));
    }

    pub fn fail(self, text: impl Into<String>) {
        self.notice.set(Some(Notice::Failure(text.into())));
    }

    /// Replaces the open project, unless that would lose work. `stored` is its place in the store.
    pub fn open(self, project: Project, stored: Option<store::Slot>) -> bool {
        if !self.store.may_leave() {
            return false;
        }
        // What is on its way was asked for with the old project in mind.
        self.files.cancel();
        self.lab.close();
        self.document.set(Document::new(project));
        self.store.adopt(stored);
        self.compiling.restart();
        self.comparing.forget();
        self.selection.set(BTreeSet::new());
        self.hovered_route.set(None);
        self.onward_routes.set(Vec::new());
        self.dialog.set(None);
        self.notice.set(None);
        self.use_tool(Tool::Select);
        self.fit_all();
        self.map.fit_all();
        true
    }

    /// Has the compiler send a long table, for as long as the calling panel is on show.
    pub fn want(self, view: impl Fn() -> View + 'static) {
        Effect::new(move || self.compiling.view.set(Some(view())));
        on_cleanup(move || self.compiling.view.set(None));
    }

    /// Downloads a file named after the project. It compiles here and now, so that no file is made
    /// of tables that lag behind an edit.
    pub fn save(self, ending: &str, make: impl FnOnce(&Labels<'_>) -> Result<Vec<u8>, String>) {
        let (name, content) = self.with_project(|project| {
            (
                format!("{}-{ending}", file_stem(&project.name)),
                make(&Labels::new(project, &compile(project))),
            )
        });
        match content {
            Ok(content) => download(&name, &content),
            Err(cause) => {
                self.fail(format!("{name} was not made: {}.", cause.trim_end_matches('.')))
            }
        }
    }

    pub fn save_csv(self, table: ReportTable) {
        self.save_document(OutputDocument::Table(table));
    }

    pub fn compare_with(self, project: Project, title: String) {
        self.store.keep_baseline(&project, &title);
        self.set_baseline(project, title);
    }

    pub fn drop_baseline(self) {
        self.store.drop_baseline();
        self.comparing.forget();
        self.baseline.set(None);
    }

    /// Sets the baseline without storing it, for one that is stored already.
    pub fn set_baseline(self, mut project: Project, title: String) {
        project.complete_drawing();
        self.comparing.forget();
        let (scene, graph) = (Scene::new(&project), Graph::new(&project));
        self.baseline.set(Some(Baseline { title, project, scene, graph }));
    }

    pub fn fit_all(self) {
        self.viewport.fit(self.viewport.content.get_untracked());
    }
}
