//! One of the parts of a format code that semicolons divide.

use std::cmp::Ordering;

use super::{PER_CENT, THOUSANDS};

const GENERAL: &str = "general";

#[derive(Default)]
pub struct Section {
    tokens: Vec<Token>,
    pub condition: Option<Condition>,
    pub has_colour: bool,
    /// The power of ten by which a number is multiplied before it is shown.
    pub power: i32,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// `0` is padded with a zero, and `#` and `?` are not.
    Digit {
        is_padded: bool,
    },
    Point,
    Exponent,
    FractionBar,
    General,
    /// `@`, which stands for a cell's text.
    Text,
    Literal(char),
}

/// How a section lays out a number's digits.
#[derive(Clone, Copy, PartialEq)]
pub enum Digits {
    Absent,
    Plain,
    /// As in `12+345`.
    PlusMetres,
    /// As in `12.3+45`.
    PlusHectometres,
    /// As a fraction, or with other signs among them.
    Other,
}

/// A condition such as `[<=1000]`.
pub struct Condition {
    orderings: Vec<Ordering>,
    bound: f64,
}

impl Condition {
    fn parse(text: &str) -> Option<Self> {
        let bound = text.trim_start_matches(['<', '=', '>']);
        let signs = text[..text.len() - bound.len()].chars();
        // In ASCII, `<` comes before `=`, and `>` after it.
        let orderings = signs.map(|sign| sign.cmp(&'=')).collect();
        Some(Self { orderings, bound: bound.trim().parse().ok()? })
    }

    pub fn holds(&self, number: f64) -> bool {
        number.partial_cmp(&self.bound).is_some_and(|found| self.orderings.contains(&found))
    }

    pub fn is_for_negatives(&self) -> bool {
        self.bound <= 0.0 && !self.holds(0.0) && !self.holds(f64::MAX)
    }
}

impl Section {
    pub fn parse_all(code: &str) -> Vec<Self> {
        let (mut sections, mut section) = (Vec::new(), Self::default());
        let mut letters = code.chars();
        while let Some(letter) = letters.next() {
            let rest = letters.as_str();
            let follows_digit = section.tokens.last().is_some_and(|token| token.is_digit());
            match letter {
                ';' => sections.push(std::mem::take(&mut section)),
                '"' => section.add_literals(letters.by_ref().take_while(|&next| next != '"')),
                '\\' => section.add_literals(letters.next()),
                // These leave room for the next character, or fill the cell with it.
                '_' | '*' => _ = letters.next(),
                '[' => {
                    let inside =
                        String::from_iter(letters.by_ref().take_while(|&next| next != ']'));
                    section.add_bracket(&inside);
                }
                '0' | '#' | '?' => section.tokens.push(Token::Digit { is_padded: letter == '0' }),
                '.' if !section.tokens.contains(&Token::Point) => section.tokens.push(Token::Point),
                // Between digits, a comma only groups them.
                ',' if follows_digit && rest.starts_with(['0', '#', '?']) => {}
                ',' if follows_digit => section.power += THOUSANDS,
                '%' => {
                    section.power += PER_CENT;
                    section.add_literals([letter]);
                }
                '/' if follows_digit => section.tokens.push(Token::FractionBar),
                '@' => section.tokens.push(Token::Text),
                'E' | 'e' if rest.starts_with(['+', '-']) => {
                    letters.next();
                    section.tokens.push(Token::Exponent);
                }
                'G' | 'g' if rest.to_ascii_lowercase().starts_with(&GENERAL[1..]) => {
                    letters = rest[GENERAL.len() - 1..].chars();
                    section.tokens.push(Token::General);
                }
                _ => section.add_literals([letter]),
            }
        }
        sections.push(section);
        sections
    }

    fn add_literals(&mut self, letters: impl IntoIterator<Item = char>) {
        self.tokens.extend(letters.into_iter().map(Token::Literal));
    }

    fn add_bracket(&mut self, inside: &str) {
        if let Some(currency) = inside.strip_prefix('$') {
            // A locale may follow the symbol, as in `[$km-409]`.
            self.add_literals(currency.chars().take_while(|&letter| letter != '-'));
        } else if inside.starts_with(['<', '=', '>']) {
            self.condition = Condition::parse(inside);
        } else {
            self.has_colour = true;
        }
    }

    pub fn shows_text(&self) -> bool {
        self.tokens.contains(&Token::Text)
    }

