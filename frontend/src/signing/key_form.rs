//! Creating, loading and saving the key.

use leptos::prelude::*;
use pointwork_editor::file_worker::{Answer, File, Request, SigningKey};

use super::{KeyHolder, SealedRequest, WorkerTask};
use crate::browser::{download, random_bytes};

/// The state of the form under Export. It lasts for as long as that panel is on show.
#[derive(Clone, Copy)]
pub struct KeyForm {
    holder: KeyHolder,
    task: WorkerTask,
    /// A key's file stays at hand until it has opened, since it may only lack its passphrase.
    unopened_file: RwSignal<Option<File>>,
}

impl KeyForm {
    pub fn new(holder: KeyHolder) -> Self {
        // Only this form offers the displaced key again, so that key goes when the form does.
        on_cleanup(move || holder.displaced_key.update_untracked(|key| *key = None));
        Self { holder, task: WorkerTask::default(), unopened_file: RwSignal::new(None) }
    }

    pub fn task(self) -> WorkerTask {
        self.task
    }

    /// The id of the key that is out of use because another one has failed to open.
    pub fn displaced_id(self) -> Option<String> {
        let id = self.holder.displaced_key.read().as_ref()?.id.clone();
        (!self.task.is_busy()).then_some(id)
    }

    pub fn create_key(self) {
        if self.may_replace_key() {
            self.ask_with_random_bytes(&Request::NewKey);
        }
    }

    pub fn load_key(self, name: String, content: Result<Vec<u8>, String>, passphrase: String) {
        if content.is_ok() && self.is_unsaved() && !self.may_replace_key() {
            return;
        }
        // Nothing must be signed with the last key in the belief that it is this one.
        self.holder.displaced_key.set(self.present_key());
        self.holder.key.set(None);
        self.unopened_file.set(None);
        match content {
            Ok(content) => {
                self.unopened_file.set(Some(File { name, content }));
                self.unlock(passphrase);
            }
            Err(cause) => self.task.show_fault(format!("{name}: {cause}")),
        }
    }

    /// Tries a passphrase on the file that has not opened yet, if there is one.
    pub fn unlock(self, passphrase: String) {
        if let Some(file) = self.unopened_file.get() {
            self.ask(Request::ReadKey(file, passphrase));
        }
    }

    pub fn use_displaced_key(self) {
        self.holder.key.set(self.holder.displaced_key.write().take());
        self.unopened_file.set(None);
        self.task.clear_fault();
    }

    /// Downloads the private key, encrypted unless the passphrase is empty.
    pub fn save_private_key(self, passphrase: String) {
        let Some(key) = self.holder.key.get() else { return };
        if passphrase.is_empty() {
            download(&key.file_name("pem"), key.private_pem.as_bytes());
            self.holder.unsaved_id.set(None);
        } else {
            self.ask_with_random_bytes(&|bytes| {
                Request::Protect(key.clone(), passphrase.clone(), bytes)
            });
        }
    }

    pub fn save_public_key(self) {
        if let Some(key) = self.holder.key.get() {
            download(&key.file_name("pub.pem"), key.public_pem.as_bytes());
        }
    }

    /// The key that a new one would replace.
    fn present_key(self) -> Option<SigningKey> {
        self.holder.key.get().or(self.holder.displaced_key.get())
    }

    fn is_unsaved(self) -> bool {
        self.present_key().is_some_and(|key| Some(key.id) == self.holder.unsaved_id.get())
    }

    /// Asks the engineer, if there is a key to replace.
    fn may_replace_key(self) -> bool {
        let Some(SigningKey { id, .. }) = self.present_key() else { return true };
        let loss = if self.is_unsaved() {
            " It has not been saved, so it would be gone for good."
        } else {
            ""
        };
        window().confirm_with_message(&format!("Replace the key {id}?{loss}")).unwrap_or(false)
    }

    fn ask_with_random_bytes(self, request: &dyn Fn([u8; 32]) -> Request) {
        match random_bytes() {
            Ok(bytes) => self.ask(request(bytes)),
            Err(cause) => self.task.show_fault(cause),
        }
    }

    fn ask(self, request: Request) {
        let is_new = matches!(request, Request::NewKey(_));
        self.task.ask(SealedRequest(request), move |answer| {
            match answer {
                Answer::Key(key) => {
                    self.holder.unsaved_id.set(is_new.then(|| key.id.clone()));
                    self.holder.displaced_key.set(None);
                    self.holder.key.set(Some(key));
                }
                Answer::Download(file, _) => {
                    download(&file.name, &file.content);
                    self.holder.unsaved_id.set(None);
                }
                _ => {}
            }
            self.unopened_file.set(None);
        });
    }
}
