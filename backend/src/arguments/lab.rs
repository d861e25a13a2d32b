//! The arguments of the lab.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::path::PathBuf;

use clap::{ArgGroup, Args};

/// The longest run, since the lab's clock counts milliseconds in 32 bits.
const MAX_STEPS: i64 = 40_000_000;

#[derive(Args)]
#[command(
    group(ArgGroup::new("equipment").multiple(true).args(["serial", "ctc", "rbc"])),
    group(ArgGroup::new("scripts").args(["replay", "scenario"])),
    group(ArgGroup::new("tests").args(["commission", "soak"]).conflicts_with_all(["equipment", "scripts"])),
    group(ArgGroup::new("work").required(true).multiple(true)
        .args(["commission", "soak", "replay", "scenario", "serial", "ctc", "rbc"])),
)]
pub struct Lab {
    pub file: PathBuf,
    /// Generate and run the acceptance tests
    #[arg(long)]
    pub commission: bool,
    /// Run random traffic and faults for this many steps of 100 ms
    #[arg(long, value_name = "STEPS", value_parser = clap::value_parser!(u32).range(1..=MAX_STEPS))]
    pub soak: Option<u32>,
    /// The soak's random seed. Without it, a seed is drawn and printed
    #[arg(long, value_name = "N", requires = "soak")]
    pub seed: Option<u64>,
    /// A file to write: a .html report or JUnit .xml for commissioning, or the .json scenario of a
    /// soak
    #[arg(short, long = "output", value_name = "OUT", requires = "tests")]
    pub outputs: Vec<PathBuf>,
    /// Replay the project's scenario of this name, or all of them
    #[arg(long, value_name = "NAME")]
    pub replay: Option<Option<String>>,
    /// Replay the scenario in this file
    #[arg(long, value_name = "SCENARIO.json")]
    pub scenario: Option<PathBuf>,
    /// Boot the interlocking from this release's folder or this image, wired to FILE's rails by ids
    #[arg(long, value_name = "DIR")]
    pub images: Option<PathBuf>,
    #[command(flatten)]
    pub wiring: Wiring,
}

#[derive(Args)]
#[command(next_help_heading = "Real equipment, in real time")]
pub struct Wiring {
    /// Put the Type I link on this serial port
    #[arg(long, value_name = "DEVICE")]
    pub serial: Option<String>,
    /// Put the Type II link on TCP. A port alone is on loopback, and 0 takes a free one
    #[arg(long, value_name = "[HOST:]PORT", value_parser = address)]
    pub ctc: Option<SocketAddr>,
    /// Put the route state link on TCP. A port alone is on loopback, and 0 takes a free one
    #[arg(long, value_name = "[HOST:]PORT", value_parser = address)]
    pub rbc: Option<SocketAddr>,
    /// The equipment is the interlocking, and the lab plays the other end of each link
    #[arg(long, requires = "equipment")]
    pub real_interlocking: bool,
    /// Stop after this many seconds. Without it, the lab runs until it is interrupted
    #[arg(long, value_name = "N", requires = "equipment",
        value_parser = clap::value_parser!(u32).range(1..=MAX_STEPS / 10))]
    pub seconds: Option<u32>,
}

impl Wiring {
    pub fn is_used(&self) -> bool {
        self.serial.is_some() || self.ctc.is_some() || self.rbc.is_some()
    }
}

fn address(text: &str) -> Result<SocketAddr, String> {
    if let Ok(port) = text.parse::<u16>() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let mut found = text.to_socket_addrs().map_err(|error| error.to_string())?;
    found.next().ok_or("the host has no address".into())
}
