//! Making, loading and saving the key.

use leptos::prelude::*;
use pointwork_editor::desk::{Answer, File, Request};

use super::Errand;
use crate::browser::download;
use crate::state::app;
use crate::views::widgets::{button, file_button};

#[component]
pub fn Key() -> impl IntoView {
    let (key, errand) = (app().key, Errand::default());
    // A file stays at hand until it has opened, since it may only lack its passphrase.
    let (passphrase, unopened) = (RwSignal::new(String::new()), RwSignal::new(None::<File>));
    let ask = move |request| {
        errand.ask(request, move |answer| {
            match answer {
                Answer::Key(made) => key.set(Some(made)),
                Answer::Download(file, _) => download(&file.name, &file.content),
                _ => {}
            }
            unopened.set(None);
        })
    };
    let with_random =
        move |request: &dyn Fn([u8; 32]) -> Request| match crate::browser::random_bytes() {
            Ok(bytes) => ask(request(bytes)),
            Err(cause) => errand.fault.set(cause),
        };
    let unlock = move || {
        unopened.get().into_iter().for_each(|file| ask(Request::ReadKey(file, passphrase.get())))
    };
    let load = move |name: String, content: Result<Vec<u8>, String>| {
        // Nothing must be signed with the last key in the belief that it is this one.
        key.set(None);
        unopened.set(None);
        match content {
            Ok(content) => {
                unopened.set(Some(File { name, content }));
                unlock();
            }
            Err(cause) => errand.fault.set(format!("{name}: {cause}")),
        }
    };
    let held = move || {
        let own = key.get()?;
        let (id, public) = (own.id.clone(), own.clone());
        let save = move || match passphrase.get() {
            none if none.is_empty() => download(&own.file_name("pem"), own.private_pem.as_bytes()),
            given => with_random(&|bytes| Request::Protect(own.clone(), given.clone(), bytes)),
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
                {button("Create a key", move || with_random(&Request::NewKey))}
                {file_button("open-key", "Load a key", load)}
            </div>
            <div class="field">
                <label for="passphrase">"Passphrase"</label>
                <input id="passphrase" type="password" autocomplete="off" placeholder="to open or to save a key" bind:value=passphrase
                    on:change=move |_| unlock() />
                <span class="unit"></span>
            </div>
            {errand.standing()}
            {held}
            <p class="quiet">"The key stays in this tab's memory and is gone after a reload or a logout, so save a new one. Units need the public key."</p>
        </div>
    }
}
