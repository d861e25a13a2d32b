//! The page.

mod braking;
mod canvas;
mod chart;
mod compare;
mod control;
mod dialogs;
mod dock;
mod elements;
mod export;
mod header;
mod inspector;
mod lab;
mod map;
mod problems;
mod proof;
mod routes;
mod sheet;
mod strip;
mod team;
mod telegram;
mod units;

use leptos::ev;
use leptos::prelude::*;
use pointwork_editor::samples;
use pointwork_frontend::widgets;

use crate::state::App;
use crate::state::store::LastVisit;
use crate::{browser, commands};

pub fn portal(last_visit: LastVisit) -> impl IntoView {
    let LastVisit { saves, project, baseline, failures } = last_visit;
    let app = App::new(saves);
    provide_context(app);
    provide_context(widgets::DroppedEntries(Callback::new(move |text: String| {
        app.notices.fail(text)
    })));
    browser::with_element("loading", |note| note.remove());
    match project {
        Some((project, slot)) => app.open(project, Some(slot)),
        None => app.open(samples::project(0), None),
    };
    if let Some((project, title)) = baseline {
        app.comparing.set_baseline(project, title);
    }
    if !failures.is_empty() {
        app.notices.fail(failures.join(" "));
    }

    commands::watch_focus();
    window_event_listener(ev::keydown, move |event| commands::on_key(app, &event));
    window_event_listener(ev::copy, move |event| commands::on_copy(app, &event, false));
    window_event_listener(ev::cut, move |event| commands::on_copy(app, &event, true));
    window_event_listener(ev::paste, move |event| commands::on_paste(app, &event));
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        event.prevent_default();
        let files = event.data_transfer().and_then(|transfer| transfer.files());
        browser::read_files(files, 1, move |files| {
            for (name, content) in files {
                app.open_file(&name, content);
            }
        });
    });

    let is_in_lab = Memo::new(move |_| app.lab.is_shown());
    view! {
        <div id="portal">
            <header::Header />
            <main>
                <div class="plans">
                    <canvas::Canvas />
                    {move || (app.map.is_shown() && !is_in_lab.get()).then(map::MapView)}
                </div>
                {move || if is_in_lab.get() { lab::Console().into_any() } else { inspector::Inspector().into_any() }}
                <dock::Dock />
            </main>
            <dialogs::Dialogs />
        </div>
        <div id="print"></div>
    }
}

fn command_button(command: &'static commands::Command) -> AnyView {
    let app = crate::state::app();
    view! { <button type="button" title=command.key on:click=move |_| (command.run)(app)>{command.title}</button> }.into_any()
}
