//! The edits to the rule book, figure by figure. They are one change, since a cell of a table may
//! follow from several rules.

use pointwork_layout::{Project, RuleBook, StatedRule};

use super::causes::{Bearing, Edit, Mark};
use super::{Change, Difference, stored};

pub fn edits(projects: [&Project; 2]) -> Vec<Edit> {
    let [mut old, new] = projects.map(|project| project.settings.rule_book());
    let subject = Difference::whole(Change::Changed, "", "the rule book".into());
    let name = subject.in_property("name", &old.rules.name, &new.rules.name);
    old.rules.name.clone_from(&new.rules.name);

    let mut rules = changed_rules(&subject, [&old, &new]);
    if rules.is_empty() {
        // The order of a table's rows is in no rule.
        rules = stored::differences(&subject, [&old, &new]);
    }
    let edits = name.map(|name| Edit::new(name, Bearing::Nothing)).into_iter();
    let edits = edits.chain(rules.into_iter().map(|rule| Edit::new(rule, Bearing::Everything)));
    edits.map(|edit| edit.grouped_by([Mark::Part("rule book", String::new())])).collect()
}

/// The differences in the new book's order, and then the rows that only the old book has.
fn changed_rules(subject: &Difference, books: [&RuleBook; 2]) -> Vec<Difference> {
    let [olds, news] = books.map(RuleBook::stated_rules);
    let mut pairs = stored::paired([&olds, &news], |rule| (rule.group, &rule.row, rule.title));
    pairs.sort_by_key(|&[old, new]| (new.is_none(), new, old));
    let difference = |[old, new]: [Option<usize>; 2]| {
        let (old, new) = (old.map(|at| &olds[at]), new.map(|at| &news[at]));
        let [was, is] = [old, new].map(|rule| rule.map_or("", |rule| &rule.value));
        subject.in_property(&property(new.or(old)?), was, is)
    };
    pairs.into_iter().filter_map(difference).collect()
}

fn property(rule: &StatedRule) -> String {
    let parts = [rule.group, &rule.row, rule.title].into_iter().filter(|part| !part.is_empty());
    // Each part begins with a word of ours. A type's name comes after that, and keeps its capitals.
    let uncapitalised = |part: &str| part[..1].to_lowercase() + &part[1..];
    Vec::from_iter(parts.map(uncapitalised)).join(", ")
}
