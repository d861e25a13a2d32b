//! The arguments for taking layouts in and out, and for the map.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use pointwork_layout::Length;
use pointwork_layout::map::FINEST_TOLERANCE;

/// The steps of an import are done in the order of these options.
#[derive(Args)]
pub struct Import {
    pub file: PathBuf,
    #[arg(short, long, value_name = "PROJECT.json")]
    pub output: PathBuf,
    /// The kinds of railway to take from OpenStreetMap, such as rail,light_rail. By default rail
    #[arg(long = "railway", value_name = "KINDS", value_delimiter = ',')]
    pub railways: Vec<String>,
    /// Give the project this rule book: a built-in one, or else a file
    #[arg(long, value_name = "NAME-OR-FILE")]
    pub rules: Option<PathBuf>,
    /// Cut out the tracks in this box, given in degrees or in the project's coordinates
    #[arg(long, value_name = "W,S,E,N", value_parser = numbers::<4>, allow_hyphen_values = true)]
    pub area: Option<[f64; 4]>,
    /// Cut out the tracks around the element with this id or name
    #[arg(long, value_name = "ELEMENT", conflicts_with = "area")]
    pub around: Option<String>,
    /// How far around that element to cut, in metres along the rails
    #[arg(long, value_name = "M", default_value = "1000", value_parser = metres, requires = "around")]
    pub within: Length,
    /// A gradient, speed, signal or survey table in CSV or XLSX
    #[arg(long = "table", value_name = "TABLE")]
    pub tables: Vec<PathBuf>,
    /// The tables' code page, such as windows-1250, where they do not show it
    #[arg(long, value_name = "NAME", requires = "tables")]
    pub encoding: Option<String>,
    /// The tables' decimal mark, where they do not show it
    #[arg(long, value_name = "MARK", requires = "tables")]
    pub decimal: Option<Decimal>,
    /// Fit straights, arcs and clothoids to all polylines, within this many metres
    #[arg(long, value_name = "M", value_parser = tolerance)]
    pub fit: Option<Length>,
    /// Take gradients from heights, wherever there are any
    #[arg(long)]
    pub gradients_from_heights: bool,
    /// Tie bans, overlaps, waivers, pins and scenarios to their rails, so that they outlast text edits
    #[arg(long)]
    pub anchor: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Args)]
pub struct Convert {
    pub file: PathBuf,
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format to write. By default the output's extension decides
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
    /// The version of railML to write. The default is 3.2
    #[arg(long, value_name = "VERSION")]
    pub railml_version: Option<RailmlVersion>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RailmlVersion {
    #[value(name = "3.2")]
    V3_2,
    #[value(name = "3.3")]
    V3_3,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// railML 3, with routes
    #[value(alias = "xml", alias = "railmlx")]
    Railml,
    Railjson,
    Geojson,
    /// A script for MariaDB, PostgreSQL and SQLite
    Sql,
    #[value(alias = "db", alias = "sqlite3")]
    Sqlite,
}

#[derive(Args)]
#[command(group(ArgGroup::new("place").required(true).args(["track", "at"])))]
pub struct Locate {
    pub file: PathBuf,
    #[arg(long, value_name = "ID", requires = "offset")]
    pub track: Option<String>,
    /// The place on the track, in metres from its start
    #[arg(long, value_name = "M", value_parser = metres, conflicts_with = "at")]
    pub offset: Option<Length>,
    /// Easting and northing, or longitude and latitude
    #[arg(long, value_name = "X,Y", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub at: Option<[f64; 2]>,
    /// How many tracks to list for --at
    #[arg(long, value_name = "N", default_value = "3")]
    pub nearest: NonZeroUsize,
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers = text
        .split(',')
        .map(|part| part.trim().parse().ok().filter(|number: &f64| number.abs() <= 1e8));
    let numbers = numbers.collect::<Option<Vec<_>>>().and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or(format!("it takes {N} numbers, with commas between them and decimal points"))
}

fn metres(text: &str) -> Result<Length, String> {
    let length = text.trim().parse().ok().and_then(Length::from_metres);
    length
        .filter(|&length| length >= Length::ZERO)
        .ok_or("it takes a number of metres, from 0".into())
}

fn tolerance(text: &str) -> Result<Length, String> {
    let length = metres(text)?;
    if length.metres() < FINEST_TOLERANCE {
        return Err(format!("it must be at least {FINEST_TOLERANCE}"));
    }
    Ok(length)
}
