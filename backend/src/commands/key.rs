use pointwork_builder::PrivateKey;
use pointwork_layout::Diagnostic;
use serde_json::json;

use crate::arguments::NewKey;
use crate::outputs::{Batch, Readers};
use crate::report::{Outcome, Report, failed};

pub fn generate_key(NewKey { output: private, protect, passphrases }: &NewKey) -> Outcome {
    let is_pem = private.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pem"));
    let public = if is_pem {
        private.with_extension("pub.pem")
    } else {
        private.with_added_extension("pub.pem")
    };
    if let Some(taken) = [private, &public].into_iter().find(|path| path.exists()) {
        return Err(failed(format!("{} exists, and a key is never overwritten.", taken.display())));
    }
    let key = PrivateKey::from_seed(&random()?);
    let pem = if *protect || !passphrases.files.is_empty() {
        key.to_protected_pem(&passphrases.choose(private)?, [random()?, random()?])
    } else {
        key.to_pem()
    };
    let mut batch = Batch::new();
    batch.create(private, pem.as_bytes(), Readers::OwnerOnly)?;
    batch.create(&public, key.public().to_pem().as_bytes(), Readers::Anyone)?;
    batch.commit()?;

    let (id, private, public) =
        (key.public().to_string(), private.to_string_lossy(), public.to_string_lossy());
    let text = format!("Key {id}\n  private  {private} (keep it secret)\n  public   {public}\n");
    Ok(Report::new(text, json!({"key_id": id, "private": private, "public": public}), Vec::new()))
}

pub(super) fn random<const N: usize>() -> Result<[u8; N], Diagnostic> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)
        .map_err(|error| failed(format!("The system gave no random numbers: {error}")))?;
    Ok(bytes)
}
