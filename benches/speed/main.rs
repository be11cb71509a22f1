//! Prints the tables of `docs/performance.md`. Arguments choose the rows by a word of their names.

mod binary;
mod cores;
mod host;
mod images;
mod table;
mod workloads;

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    binary::run();
    images::run();
    cores::run();
}
