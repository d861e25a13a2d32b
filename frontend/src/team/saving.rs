//! Saving the open project on the server.

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::PageRequest;
use pointwork_team::api::{Choices, NewProject, OpenConflicts, Role, Save, Saved};
use serde_json::value::RawValue;

use crate::client::fault;
use crate::conflicts;
use crate::forms::{action, form, text};
use crate::state::{Outcome, Team, origin};

#[derive(Clone, Copy)]
struct SaveForm {
    team: Team,
    message: RwSignal<String>,
    clash: RwSignal<Option<OpenConflicts>>,
    /// The choices of the last attempt. They can bring up further conflicts, and then still hold.
    choices: StoredValue<Option<Choices>>,
}

pub fn saving(team: Team) -> AnyView {
    let saving = SaveForm {
        team,
        message: RwSignal::default(),
        clash: RwSignal::default(),
        choices: StoredValue::default(),
    };
    let has_origin = Memo::new(move |_| team.page().origin.is_some());
    // One's role is known only in the project that is looked at.
    let is_barred = Memo::new(move |_| {
        let origin = team.page().origin.as_ref().map(|origin| origin.project);
        team.project().as_ref().is_some_and(|project| {
            Some(project.number) == origin && !Role::DESIGNING.contains(&project.role)
        })
    });
    let origin_text = move || {
        let (page, project) = (team.page(), team.project());
        let Some(origin) = &page.origin else { return "It is only in this browser.".into() };
        let changes =
            if page.is_changed() { "with changes that are not saved there" } else { "unchanged" };
        let latest = project
            .as_ref()
            .filter(|project| project.number == origin.project && project.head > origin.revision);
        let latest = latest
            .map(|project| format!(" The latest is revision {}.", project.head))
            .unwrap_or_default();
        format!(
            "It is revision {} of project {}, {changes}.{latest}",
            origin.revision, origin.project
        )
    };
    let message = move || vec![text("What was changed", saving.message)];
    view! {
        <div class="detail first saving">
            <h2>{move || team.page().name.clone()}</h2>
            <p id="origin">{origin_text}</p>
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
            {move || saving.clash.get().map(|clash| saving.choosing(clash))}
        </div>
    }
    .into_any()
}

impl SaveForm {
    async fn save(self, is_new: bool, choices: Option<Choices>) -> Outcome<String> {
        let (team, message) = (self.team, self.message.get_untracked());
        let sent = team.ask(&PageRequest::File)?;
        let content = RawValue::from_string(sent.file).map_err(fault)?;
        let has_choices = choices.is_some();
        self.choices.set_value(choices.clone());
        let (path, body) = match sent.origin.filter(|_| !is_new) {
            None => ("projects".into(), serde_json::to_string(&NewProject { message, content })),
            Some(mut origin) => {
                let sent_since = Some(origin.sent.clone());
                // It is noted first, since the answer may never come.
                if !origin.sent.contains(&sent.fingerprint) {
                    origin.sent.push(sent.fingerprint.clone());
                    team.ask(&PageRequest::Saved(origin.clone()))?;
                }
                let (base, base_fingerprint) = (origin.revision, Some(origin.fingerprint));
                let save = Save { base, base_fingerprint, sent_since, message, content, choices };
                (format!("projects/{}/revisions", origin.project), serde_json::to_string(&save))
            }
        };
        let answer = team.call(Method::POST, &path, Some(body.map_err(fault)?)).await;
        self.clash.set(answer.as_ref().err().and_then(|fault| fault.clash.clone()));
        let answer = answer?;
        let Saved { project, revision, is_merged, notes, .. } =
            serde_json::from_slice(&answer.body).map_err(fault)?;
        let number = revision.number;
        let outcome = match (answer.is_created, is_merged) {
            (true, false) => format!("Saved as revision {number}."),
            (true, true) => {
                format!("Saved as revision {number}, merged with what others had saved.")
            }
            (false, _) if has_choices => format!(
                "No revision was made: with these choices, nothing of yours differs from revision \
                 {number}. History keeps your version."
            ),
            (false, _) => format!("No revision was made: revision {number} is up to date."),
        };
        if answer.is_created {
            self.message.set(String::new());
        }

        let now = team.ask(&PageRequest::State)?;
        let sequel = match is_merged {
            _ if now.opening != sent.opening => " Another project is open now.",
            false => {
                team.ask(&PageRequest::Saved(origin(project, &revision, sent.fingerprint)))?;
                ""
            }
            true if now.fingerprint == sent.fingerprint => {
                team.open(project, &revision, Some(sent.fingerprint)).await?;
                " It is open now."
            }
            true => " Your latest edits are not in it: save again.",
        };
        Ok(format!("{outcome}{sequel} {}", notes.join(" ")))
    }

    fn choosing(self, clash: OpenConflicts) -> AnyView {
        let save = move |mut choices: Choices| {
            let earlier = self.choices.get_value().filter(|earlier| earlier.head == choices.head);
            choices.keep.extend(earlier.into_iter().flat_map(|earlier| earlier.keep));
            self.team.run(self.save(false, Some(choices)));
        };
        conflicts::choosing(clash, save, move || self.clash.set(None))
    }
}
