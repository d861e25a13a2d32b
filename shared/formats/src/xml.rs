//! XML by local names: real files use any namespace, any prefix, or none.

use std::borrow::Cow;

use pointwork_layout::{Limit, Place, ReadError, Side};
use roxmltree::{Document, Error, ParsingOptions};

pub type Element<'x> = roxmltree::Node<'x, 'x>;

/// Blanks out a declaration that white space precedes. Every place in the text stays as it was.
pub fn without_misplaced_prolog(text: &str) -> Cow<'_, str> {
    let content = text.trim_start();
    let start = text.len() - content.len();
    match content.find("?>") {
        Some(end) if start > 0 && content.starts_with("<?xml") => {
            let (prolog, rest) = text.split_at(start + end + 2);
            prolog.chars().map(|c| if c == '\n' { c } else { ' ' }).chain(rest.chars()).collect()
        }
        _ => text.into(),
    }
}

pub fn parse(text: &str) -> Result<Document<'_>, ReadError> {
    check_limits(text)?;
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..Default::default() };
    Document::parse_with_options(text, options).map_err(|error| match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            ReadError::new(Place::after(text.trim_end()), "the file ends in the middle of its XML")
        }
        Error::DtdDetected => ReadError::new(Place::START, "XML entity declarations are not read"),
        _ => {
            let at = error.pos();
            let cause = error.to_string().replace(&format!(" at {at}"), "");
            let place = Place { line: at.row as usize, column: at.col as usize };
            ReadError::new(place, format!("the XML is malformed: {cause}"))
        }
    })
}

/// Holds XML to the limits before any of it takes memory. Other faults are left to the parser.
pub fn check_limits(text: &str) -> Result<(), ReadError> {
    const OPAQUE: [(&str, &str); 4] =
        [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", ">")];
    let check = |limit: Limit, count: usize, at: usize| {
        limit.check(count).map_err(|cause| ReadError::new(Place::after(&text[..at]), cause))
    };
    // The parser sets room aside for each of these signs, wherever it stands.
    let signs = text.bytes().filter(|byte| matches!(byte, b'<' | b'=')).count();
    check(Limit::Items, signs, 0)?;

    let (mut depth, mut at) = (0usize, 0);
    while let Some(found) = text[at..].find('<') {
        at += found;
        let markup = &text[at..];
        if let Some((start, end)) = OPAQUE.iter().find(|(start, _)| markup.starts_with(start)) {
            at += markup[start.len()..]
                .find(end)
                .map_or(markup.len(), |distance| start.len() + distance);
            continue;
        }
        let (mut quote, mut attributes) = (None, 0);
        let end = markup.bytes().position(|byte| {
            match quote {
                None if byte == b'"' || byte == b'\'' => quote = Some(byte),
                None if byte == b'=' => attributes += 1,
                Some(open) if byte == open => quote = None,
                _ => {}
            }
            quote.is_none() && byte == b'>'
        });
        let end = end.unwrap_or(markup.len());
        if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !markup[..end].ends_with('/') {
            depth += 1;
        }
        check(Limit::Nesting, depth, at)?;
        check(Limit::Attributes, attributes, at)?;
        at += end;
    }
    Ok(())
}

pub trait ElementExt<'x>: Sized {
    fn tag(self) -> &'x str;

    fn elements(self) -> impl Iterator<Item = Element<'x>>;

    /// The attribute's trimmed value, unless that is empty.
    fn attr(self, name: &str) -> Option<&'x str>;

    fn all(self, tag: &str) -> impl Iterator<Item = Element<'x>> {
        self.elements().filter(move |child| child.tag() == tag)
    }

    fn child(self, tag: &str) -> Option<Element<'x>> {
        self.all(tag).next()
    }

    /// The elements at the end of a path of tags, such as `tracks/track`.
    fn path(self, path: &str) -> Vec<Element<'x>> {
        let mut tags = path.split('/');
        let first = self.all(tags.next().unwrap_or_default()).collect();
        tags.fold(first, |found: Vec<Element<'x>>, tag| {
            found.into_iter().flat_map(|element| element.all(tag)).collect()
        })
    }

    /// The `ref` of a child.
    fn reference(self, tag: &str) -> Option<&'x str> {
        self.child(tag)?.attr("ref")
    }

    /// An attribute that holds one of a set of words, in lower case. Empty if it is absent.
    fn word(self, name: &str) -> String {
        self.attr(name).unwrap_or_default().to_ascii_lowercase()
    }

    fn side(self, name: &str) -> Option<Side> {
        match self.word(name).as_str() {
            "left" => Some(Side::Left),
            "right" => Some(Side::Right),
            _ => None,
        }
    }

    fn flag(self, name: &str) -> Option<bool> {
        match self.word(name).as_str() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }

    /// An attribute as a number, for values that nothing depends on. Other values go through
    /// `Notes`, which reports bad ones.
    fn loose_number(self, name: &str) -> Option<f64> {
        self.attr(name)?.parse().ok().filter(|number: &f64| number.is_finite())
    }
}

impl<'x> ElementExt<'x> for Element<'x> {
    fn tag(self) -> &'x str {
        self.tag_name().name()
    }

    fn elements(self) -> impl Iterator<Item = Element<'x>> {
        self.children().filter(Element::is_element)
    }

    fn attr(self, name: &str) -> Option<&'x str> {
        let mut named = self.attributes().filter(|attribute| attribute.name() == name);
        let first = named.next()?;
        let attribute = match first.namespace() {
            None => first,
            Some(_) => named.find(|other| other.namespace().is_none()).unwrap_or(first),
        };
        Some(attribute.value().trim()).filter(|value| !value.is_empty())
    }
}
