//! Builds the portal and writes the list of its files for `serve` to embed.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};

fn main() -> Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    println!("cargo::rerun-if-changed=build.rs");

    #[cfg(feature = "portal")]
    let entries = portal::build(&out)?;
    #[cfg(not(feature = "portal"))]
    let entries = String::new();

    Ok(fs::write(out.join("site.rs"), format!("&[{entries}]"))?)
}

#[cfg(feature = "portal")]
mod portal {
    use std::fs;
    use std::path::Path;

    use anyhow::{Context, Result};

    const SOURCES: [&str; 9] = [
        "Cargo.lock",
        "Cargo.toml",
        "embedded-export/builder",
        "embedded-export/image",
        "embedded-export/lab",
        "embedded-export/units",
        "examples",
        "frontend",
        "shared",
    ];

    /// Returns one `(path, bytes),` expression per file of the site.
    pub fn build(out: &Path) -> Result<String> {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?;
        for source in SOURCES {
            println!("cargo::rerun-if-changed={}", workspace.join(source).display());
        }
        // OUT_DIR is TARGET/PROFILE/build/PACKAGE/out. All profiles share one build of the portal.
        let target = out.ancestors().nth(4).unwrap_or(out).join("portal");
        let site = out.join("site");
        if site.exists() {
            fs::remove_dir_all(&site)?;
        }
        pointwork_web_build::build_site(workspace, &target, &site)?;
        entries(&site, "")
    }

    fn entries(folder: &Path, prefix: &str) -> Result<String> {
        let mut files = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
        files.sort_by_key(fs::DirEntry::file_name);
        let entry = |file: &fs::DirEntry| {
            let (name, path) = (format!("{prefix}/{}", file.file_name().display()), file.path());
            if path.is_dir() {
                entries(&path, &name)
            } else {
                Ok(format!("({name:?}, include_bytes!({path:?})),"))
            }
        };
        files.iter().map(entry).collect()
    }
}
