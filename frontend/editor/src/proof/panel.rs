//! The HTML of the Proof panel.

use std::collections::BTreeMap;

use pointwork_drawing::Markup;
use pointwork_lab::ProofReport;
use pointwork_prover::{self as prover, Proof, Property, PropertyKind, Verdict};

use super::marks::Locator;
use super::{Mark, PLACE_ATTRIBUTE, Place};

/// A list has no more rows than this. The report has them all.
const MAX_ROWS: usize = 200;
const VERDICTS: [Verdict; 3] = [Verdict::Proved, Verdict::Undecided, Verdict::Violated];

pub struct Panel<'a> {
    locator: &'a Locator<'a>,
    html: Markup,
    /// The place of each row that can be clicked.
    places: Vec<Place>,
}

impl<'a> Panel<'a> {
    pub fn new(locator: &'a Locator<'a>) -> Self {
        Self { locator, html: Markup::default(), places: Vec::new() }
    }

    pub fn write(mut self, report: &ProofReport<'_>) -> (String, Vec<Place>) {
        let proof = report.proof;
        self.open_column("findings", "Findings");
        self.verdict(proof);
        self.source(report);
        if !report.story.is_empty() {
            self.html.element("h2", &[], "The run");
            self.sentences("The run", report.story);
        }
        self.findings("Violated", proof, Verdict::Violated);
        self.kinds(proof);
        self.findings("Undecided", proof, Verdict::Undecided);
        self.exceptions(proof);
        self.html.close("div");

        self.open_column("detail", "Legend and assumptions");
        self.legend();
        self.html.element("h2", &[], "Assumptions");
        self.sentences("Assumptions", &proof.assumptions);
        self.html.close("div");
        (self.html.into_string(), self.places)
    }

    /// A column scrolls, so it must take the focus.
    fn open_column(&mut self, class: &str, label: &str) {
        self.html.open(
            "div",
            &[("class", &class), ("tabindex", &0), ("role", &"group"), ("aria-label", &label)],
        );
    }

    fn verdict(&mut self, proof: &Proof) {
        let total = proof.properties.len();
        let [_, undecided, violated] = VERDICTS.map(|verdict| count(&proof.properties, verdict));
        let (word, mut sentence) = match proof.result {
            Verdict::Proved => {
                ("Proved.", "Every property holds, under the assumptions listed.".into())
            }
            Verdict::Undecided => (
                "Undecided.",
                format!(
                    "The station is not proved. For {undecided} of {total} properties, neither a proof nor a violation was found."
                ),
            ),
            Verdict::Violated => (
                "Violated.",
                format!(
                    "The logic fails {violated} of {total} properties. The run below shows one failure."
                ),
            ),
        };
        match proof.exceptions.len() {
            0 => {}
            1 => sentence += " There is 1 exception.",
            exceptions => sentence += &format!(" There are {exceptions} exceptions."),
        }
        self.html.open("p", &[("id", &"proof-verdict"), ("role", &"status")]);
        self.mark(proof.result.into(), word);
        self.html.element("span", &[], &format!(" {sentence}")).close("p");
    }

    /// Says where the logic came from, unless it is the project's own.
    fn source(&mut self, report: &ProofReport<'_>) {
        let Some(image) = report.image else { return };
        let layout = if report.other_layout().is_some() { "another" } else { "this" };
        let source = format!(
            "The logic is that of {}, which was made for {layout} layout. The rails are the open project's. Signatures are not verified here.",
            image.name()
        );
        self.html.element("p", &[], &source);
    }

    /// Lists the properties that have this result.
    fn findings(&mut self, title: &str, proof: &Proof, result: Verdict) {
        let found = proof.properties.iter().filter(|property| property.result == result);
        let rows = Vec::from_iter(found).into_iter().map(|property| {
            let unproved = || format!("Not proved: {}", property.name.statement());
            let words = property.message.clone().unwrap_or_else(unproved);
            (result.into(), property.place.clone(), property.subject.clone(), words)
        });
        self.rows(title, rows);
    }

    fn exceptions(&mut self, proof: &Proof) {
        let locator = self.locator;
        let rows = proof.exceptions.iter().map(|exception| {
            let place = prover::Place::Element(exception.element.clone());
            (Mark::Exception, place, locator.name(&exception.element), exception.message.clone())
        });
        self.rows("Exceptions", rows);
    }

