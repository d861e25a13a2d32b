//! Drop-down lists. A browser reports each option that the keys pass as chosen, so here a choice by
//! keys waits for Enter, or for the focus to leave.

use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use web_sys::{Event, FocusEvent, HtmlSelectElement, KeyboardEvent};

/// What becomes of the option that a list shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListExit {
    Chosen,
    /// The option was reached by keys, and then the focus left.
    FocusLeft,
    Cancelled,
}

/// A handler that acts on the shown option, and then makes the list show the value that holds.
type OnExit = Rc<dyn Fn(&HtmlSelectElement, ListExit)>;

pub(super) fn choice_list(
    id: Option<String>,
    label: Option<&'static str>,
    options: AnyView,
    on_exit: OnExit,
) -> AnyView {
    let (is_key_at_work, is_pending) = (StoredValue::new(false), RwSignal::new(false));
    let on_exit = StoredValue::new_local(on_exit);
    let finish = move |event: &Event, exit| {
        is_pending.set(false);
        on_exit.get_value()(&event_target(event), exit);
    };
    // A closed list changes while the browser deals with the key, and an open one later.
    let note_key = move || {
        is_key_at_work.set_value(true);
        set_timeout(move || _ = is_key_at_work.try_set_value(false), Duration::ZERO);
    };
    let on_key = move |event: KeyboardEvent| {
        let is_undo =
            (event.ctrl_key() || event.meta_key()) && event.key().eq_ignore_ascii_case("z");
        let exit = match event.key().as_str() {
            "Enter" => ListExit::Chosen,
            "Escape" => ListExit::Cancelled,
            _ if is_undo => ListExit::Cancelled,
            _ => return note_key(),
        };
        is_key_at_work.set_value(false);
        if is_pending.get_untracked() {
            event.prevent_default();
            finish(&event, exit);
        }
    };
    let on_letter = move |event: KeyboardEvent| {
        if event.key() != "Enter" {
            note_key();
        }
    };
    let on_change = move |event: Event| match is_key_at_work.get_value() {
        true => is_pending.set(true),
        false => finish(&event, ListExit::Chosen),
    };
    let on_blur = move |event: FocusEvent| {
        // Another window may have taken the focus, and the list then still has it within the page.
        if is_pending.try_get_untracked() == Some(true) && document().has_focus() == Ok(true) {
            finish(&event, ListExit::FocusLeft);
        }
    };
    view! {
        <select id=id aria-label=label class:pending=is_pending on:keydown=on_key on:keypress=on_letter
            on:keyup=move |_| _ = is_key_at_work.try_set_value(false) on:change=on_change on:blur=on_blur>{options}</select>
    }
    .into_any()
}

/// A drop-down list of values, each with its title.
pub fn picker<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    current: impl Fn() -> T + Send + Sync + 'static,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    list_of_values(label, FirstOption::Value, options, current, choose)
}

/// A [`picker`] whose first option is a prompt, such as “Save as…”. While it shows the prompt, it is
/// a list of actions, and leaving it starts none.
pub fn prompting_picker<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    current: impl Fn() -> T + Send + Sync + 'static,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    list_of_values(label, FirstOption::Prompt, options, current, choose)
}

#[derive(Clone, Copy, PartialEq)]
enum FirstOption {
    Value,
    Prompt,
}

fn list_of_values<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    first_option: FirstOption,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    current: impl Fn() -> T + Send + Sync + 'static,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    let options = Memo::new(move |_| options());
    let titles =
        Memo::new(move |_| options.read().iter().map(|(_, title)| title.clone()).collect());
    let position = Memo::new(move |_| {
        options.read().iter().position(|(value, _)| *value == current()).unwrap_or(0)
    });
    let choose_at = move |at: usize| {
        if let Some((value, _)) = options.get_untracked().into_iter().nth(at) {
            choose(value);
        }
    };
    titled_list(label, first_option, titles, position, Box::new(choose_at))
}

/// This part is not generic, so that the download holds it only once.
fn titled_list(
    label: &'static str,
    first_option: FirstOption,
    titles: Memo<Vec<String>>,
    position: Memo<usize>,
    choose: Box<dyn Fn(usize)>,
) -> AnyView {
    let on_exit = move |list: &HtmlSelectElement, exit| {
        let (shown, held) = (list.selected_index() as usize, position.get_untracked());
        let has_actions = first_option == FirstOption::Prompt && held == 0;
        if shown != held
            && (exit == ListExit::Chosen || (exit == ListExit::FocusLeft && !has_actions))
        {
            choose(shown);
        }
        // A list of actions goes back to its prompt.
        list.set_selected_index(position.try_get_untracked().unwrap_or(0) as i32);
    };
    let option = move |(at, title): (usize, String)| view! { <option prop:selected=move || position.get() == at>{title}</option> };
    let options = move || titles.get().into_iter().enumerate().map(option).collect_view();
    choice_list(None, Some(label), options.into_any(), Rc::new(on_exit))
}
