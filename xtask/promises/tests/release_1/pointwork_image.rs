// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise<'t0>(value: (f64, f64)) -> impl From<&'t0 image::records::SpeedStep> { value } };
const _: () = { fn promise<'a>(value: &image::Atc<'a>) { match value {
    image::Atc { control, link, .. } => { has_type::<image::ControlTable<'a>>(control); has_type::<image::Type1<'a>>(link); }
} } };
const _: () = { fn promise<'a>(value: image::Atc<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Balises<'a>) { match value {
    image::Balises { group, telegrams, .. } => { has_type::<&'a image::records::BaliseGroup>(group); has_type::<&'a [image::records::BaliseTelegram]>(telegrams); }
} } };
const _: () = { fn promise<'a>(value: image::Balises<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Content<'a>) { match value {
    image::Content::Interlocking(_0) => { has_type::<image::Interlocking<'a>>(_0); }
    image::Content::Onboard(_0) => { has_type::<image::Onboard<'a>>(_0); }
    image::Content::Balises(_0) => { has_type::<image::Balises<'a>>(_0); }
    image::Content::Rbc(_0) => { has_type::<image::Network<'a>>(_0); }
    image::Content::Atc(_0) => { has_type::<image::Atc<'a>>(_0); }
    image::Content::Ctc(_0) => { has_type::<image::Type2<'a>>(_0); }
    image::Content::RemoteStation(_0) => { has_type::<image::RemoteStation<'a>>(_0); }
    image::Content::Manifest(_0) => { has_type::<image::Manifest<'a>>(_0); }
    image::Content::TrustStore(_0) => { has_type::<image::Trust<'a>>(_0); }
    _ => {}
} } };
const _: () = { use image::Content::*; };
const _: () = { fn promise<'a>(value: image::Content<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::ControlTable<'a>) { match value {
    image::ControlTable { tracks, sections, stretches, devices, shunting_routes, entries, .. } => { has_type::<&'a [image::records::Track]>(tracks); has_type::<&'a [image::records::DetectionSection]>(sections); has_type::<&'a [image::records::Stretch]>(stretches); has_type::<&'a [image::records::Device]>(devices); has_type::<&'a [image::records::ShuntingRoute]>(shunting_routes); has_type::<&'a [image::records::Control]>(entries); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::ControlTable<'a>, b: image::records::Slice) -> Option<&'a [image::records::Lock]> { let call: fn(&'e0 image::ControlTable<'a>, image::records::Slice) -> Option<&'a [image::records::Lock]> = <image::ControlTable<'a>>::locks; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::ControlTable<'a>, b: image::records::Slice) -> Option<&'a [image::records::SectionNumber]> { let call: fn(&'e0 image::ControlTable<'a>, image::records::Slice) -> Option<&'a [image::records::SectionNumber]> = <image::ControlTable<'a>>::section_numbers; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::ControlTable<'a>, b: usize) -> Option<&'a [image::records::Conflict]> { let call: fn(&'e0 image::ControlTable<'a>, usize) -> Option<&'a [image::records::Conflict]> = <image::ControlTable<'a>>::conflicts; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::ControlTable<'a>, b: usize, c: usize) -> bool { let call: fn(&'e0 image::ControlTable<'a>, usize, usize) -> bool = <image::ControlTable<'a>>::are_compatible; call(a, b, c) } };
const _: () = { fn promise<'a>(value: image::ControlTable<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(value: image::ControlTable<'s0>) -> impl vital::interlocking::Table { value } };
const _: () = { fn promise<'a>(value: &image::Identity<'a>) { match value {
    image::Identity { unit_id, least_counter } => { has_type::<&'a str>(unit_id); has_type::<u32>(least_counter); }
} } };
const _: () = { fn promise<'a>(value: image::Identity<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Interlocking<'a>) { match value {
    image::Interlocking { network, signals, control, type_1, type_2, .. } => { has_type::<image::Network<'a>>(network); has_type::<&'a [image::records::Signal]>(signals); has_type::<Option<image::ControlTable<'a>>>(control); has_type::<Option<image::Type1<'a>>>(type_1); has_type::<Option<image::Type2<'a>>>(type_2); }
} } };
const _: () = { fn promise<'a>(value: image::Interlocking<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Manifest<'a>) { match value {
    image::Manifest { origin, images, .. } => { has_type::<&'a image::records::Origin>(origin); has_type::<&'a [image::records::ListedImage]>(images); }
} } };
const _: () = { fn promise<'a, 'e0, 'e1, 'e2, 'e3>(a: &'e0 image::Manifest<'a>, b: &'e1 image::container::Label<'e2>, c: &'e3 [u8; 32]) -> bool { let call: fn(&'e0 image::Manifest<'a>, &'e1 image::container::Label<'e2>, &'e3 [u8; 32]) -> bool = <image::Manifest<'a>>::lists; call(a, b, c) } };
const _: () = { fn promise<'a>() { has_type::<&'static str>(&const { <image::Manifest<'a>>::UNIT_ID }) } };
const _: () = { fn promise<'a>(value: image::Manifest<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Map<'a>) { match value {
    image::Map { tracks, .. } => { has_type::<&'a [image::records::MapTrack]>(tracks); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Map<'a>) -> impl Iterator<Item = vital::locate::Mark> { let call: fn(&'e0 image::Map<'a>) -> _ = <image::Map<'a>>::marks; call(a) } };
const _: () = { fn promise<'a>(value: image::Map<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(value: image::Map<'s0>) -> impl vital::locate::Map { value } };
const _: () = { fn promise<'a>(value: &image::Network<'a>) { match value {
    image::Network { pairs, vertices, edges, tracks, telegram, link, .. } => { has_type::<&'a [image::records::Pair]>(pairs); has_type::<&'a [image::records::Vertex]>(vertices); has_type::<&'a [image::records::Edge]>(edges); has_type::<&'a [image::records::Track]>(tracks); has_type::<vital::telegram::route_state::Layout>(telegram); has_type::<Option<vital::telegram::receiver::Link>>(link); }
} } };
const _: () = { fn promise<'a>(value: image::Network<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(value: image::Network<'s0>) -> impl vital::graph::Topology { value } };
const _: () = { fn promise<'a>(value: &image::Onboard<'a>) { match value {
    image::Onboard { train, buffers, map, .. } => { has_type::<&'a image::records::Train>(train); has_type::<&'a image::records::Buffers>(buffers); has_type::<Option<image::Map<'a>>>(map); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Onboard<'a>, b: usize) -> Option<image::Profile<'a>> { let call: fn(&'e0 image::Onboard<'a>, usize) -> Option<image::Profile<'a>> = <image::Onboard<'a>>::profile; call(a, b) } };
const _: () = { fn promise<'a>(value: image::Onboard<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Payload<'a>) { match value {
    image::Payload { layout_fingerprint, endpoints, routes, sections, .. } => { has_type::<&'a [u8; 32]>(layout_fingerprint); has_type::<&'a [image::records::Endpoint]>(endpoints); has_type::<&'a [image::records::Route]>(routes); has_type::<&'a [image::records::Section]>(sections); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Payload<'a>) -> Option<vital::inverted::Copies<'a>> { let call: fn(&'e0 image::Payload<'a>) -> Option<vital::inverted::Copies<'a>> = <image::Payload<'a>>::copies; call(a) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Payload<'a>) -> Result<image::Content<'a>, image::PayloadError> { let call: fn(&'e0 image::Payload<'a>) -> Result<image::Content<'a>, image::PayloadError> = <image::Payload<'a>>::content; call(a) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Payload<'a>, b: image::records::Slice) -> Option<&'a str> { let call: fn(&'e0 image::Payload<'a>, image::records::Slice) -> Option<&'a str> = <image::Payload<'a>>::text; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Payload<'a>, b: u32) -> Option<&'a image::records::Endpoint> { let call: fn(&'e0 image::Payload<'a>, u32) -> Option<&'a image::records::Endpoint> = <image::Payload<'a>>::endpoint; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Payload<'a>, b: u32, c: u32, d: u32) -> Option<usize> { let call: fn(&'e0 image::Payload<'a>, u32, u32, u32) -> Option<usize> = <image::Payload<'a>>::route_position; call(a, b, c, d) } };
const _: () = { fn promise<'a>(a: &'a [u8]) -> Result<(image::Payload<'a>, image::Content<'a>), image::Refusal> { let call: fn(&'a [u8]) -> Result<(image::Payload<'a>, image::Content<'a>), image::Refusal> = <image::Payload<'a>>::open; call(a) } };
const _: () = { fn promise<'a>(a: &'a [u8]) -> Result<image::Payload<'a>, image::PayloadError> { let call: fn(&'a [u8]) -> Result<image::Payload<'a>, image::PayloadError> = <image::Payload<'a>>::read; call(a) } };
const _: () = { fn promise<'a>(value: image::Payload<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &image::PayloadError) { match value {
    image::PayloadError::Foreign => { }
    image::PayloadError::UnknownVersion(_0) => { has_type::<u16>(_0); }
    image::PayloadError::UnknownUnit(_0) => { has_type::<u16>(_0); }
    image::PayloadError::BadSection(_0) => { has_type::<[u8; 4]>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: image::PayloadError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use image::PayloadError::*; };
const _: () = { fn promise<'a>(value: &image::Profile<'a>) { match value {
    image::Profile { gradients, mrsp, targets, model, release_speed, .. } => { has_type::<&'a [image::records::GradientStep]>(gradients); has_type::<&'a [image::records::SpeedStep]>(mrsp); has_type::<&'a [image::records::Target]>(targets); has_type::<vital::braking::Model<image::Table<'a>>>(model); has_type::<f64>(release_speed); }
} } };
const _: () = { fn promise<'a>(value: image::Profile<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { const fn promise(a: image::Refusal) -> &'static str { <image::Refusal>::reason(a) } };
const _: () = { fn promise(a: image::Refusal) -> &'static str { let call: fn(image::Refusal) -> &'static str = <image::Refusal>::reason; call(a) } };
const _: () = { fn promise(value: &image::Refusal) { match value {
    image::Refusal::NotAnImage => { }
    image::Refusal::Truncated => { }
    image::Refusal::Malformed(_0) => { has_type::<&'static str>(_0); }
    image::Refusal::TrailingBytes => { }
    image::Refusal::UnknownRecord(_0) => { has_type::<u16>(_0); }
    image::Refusal::WrongDigest => { }
    image::Refusal::Unsigned => { }
    image::Refusal::BadSignature => { }
    image::Refusal::WrongKeyHash => { }
    image::Refusal::RepeatedSigner => { }
    image::Refusal::RevokedSigner { found, needed } => { has_type::<usize>(found); has_type::<usize>(needed); }
    image::Refusal::TooFewSignatures { found, needed } => { has_type::<usize>(found); has_type::<usize>(needed); }
    image::Refusal::WrongUnit => { }
    image::Refusal::Rollback { found, least } => { has_type::<u32>(found); has_type::<u32>(least); }
    image::Refusal::OtherRelease => { }
    image::Refusal::NotATrustStore => { }
    image::Refusal::RevocationDropped => { }
    image::Refusal::BadPayload(_0) => { has_type::<image::PayloadError>(_0); }
    image::Refusal::CopiesDiffer(_0) => { has_type::<vital::inverted::CopiesDiffer>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: image::Refusal) -> impl Clone + Copy + Eq + From<image::PayloadError> + From<vital::inverted::CopiesDiffer> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use image::Refusal::*; };
const _: () = { fn promise<'a>(value: &image::RemoteStation<'a>) { match value {
    image::RemoteStation { control, link, .. } => { has_type::<image::ControlTable<'a>>(control); has_type::<image::Type2<'a>>(link); }
} } };
const _: () = { fn promise<'a>(value: image::RemoteStation<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Table<'a>) { match value {
    image::Table { .. } => { }
} } };
const _: () = { fn promise<'a>(value: image::Table<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(value: image::Table<'s0>) -> impl vital::braking::DecelerationTable { value } };
const _: () = { fn promise<'a>(value: &image::Trust<'a>) { match value {
    image::Trust { keys, threshold, revoked, .. } => { has_type::<&'a [[u8; 32]]>(keys); has_type::<usize>(threshold); has_type::<&'a [[u8; 32]]>(revoked); }
} } };
const _: () = { const fn promise<'a>(a: &'a [[u8; 32]], b: usize) -> image::Trust<'a> { <image::Trust<'a>>::new(a, b) } };
const _: () = { const fn promise<'a>(a: image::Trust<'a>, b: &'a [[u8; 32]]) -> image::Trust<'a> { <image::Trust<'a>>::revoking(a, b) } };
const _: () = { fn promise<'a>(a: &'a [[u8; 32]], b: usize) -> image::Trust<'a> { let call: fn(&'a [[u8; 32]], usize) -> image::Trust<'a> = <image::Trust<'a>>::new; call(a, b) } };
const _: () = { fn promise<'a>(a: image::Trust<'a>, b: &'a [[u8; 32]]) -> image::Trust<'a> { let call: fn(image::Trust<'a>, &'a [[u8; 32]]) -> image::Trust<'a> = <image::Trust<'a>>::revoking; call(a, b) } };
const _: () = { fn promise<'a>(value: image::Trust<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::TrustStore<'a>) { match value {
    image::TrustStore { trust, version, .. } => { has_type::<image::Trust<'a>>(trust); has_type::<u32>(version); }
} } };
const _: () = { fn promise<'a, 'n, 'e0>(a: &'e0 image::TrustStore<'a>, b: &'n [u8]) -> Result<image::TrustStore<'n>, image::Refusal> { let call: fn(&'e0 image::TrustStore<'a>, &'n [u8]) -> Result<image::TrustStore<'n>, image::Refusal> = <image::TrustStore<'a>>::rotate; call(a, b) } };
const _: () = { fn promise<'a>() { has_type::<&'static str>(&const { <image::TrustStore<'a>>::UNIT_ID }) } };
const _: () = { fn promise<'a>(a: &'a [u8]) -> Result<image::TrustStore<'a>, image::Refusal> { let call: fn(&'a [u8]) -> Result<image::TrustStore<'a>, image::Refusal> = <image::TrustStore<'a>>::open; call(a) } };
const _: () = { fn promise<'a>(value: image::TrustStore<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Type1<'a>) { match value {
    image::Type1 { framing, timing, rate_bps, codes, .. } => { has_type::<vital::link::Framing>(framing); has_type::<vital::link::Timing>(timing); has_type::<u32>(rate_bps); has_type::<&'a [image::records::Code]>(codes); }
} } };
const _: () = { fn promise<'a>(value: image::Type1<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Type2<'a>) { match value {
    image::Type2 { framing, interlocking_listens, indications, commands, .. } => { has_type::<vital::link::Framing>(framing); has_type::<bool>(interlocking_listens); has_type::<&'a [image::records::Code]>(indications); has_type::<&'a [image::records::Code]>(commands); }
} } };
const _: () = { fn promise<'a>(value: image::Type2<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &image::Verified<'a>) { match value {
    image::Verified { label, trusted_signers, digest, payload, .. } => { has_type::<image::container::Label<'a>>(label); has_type::<usize>(trusted_signers); has_type::<&'a [u8; 32]>(digest); has_type::<&'a [u8]>(payload); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::Verified<'a>) -> Result<(image::Payload<'a>, image::Content<'a>), image::Refusal> { let call: fn(&'e0 image::Verified<'a>) -> Result<(image::Payload<'a>, image::Content<'a>), image::Refusal> = <image::Verified<'a>>::open; call(a) } };
const _: () = { fn promise<'a, 'e0>(a: image::Verified<'a>, b: image::Identity<'e0>) -> Result<image::Verified<'a>, image::Refusal> { let call: fn(image::Verified<'a>, image::Identity<'e0>) -> Result<image::Verified<'a>, image::Refusal> = <image::Verified<'a>>::for_unit; call(a, b) } };
const _: () = { fn promise<'a>(value: image::Verified<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use image::container as _; };
const _: () = { fn promise<'a>(value: &image::container::Container<'a>) { match value {
    image::container::Container { label, payload, digest, signed, .. } => { has_type::<image::container::Label<'a>>(label); has_type::<&'a [u8]>(payload); has_type::<&'a [u8; 32]>(digest); has_type::<&'a [u8]>(signed); }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 image::container::Container<'a>) -> impl Iterator<Item = image::container::Signer<'a>> + Clone + use<'a> { let call: fn(&'e0 image::container::Container<'a>) -> _ = <image::container::Container<'a>>::signers; call(a) } };
const _: () = { fn promise<'a>(a: &'a [u8]) -> Result<image::container::Container<'a>, image::Refusal> { let call: fn(&'a [u8]) -> Result<image::container::Container<'a>, image::Refusal> = <image::container::Container<'a>>::describe; call(a) } };
const _: () = { fn promise<'a>(a: &'a [u8]) -> Result<image::container::Container<'a>, image::Refusal> { let call: fn(&'a [u8]) -> Result<image::container::Container<'a>, image::Refusal> = <image::container::Container<'a>>::read; call(a) } };
const _: () = { fn promise<'a>(value: image::container::Container<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::DIGEST }) } };
const _: () = { fields_in_order!(image::container::Header: magic, load_address, header_size, protected_size, payload_size, flags, version, reserved); };
const _: () = { fn promise(value: &image::container::Header) { match value {
    image::container::Header { magic, load_address, header_size, protected_size, payload_size, flags, version, reserved } => { has_type::<zerocopy::byteorder::little_endian::U32>(magic); has_type::<zerocopy::byteorder::little_endian::U32>(load_address); has_type::<zerocopy::byteorder::little_endian::U16>(header_size); has_type::<zerocopy::byteorder::little_endian::U16>(protected_size); has_type::<zerocopy::byteorder::little_endian::U32>(payload_size); has_type::<zerocopy::byteorder::little_endian::U32>(flags); has_type::<[u8; 8]>(version); has_type::<zerocopy::byteorder::little_endian::U32>(reserved); }
} } };
const _: () = { fn promise(value: image::container::Header) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::KEY_HASH }) } };
const _: () = { fn promise(value: &image::container::KeyId) { match value {
    image::container::KeyId(_0) => { has_type::<[u8; 32]>(_0); }
} } };
const _: () = { fn promise(value: image::container::KeyId) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 [u8; 32]) -> image::container::KeyId { let call: fn(&'e0 [u8; 32]) -> image::container::KeyId = <image::container::KeyId>::of; call(a) } };
const _: () = { fn promise<'a>(value: &image::container::Label<'a>) { match value {
    image::container::Label { unit_id, security_counter, release_id, flash_address, slot_bytes } => { has_type::<&'a str>(unit_id); has_type::<u32>(security_counter); has_type::<Option<&'a [u8; 32]>>(release_id); has_type::<u32>(flash_address); has_type::<Option<u32>>(slot_bytes); }
} } };
const _: () = { fn promise<'a>(value: image::container::Label<'a>) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fields_in_order!(image::container::Lead: kind, length); };
const _: () = { fn promise(value: &image::container::Lead) { match value {
    image::container::Lead { kind, length } => { has_type::<zerocopy::byteorder::little_endian::U16>(kind); has_type::<zerocopy::byteorder::little_endian::U16>(length); }
} } };
const _: () = { fn promise(value: image::container::Lead) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U16<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u32>(&const { image::container::MAGIC }) } };
const _: () = { fn promise() { has_type::<u32>(&const { image::container::NON_BOOTABLE }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::PROTECTED_LEAD }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::RELEASE_ID }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::SECURITY_COUNTER }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::SIGNATURE }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::SLOT_SIZE }) } };
const _: () = { fn promise<'a>(value: &image::container::Signer<'a>) { match value {
    image::container::Signer { key, signature } => { has_type::<image::container::KeyId>(key); has_type::<&'a [u8; 64]>(signature); }
} } };
const _: () = { fn promise<'a>(value: image::container::Signer<'a>) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0, 'e0, 'e1, 'e2>(a: &'e0 image::container::Signer<'s0>, b: &'e1 [u8; 32], c: &'e2 [u8; 32]) -> bool { let call: fn(&'e0 image::container::Signer<'s0>, &'e1 [u8; 32], &'e2 [u8; 32]) -> bool = <image::container::Signer<'s0>>::is_by; call(a, b, c) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::UNIT_ID }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::container::UNPROTECTED_LEAD }) } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> Result<&'e0 [u8], image::Refusal> { let call: fn(&'e0 [u8]) -> Result<&'e0 [u8], image::Refusal> = image::container::in_slot; call(a) } };
const _: () = { use image::records as _; };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::ATC }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::BALISE_GROUP }) } };
const _: () = { fields_in_order!(image::records::BaliseGroup: id, name, signal, nid_c, nid_bg, balises); };
const _: () = { fn promise(value: &image::records::BaliseGroup) { match value {
    image::records::BaliseGroup { id, name, signal, nid_c, nid_bg, balises } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<image::records::Slice>(signal); has_type::<zerocopy::byteorder::little_endian::U16>(nid_c); has_type::<zerocopy::byteorder::little_endian::U16>(nid_bg); has_type::<u8>(balises); }
} } };
const _: () = { fn promise(value: image::records::BaliseGroup) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::BaliseTelegram: start, end, index, aspect, place, shaped); };
const _: () = { fn promise(value: &image::records::BaliseTelegram) { match value {
    image::records::BaliseTelegram { start, end, index, aspect, place, shaped } => { has_type::<zerocopy::byteorder::little_endian::U32>(start); has_type::<zerocopy::byteorder::little_endian::U32>(end); has_type::<zerocopy::byteorder::little_endian::U32>(index); has_type::<u8>(aspect); has_type::<u8>(place); has_type::<[u8; 128]>(shaped); }
} } };
const _: () = { fn promise(value: image::records::BaliseTelegram) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <[u8; 128] as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Buffers: location_steps, speed_steps, targets, arcs, firings); };
const _: () = { fn promise(value: &image::records::Buffers) { match value {
    image::records::Buffers { location_steps, speed_steps, targets, arcs, firings } => { has_type::<zerocopy::byteorder::little_endian::U32>(location_steps); has_type::<zerocopy::byteorder::little_endian::U32>(speed_steps); has_type::<zerocopy::byteorder::little_endian::U32>(targets); has_type::<zerocopy::byteorder::little_endian::U32>(arcs); has_type::<zerocopy::byteorder::little_endian::U32>(firings); }
} } };
const _: () = { fn promise(value: image::records::Buffers) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u8>(&const { image::records::COMMANDS }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::CTC }) } };
const _: () = { fields_in_order!(image::records::Cell: micrometres_per_s2); };
const _: () = { fn promise(value: &image::records::Cell) { match value {
    image::records::Cell { micrometres_per_s2 } => { has_type::<zerocopy::byteorder::little_endian::U32>(micrometres_per_s2); }
} } };
const _: () = { fn promise(value: image::records::Cell) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Code: list, number, function, key, subject, detail); };
const _: () = { fn promise(value: &image::records::Code) { match value {
    image::records::Code { list, number, function, key, subject, detail } => { has_type::<u8>(list); has_type::<zerocopy::byteorder::little_endian::U16>(number); has_type::<image::records::Slice>(function); has_type::<image::records::Slice>(key); has_type::<image::records::Slice>(subject); has_type::<image::records::Slice>(detail); }
} } };
const _: () = { fn promise(value: image::records::Code) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <image::records::Slice as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Conflict: entry, reason); };
const _: () = { fn promise(value: &image::records::Conflict) { match value {
    image::records::Conflict { entry, reason } => { has_type::<zerocopy::byteorder::little_endian::U32>(entry); has_type::<u8>(reason); }
} } };
const _: () = { fn promise(value: image::records::Conflict) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Control: signal, end_signal, speed_m_per_h, approach, sections, locks, flank_sections, flank_locks, overlap_mm, overlap_sections, overlap_locks, conflicts, flags); };
const _: () = { fn promise(value: &image::records::Control) { match value {
    image::records::Control { signal, end_signal, speed_m_per_h, approach, sections, locks, flank_sections, flank_locks, overlap_mm, overlap_sections, overlap_locks, conflicts, flags } => { has_type::<zerocopy::byteorder::little_endian::U32>(signal); has_type::<zerocopy::byteorder::little_endian::U32>(end_signal); has_type::<zerocopy::byteorder::little_endian::U32>(speed_m_per_h); has_type::<zerocopy::byteorder::little_endian::U32>(approach); has_type::<image::records::Slice>(sections); has_type::<image::records::Slice>(locks); has_type::<image::records::Slice>(flank_sections); has_type::<image::records::Slice>(flank_locks); has_type::<zerocopy::byteorder::little_endian::I64>(overlap_mm); has_type::<image::records::Slice>(overlap_sections); has_type::<image::records::Slice>(overlap_locks); has_type::<image::records::Slice>(conflicts); has_type::<u8>(flags); }
} } };
const _: () = { fn promise(value: image::records::Control) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::DetectionSection: id, name, stretches, is_assumed); };
const _: () = { fn promise(value: &image::records::DetectionSection) { match value {
    image::records::DetectionSection { id, name, stretches, is_assumed } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<image::records::Slice>(stretches); has_type::<u8>(is_assumed); }
} } };
const _: () = { fn promise(value: image::records::DetectionSection) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Device: id, name, section, kind); };
const _: () = { fn promise(value: &image::records::Device) { match value {
    image::records::Device { id, name, section, kind } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<zerocopy::byteorder::little_endian::U32>(section); has_type::<u8>(kind); }
} } };
const _: () = { fn promise(value: image::records::Device) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Edge: to, track, entry_mm, exit_mm); };
const _: () = { fn promise(value: &image::records::Edge) { match value {
    image::records::Edge { to, track, entry_mm, exit_mm } => { has_type::<zerocopy::byteorder::little_endian::U32>(to); has_type::<zerocopy::byteorder::little_endian::U32>(track); has_type::<zerocopy::byteorder::little_endian::I64>(entry_mm); has_type::<zerocopy::byteorder::little_endian::I64>(exit_mm); }
} } };
const _: () = { fn promise(value: image::records::Edge) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I64<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise<'e0>(a: &'e0 image::records::Edge) -> u64 { let call: fn(&'e0 image::records::Edge) -> u64 = <image::records::Edge>::length_mm; call(a) } };
const _: () = { fields_in_order!(image::records::Endpoint: id, name, vertex); };
const _: () = { fn promise(value: &image::records::Endpoint) { match value {
    image::records::Endpoint { id, name, vertex } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<zerocopy::byteorder::little_endian::U32>(vertex); }
} } };
const _: () = { fn promise(value: image::records::Endpoint) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::FORMAT_VERSION }) } };
const _: () = { fields_in_order!(image::records::GradientStep: from_mm, millionths); };
const _: () = { fn promise(value: &image::records::GradientStep) { match value {
    image::records::GradientStep { from_mm, millionths } => { has_type::<zerocopy::byteorder::little_endian::I64>(from_mm); has_type::<zerocopy::byteorder::little_endian::I32>(millionths); }
} } };
const _: () = { fn promise(value: image::records::GradientStep) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u8>(&const { image::records::INDICATIONS }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::INTERLOCKING }) } };
const _: () = { fn promise() { has_type::<[u8; 4]>(&const { image::records::INVERTED }) } };
const _: () = { fields_in_order!(image::records::ListedImage: unit_id, security_counter, digest); };
const _: () = { fn promise(value: &image::records::ListedImage) { match value {
    image::records::ListedImage { unit_id, security_counter, digest } => { has_type::<image::records::Slice>(unit_id); has_type::<zerocopy::byteorder::little_endian::U32>(security_counter); has_type::<[u8; 32]>(digest); }
} } };
const _: () = { fn promise(value: image::records::ListedImage) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <[u8; 32] as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::LocationEdge: mm); };
const _: () = { fn promise(value: &image::records::LocationEdge) { match value {
    image::records::LocationEdge { mm } => { has_type::<zerocopy::byteorder::little_endian::I64>(mm); }
} } };
const _: () = { fn promise(value: image::records::LocationEdge) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I64<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Lock: device, stage, state, flags); };
const _: () = { fn promise(value: &image::records::Lock) { match value {
    image::records::Lock { device, stage, state, flags } => { has_type::<zerocopy::byteorder::little_endian::U32>(device); has_type::<zerocopy::byteorder::little_endian::U32>(stage); has_type::<u8>(state); has_type::<u8>(flags); }
} } };
const _: () = { fn promise(value: image::records::Lock) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<[u8; 4]>(&const { image::records::MAGIC }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::MANIFEST }) } };
const _: () = { fields_in_order!(image::records::MapTrack: id); };
const _: () = { fn promise(value: &image::records::MapTrack) { match value {
    image::records::MapTrack { id } => { has_type::<image::records::Slice>(id); }
} } };
const _: () = { fn promise(value: image::records::MapTrack) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <image::records::Slice as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Mark: track, offset_mm, run_mm, next, detail, sign, direction); };
const _: () = { fn promise(value: &image::records::Mark) { match value {
    image::records::Mark { track, offset_mm, run_mm, next, detail, sign, direction } => { has_type::<zerocopy::byteorder::little_endian::U32>(track); has_type::<zerocopy::byteorder::little_endian::I64>(offset_mm); has_type::<zerocopy::byteorder::little_endian::U64>(run_mm); has_type::<[zerocopy::byteorder::little_endian::U32; 2]>(next); has_type::<zerocopy::byteorder::little_endian::U16>(detail); has_type::<u8>(sign); has_type::<u8>(direction); }
} } };
const _: () = { fn promise(value: image::records::Mark) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u32>(&const { image::records::NONE }) } };
const _: () = { fn promise() { has_type::<i64>(&const { image::records::NO_LOCATION }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::ONBOARD }) } };
const _: () = { fields_in_order!(image::records::Origin: project, compiler_version, project_fingerprint); };
const _: () = { fn promise(value: &image::records::Origin) { match value {
    image::records::Origin { project, compiler_version, project_fingerprint } => { has_type::<image::records::Slice>(project); has_type::<image::records::Slice>(compiler_version); has_type::<[u8; 32]>(project_fingerprint); }
} } };
const _: () = { fn promise(value: image::records::Origin) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <[u8; 32] as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Pair: id, name); };
const _: () = { fn promise(value: &image::records::Pair) { match value {
    image::records::Pair { id, name } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); }
} } };
const _: () = { fn promise(value: image::records::Pair) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <image::records::Slice as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Preamble: magic, format_version, unit_kind, layout_fingerprint, section_count); };
const _: () = { fn promise(value: &image::records::Preamble) { match value {
    image::records::Preamble { magic, format_version, unit_kind, layout_fingerprint, section_count } => { has_type::<[u8; 4]>(magic); has_type::<zerocopy::byteorder::little_endian::U16>(format_version); has_type::<zerocopy::byteorder::little_endian::U16>(unit_kind); has_type::<[u8; 32]>(layout_fingerprint); has_type::<zerocopy::byteorder::little_endian::U32>(section_count); }
} } };
const _: () = { fn promise(value: image::records::Preamble) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Profile: gradients, mrsp, targets, speed_edges, location_edges, safe, expected, normal, build_up_ms, release_m_per_h); };
const _: () = { fn promise(value: &image::records::Profile) { match value {
    image::records::Profile { gradients, mrsp, targets, speed_edges, location_edges, safe, expected, normal, build_up_ms, release_m_per_h } => { has_type::<image::records::Slice>(gradients); has_type::<image::records::Slice>(mrsp); has_type::<image::records::Slice>(targets); has_type::<image::records::Slice>(speed_edges); has_type::<image::records::Slice>(location_edges); has_type::<image::records::Slice>(safe); has_type::<image::records::Slice>(expected); has_type::<image::records::Slice>(normal); has_type::<[zerocopy::byteorder::little_endian::U32; 4]>(build_up_ms); has_type::<zerocopy::byteorder::little_endian::U32>(release_m_per_h); }
} } };
const _: () = { fn promise(value: image::records::Profile) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::RBC }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::REMOTE_STATION }) } };
const _: () = { fn promise<This: image::records::Record>() { has_type::<[u8; 4]>(&const { <This as image::records::Record>::TAG }) } };
const _: () = { fn promise<This: image::records::Record>(value: This) -> impl zerocopy::FromBytes + zerocopy::IntoBytes + zerocopy::Immutable + zerocopy::KnownLayout + zerocopy::Unaligned { value } };
const _: () = { struct Client<This>(*const This); impl<This: image::records::Record + 'static> image::records::Record for Client<This> where Self: zerocopy::FromBytes + zerocopy::IntoBytes + zerocopy::Immutable + zerocopy::KnownLayout + zerocopy::Unaligned {
    const TAG: [u8; 4] = <This as image::records::Record>::TAG;
} };
const _: () = { fields_in_order!(image::records::RevokedKey: key); };
const _: () = { fn promise(value: &image::records::RevokedKey) { match value {
    image::records::RevokedKey { key } => { has_type::<[u8; 32]>(key); }
} } };
const _: () = { fn promise(value: image::records::RevokedKey) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <[u8; 32] as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Route: start, end, index, length_mm, positions, forbidden); };
const _: () = { fn promise(value: &image::records::Route) { match value {
    image::records::Route { start, end, index, length_mm, positions, forbidden } => { has_type::<zerocopy::byteorder::little_endian::U32>(start); has_type::<zerocopy::byteorder::little_endian::U32>(end); has_type::<zerocopy::byteorder::little_endian::U32>(index); has_type::<zerocopy::byteorder::little_endian::I64>(length_mm); has_type::<image::records::Slice>(positions); has_type::<zerocopy::byteorder::little_endian::U32>(forbidden); }
} } };
const _: () = { fn promise(value: image::records::Route) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::RouteStateLink: sender, receiver, timeout_ms); };
const _: () = { fn promise(value: &image::records::RouteStateLink) { match value {
    image::records::RouteStateLink { sender, receiver, timeout_ms } => { has_type::<zerocopy::byteorder::little_endian::U16>(sender); has_type::<zerocopy::byteorder::little_endian::U16>(receiver); has_type::<zerocopy::byteorder::little_endian::U32>(timeout_ms); }
} } };
const _: () = { fn promise(value: image::records::RouteStateLink) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Section: tag, offset, size); };
const _: () = { fn promise(value: &image::records::Section) { match value {
    image::records::Section { tag, offset, size } => { has_type::<[u8; 4]>(tag); has_type::<zerocopy::byteorder::little_endian::U32>(offset); has_type::<zerocopy::byteorder::little_endian::U32>(size); }
} } };
const _: () = { fn promise(value: image::records::Section) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::SectionNumber: section); };
const _: () = { fn promise(value: &image::records::SectionNumber) { match value {
    image::records::SectionNumber { section } => { has_type::<zerocopy::byteorder::little_endian::U32>(section); }
} } };
const _: () = { fn promise(value: image::records::SectionNumber) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::ShuntingRoute: end, index, length_mm, positions); };
const _: () = { fn promise(value: &image::records::ShuntingRoute) { match value {
    image::records::ShuntingRoute { end, index, length_mm, positions } => { has_type::<image::records::Slice>(end); has_type::<zerocopy::byteorder::little_endian::U32>(index); has_type::<zerocopy::byteorder::little_endian::I64>(length_mm); has_type::<image::records::Slice>(positions); }
} } };
const _: () = { fn promise(value: image::records::ShuntingRoute) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <image::records::Slice as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Signal: id, name, track, offset_mm, kind, direction); };
const _: () = { fn promise(value: &image::records::Signal) { match value {
    image::records::Signal { id, name, track, offset_mm, kind, direction } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<zerocopy::byteorder::little_endian::U32>(track); has_type::<zerocopy::byteorder::little_endian::I64>(offset_mm); has_type::<zerocopy::byteorder::little_endian::U16>(kind); has_type::<zerocopy::byteorder::little_endian::U16>(direction); }
} } };
const _: () = { fn promise(value: image::records::Signal) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U16<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Slice: first, count); };
const _: () = { fn promise(value: &image::records::Slice) { match value {
    image::records::Slice { first, count } => { has_type::<zerocopy::byteorder::little_endian::U32>(first); has_type::<zerocopy::byteorder::little_endian::U32>(count); }
} } };
const _: () = { fn promise(value: image::records::Slice) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise<'a, 'e0, T>(a: &'e0 image::records::Slice, b: &'a [T]) -> Option<&'a [T]> { let call: fn(&'e0 image::records::Slice, &'a [T]) -> Option<&'a [T]> = <image::records::Slice>::of::<T>; call(a, b) } };
const _: () = { fields_in_order!(image::records::SpeedEdge: m_per_h); };
const _: () = { fn promise(value: &image::records::SpeedEdge) { match value {
    image::records::SpeedEdge { m_per_h } => { has_type::<zerocopy::byteorder::little_endian::U32>(m_per_h); }
} } };
const _: () = { fn promise(value: image::records::SpeedEdge) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::SpeedStep: from_mm, m_per_h); };
const _: () = { fn promise(value: &image::records::SpeedStep) { match value {
    image::records::SpeedStep { from_mm, m_per_h } => { has_type::<zerocopy::byteorder::little_endian::I64>(from_mm); has_type::<zerocopy::byteorder::little_endian::U32>(m_per_h); }
} } };
const _: () = { fn promise(value: image::records::SpeedStep) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Stretch: track, from_mm, to_mm); };
const _: () = { fn promise(value: &image::records::Stretch) { match value {
    image::records::Stretch { track, from_mm, to_mm } => { has_type::<zerocopy::byteorder::little_endian::U32>(track); has_type::<zerocopy::byteorder::little_endian::I64>(from_mm); has_type::<zerocopy::byteorder::little_endian::I64>(to_mm); }
} } };
const _: () = { fn promise(value: image::records::Stretch) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I64<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fn promise() { has_type::<[u8; 4]>(&const { image::records::TEXT }) } };
const _: () = { fn promise() { has_type::<u16>(&const { image::records::TRUST_STORE }) } };
const _: () = { fn promise() { has_type::<u8>(&const { image::records::TYPE_1_CODES }) } };
const _: () = { fields_in_order!(image::records::Target: location_mm, m_per_h, supervised_mm); };
const _: () = { fn promise(value: &image::records::Target) { match value {
    image::records::Target { location_mm, m_per_h, supervised_mm } => { has_type::<zerocopy::byteorder::little_endian::I64>(location_mm); has_type::<zerocopy::byteorder::little_endian::U32>(m_per_h); has_type::<zerocopy::byteorder::little_endian::I64>(supervised_mm); }
} } };
const _: () = { fn promise(value: image::records::Target) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I64<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Telegram: fingerprint, highest_start, highest_end, highest_index, slots, period_ms); };
const _: () = { fn promise(value: &image::records::Telegram) { match value {
    image::records::Telegram { fingerprint, highest_start, highest_end, highest_index, slots, period_ms } => { has_type::<zerocopy::byteorder::little_endian::U64>(fingerprint); has_type::<zerocopy::byteorder::little_endian::U32>(highest_start); has_type::<zerocopy::byteorder::little_endian::U32>(highest_end); has_type::<zerocopy::byteorder::little_endian::U32>(highest_index); has_type::<zerocopy::byteorder::little_endian::U32>(slots); has_type::<zerocopy::byteorder::little_endian::U32>(period_ms); }
} } };
const _: () = { fn promise(value: image::records::Telegram) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Threshold: signers); };
const _: () = { fn promise(value: &image::records::Threshold) { match value {
    image::records::Threshold { signers } => { has_type::<zerocopy::byteorder::little_endian::U32>(signers); }
} } };
const _: () = { fn promise(value: image::records::Threshold) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Track: id, length_mm); };
const _: () = { fn promise(value: &image::records::Track) { match value {
    image::records::Track { id, length_mm } => { has_type::<image::records::Slice>(id); has_type::<zerocopy::byteorder::little_endian::I64>(length_mm); }
} } };
const _: () = { fn promise(value: image::records::Track) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::I64<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Train: id, name, length_mm, top_speed_m_per_h, traction_cut_off_ms, options); };
const _: () = { fn promise(value: &image::records::Train) { match value {
    image::records::Train { id, name, length_mm, top_speed_m_per_h, traction_cut_off_ms, options } => { has_type::<image::records::Slice>(id); has_type::<image::records::Slice>(name); has_type::<zerocopy::byteorder::little_endian::I64>(length_mm); has_type::<zerocopy::byteorder::little_endian::U32>(top_speed_m_per_h); has_type::<zerocopy::byteorder::little_endian::U32>(traction_cut_off_ms); has_type::<zerocopy::byteorder::little_endian::U32>(options); }
} } };
const _: () = { fn promise(value: image::records::Train) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::TrustedKey: key); };
const _: () = { fn promise(value: &image::records::TrustedKey) { match value {
    image::records::TrustedKey { key } => { has_type::<[u8; 32]>(key); }
} } };
const _: () = { fn promise(value: image::records::TrustedKey) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <[u8; 32] as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Type1Link: crc, stx, etx, ack, nak, flags, sends, rate_bps, sender_timer_ms, receiver_timer_ms, poll_period_ms); };
const _: () = { fn promise(value: &image::records::Type1Link) { match value {
    image::records::Type1Link { crc, stx, etx, ack, nak, flags, sends, rate_bps, sender_timer_ms, receiver_timer_ms, poll_period_ms } => { has_type::<u8>(crc); has_type::<u8>(stx); has_type::<u8>(etx); has_type::<u8>(ack); has_type::<u8>(nak); has_type::<u8>(flags); has_type::<u8>(sends); has_type::<zerocopy::byteorder::little_endian::U32>(rate_bps); has_type::<zerocopy::byteorder::little_endian::U32>(sender_timer_ms); has_type::<zerocopy::byteorder::little_endian::U32>(receiver_timer_ms); has_type::<zerocopy::byteorder::little_endian::U32>(poll_period_ms); }
} } };
const _: () = { fn promise(value: image::records::Type1Link) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Type2Link: crc, stx, flags); };
const _: () = { fn promise(value: &image::records::Type2Link) { match value {
    image::records::Type2Link { crc, stx, flags } => { has_type::<u8>(crc); has_type::<u8>(stx); has_type::<u8>(flags); }
} } };
const _: () = { fn promise(value: image::records::Type2Link) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <u8 as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { fields_in_order!(image::records::Vertex: endpoint, left, right); };
const _: () = { fn promise(value: &image::records::Vertex) { match value {
    image::records::Vertex { endpoint, left, right } => { has_type::<zerocopy::byteorder::little_endian::U32>(endpoint); has_type::<zerocopy::byteorder::little_endian::U32>(left); has_type::<zerocopy::byteorder::little_endian::U32>(right); }
} } };
const _: () = { fn promise(value: image::records::Vertex) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + image::records::Record + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zerocopy::FromBytes + zerocopy::FromZeros + zerocopy::Immutable + zerocopy::IntoBytes + zerocopy::KnownLayout<PointerMetadata = <zerocopy::byteorder::U32<zerocopy::byteorder::LittleEndian> as zerocopy::KnownLayout>::PointerMetadata> + zerocopy::TryFromBytes + zerocopy::Unaligned { value } };
const _: () = { use image::slots as _; };
const _: () = { fn promise<'e0, This: image::slots::MappedFlash>(a: &'e0 This) -> &'e0 [u8] { let call: fn(&'e0 This) -> &'e0 [u8] = <This as image::slots::MappedFlash>::mapped; call(a) } };
const _: () = { fn promise<This: image::slots::MappedFlash>(value: This) -> impl embedded_storage::nor_flash::NorFlash { value } };
const _: () = { struct Client<This>(*const This); impl<This: image::slots::MappedFlash + 'static> image::slots::MappedFlash for Client<This> where Self: embedded_storage::nor_flash::NorFlash {
    fn mapped(self: &'_ Self) -> &'_ [u8] { any() }
} };
const _: () = { fn promise(value: &image::slots::SlotError) { match value {
    image::slots::SlotError::BadLayout => { }
    image::slots::SlotError::StateLost => { }
    image::slots::SlotError::TooLarge => { }
    image::slots::SlotError::FlashFailed => { }
    image::slots::SlotError::Refused(_0) => { has_type::<image::Refusal>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: image::slots::SlotError) -> impl Clone + Copy + Eq + From<image::Refusal> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use image::slots::SlotError::*; };
const _: () = { fn promise(value: &image::slots::Slots) { match value {
    image::slots::Slots { images, slot_bytes, states } => { has_type::<[u32; 2]>(images); has_type::<u32>(slot_bytes); has_type::<[u32; 2]>(states); }
} } };
const _: () = { fn promise(value: image::slots::Slots) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1, 'e2, 'e3, F: image::slots::MappedFlash>(a: &'e0 image::slots::Slots, b: &'e1 mut F, c: impl IntoIterator<Item = u8>, d: image::Trust<'e2>, e: image::Identity<'e3>) -> Result<(), image::slots::SlotError> { let call: fn(&'e0 image::slots::Slots, &'e1 mut F, _, image::Trust<'e2>, image::Identity<'e3>) -> Result<(), image::slots::SlotError> = <image::slots::Slots>::install::<F>; call(a, b, c, d, e) } };
const _: () = { fn promise<'f, 'e0, 'e1, 'e2>(a: &'e0 image::slots::Slots, b: &'f [u8], c: image::Trust<'e1>, d: image::Identity<'e2>) -> Result<image::Verified<'f>, image::slots::SlotError> { let call: fn(&'e0 image::slots::Slots, &'f [u8], image::Trust<'e1>, image::Identity<'e2>) -> Result<image::Verified<'f>, image::slots::SlotError> = <image::slots::Slots>::boot; call(a, b, c, d) } };
const _: () = { fn promise<'a, 'e0>(a: &'a [u8], b: image::Trust<'e0>) -> Result<image::Verified<'a>, image::Refusal> { let call: fn(&'a [u8], image::Trust<'e0>) -> Result<image::Verified<'a>, image::Refusal> = image::verify; call(a, b) } };
const _: () = { fn promise<'t0>(value: vital::braking::Target) -> impl From<&'t0 image::records::Target> { value } };
