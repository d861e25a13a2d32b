//! Writes each target's seeds into its corpus, under the folder that is given.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let corpora = env::args_os().nth(1).ok_or(io::Error::other("give a folder"))?;
    for target in pointwork_fuzz::TARGETS {
        let folder = Path::new(&corpora).join(target.name);
        fs::create_dir_all(&folder)?;
        for (number, seed) in (target.seeds)().into_iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed)?;
        }
    }
    Ok(())
}
