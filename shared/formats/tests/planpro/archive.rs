//! A plan in its zip archive.

use std::io::{Cursor, Write};

use pointwork_formats::read_project;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::support::refusal;
use super::{edge, file, sample};

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_plan_reads_the_same_from_its_zip() {
    let mut project = sample("zipped.planpro");
    assert_eq!(std::mem::replace(&mut project.name, "arc".into()), "zipped");
    assert!(project == sample("arc.ppxml"));
}

#[test]
fn any_other_zip_is_refused_with_the_cause() {
    assert!(refusal(zipped("station.railml", b"<railml/>")).contains("it has no content.xml"));
    for name in ["mimetype", "[Content_Types].xml"] {
        assert!(refusal(zipped(name, b"x")).contains("an office document"));
    }
}

#[test]
fn a_plan_is_held_to_the_limit_whatever_size_its_zip_states() {
    let stating = |size: u32| {
        let mut archive = zipped("content.xml", &[b' '; 1000]);
        let directory = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
        archive[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        refusal(archive)
    };
    assert!(stating((512 << 20) + 1).ends_with("the limit of 512 MB for a file's unpacked size"));
    assert!(stating(999).contains("the zip archive is damaged"));
}

#[test]
fn a_damaged_zip_is_refused() {
    let sound = zipped("content.xml", file(&[edge("t", 100, ["a", "b"])]).as_bytes());
    assert!(read_project(&sound, "test").is_ok());
    assert!(refusal(&sound[..sound.len() / 2]).contains("the zip archive is damaged"));
    // The plan is whole, and only its checksum is wrong, in both of the places that have it.
    let (mut wrong, checksum) = (sound.clone(), &sound[14..18]);
    for (at, _) in sound.windows(4).enumerate().filter(|(_, bytes)| bytes == &checksum) {
        wrong[at] ^= 1;
    }
    assert!(refusal(wrong).contains("the zip archive is damaged"));
}
