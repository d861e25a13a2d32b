//! One function for each command. Each returns a report, and only a command that keeps running
//! prints anything before that.

mod convert;
mod curve;
mod diff;
mod export;
mod import;
mod inspect;
mod interfaces;
mod key;
mod lab;
mod locate;
mod logic;
mod manual;
mod project;
mod prove;
mod routes;
mod serve;
mod sign;
mod storage;
mod table;
mod telegram;
mod trust;
mod verify;

pub use convert::convert;
pub use curve::curve;
pub use diff::diff;
pub use export::export;
pub use import::import;
pub use inspect::inspect;
pub use interfaces::interfaces;
pub use key::generate_key;
pub use lab::lab;
pub use locate::locate;
pub use logic::logic;
pub use manual::{completions, man};
pub use project::{check, draw, schema};
pub use prove::prove;
pub use routes::{route, routes};
pub use serve::serve;
pub use sign::sign;
pub use storage::{account, audit, backup, restore};
pub use table::table;
pub use telegram::telegram;
pub use trust::trust;
pub use verify::verify;
