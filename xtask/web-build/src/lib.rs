//! Builds the portal into a folder of static files, for the backend's build script and `xtask`.

mod debian;
mod host;
mod toolchain;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

pub use debian::program_from_debian;
pub use host::{cache_folder, output, run};
pub use toolchain::cargo_build_for;

const TARGET: &str = "wasm32-unknown-unknown";
/// Each with the script that starts it.
const MODULES: [(&str, &str); 4] = [
    ("portal", "boot.js"),
    ("file-worker", "file-worker-boot.js"),
    ("lab", "lab-boot.js"),
    ("team", "team-boot.js"),
];

/// Compiles the frontend of `workspace` in `target_folder`, and writes the whole site to `site`.
pub fn build_site(workspace: &Path, target_folder: &Path, site: &Path) -> Result<()> {
    let mut cargo = cargo_build_for(TARGET)?;
    cargo.current_dir(workspace);
    cargo.args(["--locked", "--package", "pointwork-frontend", "--profile", "web"]);
    run(cargo.arg("--target-dir").arg(target_folder))?;

    for (module, script) in MODULES {
        Bindgen::new()
            .input_path(target_folder.join(TARGET).join(format!("web/{module}.wasm")))
            .web(true)?
            .omit_default_module_path(false)
            .generate(site)
            .with_context(|| format!("cannot generate the JavaScript glue of {module}"))?;
        // Thrown in a worker, a failure to load reaches the page. A rejected promise would not.
        let start = "init().catch((error) => setTimeout(() => { throw error; }));";
        fs::write(site.join(script), format!("import init from \"./{module}.js\";\n{start}\n"))?;
    }

    fs::copy(workspace.join("shared/drawing/src/figures.css"), site.join("figures.css"))?;
    for asset in fs::read_dir(workspace.join("frontend/assets"))? {
        let asset = asset?;
        fs::copy(asset.path(), site.join(asset.file_name()))?;
    }
    Ok(())
}
