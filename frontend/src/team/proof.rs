//! The server's proof of a revision, and the gate that holds a project's releases to it.

use gloo_net::http::Method;
use leptos::prelude::*;
use pointwork_editor::bridge::PageRequest;
use pointwork_frontend::widgets::button;
use pointwork_team::api::{
    Proof, ProofException, ProofFinding, ProofGate, ProofGateSetting, ProofResult, ProofStatus,
    Review, Role, api_name,
};

use crate::changes::{folded, sentences};
use crate::forms::action;
use crate::state::{Outcome, Team};

/// What the gate says about approving and signing a revision.
#[derive(Clone, Copy, PartialEq)]
pub enum Clearance {
    /// The proof has not come yet.
    Unknown,
    Clear,
    NeedsReason,
    Barred,
}

#[derive(Clone, Copy)]
pub struct ProofPanel {
    team: Team,
    status: RwSignal<Option<ProofStatus>>,
    is_requested: RwSignal<bool>,
    is_wanted: Memo<bool>,
    clearance: Memo<Clearance>,
}

impl ProofPanel {
    pub fn new(team: Team, path: String, review: Memo<Option<Review>>) -> Self {
        let (status, is_requested) = (RwSignal::new(None::<ProofStatus>), RwSignal::new(false));
        // Every save makes a draft, and most drafts are not worth the server's time.
        let is_wanted = Memo::new(move |_| {
            is_requested.get() || review.get().is_some_and(|review| review != Review::Draft)
        });
        // The server holds each request for a few seconds while it proves, which paces these.
        let ask_again = Trigger::new();
        Effect::new(move || {
            if status.read().as_ref().is_some_and(|status| status.proof.is_none()) {
                ask_again.notify();
            }
        });
        let fetch = move |path: String| {
            ask_again.track();
            async move { team.get(&path).await }
        };
        team.keep_fetched(status, move || is_wanted.get().then(|| path.clone()), fetch);
        let clearance = Memo::new(move |_| clearance(gate_of(team), status.read().as_ref()));
        Self { team, status, is_requested, is_wanted, clearance }
    }

    pub fn clearance(self) -> Clearance {
        self.clearance.get()
    }

    pub fn view(self) -> AnyView {
        // Each refresh fetches the same proof, which must not fold up what the reader has opened.
        let proof = Memo::new(move |_| self.status.read().as_ref()?.proof.clone());
        let result = move || match proof.get() {
            Some(proof) => details(self.team, proof),
            None => view! { <p class="quiet">"The server has no result yet."</p> }.into_any(),
        };
        let reason = move || {
            let reason = self.status.read().as_ref()?.reason.clone()?;
            Some(view! { <p>{format!("The approver's reason: {reason}")}</p> })
        };
        let consequence = move || match (gate_of(self.team)?, self.clearance()) {
            (ProofGate::Off, _) => Some("The proof gate is off, so this result stops no release."),
            (ProofGate::On, Clearance::Unknown | Clearance::Clear) => None,
            (ProofGate::On, Clearance::NeedsReason) => {
                Some("The revision cannot be signed until an approver has stated a reason.")
            }
            (ProofGate::On, Clearance::Barred) => {
                Some("A violated revision cannot be approved or signed, whatever the reason.")
            }
        };
        let section = move || match self.is_wanted.get() {
            true => view! {
                <section class="review" aria-label="The server's proof">
                    <h3>"The server's proof"</h3>
                    {result}
                    {reason}
                    {move || consequence().map(|words| view! { <p>{words}</p> })}
                </section>
            }
            .into_any(),
            false => {
                let ask =
                    button("Ask the server for its proof", move || self.is_requested.set(true));
                view! { <div class="actions">{ask}</div> }.into_any()
            }
        };
        section.into_any()
    }
}

fn gate_of(team: Team) -> Option<ProofGate> {
    team.project().as_ref().map(|project| project.proof_gate)
}

fn clearance(gate: Option<ProofGate>, status: Option<&ProofStatus>) -> Clearance {
    if gate == Some(ProofGate::Off) {
        return Clearance::Clear;
    }
    let Some(ProofStatus { proof: Some(proof), reason, .. }) = status else {
        return Clearance::Unknown;
    };
    match (proof.result, reason) {
        (ProofResult::Proved, _) | (ProofResult::Undecided, Some(_)) => Clearance::Clear,
        (ProofResult::Undecided, None) => Clearance::NeedsReason,
        (ProofResult::Violated, _) => Clearance::Barred,
    }
}

fn details(team: Team, proof: Proof) -> AnyView {
    let Proof { result, obstacles, proved_properties, findings, exceptions, assumptions } = proof;
    let (class, verdict) = match result {
        ProofResult::Proved => {
            ("verdict", format!("Proved: all {proved_properties} properties hold."))
        }
        ProofResult::Undecided => {
            ("verdict warning", "Undecided: the logic is not known to be safe.".into())
        }
        ProofResult::Violated => ("verdict error", "Violated: the logic breaks a property.".into()),
    };
    let has_exceptions = !exceptions.is_empty();
    let exceptions = exceptions.into_iter().map(|ProofException { element, message }| {
        let go = button(element.clone(), move || _ = team.ask(&PageRequest::GoTo(element.clone())));
        view! { <li>{go}{format!(" Exception: {message}")}</li> }
    });
    view! {
        <p class=class>{verdict}</p>
        {sentences("sentences", obstacles)}
        {sentences("sentences", findings.into_iter().map(finding_line).collect())}
        {has_exceptions.then(|| view! { <ul class="sentences" aria-label="Exceptions">{exceptions.collect_view()}</ul> })}
        {(!assumptions.is_empty()).then(|| folded("Assumptions".into(), assumptions))}
    }
    .into_any()
}

fn finding_line(ProofFinding { statement, subject, result, message, .. }: ProofFinding) -> String {
    format!("{subject}, {}: “{statement}” {}", api_name(result), message.unwrap_or_default())
}

/// Says whether the project's gate is on, and lets an administrator turn it on.
pub fn gate_setting(team: Team, project: i64) -> AnyView {
    let setting = move || {
        let (words, may_turn_on) = match gate_of(team)? {
            ProofGate::On => ("The proof gate is on: no violated revision is released.", false),
            ProofGate::Off => (
                "The proof gate is off: a revision can be released whatever its proof says.",
                team.has_role(&[Role::Administrator]),
            ),
        };
        let turning_on =
            may_turn_on.then(|| action(team, "Turn the gate on", move || turn_on(team, project)));
        Some(view! { <div class="bar"><span>{words}</span>{turning_on}</div> })
    };
    setting.into_any()
}

async fn turn_on(team: Team, project: i64) -> Outcome<String> {
    let question = "Turn the proof gate on? It cannot be turned off again, and it also holds for \
                    releases that are partly signed.";
    if !window().confirm_with_message(question).unwrap_or(false) {
        return Ok(String::new());
    }
    let setting = ProofGateSetting { proof_gate: ProofGate::On };
    team.send(Method::PUT, &format!("projects/{project}/proof-gate"), &setting).await?;
    Ok("The proof gate is turned on.".into())
}
