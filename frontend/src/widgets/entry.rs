//! Labelled values. A field shows what holds, unless it is being typed in or says why it was
//! refused.

use std::rc::Rc;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, HtmlInputElement, HtmlSelectElement, KeyboardEvent};

use super::choice_list::{ListExit, choice_list};
use crate::browser::{focus_is_in, random_id};

type Enter = Rc<dyn Fn(&str) -> Result<(), String>>;

/// A context whose callback is told when a field goes away with a refused text in it.
#[derive(Clone, Copy)]
pub struct DroppedEntries(pub Callback<String>);

/// A field for a value of the project. What `enter` refuses stays in the field, with the reason
/// under it.
pub fn entry(
    title: &'static str,
    unit: &'static str,
    choices: &'static [&'static str],
    value: impl Fn() -> String + Send + Sync + 'static,
    enter: impl Fn(&str) -> Result<(), String> + 'static,
) -> AnyView {
    field("field of-project", title, unit, Control::of(choices), Box::new(value), Rc::new(enter))
}

/// What a field is operated by.
pub enum Control {
    /// A box for free text, and what it shows while it is empty.
    Text(Box<dyn Fn() -> String + Send + Sync>),
    List(Vec<String>),
}

impl Control {
    /// A list of these choices, or a plain box for text if there are none.
    pub fn of(choices: &[&str]) -> Self {
        match choices {
            [] => Self::Text(Box::new(String::new)),
            _ => Self::List(choices.iter().map(|&choice| choice.into()).collect()),
        }
    }
}

/// A field like [`entry`], whose choices or placeholder depend on the project.
pub fn entry_with(
    title: &'static str,
    unit: &'static str,
    control: Control,
    value: impl Fn() -> String + Send + Sync + 'static,
    enter: impl Fn(&str) -> Result<(), String> + 'static,
) -> AnyView {
    field("field of-project", title, unit, control, Box::new(value), Rc::new(enter))
}

/// A field like [`entry`], for a value that is no part of the project. Ctrl+Z here leaves the
/// project alone.
pub fn page_entry(
    title: &'static str,
    unit: &'static str,
    choices: &'static [&'static str],
    value: impl Fn() -> String + Send + Sync + 'static,
    enter: impl Fn(&str) -> Result<(), String> + 'static,
) -> AnyView {
    field("field", title, unit, Control::of(choices), Box::new(value), Rc::new(enter))
}

/// Enters what is typed or shown in the field that has the focus, as leaving it would.
pub fn commit_focused_field() {
    if let Some(field) = document().active_element().filter(|_| focus_is_in(".field")) {
        let field: HtmlElement = field.unchecked_into();
        let _ = field.blur();
        let _ = field.focus();
    }
}

/// Whether a field within what the selector matches holds a text that was refused.
pub fn has_refused_entry(within: &str) -> bool {
    let found = document().query_selector(&format!("{within} .entry[aria-invalid=true]"));
    found.is_ok_and(|field| field.is_some())
}

#[derive(Clone, Copy)]
struct Entry {
    value: Memo<String>,
    /// The value that was there when a text was refused, and the reason.
    fault: RwSignal<Option<(String, String)>>,
}

impl Entry {
    /// Returns the value to show, unless the text was refused or the edit has removed this very
    /// field.
    fn submit(self, text: &str, enter: &Enter) -> Option<String> {
        let outcome = if text == self.value.try_get_untracked()? { Ok(()) } else { enter(text) };
        let (now, is_taken) = (self.value.try_get_untracked()?, outcome.is_ok());
        self.fault.set(outcome.err().map(|reason| (now.clone(), reason)));
        is_taken.then_some(now)
    }
}

