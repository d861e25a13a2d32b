//! A link's settings, and what the route state link needs.

use leptos::prelude::*;
use pointwork_editor::forms::{self, FormField};
use pointwork_layout::Settings;
use pointwork_reports::interfaces::{Interface, capacity};

use crate::state::App;
use crate::views::widgets::{entry, fact};

pub fn form(app: App, interface: Interface) -> AnyView {
    let field = move |key: &'static FormField| {
        let whole = move || app.with_project(|project| forms::LinkForm::from(&project.settings));
        let enter = move |text: &str| {
            let entered = key.enter(&whole(), text)?;
            app.edit_settings(|settings: &mut Settings| {
                (settings.telegram_period_ms, settings.links) = (entered.period_ms, entered.links)
            });
            Ok(())
        };
        entry(key.title, key.unit, key.choices(), move || key.show(&whole()), enter)
    };
    let keys = match interface {
        Interface::RouteState => forms::ROUTE_STATE,
        Interface::Type1 => forms::TYPE_1,
        Interface::Type2 => forms::TYPE_2,
        Interface::Balise => forms::BALISES,
    };
    let needs = move || {
        let layout = app.compiling.results().telegram();
        app.with_project(|project| capacity(project, layout))
            .map(|(title, value)| fact(title, move || value.clone()))
    };
    let faults = move || {
        let results = app.compiling.results();
        let too_slow = results
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.code == pointwork_layout::Code::LinkTooSlow);
        too_slow
            .map(|diagnostic| view! { <p class="error">{diagnostic.message.clone()}</p> })
            .collect_view()
    };
    view! {
        <div class="detail editors" tabindex="0" role="group" aria-label="Link settings">
            {faults}
            {(interface == Interface::RouteState).then_some(needs)}
            {keys.iter().map(field).collect_view()}
        </div>
    }
    .into_any()
}
