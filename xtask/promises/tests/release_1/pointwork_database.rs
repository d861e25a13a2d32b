// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> { let call: fn(&'e0 layout::Project) -> Result<layout::Exported, layout::ExportError> = database::geojson; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> layout::Exported { let call: fn(&'e0 layout::Project) -> layout::Exported = database::sql; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Result<layout::Exported<Vec<u8>>, layout::ExportError> { let call: fn(&'e0 layout::Project) -> Result<layout::Exported<Vec<u8>>, layout::ExportError> = database::sqlite; call(a) } };
