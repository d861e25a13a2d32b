//! Adding trains and scenarios. A new one never takes the place of one that the project has.

use pointwork_layout::lab::Script;
use pointwork_layout::{Change, Edit, Id, Identified, Train, free_name};

/// Adds a train, renaming it if need be, and returns the id that it has in the project.
pub fn add_train(change: &mut Change<'_>, mut train: Train) -> Id {
    let project = change.project();
    let label = train.label().to_owned();
    if project.trains.get(&train.id).is_some() || project.element(&train.id).is_some() {
        train.id = project.fresh_id(&format!("{}-", train.id));
    }
    let is_taken = |name: &str| project.trains.iter().any(|other| other.label() == name);
    if is_taken(train.label()) {
        train.name = free_name(train.label(), &is_taken);
    }
    change.remark(if train.label() == label {
        format!("Added the train “{label}”.")
    } else {
        format!("Added the train as “{}”, since “{label}” is in use.", train.label())
    });
    let id = train.id.clone();
    change.insert(train);
    id
}

pub fn add_scenario(change: &mut Change<'_>, mut script: Script) {
    let (mut scripts, wanted) = (change.project().scenarios.clone(), script.name.clone());
    if scripts.contains(&script) {
        return change.remark(format!("The scenario “{wanted}” is in the project already."));
    }
    script.name = free_name(&wanted, &|name| scripts.iter().any(|other| other.name == name));
    change.remark(if script.name == wanted {
        format!("The scenario “{wanted}” is kept in the project.")
    } else {
        format!("The scenario is kept as “{}”, since “{wanted}” is in use.", script.name)
    });
    scripts.push(script);
    change.apply(Edit::Scenarios(scripts));
}
