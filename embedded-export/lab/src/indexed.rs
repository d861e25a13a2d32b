//! Lists that only one type of index can address.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// A list with one item for each section, device, route or node. `I` is the type of its index.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexedList<I, T> {
    items: Vec<T>,
    index_type: PhantomData<I>,
}

impl<I: From<usize>, T> IndexedList<I, T> {
    pub fn indexes(&self) -> impl Iterator<Item = I> + Clone + use<I, T> {
        (0..self.items.len()).map(I::from)
    }
}

impl<I, T> From<Vec<T>> for IndexedList<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, index_type: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IndexedList<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Into<usize>, T> Index<I> for IndexedList<I, T> {
    type Output = T;

    fn index(&self, index: I) -> &T {
        &self.items[index.into()]
    }
}

impl<I: Into<usize>, T> IndexMut<I> for IndexedList<I, T> {
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.items[index.into()]
    }
}

impl<I, T> Deref for IndexedList<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<I, T> DerefMut for IndexedList<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
