//! The map beside the plan. It costs nothing until it is shown.

use std::ops::Deref;

use leptos::prelude::*;
use pointwork_drawing::map::Map;

use super::{OpenProject, Viewport, derived, store};

/// The storage key of the tile address. The address belongs to the browser, so that opening a
/// project never makes the page ask another host.
const TILES_KEY: &str = "pointwork.tiles";

#[derive(Clone, Copy)]
pub struct MapState {
    is_shown: RwSignal<bool>,
    scene: Memo<Map>,
    viewport: Viewport,
    tile_address: RwSignal<String>,
}

impl MapState {
    pub(super) fn new(project: OpenProject) -> Self {
        let scene = derived(move || Map::new(project.document().project()));
        let stored = store::local().and_then(|storage| storage.get_item(TILES_KEY).ok()?);
        Self {
            is_shown: RwSignal::new(false),
            scene,
            viewport: Viewport::new(Memo::new(move |_| scene.read().bounds())),
            tile_address: RwSignal::new(stored.unwrap_or_default()),
        }
    }

    pub fn is_shown(self) -> bool {
        self.is_shown.get()
    }

    pub fn scene(self) -> impl Deref<Target = Map> {
        self.scene.read()
    }

    pub fn viewport(self) -> Viewport {
        self.viewport
    }

    /// The address template of the background tiles. Empty for no background.
    pub fn tile_address(self) -> String {
        self.tile_address.get()
    }

    pub fn fit_all(self) {
        if self.is_shown.get_untracked() {
            self.viewport.fit(self.scene.read_untracked().bounds());
        }
    }

    pub fn toggle(self) {
        self.is_shown.update(|shown| *shown = !*shown);
        self.fit_all();
    }

    pub fn use_tiles(self, address: &str) -> Result<(), String> {
        let address = address.trim();
        if !address.is_empty() && !is_tile_template(address) {
            return Err("Type an address such as https://tiles.example.org/{z}/{x}/{y}.png.".into());
        }
        if let Some(storage) = store::local() {
            let _ = storage.set_item(TILES_KEY, address);
        }
        self.tile_address.set(address.into());
        Ok(())
    }
}

/// Whether this is a usable tile address. Plain HTTP is for this computer alone, as in the server's
/// security policy.
fn is_tile_template(address: &str) -> bool {
    let is_local = ["http://127.0.0.1", "http://localhost"]
        .iter()
        .any(|host| address.strip_prefix(host).is_some_and(|rest| rest.starts_with([':', '/'])));
    (is_local || address.starts_with("https://"))
        && ["{z}", "{x}", "{y}"].iter().all(|placeholder| address.contains(placeholder))
}
