//! Packs the binary with all that goes with it.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;
use pointwork_web_build::output;
use tar::{Builder, HeaderMode};

use crate::{build_small_site, dist_binary, target_folder, workspace};

const FILES: [&str; 3] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"];
/// The folders to pack, each with its name in the archive.
const FOLDERS: [(&str, &str); 3] =
    [("docs", "docs"), ("examples", "examples"), ("embedded-export/checker/c", "c-reader")];
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "pointwork.bash"),
    ("fish", "pointwork.fish"),
    ("powershell", "_pointwork.ps1"),
    ("zsh", "_pointwork"),
];

/// Packs the archive, and returns its path.
pub fn pack() -> Result<PathBuf> {
    let (binary, folder) = (dist_binary()?, target_folder()?.join("dist"));
    let name = PathBuf::from(format!("pointwork-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION")));
    let draft = folder.join("draft");
    if draft.exists() {
        fs::remove_dir_all(&draft)?;
    }
    generate(&binary, &draft.join("generated"))?;

    let packer = GzEncoder::new(File::create(draft.join("archive"))?, Compression::best());
    let mut archive = Builder::new(packer);
    archive.mode(HeaderMode::Deterministic);
    archive.append_dir_all(&name, draft.join("generated"))?;
    archive.append_path_with_name(binary, name.join(format!("pointwork{EXE_SUFFIX}")))?;
    for file in FILES {
        archive.append_path_with_name(workspace().join(file), name.join(file))?;
    }
    for (source, place) in FOLDERS {
        archive.append_dir_all(name.join(place), workspace().join(source))?;
    }
    archive.into_inner()?.finish()?;

    let path = folder.join(name).with_added_extension("tar.gz");
    fs::rename(draft.join("archive"), &path)?;
    fs::remove_dir_all(draft)?;
    Ok(path)
}

fn generate(binary: &Path, folder: &Path) -> Result<()> {
    build_small_site(&folder.join("site"))?;
    output(Command::new(binary).args(["man", "-o"]).arg(folder.join("man/man1")))?;
    fs::create_dir(folder.join("completions"))?;
    for (shell, file) in COMPLETIONS {
        let script = output(Command::new(binary).args(["completions", shell]))?;
        fs::write(folder.join("completions").join(file), script + "\n")?;
    }
    Ok(())
}
