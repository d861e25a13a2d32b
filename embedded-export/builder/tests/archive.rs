//! A release's files in a zip archive.

use pointwork_builder::Release;
use pointwork_builder::archive::{ArchiveWriter, ArchivedFile, unpack};
use pointwork_layout::Limit;

fn unpacked(files: &[(&str, &[u8])], limit: Option<Limit>) -> Result<Vec<String>, String> {
    let mut writer = ArchiveWriter::compressed();
    for (name, content) in files {
        writer.add(name, content)?;
    }
    let describe = |file: ArchivedFile| format!("{} {}", file.name, file.content.len());
    let archive = writer.finish()?;
    unpack(&archive, Release::may_hold, limit)?.map(|file| file.map(describe)).collect()
}

#[test]
fn only_the_wanted_files_are_unpacked_and_they_lose_their_folders() {
    let files: [(&str, &[u8]); 3] =
        [("out/rbc.bin", b"abc"), ("notes.txt", b"a"), ("out\\atc.hex", b"ab")];
    assert_eq!(unpacked(&files, None).unwrap(), ["rbc.bin 3", "atc.hex 2"]);
}

#[test]
fn the_limit_bounds_the_sum_of_the_wanted_files() {
    // Any limit will do, and this one is only 100.
    let limit = Limit::Nesting;
    let with_last = |last: &[u8]| {
        unpacked(&[("a.bin", &[0; 60]), ("b.txt", &[0; 60]), ("c.bin", last)], Some(limit))
    };
    assert_eq!(with_last(&[0; 40]).unwrap(), ["a.bin 60", "c.bin 40"]);
    assert_eq!(with_last(&[0; 41]), Err(format!("it is beyond {limit}")));
}
