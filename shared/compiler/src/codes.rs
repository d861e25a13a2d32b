//! The code lists of the Type I and Type II links.
//!
//! A [`LinkCode`] is one [`Function`], such as "set the route", applied to one subject, such as a
//! route. [`List::codes`] makes and numbers the codes of a list. [`pin_numbers`] stores the numbers
//! in the project, so that later edits leave them as they are.

mod functions;
mod link_code;
mod list;
mod mnemonic;
mod pin_lookup;
mod pinning;
mod retired;
mod subjects;
mod target;

pub use functions::Function;
pub use link_code::LinkCode;
pub use list::List;
pub use mnemonic::mnemonics;
pub(crate) use pinning::check;
pub use pinning::pin_numbers;
pub(crate) use retired::newly_retired;
#[doc(hidden)]
pub use target::CodeTarget;
