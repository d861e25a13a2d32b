//! The names of variables, for people.

// The lists of subjects and details may grow. An image with an unknown one is refused.
#![allow(clippy::wildcard_enum_match_arm)]

use std::cell::OnceCell;

use pointwork_vital::index::RouteIndex;
use pointwork_vital::logic::{Detail, Label, Subject};

use crate::control_table::NamedControlTable;

pub struct Names<'a> {
    named: NamedControlTable<'a>,
    /// A route's name takes a search, and the route has dozens of variables.
    routes: Vec<OnceCell<String>>,
}

impl<'a> Names<'a> {
    pub fn new(named: NamedControlTable<'a>) -> Self {
        Self { named, routes: vec![OnceCell::new(); named.table.entries.len()] }
    }

    /// The subject's name, the role's words and the detail, such as `P1 is driven to left`.
    pub fn variable(&self, label: Label) -> String {
        let state = label.state().map_or("?", |state| state.word());
        let detail = match label.role.detail() {
            Detail::State => state.into(),
            Detail::Stage => self.stage(label.subject.into(), label.detail as usize),
            Detail::Number => label.detail.to_string(),
            Detail::StateAndNumber => format!("{state} {}", label.detail >> 8),
            _ => String::new(),
        };
        let parts = [&self.subject(label), label.role.words(), &detail];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" ")
    }

    pub fn subject(&self, label: Label) -> String {
        match label.role.subject() {
            Subject::Section => self.named.section_name(label.subject.into()).into(),
            Subject::Device => self.named.device_name(label.subject.into()),
            Subject::Route => self.route(label.subject.into()).into(),
            Subject::Signal => {
                let signal = self.named.payload.signals().get(label.subject as usize);
                signal.map_or("?", |signal| self.named.text(signal.name)).into()
            }
            _ => String::new(),
        }
    }

    pub fn route(&self, route: RouteIndex) -> &str {
        self.routes[route.get()].get_or_init(|| self.named.route_name(route))
    }

    /// A stage goes by its section's name. A later visit to the same section is numbered.
    fn stage(&self, route: RouteIndex, stage: usize) -> String {
        let path = self.named.table.path_sections(route);
        let Some(section) = path.clone().nth(stage) else { return format!("stage {stage}") };
        let name = self.named.section_name(section);
        match path.take(stage).filter(|&earlier| earlier == section).count() {
            0 => name.into(),
            earlier_visits => format!("{name}, visit {}", earlier_visits + 1),
        }
    }
}
