//! What a unit reports on a link, and how much of it the far end has been told.

use pointwork_vital::link::Change;

/// `F` says what a code stands for.
#[derive(Clone, Debug)]
pub struct Indications<F>(Vec<Item<F>>);

#[derive(Clone, Debug)]
struct Item<F> {
    code: u16,
    fact: F,
    told: Option<u8>,
}

impl<F> FromIterator<(u16, F)> for Indications<F> {
    fn from_iter<I: IntoIterator<Item = (u16, F)>>(facts: I) -> Self {
        Self(facts.into_iter().map(|(code, fact)| Item { code, fact, told: None }).collect())
    }
}

impl<F> Indications<F> {
    /// Up to `most` of the states that have changed. They then count as told.
    pub fn news(&mut self, most: usize, state_of: impl Fn(&F) -> u8) -> Vec<Change> {
        let changed = self.0.iter_mut().filter_map(|own| {
            let state = state_of(&own.fact);
            (own.told.replace(state) != Some(state)).then_some(Change { code: own.code, state })
        });
        changed.take(most).collect()
    }

    pub fn start_afresh(&mut self) {
        self.0.iter_mut().for_each(|own| own.told = None);
    }
}
