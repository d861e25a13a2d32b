//! A column of the portal's table: which titles name it, and how its cells are read.

use pointwork_layout::typed::{self, Entered};

use crate::header::{Column, Measure, Role, Title};
use crate::numbers::Notation;
use crate::sheet::Cell;
use crate::values;

pub struct Field {
    pub(super) title: &'static str,
    parsed_title: Title,
    holds: Holds,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Text,
    Direction,
    SignalKind,
    Metres,
    Kilometres,
    Speed,
    Gradient,
}

impl Field {
    pub fn new(title: &'static str, holds: Holds) -> Self {
        Self { title, parsed_title: Title::parse(title), holds }
    }

    /// The field as the column with this index, in the unit that the table shows.
    pub(super) fn column(&self, index: usize) -> Column {
        let (role, unit) = match self.holds {
            Holds::Text => (Role::Name, None),
            Holds::Direction => (Role::Direction, None),
            Holds::SignalKind => (Role::Type, None),
            Holds::Metres => (Role::Length, Some("m")),
            Holds::Kilometres => (Role::Length, Some("km")),
            Holds::Speed => (Role::Speed, Some("km/h")),
            Holds::Gradient => (Role::Gradient, Some("‰")),
        };
        Column { unit, ..Column::new(index, role, self.parsed_title.clone()) }
    }

    /// Whether this is the field's own title, in whatever unit.
    pub(super) fn is_titled(&self, title: &Title) -> bool {
        let field_title = &self.parsed_title;
        let is_offset = |title: &Title| title.measure == Some(Measure::Offset);
        // `Offset` has no name but its measure.
        title.name == field_title.name
            && (is_offset(title) || !is_offset(field_title))
            && self.admits(title)
    }

    /// Whether this is another word that a file may have for the field. Without a track, a file
    /// takes a place for a kilometrage, unless its title says that it is an offset.
    pub(super) fn is_meant(&self, title: &Title, has_track: bool) -> bool {
        let is_offset = has_track || title.measure == Some(Measure::Offset);
        title.role().is_some_and(|role| Some(role) == self.parsed_title.role())
            && (!self.has_role_of_place() || (self.holds == Holds::Metres && is_offset))
            && self.admits(title)
    }

    fn has_role_of_place(&self) -> bool {
        matches!(self.parsed_title.role(), Some(Role::From | Role::To))
    }

    /// Whether the field can read numbers as this title gives them.
    fn admits(&self, title: &Title) -> bool {
        title.remark.is_empty()
            && match self.holds {
                Holds::Text | Holds::Direction | Holds::SignalKind => {
                    (title.unit, title.is_place)
                        == (self.parsed_title.unit, self.parsed_title.is_place)
                }
                Holds::Metres if self.has_role_of_place() => {
                    title.measure != Some(Measure::Kilometrage)
                }
                Holds::Metres | Holds::Kilometres | Holds::Speed | Holds::Gradient => true,
            }
    }

    /// A cell as it would be typed into the field.
    pub(super) fn value(
        &self,
        column: &Column,
        cell: &Cell,
        notation: Notation,
    ) -> Entered<String> {
        let quantity = || values::quantity(column, cell, notation);
        Ok(match self.holds {
            Holds::Text => cell.text.clone(),
            Holds::Direction => values::direction(&cell.text)?
                .map_or("both", |direction| direction.pick("forward", "backward"))
                .into(),
            // The field itself knows the kinds of other objects.
            Holds::SignalKind => {
                values::signal_kind(&cell.text).map_or(&*cell.text, |kind| kind.noun()).into()
            }
            // A release speed may be a word, such as `national`.
            Holds::Speed if !cell.text.contains(char::is_numeric) => cell.text.to_lowercase(),
            Holds::Speed => format!("{:#}", typed::speed(&quantity()?)?),
            Holds::Metres => format!("{:#}", values::length(&quantity()?)?),
            Holds::Kilometres => quantity()?,
            Holds::Gradient => format!("{:#}", values::gradient(&quantity()?)?),
        })
    }
}
