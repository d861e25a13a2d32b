//! One image's tables.

use leptos::prelude::*;
use pointwork_editor::worker::ViewContent;
use pointwork_reports::Sheet;

use crate::state::App;
use crate::views::sheet::SheetView;
use crate::views::widgets::{empty, modal};

pub fn dialog(
    app: App,
    name: String,
    sheets: Vec<Sheet>,
    close: impl Fn() + Copy + 'static,
) -> AnyView {
    let shown =
        RwSignal::new(sheets.first().cloned().map_or(ViewContent::Nothing, ViewContent::Sheet));
    let view = SheetView::of(app, shown.read_only(), false);
    let chosen = RwSignal::new(0);
    let chooser = move |(number, sheet): (usize, Sheet)| {
        let title = sheet.title.clone();
        let choose = move |_| {
            view.reset();
            shown.set(ViewContent::Sheet(sheet.clone()));
            chosen.set(number);
        };
        view! { <button type="button" aria-pressed=move || (chosen.get() == number).to_string() on:click=choose>{title}</button> }
    };
    let table = move || {
        if view.read(|sheet| sheet.rows.is_empty()) {
            empty("None.")
        } else {
            view.table("Contents")
        }
    };
    let content = view! {
        <div class="actions" role="group" aria-label="Part">{sheets.into_iter().enumerate().map(chooser).collect_view()}</div>
        <div class="panel inspection">
            {table}
            <div class="detail" tabindex="0" role="group" aria-label="The chosen row">
                {move || view.cells().unwrap_or_else(|| empty("Choose a row to see it in full."))}
            </div>
        </div>
    };
    modal(format!("Inside {name}"), content.into_any(), close)
}
