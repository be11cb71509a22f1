//! `tekwrap remote-setup`: makes plots work at every login to a host.

mod far_shell;

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use clap::Args;

use crate::failure::Failure;
use crate::host::filter_script;
use crate::{files, plots, sys};
use far_shell::{FarShell, Report};

#[derive(Args)]
pub struct Arguments {
    /// Remove what was set up
    #[arg(long)]
    undo: bool,

    /// Do not ask first
    #[arg(long)]
    yes: bool,

    /// The tekwrap to copy there, such as a static build [default: this one]
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,

    /// The host, with any options for ssh
    #[arg(required = true, allow_hyphen_values = true, value_name = "HOST")]
    ssh: Vec<OsString>,
}

pub fn run(arguments: &Arguments) -> Result<u8, Failure> {
    // After the host clap takes every word for ssh's, which has no long options.
    let has = |flag: &str| arguments.ssh.iter().any(|word| word == flag);
    let (undoes, is_agreed) = (arguments.undo || has("--undo"), arguments.yes || has("--yes"));
    let ssh: Vec<_> = arguments
        .ssh
        .iter()
        .filter(|word| *word != "--undo" && *word != "--yes")
        .cloned()
        .collect();
    let is_long_option =
        |word: &OsString| word.len() > 2 && word.as_encoded_bytes().starts_with(b"--");
    if !plots::ssh::names_only_a_host(&ssh) || ssh.iter().any(is_long_option) {
        return Err(Failure::usage(
            "name one host and no command, as in: tekwrap remote-setup -p 2222 HOST",
        ));
    }
    let program = arguments.program.as_deref().map(files::read).transpose()?;
    let mut shell = FarShell::open(&ssh)?;
    shell.send(concat!(include_str!("setup.sh"), "survey\n").as_bytes());
    let survey = shell.listen()?;
    if undoes {
        undo(shell, &survey, is_agreed)
    } else {
        install(shell, &survey, program, is_agreed)
    }
}

fn install(
    mut shell: FarShell,
    survey: &Report,
    program: Option<Vec<u8>>,
    is_agreed: bool,
) -> Result<u8, Failure> {
    let (folder, profile) = (survey.one("folder"), survey.one("profile"));
    let may_run_there = survey.one("system") == sys::process::system_name();
    let own = || std::env::current_exe().and_then(std::fs::read).ok().filter(|_| may_run_there);
    let program = program.or_else(own);
    let mut plan = format!(
        "This will write at the far end:\n  \
         {folder}/env, which sets the variables for plotting programs\n  \
         {folder}/bin/tekwrap-filter, which shows a plot through tmux or screen\n"
    );
    if let Some(program) = &program {
        let megabytes = program.len().div_ceil(1 << 20);
        plan += &format!(
            "  {folder}/bin/tekwrap ({megabytes} MB), with links to it in {folder}/plots/bin\n"
        );
    }
    if !survey.all("marked").contains(&profile) {
        plan += &format!("and add this line to {profile}:\n  {}\n", survey.one("line"));
    }
    confirm(&plan, is_agreed)?;

    let put = |name, text: &str| format!("put {name} <<'END_OF_FILE'\n{text}END_OF_FILE\n");
    let scripts = put("env", include_str!("env.sh")) + &put("bin/tekwrap-filter", &filter_script());
    let (size, launchers) =
        (program.as_ref().map_or(0, Vec::len), plots::launcher_names().join(" "));
    // The shell has read the whole line before it is ready, and so takes none of the program.
    let rest = format!("receive_program {size} {launchers}; mark_profile; report ready; exit\n");
    shell.send(format!("check_profile\n{scripts}{rest}").as_bytes());
    shell.listen()?;
    shell.send(program.as_deref().unwrap_or_default());
    shell.end_input();
    files::print(match shell.listen()?.one("program") {
        "yes" => {
            b"Done. From your next login plots appear by themselves, in tmux and screen too.\n"
        }
        _ => {
            b"Done. From your next login plots appear by themselves.\n\
               This build of tekwrap does not run there. Copy a static one with --program FILE,\n\
               or in tmux or screen use:\n  \
               plot-program | tekwrap-filter\n"
        }
    })
}

fn undo(mut shell: FarShell, survey: &Report, is_agreed: bool) -> Result<u8, Failure> {
    let marked = survey.all("marked");
    if marked.is_empty() && survey.one("installed").is_empty() {
        return files::print(b"Nothing of tekwrap's is set up there.\n");
    }
    let lines: String =
        marked.iter().map(|profile| format!("  tekwrap's line in {profile}\n")).collect();
    let folder = survey.one("folder");
    confirm(
        &format!("This will remove at the far end:\n  tekwrap's files in {folder}\n{lines}"),
        is_agreed,
    )?;
    shell.send(b"undo; report ready; exit\n");
    shell.listen()?;
    files::print(b"Done.\n")
}

fn confirm(plan: &str, is_agreed: bool) -> Result<(), Failure> {
    files::print(plan.as_bytes())?;
    if is_agreed {
        return Ok(());
    }
    files::print(b"Go ahead? [y/N] ")?;
    let mut answer = String::new();
    let _ = io::stdin().read_line(&mut answer);
    match answer.trim().to_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(Failure::new("nothing was changed; answer y, or give --yes")),
    }
}
