//! Takes the variables along to an interactive ssh login, without writing anything there.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use super::abilities::Abilities;
use super::gnuplot;
use super::programs::TEK_DEVICES;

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

pub fn is_ssh(program: &Path) -> bool {
    program.ends_with("ssh")
}

/// The arguments for the same login with the variables set, if it is a login.
pub fn arguments(ssh: &Path, given: &[OsString], abilities: Abilities) -> Option<Vec<OsString>> {
    (names_only_a_host(given) && is_set_up_for_login(ssh, given)).then(|| {
        let command = remote_command(abilities).into();
        ["-t".into()].into_iter().chain(given.iter().cloned()).chain([command]).collect()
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
fn remote_command(abilities: Abilities) -> String {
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
    format!("exec sh -c '{}; exec \"${{SHELL:-/bin/sh}}\" -l'", steps.join("; "))
}

#[cfg(test)]
mod tests {
    use super::*;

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
