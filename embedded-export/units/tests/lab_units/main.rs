//! Each unit alone, through its public interface. The test plays whatever is at the far end of its
//! links.
//!
//! [`station`] builds the images, [`peers`] speaks the framed links, and [`authority`] the trains'
//! telegram.

mod atc;
mod authority;
mod balises;
mod boot;
mod ctc;
mod interlocking;
mod listing;
mod onboard;
mod peers;
mod rbc;
mod station;
