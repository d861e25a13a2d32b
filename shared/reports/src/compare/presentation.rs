//! A comparison in words: as a summary, as text, as a sheet and as a page.

use pointwork_layout::Id;

use super::{
    Alteration, Change, ChangedLink, Comparison, Consequence, Difference, Flag, Task, Topic, Work,
};
use crate::ColumnSpec::{self, Text};
use crate::labels::list;
use crate::{Labels, Page, Row, Sheet};

/// The heading of the consequences that are beneath no single change.
pub const SHARED_TITLE: &str = "Consequences that more than one change may have caused";
const COLUMNS: [ColumnSpec; 7] = [
    Text("No."),
    Text("Kind"),
    Text("Change"),
    Text("Subject"),
    Text("Property"),
    Text("Old"),
    Text("New"),
];

impl Comparison {
    /// The sentences that matter most, in one line.
    pub fn verdict(&self) -> String {
        let mut sentences = Vec::new();
        let is_alike = self.changes.is_empty() && self.shared_consequences.is_empty();
        match self.changes.len() {
            0 if is_alike
                && !self.has_errors
                && !self.layout_changed
                && !self.has_work_on_site() =>
            {
                return "There is no difference.".into();
            }
            0 => {}
            1 => sentences.push("1 change.".into()),
            count => sentences.push(format!("{count} changes.")),
        }
        let reflash = "Reflash both ends of every link together.";
        match self.index_changes.len() {
            0 if self.has_errors => {}
            0 if self.layout_changed => sentences.push(format!(
                "No route index changed, but the layout's fingerprint or its telegram did. {reflash}"
            )),
            0 => sentences.push("No route index changed.".into()),
            count => sentences.push(format!("Route indexes changed: {count}. {reflash}")),
        }
        if self.has_errors {
            sentences
                .push("A version has errors, so changed route indexes cannot be ruled out.".into());
        }
        if !self.layout_changed && self.index_changes.is_empty() {
            sentences.extend(self.changed_links.iter().map(|link| {
                format!("The {} link has changed. Reflash both ends together.", link.noun())
            }));
        }
        sentences.join(" ")
    }

    fn has_work_on_site(&self) -> bool {
        self.site.tasks.as_ref().is_some_and(|tasks| !tasks.is_empty())
    }

    /// Whether the comparison holds something that must not be overlooked.
    pub fn is_grave(&self) -> bool {
        self.has_errors
            || self.layout_changed
            || self.site.not_built.is_some()
            || !self.index_changes.is_empty()
            || !self.changed_links.is_empty()
            || !self.alerts.is_empty()
    }

    /// A sentence for each kind of work on site, or else why there is none.
    pub fn site_summary(&self) -> Vec<String> {
        let Some(tasks) = &self.site.tasks else {
            let cause = self.site.not_built.as_deref().unwrap_or_default();
            return vec![format!(
                "{cause} So it is NOT KNOWN which units and balise groups must be flashed."
            )];
        };
        if tasks.is_empty() {
            return vec!["No unit must be flashed, and no balise group programmed.".into()];
        }
        let sentence = |alike: &[Task]| {
            let order = match alike[0].work {
                Work::Flash => "Flash these units",
                Work::Program => "Program these balise groups",
                Work::Remove => "Take these out of use",
            };
            format!("{order}: {}.", list(alike.iter().map(|task| &task.id)))
        };
        tasks.chunk_by(|a, b| a.work == b.work).map(sentence).collect()
    }

    /// The verdict, the work on site, and then each change with all that is beneath it.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.verdict()];
        lines.extend(self.alerts.iter().map(|alert| alert.message.clone()));
        if self.has_work_on_site() {
            lines.extend([String::new(), "On site".into()]);
            for Task { work, subject, reason, .. } in self.site.tasks.iter().flatten() {
                lines.push(format!("   {:<8} {subject}: {reason}", work.word()));
            }
        } else if !self.changes.is_empty() || self.site.not_built.is_some() {
            lines.extend(self.site_summary());
        }
        for (change, number) in self.changes.iter().zip(1..) {
            lines.extend([String::new(), format!("{number}. {}", change.heading())]);
            lines.extend(change.lines().into_iter().map(|line| format!("   {line}")));
        }
        if !self.shared_consequences.is_empty() {
            lines.extend([String::new(), SHARED_TITLE.into()]);
            lines.extend(
                self.shared_consequences.iter().map(|effect| format!("   {}", effect.line())),
            );
        }
        lines
    }

    /// Each change heads its details and consequences. The work on site comes last.
    pub fn sheet(&self) -> Sheet {
        let mut rows = Vec::new();
        for (change, number) in self.changes.iter().zip(1..) {
            let kind =
                change.flag_words().map_or("change".into(), |flags| format!("change: {flags}"));
            let heading = match &change.details[..] {
                [only] => only.element_row(&kind),
                details => {
                    let elements = details.iter().filter_map(Difference::element).collect();
                    Row { elements, ..heading(&kind, &change.title) }
                }
            };
            let details =
                change.details_beneath().iter().map(|detail| detail.element_row("element"));
            let beneath = details.chain(change.consequences.iter().map(Consequence::row));
            rows.extend(numbered(&number.to_string(), heading, beneath));
        }
        if !self.shared_consequences.is_empty() {
            let beneath = self.shared_consequences.iter().map(Consequence::row);
            rows.extend(numbered("S", heading("shared", SHARED_TITLE), beneath));
        }
        if self.has_work_on_site() {
            let beneath = self.site.tasks.iter().flatten().map(Task::row);
            rows.extend(numbered("W", heading("on site", "The work on site"), beneath));
        } else if self.site.not_built.is_some() {
            rows.extend(numbered("W", heading("on site", &self.site_summary().concat()), []));
        }
        Sheet::new("Changes", &COLUMNS, rows)
    }

    /// An HTML page to print. `new` is the new version, and `baseline` says what the old one is.
    pub fn page(&self, new: &Labels<'_>, baseline: &str) -> String {
        let mut page = Page::new(new, &format!("changes since {baseline}"));
        page.text(&self.verdict());
        for alert in &self.alerts {
            page.text(&alert.message);
        }
        page.heading("On site");
        for sentence in self.site_summary() {
            page.text(&sentence);
        }
        page.sheet(&self.sheet());
        page.finish()
    }
}

