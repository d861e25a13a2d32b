//! Keeps the comparison's baseline. Each tab comes back to the one that it had.

use leptos::prelude::*;
use pointwork_editor::autosave::{self, SaveMetadata};
use pointwork_layout::Project;
use wasm_bindgen_futures::spawn_local;

use super::bookmark::Bookmark;
use super::saves::Saves;
use super::{Store, new_save};

/// All baselines are saved under this id. No project has it, since their ids are hexadecimal.
const BASELINE_ID: &str = "baseline";
/// No tab can tell whether another still needs a baseline, so the latest few stay.
const MAX_BASELINES: usize = 8;

pub fn is_baseline(key: &str) -> bool {
    autosave::id_of(key) == BASELINE_ID
}

/// Loads this tab's baseline and its title. Another baseline never stands in for one that is gone.
pub async fn load(saves: Saves) -> Result<Option<(Project, String)>, String> {
    let Some(key) = bookmarked() else { return Ok(None) };
    let Some(text) = saves.text(&key).await.ok().flatten() else {
        // Without the database, it may be there again at the next start.
        if untrack(|| saves.has_database()) {
            Bookmark::BASELINE.set("");
        }
        return Err(
            "The comparison's baseline was not found. Choose it again under Compare.".into()
        );
    };
    let project = autosave::unpack(&text)
        .map_err(|error| format!("The comparison's baseline cannot be opened: {error}"))?;
    Ok(Some((project, autosave::metadata(&text).name)))
}

fn bookmarked() -> Option<String> {
    Bookmark::BASELINE.keys().into_iter().next().filter(|key| !key.is_empty())
}

impl Store {
    pub fn keep_baseline(self, project: &Project, title: &str) {
        let save = new_save(
            BASELINE_ID,
            project,
            SaveMetadata { name: title.into(), ..SaveMetadata::default() },
        );
        Bookmark::BASELINE.set(&save.key);
        self.write(save, move |_, outcome| match outcome {
            Ok(_) => spawn_local(self.delete_old_baselines()),
            Err(failure) => {
                self.notices
                    .fail(format!("{failure}, so the baseline will be gone after a reload."));
            }
        });
    }

    /// Forgets this tab's baseline. Its save stays for now, since another tab may have the same
    /// baseline.
    pub fn drop_baseline(self) {
        Bookmark::BASELINE.set("");
    }

    async fn delete_old_baselines(self) {
        // The little room in local storage is for projects.
        let kept = if untrack(|| self.saves.has_database()) { MAX_BASELINES } else { 1 };
        let (list, current) = (self.saves.list().await.0, bookmarked());
        let is_other = |key: &&String| is_baseline(key) && Some(*key) != current.as_ref();
        for key in list.iter().map(|(key, _)| key).filter(is_other).skip(kept - 1) {
            // What cannot be deleted now goes with the next baseline.
            let _ = self.saves.delete(key).await;
        }
    }
}
