//! The values that a form's choice has no use for, such as a lambda train's gamma brakes. A project
//! may not hold them, so they wait here in case the former choice is made again.

use serde_json::Value;

use super::{FormField, GAMMA, LAMBDA, SCENARIO, UNIT};

#[derive(Debug, Default)]
pub struct SetAside(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    /// The train, unit or case that had the value.
    owner: String,
    /// The choice under which it had the value.
    choice: Value,
    field: &'static FormField,
    value: Value,
}

impl SetAside {
    /// Drops the values of `owner`, so that a new train or unit does not get those of an earlier
    /// one with the same id.
    pub fn forget(&mut self, owner: &str) {
        self.0.retain(|entry| entry.owner != owner);
    }

    /// Keeps what the choice from `list` has removed, and gives `after` what belongs to the new
    /// choice.
    pub(super) fn exchange(
        &mut self,
        owner: &str,
        list: &FormField,
        before: &Value,
        after: &mut Value,
    ) -> Option<String> {
        let (former, chosen) = (before.pointer(list.path)?, after.pointer(list.path)?.clone());
        if *former == chosen || list.outdated(chosen.as_str()?).is_empty() {
            return None;
        }
        self.0.retain(|entry| entry.owner != owner || entry.choice != *former);
        let mut removed = Vec::new();
        for field in [GAMMA, LAMBDA, UNIT, SCENARIO].into_iter().flatten() {
            if let Some(value) = before.pointer(field.path).filter(|value| !value.is_null())
                && after.pointer(field.path).is_none()
            {
                self.0.push(Entry {
                    owner: owner.into(),
                    choice: former.clone(),
                    field,
                    value: value.clone(),
                });
                removed.push(field.title);
            }
        }
        for entry in self.0.iter().filter(|entry| entry.owner == owner && entry.choice == chosen) {
            let (parent, name) = entry.field.path.rsplit_once('/')?;
            let keys = after.pointer_mut(parent)?.as_object_mut()?;
            keys.entry(name).or_insert(entry.value.clone());
        }
        (!removed.is_empty()).then(|| {
            format!(
                "Taken out, as {chosen} has no use for them: {}. Choose {former} again before you \
                 close the project, and they come back.",
                removed.join(", ")
            )
        })
    }
}
