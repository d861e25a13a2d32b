//! What a warning says, apart from its words.

use std::collections::BTreeMap;
use std::fmt::Display;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Diagnostic;
use crate::model::{Id, Port, RouteKey, is_default};

/// Tells a warning from others with its code and element. It holds ids and figures, and no names or
/// route indexes, so a waiver outlasts those and lapses when a figure changes.
#[derive(
    Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct WarningKey {
    /// The other elements that the warning is about.
    #[serde(skip_serializing_if = "is_default")]
    pub elements: Vec<Id>,
    #[serde(skip_serializing_if = "is_default")]
    pub route: Option<RouteKey>,
    /// A port of the warning's junction.
    #[serde(skip_serializing_if = "is_default")]
    pub leg: Option<Port>,
    /// `a` or `b`, if the warning is about one set of a slip's blades.
    #[serde(skip_serializing_if = "is_default")]
    pub blades: Option<char>,
    /// The warning's figures as they are shown, and any train or unit. A figure's name ends in its
    /// unit.
    #[serde(skip_serializing_if = "is_default")]
    pub facts: BTreeMap<String, String>,
}

/// Key builders for the compiler. A warning that is given no key is known by its whole message.
#[doc(hidden)]
impl Diagnostic {
    /// Gives an empty key to a warning that its code and element fully identify.
    pub fn keyed(self) -> Self {
        self.with_key(|_| {})
    }

    /// Adds a fact to the key. A quantity is stored without its unit.
    ///
    /// Projects store the value. So give an id, a figure or a word that never changes, and no part of
    /// the message.
    pub fn fact(self, name: &str, value: impl Display) -> Self {
        self.with_key(|key| _ = key.facts.insert(name.into(), format!("{value:#}")))
    }

    pub fn involving<'a>(self, elements: impl IntoIterator<Item = &'a Id>) -> Self {
        self.with_key(|key| key.elements.extend(elements.into_iter().cloned()))
    }

    pub fn on_route(self, route: RouteKey) -> Self {
        self.with_key(|key| key.route = Some(route))
    }

    pub fn on_leg(self, leg: Port) -> Self {
        self.with_key(|key| key.leg = Some(leg))
    }

    pub fn on_blades(self, blades: Option<char>) -> Self {
        self.with_key(|key| key.blades = blades)
    }

    fn with_key(mut self, fill: impl FnOnce(&mut WarningKey)) -> Self {
        fill(self.key.get_or_insert_default());
        self
    }
}
