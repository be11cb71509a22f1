//! tekwrap as the user's shell, and the terminals' shell integration inside it.

use crate::support::desktop::{Desktop, Terminal};
use crate::support::host::Host;
use crate::support::profile::Profile;
use crate::support::sandbox::Sandbox;
use crate::support::{ensure, eventually};

#[test]
fn a_shell_variable_that_names_tekwrap_gives_a_real_shell() {
    let mut host = Host::new(Profile::KITTY);
    host.start("SHELL=$(command -v tekwrap) exec tekwrap");
    host.send("echo $SHELL >shell; exit 7\r");
    assert_eq!(host.finish(), 7);
    assert!(host.sandbox.text("shell").ends_with("sh\n"));
}

#[test]
fn a_shell_that_starts_tekwrap_again_ends_in_sh_with_the_reason() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("looping", "#!/bin/sh\nexec tekwrap\n");
    host.start("chmod +x looping; PS1=prompt: SHELL=$PWD/looping exec tekwrap");
    assert_eq!(host.wait_for("again and again").wait_for("prompt:").send("exit 7\r").finish(), 7);
}

#[test]
fn it_takes_a_shells_options_in_a_terminal() {
    for options in ["-l -c", "-lc", "--login -c", "-elc"] {
        let mut host = Host::new(Profile::KITTY);
        host.sandbox.write(".profile", "GREETING=hello");
        host.start(&format!(
            "exec tekwrap {options} 'echo $GREETING $1 ${{TEKWRAP:+wrapped}}' demo --you"
        ));
        assert_eq!(host.finish(), 0);
        assert!(host.display.text().ends_with("hello --you wrapped"), "{}", host.display.text());
    }
}

#[test]
#[ignore = "needs bash"]
fn a_dash_before_its_name_makes_a_login_shell() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write(".profile", "exit 9");
    assert_eq!(host.start("exec bash -c 'exec -a -tekwrap tekwrap'").finish(), 9);
}

#[test]
fn data_through_a_shells_command_is_not_touched_even_with_bad_settings() {
    let sandbox = Sandbox::new();
    let data: Vec<u8> = (0..=255).cycle().take(100_000).collect();
    sandbox
        .write("data", &data)
        .output("mkdir -p config/tekwrap; echo 'nonsense = 1' >config/tekwrap/config.toml");
    let outcome = sandbox.run("tekwrap -c 'cat; exit 3' <data >copy");
    assert!(outcome.status == 3 && outcome.stderr.contains("nonsense"), "{outcome:?}");
    assert_eq!(sandbox.read("copy"), data);
}

/// The arguments and the environment that a program named `shell` is started with.
fn start_of(shell: &str, variables: &str, arguments: &str) -> String {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write(shell, "#!/bin/sh\n(echo \"arguments=$*\"; env) >started");
    let scripts = "app/out/vs/workbench/contrib/terminal/common/scripts";
    host.sandbox.output(&format!(
        "chmod +x {shell}; mkdir -p {scripts} shell-integration/bash shell-integration/zsh; cd shell-integration; \
         touch bash/kitty.bash bash/ghostty.bash zsh/.zshenv ../{scripts}/shellIntegration-bash.sh"
    ));
    assert_eq!(host.start(&format!("{variables} tekwrap ./{shell} {arguments}")).finish(), 0);
    let home = host.sandbox.path("").display().to_string();
    host.sandbox.text("started").replace(home.trim_end_matches('/'), "~")
}

#[test]
fn each_terminals_scripts_are_entered_as_its_source_does() {
    let ghostty = "TERM_PROGRAM=ghostty GHOSTTY_RESOURCES_DIR=$HOME GHOSTTY_SHELL_FEATURES=title ZDOTDIR=/mine";
    let vs_code =
        "TERM_PROGRAM=vscode VSCODE_GIT_ASKPASS_MAIN=$HOME/app/extensions/git/dist/askpass-main.js";
    let cases = [
        (
            "bash",
            ghostty,
            &[
                "arguments=--posix -l",
                "ENV=~/shell-integration/bash/ghostty.bash",
                "GHOSTTY_BASH_INJECT=1",
                "GHOSTTY_SHELL_FEATURES=title",
            ][..],
        ),
        ("zsh", ghostty, &["ZDOTDIR=~/shell-integration/zsh", "GHOSTTY_ZSH_ZDOTDIR=/mine"]),
        ("fish", ghostty, &["XDG_DATA_DIRS=~/shell-integration:/usr/local/share:/usr/share"]),
        (
            "bash",
            vs_code,
            &[
                "arguments=--init-file ~/app/out/vs/workbench/contrib/terminal/common/scripts/shellIntegration-bash.sh",
                "VSCODE_INJECTION=1",
                "VSCODE_SHELL_LOGIN=1",
            ],
        ),
    ];
    for (shell, variables, expected) in cases {
        let start = start_of(shell, variables, "-l");
        for line in expected {
            assert!(start.lines().any(|found| found == *line), "{line} is not in\n{start}");
        }
        assert!(!start.contains("TERM_PROGRAM"), "{start}");
    }
}

#[test]
fn a_script_a_multiplexer_and_the_users_choice_keep_the_integration_out() {
    let kitty = "TERM=xterm-kitty KITTY_INSTALLATION_DIR=$HOME";
    let has_it = |before: &str, arguments| {
        start_of("bash", &format!("{before} {kitty}"), arguments).contains("INJECT")
    };
    assert!(has_it("", ""));
    assert!(!has_it("", "script.sh") && !has_it("STY=1", ""));
    assert!(!has_it("echo 'shell_integration disabled' >kitty.conf; KITTY_CONFIG_DIRECTORY=.", ""));
    assert!(!has_it(
        "mkdir -p config/tekwrap; echo shell-integration=false >config/tekwrap/config.toml;",
        ""
    ));
}

#[test]
#[ignore = "needs Xvfb, kitty, bash, zsh and fish"]
fn kitty_knows_the_last_commands_output_in_each_shell() {
    for shell in ["bash", "zsh", "fish"] {
        let sandbox = Sandbox::new();
        for file in [".bashrc", ".zshrc"] {
            sandbox.write(file, "MINE=kept").require(shell);
        }
        sandbox.output("mkdir -p config/fish; echo 'set MINE kept' >config/fish/config.fish");
        let kitty = Desktop::run(Terminal::Kitty, &sandbox, &format!("tekwrap {shell}"));
        kitty.type_line("seq 5; touch ran");
        sandbox.wait_for_file("ran");
        kitty.type_line("echo $MINE");
        eventually(|| {
            let output = kitty.kittys_text("last_cmd_output");
            ensure(output.trim() == "kept", format!("{shell}: {output:?}"))
        });
    }
}

#[test]
fn a_shells_reports_reach_only_the_terminal_that_they_are_for() {
    let reports = [
        "633;A",
        "633;P;Cwd=/x",
        "1337;CurrentDir=/x",
        "1337;SetUserVar=a=Yg==",
        "1337;StealFocus",
    ];
    let stream = reports.map(|report| format!("\x1b]{report}\x07")).concat();
    let hosts = [
        (Profile::XTERM_JS, &reports[..2]),
        (Profile::ITERM2, &reports[2..4]),
        (Profile::WEZTERM, &reports[2..4]),
        (Profile::KITTY, &[]),
    ];
    for (profile, expected) in hosts {
        let display = Host::new(profile).after("", &stream);
        assert_eq!(
            Vec::from_iter(reports.into_iter().filter(|report| display.received(report))),
            expected
        );
    }
}
