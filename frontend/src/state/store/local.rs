//! The saves in local storage, which is small, but is written at once.
//!
//! Release 1 kept each project here under its id alone. Such an entry counts as the save whose key
//! is that id with the stamp in its first line.

use leptos::prelude::window;
use pointwork_editor::autosave::{self, Save};
use web_sys::Storage;

use super::Failure;

/// The start of each entry's name. A save's key or a project's id follows it.
const PREFIX: &str = "pointwork.project.";

pub fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

pub fn saves() -> Vec<Save> {
    Vec::from_iter(entry_names().iter().filter_map(|name| read(name)))
}

pub fn find(key: &str) -> Option<Save> {
    find_entry(key).map(|(_, save)| save)
}

/// Stores a save, and gives the keys that the same project had before. A failure changes nothing.
pub fn put(save: &Save) -> Result<Vec<String>, Failure> {
    let storage = storage().ok_or(Failure::Blocked)?;
    let is_related = |name: &&String| autosave::id_of(name) == autosave::id_of(&save.key);
    let names = entry_names();
    let related = names.iter().filter(is_related).filter_map(|name| Some((name, read(name)?)));
    let related = Vec::from_iter(related);
    let replaced = || related.iter().filter(|(_, old)| save.metadata.replaces.contains(&old.key));

    let write = |name: &str, text: &str| storage.set_item(&format!("{PREFIX}{name}"), text);
    let is_written = write(&save.key, &save.text).is_ok();
    for (name, _) in replaced() {
        remove_entry(name);
    }
    // There may be room for the new save only in place of the old.
    if !is_written && write(&save.key, &save.text).is_err() {
        for (name, old) in replaced() {
            let _ = write(name, &old.text);
        }
        return Err(Failure::Full);
    }
    Ok(related.into_iter().map(|(_, old)| old.key).collect())
}

pub fn remove(key: &str) {
    if let Some((name, _)) = find_entry(key) {
        remove_entry(name);
    }
}

/// The names of all stored entries, without [`PREFIX`].
fn entry_names() -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let names = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?);
    names.filter_map(|name| name.strip_prefix(PREFIX).map(String::from)).collect()
}

/// Finds the save with this key, and the name of its entry.
fn find_entry(key: &str) -> Option<(&str, Save)> {
    let names = [key, autosave::id_of(key)].into_iter();
    names.filter_map(|name| Some((name, read(name)?))).find(|(_, save)| save.key == key)
}

fn read(name: &str) -> Option<Save> {
    let text = storage()?.get_item(&format!("{PREFIX}{name}")).ok()??;
    Some(Save::of_text(autosave::id_of(name), text))
}

fn remove_entry(name: &str) {
    if let Some(storage) = storage() {
        let _ = storage.remove_item(&format!("{PREFIX}{name}"));
    }
}
