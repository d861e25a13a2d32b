//! What the speed tags of a way, a switch or a board say.

use pointwork_layout::typed::KMH_PER_MPH;
use pointwork_layout::{ASSUMED_SPEED, Direction, Speed};

use super::tags::Tags;
use crate::draft::Notes;

const KMH_PER_KNOT: f64 = 1.852;
const WALKING_PACE_KMH: f64 = 5.0;

/// Parts of a key that make it a remark on a speed, and not a limit.
const REMARKS: [&str; 12] = [
    "check_date",
    "comment",
    "date",
    "description",
    "fixme",
    "note",
    "practical",
    "ref",
    "signed",
    "source",
    "type",
    "variable",
];

/// A way's speeds in one direction.
#[derive(Clone, Copy)]
pub struct WaySpeeds {
    pub line: Option<Speed>,
    /// The lowest speed that holds only at times.
    pub conditional: Option<Speed>,
}

/// What one or more values say together.
#[derive(Clone, Copy, Default)]
struct Reading {
    lowest: Option<Speed>,
    /// Whether a part could not be read, so that the true limit may be lower.
    is_incomplete: bool,
}

/// The speeds along a way and against it.
pub fn of_way(tags: &Tags, notes: &mut Notes) -> [WaySpeeds; 2] {
    let mut plain = None;
    let mut directed = [None; 2];
    let [mut by_category, mut conditional] = [[Reading::default(); 2]; 2];
    for (key, value) in tags.iter() {
        let mut parts = key.split(':').skip_while(|part| matches!(*part, "railway" | "temporary"));
        if parts.next() != Some("maxspeed") || parts.clone().any(|part| REMARKS.contains(&part)) {
            continue;
        }
        let has = |word| parts.clone().any(|part| part == word);
        let applies = [!has("backward"), !has("forward")];
        let is_for_all = !holds_at_times(key)
            && parts.clone().all(|part| matches!(part, "forward" | "backward"));
        if !is_for_all && is_no_limit(value) {
            continue;
        }
        let reading = Reading::of(tags, key, value, notes);
        for side in [0, 1].into_iter().filter(|&side| applies[side]) {
            let slot = match (is_for_all, applies) {
                (true, [true, true]) => plain.get_or_insert_default(),
                (true, _) => directed[side].get_or_insert_default(),
                (false, _) if holds_at_times(key) => &mut conditional[side],
                (false, _) => &mut by_category[side],
            };
            *slot = reading.and(*slot);
        }
    }
    [0, 1].map(|side| {
        // One category's speed says nothing of the others', so it can only lower the speed.
        let unstated = Reading { lowest: None, is_incomplete: true };
        let for_all: Reading = directed[side].or(plain).unwrap_or(unstated);
        let line = for_all.and(by_category[side]).line_speed();
        if by_category[side].lowest.is_some() {
            notes.assume(tags, "Of the speeds for several kinds of train, the lowest was kept");
        }
        WaySpeeds { line, conditional: conditional[side].limit() }
    })
}

/// The tagged speeds over a switch's straight road and over its diverging road.
pub fn of_switch(tags: &Tags, notes: &mut Notes) -> [Option<Speed>; 2] {
    let mut roads = [Reading::default(); 2];
    for (key, value) in tags.iter() {
        let mut parts =
            key.split(':').skip_while(|part| matches!(*part, "railway" | "switch" | "temporary"));
        if parts.next() != Some("maxspeed") || parts.clone().any(|part| REMARKS.contains(&part)) {
            continue;
        }
        let applies =
            ["diverging", "straight"].map(|other| parts.clone().all(|part| part != other));
        let reading = Reading::of(tags, key, value, notes);
        for (road, _) in roads.iter_mut().zip(applies).filter(|&(_, applies)| applies) {
            *road = road.and(reading);
        }
    }
    roads.map(Reading::limit)
}

/// What a node's speed signal orders.
pub enum SpeedSignal {
    /// A fixed speed for every train that passes it.
    Board(Speed),
    /// A speed that depends on the route, or that is not tagged.
    Other,
}

