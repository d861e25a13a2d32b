//! What has changed on the links: their settings, and the numbers of their codes.

use std::collections::HashMap;

use pointwork_compiler::codes::{LinkCode, List};
use pointwork_compiler::telegram::route_state_link;
use pointwork_layout::{Id, UnitKind};

use super::causes::Effect;
use super::{Change, ChangedLink, Difference, NEW, OLD, Topic, Versions};

/// What a code stands for, in terms that outlast new names, indexes and sides.
#[derive(PartialEq, Eq, Hash)]
enum Meaning<'a> {
    /// A route, by its entry in each version.
    Route([Option<usize>; 2]),
    Key(&'a str),
    /// A device and the code's subject. A key holds the normal position of points, which may have
    /// changed.
    Device(&'a Id, &'a str),
}

/// The links whose two ends must be changed together, and each code that has another number.
pub fn compare(versions: &Versions<'_>) -> (Vec<ChangedLink>, Vec<Effect>) {
    let [old, new] = versions.label_sets.map(|labels| &labels.project.settings);
    let [type_1, indications, commands] = List::ALL.map(|list| renumbered(versions, list));
    let is_type_1_changed = old.links.type_1 != new.links.type_1 || !type_1.is_empty();
    let is_type_2_changed =
        old.links.type_2 != new.links.type_2 || !indications.is_empty() || !commands.is_empty();
    // No image has a framed link unless the unit at its far end is listed.
    let has_unit =
        |kind| versions.label_sets[NEW].project.units.iter().any(|unit| unit.kind == kind);
    let has_type_2 = has_unit(UnitKind::Ctc) || has_unit(UnitKind::RemoteStation);
    let links = [
        (ChangedLink::RouteState, route_state_link(old) != route_state_link(new)),
        (ChangedLink::Type1, has_unit(UnitKind::Atc) && is_type_1_changed),
        (ChangedLink::Type2, has_type_2 && is_type_2_changed),
    ];
    let changed = links.into_iter().filter_map(|(link, is_changed)| is_changed.then_some(link));
    (changed.collect(), [type_1, indications, commands].into_iter().flatten().collect())
}

/// The codes that both versions have, under different numbers.
fn renumbered(versions: &Versions<'_>, list: List) -> Vec<Effect> {
    let codes = versions
        .label_sets
        .map(|labels| list.codes(labels.project, labels.compilation).unwrap_or_default());
    let routes = versions.label_sets.map(|labels| {
        let entries = 0..labels.compilation.control.entries.len();
        HashMap::<&str, usize>::from_iter(entries.map(|entry| (labels.route(entry), entry)))
    });
    let meanings = |version: usize, code| meanings(versions, version, &routes[version], code);
    let mut old_numbers = HashMap::new();
    for code in &codes[OLD] {
        for meaning in meanings(OLD, code) {
            old_numbers.insert((code.function.code, meaning), code.number);
        }
    }
    let changed = codes[NEW].iter().filter_map(|code| {
        let mut meanings = meanings(NEW, code).into_iter();
        let was = meanings
            .find_map(|meaning| old_numbers.get(&(code.function.code, meaning)).copied())?;
        let title = format!("{}: {}", list.title(), code.mnemonic);
        let subject = Difference::whole(Change::Changed, &code.mnemonic, title);
        subject.in_property("Code", &was.to_string(), &code.number.to_string())
    });
    changed.map(|difference| Effect::new(Topic::Code, difference)).collect()
}

/// What a code may stand for, the surest first. `routes` has each route's entry by its name.
fn meanings<'a>(
    versions: &Versions<'_>,
    version: usize,
    routes: &HashMap<&str, usize>,
    code: &'a LinkCode,
) -> Vec<Meaning<'a>> {
    match (&code.elements[..], routes.get(&*code.subject)) {
        ([_, _], Some(&entry)) => vec![Meaning::Route(versions.routes.entries(version, entry))],
        ([device], _) => vec![Meaning::Key(&code.key), Meaning::Device(device, &code.subject)],
        _ => vec![Meaning::Key(&code.key)],
    }
}
