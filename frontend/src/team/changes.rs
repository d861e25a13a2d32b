//! What a revision changes, as the server compares it: for the checker who must approve it.

use leptos::prelude::*;
use pointwork_frontend::widgets::button;
use pointwork_reports::compare::{Comparison, Consequence, SHARED_TITLE};
use pointwork_team::api::{Review, Revision};

use crate::state::Team;

/// `revisions` are those listed so far, the latest first.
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
    let section = move || {
        let title = format!("Changes since revision {}", older.get()?);
        if !is_wanted.get() {
            return Some(
                view! { <div class="actions">{button(title, move || is_wanted.set(true))}</div> }
                    .into_any(),
            );
        }
        let told = move || match &*comparison.read() {
            Some(comparison) => told(comparison),
            None => view! { <p class="quiet">"The server has not answered yet."</p> }.into_any(),
        };
        let label = title.clone();
        Some(
            view! { <section class="review" aria-label=label><h3>{title}</h3>{told}</section> }
                .into_any(),
        )
    };
    section.into_any()
}

fn told(comparison: &Comparison) -> AnyView {
    let alerts = comparison.alerts.iter().map(|alert| alert.message.clone()).collect();
    let changes = comparison.changes.iter().zip(1..);
    let changes = changes
        .map(|(change, number)| folded(format!("{number}. {}", change.heading()), change.lines()));
    let shared = Vec::from_iter(comparison.shared_consequences.iter().map(Consequence::line));
    view! {
        <p class="verdict" class:error=comparison.is_grave()>{comparison.verdict()}</p>
        {sentences("sentences error", alerts)}
        {sentences("sentences", comparison.site_summary())}
        {changes.collect_view()}
        {(!shared.is_empty()).then(|| folded(SHARED_TITLE.into(), shared))}
    }
    .into_any()
}

fn folded(title: String, lines: Vec<String>) -> AnyView {
    if lines.is_empty() {
        return view! { <p>{title}</p> }.into_any();
    }
    view! { <details><summary>{title}</summary>{sentences("sentences", lines)}</details> }
        .into_any()
}

fn sentences(class: &'static str, sentences: Vec<String>) -> Option<AnyView> {
    let has_any = !sentences.is_empty();
    let items = sentences.into_iter().map(|sentence| view! { <li>{sentence}</li> });
    has_any.then(|| view! { <ul class=class>{items.collect_view()}</ul> }.into_any())
}
