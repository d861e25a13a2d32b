//! Earlier images that look right, and must not be carried or signed for.

use pointwork_builder::{Image, Release};
use pointwork_compiler::compile;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::support::junction;

/// An unsigned image with its signed bytes changed, and its digest made to match.
fn altered(image: &Image, change: impl FnOnce(&mut [u8])) -> Image {
    let (mut bytes, signed) = (image.bytes().to_vec(), image.container().signed.len());
    change(&mut bytes[..signed]);
    let digest = Sha256::digest(&bytes[..signed]);
    *bytes.last_chunk_mut().unwrap() = <[u8; 32]>::from(digest);
    Image::read(image.name(), bytes).unwrap()
}

fn with_other_fingerprint(image: &Image) -> Image {
    let (fingerprint, half) = (32 + 8, image.container().payload.len() / 2);
    altered(image, |bytes| {
        bytes[fingerprint] ^= 1;
        bytes[fingerprint + half] ^= 1;
    })
}

#[test]
fn another_fingerprint_is_carried_only_where_no_link_checks_it() {
    let project = junction(|_| ());
    let compilation = compile(&project);
    let earlier = Release::build(&project, &compilation).unwrap().images;
    let earlier = Vec::from_iter(earlier.iter().map(with_other_fingerprint));
    let release = Release::build_since(&project, &compilation, &earlier).unwrap();
    let new = release.images.iter().map(Image::unit_id).filter(|unit| !release.carries(unit));
    assert_eq!(
        Vec::from_iter(new),
        ["interlocking", "rbc", "atc", "onboard/freight", "onboard/passenger"]
    );
}

#[test]
fn an_image_holds_nothing_that_a_new_one_could_not() {
    let [project, later] = [1, 2]
        .map(|counter| junction(|file| file["settings"]["security_counter"] = json!(counter)));
    let compilation = compile(&project);
    let [sound, higher] = [&project, &later]
        .map(|project| Release::build(project, &compilation).unwrap().images.swap_remove(0));
    // Without this flag in its header, a boot loader would run the image as code.
    let bootable = altered(&sound, |bytes| bytes[16] = 0);
    let is_carried = |image| {
        Release::build_since(&project, &compilation, [image]).unwrap().carries("interlocking")
    };
    assert_eq!([&sound, &higher, &bootable].map(is_carried), [true, false, false]);
}
