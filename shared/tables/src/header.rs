//! Finds the row of titles, and tells from it what the table and its columns hold.

use crate::sheet::{Row, Sheet};

/// A cell with more bytes than this is prose, and no title.
const MAX_TITLE_BYTES: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Gradients, speeds or both.
    Profile,
    Signals,
    Survey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Track,
    /// A row's only place, or the start of its stretch.
    From,
    To,
    Length,
    Gradient,
    Speed,
    Direction,
    Id,
    Name,
    Type,
    Easting,
    Northing,
    Longitude,
    Latitude,
    Height,
    System,
}

/// Each title without its unit, its spaces and the words that say how a place is measured.
const TITLES: [(Role, &str); 16] = [
    (
        Role::Track,
        "track trackid trackname trackno tracknumber trackref road edge gleis gleisnr gleisnummer gleisname",
    ),
    (Role::From, "from start begin beginning at changepoint von ab anfang beginn"),
    (Role::To, "to end until finish bis ende"),
    (Role::Length, "length länge laenge"),
    (
        Role::Gradient,
        "gradient gradients grade slope incline inclination neigung längsneigung laengsneigung",
    ),
    (
        Role::Speed,
        "speed speeds speedlimit linespeed maxspeed maximumspeed permissiblespeed permittedspeed \
         limit vmax v velocity geschwindigkeit höchstgeschwindigkeit streckengeschwindigkeit vzg",
    ),
    (
        Role::Direction,
        "direction dir facing orientation traveldirection directionoftravel signaldirection \
         richtung fahrtrichtung wirkrichtung",
    ),
    (Role::Id, "id identifier signalid"),
    (
        Role::Name,
        "name label designation signal signals signalname signalno signalnumber bezeichnung \
         signalbezeichnung",
    ),
    (Role::Type, "type kind function signaltype signalkind typ art signaltyp signalart"),
    (Role::Easting, "easting eastings east e x xcoordinate"),
    (Role::Northing, "northing northings north n y ycoordinate"),
    (Role::Longitude, "longitude lon long lng"),
    (Role::Latitude, "latitude lat"),
    (Role::Height, "height elevation elev altitude alt level raillevel z h"),
    (Role::System, "crs srs srid epsg epsgcode coordinatesystem"),
];
const KILOMETRAGE_WORDS: &str =
    "kilometrage kilometreage kilometerage chainage stationing kp kilometrierung";
const OFFSET_WORDS: &str = "offset";
const PLACE_WORDS: &str = "position pos location distance";

/// Each unit as `typed` spells it, and then its spellings in a title.
const UNITS: [(&str, &str); 13] = [
    ("m", "m metre metres meter meters"),
    ("km", "km kilometre kilometres kilometer kilometers"),
    ("cm", "cm"),
    ("mm", "mm"),
    ("ft", "ft feet"),
    ("yd", "yd yds yards"),
    ("km/h", "kmh kph kmph"),
    ("mph", "mph"),
    ("m/s", "mps"),
    ("‰", "permille permil promille"),
    ("%", "percent pct"),
    (ONE_IN, "onein"),
    ("°", "deg degree degrees"),
];
pub const ONE_IN: &str = "1 in n";

