//! Works each channel in turn, and votes on all that each remembers.

use pointwork_vital::vote::{Disagreement, TwoOfThree, TwoOfTwo};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voting {
    TwoOfTwo,
    TwoOfThree,
}

#[derive(Clone, Copy, Debug)]
enum Voter {
    Two(TwoOfTwo),
    Three(TwoOfThree),
}

/// The channels of a unit. `M` is one channel's memory.
#[derive(Clone, Debug)]
pub struct Channels<M> {
    memories: Vec<M>,
    voter: Voter,
    /// The memory that the channels last agreed on. It is kept through a loss of power.
    agreed: M,
}

impl<M: Clone + PartialEq> Channels<M> {
    pub fn new(voting: Voting, agreed: M) -> Self {
        let (count, voter) = match voting {
            Voting::TwoOfTwo => (2, Voter::Two(TwoOfTwo::default())),
            Voting::TwoOfThree => (3, Voter::Three(TwoOfThree::default())),
        };
        Self { memories: vec![agreed.clone(); count], voter, agreed }
    }

    /// Does the same work on each channel, and returns the agreed result.
    ///
    /// One computer stands in for all channels here. So a channel whose memory is the same as
    /// another's takes a copy of that one's outcome, which is all that its own work could give.
    pub fn cycle<T: Clone + PartialEq>(
        &mut self,
        work: impl Fn(&mut M) -> T,
    ) -> Result<T, Disagreement> {
        let twins = Vec::from_iter(self.memories.iter().enumerate().map(|(channel, memory)| {
            self.memories[..channel].iter().position(|earlier| earlier == memory)
        }));
        let mut results = Vec::<T>::new();
        for (channel, twin) in twins.into_iter().enumerate() {
            let (earlier, later) = self.memories.split_at_mut(channel);
            results.push(match twin {
                Some(twin) => {
                    later[0].clone_from(&earlier[twin]);
                    results[twin].clone()
                }
                None => work(&mut later[0]),
            });
        }
        let outputs = results.into_iter().zip(&self.memories);
        let (result, memory) = self.voter.vote(outputs)?;
        self.agreed.clone_from(memory);
        Ok(result)
    }

    /// Votes in a cycle that has no work, so that damage to a memory is found all the same.
    pub fn compare(&mut self) -> Result<(), Disagreement> {
        self.voter.vote(self.memories.iter()).map(drop)
    }

    pub fn agreed(&self) -> &M {
        &self.agreed
    }

    pub fn shut_out(&self) -> Option<usize> {
        match self.voter {
            Voter::Two(_) => None,
            Voter::Three(voter) => voter.shut_out(),
        }
    }

    pub fn memory_mut(&mut self, channel: usize) -> Option<&mut M> {
        self.memories.get_mut(channel)
    }
}

impl Voter {
    fn vote<T: PartialEq>(
        &mut self,
        mut outputs: impl Iterator<Item = T>,
    ) -> Result<T, Disagreement> {
        match self {
            Self::Two(voter) => voter.vote(std::array::from_fn(|_| outputs.next())),
            Self::Three(voter) => voter.vote(std::array::from_fn(|_| outputs.next())),
        }
    }
}
