//! A proof, as the page shows it.
//!
//! All the work is done in the lab's module, which also writes the panel's HTML. The page's own
//! module, which is the first download, holds only the types in this file.

mod marks;
mod panel;

use std::slice;

use pointwork_builder::{ExportError, Image, Release};
use pointwork_compiler::{Compilation, compile};
use pointwork_lab::{ProofReport, ProofTask, ProveError};
use pointwork_layout::lab::Script;
use pointwork_layout::{Diagnostic, Id, Length, Project};
use pointwork_prover::rails::Rails;
use pointwork_prover::{Proof, ProofError, Verdict};
use serde::{Deserialize, Serialize};

use crate::file_worker::{File, read_images};
use marks::Locator;
use panel::Panel;

/// The attribute by which a row of the panel names its position in [`ProofView::places`].
pub const PLACE_ATTRIBUTE: &str = "data-place";

/// The page is told of progress in steps of at least this share.
const MIN_PROGRESS_STEP: f64 = 0.005;

#[derive(Clone, Serialize, Deserialize)]
pub struct ProofView {
    /// The verdict, the findings and the assumptions, as HTML.
    pub markup: String,
    pub places: Vec<Place>,
    /// What to mark on the plan for each of [`Mark::ALL`].
    pub marks: Vec<Place>,
    /// Files to download, each with its title. A file's name is to follow the project's name.
    pub files: Vec<(String, File)>,
    /// The run that shows a violation, if the lab can play one.
    pub script: Option<Script>,
}

/// A part of the plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub elements: Vec<Id>,
    /// Stretches of track, each as the track's id and two offsets.
    pub stretches: Vec<(Id, Length, Length)>,
    /// One spot in each section of the `stretches`, at which a sign can stand.
    pub spots: Vec<(Id, Length)>,
}

impl Place {
    pub(crate) fn add_section(&mut self, stretches: &[(Id, Length, Length)]) {
        let longest = stretches.iter().max_by_key(|(_, from, to)| *to - *from);
        self.spots.extend(longest.and_then(|(track, from, to)| {
            Some((track.clone(), Length::from_metres(from.metres().midpoint(to.metres()))?))
        }));
        self.stretches.extend_from_slice(stretches);
    }
}

/// What the plan says of a place, from the best to the worst. A place gets only its worst mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Proved,
    Exception,
    Undecided,
    Violated,
}

impl Mark {
    pub const ALL: [Self; 4] = [Self::Proved, Self::Exception, Self::Undecided, Self::Violated];

    /// The mark's class in the style sheet, which is also its name.
    pub const fn class(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Exception => "exception",
            Self::Undecided => "undecided",
            Self::Violated => "violated",
        }
    }

    /// What tells the marks apart without their colours.
    pub const fn sign(self) -> &'static str {
        match self {
            Self::Proved => "✓",
            Self::Exception => "!",
            Self::Undecided => "?",
            Self::Violated => "✕",
        }
    }
}

impl From<Verdict> for Mark {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Self::Proved,
            Verdict::Undecided => Self::Undecided,
            Verdict::Violated => Self::Violated,
        }
    }
}

