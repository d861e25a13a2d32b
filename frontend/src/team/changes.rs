//! What a revision changes, as the server compares it: for the checker who must approve it.

use leptos::prelude::*;
use pointwork_frontend::widgets::button;
use pointwork_reports::compare::{Comparison, Consequence, SHARED_TITLE};
use pointwork_team::api::{Page, Release, Review, Revision};

use crate::state::Team;

/// Shows what revision `number` changes. `revisions` are those listed so far, the latest first.
pub fn changes(team: Team, project: i64, number: i64, revisions: Signal<Vec<Revision>>) -> AnyView {
    // An approval covers all that was saved since the last one.
    let older = Memo::new(move |_| {
        let revisions = revisions.read();
        let earlier = || revisions.iter().filter(|revision| revision.number < number);
        let approved = earlier().find(|revision| revision.review == Review::Approved);
        approved.or(earlier().next_back()).map(|revision| revision.number)
    });
    // The server builds both revisions, so it is not asked until someone wants to know.
    let (is_wanted, comparison) = (RwSignal::new(false), RwSignal::new(None::<Comparison>));
    team.follow(comparison, move || {
        let older = older.get().filter(|_| is_wanted.get())?;
        Some(format!("projects/{project}/revisions/{number}/diff/{older}"))
    });
    // The units have what was last released, and an approved revision may never have been.
    let releases = RwSignal::new(None::<Page<Release>>);
    team.follow(releases, move || {
        is_wanted.get().then(|| format!("projects/{project}/releases?before={number}"))
    });
    let released = Memo::new(move |_| {
        let releases = releases.read();
        let offered = releases.as_ref()?.items.iter().find(|release| release.offered_ms.is_some());
        offered.map(|release| release.number)
    });
    let since_release = RwSignal::new(None::<Comparison>);
    team.follow(since_release, move || {
        let released = released.get().filter(|&released| Some(released) != older.get())?;
        Some(format!("projects/{project}/revisions/{number}/diff/{released}"))
    });
    let on_site = move || {
        releases.read().as_ref()?;
        let (title, basis) = match released.get() {
            None => ("No earlier revision was released. Between these two:".into(), comparison),
            Some(released) => {
                let basis = if Some(released) == older.get() { comparison } else { since_release };
                (format!("On site, since release {released}:"), basis)
            }
        };
        let work = basis.read().as_ref()?.site_summary();
        Some(view! { <p class="quiet">{title}</p> {sentences("sentences", work)} })
    };
    let section = move || {
        let title = format!("Changes since revision {}", older.get()?);
        if !is_wanted.get() {
            return Some(
                view! { <div class="actions">{button(title, move || is_wanted.set(true))}</div> }
                    .into_any(),
            );
        }
        let details = move || match &*comparison.read() {
            Some(comparison) => details(comparison, on_site.into_any()),
            None => view! { <p class="quiet">"The server has not answered yet."</p> }.into_any(),
        };
        let label = title.clone();
        Some(
            view! { <section class="review" aria-label=label><h3>{title}</h3>{details}</section> }
                .into_any(),
        )
    };
    section.into_any()
}

fn details(comparison: &Comparison, on_site: AnyView) -> AnyView {
    let alerts = comparison.alerts.iter().map(|alert| alert.message.clone()).collect();
    let changes = comparison.changes.iter().zip(1..);
    let changes = changes
        .map(|(change, number)| folded(format!("{number}. {}", change.heading()), change.lines()));
    let shared = Vec::from_iter(comparison.shared_consequences.iter().map(Consequence::line));
    view! {
        <p class="verdict" class:error=comparison.is_grave()>{comparison.verdict()}</p>
        {sentences("sentences error", alerts)}
        {on_site}
        {changes.collect_view()}
        {(!shared.is_empty()).then(|| folded(SHARED_TITLE.into(), shared))}
    }
    .into_any()
}

pub fn folded(title: String, lines: Vec<String>) -> AnyView {
    if lines.is_empty() {
        return view! { <p>{title}</p> }.into_any();
    }
    view! { <details><summary>{title}</summary>{sentences("sentences", lines)}</details> }
        .into_any()
}

pub fn sentences(class: &'static str, sentences: Vec<String>) -> Option<AnyView> {
    let has_any = !sentences.is_empty();
    let items = sentences.into_iter().map(|sentence| view! { <li>{sentence}</li> });
    has_any.then(|| view! { <ul class=class>{items.collect_view()}</ul> }.into_any())
}
