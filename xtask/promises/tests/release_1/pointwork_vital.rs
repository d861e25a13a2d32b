// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { use vital::balise as _; };
const _: () = { discriminants!(vital::balise::Condition: Alphabet = 0, OffSynch = 1, Aperiodicity = 2, UnderSampling = 3); };
const _: () = { fn promise(value: &vital::balise::Condition) { match value {
    vital::balise::Condition::Alphabet => { }
    vital::balise::Condition::OffSynch => { }
    vital::balise::Condition::Aperiodicity => { }
    vital::balise::Condition::UnderSampling => { }
} } };
const _: () = { fn promise(value: vital::balise::Condition) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::Condition::*; };
const _: () = { fn promise(value: &vital::balise::Fault) { match value {
    vital::balise::Fault::Spare(_0, _1) => { has_type::<vital::balise::Variable>(_0); has_type::<u16>(_1); }
    vital::balise::Fault::TooBig(_0, _1) => { has_type::<vital::balise::Variable>(_0); has_type::<u64>(_1); }
    vital::balise::Fault::CutShort(_0) => { has_type::<vital::balise::Variable>(_0); }
    vital::balise::Fault::WrongLength { packet, stated, found } => { has_type::<u16>(packet); has_type::<u16>(stated); has_type::<usize>(found); }
    vital::balise::Fault::Overlong(_0) => { has_type::<u16>(_0); }
    vital::balise::Fault::BeyondGroup => { }
    vital::balise::Fault::RadioPacket => { }
    vital::balise::Fault::LateMarker => { }
    vital::balise::Fault::OutOfOrder { expected, found } => { has_type::<vital::balise::Variable>(expected); has_type::<vital::balise::Variable>(found); }
    vital::balise::Fault::Missing(_0) => { has_type::<vital::balise::Variable>(_0); }
    vital::balise::Fault::Surplus(_0) => { has_type::<vital::balise::Variable>(_0); }
    vital::balise::Fault::UnknownPacket(_0) => { has_type::<u16>(_0); }
    vital::balise::Fault::NoRoom(_0) => { has_type::<vital::balise::Variable>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: vital::balise::Fault) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::Fault::*; };
const _: () = { fn promise(value: &vital::balise::Field) { match value {
    vital::balise::Field { variable, value, first_bit, meaning, .. } => { has_type::<vital::balise::Variable>(variable); has_type::<u16>(value); has_type::<usize>(first_bit); has_type::<Option<vital::balise::Meaning>>(meaning); }
} } };
const _: () = { fn promise(value: vital::balise::Field) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &vital::balise::Fields<'a>) { match value {
    vital::balise::Fields { .. } => { }
} } };
const _: () = { fn promise<'a>(a: &'a [u8], b: usize) -> vital::balise::Fields<'a> { let call: fn(&'a [u8], usize) -> vital::balise::Fields<'a> = <vital::balise::Fields<'a>>::of_packet; call(a, b) } };
const _: () = { fn promise<'a>(value: vital::balise::Fields<'a>) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(value: vital::balise::Fields<'s0>) -> impl Iterator<Item = vital::balise::Item> { value } };
const _: () = { const fn promise(a: vital::balise::Format) -> usize { <vital::balise::Format>::user_bits(a) } };
const _: () = { discriminants!(vital::balise::Format: Long = 0, Short = 1); };
const _: () = { fn promise() { has_type::<[vital::balise::Format; 2]>(&const { <vital::balise::Format>::ALL }) } };
const _: () = { fn promise(a: vital::balise::Format) -> usize { let call: fn(vital::balise::Format) -> usize = <vital::balise::Format>::user_bits; call(a) } };
const _: () = { fn promise(value: &vital::balise::Format) { match value {
    vital::balise::Format::Long => { }
    vital::balise::Format::Short => { }
} } };
const _: () = { fn promise(value: vital::balise::Format) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::Format::*; };
const _: () = { fn promise() { has_type::<usize>(&const { vital::balise::HEADER_BITS }) } };
const _: () = { fn promise(value: &vital::balise::Item) { match value {
    vital::balise::Item::Field(_0) => { has_type::<vital::balise::Field>(_0); }
    vital::balise::Item::Skipped { packet, first_bit, bits } => { has_type::<u16>(packet); has_type::<usize>(first_bit); has_type::<usize>(bits); }
    vital::balise::Item::Fault(_0) => { has_type::<vital::balise::Fault>(_0); }
} } };
const _: () = { fn promise(value: vital::balise::Item) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::Item::*; };
const _: () = { fn promise(value: &vital::balise::Meaning) { match value {
    vital::balise::Meaning::Words(_0) => { has_type::<&'static str>(_0); }
    vital::balise::Meaning::Quantity { hundredths, unit } => { has_type::<u32>(hundredths); has_type::<&'static str>(unit); }
    vital::balise::Meaning::Letter(_0) => { has_type::<char>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: vital::balise::Meaning) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::Meaning::*; };
const _: () = { fn promise(value: &vital::balise::ShapeError) { match value {
    vital::balise::ShapeError::CheckBits => { }
    vital::balise::ShapeError::Fails(_0) => { has_type::<vital::balise::Condition>(_0); }
    vital::balise::ShapeError::Inverted => { }
    vital::balise::ShapeError::UnknownFormat => { }
    vital::balise::ShapeError::ChoiceTooBig => { }
    vital::balise::ShapeError::NoCandidate => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::balise::ShapeError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::balise::ShapeError::*; };
const _: () = { fn promise(value: &vital::balise::Shaped) { match value {
    vital::balise::Shaped { .. } => { }
} } };
const _: () = { fn promise(value: vital::balise::Shaped) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> Option<vital::balise::Shaped> { let call: fn(&'e0 [u8]) -> Option<vital::balise::Shaped> = <vital::balise::Shaped>::from_bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::Shaped) -> &'e0 [u8] { let call: fn(&'e0 vital::balise::Shaped) -> &'e0 [u8] = <vital::balise::Shaped>::bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::Shaped) -> Result<vital::balise::UserData, vital::balise::ShapeError> { let call: fn(&'e0 vital::balise::Shaped) -> Result<vital::balise::UserData, vital::balise::ShapeError> = <vital::balise::Shaped>::unshape; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::Shaped) -> u16 { let call: fn(&'e0 vital::balise::Shaped) -> u16 = <vital::balise::Shaped>::esb; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::Shaped) -> u16 { let call: fn(&'e0 vital::balise::Shaped) -> u16 = <vital::balise::Shaped>::sb; call(a) } };
const _: () = { fn promise(value: &vital::balise::UserData) { match value {
    vital::balise::UserData { .. } => { }
} } };
const _: () = { fn promise(value: vital::balise::UserData) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> Option<vital::balise::UserData> { let call: fn(&'e0 [u8]) -> Option<vital::balise::UserData> = <vital::balise::UserData>::from_bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData) -> &'e0 [u8] { let call: fn(&'e0 vital::balise::UserData) -> &'e0 [u8] = <vital::balise::UserData>::bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData) -> Result<vital::balise::Shaped, vital::balise::ShapeError> { let call: fn(&'e0 vital::balise::UserData) -> Result<vital::balise::Shaped, vital::balise::ShapeError> = <vital::balise::UserData>::shape; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData) -> impl Iterator<Item = vital::balise::Shaped> + use<> { let call: fn(&'e0 vital::balise::UserData) -> _ = <vital::balise::UserData>::shapings; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData) -> vital::balise::Fields<'e0> { let call: fn(&'e0 vital::balise::UserData) -> vital::balise::Fields<'e0> = <vital::balise::UserData>::fields; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData) -> vital::balise::Format { let call: fn(&'e0 vital::balise::UserData) -> vital::balise::Format = <vital::balise::UserData>::format; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::balise::UserData, b: u16, c: u16) -> Result<vital::balise::Shaped, vital::balise::ShapeError> { let call: fn(&'e0 vital::balise::UserData, u16, u16) -> Result<vital::balise::Shaped, vital::balise::ShapeError> = <vital::balise::UserData>::shape_with; call(a, b, c) } };
const _: () = { discriminants!(vital::balise::Variable: Q_UPDOWN = 0, M_VERSION = 1, Q_MEDIA = 2, N_PIG = 3, N_TOTAL = 4, M_DUP = 5, M_MCOUNT = 6, NID_C = 7, NID_BG = 8, Q_LINK = 9, NID_PACKET = 10, Q_DIR = 11, L_PACKET = 12, Q_SCALE = 13, N_ITER = 14, NID_VBCMK = 15, D_VALIDNV = 16, V_NVSHUNT = 17, V_NVSTFF = 18, V_NVONSIGHT = 19, V_NVLIMSUPERV = 20, V_NVUNFIT = 21, V_NVREL = 22, D_NVROLL = 23, Q_NVSBTSMPERM = 24, Q_NVEMRRLS = 25, Q_NVGUIPERM = 26, Q_NVSBFBPERM = 27, Q_NVINHSMICPERM = 28, V_NVALLOWOVTRP = 29, V_NVSUPOVTRP = 30, D_NVOVTRP = 31, T_NVOVTRP = 32, D_NVPOTRP = 33, M_NVCONTACT = 34, T_NVCONTACT = 35, M_NVDERUN = 36, D_NVSTFF = 37, Q_NVDRIVER_ADHES = 38, A_NVMAXREDADH1 = 39, A_NVMAXREDADH2 = 40, A_NVMAXREDADH3 = 41, Q_NVLOCACC = 42, M_NVAVADH = 43, M_NVEBCL = 44, Q_NVKINT = 45, Q_NVKVINTSET = 46, A_NVP12 = 47, A_NVP23 = 48, V_NVKVINT = 49, M_NVKVINT = 50, L_NVKRINT = 51, M_NVKRINT = 52, M_NVKTINT = 53, D_LINK = 54, Q_NEWCOUNTRY = 55, Q_LINKORIENTATION = 56, Q_LINKREACTION = 57, Q_LOCACC = 58, V_MAIN = 59, V_EMA = 60, T_EMA = 61, L_SECTION = 62, L_ENDSECTION = 63, Q_SECTIONTIMER = 64, T_SECTIONTIMER = 65, D_SECTIONTIMERSTOPLOC = 66, Q_ENDTIMER = 67, T_ENDTIMER = 68, D_ENDTIMERSTARTLOC = 69, Q_DANGERPOINT = 70, D_DP = 71, V_RELEASEDP = 72, Q_OVERLAP = 73, D_STARTOL = 74, T_OL = 75, D_OL = 76, V_RELEASEOL = 77, D_GRADIENT = 78, Q_GDIR = 79, G_A = 80, D_STATIC = 81, V_STATIC = 82, Q_FRONT = 83, Q_DIFF = 84, NC_CDDIFF = 85, NC_DIFF = 86, V_DIFF = 87, D_LEVELTR = 88, M_LEVELTR = 89, NID_NTC = 90, L_ACKLEVELTR = 91, NID_TSR = 92, D_TSR = 93, L_TSR = 94, V_TSR = 95, Q_TEXTCLASS = 96, Q_TEXTDISPLAY = 97, D_TEXTDISPLAY = 98, M_MODETEXTDISPLAY = 99, M_LEVELTEXTDISPLAY = 100, L_TEXTDISPLAY = 101, T_TEXTDISPLAY = 102, Q_TEXTCONFIRM = 103, Q_CONFTEXTDISPLAY = 104, Q_TEXTREPORT = 105, NID_TEXTMESSAGE = 106, NID_RBC = 107, L_TEXT = 108, X_TEXT = 109, D_MAMODE = 110, M_MAMODE = 111, V_MAMODE = 112, L_MAMODE = 113, L_ACKMAMODE = 114, Q_MAMODE = 115, Q_ASPECT = 116, Q_SRSTOP = 117); };
const _: () = { fn promise(a: vital::balise::Variable) -> &'static str { let call: fn(vital::balise::Variable) -> &'static str = <vital::balise::Variable>::name; call(a) } };
const _: () = { fn promise(a: vital::balise::Variable) -> u8 { let call: fn(vital::balise::Variable) -> u8 = <vital::balise::Variable>::bits; call(a) } };
const _: () = { fn promise(a: vital::balise::Variable, b: u16, c: u16) -> Option<vital::balise::Meaning> { let call: fn(vital::balise::Variable, u16, u16) -> Option<vital::balise::Meaning> = <vital::balise::Variable>::meaning; call(a, b, c) } };
const _: () = { fn promise(value: &vital::balise::Variable) { match value {
    vital::balise::Variable::Q_UPDOWN => { }
    vital::balise::Variable::M_VERSION => { }
    vital::balise::Variable::Q_MEDIA => { }
    vital::balise::Variable::N_PIG => { }
    vital::balise::Variable::N_TOTAL => { }
    vital::balise::Variable::M_DUP => { }
    vital::balise::Variable::M_MCOUNT => { }
    vital::balise::Variable::NID_C => { }
    vital::balise::Variable::NID_BG => { }
    vital::balise::Variable::Q_LINK => { }
    vital::balise::Variable::NID_PACKET => { }
    vital::balise::Variable::Q_DIR => { }
    vital::balise::Variable::L_PACKET => { }
    vital::balise::Variable::Q_SCALE => { }
    vital::balise::Variable::N_ITER => { }
    vital::balise::Variable::NID_VBCMK => { }
    vital::balise::Variable::D_VALIDNV => { }
    vital::balise::Variable::V_NVSHUNT => { }
    vital::balise::Variable::V_NVSTFF => { }
    vital::balise::Variable::V_NVONSIGHT => { }
    vital::balise::Variable::V_NVLIMSUPERV => { }
    vital::balise::Variable::V_NVUNFIT => { }
    vital::balise::Variable::V_NVREL => { }
    vital::balise::Variable::D_NVROLL => { }
    vital::balise::Variable::Q_NVSBTSMPERM => { }
    vital::balise::Variable::Q_NVEMRRLS => { }
    vital::balise::Variable::Q_NVGUIPERM => { }
    vital::balise::Variable::Q_NVSBFBPERM => { }
    vital::balise::Variable::Q_NVINHSMICPERM => { }
    vital::balise::Variable::V_NVALLOWOVTRP => { }
    vital::balise::Variable::V_NVSUPOVTRP => { }
    vital::balise::Variable::D_NVOVTRP => { }
    vital::balise::Variable::T_NVOVTRP => { }
    vital::balise::Variable::D_NVPOTRP => { }
    vital::balise::Variable::M_NVCONTACT => { }
    vital::balise::Variable::T_NVCONTACT => { }
    vital::balise::Variable::M_NVDERUN => { }
    vital::balise::Variable::D_NVSTFF => { }
    vital::balise::Variable::Q_NVDRIVER_ADHES => { }
    vital::balise::Variable::A_NVMAXREDADH1 => { }
    vital::balise::Variable::A_NVMAXREDADH2 => { }
    vital::balise::Variable::A_NVMAXREDADH3 => { }
    vital::balise::Variable::Q_NVLOCACC => { }
    vital::balise::Variable::M_NVAVADH => { }
    vital::balise::Variable::M_NVEBCL => { }
    vital::balise::Variable::Q_NVKINT => { }
    vital::balise::Variable::Q_NVKVINTSET => { }
    vital::balise::Variable::A_NVP12 => { }
    vital::balise::Variable::A_NVP23 => { }
    vital::balise::Variable::V_NVKVINT => { }
    vital::balise::Variable::M_NVKVINT => { }
    vital::balise::Variable::L_NVKRINT => { }
    vital::balise::Variable::M_NVKRINT => { }
    vital::balise::Variable::M_NVKTINT => { }
    vital::balise::Variable::D_LINK => { }
    vital::balise::Variable::Q_NEWCOUNTRY => { }
    vital::balise::Variable::Q_LINKORIENTATION => { }
    vital::balise::Variable::Q_LINKREACTION => { }
    vital::balise::Variable::Q_LOCACC => { }
    vital::balise::Variable::V_MAIN => { }
    vital::balise::Variable::V_EMA => { }
    vital::balise::Variable::T_EMA => { }
    vital::balise::Variable::L_SECTION => { }
    vital::balise::Variable::L_ENDSECTION => { }
    vital::balise::Variable::Q_SECTIONTIMER => { }
    vital::balise::Variable::T_SECTIONTIMER => { }
    vital::balise::Variable::D_SECTIONTIMERSTOPLOC => { }
    vital::balise::Variable::Q_ENDTIMER => { }
    vital::balise::Variable::T_ENDTIMER => { }
    vital::balise::Variable::D_ENDTIMERSTARTLOC => { }
    vital::balise::Variable::Q_DANGERPOINT => { }
    vital::balise::Variable::D_DP => { }
    vital::balise::Variable::V_RELEASEDP => { }
    vital::balise::Variable::Q_OVERLAP => { }
    vital::balise::Variable::D_STARTOL => { }
    vital::balise::Variable::T_OL => { }
    vital::balise::Variable::D_OL => { }
    vital::balise::Variable::V_RELEASEOL => { }
    vital::balise::Variable::D_GRADIENT => { }
    vital::balise::Variable::Q_GDIR => { }
    vital::balise::Variable::G_A => { }
    vital::balise::Variable::D_STATIC => { }
    vital::balise::Variable::V_STATIC => { }
    vital::balise::Variable::Q_FRONT => { }
    vital::balise::Variable::Q_DIFF => { }
    vital::balise::Variable::NC_CDDIFF => { }
    vital::balise::Variable::NC_DIFF => { }
    vital::balise::Variable::V_DIFF => { }
    vital::balise::Variable::D_LEVELTR => { }
    vital::balise::Variable::M_LEVELTR => { }
    vital::balise::Variable::NID_NTC => { }
    vital::balise::Variable::L_ACKLEVELTR => { }
    vital::balise::Variable::NID_TSR => { }
    vital::balise::Variable::D_TSR => { }
    vital::balise::Variable::L_TSR => { }
    vital::balise::Variable::V_TSR => { }
    vital::balise::Variable::Q_TEXTCLASS => { }
    vital::balise::Variable::Q_TEXTDISPLAY => { }
    vital::balise::Variable::D_TEXTDISPLAY => { }
    vital::balise::Variable::M_MODETEXTDISPLAY => { }
    vital::balise::Variable::M_LEVELTEXTDISPLAY => { }
    vital::balise::Variable::L_TEXTDISPLAY => { }
    vital::balise::Variable::T_TEXTDISPLAY => { }
    vital::balise::Variable::Q_TEXTCONFIRM => { }
    vital::balise::Variable::Q_CONFTEXTDISPLAY => { }
    vital::balise::Variable::Q_TEXTREPORT => { }
    vital::balise::Variable::NID_TEXTMESSAGE => { }
    vital::balise::Variable::NID_RBC => { }
    vital::balise::Variable::L_TEXT => { }
    vital::balise::Variable::X_TEXT => { }
    vital::balise::Variable::D_MAMODE => { }
    vital::balise::Variable::M_MAMODE => { }
    vital::balise::Variable::V_MAMODE => { }
    vital::balise::Variable::L_MAMODE => { }
    vital::balise::Variable::L_ACKMAMODE => { }
    vital::balise::Variable::Q_MAMODE => { }
    vital::balise::Variable::Q_ASPECT => { }
    vital::balise::Variable::Q_SRSTOP => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::balise::Variable) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Option<vital::balise::Variable> { let call: fn(&'e0 str) -> Option<vital::balise::Variable> = <vital::balise::Variable>::named; call(a) } };
const _: () = { use vital::balise::Variable::*; };
const _: () = { fn promise<'e0>(a: impl IntoIterator<Item = (vital::balise::Variable, u64)>, b: &'e0 mut [u8]) -> Result<usize, vital::balise::Fault> { let call: fn(_, &'e0 mut [u8]) -> Result<usize, vital::balise::Fault> = vital::balise::encode_packet; call(a, b) } };
const _: () = { fn promise(a: impl IntoIterator<Item = (vital::balise::Variable, u64)>, b: vital::balise::Format) -> Result<vital::balise::UserData, vital::balise::Fault> { let call: fn(_, vital::balise::Format) -> Result<vital::balise::UserData, vital::balise::Fault> = vital::balise::encode_telegram; call(a, b) } };
const _: () = { use vital::braking as _; };
const _: () = { fn promise(value: &vital::braking::Arc) { match value {
    vital::braking::Arc { from, to, deceleration } => { has_type::<vital::braking::Point>(from); has_type::<vital::braking::Point>(to); has_type::<f64>(deceleration); }
} } };
const _: () = { fn promise(value: vital::braking::Arc) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Arc, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Arc, f64) -> f64 = <vital::braking::Arc>::speed_at; call(a, b) } };
const _: () = { fn promise<'a, T>(value: &vital::braking::Authority<'a, T>) { match value {
    vital::braking::Authority { model, mrsp, targets, release_speed } => { has_type::<&'a vital::braking::Model<T>>(model); has_type::<&'a [(f64, f64)]>(mrsp); has_type::<&'a [vital::braking::Target]>(targets); has_type::<f64>(release_speed); }
} } };
const _: () = { fn promise<'a, T: Clone>(value: vital::braking::Authority<'a, T>) -> impl Clone { value } };
const _: () = { fn promise<'a, T: Copy>(value: vital::braking::Authority<'a, T>) -> impl Copy { value } };
const _: () = { fn promise<'a, T: std::fmt::Debug>(value: vital::braking::Authority<'a, T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<'a, T>(value: vital::braking::Authority<'a, T>) -> impl Send + Sync where T: Sync { value } };
const _: () = { fn promise<'a, T>(value: vital::braking::Authority<'a, T>) -> impl Unpin { value } };
const _: () = { fn promise<'a, T>(value: vital::braking::Authority<'a, T>) -> impl std::panic::RefUnwindSafe + std::panic::UnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { discriminants!(vital::braking::BrakePosition: PassengerP = 0, FreightP = 1, FreightG = 2); };
const _: () = { fn promise(value: &vital::braking::BrakePosition) { match value {
    vital::braking::BrakePosition::PassengerP => { }
    vital::braking::BrakePosition::FreightP => { }
    vital::braking::BrakePosition::FreightG => { }
} } };
const _: () = { fn promise(value: vital::braking::BrakePosition) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::BrakePosition::*; };
const _: () = { fn promise(value: &vital::braking::Brakes) { match value {
    vital::braking::Brakes { safe, service, emergency_time, service_time, .. } => { has_type::<vital::braking::Steps>(safe); has_type::<vital::braking::Steps>(service); has_type::<vital::braking::BuildUp>(emergency_time); has_type::<vital::braking::BuildUp>(service_time); }
} } };
const _: () = { fn promise(value: vital::braking::Brakes) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::BuildUp) { match value {
    vital::braking::BuildUp { to_stop, to_slow } => { has_type::<f64>(to_stop); has_type::<f64>(to_slow); }
} } };
const _: () = { fn promise(value: vital::braking::BuildUp) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise() { has_type::<usize>(&const { vital::braking::CURVES_PER_TARGET }) } };
const _: () = { fn promise(value: &vital::braking::Chain) { match value {
    vital::braking::Chain { sbi, warning, permitted, indication, .. } => { has_type::<f64>(sbi); has_type::<f64>(warning); has_type::<f64>(permitted); has_type::<f64>(indication); }
} } };
const _: () = { fn promise(value: vital::braking::Chain) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { discriminants!(vital::braking::Command: None = 0, TractionCutOff = 1, ServiceBrake = 2, EmergencyBrake = 3); };
const _: () = { fn promise(value: &vital::braking::Command) { match value {
    vital::braking::Command::None => { }
    vital::braking::Command::TractionCutOff => { }
    vital::braking::Command::ServiceBrake => { }
    vital::braking::Command::EmergencyBrake => { }
} } };
const _: () = { fn promise(value: vital::braking::Command) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::Command::*; };
const _: () = { fn promise(value: &vital::braking::Corrections) { match value {
    vital::braking::Corrections { kv_freight, kv_passenger, passenger_limits, kr, kt } => { has_type::<vital::braking::Steps>(kv_freight); has_type::<[vital::braking::Steps; 2]>(kv_passenger); has_type::<Option<[f64; 2]>>(passenger_limits); has_type::<vital::braking::Steps>(kr); has_type::<f64>(kt); }
} } };
const _: () = { fn promise(value: vital::braking::Corrections) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &vital::braking::Curve<'a>) { match value {
    vital::braking::Curve { .. } => { }
} } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 vital::braking::Curve<'a>) -> &'a [vital::braking::Arc] { let call: fn(&'e0 vital::braking::Curve<'a>) -> &'a [vital::braking::Arc] = <vital::braking::Curve<'a>>::arcs; call(a) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 vital::braking::Curve<'a>, b: f64) -> Option<f64> { let call: fn(&'e0 vital::braking::Curve<'a>, f64) -> Option<f64> = <vital::braking::Curve<'a>>::location_at; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 vital::braking::Curve<'a>, b: f64) -> Option<f64> { let call: fn(&'e0 vital::braking::Curve<'a>, f64) -> Option<f64> = <vital::braking::Curve<'a>>::speed_at; call(a, b) } };
const _: () = { fn promise<'a, 'e0>(a: vital::braking::Point, b: &'e0 impl vital::braking::DecelerationTable, c: &'a mut [vital::braking::Arc]) -> Result<vital::braking::Curve<'a>, vital::braking::CurveError> { let call: fn(vital::braking::Point, &'e0 _, &'a mut [vital::braking::Arc]) -> Result<vital::braking::Curve<'a>, vital::braking::CurveError> = <vital::braking::Curve<'a>>::through; call(a, b, c) } };
const _: () = { fn promise<'a>(value: vital::braking::Curve<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::CurveError) { match value {
    vital::braking::CurveError::BufferTooSmall { needed } => { has_type::<usize>(needed); }
    vital::braking::CurveError::MalformedTable => { }
    vital::braking::CurveError::TargetOutside => { }
    vital::braking::CurveError::CannotBrake { location } => { has_type::<f64>(location); }
    _ => {}
} } };
const _: () = { fn promise(value: vital::braking::CurveError) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::CurveError::*; };
const _: () = { fn promise<'b>(value: &vital::braking::Curves<'b>) { match value {
    vital::braking::Curves { target, ebd, sbd, gui, gui_to_end, .. } => { has_type::<vital::braking::Target>(target); has_type::<vital::braking::Curve<'b>>(ebd); has_type::<Option<vital::braking::Curve<'b>>>(sbd); has_type::<Option<vital::braking::Curve<'b>>>(gui); has_type::<Option<vital::braking::Curve<'b>>>(gui_to_end); }
} } };
const _: () = { fn promise<'b>(value: vital::braking::Curves<'b>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Curves<'s0>, f64) -> f64 = <vital::braking::Curves<'s0>>::release_speed; call(a, b) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Curves<'s0>, f64) -> f64 = <vital::braking::Curves<'s0>>::release_start; call(a, b) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: impl Fn(f64) -> bool) -> f64 { let call: fn(&'e0 vital::braking::Curves<'s0>, _) -> f64 = <vital::braking::Curves<'s0>>::highest_speed; call(a, b) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: vital::braking::Motion) -> f64 { let call: fn(&'e0 vital::braking::Curves<'s0>, vital::braking::Motion) -> f64 = <vital::braking::Curves<'s0>>::ebi; call(a, b) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: vital::braking::Motion) -> vital::braking::Limits { let call: fn(&'e0 vital::braking::Curves<'s0>, vital::braking::Motion) -> vital::braking::Limits = <vital::braking::Curves<'s0>>::limits; call(a, b) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 vital::braking::Curves<'s0>, b: vital::braking::Motion, c: f64, d: f64) -> f64 { let call: fn(&'e0 vital::braking::Curves<'s0>, vital::braking::Motion, f64, f64) -> f64 = <vital::braking::Curves<'s0>>::permitted_speed; call(a, b, c, d) } };
const _: () = { fn promise(_: &dyn vital::braking::DecelerationTable) {} };
const _: () = { fn promise<'e0, This: vital::braking::DecelerationTable>(a: &'e0 This) -> usize { let call: fn(&'e0 This) -> usize = <This as vital::braking::DecelerationTable>::location_steps; call(a) } };
const _: () = { fn promise<'e0, This: vital::braking::DecelerationTable>(a: &'e0 This) -> usize { let call: fn(&'e0 This) -> usize = <This as vital::braking::DecelerationTable>::speed_steps; call(a) } };
const _: () = { fn promise<'e0, This: vital::braking::DecelerationTable>(a: &'e0 This, b: usize) -> Option<f64> { let call: fn(&'e0 This, usize) -> Option<f64> = <This as vital::braking::DecelerationTable>::location_from; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::braking::DecelerationTable>(a: &'e0 This, b: usize) -> Option<f64> { let call: fn(&'e0 This, usize) -> Option<f64> = <This as vital::braking::DecelerationTable>::speed_from; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::braking::DecelerationTable>(a: &'e0 This, b: usize, c: usize) -> Option<f64> { let call: fn(&'e0 This, usize, usize) -> Option<f64> = <This as vital::braking::DecelerationTable>::deceleration; call(a, b, c) } };
const _: () = { struct Client<This>(*const This); impl<This: vital::braking::DecelerationTable + 'static> vital::braking::DecelerationTable for Client<This> where Self:  {
    fn speed_steps(self: &'_ Self) -> usize { any() }
    fn location_steps(self: &'_ Self) -> usize { any() }
    fn speed_from(self: &'_ Self, b: usize) -> Option<f64> { any() }
    fn location_from(self: &'_ Self, b: usize) -> Option<f64> { any() }
    fn deceleration(self: &'_ Self, b: usize, c: usize) -> Option<f64> { any() }
} };
const _: () = { fn promise(value: &vital::braking::Gamma) { match value {
    vital::braking::Gamma { emergency, kdry, kwet, service, emergency_time, service_time } => { has_type::<vital::braking::Steps>(emergency); has_type::<vital::braking::Steps>(kdry); has_type::<vital::braking::Steps>(kwet); has_type::<vital::braking::Steps>(service); has_type::<f64>(emergency_time); has_type::<f64>(service_time); }
} } };
const _: () = { fn promise(value: vital::braking::Gamma) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Gamma, b: f64) -> Option<vital::braking::Brakes> { let call: fn(&'e0 vital::braking::Gamma, f64) -> Option<vital::braking::Brakes> = <vital::braking::Gamma>::brakes; call(a, b) } };
const _: () = { fn promise(value: &vital::braking::Ground) { match value {
    vital::braking::Ground { gradient, rotating_mass, adhesion_cap } => { has_type::<f64>(gradient); has_type::<Option<f64>>(rotating_mass); has_type::<Option<f64>>(adhesion_cap); }
} } };
const _: () = { fn promise(value: vital::braking::Ground) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Ground, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Ground, f64) -> f64 = <vital::braking::Ground>::expected; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Ground, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Ground, f64) -> f64 = <vital::braking::Ground>::safe; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Ground, b: f64, c: f64) -> f64 { let call: fn(&'e0 vital::braking::Ground, f64, f64) -> f64 = <vital::braking::Ground>::normal; call(a, b, c) } };
const _: () = { fn promise() { has_type::<f64>(&const { vital::braking::KMH_PER_MPS }) } };
const _: () = { fn promise(value: &vital::braking::Lambda) { match value {
    vital::braking::Lambda { percent, position, length, top_speed_kmh } => { has_type::<f64>(percent); has_type::<vital::braking::BrakePosition>(position); has_type::<f64>(length); has_type::<f64>(top_speed_kmh); }
} } };
const _: () = { fn promise(value: vital::braking::Lambda) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::braking::Lambda, b: &'e1 vital::braking::Corrections) -> Result<vital::braking::Brakes, vital::braking::LambdaError> { let call: fn(&'e0 vital::braking::Lambda, &'e1 vital::braking::Corrections) -> Result<vital::braking::Brakes, vital::braking::LambdaError> = <vital::braking::Lambda>::brakes; call(a, b) } };
const _: () = { fn promise(value: &vital::braking::LambdaError) { match value {
    vital::braking::LambdaError::Percent => { }
    vital::braking::LambdaError::TopSpeed => { }
    vital::braking::LambdaError::Length(_0) => { has_type::<f64>(_0); }
    vital::braking::LambdaError::Corrections => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::braking::LambdaError) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::LambdaError::*; };
const _: () = { fn promise(value: &vital::braking::Limits) { match value {
    vital::braking::Limits { ebi, emergency, service, .. } => { has_type::<f64>(ebi); has_type::<vital::braking::Chain>(emergency); has_type::<Option<vital::braking::Chain>>(service); }
} } };
const _: () = { fn promise(value: vital::braking::Limits) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Limits) -> vital::braking::Chain { let call: fn(&'e0 vital::braking::Limits) -> vital::braking::Chain = <vital::braking::Limits>::governing; call(a) } };
const _: () = { fn promise<T>(value: &vital::braking::Model<T>) { match value {
    vital::braking::Model { safe, expected, normal, timing } => { has_type::<T>(safe); has_type::<T>(expected); has_type::<Option<T>>(normal); has_type::<vital::braking::Timing>(timing); }
} } };
const _: () = { fn promise<'b, 'e0, T: vital::braking::DecelerationTable>(a: &'e0 vital::braking::Model<T>, b: vital::braking::Target, c: &'b mut [vital::braking::Arc]) -> Result<vital::braking::Curves<'b>, vital::braking::CurveError> { let call: fn(&'e0 vital::braking::Model<T>, vital::braking::Target, &'b mut [vital::braking::Arc]) -> Result<vital::braking::Curves<'b>, vital::braking::CurveError> = <vital::braking::Model<T>>::curves; call(a, b, c) } };
const _: () = { fn promise<'e0, T: vital::braking::DecelerationTable>(a: &'e0 vital::braking::Model<T>) -> usize { let call: fn(&'e0 vital::braking::Model<T>) -> usize = <vital::braking::Model<T>>::buffer_size; call(a) } };
const _: () = { fn promise<T: Clone>(value: vital::braking::Model<T>) -> impl Clone { value } };
const _: () = { fn promise<T: Copy>(value: vital::braking::Model<T>) -> impl Copy { value } };
const _: () = { fn promise<T: std::fmt::Debug>(value: vital::braking::Model<T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<T>(value: vital::braking::Model<T>) -> impl Send where T: Send { value } };
const _: () = { fn promise<T>(value: vital::braking::Model<T>) -> impl Sync where T: Sync { value } };
const _: () = { fn promise<T>(value: vital::braking::Model<T>) -> impl Unpin where T: Unpin { value } };
const _: () = { fn promise<T>(value: vital::braking::Model<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<T>(value: vital::braking::Model<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { value } };
const _: () = { discriminants!(vital::braking::Monitoring: Ceiling = 0, Target = 1, Release = 2); };
const _: () = { fn promise(value: &vital::braking::Monitoring) { match value {
    vital::braking::Monitoring::Ceiling => { }
    vital::braking::Monitoring::Target => { }
    vital::braking::Monitoring::Release => { }
} } };
const _: () = { fn promise(value: vital::braking::Monitoring) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::Monitoring::*; };
const _: () = { fn promise(a: f64) -> vital::braking::Motion { let call: fn(f64) -> vital::braking::Motion = <vital::braking::Motion>::planned; call(a) } };
const _: () = { fn promise(value: &vital::braking::Motion) { match value {
    vital::braking::Motion { speed, acceleration, speed_error } => { has_type::<f64>(speed); has_type::<f64>(acceleration); has_type::<f64>(speed_error); }
} } };
const _: () = { fn promise(value: vital::braking::Motion) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::Point) { match value {
    vital::braking::Point { location, speed } => { has_type::<f64>(location); has_type::<f64>(speed); }
} } };
const _: () = { fn promise(value: vital::braking::Point) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: vital::braking::Point, b: f64, c: &'e0 impl vital::braking::DecelerationTable) -> Result<vital::braking::Point, vital::braking::CurveError> { let call: fn(vital::braking::Point, f64, &'e0 _) -> Result<vital::braking::Point, vital::braking::CurveError> = <vital::braking::Point>::run_on; call(a, b, c) } };
const _: () = { discriminants!(vital::braking::Status: Normal = 0, Indication = 1, Overspeed = 2, Warning = 3, Intervention = 4); };
const _: () = { fn promise(value: &vital::braking::Status) { match value {
    vital::braking::Status::Normal => { }
    vital::braking::Status::Indication => { }
    vital::braking::Status::Overspeed => { }
    vital::braking::Status::Warning => { }
    vital::braking::Status::Intervention => { }
} } };
const _: () = { fn promise(value: vital::braking::Status) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::braking::Status::*; };
const _: () = { fn promise(a: impl IntoIterator<Item = (f64, f64)>) -> Option<vital::braking::Steps> { let call: fn(_) -> Option<vital::braking::Steps> = <vital::braking::Steps>::new; call(a) } };
const _: () = { fn promise(value: &vital::braking::Steps) { match value {
    vital::braking::Steps { .. } => { }
} } };
const _: () = { fn promise(value: vital::braking::Steps) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::braking::Steps, b: &'e1 vital::braking::Steps, c: impl Fn(f64, f64) -> f64) -> Option<vital::braking::Steps> { let call: fn(&'e0 vital::braking::Steps, &'e1 vital::braking::Steps, _) -> Option<vital::braking::Steps> = <vital::braking::Steps>::merged; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Steps) -> impl Iterator<Item = f64> + Clone { let call: fn(&'e0 vital::braking::Steps) -> _ = <vital::braking::Steps>::edges; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Steps, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Steps, f64) -> f64 = <vital::braking::Steps>::at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Steps, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Steps, f64) -> f64 = <vital::braking::Steps>::highest; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Steps, b: f64, c: f64) -> f64 { let call: fn(&'e0 vital::braking::Steps, f64, f64) -> f64 = <vital::braking::Steps>::lowest; call(a, b, c) } };
const _: () = { fn promise(value: &vital::braking::Supervision) { match value {
    vital::braking::Supervision { monitoring, status, command, permitted_speed, target, .. } => { has_type::<vital::braking::Monitoring>(monitoring); has_type::<vital::braking::Status>(status); has_type::<vital::braking::Command>(command); has_type::<f64>(permitted_speed); has_type::<Option<usize>>(target); }
} } };
const _: () = { fn promise(value: vital::braking::Supervision) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::Supervisor) { match value {
    vital::braking::Supervisor { .. } => { }
} } };
const _: () = { fn promise(value: vital::braking::Supervisor) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1, 'e2, 'e3, T: vital::braking::DecelerationTable>(a: &'e0 mut vital::braking::Supervisor, b: &'e1 vital::braking::Authority<'e2, T>, c: vital::braking::TrainState, d: &'e3 mut [vital::braking::Arc]) -> Result<vital::braking::Supervision, vital::braking::CurveError> { let call: fn(&'e0 mut vital::braking::Supervisor, &'e1 vital::braking::Authority<'e2, T>, vital::braking::TrainState, &'e3 mut [vital::braking::Arc]) -> Result<vital::braking::Supervision, vital::braking::CurveError> = <vital::braking::Supervisor>::step::<T>; call(a, b, c, d) } };
const _: () = { fn promise(value: &vital::braking::Target) { match value {
    vital::braking::Target::Slow { location, speed } => { has_type::<f64>(location); has_type::<f64>(speed); }
    vital::braking::Target::Stop { end, supervised } => { has_type::<f64>(end); has_type::<f64>(supervised); }
} } };
const _: () = { fn promise(value: vital::braking::Target) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Target) -> f64 { let call: fn(&'e0 vital::braking::Target) -> f64 = <vital::braking::Target>::location; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Target) -> f64 { let call: fn(&'e0 vital::braking::Target) -> f64 = <vital::braking::Target>::speed; call(a) } };
const _: () = { use vital::braking::Target::*; };
const _: () = { fn promise(value: &vital::braking::Timing) { match value {
    vital::braking::Timing { emergency, service, traction_cut_off, has_cut_off_command, has_service_command, service_toward_targets, has_feedback, ignores_speed_error, releases_early } => { has_type::<vital::braking::BuildUp>(emergency); has_type::<vital::braking::BuildUp>(service); has_type::<f64>(traction_cut_off); has_type::<bool>(has_cut_off_command); has_type::<bool>(has_service_command); has_type::<bool>(service_toward_targets); has_type::<bool>(has_feedback); has_type::<bool>(ignores_speed_error); has_type::<bool>(releases_early); }
} } };
const _: () = { fn promise(value: vital::braking::Timing) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::TrainState) { match value {
    vital::braking::TrainState { front, position_error, motion } => { has_type::<f64>(front); has_type::<f64>(position_error); has_type::<vital::braking::Motion>(motion); }
} } };
const _: () = { fn promise(value: vital::braking::TrainState) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::braking::Trip) { match value {
    vital::braking::Trip { from_reference, location_accuracy, antenna, confidence } => { has_type::<f64>(from_reference); has_type::<f64>(location_accuracy); has_type::<f64>(antenna); has_type::<f64>(confidence); }
} } };
const _: () = { fn promise(value: vital::braking::Trip) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::braking::Trip, b: f64) -> f64 { let call: fn(&'e0 vital::braking::Trip, f64) -> f64 = <vital::braking::Trip>::location; call(a, b) } };
const _: () = { fn promise(a: f64) -> f64 { let call: fn(f64) -> f64 = vital::braking::ebi_margin; call(a) } };
const _: () = { const fn promise(a: usize, b: usize) -> usize { vital::braking::most_arcs(a, b) } };
const _: () = { fn promise(a: usize, b: usize) -> usize { let call: fn(usize, usize) -> usize = vital::braking::most_arcs; call(a, b) } };
const _: () = { fn promise(a: f64) -> f64 { let call: fn(f64) -> f64 = vital::braking::sbi_margin; call(a) } };
const _: () = { fn promise(a: f64) -> f64 { let call: fn(f64) -> f64 = vital::braking::speed_error; call(a) } };
const _: () = { fn promise(a: f64) -> f64 { let call: fn(f64) -> f64 = vital::braking::warning_margin; call(a) } };
const _: () = { use vital::graph as _; };
const _: () = { fn promise(value: &vital::graph::Onward) { match value {
    vital::graph::Onward::Nowhere => { }
    vital::graph::Onward::Only(_0) => { has_type::<vital::graph::Step>(_0); }
    vital::graph::Onward::Choice { left, right } => { has_type::<vital::graph::Step>(left); has_type::<vital::graph::Step>(right); }
} } };
const _: () = { fn promise(value: vital::graph::Onward) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::graph::Onward::*; };
const _: () = { const fn promise(a: vital::graph::Position) -> char { <vital::graph::Position>::letter(a) } };
const _: () = { discriminants!(vital::graph::Position: Left = 0, Right = 1); };
const _: () = { fn promise(a: vital::graph::Position) -> char { let call: fn(vital::graph::Position) -> char = <vital::graph::Position>::letter; call(a) } };
const _: () = { fn promise(value: &vital::graph::Position) { match value {
    vital::graph::Position::Left => { }
    vital::graph::Position::Right => { }
} } };
const _: () = { fn promise(value: vital::graph::Position) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::graph::Position::*; };
const _: () = { fn promise(value: &vital::graph::Step) { match value {
    vital::graph::Step { edge, to } => { has_type::<u32>(edge); has_type::<vital::graph::Vertex>(to); }
} } };
const _: () = { fn promise(value: vital::graph::Step) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(_: &dyn vital::graph::Topology) {} };
const _: () = { fn promise<'e0, This: vital::graph::Topology>(a: &'e0 This) -> usize { let call: fn(&'e0 This) -> usize = <This as vital::graph::Topology>::pair_count; call(a) } };
const _: () = { fn promise<'e0, This: vital::graph::Topology>(a: &'e0 This, b: vital::graph::Vertex) -> bool { let call: fn(&'e0 This, vital::graph::Vertex) -> bool = <This as vital::graph::Topology>::ends_route; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::graph::Topology>(a: &'e0 This, b: vital::graph::Vertex) -> vital::graph::Onward { let call: fn(&'e0 This, vital::graph::Vertex) -> vital::graph::Onward = <This as vital::graph::Topology>::onward; call(a, b) } };
const _: () = { struct Client<This>(*const This); impl<This: vital::graph::Topology + 'static> vital::graph::Topology for Client<This> where Self:  {
    fn pair_count(self: &'_ Self) -> usize { any() }
    fn onward(self: &'_ Self, b: vital::graph::Vertex) -> vital::graph::Onward { any() }
    fn ends_route(self: &'_ Self, b: vital::graph::Vertex) -> bool { any() }
} };
const _: () = { const fn promise(a: vital::graph::Vertex) -> usize { <vital::graph::Vertex>::pair(a) } };
const _: () = { const fn promise(a: vital::graph::Vertex) -> vital::graph::Vertex { <vital::graph::Vertex>::joined(a) } };
const _: () = { fn promise(a: vital::graph::Vertex) -> usize { let call: fn(vital::graph::Vertex) -> usize = <vital::graph::Vertex>::pair; call(a) } };
const _: () = { fn promise(a: vital::graph::Vertex) -> vital::graph::Vertex { let call: fn(vital::graph::Vertex) -> vital::graph::Vertex = <vital::graph::Vertex>::joined; call(a) } };
const _: () = { fn promise(value: &vital::graph::Vertex) { match value {
    vital::graph::Vertex(_0) => { has_type::<u32>(_0); }
} } };
const _: () = { fn promise(value: vital::graph::Vertex) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking as _; };
const _: () = { fn promise(value: &vital::interlocking::Command) { match value {
    vital::interlocking::Command::Set(_0) => { has_type::<usize>(_0); }
    vital::interlocking::Command::Cancel(_0) => { has_type::<usize>(_0); }
    vital::interlocking::Command::Throw(_0, _1) => { has_type::<usize>(_0); has_type::<vital::interlocking::State>(_1); }
} } };
const _: () = { fn promise(value: vital::interlocking::Command) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking::Command::*; };
const _: () = { fn promise<'a, T>(value: &vital::interlocking::Cycle<'a, T>) { match value {
    vital::interlocking::Cycle { .. } => { }
} } };
const _: () = { const fn promise<'a, T: vital::interlocking::Table>(a: &'a T, b: vital::interlocking::Inputs<'a>, c: vital::interlocking::Memory<'a>) -> vital::interlocking::Cycle<'a, T> { <vital::interlocking::Cycle<'a, T>>::new(a, b, c) } };
const _: () = { fn promise<'a, T: std::fmt::Debug>(value: vital::interlocking::Cycle<'a, T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<'a, T: vital::interlocking::Table>(a: &'a T, b: vital::interlocking::Inputs<'a>, c: vital::interlocking::Memory<'a>) -> vital::interlocking::Cycle<'a, T> { let call: fn(&'a T, vital::interlocking::Inputs<'a>, vital::interlocking::Memory<'a>) -> vital::interlocking::Cycle<'a, T> = <vital::interlocking::Cycle<'a, T>>::new; call(a, b, c) } };
const _: () = { fn promise<'a, T>(value: vital::interlocking::Cycle<'a, T>) -> impl Send + Sync where T: Sync { value } };
const _: () = { fn promise<'a, T>(value: vital::interlocking::Cycle<'a, T>) -> impl Unpin { value } };
const _: () = { fn promise<'a, T>(value: vital::interlocking::Cycle<'a, T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<'s0, 'e0, T: vital::interlocking::Table>(a: &'e0 mut vital::interlocking::Cycle<'s0, T>, b: vital::interlocking::Command) -> Result<(), vital::interlocking::Refusal> { let call: fn(&'e0 mut vital::interlocking::Cycle<'s0, T>, vital::interlocking::Command) -> Result<(), vital::interlocking::Refusal> = <vital::interlocking::Cycle<'s0, T>>::command; call(a, b) } };
const _: () = { fn promise<'s0, T: vital::interlocking::Table>(a: vital::interlocking::Cycle<'s0, T>) { let call: fn(vital::interlocking::Cycle<'s0, T>) -> () = <vital::interlocking::Cycle<'s0, T>>::work; call(a) } };
const _: () = { fn promise(value: &vital::interlocking::Drive) { match value {
    vital::interlocking::Drive { order, is_locked, has_failed, .. } => { has_type::<Option<vital::interlocking::State>>(order); has_type::<bool>(is_locked); has_type::<bool>(has_failed); }
} } };
const _: () = { fn promise(value: vital::interlocking::Drive) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::interlocking::Entry) { match value {
    vital::interlocking::Entry { signal, end_signal, approach, speed_m_per_h, is_shunting, is_forbidden } => { has_type::<usize>(signal); has_type::<Option<usize>>(end_signal); has_type::<Option<usize>>(approach); has_type::<u32>(speed_m_per_h); has_type::<bool>(is_shunting); has_type::<bool>(is_forbidden); }
} } };
const _: () = { fn promise(value: vital::interlocking::Entry) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &vital::interlocking::Inputs<'a>) { match value {
    vital::interlocking::Inputs { now_ms, sections, detected } => { has_type::<u64>(now_ms); has_type::<&'a [vital::interlocking::Occupancy]>(sections); has_type::<&'a [Option<vital::interlocking::State>]>(detected); }
} } };
const _: () = { fn promise<'a>(value: vital::interlocking::Inputs<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::interlocking::Lock) { match value {
    vital::interlocking::Lock { device, state, stage } => { has_type::<usize>(device); has_type::<vital::interlocking::State>(state); has_type::<usize>(stage); }
} } };
const _: () = { fn promise(value: vital::interlocking::Lock) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'m>(value: &vital::interlocking::Memory<'m>) { match value {
    vital::interlocking::Memory { routes, drives } => { has_type::<&'m mut [Option<vital::interlocking::Route>]>(routes); has_type::<&'m mut [vital::interlocking::Drive]>(drives); }
} } };
const _: () = { fn promise<'m>(value: vital::interlocking::Memory<'m>) -> impl Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe { value } };
const _: () = { discriminants!(vital::interlocking::Occupancy: Clear = 0, Reported = 1, Occupied = 2); };
const _: () = { fn promise(value: &vital::interlocking::Occupancy) { match value {
    vital::interlocking::Occupancy::Clear => { }
    vital::interlocking::Occupancy::Reported => { }
    vital::interlocking::Occupancy::Occupied => { }
} } };
const _: () = { fn promise(value: vital::interlocking::Occupancy) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking::Occupancy::*; };
const _: () = { discriminants!(vital::interlocking::Part: Path = 0, Flank = 1, Overlap = 2); };
const _: () = { fn promise() { has_type::<[vital::interlocking::Part; 3]>(&const { <vital::interlocking::Part>::ALL }) } };
const _: () = { fn promise(value: &vital::interlocking::Part) { match value {
    vital::interlocking::Part::Path => { }
    vital::interlocking::Part::Flank => { }
    vital::interlocking::Part::Overlap => { }
} } };
const _: () = { fn promise(value: vital::interlocking::Part) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking::Part::*; };
const _: () = { fn promise() { has_type::<u64>(&const { vital::interlocking::RELEASE_MS }) } };
const _: () = { fn promise(value: &vital::interlocking::Refusal) { match value {
    vital::interlocking::Refusal::Unknown => { }
    vital::interlocking::Refusal::Forbidden => { }
    vital::interlocking::Refusal::InUse => { }
    vital::interlocking::Refusal::Conflict(_0) => { has_type::<usize>(_0); }
    vital::interlocking::Refusal::Locked { device, by } => { has_type::<usize>(device); has_type::<usize>(by); }
    vital::interlocking::Refusal::OverlapInUse(_0) => { has_type::<usize>(_0); }
    vital::interlocking::Refusal::Occupied(_0) => { has_type::<usize>(_0); }
    vital::interlocking::Refusal::NothingToCancel => { }
    vital::interlocking::Refusal::NoRoom => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::interlocking::Refusal) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking::Refusal::*; };
const _: () = { const fn promise<'e0>(a: &'e0 mut vital::interlocking::Route) { <vital::interlocking::Route>::disarm(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> bool { <vital::interlocking::Route>::has_overlap(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> usize { <vital::interlocking::Route>::entry(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> usize { <vital::interlocking::Route>::freed(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> vital::telegram::route_state::State { <vital::interlocking::Route>::state(a) } };
const _: () = { fn promise(value: &vital::interlocking::Route) { match value {
    vital::interlocking::Route { .. } => { }
} } };
const _: () = { fn promise(value: vital::interlocking::Route) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 mut vital::interlocking::Route) { let call: fn(&'e0 mut vital::interlocking::Route) -> () = <vital::interlocking::Route>::disarm; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> bool { let call: fn(&'e0 vital::interlocking::Route) -> bool = <vital::interlocking::Route>::has_overlap; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> usize { let call: fn(&'e0 vital::interlocking::Route) -> usize = <vital::interlocking::Route>::entry; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> usize { let call: fn(&'e0 vital::interlocking::Route) -> usize = <vital::interlocking::Route>::freed; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::interlocking::Route) -> vital::telegram::route_state::State { let call: fn(&'e0 vital::interlocking::Route) -> vital::telegram::route_state::State = <vital::interlocking::Route>::state; call(a) } };
const _: () = { const fn promise(a: vital::interlocking::State) -> &'static str { <vital::interlocking::State>::word(a) } };
const _: () = { const fn promise(a: vital::interlocking::State) -> bool { <vital::interlocking::State>::is_of_machine(a) } };
const _: () = { discriminants!(vital::interlocking::State: Left = 0, Right = 1, Passable = 2, Derailing = 3, Proceed = 4, Stop = 5); };
const _: () = { fn promise(a: vital::interlocking::State) -> &'static str { let call: fn(vital::interlocking::State) -> &'static str = <vital::interlocking::State>::word; call(a) } };
const _: () = { fn promise(a: vital::interlocking::State) -> bool { let call: fn(vital::interlocking::State) -> bool = <vital::interlocking::State>::is_of_machine; call(a) } };
const _: () = { fn promise(value: &vital::interlocking::State) { match value {
    vital::interlocking::State::Left => { }
    vital::interlocking::State::Right => { }
    vital::interlocking::State::Passable => { }
    vital::interlocking::State::Derailing => { }
    vital::interlocking::State::Proceed => { }
    vital::interlocking::State::Stop => { }
} } };
const _: () = { fn promise(value: vital::interlocking::State) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::interlocking::State::*; };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize) -> Option<usize> { let call: fn(&'e0 This, usize) -> Option<usize> = <This as vital::interlocking::Table>::section_of; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize) -> Option<vital::interlocking::Entry> { let call: fn(&'e0 This, usize) -> Option<vital::interlocking::Entry> = <This as vital::interlocking::Table>::entry; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize) -> u64 { let call: fn(&'e0 This, usize) -> u64 = <This as vital::interlocking::Table>::section_length_mm; call(a, b) } };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize, c: usize) -> bool { let call: fn(&'e0 This, usize, usize) -> bool = <This as vital::interlocking::Table>::are_compatible; call(a, b, c) } };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize, c: vital::interlocking::Part) -> impl Iterator<Item = usize> + Clone { let call: fn(&'e0 This, usize, vital::interlocking::Part) -> _ = <This as vital::interlocking::Table>::sections; call(a, b, c) } };
const _: () = { fn promise<'e0, This: vital::interlocking::Table>(a: &'e0 This, b: usize, c: vital::interlocking::Part) -> impl Iterator<Item = vital::interlocking::Lock> + Clone { let call: fn(&'e0 This, usize, vital::interlocking::Part) -> _ = <This as vital::interlocking::Table>::locks; call(a, b, c) } };
const _: () = { struct Client<This>(*const This); impl<This: vital::interlocking::Table + 'static> vital::interlocking::Table for Client<This> where Self:  {
    fn entry(self: &'_ Self, b: usize) -> Option<vital::interlocking::Entry> { any() }
    fn sections(self: &'_ Self, b: usize, c: vital::interlocking::Part) -> impl Iterator<Item = usize> + Clone { <This as vital::interlocking::Table>::sections(any(), b, c) }
    fn locks(self: &'_ Self, b: usize, c: vital::interlocking::Part) -> impl Iterator<Item = vital::interlocking::Lock> + Clone { <This as vital::interlocking::Table>::locks(any(), b, c) }
    fn are_compatible(self: &'_ Self, b: usize, c: usize) -> bool { any() }
    fn section_of(self: &'_ Self, b: usize) -> Option<usize> { any() }
    fn section_length_mm(self: &'_ Self, b: usize) -> u64 { any() }
} };
const _: () = { use vital::inverted as _; };
const _: () = { fn promise<'a>(value: &vital::inverted::Copies<'a>) { match value {
    vital::inverted::Copies { plain, inverted } => { has_type::<&'a [u8]>(plain); has_type::<&'a [u8]>(inverted); }
} } };
const _: () = { fn promise<'a>(value: vital::inverted::Copies<'a>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s0>(a: vital::inverted::Copies<'s0>) -> Result<(), vital::inverted::CopiesDiffer> { let call: fn(vital::inverted::Copies<'s0>) -> Result<(), vital::inverted::CopiesDiffer> = <vital::inverted::Copies<'s0>>::check; call(a) } };
const _: () = { fn promise(value: &vital::inverted::CopiesDiffer) { match value {
    vital::inverted::CopiesDiffer { offset } => { has_type::<usize>(offset); }
} } };
const _: () = { fn promise(value: vital::inverted::CopiesDiffer) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { const fn promise(a: std::num::NonZeroUsize) -> vital::inverted::Patrol { <vital::inverted::Patrol>::new(a) } };
const _: () = { fn promise(a: std::num::NonZeroUsize) -> vital::inverted::Patrol { let call: fn(std::num::NonZeroUsize) -> vital::inverted::Patrol = <vital::inverted::Patrol>::new; call(a) } };
const _: () = { fn promise(value: &vital::inverted::Patrol) { match value {
    vital::inverted::Patrol { .. } => { }
} } };
const _: () = { fn promise(value: vital::inverted::Patrol) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut vital::inverted::Patrol, b: vital::inverted::Copies<'e1>) -> Result<bool, vital::inverted::CopiesDiffer> { let call: fn(&'e0 mut vital::inverted::Patrol, vital::inverted::Copies<'e1>) -> Result<bool, vital::inverted::CopiesDiffer> = <vital::inverted::Patrol>::step; call(a, b) } };
const _: () = { fn promise<'e0>(a: std::num::NonZeroUsize, b: vital::inverted::Copies<'e0>) -> vital::inverted::Patrol { let call: fn(std::num::NonZeroUsize, vital::inverted::Copies<'e0>) -> vital::inverted::Patrol = <vital::inverted::Patrol>::within; call(a, b) } };
const _: () = { use vital::link as _; };
const _: () = { fn promise() { has_type::<u16>(&const { vital::link::COMMANDS }) } };
const _: () = { fn promise(value: &vital::link::Change) { match value {
    vital::link::Change { code, state } => { has_type::<u16>(code); has_type::<u8>(state); }
} } };
const _: () = { fn promise(value: vital::link::Change) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { discriminants!(vital::link::Checksum: Arc = 0, Modbus = 1, Umts = 2); };
const _: () = { fn promise(value: &vital::link::Checksum) { match value {
    vital::link::Checksum::Arc => { }
    vital::link::Checksum::Modbus => { }
    vital::link::Checksum::Umts => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::link::Checksum) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: vital::link::Checksum, b: &'e0 [u8]) -> u16 { let call: fn(vital::link::Checksum, &'e0 [u8]) -> u16 = <vital::link::Checksum>::of; call(a, b) } };
const _: () = { use vital::link::Checksum::*; };
const _: () = { fn promise(value: &vital::link::Counters) { match value {
    vital::link::Counters { good_frames, damaged_frames, receiver_timeouts, out_of_sequence, repeats, sender_timeouts, naks, link_errors, .. } => { has_type::<u32>(good_frames); has_type::<u32>(damaged_frames); has_type::<u32>(receiver_timeouts); has_type::<u32>(out_of_sequence); has_type::<u32>(repeats); has_type::<u32>(sender_timeouts); has_type::<u32>(naks); has_type::<u32>(link_errors); }
} } };
const _: () = { fn promise(value: vital::link::Counters) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Counters) -> Option<u32> { let call: fn(&'e0 vital::link::Counters) -> Option<u32> = <vital::link::Counters>::quality; call(a) } };
const _: () = { fn promise<'a>(value: &vital::link::Event<'a>) { match value {
    vital::link::Event::Received { op_code, data } => { has_type::<u16>(op_code); has_type::<&'a [u8]>(data); }
    vital::link::Event::Acknowledged => { }
    vital::link::Event::LinkError => { }
    vital::link::Event::LinkUp => { }
    vital::link::Event::PeerDown => { }
    _ => {}
} } };
const _: () = { use vital::link::Event::*; };
const _: () = { fn promise<'a>(value: vital::link::Event<'a>) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(value: &vital::link::Frame<'a>) { match value {
    vital::link::Frame { sequence, op_code, data } => { has_type::<u8>(sequence); has_type::<u16>(op_code); has_type::<&'a [u8]>(data); }
} } };
const _: () = { fn promise<'a>(value: vital::link::Frame<'a>) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::link::FrameError) { match value {
    vital::link::FrameError::NoStart => { }
    vital::link::FrameError::BadLength(_0) => { has_type::<usize>(_0); }
    vital::link::FrameError::CutShort => { }
    vital::link::FrameError::BadCrc => { }
    vital::link::FrameError::NoEnd => { }
    vital::link::FrameError::OpCodeTooBig(_0) => { has_type::<u16>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: vital::link::FrameError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::link::FrameError::*; };
const _: () = { const fn promise(a: vital::link::Kind) -> vital::link::Framing { <vital::link::Framing>::new(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::link::Framing) -> [usize; 4] { <vital::link::Framing>::widths(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::link::Framing) -> usize { <vital::link::Framing>::most_changes(a) } };
const _: () = { fn promise(a: vital::link::Kind) -> vital::link::Framing { let call: fn(vital::link::Kind) -> vital::link::Framing = <vital::link::Framing>::new; call(a) } };
const _: () = { fn promise(value: &vital::link::Framing) { match value {
    vital::link::Framing { kind, checksum, stx, etx, ack, nak, is_low_byte_first, is_crc_low_byte_first, is_crc_ascii, has_short_length, .. } => { has_type::<vital::link::Kind>(kind); has_type::<vital::link::Checksum>(checksum); has_type::<u8>(stx); has_type::<u8>(etx); has_type::<u8>(ack); has_type::<u8>(nak); has_type::<bool>(is_low_byte_first); has_type::<bool>(is_crc_low_byte_first); has_type::<bool>(is_crc_ascii); has_type::<bool>(has_short_length); }
} } };
const _: () = { fn promise(value: vital::link::Framing) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 vital::link::Framing, b: &'a [u8]) -> Result<(vital::link::Frame<'a>, usize), vital::link::FrameError> { let call: fn(&'e0 vital::link::Framing, &'a [u8]) -> Result<(vital::link::Frame<'a>, usize), vital::link::FrameError> = <vital::link::Framing>::decode; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::link::Framing, b: &'e1 [u8]) -> Option<impl Iterator<Item = vital::link::Change>> { let call: fn(&'e0 vital::link::Framing, &'e1 [u8]) -> Option<_> = <vital::link::Framing>::changes; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::link::Framing, b: &'e1 [u8]) -> heapless::vec::Vec<u8, 4> { let call: fn(&'e0 vital::link::Framing, &'e1 [u8]) -> heapless::vec::Vec<u8, 4> = <vital::link::Framing>::crc_field; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::link::Framing, b: &'e1 [u8]) -> u16 { let call: fn(&'e0 vital::link::Framing, &'e1 [u8]) -> u16 = <vital::link::Framing>::number; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::link::Framing, b: &'e1 [vital::link::Change]) -> impl Iterator<Item = vital::link::Wire> { let call: fn(&'e0 vital::link::Framing, &'e1 [vital::link::Change]) -> _ = <vital::link::Framing>::split; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 vital::link::Framing, b: vital::link::Frame<'e1>) -> Result<vital::link::Wire, vital::link::FrameError> { let call: fn(&'e0 vital::link::Framing, vital::link::Frame<'e1>) -> Result<vital::link::Wire, vital::link::FrameError> = <vital::link::Framing>::encode; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Framing) -> [usize; 4] { let call: fn(&'e0 vital::link::Framing) -> [usize; 4] = <vital::link::Framing>::widths; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Framing) -> usize { let call: fn(&'e0 vital::link::Framing) -> usize = <vital::link::Framing>::most_changes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Framing, b: usize) -> Result<usize, vital::link::FrameError> { let call: fn(&'e0 vital::link::Framing, usize) -> Result<usize, vital::link::FrameError> = <vital::link::Framing>::data_bytes; call(a, b) } };
const _: () = { fn promise() { has_type::<u16>(&const { vital::link::INDICATIONS }) } };
const _: () = { discriminants!(vital::link::Kind: Type1 = 0, Type2 = 1); };
const _: () = { fn promise(value: &vital::link::Kind) { match value {
    vital::link::Kind::Type1 => { }
    vital::link::Kind::Type2 => { }
} } };
const _: () = { fn promise(value: vital::link::Kind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::link::Kind::*; };
const _: () = { fn promise() { has_type::<usize>(&const { vital::link::MOST_BYTES }) } };
const _: () = { fn promise() { has_type::<u16>(&const { vital::link::POLL }) } };
const _: () = { fn promise(value: &vital::link::Refusal) { match value {
    vital::link::Refusal::Down => { }
    vital::link::Refusal::Busy => { }
    vital::link::Refusal::ReservedOpCode => { }
    vital::link::Refusal::Unfit(_0) => { has_type::<vital::link::FrameError>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: vital::link::Refusal) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::link::Refusal::*; };
const _: () = { fn promise(a: vital::link::Framing, b: vital::link::Timing) -> vital::link::Station { let call: fn(vital::link::Framing, vital::link::Timing) -> vital::link::Station = <vital::link::Station>::new; call(a, b) } };
const _: () = { fn promise(value: &vital::link::Station) { match value {
    vital::link::Station { .. } => { }
} } };
const _: () = { fn promise(value: vital::link::Station) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut vital::link::Station, b: u16, c: &'e1 [u8]) -> Result<(), vital::link::Refusal> { let call: fn(&'e0 mut vital::link::Station, u16, &'e1 [u8]) -> Result<(), vital::link::Refusal> = <vital::link::Station>::send; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut vital::link::Station, b: u64, c: &'e1 [u8], d: impl FnMut(vital::link::Event)) { let call: fn(&'e0 mut vital::link::Station, u64, &'e1 [u8], _) -> () = <vital::link::Station>::receive; call(a, b, c, d) } };
const _: () = { fn promise<'e0>(a: &'e0 mut vital::link::Station, b: u64, c: impl FnMut(vital::link::Event)) -> Option<vital::link::Wire> { let call: fn(&'e0 mut vital::link::Station, u64, _) -> Option<vital::link::Wire> = <vital::link::Station>::transmit; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Station) -> bool { let call: fn(&'e0 vital::link::Station) -> bool = <vital::link::Station>::is_up; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Station) -> vital::link::Counters { let call: fn(&'e0 vital::link::Station) -> vital::link::Counters = <vital::link::Station>::counters; call(a) } };
const _: () = { const fn promise(a: vital::link::Framing) -> vital::link::Stream { <vital::link::Stream>::new(a) } };
const _: () = { fn promise(a: vital::link::Framing) -> vital::link::Stream { let call: fn(vital::link::Framing) -> vital::link::Stream = <vital::link::Stream>::new; call(a) } };
const _: () = { fn promise(value: &vital::link::Stream) { match value {
    vital::link::Stream { .. } => { }
} } };
const _: () = { fn promise(value: vital::link::Stream) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 mut vital::link::Stream, b: &'e1 [u8], c: impl FnMut(Result<vital::link::Frame, vital::link::FrameError>)) { let call: fn(&'e0 mut vital::link::Stream, &'e1 [u8], _) -> () = <vital::link::Stream>::feed; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 mut vital::link::Stream, b: impl FnMut(Result<vital::link::Frame, vital::link::FrameError>)) { let call: fn(&'e0 mut vital::link::Stream, _) -> () = <vital::link::Stream>::flush; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::link::Stream) -> bool { let call: fn(&'e0 vital::link::Stream) -> bool = <vital::link::Stream>::is_waiting; call(a) } };
const _: () = { fn promise(value: &vital::link::Timing) { match value {
    vital::link::Timing { sender_ms, receiver_ms, poll_ms, sends, .. } => { has_type::<u32>(sender_ms); has_type::<u32>(receiver_ms); has_type::<u32>(poll_ms); has_type::<u8>(sends); }
} } };
const _: () = { fn promise(value: vital::link::Timing) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::link::Wire) { has_type::<heapless::vec::Vec<u8, 135usize>>(value) } };
const _: () = { use vital::locate as _; };
const _: () = { fn promise(value: &vital::locate::Fix) { match value {
    vital::locate::Fix::Unknown => { }
    vital::locate::Fix::Ambiguous => { }
    vital::locate::Fix::At { place, within_mm } => { has_type::<vital::locate::Place>(place); has_type::<u64>(within_mm); }
} } };
const _: () = { fn promise(value: vital::locate::Fix) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::locate::Fix::*; };
const _: () = { fn promise<'m, M, const N: usize>(value: &vital::locate::Locator<'m, M, N>) { match value {
    vital::locate::Locator { .. } => { }
} } };
const _: () = { const fn promise<'m, M: vital::locate::Map, const N: usize>(a: &'m M, b: vital::locate::Tolerance) -> vital::locate::Locator<'m, M, N> { <vital::locate::Locator<'m, M, N>>::new(a, b) } };
const _: () = { fn promise<'m, 'e0, M: vital::locate::Map, const N: usize>(a: &'e0 mut vital::locate::Locator<'m, M, N>, b: vital::locate::Sign, c: u64) { let call: fn(&'e0 mut vital::locate::Locator<'m, M, N>, vital::locate::Sign, u64) -> () = <vital::locate::Locator<'m, M, N>>::detect; call(a, b, c) } };
const _: () = { fn promise<'m, 'e0, M: vital::locate::Map, const N: usize>(a: &'e0 vital::locate::Locator<'m, M, N>, b: u64) -> vital::locate::Fix { let call: fn(&'e0 vital::locate::Locator<'m, M, N>, u64) -> vital::locate::Fix = <vital::locate::Locator<'m, M, N>>::position; call(a, b) } };
const _: () = { fn promise<'m, M, const N: usize>(value: vital::locate::Locator<'m, M, N>) -> impl Send + Sync where M: Sync { value } };
const _: () = { fn promise<'m, M, const N: usize>(value: vital::locate::Locator<'m, M, N>) -> impl Unpin { value } };
const _: () = { fn promise<'m, M, const N: usize>(value: vital::locate::Locator<'m, M, N>) -> impl std::panic::RefUnwindSafe + std::panic::UnwindSafe where M: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<'m, M: std::fmt::Debug, const N: usize>(value: vital::locate::Locator<'m, M, N>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<'m, M: vital::locate::Map, const N: usize>(a: &'m M, b: vital::locate::Tolerance) -> vital::locate::Locator<'m, M, N> { let call: fn(&'m M, vital::locate::Tolerance) -> vital::locate::Locator<'m, M, N> = <vital::locate::Locator<'m, M, N>>::new; call(a, b) } };
const _: () = { fn promise(_: &dyn vital::locate::Map) {} };
const _: () = { fn promise<'e0, This: vital::locate::Map>(a: &'e0 This, b: u32) -> Option<vital::locate::Mark> { let call: fn(&'e0 This, u32) -> Option<vital::locate::Mark> = <This as vital::locate::Map>::mark; call(a, b) } };
const _: () = { struct Client<This>(*const This); impl<This: vital::locate::Map + 'static> vital::locate::Map for Client<This> where Self:  {
    fn mark(self: &'_ Self, b: u32) -> Option<vital::locate::Mark> { any() }
} };
const _: () = { fn promise(value: &vital::locate::Mark) { match value {
    vital::locate::Mark { place, sign, run_mm, next } => { has_type::<vital::locate::Place>(place); has_type::<Option<vital::locate::Sign>>(sign); has_type::<u64>(run_mm); has_type::<[Option<u32>; 2]>(next); }
} } };
const _: () = { fn promise(value: vital::locate::Mark) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::locate::Place) { match value {
    vital::locate::Place { track, offset_mm, is_forward } => { has_type::<u32>(track); has_type::<i64>(offset_mm); has_type::<bool>(is_forward); }
} } };
const _: () = { fn promise(value: vital::locate::Place) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::locate::Sign) { match value {
    vital::locate::Sign::Facing(_0) => { has_type::<vital::graph::Position>(_0); }
    vital::locate::Sign::Trailing(_0) => { has_type::<vital::graph::Position>(_0); }
    vital::locate::Sign::Slip(_0) => { has_type::<vital::graph::Position>(_0); }
    vital::locate::Sign::Balises(_0) => { has_type::<u16>(_0); }
} } };
const _: () = { fn promise(value: vital::locate::Sign) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::locate::Sign::*; };
const _: () = { fn promise(value: &vital::locate::Tolerance) { match value {
    vital::locate::Tolerance { per_mille, fixed_mm } => { has_type::<u16>(per_mille); has_type::<u32>(fixed_mm); }
} } };
const _: () = { fn promise(value: vital::locate::Tolerance) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::profile as _; };
const _: () = { fn promise(value: &vital::profile::BufferTooSmall) { match value {
    vital::profile::BufferTooSmall => { }
} } };
const _: () = { fn promise(value: vital::profile::BufferTooSmall) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<T>(value: &vital::profile::Step<T>) { match value {
    vital::profile::Step { from_mm, value } => { has_type::<i64>(from_mm); has_type::<T>(value); }
} } };
const _: () = { fn promise<T: Clone>(value: vital::profile::Step<T>) -> impl Clone { value } };
const _: () = { fn promise<T: Copy>(value: vital::profile::Step<T>) -> impl Copy { value } };
const _: () = { fn promise<T: Default>(value: vital::profile::Step<T>) -> impl Default { value } };
const _: () = { fn promise<T: Eq>(value: vital::profile::Step<T>) -> impl Eq { value } };
const _: () = { fn promise<T: PartialEq>(value: vital::profile::Step<T>) -> impl PartialEq { value } };
const _: () = { fn promise<T: std::fmt::Debug>(value: vital::profile::Step<T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<T>(value: vital::profile::Step<T>) -> impl Send where T: Send { value } };
const _: () = { fn promise<T>(value: vital::profile::Step<T>) -> impl Sync where T: Sync { value } };
const _: () = { fn promise<T>(value: vital::profile::Step<T>) -> impl Unpin where T: Unpin { value } };
const _: () = { fn promise<T>(value: vital::profile::Step<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<T>(value: vital::profile::Step<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { value } };
const _: () = { fn promise<T>(value: &vital::profile::Stretch<T>) { match value {
    vital::profile::Stretch { from_mm, to_mm, value } => { has_type::<i64>(from_mm); has_type::<i64>(to_mm); has_type::<T>(value); }
} } };
const _: () = { fn promise<T: Clone>(value: vital::profile::Stretch<T>) -> impl Clone { value } };
const _: () = { fn promise<T: Copy>(value: vital::profile::Stretch<T>) -> impl Copy { value } };
const _: () = { fn promise<T: Eq>(value: vital::profile::Stretch<T>) -> impl Eq { value } };
const _: () = { fn promise<T: PartialEq>(value: vital::profile::Stretch<T>) -> impl PartialEq { value } };
const _: () = { fn promise<T: std::fmt::Debug>(value: vital::profile::Stretch<T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<T>(a: vital::profile::Stretch<T>, b: i64) -> vital::profile::Stretch<T> { let call: fn(vital::profile::Stretch<T>, i64) -> vital::profile::Stretch<T> = <vital::profile::Stretch<T>>::delayed; call(a, b) } };
const _: () = { fn promise<T>(value: vital::profile::Stretch<T>) -> impl Send where T: Send { value } };
const _: () = { fn promise<T>(value: vital::profile::Stretch<T>) -> impl Sync where T: Sync { value } };
const _: () = { fn promise<T>(value: vital::profile::Stretch<T>) -> impl Unpin where T: Unpin { value } };
const _: () = { fn promise<T>(value: vital::profile::Stretch<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<T>(value: vital::profile::Stretch<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, T: Copy + Ord>(a: impl Iterator<Item = vital::profile::Stretch<T>> + Clone, b: T, c: std::ops::Range<i64>, d: &'e0 mut [vital::profile::Step<T>]) -> Result<&'e0 [vital::profile::Step<T>], vital::profile::BufferTooSmall> { let call: fn(_, T, std::ops::Range<i64>, &'e0 mut [vital::profile::Step<T>]) -> Result<&'e0 [vital::profile::Step<T>], vital::profile::BufferTooSmall> = vital::profile::lowest::<T>; call(a, b, c, d) } };
const _: () = { const fn promise(a: usize) -> usize { vital::profile::most_steps(a) } };
const _: () = { fn promise(a: usize) -> usize { let call: fn(usize) -> usize = vital::profile::most_steps; call(a) } };
const _: () = { fn promise<'e0, T: Copy>(a: &'e0 [vital::profile::Step<T>], b: i64) -> Option<T> { let call: fn(&'e0 [vital::profile::Step<T>], i64) -> Option<T> = vital::profile::value_at::<T>; call(a, b) } };
const _: () = { use vital::search as _; };
const _: () = { fn promise(value: &vital::search::Cell) { match value {
    vital::search::Cell { .. } => { }
} } };
const _: () = { fn promise(value: vital::search::Cell) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s, G>(value: &vital::search::Moves<'s, G>) { match value {
    vital::search::Moves { .. } => { }
} } };
const _: () = { fn promise<'s, G: std::fmt::Debug>(value: vital::search::Moves<'s, G>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<'s, G>(value: vital::search::Moves<'s, G>) -> impl Send + Sync where G: Sync { value } };
const _: () = { fn promise<'s, G>(value: vital::search::Moves<'s, G>) -> impl Unpin { value } };
const _: () = { fn promise<'s, G>(value: vital::search::Moves<'s, G>) -> impl std::panic::RefUnwindSafe + std::panic::UnwindSafe where G: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<'s0, G: vital::graph::Topology>(value: vital::search::Moves<'s0, G>) -> impl Iterator<Item = (vital::graph::Step, Option<vital::graph::Position>)> { value } };
const _: () = { fn promise<'a, G>(value: &vital::search::Search<'a, G>) { match value {
    vital::search::Search { .. } => { }
} } };
const _: () = { fn promise<'a, 'e0, G: vital::graph::Topology>(a: &'e0 mut vital::search::Search<'a, G>, b: vital::graph::Vertex, c: Option<vital::graph::Vertex>) -> Result<u128, vital::search::SearchError> { let call: fn(&'e0 mut vital::search::Search<'a, G>, vital::graph::Vertex, Option<vital::graph::Vertex>) -> Result<u128, vital::search::SearchError> = <vital::search::Search<'a, G>>::count; call(a, b, c) } };
const _: () = { fn promise<'a, 'e0, G: vital::graph::Topology>(a: &'e0 mut vital::search::Search<'a, G>, b: vital::graph::Vertex, c: impl FnMut(vital::search::Moves<G>)) -> Result<(), vital::search::SearchError> { let call: fn(&'e0 mut vital::search::Search<'a, G>, vital::graph::Vertex, _) -> Result<(), vital::search::SearchError> = <vital::search::Search<'a, G>>::list; call(a, b, c) } };
const _: () = { fn promise<'a, 'e0, G: vital::graph::Topology>(a: &'e0 mut vital::search::Search<'a, G>, b: vital::graph::Vertex, c: vital::graph::Vertex, d: impl IntoIterator<Item = vital::graph::Position>) -> Result<u128, vital::search::SearchError> { let call: fn(&'e0 mut vital::search::Search<'a, G>, vital::graph::Vertex, vital::graph::Vertex, _) -> Result<u128, vital::search::SearchError> = <vital::search::Search<'a, G>>::index_of; call(a, b, c, d) } };
const _: () = { fn promise<'a, 'e0, G: vital::graph::Topology>(a: &'e0 mut vital::search::Search<'a, G>, b: vital::graph::Vertex, c: vital::graph::Vertex, d: u128) -> Result<vital::search::Moves<'e0, G>, vital::search::SearchError> { let call: fn(&'e0 mut vital::search::Search<'a, G>, vital::graph::Vertex, vital::graph::Vertex, u128) -> Result<vital::search::Moves<'e0, G>, vital::search::SearchError> = <vital::search::Search<'a, G>>::find; call(a, b, c, d) } };
const _: () = { fn promise<'a, G: std::fmt::Debug>(value: vital::search::Search<'a, G>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<'a, G: vital::graph::Topology>(a: &'a G, b: &'a mut [vital::search::Cell]) -> Result<vital::search::Search<'a, G>, vital::search::SearchError> { let call: fn(&'a G, &'a mut [vital::search::Cell]) -> Result<vital::search::Search<'a, G>, vital::search::SearchError> = <vital::search::Search<'a, G>>::new; call(a, b) } };
const _: () = { fn promise<'a, G>(value: vital::search::Search<'a, G>) -> impl Send + Sync where G: Sync { value } };
const _: () = { fn promise<'a, G>(value: vital::search::Search<'a, G>) -> impl Unpin { value } };
const _: () = { fn promise<'a, G>(value: vital::search::Search<'a, G>) -> impl std::panic::RefUnwindSafe where G: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise(value: &vital::search::SearchError) { match value {
    vital::search::SearchError::TooFewCells => { }
    vital::search::SearchError::UnknownVertex(_0) => { has_type::<vital::graph::Vertex>(_0); }
    vital::search::SearchError::NoSuchRoute => { }
    vital::search::SearchError::TooTangled => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::search::SearchError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::search::SearchError::*; };
const _: () = { use vital::telegram as _; };
const _: () = { use vital::telegram::receiver as _; };
const _: () = { fn promise(value: &vital::telegram::receiver::Link) { match value {
    vital::telegram::receiver::Link { sender, receiver, period_ms, timeout_ms } => { has_type::<u16>(sender); has_type::<u16>(receiver); has_type::<std::num::NonZeroU32>(period_ms); has_type::<u32>(timeout_ms); }
} } };
const _: () = { fn promise(value: vital::telegram::receiver::Link) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<M>(value: &vital::telegram::receiver::Receiver<M>) { match value {
    vital::telegram::receiver::Receiver { .. } => { }
} } };
const _: () = { fn promise<'e0, 'e1, M: AsRef<[u8]> + AsMut<[u8]>>(a: &'e0 mut vital::telegram::receiver::Receiver<M>, b: u64, c: &'e1 [u8]) -> Result<u32, vital::telegram::receiver::Rejection> { let call: fn(&'e0 mut vital::telegram::receiver::Receiver<M>, u64, &'e1 [u8]) -> Result<u32, vital::telegram::receiver::Rejection> = <vital::telegram::receiver::Receiver<M>>::receive; call(a, b, c) } };
const _: () = { fn promise<'e0, M: AsRef<[u8]> + AsMut<[u8]>>(a: &'e0 vital::telegram::receiver::Receiver<M>, b: u64) -> Option<impl Iterator<Item = vital::telegram::route_state::RouteState>> { let call: fn(&'e0 vital::telegram::receiver::Receiver<M>, u64) -> Option<_> = <vital::telegram::receiver::Receiver<M>>::routes; call(a, b) } };
const _: () = { fn promise<M: AsRef<[u8]> + AsMut<[u8]>>(a: vital::telegram::route_state::Layout, b: vital::telegram::receiver::Link, c: M) -> Result<vital::telegram::receiver::Receiver<M>, vital::telegram::route_state::TelegramError> { let call: fn(vital::telegram::route_state::Layout, vital::telegram::receiver::Link, M) -> Result<vital::telegram::receiver::Receiver<M>, vital::telegram::route_state::TelegramError> = <vital::telegram::receiver::Receiver<M>>::new; call(a, b, c) } };
const _: () = { fn promise<M: Clone>(value: vital::telegram::receiver::Receiver<M>) -> impl Clone { value } };
const _: () = { fn promise<M: std::fmt::Debug>(value: vital::telegram::receiver::Receiver<M>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<M>(value: vital::telegram::receiver::Receiver<M>) -> impl Send where M: Send { value } };
const _: () = { fn promise<M>(value: vital::telegram::receiver::Receiver<M>) -> impl Sync where M: Sync { value } };
const _: () = { fn promise<M>(value: vital::telegram::receiver::Receiver<M>) -> impl Unpin where M: Unpin { value } };
const _: () = { fn promise<M>(value: vital::telegram::receiver::Receiver<M>) -> impl std::panic::RefUnwindSafe where M: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<M>(value: vital::telegram::receiver::Receiver<M>) -> impl std::panic::UnwindSafe where M: std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::telegram::receiver::Rejection) { match value {
    vital::telegram::receiver::Rejection::Malformed(_0) => { has_type::<vital::telegram::route_state::TelegramError>(_0); }
    vital::telegram::receiver::Rejection::Inserted => { }
    vital::telegram::receiver::Rejection::Repeated => { }
    vital::telegram::receiver::Rejection::Reordered => { }
    vital::telegram::receiver::Rejection::Delayed => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::telegram::receiver::Rejection) -> impl Clone + Copy + Eq + From<vital::telegram::route_state::TelegramError> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::telegram::receiver::Rejection::*; };
const _: () = { use vital::telegram::route_state as _; };
const _: () = { fn promise(value: &vital::telegram::route_state::Field) { match value {
    vital::telegram::route_state::Field { name, bits } => { has_type::<&'static str>(name); has_type::<u8>(bits); }
} } };
const _: () = { fn promise(value: vital::telegram::route_state::Field) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise() { has_type::<[vital::telegram::route_state::Field; 5]>(&const { vital::telegram::route_state::HEADER_FIELDS }) } };
const _: () = { fn promise(value: &vital::telegram::route_state::Header) { match value {
    vital::telegram::route_state::Header { sender, receiver, sequence, time_stamp_ms } => { has_type::<u16>(sender); has_type::<u16>(receiver); has_type::<u32>(sequence); has_type::<u32>(time_stamp_ms); }
} } };
const _: () = { fn promise(value: vital::telegram::route_state::Header) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &vital::telegram::route_state::Layout) { match value {
    vital::telegram::route_state::Layout { fingerprint, highest_start, highest_end, highest_index, slots } => { has_type::<u64>(fingerprint); has_type::<u32>(highest_start); has_type::<u32>(highest_end); has_type::<u32>(highest_index); has_type::<u32>(slots); }
} } };
const _: () = { fn promise(value: vital::telegram::route_state::Layout) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 vital::telegram::route_state::Layout, b: vital::telegram::route_state::Header, c: &'e1 [vital::telegram::route_state::RouteState], d: &'e2 mut [u8]) -> Result<(), vital::telegram::route_state::TelegramError> { let call: fn(&'e0 vital::telegram::route_state::Layout, vital::telegram::route_state::Header, &'e1 [vital::telegram::route_state::RouteState], &'e2 mut [u8]) -> Result<(), vital::telegram::route_state::TelegramError> = <vital::telegram::route_state::Layout>::encode; call(a, b, c, d) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> [vital::telegram::route_state::Field; 2] { let call: fn(&'e0 vital::telegram::route_state::Layout) -> [vital::telegram::route_state::Field; 2] = <vital::telegram::route_state::Layout>::trailer_fields; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> [vital::telegram::route_state::Field; 4] { let call: fn(&'e0 vital::telegram::route_state::Layout) -> [vital::telegram::route_state::Field; 4] = <vital::telegram::route_state::Layout>::slot_fields; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> u64 { let call: fn(&'e0 vital::telegram::route_state::Layout) -> u64 = <vital::telegram::route_state::Layout>::bits; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> u64 { let call: fn(&'e0 vital::telegram::route_state::Layout) -> u64 = <vital::telegram::route_state::Layout>::overhead_bits; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> u64 { let call: fn(&'e0 vital::telegram::route_state::Layout) -> u64 = <vital::telegram::route_state::Layout>::slot_bits; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout) -> usize { let call: fn(&'e0 vital::telegram::route_state::Layout) -> usize = <vital::telegram::route_state::Layout>::bytes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout, b: std::num::NonZeroU32) -> u64 { let call: fn(&'e0 vital::telegram::route_state::Layout, std::num::NonZeroU32) -> u64 = <vital::telegram::route_state::Layout>::burst_capacity; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::telegram::route_state::Layout, b: std::num::NonZeroU32) -> u64 { let call: fn(&'e0 vital::telegram::route_state::Layout, std::num::NonZeroU32) -> u64 = <vital::telegram::route_state::Layout>::capacity; call(a, b) } };
const _: () = { fn promise<'t, 'e0>(a: &'e0 vital::telegram::route_state::Layout, b: &'t [u8]) -> Result<(vital::telegram::route_state::Header, impl Iterator<Item = vital::telegram::route_state::RouteState> + use<'t>), vital::telegram::route_state::TelegramError> { let call: fn(&'e0 vital::telegram::route_state::Layout, &'t [u8]) -> Result<(vital::telegram::route_state::Header, _), vital::telegram::route_state::TelegramError> = <vital::telegram::route_state::Layout>::decode; call(a, b) } };
const _: () = { fn promise(value: &vital::telegram::route_state::RouteState) { match value {
    vital::telegram::route_state::RouteState { start, end, index, state } => { has_type::<u32>(start); has_type::<u32>(end); has_type::<u32>(index); has_type::<vital::telegram::route_state::State>(state); }
} } };
const _: () = { fn promise(value: vital::telegram::route_state::RouteState) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'s, 'e0, 'e1, G: vital::graph::Topology>(a: &'e0 vital::telegram::route_state::RouteState, b: &'s mut vital::search::Search<'e1, G>, c: impl Fn(u32) -> Option<vital::graph::Vertex>) -> Result<vital::search::Moves<'s, G>, vital::search::SearchError> { let call: fn(&'e0 vital::telegram::route_state::RouteState, &'s mut vital::search::Search<'e1, G>, _) -> Result<vital::search::Moves<'s, G>, vital::search::SearchError> = <vital::telegram::route_state::RouteState>::find::<G>; call(a, b, c) } };
const _: () = { const fn promise(a: vital::telegram::route_state::State) -> &'static str { <vital::telegram::route_state::State>::word(a) } };
const _: () = { discriminants!(vital::telegram::route_state::State: Setting = 1, Locked = 2, Cleared = 3, Occupied = 4, Releasing = 5); };
const _: () = { fn promise() { has_type::<[vital::telegram::route_state::State; 5]>(&const { <vital::telegram::route_state::State>::ALL }) } };
const _: () = { fn promise(a: vital::telegram::route_state::State) -> &'static str { let call: fn(vital::telegram::route_state::State) -> &'static str = <vital::telegram::route_state::State>::word; call(a) } };
const _: () = { fn promise(value: &vital::telegram::route_state::State) { match value {
    vital::telegram::route_state::State::Setting => { }
    vital::telegram::route_state::State::Locked => { }
    vital::telegram::route_state::State::Cleared => { }
    vital::telegram::route_state::State::Occupied => { }
    vital::telegram::route_state::State::Releasing => { }
} } };
const _: () = { fn promise(value: vital::telegram::route_state::State) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::telegram::route_state::State::*; };
const _: () = { fn promise(value: &vital::telegram::route_state::TelegramError) { match value {
    vital::telegram::route_state::TelegramError::WrongLength { expected } => { has_type::<usize>(expected); }
    vital::telegram::route_state::TelegramError::Corrupt => { }
    vital::telegram::route_state::TelegramError::OtherLayout => { }
    vital::telegram::route_state::TelegramError::TooManyRoutes => { }
    vital::telegram::route_state::TelegramError::OutOfRange { field } => { has_type::<&'static str>(field); }
    vital::telegram::route_state::TelegramError::OutOfOrder => { }
    vital::telegram::route_state::TelegramError::NotZero => { }
    _ => {}
} } };
const _: () = { fn promise(value: vital::telegram::route_state::TelegramError) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use vital::telegram::route_state::TelegramError::*; };
const _: () = { use vital::vote as _; };
const _: () = { fn promise(value: &vital::vote::Disagreement) { match value {
    vital::vote::Disagreement => { }
} } };
const _: () = { fn promise(value: vital::vote::Disagreement) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { const fn promise<'e0>(a: &'e0 vital::vote::TwoOfThree) -> Option<usize> { <vital::vote::TwoOfThree>::shut_out(a) } };
const _: () = { fn promise(value: &vital::vote::TwoOfThree) { match value {
    vital::vote::TwoOfThree { .. } => { }
} } };
const _: () = { fn promise(value: vital::vote::TwoOfThree) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, T: PartialEq>(a: &'e0 mut vital::vote::TwoOfThree, b: [Option<T>; 3]) -> Result<T, vital::vote::Disagreement> { let call: fn(&'e0 mut vital::vote::TwoOfThree, [Option<T>; 3]) -> Result<T, vital::vote::Disagreement> = <vital::vote::TwoOfThree>::vote::<T>; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 vital::vote::TwoOfThree) -> Option<usize> { let call: fn(&'e0 vital::vote::TwoOfThree) -> Option<usize> = <vital::vote::TwoOfThree>::shut_out; call(a) } };
const _: () = { fn promise(value: &vital::vote::TwoOfTwo) { match value {
    vital::vote::TwoOfTwo { .. } => { }
} } };
const _: () = { fn promise(value: vital::vote::TwoOfTwo) -> impl Clone + Copy + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, T: PartialEq>(a: &'e0 mut vital::vote::TwoOfTwo, b: [Option<T>; 2]) -> Result<T, vital::vote::Disagreement> { let call: fn(&'e0 mut vital::vote::TwoOfTwo, [Option<T>; 2]) -> Result<T, vital::vote::Disagreement> = <vital::vote::TwoOfTwo>::vote::<T>; call(a, b) } };
