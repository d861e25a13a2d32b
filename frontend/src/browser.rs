//! Small services of the browser.

use std::time::Duration;

use gloo_file::{Blob, File, ObjectUrl};
use js_sys::{Array, Function, Reflect};
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pointwork_layout::{Limit, Vector};
use wasm_bindgen::prelude::*;
use web_sys::{
    Element, FileList, HtmlAnchorElement, HtmlElement, MouseEvent, PointerEvent, ResizeObserver,
};

pub fn download(name: &str, content: &[u8]) {
    download_blob(name, Blob::new(content).as_ref());
}

pub fn download_blob(name: &str, content: &web_sys::Blob) {
    // With no type, a browser would guess one from the content, and might change the name's ending.
    let typed = content.slice_with_f64_and_f64_and_content_type(
        0.0,
        content.size(),
        "application/octet-stream",
    );
    let address = ObjectUrl::from(typed.unwrap_throw());
    let link: HtmlAnchorElement = document().create_element("a").unwrap_throw().unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    // The address must outlive the start of the download.
    set_timeout(move || drop(address), Duration::from_secs(60));
}

/// A project's name as a file name.
pub fn file_stem(name: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let stem = Vec::from_iter(words).join("-").to_lowercase();
    if stem.is_empty() { "project".into() } else { stem }
}

/// A file's name, and its content or why it has none.
pub type ReadFile = (String, Result<Vec<u8>, String>);

/// Hands over the first `max_count` files, if there are any.
pub fn read_files(
    list: Option<FileList>,
    max_count: u32,
    then: impl FnOnce(Vec<ReadFile>) + 'static,
) {
    let files =
        Vec::from_iter((0..max_count).map_while(|at| list.as_ref()?.get(at)).map(File::from));
    if files.is_empty() {
        return;
    }
    spawn_local(async move {
        let mut read = Vec::new();
        for file in files {
            read.push((file.name(), content_of(&file).await));
        }
        then(read);
    });
}

async fn content_of(file: &File) -> Result<Vec<u8>, String> {
    Limit::FileBytes.check(file.size().try_into().unwrap_or(usize::MAX))?;
    gloo_file::futures::read_as_bytes(file).await.map_err(|error| error.to_string())
}

/// Calls `then` on the element with this id, if there is one.
pub fn with_element(id: &str, then: impl FnOnce(HtmlElement)) {
    if let Some(element) = document().get_element_by_id(id) {
        then(element.unchecked_into());
    }
}

pub fn focus(id: &str) {
    with_element(id, |element| drop(element.focus()));
}

/// Whether the focus is within something that the selector matches.
pub fn focus_is_in(selector: &str) -> bool {
    document()
        .active_element()
        .is_some_and(|active| active.closest(selector).is_ok_and(|found| found.is_some()))
}

/// Where a mouse event lies in the element that listens to it.
pub fn pixel_of(event: &MouseEvent) -> Vector {
    let corner = event
        .current_target()
        .map(|target| target.unchecked_into::<Element>().get_bounding_client_rect());
    let corner =
        corner.map_or_else(Vector::default, |corner| Vector::new(corner.left(), corner.top()));
    Vector::new(event.client_x().into(), event.client_y().into()) - corner
}

/// Sends the pointer's events to this event's listener until the pointer is released.
pub fn capture_pointer(event: &PointerEvent) {
    if let Some(listener) = event.current_target() {
        let _ = listener.unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    }
}

/// Keeps `size` at the size of an element.
pub fn watch_size(element: NodeRef<Div>, size: RwSignal<Vector>) {
    element.on_load(move |element| {
        let measured = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            size.try_set(Vector::new(
                measured.client_width().into(),
                measured.client_height().into(),
            ));
        });
        if let Ok(observer) = ResizeObserver::new(measure.into_js_value().unchecked_ref()) {
            observer.observe(&element);
        }
    });
}

/// Milliseconds since 1970, as a date and a time in the browser's zone.
pub fn local_time(ms: f64) -> String {
    js_sys::Date::new(&ms.into()).to_locale_string("en-GB", &Default::default()).into()
}

/// Calls a method by name: one that a browser may lack, or that `web_sys` has no stable binding
/// for.
pub fn call_method(
    object: &JsValue,
    name: &str,
    arguments: &[JsValue],
) -> Result<JsValue, JsValue> {
    let method: Function = Reflect::get(object, &name.into())?.dyn_into()?;
    method.apply(object, &Array::from_iter(arguments))
}

/// Secure random bytes, fit for making keys.
pub fn random_bytes() -> Result<[u8; 32], String> {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes)
        .map_err(|error| format!("The browser gave no random numbers: {error}"))?;
    Ok(bytes)
}

/// A random hexadecimal id. It is not fit for secrets.
pub fn random_id() -> String {
    format!("{:x}", (js_sys::Math::random() * 2f64.powi(52)) as u64)
}
