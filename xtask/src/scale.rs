//! Runs the binary on ever longer lines, to show how its time and memory grow.

use std::fs;

use anyhow::Result;

use crate::cost::Cost;
use crate::{dist_binary, line, target_folder};

/// For each line, its number of stations and the number of runs whose median is taken.
const LINES: [(i32, usize); 3] = [(100, 9), (1000, 5), (10_000, 3)];
const STEPS: [(&str, &str); 4] = [
    ("Import", "import line.railml -o imported.json"),
    ("Compile", "check line.json"),
    ("Export", "export line.json --key key.pem -o images"),
    ("Verify", "verify images --key key.pub.pem"),
];

pub fn measure() -> Result<()> {
    let (binary, mut before) = (dist_binary()?, [None::<Cost>; STEPS.len()]);
    for (stations, count) in LINES {
        let folder = tempfile::tempdir_in(target_folder()?)?;
        let cost = |arguments| Cost::of_success(&binary, folder.path(), arguments);
        fs::write(folder.path().join("line.json"), line::generate(stations)?.to_json())?;
        cost("key generate -o key.pem")?;
        cost("convert line.json -o line.railml")?;
        for ((step, arguments), before) in STEPS.iter().zip(&mut before) {
            let mut runs = (0..count).map(|_| cost(arguments)).collect::<Result<Vec<_>>>()?;
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let median @ Cost { seconds, megabytes } = runs[count / 2];
            let growth = before.replace(median).map(|old| {
                format!("  × {:.1}  × {:.1}", seconds / old.seconds, megabytes / old.megabytes)
            });
            let growth = growth.unwrap_or_default();
            println!(
                "{stations:>6} stations  {step:<8}{seconds:>8.3} s{megabytes:>7.0} MB{growth}"
            );
        }
    }
    Ok(())
}
