//! The evaluator, on small sets of equations that have nothing to do with railways.

mod channel;
mod equations;
mod quiet_cycles;
mod roles;
mod starting;
mod timers;
