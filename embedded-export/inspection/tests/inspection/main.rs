mod compare_generated;
mod compare_site;
mod logic;
mod support;
