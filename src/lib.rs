//! tekwrap shows Tektronix and Sixel graphics inside any terminal.
//!
//! The command line is the public interface. This library exists for the binary, the benchmarks
//! and the fuzzers, and promises nothing; `docs/architecture.md` describes its parts.

mod app;
mod ascii;
mod export;
#[doc(hidden)]
pub mod harness;
mod host;
mod line;
mod picture;
mod sixel;
mod tek;
mod terminal;
mod ui;
mod vt;

#[doc(hidden)]
pub use app::main;
