mod big_tables;
mod compare;
mod compare_edits;
mod interfaces;
mod overlaps;
mod spreadsheets;
mod stations;
mod support;
