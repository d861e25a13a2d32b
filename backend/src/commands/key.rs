use std::path::Path;

use pointwork_builder::PrivateKey;
use serde_json::json;

use crate::files::{self, Readers};
use crate::report::{Outcome, Report, failed};

pub fn generate_key(private: &Path) -> Outcome {
    let is_pem = private.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pem"));
    let public = if is_pem {
        private.with_extension("pub.pem")
    } else {
        private.with_added_extension("pub.pem")
    };
    if let Some(taken) = [private, &public].into_iter().find(|path| path.exists()) {
        return Err(failed(format!("{} exists, and a key is never overwritten.", taken.display())));
    }
    let mut seed = [0; 32];
    getrandom::fill(&mut seed)
        .map_err(|error| failed(format!("The system gave no random numbers: {error}")))?;
    let key = PrivateKey::from_seed(&seed);
    files::create(private, key.to_pem().as_bytes(), Readers::OwnerOnly)?;
    files::create(&public, key.public().to_pem().as_bytes(), Readers::Anyone)?;

    let (id, private, public) =
        (key.public().to_string(), private.to_string_lossy(), public.to_string_lossy());
    let text = format!("Key {id}\n  private  {private} (keep it secret)\n  public   {public}\n");
    Ok(Report::new(text, json!({"key_id": id, "private": private, "public": public}), Vec::new()))
}
