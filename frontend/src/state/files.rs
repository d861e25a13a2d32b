//! Files on their way in or out. The file worker does the work, one job at a time, and can be
//! cancelled.

use std::rc::Rc;

use leptos::prelude::*;
use pointwork_compiler::compile;
use pointwork_editor::file_worker::{Answer, File, Format, OutputDocument, Request};
use pointwork_frontend::widgets::commit_focused_field;
use pointwork_layout::{Edit, Project, Train};
use pointwork_reports::{Labels, ReportTable};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::App;
use crate::browser::{download, file_stem, focus};
use crate::worker::{FILE_WORKER, Job};

#[derive(Clone, Copy)]
pub struct Files {
    /// What is being done, and its share so far.
    progress: RwSignal<Option<(String, f64)>>,
    railways: RwSignal<String>,
    job: StoredValue<Job, LocalStorage>,
}

impl Files {
    pub(super) fn new() -> Self {
        Self {
            progress: RwSignal::default(),
            railways: RwSignal::new("rail".into()),
            job: StoredValue::new_local(Job::default()),
        }
    }

    /// What the running job does, in words. `None` if no job is running.
    pub fn activity(self) -> Option<String> {
        self.progress.get().map(|(activity, _)| activity)
    }

    /// The share of the running job that is done, from 0 to 1.
    pub fn share_done(self) -> f64 {
        self.progress.read().as_ref().map_or(0.0, |&(_, share)| share)
    }

    /// The kinds of railway to take from OpenStreetMap, as they were typed.
    pub fn railways(self) -> String {
        self.railways.get()
    }

    pub fn enter_railways(self, text: String) {
        self.railways.set(text);
    }

    pub fn cancel(self) {
        self.job.read_value().cancel();
        self.progress.set(None);
    }
}

impl App {
    /// Opens a project or a layout, adds a train, or applies a table or a rule book. A file that
    /// fails changes nothing.
    pub fn open_file(self, name: &str, content: Result<Vec<u8>, String>) {
        // A file may be dropped while a field is being typed in.
        commit_focused_field();
        let open = self.with_project(Project::to_json);
        self.read_file(name, content, Some(open), move |project, report| {
            if self.open(project, None) {
                self.store.note_edit();
                self.show_report(report);
                focus("plan");
            }
        });
    }

    pub fn open_baseline(self, name: &str, content: Result<Vec<u8>, String>) {
        let title = name.to_owned();
        self.read_file(name, content, None, move |project, _| {
            self.compare_with(project, title.clone())
        });
    }

    pub fn open_train(self, name: &str, content: Result<Vec<u8>, String>) {
        self.open_part(name, content, Request::OpenTrain);
    }

    pub fn open_script(self, name: &str, content: Result<Vec<u8>, String>) {
        self.open_part(name, content, Request::OpenScript);
    }

    pub fn open_rule_book(self, name: &str, content: Result<Vec<u8>, String>) {
        self.open_part(name, content, Request::OpenRuleBook);
    }

    pub fn save_rule_book(self) {
        commit_focused_field();
        let book = self.with_project(|project| project.settings.rule_book());
        download(&format!("{}-rules.json", file_stem(&book.rules.name)), book.to_json().as_bytes());
    }

    fn open_part(self, name: &str, content: Result<Vec<u8>, String>, request: fn(File) -> Request) {
        match content.map(|content| request(File { name: name.into(), content })) {
            Ok(request) => self.run_file_job(format!("Reading {name}"), request, |_, _| {}),
            Err(cause) => self.notices.fail(format!("{name}: {cause}")),
        }
    }

    pub fn open_valley_line(self) {
        self.run_file_job("Opening the sample".into(), Request::ValleyLine, move |project, _| {
            _ = self.open(project, None)
        });
    }

    pub fn convert(self, format: Format) {
        let request = self.with_project(|project| {
            Request::Convert(project.to_json(), format, file_stem(&project.name))
        });
        self.run_file_job(format!("Writing {}", format.names().0), request, |_, _| {});
    }

    pub fn save_document(self, document: OutputDocument) {
        let (project, stem) =
            self.with_project(|project| (project.to_json(), file_stem(&project.name)));
        let name = format!("{stem}-{}", document.ending());
        self.run_file_job(
            format!("Writing {name}"),
            Request::Write(project, document, name),
            |_, _| {},
        );
    }

