//! Which release each unit carries, and the records of flashing that say so.

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_frontend::widgets::{button, modal};
use pointwork_team::api::{
    Correction, Effect, Flashing, Impact, NewCorrection, NewFlashing, Role, UnitImpact,
};

use crate::forms::{action, form, row, table, text, time};
use crate::releases::release_of;
use crate::state::Team;

pub fn units(team: Team, project: i64) -> AnyView {
    let number = Memo::new(move |_| team.shown_revision());
    let (impact, release) = (RwSignal::new(None::<Impact>), release_of(team, move || number.get()));
    team.follow(impact, move || team.path(&format!("revisions/{}/units", number.get()?)));
    let units = move || impact.get().map(|impact| impact.units).unwrap_or_default();
    let recording = move |title: &str, units: Vec<UnitImpact>| {
        let release = release
            .get()?
            .filter(|release| release.offered_ms.is_some() && team.has_role(Role::CONTRIBUTING))?
            .number;
        let lacking = units
            .into_iter()
            .filter(|impact| impact.carries != Some(release) && impact.effect != Effect::Removed);
        let flashing = NewFlashing { release, units: lacking.map(|impact| impact.unit).collect() };
        let record = move |flashing: NewFlashing| async move {
            team.send(Method::POST, &format!("projects/{project}/flashings"), &flashing).await?;
            Ok(format!("Units recorded as carrying release {release}: {}.", flashing.units.len()))
        };
        (!flashing.units.is_empty()).then(|| action(team, title, move || record(flashing.clone())))
    };
    let unit = move |impact: UnitImpact| {
        let effect = match impact.effect {
            Effect::Unchanged => "the same tables",
            Effect::Changed => "CHANGED",
            Effect::Removed => "no longer in the project",
            Effect::NotRecorded => "not known",
        };
        let carries =
            impact.carries.map_or("not recorded".into(), |number| format!("release {number}"));
        let image = match (impact.effect, impact.keeps_image_of) {
            (Effect::Removed, _) => String::new(),
            (_, Some(origin)) => format!("carried from release {origin}"),
            (_, None) => "new".into(),
        };
        let cells = [
            impact.unit.clone(),
            carries,
            effect.into(),
            image,
            impact.counter_fault.clone().unwrap_or_default(),
        ];
        row(cells, recording("Record as flashed", vec![impact]))
    };
    let titles = &["Unit", "Carries", "With this revision", "Image", "Counter", "To do"];
    view! {
        <div class="bar">
            <h2>{move || number.get().map(|number| format!("Revision {number}"))}</h2>
            {move || recording("Record all as flashed", units())}
        </div>
        {table("Units", titles, move || units().into_iter().map(unit).collect(), ())}
        {flashings(team, project)}
    }
    .into_any()
}

fn flashings(team: Team, project: i64) -> AnyView {
    let record_to_correct = RwSignal::new(None::<Flashing>);
    let record = move |record: Flashing| {
        let Flashing { unit, release, author, at_ms, correction, .. } = record.clone();
        let correction_cell = match correction {
            Some(Correction { author, at_ms, reason }) => {
                format!("WRONG, says {author} ({}): {reason}", time(at_ms)).into_any()
            }
            None if team.has_role(Role::CONTRIBUTING) => {
                button("Mark as wrong…", move || record_to_correct.set(Some(record.clone())))
            }
            None => ().into_any(),
        };
        row([unit, format!("release {release}"), author, time(at_ms)], correction_cell)
    };
    let titles = &["Recorded as flashed", "With", "By", "Time", "Correction"];
    view! {
        {team.list(move || team.path("flashings")).table("Records of flashing", titles, record)}
        {move || record_to_correct.get().map(|record| correcting(team, project, &record, record_to_correct))}
    }
    .into_any()
}

fn correcting(
    team: Team,
    project: i64,
    &Flashing { number, ref unit, release, .. }: &Flashing,
    record_to_correct: RwSignal<Option<Flashing>>,
) -> AnyView {
    let reason = RwSignal::new(String::new());
    let correct = move || {
        let correcting = NewCorrection { reason: reason.get_untracked() };
        async move {
            let path = format!("projects/{project}/flashings/{number}/correction");
            let outcome = team.send(Method::POST, &path, &correcting).await;
            record_to_correct.try_set(None);
            outcome.map(|_| "The record is marked as wrong, and no longer counts.".into())
        }
    };
    let words = format!(
        "Was {unit} not flashed with release {release}? Then its earlier record counts again. The \
         audit log keeps your name and your reason."
    );
    let content = view! {
        <p>{words}</p>
        {form(team, "Mark the record as wrong", vec![text("Reason", reason)], correct)}
    };
    modal("Correct a record of flashing".into(), content.into_any(), move || {
        record_to_correct.set(None)
    })
}
