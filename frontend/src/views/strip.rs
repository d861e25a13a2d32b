//! Gradient, speed and adhesion along the selected tracks, or else the chosen route.

use std::ops::Range;

use leptos::prelude::*;
use pointwork_editor::entry;
use pointwork_editor::strip::{Lane, Path};
use pointwork_layout::Length;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement, PointerEvent};

use super::widgets::{button, empty, has_refused_entry, page_entry};
use crate::browser::{capture_pointer, pixel_of, with_element};
use crate::state::{App, app};

#[component]
pub fn Strip() -> impl IntoView {
    let app = app();
    let path = Memo::new(move |_| {
        app.with_project(|project| {
            let selection = app.selection.ids();
            if selection.iter().any(|id| project.tracks.get(id).is_some()) {
                return Path::of_tracks(project, &selection)
                    .ok_or("The selected tracks do not form one path that a train could run.");
            }
            let path = app
                .route
                .chain()
                .as_ref()
                .map(|route| Path::of_route(project, &app.project.graph(), route));
            path.ok_or("Select tracks that follow one another, or choose a route.")
        })
    });
    move || match path.get() {
        Ok(path) if path.length() > Length::ZERO => editor(app, path),
        Ok(_) => empty("This path has no length."),
        Err(advice) => empty(advice),
    }
}

/// The stretch and the value in the form, until they are applied.
#[derive(Clone, Copy)]
struct StretchDraft {
    lane: RwSignal<Lane>,
    run: RwSignal<Range<Length>>,
    value: RwSignal<String>,
    length: Length,
}

impl StretchDraft {
    fn place(self, run: &Range<Length>) -> String {
        let [left, right] = [run.start, run.end].map(|at| 100.0 * at.share_of(self.length));
        format!("left:{left:.3}%;width:{:.3}%", (right - left).max(0.0))
    }
}

fn editor(app: App, path: Path) -> AnyView {
    let length = path.length();
    let draft = StretchDraft {
        lane: RwSignal::new(Lane::Gradient),
        run: RwSignal::new(Length::ZERO..length),
        value: RwSignal::default(),
        length,
    };
    let legs = path.legs().iter().map(|leg| view! { <span prop:style=draft.place(&leg.run) title=leg.track.to_string()>{leg.track.to_string()}</span> }).collect_view();
    let path = StoredValue::new(path);
    let highlight = move |run: Range<Length>| {
        let parts = path
            .read_value()
            .parts(run)
            .map(|(leg, offsets)| (leg.track.clone(), offsets.start, offsets.end))
            .collect();
        app.highlight.show_stretches(parts);
    };
    on_cleanup(move || app.highlight.clear());
    let choose = move |run: Range<Length>| {
        highlight(run.clone());
        draft.run.set(run);
    };
    view! {
        <div class="strip">
            <div class="lane"><span class="caption">"Track"</span><div class="cells tracks">{legs}</div></div>
            {Lane::ALL.map(|(lane, title, unit)| lane_view(app, path, draft, lane, title, unit, choose))}
            <div class="lane"><span></span><div class="scale"><span>"0 m"</span><span>"Drag along a lane, or click a stretch."</span><span>{length.to_string()}</span></div></div>
        </div>
        {form(app, path, draft, choose)}
    }
    .into_any()
}

