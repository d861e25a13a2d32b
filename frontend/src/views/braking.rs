//! All of a train's braking: on a route, a chain of routes, or in the calculator.

mod editors;
mod tables;

use leptos::prelude::*;
use pointwork_compiler::{Profile, Target};
use pointwork_editor::braking::numbers;
use pointwork_layout::{Identified, RouteKey};
use pointwork_reports::spreadsheet::delimited;

use super::chart::{Plot, train_picker};
use super::widgets::{button, empty, picker, switch};
use crate::browser::{download, file_stem};
use crate::state::{App, Comparison, app};

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Chart,
    Numbers,
    Table,
}

#[component]
pub fn Braking() -> impl IntoView {
    let app = app();
    let calculates = app.braking.uses_calculator;
    let plot = Plot::new(app, calculates.into(), true, app.braking.hidden_curves);
    let (shown, from_end) = (RwSignal::new(Shown::Chart), RwSignal::new(0usize));
    let with_target = move |show: &dyn Fn(&Profile, Target) -> AnyView| match &*plot.profile.read()
    {
        Ok(profile) => show(profile, chosen(profile, from_end.get())),
        Err(advice) => empty(advice),
    };
    let title = move || {
        let route = app.route.get().filter(|_| !calculates.get());
        let place = route.map(|route| {
            app.with_project(|project| {
                format!(", {} to {}", project.label(&route.start.id), project.label(&route.end.id))
            })
        });
        format!("{}{}", app.train().label(), place.unwrap_or_default())
    };
    let save_chart = move || {
        if let Ok(chart) = plot.shown() {
            download(&(file_stem(&title()) + ".svg"), chart.document(&title()).as_bytes());
        }
    };
    let save_numbers = move || {
        if let Ok(profile) = &*plot.profile.read() {
            download(
                &(file_stem(&title()) + ".csv"),
                delimited(b',', |_| true, numbers(profile, chosen(profile, from_end.get())))
                    .as_bytes(),
            );
        }
    };
    let targets = move || {
        let profile = plot.profile.read();
        let targets = profile.iter().flat_map(|profile| profile.targets.iter().rev());
        targets
            .enumerate()
            .map(|(at, target)| {
                (at, format!("{} at {:.0} m", target.speed, target.location.metres()))
            })
            .collect()
    };
    let release = move || {
        Some(format!(
            "Release speed {:.0} km/h",
            plot.profile.read().as_ref().ok()?.release_speed.value().floor()
        ))
    };
    view! {
        <div class="column braking">
            <div class="bar">
                {switch(calculates, &[(false, "Route"), (true, "Calculator")])}
                {train_picker(app)}
                {comparison_picker(app)}
                {move || baseline_note(app).map(|note| view! { <span class="quiet" role="status">{note}</span> })}
                {move || (!calculates.get()).then(|| chain_picker(app))}
                {switch(shown, &[(Shown::Chart, "Chart"), (Shown::Numbers, "Numbers"), (Shown::Table, "A_safe")])}
                {button("Chart as SVG", save_chart)}
                {button("CSV", save_numbers)}
            </div>
            {move || match shown.get() {
                Shown::Chart => view! { {plot.legend(|_| true)} {plot.view()} }.into_any(),
                table => view! {
                    <div class="bar">
                        {picker("Target shown", targets, move || from_end.get(), move |at| from_end.set(at))}
                        <span class="quiet">
                            {if table == Shown::Numbers { "Metres in rear of the target. " } else { "In m/s². The numbered cells are those of the EBD, from the target back. " }}
                            {release}
                        </span>
                    </div>
                    <div class="scroller" tabindex="0" role="group" aria-label="Values">
                        {move || with_target(&if table == Shown::Numbers { tables::distances } else { tables::heat_map })}
                    </div>
                }
                .into_any(),
            }}
        </div>
        <editors::Editors />
    }
}

/// The target at this position from the end. If the profile has too few targets, it is the last
/// target, which the picker then shows.
fn chosen(profile: &Profile, from_end: usize) -> Target {
    let last = profile.targets.len() - 1;
    profile.targets[last.checked_sub(from_end).unwrap_or(last)]
}

/// Why the chart lacks the baseline's curves.
fn baseline_note(app: App) -> Option<String> {
    let is_wanted = *app.braking.compared.read() == Some(Comparison::Baseline);
    if is_wanted && !app.braking.uses_calculator.get() { app.baseline_route()?.err() } else { None }
}

fn comparison_picker(app: App) -> AnyView {
    let options = move || {
        let trains = app.trains().into_iter().map(|train| {
            (Some(Comparison::Train(train.id.clone())), format!("With {}", train.label()))
        });
        let fixed = [
            (None, "No comparison".into()),
            (Some(Comparison::Defaults), "With default national values".into()),
        ];
        let has_baseline = app.baseline.read().is_some() && !app.braking.uses_calculator.get();
        let baseline =
            has_baseline.then(|| (Some(Comparison::Baseline), "With the baseline".into()));
        fixed.into_iter().chain(baseline).chain(trains).collect()
    };
    picker(
        "Comparison",
        options,
        move || app.braking.compared.get(),
        move |chosen| app.braking.compared.set(chosen),
    )
}

#[derive(Clone, PartialEq)]
enum Onward {
    Stay,
    Add(RouteKey),
    DropLast,
}

fn chain_picker(app: App) -> AnyView {
    let options = move || {
        let (results, end) = (
            app.compiling.results.read(),
            app.route.read().as_ref().map(|route| route.end.id.clone()),
        );
        let onward = results
            .routes
            .iter()
            .filter(|route| Some(&results.endpoints[route.start].0) == end.as_ref());
        let onward = onward.map(|route| {
            (
                Onward::Add(results.key(route)),
                format!("to {} {}", results.endpoints[route.end].1, route.positions),
            )
        });
        let back = (!app.onward_routes.read().is_empty())
            .then(|| (Onward::DropLast, "one route less".into()));
        [(Onward::Stay, "Continue…".into())].into_iter().chain(onward).chain(back).collect()
    };
    let choose = move |chosen| match chosen {
        Onward::Stay => {}
        Onward::Add(key) => app.onward_routes.write().push(key),
        Onward::DropLast => drop(app.onward_routes.write().pop()),
    };
    picker("Continue", options, || Onward::Stay, choose)
}
