//! All that the panel knows.

use gloo_net::http::Method;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pointwork_editor::bridge::{Origin, PageRequest, State};
use pointwork_team::api::{Fault, Page, Project, Revision, Role, Session};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::client::{self, Answer, fault};
use crate::page;

pub type Outcome<T = ()> = Result<T, Fault>;

#[derive(Clone, Copy)]
pub struct Team {
    pub page: RwSignal<State>,
    /// `None` until the server has answered.
    pub session: RwSignal<Option<Session>>,
    /// The numbers of the project and the revision that are looked at.
    pub chosen: RwSignal<Option<i64>>,
    pub revision: RwSignal<Option<i64>>,
    pub project: RwSignal<Option<Project>>,
    /// The notice on show: whether it reports a failure, and its text.
    pub notice: RwSignal<Option<(bool, String)>>,
    pub is_busy: RwSignal<bool>,
    /// When this is notified, all that has been fetched is fetched again.
    pub refresh: Trigger,
}

/// As much of a list as has been asked for.
pub struct Listing<T: Send + Sync + 'static> {
    pub items: Signal<Vec<T>>,
    pub has_more: Signal<bool>,
    pub pages: RwSignal<usize>,
}

impl<T: Send + Sync> Clone for Listing<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Listing<T> {}

impl Team {
    pub fn new() -> Self {
        let team = Self {
            page: RwSignal::new(page::ask(&PageRequest::State).unwrap_or_default()),
            session: RwSignal::default(),
            chosen: RwSignal::default(),
            revision: RwSignal::default(),
            project: RwSignal::default(),
            notice: RwSignal::default(),
            is_busy: RwSignal::default(),
            refresh: Trigger::new(),
        };
        page::on_change(move || _ = team.ask(&PageRequest::State));
        let origin = Memo::new(move |_| {
            team.page.read().origin.as_ref().map(|origin| (origin.project, origin.revision))
        });
        Effect::new(move || {
            if let Some((project, revision)) = origin.get() {
                team.chosen.set(Some(project));
                team.revision.set(Some(revision));
            }
        });
        team.follow(team.session, || Some("session".into()));
        let account = Memo::new(move |_| {
            team.session.read().as_ref().and_then(|session| session.account.clone())
        });
        // However a login ends, the next person at this browser must not get its key.
        let login = Memo::new(move |_| {
            let session = team.session.read();
            session.as_ref().filter(|session| session.needs_login)?.account.clone()
        });
        Effect::new(move |before: Option<Option<String>>| {
            let login = login.get();
            if before.flatten().is_some_and(|before| Some(before) != login) {
                _ = team.ask(&PageRequest::ForgetKey);
            }
            login
        });
        team.follow(team.project, move || {
            account.get().and(team.chosen.get()).map(|number| format!("projects/{number}"))
        });
        team
    }

    pub fn ask(self, request: &PageRequest) -> Outcome<State> {
        let state = page::ask(request).map_err(fault)?;
        self.page.set(State { file: String::new(), ..state.clone() });
        Ok(state)
    }

    pub fn has_role(self, roles: &[Role]) -> bool {
        self.project.read().as_ref().is_some_and(|project| roles.contains(&project.role))
    }

    /// The number of the chosen revision, or else of the latest.
    pub fn shown_revision(self) -> Option<i64> {
        self.revision.get().or(self.project.read().as_ref().map(|project| project.head))
    }

    /// An API path under the project that is looked at.
    pub fn path(self, rest: &str) -> Option<String> {
        self.project.read().as_ref().map(|project| format!("projects/{}/{rest}", project.number))
    }

    pub async fn call(self, method: Method, path: &str, body: Option<String>) -> Outcome<Answer> {
        let token =
            self.session.read_untracked().as_ref().and_then(|session| session.csrf_token.clone());
        let answer = client::call(method, path, &token.unwrap_or_default(), body).await;
        if answer.as_ref().is_err_and(|fault| fault.code == "login-required") {
            self.session.update(|session| {
                if let Some(session) = session {
                    session.account = None;
                }
            });
        }
        answer
    }

    pub async fn bytes(self, method: Method, path: &str, body: Option<String>) -> Outcome<Vec<u8>> {
        Ok(self.call(method, path, body).await?.body)
    }

    pub async fn get<T: DeserializeOwned>(self, path: &str) -> Outcome<T> {
        serde_json::from_slice(&self.bytes(Method::GET, path, None).await?).map_err(fault)
    }

