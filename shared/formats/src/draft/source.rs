//! What a note is about, whatever the format.

use crate::xml::{Element, ElementExt};

/// One thing in the file that is being imported.
pub trait Source<'x>: Copy {
    /// Its kind in the format's own word, such as `signal`.
    fn noun(self) -> &'x str;

    /// Its kind as a message shows it.
    fn title(self) -> String {
        self.noun().into()
    }

    fn source_id(self) -> Option<&'x str>;

    /// Its own id, or else that of what holds it.
    fn nearest_id(self) -> Option<&'x str> {
        self.source_id()
    }

    /// In bytes from the start of the text, where that is known.
    fn start(self) -> Option<usize> {
        None
    }
}

impl<'x> Source<'x> for Element<'x> {
    fn noun(self) -> &'x str {
        self.tag()
    }

    fn title(self) -> String {
        format!("<{}>", self.tag())
    }

    fn source_id(self) -> Option<&'x str> {
        self.attr("id")
    }

    fn nearest_id(self) -> Option<&'x str> {
        self.ancestors().find_map(|element| element.attr("id"))
    }

    fn start(self) -> Option<usize> {
        Some(self.range().start)
    }
}

/// A thing that is known by its kind and its id.
impl<'x> Source<'x> for (&'x str, &'x str) {
    fn noun(self) -> &'x str {
        self.0
    }

    fn source_id(self) -> Option<&'x str> {
        Some(self.1).filter(|id| !id.is_empty())
    }
}
