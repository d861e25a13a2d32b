//! The command line. Scripts rely on these names: add to them freely, but rename nothing.

mod lab;
mod map;
mod proof;
mod release;
mod server;
mod telegram;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use pointwork_reports::ReportTable;

pub use lab::{Lab, Wiring};
pub use map::{Convert, Decimal, Format, Import, Locate, RailmlVersion};
pub use proof::Prove;
pub use release::{Amendments, Export, Key, NewKey, Passphrases, Sign, Stores, Verify};
pub use server::{Accounts, Audit, Backup, Restore, Serve, Storage};
pub use telegram::{Interfaces, Telegram};

/// Railway signalling: from a track layout to route tables, braking curves and signed images.
///
/// FILE is a Pointwork project, railML, PlanPro, RailJSON or OpenStreetMap data, gzipped or not. With
/// no command, the portal is served. Pointwork is not certified for safety use.
#[derive(Parser)]
#[command(name = "pointwork", version, after_help = "Example: pointwork routes station.railml")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print one JSON value, also when the input has errors
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Serve the portal and the team's API, and print the address
    #[command(after_help = "Example: pointwork serve --port 9000")]
    Serve(Serve),
    /// Make a project of a layout, or of a part of it, and apply tables to it
    #[command(
        after_help = "Example: pointwork import station.railml --table speeds.xlsx -o station.json"
    )]
    Import(Import),
    /// Write railML 3, RailJSON, GeoJSON, a SQL script or a SQLite database
    #[command(
        after_help = "Example: pointwork convert examples/valley-line.json -o valley.geojson"
    )]
    Convert(Convert),
    /// Give the coordinates of a place on a track, or the tracks nearest to coordinates
    #[command(
        after_help = "Example: pointwork locate examples/valley-line.json --track T1 --offset 300"
    )]
    Locate(Locate),
    /// Print a summary and the diagnostics
    #[command(after_help = "Example: pointwork check examples/junction.json")]
    Check { file: PathBuf },
    /// Print the route index table
    #[command(after_help = "Example: pointwork routes examples/figure-2.json")]
    Routes { file: PathBuf },
    /// Find one route from its index, as a receiver would
    #[command(after_help = "Example: pointwork route examples/figure-2.json a h 3")]
    Route {
        file: PathBuf,
        /// The id of the start signal
        start: String,
        /// The id of the end signal, buffer stop or open end
        end: String,
        /// The route's index among those from START to END, counted from 1
        index: u128,
    },
    /// Print the control table, or write it as CSV, XLSX or a report to print
    #[command(
        after_help = "Example: pointwork table examples/junction.json -o tables.xlsx -o report.html"
    )]
    Table(TableOptions),
    /// List the built-in rule books, or print one as JSON
    #[command(after_help = "Example: pointwork rules db > our-rules.json")]
    Rules {
        /// A built-in rule book, or a rule book's file to check and print in full
        name: Option<PathBuf>,
    },
    /// Print the interlocking's equations
    #[command(after_help = "Example: pointwork logic examples/passing-loop.json")]
    Logic {
        /// A project or layout, an interlocking's .bin or .hex image, or the folder of a release
        file: PathBuf,
    },
    /// Prove that the interlocking's logic is safe on the station's rails
    #[command(after_help = "Example: pointwork prove examples/junction.json -o proof.html")]
    Prove(Prove),
    /// Compare two versions: each change, its consequences, and what must be flashed
    #[command(after_help = "Example: pointwork diff old.json new.json -o changes.html")]
    Diff {
        /// A project, or a release's folder or interlocking image, whose control table is then compared
        old: PathBuf,
        new: PathBuf,
        /// A .csv, .xlsx or .html file to write
        #[arg(short, long = "output", value_name = "OUT")]
        outputs: Vec<PathBuf>,
    },
    /// Compute the braking curves of one train for one target
    #[command(after_help = "Example: pointwork curve examples/scenario.json --speeds 40,100,160")]
    Curve {
        #[arg(value_name = "SCENARIO.json")]
        scenario: PathBuf,
        /// The speeds in km/h. By default every 5 km/h, from the target's speed to the train's
        /// highest
        #[arg(long, value_delimiter = ',', value_parser = speed)]
        speeds: Vec<f64>,
    },
    /// Shape, unshape, decode or encode a telegram
    #[command(
        subcommand,
        after_help = "Example: pointwork telegram decode --packet 0C4092A001FF8009000"
    )]
    Telegram(Telegram),
    /// Write a document for each link, the code lists and a C header
    #[command(after_help = "Example: pointwork interfaces examples/junction.json -o interfaces")]
    Interfaces(Interfaces),
    /// Draw the plan as SVG, with a title block
    #[command(after_help = "Example: pointwork draw examples/junction.json -o plan.svg")]
    Draw {
        file: PathBuf,
        #[arg(short, long, value_name = "PLAN.svg")]
        output: PathBuf,
    },
    /// Make signing keys
    #[command(subcommand, after_help = "Example: pointwork key generate -o designer.pem")]
    Key(Key),
    /// Make and replace the trust stores of units
    #[command(
        subcommand,
        after_help = "Example: pointwork trust create -o trust.store --key designer.pub.pem checker.pub.pem --threshold 2"
    )]
    Trust(Stores),
    /// Write a signed release: a .bin and a .hex image for each unit, and their manifest
    #[command(
        after_help = "Example: pointwork export examples/junction.json --key designer.pem -o images"
    )]
    Export(Export),
    /// Add a signature to a release, an image or a trust store
    #[command(
        after_help = "Example: pointwork sign images --project examples/junction.json --key checker.pem"
    )]
    Sign(Sign),
    /// Show an image, a manifest or a trust store: sections, sizes, signers and contents
    #[command(after_help = "Example: pointwork inspect images/interlocking.bin")]
    Inspect {
        #[arg(value_name = "IMAGE")]
        file: PathBuf,
        /// A public key whose signature to check
        #[arg(long = "key", value_name = "PUB.pem", num_args = 1..)]
        keys: Vec<PathBuf>,
    },
    /// Verify images as a field unit would, in two independent channels
    #[command(after_help = "Example: pointwork verify images --key designer.pub.pem")]
    Verify(Verify),
    /// Run the railway from its images: acceptance tests, random traffic, scenarios, or real equipment
    #[command(
        after_help = "Example: pointwork lab examples/junction.json --commission -o report.html -o junit.xml"
    )]
    Lab(Lab),
    /// Add the server's accounts, and set their passwords
    #[command(subcommand, after_help = "Example: pointwork account add designer")]
    Account(Accounts),
    /// Check the server's audit log, and every revision against it
    #[command(after_help = "Example: pointwork audit --data /var/lib/pointwork")]
    Audit(Audit),
    /// Write all that the server holds to a file, also while it serves
    #[command(after_help = "Example: pointwork backup -o monday.backup")]
    Backup(Backup),
    /// Fill a database of either engine from a backup, also while it is served
    #[command(after_help = "Example: pointwork restore monday.backup --data restored")]
    Restore(Restore),
    /// Print the JSON Schema of the project file
    #[command(after_help = "Example: pointwork schema > project.schema.json")]
    Schema,
    /// Print the script that lets a shell complete these commands
    #[command(after_help = "Example: pointwork completions bash > pointwork.bash")]
    Completions { shell: clap_complete::Shell },
    /// Write a man page for each command
    #[command(after_help = "Example: pointwork man -o man1")]
    Man {
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
}

