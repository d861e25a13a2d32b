//! The team's panel. It is a separate WebAssembly module, which the page loads when it is first
//! needed.

mod account;
mod changes;
mod client;
mod conflicts;
mod forms;
mod history;
mod members;
mod page;
mod paged_list;
mod panel;
mod proof;
mod releases;
mod saving;
mod state;
mod units;

use pointwork_editor::bridge::TEAM;
use pointwork_frontend::browser::with_element;

fn main() {
    console_error_panic_hook::set_once();
    with_element(TEAM, |place| {
        place.set_inner_html("");
        leptos::mount::mount_to(place, panel::panel).forget();
    });
}
