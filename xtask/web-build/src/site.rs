//! Compiles the portal's WebAssembly modules, and gathers them with their scripts and assets.

use std::collections::BTreeSet;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::function_order;
use crate::host::run;
use crate::sources::sources_of;
use crate::toolchain::cargo_build_for;

const TARGET: &str = "wasm32-unknown-unknown";
/// Each module's name, and the name of the script that starts it.
const MODULES: [(&str, &str); 4] = [
    ("portal", "boot.js"),
    ("file-worker", "file-worker-boot.js"),
    ("lab", "lab-boot.js"),
    ("team", "team-boot.js"),
];

/// What the portal's build is tuned for.
#[derive(Clone, Copy)]
pub enum Profile {
    QuickBuild,
    SmallDownload,
}

impl Profile {
    /// The profile's name in the workspace's `Cargo.toml`.
    fn name(self) -> &'static str {
        match self {
            Self::QuickBuild => "web",
            Self::SmallDownload => "web-dist",
        }
    }
}

/// Compiles the frontend of `workspace` in `target_folder`, and writes the whole site to `site`.
/// Returns the files and folders that the site was made from.
pub fn build_site(
    workspace: &Path,
    profile: Profile,
    target_folder: &Path,
    site: &Path,
) -> Result<BTreeSet<PathBuf>> {
    let mut cargo = cargo_build_for(TARGET)?;
    cargo.current_dir(workspace);
    cargo.args(["--locked", "--package", "pointwork-frontend", "--profile", profile.name()]);
    run(cargo.arg("--target-dir").arg(target_folder))?;

    let built = target_folder.join(TARGET).join(profile.name());
    let mut sources = BTreeSet::from(
        ["Cargo.toml", "Cargo.lock", ".cargo/config.toml"].map(|file| workspace.join(file)),
    );
    let wasm_of = |module| built.join(format!("{module}.wasm"));
    // wasm-bindgen takes seconds for each module, and the build waits for nothing else by now.
    thread::scope(|scope| {
        let writers = MODULES.map(|(module, script)| {
            scope.spawn(move || write_module(&wasm_of(module), module, script, site))
        });
        writers
            .into_iter()
            .try_for_each(|writer| writer.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })?;
    if matches!(profile, Profile::SmallDownload) {
        // Only this module counts toward the first download.
        let page = site.join("portal_bg.wasm");
        fs::write(&page, function_order::sorted(&fs::read(&page)?)?)?;
    }
    for (module, _) in MODULES {
        sources.extend(sources_of(&wasm_of(module))?);
    }

    let styles = workspace.join("shared/drawing/src/figures.css");
    fs::copy(&styles, site.join("figures.css"))?;
    let assets = workspace.join("frontend/assets");
    for asset in fs::read_dir(&assets)? {
        let asset = asset?;
        fs::copy(asset.path(), site.join(asset.file_name()))?;
    }
    sources.extend([styles, assets]);
    Ok(sources)
}

fn write_module(wasm: &Path, module: &str, script: &str, site: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(wasm)
        .web(true)?
        .omit_default_module_path(false)
        .generate(site)
        .with_context(|| format!("cannot generate the JavaScript glue of {module}"))?;
    // Thrown in a worker, a failure to load reaches the page. A rejected promise would not.
    let start = "init().catch((error) => setTimeout(() => { throw error; }));";
    Ok(fs::write(site.join(script), format!("import init from \"./{module}.js\";\n{start}\n"))?)
}
