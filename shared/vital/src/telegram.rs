//! Bit-exact telegram codecs.

mod bits;
pub mod route_state;