    /// A table of which each row has a mark, a place, that place's name and a sentence.
    fn rows(
        &mut self,
        title: &str,
        rows: impl ExactSizeIterator<Item = (Mark, prover::Place, String, String)>,
    ) {
        if rows.len() == 0 {
            return;
        }
        let left_out = rows.len().saturating_sub(MAX_ROWS);
        self.html.element("h2", &[], title).open("table", &[("aria-label", &title)]);
        for (mark, place, name, words) in rows.take(MAX_ROWS) {
            self.html.open("tr", &[(PLACE_ATTRIBUTE, &self.places.len())]).open("td", &[]);
            self.places.push(self.locator.locate(&place));
            self.mark(mark, mark.class());
            self.html.close("td").open("td", &[]);
            self.html.element("button", &[("type", &"button")], &name).close("td");
            self.html.element("td", &[("class", &"words")], &words).close("tr");
        }
        self.html.close("table");
        if left_out > 0 {
            self.html.element("p", &[], &format!("The report lists {left_out} more."));
        }
    }

    fn kinds(&mut self, proof: &Proof) {
        let mut kinds = BTreeMap::<PropertyKind, Vec<&Property>>::new();
        for property in &proof.properties {
            kinds.entry(property.name).or_default().push(property);
        }
        self.html.open("table", &[("aria-label", &"Properties")]).open("tr", &[]);
        self.html.element("th", &[("scope", &"col")], "Result");
        self.html.element("th", &[("scope", &"col")], "Property");
        for title in ["Proved", "Undecided", "Violated"] {
            self.html.element("th", &[("scope", &"col"), ("class", &"number")], title);
        }
        self.html.close("tr");
        for (kind, properties) in kinds {
            let worst = properties.iter().map(|property| Mark::from(property.result)).max();
            let worst = worst.unwrap_or(Mark::Undecided);
            self.html.open("tr", &[]).open("td", &[]);
            self.mark(worst, worst.class());
            self.html.close("td").element("td", &[("class", &"words")], kind.statement());
            for verdict in VERDICTS {
                let number = count(properties.iter().copied(), verdict).to_string();
                self.html.element("td", &[("class", &"number")], &number);
            }
            self.html.close("tr");
        }
        self.html.close("table");
    }

    fn legend(&mut self) {
        self.html.element("h2", &[], "On the plan").open("p", &[("class", &"actions")]);
        for mark in Mark::ALL {
            self.mark(mark, mark.class());
        }
        let note = "Each section, signal and machine shows its worst result. A proved section has a narrow band, and an undecided one a dashed band. Ticks appear as you zoom in.";
        self.html.close("p").element("p", &[("class", &"quiet")], note);
    }

    fn sentences(&mut self, label: &str, sentences: &[String]) {
        self.html.open("ol", &[("class", &"sentences"), ("aria-label", &label)]);
        for sentence in sentences {
            self.html.element("li", &[], sentence);
        }
        self.html.close("ol");
    }

    fn mark(&mut self, mark: Mark, word: &str) {
        self.html.open("span", &[("class", &format_args!("result {}", mark.class()))]);
        self.html.element("i", &[("aria-hidden", &true)], mark.sign());
        self.html.element("span", &[], word).close("span");
    }
}

fn count<'p>(properties: impl IntoIterator<Item = &'p Property>, verdict: Verdict) -> usize {
    properties.into_iter().filter(|property| property.result == verdict).count()
}

#[cfg(test)]
mod tests {
    use pointwork_compiler::compile;
    use pointwork_lab::ProofTask;
    use pointwork_prover::rails::Rails;

    use super::*;

    /// No sound station is undecided, so one result of a real proof is changed.
    #[test]
    fn an_undecided_property_is_nowhere_shown_as_proved() {
        let project = &crate::samples::project(0);
        let compilation = &compile(project);
        let task = ProofTask::new(project, compilation, None).unwrap();
        let mut proof = task.prove(&mut |_| {}).unwrap().proof;
        let is_of_signal = |property: &&mut Property| property.name == PropertyKind::SafeProceed;
        let property = proof.properties.iter_mut().find(is_of_signal).unwrap();
        (property.result, property.subject) = (Verdict::Undecided, "<b>".into());
        proof.result = Verdict::Undecided;

        let rails = Rails::read(project).unwrap();
        let locator = Locator::new(project, &rails);
        let report = ProofReport {
            project,
            compilation,
            proof: &proof,
            image: None,
            story: &[],
            caveats: &[],
        };
        let (markup, places) = Panel::new(&locator).write(&report);
        assert!(markup.contains("Undecided.") && !markup.contains("Proved."));
        assert!(markup.contains("&lt;b&gt;"));
        // The legend, the property's kind and its own row.
        assert_eq!(markup.matches(">undecided<").count(), 3);
        let marks = locator.marks(&proof);
        assert_eq!(marks[Mark::Undecided as usize], places[0]);
        assert!(!marks[Mark::Proved as usize].elements.contains(&places[0].elements[0]));
    }
}
