//! What a unit reports on a link, and how much of it the far end has been told.

use pointwork_vital::link::Change;

/// The indications that a unit sends. `F` says what each code stands for.
#[derive(Clone, Debug)]
pub struct Indications<F> {
    all: Vec<Indication<F>>,
    /// Whether every state has been told, and none can have changed since.
    is_up_to_date: bool,
}

#[derive(Clone, Debug)]
struct Indication<F> {
    code: u16,
    fact: F,
    told: Option<u8>,
}

impl<F> FromIterator<(u16, F)> for Indications<F> {
    fn from_iter<I: IntoIterator<Item = (u16, F)>>(facts: I) -> Self {
        let all = facts.into_iter().map(|(code, fact)| Indication { code, fact, told: None });
        Self { all: all.collect(), is_up_to_date: false }
    }
}

impl<F> Indications<F> {
    /// Must be called whenever a state may have changed. In other cycles no state is looked at.
    pub fn look_again(&mut self) {
        self.is_up_to_date = false;
    }

    /// Up to `max_changes` of the states that have changed. They then count as told.
    pub fn take_changes(&mut self, max_changes: usize, state_of: impl Fn(&F) -> u8) -> Vec<Change> {
        if self.is_up_to_date {
            return Vec::new();
        }
        let changed = self.all.iter_mut().filter_map(|indication| {
            let state = state_of(&indication.fact);
            (indication.told.replace(state) != Some(state))
                .then_some(Change { code: indication.code, state })
        });
        let changes = Vec::from_iter(changed.take(max_changes));
        self.is_up_to_date = changes.len() < max_changes;
        changes
    }

    pub fn start_afresh(&mut self) {
        self.look_again();
        for indication in &mut self.all {
            indication.told = None;
        }
    }
}
