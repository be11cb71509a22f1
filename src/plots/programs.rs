//! What each program is told.

use std::path::Path;

use super::abilities::Abilities;
use super::environment::Environment;
use super::gnuplot::{self, Build};
use super::{matplotlib, state};
use crate::sys::{self, WindowSize};

/// The libraries that draw by Tek, and their names for xterm's kind.
pub(super) const TEK_DEVICES: [(&str, &str); 2] =
    [("PGPLOT_DEV", "/xterm"), ("PLPLOT_DEV", "xterm")];

/// Set for what Octave starts.
pub(super) const IN_OCTAVE: &str = "TEKWRAP_IN_OCTAVE";

/// The abilities again, under a name that ssh often lets through, for `remote-setup`'s profile.
const FOR_FAR_END: &str = "LC_TEKWRAP";
/// How many launchers that left themselves on PATH this process descends from.
const DEPTH: &str = "TEKWRAP_LAUNCHES";

/// A program for which variables that were set in advance are not enough.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Program {
    Gnuplot,
    Maxima,
    Octave,
    Iraf,
    Multiplexer,
}

impl Program {
    const NAMED: [(&str, Self); 10] = [
        ("gnuplot", Self::Gnuplot),
        ("maxima", Self::Maxima),
        ("rmaxima", Self::Maxima),
        ("octave", Self::Octave),
        ("octave-cli", Self::Octave),
        ("irafcl", Self::Iraf),
        ("tmux", Self::Multiplexer),
        ("tmate", Self::Multiplexer),
        ("screen", Self::Multiplexer),
        ("zellij", Self::Multiplexer),
    ];

    pub fn at(path: &Path) -> Option<Self> {
        Self::NAMED.iter().find(|(name, _)| path.ends_with(name)).map(|&(_, program)| program)
    }
}

/// Replaces whatever another tekwrap has announced. `None` announces nothing.
pub fn announce(environment: &mut Environment, abilities: Option<Abilities>) {
    withdraw(environment);
    let Some(abilities) = abilities else { return environment.offer(FOR_FAR_END, "off") };
    environment.offer(FOR_FAR_END, &abilities.to_string());
    environment.claim(Abilities::VARIABLE, &abilities.to_string());
    environment.offer(gnuplot::VARIABLE, gnuplot::default(abilities));
    for (name, device) in TEK_DEVICES.into_iter().filter(|_| abilities.tek.is_some()) {
        environment.offer(name, device);
    }
    matplotlib::announce(environment, abilities);
    add_launchers(environment);
}

pub(super) fn withdraw(environment: &mut Environment) {
    withdraw_variables(environment);
    remove_launchers(environment);
    environment.withdraw(DEPTH);
}

fn withdraw_variables(environment: &mut Environment) {
    let names = [Abilities::VARIABLE, FOR_FAR_END, IN_OCTAVE, gnuplot::VARIABLE];
    for name in names.into_iter().chain(TEK_DEVICES.map(|(name, _)| name)) {
        environment.withdraw(name);
    }
    matplotlib::withdraw(environment);
}

fn remove_launchers(environment: &mut Environment) {
    environment.remove_folders("PATH", state::is_our_folder);
}

/// A user's own wrapper may look along PATH for the next of its name, and must not find ours for
/// ever. Only what Octave and the multiplexers start has any more need of launchers.
pub(super) fn prevent_loops(environment: &mut Environment, program: Program) {
    const MAX_DEPTH: u8 = 4;
    let depth = environment.text(DEPTH).and_then(|depth| depth.parse().ok()).unwrap_or(0u8);
    if matches!(program, Program::Octave | Program::Multiplexer) && depth < MAX_DEPTH {
        environment.claim(DEPTH, &(depth + 1).to_string());
    } else {
        remove_launchers(environment);
    }
}

pub fn launcher_names() -> Vec<&'static str> {
    Program::NAMED.map(|(name, _)| name).into()
}

