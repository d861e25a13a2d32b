//! Forms for the train, the national values and the calculator's case.

use leptos::prelude::*;
use pointwork_compiler::{national_field_faults, scenario_field_fault, train_field_faults};
use pointwork_editor::entry::{self, Entered, optional};
use pointwork_editor::forms::{self, FormField, SetAside, Shape};
use pointwork_editor::samples;
use pointwork_layout::{BrakeModel, Category, Change, Edit, Identified};

use crate::browser::{download, file_stem};
use crate::state::{App, app};
use crate::views::widgets::{button, entry, file_button, page_entry, prompting_picker, switch};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Train,
    National,
    Case,
}

#[component]
pub fn Editors() -> impl IntoView {
    let app = app();
    let form = RwSignal::new(Form::Train);
    view! {
        <div class="detail editors">
            <div class="actions">{switch(form, &[(Form::Train, "Train data"), (Form::National, "National values"), (Form::Case, "Calculator case")])}</div>
            {move || match form.get() {
                Form::Train => train_form(app),
                Form::National => national_form(app),
                Form::Case => case_form(app),
            }}
        </div>
    }
}

/// A field of the project. Its slider shows each value at once, and makes one step of the history.
fn field(
    app: App,
    key: &'static FormField,
    value: impl Fn() -> String + Copy + Send + Sync + 'static,
    enter: impl Fn(&mut Change<'_>, &str) -> Entered<()> + Copy + 'static,
) -> AnyView {
    let typed = entry(key.title, key.unit, key.choices(), value, move |text| {
        app.try_change(|change| enter(change, text))
    });
    let Shape::Slider(min, max) = key.shape else { return typed };
    // A slider that could not show the value would jump to the end of its range at the first touch.
    let span = Memo::new(move |span: Option<&(f64, f64)>| {
        let (low, high) = span.copied().unwrap_or((min.into(), max.into()));
        let shown = value().parse().unwrap_or(low);
        (low.min(f64::floor(shown)), high.max(f64::ceil(shown)))
    });
    view! {
        {typed}
        <input type="range" aria-label=format!("{} slider", key.title) min=move || span.get().0 max=move || span.get().1
            prop:value=move || { span.track(); value() }
            on:input=move |event| app.try_out(|change| enter(change, &event_target_value(&event)))
            on:change=move |event| drop(app.try_change(|change| enter(change, &event_target_value(&event)))) />
    }
    .into_any()
}

fn train_form(app: App) -> AnyView {
    let train = Memo::new(move |_| app.train());
    let is_lambda = Memo::new(move |_| train.read().model == BrakeModel::Lambda);
    // The train is read beforehand, since the project cannot be read while it is being changed.
    let shown = StoredValue::new(train.get_untracked());
    Effect::new(move || shown.set_value(train.get()));
    let choose = move |key: &FormField, text: &str| {
        let train = train.get_untracked();
        let work = |change: &mut Change<'_>, set_aside: &mut SetAside| {
            let owner = format!("train {}", train.id);
            let (edited, remark) = key.enter_keeping(&train, text, &owner, set_aside)?;
            key.refuse_if_faulty(train_field_faults(&edited))?;
            change.put_train(edited);
            if let Some(remark) = remark {
                change.remark(remark);
            }
            Ok(train.id.clone())
        };
        app.notices.dismiss();
        app.change_setting_aside(&work).map(drop)
    };
    let view = move |key: &'static FormField| {
        let value = move || key.show(&*train.read());
        if let Shape::Choice(choices) = key.shape {
            return entry(key.title, key.unit, choices, value, move |text| choose(key, text));
        }
        field(app, key, value, move |change: &mut Change<'_>, text: &str| {
            let edited = key.enter(&shown.get_value(), text)?;
            key.refuse_if_faulty(train_field_faults(&edited)).map(|()| change.put_train(edited))
        })
    };
    let fields = move |keys: &'static [FormField]| keys.iter().map(view).collect_view();
    let choices = move || {
        let samples =
            samples::trains().into_iter().map(|sample| (sample.label().to_owned(), sample));
        let offered = [("A copy of this one".to_owned(), train.get())].into_iter().chain(samples);
        [(None, "Add a train…".into())]
            .into_iter()
            .chain(offered.map(|(title, train)| (Some(train), title)))
            .collect()
    };
    view! {
        {fields(forms::TRAIN)}
        {move || fields(if is_lambda.get() { forms::LAMBDA } else { forms::GAMMA })}
        {fields(forms::EQUIPMENT)}
        <p class="quiet">"Type steps as “from: value; from: value”. The samples are made up, and describe no real vehicle."</p>
        <div class="actions">
            {prompting_picker("Add a train", choices, || None, move |chosen| if let Some(train) = chosen { app.add_train(train) })}
            {file_button("open-train", "Load", move |name, content| app.open_train(&name, content))}
            {button("Save the train", move || download(&(file_stem(&train.read().id) + ".json"), train.read().to_json().as_bytes()))}
            {button("Remove", move || app.apply(Edit::Remove(Category::Train, train.get().id)))}
        </div>
    }
    .into_any()
}

fn national_form(app: App) -> AnyView {
    let view = move |key: &'static FormField| {
        let enter = move |change: &mut Change<'_>, text: &str| {
            let edited = key.enter(&change.project().national, text)?;
            key.refuse_if_faulty(national_field_faults(&edited))?;
            change.apply(Edit::National(edited.into()));
            Ok(())
        };
        field(app, key, move || key.show(&app.national()), enter)
    };
    let min_release_speed = move || {
        app.with_project(|project| {
            project
                .settings
                .least_release_speed
                .map(|speed| format!("{speed:#}"))
                .unwrap_or_default()
        })
    };
    let set_min_release_speed = move |text: &str| {
        optional(text, entry::speed)
            .map(|speed| app.edit_settings(|settings| settings.least_release_speed = speed))
    };
    view! {
        {entry("Least release speed", "km/h", &[], min_release_speed, set_min_release_speed)}
        {forms::NATIONAL.iter().map(view).collect_view()}
        <div class="actions">{button("Use the standard's defaults", move || app.apply(Edit::National(Default::default())))}</div>
    }
    .into_any()
}

fn case_form(app: App) -> AnyView {
    let scenario = move || app.braking.scenario(app.train(), app.national());
    app.braking.use_calculator(true);
    let set_aside = StoredValue::new(SetAside::default());
    let view = move |key: &'static FormField| {
        let enter = move |text: &str| {
            let (edited, _) =
                key.enter_keeping(&scenario(), text, "case", &mut set_aside.write_value())?;
            key.refuse_if_faulty(scenario_field_fault(&edited))
                .map(|()| app.braking.enter_case(edited))
        };
        page_entry(
            key.title,
            key.unit,
            key.choices(),
            move || key.show(&*app.braking.case()),
            enter,
        )
    };
    view! {
        {forms::SCENARIO.iter().map(view).collect_view()}
        <p class="quiet">"The case is no part of the project. Saved, it runs with pointwork curve."</p>
        <div class="actions">{button("Save the case", move || download("scenario.json", scenario().to_json().as_bytes()))}</div>
    }
    .into_any()
}
