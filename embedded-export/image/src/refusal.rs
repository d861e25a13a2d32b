//! Why an image is not to be used.

use pointwork_vital::inverted::CopiesDiffer;
use thiserror::Error;

use crate::PayloadError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("it is not an image: the first four bytes are not MCUboot's magic number")]
    NotAnImage,
    #[error("it is cut short")]
    Truncated,
    #[error("its {0} is malformed")]
    Malformed(&'static str),
    #[error("bytes follow its end")]
    TrailingBytes,
    #[error("it holds an unsigned record of unknown type {0:#04x}")]
    UnknownRecord(u16),
    #[error("its content does not match its digest")]
    WrongDigest,
    #[error("nobody has signed it")]
    Unsigned,
    #[error("the signature of a trusted key is wrong")]
    BadSignature,
    #[error("the signature of a trusted key stands under a wrong key hash")]
    WrongKeyHash,
    #[error("one key has signed it twice")]
    RepeatedSigner,
    #[error(
        "one of its signers is revoked, so it is signed by {found} of the trusted keys, and needs {needed}"
    )]
    RevokedSigner { found: usize, needed: usize },
    #[error("it is signed by {found} of the trusted keys, and needs {needed}")]
    TooFewSignatures { found: usize, needed: usize },
    #[error("it is for another unit")]
    WrongUnit,
    #[error("its security counter is {found}, and must be at least {least}")]
    Rollback { found: u32, least: u32 },
    #[error("it is not of the manifest's release")]
    OtherRelease,
    #[error("it is no trust store")]
    NotATrustStore,
    #[error("it drops a revocation of the trust store that it is to replace")]
    RevocationDropped,
    #[error(transparent)]
    BadPayload(#[from] PayloadError),
    #[error(transparent)]
    CopiesDiffer(#[from] CopiesDiffer),
}

impl Refusal {
    /// The word by which the manual names this refusal. Scripts rely on these words.
    pub const fn reason(self) -> &'static str {
        match self {
            Self::NotAnImage => "not-an-image",
            Self::Truncated => "truncated",
            Self::Malformed(_) => "malformed",
            Self::TrailingBytes => "trailing-bytes",
            Self::UnknownRecord(_) => "unknown-record",
            Self::WrongDigest => "wrong-digest",
            Self::Unsigned => "unsigned",
            Self::BadSignature => "bad-signature",
            Self::WrongKeyHash => "wrong-key-hash",
            Self::RepeatedSigner => "repeated-signer",
            Self::RevokedSigner { .. } => "revoked-signer",
            Self::TooFewSignatures { .. } => "too-few-signatures",
            Self::WrongUnit | Self::NotATrustStore => "wrong-unit",
            Self::Rollback { .. } => "rollback",
            Self::OtherRelease => "other-release",
            Self::RevocationDropped => "revocation-dropped",
            Self::BadPayload(_) => "bad-payload",
            Self::CopiesDiffer(_) => "copies-differ",
        }
    }
}
