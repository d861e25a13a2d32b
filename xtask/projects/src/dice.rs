//! The generator's only source of chance.

use std::ops::RangeInclusive;

use pointwork_layout::{Direction, Length, Side, Speed};

/// Names that have tripped writers of XML, SQL, C and spreadsheets.
const AWKWARD_NAMES: [&str; 6] = ["Ø <b>&", "=1+1", "Gleis \"3\"", "O'Neil; --", "*/ 東", "Hs."];

#[derive(Debug)]
pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.0.u32(..count) == 0
    }

    pub fn flip(&mut self) -> bool {
        self.0.bool()
    }

    pub fn number(&mut self, range: RangeInclusive<i32>) -> i32 {
        self.0.i32(range)
    }

    /// An index into a list of this length.
    pub fn index(&mut self, length: usize) -> usize {
        self.0.u32(..length as u32) as usize
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.index(choices.len())].clone()
    }

    /// Picks one of the choices. `None` if there are none.
    pub fn any_of<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices = Vec::from_iter(choices);
        (!choices.is_empty()).then(|| choices.swap_remove(self.index(choices.len())))
    }

    /// A value, one time in `count`.
    pub fn maybe<T>(&mut self, count: u32, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(count).then(|| make(self))
    }

    /// A number with two decimal places, from a range in hundredths.
    pub fn hundredths(&mut self, range: RangeInclusive<i32>) -> f64 {
        f64::from(self.number(range)) / 100.0
    }

    /// Whole metres as a rule, and now and then surveyed to the millimetre.
    pub fn metres(&mut self, range: RangeInclusive<i32>) -> Length {
        if self.one_in(4) {
            Length::from_mm(self.number(range.start() * 1000..=range.end() * 1000).into())
        } else {
            Length::from_whole_metres(self.number(range))
        }
    }

    /// A place on a track of this length, its ends included.
    pub fn offset(&mut self, length: Length) -> Length {
        length.scaled(f64::from(self.number(0..=50)) / 50.0)
    }

    /// A multiple of 10 km/h as a rule, and now and then a speed that came from mph.
    pub fn speed(&mut self, kmh: RangeInclusive<i32>) -> Speed {
        let round = Speed::whole(self.number(kmh.start() / 10..=kmh.end() / 10) * 10);
        if self.one_in(8) { Speed::from_units(round.units() + 2336) } else { round }
    }

    pub fn direction(&mut self) -> Direction {
        self.pick(&Direction::BOTH)
    }

    pub fn side(&mut self) -> Side {
        self.pick(&[Side::Left, Side::Right])
    }

    /// A name, which is empty most of the time.
    pub fn name(&mut self) -> String {
        match self.number(0..=15) {
            0 => self.pick(&AWKWARD_NAMES).into(),
            1..=3 => format!("N{}", self.number(1..=999)),
            _ => String::new(),
        }
    }
}
