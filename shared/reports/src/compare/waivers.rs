//! The waivers that were given, withdrawn or given again.

use std::collections::BTreeMap;

use pointwork_layout::{Code, Id, Waiver};

use super::causes::{Bearing, Edit, Mark};
use super::{Change, Difference, NEW, OLD, stored};
use crate::Labels;
use crate::labels::list;

/// A waiver is known by its code, its element and its reason. One that is given for many warnings
/// at once is one change.
pub fn edits(label_sets: [&Labels<'_>; 2]) -> Vec<Edit> {
    let mut reasons = BTreeMap::<(Code, Option<&Id>), [Vec<&str>; 2]>::new();
    for (version, labels) in label_sets.into_iter().enumerate() {
        for waiver in &labels.project.decisions.waivers {
            let key = (waiver.code, waiver.element.as_ref());
            reasons.entry(key).or_default()[version].push(&waiver.reason);
        }
    }
    let mut edits = Vec::new();
    for ((code, element), reasons) in reasons {
        let [olds, news] = stored::without_common(reasons, PartialEq::eq);
        let is_renewed = || {
            let [old, new] = label_sets.map(|labels| stored_waivers(labels, code, element));
            let [was, is] = label_sets.map(|labels| waived_count(labels, code, element));
            old.ne(new) && is > was
        };
        let (change, version) = match (olds.is_empty(), news.is_empty()) {
            (true, true) if is_renewed() => (Change::Changed, NEW),
            (true, true) => continue,
            (true, false) => (Change::Added, NEW),
            (false, true) => (Change::Removed, OLD),
            (false, false) => (Change::Changed, NEW),
        };
        let place = element.map(|id| format!(" at {}", label_sets[version].project.label(id)));
        let subject = format!("waiver of {code}{}", place.unwrap_or_default());
        let (was, is) = (list(olds), list(news));
        // A waiver has no id, and its element has not changed.
        let subject = Difference::whole(change, "", subject);
        let difference = subject.in_property("reason", &was, &is).unwrap_or_else(|| match change {
            Change::Changed => {
                subject.described("given again, for the warning as it is now".into())
            }
            Change::Added | Change::Removed => subject,
        });
        let mark = Mark::Part("waiver", format!("{code} {was:?} {is:?}"));
        let place = element.cloned().map(Mark::Element);
        edits.push(Edit::new(difference, Bearing::Problems).grouped_by([mark]).at(place));
    }
    edits
}

fn stored_waivers<'a>(
    labels: &Labels<'a>,
    code: Code,
    element: Option<&'a Id>,
) -> impl Iterator<Item = &'a Waiver> {
    let waivers = labels.project.decisions.waivers.iter();
    waivers.filter(move |waiver| (waiver.code, waiver.element.as_ref()) == (code, element))
}

fn waived_count(labels: &Labels<'_>, code: Code, element: Option<&Id>) -> usize {
    let waived = labels.compilation.diagnostics.iter().filter(|warning| warning.waived.is_some());
    waived.filter(|warning| (warning.code, warning.element.as_ref()) == (code, element)).count()
}
