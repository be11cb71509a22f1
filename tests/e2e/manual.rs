//! The man page and the completion scripts.

use crate::support::sandbox::Sandbox;

#[test]
fn they_know_the_subcommands_and_their_options() {
    let sandbox = Sandbox::new();
    let page = sandbox.output("tekwrap manual");
    assert!(
        [".TH tekwrap 1", "TEKWRAP SERIAL", r"\-\-framing"].iter().all(|part| page.contains(part)),
        "{page}"
    );
    assert!(sandbox.output("tekwrap completions bash").contains("--framing"));
}
