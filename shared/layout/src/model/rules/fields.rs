//! Each rule with its words and its unit. The form, the printed sheet and the comparison all read
//! this one description.

use super::{OverlapDelay, RuleBook, TurnoutType};
use crate::typed::{self, Entered};
use crate::{Factor, Length, OverlapStep, Seconds, Speed};

/// One part of a rule book: perhaps a table, and then single rules.
#[derive(Debug)]
pub struct RuleGroup {
    pub title: &'static str,
    pub table: Option<RuleTable>,
    pub fields: &'static [RuleField],
}

/// A list of like rules. The first column tells the rows apart.
#[derive(Debug)]
pub struct RuleTable {
    /// What a row is called.
    pub noun: &'static str,
    pub columns: &'static [RuleField],
    pub add_row: fn(&mut RuleBook),
    /// Does nothing if there is no such row.
    pub remove_row: fn(&mut RuleBook, usize),
}

/// A single rule, or a column of a table. A single rule ignores the row.
#[derive(Debug)]
pub struct RuleField {
    pub title: &'static str,
    pub unit: &'static str,
    get: fn(&RuleBook, usize) -> Option<&dyn Figure>,
    get_mut: fn(&mut RuleBook, usize) -> Option<&mut dyn Figure>,
}

/// One figure or choice of a rule book, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct StatedRule {
    pub group: &'static str,
    /// The row of the group's table, such as `Up to 40 km/h`. Empty for a single rule.
    pub row: String,
    pub title: &'static str,
    /// The value with its unit.
    pub value: String,
}

macro_rules! field {
    ($title:literal, $unit:literal, $($list:ident).+[_].$cell:ident) => {
        RuleField {
            title: $title,
            unit: $unit,
            get: |book, row| Some(&book.$($list).+.get(row)?.$cell),
            get_mut: |book, row| Some(&mut book.$($list).+.get_mut(row)?.$cell),
        }
    };
    ($title:literal, $unit:literal, $($path:ident).+) => {
        RuleField {
            title: $title,
            unit: $unit,
            get: |book, _| Some(&book.$($path).+),
            get_mut: |book, _| Some(&mut book.$($path).+),
        }
    };
}

const fn group(title: &'static str, fields: &'static [RuleField]) -> RuleGroup {
    RuleGroup { title, table: None, fields }
}

