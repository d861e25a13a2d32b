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

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Bytes {
    pub data: *const u8,
    pub size: usize,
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

#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Payload {
    pub bytes: Bytes,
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
    pub payload: Payload,
}

#[derive(Debug, Default)]
#[repr(C)]
pub struct LogicNeeds {
    cycle_ms: u32,
    steps: u32,
    pub memory_size: u32,
    variable_count: u32,
}

#[derive(Debug)]
#[repr(C)]
pub struct Variable {
    number: u32,
    kind: u32,
    pub role: u32,
    pub subject: u32,
    pub detail: u32,
}

#[derive(Debug, Default)]
#[repr(C)]
pub struct Logic {
    variables: *const u8,
    literals: *const u8,
    memory: *mut u8,
    variable_count: u32,
    literal_count: u32,
    memory_size: u32,
    has_cycled: bool,
}

pub type StartLogic = unsafe extern "C" fn(&mut Logic, &Payload, *mut u8, usize) -> i32;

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
        payload: &mut Payload,
        place: &mut Place,
    ) -> i32;

    pub fn pw_check_release(container: &Container, manifest: &Image) -> i32;

    pub fn pw_get_logic_needs(payload: &Payload, needs: &mut LogicNeeds) -> bool;

    pub fn pw_find_variable(payload: &Payload, role: u32, subject: u32, detail: u32) -> u32;

    pub fn pw_logic_start(
        logic: &mut Logic,
        payload: &Payload,
        memory: *mut u8,
        size: usize,
    ) -> i32;

    pub fn pw_logic_restart(
        logic: &mut Logic,
        payload: &Payload,
        memory: *mut u8,
        size: usize,
    ) -> i32;

    pub fn pw_logic_cycle(
        logic: &mut Logic,
        elapsed_ms: u32,
        order: u32,
        read_input: unsafe extern "C" fn(*mut c_void, &Variable) -> bool,
        context: *mut c_void,
    ) -> i32;

    pub fn pw_logic_value(logic: &Logic, number: u32) -> bool;
}
