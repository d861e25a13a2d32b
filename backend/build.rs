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
    use pointwork_web_build::{Profile, build_site};

    /// Returns one `(path, bytes),` expression per file of the site.
    pub fn build(out: &Path) -> Result<String> {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?;
        // OUT_DIR is TARGET/PROFILE/build/PACKAGE/out. Profiles share the portal's target folder.
        let target = out.ancestors().nth(4).unwrap_or(out).join("portal");
        let is_dist = out.ancestors().nth(3).is_some_and(|profile| profile.ends_with("dist"));
        let profile = if is_dist { Profile::SmallDownload } else { Profile::QuickBuild };
        let site = out.join("site");
        if site.exists() {
            fs::remove_dir_all(&site)?;
        }
        for source in build_site(workspace, profile, &target, &site)? {
            println!("cargo::rerun-if-changed={}", source.display());
        }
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
