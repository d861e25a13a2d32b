//! The result of a proof for people: its verdict in words, and a report to print.

mod plan;
mod stopping;

use std::collections::BTreeMap;

use pointwork_builder::Image;
use pointwork_compiler::{Compilation, VERSION, project_fingerprint};
use pointwork_drawing::Markup;
use pointwork_image::Payload;
use pointwork_layout::{Names, Project};
use pointwork_prover::rails::Rails;
use pointwork_prover::{Proof, Property, PropertyKind, Verdict};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Labels, Page, Row, Sheet, hex, list};

pub struct ProofReport<'a> {
    /// The project that gave the rails.
    pub project: &'a Project,
    pub compilation: &'a Compilation,
    pub proof: &'a Proof,
    /// The interlocking's image that gave the logic, unless the project did.
    pub image: Option<&'a Image>,
    /// The run that breaks a property, in sentences.
    pub story: &'a [String],
    /// What the verdict must be read with, such as an image that has no room for the logic.
    pub caveats: &'a [String],
}

impl ProofReport<'_> {
    /// The verdict in a sentence or two.
    pub fn verdict(&self) -> String {
        let properties = &self.proof.properties;
        let (all, count) = (properties.len(), |result| count(properties, result));
        match self.proof.result {
            Verdict::Proved if all == 0 => {
                "PROVED, but the layout has nothing of which a property speaks.".into()
            }
            Verdict::Proved => format!(
                "PROVED. All {all} properties hold, under the assumptions{} below.",
                if self.proof.exceptions.is_empty() { "" } else { " and with the exceptions" }
            ),
            Verdict::Undecided => format!(
                "UNDECIDED, and so not safe to rely on. For {} of {all} properties there is \
                 neither a proof nor a run that breaks them.",
                count(Verdict::Undecided)
            ),
            Verdict::Violated => {
                format!(
                    "VIOLATED. Of {all} properties, {} can be broken.",
                    count(Verdict::Violated)
                )
            }
        }
    }

    /// A row for each kind of property, with how many of that kind have each result.
    pub fn counts(&self) -> Sheet {
        let rows = self.by_kind().into_iter().map(|(kind, properties)| {
            let [proved, undecided, violated] =
                [Verdict::Proved, Verdict::Undecided, Verdict::Violated]
                    .map(|result| count(properties.iter().copied(), result).to_string());
            Row::from([kind.to_string(), proved, undecided, violated])
        });
        let columns = [Text("Property"), Number("Proved"), Number("Undecided"), Number("Violated")];
        Sheet::new("Summary", &columns, rows)
    }

    /// The fingerprint of the layout that the image was made for, if that is not the project's.
    pub fn other_layout(&self) -> Option<[u8; 32]> {
        let stated = *Payload::read(self.image?.container().payload).ok()?.layout_fingerprint;
        (stated != self.compilation.graph.fingerprint()).then_some(stated)
    }

    /// The printable report, as HTML.
    pub fn to_html(&self) -> String {
        let labels = Labels::new(self.project, self.compilation);
        let mut page = Page::new(&labels, "proof report");
        // A page shows the class `draft` in red.
        let verdict_class = if self.proof.result == Verdict::Proved { "proved" } else { "draft" };
        let mut head = Markup::default();
        head.element("h2", &[("class", &verdict_class)], &self.verdict()).end_line();
        for caveat in self.caveats {
            head.element("p", &[("class", &"draft")], caveat).end_line();
        }
        page.figure(head.as_str());
        page.table(&self.counts());
        page.sheet(&self.sources());
        if !self.story.is_empty() {
            page.heading("The run that breaks a property");
            page.figure(&numbered(self.story));
        }

        // The rails were read for the proof, so they can be read again.
        let rails = Rails::read(self.project).ok();
        page.heading("Plan");
        if let Some(rails) = &rails {
            page.figure(&plan::marked(self.project, rails, &self.proof.properties));
        }
        if self.proof.result != Verdict::Proved {
            page.text(plan::LEGEND);
        }

        let names = Names::new(self.project);
        let exceptions = self.proof.exceptions.iter().map(|exception| {
            let place = names.short_by_id(self.project, &exception.element);
            Row::from([place.into(), exception.message.clone()])
        });
        page.sheet(&Sheet::new("Exceptions", &[Text("Place"), Text("Exception")], exceptions));
        page.heading("Assumptions");
        page.figure(&numbered(&self.proof.assumptions));
        for (kind, properties) in self.by_kind() {
            write_properties(&mut page, kind, &properties);
        }
        if let Some(rails) = &rails {
            page.heading("Stopping");
            page.text(stopping::EXPLANATION);
            page.table(&stopping::sheet(&labels, rails, self.image));
        }
        page.text("Checked by: ____________________   Date: ____________");
        page.finish()
    }

    fn by_kind(&self) -> BTreeMap<PropertyKind, Vec<&Property>> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for property in &self.proof.properties {
            kinds.entry(property.name).or_default().push(property);
        }
        kinds
    }

    fn sources(&self) -> Sheet {
        let mut facts = vec![
            ("Project", self.project.name.clone()),
            ("Project fingerprint", hex(&project_fingerprint(self.project))),
            ("Layout fingerprint", hex(&self.compilation.graph.fingerprint())),
        ];
        match self.image {
            Some(image) => facts.extend([
                ("Logic", format!("From the image for unit “{}”", image.unit_id())),
                ("Image's digest", hex(image.container().digest)),
            ]),
            None => facts.push(("Logic", "Compiled from the project".into())),
        }
        facts.extend(self.other_layout().map(|fingerprint| {
            ("Image's layout fingerprint", format!("{}, which differs", hex(&fingerprint)))
        }));
        facts.push((
            "Made by",
            format!("Pointwork {VERSION}, which is not certified for safety use"),
        ));
        let rows = facts.into_iter().map(|(item, value)| Row::from([item.into(), value]));
        Sheet::new("What was checked", &[Text("Item"), Text("Value")], rows)
    }
}

fn count<'p>(properties: impl IntoIterator<Item = &'p Property>, result: Verdict) -> usize {
    properties.into_iter().filter(|property| property.result == result).count()
}

/// Each violation has a row of its own. The other subjects share a row for each result.
fn write_properties(page: &mut Page, kind: PropertyKind, properties: &[&Property]) {
    let with = |result| properties.iter().filter(move |property| property.result == result);
    let violated = with(Verdict::Violated).map(|property| {
        let message = property.message.clone().unwrap_or_default();
        Row::from(["VIOLATED".into(), property.subject.clone(), message])
    });
    let others = [("UNDECIDED", Verdict::Undecided), ("proved", Verdict::Proved)]
        .map(|(word, result)| (word, list(with(result).map(|property| &property.subject))))
        .into_iter()
        .filter(|(_, subjects)| !subjects.is_empty())
        .map(|(word, subjects)| Row::from([word.into(), subjects, String::new()]));
    page.heading(&kind.to_string());
    page.text(kind.statement());
    let columns = [Text("Result"), Text("For"), Text("What goes wrong")];
    page.table(&Sheet::new("", &columns, violated.chain(others)));
}

fn numbered(sentences: &[String]) -> String {
    let mut markup = Markup::default();
    markup.open("ol", &[("style", &"max-width: 100ch")]).end_line();
    for sentence in sentences {
        markup.element("li", &[], sentence).end_line();
    }
    markup.close("ol").end_line();
    markup.into_string()
}
