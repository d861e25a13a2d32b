// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise(value: &builder::ExportError) { match value {
    builder::ExportError::Blocked(_0) => { has_type::<Vec<layout::Diagnostic>>(_0); }
    builder::ExportError::NoKey => { }
    builder::ExportError::TooLarge(_0) => { has_type::<&'static str>(_0); }
    builder::ExportError::ReadBack { unit, difference } => { has_type::<String>(unit); has_type::<String>(difference); }
    builder::ExportError::Sign(_0) => { has_type::<builder::SignError>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: builder::ExportError) -> impl Clone + From<builder::SignError> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use builder::ExportError::*; };
const _: () = { fn promise(value: &builder::HexError) { match value {
    builder::HexError { .. } => { }
} } };
const _: () = { fn promise(value: builder::HexError) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(a: impl Into<String>, b: Vec<u8>) -> Result<builder::Image, builder::ImageError> { let call: fn(_, Vec<u8>) -> Result<builder::Image, builder::ImageError> = <builder::Image>::read; call(a, b) } };
const _: () = { fn promise(value: &builder::Image) { match value {
    builder::Image { .. } => { }
} } };
const _: () = { fn promise(value: builder::Image) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 mut builder::Image, b: &'e1 builder::PublicKey, c: &'e2 [u8; 64]) -> Result<(), builder::SignError> { let call: fn(&'e0 mut builder::Image, &'e1 builder::PublicKey, &'e2 [u8; 64]) -> Result<(), builder::SignError> = <builder::Image>::attach; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut builder::Image, b: &'e1 builder::PrivateKey) -> Result<(), builder::SignError> { let call: fn(&'e0 mut builder::Image, &'e1 builder::PrivateKey) -> Result<(), builder::SignError> = <builder::Image>::sign; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::Image) -> &'e0 [u8] { let call: fn(&'e0 builder::Image) -> &'e0 [u8] = <builder::Image>::bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::Image) -> &'e0 str { let call: fn(&'e0 builder::Image) -> &'e0 str = <builder::Image>::name; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::Image) -> Vec<u8> { let call: fn(&'e0 builder::Image) -> Vec<u8> = <builder::Image>::content; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::Image) -> image::container::Container<'e0> { let call: fn(&'e0 builder::Image) -> image::container::Container<'e0> = <builder::Image>::container; call(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 builder::ImageError) -> &'static str { <builder::ImageError>::reason(a) } };
const _: () = { fn promise(value: &builder::ImageError) { match value {
    builder::ImageError::Hex(_0) => { has_type::<builder::HexError>(_0); }
    builder::ImageError::WrongAddress { found, stated } => { has_type::<layout::FlashAddress>(found); has_type::<layout::FlashAddress>(stated); }
    builder::ImageError::Refused(_0) => { has_type::<image::Refusal>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: builder::ImageError) -> impl Clone + Eq + From<builder::HexError> + From<image::Refusal> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 builder::ImageError) -> &'static str { let call: fn(&'e0 builder::ImageError) -> &'static str = <builder::ImageError>::reason; call(a) } };
const _: () = { use builder::ImageError::*; };
const _: () = { discriminants!(builder::KeyError: NotPem = 0, Public = 1, Private = 2, Encrypted = 3, WrongPassphrase = 4, UnknownProtection = 5, Several = 6, NotEd25519 = 7); };
const _: () = { fn promise(value: &builder::KeyError) { match value {
    builder::KeyError::NotPem => { }
    builder::KeyError::Public => { }
    builder::KeyError::Private => { }
    builder::KeyError::Encrypted => { }
    builder::KeyError::WrongPassphrase => { }
    builder::KeyError::UnknownProtection => { }
    builder::KeyError::Several => { }
    builder::KeyError::NotEd25519 => { }
    _ => {}
} } };
const _: () = { fn promise(value: builder::KeyError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use builder::KeyError::*; };
const _: () = { fn promise(value: &builder::PrivateKey) { match value {
    builder::PrivateKey { .. } => { }
} } };
const _: () = { fn promise(value: builder::PrivateKey) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 builder::PrivateKey, b: &'e1 str, c: [[u8; 16]; 2]) -> String { let call: fn(&'e0 builder::PrivateKey, &'e1 str, [[u8; 16]; 2]) -> String = <builder::PrivateKey>::to_protected_pem; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 str, b: &'e1 str) -> Result<builder::PrivateKey, builder::KeyError> { let call: fn(&'e0 str, &'e1 str) -> Result<builder::PrivateKey, builder::KeyError> = <builder::PrivateKey>::from_protected_pem; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 [u8; 32]) -> builder::PrivateKey { let call: fn(&'e0 [u8; 32]) -> builder::PrivateKey = <builder::PrivateKey>::from_seed; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::PrivateKey) -> String { let call: fn(&'e0 builder::PrivateKey) -> String = <builder::PrivateKey>::to_pem; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::PrivateKey) -> builder::PublicKey { let call: fn(&'e0 builder::PrivateKey) -> builder::PublicKey = <builder::PrivateKey>::public; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<builder::PrivateKey, builder::KeyError> { let call: fn(&'e0 str) -> Result<builder::PrivateKey, builder::KeyError> = <builder::PrivateKey>::from_pem; call(a) } };
const _: () = { fn promise(value: &builder::PublicKey) { match value {
    builder::PublicKey { .. } => { }
} } };
const _: () = { fn promise(value: builder::PublicKey) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 builder::PublicKey) -> String { let call: fn(&'e0 builder::PublicKey) -> String = <builder::PublicKey>::to_pem; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::PublicKey) -> [u8; 32] { let call: fn(&'e0 builder::PublicKey) -> [u8; 32] = <builder::PublicKey>::to_bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<builder::PublicKey, builder::KeyError> { let call: fn(&'e0 str) -> Result<builder::PublicKey, builder::KeyError> = <builder::PublicKey>::from_pem; call(a) } };
const _: () = { fn promise() { has_type::<&'_ str>(&const { <builder::Release>::MANIFEST_FILE }) } };
const _: () = { fn promise(a: builder::Release) -> Vec<builder::Image> { let call: fn(builder::Release) -> Vec<builder::Image> = <builder::Release>::into_files; call(a) } };
const _: () = { fn promise(value: &builder::Release) { match value {
    builder::Release { images, manifest, .. } => { has_type::<Vec<builder::Image>>(images); has_type::<builder::Image>(manifest); }
} } };
const _: () = { fn promise(value: builder::Release) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 compiler::Compilation) -> Result<builder::Release, builder::ExportError> { let call: fn(&'e0 layout::Project, &'e1 compiler::Compilation) -> Result<builder::Release, builder::ExportError> = <builder::Release>::build; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut builder::Release, b: &'e1 builder::PrivateKey) -> Result<(), builder::SignError> { let call: fn(&'e0 mut builder::Release, &'e1 builder::PrivateKey) -> Result<(), builder::SignError> = <builder::Release>::sign; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> bool { let call: fn(&'e0 str) -> bool = <builder::Release>::may_hold; call(a) } };
const _: () = { fn promise(value: &builder::SignError) { match value {
    builder::SignError::SlotTooSmall { unit, bytes, room } => { has_type::<String>(unit); has_type::<usize>(bytes); has_type::<u64>(room); }
    builder::SignError::WrongSignature { name, key } => { has_type::<String>(name); has_type::<image::container::KeyId>(key); }
    builder::SignError::TooManySigners(_0) => { has_type::<String>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: builder::SignError) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use builder::SignError::*; };
const _: () = { fn promise(value: &builder::TrustError) { match value {
    builder::TrustError::Unreachable { threshold, keys } => { has_type::<usize>(threshold); has_type::<usize>(keys); }
    builder::TrustError::Revoked(_0) => { has_type::<image::container::KeyId>(_0); }
    builder::TrustError::Format(_0) => { has_type::<builder::ExportError>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: builder::TrustError) -> impl Clone + From<builder::ExportError> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use builder::TrustError::*; };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 layout::Project, b: &'e1 compiler::Compilation, c: &'e2 [builder::PrivateKey]) -> Result<builder::Release, builder::ExportError> { let call: fn(&'e0 layout::Project, &'e1 compiler::Compilation, &'e2 [builder::PrivateKey]) -> Result<builder::Release, builder::ExportError> = builder::export; call(a, b, c) } };
const _: () = { fn promise(a: Vec<u8>) -> Result<(Option<u32>, Vec<u8>), builder::HexError> { let call: fn(Vec<u8>) -> Result<(Option<u32>, Vec<u8>), builder::HexError> = builder::flashed; call(a) } };
const _: () = { use builder::review as _; };
const _: () = { discriminants!(builder::review::Extent: Whole = 0, Part = 1); };
const _: () = { fn promise(value: &builder::review::Extent) { match value {
    builder::review::Extent::Whole => { }
    builder::review::Extent::Part => { }
} } };
const _: () = { fn promise(value: builder::review::Extent) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use builder::review::Extent::*; };
const _: () = { const fn promise<'e0>(a: &'e0 builder::review::Finding) -> &'static str { <builder::review::Finding>::reason(a) } };
const _: () = { fn promise(value: &builder::review::Finding) { match value {
    builder::review::Finding::Refused { name, refusal } => { has_type::<String>(name); has_type::<image::Refusal>(refusal); }
    builder::review::Finding::OtherLayout(_0, _1) => { has_type::<String>(_0); has_type::<String>(_1); }
    builder::review::Finding::ManifestMissing(_0) => { has_type::<String>(_0); }
    builder::review::Finding::TwoManifests(_0, _1) => { has_type::<String>(_0); has_type::<String>(_1); }
    builder::review::Finding::ImageMissing(_0) => { has_type::<String>(_0); }
    builder::review::Finding::StrayTrustStore(_0) => { has_type::<String>(_0); }
    builder::review::Finding::Misnamed { name, unit } => { has_type::<String>(name); has_type::<String>(unit); }
    builder::review::Finding::NotRebuilt { name, cause } => { has_type::<String>(name); has_type::<&'static str>(cause); }
    _ => {}
} } };
const _: () = { fn promise(value: builder::review::Finding) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 builder::review::Finding) -> &'static str { let call: fn(&'e0 builder::review::Finding) -> &'static str = <builder::review::Finding>::reason; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 builder::review::Finding) -> Option<&'e0 str> { let call: fn(&'e0 builder::review::Finding) -> Option<&'e0 str> = <builder::review::Finding>::file; call(a) } };
const _: () = { use builder::review::Finding::*; };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [builder::Image], b: &'e1 builder::Release) -> Vec<builder::review::Finding> { let call: fn(&'e0 [builder::Image], &'e1 builder::Release) -> Vec<builder::review::Finding> = builder::review::differences; call(a, b) } };
const _: () = { fn promise<'a>(a: impl IntoIterator<Item = &'a builder::Image>, b: builder::review::Extent) -> Vec<builder::review::Finding> { let call: fn(_, builder::review::Extent) -> Vec<builder::review::Finding> = builder::review::one_release; call(a, b) } };
const _: () = { fn promise<'e0>(a: impl Into<String>, b: image::Trust<'e0>, c: u32) -> Result<builder::Image, builder::TrustError> { let call: fn(_, image::Trust<'e0>, u32) -> Result<builder::Image, builder::TrustError> = builder::trust_store; call(a, b, c) } };