pub fn of_signal(tags: &Tags, notes: &mut Notes) -> Option<SpeedSignal> {
    const KEY: &str = "railway:signal:speed_limit";
    if !tags.affirms(KEY) {
        return None;
    }
    let details = || tags.iter().filter_map(|(key, value)| Some((key.strip_prefix(KEY)?, value)));
    let depends_on_route = details().any(|(detail, value)| {
        detail == ":form" && value.eq_ignore_ascii_case("light")
            || detail == ":speed" && value.contains("off")
            || detail == ":turn_direction"
            || detail.starts_with(":switchable")
    });
    let shown = details().filter(|(detail, value)| {
        detail.starts_with(':') && detail.ends_with(":speed") && value.contains(char::is_numeric)
    });
    let speed = shown
        .filter(|_| !depends_on_route)
        .filter_map(|(detail, value)| {
            Reading::of(tags, &format!("{KEY}{detail}"), value, notes).limit()
        })
        .min();
    Some(speed.map_or(SpeedSignal::Other, SpeedSignal::Board))
}

/// Pairs each direction with its value. Equal values become one, for both directions.
pub fn by_direction(
    [forward, backward]: [Option<Speed>; 2],
) -> impl Iterator<Item = (Speed, Option<Direction>)> {
    let pairs = if forward == backward {
        [(forward, None), (None, None)]
    } else {
        [(forward, Some(Direction::Forward)), (backward, Some(Direction::Backward))]
    };
    pairs.into_iter().filter_map(|(speed, direction)| Some((speed?, direction)))
}

impl Reading {
    fn of(tags: &Tags, key: &str, value: &str, notes: &mut Notes) -> Self {
        let value = value.to_lowercase();
        let is_conditional = holds_at_times(key);
        let listed = if is_conditional { without_brackets(&value) } else { value.clone() };
        let parts = listed.split([';', '|']).map(|part| part.split('@').next().unwrap_or(part));
        let parts = parts.filter(|part| !(is_conditional && is_no_limit(part)));
        let reading = parts.clone().map(Self::of_one).fold(Self::default(), Self::and);
        if reading.is_incomplete {
            let assumption =
                format!("{key}={value:?} is no speed, so at most {ASSUMED_SPEED} was assumed");
            notes.assume(tags, &assumption);
        } else if parts.count() > 1 {
            notes.assume(tags, "Of a list of speeds, the lowest was kept");
        }
        reading
    }

    fn of_one(text: &str) -> Self {
        let speed = |kmh| Speed::new(kmh).filter(|&speed| speed > Speed::ZERO);
        let kmh = match with_unit(text) {
            Some((kmh, "" | "km/h" | "kmh" | "kph")) => Some(kmh),
            Some((mph, "mph")) => Some(mph * KMH_PER_MPH),
            Some((knots, "knots")) => Some(knots * KMH_PER_KNOT),
            Some(_) | None => (text.trim() == "walk").then_some(WALKING_PACE_KMH),
        };
        match kmh.and_then(speed) {
            Some(speed) => Self { lowest: Some(speed), is_incomplete: false },
            // Whatever "10-30" or "20?" means, no train runs too fast at its lowest number.
            None => {
                let numbers = text.split(|c: char| !c.is_ascii_digit());
                let lowest = numbers.filter_map(|number| speed(number.parse().ok()?)).min();
                Self { lowest, is_incomplete: true }
            }
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            lowest: self.lowest.into_iter().chain(other.lowest).min(),
            is_incomplete: self.is_incomplete || other.is_incomplete,
        }
    }

    /// Track with no line speed is given the assumed speed, with a warning. So an incomplete
    /// reading counts only if it is lower.
    fn line_speed(self) -> Option<Speed> {
        self.lowest.filter(|&speed| !self.is_incomplete || speed < ASSUMED_SPEED)
    }

    /// A limit on top of the line speed.
    fn limit(self) -> Option<Speed> {
        self.lowest.into_iter().chain(self.is_incomplete.then_some(ASSUMED_SPEED)).min()
    }
}

fn holds_at_times(key: &str) -> bool {
    key.split(':').any(|part| matches!(part, "conditional" | "temporary"))
}

fn is_no_limit(value: &str) -> bool {
    ["no", "none"].iter().any(|word| value.trim().eq_ignore_ascii_case(word))
}

/// A condition in brackets may hold the semicolon that otherwise parts speeds.
fn without_brackets(text: &str) -> String {
    let mut depth = 0usize;
    let is_outside = |&c: &char| {
        depth += usize::from(c == '(');
        let is_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(c == ')'));
        is_outside
    };
    text.chars().filter(is_outside).collect()
}

/// The number that a text begins with, and the rest.
pub fn with_unit(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    Some((text[..text.len() - unit.len()].parse().ok()?, unit.trim()))
}
