//! The arguments for keys, trust stores and releases.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Subcommand};

#[derive(Subcommand)]
pub enum Key {
    /// Write a new Ed25519 key to NAME.pem, and its public half to NAME.pub.pem
    #[command(after_help = "Example: pointwork key generate -o designer.pem --protect")]
    Generate(NewKey),
}

#[derive(Args)]
pub struct NewKey {
    #[arg(short, long, value_name = "NAME.pem")]
    pub output: PathBuf,
    /// Protect the key with a passphrase. --passphrase-file implies this
    #[arg(long)]
    pub protect: bool,
    #[command(flatten)]
    pub passphrases: Passphrases,
}

#[derive(Args)]
pub struct Passphrases {
    /// A file whose first line is a key's passphrase. Without it, the passphrase comes from
    /// POINTWORK_PASSPHRASE or is asked for
    #[arg(long = "passphrase-file", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Subcommand)]
pub enum Stores {
    /// Write a first trust store, to be signed by its own keys
    #[command(
        after_help = "Example: pointwork trust create -o trust-1.store --key designer.pub.pem checker.pub.pem --threshold 2"
    )]
    Create {
        #[arg(short, long, value_name = "STORE")]
        output: PathBuf,
        /// A public key to trust
        #[arg(long = "key", value_name = "PUB.pem", required = true, num_args = 1..)]
        keys: Vec<PathBuf>,
        /// How many of the keys must sign an image
        #[arg(long, value_name = "N")]
        threshold: NonZeroUsize,
        /// A key that no later store may trust
        #[arg(long, value_name = "PUB.pem", num_args = 1..)]
        revoke: Vec<PathBuf>,
    },
    /// Write the next version of a trust store, to be signed by the keys of both
    #[command(
        after_help = "Example: pointwork trust rotate trust-1.store -o trust-2.store --add new.pub.pem --revoke lost.pub.pem"
    )]
    Rotate {
        #[arg(value_name = "OLD-STORE")]
        old: PathBuf,
        #[arg(short, long, value_name = "STORE")]
        output: PathBuf,
        /// A public key to trust from now on
        #[arg(long, value_name = "PUB.pem", num_args = 1..)]
        add: Vec<PathBuf>,
        /// A key to drop, which may come back later
        #[arg(long, value_name = "PUB.pem", num_args = 1..)]
        remove: Vec<PathBuf>,
        /// A key to drop for good
        #[arg(long, value_name = "PUB.pem", num_args = 1..)]
        revoke: Vec<PathBuf>,
        /// How many of the keys must sign an image. By default as many as in the old store
        #[arg(long, value_name = "N")]
        threshold: Option<NonZeroUsize>,
    },
}

/// Changes to the project for one build. The file stays as it is.
#[derive(Args)]
pub struct Amendments {
    /// A train to add to the project's trains. It replaces a train with the same id
    #[arg(long = "train", value_name = "TRAIN.json", requires = "file")]
    pub trains: Vec<PathBuf>,
    /// Raise the project's security counter to this
    #[arg(long, value_name = "N", requires = "file")]
    pub counter: Option<u32>,
}

#[derive(Args)]
pub struct Export {
    pub file: PathBuf,
    /// A private key to sign with. Give several for several signatures
    #[arg(long = "key", value_name = "KEY.pem", required_unless_present = "unsigned", num_args = 1..)]
    pub keys: Vec<PathBuf>,
    /// Leave all signing to `pointwork sign`
    #[arg(long, conflicts_with = "keys")]
    pub unsigned: bool,
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The release in service. Each unit whose data is unchanged keeps its image from there
    #[arg(long, value_name = "DIR")]
    pub since: Option<PathBuf>,
    /// The units' trust store. An earlier image that it refuses is not kept
    #[arg(long, value_name = "STORE", requires = "since")]
    pub trust: Option<PathBuf>,
    /// Do not try to prove the interlocking's logic
    #[arg(long)]
    pub no_proof: bool,
    #[command(flatten)]
    pub amendments: Amendments,
    #[command(flatten)]
    pub passphrases: Passphrases,
}

#[derive(Args)]
#[command(group(ArgGroup::new("means").required(true).args(["keys", "digests", "attach"])))]
pub struct Sign {
    /// The folder of a release, or one file. It is changed in place
    #[arg(value_name = "DIR-OR-IMAGE")]
    pub path: PathBuf,
    /// A private key to sign with
    #[arg(long = "key", value_name = "KEY.pem", num_args = 1..)]
    pub keys: Vec<PathBuf>,
    /// Build the release again from this project, and sign only if the result is the same
    #[arg(long, id = "file", value_name = "FILE")]
    pub project: Option<PathBuf>,
    /// Sign nothing, and write each NAME.digest here for signing elsewhere
    #[arg(long, value_name = "DIR")]
    pub digests: Option<PathBuf>,
    /// A signature made elsewhere, or a folder with each NAME.sig
    #[arg(long, value_name = "DIR-OR-SIG", requires = "signer")]
    pub attach: Option<PathBuf>,
    /// The public key of the signatures given with --attach
    #[arg(long, value_name = "PUB.pem", conflicts_with_all = ["keys", "digests"])]
    pub signer: Option<PathBuf>,
    #[command(flatten)]
    pub amendments: Amendments,
    #[command(flatten)]
    pub passphrases: Passphrases,
}

#[derive(Args)]
pub struct Verify {
    /// The folder of a release, one image, or a trust store that is to replace --trust
    #[arg(value_name = "DIR-OR-IMAGE")]
    pub path: PathBuf,
    /// A public key to trust
    #[arg(long = "key", value_name = "PUB.pem", required_unless_present = "trust", num_args = 1..)]
    pub keys: Vec<PathBuf>,
    /// How many of the keys must have signed
    #[arg(long, value_name = "N", default_value = "1")]
    pub threshold: NonZeroUsize,
    /// Take the keys, the threshold and the revocations from a trust store
    #[arg(long, value_name = "STORE", conflicts_with_all = ["keys", "threshold"])]
    pub trust: Option<PathBuf>,
    /// The unit that the image must be for. Give it with one image, not a folder
    #[arg(long, value_name = "ID")]
    pub unit: Option<String>,
    /// The security counter of the image that the unit has now
    #[arg(long, value_name = "N", default_value = "0")]
    pub min_counter: u32,
    /// The manifest of the release that the image must belong to
    #[arg(long, value_name = "FILE")]
    pub manifest: Option<PathBuf>,
    /// Also refuse an image with no flash address, which would be written over the firmware
    #[arg(long)]
    pub for_flashing: bool,
}
