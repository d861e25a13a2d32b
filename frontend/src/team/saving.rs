//! Saving the open project on the server, and choosing where a merge cannot.

use std::collections::BTreeMap;

use leptos::prelude::*;
use pointwork_editor::bridge::Ask;
use pointwork_frontend::widgets::{modal, switch_by};
use pointwork_team::api::{
    Choices, Clash, Conflict, Contested, NewProject, Role, Save, Saved, Side,
};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::client::fault;
use crate::forms::{action, form, row, table, text};
use crate::state::{Outcome, Team, origin};

#[derive(Clone, Copy)]
struct Saving {
    team: Team,
    message: RwSignal<String>,
    clash: RwSignal<Option<Clash>>,
}

pub fn saving(team: Team) -> AnyView {
    let saving = Saving { team, message: RwSignal::default(), clash: RwSignal::default() };
    let has_origin = Memo::new(move |_| team.page.read().origin.is_some());
    // One's role is known only in the project that is looked at.
    let is_barred = Memo::new(move |_| {
        let origin = team.page.read().origin.as_ref().map(|own| own.project);
        team.project
            .read()
            .as_ref()
            .is_some_and(|own| Some(own.number) == origin && !Role::DESIGNING.contains(&own.role))
    });
    let standing = move || {
        let (page, project) = (team.page.read(), team.project.read());
        let Some(origin) = &page.origin else { return "It is only in this browser.".into() };
        let changes =
            if page.is_changed() { "with changes that are not saved there" } else { "unchanged" };
        let latest = project
            .as_ref()
            .filter(|own| own.number == origin.project && own.head > origin.revision);
        let latest =
            latest.map(|own| format!(" The latest is revision {}.", own.head)).unwrap_or_default();
        format!(
            "It is revision {} of project {}, {changes}.{latest}",
            origin.revision, origin.project
        )
    };
    let message = move || vec![text("What was changed", saving.message)];
    view! {
        <div class="detail first saving">
            <h2>{move || team.page.read().name.clone()}</h2>
            <p id="origin">{standing}</p>
            {move || match has_origin.get() {
                true => view! {
                    {move || match is_barred.get() {
                        true => view! { <p class="quiet">"Only its designers can save to that project."</p>{message()} }.into_any(),
                        false => form(team, "Save to the server", message(), move || saving.save(false, None)),
                    }}
                    <div class="actions">{action(team, "Add as another project", move || saving.save(true, None))}</div>
                }.into_any(),
                false => form(team, "Add to the server", message(), move || saving.save(true, None)),
            }}
            {move || saving.clash.get().map(|own| saving.choosing(own))}
        </div>
    }
    .into_any()
}

impl Saving {
    async fn save(self, is_new: bool, choices: Option<Choices>) -> Outcome<String> {
        let (team, message) = (self.team, self.message.get_untracked());
        let sent = team.ask(&Ask::File)?;
        let content = RawValue::from_string(sent.file).map_err(fault)?;
        let answer: Outcome<Saved> = match sent.origin.filter(|_| !is_new) {
            None => team.post("projects", &NewProject { message, content }).await,
            Some(own) => {
                let (base, base_fingerprint) = (own.revision, Some(own.fingerprint));
                let save = Save { base, base_fingerprint, message, content, choices };
                team.post(&format!("projects/{}/revisions", own.project), &save).await
            }
        };
        self.clash.set(answer.as_ref().err().and_then(|own| own.clash.clone()));
        let Saved { project, revision, is_merged, notes } = answer?;
        self.message.set(String::new());

        let now = team.ask(&Ask::State)?;
        let words = match is_merged {
            _ if now.opening != sent.opening => ". Another project is open now",
            false => {
                team.ask(&Ask::Saved(origin(project, &revision, sent.fingerprint)))?;
                ""
            }
            true if now.fingerprint == sent.fingerprint => {
                team.open(project, &revision, Some(sent.fingerprint)).await?;
                ", merged with what others had saved"
            }
            // The old base still holds for what has been done since.
            true => ", merged with what others had saved. Your latest edits are not in it",
        };
        Ok(format!("Saved as revision {}{words}. {}", revision.number, notes.join(" ")))
    }

    fn choosing(self, Clash { head, conflicts }: Clash) -> AnyView {
        let (keep, count) = (RwSignal::new(BTreeMap::new()), conflicts.len());
        let conflict = move |Conflict { id, parts }: Conflict| {
            let id = StoredValue::new(id);
            let current = move || keep.read().get(&id.get_value()).copied();
            let choose = move |side: Option<Side>| {
                keep.write().extend(side.map(|own| (id.get_value(), own)))
            };
            let rows = move || parts.iter().map(contested).collect();
            view! {
                <section aria-label=id.get_value()>
                    {table("Versions", &["Part", "Before", "Mine", "Theirs"], rows, ())}
                    {switch_by(current, choose, &[(Some(Side::Mine), "Keep mine"), (Some(Side::Theirs), "Keep theirs")])}
                </section>
            }
        };
        let save =
            move |_| self.team.run(self.save(false, Some(Choices { head, keep: keep.get() })));
        let content = view! {
            <p>{format!("Up to revision {head}, others have changed what you changed. All else is merged.")}</p>
            {conflicts.into_iter().map(conflict).collect_view()}
            <div class="actions">
                <button type="button" class="primary" disabled=move || keep.read().len() < count on:click=save>"Save with these choices"</button>
            </div>
        };
        modal("Choose what to keep".into(), content.into_any(), move || self.clash.set(None))
    }
}

/// Of an element, only the fields in which the versions differ.
fn contested(Contested { subject, base, mine, theirs }: &Contested) -> AnyView {
    let versions = [base, mine, theirs].map(|own| own.as_ref()?.parse::<Value>().ok());
    let [base, mine, theirs] = versions.each_ref().map(|version| match version {
        None => "none".into(),
        Some(Value::Object(fields)) => {
            let differs = |(key, value): &(&String, &Value)| {
                versions.iter().any(|own| own.as_ref().and_then(|own| own.get(key)) != Some(value))
            };
            Vec::from_iter(
                fields.iter().filter(differs).map(|(key, value)| format!("{key}: {value}")),
            )
            .join("\n")
        }
        Some(value) => value.to_string(),
    });
    row([subject.clone(), base, mine], theirs)
}
