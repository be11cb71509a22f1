//! `THIRD-PARTY.md` against what is linked.

use std::collections::BTreeSet;
use std::process::Command;

#[test]
#[ignore = "the notices describe the build on Debian"]
fn every_crate_in_the_binary_is_named_and_no_other() {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--frozen", "--edges", "normal,no-proc-macro", "--prefix", "none"])
        .output()
        .unwrap();
    let tree = String::from_utf8(tree.stdout).unwrap();
    let linked: BTreeSet<_> =
        tree.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();

    let (_, table) = include_str!("../../THIRD-PARTY.md").split_once("|---|---|\n| MIT").unwrap();
    let cells = table.lines().filter_map(|row| row.rsplit('|').nth(1));
    let named: BTreeSet<_> = cells.flat_map(|cell| cell.split(',')).map(str::trim).collect();
    assert_eq!(linked, named);
}
