//! A small SVG writer.

use std::fmt::{self, Write};

use pointwork_layout::Vector;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Svg(String);

/// A coordinate to a tenth of a pixel. Whole numbers format much faster than floats.
struct Tenths(f64);

impl fmt::Display for Tenths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        match (tenths / 10, (tenths % 10).abs()) {
            (whole, 0) => write!(f, "{whole}"),
            (0, tenth) if tenths < 0 => write!(f, "-0.{tenth}"),
            (whole, tenth) => write!(f, "{whole}.{tenth}"),
        }
    }
}

impl Svg {
    /// Several open lines as one element.
    pub fn lines<L: IntoIterator<Item = Vector>>(
        &mut self,
        class: &'static str,
        lines: impl IntoIterator<Item = L>,
    ) {
        self.path(class, lines, "");
    }

    pub fn line(&mut self, class: &'static str, points: impl IntoIterator<Item = Vector>) {
        self.path(class, [points], "");
    }

    pub fn shape(&mut self, class: &'static str, corners: impl IntoIterator<Item = Vector>) {
        self.path(class, [corners], "Z");
    }

    pub fn rectangle(&mut self, class: &'static str, a: Vector, b: Vector) {
        self.shape(class, [a, Vector::new(b.x, a.y), b, Vector::new(a.x, b.y)]);
    }

    pub fn circle(&mut self, class: &'static str, centre: Vector, radius: f64) {
        let [x, y, radius] = [centre.x, centre.y, radius].map(Tenths);
        self.write(format_args!(r#"<circle class="{class}" cx="{x}" cy="{y}" r="{radius}"/>"#));
    }

    /// `at` is the middle of the text's height.
    pub fn text(&mut self, class: &'static str, at: Vector, text: &str) {
        let [x, y] = [at.x, at.y + 4.0].map(Tenths);
        self.write(format_args!(
            r#"<text class="{class}" x="{x}" y="{y}">{}</text>"#,
            Escaped(text)
        ));
    }

    pub fn group(&mut self, class: &'static str, content: &Self) {
        self.write(format_args!(r#"<g class="{class}">{}</g>"#, content.0));
    }

    pub fn into_markup(self) -> String {
        self.0
    }

    /// Wraps the markup as a standalone SVG file, on white.
    pub fn into_document(self, size: Vector, title: &str) -> String {
        let mut paper = Self::default();
        paper.rectangle("paper solid", Vector::default(), size);
        let [width, height] = [size.x, size.y].map(Tenths);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"figure sheet\" role=\"img\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n<style>\n{}</style>\n{}{}\n</svg>\n",
            Escaped(title),
            crate::STYLE,
            paper.0,
            self.0
        )
    }

    fn path<L: IntoIterator<Item = Vector>>(
        &mut self,
        class: &'static str,
        lines: impl IntoIterator<Item = L>,
        end: &str,
    ) {
        self.write(format_args!(r#"<path class="{class}" d=""#));
        for line in lines {
            for (number, point) in line.into_iter().enumerate() {
                let command = if number == 0 { 'M' } else { 'L' };
                self.write(format_args!("{command}{} {}", Tenths(point.x), Tenths(point.y)));
            }
            self.0.push_str(end);
        }
        self.0.push_str("\"/>");
    }

    fn write(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = self.0.write_fmt(markup);
    }
}

/// Text as the content of an element, in SVG or HTML. It is not safe in an attribute.
pub struct Escaped<'t>(pub &'t str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '\t' | '\n' | '\r' => f.write_char(letter),
            // XML has no way to write these.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => f.write_char('\u{FFFD}'),
            _ => f.write_char(letter),
        })
    }
}

/// A generous estimate of a text's width in 11 px Arial.
pub fn text_width(text: &str) -> f64 {
    let width = |letter| match letter {
        'i' | 'j' | 'l' | 'I' | 'f' | 't' | '.' | ',' | ':' | ' ' | '/' => 3.2,
        'r' | '(' | ')' | '-' => 3.8,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 10.6,
        'a'..='z' | '0'..='9' => 6.2,
        _ if letter < '\u{2000}' => 8.2,
        _ => 11.5,
    };
    text.chars().map(width).sum()
}
