//! What a signer sends, and the signatures in it.

use std::collections::BTreeMap;
use std::fmt::Display;

use base64::prelude::{BASE64_STANDARD, Engine};
use pointwork_builder::review::{self, Extent};
use pointwork_builder::{Image, PublicKey, Release};
use pointwork_image::container::{KeyId, Signer};
use pointwork_image::{Content, Manifest, Payload};
use pointwork_reports::hex;
use pointwork_team::api::Signatures;

use crate::error::{Error, Result};
use crate::release::{refused, signed_files};

pub struct Submission {
    files: Vec<Image>,
    /// Signatures that came without their images, by the image's name. With these, the manifest is
    /// the only file.
    detached: Option<BTreeMap<String, [u8; 64]>>,
}

impl Submission {
    /// A submission of signed files, by name and in Base64.
    pub fn of_files(files: BTreeMap<String, String>) -> Result<Self> {
        let files = files.into_iter().map(|(name, content)| image(&name, &content));
        Ok(Self { files: files.collect::<Result<_>>()?, detached: None })
    }

    pub fn of_signatures(Signatures { manifest, images }: Signatures) -> Result<Self> {
        let signature = |(name, text): (String, String)| {
            let bytes = decoded(&name, &text)?.try_into();
            let bytes = bytes.map_err(|_| damaged(&name, "a signature has 64 bytes"))?;
            Ok((name, bytes))
        };
        Ok(Self {
            files: vec![image(Release::MANIFEST_FILE, &manifest)?],
            detached: Some(images.into_iter().map(signature).collect::<Result<_>>()?),
        })
    }

    /// For each unit whose image the sent manifest carries, the id of the release that made the
    /// image.
    pub fn carried(&self) -> BTreeMap<String, String> {
        let manifest = self.files.iter().find(|file| file.unit_id() == Manifest::UNIT_ID);
        match manifest.map(|file| Payload::open(file.container().payload)) {
            Some(Ok((payload, Content::Manifest(manifest)))) => (manifest.carried.iter())
                .filter_map(|image| {
                    Some((payload.text(image.unit_id)?.into(), hex(&image.release_id)))
                })
                .collect(),
            _ => BTreeMap::new(),
        }
    }

    /// This key's signature of each of the release's images, and then of its manifest.
    pub fn signatures(&self, release: &Release, key: &PublicKey) -> Result<Vec<u8>> {
        if let Some(finding) = self.difference_from(release) {
            let message = format!("These are not the revision's images. {finding}");
            return Err(refused("other-bytes", message));
        }
        let files = Vec::from_iter(self.files.iter().map(Image::container));
        let (key_bytes, key_id) = (key.to_bytes(), KeyId::of(&key.to_bytes()));
        let signature = |ours: &Image| {
            let digest = ours.container().digest;
            let twins = files.iter().filter(|file| file.digest == digest);
            let detached = self.detached.as_ref().and_then(|by_name| by_name.get(ours.name()));
            let signer = (twins.flat_map(|file| file.signers()))
                .chain(detached.map(|signature| Signer { key: key_id, signature }))
                .find(|signer| signer.key == key_id && signer.is_by(&key_bytes, digest));
            let message = || format!("{} is not signed with your key, {key}.", ours.name());
            Ok(*signer.ok_or_else(|| refused("wrong-key", message()))?.signature)
        };
        Ok(signed_files(release).map(signature).collect::<Result<Vec<_>>>()?.concat())
    }

    fn difference_from(&self, release: &Release) -> Option<String> {
        let first = |findings: Vec<review::Finding>| findings.first().map(ToString::to_string);
        first(review::differences(&self.files, release)).or_else(|| match &self.detached {
            None => first(review::one_release(&self.files, Extent::Whole)),
            Some(detached) => (detached.keys())
                .find(|name| release.images.iter().all(|image| image.name() != *name))
                .map(|name| format!("It has no image {name}.")),
        })
    }
}

fn image(name: &str, base64: &str) -> Result<Image> {
    Image::read(name, decoded(name, base64)?).map_err(|cause| damaged(name, cause))
}

fn decoded(name: &str, base64: &str) -> Result<Vec<u8>> {
    BASE64_STANDARD.decode(base64).map_err(|cause| damaged(name, cause))
}

fn damaged(name: &str, cause: impl Display) -> Error {
    Error::invalid(format!("{name}: {cause}"))
}
