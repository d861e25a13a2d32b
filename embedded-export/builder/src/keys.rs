//! Ed25519 keys in PEM, as OpenSSL and imgtool write them.

use std::fmt;

use ed25519_dalek::pkcs8::spki::der::pem::LineEnding;
use ed25519_dalek::pkcs8::{
    DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey, KeypairBytes,
};
use ed25519_dalek::{Signer, SigningKey, VerifyingKey};
use pointwork_image::container::key_hash;
use thiserror::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum KeyError {
    #[error("there is no PEM key in it")]
    NotPem,
    #[error("it is a public key, and signing needs the private one")]
    Public,
    #[error("it is a private key; verify with the public one, and keep this one private")]
    Private,
    #[error("it is protected by a passphrase, which is not supported")]
    Encrypted,
    #[error("it is not a sound Ed25519 key")]
    NotEd25519,
}

/// It is wiped when dropped, and never shown by `Debug`.
#[derive(Clone)]
pub struct PrivateKey(SigningKey);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PublicKey(VerifyingKey);

impl PrivateKey {
    /// `seed` must come from a cryptographic random source.
    pub fn from_seed(seed: &[u8; 32]) -> Self {
        Self(SigningKey::from_bytes(seed))
    }

    pub fn from_pem(text: &str) -> Result<Self, KeyError> {
        let pem = pem_block(text, "PRIVATE KEY")?;
        SigningKey::from_pkcs8_pem(&pem).map(Self).map_err(|_| KeyError::NotEd25519)
    }

    pub fn to_pem(&self) -> String {
        // Without the public half: OpenSSL 3.0 reads no other form.
        let pair = KeypairBytes { secret_key: self.0.to_bytes(), public_key: None };
        pair.to_pkcs8_pem(LineEnding::LF).expect("a key of fixed size encodes").to_string()
    }

    pub fn public(&self) -> PublicKey {
        PublicKey(self.0.verifying_key())
    }

    pub(crate) fn sign(&self, digest: &[u8]) -> [u8; 64] {
        self.0.sign(digest).to_bytes()
    }
}

impl fmt::Debug for PrivateKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PrivateKey({})", self.public())
    }
}

impl PublicKey {
    pub fn from_pem(text: &str) -> Result<Self, KeyError> {
        let pem = pem_block(text, "PUBLIC KEY")?;
        VerifyingKey::from_public_key_pem(&pem).map(Self).map_err(|_| KeyError::NotEd25519)
    }

    pub fn to_pem(&self) -> String {
        self.0.to_public_key_pem(LineEnding::LF).expect("a key of fixed size encodes")
    }

    pub fn to_bytes(&self) -> [u8; 32] {
        self.0.to_bytes()
    }
}

/// The first bytes of the hash by which images name the key.
impl fmt::Display for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        key_hash(&self.to_bytes())[..8].iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// The block with this label, free of the indents and line breaks that mail and editors add.
fn pem_block(text: &str, label: &str) -> Result<String, KeyError> {
    let (begin, end) = (format!("-----BEGIN {label}-----"), format!("-----END {label}-----"));
    let Some((_, rest)) = text.split_once(&begin) else {
        let others = [
            ("BEGIN ENCRYPTED", KeyError::Encrypted),
            ("BEGIN PUBLIC KEY", KeyError::Public),
            ("BEGIN PRIVATE KEY", KeyError::Private),
            ("-----BEGIN ", KeyError::NotEd25519),
        ];
        return Err(others
            .into_iter()
            .find(|(mark, _)| text.contains(mark))
            .map_or(KeyError::NotPem, |other| other.1));
    };
    let body: Vec<char> = rest
        .split_once(&end)
        .ok_or(KeyError::NotPem)?
        .0
        .split_whitespace()
        .flat_map(str::chars)
        .collect();
    let lines: String = body.chunks(64).flat_map(|line| line.iter().chain(&['\n'])).collect();
    Ok(format!("{begin}\n{lines}{end}\n"))
}
