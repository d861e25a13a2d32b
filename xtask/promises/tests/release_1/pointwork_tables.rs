// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { discriminants!(tables::DecimalMark: Point = 0, Comma = 1); };
const _: () = { fn promise(value: &tables::DecimalMark) { match value {
    tables::DecimalMark::Point => { }
    tables::DecimalMark::Comma => { }
} } };
const _: () = { fn promise(value: tables::DecimalMark) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use tables::DecimalMark::*; };
const _: () = { fn promise(value: &tables::Options) { match value {
    tables::Options { encoding, decimal_mark } => { has_type::<Option<String>>(encoding); has_type::<Option<tables::DecimalMark>>(decimal_mark); }
} } };
const _: () = { fn promise(value: tables::Options) -> impl Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &tables::Report) { match value {
    tables::Report { read, assumed, skipped, .. } => { has_type::<Vec<String>>(read); has_type::<Vec<String>>(assumed); has_type::<Vec<String>>(skipped); }
} } };
const _: () = { fn promise(value: tables::Report) -> impl Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &tables::TableError) { match value {
    tables::TableError { file, place, cause, .. } => { has_type::<String>(file); has_type::<Option<String>>(place); has_type::<String>(cause); }
} } };
const _: () = { fn promise(value: tables::TableError) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1, 'e2, 'e3, 'e4>(a: &'e0 mut layout::Change<'e1>, b: &'e2 [u8], c: &'e3 str, d: &'e4 tables::Options) -> Result<tables::Report, tables::TableError> { let call: fn(&'e0 mut layout::Change<'e1>, &'e2 [u8], &'e3 str, &'e4 tables::Options) -> Result<tables::Report, tables::TableError> = tables::apply; call(a, b, c, d) } };
const _: () = { fn promise<'e0>(a: &'e0 [u8]) -> bool { let call: fn(&'e0 [u8]) -> bool = tables::is_table; call(a) } };