fn lane_view(
    app: App,
    path: StoredValue<Path>,
    draft: StretchDraft,
    lane: Lane,
    title: &'static str,
    unit: &'static str,
    choose: impl Fn(Range<Length>) + Copy + 'static,
) -> AnyView {
    let segments =
        Memo::new(move |_| app.with_project(|project| path.read_value().segments(project, lane)));
    let pressed = StoredValue::new(None::<Length>);
    let distance = move |event: &PointerEvent| {
        let width = f64::from(event_target::<Element>(event).client_width());
        let metres = (draft.length.metres() * pixel_of(event).x / width).round();
        Length::from_whole_metres(metres as i32).clamp(Length::ZERO, draft.length)
    };
    let on_down = move |event: PointerEvent| {
        capture_pointer(&event);
        let at = distance(&event);
        let under = segments.get().into_iter().find(|(run, _)| run.contains(&at));
        let (run, value) = under.unwrap_or((Length::ZERO..draft.length, String::new()));
        pressed.set_value(Some(at));
        draft.lane.set(lane);
        draft.value.set(value);
        choose(run);
    };
    let on_move = move |event: PointerEvent| {
        let to = distance(&event);
        if let Some(from) =
            pressed.get_value().filter(|&from| (to - from).abs() > draft.length.scaled(0.004))
        {
            choose(from.min(to)..from.max(to));
        }
    };
    let on_up = move |_| {
        pressed.set_value(None);
        // After the value has reached the field, so that typing replaces it.
        request_animation_frame(|| {
            with_element("strip-value", |field| {
                let _ = field.focus();
                field.unchecked_into::<HtmlInputElement>().select();
            })
        });
    };
    let cell = move |(run, text): (Range<Length>, String)| view! { <span prop:style=draft.place(&run)>{text}</span> };
    view! {
        <div class="lane">
            <span class="caption">{title}" "<span class="quiet">{unit}</span></span>
            <div class="cells" data-lane=title on:pointerdown=on_down on:pointermove=on_move on:pointerup=on_up>
                {move || segments.get().into_iter().map(cell).collect_view()}
                {move || (draft.lane.get() == lane).then(|| view! { <span class="chosen" prop:style=draft.place(&draft.run.get())></span> })}
            </div>
        </div>
    }
    .into_any()
}

fn form(
    app: App,
    path: StoredValue<Path>,
    draft: StretchDraft,
    choose: impl Fn(Range<Length>) + Copy + 'static,
) -> AnyView {
    const TITLES: [&str; 5] =
        [Lane::ALL[0].1, Lane::ALL[1].1, Lane::ALL[2].1, Lane::ALL[3].1, Lane::ALL[4].1];
    let (both_ways, fault) = (RwSignal::new(true), RwSignal::new(String::new()));
    let lane = move || {
        Lane::ALL.into_iter().find(|&(lane, ..)| lane == draft.lane.get()).unwrap_or(Lane::ALL[0])
    };
    let set_lane = move |title: &str| {
        if let Some((lane, ..)) = Lane::ALL.into_iter().find(|&(_, name, _)| name == title) {
            draft.lane.set(lane);
        }
        Ok(())
    };
    let distance = move |text: &str| {
        Some(entry::length(text)?)
            .filter(|&at| at <= draft.length)
            .ok_or_else(|| format!("The path ends at {}.", draft.length))
    };
    let paint = move |clear: bool| {
        // The stretch would be the one from before the refused text was typed.
        if has_refused_entry("#stretch") {
            return;
        }
        // Clearing goes by a value's kind alone, so any that every lane takes will do.
        let (run, value) = (draft.run.get(), if clear { "1".into() } else { draft.value.get() });
        let painted = app.try_change(|change| {
            let run =
                Some(run).filter(|run| !run.is_empty()).ok_or("From must be less than To.")?;
            path.read_value().paint(
                change,
                run,
                draft.lane.get().read(&value, both_ways.get())?,
                clear,
            );
            Ok(())
        });
        fault.set(painted.err().unwrap_or_default());
    };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        paint(false);
    };
    view! {
        <form class="detail" id="stretch" aria-label="Stretch" on:submit=submit>
            {page_entry("Lane", "", &TITLES, move || lane().1.into(), set_lane)}
            {page_entry("From", "m", &[], move || format!("{:#}", draft.run.get().start), move |text| distance(text).map(|at| choose(at..draft.run.get().end)))}
            {page_entry("To", "m", &[], move || format!("{:#}", draft.run.get().end), move |text| distance(text).map(|at| choose(draft.run.get().start..at)))}
            <div class="field">
                <label for="strip-value">"Value"</label>
                <input id="strip-value" autocomplete="off" bind:value=draft.value disabled=move || lane().0 == Lane::Adhesion
                    aria-invalid=move || (!fault.read().is_empty()).to_string() aria-describedby="strip-fault" />
                <span class="unit">{move || lane().2}</span>
                <p class="reason" id="strip-fault" role="alert">{fault}</p>
            </div>
            <div class="actions">
                <button type="submit" class="primary">"Apply"</button>
                {button("Clear", move || paint(true))}
                {move || matches!(lane().0, Lane::Speed | Lane::Restriction).then(|| view! {
                    <label><input type="checkbox" bind:checked=both_ways />" Both directions"</label>
                })}
            </div>
            <p class="quiet">"Values are for a train that runs left to right on this strip. Uphill is positive."</p>
        </form>
    }
    .into_any()
}
