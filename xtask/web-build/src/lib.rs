//! Builds the portal into a folder of static files, for the backend's build script and `xtask`.

mod debian;
mod host;
mod toolchain;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

pub use host::{cache_folder, output, run};

const TARGET: &str = "wasm32-unknown-unknown";

/// Compiles the frontend of `workspace` in `target_folder`, and writes the whole site to `site`.
pub fn build_site(workspace: &Path, target_folder: &Path, site: &Path) -> Result<()> {
    let mut cargo = toolchain::cargo_build_for(TARGET)?;
    cargo.current_dir(workspace);
    cargo.args(["--locked", "--package", "pointwork-frontend", "--profile", "web"]);
    run(cargo.arg("--target-dir").arg(target_folder))?;

    Bindgen::new()
        .input_path(target_folder.join(TARGET).join("web/portal.wasm"))
        .web(true)?
        .omit_default_module_path(false)
        .generate(site)
        .context("cannot generate the portal's JavaScript glue")?;

    // The page and the worker both start from this.
    fs::write(site.join("boot.js"), "import init from \"./portal.js\";\ninit();\n")?;

    for asset in fs::read_dir(workspace.join("frontend/assets"))? {
        let asset = asset?;
        fs::copy(asset.path(), site.join(asset.file_name()))?;
    }
    Ok(())
}
