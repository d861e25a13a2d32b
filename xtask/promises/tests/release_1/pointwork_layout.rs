// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise<'a, T>(value: &'a layout::Collection<T>) -> impl IntoIterator<Item = &'a T, IntoIter = std::slice::Iter<'a, T>> { value } };
const _: () = { fn promise(value: [i32; 2]) -> impl From<layout::Spot> { value } };
const _: () = { fn promise() { has_type::<layout::Speed>(&const { layout::ASSUMED_SPEED }) } };
const _: () = { const fn promise(a: Option<layout::Plan>, b: Vec<(layout::Length, layout::Length)>) -> layout::Alignment { <layout::Alignment>::new(a, b) } };
const _: () = { fn promise(a: Option<layout::Plan>, b: Vec<(layout::Length, layout::Length)>) -> layout::Alignment { let call: fn(Option<layout::Plan>, Vec<(layout::Length, layout::Length)>) -> layout::Alignment = <layout::Alignment>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::Alignment) { match value {
    layout::Alignment { plan, heights, .. } => { has_type::<Option<layout::Plan>>(plan); has_type::<Vec<(layout::Length, layout::Length)>>(heights); }
} } };
const _: () = { fn promise(value: layout::Alignment) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Alignment) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Alignment, b: &'e1 layout::Alignment, c: [layout::Length; 2]) -> layout::Alignment { let call: fn(&'e0 layout::Alignment, &'e1 layout::Alignment, [layout::Length; 2]) -> layout::Alignment = <layout::Alignment>::followed_by; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Alignment) -> Vec<(std::ops::Range<layout::Length>, layout::Gradient)> { let call: fn(&'e0 layout::Alignment) -> Vec<(std::ops::Range<layout::Length>, layout::Gradient)> = <layout::Alignment>::gradients; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Alignment, b: layout::Length) -> Option<layout::Length> { let call: fn(&'e0 layout::Alignment, layout::Length) -> Option<layout::Length> = <layout::Alignment>::height_at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Alignment, b: layout::Length) -> layout::Alignment { let call: fn(&'e0 layout::Alignment, layout::Length) -> layout::Alignment = <layout::Alignment>::reversed; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Alignment, b: layout::Length, c: layout::Length, d: layout::Length) -> layout::Alignment { let call: fn(&'e0 layout::Alignment, layout::Length, layout::Length, layout::Length) -> layout::Alignment = <layout::Alignment>::part; call(a, b, c, d) } };
const _: () = { discriminants!(layout::Axis: Vertical = 0, Horizontal = 1); };
const _: () = { fn promise(value: &layout::Axis) { match value {
    layout::Axis::Vertical => { }
    layout::Axis::Horizontal => { }
} } };
const _: () = { fn promise(value: layout::Axis) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use layout::Axis::*; };
const _: () = { fn promise(value: &layout::BaliseGroup) { match value {
    layout::BaliseGroup { direction, balises, number, .. } => { has_type::<Option<layout::Direction>>(direction); has_type::<Option<u8>>(balises); has_type::<Option<u16>>(number); }
} } };
const _: () = { fn promise(value: layout::BaliseGroup) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::BaliseGroup) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: i32) -> layout::Bearing { <layout::Bearing>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Bearing { <layout::Bearing>::from_units(a) } };
const _: () = { const fn promise(a: layout::Bearing) -> i64 { <layout::Bearing>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Bearing>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Bearing>(&const { <layout::Bearing>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Bearing> { let call: fn(f64) -> Option<layout::Bearing> = <layout::Bearing>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Bearing { let call: fn(i32) -> layout::Bearing = <layout::Bearing>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Bearing { let call: fn(i64) -> layout::Bearing = <layout::Bearing>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Bearing) -> f64 { let call: fn(layout::Bearing) -> f64 = <layout::Bearing>::value; call(a) } };
const _: () = { fn promise(a: layout::Bearing) -> i64 { let call: fn(layout::Bearing) -> i64 = <layout::Bearing>::units; call(a) } };
const _: () = { fn promise(value: &layout::Bearing) { match value {
    layout::Bearing { .. } => { }
} } };
const _: () = { fn promise(value: layout::Bearing) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Bearing) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::BrakeModel: Gamma = 0, Lambda = 1); };
const _: () = { fn promise(value: &layout::BrakeModel) { match value {
    layout::BrakeModel::Gamma => { }
    layout::BrakeModel::Lambda => { }
    _ => {}
} } };
const _: () = { fn promise(value: layout::BrakeModel) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::BrakeModel) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::BrakeModel::*; };
const _: () = { discriminants!(layout::BrakePosition: PassengerP = 0, FreightP = 1, FreightG = 2); };
const _: () = { fn promise(value: &layout::BrakePosition) { match value {
    layout::BrakePosition::PassengerP => { }
    layout::BrakePosition::FreightP => { }
    layout::BrakePosition::FreightG => { }
} } };
const _: () = { fn promise(value: layout::BrakePosition) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::BrakePosition) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::BrakePosition::*; };
const _: () = { discriminants!(layout::Category: Node = 0, Track = 1, Object = 2, Range = 3, Train = 4); };
const _: () = { fn promise(value: &layout::Category) { match value {
    layout::Category::Node => { }
    layout::Category::Track => { }
    layout::Category::Object => { }
    layout::Category::Range => { }
    layout::Category::Train => { }
} } };
const _: () = { fn promise(value: layout::Category) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Category) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Category::*; };
const _: () = { fn promise<'p>(value: &layout::Change<'p>) { match value {
    layout::Change { .. } => { }
} } };
const _: () = { fn promise<'p, 'e0, 'e1>(a: &'e0 layout::Change<'p>, b: &'e1 str) -> layout::Alignment { let call: fn(&'e0 layout::Change<'p>, &'e1 str) -> layout::Alignment = <layout::Change<'p>>::alignment; call(a, b) } };
const _: () = { fn promise<'p, 'e0, 'e1>(a: &'e0 mut layout::Change<'p>, b: &'e1 layout::Id, c: Option<layout::Plan>) { let call: fn(&'e0 mut layout::Change<'p>, &'e1 layout::Id, Option<layout::Plan>) -> () = <layout::Change<'p>>::set_plan; call(a, b, c) } };
const _: () = { fn promise<'p, 'e0, 'e1>(a: &'e0 mut layout::Change<'p>, b: &'e1 layout::Id, c: layout::Alignment) { let call: fn(&'e0 mut layout::Change<'p>, &'e1 layout::Id, layout::Alignment) -> () = <layout::Change<'p>>::set_alignment; call(a, b, c) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 layout::Change<'p>) -> &'e0 layout::Project { let call: fn(&'e0 layout::Change<'p>) -> &'e0 layout::Project = <layout::Change<'p>>::project; call(a) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 mut layout::Change<'p>, b: impl Into<layout::Element>) { let call: fn(&'e0 mut layout::Change<'p>, _) -> () = <layout::Change<'p>>::insert; call(a, b) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 mut layout::Change<'p>, b: impl Into<layout::Element>) { let call: fn(&'e0 mut layout::Change<'p>, _) -> () = <layout::Change<'p>>::replace; call(a, b) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 mut layout::Change<'p>, b: layout::Edit) -> layout::Edit { let call: fn(&'e0 mut layout::Change<'p>, layout::Edit) -> layout::Edit = <layout::Change<'p>>::apply; call(a, b) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 mut layout::Change<'p>, b: layout::Train) { let call: fn(&'e0 mut layout::Change<'p>, layout::Train) -> () = <layout::Change<'p>>::put_train; call(a, b) } };
const _: () = { fn promise<'p>(a: &'p mut layout::Project) -> layout::Change<'p> { let call: fn(&'p mut layout::Project) -> layout::Change<'p> = <layout::Change<'p>>::new; call(a) } };
const _: () = { fn promise<'p>(a: layout::Change<'p>) -> layout::Done { let call: fn(layout::Change<'p>) -> layout::Done = <layout::Change<'p>>::finish; call(a) } };
const _: () = { fn promise<'p>(value: layout::Change<'p>) -> impl Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<'s0, 'e0, 'e1, 'e2>(a: &'e0 mut layout::Change<'s0>, b: &'e1 [layout::Diagnostic], c: Option<&'e2 str>) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 [layout::Diagnostic], Option<&'e2 str>) -> () = <layout::Change<'s0>>::waive; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1, 'e2>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::RouteKey, c: Option<&'e2 str>) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::RouteKey, Option<&'e2 str>) -> () = <layout::Change<'s0>>::choose_overlap; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 [layout::Spot]) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 [layout::Spot]) -> () = <layout::Change<'s0>>::draw; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Diagnostic) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Diagnostic) -> () = <layout::Change<'s0>>::fix; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Id) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Id) -> () = <layout::Change<'s0>>::swap_ends; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Id, c: layout::Length, d: layout::ObjectKind) -> layout::Id { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Id, layout::Length, layout::ObjectKind) -> layout::Id = <layout::Change<'s0>>::add_object; call(a, b, c, d) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Id, c: std::ops::Range<layout::Length>, d: layout::RangeKind) -> layout::Id { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Id, std::ops::Range<layout::Length>, layout::RangeKind) -> layout::Id = <layout::Change<'s0>>::set_range; call(a, b, c, d) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Id, c: std::ops::Range<layout::Length>, d: layout::RangeKind) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Id, std::ops::Range<layout::Length>, layout::RangeKind) -> () = <layout::Change<'s0>>::clear_ranges; call(a, b, c, d) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::Project, c: layout::Vector) -> std::collections::BTreeSet<layout::Id> { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::Project, layout::Vector) -> std::collections::BTreeSet<layout::Id> = <layout::Change<'s0>>::paste; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 layout::RouteKey, c: bool) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 layout::RouteKey, bool) -> () = <layout::Change<'s0>>::forbid; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 std::collections::BTreeSet<layout::Id>) -> usize { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 std::collections::BTreeSet<layout::Id>) -> usize = <layout::Change<'s0>>::gradients_from_heights; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 std::collections::BTreeSet<layout::Id>) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 std::collections::BTreeSet<layout::Id>) -> () = <layout::Change<'s0>>::delete; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 std::collections::BTreeSet<layout::Id>, c: layout::Axis) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 std::collections::BTreeSet<layout::Id>, layout::Axis) -> () = <layout::Change<'s0>>::mirror; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 std::collections::BTreeSet<layout::Id>, c: layout::Length) -> usize { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 std::collections::BTreeSet<layout::Id>, layout::Length) -> usize = <layout::Change<'s0>>::fit_alignments; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 std::collections::BTreeSet<layout::Id>, c: layout::Vector) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 std::collections::BTreeSet<layout::Id>, layout::Vector) -> () = <layout::Change<'s0>>::shift; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str) -> Option<layout::Id> { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str) -> Option<layout::Id> = <layout::Change<'s0>>::join; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str) -> () = <layout::Change<'s0>>::exchange_sides; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str) -> () = <layout::Change<'s0>>::place_reference_points; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str) -> () = <layout::Change<'s0>>::reverse; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str) -> () = <layout::Change<'s0>>::swap_sides; call(a, b) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str, c: layout::Junction) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str, layout::Junction) -> () = <layout::Change<'s0>>::set_junction; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str, c: layout::Length) -> Option<layout::Id> { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str, layout::Length) -> Option<layout::Id> = <layout::Change<'s0>>::split; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0, 'e1>(a: &'e0 mut layout::Change<'s0>, b: &'e1 str, c: layout::Length) { let call: fn(&'e0 mut layout::Change<'s0>, &'e1 str, layout::Length) -> () = <layout::Change<'s0>>::resize; call(a, b, c) } };
const _: () = { fn promise<'s0, 'e0>(a: &'e0 mut layout::Change<'s0>) -> usize { let call: fn(&'e0 mut layout::Change<'s0>) -> usize = <layout::Change<'s0>>::align_to_survey; call(a) } };
const _: () = { fn promise(value: &layout::ChosenOverlap) { match value {
    layout::ChosenOverlap { route, positions, .. } => { has_type::<layout::RouteKey>(route); has_type::<String>(positions); }
} } };
const _: () = { fn promise(value: layout::ChosenOverlap) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ChosenOverlap) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::Code: UnreadableFile = 0, ImportFault = 1, ImportAssumed = 2, ImportSkipped = 3, ExportLoss = 4, EmptyLayout = 5, DuplicateId = 6, DanglingReference = 7, NoSuchPort = 8, UnconnectedPort = 9, PortUsedTwice = 10, BeyondTrack = 11, ContradictingRanges = 12, InvalidValue = 13, InvalidTrain = 14, InvalidNationalValue = 15, InvalidScenario = 16, KeyIgnored = 17, SignalsCoincide = 18, LengthAssumed = 19, SidesAssumed = 20, GradientAssumed = 21, SpeedAssumed = 22, TurnoutSpeedMissing = 23, InvalidAlignment = 24, AlignmentMissing = 25, AlignmentGap = 26, AlignmentKink = 27, AlignmentLength = 28, SidesContradicted = 29, GradientContradicted = 30, RadiusTooTight = 31, NoRouteFromSignal = 32, TooManyRoutes = 33, RouteSearchLimit = 34, NoSuchRoute = 35, CannotBrake = 36, SignalSpacingShort = 37, ReleaseSpeedLow = 38, DetectorMissing = 39, ApproachNeededClear = 40, OverlapShort = 41, TooManyOverlaps = 42, FlankUnprotected = 43, FlankContested = 44, AuditRouteLacking = 45, AuditRouteImpossible = 46, AuditPositionDiffers = 47, RouteIndexChanged = 48, LinkTooSlow = 49, BaliseGroupMissing = 50, BaliseGroupTooSmall = 51, NumbersNotPinned = 52, TooManyCodes = 53, BadTelegram = 54, TelegramNotRead = 55, ForbiddenRouteGone = 56, ChosenOverlapGone = 57, WaiverUnused = 58, InvalidUnit = 59, SafetyTargetMissed = 60, ImageRefused = 61, NotRebuilt = 62, StaleImage = 63, CommandFailed = 64, LabViolation = 65, LabTestFailed = 66, AuditLogBroken = 67); };
const _: () = { fn promise(value: &layout::Code) { match value {
    layout::Code::UnreadableFile => { }
    layout::Code::ImportFault => { }
    layout::Code::ImportAssumed => { }
    layout::Code::ImportSkipped => { }
    layout::Code::ExportLoss => { }
    layout::Code::EmptyLayout => { }
    layout::Code::DuplicateId => { }
    layout::Code::DanglingReference => { }
    layout::Code::NoSuchPort => { }
    layout::Code::UnconnectedPort => { }
    layout::Code::PortUsedTwice => { }
    layout::Code::BeyondTrack => { }
    layout::Code::ContradictingRanges => { }
    layout::Code::InvalidValue => { }
    layout::Code::InvalidTrain => { }
    layout::Code::InvalidNationalValue => { }
    layout::Code::InvalidScenario => { }
    layout::Code::KeyIgnored => { }
    layout::Code::SignalsCoincide => { }
    layout::Code::LengthAssumed => { }
    layout::Code::SidesAssumed => { }
    layout::Code::GradientAssumed => { }
    layout::Code::SpeedAssumed => { }
    layout::Code::TurnoutSpeedMissing => { }
    layout::Code::InvalidAlignment => { }
    layout::Code::AlignmentMissing => { }
    layout::Code::AlignmentGap => { }
    layout::Code::AlignmentKink => { }
    layout::Code::AlignmentLength => { }
    layout::Code::SidesContradicted => { }
    layout::Code::GradientContradicted => { }
    layout::Code::RadiusTooTight => { }
    layout::Code::NoRouteFromSignal => { }
    layout::Code::TooManyRoutes => { }
    layout::Code::RouteSearchLimit => { }
    layout::Code::NoSuchRoute => { }
    layout::Code::CannotBrake => { }
    layout::Code::SignalSpacingShort => { }
    layout::Code::ReleaseSpeedLow => { }
    layout::Code::DetectorMissing => { }
    layout::Code::ApproachNeededClear => { }
    layout::Code::OverlapShort => { }
    layout::Code::TooManyOverlaps => { }
    layout::Code::FlankUnprotected => { }
    layout::Code::FlankContested => { }
    layout::Code::AuditRouteLacking => { }
    layout::Code::AuditRouteImpossible => { }
    layout::Code::AuditPositionDiffers => { }
    layout::Code::RouteIndexChanged => { }
    layout::Code::LinkTooSlow => { }
    layout::Code::BaliseGroupMissing => { }
    layout::Code::BaliseGroupTooSmall => { }
    layout::Code::NumbersNotPinned => { }
    layout::Code::TooManyCodes => { }
    layout::Code::BadTelegram => { }
    layout::Code::TelegramNotRead => { }
    layout::Code::ForbiddenRouteGone => { }
    layout::Code::ChosenOverlapGone => { }
    layout::Code::WaiverUnused => { }
    layout::Code::InvalidUnit => { }
    layout::Code::SafetyTargetMissed => { }
    layout::Code::ImageRefused => { }
    layout::Code::NotRebuilt => { }
    layout::Code::StaleImage => { }
    layout::Code::CommandFailed => { }
    layout::Code::LabViolation => { }
    layout::Code::LabTestFailed => { }
    layout::Code::AuditLogBroken => { }
    _ => {}
} } };
const _: () = { fn promise(value: layout::Code) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Code) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Code::*; };
const _: () = { fn promise<T>(value: &layout::Collection<T>) { match value {
    layout::Collection { .. } => { }
} } };
const _: () = { fn promise<'de, T: layout::Identified + serde::Deserialize<'de>>(value: layout::Collection<T>) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0, 'e1, T: layout::Identified>(a: &'e0 layout::Collection<T>, b: &'e1 str) -> Option<&'e0 T> { let call: fn(&'e0 layout::Collection<T>, &'e1 str) -> Option<&'e0 T> = <layout::Collection<T>>::get; call(a, b) } };
const _: () = { fn promise<'e0, 'e1, T: layout::Identified>(a: &'e0 layout::Collection<T>, b: &'e1 str) -> Option<usize> { let call: fn(&'e0 layout::Collection<T>, &'e1 str) -> Option<usize> = <layout::Collection<T>>::position; call(a, b) } };
const _: () = { fn promise<T: Clone>(value: layout::Collection<T>) -> impl Clone { value } };
const _: () = { fn promise<T: PartialEq>(value: layout::Collection<T>) -> impl PartialEq { value } };
const _: () = { fn promise<T: layout::Identified>(value: layout::Collection<T>) -> impl std::iter::FromIterator<T> { value } };
const _: () = { fn promise<T: std::fmt::Debug>(value: layout::Collection<T>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl Default + std::ops::Deref<Target = [T]> { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl Send where T: Send { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl Sync where T: Sync { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl Unpin where T: Unpin { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl schemars::JsonSchema where T: schemars::JsonSchema { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl serde::Serialize where T: serde::Serialize { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<T>(value: layout::Collection<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &layout::Combination) { match value {
    layout::Combination { in_use, a_brake_emergency, kdry_rst, kdry_rst_by_level, kwet_rst, a_brake_service, t_brake_emergency_s, t_brake_service_s, .. } => { has_type::<std::collections::BTreeSet<layout::SpecialBrake>>(in_use); has_type::<layout::Steps<layout::Deceleration>>(a_brake_emergency); has_type::<layout::Steps<layout::Factor>>(kdry_rst); has_type::<Vec<layout::Steps<layout::Factor>>>(kdry_rst_by_level); has_type::<layout::Steps<layout::Factor>>(kwet_rst); has_type::<layout::Steps<layout::Deceleration>>(a_brake_service); has_type::<Option<layout::Seconds>>(t_brake_emergency_s); has_type::<Option<layout::Seconds>>(t_brake_service_s); }
} } };
const _: () = { fn promise(value: layout::Combination) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Combination) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Coordinate) { match value {
    layout::Coordinate(_0, _1, _2) => { has_type::<layout::Ordinate>(_0); has_type::<layout::Ordinate>(_1); has_type::<Option<layout::Ordinate>>(_2); }
} } };
const _: () = { fn promise(value: layout::Coordinate) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Coordinate) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::Crc16: Arc = 0, Modbus = 1, Umts = 2); };
const _: () = { fn promise(value: &layout::Crc16) { match value {
    layout::Crc16::Arc => { }
    layout::Crc16::Modbus => { }
    layout::Crc16::Umts => { }
} } };
const _: () = { fn promise(value: layout::Crc16) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Crc16) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Crc16::*; };
const _: () = { const fn promise(a: i32) -> layout::Deceleration { <layout::Deceleration>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Deceleration { <layout::Deceleration>::from_units(a) } };
const _: () = { const fn promise(a: layout::Deceleration) -> i64 { <layout::Deceleration>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Deceleration>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Deceleration>(&const { <layout::Deceleration>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Deceleration> { let call: fn(f64) -> Option<layout::Deceleration> = <layout::Deceleration>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Deceleration { let call: fn(i32) -> layout::Deceleration = <layout::Deceleration>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Deceleration { let call: fn(i64) -> layout::Deceleration = <layout::Deceleration>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Deceleration) -> f64 { let call: fn(layout::Deceleration) -> f64 = <layout::Deceleration>::value; call(a) } };
const _: () = { fn promise(a: layout::Deceleration) -> i64 { let call: fn(layout::Deceleration) -> i64 = <layout::Deceleration>::units; call(a) } };
const _: () = { fn promise(value: &layout::Deceleration) { match value {
    layout::Deceleration { .. } => { }
} } };
const _: () = { fn promise(value: layout::Deceleration) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Deceleration) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Decisions) { match value {
    layout::Decisions { forbidden_routes, overlaps, waivers, .. } => { has_type::<Vec<layout::RouteKey>>(forbidden_routes); has_type::<Vec<layout::ChosenOverlap>>(overlaps); has_type::<Vec<layout::Waiver>>(waivers); }
} } };
const _: () = { fn promise(value: layout::Decisions) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Decisions) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Derailer) { match value {
    layout::Derailer { direction, side, .. } => { has_type::<Option<layout::Direction>>(direction); has_type::<Option<layout::Side>>(side); }
} } };
const _: () = { fn promise(value: layout::Derailer) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Derailer) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(a: layout::Code, b: impl Into<String>) -> layout::Diagnostic { let call: fn(layout::Code, _) -> layout::Diagnostic = <layout::Diagnostic>::error; call(a, b) } };
const _: () = { fn promise(a: layout::Code, b: impl Into<String>) -> layout::Diagnostic { let call: fn(layout::Code, _) -> layout::Diagnostic = <layout::Diagnostic>::warning; call(a, b) } };
const _: () = { fn promise(a: layout::Diagnostic, b: impl Into<String>) -> layout::Diagnostic { let call: fn(layout::Diagnostic, _) -> layout::Diagnostic = <layout::Diagnostic>::hint; call(a, b) } };
const _: () = { fn promise(value: &layout::Diagnostic) { match value {
    layout::Diagnostic { code, severity, element, message, hint, waived, is_from_import, .. } => { has_type::<layout::Code>(code); has_type::<layout::Severity>(severity); has_type::<Option<layout::Id>>(element); has_type::<String>(message); has_type::<Option<String>>(hint); has_type::<Option<String>>(waived); has_type::<bool>(is_from_import); }
} } };
const _: () = { fn promise(value: layout::Diagnostic) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Diagnostic) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::ChosenOverlap) -> layout::Diagnostic { let call: fn(&'e0 layout::ChosenOverlap) -> layout::Diagnostic = <layout::Diagnostic>::chosen_overlap_gone; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Diagnostic) -> Option<&'static str> { let call: fn(&'e0 layout::Diagnostic) -> Option<&'static str> = <layout::Diagnostic>::fix_title; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Diagnostic) -> bool { let call: fn(&'e0 layout::Diagnostic) -> bool = <layout::Diagnostic>::is_error; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Object) -> layout::Diagnostic { let call: fn(&'e0 layout::Object) -> layout::Diagnostic = <layout::Diagnostic>::balise_group_missing; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::RouteKey) -> layout::Diagnostic { let call: fn(&'e0 layout::RouteKey) -> layout::Diagnostic = <layout::Diagnostic>::forbidden_route_gone; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Waiver) -> layout::Diagnostic { let call: fn(&'e0 layout::Waiver) -> layout::Diagnostic = <layout::Diagnostic>::waiver_unused; call(a) } };
const _: () = { fn promise<'e0>(a: layout::Diagnostic, b: &'e0 layout::Id) -> layout::Diagnostic { let call: fn(layout::Diagnostic, &'e0 layout::Id) -> layout::Diagnostic = <layout::Diagnostic>::at; call(a, b) } };
const _: () = { discriminants!(layout::Direction: Forward = 0, Backward = 1); };
const _: () = { fn promise() { has_type::<[layout::Direction; 2]>(&const { <layout::Direction>::BOTH }) } };
const _: () = { fn promise(a: layout::Direction) -> layout::Direction { let call: fn(layout::Direction) -> layout::Direction = <layout::Direction>::reversed; call(a) } };
const _: () = { fn promise(value: &layout::Direction) { match value {
    layout::Direction::Forward => { }
    layout::Direction::Backward => { }
} } };
const _: () = { fn promise(value: layout::Direction) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Direction) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<T>(a: layout::Direction, b: T, c: T) -> T { let call: fn(layout::Direction, T, T) -> T = <layout::Direction>::pick::<T>; call(a, b, c) } };
const _: () = { use layout::Direction::*; };
const _: () = { fn promise(value: &layout::Done) { match value {
    layout::Done { edits, inverses, remarks, .. } => { has_type::<Vec<layout::Edit>>(edits); has_type::<Vec<layout::Edit>>(inverses); has_type::<Vec<String>>(remarks); }
} } };
const _: () = { fn promise(value: layout::Done) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise() { has_type::<layout::Edit>(&const { <layout::Edit>::NOTHING }) } };
const _: () = { fn promise(value: &layout::Edit) { match value {
    layout::Edit::Insert(_0) => { has_type::<layout::Element>(_0); }
    layout::Edit::Replace(_0) => { has_type::<layout::Element>(_0); }
    layout::Edit::Remove(_0, _1) => { has_type::<layout::Category>(_0); has_type::<layout::Id>(_1); }
    layout::Edit::Place(_0, _1) => { has_type::<layout::Id>(_0); has_type::<Option<layout::Spot>>(_1); }
    layout::Edit::Bend(_0, _1) => { has_type::<layout::Id>(_0); has_type::<Option<Vec<layout::Spot>>>(_1); }
    layout::Edit::Survey(_0, _1) => { has_type::<layout::Id>(_0); has_type::<Option<layout::Coordinate>>(_1); }
    layout::Edit::Align(_0, _1) => { has_type::<layout::Id>(_0); has_type::<Option<layout::Alignment>>(_1); }
    layout::Edit::CoordinateSystem(_0) => { has_type::<Option<String>>(_0); }
    layout::Edit::Name(_0) => { has_type::<String>(_0); }
    layout::Edit::Settings(_0) => { has_type::<layout::Settings>(_0); }
    layout::Edit::National(_0) => { has_type::<Box<layout::National>>(_0); }
    layout::Edit::Units(_0) => { has_type::<Vec<layout::Unit>>(_0); }
    layout::Edit::Decisions(_0) => { has_type::<layout::Decisions>(_0); }
    layout::Edit::PinnedCodes(_0) => { has_type::<layout::PinnedCodes>(_0); }
    layout::Edit::Scenarios(_0) => { has_type::<Vec<layout::lab::Script>>(_0); }
    layout::Edit::ListedRoutes(_0) => { has_type::<Vec<layout::ListedRoute>>(_0); }
    layout::Edit::ImportNotes(_0) => { has_type::<Vec<layout::Diagnostic>>(_0); }
    layout::Edit::Sequence(_0) => { has_type::<Vec<layout::Edit>>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: layout::Edit) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Edit) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Edit::*; };
const _: () = { fn promise(value: &layout::Element) { match value {
    layout::Element::Node(_0) => { has_type::<layout::Node>(_0); }
    layout::Element::Track(_0) => { has_type::<layout::Track>(_0); }
    layout::Element::Object(_0) => { has_type::<layout::Object>(_0); }
    layout::Element::Range(_0) => { has_type::<layout::Range>(_0); }
    layout::Element::Train(_0) => { has_type::<layout::Train>(_0); }
} } };
const _: () = { fn promise(value: layout::Element) -> impl Clone + From<layout::Node> + From<layout::Object> + From<layout::Range> + From<layout::Track> + From<layout::Train> + PartialEq + Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Element) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Element) -> &'e0 layout::Id { let call: fn(&'e0 layout::Element) -> &'e0 layout::Id = <layout::Element>::id; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Element) -> &'e0 str { let call: fn(&'e0 layout::Element) -> &'e0 str = <layout::Element>::name; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Element) -> &'static str { let call: fn(&'e0 layout::Element) -> &'static str = <layout::Element>::noun; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Element) -> layout::Category { let call: fn(&'e0 layout::Element) -> layout::Category = <layout::Element>::category; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 mut layout::Element) -> &'e0 mut String { let call: fn(&'e0 mut layout::Element) -> &'e0 mut String = <layout::Element>::name_mut; call(a) } };
const _: () = { use layout::Element::*; };
const _: () = { discriminants!(layout::End: Start = 0, End = 1); };
const _: () = { fn promise() { has_type::<[layout::End; 2]>(&const { <layout::End>::BOTH }) } };
const _: () = { fn promise(a: layout::End) -> layout::Direction { let call: fn(layout::End) -> layout::Direction = <layout::End>::inward; call(a) } };
const _: () = { fn promise(a: layout::End) -> layout::End { let call: fn(layout::End) -> layout::End = <layout::End>::other; call(a) } };
const _: () = { fn promise(value: &layout::End) { match value {
    layout::End::Start => { }
    layout::End::End => { }
} } };
const _: () = { fn promise(value: layout::End) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<T>(a: layout::End, b: T, c: T) -> T { let call: fn(layout::End, T, T) -> T = <layout::End>::pick::<T>; call(a, b, c) } };
const _: () = { use layout::End::*; };
const _: () = { const fn promise(a: i32) -> layout::ErrorRate { <layout::ErrorRate>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::ErrorRate { <layout::ErrorRate>::from_units(a) } };
const _: () = { const fn promise(a: layout::ErrorRate) -> i64 { <layout::ErrorRate>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::ErrorRate>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::ErrorRate>(&const { <layout::ErrorRate>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::ErrorRate> { let call: fn(f64) -> Option<layout::ErrorRate> = <layout::ErrorRate>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::ErrorRate { let call: fn(i32) -> layout::ErrorRate = <layout::ErrorRate>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::ErrorRate { let call: fn(i64) -> layout::ErrorRate = <layout::ErrorRate>::from_units; call(a) } };
const _: () = { fn promise(a: layout::ErrorRate) -> f64 { let call: fn(layout::ErrorRate) -> f64 = <layout::ErrorRate>::value; call(a) } };
const _: () = { fn promise(a: layout::ErrorRate) -> i64 { let call: fn(layout::ErrorRate) -> i64 = <layout::ErrorRate>::units; call(a) } };
const _: () = { fn promise(value: &layout::ErrorRate) { match value {
    layout::ErrorRate { .. } => { }
} } };
const _: () = { fn promise(value: layout::ErrorRate) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ErrorRate) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::ExportError) { match value {
    layout::ExportError(_0) => { has_type::<String>(_0); }
} } };
const _: () = { fn promise(value: layout::ExportError) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<Content>(value: &layout::Exported<Content>) { match value {
    layout::Exported { content, warnings } => { has_type::<Content>(content); has_type::<Vec<layout::Diagnostic>>(warnings); }
} } };
const _: () = { fn promise<Content: Clone>(value: layout::Exported<Content>) -> impl Clone { value } };
const _: () = { fn promise<Content: PartialEq>(value: layout::Exported<Content>) -> impl PartialEq { value } };
const _: () = { fn promise<Content: std::fmt::Debug>(value: layout::Exported<Content>) -> impl std::fmt::Debug { value } };
const _: () = { fn promise<Content>(value: layout::Exported<Content>) -> impl Send where Content: Send { value } };
const _: () = { fn promise<Content>(value: layout::Exported<Content>) -> impl Sync where Content: Sync { value } };
const _: () = { fn promise<Content>(value: layout::Exported<Content>) -> impl Unpin where Content: Unpin { value } };
const _: () = { fn promise<Content>(value: layout::Exported<Content>) -> impl std::panic::RefUnwindSafe where Content: std::panic::RefUnwindSafe { value } };
const _: () = { fn promise<Content>(value: layout::Exported<Content>) -> impl std::panic::UnwindSafe where Content: std::panic::UnwindSafe { value } };
const _: () = { const fn promise(a: i32) -> layout::Factor { <layout::Factor>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Factor { <layout::Factor>::from_units(a) } };
const _: () = { const fn promise(a: layout::Factor) -> i64 { <layout::Factor>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Factor>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Factor>(&const { <layout::Factor>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Factor> { let call: fn(f64) -> Option<layout::Factor> = <layout::Factor>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Factor { let call: fn(i32) -> layout::Factor = <layout::Factor>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Factor { let call: fn(i64) -> layout::Factor = <layout::Factor>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Factor) -> f64 { let call: fn(layout::Factor) -> f64 = <layout::Factor>::value; call(a) } };
const _: () = { fn promise(a: layout::Factor) -> i64 { let call: fn(layout::Factor) -> i64 = <layout::Factor>::units; call(a) } };
const _: () = { fn promise(value: &layout::Factor) { match value {
    layout::Factor { .. } => { }
} } };
const _: () = { fn promise(value: layout::Factor) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Factor) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::Feature: Blades = 0, Frog = 1, GuardRail = 2, Other = 3); };
const _: () = { fn promise(value: &layout::Feature) { match value {
    layout::Feature::Blades => { }
    layout::Feature::Frog => { }
    layout::Feature::GuardRail => { }
    layout::Feature::Other => { }
} } };
const _: () = { fn promise(value: layout::Feature) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Feature) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Feature::*; };
const _: () = { fn promise(value: &layout::FlashAddress) { match value {
    layout::FlashAddress(_0) => { has_type::<u32>(_0); }
} } };
const _: () = { fn promise(value: layout::FlashAddress) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = String> { value } };
const _: () = { fn promise<'de>(value: layout::FlashAddress) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise() { has_type::<i32>(&const { layout::GRID }) } };
const _: () = { const fn promise(a: layout::MapPoint, b: layout::Bearing, c: layout::Length, d: [layout::Length; 2]) -> layout::GeoLink { <layout::GeoLink>::new(a, b, c, d) } };
const _: () = { fn promise(a: layout::MapPoint, b: layout::Bearing, c: layout::Length, d: [layout::Length; 2]) -> layout::GeoLink { let call: fn(layout::MapPoint, layout::Bearing, layout::Length, [layout::Length; 2]) -> layout::GeoLink = <layout::GeoLink>::new; call(a, b, c, d) } };
const _: () = { fn promise(value: &layout::GeoLink) { match value {
    layout::GeoLink { start, bearing, length, radii, .. } => { has_type::<layout::MapPoint>(start); has_type::<layout::Bearing>(bearing); has_type::<layout::Length>(length); has_type::<[layout::Length; 2]>(radii); }
} } };
const _: () = { fn promise(value: layout::GeoLink) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::GeoLink) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::GeoLink) -> layout::Shape { let call: fn(&'e0 layout::GeoLink) -> layout::Shape = <layout::GeoLink>::shape; call(a) } };
const _: () = { fn promise<'t0>(value: layout::GeoLink) -> impl From<&'t0 layout::map::Curve> { value } };
const _: () = { fn promise(value: &layout::Geometry) { match value {
    layout::Geometry { coordinate_system, coordinates, alignments, .. } => { has_type::<Option<String>>(coordinate_system); has_type::<std::collections::BTreeMap<layout::Id, layout::Coordinate>>(coordinates); has_type::<std::collections::BTreeMap<layout::Id, layout::Alignment>>(alignments); }
} } };
const _: () = { fn promise(value: layout::Geometry) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Geometry) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: i32) -> layout::Gradient { <layout::Gradient>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Gradient { <layout::Gradient>::from_units(a) } };
const _: () = { const fn promise(a: layout::Gradient) -> i64 { <layout::Gradient>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Gradient>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Gradient>(&const { <layout::Gradient>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Gradient> { let call: fn(f64) -> Option<layout::Gradient> = <layout::Gradient>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Gradient { let call: fn(i32) -> layout::Gradient = <layout::Gradient>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Gradient { let call: fn(i64) -> layout::Gradient = <layout::Gradient>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Gradient) -> f64 { let call: fn(layout::Gradient) -> f64 = <layout::Gradient>::value; call(a) } };
const _: () = { fn promise(a: layout::Gradient) -> i64 { let call: fn(layout::Gradient) -> i64 = <layout::Gradient>::units; call(a) } };
const _: () = { fn promise(value: &layout::Gradient) { match value {
    layout::Gradient { .. } => { }
} } };
const _: () = { fn promise(value: layout::Gradient) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::ops::Neg<Output = layout::Gradient> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Gradient) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Id) { match value {
    layout::Id { .. } => { }
} } };
const _: () = { fn promise(value: layout::Id) -> impl Clone + Default + Eq + From<String> + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::borrow::Borrow<str> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::ops::Deref<Target = str> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Id) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'t0>(value: layout::Id) -> impl From<&'t0 str> { value } };
const _: () = { fn promise(_: &dyn layout::Identified) {} };
const _: () = { fn promise<'e0, This: layout::Identified>(a: &'e0 This) -> &'e0 layout::Id { let call: fn(&'e0 This) -> &'e0 layout::Id = <This as layout::Identified>::id; call(a) } };
const _: () = { fn promise<'e0, This: layout::Identified>(a: &'e0 This) -> &'e0 str { let call: fn(&'e0 This) -> &'e0 str = <This as layout::Identified>::label; call(a) } };
const _: () = { struct Client<This>(*const This); impl<This: layout::Identified + 'static> layout::Identified for Client<This> where Self:  {
    fn id(self: &'_ Self) -> &'_ layout::Id { any() }
    fn label(self: &'_ Self) -> &'_ str { any() }
} };
const _: () = { discriminants!(layout::Junction: Crossing = 0, SingleSlip = 1, DoubleSlip = 2, Bridge = 3); };
const _: () = { fn promise(value: &layout::Junction) { match value {
    layout::Junction::Crossing => { }
    layout::Junction::SingleSlip => { }
    layout::Junction::DoubleSlip => { }
    layout::Junction::Bridge => { }
} } };
const _: () = { fn promise(value: layout::Junction) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use layout::Junction::*; };
const _: () = { const fn promise(a: layout::Length, b: layout::Direction) -> layout::Kilometrage { <layout::Kilometrage>::new(a, b) } };
const _: () = { fn promise(a: layout::Length, b: layout::Direction) -> layout::Kilometrage { let call: fn(layout::Length, layout::Direction) -> layout::Kilometrage = <layout::Kilometrage>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::Kilometrage) { match value {
    layout::Kilometrage { start, rising, .. } => { has_type::<layout::Length>(start); has_type::<layout::Direction>(rising); }
} } };
const _: () = { fn promise(value: layout::Kilometrage) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Kilometrage) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Kilometrage, b: layout::Length) -> layout::Length { let call: fn(&'e0 layout::Kilometrage, layout::Length) -> layout::Length = <layout::Kilometrage>::after; call(a, b) } };
const _: () = { const fn promise(a: i32) -> layout::Length { <layout::Length>::from_whole_metres(a) } };
const _: () = { const fn promise(a: i64) -> layout::Length { <layout::Length>::from_mm(a) } };
const _: () = { const fn promise(a: layout::Length) -> i64 { <layout::Length>::mm(a) } };
const _: () = { const fn promise(a: layout::Length) -> layout::Length { <layout::Length>::abs(a) } };
const _: () = { fn promise() { has_type::<layout::Length>(&const { <layout::Length>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Length> { let call: fn(f64) -> Option<layout::Length> = <layout::Length>::from_metres; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Length { let call: fn(i32) -> layout::Length = <layout::Length>::from_whole_metres; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Length { let call: fn(i64) -> layout::Length = <layout::Length>::from_mm; call(a) } };
const _: () = { fn promise(a: layout::Length) -> f64 { let call: fn(layout::Length) -> f64 = <layout::Length>::metres; call(a) } };
const _: () = { fn promise(a: layout::Length) -> i64 { let call: fn(layout::Length) -> i64 = <layout::Length>::mm; call(a) } };
const _: () = { fn promise(a: layout::Length) -> layout::Length { let call: fn(layout::Length) -> layout::Length = <layout::Length>::abs; call(a) } };
const _: () = { fn promise(a: layout::Length, b: f64) -> layout::Length { let call: fn(layout::Length, f64) -> layout::Length = <layout::Length>::scaled; call(a, b) } };
const _: () = { fn promise(a: layout::Length, b: layout::Length) -> f64 { let call: fn(layout::Length, layout::Length) -> f64 = <layout::Length>::share_of; call(a, b) } };
const _: () = { fn promise(value: &layout::Length) { match value {
    layout::Length { .. } => { }
} } };
const _: () = { fn promise(value: layout::Length) -> impl Clone + Copy + Default + Eq + From<layout::Metres> + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::iter::Sum + std::ops::Add<Output = layout::Length> + std::ops::Neg<Output = layout::Length> + std::ops::Sub<Output = layout::Length> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Length) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: layout::Limit) -> usize { <layout::Limit>::most(a) } };
const _: () = { discriminants!(layout::Limit: FileBytes = 0, UnpackedBytes = 1, UnpackedPbfBytes = 2, Nesting = 3, Items = 4, Attributes = 5, Elements = 6, Routes = 7, RouteEdges = 8); };
const _: () = { fn promise(a: layout::Limit) -> usize { let call: fn(layout::Limit) -> usize = <layout::Limit>::most; call(a) } };
const _: () = { fn promise(a: layout::Limit, b: usize) -> Result<(), String> { let call: fn(layout::Limit, usize) -> Result<(), String> = <layout::Limit>::check; call(a, b) } };
const _: () = { fn promise(value: &layout::Limit) { match value {
    layout::Limit::FileBytes => { }
    layout::Limit::UnpackedBytes => { }
    layout::Limit::UnpackedPbfBytes => { }
    layout::Limit::Nesting => { }
    layout::Limit::Items => { }
    layout::Limit::Attributes => { }
    layout::Limit::Elements => { }
    layout::Limit::Routes => { }
    layout::Limit::RouteEdges => { }
    _ => {}
} } };
const _: () = { fn promise(value: layout::Limit) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use layout::Limit::*; };
const _: () = { fn promise(value: &layout::Links) { match value {
    layout::Links { route_state, type_1, type_2, nid_c, .. } => { has_type::<layout::RouteStateLink>(route_state); has_type::<layout::Type1Link>(type_1); has_type::<layout::Type2Link>(type_2); has_type::<u16>(nid_c); }
} } };
const _: () = { fn promise(value: layout::Links) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Links) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(a: impl Into<layout::Id>, b: impl Into<layout::Id>, c: impl Into<layout::Id>) -> layout::ListedRoute { let call: fn(_, _, _) -> layout::ListedRoute = <layout::ListedRoute>::new; call(a, b, c) } };
const _: () = { fn promise(value: &layout::ListedRoute) { match value {
    layout::ListedRoute { id, name, start, end, legs, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::Id>(start); has_type::<layout::Id>(end); has_type::<Vec<layout::NodePort>>(legs); }
} } };
const _: () = { fn promise(value: layout::ListedRoute) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ListedRoute) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::MapPoint) { match value {
    layout::MapPoint(_0, _1) => { has_type::<layout::Length>(_0); has_type::<layout::Length>(_1); }
} } };
const _: () = { fn promise(value: layout::MapPoint) -> impl Clone + Copy + Default + Eq + From<layout::Vector> + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::MapPoint) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: i32) -> layout::Metres { <layout::Metres>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Metres { <layout::Metres>::from_units(a) } };
const _: () = { const fn promise(a: layout::Metres) -> i64 { <layout::Metres>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Metres>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Metres>(&const { <layout::Metres>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Metres> { let call: fn(f64) -> Option<layout::Metres> = <layout::Metres>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Metres { let call: fn(i32) -> layout::Metres = <layout::Metres>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Metres { let call: fn(i64) -> layout::Metres = <layout::Metres>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Metres) -> f64 { let call: fn(layout::Metres) -> f64 = <layout::Metres>::value; call(a) } };
const _: () = { fn promise(a: layout::Metres) -> i64 { let call: fn(layout::Metres) -> i64 = <layout::Metres>::units; call(a) } };
const _: () = { fn promise(value: &layout::Metres) { match value {
    layout::Metres { .. } => { }
} } };
const _: () = { fn promise(value: layout::Metres) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Metres) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Names) { match value {
    layout::Names { .. } => { }
} } };
const _: () = { fn promise(value: layout::Names) -> impl Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a, 'e0>(a: &'e0 layout::Names, b: &'a layout::Project, c: &'a layout::Id) -> &'a str { let call: fn(&'e0 layout::Names, &'a layout::Project, &'a layout::Id) -> &'a str = <layout::Names>::short_by_id; call(a, b, c) } };
const _: () = { fn promise<'e, 'e0>(a: &'e0 layout::Names, b: &'e dyn layout::Identified) -> &'e str { let call: fn(&'e0 layout::Names, &'e dyn layout::Identified) -> &'e str = <layout::Names>::short; call(a, b) } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 layout::Names, b: &'e1 layout::Project, c: &'e2 layout::Id) -> String { let call: fn(&'e0 layout::Names, &'e1 layout::Project, &'e2 layout::Id) -> String = <layout::Names>::by_id; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Names, b: &'e1 impl layout::Identified) -> String { let call: fn(&'e0 layout::Names, &'e1 _) -> String = <layout::Names>::of; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> layout::Names { let call: fn(&'e0 layout::Project) -> layout::Names = <layout::Names>::new; call(a) } };
const _: () = { fn promise(value: &layout::National) { match value {
    layout::National { q_nvsbtsmperm, q_nvinhsmicperm, q_nvguiperm, q_nvsbfbperm, q_nvemrrls, m_nvebcl, m_nvavadh, a_nvmaxredadh, kv_int_freight, kv_int_passenger, kr_int, kt_int, v_nvrel_kmh, q_nvlocacc_m, .. } => { has_type::<bool>(q_nvsbtsmperm); has_type::<bool>(q_nvinhsmicperm); has_type::<bool>(q_nvguiperm); has_type::<bool>(q_nvsbfbperm); has_type::<bool>(q_nvemrrls); has_type::<u8>(m_nvebcl); has_type::<layout::Factor>(m_nvavadh); has_type::<[Option<layout::Deceleration>; 3]>(a_nvmaxredadh); has_type::<layout::Steps<layout::Factor>>(kv_int_freight); has_type::<layout::PassengerFactors>(kv_int_passenger); has_type::<Vec<(layout::Metres, layout::Factor)>>(kr_int); has_type::<layout::Factor>(kt_int); has_type::<layout::Speed>(v_nvrel_kmh); has_type::<layout::Metres>(q_nvlocacc_m); }
} } };
const _: () = { fn promise(value: layout::National) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::National) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(a: impl Into<layout::Id>, b: layout::NodeKind) -> layout::Node { let call: fn(_, layout::NodeKind) -> layout::Node = <layout::Node>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::Node) { match value {
    layout::Node { id, name, kind, sides_assumed, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::NodeKind>(kind); has_type::<bool>(sides_assumed); }
} } };
const _: () = { fn promise(value: layout::Node) -> impl Clone + PartialEq + Send + Sync + Unpin + layout::Identified + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Node) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::NodeKind) -> &'static [layout::Port] { <layout::NodeKind>::ports(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::NodeKind) -> &'static str { <layout::NodeKind>::noun(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::NodeKind) -> bool { <layout::NodeKind>::is_junction(a) } };
const _: () = { fn promise(a: layout::NodeKind, b: layout::Port) -> impl Iterator<Item = layout::Port> { let call: fn(layout::NodeKind, layout::Port) -> _ = <layout::NodeKind>::exits; call(a, b) } };
const _: () = { fn promise(value: &layout::NodeKind) { match value {
    layout::NodeKind::BufferStop => { }
    layout::NodeKind::OpenEnd => { }
    layout::NodeKind::Connection => { }
    layout::NodeKind::Points(_0) => { has_type::<layout::Points>(_0); }
    layout::NodeKind::Crossing => { }
    layout::NodeKind::SingleSlip(_0) => { has_type::<layout::Slip>(_0); }
    layout::NodeKind::DoubleSlip(_0) => { has_type::<layout::Slip>(_0); }
} } };
const _: () = { fn promise(value: layout::NodeKind) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::NodeKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind) -> &'static [layout::Port] { let call: fn(&'e0 layout::NodeKind) -> &'static [layout::Port] = <layout::NodeKind>::ports; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind) -> &'static str { let call: fn(&'e0 layout::NodeKind) -> &'static str = <layout::NodeKind>::noun; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind) -> bool { let call: fn(&'e0 layout::NodeKind) -> bool = <layout::NodeKind>::is_junction; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind, b: layout::Port, c: layout::Port) -> Option<layout::Speed> { let call: fn(&'e0 layout::NodeKind, layout::Port, layout::Port) -> Option<layout::Speed> = <layout::NodeKind>::speed; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind, b: layout::Port, c: layout::Port) -> bool { let call: fn(&'e0 layout::NodeKind, layout::Port, layout::Port) -> bool = <layout::NodeKind>::diverges; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::NodeKind, b: layout::Port, c: layout::Port) -> bool { let call: fn(&'e0 layout::NodeKind, layout::Port, layout::Port) -> bool = <layout::NodeKind>::joins; call(a, b, c) } };
const _: () = { use layout::NodeKind::*; };
const _: () = { fn promise(a: impl Into<layout::Id>, b: layout::Port) -> layout::NodePort { let call: fn(_, layout::Port) -> layout::NodePort = <layout::NodePort>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::NodePort) { match value {
    layout::NodePort { node, port } => { has_type::<layout::Id>(node); has_type::<layout::Port>(port); }
} } };
const _: () = { fn promise(value: layout::NodePort) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::NodePort) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::NormalServiceChoice) { match value {
    layout::NormalServiceChoice { a_sb01, a_sb12, tables, .. } => { has_type::<layout::Deceleration>(a_sb01); has_type::<layout::Deceleration>(a_sb12); has_type::<[layout::Steps<layout::Deceleration>; 3]>(tables); }
} } };
const _: () = { fn promise(value: layout::NormalServiceChoice) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::NormalServiceChoice) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(a: impl Into<layout::Id>, b: impl Into<layout::Id>, c: layout::Length, d: layout::ObjectKind) -> layout::Object { let call: fn(_, _, layout::Length, layout::ObjectKind) -> layout::Object = <layout::Object>::new; call(a, b, c, d) } };
const _: () = { fn promise(value: &layout::Object) { match value {
    layout::Object { id, name, track, offset, kind, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::Id>(track); has_type::<layout::Length>(offset); has_type::<layout::ObjectKind>(kind); }
} } };
const _: () = { fn promise(value: layout::Object) -> impl Clone + PartialEq + Send + Sync + Unpin + layout::Identified + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Object) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Object) -> Option<layout::Direction> { let call: fn(&'e0 layout::Object) -> Option<layout::Direction> = <layout::Object>::governed_direction; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Object) -> Option<layout::Direction> { let call: fn(&'e0 layout::Object) -> Option<layout::Direction> = <layout::Object>::route_direction; call(a) } };
const _: () = { const fn promise(a: Option<layout::Direction>, b: Option<layout::Side>) -> layout::ObjectKind { <layout::ObjectKind>::derailer(a, b) } };
const _: () = { const fn promise(a: Option<layout::Direction>, b: Option<u8>) -> layout::ObjectKind { <layout::ObjectKind>::balise_group(a, b) } };
const _: () = { const fn promise(a: layout::SignalKind, b: layout::Direction) -> layout::ObjectKind { <layout::ObjectKind>::signal(a, b) } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::ObjectKind) -> &'static str { <layout::ObjectKind>::noun(a) } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::ObjectKind) -> Option<layout::Direction> { <layout::ObjectKind>::direction(a) } };
const _: () = { fn promise(a: Option<layout::Direction>, b: Option<layout::Side>) -> layout::ObjectKind { let call: fn(Option<layout::Direction>, Option<layout::Side>) -> layout::ObjectKind = <layout::ObjectKind>::derailer; call(a, b) } };
const _: () = { fn promise(a: Option<layout::Direction>, b: Option<u8>) -> layout::ObjectKind { let call: fn(Option<layout::Direction>, Option<u8>) -> layout::ObjectKind = <layout::ObjectKind>::balise_group; call(a, b) } };
const _: () = { fn promise(a: layout::ObjectKind) -> layout::ObjectKind { let call: fn(layout::ObjectKind) -> layout::ObjectKind = <layout::ObjectKind>::reversed; call(a) } };
const _: () = { fn promise(a: layout::SignalKind, b: layout::Direction) -> layout::ObjectKind { let call: fn(layout::SignalKind, layout::Direction) -> layout::ObjectKind = <layout::ObjectKind>::signal; call(a, b) } };
const _: () = { fn promise(value: &layout::ObjectKind) { match value {
    layout::ObjectKind::Signal(_0) => { has_type::<layout::Signal>(_0); }
    layout::ObjectKind::Detector => { }
    layout::ObjectKind::BaliseGroup(_0) => { has_type::<layout::BaliseGroup>(_0); }
    layout::ObjectKind::Derailer(_0) => { has_type::<layout::Derailer>(_0); }
    layout::ObjectKind::ReferencePoint(_0) => { has_type::<layout::Feature>(_0); }
} } };
const _: () = { fn promise(value: layout::ObjectKind) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ObjectKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::ObjectKind) -> &'static str { let call: fn(&'e0 layout::ObjectKind) -> &'static str = <layout::ObjectKind>::noun; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::ObjectKind) -> Option<layout::Direction> { let call: fn(&'e0 layout::ObjectKind) -> Option<layout::Direction> = <layout::ObjectKind>::direction; call(a) } };
const _: () = { use layout::ObjectKind::*; };
const _: () = { const fn promise(a: i32) -> layout::Ordinate { <layout::Ordinate>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Ordinate { <layout::Ordinate>::from_units(a) } };
const _: () = { const fn promise(a: layout::Ordinate) -> i64 { <layout::Ordinate>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Ordinate>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Ordinate>(&const { <layout::Ordinate>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Ordinate> { let call: fn(f64) -> Option<layout::Ordinate> = <layout::Ordinate>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Ordinate { let call: fn(i32) -> layout::Ordinate = <layout::Ordinate>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Ordinate { let call: fn(i64) -> layout::Ordinate = <layout::Ordinate>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Ordinate) -> f64 { let call: fn(layout::Ordinate) -> f64 = <layout::Ordinate>::value; call(a) } };
const _: () = { fn promise(a: layout::Ordinate) -> i64 { let call: fn(layout::Ordinate) -> i64 = <layout::Ordinate>::units; call(a) } };
const _: () = { fn promise(value: &layout::Ordinate) { match value {
    layout::Ordinate { .. } => { }
} } };
const _: () = { fn promise(value: layout::Ordinate) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Ordinate) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::OverlapRules) { match value {
    layout::OverlapRules { steps, otherwise, .. } => { has_type::<Vec<layout::OverlapStep>>(steps); has_type::<layout::Length>(otherwise); }
} } };
const _: () = { fn promise(value: layout::OverlapRules) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::OverlapRules) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::OverlapRules) -> Option<&'static str> { let call: fn(&'e0 layout::OverlapRules) -> Option<&'static str> = <layout::OverlapRules>::fault; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::OverlapRules, b: layout::Length) -> Option<layout::Speed> { let call: fn(&'e0 layout::OverlapRules, layout::Length) -> Option<layout::Speed> = <layout::OverlapRules>::speed_for; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::OverlapRules, b: layout::Speed) -> layout::Length { let call: fn(&'e0 layout::OverlapRules, layout::Speed) -> layout::Length = <layout::OverlapRules>::required; call(a, b) } };
const _: () = { fn promise(value: &layout::OverlapStep) { match value {
    layout::OverlapStep { up_to, length } => { has_type::<layout::Speed>(up_to); has_type::<layout::Length>(length); }
} } };
const _: () = { fn promise(value: layout::OverlapStep) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::OverlapStep) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::PassengerFactors) { match value {
    layout::PassengerFactors { a_nvp12, a_nvp23, steps, .. } => { has_type::<Option<layout::Deceleration>>(a_nvp12); has_type::<Option<layout::Deceleration>>(a_nvp23); has_type::<Vec<(layout::Speed, layout::Factor, layout::Factor)>>(steps); }
} } };
const _: () = { fn promise(value: layout::PassengerFactors) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::PassengerFactors) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::PinnedCodes) { match value {
    layout::PinnedCodes { type_1, type_2_indications, type_2_commands, .. } => { has_type::<std::collections::BTreeMap<String, u16>>(type_1); has_type::<std::collections::BTreeMap<String, u16>>(type_2_indications); has_type::<std::collections::BTreeMap<String, u16>>(type_2_commands); }
} } };
const _: () = { fn promise(value: layout::PinnedCodes) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::PinnedCodes) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise() { has_type::<layout::Place>(&const { <layout::Place>::START }) } };
const _: () = { fn promise(value: &layout::Place) { match value {
    layout::Place { line, column } => { has_type::<usize>(line); has_type::<usize>(column); }
} } };
const _: () = { fn promise(value: layout::Place) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> layout::Place { let call: fn(&'e0 str) -> layout::Place = <layout::Place>::after; call(a) } };
const _: () = { fn promise(value: &layout::Plan) { match value {
    layout::Plan::Links(_0) => { has_type::<Vec<layout::GeoLink>>(_0); }
    layout::Plan::Polyline(_0) => { has_type::<Vec<layout::MapPoint>>(_0); }
} } };
const _: () = { fn promise(value: layout::Plan) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'c>(a: impl IntoIterator<Item = &'c layout::map::Curve>) -> layout::Plan { let call: fn(_) -> layout::Plan = <layout::Plan>::of_curves; call(a) } };
const _: () = { fn promise<'de>(value: layout::Plan) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Plan) -> Vec<layout::GeoLink> { let call: fn(&'e0 layout::Plan) -> Vec<layout::GeoLink> = <layout::Plan>::links; call(a) } };
const _: () = { use layout::Plan::*; };
const _: () = { const fn promise(a: Option<layout::Side>) -> layout::Platform { <layout::Platform>::on(a) } };
const _: () = { fn promise(a: Option<layout::Side>) -> layout::Platform { let call: fn(Option<layout::Side>) -> layout::Platform = <layout::Platform>::on; call(a) } };
const _: () = { fn promise(value: &layout::Platform) { match value {
    layout::Platform { side, .. } => { has_type::<Option<layout::Side>>(side); }
} } };
const _: () = { fn promise(value: layout::Platform) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Platform) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(a: layout::Points) -> layout::Points { let call: fn(layout::Points) -> layout::Points = <layout::Points>::mirrored; call(a) } };
const _: () = { fn promise(value: &layout::Points) { match value {
    layout::Points { diverging, sprung, left_speed, right_speed, extent, .. } => { has_type::<Option<layout::Side>>(diverging); has_type::<Option<layout::Side>>(sprung); has_type::<Option<layout::Speed>>(left_speed); has_type::<Option<layout::Speed>>(right_speed); has_type::<Option<layout::Length>>(extent); }
} } };
const _: () = { fn promise(value: layout::Points) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Points) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Points, b: layout::Side) -> Option<layout::Speed> { let call: fn(&'e0 layout::Points, layout::Side) -> Option<layout::Speed> = <layout::Points>::speed; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 mut layout::Points, b: layout::Side) -> &'e0 mut Option<layout::Speed> { let call: fn(&'e0 mut layout::Points, layout::Side) -> &'e0 mut Option<layout::Speed> = <layout::Points>::speed_mut; call(a, b) } };
const _: () = { fn promise(a: impl IntoIterator<Item = layout::Vector>) -> Option<layout::Polyline> { let call: fn(_) -> Option<layout::Polyline> = <layout::Polyline>::through; call(a) } };
const _: () = { fn promise(value: &layout::Polyline) { match value {
    layout::Polyline { .. } => { }
} } };
const _: () = { fn promise(value: layout::Polyline) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline) -> &'e0 [layout::Vector] { let call: fn(&'e0 layout::Polyline) -> &'e0 [layout::Vector] = <layout::Polyline>::points; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline) -> f64 { let call: fn(&'e0 layout::Polyline) -> f64 = <layout::Polyline>::length; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline) -> impl Iterator<Item = (f64, layout::Vector, layout::Vector)> { let call: fn(&'e0 layout::Polyline) -> _ = <layout::Polyline>::segments; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: f64) -> (layout::Vector, layout::Vector) { let call: fn(&'e0 layout::Polyline, f64) -> (layout::Vector, layout::Vector) = <layout::Polyline>::at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: f64, c: f64) -> impl Iterator<Item = layout::Vector> { let call: fn(&'e0 layout::Polyline, f64, f64) -> _ = <layout::Polyline>::corners; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: f64, c: f64) -> layout::Polyline { let call: fn(&'e0 layout::Polyline, f64, f64) -> layout::Polyline = <layout::Polyline>::part; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: f64, c: layout::Length) -> layout::Length { let call: fn(&'e0 layout::Polyline, f64, layout::Length) -> layout::Length = <layout::Polyline>::offset_at; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: layout::End) -> layout::Vector { let call: fn(&'e0 layout::Polyline, layout::End) -> layout::Vector = <layout::Polyline>::leaving; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: layout::Length, c: layout::Length) -> f64 { let call: fn(&'e0 layout::Polyline, layout::Length, layout::Length) -> f64 = <layout::Polyline>::distance_to; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: layout::Vector) -> (f64, f64) { let call: fn(&'e0 layout::Polyline, layout::Vector) -> (f64, f64) = <layout::Polyline>::nearest; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Polyline, b: layout::Vector) -> bool { let call: fn(&'e0 layout::Polyline, layout::Vector) -> bool = <layout::Polyline>::touches; call(a, b) } };
const _: () = { const fn promise(a: layout::Port) -> Option<layout::Side> { <layout::Port>::side(a) } };
const _: () = { const fn promise(a: layout::Port) -> bool { <layout::Port>::is_at_a(a) } };
const _: () = { const fn promise(a: layout::Port) -> layout::Port { <layout::Port>::across(a) } };
const _: () = { const fn promise(a: layout::Port) -> layout::Port { <layout::Port>::mirrored(a) } };
const _: () = { discriminants!(layout::Port: A = 0, B = 1, Toe = 2, Left = 3, Right = 4, ALeft = 5, ARight = 6, BLeft = 7, BRight = 8); };
const _: () = { fn promise(a: layout::Port) -> Option<layout::Side> { let call: fn(layout::Port) -> Option<layout::Side> = <layout::Port>::side; call(a) } };
const _: () = { fn promise(a: layout::Port) -> bool { let call: fn(layout::Port) -> bool = <layout::Port>::is_at_a; call(a) } };
const _: () = { fn promise(a: layout::Port) -> layout::Port { let call: fn(layout::Port) -> layout::Port = <layout::Port>::across; call(a) } };
const _: () = { fn promise(a: layout::Port) -> layout::Port { let call: fn(layout::Port) -> layout::Port = <layout::Port>::mirrored; call(a) } };
const _: () = { fn promise(value: &layout::Port) { match value {
    layout::Port::A => { }
    layout::Port::B => { }
    layout::Port::Toe => { }
    layout::Port::Left => { }
    layout::Port::Right => { }
    layout::Port::ALeft => { }
    layout::Port::ARight => { }
    layout::Port::BLeft => { }
    layout::Port::BRight => { }
} } };
const _: () = { fn promise(value: layout::Port) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Port) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Port::*; };
const _: () = { fn promise() -> String { let call: fn() -> String = <layout::Project>::json_schema; call() } };
const _: () = { fn promise(a: impl Into<String>) -> layout::Project { let call: fn(_) -> layout::Project = <layout::Project>::named; call(a) } };
const _: () = { fn promise(value: &layout::Project) { match value {
    layout::Project { name, settings, nodes, tracks, objects, ranges, trains, national, units, decisions, schematic, geometry, pinned_codes, scenarios, listed_routes, import_notes, .. } => { has_type::<String>(name); has_type::<layout::Settings>(settings); has_type::<layout::Collection<layout::Node>>(nodes); has_type::<layout::Collection<layout::Track>>(tracks); has_type::<layout::Collection<layout::Object>>(objects); has_type::<layout::Collection<layout::Range>>(ranges); has_type::<layout::Collection<layout::Train>>(trains); has_type::<layout::National>(national); has_type::<Vec<layout::Unit>>(units); has_type::<layout::Decisions>(decisions); has_type::<layout::Schematic>(schematic); has_type::<layout::Geometry>(geometry); has_type::<layout::PinnedCodes>(pinned_codes); has_type::<Vec<layout::lab::Script>>(scenarios); has_type::<Vec<layout::ListedRoute>>(listed_routes); has_type::<Vec<layout::Diagnostic>>(import_notes); }
} } };
const _: () = { fn promise(value: layout::Project) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(a: &'a layout::Project, b: &'a str) -> &'a str { let call: fn(&'a layout::Project, &'a str) -> &'a str = <layout::Project>::label; call(a, b) } };
const _: () = { fn promise<'a>(a: &'a layout::Project, b: &'a str) -> impl Iterator<Item = (&'a layout::Track, layout::End)> { let call: fn(&'a layout::Project, &'a str) -> _ = <layout::Project>::tracks_at; call(a, b) } };
const _: () = { fn promise<'de>(value: layout::Project) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 std::collections::BTreeSet<layout::Id>) -> layout::Project { let call: fn(&'e0 layout::Project, &'e1 std::collections::BTreeSet<layout::Id>) -> layout::Project = <layout::Project>::cut_out; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 std::collections::BTreeSet<layout::Id>) -> layout::Project { let call: fn(&'e0 layout::Project, &'e1 std::collections::BTreeSet<layout::Id>) -> layout::Project = <layout::Project>::extract; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 std::collections::BTreeSet<layout::Id>, c: layout::Vector) -> Vec<(layout::Id, Vec<layout::Spot>)> { let call: fn(&'e0 layout::Project, &'e1 std::collections::BTreeSet<layout::Id>, layout::Vector) -> Vec<(layout::Id, Vec<layout::Spot>)> = <layout::Project>::shifted_paths; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 str) -> Option<layout::Element> { let call: fn(&'e0 layout::Project, &'e1 str) -> Option<layout::Element> = <layout::Project>::element; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 str) -> Option<layout::map::Course> { let call: fn(&'e0 layout::Project, &'e1 str) -> Option<layout::map::Course> = <layout::Project>::course; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 str) -> layout::Id { let call: fn(&'e0 layout::Project, &'e1 str) -> layout::Id = <layout::Project>::fresh_id; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 str, c: layout::Length) -> std::collections::BTreeSet<layout::Id> { let call: fn(&'e0 layout::Project, &'e1 str, layout::Length) -> std::collections::BTreeSet<layout::Id> = <layout::Project>::tracks_around; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Option<layout::map::Grid> { let call: fn(&'e0 layout::Project) -> Option<layout::map::Grid> = <layout::Project>::grid; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Result<(), layout::ReadError> { let call: fn(&'e0 layout::Project) -> Result<(), layout::ReadError> = <layout::Project>::check_size; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> String { let call: fn(&'e0 layout::Project) -> String = <layout::Project>::to_json; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project, b: layout::Spot, c: layout::Spot) -> Vec<layout::Spot> { let call: fn(&'e0 layout::Project, layout::Spot, layout::Spot) -> Vec<layout::Spot> = <layout::Project>::stroke; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 mut layout::Project) { let call: fn(&'e0 mut layout::Project) -> () = <layout::Project>::complete_drawing; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 mut layout::Project, b: layout::Edit) -> layout::Edit { let call: fn(&'e0 mut layout::Project, layout::Edit) -> layout::Edit = <layout::Project>::apply; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<layout::Project, layout::ReadError> { let call: fn(&'e0 str) -> Result<layout::Project, layout::ReadError> = <layout::Project>::from_json; call(a) } };
const _: () = { fn promise(a: impl Into<layout::Id>, b: impl Into<layout::Id>, c: std::ops::Range<layout::Length>, d: layout::RangeKind) -> layout::Range { let call: fn(_, _, std::ops::Range<layout::Length>, layout::RangeKind) -> layout::Range = <layout::Range>::new; call(a, b, c, d) } };
const _: () = { fn promise(value: &layout::Range) { match value {
    layout::Range { id, name, track, from, to, kind, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::Id>(track); has_type::<layout::Length>(from); has_type::<layout::Length>(to); has_type::<layout::RangeKind>(kind); }
} } };
const _: () = { fn promise(value: layout::Range) -> impl Clone + PartialEq + Send + Sync + Unpin + layout::Identified + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Range) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Range, b: layout::Length) -> layout::Range { let call: fn(&'e0 layout::Range, layout::Length) -> layout::Range = <layout::Range>::reversed; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Range, b: layout::Length, c: layout::Length) -> Option<layout::Range> { let call: fn(&'e0 layout::Range, layout::Length, layout::Length) -> Option<layout::Range> = <layout::Range>::clipped; call(a, b, c) } };
const _: () = { const fn promise<'e0>(a: &'e0 layout::RangeKind) -> &'static str { <layout::RangeKind>::noun(a) } };
const _: () = { fn promise(a: layout::RangeKind) -> layout::RangeKind { let call: fn(layout::RangeKind) -> layout::RangeKind = <layout::RangeKind>::reversed; call(a) } };
const _: () = { fn promise(a: layout::RangeKind, b: layout::Length) -> layout::RangeKind { let call: fn(layout::RangeKind, layout::Length) -> layout::RangeKind = <layout::RangeKind>::advanced; call(a, b) } };
const _: () = { fn promise(value: &layout::RangeKind) { match value {
    layout::RangeKind::Gradient(_0) => { has_type::<layout::Gradient>(_0); }
    layout::RangeKind::Speed(_0) => { has_type::<layout::SpeedLimit>(_0); }
    layout::RangeKind::SpeedRestriction(_0) => { has_type::<layout::SpeedLimit>(_0); }
    layout::RangeKind::ReducedAdhesion => { }
    layout::RangeKind::BrakeInhibition(_0) => { has_type::<layout::SpecialBrake>(_0); }
    layout::RangeKind::Platform(_0) => { has_type::<layout::Platform>(_0); }
    layout::RangeKind::Kilometrage(_0) => { has_type::<layout::Kilometrage>(_0); }
} } };
const _: () = { fn promise(value: layout::RangeKind) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::RangeKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::RangeKind) -> &'static str { let call: fn(&'e0 layout::RangeKind) -> &'static str = <layout::RangeKind>::noun; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::RangeKind, b: layout::Direction) -> bool { let call: fn(&'e0 layout::RangeKind, layout::Direction) -> bool = <layout::RangeKind>::is_line_speed; call(a, b) } };
const _: () = { use layout::RangeKind::*; };
const _: () = { fn promise(a: layout::Place, b: impl Into<String>) -> layout::ReadError { let call: fn(layout::Place, _) -> layout::ReadError = <layout::ReadError>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::ReadError) { match value {
    layout::ReadError { place, cause, .. } => { has_type::<layout::Place>(place); has_type::<String>(cause); }
} } };
const _: () = { fn promise(value: layout::ReadError) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &layout::ReleaseSpeed) { match value {
    layout::ReleaseSpeed::Given(_0) => { has_type::<layout::Speed>(_0); }
    layout::ReleaseSpeed::National => { }
} } };
const _: () = { fn promise(value: layout::ReleaseSpeed) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ReleaseSpeed) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::ReleaseSpeed::*; };
const _: () = { fn promise(value: &layout::RouteKey) { match value {
    layout::RouteKey { start, end, positions } => { has_type::<layout::Id>(start); has_type::<layout::Id>(end); has_type::<String>(positions); }
} } };
const _: () = { fn promise(value: layout::RouteKey) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::RouteKey) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::RouteStateLink) { match value {
    layout::RouteStateLink { sender, receiver, rate_bps, timeout_ms, .. } => { has_type::<u16>(sender); has_type::<u16>(receiver); has_type::<Option<std::num::NonZeroU32>>(rate_bps); has_type::<Option<std::num::NonZeroU32>>(timeout_ms); }
} } };
const _: () = { fn promise(value: layout::RouteStateLink) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::RouteStateLink) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise() { has_type::<[&'_ str; 6]>(&const { <layout::Scenario>::KEYS }) } };
const _: () = { fn promise(value: &layout::Scenario) { match value {
    layout::Scenario { train, national, track, target, a_est, v_ura_kmh, .. } => { has_type::<layout::Train>(train); has_type::<layout::National>(national); has_type::<layout::ScenarioTrack>(track); has_type::<layout::ScenarioTarget>(target); has_type::<layout::Deceleration>(a_est); has_type::<layout::SpeedError>(v_ura_kmh); }
} } };
const _: () = { fn promise(value: layout::Scenario) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Scenario) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Scenario) -> String { let call: fn(&'e0 layout::Scenario) -> String = <layout::Scenario>::to_json; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<(layout::Scenario, Vec<String>), layout::ReadError> { let call: fn(&'e0 str) -> Result<(layout::Scenario, Vec<String>), layout::ReadError> = <layout::Scenario>::from_json; call(a) } };
const _: () = { fn promise(value: &layout::ScenarioTarget) { match value {
    layout::ScenarioTarget { kind, location_m, speed_kmh, svl_m, release_speed_kmh, reference_m, .. } => { has_type::<layout::TargetKind>(kind); has_type::<layout::Metres>(location_m); has_type::<layout::Speed>(speed_kmh); has_type::<Option<layout::Metres>>(svl_m); has_type::<Option<layout::Speed>>(release_speed_kmh); has_type::<Option<layout::Metres>>(reference_m); }
} } };
const _: () = { fn promise(value: layout::ScenarioTarget) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ScenarioTarget) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::ScenarioTrack) { match value {
    layout::ScenarioTrack { gradients, reduced_adhesion, brake_inhibitions, .. } => { has_type::<Vec<(layout::Metres, layout::Gradient)>>(gradients); has_type::<Vec<(layout::Metres, layout::Metres)>>(reduced_adhesion); has_type::<Vec<(layout::Metres, layout::SpecialBrake)>>(brake_inhibitions); }
} } };
const _: () = { fn promise(value: layout::ScenarioTrack) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::ScenarioTrack) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Schematic) { match value {
    layout::Schematic { nodes, bends, .. } => { has_type::<std::collections::BTreeMap<layout::Id, layout::Spot>>(nodes); has_type::<std::collections::BTreeMap<layout::Id, Vec<layout::Spot>>>(bends); }
} } };
const _: () = { fn promise(value: layout::Schematic) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Schematic) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Schematic, b: &'e1 layout::Track) -> Option<Vec<layout::Spot>> { let call: fn(&'e0 layout::Schematic, &'e1 layout::Track) -> Option<Vec<layout::Spot>> = <layout::Schematic>::spots; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Schematic, b: &'e1 layout::Track) -> Option<layout::Polyline> { let call: fn(&'e0 layout::Schematic, &'e1 layout::Track) -> Option<layout::Polyline> = <layout::Schematic>::line; call(a, b) } };
const _: () = { const fn promise(a: i32) -> layout::Seconds { <layout::Seconds>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Seconds { <layout::Seconds>::from_units(a) } };
const _: () = { const fn promise(a: layout::Seconds) -> i64 { <layout::Seconds>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Seconds>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Seconds>(&const { <layout::Seconds>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Seconds> { let call: fn(f64) -> Option<layout::Seconds> = <layout::Seconds>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Seconds { let call: fn(i32) -> layout::Seconds = <layout::Seconds>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Seconds { let call: fn(i64) -> layout::Seconds = <layout::Seconds>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Seconds) -> f64 { let call: fn(layout::Seconds) -> f64 = <layout::Seconds>::value; call(a) } };
const _: () = { fn promise(a: layout::Seconds) -> i64 { let call: fn(layout::Seconds) -> i64 = <layout::Seconds>::units; call(a) } };
const _: () = { fn promise(value: &layout::Seconds) { match value {
    layout::Seconds { .. } => { }
} } };
const _: () = { fn promise(value: layout::Seconds) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Seconds) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Settings) { match value {
    layout::Settings { line_speed, least_release_speed, overlap_rules, telegram_period_ms, links, security_counter, .. } => { has_type::<Option<layout::Speed>>(line_speed); has_type::<Option<layout::Speed>>(least_release_speed); has_type::<layout::OverlapRules>(overlap_rules); has_type::<std::num::NonZeroU32>(telegram_period_ms); has_type::<layout::Links>(links); has_type::<u32>(security_counter); }
} } };
const _: () = { fn promise(value: layout::Settings) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Settings) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::Severity: Error = 0, Warning = 1); };
const _: () = { fn promise(value: &layout::Severity) { match value {
    layout::Severity::Error => { }
    layout::Severity::Warning => { }
} } };
const _: () = { fn promise(value: layout::Severity) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Severity) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::Severity::*; };
const _: () = { const fn promise(a: layout::Shape) -> &'static str { <layout::Shape>::noun(a) } };
const _: () = { discriminants!(layout::Shape: Straight = 0, Arc = 1, Clothoid = 2); };
const _: () = { fn promise(a: layout::Shape) -> &'static str { let call: fn(layout::Shape) -> &'static str = <layout::Shape>::noun; call(a) } };
const _: () = { fn promise(value: &layout::Shape) { match value {
    layout::Shape::Straight => { }
    layout::Shape::Arc => { }
    layout::Shape::Clothoid => { }
} } };
const _: () = { fn promise(value: layout::Shape) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use layout::Shape::*; };
const _: () = { discriminants!(layout::Side: Left = 0, Right = 1); };
const _: () = { fn promise(a: layout::Side) -> layout::Port { let call: fn(layout::Side) -> layout::Port = <layout::Side>::leg; call(a) } };
const _: () = { fn promise(a: layout::Side) -> layout::Side { let call: fn(layout::Side) -> layout::Side = <layout::Side>::other; call(a) } };
const _: () = { fn promise(value: &layout::Side) { match value {
    layout::Side::Left => { }
    layout::Side::Right => { }
} } };
const _: () = { fn promise(value: layout::Side) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Side) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<T>(a: layout::Side, b: T, c: T) -> T { let call: fn(layout::Side, T, T) -> T = <layout::Side>::pick::<T>; call(a, b, c) } };
const _: () = { use layout::Side::*; };
const _: () = { fn promise(value: &layout::Signal) { match value {
    layout::Signal { kind, direction, danger_point, release_speed, .. } => { has_type::<layout::SignalKind>(kind); has_type::<layout::Direction>(direction); has_type::<Option<layout::Length>>(danger_point); has_type::<Option<layout::ReleaseSpeed>>(release_speed); }
} } };
const _: () = { fn promise(value: layout::Signal) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Signal) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: layout::SignalKind) -> &'static str { <layout::SignalKind>::noun(a) } };
const _: () = { const fn promise(a: layout::SignalKind) -> bool { <layout::SignalKind>::bounds_routes(a) } };
const _: () = { discriminants!(layout::SignalKind: Main = 0, MarkerBoard = 1, Distant = 2, Shunting = 3, Sign = 4); };
const _: () = { fn promise() { has_type::<[layout::SignalKind; 5]>(&const { <layout::SignalKind>::ALL }) } };
const _: () = { fn promise(a: layout::SignalKind) -> &'static str { let call: fn(layout::SignalKind) -> &'static str = <layout::SignalKind>::noun; call(a) } };
const _: () = { fn promise(a: layout::SignalKind) -> bool { let call: fn(layout::SignalKind) -> bool = <layout::SignalKind>::bounds_routes; call(a) } };
const _: () = { fn promise(value: &layout::SignalKind) { match value {
    layout::SignalKind::Main => { }
    layout::SignalKind::MarkerBoard => { }
    layout::SignalKind::Distant => { }
    layout::SignalKind::Shunting => { }
    layout::SignalKind::Sign => { }
} } };
const _: () = { fn promise(value: layout::SignalKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::SignalKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::SignalKind::*; };
const _: () = { fn promise(value: &layout::Slip) { match value {
    layout::Slip { straight_speed, curve_speed, .. } => { has_type::<Option<layout::Speed>>(straight_speed); has_type::<Option<layout::Speed>>(curve_speed); }
} } };
const _: () = { fn promise(value: layout::Slip) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Slip) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: layout::SpecialBrake) -> &'static str { <layout::SpecialBrake>::noun(a) } };
const _: () = { discriminants!(layout::SpecialBrake: Regenerative = 0, EddyCurrent = 1, MagneticShoe = 2, Ep = 3); };
const _: () = { fn promise() { has_type::<[layout::SpecialBrake; 4]>(&const { <layout::SpecialBrake>::ALL }) } };
const _: () = { fn promise(a: layout::SpecialBrake) -> &'static str { let call: fn(layout::SpecialBrake) -> &'static str = <layout::SpecialBrake>::noun; call(a) } };
const _: () = { fn promise(value: &layout::SpecialBrake) { match value {
    layout::SpecialBrake::Regenerative => { }
    layout::SpecialBrake::EddyCurrent => { }
    layout::SpecialBrake::MagneticShoe => { }
    layout::SpecialBrake::Ep => { }
} } };
const _: () = { fn promise(value: layout::SpecialBrake) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::SpecialBrake) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::SpecialBrake::*; };
const _: () = { const fn promise(a: i32) -> layout::Speed { <layout::Speed>::whole(a) } };
const _: () = { const fn promise(a: i64) -> layout::Speed { <layout::Speed>::from_units(a) } };
const _: () = { const fn promise(a: layout::Speed) -> i64 { <layout::Speed>::units(a) } };
const _: () = { fn promise() { has_type::<i64>(&const { <layout::Speed>::SCALE }) } };
const _: () = { fn promise() { has_type::<layout::Speed>(&const { <layout::Speed>::ZERO }) } };
const _: () = { fn promise(a: f64) -> Option<layout::Speed> { let call: fn(f64) -> Option<layout::Speed> = <layout::Speed>::new; call(a) } };
const _: () = { fn promise(a: i32) -> layout::Speed { let call: fn(i32) -> layout::Speed = <layout::Speed>::whole; call(a) } };
const _: () = { fn promise(a: i64) -> layout::Speed { let call: fn(i64) -> layout::Speed = <layout::Speed>::from_units; call(a) } };
const _: () = { fn promise(a: layout::Speed) -> f64 { let call: fn(layout::Speed) -> f64 = <layout::Speed>::value; call(a) } };
const _: () = { fn promise(a: layout::Speed) -> i64 { let call: fn(layout::Speed) -> i64 = <layout::Speed>::units; call(a) } };
const _: () = { fn promise(value: &layout::Speed) { match value {
    layout::Speed { .. } => { }
} } };
const _: () = { fn promise(value: layout::Speed) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Speed) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::SpeedError) { match value {
    layout::SpeedError::Bound => { }
    layout::SpeedError::Given(_0) => { has_type::<layout::Speed>(_0); }
} } };
const _: () = { fn promise(value: layout::SpeedError) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::SpeedError) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::SpeedError::*; };
const _: () = { const fn promise(a: layout::Speed, b: Option<layout::Direction>) -> layout::SpeedLimit { <layout::SpeedLimit>::new(a, b) } };
const _: () = { fn promise(a: layout::Speed, b: Option<layout::Direction>) -> layout::SpeedLimit { let call: fn(layout::Speed, Option<layout::Direction>) -> layout::SpeedLimit = <layout::SpeedLimit>::new; call(a, b) } };
const _: () = { fn promise(value: &layout::SpeedLimit) { match value {
    layout::SpeedLimit { speed, direction, .. } => { has_type::<layout::Speed>(speed); has_type::<Option<layout::Direction>>(direction); }
} } };
const _: () = { fn promise(value: layout::SpeedLimit) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::SpeedLimit) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::SpeedLimit, b: layout::Direction) -> bool { let call: fn(&'e0 layout::SpeedLimit, layout::Direction) -> bool = <layout::SpeedLimit>::applies; call(a, b) } };
const _: () = { fn promise(value: &layout::Spot) { match value {
    layout::Spot { x, y } => { has_type::<i32>(x); has_type::<i32>(y); }
} } };
const _: () = { fn promise(value: layout::Spot) -> impl Clone + Copy + Default + Eq + From<[i32; 2]> + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Spot) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::Stamp: Crossover = 0, PassingLoop = 1, Ladder = 2); };
const _: () = { fn promise(a: layout::Stamp, b: layout::Spot, c: layout::Vector) -> Vec<Vec<layout::Spot>> { let call: fn(layout::Stamp, layout::Spot, layout::Vector) -> Vec<Vec<layout::Spot>> = <layout::Stamp>::strokes; call(a, b, c) } };
const _: () = { fn promise(value: &layout::Stamp) { match value {
    layout::Stamp::Crossover => { }
    layout::Stamp::PassingLoop => { }
    layout::Stamp::Ladder => { }
    _ => {}
} } };
const _: () = { fn promise(value: layout::Stamp) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use layout::Stamp::*; };
const _: () = { fn promise<T>(value: &layout::Steps<T>) { has_type::<Vec<(layout::Speed, T)>>(value) } };
const _: () = { discriminants!(layout::TargetKind: Mrsp = 0, Loa = 1, EoaSvl = 2); };
const _: () = { fn promise(value: &layout::TargetKind) { match value {
    layout::TargetKind::Mrsp => { }
    layout::TargetKind::Loa => { }
    layout::TargetKind::EoaSvl => { }
    _ => {}
} } };
const _: () = { fn promise(value: layout::TargetKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::TargetKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::TargetKind::*; };
const _: () = { fn promise(a: impl Into<layout::Id>, b: layout::NodePort, c: layout::NodePort, d: layout::Length) -> layout::Track { let call: fn(_, layout::NodePort, layout::NodePort, layout::Length) -> layout::Track = <layout::Track>::new; call(a, b, c, d) } };
const _: () = { fn promise(value: &layout::Track) { match value {
    layout::Track { id, name, start, end, length, length_assumed, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::NodePort>(start); has_type::<layout::NodePort>(end); has_type::<layout::Length>(length); has_type::<bool>(length_assumed); }
} } };
const _: () = { fn promise(value: layout::Track) -> impl Clone + PartialEq + Send + Sync + Unpin + layout::Identified + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Track) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Track, b: layout::End) -> &'e0 layout::NodePort { let call: fn(&'e0 layout::Track, layout::End) -> &'e0 layout::NodePort = <layout::Track>::at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Track, b: layout::Length) -> bool { let call: fn(&'e0 layout::Track, layout::Length) -> bool = <layout::Track>::holds; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 mut layout::Track, b: layout::End) -> &'e0 mut layout::NodePort { let call: fn(&'e0 mut layout::Track, layout::End) -> &'e0 mut layout::NodePort = <layout::Track>::at_mut; call(a, b) } };
const _: () = { fn promise(value: &layout::Train) { match value {
    layout::Train { id, name, model, brake_position, length_m, v_max_kmh, m_rotating_nom_pct, t_traction_cut_off_s, traction_cut_off_command, service_brake_command, service_brake_feedback, adhesion_independent_brake, a_brake_emergency, kdry_rst, kwet_rst, a_brake_service, a_brake_normal_service, t_brake_emergency_s, t_brake_service_s, lambda, kdry_rst_by_level, normal_service_choice, kn_plus, kn_minus, special_brakes, combinations, l_antenna_front_m, .. } => { has_type::<layout::Id>(id); has_type::<String>(name); has_type::<layout::BrakeModel>(model); has_type::<layout::BrakePosition>(brake_position); has_type::<layout::Metres>(length_m); has_type::<layout::Speed>(v_max_kmh); has_type::<Option<layout::Factor>>(m_rotating_nom_pct); has_type::<Option<layout::Seconds>>(t_traction_cut_off_s); has_type::<bool>(traction_cut_off_command); has_type::<bool>(service_brake_command); has_type::<bool>(service_brake_feedback); has_type::<bool>(adhesion_independent_brake); has_type::<layout::Steps<layout::Deceleration>>(a_brake_emergency); has_type::<layout::Steps<layout::Factor>>(kdry_rst); has_type::<layout::Steps<layout::Factor>>(kwet_rst); has_type::<layout::Steps<layout::Deceleration>>(a_brake_service); has_type::<layout::Steps<layout::Deceleration>>(a_brake_normal_service); has_type::<Option<layout::Seconds>>(t_brake_emergency_s); has_type::<Option<layout::Seconds>>(t_brake_service_s); has_type::<Option<layout::Factor>>(lambda); has_type::<Vec<layout::Steps<layout::Factor>>>(kdry_rst_by_level); has_type::<Option<layout::NormalServiceChoice>>(normal_service_choice); has_type::<layout::Steps<layout::Deceleration>>(kn_plus); has_type::<layout::Steps<layout::Deceleration>>(kn_minus); has_type::<std::collections::BTreeSet<layout::SpecialBrake>>(special_brakes); has_type::<Vec<layout::Combination>>(combinations); has_type::<Option<layout::Metres>>(l_antenna_front_m); }
} } };
const _: () = { fn promise(value: layout::Train) -> impl Clone + PartialEq + Send + Sync + Unpin + layout::Identified + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Train) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Train) -> String { let call: fn(&'e0 layout::Train) -> String = <layout::Train>::to_json; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Train) -> layout::Combination { let call: fn(&'e0 layout::Train) -> layout::Combination = <layout::Train>::full_combination; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<layout::Train, layout::ReadError> { let call: fn(&'e0 str) -> Result<layout::Train, layout::ReadError> = <layout::Train>::from_json; call(a) } };
const _: () = { fn promise(value: &layout::Type1Link) { match value {
    layout::Type1Link { crc, crc_in_ascii, crc_low_byte_first, low_byte_first, stx, etx, ack, nak, rate_bps, sender_timer_ms, receiver_timer_ms, poll_period_ms, sends, .. } => { has_type::<layout::Crc16>(crc); has_type::<bool>(crc_in_ascii); has_type::<bool>(crc_low_byte_first); has_type::<bool>(low_byte_first); has_type::<u8>(stx); has_type::<u8>(etx); has_type::<u8>(ack); has_type::<u8>(nak); has_type::<std::num::NonZeroU32>(rate_bps); has_type::<std::num::NonZeroU32>(sender_timer_ms); has_type::<std::num::NonZeroU32>(receiver_timer_ms); has_type::<std::num::NonZeroU32>(poll_period_ms); has_type::<std::num::NonZeroU8>(sends); }
} } };
const _: () = { fn promise(value: layout::Type1Link) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Type1Link) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::Type2Link) { match value {
    layout::Type2Link { crc, crc_low_byte_first, low_byte_first, stx, short_length, interlocking_listens, .. } => { has_type::<layout::Crc16>(crc); has_type::<bool>(crc_low_byte_first); has_type::<bool>(low_byte_first); has_type::<u8>(stx); has_type::<bool>(short_length); has_type::<bool>(interlocking_listens); }
} } };
const _: () = { fn promise(value: layout::Type2Link) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Type2Link) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise() { has_type::<layout::Length>(&const { layout::USUAL_EXTENT }) } };
const _: () = { fn promise(a: impl Into<layout::Id>, b: layout::UnitKind, c: Option<layout::Id>) -> layout::Unit { let call: fn(_, layout::UnitKind, Option<layout::Id>) -> layout::Unit = <layout::Unit>::new; call(a, b, c) } };
const _: () = { fn promise(value: &layout::Unit) { match value {
    layout::Unit { id, kind, serves, flash_address, slot_bytes, security_counter, monitoring_period_ms, reaction_time_ms, error_rates_fit, .. } => { has_type::<layout::Id>(id); has_type::<layout::UnitKind>(kind); has_type::<Option<layout::Id>>(serves); has_type::<layout::FlashAddress>(flash_address); has_type::<Option<std::num::NonZeroU32>>(slot_bytes); has_type::<u32>(security_counter); has_type::<Option<std::num::NonZeroU32>>(monitoring_period_ms); has_type::<Option<u32>>(reaction_time_ms); has_type::<Vec<layout::ErrorRate>>(error_rates_fit); }
} } };
const _: () = { fn promise(value: layout::Unit) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Unit) -> impl serde::Deserialize<'de> { value } };
const _: () = { const fn promise(a: layout::UnitKind) -> &'static str { <layout::UnitKind>::noun(a) } };
const _: () = { discriminants!(layout::UnitKind: Interlocking = 0, Rbc = 1, Atc = 2, Ctc = 3, RemoteStation = 4, Onboard = 5, BaliseGroup = 6); };
const _: () = { fn promise(a: layout::UnitKind) -> &'static str { let call: fn(layout::UnitKind) -> &'static str = <layout::UnitKind>::noun; call(a) } };
const _: () = { fn promise(value: &layout::UnitKind) { match value {
    layout::UnitKind::Interlocking => { }
    layout::UnitKind::Rbc => { }
    layout::UnitKind::Atc => { }
    layout::UnitKind::Ctc => { }
    layout::UnitKind::RemoteStation => { }
    layout::UnitKind::Onboard => { }
    layout::UnitKind::BaliseGroup => { }
} } };
const _: () = { fn promise(value: layout::UnitKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::UnitKind) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::UnitKind::*; };
const _: () = { const fn promise(a: f64, b: f64) -> layout::Vector { <layout::Vector>::new(a, b) } };
const _: () = { fn promise(a: f64, b: f64) -> layout::Vector { let call: fn(f64, f64) -> layout::Vector = <layout::Vector>::new; call(a, b) } };
const _: () = { fn promise(a: layout::Vector) -> f64 { let call: fn(layout::Vector) -> f64 = <layout::Vector>::length; call(a) } };
const _: () = { fn promise(a: layout::Vector) -> layout::Spot { let call: fn(layout::Vector) -> layout::Spot = <layout::Vector>::on_grid; call(a) } };
const _: () = { fn promise(a: layout::Vector) -> layout::Spot { let call: fn(layout::Vector) -> layout::Spot = <layout::Vector>::rounded; call(a) } };
const _: () = { fn promise(a: layout::Vector) -> layout::Vector { let call: fn(layout::Vector) -> layout::Vector = <layout::Vector>::unit; call(a) } };
const _: () = { fn promise(a: layout::Vector, b: layout::Side) -> layout::Vector { let call: fn(layout::Vector, layout::Side) -> layout::Vector = <layout::Vector>::turned; call(a, b) } };
const _: () = { fn promise(a: layout::Vector, b: layout::Vector) -> f64 { let call: fn(layout::Vector, layout::Vector) -> f64 = <layout::Vector>::cross; call(a, b) } };
const _: () = { fn promise(a: layout::Vector, b: layout::Vector) -> f64 { let call: fn(layout::Vector, layout::Vector) -> f64 = <layout::Vector>::dot; call(a, b) } };
const _: () = { fn promise(value: &layout::Vector) { match value {
    layout::Vector { x, y } => { has_type::<f64>(x); has_type::<f64>(y); }
} } };
const _: () = { fn promise(value: layout::Vector) -> impl Clone + Copy + Default + From<layout::MapPoint> + From<layout::Spot> + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::ops::Add<Output = layout::Vector> + std::ops::Mul<f64, Output = layout::Vector> + std::ops::Neg<Output = layout::Vector> + std::ops::Sub<Output = layout::Vector> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &layout::Waiver) { match value {
    layout::Waiver { code, element, message, reason, .. } => { has_type::<layout::Code>(code); has_type::<Option<layout::Id>>(element); has_type::<String>(message); has_type::<String>(reason); }
} } };
const _: () = { fn promise(value: layout::Waiver) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::Waiver) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Diagnostic, b: &'e1 str) -> layout::Waiver { let call: fn(&'e0 layout::Diagnostic, &'e1 str) -> layout::Waiver = <layout::Waiver>::new; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Waiver, b: &'e1 layout::Diagnostic) -> bool { let call: fn(&'e0 layout::Waiver, &'e1 layout::Diagnostic) -> bool = <layout::Waiver>::covers; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> layout::Schematic { let call: fn(&'e0 layout::Project) -> layout::Schematic = layout::arrange; call(a) } };
const _: () = { fn promise(a: Vec<layout::Spot>) -> Vec<layout::Spot> { let call: fn(Vec<layout::Spot>) -> Vec<layout::Spot> = layout::corners_of; call(a) } };
const _: () = { fn promise<'p>(a: impl Iterator<Item = &'p layout::Range>, b: std::ops::Range<layout::Length>) -> Vec<std::ops::Range<layout::Length>> { let call: fn(_, std::ops::Range<layout::Length>) -> Vec<std::ops::Range<layout::Length>> = layout::gaps; call(a, b) } };
const _: () = { use layout::lab as _; };
const _: () = { fn promise(value: &layout::lab::Action) { match value {
    layout::lab::Action::Centre(_0) => { has_type::<layout::lab::Order>(_0); }
    layout::lab::Action::Confirm => { }
    layout::lab::Action::Withdraw => { }
    layout::lab::Action::Local(_0) => { has_type::<layout::lab::Order>(_0); }
    layout::lab::Action::Place(_0) => { has_type::<layout::lab::Placing>(_0); }
    layout::lab::Action::Remove(_0) => { has_type::<u32>(_0); }
    layout::lab::Action::Break(_0) => { has_type::<layout::lab::Fault>(_0); }
    layout::lab::Action::Repair(_0) => { has_type::<layout::lab::Fault>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: layout::lab::Action) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Action) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Action::*; };
const _: () = { discriminants!(layout::lab::Control: Radio = 0, SpeedCodes = 1, Balises = 2, OnSight = 3); };
const _: () = { fn promise(value: &layout::lab::Control) { match value {
    layout::lab::Control::Radio => { }
    layout::lab::Control::SpeedCodes => { }
    layout::lab::Control::Balises => { }
    layout::lab::Control::OnSight => { }
} } };
const _: () = { fn promise(value: layout::lab::Control) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Control) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Control::*; };
const _: () = { fn promise(value: &layout::lab::Fault) { match value {
    layout::lab::Fault::Jam(_0) => { has_type::<layout::lab::Machine>(_0); }
    layout::lab::Fault::NoDetection(_0) => { has_type::<layout::lab::Machine>(_0); }
    layout::lab::Fault::Lamp(_0) => { has_type::<layout::Id>(_0); }
    layout::lab::Fault::StuckOccupied(_0) => { has_type::<String>(_0); }
    layout::lab::Fault::StuckClear(_0) => { has_type::<String>(_0); }
    layout::lab::Fault::Drop(_0) => { has_type::<layout::lab::Link>(_0); }
    layout::lab::Fault::Delay(_0, _1) => { has_type::<layout::lab::Link>(_0); has_type::<u32>(_1); }
    layout::lab::Fault::Repeat(_0) => { has_type::<layout::lab::Link>(_0); }
    layout::lab::Fault::Corrupt(_0) => { has_type::<layout::lab::Link>(_0); }
    layout::lab::Fault::MemoryFlip(_0) => { has_type::<u8>(_0); }
    layout::lab::Fault::Restart(_0) => { has_type::<layout::lab::GroundUnit>(_0); }
    layout::lab::Fault::OtherRelease(_0) => { has_type::<layout::lab::GroundUnit>(_0); }
    layout::lab::Fault::IgnoreLimits(_0) => { has_type::<u32>(_0); }
    _ => {}
} } };
const _: () = { fn promise(value: layout::lab::Fault) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Fault) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Fault::*; };
const _: () = { const fn promise(a: layout::lab::GroundUnit) -> &'static str { <layout::lab::GroundUnit>::noun(a) } };
const _: () = { const fn promise(a: layout::lab::GroundUnit) -> layout::UnitKind { <layout::lab::GroundUnit>::kind(a) } };
const _: () = { discriminants!(layout::lab::GroundUnit: Interlocking = 0, Atc = 1, Ctc = 2, Rbc = 3); };
const _: () = { fn promise() { has_type::<[layout::lab::GroundUnit; 4]>(&const { <layout::lab::GroundUnit>::ALL }) } };
const _: () = { fn promise(a: layout::lab::GroundUnit) -> &'static str { let call: fn(layout::lab::GroundUnit) -> &'static str = <layout::lab::GroundUnit>::noun; call(a) } };
const _: () = { fn promise(a: layout::lab::GroundUnit) -> layout::UnitKind { let call: fn(layout::lab::GroundUnit) -> layout::UnitKind = <layout::lab::GroundUnit>::kind; call(a) } };
const _: () = { fn promise(value: &layout::lab::GroundUnit) { match value {
    layout::lab::GroundUnit::Interlocking => { }
    layout::lab::GroundUnit::Atc => { }
    layout::lab::GroundUnit::Ctc => { }
    layout::lab::GroundUnit::Rbc => { }
} } };
const _: () = { fn promise(value: layout::lab::GroundUnit) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::GroundUnit) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::GroundUnit::*; };
const _: () = { discriminants!(layout::lab::Lie: Left = 0, Right = 1, Passable = 2, Derailing = 3); };
const _: () = { fn promise(value: &layout::lab::Lie) { match value {
    layout::lab::Lie::Left => { }
    layout::lab::Lie::Right => { }
    layout::lab::Lie::Passable => { }
    layout::lab::Lie::Derailing => { }
} } };
const _: () = { fn promise(value: layout::lab::Lie) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Lie) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Lie::*; };
const _: () = { const fn promise(a: layout::lab::Link) -> layout::lab::GroundUnit { <layout::lab::Link>::far_end(a) } };
const _: () = { discriminants!(layout::lab::Link: Atc = 0, Ctc = 1, Rbc = 2); };
const _: () = { fn promise() { has_type::<[layout::lab::Link; 3]>(&const { <layout::lab::Link>::ALL }) } };
const _: () = { fn promise(a: layout::lab::Link) -> layout::lab::GroundUnit { let call: fn(layout::lab::Link) -> layout::lab::GroundUnit = <layout::lab::Link>::far_end; call(a) } };
const _: () = { fn promise(value: &layout::lab::Link) { match value {
    layout::lab::Link::Atc => { }
    layout::lab::Link::Ctc => { }
    layout::lab::Link::Rbc => { }
} } };
const _: () = { fn promise(value: layout::lab::Link) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Link) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Link::*; };
const _: () = { fn promise(value: &layout::lab::Machine) { match value {
    layout::lab::Machine { id, blades } => { has_type::<layout::Id>(id); has_type::<Option<char>>(blades); }
} } };
const _: () = { fn promise(value: layout::lab::Machine) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Machine) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::lab::Order) { match value {
    layout::lab::Order::Set(_0) => { has_type::<layout::RouteKey>(_0); }
    layout::lab::Order::Cancel(_0) => { has_type::<layout::Id>(_0); }
    layout::lab::Order::Throw(_0, _1) => { has_type::<layout::lab::Machine>(_0); has_type::<layout::lab::Lie>(_1); }
    layout::lab::Order::TakeControl => { }
    layout::lab::Order::GiveControl => { }
} } };
const _: () = { fn promise(value: layout::lab::Order) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Order) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Order::*; };
const _: () = { fn promise(value: &layout::lab::Outcome) { match value {
    layout::lab::Outcome { cleared, passed, .. } => { has_type::<Vec<layout::RouteKey>>(cleared); has_type::<Vec<layout::Id>>(passed); }
} } };
const _: () = { fn promise(value: layout::lab::Outcome) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Outcome) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::lab::Placing) { match value {
    layout::lab::Placing { number, train, signal, control, length_m } => { has_type::<u32>(number); has_type::<layout::Id>(train); has_type::<layout::Id>(signal); has_type::<layout::lab::Control>(control); has_type::<Option<layout::Metres>>(length_m); }
} } };
const _: () = { fn promise(value: layout::lab::Placing) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Placing) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise(value: &layout::lab::Script) { match value {
    layout::lab::Script { name, voting, steps, until_ms, outcome, .. } => { has_type::<String>(name); has_type::<layout::lab::Voting>(voting); has_type::<Vec<layout::lab::Step>>(steps); has_type::<u32>(until_ms); has_type::<Option<layout::lab::Outcome>>(outcome); }
} } };
const _: () = { fn promise(value: layout::lab::Script) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Script) -> impl serde::Deserialize<'de> { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::lab::Script) -> String { let call: fn(&'e0 layout::lab::Script) -> String = <layout::lab::Script>::to_json; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Result<layout::lab::Script, layout::ReadError> { let call: fn(&'e0 str) -> Result<layout::lab::Script, layout::ReadError> = <layout::lab::Script>::from_json; call(a) } };
const _: () = { fn promise(value: &layout::lab::Step) { match value {
    layout::lab::Step { at_ms, action } => { has_type::<u32>(at_ms); has_type::<layout::lab::Action>(action); }
} } };
const _: () = { fn promise(value: layout::lab::Step) -> impl Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Step) -> impl serde::Deserialize<'de> { value } };
const _: () = { discriminants!(layout::lab::Voting: TwoOfTwo = 0, TwoOfThree = 1); };
const _: () = { fn promise(value: &layout::lab::Voting) { match value {
    layout::lab::Voting::TwoOfTwo => { }
    layout::lab::Voting::TwoOfThree => { }
} } };
const _: () = { fn promise(value: layout::lab::Voting) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'de>(value: layout::lab::Voting) -> impl serde::Deserialize<'de> { value } };
const _: () = { use layout::lab::Voting::*; };
const _: () = { use layout::map as _; };
const _: () = { fn promise(value: &layout::map::Atlas) { match value {
    layout::map::Atlas { .. } => { }
} } };
const _: () = { fn promise(value: layout::map::Atlas) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::map::Atlas, b: &'e1 layout::Project, c: impl Fn(layout::Vector) -> bool) -> std::collections::BTreeSet<layout::Id> { let call: fn(&'e0 layout::map::Atlas, &'e1 layout::Project, _) -> std::collections::BTreeSet<layout::Id> = <layout::map::Atlas>::tracks_in; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> layout::map::Atlas { let call: fn(&'e0 layout::Project) -> layout::map::Atlas = <layout::map::Atlas>::new; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Atlas) -> bool { let call: fn(&'e0 layout::map::Atlas) -> bool = <layout::map::Atlas>::is_empty; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Atlas, b: usize) -> Option<&'e0 layout::map::Course> { let call: fn(&'e0 layout::map::Atlas, usize) -> Option<&'e0 layout::map::Course> = <layout::map::Atlas>::course; call(a, b) } };
const _: () = { fn promise<'p, 'e0, 'e1>(a: &'e0 layout::map::Atlas, b: &'p layout::Project, c: &'e1 str, d: layout::Length) -> Option<layout::map::Location<'p>> { let call: fn(&'e0 layout::map::Atlas, &'p layout::Project, &'e1 str, layout::Length) -> Option<layout::map::Location<'p>> = <layout::map::Atlas>::locate; call(a, b, c, d) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 layout::map::Atlas, b: &'p layout::Project, c: layout::Vector, d: usize) -> Vec<(layout::map::Location<'p>, f64)> { let call: fn(&'e0 layout::map::Atlas, &'p layout::Project, layout::Vector, usize) -> Vec<(layout::map::Location<'p>, f64)> = <layout::map::Atlas>::nearest; call(a, b, c, d) } };
const _: () = { fn promise(a: impl IntoIterator<Item = layout::map::Curve>) -> Option<layout::map::Course> { let call: fn(_) -> Option<layout::map::Course> = <layout::map::Course>::new; call(a) } };
const _: () = { fn promise(value: &layout::map::Course) { match value {
    layout::map::Course { .. } => { }
} } };
const _: () = { fn promise(value: layout::map::Course) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::map::Course, b: &'e1 layout::map::Course) -> Option<layout::Side> { let call: fn(&'e0 layout::map::Course, &'e1 layout::map::Course) -> Option<layout::Side> = <layout::map::Course>::side_from; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::map::Course, b: f64, c: &'e1 layout::Track) -> layout::Length { let call: fn(&'e0 layout::map::Course, f64, &'e1 layout::Track) -> layout::Length = <layout::map::Course>::offset; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::map::Course, b: layout::Length, c: &'e1 layout::Track) -> f64 { let call: fn(&'e0 layout::map::Course, layout::Length, &'e1 layout::Track) -> f64 = <layout::map::Course>::along; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 [layout::Vector]) -> Option<layout::map::Course> { let call: fn(&'e0 [layout::Vector]) -> Option<layout::map::Course> = <layout::map::Course>::through; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Plan) -> Option<layout::map::Course> { let call: fn(&'e0 layout::Plan) -> Option<layout::map::Course> = <layout::map::Course>::of; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course) -> &'e0 [layout::map::Curve] { let call: fn(&'e0 layout::map::Course) -> &'e0 [layout::map::Curve] = <layout::map::Course>::curves; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course) -> f64 { let call: fn(&'e0 layout::map::Course) -> f64 = <layout::map::Course>::length; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course) -> impl Iterator<Item = (f64, &'e0 layout::map::Curve)> { let call: fn(&'e0 layout::map::Course) -> _ = <layout::map::Course>::placed; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: f64) -> Vec<layout::Vector> { let call: fn(&'e0 layout::map::Course, f64) -> Vec<layout::Vector> = <layout::map::Course>::points; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: f64) -> layout::map::Pose { let call: fn(&'e0 layout::map::Course, f64) -> layout::map::Pose = <layout::map::Course>::at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: f64, c: f64) -> Option<layout::map::Course> { let call: fn(&'e0 layout::map::Course, f64, f64) -> Option<layout::map::Course> = <layout::map::Course>::part; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: layout::End) -> layout::map::Course { let call: fn(&'e0 layout::map::Course, layout::End) -> layout::map::Course = <layout::map::Course>::from_end; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: layout::Vector) -> layout::map::Nearest { let call: fn(&'e0 layout::map::Course, layout::Vector) -> layout::map::Nearest = <layout::map::Course>::nearest; call(a, b) } };
const _: () = { fn promise(a: layout::Vector, b: layout::Vector) -> layout::map::Curve { let call: fn(layout::Vector, layout::Vector) -> layout::map::Curve = <layout::map::Curve>::straight; call(a, b) } };
const _: () = { fn promise(a: layout::map::Pose, b: layout::Vector) -> layout::map::Curve { let call: fn(layout::map::Pose, layout::Vector) -> layout::map::Curve = <layout::map::Curve>::arc; call(a, b) } };
const _: () = { fn promise(a: layout::map::Pose, b: layout::map::Pose) -> Option<layout::map::Curve> { let call: fn(layout::map::Pose, layout::map::Pose) -> Option<layout::map::Curve> = <layout::map::Curve>::between; call(a, b) } };
const _: () = { fn promise(value: &layout::map::Curve) { match value {
    layout::map::Curve { start, length, curvatures } => { has_type::<layout::map::Pose>(start); has_type::<f64>(length); has_type::<[f64; 2]>(curvatures); }
} } };
const _: () = { fn promise(value: layout::map::Curve) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve) -> layout::map::Curve { let call: fn(&'e0 layout::map::Curve) -> layout::map::Curve = <layout::map::Curve>::reversed; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve) -> layout::map::Pose { let call: fn(&'e0 layout::map::Curve) -> layout::map::Pose = <layout::map::Curve>::end; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve, b: f64) -> f64 { let call: fn(&'e0 layout::map::Curve, f64) -> f64 = <layout::map::Curve>::curvature_at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve, b: f64) -> layout::map::Pose { let call: fn(&'e0 layout::map::Curve, f64) -> layout::map::Pose = <layout::map::Curve>::at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve, b: f64, c: f64) -> layout::map::Curve { let call: fn(&'e0 layout::map::Curve, f64, f64) -> layout::map::Curve = <layout::map::Curve>::part; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Curve, b: layout::Vector, c: f64) -> f64 { let call: fn(&'e0 layout::map::Curve, layout::Vector, f64) -> f64 = <layout::map::Curve>::foot; call(a, b, c) } };
const _: () = { fn promise<'t0>(value: layout::map::Curve) -> impl From<&'t0 layout::GeoLink> { value } };
const _: () = { fn promise(value: &layout::map::Degrees) { match value {
    layout::map::Degrees { longitude, latitude } => { has_type::<f64>(longitude); has_type::<f64>(latitude); }
} } };
const _: () = { fn promise(value: layout::map::Degrees) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise() { has_type::<f64>(&const { layout::map::FINEST_TOLERANCE }) } };
const _: () = { fn promise(a: layout::map::Degrees) -> layout::map::Grid { let call: fn(layout::map::Degrees) -> layout::map::Grid = <layout::map::Grid>::around; call(a) } };
const _: () = { fn promise(a: layout::map::Grid) -> String { let call: fn(layout::map::Grid) -> String = <layout::map::Grid>::name; call(a) } };
const _: () = { fn promise(a: layout::map::Grid, b: layout::Vector) -> layout::map::Degrees { let call: fn(layout::map::Grid, layout::Vector) -> layout::map::Degrees = <layout::map::Grid>::unproject; call(a, b) } };
const _: () = { fn promise(a: layout::map::Grid, b: layout::map::Degrees) -> layout::Vector { let call: fn(layout::map::Grid, layout::map::Degrees) -> layout::Vector = <layout::map::Grid>::project; call(a, b) } };
const _: () = { fn promise(value: &layout::map::Grid) { match value {
    layout::map::Grid { .. } => { }
} } };
const _: () = { fn promise(value: layout::map::Grid) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> Option<layout::map::Grid> { let call: fn(&'e0 str) -> Option<layout::map::Grid> = <layout::map::Grid>::named; call(a) } };
const _: () = { fn promise<'p>(value: &layout::map::Location<'p>) { match value {
    layout::map::Location { track, offset, pose, height, .. } => { has_type::<&'p layout::Track>(track); has_type::<layout::Length>(offset); has_type::<layout::map::Pose>(pose); has_type::<Option<layout::Length>>(height); }
} } };
const _: () = { fn promise<'p>(value: layout::map::Location<'p>) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &layout::map::Nearest) { match value {
    layout::map::Nearest { along, distance } => { has_type::<f64>(along); has_type::<f64>(distance); }
} } };
const _: () = { fn promise(value: layout::map::Nearest) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(a: layout::Vector, b: layout::Vector) -> layout::map::Pose { let call: fn(layout::Vector, layout::Vector) -> layout::map::Pose = <layout::map::Pose>::toward; call(a, b) } };
const _: () = { fn promise(a: layout::map::Pose) -> layout::Bearing { let call: fn(layout::map::Pose) -> layout::Bearing = <layout::map::Pose>::bearing; call(a) } };
const _: () = { fn promise(a: layout::map::Pose) -> layout::Vector { let call: fn(layout::map::Pose) -> layout::Vector = <layout::map::Pose>::direction; call(a) } };
const _: () = { fn promise(a: layout::map::Pose) -> layout::map::Pose { let call: fn(layout::map::Pose) -> layout::map::Pose = <layout::map::Pose>::reversed; call(a) } };
const _: () = { fn promise(a: layout::map::Pose, b: layout::map::Pose) -> f64 { let call: fn(layout::map::Pose, layout::map::Pose) -> f64 = <layout::map::Pose>::turn_to; call(a, b) } };
const _: () = { fn promise(value: &layout::map::Pose) { match value {
    layout::map::Pose { point, heading } => { has_type::<layout::Vector>(point); has_type::<f64>(heading); }
} } };
const _: () = { fn promise(value: layout::map::Pose) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::map::Course, b: f64) -> Vec<layout::map::Curve> { let call: fn(&'e0 layout::map::Course, f64) -> Vec<layout::map::Curve> = layout::map::fit; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 str, b: &'e1 str) -> std::cmp::Ordering { let call: fn(&'e0 str, &'e1 str) -> std::cmp::Ordering = layout::natural_order; call(a, b) } };
const _: () = { use layout::typed as _; };
const _: () = { fn promise<T>(value: &layout::typed::Entered<T>) { has_type::<Result<T, String>>(value) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> bool { let call: fn(&'e0 str) -> bool = layout::typed::could_group; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> layout::typed::Entered<layout::Gradient> { let call: fn(&'e0 str) -> layout::typed::Entered<layout::Gradient> = layout::typed::gradient; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> layout::typed::Entered<layout::Length> { let call: fn(&'e0 str) -> layout::typed::Entered<layout::Length> = layout::typed::kilometrage; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> layout::typed::Entered<layout::Length> { let call: fn(&'e0 str) -> layout::typed::Entered<layout::Length> = layout::typed::length; call(a) } };
const _: () = { fn promise<'e0, T>(a: &'e0 str, b: impl Fn(&str) -> layout::typed::Entered<T>) -> layout::typed::Entered<Option<T>> { let call: fn(&'e0 str, _) -> layout::typed::Entered<Option<T>> = layout::typed::optional::<T>; call(a, b) } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 str, b: &'e1 [(&'e2 str, f64)]) -> layout::typed::Entered<f64> { let call: fn(&'e0 str, &'e1 [(&'e2 str, f64)]) -> layout::typed::Entered<f64> = layout::typed::quantity; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 str) -> layout::typed::Entered<layout::Speed> { let call: fn(&'e0 str) -> layout::typed::Entered<layout::Speed> = layout::typed::speed; call(a) } };
const _: () = { fn promise<'e0, 'e1, T: TryFrom<u64>>(a: &'e0 str, b: &'e1 str) -> layout::typed::Entered<T> { let call: fn(&'e0 str, &'e1 str) -> layout::typed::Entered<T> = layout::typed::whole::<T>; call(a, b) } };
