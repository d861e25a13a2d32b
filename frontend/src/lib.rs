//! What the portal's four WebAssembly modules share: the page, the team's panel, the file worker
//! and the lab. [`browser`] wraps the browser's services, and [`widgets`] has the common controls.
//! The page starts a web worker through [`worker`], and the worker answers through [`serve`]. Both
//! read JSON with [`message`]. A worker gathers a long download in a [`spool`].

pub mod browser;
pub mod message;
pub mod serve;
pub mod spool;
pub mod widgets;
pub mod worker;
