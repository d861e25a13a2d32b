//! The arguments for telegrams and the links' documents.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use pointwork_reports::interfaces::Interface;

use super::one_of;

#[derive(Subcommand)]
pub enum Telegram {
    /// Shape a balise telegram's user data, with the lowest sb and then the lowest esb
    #[command(
        after_help = "Example: pointwork telegram shape A0007F800000FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFC0"
    )]
    Shape {
        #[arg(required = true)]
        hex: Vec<String>,
        /// Use these scrambling bits
        #[arg(long, requires = "esb")]
        sb: Option<u16>,
        /// Use these extra shaping bits
        #[arg(long, requires = "sb")]
        esb: Option<u16>,
    },
    /// Test a shaped balise telegram, and print its user data
    #[command(after_help = "Example: pointwork telegram unshape \"$(cat shaped.txt)\"")]
    Unshape {
        #[arg(required = true)]
        hex: Vec<String>,
    },
    /// Print a telegram field by field. A balise telegram may be user data or shaped
    #[command(after_help = "Example: pointwork telegram decode --packet 0C4092A001FF8009000")]
    Decode {
        #[arg(required = true)]
        hex: Vec<String>,
        /// Read one ETCS packet, with no header
        #[arg(long, conflicts_with_all = ["link", "project"])]
        packet: bool,
        #[arg(long, default_value = "balise", value_parser = one_of(&Interface::ALL, Interface::name), ignore_case = true)]
        link: Interface,
        /// The project that gives the link's settings, codes and routes
        #[arg(long, value_name = "FILE")]
        project: Option<PathBuf>,
    },
    /// Make a balise telegram's user data from its fields. L_PACKET may be left out
    #[command(
        after_help = "Example: pointwork telegram encode --packet NID_PACKET=137 Q_DIR=1 Q_SRSTOP=0"
    )]
    Encode {
        #[arg(required = true, value_name = "NAME=VALUE")]
        fields: Vec<String>,
        /// Encode one packet, with no header
        #[arg(long, conflicts_with = "short")]
        packet: bool,
        /// Encode a short telegram
        #[arg(long)]
        short: bool,
    },
}

#[derive(Args)]
pub struct Interfaces {
    pub file: PathBuf,
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// Also write the project with all numbers pinned. It may be FILE itself
    #[arg(long, value_name = "PROJECT.json")]
    pub pin: Option<PathBuf>,
}
