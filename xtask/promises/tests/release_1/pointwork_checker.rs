// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise<'a>(value: &checker::Checked<'a>) { match value {
    checker::Checked { .. } => { }
} } };
const _: () = { fn promise<'a>(value: checker::Checked<'a>) -> impl Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0, 'e0, 'e1, 'e2>(a: &'e0 checker::Checked<'s0>, b: &'e1 checker::Checked<'e2>) -> Result<(), checker::Objection> { let call: fn(&'e0 checker::Checked<'s0>, &'e1 checker::Checked<'e2>) -> Result<(), checker::Objection> = <checker::Checked<'s0>>::check_release; call(a, b) } };
const _: () = { fn promise(value: &checker::Objection) { match value {
    checker::Objection { .. } => { }
} } };
const _: () = { fn promise(value: checker::Objection) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 checker::Objection) -> &'static str { let call: fn(&'e0 checker::Objection) -> &'static str = <checker::Objection>::reason; call(a) } };
const _: () = { fn promise<'a>(value: &checker::Policy<'a>) { match value {
    checker::Policy { trusted, revoked, threshold, unit_id, least_counter } => { has_type::<&'a [[u8; 32]]>(trusted); has_type::<&'a [[u8; 32]]>(revoked); has_type::<u32>(threshold); has_type::<Option<&'a str>>(unit_id); has_type::<u32>(least_counter); }
} } };
const _: () = { fn promise<'a>(value: checker::Policy<'a>) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a, 'e0>(a: &'a [u8], b: checker::Policy<'e0>) -> Result<checker::Checked<'a>, checker::Objection> { let call: fn(&'a [u8], checker::Policy<'e0>) -> Result<checker::Checked<'a>, checker::Objection> = checker::check_image; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> Result<(), checker::Objection> { let call: fn(&'e0 [u8]) -> Result<(), checker::Objection> = checker::check_payload; call(a) } };
