//! Eurobalise telegrams: the ETCS language of SUBSET-026 3.6.0, and the coding of SUBSET-036.

mod conditions;
mod grammar;
mod language;
mod shaping;
mod tables;
mod variable;

pub use conditions::Condition;
pub use language::{Fault, Field, Fields, HEADER_BITS, Item, encode_packet, encode_telegram};
pub use shaping::{Format, ShapeError, Shaped, UserData};
pub use variable::{Meaning, Variable};
