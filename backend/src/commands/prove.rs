mod text;
mod writing;

use std::path::{Path, PathBuf};
use std::slice;

use pointwork_builder::Image;
use pointwork_compiler::{Compilation, compile, project_fingerprint};
use pointwork_lab::{ProofReport, ProofTask, ProveError};
use pointwork_layout::lab::Script;
use pointwork_layout::{Code, Diagnostic, Project};
use pointwork_prover::{Place, Proof, Verdict};
use pointwork_reports::hex;
use serde::Serialize;

use self::writing::Outputs;
use super::slots::OwnLogic;
use crate::arguments::Prove;
use crate::report::{Outcome, Report, failed};
use crate::{files, release};

#[derive(Serialize)]
struct ProofJson<'a> {
    #[serde(flatten)]
    proof: &'a Proof,
    #[serde(flatten)]
    violation: Option<ViolationJson<'a>>,
    image: Option<ImageJson<'a>>,
    project_fingerprint: String,
    layout_fingerprint: String,
    files: Vec<String>,
    /// The scenarios that were asked for, when nothing is violated.
    not_written: Vec<String>,
}

#[derive(Serialize)]
struct ViolationJson<'a> {
    scenario: &'a Script,
    story: &'a [String],
}

#[derive(Serialize)]
struct ImageJson<'a> {
    file: &'a str,
    unit: &'a str,
    digest: String,
    same_layout: bool,
}

pub fn prove(options: &Prove, progress: &dyn Fn(f64)) -> Outcome {
    let outputs = Outputs::new(options)?;
    let project = files::read_project(&options.file)?;
    let image = options.images.as_deref().map(release::read_interlocking).transpose()?;
    let compilation = compile(&project);
    let errors = Vec::from_iter(compilation.errors().cloned());
    let blocked = || {
        Report::new("The project has errors, so nothing is proved.\n".into(), (), errors.clone())
    };
    let cannot_prove = |cause: ProveError| match errors.is_empty() {
        true => {
            Err(nothing_proved(image.as_ref().map_or(options.file.as_path(), image_path), &cause))
        }
        false => Ok(blocked()),
    };

    let (task, slot_warnings) = match task_for(&project, &compilation, image.as_ref()) {
        Ok(task_and_warnings) => task_and_warnings,
        Err(cause) => return cannot_prove(cause),
    };
    let proved = match task.prove(&mut |share| progress(share)) {
        Ok(proved) => proved,
        Err(cause) => return cannot_prove(cause),
    };
    let (proof, scenario) = (&proved.proof, proved.scenario.as_ref());
    // Rails with errors can show that an image is unsafe, but not that it is safe.
    if !errors.is_empty() && proof.result != Verdict::Violated {
        return Ok(blocked());
    }

    let caveats = Vec::from_iter(slot_warnings.iter().map(|warning| {
        format!(
            "An export of this project would NOT carry the logic that was checked. {}",
            warning.message
        )
    }));
    let report = ProofReport {
        project: &project,
        compilation: &compilation,
        proof,
        image: image.as_ref(),
        story: scenario.map_or(&[], |scenario| &scenario.story),
        caveats: &caveats,
    };
    let written = outputs.write(&report, &proved)?;

    let names = |paths: &[&PathBuf]| {
        Vec::from_iter(paths.iter().map(|path| path.to_string_lossy().into_owned()))
    };
    let data = ProofJson {
        proof,
        violation: scenario
            .map(|scenario| ViolationJson { scenario: &scenario.script, story: &scenario.story }),
        image: image.as_ref().map(|image| ImageJson {
            file: image.name(),
            unit: image.unit_id(),
            digest: hex(image.container().digest),
            same_layout: report.other_layout().is_none(),
        }),
        project_fingerprint: hex(&project_fingerprint(&project)),
        layout_fingerprint: hex(&compilation.graph.fingerprint()),
        files: names(&written.files),
        not_written: names(&written.left_out),
    };
    let text = text::of_proof(options, &report, scenario, &written);
    let diagnostics = failure(proof).into_iter().chain(errors).chain(slot_warnings);
    Ok(Report::new(text, data, diagnostics.collect()))
}

/// What is to be proved, and why an export would not carry that logic.
fn task_for<'a>(
    project: &'a Project,
    compilation: &Compilation,
    image: Option<&'a Image>,
) -> Result<(ProofTask<'a>, Vec<Diagnostic>), ProveError> {
    if let Some(image) = image {
        return Ok((
            ProofTask::new(project, compilation, Some(slice::from_ref(image)))?,
            Vec::new(),
        ));
    }
    let OwnLogic { payload, slot_warnings } = OwnLogic::build(project, compilation)?;
    Ok((ProofTask::of_payload(project, compilation, payload), slot_warnings))
}

/// The error for a proof that is not "proved". It names the first property with the worst result.
pub fn failure(proof: &Proof) -> Option<Diagnostic> {
    let mut worst = proof.properties.iter().filter(|property| property.result == proof.result);
    let first = worst.next()?;
    let (name, subject) = (first.name, &first.subject);
    let others = match worst.count() {
        0 => String::new(),
        1 => format!(" Another property is {} too.", proof.result),
        count => format!(" {count} more properties are {}.", proof.result),
    };
    let error = match proof.result {
        Verdict::Proved => return None,
        Verdict::Undecided => Diagnostic::error(
            Code::ProofUndecided,
            format!("The logic is NOT PROVED: {name} is undecided for {subject}.{others}"),
        ),
        Verdict::Violated => {
            let cause = first.message.as_deref().unwrap_or_default();
            Diagnostic::error(
                Code::ProofViolated,
                format!("The logic VIOLATES {name} for {subject}. {cause}{others}"),
            )
        }
    };
    Some(match &first.place {
        Place::Element(id) => error.at(id),
        Place::Route(key) => error.at(&key.start),
        Place::Section(_) => error,
    })
}

fn image_path(image: &Image) -> &Path {
    Path::new(image.name())
}

fn nothing_proved(source: &Path, cause: &ProveError) -> Diagnostic {
    failed(format!("{}: nothing is proved: {cause}.", source.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No known station is undecided, so a proof is altered.
    #[test]
    fn undecided_never_reads_as_proved() {
        let file = include_bytes!("../../../examples/passing-loop.json");
        let project = &pointwork_formats::read_project(file, "loop.json").unwrap();
        let compilation = &compile(project);
        let task = ProofTask::new(project, compilation, None).unwrap();
        let mut proof = task.prove(&mut |_| {}).unwrap().proof;
        assert_eq!(failure(&proof), None);
        (proof.result, proof.properties[0].result) = (Verdict::Undecided, Verdict::Undecided);

        let error = failure(&proof).unwrap();
        assert_eq!((error.code, error.is_error()), (Code::ProofUndecided, true));
        let proof = &proof;
        let report =
            ProofReport { project, compilation, proof, image: None, story: &[], caveats: &[] };
        let options =
            Prove { file: "loop.json".into(), images: None, aiger: None, outputs: Vec::new() };
        let text = text::of_proof(&options, &report, None, &Default::default());
        let listed = format!("Undecided\n  no-collision: {}\n", proof.properties[0].subject);
        assert!(text.starts_with("Passing loop: UNDECIDED") && text.contains(&listed), "{text}");
        let page = report.to_html();
        assert!(page.contains(r#"<g class="undecided">"#) && !page.contains("PROVED"));
    }
}
