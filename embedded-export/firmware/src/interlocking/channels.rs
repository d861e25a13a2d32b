//! Two channels that run the same logic, each in its own memory, behind a voter.

use core::hint::black_box;

use pointwork_image::records::LogicNeeds;
use pointwork_vital::logic::{Label, Literal, Logic, Memory, Start};
use pointwork_vital::vote::TwoOfTwo;
use zerocopy::IntoBytes;

use crate::{Clock, Fault};

const MEMORY_BYTES: usize = 6_656;
pub const MEMORY_WORDS: usize = MEMORY_BYTES / size_of::<u32>();

/// The clock ticks that are allowed for one step of the logic, in both channels and the vote
/// together. `docs/performance.md` derives this from the measured instructions.
const TICKS_PER_STEP: u64 = 80;

pub struct Channels<'a, 'm> {
    logic: Logic<'a>,
    cycle_ms: u32,
    memories: [Words<'m>; 2],
    voter: TwoOfTwo,
}

/// One channel's memory: its timers, and then its values.
struct Words<'m>(&'m mut [u32]);

impl Words<'_> {
    fn divide(&mut self, logic: Logic<'_>) -> Option<Memory<'_>> {
        let (timers, values) = self.0.split_at_mut_checked(logic.timer_count())?;
        Some(Memory { values: values.as_mut_bytes(), timers })
    }
}

impl PartialEq for Words<'_> {
    /// Slices would be compared byte by byte, which takes several times as long.
    fn eq(&self, other: &Self) -> bool {
        let pairs = self.0.iter().zip(other.0.iter());
        self.0.len() == other.0.len() && pairs.fold(0, |bits, (a, b)| bits | a ^ b) == 0
    }
}

/// The values on which both channels agree.
#[derive(Clone, Copy)]
pub struct Agreed<'a> {
    logic: Logic<'a>,
    values: &'a [u8],
}

impl<'a, 'm> Channels<'a, 'm> {
    /// Starts cold, or refuses logic that needs more memory or more time than the unit has.
    pub fn new(
        logic: Logic<'a>,
        needs: &LogicNeeds,
        clock: Clock,
        memories: &'m mut [[u32; MEMORY_WORDS]; 2],
    ) -> Result<Self, Fault> {
        let bytes = needs.memory_bytes.get() as usize;
        Fault::check_room("bytes of logic memory", bytes, MEMORY_BYTES)?;
        let used = ..bytes.div_ceil(size_of::<u32>());
        let memories =
            memories.each_mut().map(|words| Words(words.get_mut(used).unwrap_or_default()));

        let (steps, cycle_ms) = (needs.cycle_steps.get(), needs.cycle_ms.get());
        let ticks = u64::from(clock.ticks_per_ms).saturating_mul(cycle_ms.into());
        let max_steps = u32::try_from(ticks / TICKS_PER_STEP).unwrap_or(u32::MAX);
        if steps > max_steps {
            return Err(Fault::TooSlow { steps, cycle_ms, max_steps });
        }

        let mut channels = Self { logic, cycle_ms, memories, voter: TwoOfTwo::default() };
        channels.start(Start::Cold)?;
        Ok(channels)
    }

    pub fn start(&mut self, start: Start) -> Result<(), Fault> {
        let logic = self.logic;
        self.in_both(|memory| logic.start(memory, start).is_ok())
    }

    /// Runs one cycle. Each channel reads the inputs for itself.
    pub fn cycle(
        &mut self,
        order: Option<usize>,
        read_input: impl Fn(Label) -> bool,
    ) -> Result<(), Fault> {
        let (logic, cycle_ms) = (self.logic, self.cycle_ms);
        self.in_both(|memory| logic.cycle(memory, cycle_ms, order, &read_input).is_ok())
    }

    /// Votes afresh, since a memory may have changed after the last cycle.
    pub fn agreed(&mut self) -> Result<Agreed<'_>, Fault> {
        // The compiler takes memory to stay as it was written, and could reuse the last vote.
        let memories = black_box(&mut self.memories).each_mut().map(Some);
        let agreed = self.voter.vote(memories).ok().and_then(|words| words.divide(self.logic));
        Ok(Agreed { logic: self.logic, values: agreed.ok_or(Fault::ChannelsDiffer)?.values })
    }

    /// Does the work in each channel, and compares all that they remember. A channel whose work
    /// fails is silent.
    fn in_both(&mut self, work: impl Fn(Memory<'_>) -> bool) -> Result<(), Fault> {
        let results = self
            .memories
            .each_mut()
            .map(|words| words.divide(self.logic).is_some_and(&work).then_some(&*words));
        self.voter.vote(results).map(drop).or(Err(Fault::ChannelsDiffer))
    }
}

impl Agreed<'_> {
    /// The labels of the variables that are true.
    pub fn labels_on(self) -> impl Iterator<Item = Label> {
        let variables = self.logic.variables().enumerate();
        variables
            .filter(move |&(number, _)| Literal::of(number).is_true(self.values))
            .map(|(_, variable)| variable.label)
    }

    /// A variable that the logic does not have is false.
    pub fn is_on(self, label: Label) -> bool {
        self.logic.find(label).is_some_and(|number| Literal::of(number).is_true(self.values))
    }
}

#[cfg(test)]
mod tests {
    use pointwork_vital::logic::{Kind, Role, Variable};

    use super::*;

    /// Runs `test` on logic of one input and one timer.
    fn with_channels(test: impl FnOnce(&mut Channels<'_, '_>)) {
        let variable = |role, kind| Variable { label: Label::new(role, 0), kind };
        let variables = [
            variable(Role::DetectedClear, Kind::Input).to_bytes(0),
            variable(Role::ClearTimer, Kind::Timer { delay_ms: 1_000 }).to_bytes(1),
        ];
        let literals = Literal::of(0).to_bytes().unwrap();
        let logic = Logic::read(variables.as_flattened(), &literals).unwrap();
        let needs =
            LogicNeeds { cycle_ms: 100.into(), cycle_steps: 3.into(), memory_bytes: 6.into() };
        let clock = Clock { ticks_per_ms: 25_000, now: || 0 };
        let mut memories = [[0; MEMORY_WORDS]; 2];
        let mut channels = Channels::new(logic, &needs, clock, &mut memories).unwrap();
        channels.cycle(None, |_| true).unwrap();
        test(&mut channels);
    }

    #[test]
    fn a_timer_that_jumps_in_one_channel_trips_the_voter_for_good() {
        with_channels(|channels| {
            channels.memories[1].0[0] = 500;
            assert!(matches!(channels.cycle(None, |_| true), Err(Fault::ChannelsDiffer)));
            // This stops both timers, so the memories are equal again.
            assert!(matches!(channels.start(Start::Restart), Err(Fault::ChannelsDiffer)));
        });
    }

    #[test]
    fn a_value_that_changes_after_the_cycle_is_never_an_output() {
        with_channels(|channels| {
            channels.memories[0].0[1] ^= 1;
            assert!(matches!(channels.agreed(), Err(Fault::ChannelsDiffer)));
        });
    }
}
