// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

//! A client of one release. It is compiled and never called: an error in it means that a promised
//! crate has broken what the release exported. Mend that crate, and leave these files as they are.

#![allow(deprecated, unused, clippy::all)]

/// Compiles only for a reference to exactly `Promised`. A parameter of that type would coerce.
fn has_type<Promised: ?Sized>(_: impl RefersTo<Promised>) {}

#[diagnostic::on_unimplemented(message = "the release promised `{Promised}`, but this is `{Self}`")]
trait RefersTo<Promised: ?Sized> {}

impl<T: ?Sized> RefersTo<T> for &T {}

fn any<T>() -> T {
    unreachable!()
}

macro_rules! discriminants {
    ($enum:ty: $($variant:ident = $value:literal),*) => {
        $(
            let is_kept = <$enum>::$variant as i128 == $value;
            assert!(is_kept, concat!(stringify!($variant), " is no longer ", $value));
        )*
    };
}

macro_rules! fields_in_order {
    ($struct:ty: $($field:tt),*) => {
        let mut previous = 0;
        $(
            let offset = std::mem::offset_of!($struct, $field);
            assert!(previous <= offset, concat!(stringify!($field), " has moved"));
            previous = offset;
        )*
    };
}

#[rustfmt::skip]
mod pointwork_builder;
use ::pointwork_builder as builder;

#[rustfmt::skip]
mod pointwork_checker;
use ::pointwork_checker as checker;

#[rustfmt::skip]
mod pointwork_compiler;
use ::pointwork_compiler as compiler;

#[rustfmt::skip]
mod pointwork_database;
use ::pointwork_database as database;

#[rustfmt::skip]
mod pointwork_formats;
use ::pointwork_formats as formats;

#[rustfmt::skip]
mod pointwork_image;
use ::pointwork_image as image;

#[rustfmt::skip]
mod pointwork_layout;
use ::pointwork_layout as layout;

#[rustfmt::skip]
mod pointwork_tables;
use ::pointwork_tables as tables;

#[rustfmt::skip]
mod pointwork_vital;
use ::pointwork_vital as vital;

fn main() {}
