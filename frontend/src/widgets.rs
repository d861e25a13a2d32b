//! Controls that several views share.

mod choice_list;
mod entry;

use leptos::html::{Dialog, Div};
use leptos::prelude::*;
use pointwork_editor::table::Order;
use pointwork_layout::Vector;
use web_sys::{HtmlInputElement, KeyboardEvent};

use crate::browser::{ReadFile, read_files, watch_size};
pub use choice_list::{picker, prompting_picker};
pub use entry::{
    Control, DroppedEntries, commit_focused_field, entry, entry_with, has_refused_entry, page_entry,
};

/// The style sheet gives every table row this height.
const ROW_HEIGHT: f64 = 26.0;

pub fn button(title: impl Into<String>, action: impl Fn() + 'static) -> AnyView {
    plain_button(title.into(), Box::new(action))
}

/// The `plain_` parts are not generic, so that the download holds each only once.
fn plain_button(title: String, action: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" on:click=move |_| action()>{title}</button> }.into_any()
}

pub fn icon(path: &'static str) -> AnyView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }
        .into_any()
}

pub fn empty(advice: impl Into<String>) -> AnyView {
    view! { <p class="empty">{advice.into()}</p> }.into_any()
}

/// A button that asks for a file, and hands over its name and content.
pub fn file_button(
    id: &'static str,
    title: &'static str,
    then: impl Fn(String, Result<Vec<u8>, String>) + Copy + 'static,
) -> AnyView {
    files_button(id, title, false, move |files| {
        for (name, content) in files {
            then(name, content);
        }
    })
}

pub fn files_button(
    id: &'static str,
    title: &'static str,
    takes_several: bool,
    then: impl Fn(Vec<ReadFile>) + Copy + 'static,
) -> AnyView {
    let chosen = move |event| {
        let input: HtmlInputElement = event_target(&event);
        read_files(input.files(), u32::MAX, then);
        // Otherwise the same file could not be chosen again.
        input.set_value("");
    };
    view! {
        <input type="file" id=id hidden multiple=takes_several on:change=chosen />
        {button(title, move || crate::browser::with_element(id, |input| input.click()))}
    }
    .into_any()
}

pub fn modal(title: String, content: AnyView, close: impl Fn() + Copy + 'static) -> AnyView {
    let frame = NodeRef::<Dialog>::new();
    frame.on_load(|frame| drop(frame.show_modal()));
    view! {
        <dialog node_ref=frame aria-label=title.clone() closedby="any" on:close=move |_| close()>
            <h2>{title.clone()}</h2>
            {content}
            <div class="actions">{button("Close", close)}</div>
        </dialog>
    }
    .into_any()
}

