//! Conflicts: choosing where a merge cannot, and looking back at what was chosen.

use std::collections::BTreeMap;

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::PageRequest;
use pointwork_frontend::widgets::{modal, switch_by};
use pointwork_team::api::{Choices, Conflict, ContestedValue, Merge, OpenConflicts, Side};

use crate::client::fault;
use crate::forms::{action, time};
use crate::state::{Outcome, Team};

pub fn choosing(
    OpenConflicts { head, conflicts }: OpenConflicts,
    save: impl Fn(Choices) + 'static,
    close: impl Fn() + Copy + 'static,
) -> AnyView {
    let (keep, count) = (RwSignal::new(BTreeMap::new()), conflicts.len());
    let choice = move |conflict: Conflict| {
        let id = StoredValue::new(conflict.id.clone());
        let current = move || keep.read().get(&id.get_value()).copied();
        let choose =
            move |side: Option<Side>| keep.write().extend(side.map(|side| (id.get_value(), side)));
        let sides = &[(Some(Side::Mine), "Keep mine"), (Some(Side::Theirs), "Keep theirs")];
        let (subject, colleagues) = (subject(&conflict), colleagues(&conflict));
        view! {
            <section class="conflict" aria-label=subject.clone()>
                <h3>{format!("{subject}: in conflict with {colleagues}")}</h3>
                {values(&conflict, "Mine".into())}
                {switch_by(current, choose, sides)}
            </section>
        }
    };
    let introduction = format!(
        "Nothing is saved yet. Up to revision {head}, others have changed what you changed. All else \
         is merged, and History keeps the version that you do not choose."
    );
    let content = view! {
        <p>{introduction}</p>
        {conflicts.into_iter().map(choice).collect_view()}
        <div class="actions">
            <button type="button" class="primary" disabled=move || keep.read().len() < count
                on:click=move |_| save(Choices { head, keep: keep.get() })>"Save with these choices"</button>
        </div>
    };
    modal("Choose what to keep".into(), content.into_any(), close)
}

/// One merge in a revision's history.
pub fn record(team: Team, project: i64, merge: Merge) -> AnyView {
    let Merge { number, author, at_ms, base, head, revision, conflicts, notes, .. } = merge;
    let outcome = if head == revision { " None of its changes was kept." } else { "" };
    let about = format!(
        "{author}, {}: a version made from revision {base} was merged with revision {head}.{outcome} {}",
        time(at_ms),
        notes.join(" ")
    );
    let decision = |conflict: &Conflict| {
        let (subject, colleagues) = (subject(conflict), colleagues(conflict));
        let words = match conflict.kept {
            Some(Side::Mine) => format!("{subject}: {author} overruled {colleagues}."),
            _ => format!("{subject}: {author} gave way to {colleagues}."),
        };
        view! { <div class="conflict"><h3>{words}</h3>{values(conflict, author.clone())}</div> }
    };
    let decisions = conflicts.iter().map(decision).collect_view();
    let is_theirs_overruled = conflicts.iter().any(|conflict| conflict.kept == Some(Side::Mine));
    let opening = |title: String, path: String| {
        let path = format!("projects/{project}/{path}/content");
        action(team, title, move || open_copy(team, path.clone()))
    };
    let mine = opening(format!("Open the version that {author} sent"), format!("merges/{number}"));
    let theirs = is_theirs_overruled
        .then(|| opening(format!("Open a copy of revision {head}"), format!("revisions/{head}")));
    view! {
        <section class="merge" aria-label=format!("Merge {number}")>
            <p class="quiet">{about}</p>
            {decisions}
            <div class="actions">{mine}{theirs}</div>
        </section>
    }
    .into_any()
}

async fn open_copy(team: Team, path: String) -> Outcome<String> {
    let file = String::from_utf8(team.bytes(Method::GET, &path, None).await?).map_err(fault)?;
    team.ask(&PageRequest::OpenCopy(file))?;
    Ok("It is open as a copy in this browser. The last project is kept under Projects.".into())
}

fn subject(conflict: &Conflict) -> String {
    conflict.values.first().map_or(&conflict.id, |value| &value.element).clone()
}

fn colleagues(conflict: &Conflict) -> String {
    match conflict.colleagues.as_slice() {
        [] => "others".into(),
        [only] => only.clone(),
        [first_names @ .., last] => format!("{} and {last}", first_names.join(", ")),
    }
}

fn values(conflict: &Conflict, author: String) -> AnyView {
    let title = |title: String| view! { <th scope="col">{title}</th> };
    let titles = ["What".into(), "Before".into(), author, colleagues(conflict)].map(title);
    let row = |ContestedValue { element, property, base, mine, theirs, .. }| {
        let what =
            if String::is_empty(&property) { element } else { format!("{element}: {property}") };
        let cell = |text: String, side: Option<Side>| {
            let is_overruled = side.is_some() && conflict.kept.map(Side::other) == side;
            view! { <td class:overruled=is_overruled>{text}</td> }
        };
        let cells = [(base, None), (mine, Some(Side::Mine)), (theirs, Some(Side::Theirs))];
        view! { <tr><th scope="row">{what}</th>{cells.map(|(text, side)| cell(text, side))}</tr> }
    };
    let more = "More values differ. They go with the same choice.";
    view! {
        <table>
            <thead><tr>{titles}</tr></thead>
            <tbody>{conflict.values.iter().cloned().map(row).collect_view()}</tbody>
        </table>
        {conflict.has_more_values.then(|| view! { <p class="quiet">{more}</p> })}
    }
    .into_any()
}
