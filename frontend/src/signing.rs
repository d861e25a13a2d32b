//! The signing key. No other module of the page, nor the team's panel, ever sees its private part.
//!
//! [`KeyHolder`] keeps the key in this tab's memory. The key goes only to the file worker, which
//! does the signing, and to a file that the engineer saves through the [`KeyForm`]. It is never
//! stored in the browser, and never sent to the server.

mod key_form;
mod task;

use std::rc::Rc;

use leptos::prelude::*;
use pointwork_editor::bridge::{NO_KEY, ReleaseSignatures};
use pointwork_editor::file_worker::{Answer, Basis, File, Request, SigningKey};

use crate::worker::{FILE_WORKER, Job};
pub use key_form::KeyForm;
pub use task::WorkerTask;

#[derive(Clone, Copy)]
pub struct KeyHolder {
    key: RwSignal<Option<SigningKey>>,
    /// The key that was in use before a file was chosen, until that file has opened.
    displaced_key: RwSignal<Option<SigningKey>>,
    /// The id of a key that was created here, until its private part is saved.
    unsaved_id: RwSignal<Option<String>>,
}

/// A request that may contain the key. All that can be done with it is to give it to a
/// [`WorkerTask`].
pub struct SealedRequest(Request);

impl SealedRequest {
    /// A request to compare the files with the project, without signing them.
    pub fn review(files: Vec<File>, project: String) -> Self {
        Self(Request::Review(files, project, None))
    }
}

impl KeyHolder {
    pub fn new() -> Self {
        Self {
            key: RwSignal::default(),
            displaced_key: RwSignal::default(),
            unsaved_id: RwSignal::default(),
        }
    }

    pub fn has_key(self) -> bool {
        self.key.read().is_some()
    }

    pub fn key_id(self) -> Option<String> {
        self.key.read().as_ref().map(|key| key.id.clone())
    }

    /// Has the calling effect run again when a key is loaded or forgotten.
    pub fn track(self) {
        self.key.track();
    }

    pub fn forget_key(self) {
        self.key.set(None);
        self.displaced_key.set(None);
    }

    /// A request to build and sign a release, or `None` without a key.
    pub fn export_request(self, project: String, basis: Basis) -> Option<SealedRequest> {
        Some(SealedRequest(Request::Export(project, self.key.get()?, basis)))
    }

    /// A request to compare the files with the project, and to sign them if nothing is found.
    pub fn countersign_request(self, files: Vec<File>, project: String) -> SealedRequest {
        SealedRequest(Request::Review(files, project, self.key.get()))
    }

    /// A request to decode an image. With a key, the answer also tells whether that key signed it.
    pub fn inspect_request(self, image: File) -> SealedRequest {
        SealedRequest(Request::Inspect(image, self.key.get()))
    }

    /// Builds a release for the team server, and gives `then` only its signatures.
    pub fn sign_for_team(
        self,
        project: String,
        earlier_images: Vec<File>,
        then: impl Fn(Result<ReleaseSignatures, String>) + 'static,
    ) {
        let Some(key) = self.key.get_untracked() else { return then(Err(NO_KEY.into())) };
        let finish = move |outcome| {
            then(match outcome {
                Ok(Answer::Signatures(manifest, images)) => {
                    Ok(ReleaseSignatures { manifest, images })
                }
                Ok(_) => Err("No images were made.".into()),
                Err(cause) => Err(cause),
            })
        };
        let request = Request::Sign(project, key, Basis::Images(earlier_images));
        Job::start(FILE_WORKER, request, Rc::new(drop), Rc::new(finish));
    }
}