/// A row of buttons, of which one is down.
pub fn switch<T: Copy + PartialEq + Send + Sync + 'static>(
    state: RwSignal<T>,
    options: &[(T, &'static str)],
) -> AnyView {
    switch_by(move || state.get(), move |value| state.set(value), options)
}

pub fn switch_by<T: Copy + PartialEq + Send + Sync + 'static>(
    current: impl Fn() -> T + Copy + Send + Sync + 'static,
    choose: impl Fn(T) + Copy + 'static,
    options: &[(T, &'static str)],
) -> AnyView {
    let option = move |&(value, title): &(T, &'static str)| {
        plain_toggle(title, Box::new(move || current() == value), Box::new(move || choose(value)))
    };
    view! { <span class="switch">{Vec::from_iter(options.iter().map(option))}</span> }.into_any()
}

fn plain_toggle(
    title: &'static str,
    is_down: Box<dyn Fn() -> bool + Send + Sync>,
    press: Box<dyn Fn()>,
) -> AnyView {
    view! { <button type="button" aria-pressed=move || is_down().to_string() on:click=move |_| press()>{title}</button> }.into_any()
}

pub fn fact(title: &'static str, value: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    plain_fact(title, Box::new(value))
}

fn plain_fact(title: &'static str, value: Box<dyn Fn() -> String + Send + Sync>) -> AnyView {
    view! { <div class="field"><span class="caption">{title}</span><span class="value">{value}</span></div> }.into_any()
}

pub fn filter_box(label: &'static str, filter: RwSignal<String>) -> AnyView {
    view! { <input type="search" aria-label=label placeholder=label bind:value=filter /> }
        .into_any()
}

pub fn sortable(
    title: String,
    column: usize,
    order: RwSignal<Order>,
    class: &'static str,
    letters_wide: Option<usize>,
) -> AnyView {
    let state = move || {
        let (sorted_column, is_descending) = order.get();
        (sorted_column == column).then_some(if is_descending { "descending" } else { "ascending" })
    };
    let sort = move || order.update(|order| *order = (column, *order == (column, false)));
    view! { <th scope="col" class=class style:width=letters_wide.map(|letters| format!("{letters}ch")) aria-sort=state>{button(title, sort)}</th> }.into_any()
}

/// A table that renders only the rows in view. The arrow keys call `step` with 1 or -1.
pub fn long_table(
    label: &'static str,
    count: Signal<usize>,
    reveal: Signal<Option<usize>>,
    head: impl Fn() -> Vec<AnyView> + Send + Sync + 'static,
    row: impl Fn(usize) -> AnyView + Send + Sync + 'static,
    step: impl Fn(isize) + 'static,
) -> AnyView {
    plain_long_table(label, count, reveal, Box::new(head), Box::new(row), Box::new(step))
}

fn plain_long_table(
    label: &'static str,
    count: Signal<usize>,
    reveal: Signal<Option<usize>>,
    head: Box<dyn Fn() -> Vec<AnyView> + Send + Sync>,
    row: Box<dyn Fn(usize) -> AnyView + Send + Sync>,
    step: Box<dyn Fn(isize)>,
) -> AnyView {
    let (frame, size, scrolled) =
        (NodeRef::<Div>::new(), RwSignal::new(Vector::new(0.0, 300.0)), RwSignal::new(0.0));
    watch_size(frame, size);
    let shown = Memo::new(move |_| {
        let (count, fitting) = (count.get(), (size.get().y / ROW_HEIGHT) as usize + 4);
        let first = ((scrolled.get() / ROW_HEIGHT) as usize)
            .saturating_sub(1)
            .min(count.saturating_sub(fitting));
        first..count.min(first + fitting)
    });
    Effect::new(move || {
        if let Some((row, frame)) = reveal.get().zip(frame.get()) {
            let (top, room) =
                (row as f64 * ROW_HEIGHT, f64::from(frame.client_height()) - 2.0 * ROW_HEIGHT);
            frame.set_scroll_top(f64::from(frame.scroll_top()).max(top - room).min(top) as i32);
        }
    });
    let on_key = move |event: KeyboardEvent| {
        if let Some((_, way)) =
            [("ArrowDown", 1), ("ArrowUp", -1)].into_iter().find(|arrow| arrow.0 == event.key())
        {
            event.prevent_default();
            step(way);
        }
    };
    let spacer = |rows: usize| view! { <tr aria-hidden="true" style:height=format!("{}px", rows as f64 * ROW_HEIGHT)></tr> };
    view! {
        <div class="scroller" node_ref=frame on:scroll=move |event| scrolled.set(event_target::<web_sys::Element>(&event).scroll_top().into())>
            <table role="grid" tabindex="0" aria-label=label aria-rowcount=move || count.get() + 1 on:keydown=on_key>
                <thead><tr>{head}</tr></thead>
                <tbody>
                    {move || spacer(shown.get().start)}
                    {move || shown.get().map(&row).collect_view()}
                    {move || spacer(count.get().saturating_sub(shown.get().end))}
                </tbody>
            </table>
        </div>
    }
    .into_any()
}

/// The row `way` from the current one, or the first.
pub fn stepped(current: Option<usize>, way: isize) -> usize {
    current.map_or(0, |row| row.saturating_add_signed(way))
}
