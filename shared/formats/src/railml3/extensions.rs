//! The conventions of the files that Pointwork writes: escaped ids, roles and private designators.
//!
//! An element that the export adds has the id `OWNER_x_ROLE`, and the role may end in a number.

use std::borrow::Cow;

use pointwork_layout::{Id, Length, Port};
use serde::de::DeserializeOwned;

use super::file::File;
use crate::draft::Draft;
use crate::xml::{Element, ElementExt};

/// The name by which a file says that Pointwork wrote it.
pub const CREATOR: &str = "Pointwork";
/// What the names of Pointwork's own registers begin with.
pub const REGISTER: &str = "_pointwork:";
/// The linear positioning system whose measure is the distance from a track's start.
pub const OFFSETS: &str = "_x_offsets";
/// The role of a clearance point ends in the place of its leg in this list.
pub const CLEARANCE_LEGS: [Port; 6] =
    [Port::Left, Port::Right, Port::ALeft, Port::ARight, Port::BLeft, Port::BRight];

/// Whether anything shows that Pointwork wrote the file. A program that edits it may replace the
/// metadata, drop the designators or renumber the elements, so any one trace counts.
pub(super) fn has_trace_of_pointwork(root: Element<'_>) -> bool {
    let text = root.document().input_text();
    let is_trace = |node: Element<'_>| {
        let is_added =
            |id: &str| ["_x_at", "_x_ends", "_x_network"].iter().any(|role| id.ends_with(role));
        match node.tag() {
            "creator" => node.text().map(str::trim) == Some(CREATOR),
            "name" => node.attr("description") == Some(CREATOR),
            "designator" => node.attr("register").is_some_and(|name| name.starts_with(REGISTER)),
            _ => node.attr("id").is_some_and(is_added),
        }
    };
    [CREATOR, REGISTER, "_x_"].iter().any(|word| text.contains(word))
        && root.descendants().any(is_trace)
}

/// An id as XML allows it. `_x` is kept for escapes, and for the roles of added elements.
pub fn escaped(id: &str) -> String {
    let mut text = String::new();
    for letter in id.chars() {
        let is_allowed = match letter {
            'x' => !text.ends_with('_'),
            '0'..='9' | '.' | '-' => !text.is_empty(),
            _ => letter.is_ascii_alphabetic() || letter == '_',
        };
        match is_allowed {
            true => text.push(letter),
            false => text += &format!("_x{:04X}_", u32::from(letter)),
        }
    }
    text
}

impl<'x> File<'x> {
    /// If Pointwork's export added the element in this role: the escaped id of its owner, and what
    /// follows the role's name.
    pub fn role(&self, element: Element<'x>, role: &str) -> Option<(&'x str, &'x str)> {
        let (owner, suffix) = element.attr("id").filter(|_| self.is_ours)?.rsplit_once("_x_")?;
        let numbers = suffix.strip_prefix(role)?;
        numbers.chars().all(|c| c.is_ascii_digit() || c == '-').then_some((owner, numbers))
    }

    pub fn has_role(&self, element: Element<'x>, role: &str) -> bool {
        self.role(element, role).is_some()
    }

    /// Whether a length is still the one that Pointwork derived. The role of a derived element ends
    /// in that length in millimetres, so that an edit can be told from it.
    pub fn is_as_derived(&self, element: Element<'x>, role: &str, length: Length) -> bool {
        let derived = self.role(element, role).and_then(|(_, numbers)| numbers.rsplit('-').next());
        derived.is_some_and(|millimetres| millimetres.parse() == Ok(length.mm()))
    }

    /// The project's id for an id in the file. `_xHHHH_` stands for one character.
    pub fn unescaped<'a>(&self, id: &'a str) -> Cow<'a, str> {
        if !self.is_ours || !id.contains("_x") {
            return id.into();
        }
        let (mut text, mut rest) = (String::new(), id);
        while let Some((before, after)) = rest.split_once("_x") {
            text.push_str(before);
            let escape = after.split_once('_').and_then(|(digits, after)| {
                Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after))
            });
            text.push(escape.map_or('.', |escape| escape.0));
            rest = escape.map_or(after.trim_start_matches('_'), |escape| escape.1);
        }
        (text + rest).into()
    }

    /// The id that an element had before Pointwork's export escaped it. `given` is the id that the
    /// draft gave to the element.
    pub fn restored(&self, given: Id, draft: &mut Draft<'_>) -> Id {
        match self.unescaped(&given) {
            Cow::Borrowed(_) => given,
            Cow::Owned(original) => draft.derived_id(&original),
        }
    }
}

/// The keys and entries of an element's designators in Pointwork's registers.
pub(super) fn facts<'x>(element: Element<'x>) -> impl Iterator<Item = (&'x str, &'x str)> {
    element.all("designator").filter_map(|designator| {
        let key = designator.attr("register")?.strip_prefix(REGISTER)?;
        Some((key, designator.attr("entry").unwrap_or_default()))
    })
}

/// The value of an element's designator in the register `_pointwork:key`. The entry is written as
/// the project file would have it.
pub(super) fn fact<'x, T: DeserializeOwned>(
    element: Element<'x>,
    key: &str,
    draft: &mut Draft<'x>,
) -> Option<T> {
    let (_, entry) = facts(element).find(|&(found, _)| found == key)?;
    // A text stands without its quotes.
    let value = match serde_json::from_str(entry) {
        Err(_) if !entry.starts_with('{') => serde_json::from_value(entry.into()),
        read => read,
    };
    if let Err(error) = &value {
        draft
            .notes
            .fault(element, &format!("has an entry for its {key} that cannot be read ({error})"));
    }
    value.ok()
}
