//! Takes the variables along to an interactive ssh login, without writing anything there.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use super::abilities::Abilities;
use super::gnuplot;
use super::programs::TEK_DEVICES;
use crate::sys::WindowSize;

const OPTIONS_WITH_VALUE: &[u8] = b"BbcDEeFIiJLlmOoPpQRSWw";
const OPTIONS_WITHOUT_LOGIN: &[u8] = b"fGNnOQsTVW";
/// What `ssh -G` prints when the user's settings ask for something other than a login.
const SETTINGS_WITHOUT_LOGIN: [&str; 6] = [
    "remotecommand ",
    "requesttty false",
    "sessiontype none",
    "sessiontype subsystem",
    "stdinnull yes",
    "forkafterauthentication yes",
];

/// What to set up at the far end, before its shell starts.
#[derive(Clone, Copy)]
pub struct Login {
    pub abilities: Option<Abilities>,
    /// For an ssh that has no terminal to take it from.
    pub size: Option<WindowSize>,
}

pub fn is_ssh(program: &Path) -> bool {
    program.ends_with("ssh") || cfg!(windows) && program.with_extension("").ends_with("ssh")
}

/// The arguments to use in place of `given`, if any. An ssh on pipes must be made to ask for a terminal.
pub fn arguments(
    ssh: &Path,
    given: &[OsString],
    login: Login,
    is_piped: bool,
) -> Option<Vec<OsString>> {
    let has_steps = login.abilities.is_some() || login.size.is_some();
    let is_login =
        (has_steps || is_piped) && names_only_a_host(given) && is_set_up_for_login(ssh, given);
    (is_login || is_piped && given.iter().any(|word| word == "-t")).then(|| {
        let command = (is_login && has_steps).then(|| remote_command(login).into());
        let terminal = if is_piped { "-tt" } else { "-t" };
        [terminal.into()].into_iter().chain(given.iter().cloned()).chain(command).collect()
    })
}

/// ssh takes options on both sides of the host, up to a `--`.
pub fn names_only_a_host(arguments: &[OsString]) -> bool {
    let mut words = arguments.iter().map(|word| word.as_encoded_bytes());
    let mut operands = 0;
    while let Some(word) = words.next() {
        match word {
            b"--" => operands += words.by_ref().count(),
            [b'-', letters @ ..] if !letters.is_empty() => {
                let with_value = letters.iter().position(|one| OPTIONS_WITH_VALUE.contains(one));
                let options = with_value.map_or(letters, |last| &letters[..=last]);
                let lacks_value = with_value == Some(letters.len() - 1) && words.next().is_none();
                if lacks_value || options.iter().any(|one| OPTIONS_WITHOUT_LOGIN.contains(one)) {
                    return false;
                }
            }
            _ => operands += 1,
        }
    }
    operands == 1
}

fn is_set_up_for_login(ssh: &Path, arguments: &[OsString]) -> bool {
    let mut question = Command::new(ssh);
    question.arg("-G").args(arguments).stdin(Stdio::null()).stderr(Stdio::null());
    let settings = question.output().map(|output| output.stdout).unwrap_or_default();
    !String::from_utf8_lossy(&settings)
        .lines()
        .any(|line| SETTINGS_WITHOUT_LOGIN.iter().any(|setting| line.starts_with(setting)))
}

/// The user's shell reads it first. To mean the same in fish and tcsh too, it is one line in single
/// quotes, with no backslash or exclamation mark. The profile runs after it, and so has the last word.
fn remote_command(Login { abilities, size }: Login) -> String {
    let sizing = size.map(|size| format!("stty rows {} cols {}", size.rows, size.cols));
    let steps: Vec<_> =
        sizing.into_iter().chain(abilities.into_iter().flat_map(announcements)).collect();
    format!("exec sh -c '{}; exec \"${{SHELL:-/bin/sh}}\" -l'", steps.join("; "))
}

fn announcements(abilities: Abilities) -> Vec<String> {
    let terminal = gnuplot::default(abilities);
    let mut steps = vec![format!("terminal=\"{terminal}\"")];
    if terminal == gnuplot::SIXEL {
        steps.push(format!(
            "case $(gnuplot --version 2>/dev/null) in \"gnuplot \"[6-9].*) terminal=\"{terminal} {}\";; esac",
            gnuplot::SCROLL
        ));
    }
    let devices = TEK_DEVICES.into_iter().filter(|_| abilities.tek.is_some());
    for (name, value) in [(gnuplot::VARIABLE, "$terminal")].into_iter().chain(devices) {
        steps.push(format!(
            "[ \"${{{name}+set}}\" ] || export {name}=\"{value}\" TEKWRAP_SET=\"${{TEKWRAP_SET}}{name}={value};\""
        ));
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ssh_on_pipes_asks_for_a_terminal_and_tells_a_login_its_size() {
        let size = Some(WindowSize { cols: 90, rows: 30, pixel_width: 0, pixel_height: 0 });
        let changed = |line: &str, size| {
            let given = Vec::from_iter(line.split(' ').map(OsString::from));
            let words =
                arguments(Path::new("no-ssh"), &given, Login { abilities: None, size }, true);
            words.map(|words| words.join(" ".as_ref()).into_string().unwrap())
        };
        assert!(
            changed("far", size).unwrap().starts_with("-tt far exec sh -c 'stty rows 30 cols 90; ")
        );
        assert_eq!(changed("far", None).unwrap(), "-tt far");
        assert_eq!(changed("-t far top", size).unwrap(), "-tt -t far top");
        assert_eq!(changed("far ls", size), None);
    }

    #[test]
    fn a_login_is_told_from_everything_else_that_ssh_does() {
        let is_login =
            |line: &str| names_only_a_host(&Vec::from_iter(line.split(' ').map(OsString::from)));
        for line in ["far", "-p 22 far", "-Cp22 far -l Nat", "-AJ hop far", "-lNat -- far"] {
            assert!(is_login(line), "{line}");
        }
        for line in ["far ls", "far -- -x", "-CN far", "-W a:1 far", "-p 22", "far -p", "far -T"] {
            assert!(!is_login(line), "{line}");
        }
    }
}
