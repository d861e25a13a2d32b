//! What the portal's four modules share.

pub mod browser;
pub mod message;
pub mod serve;
pub mod spool;
pub mod widgets;
pub mod worker;
