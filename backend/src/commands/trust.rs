use std::path::Path;

use pointwork_builder::{Image, trust_store};
use pointwork_image::{Content, Trust, TrustStore};
use pointwork_inspection::Inspection;
use serde_json::json;

use crate::arguments::Stores;
use crate::keys::read_raw;
use crate::outputs::{Batch, Readers};
use crate::release::{nothing_written, read_image, refused};
use crate::report::{Outcome, Report, failed, sheet};

pub fn trust(command: &Stores) -> Outcome {
    match command {
        Stores::Create { output, keys, threshold, revoke } => {
            let (keys, revoked) = (read_raw(keys)?, read_raw(revoke)?);
            write(output, Trust::new(&keys, threshold.get()).revoking(&revoked), 1)
        }
        Stores::Rotate { old: path, output, add, remove, revoke, threshold } => {
            let file = read_image(path)?;
            let old =
                TrustStore::open(file.bytes()).map_err(|error| refused(file.name(), error))?;
            let (removed, revoked) = (read_raw(remove)?, read_raw(revoke)?);
            if let Some((key, _)) =
                remove.iter().zip(&removed).find(|&(_, key)| !old.trust.keys.contains(key))
            {
                return Err(failed(format!("{} is not in {}.", key.display(), path.display())));
            }
            let kept = old
                .trust
                .keys
                .iter()
                .filter(|key| !removed.contains(key) && !revoked.contains(key));
            let keys = Vec::from_iter(kept.copied().chain(read_raw(add)?));
            let revoked = [old.trust.revoked, &revoked].concat();
            let trust = Trust::new(&keys, threshold.map_or(old.trust.threshold, Into::into));
            let version =
                old.version.checked_add(1).ok_or_else(|| nothing_written("no version is left"))?;
            write(output, trust.revoking(&revoked), version)
        }
    }
}

/// Writes a store, but never over another, which the next rotation may need.
fn write(path: &Path, trust: Trust<'_>, version: u32) -> Outcome {
    let store = trust_store(path.to_string_lossy(), trust, version).map_err(nothing_written)?;
    let mut batch = Batch::new();
    batch.create(path, store.bytes(), Readers::Anyone)?;
    batch.commit()?;
    let (name, threshold) = (store.name(), trust.threshold);
    let also =
        if version > 1 { ", and to the old store's threshold by that one's keys" } else { "" };
    let text = format!(
        "Wrote {name}, version {version}.\n{}It holds once it is signed by {threshold} of its keys{also}:\n  \
         pointwork sign {name} --key KEY.pem\n",
        contents(&store)
    );
    Ok(Report::new(
        text,
        json!({"file": name, "version": version, "threshold": threshold}),
        Vec::new(),
    ))
}

/// A store's keys and threshold, for whoever writes or signs it. Any other image gives no text.
pub fn contents(store: &Image) -> String {
    let found = Inspection::new(store.bytes(), &[]).ok();
    let found =
        found.filter(|inspection| matches!(inspection.opened, Ok((_, Content::TrustStore(_)))));
    found.iter().flat_map(Inspection::contents).map(|part| sheet(&part)).collect()
}
