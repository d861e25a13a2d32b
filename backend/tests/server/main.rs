//! The team server, run as a process and called over loopback.
#![cfg(unix)]

mod accounts;
mod backups;
mod carrying;
mod durability;
mod frozen;
mod gate;
mod merges;
mod office;
mod patience;
mod proofs;
mod provers;
mod releases;
mod revisions;
mod rules;
mod site;
mod support;

/// Each function takes a fresh database, and is a test on both engines.
macro_rules! on_both_engines {
    ($($test:ident),* $(,)?) => {
        mod sqlite {
            $(#[test] fn $test() { super::$test(&$crate::support::Store::sqlite()) })*
        }
        mod postgresql {
            $(#[test] #[ignore = "needs PostgreSQL"] fn $test() { super::$test(&$crate::support::Store::postgresql()) })*
        }
    };
}
pub(crate) use on_both_engines;
