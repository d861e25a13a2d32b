//! Cells pasted from a spreadsheet into an element table. The reader of CSV files reads them.

use pointwork_layout::{Change, Id, Length, Object, ObjectKind, Range, RangeKind};
use pointwork_tables::Report;
use pointwork_tables::paste::{self, FileKind, Holds, Pasted, PastedCell, PastedRow};

use super::ElementTable;
use crate::choices;
use crate::entry::Entered;
use crate::fields::{Field, Property};

const BEYOND_THE_TABLE: &str =
    "The pasted cells reach beyond the table. To add rows, copy the column titles too.";

impl ElementTable {
    /// Takes cells copied from a spreadsheet, and returns the number of rows.
    ///
    /// A whole signal, gradient or speed table is applied as its file would be. Under other column
    /// titles, each row names its element by Id or Name; in the tables of objects and ranges a new
    /// one is added. Without titles, the cells fill `rows` from `column` on.
    pub fn paste(
        self,
        change: &mut Change<'_>,
        text: &str,
        rows: &[Id],
        column: usize,
    ) -> Entered<usize> {
        let fields = self.columns();
        let described =
            fields.iter().map(|field| paste::Field::new(field.title, self.holds(field)));
        let described = Vec::from_iter(described);
        let pasted = Pasted::split(text, &described)?;
        if let Some(kind) = self.file_kind()
            && let Some((count, report)) = pasted.apply(change, kind)?
        {
            tell_report(change, report);
            return Ok(count);
        }

        let mut side_effects = Vec::new();
        let count = if let Some((mut pasted_rows, report)) = pasted.titled_rows()? {
            for row in &mut pasted_rows {
                let id = self
                    .element_for(change, &fields, row)
                    .map_err(|error| format!("Row {}: {error}", row.number))?;
                row.cells.retain(|cell| fields[cell.field].is_editable());
                side_effects.extend(enter(change, &id, &fields, row)?);
            }
            tell_report(change, report);
            pasted_rows.len()
        } else {
            let fitting = pasted.untitled_rows(column).filter(|found| found.len() <= rows.len());
            let pasted_rows = fitting.ok_or_else(|| {
                pasted.refusal_of_titles().unwrap_or_else(|| BEYOND_THE_TABLE.into())
            })?;
            for (row, id) in pasted_rows.iter().zip(rows) {
                let entered = enter(change, id, &fields, row).map_err(|error| {
                    pasted.refusal_of_titles().filter(|_| row.number == 1).unwrap_or(error)
                });
                side_effects.extend(entered?);
            }
            pasted_rows.len()
        };
        choices::tell(change, &side_effects);
        Ok(count)
    }

    fn file_kind(self) -> Option<FileKind> {
        match self {
            Self::Signals => Some(FileKind::Signals),
            Self::Ranges => Some(FileKind::Profile),
            Self::Objects | Self::Nodes | Self::Tracks => None,
        }
    }

    fn holds(self, field: &Field) -> Holds {
        match (field.property, field.unit) {
            (Property::Direction, _) => Holds::Direction,
            (Property::Kind, _) if self == Self::Signals => Holds::SignalKind,
            (_, "m") => Holds::Metres,
            (_, "km") => Holds::Kilometres,
            (_, "km/h") => Holds::Speed,
            (_, "‰") => Holds::Gradient,
            _ => Holds::Text,
        }
    }

    /// The element that a row names. A new element is added blank, for the row's cells to fill in.
    fn element_for(
        self,
        change: &mut Change<'_>,
        fields: &[&Field],
        row: &PastedRow,
    ) -> Entered<Id> {
        let cell = |property| {
            let cell = row.cells.iter().find(|cell| fields[cell.field].property == property)?;
            Some(cell.value.as_deref().unwrap_or(&cell.text)).filter(|text| !text.is_empty())
        };
        let project = change.project();
        let id = match (cell(Property::Id), cell(Property::Name)) {
            (Some(id), _) => Id::from(id),
            (None, Some(name)) => {
                let mut called = self.rows(project, name, (0, false));
                called.retain(|id| project.label(id) == name);
                match &called[..] {
                    [] => project.fresh_id(&format!("{name}.")),
                    [id] => id.clone(),
                    _ => {
                        return Err(format!(
                            "{} elements are called “{name}”. Add an Id column.",
                            called.len()
                        ));
                    }
                }
            }
            (None, None) => project.fresh_id(if self == Self::Ranges { "R" } else { "O" }),
        };
        match project.element(&id) {
            Some(element) if element.category() == self.category() => return Ok(id),
            Some(other) => return Err(format!("{id} is the id of a {}.", other.noun())),
            None => {}
        }

        // Nothing that a new element needs is filled in with a guess.
        let kind = cell(Property::Kind).unwrap_or_default().to_lowercase();
        let mut needed = match self {
            Self::Signals => {
                vec![Property::Kind, Property::Track, Property::Offset, Property::Direction]
            }
            Self::Objects => vec![Property::Kind, Property::Track, Property::Offset],
            Self::Ranges => vec![Property::Kind, Property::Track, Property::From, Property::To],
            Self::Nodes | Self::Tracks => {
                return Err(format!("There is no {id}. Track and points are added by drawing."));
            }
        };
        let by_kind = [
            ("sign", Property::Direction),
            ("board", Property::Direction),
            ("gradient", Property::Gradient),
            ("speed", Property::Speed),
            ("kilo", Property::StartsAt),
            ("kilo", Property::Direction),
            ("inhibition", Property::Brake),
        ];
        needed.extend(
            by_kind
                .into_iter()
                .filter(|(word, _)| kind.contains(word))
                .map(|(_, property)| property),
        );
        if let Some(missing) = needed.into_iter().find(|&property| cell(property).is_none()) {
            return Err(format!("A new element needs its {}.", missing.title()));
        }
        match self {
            Self::Ranges => change.insert(Range::new(
                id.clone(),
                "",
                Length::ZERO..Length::ZERO,
                RangeKind::ReducedAdhesion,
            )),
            _ => change.insert(Object::new(id.clone(), "", Length::ZERO, ObjectKind::Detector)),
        }
        Ok(id)
    }
}

/// Enters a row's cells. Returns what a new kind did to fields that the paste has no column for.
fn enter(
    change: &mut Change<'_>,
    id: &Id,
    fields: &[&Field],
    row: &PastedRow,
) -> Entered<Vec<String>> {
    let old = change.project().element(id).ok_or("The element is gone.")?;
    for PastedCell { field, text, value } in &row.cells {
        let field = fields[*field];
        // A cell that comes back as it left is no change, even if it could be read in two ways.
        let is_unchanged = field.value(change.project(), &old).as_ref() == Some(text);
        let value = value.clone().or_else(|error| is_unchanged.then(|| text.clone()).ok_or(error));
        value
            .and_then(|value| field.enter(change, id, &value))
            .map_err(|error| format!("Row {}, {}: {error}", row.number, field.title))?;
    }
    let entered = Vec::from_iter(row.cells.iter().map(|cell| fields[cell.field].property));
    Ok(choices::side_effects(change.project(), &old, &entered))
}

fn tell_report(change: &mut Change<'_>, report: Report) {
    for line in report.assumed {
        change.remark(format!("Assumed, {line}."));
    }
    for line in report.skipped {
        change.remark(format!("Skipped, {line}."));
    }
}
