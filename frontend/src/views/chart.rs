//! The speed-over-distance chart, with its legend, cursor and zoom.

use std::ops::{Deref, Range};

use leptos::html::Div;
use leptos::prelude::*;
use pointwork_compiler::Profile;
use pointwork_drawing::{Chart, kilometres};
use pointwork_layout::{Identified, Vector};
use pointwork_vital::braking::{KMH_PER_MPS, Motion};
use web_sys::{MouseEvent, WheelEvent};

use super::widgets::{empty, picker};
use crate::browser::{pixel_of, watch_size};
use crate::state::{App, HiddenCurves, derived};

/// One chart's data, from the chosen route or the calculator.
#[derive(Clone, Copy)]
pub struct Plot {
    app: App,
    in_calculator: Signal<bool>,
    profile: Memo<Result<Profile, String>>,
    /// The chart with all its curves, hidden or not.
    chart: Memo<Result<Chart, String>>,
    hidden: HiddenCurves,
    zoomed: Memo<RwSignal<Option<Range<f64>>>>,
    cursor: RwSignal<Option<f64>>,
}

impl Plot {
    pub fn new(
        app: App,
        in_calculator: Signal<bool>,
        compares: bool,
        hidden: HiddenCurves,
    ) -> Self {
        let profile =
            derived(move || app.profile(app.train(), app.national(), in_calculator.get()));
        // Each route starts unzoomed.
        let zoomed = Memo::new(move |_| {
            app.route.track();
            in_calculator.track();
            RwSignal::new(None)
        });
        let chart = derived(move || {
            let (profile, in_calculator) = (profile.read(), in_calculator.get());
            let profile = profile.as_ref()?;
            let compared =
                compares.then(|| app.compared_profile(in_calculator)).flatten().transpose()?;
            let whole = || {
                let spans = [Some(profile), compared.as_ref()]
                    .into_iter()
                    .flatten()
                    .map(|profile| whole_span(profile, in_calculator));
                spans.reduce(|a, b| a.start.min(b.start)..a.end).unwrap_or_default()
            };
            let span = zoomed.get().get().unwrap_or_else(whole);
            let mut chart = Chart::of_braking(profile, compared.as_ref(), span)
                .map_err(|error| format!("The curves cannot be drawn: {error}."))?;
            if let Some(route) = app.route.chain().as_ref().filter(|_| !in_calculator) {
                app.with_project(|project| {
                    chart.add_lineside(
                        project,
                        &app.project.scene().names,
                        &app.project.graph(),
                        route,
                    )
                });
            }
            for mark in &mut chart.marks {
                mark.is_selected = app.selection.contains(&mark.element);
            }
            Ok(chart)
        });
        Self { app, in_calculator, profile, chart, hidden, zoomed, cursor: RwSignal::default() }
    }

    pub fn profile(self) -> impl Deref<Target = Result<Profile, String>> {
        self.profile.read()
    }

    pub fn shown(self) -> Result<Chart, String> {
        let mut chart = self.chart.get()?;
        chart.series.retain(|series| !self.hidden.contains(series.name));
        Ok(chart)
    }

