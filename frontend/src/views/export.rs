//! Building a release, checking one and signing it. The key never leaves this browser.

mod images;
mod inspect;
mod key;

use leptos::prelude::*;

use crate::signing::KeyHolder;

#[component]
pub fn Export(key_holder: KeyHolder) -> impl IntoView {
    view! { <key::Key key_holder /><images::Images key_holder /> }
}
