//! The proof gate: whether a revision's proof lets it be approved and signed.

use pointwork_team::api::{Proof, ProofGate, ProofResult};
use serde_json::json;

use crate::database::{Connection, sql};
use crate::digest::digest;
use crate::error::{Error, Result};

pub async fn is_on(reader: &mut Connection, project: i64) -> Result<bool> {
    let gate = sql!("SELECT proof_gate FROM projects WHERE number = $1", project);
    Ok(gate.first(reader).await? != Some(ProofGate::Off))
}

/// Refuses a violated revision, and an undecided one for which the approver has no `reason`.
pub fn check(number: i64, proof: &Proof, reason: Option<&str>) -> Result<()> {
    let (code, refusal) = match (proof.result, reason) {
        (ProofResult::Proved, _) | (ProofResult::Undecided, Some(_)) => return Ok(()),
        (ProofResult::Undecided, None) => {
            ("reason-needed", "is undecided, so its approver must state a reason for releasing it")
        }
        (ProofResult::Violated, _) => {
            ("violated", "is violated, so it cannot be released, whatever the reason")
        }
    };
    let message = format!("The proof of revision {number} {refusal}. {}", first_cause(proof));
    Err(Error::refused(code, message.trim_end()))
}

fn first_cause(proof: &Proof) -> String {
    match proof.findings.first() {
        Some(finding) => format!("Not proved for {}: {}", finding.subject, finding.statement),
        None => proof.obstacles.first().cloned().unwrap_or_default(),
    }
}

/// The reason that the revision's approver has stated for this proof. A reason does not cover a
/// proof with other findings, such as a later version of Pointwork may make.
pub async fn reason_for(
    reader: &mut Connection,
    (project, number): (i64, i64),
    proof: &Proof,
) -> Result<Option<String>> {
    let query =
        "SELECT reason FROM reviews WHERE project = $1 AND revision = $2 AND report_digest = $3";
    sql!(query, project, number, report_digest(proof)).first(reader).await
}

/// Keeps the approver's reason with an approved revision's review.
pub async fn keep_reason(
    writer: &mut Connection,
    (project, number): (i64, i64),
    proof: &Proof,
    reason: &str,
) -> Result<()> {
    let update =
        "UPDATE reviews SET reason = $3, report_digest = $4 WHERE project = $1 AND revision = $2";
    sql!(update, project, number, reason, report_digest(proof)).run(writer).await.map(drop)
}

fn report_digest(proof: &Proof) -> String {
    digest(json!(proof).to_string())
}
