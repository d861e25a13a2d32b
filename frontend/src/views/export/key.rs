//! The form to create, load and save the key.

use leptos::prelude::*;

use crate::signing::{KeyForm, KeyHolder};
use crate::views::widgets::{button, file_button};

#[component]
pub fn Key(key_holder: KeyHolder) -> impl IntoView {
    let (form, passphrase) = (KeyForm::new(key_holder), RwSignal::new(String::new()));
    let load = move |name, content| form.load_key(name, content, passphrase.get());
    let displaced_key = move || {
        let id = form.displaced_id()?;
        let text =
            format!("The key {id} is out of use, and is forgotten when you leave this panel.");
        let use_again = move || form.use_displaced_key();
        Some(view! { <p>{text}</p><div class="actions">{button("Use it again", use_again)}</div> })
    };
    let key_in_use = move || {
        let id = key_holder.key_id()?;
        Some(view! {
            <p>"Signing with key "<span class="code">{id}</span></p>
            <div class="actions">
                {button("Save the private key", move || form.save_private_key(passphrase.get()))}
                {button("Save the public key", move || form.save_public_key())}
            </div>
        })
    };
    view! {
        <div class="detail first">
            <h2>"1. Key"</h2>
            <div class="actions">
                {button("Create a key", move || form.create_key())}
                {file_button("open-key", "Load a key", load)}
            </div>
            <div class="field">
                <label for="passphrase">"Passphrase"</label>
                <input id="passphrase" type="password" autocomplete="off" placeholder="to open or to save a key" bind:value=passphrase
                    on:change=move |_| form.unlock(passphrase.get()) />
                <span class="unit"></span>
            </div>
            {form.task().status()}
            {displaced_key}
            {key_in_use}
            <p class="quiet">"The key stays in this tab's memory and is gone after a reload or a logout, so save a new one. Units need the public key."</p>
        </div>
    }
}
