//! Making, loading and saving the key.

use leptos::prelude::*;
use pointwork_editor::file_worker::{Answer, File, Request};

use super::WorkerTask;
use crate::browser::download;
use crate::state::app;
use crate::views::widgets::{button, file_button};

#[component]
pub fn Key() -> impl IntoView {
    let (key, task) = (app().key, WorkerTask::default());
    // A file stays at hand until it has opened, since it may only lack its passphrase.
    let (passphrase, unopened) = (RwSignal::new(String::new()), RwSignal::new(None::<File>));
    let (unsaved, displaced) = (app().files.unsaved_key, RwSignal::new(None));
    let ask = move |request: Request| {
        let is_new = matches!(request, Request::NewKey(_));
        task.ask(request, move |answer| {
            match answer {
                Answer::Key(made) => {
                    unsaved.set(is_new.then(|| made.id.clone()));
                    displaced.set(None);
                    key.set(Some(made));
                }
                Answer::Download(file, _) => {
                    download(&file.name, &file.content);
                    unsaved.set(None);
                }
                _ => {}
            }
            unopened.set(None);
        })
    };
    let present_id = move || key.get().or(displaced.get()).map(|present| present.id);
    let is_unsaved = move || present_id().is_some() && present_id() == unsaved.get();
    let may_replace = move || {
        let Some(id) = present_id() else { return true };
        let loss =
            if is_unsaved() { " It has not been saved, so it would be gone for good." } else { "" };
        window().confirm_with_message(&format!("Replace the key {id}?{loss}")).unwrap_or(false)
    };
    let with_random =
        move |request: &dyn Fn([u8; 32]) -> Request| match crate::browser::random_bytes() {
            Ok(bytes) => ask(request(bytes)),
            Err(cause) => task.fault.set(cause),
        };
    let unlock = move || {
        if let Some(file) = unopened.get() {
            ask(Request::ReadKey(file, passphrase.get()));
        }
    };
    let load = move |name: String, content: Result<Vec<u8>, String>| {
        if content.is_ok() && is_unsaved() && !may_replace() {
            return;
        }
        // Nothing must be signed with the last key in the belief that it is this one.
        displaced.set(key.get().or(displaced.get()));
        key.set(None);
        unopened.set(None);
        match content {
            Ok(content) => {
                unopened.set(Some(File { name, content }));
                unlock();
            }
            Err(cause) => task.fault.set(format!("{name}: {cause}")),
        }
    };
    let create = move || {
        if may_replace() {
            with_random(&Request::NewKey);
        }
    };
    let way_back = move || {
        let former = displaced.get().filter(|_| !task.is_busy.get())?;
        let text = format!(
            "The key {} is out of use, and is forgotten when you leave this panel.",
            former.id
        );
        let go_back = move || {
            key.set(displaced.write().take());
            unopened.set(None);
            task.fault.set(String::new());
        };
        Some(view! { <p>{text}</p><div class="actions">{button("Use it again", go_back)}</div> })
    };
    let held = move || {
        let private = key.get()?;
        let (id, public) = (private.id.clone(), private.clone());
        let save = move || match passphrase.get() {
            none if none.is_empty() => {
                download(&private.file_name("pem"), private.private_pem.as_bytes());
                unsaved.set(None);
            }
            given => with_random(&|bytes| Request::Protect(private.clone(), given.clone(), bytes)),
        };
        Some(view! {
            <p>"Signing with key "<span class="code">{id}</span></p>
            <div class="actions">
                {button("Save the private key", save)}
                {button("Save the public key", move || download(&public.file_name("pub.pem"), public.public_pem.as_bytes()))}
            </div>
        })
    };
    view! {
        <div class="detail first">
            <h2>"1. Key"</h2>
            <div class="actions">
                {button("Create a key", create)}
                {file_button("open-key", "Load a key", load)}
            </div>
            <div class="field">
                <label for="passphrase">"Passphrase"</label>
                <input id="passphrase" type="password" autocomplete="off" placeholder="to open or to save a key" bind:value=passphrase
                    on:change=move |_| unlock() />
                <span class="unit"></span>
            </div>
            {task.status()}
            {way_back}
            {held}
            <p class="quiet">"The key stays in this tab's memory and is gone after a reload or a logout, so save a new one. Units need the public key."</p>
        </div>
    }
}
