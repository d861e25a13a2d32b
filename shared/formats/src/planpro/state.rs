//! The objects of the planned state, which a file spreads over several containers.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};

use pointwork_layout::{Direction, Length, Side, Speed};

use crate::draft::{Facing, Notes, Source};
use crate::xml::{Element, ElementExt};

pub struct State<'x> {
    kinds: BTreeMap<&'x str, Kind<'x>>,
}

#[derive(Default)]
struct Kind<'x> {
    items: Vec<Item<'x>>,
    /// The items by their GUID in lower case, since letter case does not count. Objects of two
    /// kinds may share a GUID.
    by_guid: HashMap<String, Item<'x>>,
    is_read: Cell<bool>,
}

/// An object, or a group of attributes within one.
#[derive(Clone, Copy)]
pub struct Item<'x>(pub Element<'x>);

pub fn ids(root: Element<'_>) -> impl Iterator<Item = &str> {
    root.descendants().filter(|element| element.tag() == "Identitaet").filter_map(value_text)
}

impl<'x> State<'x> {
    pub fn new(root: Element<'x>, notes: &mut Notes) -> Self {
        let containers = states(root).into_iter().flat_map(|state| state.all("Container"));
        let mut kinds = BTreeMap::<_, Kind<'x>>::new();
        for item in containers.flat_map(ElementExt::elements).map(Item) {
            let kind = kinds.entry(item.noun()).or_default();
            let Some(guid) = item.source_id() else {
                kind.items.push(item);
                continue;
            };
            let first = *kind.by_guid.entry(guid.to_ascii_lowercase()).or_insert(item);
            if first.0 == item.0 {
                kind.items.push(item);
            } else if !first.values().eq(item.values()) {
                notes.fault(item, "differs from an earlier object with its GUID, and was left out");
            }
        }
        Self { kinds }
    }

    pub fn all(&self, kind: &str) -> impl Iterator<Item = Item<'x>> + use<'_, 'x> {
        self.kind(kind).into_iter().flat_map(|kind| kind.items.iter().copied())
    }

    /// The object of a kind that an attribute names.
    pub fn follow(&self, from: Item<'x>, attribute: &str, kind: &str) -> Option<Item<'x>> {
        self.kind(kind)?.by_guid.get(&from.key(attribute)?).copied()
    }

    /// The objects of a kind that a repeated attribute names.
    pub fn follow_all(
        &self,
        from: Item<'x>,
        attribute: &str,
        kind: &str,
    ) -> impl Iterator<Item = Item<'x>> {
        let kind = self.kind(kind);
        from.keys(attribute).filter_map(move |key| kind?.by_guid.get(&key).copied())
    }

    /// The objects of all kinds. This does not count as reading them.
    pub fn objects(&self) -> impl Iterator<Item = Item<'x>> {
        self.kinds.values().flat_map(|kind| kind.items.iter().copied())
    }

    /// The objects of each kind that nothing has asked for.
    pub fn unread(&self) -> impl Iterator<Item = &[Item<'x>]> {
        self.kinds.values().filter(|kind| !kind.is_read.get()).map(|kind| &kind.items[..])
    }

    fn kind(&self, kind: &str) -> Option<&Kind<'x>> {
        self.kinds.get(kind).inspect(|kind| kind.is_read.set(true))
    }
}

