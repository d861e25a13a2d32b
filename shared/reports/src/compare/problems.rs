//! The errors and warnings that have come, gone or got other figures.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Diagnostic, Id, Severity};

use super::causes::{Effect, Mark};
use super::{Change, Difference, NEW, OLD, Topic, Versions};

/// A problem is known by its code and its element, since its words change with every name and
/// index. A waived warning counts as gone.
pub fn effects(versions: &Versions<'_>) -> Vec<Effect> {
    let mut open = BTreeMap::<(Severity, Code, Option<&Id>), [Vec<&Diagnostic>; 2]>::new();
    for (version, labels) in versions.label_sets.into_iter().enumerate() {
        let problems = labels.compilation.diagnostics.iter();
        for problem in problems.filter(|problem| problem.waived.is_none()) {
            let key = (problem.severity, problem.code, problem.element.as_ref());
            open.entry(key).or_default()[version].push(problem);
        }
    }
    let mut effects = Vec::new();
    for ((severity, code, element), problems) in open {
        let id = element.map_or("", |id| id);
        let title = format!("{severity} {code}");
        for [old, new] in with_other_figures(&problems) {
            let subject = Difference::whole(Change::Changed, id, title.clone());
            effects.push(Effect::new(
                Topic::Problem,
                subject.with_values("figures", &old.message, &new.message),
            ));
        }
        let version = if problems[OLD].len() > problems[NEW].len() { OLD } else { NEW };
        let (more, fewer) = (&problems[version], &problems[1 - version]);
        let unmatched = more
            .iter()
            .filter(|problem| fewer.iter().all(|other| other.message != problem.message));
        for problem in unmatched.take(more.len() - fewer.len()) {
            let subject = Difference::whole(Change::only_in(version), id, title.clone());
            let mut effect =
                Effect::new(Topic::Problem, subject.described(problem.message.clone()));
            // Any other problem may come of an edit far from its element.
            let other = versions.label_sets[1 - version].project;
            if let Some(id) = element.filter(|id| other.element(id).is_none()) {
                effect.places.push(Mark::Element(id.clone()));
                effect.places.extend(versions.rails.rail_by_id(version, id).map(Mark::Rail));
            }
            effects.push(effect);
        }
    }
    effects
}

/// The warnings of one code and element that stand in both versions, for the same train if they are
/// about one, but with other figures.
fn with_other_figures<'d>(problems: &[Vec<&'d Diagnostic>; 2]) -> Vec<[&'d Diagnostic; 2]> {
    let facts = |problem: &'d Diagnostic| problem.key.as_ref().map(|key| &key.facts);
    let [olds, mut news] = [OLD, NEW].map(|version| {
        let is_unlike_all = |problem: &&'d Diagnostic| {
            problems[1 - version].iter().all(|other| facts(other) != facts(problem))
        };
        Vec::from_iter(problems[version].iter().copied().filter(is_unlike_all))
    });
    let train = |problem| facts(problem).and_then(|facts| facts.get("train"));
    let pair_up = |old| {
        let same_train = news.iter().position(|&new| train(new) == train(old))?;
        Some([old, news.remove(same_train)])
    };
    olds.into_iter().filter_map(pair_up).collect()
}
