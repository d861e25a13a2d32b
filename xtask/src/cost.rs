//! What one run of the binary costs.

use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The time from start to exit.
    pub seconds: f64,
    /// The peak resident memory.
    pub megabytes: f64,
}

impl Cost {
    pub fn of_success(binary: &Path, folder: &Path, arguments: &str) -> Result<Self> {
        let (cost, status) = Self::of_run(binary, folder, arguments)?;
        ensure!(status.success(), "pointwork {arguments} ended with {status}");
        Ok(cost)
    }

    pub fn of_refusal(binary: &Path, folder: &Path, arguments: &str) -> Result<Self> {
        let (cost, status) = Self::of_run(binary, folder, arguments)?;
        ensure!(status.code() == Some(1), "pointwork {arguments} was not refused: {status}");
        Ok(cost)
    }

    fn of_run(binary: &Path, folder: &Path, arguments: &str) -> Result<(Self, ExitStatus)> {
        let mut command = Command::new(binary);
        command
            .current_dir(folder)
            .args(arguments.split(' '))
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let start = Instant::now();
        let ended = command.spawn()?.wait4()?;
        let (seconds, megabytes) =
            (start.elapsed().as_secs_f64(), ended.rusage.maxrss as f64 / 1e6);
        Ok((Self { seconds, megabytes }, ended.status))
    }
}
