use std::ops::Deref;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::{Id, Node, Object, Range, Track, Train};

/// Anything with an id and a name.
pub trait Identified {
    fn id(&self) -> &Id;

    /// What people see: the name, or the id if there is no name.
    fn label(&self) -> &str;
}

macro_rules! identified {
    ($($element:ty),*) => {$(
        impl Identified for $element {
            fn id(&self) -> &Id {
                &self.id
            }

            fn label(&self) -> &str {
                if self.name.is_empty() { &self.id } else { &self.name }
            }
        }
    )*};
}

identified!(Node, Track, Object, Range, Train);

/// Elements in the order of their ids, so that no result depends on the order of drawing.
///
/// A collection can hold an id twice, since such a file must still open to be repaired. A look-up
/// finds the first.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
pub struct Collection<T>(Vec<T>);

impl<T: Identified> Collection<T> {
    pub fn get(&self, id: &str) -> Option<&T> {
        self.position(id).map(|index| &self.0[index])
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        let index = self.first_from(id);
        (&**self.0.get(index)?.id() == id).then_some(index)
    }

    pub(crate) fn with_prefix(&self, prefix: &str) -> impl Iterator<Item = &Id> {
        let from_prefix = self.0[self.first_from(prefix)..].iter();
        from_prefix.map(T::id).take_while(move |id| id.starts_with(prefix))
    }

    pub(crate) fn insert(&mut self, element: T) {
        self.0.insert(self.first_from(element.id()), element);
    }

    pub(crate) fn remove(&mut self, id: &str) -> Option<T> {
        self.position(id).map(|index| self.0.remove(index))
    }

    pub(crate) fn replace(&mut self, element: T) -> Option<T> {
        self.position(element.id()).map(|index| std::mem::replace(&mut self.0[index], element))
    }

    fn first_from(&self, id: &str) -> usize {
        self.0.partition_point(|element| &**element.id() < id)
    }
}

impl<T> Default for Collection<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Collection<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'a, T> IntoIterator for &'a Collection<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T: Identified> FromIterator<T> for Collection<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut elements = Vec::from_iter(elements);
        elements.sort_by(|a, b| a.id().cmp(b.id()));
        Self(elements)
    }
}

impl<'de, T: Identified + Deserialize<'de>> Deserialize<'de> for Collection<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}
