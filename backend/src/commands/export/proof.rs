//! The proof that `export` makes in passing, of the very images that it writes or carries.

use std::slice;

use pointwork_builder::{Image, Release};
use pointwork_compiler::Compilation;
use pointwork_image::{Content, Payload};
use pointwork_lab::ProofTask;
use pointwork_layout::{Code, Diagnostic, Project, Severity};
use pointwork_prover::Verdict;
use serde::Serialize;

use crate::commands::prove::failure;

/// A logic with more steps in a cycle would keep the export waiting for more than a few seconds.
const MAX_CYCLE_STEPS: usize = 100_000;

const HINT: &str =
    "`pointwork prove FILE --images DIR` tells more. The release was written all the same.";

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Standing {
    Proved,
    Skipped,
    TooLarge,
    NoLogic,
    Undecided,
    Violated,
}

#[derive(Serialize)]
pub struct PassingProof {
    result: Standing,
    /// How many places get less than the properties say.
    exceptions: usize,
    #[serde(skip)]
    pub warning: Option<Diagnostic>,
}

impl PassingProof {
    pub const SKIPPED: Self = Self::plain(Standing::Skipped);

    /// The worst result among the release's interlockings.
    pub fn of(
        release: &Release,
        project: &Project,
        compilation: &Compilation,
        progress: &dyn Fn(f64),
    ) -> Self {
        let mut images =
            Vec::from_iter(release.images.iter().filter(|image| image.may_be_interlocking()));
        images.dedup_by_key(|image| image.container().payload);
        let proofs = images.into_iter().map(|image| {
            if let Ok((_, Content::Interlocking(tables))) = Payload::open(image.container().payload)
            {
                let Some(logic) = tables.logic else { return Self::plain(Standing::NoLogic) };
                if logic.equations.cycle_steps() > MAX_CYCLE_STEPS {
                    return Self::plain(Standing::TooLarge);
                }
            }
            Self::of_image(image, project, compilation, progress)
        });
        proofs.max_by_key(|proof| proof.result).unwrap_or(Self::plain(Standing::NoLogic))
    }

    fn of_image(
        image: &Image,
        project: &Project,
        compilation: &Compilation,
        progress: &dyn Fn(f64),
    ) -> Self {
        let proof = ProofTask::new(project, compilation, Some(slice::from_ref(image)))
            .and_then(|task| Ok(task.prove(&mut |share| progress(share))?.proof));
        let (result, exceptions, error) = match proof {
            Ok(proof) => (proof.result.into(), proof.exceptions.len(), failure(&proof)),
            Err(cause) => {
                let message = format!("The logic is NOT PROVED: {cause}.");
                (Standing::Undecided, 0, Some(Diagnostic::error(Code::ProofUndecided, message)))
            }
        };
        let warning = error.map(|mut error| {
            error.severity = Severity::Warning;
            error.hint(HINT)
        });
        Self { result, exceptions, warning }
    }

    const fn plain(result: Standing) -> Self {
        Self { result, exceptions: 0, warning: None }
    }

    pub fn line(&self) -> String {
        let said = match (self.result, self.exceptions) {
            (Standing::Proved, 0) => "proved. `pointwork prove` lists the assumptions.".into(),
            (Standing::Proved, count) => format!(
                "proved, with {count} {}. `pointwork prove` lists exceptions and assumptions.",
                if count == 1 { "exception" } else { "exceptions" }
            ),
            (Standing::Skipped, _) => "not tried, because of --no-proof.".into(),
            (Standing::TooLarge, _) => "not tried, because the logic is too large to prove in \
                passing. Run `pointwork prove FILE --images DIR`."
                .into(),
            (Standing::NoLogic, _) => "none, because the interlocking's image has no logic.".into(),
            (Standing::Undecided, _) => "UNDECIDED. The logic is not known to be safe.".into(),
            (Standing::Violated, _) => "VIOLATED. Do not put this release into service.".into(),
        };
        format!("Proof: {said}\n")
    }
}

impl From<Verdict> for Standing {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Self::Proved,
            Verdict::Undecided => Self::Undecided,
            Verdict::Violated => Self::Violated,
        }
    }
}

#[cfg(test)]
mod tests {
    use pointwork_compiler::compile;

    use super::*;

    /// The compiler makes no unsafe logic, so the release is held against other rails.
    #[test]
    fn a_violation_is_a_warning_that_names_its_property() {
        let designed = include_str!("../../../../examples/passing-loop.json");
        let swapped = designed
            .replace(r#""P1", "port": "left""#, "OTHER LEG")
            .replace(r#""P1", "port": "right""#, r#""P1", "port": "left""#)
            .replace("OTHER LEG", r#""P1", "port": "right""#);
        let [designed, swapped] = [designed, &swapped]
            .map(|text| pointwork_formats::read_project(text.as_bytes(), "loop.json").unwrap());
        let release = Release::build(&designed, &compile(&designed)).unwrap();

        let proof = PassingProof::of(&release, &swapped, &compile(&swapped), &|_| {});
        assert!(proof.line().starts_with("Proof: VIOLATED."));
        let warning = proof.warning.unwrap();
        assert_eq!((warning.code, warning.is_error()), (Code::ProofViolated, false));
        assert!(warning.message.starts_with("The logic VIOLATES safe-proceed for "));
    }
}
