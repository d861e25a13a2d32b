//! A project's revisions, and the review of the chosen one.

use leptos::prelude::*;
use pointwork_editor::bridge::PageRequest;
use pointwork_frontend::widgets::{button, empty};
use pointwork_team::api::{
    Approval, Comment, Merge, NewComment, NewRestoration, Remark, Review, Revision, Role, Saved,
    api_name,
};

use crate::changes::changes;
use crate::conflicts;
use crate::forms::{action, form, text, time};
use crate::proof::{Clearance, ProofPanel};
use crate::releases::{self, KnownRelease};
use crate::state::{Outcome, Team};

pub fn history(team: Team, project: i64) -> AnyView {
    let row = move |revision: Revision| {
        let Revision { number, at_ms, author, review, message, .. } = revision;
        let merged = match (revision.merges, revision.decided_conflicts) {
            (0, _) => String::new(),
            (_, 0) => "merged".into(),
            (_, 1) => "1 edit overruled".into(),
            (_, conflicts) => format!("{conflicts} edits overruled"),
        };
        let cells = [time(at_ms), author, api_name(review), merged, message];
        view! {
            <tr class:chosen=move || team.chosen_revision() == Some(number) on:click=move |_| team.choose_revision(number)>
                <td><button type="button" aria-label=format!("Revision {number}")>{number}</button></td>
                {cells.map(|cell| view! { <td>{cell}</td> })}
            </tr>
        }
        .into_any()
    };
    let titles = &["No.", "Time", "Author", "Review", "Merge", "Message"];
    let number = Memo::new(move |_| team.shown_revision());
    let revisions = team.list(move || team.path("revisions"));
    view! {
        <div class="panel">
            {revisions.table("Revisions", titles, row)}
            <div class="detail" tabindex="0" role="group" aria-label="The chosen revision">
                {move || number.get().map_or_else(|| empty("Choose a revision."), |number| RevisionPanel::new(team, project, number).view(revisions.items()))}
            </div>
        </div>
    }
    .into_any()
}

#[derive(Clone, Copy)]
struct RevisionPanel {
    team: Team,
    project: i64,
    number: i64,
    revision: RwSignal<Option<Revision>>,
    /// The text that is typed as a comment, or as the reason for a decision.
    comment: RwSignal<String>,
    /// The text that is typed as the reason for approving an undecided revision.
    reason: RwSignal<String>,
}

impl RevisionPanel {
    fn new(team: Team, project: i64, number: i64) -> Self {
        let panel = Self {
            team,
            project,
            number,
            revision: RwSignal::default(),
            comment: RwSignal::default(),
            reason: RwSignal::default(),
        };
        team.follow(panel.revision, move || Some(panel.path("")));
        panel
    }

    fn path(self, rest: &str) -> String {
        format!("projects/{}/revisions/{}{rest}", self.project, self.number)
    }

    /// Shows the chosen revision. `revisions` are those listed so far, the latest first.
    fn view(self, revisions: Signal<Vec<Revision>>) -> AnyView {
        let Self { team, project, number, .. } = self;
        let review =
            Memo::new(move |_| self.revision.read().as_ref().map(|revision| revision.review));
        let is_approved = move || review.get() == Some(Review::Approved);
        let release = releases::release_of(team, move || is_approved().then_some(number));
        let proof = ProofPanel::new(team, self.path("/proof"), review);
        let about = move || {
            let Revision { author, message, base, review, reviewer, .. } = self.revision.get()?;
            let before =
                revisions.read().iter().map(|other| other.number).find(|&other| other < number);
            let merged = (base.filter(|&base| before.is_some_and(|before| before != base)))
                .map(|base| format!(" Merged from revision {base}."));
            let by = reviewer.map(|name| format!(" by {name}")).unwrap_or_default();
            Some(view! {
                <h2>{format!("Revision {number}: {}{by}", api_name(review))}</h2>
                <p>{format!("{author}: {message}")}<span class="quiet">{merged}</span></p>
            })
        };
        let may_restore = move || {
            team.has_role(Role::DESIGNING)
                && team.project().as_ref().is_some_and(|project| project.head != number)
        };
        let asks_for_reason = Memo::new(move |_| {
            proof.clearance() == Clearance::NeedsReason
                && matches!(review.get(), Some(Review::Proposed | Review::Approved))
                && team.has_role(Role::CHECKING)
                && !self.holds_work_of_user(&revisions.read())
        });
        view! {
            {about}
            <div class="actions">
                {action(team, "Open it", move || self.open())}
                {action(team, "Compare the open project with it", move || self.compare())}
                {move || may_restore().then(|| action(team, "Restore", move || self.restore()))}
                {move || review.get().map(|review| self.decisions(review, revisions, release, proof.clearance()))}
            </div>
            {proof.view()}
            {move || asks_for_reason.get().then(|| self.reason_form())}
            {self.merges()}
            {changes(team, project, number, revisions)}
            {move || is_approved().then(|| releases::status(team, project, number, release))}
            {self.comments()}
        }
        .into_any()
    }

    fn merges(self) -> AnyView {
        let has_merges =
            move || self.revision.read().as_ref().is_some_and(|known| known.merges > 0);
        let merges = self.team.list::<Merge>(move || has_merges().then(|| self.path("/merges")));
        let record = move |merge| conflicts::record(self.team, self.project, merge);
        view! { {move || merges.items().get().into_iter().map(record).collect_view()}{merges.more()} }
            .into_any()
    }

