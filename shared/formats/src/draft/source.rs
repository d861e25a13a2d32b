//! What a note is about, whatever the format.

use crate::xml::{Element, ElementExt};

/// One thing in the file that is being imported.
pub trait Source<'x>: Copy {
    /// The element's kind in the format's word for it, such as `signal`.
    fn noun(self) -> &'x str;

    /// The element's kind as a message shows it.
    fn title(self) -> String {
        self.noun().into()
    }

    fn source_id(self) -> Option<&'x str>;

    /// The element's id, or else the id of the nearest element around it.
    fn nearest_id(self) -> Option<&'x str> {
        self.source_id()
    }

    /// Where the element begins, in bytes from the start of the text, if that is known.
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

/// An element that is known only by its kind and its id.
impl<'x> Source<'x> for (&'x str, &'x str) {
    fn noun(self) -> &'x str {
        self.0
    }

    fn source_id(self) -> Option<&'x str> {
        Some(self.1).filter(|id| !id.is_empty())
    }
}
