//! The arguments for the server and its database.

use std::path::PathBuf;

use clap::{Args, Subcommand};

pub const LOOPBACK: &str = "127.0.0.1";

#[derive(Args)]
pub struct Serve {
    /// The port. By default the first free port of 8080 to 8084, or else any. 0 takes any free port
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    #[arg(long, value_name = "H", default_value = LOOPBACK)]
    pub host: String,
    #[command(flatten)]
    pub storage: Storage,
}

#[derive(Args, Default)]
pub struct Storage {
    /// The folder of the SQLite database. By default `pointwork` in the user's data folder
    #[arg(long, value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// A PostgreSQL database to use in place of SQLite, as postgres://USER@HOST/NAME
    #[arg(long, value_name = "URL", conflicts_with = "data")]
    pub database: Option<String>,
}

impl Storage {
    pub fn is_default(&self) -> bool {
        self.data.is_none() && self.database.is_none()
    }
}

#[derive(Subcommand)]
pub enum Accounts {
    /// Add an account. Its password is asked for, or is the first line of a pipe
    #[command(after_help = "Example: pointwork account add designer --data /var/lib/pointwork")]
    Add {
        #[command(flatten)]
        holder: Holder,
        /// Make the account an administrator of the server. The first account always is one
        #[arg(long)]
        administrator: bool,
    },
    /// Give an account a new password, and end its sessions and tokens
    #[command(after_help = "Example: pointwork account password designer")]
    Password(Holder),
}

#[derive(Args)]
pub struct Holder {
    pub name: String,
    #[command(flatten)]
    pub storage: Storage,
}

#[derive(Args)]
pub struct Audit {
    /// The head that an earlier check printed. The log must still hold it
    #[arg(long, value_name = "HASH")]
    pub head: Option<String>,
    #[command(flatten)]
    pub storage: Storage,
}

#[derive(Args)]
pub struct Backup {
    /// The file to write. An existing file is never overwritten
    #[arg(short, long, value_name = "BACKUP")]
    pub output: PathBuf,
    #[command(flatten)]
    pub storage: Storage,
}

#[derive(Args)]
pub struct Restore {
    #[arg(value_name = "BACKUP")]
    pub file: PathBuf,
    /// Lose all that the database holds
    #[arg(long)]
    pub replace: bool,
    /// Pass over this many project and revision numbers, as they may have been used since the
    /// backup. By default the number is worked out
    #[arg(long, value_name = "N")]
    pub skip_numbers: Option<u32>,
    #[command(flatten)]
    pub storage: Storage,
}