    /// Buttons for the review decisions that the server would accept.
    fn decisions(
        self,
        review: Review,
        revisions: Signal<Vec<Revision>>,
        release: KnownRelease,
        clearance: Clearance,
    ) -> Vec<AnyView> {
        let team = self.team;
        let offer = |title, path: &'static str| action(team, title, move || self.decide(path));
        let reject = || offer("Reject", "/rejection");
        let is_unreleased = || {
            release
                .get()
                .is_some_and(|fetched| fetched.is_none_or(|release| release.offered_ms.is_none()))
        };
        match review {
            Review::Draft | Review::Rejected if team.has_role(Role::DESIGNING) => {
                vec![offer("Propose", "/proposal")]
            }
            _ if !team.has_role(Role::CHECKING) => Vec::new(),
            Review::Proposed if self.holds_work_of_user(&revisions.get()) => {
                let reason = "It holds your work, so someone else must approve it.";
                vec![reject(), view! { <span class="quiet">{reason}</span> }.into_any()]
            }
            Review::Proposed => match clearance {
                Clearance::Clear => vec![offer("Approve", "/approval"), reject()],
                Clearance::Unknown | Clearance::NeedsReason | Clearance::Barred => vec![reject()],
            },
            Review::Approved if is_unreleased() => vec![reject()],
            _ => Vec::new(),
        }
    }

    fn reason_form(self) -> AnyView {
        let fields = vec![text("Why it may be released unproved", self.reason)];
        form(self.team, "Approve with this reason", fields, move || self.approve_with_reason())
    }

    /// Whether the engineer saved this revision, or any revision since the last approved one before
    /// it.
    fn holds_work_of_user(self, revisions: &[Revision]) -> bool {
        let account = self.team.account();
        revisions
            .iter()
            .skip_while(|revision| revision.number > self.number)
            .take_while(|revision| {
                revision.number == self.number || revision.review != Review::Approved
            })
            .any(|revision| Some(&revision.author) == account.as_ref())
    }

    fn comments(self) -> AnyView {
        let (team, comments) =
            (self.team, self.team.list::<Comment>(move || Some(self.path("/comments"))));
        let comment = move |Comment { author, at_ms, element, text, .. }| {
            let element = element.map(|id: String| {
                button(id.clone(), move || _ = team.ask(&PageRequest::GoTo(id.clone())))
            });
            view! { <li><span class="quiet">{format!("{author}, {} ", time(at_ms))}</span>{element}<p>{text}</p></li> }
        };
        let on = move || match &team.page().selected {
            Some(id) => format!("It is about {id}, which is selected."),
            None => "Select an element on the plan to comment on that.".into(),
        };
        let may_comment = Memo::new(move |_| team.has_role(Role::CONTRIBUTING));
        view! {
            {move || may_comment.get().then(|| view! {
                {form(team, "Comment", vec![text("A comment, or a reason", self.comment)], move || self.post_comment())}
                <p class="quiet">{on}</p>
            })}
            <ul class="comments" aria-label="Comments">{move || comments.items().get().into_iter().map(comment).collect_view()}</ul>
            {comments.more()}
        }
        .into_any()
    }

    /// Opens this revision. An open project with changes stays in the browser beside it.
    async fn open(self) -> Outcome<String> {
        let (page, revision) =
            (self.team.ask(&PageRequest::State)?, self.team.get(&self.path("")).await?);
        let is_spare =
            !page.is_changed() && page.origin.is_some_and(|origin| origin.project == self.project);
        self.team.open(self.project, &revision, is_spare.then_some(page.fingerprint)).await?;
        let words =
            if is_spare { "" } else { " Any changes to the last project are kept under Projects." };
        Ok(format!("Revision {} is open.{words}", self.number))
    }

    async fn compare(self) -> Outcome<String> {
        let file = self.team.file(self.project, self.number).await?;
        self.team.ask(&PageRequest::CompareWith(file, format!("revision {}", self.number)))?;
        Ok(String::new())
    }

    async fn restore(self) -> Outcome<String> {
        let head = self.team.project_untracked().as_ref().map_or(0, |project| project.head);
        let saved: Saved =
            self.team.post(&self.path("/restoration"), &NewRestoration { head }).await?;
        self.team.choose_revision(saved.revision.number);
        Ok(format!("Revision {} is now revision {} too.", self.number, saved.revision.number))
    }

    async fn decide(self, path: &str) -> Outcome<String> {
        let remark = Remark { text: Some(self.comment.get_untracked()) };
        let revision: Revision = self.team.post(&self.path(path), &remark).await?;
        self.comment.try_set(String::new());
        Ok(format!("Revision {} is {}.", self.number, api_name(revision.review)))
    }

    async fn approve_with_reason(self) -> Outcome<String> {
        let [text, reason] = [self.comment, self.reason].map(|typed| Some(typed.get_untracked()));
        self.team.post::<Revision>(&self.path("/approval"), &Approval { text, reason }).await?;
        self.comment.try_set(String::new());
        self.reason.try_set(String::new());
        Ok(format!("Revision {} is approved.", self.number))
    }

    async fn post_comment(self) -> Outcome<String> {
        let comment = NewComment {
            element: self.team.ask(&PageRequest::State)?.selected,
            text: self.comment.get_untracked(),
        };
        self.team.post::<Comment>(&self.path("/comments"), &comment).await?;
        self.comment.try_set(String::new());
        Ok(String::new())
    }
}