    pub fn save_csv(self, table: ReportTable) {
        self.save_document(OutputDocument::Table(table));
    }

    /// Downloads a file named after the project. It compiles here and now, so that no file is made
    /// of tables that lag behind an edit.
    pub fn save(self, ending: &str, make: impl FnOnce(&Labels<'_>) -> Result<Vec<u8>, String>) {
        let (name, content) = self.with_project(|project| {
            (
                format!("{}-{ending}", file_stem(&project.name)),
                make(&Labels::new(project, &compile(project))),
            )
        });
        match content {
            Ok(content) => download(&name, &content),
            Err(cause) => {
                self.notices.fail(format!("{name} was not made: {}.", cause.trim_end_matches('.')))
            }
        }
    }

    pub fn save_images(self, files: Vec<File>) {
        let name = self.with_project(|project| file_stem(&project.name) + "-images.zip");
        self.run_file_job(format!("Writing {name}"), Request::Archive(files, name), |_, _| {});
    }

    pub(super) fn read_file(
        self,
        name: &str,
        content: Result<Vec<u8>, String>,
        open: Option<String>,
        then: impl Fn(Project, String) + 'static,
    ) {
        let content = match content {
            Ok(content) => content,
            Err(cause) => return self.notices.fail(format!("{name}: {cause}")),
        };
        // A project as it was saved opens even if the file worker cannot be loaded.
        if let Some(project) =
            str::from_utf8(&content).ok().and_then(|text| Project::from_json(text).ok())
        {
            return then(project, String::new());
        }
        let railways = self.files.railways.get_untracked();
        let railways = railways
            .split([',', ';', ' '])
            .filter(|railway| !railway.is_empty())
            .map(Into::into)
            .collect();
        self.run_file_job(
            format!("Reading {name}"),
            Request::Open(File { name: name.into(), content }, open, railways),
            then,
        );
    }

    /// Sends a request to the file worker. If the answer is a project, `on_project` gets it. Any
    /// other answer is handled here.
    fn run_file_job(
        self,
        activity: String,
        request: Request,
        on_project: impl Fn(Project, String) + 'static,
    ) {
        let revision = self.project.document_untracked().revision();
        self.run_job(activity, FILE_WORKER, request, move |answer| {
            match answer {
                Answer::Project(file, report) => on_project(
                    Project::from_json(&file).map_err(|error| error.to_string())?,
                    report,
                ),
                Answer::Train(file) => {
                    self.add_train(Train::from_json(&file).map_err(|error| error.to_string())?)
                }
                Answer::Script(script) => self.keep_scenario(script),
                Answer::RuleBook(book) => self.adopt_rule_book(*book),
                Answer::Edits(..) if self.project.document_untracked().revision() != revision => {
                    return Err(
                        "The project was changed while the table was read. Open the table again."
                            .to_owned(),
                    );
                }
                Answer::Edits(edits, report) => {
                    self.apply(Edit::Sequence(edits));
                    self.show_report(report);
                }
                Answer::Download(file, losses) => {
                    download(&file.name, &file.content);
                    self.show_report(losses);
                }
                _ => {}
            }
            Ok(())
        });
    }

    /// Starts a job in a worker, in place of any job that is still running.
    pub(super) fn run_job<A: DeserializeOwned + 'static>(
        self,
        activity: String,
        script: &str,
        request: impl Serialize + 'static,
        on_answer: impl Fn(A) -> Result<(), String> + 'static,
    ) {
        let files = self.files;
        files.cancel();
        files.progress.set(Some((activity, 0.0)));
        let progress = move |share| {
            files.progress.update(|progress| {
                if let Some((_, done)) = progress {
                    *done = share;
                }
            })
        };
        let finish = move |outcome: Result<A, String>| {
            files.progress.set(None);
            outcome.and_then(&on_answer).unwrap_or_else(|cause| self.notices.fail(cause));
        };
        files.job.set_value(Job::start(script, request, Rc::new(progress), Rc::new(finish)));
    }

    fn show_report(self, report: String) {
        if !report.is_empty() {
            self.notices.remark(report);
        }
    }
}