pub static RULE_GROUPS: &[RuleGroup] = &[
    group("Rule book", &[field!("Name", "", rules.name)]),
    RuleGroup {
        title: "Overlap lengths",
        table: Some(RuleTable {
            noun: "step",
            columns: &[
                field!("Up to", "km/h", overlap_rules.steps[_].up_to),
                field!("Length", "m", overlap_rules.steps[_].length),
            ],
            add_row: add_step,
            remove_row: |book, row| remove(&mut book.overlap_rules.steps, row),
        }),
        fields: &[field!("At any higher speed", "m", overlap_rules.otherwise)],
    },
    group(
        "Overlaps",
        &[
            field!("Added for each ‰ of fall", "%", rules.overlaps.percent_per_fall),
            field!("Longest on a fall", "m", rules.overlaps.max_length),
            field!("Taken off for each ‰ of rise", "%", rules.overlaps.percent_per_rise),
            field!("Most taken off for a rise", "%", rules.overlaps.max_percent_for_rise),
            field!("Gradient averaged over", "m", rules.overlaps.gradient_reach),
            field!("Longest undetected end", "m", rules.overlaps.max_undetected),
        ],
    ),
    group(
        "Flanks",
        &[
            field!("Marker boards protect", "", rules.flanks.marker_boards_protect),
            field!("Overlaps are protected", "", rules.flanks.for_overlaps),
        ],
    ),
    group(
        "Fouling points",
        &[
            field!("Track centres apart", "m", rules.fouling.track_centres),
            field!("Overhang of a vehicle", "m", rules.fouling.overhang),
            field!("Assumed for points", "m", rules.fouling.assumed_for_points),
            field!("Assumed for crossings", "m", rules.fouling.assumed_for_crossings),
        ],
    ),
    group(
        "Release",
        &[
            field!("Driver's reaction time", "s", rules.release.reaction),
            field!("Least hold after cancelling", "s", rules.release.min_hold),
            field!("Speed of arrival", "km/h", rules.release.arrival_speed),
            field!("Least time to come to rest", "s", rules.release.min_standing),
        ],
    ),
    RuleGroup {
        title: "Overlap delays",
        table: Some(RuleTable {
            noun: "delay",
            columns: &[
                field!("Track up to", "m", rules.release.overlap_delays[_].up_to),
                field!("Delay", "s", rules.release.overlap_delays[_].delay),
            ],
            add_row: add_delay,
            remove_row: |book, row| remove(&mut book.rules.release.overlap_delays, row),
        }),
        fields: &[],
    },
    group(
        "Signals",
        &[
            field!("Sighting time", "s", rules.signals.sighting_time),
            field!("Least sighting distance", "m", rules.signals.min_sighting),
        ],
    ),
    group(
        "Aspect names",
        &[
            field!("Stop", "", rules.aspect_names.stop),
            field!("Caution", "", rules.aspect_names.caution),
            field!("Clear", "", rules.aspect_names.clear),
            field!("Shunt", "", rules.aspect_names.shunt),
            field!("Calling-on", "", rules.aspect_names.calling_on),
        ],
    ),
    group(
        "Naming",
        &[
            field!("Section with a junction", "", rules.naming.junction_section),
            field!("Plain section", "", rules.naming.plain_section),
            field!("Train route", "", rules.naming.train_route),
            field!("Shunting route", "", rules.naming.shunting_route),
            field!("Speed indication", "", rules.naming.speed),
            field!("Next speed indication", "", rules.naming.next_speed),
            field!("Direction indication", "", rules.naming.direction),
        ],
    ),
    group(
        "Shunting",
        &[
            field!("Shunting speed", "km/h", rules.shunting.speed),
            field!("Calling-on speed", "km/h", rules.shunting.calling_on_speed),
            field!("Into occupied track", "", rules.shunting.into_occupied_track),
        ],
    ),
    group(
        "Route ends",
        &[
            field!("At stop boards", "", rules.route_ends.stop_boards),
            field!("At limits of shunt", "", rules.route_ends.limits_of_shunt),
            field!("Trains at shunting signals", "", rules.route_ends.shunting_signals),
        ],
    ),
    RuleGroup {
        title: "Turnout types",
        table: Some(RuleTable {
            noun: "type",
            columns: &[
                field!("Type", "", rules.turnout_types[_].name),
                field!("Speed", "km/h", rules.turnout_types[_].speed),
                field!("Length", "m", rules.turnout_types[_].length),
                field!("Spread at its end", "m", rules.turnout_types[_].spread),
                field!("Parting 1 in", "", rules.turnout_types[_].one_in),
            ],
            add_row: add_turnout_type,
            remove_row: |book, row| remove(&mut book.rules.turnout_types, row),
        }),
        fields: &[],
    },
];

fn remove<T>(rows: &mut Vec<T>, row: usize) {
    if row < rows.len() {
        rows.remove(row);
    }
}

/// The new step has the length that held there before, so that it changes no overlap.
fn add_step(book: &mut RuleBook) {
    let table = &mut book.overlap_rules;
    let last = table.steps.last().map_or(Speed::ZERO, |step| step.up_to);
    let up_to = Speed::from_units(last.units() + Speed::whole(20).units());
    table.steps.push(OverlapStep { up_to, length: table.otherwise });
}

fn add_delay(book: &mut RuleBook) {
    let release = &mut book.rules.release;
    let first = OverlapDelay::new(Length::ZERO, release.min_standing);
    let last = release.overlap_delays.last().unwrap_or(&first);
    let next = OverlapDelay::new(last.up_to + Length::from_whole_metres(100), last.delay);
    release.overlap_delays.push(next);
}

