//! Builds the portal into a folder of static files, for the backend's build script and `xtask`.

mod conda;
mod debian;
mod function_order;
mod host;
mod site;
mod sources;
mod toolchain;

pub use debian::program_from_debian;
pub use host::{cache_folder, output, run};
pub use site::{Profile, build_site};
pub use toolchain::cargo_build_for;
