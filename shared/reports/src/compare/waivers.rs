//! The waivers that were given, withdrawn or given again.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Id, Waiver};

use super::causes::{Bearing, Edit, Mark};
use super::{Change, Difference, NEW, OLD, stored};
use crate::Wording;
use crate::wording::list;

/// A waiver is known by its code, its element and its reason. One that is given for many warnings at
/// once is one change.
pub fn edits(wordings: [&Wording<'_>; 2]) -> Vec<Edit> {
    let mut reasons = BTreeMap::<(Code, Option<&Id>), [Vec<&str>; 2]>::new();
    for (version, wording) in wordings.into_iter().enumerate() {
        for waiver in &wording.project.decisions.waivers {
            let key = (waiver.code, waiver.element.as_ref());
            reasons.entry(key).or_default()[version].push(&waiver.reason);
        }
    }
    let mut edits = Vec::new();
    for ((code, element), reasons) in reasons {
        let [olds, news] = stored::without_common(reasons, PartialEq::eq);
        let is_renewed = || {
            let [old, new] = wordings.map(|wording| stored_waivers(wording, code, element));
            let [was, is] = wordings.map(|wording| waived_count(wording, code, element));
            old.ne(new) && is > was
        };
        let (change, version) = match (olds.is_empty(), news.is_empty()) {
            (true, true) if is_renewed() => (Change::Changed, NEW),
            (true, true) => continue,
            (true, false) => (Change::Added, NEW),
            (false, true) => (Change::Removed, OLD),
            (false, false) => (Change::Changed, NEW),
        };
        let place = element.map(|id| format!(" at {}", wordings[version].project.label(id)));
        let subject = format!("waiver of {code}{}", place.unwrap_or_default());
        let (was, is) = (list(olds), list(news));
        // It has no id of its own, and its element has not changed.
        let subject = Difference::whole(change, "", subject);
        let difference = subject.in_property("reason", &was, &is).unwrap_or_else(|| match change {
            Change::Changed => {
                subject.described("given again, for the warning as it is now".into())
            }
            Change::Added | Change::Removed => subject,
        });
        let tie = Mark::Part("waiver", format!("{code} {was:?} {is:?}"));
        let place = element.cloned().map(Mark::Element);
        edits.push(Edit::new(difference, Bearing::Problems).tied([tie]).at(place));
    }
    edits
}

fn stored_waivers<'a>(
    wording: &Wording<'a>,
    code: Code,
    element: Option<&'a Id>,
) -> impl Iterator<Item = &'a Waiver> {
    let waivers = wording.project.decisions.waivers.iter();
    waivers.filter(move |waiver| (waiver.code, waiver.element.as_ref()) == (code, element))
}

fn waived_count(wording: &Wording<'_>, code: Code, element: Option<&Id>) -> usize {
    let waived = wording.compilation.diagnostics.iter().filter(|warning| warning.waived.is_some());
    waived.filter(|warning| (warning.code, warning.element.as_ref()) == (code, element)).count()
}
