//! All of a train's braking: on a route, a chain of routes, or in the calculator.

mod editors;
mod tables;

use leptos::prelude::*;
use pointwork_compiler::{Profile, Target};
use pointwork_editor::braking::numbers;
use pointwork_layout::{Identified, RouteKey};
use pointwork_reports::spreadsheet::delimited;

use super::chart::{Plot, train_picker};
use super::widgets::{button, empty, picker, prompting_picker, switch, switch_by};
use crate::browser::{download, file_stem};
use crate::state::{App, Comparison, app};

#[derive(Clone, Copy, PartialEq)]
enum Presentation {
    Chart,
    Numbers,
    Table,
}

#[component]
pub fn Braking() -> impl IntoView {
    let app = app();
    let braking = app.braking;
    let in_calculator = Signal::derive(move || braking.uses_calculator());
    let plot = Plot::new(app, in_calculator, true, braking.hidden_curves());
    let (shown, from_end) = (RwSignal::new(Presentation::Chart), RwSignal::new(0usize));
    let with_target = move |show: &dyn Fn(&Profile, Target) -> AnyView| match &*plot.profile() {
        Ok(profile) => show(profile, chosen(profile, from_end.get())),
        Err(advice) => empty(advice),
    };
    let title = move || {
        let route = app.route.chain().clone().filter(|_| !braking.uses_calculator());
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
        if let Ok(profile) = &*plot.profile() {
            download(
                &(file_stem(&title()) + ".csv"),
                delimited(b',', |_| true, numbers(profile, chosen(profile, from_end.get())))
                    .as_bytes(),
            );
        }
    };
    let targets = move || {
        let profile = plot.profile();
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
            plot.profile().as_ref().ok()?.release_speed.value().floor()
        ))
    };
    view! {
        <div class="column braking">
            <div class="bar">
                {switch_by(move || braking.uses_calculator(), move |is_used| braking.use_calculator(is_used), &[(false, "Route"), (true, "Calculator")])}
                {train_picker(app)}
                {comparison_picker(app)}
                {move || baseline_note(app).map(|note| view! { <span class="quiet" role="status">{note}</span> })}
                {move || (!braking.uses_calculator()).then(|| chain_picker(app))}
                {switch(shown, &[(Presentation::Chart, "Chart"), (Presentation::Numbers, "Numbers"), (Presentation::Table, "A_safe")])}
                {button("Chart as SVG", save_chart)}
                {button("CSV", save_numbers)}
            </div>
            {move || match shown.get() {
                Presentation::Chart => view! { {plot.legend(|_| true)} {plot.view()} }.into_any(),
                table => view! {
                    <div class="bar">
                        {picker("Target shown", targets, move || from_end.get(), move |at| from_end.set(at))}
                        <span class="quiet">
                            {if table == Presentation::Numbers { "Metres in rear of the target. " } else { "In m/s². The numbered cells are those of the EBD, from the target back. " }}
                            {release}
                        </span>
                    </div>
                    <div class="scroller" tabindex="0" role="group" aria-label="Values">
                        {move || with_target(&if table == Presentation::Numbers { tables::distances } else { tables::heat_map })}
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
    let is_wanted = app.braking.comparison() == Some(Comparison::Baseline);
    if is_wanted && !app.braking.uses_calculator() { app.baseline_route()?.err() } else { None }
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
        let has_baseline = app.comparing.baseline().is_some() && !app.braking.uses_calculator();
        let baseline =
            has_baseline.then(|| (Some(Comparison::Baseline), "With the baseline".into()));
        fixed.into_iter().chain(baseline).chain(trains).collect()
    };
    picker(
        "Comparison",
        options,
        move || app.braking.comparison(),
        move |chosen| app.braking.choose_comparison(chosen),
    )
}

#[derive(Clone, PartialEq)]
enum ChainEdit {
    Stay,
    Add(RouteKey),
    DropLast,
}

fn chain_picker(app: App) -> AnyView {
    let options = move || {
        let (results, end) =
            (app.compiling.results(), app.route.chain().as_ref().map(|route| route.end.id.clone()));
        let onward = results
            .routes
            .iter()
            .filter(|route| Some(&results.endpoints[route.start].0) == end.as_ref());
        let onward = onward.map(|route| {
            (
                ChainEdit::Add(results.key(route)),
                format!("to {} {}", results.endpoints[route.end].1, route.positions),
            )
        });
        let back = (!app.route.onward().is_empty())
            .then(|| (ChainEdit::DropLast, "one route less".into()));
        [(ChainEdit::Stay, "Continue…".into())].into_iter().chain(onward).chain(back).collect()
    };
    let choose = move |chosen| match chosen {
        ChainEdit::Stay => {}
        ChainEdit::Add(key) => app.route.add_onward(key),
        ChainEdit::DropLast => app.route.drop_last_onward(),
    };
    prompting_picker("Continue", options, || ChainEdit::Stay, choose)
}
