//! The edits to the lab's scenarios.
//!
//! A step that names the same route, or the same leg of points, in other words is the same step.

use std::collections::HashSet;

use pointwork_compiler::Route;
use pointwork_layout::RouteKey;
use pointwork_layout::lab::{Action, Fault, Lie, Machine, Order, Outcome, Script};

use super::causes::{Bearing, Edit, Mark};
use super::rails::Swap;
use super::{Change, Difference, NEW, OLD, Versions, stored};

pub fn edits(versions: &Versions<'_>, is_layout_edited: bool) -> Vec<Edit> {
    let scripts = versions.rails.projects.map(|project| &project.scenarios[..]);
    if scripts[OLD] == scripts[NEW] {
        return Vec::new();
    }
    let steps = StepComparer {
        versions,
        is_layout_edited,
        same_routes: versions.kept_keys().collect(),
        new_routes: versions.label_sets[NEW].compilation.all_routes().map(Route::key).collect(),
    };

    let mut edits = Vec::new();
    let pairs = stored::paired(scripts, |script| &script.name);
    for &[old, new] in &pairs {
        let (old, new) = (old.map(|at| &scripts[OLD][at]), new.map(|at| &scripts[NEW][at]));
        let Some(script) = new.or(old) else { continue };
        let about = |change| Difference::whole(change, "", format!("scenario “{}”", script.name));
        let differences = match (old, new) {
            (Some(old), Some(new)) => steps.differences(&about(Change::Changed), old, new),
            (Some(_), None) => vec![about(Change::Removed)],
            (None, _) => vec![about(Change::Added)],
        };
        let mark = [Mark::Part("scenario", script.name.clone())];
        let edit = |difference| Edit::new(difference, Bearing::Problems).grouped_by(mark.clone());
        edits.extend(differences.into_iter().map(edit));
    }
    let mut kept = Vec::from_iter(pairs.iter().filter_map(|[old, new]| old.zip(*new)));
    kept.sort_unstable();
    if !kept.is_sorted_by_key(|&(_, new)| new) {
        let order = Difference::whole(Change::Changed, "", "the order of the scenarios".into());
        edits.push(Edit::new(order, Bearing::Nothing));
    }
    edits
}

struct StepComparer<'a> {
    versions: &'a Versions<'a>,
    /// The old and the new key of each route that both versions have.
    same_routes: HashSet<[RouteKey; 2]>,
    new_routes: HashSet<RouteKey>,
    is_layout_edited: bool,
}

impl StepComparer<'_> {
    fn differences(&self, subject: &Difference, old: &Script, new: &Script) -> Vec<Difference> {
        let mut differences =
            stored::differences_under(subject, "voting", [&old.voting, &new.voting]);
        differences.extend(stored::differences_under(
            subject,
            "until_ms",
            [&old.until_ms, &new.until_ms],
        ));
        let pairs = old.steps.iter().zip(&new.steps);
        let alike = pairs
            .take_while(|(old, new)| {
                old.at_ms == new.at_ms && self.is_same_action(&old.action, &new.action)
            })
            .count();
        if alike < old.steps.len().max(new.steps.len()) {
            let is = format!("{}, which differ from step {}", new.steps.len(), alike + 1);
            differences.push(subject.with_values("steps", &old.steps.len().to_string(), &is));
        }
        let is_same_outcome = match (&old.outcome, &new.outcome) {
            (Some(old), Some(new)) => self.is_same_outcome(old, new),
            (old, new) => old == new,
        };
        if !is_same_outcome {
            let [was, is] = [old, new].map(|script| {
                script.outcome.as_ref().map_or_else(String::new, |outcome| {
                    stored::text("", &stored::to_value(outcome))
                })
            });
            differences.push(subject.with_values("outcome", &was, &is));
        }
        differences
    }

    /// A key whose route an edit has taken away is marked, so that it names no other.
    fn is_same_route(&self, old: &RouteKey, new: &RouteKey) -> bool {
        let has_same_ends = (&old.start, &old.end) == (&new.start, &new.end);
        let is_lost = self.is_layout_edited && has_same_ends && !self.new_routes.contains(new);
        old == new || is_lost || self.same_routes.contains(&[old.clone(), new.clone()])
    }

    fn is_same_action(&self, old: &Action, new: &Action) -> bool {
        match (old, new) {
            _ if old == new => true,
            (Action::Centre(old), Action::Centre(new))
            | (Action::Local(old), Action::Local(new)) => self.is_same_order(old, new),
            (Action::Break(old), Action::Break(new))
            | (Action::Repair(old), Action::Repair(new)) => match (old, new) {
                (Fault::Jam(old), Fault::Jam(new))
                | (Fault::NoDetection(old), Fault::NoDetection(new)) => {
                    self.is_same_machine(old, new)
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn is_same_order(&self, old: &Order, new: &Order) -> bool {
        match (old, new) {
            (Order::Set(old), Order::Set(new)) => self.is_same_route(old, new),
            (Order::Throw(old, was), Order::Throw(new, is)) => {
                let swap = self.versions.rails.swap(&old.id);
                let is_mirrored = matches!(swap, Some(Swap::Sides | Swap::SidesAndEnds));
                let is_other_side =
                    matches!((was, is), (Lie::Left, Lie::Right) | (Lie::Right, Lie::Left));
                self.is_same_machine(old, new)
                    && if is_mirrored { is_other_side } else { was == is }
            }
            _ => false,
        }
    }

    /// The blades of a slip change their names with its ends.
    fn is_same_machine(&self, old: &Machine, new: &Machine) -> bool {
        let swap = self.versions.rails.swap(&old.id);
        let has_other_ends = matches!(swap, Some(Swap::Ends | Swap::SidesAndEnds));
        old.id == new.id && (old.blades != new.blades) == has_other_ends
    }

    /// The order in which routes cleared does not count.
    fn is_same_outcome(&self, old: &Outcome, new: &Outcome) -> bool {
        let mut cleared = Vec::from_iter(&new.cleared);
        let is_still_cleared = |old: &RouteKey| {
            let followed =
                |new: &&RouteKey| self.same_routes.contains(&[old.clone(), (*new).clone()]);
            let place = cleared
                .iter()
                .position(followed)
                .or_else(|| cleared.iter().position(|&new| self.is_same_route(old, new)));
            if let Some(place) = place {
                cleared.remove(place);
            }
            place.is_some()
        };
        old == new
            || (old.passed == new.passed
                && old.cleared.len() == new.cleared.len()
                && old.cleared.iter().all(is_still_cleared))
    }
}