fn field(
    class: &'static str,
    title: &'static str,
    unit: &'static str,
    control: Control,
    value: Box<dyn Fn() -> String + Send + Sync>,
    enter: Enter,
) -> AnyView {
    let entry = Entry { value: Memo::new(move |_| value()), fault: RwSignal::new(None) };
    // A fault is about the value that was there when it arose, and must not return with that value.
    Effect::new(move || {
        let now = entry.value.get();
        entry.fault.maybe_update(|fault| fault.take_if(|(then, _)| *then != now).is_some());
    });
    if let Some(DroppedEntries(tell)) = use_context() {
        on_cleanup(move || {
            if let Some((_, reason)) = entry.fault.try_get_untracked().flatten() {
                tell.try_run(format!("{title} was left as it was. {reason}"));
            }
        });
    }
    let reason = Memo::new(move |_| entry.fault.get().map(|(_, reason)| reason));
    let id = random_id();
    let reason_id = format!("{id}-reason");
    let control = match control {
        Control::Text(placeholder) => {
            let placeholder = Memo::new(move |_| placeholder());
            text_box(id.clone(), reason_id.clone(), placeholder, entry, enter)
        }
        Control::List(choices) => list(id.clone(), choices, entry, enter),
    };
    view! {
        <div class=class>
            <label for=id>{title}</label>
            {control}
            <span class="unit">{unit}</span>
            <p class="reason" id=reason_id role="alert">{reason}</p>
        </div>
    }
    .into_any()
}

fn text_box(
    id: String,
    reason_id: String,
    placeholder: Memo<String>,
    entry: Entry,
    enter: Enter,
) -> AnyView {
    // The mark is set at once, since the key that entered the text may go on to save or to submit.
    let show = move |input: &HtmlInputElement, value: Option<String>| {
        let _ = input.set_attribute("aria-invalid", if value.is_some() { "false" } else { "true" });
        if let Some(value) = value {
            input.set_value(&value);
        }
    };
    let on_change = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        show(&input, entry.submit(&input.value(), &enter));
    };
    // While there is typing to take back, the keys of the history do not reach the project.
    let on_key = move |event: KeyboardEvent| {
        let (input, key) = (event_target::<HtmlInputElement>(&event), event.key().to_lowercase());
        let is_of_history = (event.ctrl_key() || event.meta_key()) && (key == "z" || key == "y");
        let value = entry.value.get_untracked();
        if input.value() == value {
            return;
        }
        if is_of_history {
            event.prevent_default();
        }
        if key == "escape" || (is_of_history && key == "z" && !event.shift_key()) {
            entry.fault.set(None);
            show(&input, Some(value));
        }
    };
    // The browser's own history would bring back a text without entering it, even from another
    // field.
    let on_before_input = |event: Event| {
        let kind = js_sys::Reflect::get(&event, &"inputType".into()).ok();
        if kind.and_then(|kind| kind.as_string()).is_some_and(|kind| kind.starts_with("history")) {
            event.prevent_default();
        }
    };
    view! {
        <input id=id class="entry" autocomplete="off" spellcheck="false" prop:value=entry.value prop:placeholder=placeholder
            aria-invalid=move || entry.fault.read().is_some().to_string() aria-describedby=reason_id
            on:change=on_change on:keydown=on_key on:beforeinput=move |event| on_before_input(event.into()) />
    }
    .into_any()
}

fn list(id: String, choices: Vec<String>, entry: Entry, enter: Enter) -> AnyView {
    let value = entry.value;
    let on_exit = move |list: &HtmlSelectElement, exit| {
        if exit != ListExit::Cancelled {
            entry.submit(&list.value(), &enter);
        }
        if let Some(now) = value.try_get_untracked() {
            list.set_value(&now);
        }
    };
    let option = move |choice: &String| {
        let (title, held) =
            (if choice.is_empty() { "none".into() } else { choice.clone() }, choice.clone());
        view! { <option value=choice.clone() prop:selected=move || value.get() == held>{title}</option> }
    };
    let options = view! {
        {(!choices.contains(&String::new())).then(|| view! { <option hidden value="" prop:selected=move || value.read().is_empty()></option> })}
        {choices.iter().map(option).collect_view()}
    };
    choice_list(Some(id), None, options.into_any(), Rc::new(on_exit))
}
