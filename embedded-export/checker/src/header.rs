//! What this crate uses of `c/include/pointwork.h`, where each item is explained.

use std::ffi::{c_char, c_int, c_void};

pub const OK: i32 = 0;
pub const TOO_LITTLE_MEMORY: i32 = 64;
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Place {
    pub tag: [u8; 4],
    pub record: u32,
    pub start: u32,
    pub end: u32,
    pub index: u32,
}

#[derive(Debug, Default)]
#[repr(C)]
struct Bytes {
    data: *const u8,
    size: usize,
}

#[repr(C)]
pub struct Crypto {
    pub context: *mut c_void,
    pub sha256: unsafe extern "C" fn(*mut c_void, *const u8, usize, *mut [u8; 32]) -> c_int,
    pub ed25519_verify:
        unsafe extern "C" fn(*mut c_void, &[u8; 32], *const u8, usize, &[u8; 64]) -> c_int,
}

#[repr(C)]
pub struct Policy {
    pub trusted_keys: *const [u8; 32],
    pub trusted_count: usize,
    pub revoked_keys: *const [u8; 32],
    pub revoked_count: usize,
    pub unit_id: *const u8,
    pub unit_id_size: usize,
    pub threshold: u32,
    pub least_counter: u32,
}

#[derive(Debug, Default)]
#[repr(C)]
pub struct Container {
    payload: Bytes,
    unit_id: Bytes,
    digest: *const u8,
    release_id: *const u8,
    load_address: u32,
    slot_size: u32,
    counter: u32,
    trusted_signers: u32,
}

#[derive(Debug, Default)]
#[repr(C)]
pub struct Payload {
    bytes: Bytes,
    fingerprint: *const u8,
    kind: u32,
    endpoint_count: u32,
    vertex_count: u32,
    edge_count: u32,
    route_count: u32,
}

#[derive(Debug, Default)]
#[repr(C)]
pub struct Image {
    pub container: Container,
    payload: Payload,
}

unsafe extern "C" {
    pub safe fn pw_status_word(status: i32) -> *const c_char;

    pub fn pw_check_image(
        bytes: *const u8,
        size: usize,
        policy: &Policy,
        crypto: &Crypto,
        work: *mut u32,
        work_words: usize,
        image: &mut Image,
        place: &mut Place,
    ) -> i32;

    pub fn pw_check_payload(
        bytes: *const u8,
        size: usize,
        work: *mut u32,
        work_words: usize,
        payload: Option<&mut Payload>,
        place: &mut Place,
    ) -> i32;

    pub fn pw_check_release(container: &Container, manifest: &Image) -> i32;
}
