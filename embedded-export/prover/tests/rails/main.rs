//! Reads the rails of small layouts, and of whole projects.

mod edits;
mod errors;
mod flanks;
mod fouling;
mod local_areas;
mod overlaps;
mod paths;
mod rule_book;
mod sections;
mod stopping;
mod text;
mod whole_projects;
