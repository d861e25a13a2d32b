//! MariaDB and PostgreSQL servers, for tests and benchmarks.

#[cfg(unix)]
mod server;

use std::fs;
use std::path::PathBuf;

#[cfg(unix)]
pub use server::Server;

/// A program of either. Debian keeps the servers off a user's path.
pub fn find(program: &str) -> Option<PathBuf> {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let servers =
        versions.map(|own| own.path().join("bin")).filter(|own| own.join("initdb").exists());
    let folders = servers.max().into_iter().chain(["/usr/sbin".into()]);
    let mut paths = folders.map(|folder| folder.join(program));
    paths.find(|path| path.exists()).or_else(|| which::which(program).ok())
}