/// Proves the project's own logic or, if there are any `files`, that of the release in them. An
/// error says in whole sentences why there is no verdict.
pub fn prove(
    project: &Project,
    files: Vec<File>,
    progress: &dyn Fn(f64),
) -> Result<ProofView, String> {
    if project.tracks.is_empty() {
        return Err("The project has no track, so there is nothing to prove.".into());
    }
    let image = read_interlocking(files)?;
    let compilation = compile(project);
    if image.is_none() {
        check_room_for_logic(project, &compilation)?;
    }
    let images = image.as_ref().map(slice::from_ref);
    let task = ProofTask::new(project, &compilation, images).map_err(explain)?;
    let mut reported = 0.0;
    let mut report_progress = |share: f64| {
        if share >= reported + MIN_PROGRESS_STEP {
            reported = share;
            progress(share);
        }
    };
    let proved = task.prove(&mut report_progress).map_err(explain)?;
    check_verdict(&proved.proof, &compilation)?;

    let scenario = proved.scenario.as_ref();
    let report = ProofReport {
        project,
        compilation: &compilation,
        proof: &proved.proof,
        image: image.as_ref(),
        story: scenario.map_or(&[], |scenario| &scenario.story),
        caveats: &[],
    };
    let rails = Rails::read(project).map_err(|error| explain(ProofError::from(error).into()))?;
    let locator = Locator::new(project, &rails);
    let (markup, places) = Panel::new(&locator).write(&report);
    // The script has no steps if the lab cannot run this station.
    let script =
        scenario.map(|scenario| scenario.script.clone()).filter(|script| !script.steps.is_empty());
    let files = downloads(&report, script.as_ref());
    Ok(ProofView { markup, places, marks: locator.marks(&proved.proof), files, script })
}

/// The one interlocking's image among the files of a release. `None` if there are no files.
pub(crate) fn read_interlocking(files: Vec<File>) -> Result<Option<Image>, String> {
    if files.is_empty() {
        return Ok(None);
    }
    let mut images = read_images(files)?.into_iter().filter(Image::may_be_interlocking);
    let first = images.next().ok_or("None of these files is an image of an interlocking.")?;
    match images.find(|other| other.container().digest != first.container().digest) {
        Some(other) => Err(format!(
            "{} and {} are different images of an interlocking. Open only one of them.",
            first.name(),
            other.name()
        )),
        None => Ok(Some(first)),
    }
}

fn downloads(report: &ProofReport<'_>, script: Option<&Script>) -> Vec<(String, File)> {
    let file = |title: &str, name: &str, content: String| {
        (title.to_owned(), File { name: name.into(), content: content.into() })
    };
    let mut files = vec![file("Report", "proof.html", report.to_html())];
    files.extend(script.map(|script| file("Scenario", "violation.json", script.to_json())));
    files
}

/// Refuses a verdict that would promise more than was shown.
fn check_verdict(proof: &Proof, compilation: &Compilation) -> Result<(), String> {
    // Rails with errors can show that an image is unsafe, but not that it is safe.
    let errors = Vec::from_iter(compilation.errors().cloned());
    if !errors.is_empty() && proof.result != Verdict::Violated {
        return Err(explain(ExportError::Blocked(errors).into()));
    }
    if proof.properties.is_empty() {
        return Err("The project has no signals or points, so there is nothing to prove.".into());
    }
    Ok(())
}

/// A proof of logic that the unit will never get would say nothing about the station.
fn check_room_for_logic(project: &Project, compilation: &Compilation) -> Result<(), String> {
    match Release::build(project, compilation) {
        Ok(release) => release.check_logic().next().map_or(Ok(()), |warning| {
            Err(format!("There is no logic to prove. {}", with_hint(&warning)))
        }),
        Err(error @ ExportError::NoRoomForLogic { .. }) => Err(explain(error.into())),
        // Any other error either stops the proof too, or is about another unit.
        Err(_) => Ok(()),
    }
}

fn with_hint(diagnostic: &Diagnostic) -> String {
    let hint = diagnostic.hint.iter().map(|hint| format!(" {hint}"));
    diagnostic.message.clone() + &String::from_iter(hint)
}

fn explain(error: ProveError) -> String {
    match error {
        ProveError::Export(ExportError::Blocked(errors)) => {
            let count = match errors.len() {
                1 => "an error".into(),
                count => format!("{count} errors"),
            };
            let first = errors.first().map_or("", |error| &error.message);
            format!("The project has {count}, listed under Problems. {first}")
        }
        ProveError::Proof(error @ ProofError::TooLarge(_)) => format!(
            "The station is too large to prove: {error}. Cut out a part of it, and prove that."
        ),
        error => format!("There is no verdict, as {error}."),
    }
}
