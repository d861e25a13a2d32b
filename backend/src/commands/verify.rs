use std::collections::BTreeSet;
use std::fmt::Display;

use pointwork_builder::Image;
use pointwork_builder::review::{self, Extent};
use pointwork_checker::{Checked, Policy};
use pointwork_cross_check::{Objection, check_image};
use pointwork_image::{Content, Identity, Manifest, Refusal, Trust, TrustStore};
use pointwork_layout::{Code, Diagnostic};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::hex;
use serde::Serialize;
use serde_json::json;

use crate::arguments::Verify;
use crate::release::{self, read_image, refused};
use crate::report::{Outcome, Report, table};
use crate::{files, keys};

#[derive(Serialize)]
struct Accepted {
    file: String,
    unit: String,
    signers: usize,
    security_counter: u32,
    routes: usize,
    layout_fingerprint: String,
    release: Option<String>,
}

#[derive(Serialize)]
struct Refused {
    /// The refused file. `None` if the refusal is about the release as a whole.
    file: Option<String>,
    reason: &'static str,
    #[serde(skip)]
    message: String,
}

impl Refused {
    fn new(file: &str, reason: &'static str, cause: impl Display) -> Self {
        Self { file: Some(file.into()), reason, message: format!("{file}: {cause}") }
    }

    fn by_second_channel(file: &Image, objection: Objection) -> Self {
        Self::new(file.name(), objection.reason(), objection)
    }
}

pub fn verify(options: &Verify) -> Outcome {
    let (keys, store) =
        (keys::read_raw(&options.keys)?, options.trust.as_deref().map(read_image).transpose()?);
    let store_digest = store.as_ref().map(|file| file.container().digest);
    let store = store
        .as_ref()
        .map(|file| TrustStore::open(file.bytes()).map_err(|error| refused(file.name(), error)));
    let store = store.transpose()?;
    let trust = store.map_or(Trust::new(&keys, options.threshold.get()), |store| store.trust);
    let (id, asked_about) = (options.unit.as_deref(), &options.path.to_string_lossy());
    let unit =
        Unit { trust, store, store_digest, id, min_counter: options.min_counter, asked_about };

    let (mut images, mut refusals) = (Vec::new(), Vec::new());
    for path in release::paths(&options.path)?.iter().chain(&options.manifest) {
        let name = path.to_string_lossy();
        match Image::read(&*name, files::read_image_file(path)?) {
            Ok(image) => images.push(image),
            Err(error) => refusals.push(Refused::new(&name, error.reason(), &error)),
        }
    }
    let mut passed = Vec::new();
    for image in &images {
        match unit.check(image) {
            Ok((accepted, checked)) => passed.push((image, accepted, checked)),
            Err(refusal) => refusals.push(refusal),
        }
    }
    // A refused file has been reported already, and would be called missing too.
    let extent =
        if options.path.is_dir() && refusals.is_empty() { Extent::Whole } else { Extent::Part };
    refusals.extend(as_one_release(&passed, extent));
    if options.for_flashing {
        refusals.extend(passed.iter().filter_map(|(image, ..)| {
            let warning = image.check_flash_address()?;
            Some(Refused::new(image.name(), "flash-address-missing", warning.message))
        }));
    }
    if let Some(path) = options.manifest.as_ref().map(|path| path.to_string_lossy())
        && passed
            .iter()
            .any(|(_, accepted, _)| accepted.file == path && accepted.unit != Manifest::UNIT_ID)
    {
        refusals.push(Refused::new(&path, Refusal::WrongUnit.reason(), "it is no manifest"));
    }
    Ok(report(passed.into_iter().map(|(_, accepted, _)| accepted).collect(), refusals))
}

/// What both channels check against.
struct Unit<'a> {
    trust: Trust<'a>,
    store: Option<TrustStore<'a>>,
    /// The digest of the store in use, which is not checked as a rotation of itself.
    store_digest: Option<&'a [u8; 32]>,
    id: Option<&'a str>,
    min_counter: u32,
    /// The path that the user gave. A manifest that only comes along with it is not held to the
    /// unit's id and counter.
    asked_about: &'a str,
}

