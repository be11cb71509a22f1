//! Tells plotting programs how to draw in this terminal.
//!
//! Variables do what they can. What depends on the program's version, or on what it is started
//! inside, is settled by a launcher at the moment it starts.

mod abilities;
mod environment;
mod gnuplot;
mod launchers;
mod matplotlib;
mod programs;
pub mod ssh;
pub mod state;

pub use abilities::{Abilities, Medium, TekModel};
pub use environment::Environment;
pub use launchers::Launch;
pub use programs::{adapt, announce, keep_launchers_through_login, launcher_names};

/// The setting `plots`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Plots {
    #[default]
    Auto,
    Vectors,
    Pixels,
    Off,
}

impl Plots {
    pub const NAMED: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("vectors", Self::Vectors),
        ("pixels", Self::Pixels),
        ("off", Self::Off),
    ];
}
