//! One way to read and change all the lists of a project.
//!
//! The parts stay as the model holds them. As JSON values they would take thirty times the size of
//! their file, so only a part that has changed is ever made into one, and only for a moment.

use std::any::Any;
use std::collections::BTreeMap;

use pointwork_layout::{Collection, Id, Identified, PinnedCodes};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// An item of one of a project's lists, or one of its settings.
pub trait Part: Any {
    fn to_value(&self) -> Value;
    fn to_text(&self) -> String;
    fn equals(&self, other: &dyn Part) -> bool;
}

impl<T: Any + Serialize + PartialEq> Part for T {
    fn to_value(&self) -> Value {
        json!(self)
    }

    fn to_text(&self) -> String {
        serde_json::to_string(self).expect("the model has only string keys")
    }

    fn equals(&self, other: &dyn Part) -> bool {
        other.downcast() == Some(self)
    }
}

impl dyn Part {
    pub fn downcast<T: Any>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }
}

impl PartialEq for dyn Part {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

/// Adds, changes or removes one part.
pub struct Replacement {
    pub list: &'static str,
    pub name: Id,
    /// The index of the old part in its list. With `None`, the new part goes after all others.
    pub index: Option<usize>,
    /// The new part as JSON. `None` removes the part.
    pub text: Option<String>,
}

impl Replacement {
    fn part<T: DeserializeOwned>(&self) -> Option<T> {
        let read = |text| serde_json::from_str(text).expect("a part is made of whole fields");
        self.text.as_deref().map(read)
    }
}

pub trait List {
    /// The parts in their order, each with its name. A list without ids names a part by its
    /// `naming_fields`, or else by all that the part holds.
    fn parts(&self, naming_fields: &[&str]) -> Vec<(Id, &dyn Part)>;

    fn replace(&mut self, replacements: Vec<Replacement>);
}

impl<T: Part + DeserializeOwned> List for Vec<T> {
    fn parts(&self, naming_fields: &[&str]) -> Vec<(Id, &dyn Part)> {
        self.iter().map(|part| (name_of(&part.to_value(), naming_fields), part as _)).collect()
    }

    fn replace(&mut self, replacements: Vec<Replacement>) {
        let mut slots = Vec::from_iter(self.drain(..).map(Some));
        for replacement in replacements {
            match replacement.index {
                Some(index) => slots[index] = replacement.part(),
                None => slots.push(replacement.part()),
            }
        }
        self.extend(slots.into_iter().flatten());
    }
}

fn name_of(part: &Value, fields: &[&str]) -> Id {
    let spell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
    let names = Vec::from_iter(fields.iter().filter_map(|field| part.get(field)).map(spell));
    if names.is_empty() { spell(part) } else { names.join(" ") }.into()
}

impl<T: Part + DeserializeOwned + Identified + Clone> List for Collection<T> {
    fn parts(&self, _: &[&str]) -> Vec<(Id, &dyn Part)> {
        self.iter().map(|part| (part.id().clone(), part as _)).collect()
    }

    fn replace(&mut self, replacements: Vec<Replacement>) {
        let mut parts = std::mem::take(self).to_vec();
        parts.replace(replacements);
        *self = parts.into_iter().collect();
    }
}

impl<T: Part + DeserializeOwned> List for BTreeMap<Id, T> {
    fn parts(&self, _: &[&str]) -> Vec<(Id, &dyn Part)> {
        self.iter().map(|(name, part)| (name.clone(), part as _)).collect()
    }

    fn replace(&mut self, replacements: Vec<Replacement>) {
        for replacement in replacements {
            match replacement.part() {
                Some(part) => self.insert(replacement.name, part),
                None => self.remove(&replacement.name),
            };
        }
    }
}

/// The pins are one part: numbers that were given out on two sides could be the same.
impl List for PinnedCodes {
    fn parts(&self, _: &[&str]) -> Vec<(Id, &dyn Part)> {
        vec![(Id::default(), self)]
    }

    fn replace(&mut self, replacements: Vec<Replacement>) {
        if let Some(pins) = replacements.last().and_then(Replacement::part) {
            *self = pins;
        }
    }
}
