//! The arguments of a proof.

use std::path::PathBuf;

use clap::Args;

#[derive(Args)]
pub struct Prove {
    pub file: PathBuf,
    /// Take the logic from this release, or from this one image, and only the rails from FILE
    #[arg(long, value_name = "DIR")]
    pub images: Option<PathBuf>,
    /// Write the whole problem as binary AIGER, for a second solver
    #[arg(long, value_name = "OUT.aig")]
    pub aiger: Option<PathBuf>,
    /// A file to write: a .html report, or the .json scenario of a violation
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
}
