//! Runs the prover on each interlocking's image, and sums up its answers for the review.

use std::cmp::Reverse;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pointwork_builder::Image;
use pointwork_layout::Project;
use pointwork_prover::{Excuses, Property, Verdict};
use pointwork_team::api::{Proof, ProofException, ProofFinding, ProofResult};

use super::ProveFn;

/// The report of a revision on which the prover could not work.
pub fn undecided(obstacle: String) -> Proof {
    Proof {
        result: ProofResult::Undecided,
        obstacles: vec![obstacle],
        proved_properties: 0,
        findings: Vec::new(),
        exceptions: Vec::new(),
        assumptions: Vec::new(),
    }
}

/// Proves each image. The worst result is that of the whole.
pub fn of_images(prove: &ProveFn, project: &Project, images: &[Image], excuses: &Excuses) -> Proof {
    let reports = images.iter().map(|image| of_image(prove, project, image, excuses));
    let mut proof = (reports.reduce(join))
        .unwrap_or_else(|| undecided("The revision has no image for an interlocking.".into()));
    proof.findings.sort_by_key(|finding| Reverse(finding.result));
    proof
}

fn of_image(prove: &ProveFn, project: &Project, image: &Image, excuses: &Excuses) -> Proof {
    let obstacle = |cause: &str| {
        undecided(format!("Nothing is proved of unit “{}”: {cause}.", image.unit_id()))
    };
    // A prover that panics has decided nothing, and would only panic again at the next request.
    let run = AssertUnwindSafe(|| prove(project, image.container().payload, excuses.clone()));
    let proof = match catch_unwind(run) {
        Ok(Ok(proof)) => proof,
        Ok(Err(error)) => return obstacle(&error.to_string()),
        Err(_) => return obstacle("the prover has failed, and the server's log says why"),
    };
    let (proved, open): (Vec<_>, Vec<_>) =
        proof.properties.into_iter().partition(|property| property.result == Verdict::Proved);
    let exceptions = proof.exceptions.into_iter().map(|exception| ProofException {
        element: exception.element.to_string(),
        message: exception.message,
    });
    Proof {
        result: result_of(proof.result),
        obstacles: Vec::new(),
        proved_properties: proved.len(),
        findings: open.into_iter().map(finding).collect(),
        exceptions: exceptions.collect(),
        assumptions: proof.assumptions,
    }
}

fn finding(Property { name, subject, result, message, .. }: Property) -> ProofFinding {
    ProofFinding {
        property: name.to_string(),
        statement: name.statement().into(),
        subject,
        result: result_of(result),
        message,
    }
}

const fn result_of(verdict: Verdict) -> ProofResult {
    match verdict {
        Verdict::Proved => ProofResult::Proved,
        Verdict::Undecided => ProofResult::Undecided,
        Verdict::Violated => ProofResult::Violated,
    }
}

/// Joins the reports of two images. All of a project's interlockings work the same rails, so they
/// have the same properties.
fn join(first: Proof, second: Proof) -> Proof {
    Proof {
        result: first.result.max(second.result),
        obstacles: union(first.obstacles, second.obstacles),
        proved_properties: first.proved_properties.min(second.proved_properties),
        findings: union(first.findings, second.findings),
        exceptions: union(first.exceptions, second.exceptions),
        assumptions: union(first.assumptions, second.assumptions),
    }
}

fn union<T: PartialEq>(mut first: Vec<T>, mut second: Vec<T>) -> Vec<T> {
    second.retain(|item| !first.contains(item));
    first.append(&mut second);
    first
}
