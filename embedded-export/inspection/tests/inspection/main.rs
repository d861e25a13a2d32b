mod compare_generated;
mod compare_site;
mod support;
