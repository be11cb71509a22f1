//! tekwrap shows Tektronix and Sixel graphics inside any terminal.
//!
//! The command line is the public interface. This library exists for the binary, the benchmarks
//! and the fuzzers, and promises nothing; `docs/architecture.md` describes its parts.

mod ascii;
mod commands;
mod export;
mod failure;
mod files;
mod graphics;
#[doc(hidden)]
pub mod harness;
mod host;
mod kermit;
mod line;
mod picture;
mod plots;
mod scene;
mod session;
mod settings;
mod shell;
mod source;
mod sys;
mod terminal;
mod ui;
mod vt;

#[doc(hidden)]
pub use commands::main;
