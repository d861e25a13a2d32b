//! What a unit reports on a link, and how much of it the far end has been told.

use pointwork_vital::link::Change;

/// The indications that a unit sends. `F` says what each code stands for.
#[derive(Clone, Debug)]
pub struct Indications<F>(Vec<Indication<F>>);

#[derive(Clone, Debug)]
struct Indication<F> {
    code: u16,
    fact: F,
    told: Option<u8>,
}

impl<F> FromIterator<(u16, F)> for Indications<F> {
    fn from_iter<I: IntoIterator<Item = (u16, F)>>(facts: I) -> Self {
        Self(facts.into_iter().map(|(code, fact)| Indication { code, fact, told: None }).collect())
    }
}

impl<F> Indications<F> {
    /// Up to `max_changes` of the states that have changed. They then count as told.
    pub fn take_changes(&mut self, max_changes: usize, state_of: impl Fn(&F) -> u8) -> Vec<Change> {
        let changed = self.0.iter_mut().filter_map(|indication| {
            let state = state_of(&indication.fact);
            (indication.told.replace(state) != Some(state))
                .then_some(Change { code: indication.code, state })
        });
        changed.take(max_changes).collect()
    }

    pub fn start_afresh(&mut self) {
        for indication in &mut self.0 {
            indication.told = None;
        }
    }
}