    pub async fn send(self, method: Method, path: &str, body: &impl Serialize) -> Outcome<Vec<u8>> {
        self.bytes(method, path, Some(serde_json::to_string(body).map_err(fault)?)).await
    }

    pub async fn post<T: DeserializeOwned>(self, path: &str, body: &impl Serialize) -> Outcome<T> {
        serde_json::from_slice(&self.send(Method::POST, path, body).await?).map_err(fault)
    }

    pub async fn file(self, project: i64, revision: i64) -> Outcome<String> {
        let path = format!("projects/{project}/revisions/{revision}/content");
        String::from_utf8(self.bytes(Method::GET, &path, None).await?).map_err(fault)
    }

    /// Opens a revision. It takes the place of the open project if that still has the fingerprint
    /// `in_place_of`.
    pub async fn open(
        self,
        project: i64,
        revision: &Revision,
        in_place_of: Option<String>,
    ) -> Outcome {
        let file = self.file(project, revision.number).await?;
        self.ask(&PageRequest::Open(file, origin(project, revision, String::new()), in_place_of))
            .map(drop)
    }

    /// Runs `work`, unless other work is running. Its outcome is shown as a notice, and then
    /// everything is fetched again.
    pub fn run(self, work: impl Future<Output = Outcome<String>> + 'static) {
        if self.is_busy.get_untracked() {
            return;
        }
        self.is_busy.set(true);
        self.notice.set(None);
        spawn_local(async move {
            let outcome = work.await;
            if !outcome.as_ref().is_err_and(|fault| fault.code == client::AWAY) {
                self.refresh.notify();
            }
            self.notice.set(Some(
                outcome.map_or_else(|fault| (true, fault.message), |words| (false, words)),
            ));
            self.is_busy.set(false);
        });
    }

    /// Keeps `value` at what `fetch` gives. A late answer to an earlier question is dropped.
    fn keep<T: Send + Sync + 'static, F: Future<Output = Outcome<T>> + 'static>(
        self,
        value: RwSignal<Option<T>>,
        path: impl Fn() -> Option<String> + Send + Sync + 'static,
        fetch: impl Fn(String) -> F + 'static,
    ) {
        let (path, asked) = (Memo::new(move |_| path()), StoredValue::new(0));
        Effect::new(move |before: Option<Option<String>>| {
            self.refresh.track();
            let (path, turn) = (path.get(), asked.get_value() + 1);
            asked.set_value(turn);
            if before.is_some_and(|old_path| old_path != path) {
                value.set(None);
            }
            if let Some(answer) = path.clone().map(&fetch) {
                spawn_local(async move {
                    match answer.await {
                        _ if asked.try_get_value() != Some(turn) => {}
                        Ok(answer) => value.set(Some(answer)),
                        Err(fault) => self.notice.set(Some((true, fault.message))),
                    }
                });
            }
            path
        });
    }

    pub fn follow<T: DeserializeOwned + Send + Sync + 'static>(
        self,
        value: RwSignal<Option<T>>,
        path: impl Fn() -> Option<String> + Send + Sync + 'static,
    ) {
        self.keep(value, path, move |path| async move { self.get(&path).await });
    }

    pub fn list<T: DeserializeOwned + Clone + Send + Sync + 'static>(
        self,
        path: impl Fn() -> Option<String> + Send + Sync + 'static,
    ) -> Listing<T> {
        let (all, pages) = (RwSignal::new(None::<Page<T>>), RwSignal::new(1));
        self.keep(all, path, move |path| {
            let pages = pages.get();
            async move {
                let mut all = Page { items: Vec::new(), next: Some(i64::MAX) };
                for _ in 0..pages {
                    let Some(before) = all.next else { break };
                    let page: Page<T> = self.get(&format!("{path}?before={before}")).await?;
                    all.items.extend(page.items);
                    all.next = page.next;
                }
                Ok(all)
            }
        });
        Listing {
            items: Signal::derive(move || all.get().map(|page| page.items).unwrap_or_default()),
            has_more: Signal::derive(move || {
                all.read().as_ref().is_some_and(|page| page.next.is_some())
            }),
            pages,
        }
    }
}

pub fn origin(project: i64, revision: &Revision, unchanged: String) -> Origin {
    Origin {
        project,
        revision: revision.number,
        fingerprint: revision.fingerprint.clone(),
        unchanged,
        sent: Vec::new(),
    }
}
