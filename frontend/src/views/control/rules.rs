//! The rule book as a form.

use leptos::prelude::*;
use pointwork_editor::rule_book;
use pointwork_layout::{RULE_GROUPS, RuleBook, RuleField, RuleGroup, RuleTable};

use crate::state::App;
use crate::views::widgets::{button, entry, file_button, prompting_picker};

/// Chooses, loads and saves a whole rule book.
pub fn controls(app: App) -> AnyView {
    let built_in = || {
        let books = RuleBook::built_in().into_iter().map(|book| book.rules.name);
        let books = books.zip(0..).map(|(name, number)| (Some(number), name));
        [(None, "Use a built-in book…".into())].into_iter().chain(books).collect()
    };
    let choose = move |number: Option<usize>| {
        if let Some(book) = number.and_then(|number| RuleBook::built_in().into_iter().nth(number)) {
            app.adopt_rule_book(book);
        }
    };
    let load = move |name: String, content| app.open_rule_book(&name, content);
    vec![
        prompting_picker("Built-in rule book", built_in, || None, choose),
        file_button("rule-book-file", "Load rules", load),
        button("Save rules", move || app.save_rule_book()),
    ]
    .into_any()
}

pub fn form(app: App) -> AnyView {
    let book = Memo::new(move |_| app.with_project(|project| project.settings.rule_book()));
    let groups = Vec::from_iter(RULE_GROUPS.iter().map(|group| group_view(app, book, group)));
    view! { <div class="rule-book"><div>{groups}</div></div> }.into_any()
}

fn group_view(app: App, book: Memo<RuleBook>, group: &'static RuleGroup) -> AnyView {
    let mut parts = Vec::from_iter(group.table.iter().map(|table| table_view(app, book, table)));
    parts.extend(group.fields.iter().map(|field| field_view(app, book, field, 0)));
    let is_wide = group.table.as_ref().is_some_and(|table| table.columns.len() > 2);
    view! { <fieldset class:wide=is_wide><legend>{group.title}</legend>{parts}</fieldset> }
        .into_any()
}

fn table_view(app: App, book: Memo<RuleBook>, table: &'static RuleTable) -> AnyView {
    let edit = move |edit: &dyn Fn(&mut RuleBook)| {
        let mut book = book.get_untracked();
        edit(&mut book);
        app.change(|change| rule_book::adopt(change, book));
    };
    let row_view = move |row: usize| {
        let mut cells =
            Vec::from_iter(table.columns.iter().map(|column| field_view(app, book, column, row)));
        cells.push(button("Remove", move || edit(&|book| (table.remove_row)(book, row))));
        let label = format!("{} {}", table.noun, row + 1);
        view! { <div class="rule-row" role="group" aria-label=label>{cells}</div> }.into_any()
    };
    let count = Memo::new(move |_| table.row_count(&book.read()));
    let rows = move || Vec::from_iter((0..count.get()).map(row_view));
    let add = button(format!("Add a {}", table.noun), move || edit(&table.add_row));
    view! { <div class="rule-rows">{rows}</div><div class="actions">{add}</div> }.into_any()
}

fn field_view(app: App, book: Memo<RuleBook>, field: &'static RuleField, row: usize) -> AnyView {
    let enter =
        move |text: &str| app.try_change(|change| rule_book::enter(change, field, row, text));
    let choices = field.choices(&book.read_untracked());
    entry(field.title, field.unit, choices, move || field.text(&book.read(), row), enter)
}
