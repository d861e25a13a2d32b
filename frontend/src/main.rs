//! The portal. The same module runs the page and, in a web worker, the compiler.

mod commands;
mod signing;
mod state;
mod views;

use pointwork_frontend::{browser, serve, worker};

fn main() {
    console_error_panic_hook::set_once();
    if web_sys::window().is_some() {
        wasm_bindgen_futures::spawn_local(async {
            let last_visit = state::store::LastVisit::read().await;
            leptos::mount::mount_to_body(|| views::portal(last_visit));
        });
    } else {
        let mut compiler = pointwork_editor::worker::Worker::default();
        serve::serve(move |request, _| compiler.answer(request));
    }
}
