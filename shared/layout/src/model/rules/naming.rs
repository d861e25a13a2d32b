//! The patterns from which derived names are made. Ids never depend on them.

use std::fmt::{Display, Write};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Speed;

/// Each pattern is text with words in braces, which stand for what is named.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Naming {
    /// A section that holds a junction: `{junction}`.
    pub junction_section: String,
    /// A section of plain track, by its bounds: `{from}` and `{to}`.
    pub plain_section: String,
    /// A train route: `{start}`, `{end}` and `{index}`.
    pub train_route: String,
    /// A shunting route: `{start}`, `{end}` and `{index}`.
    pub shunting_route: String,
    /// The indication of a route's speed: `{kmh}`, or `{tens}` for its whole tens.
    pub speed: String,
    /// The indication of the next signal's speed: `{kmh}` or `{tens}`.
    pub next_speed: String,
    /// The indication of a route's direction: `{end}`.
    pub direction: String,
}

impl Default for Naming {
    fn default() -> Self {
        Self {
            junction_section: "TS-{junction}".into(),
            plain_section: "TS-{from}-{to}".into(),
            train_route: "{start}/{end}/{index}".into(),
            shunting_route: "{start}/{end}/{index}".into(),
            speed: "{kmh} km/h".into(),
            next_speed: "{kmh} km/h".into(),
            direction: "{end}".into(),
        }
    }
}

#[doc(hidden)]
impl Naming {
    /// The name of a section with a junction, or with two bounds. A ring has only one bound, and is
    /// named after it as after a junction.
    pub fn section_name(&self, first: &str, second: Option<&str>) -> String {
        match second {
            Some(second) => fill(&self.plain_section, &[("{from}", &first), ("{to}", &second)]),
            None => fill(&self.junction_section, &[("{junction}", &first)]),
        }
    }

    pub fn route_name(&self, is_shunting: bool, [start, end]: [&str; 2], index: u128) -> String {
        let pattern = if is_shunting { &self.shunting_route } else { &self.train_route };
        fill(pattern, &[("{start}", &start), ("{end}", &end), ("{index}", &index)])
    }

    pub fn speed_name(&self, speed: Speed) -> String {
        fill_speed(&self.speed, speed)
    }

    pub fn next_speed_name(&self, speed: Speed) -> String {
        fill_speed(&self.next_speed, speed)
    }

    pub fn direction_name(&self, end: &str) -> String {
        fill(&self.direction, &[("{end}", &end)])
    }

    /// Each pattern must have what tells its subjects apart, and no other word in braces.
    pub(super) fn fault(&self) -> Option<&'static str> {
        let has_just = |pattern: &str, words: &[&str]| {
            let rest = words.iter().fold(pattern.to_owned(), |rest, word| rest.replace(word, " "));
            words.iter().all(|word| pattern.contains(word)) && !rest.contains(['{', '}'])
        };
        let is_route = |pattern: &String| has_just(pattern, &["{start}", "{end}", "{index}"]);
        let is_speed =
            |pattern: &String| has_just(pattern, &["{kmh}"]) || has_just(pattern, &["{tens}"]);
        let demands = [
            (
                has_just(&self.junction_section, &["{junction}"]),
                "the name of a section with a junction needs {junction}, and no other braces",
            ),
            (
                has_just(&self.plain_section, &["{from}", "{to}"]),
                "the name of a plain section needs {from} and {to}, and no other braces",
            ),
            (
                [&self.train_route, &self.shunting_route].into_iter().all(is_route),
                "the name of a route needs {start}, {end} and {index}, and no other braces",
            ),
            (
                [&self.speed, &self.next_speed].into_iter().all(is_speed),
                "the name of a speed indication needs {kmh} or {tens}, and no other braces",
            ),
            (
                has_just(&self.direction, &["{end}"]),
                "the name of a direction indication needs {end}, and no other braces",
            ),
        ];
        demands.into_iter().find(|(is_met, _)| !is_met).map(|(_, fault)| fault)
    }
}

/// The tens are rounded down, since a driver must never be shown more than the limit.
fn fill_speed(pattern: &str, speed: Speed) -> String {
    let tens = speed.units() / Speed::whole(10).units();
    fill(pattern, &[("{kmh}", &format_args!("{speed:#}")), ("{tens}", &tens)])
}

/// What is filled in is not searched again, so an element's name may hold braces.
fn fill(mut pattern: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut text = String::new();
    while let Some(at) = pattern.find('{') {
        text.push_str(&pattern[..at]);
        let known = values.iter().find(|(word, _)| pattern[at..].starts_with(word));
        let (word, value) = known.copied().unwrap_or(("{", &'{'));
        let _ = write!(text, "{value}");
        pattern = &pattern[at + word.len()..];
    }
    text + pattern
}
