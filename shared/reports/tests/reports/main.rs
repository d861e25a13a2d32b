mod compare;
mod compare_edits;
mod compare_generated;
mod interfaces;
mod overlaps;
mod spreadsheets;
mod stations;
mod support;
