//! Keys, signing and downloads. The key never leaves this page.

use std::io::{Cursor, Write};

use leptos::prelude::*;
use pointwork_builder::{Image, PrivateKey};
use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::widgets::{button, file_button};
use crate::browser::{download, file_stem};
use crate::state::{App, Tab, app};

#[component]
pub fn Export() -> impl IntoView {
    view! { <Key /><Images /> }
}

#[component]
fn Key() -> impl IntoView {
    let key = app().key;
    let fault = RwSignal::new(String::new());
    let adopt = move |made: Result<PrivateKey, String>| {
        fault.set(made.map(|made| key.set(Some(made))).err().unwrap_or_default())
    };
    let create = move || {
        let mut seed = [0; 32];
        adopt(
            getrandom::fill(&mut seed)
                .map(|()| PrivateKey::from_seed(&seed))
                .map_err(|error| error.to_string()),
        );
    };
    let load = move |name: String, content: Result<Vec<u8>, String>| {
        let text = content.and_then(|bytes| {
            pointwork_formats::read_text(&bytes).map_err(|error| error.to_string())
        });
        let loaded =
            text.and_then(|text| PrivateKey::from_pem(&text).map_err(|error| error.to_string()));
        adopt(loaded.map_err(|cause| format!("{name}: {cause}")));
    };
    let held = move || {
        let key = key.get()?;
        let (public, id) = (key.public(), key.public().to_string());
        Some(view! {
            <p>"Signing with key "<span class="code">{id}</span></p>
            <div class="actions">
                {button("Save the private key", move || download(&format!("key-{public}.pem"), key.to_pem().as_bytes()))}
                {button("Save the public key", move || download(&format!("key-{public}.pub.pem"), public.to_pem().as_bytes()))}
            </div>
        })
    };
    view! {
        <div class="detail first">
            <h2>"1. Key"</h2>
            <div class="actions">{button("Create a key", create)}{file_button("open-key", "Load a key", load)}</div>
            <p class="reason" role="alert">{fault}</p>
            {held}
            <p class="quiet">"The key stays in this tab's memory and is gone after a reload, so save a new one. Units need the public key."</p>
        </div>
    }
}

#[component]
fn Images() -> impl IntoView {
    let app = app();
    let errors = Memo::new(move |_| app.compiling.results.read().errors());
    // Any edit, or another key, makes a new and empty place for the images.
    let signed = Memo::new(move |_| {
        app.document.track();
        app.key.track();
        RwSignal::new(Ok(Vec::<Image>::new()))
    });
    let sign = move |_| {
        let keys = Vec::from_iter(app.key.get());
        let images = app.with_project(|project| {
            pointwork_builder::export(project, &pointwork_compiler::compile(project), &keys)
        });
        signed.get().set(images.map_err(|error| format!("Nothing was signed: {error}.")));
    };
    let obstacle = move || {
        match errors.get() {
        0 if app.key.read().is_none() => view! { <span class="quiet">"Create or load a key first."</span> }.into_any(),
        0 if app.with_project(|project| project.trains.is_empty()) => {
            view! { <span class="quiet">"The project has no train, so there is no on-board image."</span> }.into_any()
        }
        0 => ().into_any(),
        count => button(format!("Errors block the export: {count}"), move || app.tab.set(Tab::Problems)),
    }
    };
    view! {
        <div class="detail wide">
            <h2>"2. Images"</h2>
            <div class="actions">
                <button type="button" class="primary" disabled=move || { errors.get() > 0 || app.key.read().is_none() } on:click=sign>"Build and sign"</button>
                {obstacle}
            </div>
            {move || match signed.get().get() {
                Ok(images) if images.is_empty() => ().into_any(),
                Ok(images) => downloads(app, images),
                Err(cause) => view! { <p class="reason" role="alert">{cause}</p> }.into_any(),
            }}
        </div>
    }
}

fn downloads(app: App, images: Vec<Image>) -> AnyView {
    let row = |image: &Image| {
        let files = image
            .files()
            .map(|(name, content)| button(name.clone(), move || download(&name, &content)));
        view! { <tr><td>{image.unit_id.clone()}</td><td class="number">{image.bytes.len()}</td><td>{files}</td></tr> }
    };
    let rows = images.iter().map(row).collect_view();
    let all = move || match zipped(&images) {
        Ok(archive) => download(
            &app.with_project(|project| file_stem(&project.name) + "-images.zip"),
            &archive,
        ),
        Err(error) => app.fail(format!("The archive could not be made: {error}")),
    };
    view! {
        <table aria-label="Images">
            <thead><tr><th scope="col">"Unit"</th><th scope="col" class="number">"Bytes"</th><th scope="col">"Download"</th></tr></thead>
            <tbody>{rows}</tbody>
        </table>
        <div class="actions">
            {button("Download all as zip", all)}
            <span class="quiet">"Each image was read back and compared with the project before it was signed."</span>
        </div>
    }
    .into_any()
}

fn zipped(images: &[Image]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in images.iter().flat_map(Image::files) {
        archive.start_file(
            name,
            SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored),
        )?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}