impl Unit<'_> {
    fn check<'i>(&self, image: &'i Image) -> Result<(Accepted, Checked<'i>), Refused> {
        let label = image.container().label;
        let identity = if label.unit_id == Manifest::UNIT_ID && image.name() != self.asked_about {
            Identity { unit_id: Manifest::UNIT_ID, least_counter: 0 }
        } else {
            Identity { unit_id: self.id.unwrap_or(label.unit_id), least_counter: self.min_counter }
        };
        let accepted = self.first_channel(image, identity).map_err(|refusal| match refusal {
            Refusal::WrongUnit => Refused::new(
                image.name(),
                refusal.reason(),
                format!("{refusal}, {}", label.unit_id),
            ),
            _ => Refused::new(image.name(), refusal.reason(), refusal),
        })?;
        let policy = Policy {
            trusted: self.trust.keys,
            revoked: self.trust.revoked,
            threshold: self.trust.threshold.try_into().unwrap_or(u32::MAX),
            unit_id: Some(identity.unit_id),
            least_counter: identity.least_counter,
        };
        let checked = check_image(image.bytes(), policy)
            .map_err(|objection| Refused::by_second_channel(image, objection))?;
        Ok((accepted, checked))
    }

    fn first_channel(&self, image: &Image, identity: Identity<'_>) -> Result<Accepted, Refusal> {
        let verified = pointwork_image::verify(image.bytes(), self.trust)?.for_unit(identity)?;
        let (payload, content) = verified.open()?;
        if let Content::TrustStore(_) = content {
            let new = image.bytes();
            let replaced = self.store.filter(|_| self.store_digest != Some(verified.digest));
            replaced.map_or_else(|| TrustStore::open(new), |old| old.rotate(new))?;
        }
        Ok(Accepted {
            file: image.name().into(),
            unit: verified.label.unit_id.into(),
            signers: verified.trusted_signers,
            security_counter: verified.label.security_counter,
            routes: payload.routes.len(),
            layout_fingerprint: hex(payload.layout_fingerprint),
            release: verified.label.release_id.map(|id| hex(id)),
        })
    }
}

fn as_one_release(passed: &[(&Image, Accepted, Checked<'_>)], extent: Extent) -> Vec<Refused> {
    let findings = review::one_release(passed.iter().map(|&(image, ..)| image), extent);
    let first = findings.iter().map(|finding| Refused {
        file: finding.file().map(Into::into),
        reason: finding.reason(),
        message: finding.to_string(),
    });
    let manifest = passed
        .iter()
        .find(|(_, accepted, _)| accepted.unit == Manifest::UNIT_ID)
        .filter(|_| findings.is_empty());
    let images = passed.iter().filter(|(_, accepted, _)| {
        ![Manifest::UNIT_ID, TrustStore::UNIT_ID].contains(&&*accepted.unit)
    });
    let second = images.filter_map(|(image, _, checked)| {
        Some(Refused::by_second_channel(image, checked.check_release(&manifest?.2).err()?.into()))
    });
    first.chain(second).collect()
}

fn report(mut accepted: Vec<Accepted>, refusals: Vec<Refused>) -> Report {
    let named = BTreeSet::from_iter(refusals.iter().flat_map(|refusal| &refusal.file));
    accepted.retain(|image| !named.contains(&image.file));
    let row = |image: &Accepted| {
        [
            image.file.clone(),
            image.unit.clone(),
            image.signers.to_string(),
            image.security_counter.to_string(),
            image.routes.to_string(),
            image.release.as_ref().map_or("none", |id| &id[..16]).into(),
        ]
    };
    let header = [
        Text("Verified"),
        Text("Unit"),
        Number("Signers"),
        Number("Counter"),
        Number("Routes"),
        Text("Release"),
    ];
    let text = match (accepted.is_empty(), refusals.is_empty()) {
        (true, _) => String::new(),
        (false, is_sound) => {
            table(header, accepted.iter().map(row))
                + if is_sound { "Both channels accept all of them.\n" } else { "" }
        }
    };
    let (manifests, images): (Vec<_>, Vec<_>) =
        accepted.iter().partition(|image| image.unit == Manifest::UNIT_ID);
    let diagnostics =
        refusals.iter().map(|refusal| Diagnostic::error(Code::ImageRefused, &refusal.message));
    let data = json!({"verified": refusals.is_empty(), "images": images, "manifest": manifests.first(), "refused": refusals});
    Report::new(text, data, diagnostics.collect())
}
