//! A library with one item of each kind, for the generator's test to release and then change.

use std::ops::Deref;

pub use units::Length;

pub const MAX_TRACKS: usize = 8;

pub type Lengths = Vec<Length>;

pub mod units {
    #[derive(Clone, Copy, Debug)]
    pub struct Length(pub u32);

    impl Length {
        pub const ZERO: Self = Self(0);

        pub const fn metres(self) -> u32 {
            self.0
        }
    }
}

pub struct Track {
    pub name: String,
    pub length: Length,
}

#[repr(C)]
pub struct Header {
    pub tag: u8, pub size: u8,
}

#[non_exhaustive]
pub struct Options {
    pub is_strict: bool,
}

pub struct Line<'a, T> {
    pub items: &'a [T],
    cursor: usize,
}

impl<T: Clone> Line<'_, T> {
    pub fn first(&self, _hint: &str) -> Option<&T> {
        None
    }

    pub fn indexes(&self) -> impl Iterator<Item = usize> + Clone + use<T> {
        0..self.cursor
    }

    pub fn visit(&mut self, _visitor: impl FnMut(Line<'_, T>, &T)) {}
}

impl Deref for Track {
    type Target = str;

    fn deref(&self) -> &Self::Target {
        &self.name
    }
}

impl From<&Track> for Length {
    fn from(_track: &Track) -> Self {
        unreachable!()
    }
}

pub enum Side {
    Left, Right,
}

#[non_exhaustive]
pub enum Edit {
    Rename(String),
    Move { distance: i64 },
}

pub trait Labelled: Send {
    fn label(&self) -> &str;

    fn is_blank(&self) -> bool { true }
}

pub trait Table {
    const WIDTH: usize;

    fn rows(&self, from: usize) -> impl Iterator<Item = u8>;
}

pub fn total(_lengths: &Vec<Length>) {}

pub fn pick<T: Copy>(value: T) -> T {
    value
}