    /// The tokens before the number, those from its first digit to its last, and those after it.
    fn parts(&self) -> [&[Token]; 3] {
        let is_number = |token: &Token| !matches!(token, Token::Literal(_));
        let start = self.tokens.iter().position(is_number).unwrap_or(0);
        let end = self.tokens.iter().rposition(is_number).map_or(0, |last| last + 1);
        [&self.tokens[..start], &self.tokens[start..end], &self.tokens[end..]]
    }

    /// `middle`, between what the section writes before and after a value.
    pub fn around(&self, middle: &str) -> String {
        let [before, _, after] = self.parts();
        format!("{}{middle}{}", literals(before), literals(after))
    }

    /// What the section writes before and after a value, with a space for the value.
    pub fn beside(&self) -> String {
        self.around(" ")
    }

    pub fn digits(&self) -> Digits {
        let [_, number, _] = self.parts();
        let (whole, decimals) = at_point(number);
        let digits_after_plus = |tokens: &[Token]| {
            let plus = tokens.iter().position(|&token| token == Token::Literal('+'))?;
            Some(count_digits(&tokens[plus..]))
        };
        // Some locales group digits by spaces or apostrophes, which are then written out.
        let signs = literals(number).replace(|sign: char| sign.is_whitespace() || sign == '\'', "");
        match &*signs {
            _ if number.is_empty() => Digits::Absent,
            _ if number.contains(&Token::FractionBar) => Digits::Other,
            "" => Digits::Plain,
            "+" if digits_after_plus(whole) == Some(3) => Digits::PlusMetres,
            "+" if matches!(decimals.first(), Some(Token::Digit { .. }))
                && digits_after_plus(decimals) == Some(count_digits(decimals) - 1) =>
            {
                Digits::PlusHectometres
            }
            _ => Digits::Other,
        }
    }

    /// A number without its sign, as the section shows it. Digits are not grouped, since the mark
    /// for that depends on the locale.
    pub fn show(&self, magnitude: f64) -> String {
        let [_, number, _] = self.parts();
        if number.is_empty() {
            return self.around("");
        }
        // A fraction's denominator may be written out, and is no suffix.
        if number.contains(&Token::FractionBar) {
            return magnitude.to_string();
        }
        if !number.iter().all(|token| token.is_digit() || token.is_point_or_literal()) {
            return self.around(&magnitude.to_string());
        }
        let (whole, decimals) = at_point(number);
        // Spreadsheets round a half up, and `format!` would round it to even.
        let rounded = format!("{:.*}", count_digits(decimals), magnitude.next_up());
        let (whole_digits, decimal_digits) = rounded.split_once('.').unwrap_or((&rounded, ""));

        // The whole part is filled from the right, and its leading digits need no places.
        let mut whole_digits = whole_digits.trim_start_matches('0').chars().rev();
        let mut reversed = filled(whole.iter().rev(), &mut whole_digits);
        reversed.extend(whole_digits);
        let mut shown = String::from_iter(reversed.chars().rev());
        let fraction = filled(decimals.iter(), &mut decimal_digits.trim_end_matches('0').chars());
        if !fraction.is_empty() {
            shown = format!("{shown}.{fraction}");
        }
        self.around(&shown)
    }
}

impl Token {
    fn is_digit(self) -> bool {
        matches!(self, Self::Digit { .. })
    }

    fn is_point_or_literal(self) -> bool {
        matches!(self, Self::Point | Self::Literal(_))
    }

    fn literal(self) -> Option<char> {
        if let Self::Literal(letter) = self { Some(letter) } else { None }
    }
}

fn literals(tokens: &[Token]) -> String {
    tokens.iter().filter_map(|token| token.literal()).collect()
}

fn count_digits(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| token.is_digit()).count()
}

/// The tokens before the decimal point, and those after it.
fn at_point(tokens: &[Token]) -> (&[Token], &[Token]) {
    match tokens.iter().position(|&token| token == Token::Point) {
        Some(point) => (&tokens[..point], &tokens[point + 1..]),
        None => (tokens, &[]),
    }
}

/// The tokens, with the next of `digits` in each digit's place.
fn filled<'t>(
    tokens: impl Iterator<Item = &'t Token>,
    digits: &mut impl Iterator<Item = char>,
) -> String {
    let letters = tokens.filter_map(|&token| match token {
        Token::Digit { is_padded } => digits.next().or(is_padded.then_some('0')),
        other => other.literal(),
    });
    letters.collect()
}
