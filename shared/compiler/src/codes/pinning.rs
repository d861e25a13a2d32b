//! Stores numbers in the project, and checks those that are stored.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use pointwork_layout::{Code, Diagnostic, Edit, ObjectKind, Project, follow};

use super::List;
use crate::Compilation;

/// The edit that stores every code's and balise group's present number in the project.
pub fn pin_numbers(project: &Project, compilation: &Compilation) -> Result<Edit, Diagnostic> {
    let mut pins = follow::pins(project, project.pinned_codes.clone());
    let mut retired = BTreeSet::new();
    let stores = [&mut pins.type_1, &mut pins.type_2_indications, &mut pins.type_2_commands];
    for (list, store) in List::ALL.into_iter().zip(stores) {
        let codes = list.codes(project, compilation)?;
        // A number that has passed to a new key leaves its old one.
        let in_use = HashSet::from_iter(codes.iter().map(|code| code.number));
        store.retain(|_, number| !in_use.contains(number));
        retired.extend(store.keys().cloned());
        store.extend(codes.into_iter().map(|code| (code.key, code.number)));
    }
    pins.retired = retired;
    let pins = follow::pins(project, pins);
    let groups = compilation.balises.iter().filter_map(|group| {
        let mut object = project.objects[group.object].clone();
        let ObjectKind::BaliseGroup(stored) = &mut object.kind else { return None };
        stored.number.replace(group.number).is_none().then(|| Edit::Replace(object.into()))
    });
    let codes = (pins != project.pinned_codes).then_some(Edit::PinnedCodes(pins));
    Ok(Edit::Sequence(groups.chain(codes).collect()))
}

/// Reports each number that is pinned twice in one list.
pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    for list in List::ALL {
        let mut holders = BTreeMap::new();
        for (key, &number) in list.pins(&project.pinned_codes) {
            if let Some(other) = holders.insert(number, key) {
                let message = format!(
                    "Among the {}, {other:?} and {key:?} are both pinned to {number}.",
                    list.title()
                );
                diagnostics.push(Diagnostic::error(Code::InvalidValue, message));
            }
        }
    }
}
