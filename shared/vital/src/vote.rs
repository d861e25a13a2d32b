//! Voters over redundant channels. Each channel gives one output in each cycle, or `None` if it
//! missed its time. A voter has no reset: only a restart of the unit leaves the safe state.

use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[error("the channels have disagreed")]
pub struct Disagreement;

/// Both channels must agree, in every cycle.
#[derive(Clone, Copy, Debug, Default)]
pub struct TwoOfTwo {
    has_tripped: bool,
}

impl TwoOfTwo {
    pub fn vote<T: PartialEq>(&mut self, [a, b]: [Option<T>; 2]) -> Result<T, Disagreement> {
        self.has_tripped |= a.is_none() || a != b;
        a.filter(|_| !self.has_tripped).ok_or(Disagreement)
    }
}

/// A channel that the other two outvote is shut out for good, and those two must agree from then
/// on. It could otherwise side with the next channel to fail.
#[derive(Clone, Copy, Debug, Default)]
pub struct TwoOfThree {
    shut_out: Option<usize>,
    rest: TwoOfTwo,
}

impl TwoOfThree {
    pub fn vote<T: PartialEq>(&mut self, [a, b, c]: [Option<T>; 3]) -> Result<T, Disagreement> {
        let agree = |one: &Option<T>, other: &Option<T>| one.is_some() && one == other;
        if self.shut_out.is_none() && !self.rest.has_tripped {
            self.shut_out = match [agree(&b, &c), agree(&a, &c), agree(&a, &b)] {
                [true, true, true] => None,
                others_agree => others_agree.into_iter().position(|agreed| agreed),
            };
        }
        self.rest.vote(match self.shut_out {
            Some(0) => [b, c],
            Some(1) => [a, c],
            _ => [a, b],
        })
    }

    /// The channel, from 0, that needs repair.
    pub const fn shut_out(&self) -> Option<usize> {
        self.shut_out
    }
}
