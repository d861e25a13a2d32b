//! The SVG elements that figures are made of.

use std::fmt::{self, Write};

use pointwork_layout::Vector;

use crate::markup::Markup;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Svg(Markup);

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
        self.0
            .empty_element("circle", &[("class", &class), ("cx", &x), ("cy", &y), ("r", &radius)]);
    }

    /// `at` is the middle of the text's height.
    pub fn text(&mut self, class: &'static str, at: Vector, text: &str) {
        let [x, y] = [at.x, at.y + 4.0].map(Tenths);
        self.0.element("text", &[("class", &class), ("x", &x), ("y", &y)], text);
    }

    pub fn group(&mut self, class: &'static str, content: &Self) {
        self.0.open("g", &[("class", &class)]).embed(content.0.as_str()).close("g");
    }

    pub fn into_markup(self) -> String {
        self.0.into_string()
    }

    /// Wraps the markup as an element of an HTML page that has the style already.
    pub fn into_figure(self, size: Vector, title: &str) -> String {
        let mut figure = open_figure(size, title);
        figure.embed(self.0.as_str()).close("svg");
        figure.into_string()
    }

    /// Wraps the markup as a standalone SVG file, on white.
    pub fn into_document(self, size: Vector, title: &str) -> String {
        let mut paper = Self::default();
        paper.rectangle("paper solid", Vector::default(), size);
        let [width, height] = [size.x, size.y].map(Tenths);
        let mut document = Markup::default();
        document
            .open(
                "svg",
                &[
                    ("xmlns", &"http://www.w3.org/2000/svg"),
                    ("class", &"figure sheet"),
                    ("role", &"img"),
                    ("width", &width),
                    ("height", &height),
                    ("viewBox", &format!("0 0 {width} {height}")),
                ],
            )
            .end_line();
        document.element("title", &[], title).end_line();
        document.open("style", &[]).end_line().literal(crate::STYLE).close("style").end_line();
        document.embed(paper.0.as_str()).embed(self.0.as_str()).end_line();
        document.close("svg").end_line();
        document.into_string()
    }

    fn path<L: IntoIterator<Item = Vector>>(
        &mut self,
        class: &'static str,
        lines: impl IntoIterator<Item = L>,
        end: &str,
    ) {
        let mut commands = String::new();
        for line in lines {
            for (number, point) in line.into_iter().enumerate() {
                let command = if number == 0 { 'M' } else { 'L' };
                // Writing to a string cannot fail.
                let _ = write!(commands, "{command}{} {}", Tenths(point.x), Tenths(point.y));
            }
            commands.push_str(end);
        }
        self.0.empty_element("path", &[("class", &class), ("d", &commands)]);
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

/// Opens the `svg` element of a figure in an HTML page, and gives it its title. The caller closes it.
pub fn open_figure(size: Vector, title: &str) -> Markup {
    let [width, height] = [size.x, size.y].map(Tenths);
    let mut figure = Markup::default();
    figure.open(
        "svg",
        &[
            ("class", &"figure"),
            ("role", &"img"),
            ("width", &width),
            ("height", &height),
            ("viewBox", &format!("0 0 {width} {height}")),
        ],
    );
    figure.element("title", &[], title);
    figure
}
