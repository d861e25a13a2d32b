//! What the tests need of the system. On Debian and its kin, what is missing is installed.

use std::io::{IsTerminal, stdin};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use pointwork_web_build::{output, run};
use which::which;

pub struct Need {
    name: &'static str,
    packages: &'static [&'static str],
    is_met: fn() -> bool,
}

/// Python is needed for the tools that come from PyPI.
pub const PYTHON: Need = Need {
    name: "Python 3 with venv",
    packages: &["python3-venv"],
    is_met: || output(Command::new("python3").args(["-c", "import ensurepip"])).is_ok(),
};

pub const NODE: Need = Need {
    name: "Node.js with npm",
    packages: &["nodejs", "npm"],
    is_met: || which("npm").is_ok(),
};

/// The program signs as an outside tool, and the C example takes its cryptography from the library.
pub const OPENSSL: Need = Need {
    name: "OpenSSL with its headers",
    packages: &["openssl", "libssl-dev"],
    is_met: || {
        let header = ["-E", "-x", "c", "-include", "openssl/evp.h", "/dev/null"];
        which("openssl").is_ok() && output(Command::new("cc").args(header)).is_ok()
    },
};

pub const ABC: Need = Need {
    name: "the ABC model checker",
    packages: &["berkeley-abc"],
    is_met: || which("berkeley-abc").is_ok(),
};

pub const MARIADB: Need = Need {
    name: "the MariaDB server",
    packages: &["mariadb-server"],
    is_met: || pointwork_test_databases::find("mariadbd").is_some(),
};

pub const POSTGRESQL: Need = Need {
    name: "the PostgreSQL server",
    packages: &["postgresql"],
    is_met: || pointwork_test_databases::find("initdb").is_some(),
};

pub const CHROMIUM: Need = Need {
    name: "Chromium",
    packages: &["chromium", "fonts-liberation"],
    is_met: || crate::browser::chromium().is_some(),
};

/// Installs what is missing. If that fails, the error names all that is missing at once.
pub fn provide(needs: &[Need]) -> Result<()> {
    let missing = Vec::from_iter(needs.iter().filter(|need| !(need.is_met)()));
    if missing.is_empty() {
        return Ok(());
    }
    let names = Vec::from_iter(missing.iter().map(|need| need.name)).join(", ");
    let packages = Vec::from_iter(missing.iter().flat_map(|need| need.packages).copied());
    eprintln!("The tests need {names}.");
    install(&packages).with_context(|| format!("please install {names}"))
}

fn install(packages: &[&str]) -> Result<()> {
    ensure!(which("apt-get").is_ok(), "this system has no apt-get");
    run(apt_get().args(["update", "-qq"]))?;
    // On a terminal apt lists the packages, and asks.
    let consent = (!stdin().is_terminal()).then_some("--yes");
    run(apt_get().args(["install", "-q", "--no-install-recommends"]).args(consent).args(packages))
}

fn apt_get() -> Command {
    let is_root = output(Command::new("id").arg("-u")).is_ok_and(|user| user == "0");
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
    command
}
