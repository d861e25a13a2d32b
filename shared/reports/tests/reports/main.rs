mod compare;
mod overlaps;
mod spreadsheets;
mod stations;
mod support;
