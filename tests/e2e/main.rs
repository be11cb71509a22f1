//! End-to-end tests of the built binary, in one crate so that they link once.
//!
//! `cargo test` runs those that need only a POSIX system. The ignored ones need the packages that
//! `.ci/run` installs, and the corpus in the folder that `TEKWRAP_CORPUS` names.

mod support;

mod animations;
mod architecture;
mod callers;
mod child;
mod colors;
mod corpus;
mod crosshair;
mod demo;
mod doctor;
mod emulations;
mod fixed_size;
mod formats;
mod images_in;
mod in_screen;
mod input;
mod junk;
mod kermit_files;
mod keyboard_protocols;
mod limits;
mod line_errors;
mod lines;
mod local_features;
mod log;
mod manual;
mod menu;
mod menu_actions;
mod models;
mod multiplexers;
mod notices;
mod passing_on;
mod pictures;
mod pipes;
mod pitfalls;
mod placeholders;
mod playing;
mod plots;
mod printer;
mod probing;
mod real_sixel;
mod real_terminals;
mod remote_setup;
mod render;
mod resizing;
mod restoring;
mod saved_files;
mod settings;
mod sharing;
mod show;
mod sixel_cells;
mod sixel_in_tmux;
mod sixel_rules;
mod suspending;
mod tek_geometry;
mod tek_inputs;
mod tek_programs;
mod text;
mod tmux_host;
mod transfers;
mod viewer;
mod vt340_captures;
mod vttest;