    pub fn view(self) -> AnyView {
        let (frame, size) = (NodeRef::<Div>::new(), RwSignal::new(Vector::new(600.0, 200.0)));
        watch_size(frame, size);
        let location_of = move |event: &MouseEvent| {
            Some(self.chart.read().as_ref().ok()?.location_at(pixel_of(event).x, size.get()))
        };
        let select_mark = move |event: MouseEvent| {
            let Ok(chart) = self.chart.get() else { return };
            let near = chart.marks.iter().find(|mark| {
                (chart.x_of(mark.location, size.get()) - pixel_of(&event).x).abs() < 10.0
            });
            if let Some(mark) = near {
                self.app.go_to(&mark.element);
            }
        };
        let zoom = move |event: WheelEvent| {
            event.prevent_default();
            let Some((fixed, span)) =
                location_of(&event).zip(self.chart.get().ok().map(|chart| chart.span))
            else {
                return;
            };
            let factor = if event.delta_y() < 0.0 {
                (10.0 / (span.end - span.start)).max(0.7)
            } else {
                1.0 / 0.7
            };
            let whole = self
                .profile
                .read()
                .as_ref()
                .map_or(span.clone(), |profile| whole_span(profile, self.in_calculator.get()));
            let span = (fixed + (span.start - fixed) * factor).max(whole.start)
                ..(fixed + (span.end - fixed) * factor).min(whole.end);
            self.zoomed.get().set(Some(span).filter(|span| *span != whole && !span.is_empty()));
        };
        let cursor = move || {
            let x = self.chart.read().as_ref().ok()?.x_of(self.cursor.get()?, size.get());
            Some(view! { <div class="cursor-line" style:left=format!("{x:.1}px")></div> })
        };
        view! {
            <div class="plot" node_ref=frame title="The wheel zooms; a double click shows all."
                on:click=select_mark on:wheel=zoom on:dblclick=move |_| self.zoomed.get().set(None)
                on:mousemove=move |event| self.cursor.set(location_of(&event)) on:mouseleave=move |_| self.cursor.set(None)>
                {move || match self.shown() {
                    Ok(chart) => view! { <svg class="figure" role="img" aria-label="Braking curves" inner_html=chart.markup(size.get())></svg> }.into_any(),
                    Err(advice) => empty(advice),
                }}
                {cursor}
            </div>
        }
        .into_any()
    }

    /// A button for each curve, which also gives its speed at the cursor.
    pub fn legend(self, offered: fn(&str) -> bool) -> AnyView {
        let entries = Memo::new(move |_| {
            let chart = self.chart.read();
            let offered_series = chart
                .iter()
                .flat_map(|chart| &chart.series)
                .filter(|series| !series.is_compared && offered(series.name));
            Vec::from_iter(offered_series.map(|series| (series.name, series.look)))
        });
        let entry = move |(name, look): (&'static str, &'static str)| {
            let is_shown = move || !self.hidden.contains(name);
            let toggle = move |_| self.hidden.toggle(name);
            let speeds = move || {
                let (chart, location) = (self.chart.read(), self.cursor.get()?);
                let speeds = chart
                    .as_ref()
                    .ok()?
                    .series
                    .iter()
                    .filter(|series| series.name == name)
                    .filter_map(|series| series.speed_at(location));
                Some(Vec::from_iter(speeds.map(|speed| format!("{speed:.0}"))).join("/"))
            };
            view! {
                <button type="button" aria-label=name aria-pressed=move || is_shown().to_string() on:click=toggle>
                    <svg class="figure" aria-hidden="true"><path class=look d="M0 5H16" /></svg>{name}<span>{speeds}</span>
                </button>
            }
        };
        let place = move || {
            let location = self.cursor.get()?;
            let kilometrage = self.chart.read().as_ref().ok()?.kilometrage_at(location);
            Some(format!(
                "km/h at {location:.0} m{}",
                kilometrage.map(|place| format!(", km {}", kilometres(place))).unwrap_or_default()
            ))
        };
        view! { <div class="legend">{move || entries.get().into_iter().map(entry).collect_view()}<span class="quiet">{place}</span></div> }.into_any()
    }
}

/// The distances that the unzoomed chart covers: a route from end to end, or in the calculator from
/// the indication at top speed.
fn whole_span(profile: &Profile, in_calculator: bool) -> Range<f64> {
    let (target, mut buffer) = (profile.targets[profile.targets.len() - 1], profile.buffer());
    let end = target.supervised.unwrap_or(target.location).metres();
    let Some(curves) = profile.curves(target, &mut buffer).ok().filter(|_| in_calculator) else {
        return 0.0..end.max(10.0);
    };
    let run = end
        - curves
            .limits(Motion::planned(profile.mrsp[0].value.value() / KMH_PER_MPS))
            .governing()
            .indication;
    let run = run.clamp(100.0, 1e5);
    end - 1.1 * run..end + 0.05 * run
}

pub fn train_picker(app: App) -> AnyView {
    let options = move || {
        app.trains()
            .iter()
            .map(|train| (Some(train.id.clone()), train.label().to_owned()))
            .collect()
    };
    picker(
        "Train",
        options,
        move || Some(app.train().id),
        move |id| app.braking.choose_train(id.unwrap_or_default()),
    )
}
