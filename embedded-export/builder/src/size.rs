//! Refuses an image that would be too large for a reader to open.

use std::collections::{BTreeSet, HashMap};

use pointwork_compiler::control::{ControlTable, Device, Entry, State};
use pointwork_image::records::Conflict;
use pointwork_layout::Limit;

use crate::SignError;

pub fn check_image(unit_id: &str, bytes: usize) -> Result<(), SignError> {
    Limit::FileBytes.check(bytes).map_err(|_| SignError::ImageTooLarge { unit: unit_id.into() })
}

/// Refuses sections of this many bytes if they are too large together with their inverted copy.
pub fn check_sections(unit_id: &str, bytes: usize) -> Result<(), SignError> {
    check_image(unit_id, bytes.saturating_mul(2))
}

/// Refuses a control table whose conflicts alone are sure to be too many, without listing them.
/// They grow with the square of the routes through a throat, so listing them can take minutes.
pub fn check_conflicts(unit_id: &str, table: &ControlTable) -> Result<(), SignError> {
    check_sections(unit_id, min_conflicts(table).saturating_mul(size_of::<Conflict>()))
}

/// A lower bound on the number of conflicts: a route conflicts with every route that needs one of
/// its points the other way.
fn min_conflicts(table: &ControlTable) -> usize {
    let entries = table.entries.iter().filter(|entry| !entry.is_forbidden);
    let mut users = HashMap::<(Device, bool), usize>::new();
    for position in entries.clone().flat_map(points_of) {
        *users.entry(position).or_default() += 1;
    }
    let opponents = |entry| {
        let opposed = points_of(entry).into_iter().map(|(points, is_left)| (points, !is_left));
        let max_opposed = opposed.filter_map(|position| users.get(&position).copied()).max();
        // A route round a loop may pass its points both ways, and so count as its own opponent.
        max_opposed.unwrap_or(0).saturating_sub(1)
    };
    entries.map(opponents).fold(0, usize::saturating_add)
}

/// The points on a route's path, each with whether it lies left.
fn points_of(entry: &Entry) -> BTreeSet<(Device, bool)> {
    let settings = entry.path.locks.iter().map(|lock| lock.setting);
    let points = settings.filter_map(|setting| match setting.state {
        State::Left => Some((setting.device, true)),
        State::Right => Some((setting.device, false)),
        State::Passable | State::Derailing | State::Proceed | State::Stop => None,
    });
    points.collect()
}

#[cfg(test)]
mod tests {
    use pointwork_image::records;
    use pointwork_layout::Project;

    use super::*;
    use crate::ExportError;
    use crate::payload::Writer;

    #[test]
    fn the_bound_is_below_the_true_number_of_conflicts() {
        let project = Project::from_json(include_str!("../../../examples/junction.json")).unwrap();
        let table = pointwork_compiler::compile(&project).control;
        let listed: usize = (0..table.entries.len()).map(|at| table.conflicts(at).len()).sum();
        assert!((1..=listed).contains(&min_conflicts(&table)));
    }

    #[test]
    fn a_payload_is_refused_as_soon_as_it_outgrows_the_limit() {
        let mut writer = Writer::without_routes("rbc", records::RBC, [0; 32]);
        let half_the_limit = "\0".repeat(Limit::FileBytes.most() / 2);
        assert!(writer.text(&half_the_limit).is_ok());
        let too_large = SignError::ImageTooLarge { unit: "rbc".into() };
        assert_eq!(writer.text("x"), Err(ExportError::Sign(too_large)));
    }
}
