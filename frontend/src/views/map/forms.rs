//! The inspector's part for the geometrical level.

use std::collections::BTreeSet;

use leptos::prelude::*;
use pointwork_editor::alignment;
use pointwork_editor::entry::{self, Entered};
use pointwork_layout::map::{Course, FINEST_TOLERANCE};
use pointwork_layout::{Alignment, Change, Edit, GeoLink, Id, Length, Plan, Project, Track};

use crate::state::{App, Notices};
use crate::views::widgets::{button, entry, fact, page_entry};

/// The most links that get a field, since more would make the form slow. The others can be dragged
/// on the map.
const MAX_LINKS: usize = 200;

/// The map's settings and operations for the whole project.
pub fn project_form(app: App) -> AnyView {
    let system = move || {
        app.with_project(|project| project.geometry.coordinate_system.clone().unwrap_or_default())
    };
    let name_system = move |text: &str| {
        app.apply(Edit::CoordinateSystem(
            Some(text.trim().to_owned()).filter(|name| !name.is_empty()),
        ));
        Ok(())
    };
    let from_survey = move || {
        report_count(
            app.notices,
            "Tracks laid through their surveyed points",
            app.change(|change| change.align_to_survey()),
        );
        app.map.fit_all();
    };
    let is_surveyed = move || app.with_project(|project| !project.geometry.coordinates.is_empty());
    view! {
        <h2>"Map"</h2>
        {entry("Coordinates", "", &[], system, name_system)}
        {page_entry("Tile address", "", &[], move || app.map.tile_address(), move |text| app.map.use_tiles(text))}
        <p class="quiet">"Tiles need UTM coordinates, such as EPSG:25832. Their host learns where you look."</p>
        {operations(app, move || app.with_project(|project| project.tracks.iter().map(|track| track.id.clone()).collect()))}
        <div class="actions">{move || is_surveyed().then(|| button("Lay through surveyed points", from_survey))}</div>
    }
    .into_any()
}

/// What can be done to any number of tracks.
pub fn operations(app: App, tracks: impl Fn() -> BTreeSet<Id> + Copy + 'static) -> AnyView {
    let tolerance = RwSignal::new(Length::from_mm(100));
    let set_tolerance = move |text: &str| {
        let length = entry::length(text)?;
        if length.metres() < FINEST_TOLERANCE {
            return Err(format!("It must be at least {FINEST_TOLERANCE} m."));
        }
        tolerance.set(length);
        Ok(())
    };
    let fit = move || {
        let (tracks, tolerance) = (tracks(), tolerance.get());
        report_count(
            app.notices,
            "Polylines fitted",
            app.change(|change| change.fit_alignments(&tracks, tolerance)),
        )
    };
    let derive = move || {
        let tracks = tracks();
        report_count(
            app.notices,
            "Tracks with gradients from their heights",
            app.change(|change| change.gradients_from_heights(&tracks)),
        )
    };
    view! {
        {page_entry("Tolerance", "m", &[], move || format!("{:#}", tolerance.get()), set_tolerance)}
        <div class="actions">{button("Fit curves", fit)}{button("Gradients from heights", derive)}</div>
    }
    .into_any()
}

fn report_count(notices: Notices, what: &str, count: usize) {
    notices.remark(format!("{what}: {count}."));
}

#[derive(Clone, Copy)]
struct AlignmentForm {
    app: App,
    track: StoredValue<Id>,
    links: Memo<Vec<GeoLink>>,
}

pub fn track_form(app: App, track: Id) -> AnyView {
    let track = StoredValue::new(track);
    let alignment = Memo::new(move |_| {
        app.with_project(|project| {
            project.geometry.alignments.get(&*track.read_value()).cloned().unwrap_or_default()
        })
    });
    let links = Memo::new(move |_| {
        if let Some(Plan::Links(links)) = &alignment.read().plan {
            links.clone()
        } else {
            Vec::new()
        }
    });
    let form = AlignmentForm { app, track, links };
    // The fields are built anew only when these change, so that typing keeps the focus.
    let outline = Memo::new(move |_| {
        (
            alignment.read().plan.is_some(),
            Vec::from_iter(links.read().iter().take(MAX_LINKS).map(GeoLink::shape)),
        )
    });
    let plan = move || {
        match outline.get() {
            (false, _) => button("Lay an alignment", move || form.plan_from(|project, track| Ok(alignment::first_plan(project, track)))),
            (true, shapes) => view! {
                {fact("On the map", move || format!("{:.3} m", alignment.read().plan.as_ref().and_then(Course::of).map_or(0.0, |course| course.length())))}
                {if shapes.is_empty() {
                    view! { <p class="quiet">"A surveyed polyline. Zoom in to drag its points, or fit curves to it."</p> }.into_any()
                } else {
                    form.link_fields(shapes.iter().map(|shape| shape.noun()).collect())
                }}
                <div class="actions">{button("Remove the alignment", move || form.set_plan(None))}</div>
            }
            .into_any(),
        }
    };
    let set_heights = move |text: &str| {
        let edited = Alignment::new(alignment.get().plan, alignment::heights(text)?);
        app.change(|change: &mut Change<'_>| change.set_alignment(&track.get_value(), edited));
        Ok(())
    };
    view! {
        <h2>"Alignment"</h2>
        {plan}
        {entry("Heights", "m", &[], move || alignment::heights_text(&alignment.read()), set_heights)}
        <p class="quiet">"Type heights as “offset: height; offset: height”."</p>
    }
    .into_any()
}

impl AlignmentForm {
    fn link_fields(self, mut titles: Vec<&'static str>) -> AnyView {
        let Self { links, .. } = self;
        titles.extend((titles.len() < MAX_LINKS).then_some("Add a link"));
        let fields = titles.into_iter().enumerate().map(move |(place, title)| {
            let value =
                move || links.read().get(place).map(alignment::link_text).unwrap_or_default();
            entry(title, "m", &[], value, move |text| {
                alignment::with_link(&links.get(), place, text).map(|plan| self.set_plan(plan))
            })
        });
        let set_start = move |text: &str| {
            alignment::with_start(&links.get(), text).map(|plan| self.set_plan(Some(plan)))
        };
        view! {
            {entry("E; N; bearing", "", &[], move || alignment::start_text(&links.read()), set_start)}
            {fields.collect_view()}
            <p class="quiet">"A link is “length”, “length; radius” or “length; radius; radius”. A curve to the left is negative, and 0 is straight."</p>
            <div class="actions">
                {button("Meet the next track", move || self.plan_from(|project, track| alignment::closed(project, track, &links.get())))}
            </div>
        }
        .into_any()
    }

    fn set_plan(self, plan: Option<Plan>) {
        let track = self.track.get_value();
        self.app.change(|change| change.set_plan(&track, plan));
    }

    fn plan_from(self, make: impl FnOnce(&Project, &Track) -> Entered<Plan>) {
        let (app, was_empty) = (self.app, self.app.map.scene().atlas.is_empty());
        match app.with_project(|project| {
            make(project, project.tracks.get(&self.track.read_value()).ok_or("The track is gone.")?)
        }) {
            Ok(plan) => self.set_plan(Some(plan)),
            Err(cause) => app.notices.fail(cause),
        }
        if was_empty {
            app.map.fit_all();
        }
    }
}