/// The new type is a copy of the largest, so that it changes no assumed fouling point.
fn add_turnout_type(book: &mut RuleBook) {
    let (types, usual) = (&mut book.rules.turnout_types, super::Rules::default().turnout_types);
    let Some(model) = types.last().or(usual.first()) else { return };
    let mut names = (1..).map(|number| format!("new {number}"));
    let name = names.find(|name| types.iter().all(|turnout| turnout.name != *name));
    types.push(TurnoutType { name: name.unwrap_or_default(), ..model.clone() });
}

impl RuleField {
    /// The value without its unit. Empty if there is no such row.
    pub fn text(&self, book: &RuleBook, row: usize) -> String {
        (self.get)(book, row).map(Figure::text).unwrap_or_default()
    }

    /// The values to choose from. Empty for a field of free text.
    pub fn choices(&self, book: &RuleBook) -> &'static [&'static str] {
        (self.get)(book, 0).map_or(&[], Figure::choices)
    }

    /// Sets the value from typed text. It does not check the book as a whole.
    pub fn enter(&self, book: &mut RuleBook, row: usize, text: &str) -> Entered<()> {
        (self.get_mut)(book, row).ok_or("That row is gone.")?.enter(text.trim(), self.unit)
    }

    fn with_unit(&self, book: &RuleBook, row: usize) -> String {
        format!("{} {}", self.text(book, row), self.unit).trim_end().into()
    }
}

impl RuleTable {
    pub fn row_count(&self, book: &RuleBook) -> usize {
        (0..).take_while(|&row| (self.columns[0].get)(book, row).is_some()).count()
    }
}

#[doc(hidden)]
impl RuleBook {
    /// Every figure and choice, in the order of [`RULE_GROUPS`].
    pub fn stated_rules(&self) -> Vec<StatedRule> {
        let mut stated = Vec::new();
        for group in RULE_GROUPS {
            let mut state = |row: &str, field: &RuleField, number| {
                let (row, value) = (row.into(), field.with_unit(self, number));
                stated.push(StatedRule { group: group.title, row, title: field.title, value });
            };
            if let Some(table @ RuleTable { columns: [key, others @ ..], .. }) = &group.table {
                for number in 0..table.row_count(self) {
                    let row = format!("{} {}", key.title, key.with_unit(self, number));
                    for column in others {
                        state(&row, column, number);
                    }
                }
            }
            for field in group.fields {
                state("", field, 0);
            }
        }
        stated
    }
}

/// A type of value that a rule may have.
trait Figure {
    fn text(&self) -> String;

    fn enter(&mut self, text: &str, unit: &str) -> Entered<()>;

    fn choices(&self) -> &'static [&'static str] {
        &[]
    }
}

impl Figure for String {
    fn text(&self) -> String {
        self.clone()
    }

    fn enter(&mut self, text: &str, _: &str) -> Entered<()> {
        *self = text.into();
        Ok(())
    }
}

impl Figure for bool {
    fn text(&self) -> String {
        if *self { "yes" } else { "no" }.into()
    }

    fn enter(&mut self, text: &str, _: &str) -> Entered<()> {
        *self = match text {
            "yes" => true,
            "no" => false,
            _ => return Err("Choose yes or no.".into()),
        };
        Ok(())
    }

    fn choices(&self) -> &'static [&'static str] {
        &["yes", "no"]
    }
}

macro_rules! quantity {
    ($type:ty, |$text:ident, $unit:pat_param| $read:expr) => {
        impl Figure for $type {
            fn text(&self) -> String {
                format!("{self:#}")
            }

            fn enter(&mut self, $text: &str, $unit: &str) -> Entered<()> {
                *self = $read;
                Ok(())
            }
        }
    };
}

const TOO_LARGE: &str = "That is too large.";

quantity!(Length, |text, _| typed::length(text)?);
quantity!(Speed, |text, _| typed::speed(text)?);
quantity!(Seconds, |text, _| {
    Self::new(typed::quantity(text, &[("s", 1.0), ("min", 60.0)])?).ok_or(TOO_LARGE)?
});
quantity!(Factor, |text, unit| Self::new(typed::quantity(text, &[(unit, 1.0)])?)
    .ok_or(TOO_LARGE)?);