/// Spellings of units that would fall apart into words, each with the one word that replaces it.
const SIGNS: [(&str, &str); 18] = [
    ("km/hr", "kmh"),
    ("km/h", "kmh"),
    ("km h", "kmh"),
    ("mm/m", "permille"),
    ("m/km", "permille"),
    ("m/s", "mps"),
    ("‰", "permille"),
    ("o/oo", "permille"),
    ("%o", "permille"),
    ("%0", "permille"),
    ("per mille", "permille"),
    ("per mil", "permille"),
    ("per cent", "percent"),
    ("%", "percent"),
    ("1 in", "onein"),
    ("1:", "onein"),
    ("1/", "onein"),
    ("°", "deg"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Offset,
    Kilometrage,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    pub role: Role,
    pub title: String,
    pub unit: Option<&'static str>,
    /// Whether the title has no unit, so that `unit` is the usual one.
    pub is_unit_assumed: bool,
    /// How the column measures a place, if its title says so.
    pub measure: Option<Measure>,
    /// What stands in brackets and is no unit.
    pub remark: String,
}

/// A column's title, taken apart.
#[derive(Clone)]
pub struct Title {
    pub text: String,
    /// The words before any bracket, joined, without those for a unit or a place.
    pub name: String,
    pub unit: Option<&'static str>,
    pub measure: Option<Measure>,
    /// What stands in brackets and is no unit.
    pub remark: String,
    pub is_place: bool,
}

pub struct Header {
    pub kind: Kind,
    pub columns: Vec<Column>,
    /// The sheet's rows that the header takes: two if the units stand in a separate row.
    pub rows: std::ops::Range<usize>,
}

impl Header {
    pub fn find(sheet: &Sheet) -> Option<Self> {
        sheet.possible_title_rows().find_map(|at| {
            let (titles, rows) = titles_with_units(sheet, at);
            let known = titles
                .into_iter()
                .filter_map(|(index, title)| Some(Column::new(index, title.role()?, title)));
            let columns = Vec::from_iter(known);
            Some(Self { kind: Kind::of(&columns)?, columns, rows })
        })
    }
}

/// The cells of a row as titles, each with its column, and the rows that they take: two if the
/// units stand in the next row.
pub fn titles_with_units(
    sheet: &Sheet,
    at: usize,
) -> (Vec<(usize, Title)>, std::ops::Range<usize>) {
    let row = &sheet.rows[at];
    let units = sheet.rows.get(at + 1).filter(|below| holds_units(below, row));
    let short = row.cells.iter().filter(|(_, cell)| cell.text.len() <= MAX_TITLE_BYTES);
    let titles = short.map(|(index, cell)| {
        let title = match units.and_then(|below| below.get(*index)).filter(|&unit| unit != cell) {
            Some(unit) => Title::parse(&format!("{} ({})", cell.text, unit.text)),
            None => Title::parse(&cell.text),
        };
        (*index, title)
    });
    (titles.collect(), at..at + 1 + usize::from(units.is_some()))
}

fn holds_units(row: &Row, titles: &Row) -> bool {
    let differing = row.cells.iter().filter(|(index, cell)| titles.get(*index) != Some(cell));
    let words = Vec::from_iter(differing.flat_map(|(_, cell)| words(&cell.text)));
    !words.is_empty() && words.iter().all(|word| unit(word).is_some())
}

impl Kind {
    fn of(columns: &[Column]) -> Option<Self> {
        use Role::*;
        let has = |roles: &[Role]| columns.iter().any(|column| roles.contains(&column.role));
        let says_signal =
            columns.iter().any(|column| column.title.to_lowercase().contains("signal"));
        let is_list = has(&[Id, Name]) && has(&[From]) && !has(&[To]);
        let is_profile = has(&[Gradient, Speed]) && has(&[From]);
        if is_list && (says_signal || has(&[Type]) && !is_profile) {
            Some(Self::Signals)
        } else if has(&[Easting, Longitude]) && has(&[Northing, Latitude]) {
            Some(Self::Survey)
        } else if is_profile {
            Some(Self::Profile)
        } else {
            (has(&[Height]) && has(&[Track, From])).then_some(Self::Survey)
        }
    }

    pub fn reads(self, role: Role) -> bool {
        use Role::*;
        let roles: &[Role] = match self {
            Self::Profile => &[To, Length, Gradient, Speed, Direction],
            Self::Signals => &[Id, Name, Type, Direction],
            Self::Survey => &[Easting, Northing, Longitude, Latitude, Height, System],
        };
        matches!(role, Track | From) || roles.contains(&role)
    }
}

impl Column {
    pub fn new(index: usize, role: Role, title: Title) -> Self {
        let Title { text, unit, measure, remark, .. } = title;
        Self { index, role, title: text, unit, is_unit_assumed: false, measure, remark }
    }
}

impl Title {
    pub fn parse(title: &str) -> Self {
        let (name, bracketed) = title.split_once(['(', '[']).unwrap_or((title, ""));
        let (mut name, mut remark) = (words(name), words(bracketed));
        let unit = name.iter().chain(&remark).find_map(|word| unit(word));
        let mut take = |list: &str| {
            let count = name.len() + remark.len();
            name.retain(|word| !is_in(list, word));
            remark.retain(|word| !is_in(list, word));
            name.len() + remark.len() < count
        };
        let [kilometrage, offset, place] =
            [KILOMETRAGE_WORDS, OFFSET_WORDS, PLACE_WORDS].map(&mut take);
        for (_, spellings) in UNITS {
            take(spellings);
        }
        take(if unit == Some(ONE_IN) { "in n x" } else { "in" });

        let measure = if offset {
            Some(Measure::Offset)
        } else {
            (kilometrage || unit == Some("km")).then_some(Measure::Kilometrage)
        };
        let is_place = place || measure.is_some();
        let (name, remark) = (name.concat(), remark.join(" "));
        Self { text: title.into(), name, unit, measure, remark, is_place }
    }

    pub fn role(&self) -> Option<Role> {
        let Self { name, unit, .. } = self;
        let titled_role =
            TITLES.iter().find(|(_, titles)| is_in(titles, name)).map(|&(role, _)| role);
        match titled_role {
            Some(Role::Track | Role::Name) | None if self.is_place => {
                is_in(" track signal along alongtrack ontrack", name).then_some(Role::From)
            }
            None if name.is_empty() && matches!(unit, Some("km/h" | "mph")) => Some(Role::Speed),
            None if name.is_empty() && *unit == Some("‰") => Some(Role::Gradient),
            role => role,
        }
    }
}

/// The unit that a text names, if it says nothing else.
pub fn unit_spelled(text: &str) -> Option<&'static str> {
    match &words(&text.to_lowercase())[..] {
        [word] => unit(word),
        _ => None,
    }
}

fn unit(word: &str) -> Option<&'static str> {
    UNITS.iter().find(|(_, spellings)| is_in(spellings, word)).map(|&(unit, _)| unit)
}

pub fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The words of a title, in lower case. `startKm` and `START_KM` are both two words.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.chars().take(MAX_TITLE_BYTES) {
        if last.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(if letter == '_' { ' ' } else { letter }.to_lowercase());
        last = letter;
    }
    let text =
        SIGNS.iter().fold(spaced, |text, (sign, word)| text.replace(sign, &format!(" {word} ")));
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
