mod compare;
mod interfaces;
mod overlaps;
mod spreadsheets;
mod stations;
mod support;
