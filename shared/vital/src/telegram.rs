//! Bit-exact telegram codecs.

pub(crate) mod bits;
pub mod receiver;
pub mod route_state;
