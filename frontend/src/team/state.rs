//! All that the panel knows.

use std::ops::Deref;

use gloo_net::http::Method;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pointwork_editor::bridge::{Origin, PageRequest, State};
use pointwork_team::api::{Fault, Login, Project, Revision, Role, Session};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::client::{self, Answer, fault};
use crate::page;

pub type Outcome<T = ()> = Result<T, Fault>;

#[derive(Clone)]
pub struct Notice {
    pub is_failure: bool,
    pub text: String,
}

#[derive(Clone, Copy)]
pub struct Team {
    page: RwSignal<State>,
    session: RwSignal<Option<Session>>,
    chosen_project: RwSignal<Option<i64>>,
    chosen_revision: RwSignal<Option<i64>>,
    project: RwSignal<Option<Project>>,
    notice: RwSignal<Option<Notice>>,
    is_busy: RwSignal<bool>,
    /// When this is notified, all that has been fetched is fetched again.
    refresh: Trigger,
}

impl Team {
    pub fn new() -> Self {
        let team = Self {
            page: RwSignal::new(page::ask(&PageRequest::State).unwrap_or_default()),
            session: RwSignal::default(),
            chosen_project: RwSignal::default(),
            chosen_revision: RwSignal::default(),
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
                team.chosen_project.set(Some(project));
                team.chosen_revision.set(Some(revision));
            }
        });
        team.follow(team.session, || Some("session".into()));
        let account = Memo::new(move |_| team.account());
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
            account.get().and(team.chosen_project.get()).map(|number| format!("projects/{number}"))
        });
        team
    }

    /// The state of the page that the panel lies in, as it last answered.
    pub fn page(self) -> impl Deref<Target = State> {
        self.page.read()
    }

    /// The session, or `None` until the server has answered.
    pub fn session(self) -> impl Deref<Target = Option<Session>> {
        self.session.read()
    }

    /// The name of the account that is logged in.
    pub fn account(self) -> Option<String> {
        self.session.read().as_ref()?.account.clone()
    }

    pub fn chosen_project(self) -> Option<i64> {
        self.chosen_project.get()
    }

    pub fn chosen_revision(self) -> Option<i64> {
        self.chosen_revision.get()
    }

    /// The chosen project, once the server has sent it.
    pub fn project(self) -> impl Deref<Target = Option<Project>> {
        self.project.read()
    }

    pub fn project_untracked(self) -> impl Deref<Target = Option<Project>> {
        self.project.read_untracked()
    }

    pub fn notice(self) -> Option<Notice> {
        self.notice.get()
    }

    pub fn is_busy(self) -> bool {
        self.is_busy.get()
    }

    pub async fn log_in(self, login: &Login) -> Outcome {
        self.session.set(Some(self.post("session", login).await?));
        Ok(())
    }

    pub fn choose_project(self, number: Option<i64>) {
        self.chosen_revision.set(None);
        self.chosen_project.set(number);
    }

    pub fn choose_revision(self, number: i64) {
        self.chosen_revision.set(Some(number));
    }

    /// Dismisses the notice, and fetches everything again.
    pub fn refresh(self) {
        self.notice.set(None);
        self.refresh.notify();
    }

    pub fn show_failure(self, text: String) {
        self.notice.set(Some(Notice { is_failure: true, text }));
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
        self.chosen_revision.get().or(self.project.read().as_ref().map(|project| project.head))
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
            if !outcome.as_ref().is_err_and(|fault| fault.code == client::UNREACHABLE) {
                self.refresh.notify();
            }
            match outcome {
                Ok(text) => self.notice.set(Some(Notice { is_failure: false, text })),
                Err(fault) => self.show_failure(fault.message),
            }
            self.is_busy.set(false);
        });
    }

    /// Keeps `value` at what `fetch` gives. A late answer to an earlier question is dropped.
    pub fn keep_fetched<T: Send + Sync + 'static, F: Future<Output = Outcome<T>> + 'static>(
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
                        Err(fault) => self.show_failure(fault.message),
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
        self.keep_fetched(value, path, move |path| async move { self.get(&path).await });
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
