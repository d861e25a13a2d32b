//! Refuses a gradient or speed table that would skip a column which limits where its values hold.
//!
//! Without `To`, `Direction` or `Track`, a value holds further than its author meant. No list has
//! every title in every language, so a skipped column is judged by its cells too.

use std::collections::BTreeSet;

use pointwork_layout::Length;

use crate::header::{Column, Role, Title, is_in};
use crate::numbers::DecimalMark;
use crate::places::Places;
use crate::report::Notes;
use crate::sheet::Row;
use crate::table::InputTable;
use crate::{TableError, values};

const REMARK_TITLES: &str =
    "remark remarks note notes comment comments bemerkung bemerkungen anmerkung kommentar";
const DIRECTION_TITLES: &str = "sens senso sentido direzione dirección direção richting rijrichting \
                                kierunek směr smer retning riktning suunta irány направление 方向";
/// Words for one way that are not read, since their language is not, or railways disagree on them.
const ONE_WAY_WORDS: &str = "up down dn northbound southbound eastbound westbound inbound outbound \
    odd even ab ba a-b b-a > < -> <- → ← ↑ ↓ gegen richtung gegenrichtung hin rück auf pair impair \
    croissant décroissant montant descendant aller retour pari dispari crescente decrescente par \
    impar creciente decreciente ascendente descendente ida vuelta oplopend aflopend stigende \
    fallende faldende stigande fallande parzysty nieparzysty sudý lichý чётное нечётное 上り 下り \
    上行 下行 uphill downhill steigung gefälle";
/// A column of directions has a word for each way, and one for both.
const MAX_DIRECTION_WORDS: usize = 3;

struct Skipped<'t, 's> {
    table: &'t InputTable<'s>,
    index: usize,
    title: Title,
}

pub fn check(table: &InputTable<'_>, places: &Places<'_>) -> Result<(), TableError> {
    for (index, title) in table.skipped_columns() {
        if is_in(REMARK_TITLES, &title.name) {
            continue;
        }
        let column = Skipped { table, index, title };
        let has_end = table.has(Role::To) || table.has(Role::Length);
        let (holds, remedy) = if !has_end && column.holds_ends(places) {
            ("where each stretch ends", "title it “To”")
        } else if !table.has(Role::Direction) && column.holds_directions() {
            let remedy = match table.has(Role::Speed) {
                true => "title it “Direction” and write forward, backward or both",
                false => "make falling gradients negative and remove it",
            };
            ("directions", remedy)
        } else if !table.has(Role::Track) && column.holds_tracks(places) {
            ("tracks", "title it “Track”")
        } else {
            continue;
        };
        let subject = match &*column.title.text {
            "" => "this column without a title".into(),
            text => format!("the column “{text}”"),
        };
        return Err(table.title_at(index).error(format!(
            "{subject} would be skipped, but seems to give {holds}; if it does, {remedy}, and \
             otherwise title it “Remark”"
        )));
    }
    Ok(())
}

impl<'s> Skipped<'_, 's> {
    fn texts(&self) -> impl Iterator<Item = &'s str> {
        self.table.rows.iter().filter_map(|row| Some(&*row.get(self.index)?.text))
    }

    /// Whether at least half of the rows have a place here, and none lies before its row's start.
    /// Numbers that all lie beyond the tracks, as years may, would end no stretch.
    fn holds_ends(&self, places: &Places<'_>) -> bool {
        let table = self.table;
        let Some(from) = table.column(Role::From).filter(|_| self.title.role().is_none()) else {
            return false;
        };
        let column = Column::new(self.index, Role::To, self.title.clone());
        let column = Column { unit: column.unit.or(from.unit), ..column };
        let has_track_beyond = |row: &'s Row, end: Length| {
            let named = places.named(table, row, &mut Notes::default());
            named.is_ok_and(|named| places.has_track_beyond(table.measure, &named, end))
        };
        [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| {
            let stretches = Vec::from_iter(table.rows.iter().filter_map(|&row| {
                let start = table.place(row, Role::From).ok()?;
                Some((row, start, table.place_in(&column, row, mark)?))
            }));
            stretches.len() * 2 >= table.rows.len()
                && stretches.iter().all(|(_, start, end)| start <= end)
                && stretches
                    .iter()
                    .any(|&(row, start, end)| start < end && has_track_beyond(row, end))
        })
    }

    fn holds_directions(&self) -> bool {
        let words = BTreeSet::from_iter(self.texts().map(str::to_lowercase));
        let is_one_way = |word: &String| {
            is_in(ONE_WAY_WORDS, word) || matches!(values::direction(word), Ok(Some(_)))
        };
        is_in(DIRECTION_TITLES, &self.title.name)
            || (words.len() <= MAX_DIRECTION_WORDS && words.iter().any(is_one_way))
    }

    fn holds_tracks(&self, places: &Places<'_>) -> bool {
        self.title.role().is_none() && self.texts().all(|text| places.is_track(text))
    }
}