fn heading(kind: &str, title: &str) -> Row {
    ["", kind, "", title, "", "", ""].map(String::from).into()
}

fn numbered(number: &str, heading: Row, beneath: impl IntoIterator<Item = Row>) -> Vec<Row> {
    let mut rows = vec![Row { is_heading: true, ..heading }];
    rows.extend(beneath);
    for (place, row) in rows.iter_mut().enumerate() {
        row.key = if place == 0 { number.into() } else { format!("{number}.{place}") };
        row.cells[0].clone_from(&row.key);
    }
    rows
}

impl Alteration {
    /// The change's title, with its flags.
    pub fn heading(&self) -> String {
        match self.flag_words() {
            Some(flags) => format!("{} [{flags}]", self.title),
            None => self.title.clone(),
        }
    }

    /// The lines beneath the change's heading.
    pub fn lines(&self) -> Vec<String> {
        let details = self.details_beneath().iter();
        let details = details.map(|detail| format!("{:<8} {}", "element", detail.sentence()));
        details.chain(self.consequences.iter().map(Consequence::line)).collect()
    }

    /// The details, without the first if that is the title itself.
    fn details_beneath(&self) -> &[Difference] {
        match self.details.split_first() {
            Some((first, others)) if first.sentence() == self.title => others,
            _ => &self.details,
        }
    }

    fn flag_words(&self) -> Option<String> {
        (!self.flags.is_empty()).then(|| list(self.flags.iter().map(|flag| flag.word())))
    }
}

impl Consequence {
    pub fn line(&self) -> String {
        format!("{:<8} {}", self.topic.word(), self.difference.sentence())
    }

    fn row(&self) -> Row {
        let ends = self.difference.route.iter().flat_map(|route| [&route.start, &route.end]);
        Row { elements: ends.cloned().collect(), ..self.difference.row(self.topic.word()) }
    }
}

impl Task {
    fn row(&self) -> Row {
        let cells = ["", "on site", self.work.word(), &self.subject, "", "", &self.reason];
        let group = (self.work == Work::Program).then(|| self.id.clone());
        Row { elements: group.into_iter().collect(), ..cells.map(String::from).into() }
    }
}

impl Difference {
    pub(super) fn sentence(&self) -> String {
        let Self { change, subject, property, old, new, .. } = self;
        if property.is_empty() {
            let description = if *change == Change::Removed { old } else { new };
            let description =
                if description.is_empty() { String::new() } else { format!(" ({description})") };
            return format!("{subject}: {}{description}", change.word());
        }
        let [old, new] = [old, new].map(|value| if value.is_empty() { "(none)" } else { value });
        format!("{subject}, {property}: {old} -> {new}")
    }

    fn element(&self) -> Option<Id> {
        (!self.id.is_empty() && self.route.is_none()).then(|| self.id.as_str().into())
    }

    fn element_row(&self, kind: &str) -> Row {
        Row { elements: self.element().into_iter().collect(), ..self.row(kind) }
    }

    fn row(&self, kind: &str) -> Row {
        let Self { change, subject, property, old, new, .. } = self;
        let cells = ["", kind, change.word(), subject, property, old, new].map(String::from);
        Row { route: self.route.clone(), ..cells.into() }
    }
}

impl Flag {
    const fn word(self) -> &'static str {
        match self {
            Self::Ban => "BAN",
            Self::Override => "OVERRIDE",
            Self::Overlap => "OVERLAP",
            Self::Index => "INDEX",
        }
    }
}

impl Topic {
    const fn word(self) -> &'static str {
        match self {
            Self::Index => "INDEX",
            Self::Overlap => "OVERLAP",
            Self::Table => "table",
            Self::Code => "code",
            Self::Curve => "curve",
            Self::Problem => "problem",
        }
    }
}

impl ChangedLink {
    const fn noun(self) -> &'static str {
        match self {
            Self::RouteState => "route state",
            Self::Type1 => "Type I",
            Self::Type2 => "Type II",
        }
    }
}

/// The first `limit` of the names, and how many more there are. `None` if there are none.
pub fn list_some(names: &[&str], limit: usize) -> Option<String> {
    let named = list(names.iter().take(limit));
    match names.len() {
        0 => None,
        count if count <= limit => Some(named),
        count => Some(format!("{named} and {} more", count - limit)),
    }
}
