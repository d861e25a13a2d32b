// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise<'a>(value: &formats::Options<'a>) { match value {
    formats::Options { railways, progress, .. } => { has_type::<Vec<String>>(railways); has_type::<Option<&'a dyn Fn(f64)>>(progress); }
} } };
const _: () = { fn promise<'a>(value: formats::Options<'a>) -> impl Clone + Default + Unpin { value } };
const _: () = { fn promise<'e0, 'e1, 'e2, 'e3>(a: &'e0 [u8], b: &'e1 str, c: &'e2 formats::Options<'e3>) -> Result<layout::Project, layout::ReadError> { let call: fn(&'e0 [u8], &'e1 str, &'e2 formats::Options<'e3>) -> Result<layout::Project, layout::ReadError> = formats::import; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [u8], b: &'e1 str) -> Result<layout::Project, layout::ReadError> { let call: fn(&'e0 [u8], &'e1 str) -> Result<layout::Project, layout::ReadError> = formats::read_project; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [u8], b: &'e1 str) -> Result<(layout::Scenario, Vec<String>), layout::ReadError> { let call: fn(&'e0 [u8], &'e1 str) -> Result<(layout::Scenario, Vec<String>), layout::ReadError> = formats::read_scenario; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [u8], b: &'e1 str) -> Result<layout::lab::Script, layout::ReadError> { let call: fn(&'e0 [u8], &'e1 str) -> Result<layout::lab::Script, layout::ReadError> = formats::read_script; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> Result<String, layout::ReadError> { let call: fn(&'e0 [u8]) -> Result<String, layout::ReadError> = formats::read_text; call(a) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [u8], b: &'e1 str) -> Result<layout::Train, layout::ReadError> { let call: fn(&'e0 [u8], &'e1 str) -> Result<layout::Train, layout::ReadError> = formats::read_train; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> { let call: fn(&'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> = formats::write_railjson; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> { let call: fn(&'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> = formats::write_railml; call(a) } };
