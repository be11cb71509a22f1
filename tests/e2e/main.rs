//! End-to-end tests of the built binary, in one crate so that they link once.
//!
//! `cargo test` runs those that need only a POSIX system. The ignored ones need the packages that
//! `.ci/run` installs, and the corpus in the folder that `TEKWRAP_CORPUS` names.

mod support;

mod child;
mod corpus;
mod demo;
mod input;
mod pictures;
mod pipes;
mod probing;
mod real_terminals;
mod render;
mod restoring;
mod text;
mod tmux_host;
