//! The place of the team's panel, and the page's answers to it.

use js_sys::Function;
use leptos::html::Div;
use leptos::prelude::*;
use pointwork_compiler::project_fingerprint;
use pointwork_editor::bridge::{Origin, PageRequest, SIGN, State, TEAM};
use pointwork_frontend::widgets::has_refused_entry;
use pointwork_layout::Project;
use pointwork_reports::hex;
use wasm_bindgen::prelude::*;
use web_sys::BroadcastChannel;

use crate::signing::KeyHolder;
use crate::state::{App, Tab, app};

/// The channel that announces a logout. A login holds for all tabs, so they all forget their keys
/// when it ends.
const LOGOUTS: &str = "pointwork-logouts";

#[component]
pub fn Team(key_holder: KeyHolder) -> impl IntoView {
    let (app, place) = (app(), NodeRef::<Div>::new());
    forget_key_on_logout(key_holder);
    let is_shown = Memo::new(move |_| app.panels.tab() == Tab::Team);
    // A project from the server has its panel at hand, even if the server then goes away.
    let is_needed = Memo::new(move |was: Option<&bool>| {
        was == Some(&true) || is_shown.get() || app.store.origin().is_some()
    });
    Effect::new(move || {
        if let Some(place) = place.get().filter(|_| is_needed.get()) {
            let serve = Closure::<dyn Fn(String) -> String>::new(move |request: String| {
                let request = pointwork_frontend::message::read(request.as_bytes());
                serde_json::to_string(&untrack(|| answer(app, key_holder, request?)))
                    .unwrap_or_default()
            });
            let _ = js_sys::Reflect::set(&place, &TEAM.into(), &serve.into_js_value());
            let _ = js_sys::Reflect::set(&place, &SIGN.into(), &signing_function(key_holder));
            let script = document().create_element("script").unwrap_throw();
            let _ = script
                .set_attribute("type", "module")
                .and(script.set_attribute("src", "team-boot.js"));
            let _ = place.append_child(&script);
        }
    });
    Effect::new(move || {
        if let Some(place) = place.get().filter(|_| is_shown.get()) {
            app.project.track();
            app.selection.track();
            app.store.track_origin();
            key_holder.track();
            let _ = place.dispatch_event(&web_sys::Event::new(TEAM).unwrap_throw());
        }
    });
    view! {
        <div id=TEAM node_ref=place hidden=move || !is_shown.get()>
            <p class="empty">"This panel is loading. If the server is away, load the page again once it is back: your work is kept in this browser."</p>
        </div>
    }
}

/// The function that [`SIGN`] describes.
fn signing_function(key_holder: KeyHolder) -> JsValue {
    let sign = move |project: String, earlier_images: String, callback: Function| {
        let reply = move |outcome| {
            let outcome = serde_json::to_string(&outcome).unwrap_or_default();
            let _ = callback.call1(&JsValue::NULL, &outcome.into());
        };
        match pointwork_frontend::message::read(earlier_images.as_bytes()) {
            Ok(earlier_images) => key_holder.sign_for_team(project, earlier_images, reply),
            Err(cause) => reply(Err(cause)),
        }
    };
    Closure::<dyn Fn(String, String, Function)>::new(sign).into_js_value()
}

fn forget_key_on_logout(key_holder: KeyHolder) {
    if let Ok(logouts) = BroadcastChannel::new(LOGOUTS) {
        let forget = Closure::<dyn Fn()>::new(move || key_holder.forget_key()).into_js_value();
        logouts.set_onmessage(Some(forget.unchecked_ref()));
    }
}

fn fingerprint(app: App) -> String {
    app.with_project(|project| hex(&project_fingerprint(project)))
}

fn answer(app: App, key_holder: KeyHolder, request: PageRequest) -> Result<State, String> {
    let parsed = |file: &str| Project::from_json(file).map_err(|error| error.to_string());
    let mut file = String::new();
    match request {
        PageRequest::State => {}
        PageRequest::File if has_refused_entry(".of-project") => {
            let words = "Nothing was saved, since a field's value is refused. Correct it, or press Escape there.";
            return Err(words.into());
        }
        PageRequest::File => file = app.with_project(Project::to_json),
        PageRequest::Saved(origin) => app.store.set_origin(origin),
        PageRequest::Open(file, origin, in_place_of) => {
            let is_replaced = in_place_of == Some(fingerprint(app)) && app.store.may_leave();
            if !app.open(parsed(&file)?, app.store.open_slot().filter(|_| is_replaced)) {
                return Err("The open project stays open.".into());
            }
            app.store.set_origin(Origin { unchanged: fingerprint(app), ..origin });
        }
        PageRequest::OpenCopy(file) => {
            if !app.open(parsed(&file)?, None) {
                return Err("The open project stays open.".into());
            }
        }
        PageRequest::CompareWith(file, title) => {
            app.compare_with(parsed(&file)?, title);
            app.panels.open_tab(Tab::Compare);
        }
        PageRequest::GoTo(id) => app.go_to(&id.into()),
        PageRequest::ShowKey => app.panels.open_tab(Tab::Export),
        PageRequest::ForgetKey => {
            key_holder.forget_key();
            _ = BroadcastChannel::new(LOGOUTS).and_then(|tabs| tabs.post_message(&JsValue::NULL));
        }
    }
    let selection = app.selection.ids();
    Ok(State {
        name: app.with_project(|project| project.name.clone()),
        fingerprint: fingerprint(app),
        origin: app.store.origin(),
        selected: selection.first().filter(|_| selection.len() == 1).map(ToString::to_string),
        has_key: key_holder.has_key(),
        file,
        opening: app.store.openings(),
    })
}
