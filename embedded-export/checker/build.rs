//! Compiles the C sources.

use std::{fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=c");
    let paths = fs::read_dir("c/src")?.map(|entry| Ok(entry?.path()));
    let mut sources = paths.collect::<io::Result<Vec<_>>>()?;
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    sources.sort();
    cc::Build::new()
        .std("c99")
        .opt_level(2)
        .include("c/include")
        .files(sources)
        .compile("pointwork");
    Ok(())
}
