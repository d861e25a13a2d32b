//! Writes generated projects to files, so that one that fails a test can be opened:
//! `cargo run -p pointwork-test-projects --example write -- FOLDER FIRST_SEED LAST_SEED`.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(env::args().skip(1));
    let [folder, first, last] = &arguments[..] else {
        return Err("give a folder, the first seed and the last seed".into());
    };
    fs::create_dir_all(folder)?;
    for seed in first.parse()?..=last.parse()? {
        let path = Path::new(folder).join(format!("{seed}.json"));
        fs::write(path, pointwork_test_projects::project(seed).to_json())?;
    }
    Ok(())
}
