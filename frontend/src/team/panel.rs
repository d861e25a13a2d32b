//! The panel's frame.

use leptos::prelude::*;
use pointwork_frontend::widgets::{button, empty, prompting_picker, switch};
use pointwork_team::api::{AuditEntry, Project};

use crate::forms::{row, time};
use crate::state::{Notice, Team};
use crate::{account, history, members, releases, saving, units};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    History,
    Releases,
    Units,
    Members,
    Audit,
    Account,
}

const PARTS: [(Part, &str); 6] = [
    (Part::History, "History"),
    (Part::Releases, "Releases"),
    (Part::Units, "Units"),
    (Part::Members, "Members"),
    (Part::Audit, "Audit log"),
    (Part::Account, "Account"),
];

pub fn panel() -> impl IntoView {
    let team = Team::new();
    let account =
        Memo::new(move |_| team.session().as_ref().map(|session| session.account.clone()));
    let notice = move || {
        let Notice { is_failure, text } = team.notice().filter(|notice| !notice.text.is_empty())?;
        Some(
            view! { <p class="team-notice" class:error=is_failure role=if is_failure { "alert" } else { "status" }>{text}</p> },
        )
    };
    view! {
        <div class="column" aria-busy=move || team.is_busy().to_string()>
            {move || match account.get() {
                None => view! { <div class="empty">{button("Ask the server again", move || team.refresh())}</div> }.into_any(),
                Some(None) => account::login(team),
                Some(Some(_)) => logged_in_view(team),
            }}
            {notice}
        </div>
    }
}

fn logged_in_view(team: Team) -> AnyView {
    let (part, projects) =
        (RwSignal::new(Part::History), team.list::<Project>(|| Some("projects".into())));
    let choices = move || {
        let all = projects.items().get().into_iter().map(|project| {
            (Some(project.number), format!("{} · {}", project.number, project.name))
        });
        [(None, "Choose a project…".into())].into_iter().chain(all).collect()
    };
    let choose = move |number| team.choose_project(number);
    let project = Memo::new(move |_| team.project().as_ref().map(|project| project.number));
    view! {
        <div class="panel">
            {saving::saving(team)}
            <div class="column">
                <div class="bar">
                    {prompting_picker("Project on the server", choices, move || team.chosen_project(), choose)}
                    {projects.more()}
                    {switch(part, &PARTS)}
                    <span class="downloads">{button("Refresh", move || team.refresh())}</span>
                </div>
                {move || match (part.get(), project.get()) {
                    (Part::Account, _) => account::account(team),
                    (_, None) => empty("Choose a project, or add the open one to the server."),
                    (Part::History, Some(project)) => history::history(team, project),
                    (Part::Releases, Some(project)) => releases::releases(team, project),
                    (Part::Units, Some(project)) => units::units(team, project),
                    (Part::Members, Some(project)) => members::members(team, project),
                    (Part::Audit, Some(_)) => audit(team),
                }}
            </div>
        </div>
    }
    .into_any()
}

fn audit(team: Team) -> AnyView {
    let titles = &["Entry", "Time", "Account", "Action", "Detail"];
    team.list(move || team.path("audit")).table("Audit log", titles, |entry: AuditEntry| {
        row(
            [entry.number.to_string(), time(entry.at_ms), entry.account, entry.action],
            entry.detail,
        )
    })
}
