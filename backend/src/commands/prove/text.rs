//! A proof's result for a terminal.

use pointwork_lab::{ProofReport, Scenario};
use pointwork_prover::{Proof, Verdict};
use pointwork_reports::{hex, list};

use super::writing::Written;
use crate::arguments::Prove;
use crate::report::{printable, sheet};

/// A list is cut after this many lines, since a wrong rule can break hundreds of properties.
const MAX_LISTED: usize = 10;

pub fn of_proof(
    options: &Prove,
    report: &ProofReport<'_>,
    scenario: Option<&Scenario>,
    written: &Written<'_>,
) -> String {
    let proof = report.proof;
    let violated = proof.properties.iter().filter(|property| property.result == Verdict::Violated);
    let violated = violated.map(|property| {
        format!("{}: {}", property.name, property.message.as_ref().unwrap_or(&property.subject))
    });
    let exceptions = proof.exceptions.iter().map(|exception| format!("- {}", exception.message));
    let assumptions = proof.assumptions.iter().map(|assumption| format!("- {assumption}"));
    let paragraphs = [
        lines(head(report)),
        sheet(&report.counts()),
        titled("Violated", cut(violated.collect())),
        titled("Undecided", undecided(proof)),
        scenario.map(|scenario| run(options, scenario, written)).unwrap_or_default(),
        titled("Exceptions", exceptions),
        titled("Assumptions", assumptions),
        lines(files(written)),
    ];
    Vec::from_iter(paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty())).join("\n")
}

fn head(report: &ProofReport<'_>) -> Vec<String> {
    let mut head = vec![format!("{}: {}", report.project.name, report.verdict())];
    head.extend_from_slice(report.caveats);
    head.extend(report.image.map(|image| {
        let digest = hex(image.container().digest);
        format!("The logic is that of {}, with digest {digest}.", image.name())
    }));
    if report.other_layout().is_some() {
        head.push("That image was made for another layout: the fingerprints differ.".into());
    }
    head
}

/// A line for each kind of property, with its undecided subjects.
fn undecided(proof: &Proof) -> Vec<String> {
    let open = proof.properties.iter().filter(|property| property.result == Verdict::Undecided);
    let mut open = Vec::from_iter(open);
    open.sort_by_key(|property| property.name);
    let kinds = open.chunk_by(|a, b| a.name == b.name).map(|kind| {
        let subjects = kind.iter().map(|property| property.subject.clone());
        format!("{}: {}", kind[0].name, list(cut(subjects.collect())))
    });
    kinds.collect()
}

fn run(options: &Prove, scenario: &Scenario, written: &Written<'_>) -> String {
    let story = (1..).zip(&scenario.story).map(|(step, sentence)| format!("{step:>2}. {sentence}"));
    let images = options.images.iter().map(|path| format!(" --images {}", path.display()));
    let source = format!("{}{}", options.file.display(), String::from_iter(images));
    let mut advice = vec![match written.scenario {
        Some(path) => format!("To play it: pointwork lab {source} --scenario {}", path.display()),
        None => format!(
            "To play it, add `-o run.json`, and then: pointwork lab {source} --scenario run.json"
        ),
    }];
    if scenario.findings.is_empty() {
        advice.push(
            "The lab's replay does not show this violation, which stands all the same.".into(),
        );
    }
    titled("The run", story) + &lines(advice)
}

fn files(written: &Written<'_>) -> Vec<String> {
    let wrote = written.files.iter().map(|path| format!("Wrote {}", path.display()));
    let left_out = written.left_out.iter().map(|path| {
        let older =
            if path.is_file() { " The file of that name is not from this proof." } else { "" };
        format!("No violation was found, so {} was not written.{older}", path.display())
    });
    wrote.chain(left_out).collect()
}

fn cut(mut items: Vec<String>) -> Vec<String> {
    if items.len() > MAX_LISTED + 1 {
        let left_out = items.split_off(MAX_LISTED).len();
        items.push(format!("and {left_out} more; --json lists them all"));
    }
    items
}

/// The items, indented under their title. Without items there is no title either.
fn titled(title: &str, items: impl IntoIterator<Item = String>) -> String {
    let body = lines(items.into_iter().map(|item| format!("  {item}")));
    if body.is_empty() { body } else { format!("{title}\n{body}") }
}

fn lines(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| printable(&line) + "\n").collect()
}
