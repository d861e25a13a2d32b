//! Reads the rails of small layouts, and of whole projects.

mod whole_projects;