impl<'x> Item<'x> {
    /// The first element with this tag, at any depth: the versions put an attribute in different
    /// groups.
    pub fn find(self, tag: &str) -> Option<Element<'x>> {
        self.0.descendants().find(|element| element.tag() == tag)
    }

    pub fn has(self, tag: &str) -> bool {
        self.find(tag).is_some()
    }

    /// Whether an attribute, or any in a group of them, has a value other than `false`.
    pub fn is_set(self, tag: &str) -> bool {
        let attributes = self.find(tag).into_iter().flat_map(|group| group.descendants());
        attributes.filter_map(value_text).any(|value| !matches!(value, "false" | "0"))
    }

    /// Whether this is a point object that states its place.
    pub fn is_placed(self) -> bool {
        self.0.child("Punkt_Objekt_TOP_Kante").is_some()
    }

    /// Each special state means that the object is covered, not valid, not connected or elsewhere.
    pub fn is_in_use(self) -> bool {
        self.value("Objektzustand_Besonders").is_none()
    }

    pub fn value(self, attribute: &str) -> Option<&'x str> {
        self.0.descendants().filter(|element| element.tag() == attribute).find_map(value_text)
    }

    /// A value from a set of words, in lower case. Empty if it is absent.
    pub fn word(self, attribute: &str) -> String {
        self.key(attribute).unwrap_or_default()
    }

    /// A GUID, in the form in which it is compared.
    pub fn key(self, attribute: &str) -> Option<String> {
        self.value(attribute).map(str::to_ascii_lowercase)
    }

    /// The GUIDs of an attribute that may be repeated.
    pub fn keys(self, attribute: &str) -> impl Iterator<Item = String> {
        let attributes = self.0.descendants().filter(move |element| element.tag() == attribute);
        attributes.filter_map(value_text).map(str::to_ascii_lowercase)
    }

    pub fn guid_key(self) -> String {
        self.source_id().unwrap_or_default().to_ascii_lowercase()
    }

    pub fn name(self) -> Option<&'x str> {
        let names = [
            "Bezeichnung_Tabelle",
            "Bezeichnung_Lageplan_Lang",
            "Bezeichnung_Aussenanlage",
            "Bezeichnung_Bahnsteig_Kante",
        ];
        names.into_iter().find_map(|attribute| self.value(attribute))
    }

    /// An attribute as a quantity. `None` if it is absent, or unusable, which is a fault.
    pub fn number<T>(
        self,
        attribute: &str,
        convert: impl Fn(f64) -> Option<T>,
        notes: &mut Notes,
    ) -> Option<T> {
        let text = self.value(attribute)?;
        let number = text.parse().ok().and_then(convert);
        if number.is_none() {
            notes.fault(self, &format!("has {attribute} {text:?}, which is not a usable number"));
        }
        number
    }

    pub fn length(self, attribute: &str, notes: &mut Notes) -> Option<Length> {
        self.number(attribute, Length::from_metres, notes)
    }

    pub fn required_length(self, attribute: &str, notes: &mut Notes) -> Option<Length> {
        if self.value(attribute).is_none() {
            notes.fault(self, &format!("has no {attribute}, and was left out"));
        }
        self.length(attribute, notes)
    }

    pub fn speed(self, attribute: &str, notes: &mut Notes) -> Option<Speed> {
        let speed = self.number(attribute, |kmh| Speed::new(kmh).filter(|_| kmh >= 0.0), notes)?;
        notes.known_speed(self, speed)
    }

    /// An attribute as a direction. Forward is from an edge's node A to its node B.
    pub fn facing(self, attribute: &str) -> Facing {
        match &*self.word(attribute) {
            "in" => Facing::One(Direction::Forward),
            "gegen" => Facing::One(Direction::Backward),
            "beide" => Facing::Both,
            _ => Facing::Unknown,
        }
    }

    pub fn side(self, attribute: &str) -> Option<Side> {
        match &*self.word(attribute) {
            "links" => Some(Side::Left),
            "rechts" => Some(Side::Right),
            _ => None,
        }
    }

    fn values(self) -> impl Iterator<Item = String> {
        self.0.descendants().filter_map(value_text).map(str::to_ascii_lowercase)
    }
}

impl<'x> Source<'x> for Item<'x> {
    fn noun(self) -> &'x str {
        self.0.tag()
    }

    fn title(self) -> String {
        self.0.title()
    }

    fn source_id(self) -> Option<&'x str> {
        self.0.child("Identitaet").and_then(value_text)
    }

    fn nearest_id(self) -> Option<&'x str> {
        self.0.ancestors().find_map(|ancestor| Self(ancestor).source_id())
    }

    fn start(self) -> Option<usize> {
        self.0.start()
    }
}

/// A file is either a plan, with states before and after, or one state alone. The search stays out
/// of the states, since they are nearly all of the file.
fn states(element: Element<'_>) -> Vec<Element<'_>> {
    match element.tag() {
        "LST_Zustand_Ziel" | "LST_Zustand" => vec![element],
        "LST_Zustand_Start" => Vec::new(),
        _ => element.elements().flat_map(states).collect(),
    }
}

fn value_text(attribute: Element<'_>) -> Option<&str> {
    let texts = attribute.child("Wert")?.children().filter(Element::is_text);
    texts.filter_map(|node| node.text()).map(str::trim).find(|text| !text.is_empty())
}
