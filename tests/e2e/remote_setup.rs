//! `tekwrap remote-setup`, with a folder for the far end's home.

use crate::support::ensure;
use crate::support::host::{Host, Window};
use crate::support::profile::Profile;
use crate::support::sandbox::{Outcome, Sandbox};
use crate::support::sshd::Sshd;

/// It says that it is of another kind, so that no program is copied.
const SSH: &str = r#"#!/bin/sh
echo "noise from a start-up file"
export HOME="$PWD/far home" SHELL=$FAR_SHELL
unset XDG_CONFIG_HOME
exec sh
"#;
const PRINT: &str = r#"echo "[$GNUTERM|$PGPLOT_DEV]" `sh -c "command -v tekwrap-filter" | wc -l`"#;

fn prepare(sandbox: &Sandbox) {
    sandbox.write("ssh", SSH).write("uname", "#!/bin/sh\necho Other kind\n");
    sandbox.output("mkdir bin 'far home'; cp ssh uname bin; chmod +x bin/*");
}

fn run(sandbox: &Sandbox, shell: &str, answer: &str, arguments: &str) -> Outcome {
    sandbox.run(&format!("echo {answer} | FAR_SHELL=/bin/{shell} PATH=$PWD/bin:$PATH tekwrap remote-setup {arguments}"))
}

fn files(sandbox: &Sandbox) -> String {
    sandbox.output("cd 'far home'; find . ! -type d | sort | while read -r f; do ls -l \"$f\" | cut -c-10; cksum \"$f\"; done")
}

#[test]
fn a_program_that_is_named_is_copied_to_another_kind_of_system() {
    let sandbox = Sandbox::new();
    prepare(&sandbox);
    sandbox.write("static", "#!/bin/sh\necho tekwrap 9\n");
    let outcome = run(&sandbox, "sh", "y", "--program static far");
    assert!(outcome.stdout.contains("in tmux and screen too"), "{outcome:?}");
    sandbox.output("cmp static \"$(find 'far home' -type f -name tekwrap)\"");
    assert_eq!(run(&sandbox, "sh", "y", "--program missing far").status, 1);
}

#[test]
fn undoing_leaves_the_very_same_files_even_after_two_runs() {
    for (shell, before, profile) in [
        ("sh", ":", ".profile"),
        ("sh", r"printf 'a\n\n' >.profile; chmod 600 .profile", ".profile"),
        ("bash", r"printf 'a\351' >.bash_profile; : >.profile", ".bash_profile"),
        ("bash", ": >real; ln -s real .bash_login", ".bash_login"),
        ("zsh", "echo a >.profile", ".zprofile"),
        ("tcsh", "echo a >.login", ".login"),
        ("fish", ":", ".config/fish/conf.d/tekwrap.fish"),
    ] {
        let sandbox = Sandbox::new();
        prepare(&sandbox);
        sandbox.output(&format!("cd 'far home'; {before}"));
        let original = files(&sandbox);
        let first = run(&sandbox, shell, "y", "far");
        assert!(
            first.status == 0 && first.stdout.contains(&format!("far home/{profile}:")),
            "{first:?}"
        );
        let installed = files(&sandbox);
        assert_eq!(
            sandbox.text(&format!("far home/{profile}")).matches("added by tekwrap").count(),
            1
        );
        assert_eq!(run(&sandbox, shell, "", "--yes -p 22 far").status, 0);
        assert_eq!(files(&sandbox), installed);
        assert_eq!(run(&sandbox, shell, "y", "far --undo").status, 0);
        assert_eq!(files(&sandbox), original, "{shell} {before}");
    }
}

#[test]
fn undoing_keeps_what_the_user_has_added_since() {
    let sandbox = Sandbox::new();
    prepare(&sandbox);
    sandbox.write("far home/.profile", "before");
    run(&sandbox, "sh", "y", "far");
    sandbox.output("echo after >>'far home/.profile'");
    run(&sandbox, "sh", "y", "--undo far");
    assert_eq!(sandbox.text("far home/.profile"), "before\nafter\n");
}

#[test]
fn nothing_is_written_without_consent_or_where_it_would_do_harm() {
    for (profile, answer, arguments, status, message) in [
        ("a\n", "n", "far", 1, "nothing was changed"),
        ("a\n", "", "far", 1, "nothing was changed"),
        ("a \\\n", "y", "far", 1, "ends in a backslash"),
        ("a\n", "y", "far ls", 2, "name one host"),
        ("a\n", "y", "--und far", 2, "name one host"),
    ] {
        let sandbox = Sandbox::new();
        prepare(&sandbox);
        let original = files(sandbox.write("far home/.profile", profile));
        let outcome = run(&sandbox, "sh", answer, arguments);
        assert!(outcome.status == status && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(files(&sandbox), original);
    }
}

#[test]
#[ignore = "needs zsh, fish and tcsh"]
fn every_shell_gets_the_variables_in_tekwrap_and_nowhere_else() {
    for shell in ["sh", "bash", "zsh", "fish", "tcsh"] {
        for (wrapper, passed, expected) in [
            ("tekwrap --plots vectors", r#"LC_TEKWRAP="$LC_TEKWRAP""#, "[tek410x|/xterm] 1"),
            ("tekwrap", "GNUTERM=qt", "[qt|/xterm] 1"),
            ("", "GNUTERM=a PGPLOT_DEV=b", "[a|b] 0"),
        ] {
            let mut host = Host::new(Profile::KITTY);
            host.sandbox.require(shell);
            prepare(&host.sandbox);
            assert_eq!(run(&host.sandbox, shell, "y", "far").status, 0);
            let read =
                if shell == "tcsh" { "-c 'source ~/.login; sh print'" } else { "-l -c 'sh print'" };
            let login = format!(
                r#"env -i HOME="$PWD/far home" PATH="$PATH" TERM=xterm {passed} {shell} {read}"#
            );
            host.sandbox.write("print", PRINT).write("login", login);
            host.start(&format!("{wrapper} sh login")).finish();
            assert_eq!(host.display.text().trim(), expected, "{shell} {wrapper}");
        }
    }
}

#[test]
#[ignore = "needs gnuplot, ssh and sshd"]
fn after_it_a_plain_login_has_plots_with_legible_labels() {
    let mut host =
        Host::with_window(Profile::TEXT_ONLY, Window { cols: 120, rows: 40, ..Window::STANDARD });
    host.sandbox.require("gnuplot");
    let mut server = Sshd::listen(&host.sandbox);
    host.sandbox
        .output("printf '\nAcceptEnv LC_*' >>sshd_config; printf '\nSendEnv LC_*' >>ssh_config");
    let set_up = Sshd::SSH.replacen("ssh", "tekwrap remote-setup", 1);
    host.start(&format!("{set_up} && exec tekwrap {}", Sshd::SSH));
    server.accept();
    host.wait_for("Go ahead?").send("y\r").wait_for("in tmux and screen too");
    server.accept();
    host.send("gnuplot -e \"set title 'Leg'.'ible'; plot x\"\r").wait_for("Legible");
    host.wait_until(|display| ensure(display.has_braille(), display.text()));
}
