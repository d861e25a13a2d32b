//! Calls the second channel: the C library in `c/`, which shares no code with the first.
//!
//! This crate uses no other of the workspace, so that no fault of the first channel can reach it.
//! It lends the library memory, SHA-256 and Ed25519.
//!
//! [`check_image`] checks a signed image against a [`Policy`], [`check_payload`] checks a bare
//! payload, and [`Checked::check_release`] checks that an image belongs to a manifest.

#![deny(clippy::wildcard_enum_match_arm)]

mod header;
#[doc(hidden)]
pub mod logic;

use std::ffi::{CStr, c_int, c_void};
use std::marker::PhantomData;
use std::{fmt, ptr, slice};

use ed25519_dalek::{Signature, VerifyingKey};
use sha2::{Digest, Sha256};

use header::Place;

/// What a unit accepts. Keys are raw Ed25519 public keys.
#[derive(Clone, Copy, Debug, Default)]
pub struct Policy<'a> {
    pub trusted: &'a [[u8; 32]],
    pub revoked: &'a [[u8; 32]],
    pub threshold: u32,
    /// The unit that the image must be for. `None` accepts any unit.
    pub unit_id: Option<&'a str>,
    pub least_counter: u32,
}

/// A refusal, or a check that could not be finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Objection {
    status: i32,
    place: Place,
}

/// An image that has passed every check.
#[derive(Debug)]
pub struct Checked<'a> {
    image: header::Image,
    /// The library's structures point into the image's bytes.
    bytes: PhantomData<&'a [u8]>,
}

/// Checks the container, the tables and the inverted copy, and derives the routes again.
pub fn check_image<'a>(bytes: &'a [u8], policy: Policy<'_>) -> Result<Checked<'a>, Objection> {
    let policy = header::Policy {
        trusted_keys: policy.trusted.as_ptr(),
        trusted_count: policy.trusted.len(),
        revoked_keys: policy.revoked.as_ptr(),
        revoked_count: policy.revoked.len(),
        unit_id: policy.unit_id.map_or(ptr::null(), str::as_ptr),
        unit_id_size: policy.unit_id.map_or(0, str::len),
        threshold: policy.threshold,
        least_counter: policy.least_counter,
    };
    let crypto = header::Crypto { context: ptr::null_mut(), sha256, ed25519_verify };
    let (mut image, size) = (header::Image::default(), bytes.len());
    with_memory(|work, words, place| {
        // SAFETY: each pointer comes with the length of its own slice, which outlives the call.
        unsafe {
            header::pw_check_image(
                bytes.as_ptr(),
                size,
                &policy,
                &crypto,
                work,
                words,
                &mut image,
                place,
            )
        }
    })?;
    Ok(Checked { image, bytes: PhantomData })
}

/// Checks a bare payload, which nobody has signed yet: its tables, its inverted copy and its
/// routes.
pub fn check_payload(bytes: &[u8]) -> Result<(), Objection> {
    logic::CheckedPayload::check(bytes).map(drop)
}

impl Checked<'_> {
    pub fn check_release(&self, manifest: &Checked<'_>) -> Result<(), Objection> {
        // SAFETY: the library filled in both images, and the bytes that they point into are still
        // borrowed.
        let status = unsafe { header::pw_check_release(&self.image.container, &manifest.image) };
        outcome(status, Place::default())
    }
}

/// Runs `check` with working memory, and again with more while the library asks for more. The
/// library has no heap.
fn with_memory(mut check: impl FnMut(*mut u32, usize, &mut Place) -> i32) -> Result<(), Objection> {
    const MAX_WORDS: usize = 1 << 26;
    let (mut words, mut place) = (1 << 10, Place::default());
    loop {
        let mut work = vec![0; words];
        match check(work.as_mut_ptr(), words, &mut place) {
            header::TOO_LITTLE_MEMORY if words < MAX_WORDS => words *= 16,
            status => return outcome(status, place),
        }
    }
}

fn outcome(status: i32, place: Place) -> Result<(), Objection> {
    if status == header::OK { Ok(()) } else { Err(Objection { status, place }) }
}

unsafe extern "C" fn sha256(
    _: *mut c_void,
    data: *const u8,
    size: usize,
    digest: *mut [u8; 32],
) -> c_int {
    // SAFETY: the library passes a run of an image or of its own stack, and room for a digest.
    unsafe { digest.write(Sha256::digest(slice::from_raw_parts(data, size)).into()) };
    1
}

unsafe extern "C" fn ed25519_verify(
    _: *mut c_void,
    key: &[u8; 32],
    message: *const u8,
    size: usize,
    signature: &[u8; 64],
) -> c_int {
    // SAFETY: the library passes a digest with its size.
    let (message, signature) =
        (unsafe { slice::from_raw_parts(message, size) }, Signature::from_bytes(signature));
    VerifyingKey::from_bytes(key)
        .is_ok_and(|key| key.verify_strict(message, &signature).is_ok())
        .into()
}

impl Objection {
    /// The word by which the manual names this objection, such as `wrong-routes`.
    pub fn reason(&self) -> &'static str {
        // SAFETY: the library returns a string literal for any status.
        unsafe { CStr::from_ptr(header::pw_status_word(self.status)) }.to_str().unwrap_or_default()
    }
}

impl fmt::Display for Objection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { tag, record, start, end, index } = self.place;
        write!(f, "the second channel refuses it: {}", self.reason())?;
        if tag != [0; 4] {
            write!(f, ", in section {}", tag.escape_ascii())?;
            if record != header::NONE {
                write!(f, " at record {record}")?;
            }
        }
        match (start, end) {
            (0, _) => Ok(()),
            (_, 0) => write!(f, ", for endpoint {start}"),
            _ => write!(f, ", for the route from endpoint {start} to {end} with index {index}"),
        }
    }
}

impl std::error::Error for Objection {}
