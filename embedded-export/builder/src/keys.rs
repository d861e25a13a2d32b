//! Ed25519 keys in PEM, as OpenSSL and imgtool write them.

use std::fmt;

use ed25519_dalek::pkcs8::spki::der::pem::LineEnding;
use ed25519_dalek::pkcs8::{
    DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey, KeypairBytes,
};
use ed25519_dalek::{Signer, SigningKey, VerifyingKey};
use pkcs8::pkcs5::pbes2::Parameters;
use pkcs8::{EncryptedPrivateKeyInfoRef, PrivateKeyInfoRef, SecretDocument};
use pointwork_image::container::KeyId;
use thiserror::Error;

const PROTECTED: &str = "ENCRYPTED PRIVATE KEY";
const ENCODES: &str = "a key of fixed size encodes";
/// The number of rounds of PBKDF2 with SHA-256.
const ROUNDS: u32 = 600_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum KeyError {
    #[error("there is no PEM key in it")]
    NotPem,
    #[error("it is a public key, and signing needs the private one")]
    Public,
    #[error("it is a private key; verify with the public one, and keep this one private")]
    Private,
    #[error("it is protected by a passphrase, and none was given")]
    Encrypted,
    #[error("the passphrase is wrong")]
    WrongPassphrase,
    #[error("it is damaged, or protected by another method than PBES2 with AES")]
    UnknownProtection,
    #[error("it holds several keys; give each a file of its own")]
    Several,
    #[error("it is not a sound Ed25519 key")]
    NotEd25519,
}

/// An Ed25519 signing key. It is wiped when dropped, and never shown by `Debug`.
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

    /// Reads a key that [`from_pem`](Self::from_pem) refuses as [encrypted](KeyError::Encrypted).
    pub fn from_protected_pem(text: &str, passphrase: &str) -> Result<Self, KeyError> {
        let (_, document) =
            SecretDocument::from_pem(&pem_block(text, PROTECTED)?).map_err(|_| KeyError::NotPem)?;
        let sealed: EncryptedPrivateKeyInfoRef<'_> =
            document.decode_msg().map_err(|_| KeyError::UnknownProtection)?;
        #[expect(clippy::wildcard_enum_match_arm, reason = "every other error refuses the key too")]
        let plain = sealed.decrypt(passphrase).map_err(|error| match error {
            pkcs8::Error::EncryptedPrivateKey(pkcs8::pkcs5::Error::DecryptFailed)
            | pkcs8::Error::Asn1(_) => KeyError::WrongPassphrase,
            _ => KeyError::UnknownProtection,
        })?;
        SigningKey::from_pkcs8_der(plain.as_bytes()).map(Self).map_err(|_| KeyError::NotEd25519)
    }

    pub fn to_pem(&self) -> String {
        self.to_der().to_pem("PRIVATE KEY", LineEnding::LF).expect(ENCODES).to_string()
    }

    /// Encrypts the key with PBKDF2 and AES-256-CBC, which OpenSSL and imgtool both read. The salt
    /// and the initialisation vector must come from a cryptographic random source.
    pub fn to_protected_pem(&self, passphrase: &str, [salt, iv]: [[u8; 16]; 2]) -> String {
        let method =
            Parameters::generate_pbkdf2_sha256_aes256cbc(ROUNDS, &salt, iv).expect(ENCODES);
        let plain = self.to_der();
        let key: PrivateKeyInfoRef<'_> = plain.decode_msg().expect(ENCODES);
        let sealed = key.encrypt_with_params(method, passphrase).expect(ENCODES);
        sealed.to_pem(PROTECTED, LineEnding::LF).expect(ENCODES).to_string()
    }

    /// Encodes the key without its public half, because OpenSSL 3.0 reads no other form.
    fn to_der(&self) -> SecretDocument {
        KeypairBytes { secret_key: self.0.to_bytes(), public_key: None }
            .to_pkcs8_der()
            .expect(ENCODES)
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
        self.0.to_public_key_pem(LineEnding::LF).expect(ENCODES)
    }

    pub fn to_bytes(&self) -> [u8; 32] {
        self.0.to_bytes()
    }
}

impl fmt::Display for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        KeyId::of(&self.to_bytes()).fmt(f)
    }
}

/// The PEM block with this label, without the indents and line breaks that mail and editors add.
fn pem_block(text: &str, label: &str) -> Result<String, KeyError> {
    let (begin, end) = (format!("-----BEGIN {label}-----"), format!("-----END {label}-----"));
    let Some((_, rest)) = text.split_once(&begin) else {
        let others = [
            (
                "BEGIN ENCRYPTED",
                if label == "PUBLIC KEY" { KeyError::Private } else { KeyError::Encrypted },
            ),
            ("BEGIN PUBLIC KEY", KeyError::Public),
            ("BEGIN PRIVATE KEY", KeyError::Private),
            ("-----BEGIN ", KeyError::NotEd25519),
        ];
        return Err(others
            .into_iter()
            .find(|(mark, _)| text.contains(mark))
            .map_or(KeyError::NotPem, |other| other.1));
    };
    if rest.contains(&begin) {
        return Err(KeyError::Several);
    }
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