/// Only for what is installed, so that `command -v` goes on telling the truth.
fn add_launchers(environment: &mut Environment) {
    let names = launcher_names().into_iter();
    let installed: Vec<_> =
        names.filter(|name| environment.find(Path::new(name)).is_some()).collect();
    let Some(tekwrap) = std::env::current_exe().ok().filter(|_| !installed.is_empty()) else {
        return;
    };
    let folder = state::folder("bin", (&tekwrap, &installed), |folder| {
        installed.iter().try_for_each(|name| sys::fs::link(&tekwrap, &folder.join(name)))
    });
    if let Some(folder) = folder {
        environment.prepend_folder("PATH", folder);
    }
}

/// Debian's `/etc/profile` resets `PATH`, so a login bash puts the launchers back at its first prompt.
pub fn keep_launchers_through_login(environment: &mut Environment) {
    const AT_PROMPT: &str = r#"[ -z "${TEKWRAP_BIN-}" ] || { PATH=$TEKWRAP_BIN:${PATH#"$TEKWRAP_BIN":}; unset TEKWRAP_BIN; export -n PROMPT_COMMAND; }"#;
    let folder =
        environment.folders("PATH").into_iter().find(|folder| state::is_our_folder(folder));
    if let Some(folder) = folder.filter(|_| environment.get("PROMPT_COMMAND").is_none()) {
        environment.set("TEKWRAP_BIN", folder.into());
        environment.set("PROMPT_COMMAND", AT_PROMPT.into());
    }
}

/// Fits what was announced to the program that is about to start in `window`.
pub fn adapt(environment: &mut Environment, path: &Path, window: Option<WindowSize>) {
    let Some(program) = Program::at(path) else { return };
    prevent_loops(environment, program);
    let abilities = environment.text(Abilities::VARIABLE).and_then(Abilities::parse);
    match (program, abilities) {
        (_, None) => {}
        (Program::Multiplexer, _) => restrict_to_text(environment, None),
        (Program::Iraf, Some(abilities)) => adapt_iraf(environment, abilities),
        (_, Some(abilities)) => adapt_gnuplot(environment, program, path, abilities, window),
    }
}

/// A multiplexer prints Tek as garbage, and screen does that to Sixel too.
pub(super) fn restrict_to_text(environment: &mut Environment, window: Option<WindowSize>) {
    let has_our_terminal = environment.is_ours(gnuplot::VARIABLE);
    withdraw_variables(environment);
    if has_our_terminal {
        environment.offer(gnuplot::VARIABLE, &gnuplot::text(window));
    }
}

fn adapt_gnuplot(
    environment: &mut Environment,
    program: Program,
    path: &Path,
    abilities: Abilities,
    window: Option<WindowSize>,
) {
    // If it is missing, the user has unset it to have gnuplot's own default.
    if !environment.is_ours(gnuplot::VARIABLE) {
        return;
    }
    let file = if program == Program::Gnuplot { path } else { Path::new("gnuplot") };
    let build = environment.find(file).map(|file| Build::of(&file)).unwrap_or_default();
    let terminal = match program {
        // It adds options that gnuplot's Tek terminals refuse.
        Program::Maxima => build.pixels(abilities, window).unwrap_or_else(|| gnuplot::text(window)),
        _ => build.best(abilities, window),
    };
    environment.offer(gnuplot::VARIABLE, &terminal);
    if program == Program::Octave {
        environment.claim(IN_OCTAVE, "1");
    }
}

/// IRAF's login.cl turns graphics on for two values of TERM, and listens to nothing else.
fn adapt_iraf(environment: &mut Environment, abilities: Abilities) {
    let is_our_xterm = environment.is_ours("TERM")
        && environment.text("TERM").is_some_and(|term| term.starts_with("xterm"));
    if is_our_xterm && abilities.tek.is_some() {
        // xgterm has colours, but IRAF's editor and pager need it to be in terminfo.
        let databases = ["/etc/terminfo", "/lib/terminfo", "/usr/share/terminfo"].map(Path::new);
        let is_known = databases.iter().any(|database| database.join("x/xgterm").exists());
        environment.offer("TERM", if is_known { "xgterm" } else { "xterm" });
    }
}
