//! One function for each command. Each returns a report, and prints nothing itself.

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
mod project;
mod routes;
mod sign;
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
pub use project::{check, draw, schema};
pub use routes::{route, routes};
pub use sign::sign;
pub use table::table;
pub use telegram::telegram;
pub use trust::trust;
pub use verify::verify;
