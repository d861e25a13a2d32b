//! A tree of XML elements, built from the leaves up.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io;

use pointwork_layout::Direction;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use serde::Serialize;
use serde_json::{Value, json};

use crate::railml3::extensions::REGISTER;

/// The containers that are written, in the order that the standard gives them within their parents.
const GROUP_ORDER: [&str; 26] = [
    "geometricPositioningSystems",
    "linearPositioningSystems",
    "screenPositioningSystems",
    "horizontalCurves",
    "gradientCurves",
    "geometryPoints",
    "baliseGroups",
    "borders",
    "bufferStops",
    "crossings",
    "derailersIS",
    "platformEdges",
    "restrictionAreas",
    "signalsIS",
    "speeds",
    "switchesIS",
    "tracks",
    "trainDetectionElements",
    "tvdSections",
    "switchesIL",
    "derailersIL",
    "signalsIL",
    "routes",
    "overlaps",
    "dangerPoints",
    "destinationPoints",
];

pub struct Tag {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    children: Vec<Self>,
    text: Option<String>,
}

impl Tag {
    pub fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new(), children: Vec::new(), text: None }
    }

    pub fn with_id(name: &'static str, id: impl Display) -> Self {
        Self::new(name).set("id", id)
    }

    pub fn set(mut self, key: &'static str, value: impl Display) -> Self {
        self.attributes.push((key, legal(&value.to_string())));
        self
    }

    pub fn maybe(self, key: &'static str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.set(key, value),
            None => self,
        }
    }

    pub fn text(self, text: &str) -> Self {
        Self { text: Some(legal(text)), ..self }
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Adds a child that only refers to another element.
    pub fn refer(self, name: &'static str, id: impl Display) -> Self {
        self.child(Self::new(name).set("ref", id))
    }

    pub fn refer_to_each(
        self,
        name: &'static str,
        ids: impl IntoIterator<Item = impl Display>,
    ) -> Self {
        self.children(ids.into_iter().map(|id| Self::new(name).set("ref", id)))
    }

    pub fn named(self, name: &str) -> Self {
        self.children((!name.is_empty()).then(|| Self::name("name", name)))
    }

    /// An element that holds a name. The standard asks for a language, and the project states none.
    pub fn name(tag: &'static str, name: &str) -> Self {
        Self::new(tag).set("name", name).set("language", "und")
    }

    pub fn facing(self, direction: Option<Direction>) -> Self {
        self.set(
            "applicationDirection",
            direction.map_or("both", |direction| direction.pick("normal", "reverse")),
        )
    }

    /// Adds what the standard has no place for, in a register of Pointwork's own.
    pub fn fact(self, key: &str, value: Option<impl Serialize>) -> Self {
        self.children(value.map(|value| {
            Self::new("designator")
                .set("register", format!("{REGISTER}{key}"))
                .set("entry", word(value))
        }))
    }

    /// A [fact](Self::fact) that is left out if it is empty. Its quotes keep a text such as `12` a text.
    pub fn text_fact(self, key: &str, text: &str) -> Self {
        self.fact(key, (!text.is_empty()).then(|| json!(text).to_string()))
    }

    /// The ids of the elements in this tree that have a [fact](Self::fact).
    pub fn designated_ids(&self) -> Vec<&str> {
        let is_designated = self.children.iter().any(|child| child.name == "designator");
        let id = self.attributes.iter().find(|(key, _)| is_designated && *key == "id");
        let within = self.children.iter().flat_map(Self::designated_ids);
        id.map(|(_, id)| &**id).into_iter().chain(within).collect()
    }

    pub fn into_document(self) -> io::Result<String> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 1);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        self.write(&mut writer)?;
        String::from_utf8(writer.into_inner()).map(|text| text + "\n").map_err(io::Error::other)
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
        let attributes = self.attributes.iter().map(|(key, value)| (*key, &**value));
        let element = writer.create_element(self.name).with_attributes(attributes);
        match (&self.text, &self.children[..]) {
            (Some(text), _) => element.write_text_content(BytesText::new(text)),
            (None, []) => element.write_empty(),
            (None, children) => element.write_inner_content(|writer| {
                children.iter().try_for_each(|child| child.write(writer))
            }),
        }
        .map(drop)
    }
}

/// Elements by the name of their container. The standard allows no empty container.
#[derive(Default)]
pub struct Groups(BTreeMap<&'static str, Vec<Tag>>);

impl Groups {
    pub fn add(&mut self, group: &'static str, member: Tag) {
        self.0.entry(group).or_default().push(member);
    }

    pub fn into_tags(self) -> impl Iterator<Item = Tag> {
        let mut groups = Vec::from_iter(self.0);
        groups.sort_by_key(|(name, _)| GROUP_ORDER.iter().position(|group| group == name));
        groups.into_iter().map(|(name, members)| Tag::new(name).children(members))
    }

    pub fn within(self, name: &'static str) -> Option<Tag> {
        (!self.0.is_empty()).then(|| Tag::new(name).children(self.into_tags()))
    }
}

/// A value as the project file has it, but a text without its quotes.
pub fn word(value: impl Serialize) -> String {
    match json!(value) {
        Value::String(text) => text,
        other => other.to_string(),
    }
}

/// Replaces the control characters that XML cannot hold, even as references.
pub fn legal(text: &str) -> String {
    let is_illegal = |letter| {
        matches!(letter, '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}') && !"\t\n\r".contains(letter)
    };
    text.replace(is_illegal, "\u{fffd}")
}
