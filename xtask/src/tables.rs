//! Runs the binary on throats whose routes all conflict, where tables grow with the routes' square.

use std::fs;

use anyhow::Result;
use pointwork_layout::Change;
use pointwork_test_projects::throat;

use crate::cost::Cost;
use crate::{dist_binary, target_folder};

/// Lines and roads, whose product is the number of routes.
const THROATS: [(usize, usize); 2] = [(40, 50), (50, 60)];
/// A throat in which a route's conflicts are too long for a cell of Excel.
const THROAT_BEYOND_EXCEL: (usize, usize) = (60, 70);
/// Each step's name and arguments. The last argument is the file that the step writes.
const STEPS: [(&str, &str); 4] = [
    ("XLSX", "table throat.json -o tables.xlsx"),
    ("CSV of conflicts", "table throat.json --sheet conflicts -o conflicts.csv"),
    ("HTML", "table throat.json -o report.html"),
    ("diff as XLSX", "diff smaller.json throat.json -o changes.xlsx"),
];

pub fn measure() -> Result<()> {
    let (binary, folder) = (dist_binary()?, tempfile::tempdir_in(target_folder()?)?);
    let folder = folder.path();
    for (lines, roads) in THROATS {
        fs::write(folder.join("throat.json"), throat(lines, roads).to_json())?;
        // Without one line's signal, the conflicts of every route differ.
        let mut smaller = throat(lines, roads);
        Change::new(&mut smaller).delete(&["A1".into()].into());
        fs::write(folder.join("smaller.json"), smaller.to_json())?;
        for (step, arguments) in STEPS {
            let cost = Cost::of_success(&binary, folder, arguments)?;
            let file = folder.join(arguments.rsplit(' ').next().unwrap_or_default());
            let outcome = format!("writes {:.1} MB", fs::metadata(file)?.len() as f64 / 1e6);
            print_row(lines * roads, step, cost, &outcome);
        }
    }
    let ((lines, roads), (step, arguments)) = (THROAT_BEYOND_EXCEL, STEPS[0]);
    fs::write(folder.join("throat.json"), throat(lines, roads).to_json())?;
    print_row(lines * roads, step, Cost::of_refusal(&binary, folder, arguments)?, "is refused");
    Ok(())
}

fn print_row(routes: usize, step: &str, Cost { seconds, megabytes }: Cost, outcome: &str) {
    println!("{routes:>6} routes  {step:<17}{seconds:>7.1} s{megabytes:>7.0} MB  {outcome}");
}
