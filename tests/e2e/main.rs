//! End-to-end tests of the built binary, in one crate so that they link once.
//!
//! `cargo test` runs those that need only a POSIX system. The ignored ones need the packages that
//! `.ci/run` installs, and the corpus in the folder that `TEKWRAP_CORPUS` names.

#![cfg(unix)]

mod support;

mod animations;
mod architecture;
mod callers;
mod child;
mod colors;
mod corpus;
mod crosshair;
mod daily;
mod demo;
mod doctor;
mod emulations;
mod fixed_size;
mod formats;
mod host_quirks;
mod images_in;
mod in_screen;
mod input;
mod junk;
mod keeping;
mod kermit_files;
mod kermit_transfer;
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
mod old_ways;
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
mod regis;
mod remote_setup;
mod render;
mod resizing;
mod restoring;
mod saved_files;
mod settings;
mod sharing;
mod shells;
mod show;
mod sixel_cells;
mod sixel_in_tmux;
mod sixel_rules;
mod stroked_labels;
mod suspending;
mod tek_geometry;
mod tek_inputs;
mod tek_programs;
mod text;
mod tmux_host;
mod transfers;
mod twins;
mod viewer;
mod vt340_captures;
mod vttest;
