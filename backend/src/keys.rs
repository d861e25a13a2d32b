//! Key files, and their passphrases.

use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use pointwork_builder::{KeyError, PrivateKey, PublicKey};
use pointwork_layout::Diagnostic;

use crate::arguments::Passphrases;
use crate::files;
use crate::report::{failed, printable, unreadable};

const PASSPHRASE_VARIABLE: &str = "POINTWORK_PASSPHRASE";

pub fn read_public(path: &Path) -> Result<PublicKey, Diagnostic> {
    PublicKey::from_pem(&read_pem(path)?).map_err(|error| unreadable(path, error))
}

fn read_pem(path: &Path) -> Result<String, Diagnostic> {
    let not_text = |_| {
        unreadable(path, KeyError::NotPem).hint("`openssl pkey -inform DER` converts a key to PEM.")
    };
    pointwork_formats::read_text(&files::read(path)?).map_err(not_text)
}

/// Reads public keys as the raw bytes that a unit holds.
pub fn read_raw(paths: &[PathBuf]) -> Result<Vec<[u8; 32]>, Diagnostic> {
    paths.iter().map(|path| Ok(read_public(path)?.to_bytes())).collect()
}

impl Passphrases {
    pub fn unlock(&self, paths: &[PathBuf]) -> Result<Vec<PrivateKey>, Diagnostic> {
        paths.iter().map(|path| self.unlock_one(path)).collect()
    }

    fn unlock_one(&self, path: &Path) -> Result<PrivateKey, Diagnostic> {
        let text = read_pem(path)?;
        let mut key = PrivateKey::from_pem(&text);
        if matches!(key, Err(KeyError::Encrypted)) {
            let mut passphrases = self.given()?;
            if passphrases.is_empty() {
                passphrases.push(ask("Passphrase", path)?);
            }
            for passphrase in passphrases {
                key = key.or_else(|_| PrivateKey::from_protected_pem(&text, &passphrase));
            }
        }
        key.map_err(|error| unreadable(path, error))
    }

    /// The passphrase for a new key that is to be written to `path`.
    pub fn choose(&self, path: &Path) -> Result<String, Diagnostic> {
        let passphrase = match &self.given()?[..] {
            [only] => only.clone(),
            [] => {
                let first = ask("New passphrase", path)?;
                if !ask("The same again", path).is_ok_and(|second| second == first) {
                    return Err(failed("The two passphrases differ."));
                }
                first
            }
            _ => return Err(failed("A key takes one passphrase, and several were given.")),
        };
        if passphrase.is_empty() {
            return Err(failed("The passphrase is empty."));
        }
        Ok(passphrase)
    }

    fn given(&self) -> Result<Vec<String>, Diagnostic> {
        if self.files.is_empty() {
            return Ok(Vec::from_iter(
                std::env::var(PASSPHRASE_VARIABLE).ok().filter(|passphrase| !passphrase.is_empty()),
            ));
        }
        let first_line = |text: String| text.lines().next().unwrap_or_default().into();
        self.files.iter().map(|path| files::read_text(path).map(first_line)).collect()
    }
}

fn ask(question: &str, key: &Path) -> Result<String, Diagnostic> {
    if !stdin().is_terminal() {
        let hint = format!("Give it with --passphrase-file, or in {PASSPHRASE_VARIABLE}.");
        return Err(unreadable(key, "it needs a passphrase, and none was given").hint(hint));
    }
    rpassword::prompt_password(printable(&format!("{question} for {}: ", key.display())))
        .map_err(|error| failed(format!("The passphrase could not be read: {error}")))
}
