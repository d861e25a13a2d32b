//! The errors and warnings that have come or gone.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Diagnostic, Id, Severity};

use super::causes::{Effect, Mark};
use super::{Change, Difference, NEW, OLD, Topic, Versions};

/// A problem is known by its code and its element, since its words change with every name and
/// index. A waived warning counts as gone.
pub fn effects(versions: &Versions<'_>) -> Vec<Effect> {
    let mut open = BTreeMap::<(Severity, Code, Option<&Id>), [Vec<&Diagnostic>; 2]>::new();
    for (version, wording) in versions.wordings.into_iter().enumerate() {
        let problems = wording.compilation.diagnostics.iter();
        for problem in problems.filter(|problem| problem.waived.is_none()) {
            let key = (problem.severity, problem.code, problem.element.as_ref());
            open.entry(key).or_default()[version].push(problem);
        }
    }
    let mut effects = Vec::new();
    for ((severity, code, element), problems) in open {
        let version = if problems[OLD].len() > problems[NEW].len() { OLD } else { NEW };
        let (more, fewer) = (&problems[version], &problems[1 - version]);
        let unmatched = more
            .iter()
            .filter(|problem| fewer.iter().all(|other| other.message != problem.message));
        for problem in unmatched.take(more.len() - fewer.len()) {
            let id = element.map_or("", |id| id);
            let subject =
                Difference::whole(Change::only_in(version), id, format!("{severity} {code}"));
            let mut effect =
                Effect::new(Topic::Problem, subject.described(problem.message.clone()));
            // Any other problem may come of an edit far from its element.
            let other = versions.wordings[1 - version].project;
            if let Some(id) = element.filter(|id| other.element(id).is_none()) {
                effect.places.push(Mark::Element(id.clone()));
                effect.places.extend(versions.rails.rail_by_id(version, id).map(Mark::Rail));
            }
            effects.push(effect);
        }
    }
    effects
}
