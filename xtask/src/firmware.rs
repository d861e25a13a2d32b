//! Builds the reference firmware, and starts it under QEMU.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use pointwork_firmware::QEMU_ARGUMENTS;
use pointwork_firmware::flash::{BASE, IDENTITY, SLOTS, TRUST_STORE};
use pointwork_web_build::{cargo_build_for, run};

use crate::{target_folder, tools, workspace};

const TARGET: &str = "thumbv7em-none-eabi";
pub const SELECTION: &str =
    "--locked --package pointwork-firmware --features board --profile firmware";

#[derive(clap::Args)]
pub struct Flash {
    /// A .bin to boot. Without it, the firmware is only built
    #[arg(requires_all = ["trust", "unit"])]
    image: Option<PathBuf>,
    #[arg(long, value_name = "STORE")]
    trust: Option<PathBuf>,
    /// The id of the unit that boots the image
    #[arg(long, value_name = "ID")]
    unit: Option<String>,
    #[arg(long, value_name = "N", default_value = "0")]
    min_counter: u32,
}

/// Builds the firmware, and returns the path of its ELF file.
pub fn build() -> Result<PathBuf> {
    let (mut cargo, folder) = (cargo_build_for(TARGET)?, target_folder()?.join("cortex-m"));
    run(cargo
        .current_dir(workspace())
        .args(SELECTION.split(' '))
        .arg("--target-dir")
        .arg(&folder))?;
    Ok(folder.join(TARGET).join("firmware/firmware"))
}

pub fn start(flash: Flash) -> Result<()> {
    let firmware = build()?;
    let Flash { image: Some(image), trust: Some(trust), unit: Some(unit), min_counter } = flash
    else {
        println!("{}", firmware.display());
        return Ok(());
    };
    let identity = firmware.with_file_name("identity.txt");
    fs::write(&identity, format!("{min_counter} {unit}\n"))?;
    let mut qemu = Command::new(tools::qemu()?);
    qemu.args(QEMU_ARGUMENTS.split(' ')).arg("-kernel");
    qemu.arg(firmware);
    for (file, offset) in
        [(&identity, IDENTITY as u32), (&trust, TRUST_STORE as u32), (&image, SLOTS.images[0])]
    {
        qemu.arg("-device").arg(loader(file, BASE + offset));
    }
    run(&mut qemu)
}

fn loader(file: &Path, address: u32) -> String {
    format!(
        "loader,file={},addr={address:#x},force-raw=on",
        file.to_string_lossy().replace(',', ",,")
    )
}
