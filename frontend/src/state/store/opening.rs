//! Reads stored projects: at the start, and for the list under Projects.

use pointwork_editor::autosave::{self, SaveMetadata};
use pointwork_layout::Project;

use super::baseline::{self, is_baseline};
use super::bookmark::Bookmark;
use super::saves::Saves;
use super::{Slot, Store};

const GONE: &str = "That project is no longer in this browser.";

/// What the last visit left. It is read before the page is shown, so that no edit can come first.
pub struct LastVisit {
    pub saves: Saves,
    pub project: Option<(Project, Slot)>,
    /// The comparison's baseline, with its title.
    pub baseline: Option<(Project, String)>,
    /// A sentence for each thing that could not be read.
    pub failures: Vec<String>,
}

impl LastVisit {
    pub async fn read() -> Self {
        let (saves, mut failures) = (Saves::open().await, Vec::new());
        let (list, failure) = list_projects(saves).await;
        failures.extend(failure);
        let key = match &Bookmark::PROJECT.keys()[..] {
            // The browser may allow a database, but no bookmark.
            [] => list.first().map(|(key, _)| key.as_str()),
            keys => keys.iter().find_map(|key| autosave::latest_for(key, &list)),
        };
        let project = match key {
            Some(key) => load(saves, key).await.map_err(|cause| failures.push(cause)).ok(),
            None => None,
        };
        let baseline = baseline::load(saves).await.map_err(|cause| failures.push(cause));
        Self { saves, project, baseline: baseline.ok().flatten(), failures }
    }
}

impl Store {
    /// The key and the particulars of each stored project, the latest first.
    pub async fn list(self) -> Vec<(String, SaveMetadata)> {
        self.flush();
        let (list, failure) = list_projects(self.saves).await;
        if let Some(failure) = failure {
            self.notices.fail(failure);
        }
        list
    }

    /// Loads a listed project, or its latest save if another tab has saved it since it was listed.
    pub async fn load(self, key: &str) -> Result<(Project, Slot), String> {
        let (list, failure) = list_projects(self.saves).await;
        let key = autosave::latest_for(key, &list).ok_or_else(|| failure.unwrap_or(GONE.into()))?;
        load(self.saves, key).await
    }
}

async fn list_projects(saves: Saves) -> (Vec<(String, SaveMetadata)>, Option<String>) {
    let (mut list, failure) = saves.list().await;
    list.retain(|(key, _)| !is_baseline(key));
    (list, failure.map(|failure| format!("{failure}, so stored projects may be missing.")))
}

/// Loads a save. A save that cannot be read stays in the store as it is.
async fn load(saves: Saves, key: &str) -> Result<(Project, Slot), String> {
    let text = saves.text(key).await;
    let text = text.map_err(|failure| format!("{failure}, so the project cannot be read."))?;
    let text = text.ok_or(GONE)?;
    let SaveMetadata { name, origin, .. } = autosave::metadata(&text);
    let project = autosave::unpack(&text)
        .map_err(|error| format!("The stored project “{name}” cannot be opened: {error}"))?;
    Ok((project, Slot { key: key.into(), earlier_keys: Vec::new(), origin }))
}
