//! The one writer of SVG and HTML.

use std::fmt::{self, Display, Write};

/// The names and values of an element's attributes.
type Attributes<'a> = &'a [(&'static str, &'a dyn Display)];

/// Markup being written. Text and the values of attributes are escaped. The names of elements and
/// attributes are `'static`, so that they cannot come from a project.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Markup(String);

impl Markup {
    /// Writes a start tag.
    pub fn open(&mut self, name: &'static str, attributes: Attributes<'_>) -> &mut Self {
        self.unfinished_tag(name, attributes).literal(">")
    }

    /// Writes an end tag.
    pub fn close(&mut self, name: &'static str) -> &mut Self {
        self.literal("</").literal(name).literal(">")
    }

    /// Writes an element that holds only text.
    pub fn element(
        &mut self,
        name: &'static str,
        attributes: Attributes<'_>,
        text: &str,
    ) -> &mut Self {
        self.open(name, attributes).escaped(&text, Place::Content).close(name)
    }

    /// Writes an SVG element that holds nothing.
    pub fn empty_element(&mut self, name: &'static str, attributes: Attributes<'_>) -> &mut Self {
        self.unfinished_tag(name, attributes).literal("/>")
    }

    pub fn end_line(&mut self) -> &mut Self {
        self.literal("\n")
    }

    /// Writes a part of this program as it stands, such as a style sheet.
    pub fn literal(&mut self, markup: &'static str) -> &mut Self {
        self.embed(markup)
    }

    /// Writes what another `Markup` has made. It is not escaped again.
    pub fn embed(&mut self, markup: &str) -> &mut Self {
        self.0.push_str(markup);
        self
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn into_string(self) -> String {
        self.0
    }

    fn unfinished_tag(&mut self, name: &'static str, attributes: Attributes<'_>) -> &mut Self {
        self.literal("<").literal(name);
        for &(attribute, value) in attributes {
            self.literal(" ").literal(attribute).literal("=\"");
            self.escaped(value, Place::Attribute).literal("\"");
        }
        self
    }

    fn escaped(&mut self, text: &dyn Display, place: Place) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(Escaper { out: &mut self.0, place }, "{text}");
        self
    }
}

/// Text as the content of an element, for XML that is not written with [`Markup`]. It is not safe
/// in an attribute.
pub struct Escaped<'t>(pub &'t str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Escaper { out: f, place: Place::Content }.write_str(self.0)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Content,
    Attribute,
}

/// Escapes all that is written through it.
struct Escaper<'a> {
    out: &'a mut dyn Write,
    place: Place,
}

impl Write for Escaper<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut written = 0;
        for (at, letter) in text.char_indices() {
            let replacement = match letter {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' if self.place == Place::Attribute => "&quot;",
                '\t' | '\n' | '\r' => continue,
                // XML has no way to write these.
                '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => "\u{FFFD}",
                _ => continue,
            };
            self.out.write_str(&text[written..at])?;
            self.out.write_str(replacement)?;
            written = at + letter.len_utf8();
        }
        self.out.write_str(&text[written..])
    }
}
