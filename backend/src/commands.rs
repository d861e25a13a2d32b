//! One function for each command. Each returns a report, and prints nothing itself.

mod curve;
mod diff;
mod export;
mod inspect;
mod interfaces;
mod key;
mod project;
mod routes;
mod sign;
mod table;
mod telegram;
mod trust;
mod verify;

pub use curve::curve;
pub use diff::diff;
pub use export::export;
pub use inspect::inspect;
pub use interfaces::interfaces;
pub use key::generate_key;
pub use project::{check, draw, import, schema};
pub use routes::{route, routes};
pub use sign::sign;
pub use table::table;
pub use telegram::telegram;
pub use trust::trust;
pub use verify::verify;