impl Command {
    pub fn by_default() -> Self {
        Self::Serve(Serve {
            port: None,
            host: server::LOOPBACK.into(),
            storage: Storage::default(),
        })
    }

    /// Whether the command prompts, prints as it goes, or knows how far it has come. Such a command
    /// shows its progress itself.
    pub fn uses_the_terminal(&self) -> bool {
        use Command::{Account, Export, Import, Key, Lab, Prove, Serve, Sign};
        matches!(
            self,
            Account(_) | Export(_) | Import(_) | Key(_) | Lab(_) | Prove(_) | Serve(_) | Sign(_)
        )
    }
}

fn speed(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|kmh| (0.0..=1000.0).contains(kmh))
        .ok_or("a speed is a number from 0 to 1000")
}

#[derive(Args)]
pub struct TableOptions {
    pub file: PathBuf,
    /// The one table to print in columns, or to write as CSV. The other outputs have all tables
    #[arg(long, value_name = "NAME", value_parser = one_of(&ReportTable::ALL, ReportTable::title), ignore_case = true)]
    pub sheet: Option<ReportTable>,
    /// A .csv, .xlsx or .html file to write
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
}

/// A parser that takes the name of one of `all`, in any case.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| {
        all.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&given))
    };
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice)))
        .try_map(move |given| find(given).ok_or("it is none of these"))
}
