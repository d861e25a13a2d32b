//! The units that get an image, and their safety sheet.

use leptos::prelude::*;
use pointwork_editor::forms::{self, FormField};
use pointwork_editor::worker::View;
use pointwork_editor::{entry, units};
use pointwork_layout::{Code, Edit, Id, UnitKind};
use pointwork_reports::ReportTable;

use super::sheet::SheetView;
use super::widgets::{button, empty, entry, prompting_picker, switch};
use crate::state::{App, Compiling, app};

pub const TABLES: [ReportTable; 2] = [ReportTable::Units, ReportTable::Safety];

const ADDABLE: [UnitKind; 6] = [
    UnitKind::Interlocking,
    UnitKind::Rbc,
    UnitKind::Atc,
    UnitKind::Ctc,
    UnitKind::RemoteStation,
    UnitKind::Onboard,
];

#[component]
pub fn Units() -> impl IntoView {
    let app = app();
    let (table, sheet) = (RwSignal::new(ReportTable::Units), SheetView::new(app, false));
    app.compiling.want(move || View::Table(table.get()));
    let has_arrived = Memo::new(move |_| sheet.read(|sheet| sheet.table == Some(table.get())));
    // In both tables, the first line of a row's key is its unit.
    let id = Memo::new(move |_| sheet.marked_key().lines().next().unwrap_or_default().to_owned());
    let is_chosen =
        Memo::new(move |_| app.with_project(|project| units::find(project, &id.read()).is_some()));

    let adopt = move |(edit, id): (Edit, Id)| {
        app.apply(edit);
        app.forget_set_aside(&format!("unit {id}"));
        sheet.mark(id.to_string());
    };
    let kinds = || {
        let kinds = ADDABLE.map(|kind| (Some(kind), kind.noun().to_owned()));
        [(None, "Add a unit…".into())].into_iter().chain(kinds).collect()
    };
    let add = move |kind: Option<UnitKind>| {
        table.set(ReportTable::Units);
        if let Some(kind) = kind {
            adopt(app.with_project(|project| units::add(project, kind)));
        }
    };
    let detail = move || match (table.get(), is_chosen.get()) {
        (_, true) => form(app, id, move |id: Id| sheet.mark(id.to_string())),
        (ReportTable::Units, _) => empty(
            "Choose a unit to give its flash address, slot and safety figures. The interlocking, each train and each balise group get an image even if they are not listed.",
        ),
        _ => empty(
            "κ is half the monitoring period plus the reaction time. The sheet is only as good as the error rates given, and is no safety case.",
        ),
    };
    view! {
        <div class="column">
            <div class="bar">
                {switch(table, &TABLES.map(|table| (table, table.title())))}
                {prompting_picker("Add a unit", kinds, || None, add)}
                {counter(app)}
                <span class="switch downloads">{button("CSV", move || app.save_csv(table.get()))}</span>
            </div>
            <div class="panel">
                {move || if has_arrived.get() { sheet.table("Units") } else { view! { <div class="column"></div> }.into_any() }}
                <div class="detail editors" tabindex="0" role="group" aria-label="The chosen unit">{move || faults(app.compiling)}{detail}</div>
            </div>
        </div>
    }
}

fn counter(app: App) -> AnyView {
    let set = move |counter| app.edit_settings(|settings| settings.security_counter = counter);
    let enter = move |text: &str| {
        let number = entry::optional(text, |text| {
            text.trim().parse().map_err(|_| "Type a whole number.".into())
        });
        number.map(|counter| set(counter.unwrap_or(0)))
    };
    let value = move || app.with_project(|project| project.settings.security_counter.to_string());
    view! {
        <span class="counter">{entry("Least counter", "", &[], value, enter)}</span>
        {button("Raise for a new release", move || if let Some(next) = app.with_project(units::next_counter) { set(next) })}
    }
    .into_any()
}

fn form(app: App, id: Memo<String>, mark: impl Fn(Id) + Copy + 'static) -> AnyView {
    let field = move |key: &'static FormField| {
        let value = move || {
            app.with_project(|project| units::find(project, &id.read())).map(|unit| key.show(&unit))
        };
        let enter = move |text: &str| {
            let id = id.get();
            app.change_setting_aside(&|change, set_aside| {
                units::enter(change, &id, key, text, set_aside)
            })
            .map(mark)
        };
        entry(key.title, key.unit, key.choices(), move || value().unwrap_or_default(), enter)
    };
    let remove = move || {
        let is_listed =
            app.with_project(|project| project.units.iter().any(|unit| *unit.id == **id.read()));
        let remove =
            move || app.apply(app.with_project(|project| units::remove(project, &id.get())));
        is_listed.then(|| button("Remove from the list", remove))
    };
    view! {
        {forms::UNIT.iter().map(field).collect_view()}
        <p class="quiet">"Give an error rate for each hardware section, as “2000; 500”. A FIT is one error in 10⁹ hours."</p>
        <div class="actions">{remove}</div>
    }
    .into_any()
}

fn faults(compiling: Compiling) -> AnyView {
    let results = compiling.results();
    let of_units = results.diagnostics.iter().filter(|diagnostic| {
        [Code::InvalidUnit, Code::SafetyTargetMissed].contains(&diagnostic.code)
    });
    let messages =
        of_units.map(|diagnostic| view! { <p class=diagnostic.severity.to_string()>{diagnostic.message.clone()}</p> });
    messages.collect_view().into_any()
}
