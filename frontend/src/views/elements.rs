//! Element tables. They share the plan's selection, and trade cells with spreadsheets.

use leptos::prelude::*;
use pointwork_editor::table::{ElementTable, title};
use web_sys::{ClipboardEvent, KeyboardEvent, MouseEvent};

use super::widgets::{filter_box, long_table, sortable, stepped};
use crate::browser::focus_is_in;
use crate::state::app;

#[component]
pub fn Elements() -> impl IntoView {
    let app = app();
    let (table, filter, order) = (
        RwSignal::new(ElementTable::Signals),
        RwSignal::new(String::new()),
        RwSignal::new((0, false)),
    );
    let (column, fault) = (RwSignal::new(0usize), RwSignal::new(String::new()));
    let rows = Memo::new(move |_| {
        app.with_project(|project| table.get().rows(project, &filter.read(), order.get()))
    });
    let current = Memo::new(move |_| {
        let selection = app.selection.ids();
        rows.read().iter().position(|id| selection.contains(id))
    });
    let class_of =
        |field: &pointwork_editor::fields::Field| if field.unit.is_empty() { "" } else { "number" };

    let row = move |row: usize| {
        let document = app.project.document();
        let Some(element) = rows.read().get(row).and_then(|id| document.project().element(id))
        else {
            return ().into_any();
        };
        let id = element.id().clone();
        let is_selected = app.selection.contains(&id);
        let cells = table.get().columns().into_iter().enumerate().map(|(at, field)| {
            let is_anchor = current.get() == Some(row) && column.get() == at;
            let value = field.value(document.project(), &element);
            let is_derived = value.as_ref().is_some_and(String::is_empty);
            let text = if is_derived { field.placeholder(document.project(), &element) } else { value.unwrap_or_default() };
            view! { <td class=class_of(field) class:anchor=is_anchor class:derived=is_derived on:click=move |_| column.set(at)>{text}</td> }
        });
        let choose = move |event: MouseEvent| {
            if event.shift_key() {
                app.selection.select(&app.selection.to_set() ^ &[id.clone()].into())
            } else {
                app.go_to(&id)
            }
        };
        view! { <tr aria-selected=is_selected.to_string() on:click=choose>{cells.collect_view()}</tr> }.into_any()
    };
    let head = move || {
        table
            .get()
            .columns()
            .into_iter()
            .zip(0..)
            .map(|(field, at)| sortable(title(field), at, order, class_of(field), None))
            .collect()
    };
    let step = move |way| {
        if let Some(id) = rows.get().get(stepped(current.get(), way)) {
            app.go_to(id);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let way = [("ArrowLeft", -1), ("ArrowRight", 1)]
            .into_iter()
            .find(|arrow| arrow.0 == event.key() && focus_is_in("[role=grid]"));
        if let Some((_, way)) = way {
            column.set(stepped(Some(column.get()), way).min(table.get().columns().len() - 1));
        }
    };

    // Browsers send clipboard events to the text selection, not to the focused table.
    let has_focus = || focus_is_in(".elements [role=grid]");
    let on_paste = window_event_listener(leptos::ev::paste, move |event: ClipboardEvent| {
        let Some(text) = event
            .clipboard_data()
            .filter(|_| has_focus())
            .and_then(|clipboard| clipboard.get_data("text/plain").ok())
        else {
            return;
        };
        let (rows, first) = (rows.get(), current.get().unwrap_or(0));
        let pasted = app.try_change(|change| {
            let count = table.get().paste(change, &text, &rows[first..], column.get())?;
            change.remark(format!("Rows pasted: {count}."));
            Ok(())
        });
        fault.set(
            pasted.err().map(|cause| format!("Nothing was pasted. {cause}")).unwrap_or_default(),
        );
    });
    let on_copy = window_event_listener(leptos::ev::copy, move |event: ClipboardEvent| {
        if let Some(clipboard) = event.clipboard_data().filter(|_| has_focus()) {
            event.prevent_default();
            let _ = clipboard.set_data(
                "text/plain",
                &app.with_project(|project| table.get().copy(project, &rows.read())),
            );
        }
    });
    on_cleanup(move || {
        on_paste.remove();
        on_copy.remove();
    });

    let chooser = move |(choice, title): (ElementTable, &'static str)| {
        let choose = move |_| {
            table.set(choice);
            order.set((0, false));
            column.set(0);
        };
        view! { <button type="button" aria-pressed=move || (table.get() == choice).to_string() on:click=choose>{title}</button> }
    };
    view! {
        <div class="column elements" on:keydown=on_key>
            <div class="bar">
                {ElementTable::ALL.map(chooser)}
                {filter_box("Filter elements", filter)}
                <span class="quiet">"Ctrl+C copies the table. Ctrl+V pastes from the marked cell on, or by column titles."</span>
            </div>
            <p class="reason" role="alert">{fault}</p>
            {long_table("Elements", Signal::derive(move || rows.read().len()), current.into(), head, row, step)}
        </div>
    }
}
