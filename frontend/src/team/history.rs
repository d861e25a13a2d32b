//! A project's revisions, and the review of the chosen one.

use leptos::prelude::*;
use pointwork_editor::bridge::Ask;
use pointwork_frontend::widgets::{button, empty};
use pointwork_team::api::{
    Comment, NewComment, Remark, Restoring, Review, Revision, Role, Saved, word,
};

use crate::forms::{action, form, text, time};
use crate::releases;
use crate::state::{Outcome, Team};

pub fn history(team: Team, project: i64) -> AnyView {
    let row = move |own: Revision| {
        let (number, cells) =
            (own.number, [time(own.at_ms), own.author, word(own.review), own.message]);
        view! {
            <tr class:chosen=move || team.revision.get() == Some(number) on:click=move |_| team.revision.set(Some(number))>
                <td><button type="button" aria-label=format!("Revision {number}")>{number}</button></td>
                {cells.map(|own| view! { <td>{own}</td> })}
            </tr>
        }
        .into_any()
    };
    let titles = &["No.", "Time", "Author", "Review", "Message"];
    let number = Memo::new(move |_| {
        team.revision.get().or(team.project.read().as_ref().map(|own| own.head))
    });
    view! {
        <div class="panel">
            {team.list(move || team.path("revisions")).table("Revisions", titles, row)}
            <div class="detail" tabindex="0" role="group" aria-label="The chosen revision">
                {move || number.get().map_or_else(|| empty("Choose a revision."), |own| Chosen::new(team, project, own).view())}
            </div>
        </div>
    }
    .into_any()
}

#[derive(Clone, Copy)]
struct Chosen {
    team: Team,
    project: i64,
    number: i64,
    revision: RwSignal<Option<Revision>>,
    words: RwSignal<String>,
}

impl Chosen {
    fn new(team: Team, project: i64, number: i64) -> Self {
        let chosen = Self {
            team,
            project,
            number,
            revision: RwSignal::default(),
            words: RwSignal::default(),
        };
        team.follow(chosen.revision, move || Some(chosen.path("")));
        chosen
    }

    fn path(self, rest: &str) -> String {
        format!("projects/{}/revisions/{}{rest}", self.project, self.number)
    }

    fn view(self) -> AnyView {
        let Self { team, project, number, .. } = self;
        let review = Memo::new(move |_| self.revision.read().as_ref().map(|own| own.review));
        let about = move || {
            let Revision { author, message, base, review, reviewer, .. } = self.revision.get()?;
            let merged = base
                .filter(|own| own + 1 != number)
                .map(|own| format!(" Merged from revision {own}."));
            let by = reviewer.map(|own| format!(" by {own}")).unwrap_or_default();
            Some(view! {
                <h2>{format!("Revision {number}: {}{by}", word(review))}</h2>
                <p>{format!("{author}: {message}")}<span class="quiet">{merged}</span></p>
            })
        };
        let decisions = move || {
            let steps = [
                ("Propose", "/proposal", Role::DESIGNING, &[Review::Draft, Review::Rejected][..]),
                ("Approve", "/approval", Role::CHECKING, &[Review::Proposed]),
                ("Reject", "/rejection", Role::CHECKING, &[Review::Proposed, Review::Approved]),
            ];
            let open = steps.into_iter().filter(|own| {
                team.has_role(own.2) && review.get().is_some_and(|now| own.3.contains(&now))
            });
            open.map(|(title, path, ..)| action(team, title, move || self.decide(path)))
                .collect_view()
        };
        let may_restore = move || {
            team.has_role(Role::DESIGNING)
                && team.project.read().as_ref().is_some_and(|own| own.head != number)
        };
        view! {
            {about}
            <div class="actions">
                {action(team, "Open it", move || self.open())}
                {action(team, "Compare the open project with it", move || self.compare())}
                {move || may_restore().then(|| action(team, "Restore", move || self.restore()))}
                {decisions}
            </div>
            {move || (review.get() == Some(Review::Approved)).then(|| releases::standing(team, project, number))}
            {self.comments()}
        }
        .into_any()
    }

    fn comments(self) -> AnyView {
        let (team, comments) =
            (self.team, self.team.list::<Comment>(move || Some(self.path("/comments"))));
        let comment = move |Comment { author, at_ms, element, text, .. }| {
            let element = element
                .map(|id: String| button(id.clone(), move || _ = team.ask(&Ask::GoTo(id.clone()))));
            view! { <li><span class="quiet">{format!("{author}, {} ", time(at_ms))}</span>{element}<p>{text}</p></li> }
        };
        let on = move || match &team.page.read().selected {
            Some(id) => format!("It is about {id}, which is selected."),
            None => "Select an element on the plan to comment on that.".into(),
        };
        let may_comment = Memo::new(move |_| team.has_role(Role::WORKING));
        view! {
            {move || may_comment.get().then(|| view! {
                {form(team, "Comment", vec![text("A comment, or a reason", self.words)], move || self.comment())}
                <p class="quiet">{on}</p>
            })}
            <ul class="comments" aria-label="Comments">{move || comments.items.get().into_iter().map(comment).collect_view()}</ul>
            {comments.more()}
        }
        .into_any()
    }

    /// A project with changes stays in the browser beside it.
    async fn open(self) -> Outcome<String> {
        let (page, revision) = (self.team.ask(&Ask::State)?, self.team.get(&self.path("")).await?);
        let is_spare =
            !page.is_changed() && page.origin.is_some_and(|own| own.project == self.project);
        self.team.open(self.project, &revision, is_spare.then_some(page.fingerprint)).await?;
        let words =
            if is_spare { "" } else { " Any changes to the last project are kept under Projects." };
        Ok(format!("Revision {} is open.{words}", self.number))
    }

    async fn compare(self) -> Outcome<String> {
        let file = self.team.file(self.project, self.number).await?;
        self.team.ask(&Ask::CompareWith(file, format!("revision {}", self.number)))?;
        Ok(String::new())
    }

    async fn restore(self) -> Outcome<String> {
        let head = self.team.project.read_untracked().as_ref().map_or(0, |own| own.head);
        let saved: Saved = self.team.post(&self.path("/restoration"), &Restoring { head }).await?;
        self.team.revision.set(Some(saved.revision.number));
        Ok(format!("Revision {} is now revision {} too.", self.number, saved.revision.number))
    }

    async fn decide(self, path: &str) -> Outcome<String> {
        let remark = Remark { text: Some(self.words.get_untracked()) };
        let revision: Revision = self.team.post(&self.path(path), &remark).await?;
        self.words.try_set(String::new());
        Ok(format!("Revision {} is {}.", self.number, word(revision.review)))
    }

    async fn comment(self) -> Outcome<String> {
        let comment = NewComment {
            element: self.team.ask(&Ask::State)?.selected,
            text: self.words.get_untracked(),
        };
        self.team.post::<Comment>(&self.path("/comments"), &comment).await?;
        self.words.try_set(String::new());
        Ok(String::new())
    }
}
