//! What an import has to tell: faults one by one, and assumptions and omissions counted by kind.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Diagnostic, Id, Length, Speed};

use super::Source;
use crate::xml::{Element, ElementExt};

pub struct Notes {
    line_starts: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
    /// How often each assumption was made, and where first.
    assumed: BTreeMap<String, (usize, String)>,
    skipped: BTreeMap<String, usize>,
}

impl Notes {
    pub fn new(text: &str) -> Self {
        Self {
            line_starts: [0]
                .into_iter()
                .chain(text.match_indices('\n').map(|(at, _)| at + 1))
                .collect(),
            diagnostics: Vec::new(),
            assumed: BTreeMap::new(),
            skipped: BTreeMap::new(),
        }
    }

    /// A fault in the source that may make the tables wrong. `problem` continues the sentence that
    /// begins with the element.
    pub fn fault<'x>(&mut self, element: impl Source<'x>, problem: &str) {
        self.error(Code::ImportFault, element, None, problem);
    }

    /// Records an error. `about` is the project's element that it points at, by default the one
    /// with the nearest id in the source.
    pub fn error<'x>(
        &mut self,
        code: Code,
        element: impl Source<'x>,
        about: Option<&Id>,
        problem: &str,
    ) {
        let hint =
            "Correct the source and import it again, or mend the project and remove this note.";
        self.diagnostics.push(self.placed_error(code, element, about, problem).hint(hint));
    }

    fn placed_error<'x>(
        &self,
        code: Code,
        element: impl Source<'x>,
        about: Option<&Id>,
        problem: &str,
    ) -> Diagnostic {
        let line = match self.line(element) {
            Some(line) => format!("Line {line}: "),
            None => "The ".into(),
        };
        let id_text = element.source_id().map(|id| format!(" {id}")).unwrap_or_default();
        let message = format!("{line}{}{id_text} {problem}.", element.title());
        let nearest = element.nearest_id().map(Id::from);
        let mut diagnostic = Diagnostic::error(code, message);
        diagnostic.element = about.cloned().or(nearest);
        diagnostic
    }

    /// A fault of a file that Pointwork wrote, from which another program has removed its data.
    pub fn stripped<'x>(&mut self, element: impl Source<'x>, problem: &str) {
        let hint = "Open the project file or an unedited export instead. Or enter again all that \
                    is lost, and only then remove this note.";
        self.diagnostics
            .push(self.placed_error(Code::ImportFault, element, None, problem).hint(hint));
    }

    /// Why a file of this format cannot be opened, with the first fault if there was one.
    pub fn lack_of_track(&self, format: &str) -> String {
        let fault = self.diagnostics.iter().find(|note| note.is_error());
        let fault = fault.map(|note| format!(" ({})", note.message)).unwrap_or_default();
        format!("this {format} holds no usable track{fault}")
    }

    pub fn assume<'x>(&mut self, element: impl Source<'x>, assumption: &str) {
        if let Some((count, _)) = self.assumed.get_mut(assumption) {
            *count += 1;
            return;
        }
        let place = match self.line(element) {
            Some(line) => format!("line {line}"),
            None => format!("{} {}", element.title(), element.source_id().unwrap_or("with no id")),
        };
        self.assumed.insert(assumption.to_owned(), (1, place));
    }

    /// Records an assumption about one element of the project, which someone must check.
    pub fn doubt(&mut self, about: &Id, assumption: String, hint: &str) {
        let warning = Diagnostic::warning(Code::ImportAssumed, assumption);
        self.diagnostics.push(warning.at(about).hint(hint));
    }

    /// Records why open ends at one place were not joined. The compiler then offers no join.
    pub fn left_open(&mut self, ends: &[Id], reason: String) {
        let mut warning = Diagnostic::warning(Code::ImportAssumed, reason).involving(ends);
        warning.element = ends.first().cloned();
        self.diagnostics.push(warning);
    }

    /// Records the open ends that stand for a junction which has been reported as a fault.
    pub fn refused_junction(&mut self, ends: &[Id]) {
        let reason = format!(
            "The track ends {} stand for a faulty junction.",
            Vec::from_iter(ends.iter().map(|end| &**end)).join(", ")
        );
        self.left_open(ends, reason);
    }

    /// Records an assumption about the whole file.
    pub fn assume_once(&mut self, assumption: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(Code::ImportAssumed, assumption));
    }

    pub fn skip<'x>(&mut self, element: impl Source<'x>) {
        self.skip_many(element.title(), 1);
    }

    /// Records an attribute, tag or field that bears on safety, and that the project cannot hold.
    pub fn skip_attribute<'x>(&mut self, element: impl Source<'x>, attribute: &str) {
        self.skip_many(format!("{attribute} of {}", element.title()), 1);
    }

    /// Records a value that the format does not define. `reading` is the safe one that was taken
    /// instead, and continues "and".
    pub fn unknown_value<'x>(
        &mut self,
        element: impl Source<'x>,
        (attribute, value): (&str, &str),
        reading: &str,
    ) {
        let title = element.title();
        self.assume(
            element,
            &format!("A {title} has the unknown {attribute} {value:?}, and {reading}"),
        );
    }

    pub fn skip_many(&mut self, kind: String, count: usize) {
        *self.skipped.entry(kind).or_default() += count;
    }

    /// Records the members of each group in `parent` as skipped, except in the `known` groups.
    pub fn skip_other_groups(&mut self, parent: Element<'_>, known: &[&str]) {
        let others = parent.elements().filter(|group| !known.contains(&group.tag()));
        for member in others.flat_map(ElementExt::elements) {
            self.skip(member);
        }
    }

    /// An attribute as a quantity. `None` if it is absent, or unusable, which is a fault.
    pub fn optional<T>(
        &mut self,
        element: Element<'_>,
        name: &str,
        convert: impl Fn(f64) -> Option<T>,
    ) -> Option<T> {
        let text = element.attr(name)?;
        let value = text.parse().ok().and_then(convert);
        if value.is_none() {
            self.fault(element, &format!("has {name}={text:?}, which is not a usable number"));
        }
        value
    }

    pub fn required<T>(
        &mut self,
        element: Element<'_>,
        name: &str,
        convert: impl Fn(f64) -> Option<T>,
    ) -> Option<T> {
        if element.attr(name).is_none() {
            self.fault(element, &format!("has no {name}, and was left out"));
        }
        self.optional(element, name, convert)
    }

    pub fn length(&mut self, element: Element<'_>, name: &str) -> Option<Length> {
        self.optional(element, name, Length::from_metres)
    }

    pub fn speed(&mut self, element: Element<'_>, name: &str) -> Option<Speed> {
        let speed = self.optional(element, name, |kmh| Speed::new(kmh).filter(|_| kmh >= 0.0))?;
        self.known_speed(element, speed)
    }

    /// The speed, unless it is 0. Writers put 0 where they know no speed.
    pub fn known_speed<'x>(&mut self, element: impl Source<'x>, speed: Speed) -> Option<Speed> {
        if speed == Speed::ZERO {
            self.assume(element, "A speed of 0 was read as not known");
        }
        (speed > Speed::ZERO).then_some(speed)
    }

    /// Notes that a speed over a plain crossing was left out. The project has no place for one.
    pub fn speed_over_crossing<'x>(&mut self, crossing: impl Source<'x>) {
        self.assume(crossing, "A speed over a plain crossing was left out; enter it as a range");
    }

    fn line<'x>(&self, element: impl Source<'x>) -> Option<usize> {
        element.start().map(|at| self.line_starts.partition_point(|&start| start <= at))
    }

    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        for (assumption, (count, place)) in std::mem::take(&mut self.assumed) {
            let more = if count > 1 { format!(", and {} more", count - 1) } else { String::new() };
            self.assume_once(format!("{assumption} ({place}{more})."));
        }
        if !self.skipped.is_empty() {
            // What a reader names in words matters most, so the bare XML tags come last.
            let mut kinds = Vec::from_iter(&self.skipped);
            kinds.sort_by_key(|(kind, _)| (kind.starts_with('<'), kind.contains('<')));
            let kinds = kinds.into_iter().map(|(kind, count)| format!("{count} × {kind}"));
            let message = format!("Not imported: {}.", Vec::from_iter(kinds).join(", "));
            self.diagnostics.push(Diagnostic::warning(Code::ImportSkipped, message));
        }
        self.diagnostics
    }
}
