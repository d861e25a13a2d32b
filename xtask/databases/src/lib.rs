//! MariaDB and PostgreSQL servers, for tests and benchmarks.

#[cfg(unix)]
mod server;

use std::fs;
use std::path::PathBuf;

#[cfg(unix)]
pub use server::Server;

/// Finds a program of either database. Debian keeps the servers off a user's path.
pub fn find(program: &str) -> Option<PathBuf> {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let servers = versions
        .map(|version| version.path().join("bin"))
        .filter(|folder| folder.join("initdb").exists());
    let folders = servers.max().into_iter().chain(["/usr/sbin".into()]);
    let mut paths = folders.map(|folder| folder.join(program));
    paths.find(|path| path.exists()).or_else(|| which::which(program).ok())
}
