//! Loads a terminal's shell integration, as the terminal would have if it had started the shell.
//!
//! The scripts are the terminal's own. Each is entered by the variables that its source reads.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::plots::state;
use crate::sys::{self, process::Process};

/// What the scripts and the terminals' own commands need, and other programs are not given.
const KEPT_PREFIXES: [&str; 10] = [
    "KITTY_INSTALLATION_DIR",
    "KITTY_LISTEN_ON",
    "KITTY_PUBLIC_KEY",
    "GHOSTTY_RESOURCES_DIR",
    "GHOSTTY_BIN_DIR",
    "GHOSTTY_SHELL_",
    "WEZTERM_SHELL_",
    "WEZTERM_UNIX_SOCKET",
    "WEZTERM_PANE",
    "ITERM_ENABLE_SHELL_INTEGRATION",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shell {
    Bash,
    Zsh,
    Fish,
}

impl Shell {
    fn at(program: &OsStr) -> Option<Self> {
        let named = [("bash", Self::Bash), ("zsh", Self::Zsh), ("fish", Self::Fish)];
        named.into_iter().find(|(name, _)| Path::new(program).ends_with(name)).map(|row| row.1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Terminal {
    Kitty,
    Ghostty,
    WezTerm,
    Iterm2,
    VsCode,
}

impl Terminal {
    /// By the environment, since the scripts must be on this machine. A multiplexer changes it.
    fn around_us() -> Option<Self> {
        let text = |name| std::env::var(name).unwrap_or_default();
        match (&*text("TERM"), &*text("TERM_PROGRAM")) {
            _ if ["TMUX", "STY", "ZELLIJ"].iter().any(|name| !text(name).is_empty()) => None,
            ("xterm-kitty", _) => Some(Self::Kitty),
            (_, "ghostty") => Some(Self::Ghostty),
            (_, "WezTerm") => Some(Self::WezTerm),
            (_, "iTerm.app") => Some(Self::Iterm2),
            (_, "vscode") => Some(Self::VsCode),
            _ => None,
        }
    }

    /// The folder of the scripts that it loads by itself.
    fn scripts(self) -> Option<PathBuf> {
        let path = |name| std::env::var_os(name).map(PathBuf::from);
        let folder = match self {
            Self::Kitty => path("KITTY_INSTALLATION_DIR")?.join("shell-integration"),
            Self::Ghostty => path("GHOSTTY_RESOURCES_DIR")?.join("shell-integration"),
            // No variable names its folder, but this one names a file of the same installation.
            Self::VsCode => {
                let helper = path("VSCODE_GIT_ASKPASS_MAIN")?;
                let scripts = "out/vs/workbench/contrib/terminal/common/scripts";
                helper.ancestors().map(|folder| folder.join(scripts)).find(|path| path.is_dir())?
            }
            Self::WezTerm | Self::Iterm2 => return None,
        };
        folder.is_dir().then_some(folder)
    }
}

/// The variables that kitty's and Ghostty's scripts read, which differ only in their names.
struct Entrance {
    bash_script: &'static str,
    bash_inject: &'static str,
    bash_old_env: &'static str,
    bash_unexport_history: &'static str,
    zsh_old_folder: &'static str,
    fish_folder: &'static str,
}

const KITTY: Entrance = Entrance {
    bash_script: "bash/kitty.bash",
    bash_inject: "KITTY_BASH_INJECT",
    bash_old_env: "KITTY_BASH_POSIX_ENV",
    bash_unexport_history: "KITTY_BASH_UNEXPORT_HISTFILE",
    zsh_old_folder: "KITTY_ORIG_ZDOTDIR",
    fish_folder: "KITTY_FISH_XDG_DATA_DIR",
};

const GHOSTTY: Entrance = Entrance {
    bash_script: "bash/ghostty.bash",
    bash_inject: "GHOSTTY_BASH_INJECT",
    bash_old_env: "GHOSTTY_BASH_ENV",
    bash_unexport_history: "GHOSTTY_BASH_UNEXPORT_HISTFILE",
    zsh_old_folder: "GHOSTTY_ZSH_ZDOTDIR",
    fish_folder: "GHOSTTY_SHELL_INTEGRATION_XDG_DIR",
};

/// How to start an interactive shell.
pub struct Integration {
    pub arguments: Vec<OsString>,
    pub variables: Vec<(OsString, OsString)>,
}

impl Integration {
    /// `None` for another program, a shell with more to do than prompt, or a terminal without one.
    pub fn of(program: &OsStr, arguments: &[OsString]) -> Option<Self> {
        let (shell, terminal) = (Shell::at(program)?, Terminal::around_us()?);
        let is_plain = |argument: &OsString| {
            ["-i", "-l", "-il", "-li", "--login"].iter().any(|plain| argument == plain)
        };
        let is_kept = |(name, _): &(OsString, OsString)| {
            KEPT_PREFIXES.iter().any(|prefix| name.to_string_lossy().starts_with(prefix))
        };
        let variables = std::env::vars_os().filter(is_kept).collect();
        let mut integration = Self { arguments: arguments.to_vec(), variables };
        match (terminal, terminal.scripts().filter(|_| arguments.iter().all(is_plain))) {
            (Terminal::Kitty, Some(scripts)) => {
                let options = kitty_options();
                let has = |word| options.split(' ').any(|option| option == word);
                if !has("disabled") {
                    integration.set("KITTY_SHELL_INTEGRATION", &options);
                }
                if !has("disabled") && !has("no-rc") {
                    integration.enter(program, shell, &KITTY, &scripts);
                }
            }
            (Terminal::Ghostty, Some(scripts)) if !is_off_in_ghostty() => {
                integration.enter(program, shell, &GHOSTTY, &scripts);
            }
            (Terminal::VsCode, Some(scripts)) => integration.enter_vs_code(shell, &scripts),
            _ => {}
        }
        Some(integration)
    }

    fn enter(&mut self, program: &OsStr, shell: Shell, entrance: &Entrance, scripts: &Path) {
        match shell {
            // Apple's bash does not read ENV.
            Shell::Bash if cfg!(target_os = "macos") && program == "/bin/bash" => {}
            Shell::Bash if scripts.join(entrance.bash_script).is_file() => {
                self.arguments.insert(0, "--posix".into());
                self.keep("ENV", entrance.bash_old_env);
                self.set("ENV", scripts.join(entrance.bash_script));
                self.set(entrance.bash_inject, "1");
                // In POSIX mode the history would go to another file.
                if std::env::var_os("HISTFILE").is_none() {
                    self.set("HISTFILE", home().join(".bash_history"));
                    self.set(entrance.bash_unexport_history, "1");
                }
            }
            // Without this file zsh would not come to read the user's own.
            Shell::Zsh if scripts.join("zsh/.zshenv").is_file() => {
                self.keep("ZDOTDIR", entrance.zsh_old_folder);
                self.set("ZDOTDIR", scripts.join("zsh"));
            }
            Shell::Fish => {
                let usual = std::env::var_os("XDG_DATA_DIRS").filter(|list| !list.is_empty());
                let mut list = scripts.as_os_str().to_owned();
                list.push(":");
                list.push(usual.unwrap_or("/usr/local/share:/usr/share".into()));
                self.set("XDG_DATA_DIRS", list);
                self.set(entrance.fish_folder, scripts);
            }
            Shell::Bash | Shell::Zsh => {}
        }
    }

    fn enter_vs_code(&mut self, shell: Shell, scripts: &Path) {
        let script = scripts.join(match shell {
            Shell::Bash => "shellIntegration-bash.sh",
            Shell::Zsh => "shellIntegration-rc.zsh",
            Shell::Fish => "shellIntegration.fish",
        });
        match shell {
            _ if !script.is_file() => return,
            Shell::Bash => {
                if self.arguments.iter().any(|argument| argument != "-i") {
                    self.set("VSCODE_SHELL_LOGIN", "1");
                }
                self.arguments = vec!["--init-file".into(), script.into()];
            }
            Shell::Zsh => {
                let Some(folder) = vs_code_zsh_folder(scripts) else { return };
                self.set("USER_ZDOTDIR", std::env::var_os("ZDOTDIR").unwrap_or(home().into()));
                self.set("ZDOTDIR", folder);
            }
            // The script tests TERM_PROGRAM, which programs must not see.
            Shell::Fish => {
                self.set("TEKWRAP_SCRIPT", script);
                let line = "set -g TERM_PROGRAM vscode; source $TEKWRAP_SCRIPT; \
                            set -e TERM_PROGRAM; set -e TEKWRAP_SCRIPT";
                self.arguments.extend(["--init-command".into(), line.into()]);
            }
        }
        self.set("VSCODE_INJECTION", "1");
    }

    fn set(&mut self, name: &str, value: impl Into<OsString>) {
        self.variables.push((name.into(), value.into()));
    }

    /// The script puts `name` back from `keeper`.
    fn keep(&mut self, name: &str, keeper: &str) {
        self.variables.extend(std::env::var_os(name).map(|value| (keeper.into(), value)));
    }
}

/// The line for the start-up file of `program`, where we cannot load the integration ourselves.
pub fn advice(program: &OsStr) -> Option<String> {
    let (shell, terminal) = (Shell::at(program)?, Terminal::around_us()?);
    let (name, file) = match shell {
        Shell::Bash => ("bash", "~/.bashrc"),
        Shell::Zsh => ("zsh", "~/.zshrc"),
        Shell::Fish => ("fish", "~/.config/fish/config.fish"),
    };
    let line = match (terminal, shell) {
        (Terminal::Iterm2, _) => format!("source ~/.iterm2_shell_integration.{name}"),
        (Terminal::WezTerm, Shell::Bash | Shell::Zsh) if cfg!(target_os = "macos") => {
            "source /Applications/WezTerm.app/Contents/Resources/wezterm.sh".to_owned()
        }
        (Terminal::WezTerm, Shell::Bash | Shell::Zsh) => "source /etc/profile.d/wezterm.sh".into(),
        (Terminal::VsCode, _) if terminal.scripts().is_some() => return None,
        (Terminal::VsCode, Shell::Fish) => {
            "TERM_PROGRAM=vscode source (code --locate-shell-integration-path fish)".to_owned()
        }
        (Terminal::VsCode, _) => {
            format!("source \"$(code --locate-shell-integration-path {name})\"")
        }
        _ => return None,
    };
    Some(format!("For your terminal's shell integration, {file} needs: {line}"))
}

/// VS Code's four files, under the names by which zsh reads them.
fn vs_code_zsh_folder(scripts: &Path) -> Option<PathBuf> {
    let files =
        [("env", ".zshenv"), ("profile", ".zprofile"), ("rc", ".zshrc"), ("login", ".zlogin")];
    state::folder("zsh", scripts, |folder| {
        files.iter().try_for_each(|(part, name)| {
            sys::fs::link(&scripts.join(format!("shellIntegration-{part}.zsh")), &folder.join(name))
        })
    })
}

/// kitty gives its setting only to a shell that it starts itself, so we look where it does.
fn kitty_options() -> String {
    const SETTING: &str = "shell_integration";
    let from_command_line = || {
        let arguments = Process(std::env::var("KITTY_PID").ok()?.parse().ok()?).arguments();
        last_value(arguments.iter().map(|word| word.trim_start_matches("--override=")), SETTING)
    };
    let from_file = || {
        let chosen = std::env::var_os("KITTY_CONFIG_DIRECTORY").map(PathBuf::from);
        let file = chosen.unwrap_or(config_folder().join("kitty")).join("kitty.conf");
        last_value(std::fs::read_to_string(file).ok()?.lines(), SETTING)
    };
    let given = std::env::var("KITTY_SHELL_INTEGRATION").ok();
    given.or_else(from_command_line).or_else(from_file).unwrap_or("enabled".to_owned())
}

fn is_off_in_ghostty() -> bool {
    ["ghostty/config", "ghostty/config.ghostty"].iter().any(|name| {
        let text = std::fs::read_to_string(config_folder().join(name)).unwrap_or_default();
        last_value(text.lines(), "shell-integration").is_some_and(|value| value == "none")
    })
}

/// Of lines that are `NAME VALUE` or `NAME=VALUE`.
fn last_value<'a>(lines: impl DoubleEndedIterator<Item = &'a str>, name: &str) -> Option<String> {
    let settings = lines.rev().filter_map(|line| line.trim().split_once([' ', '\t', '=']));
    let value = settings.filter(|(found, _)| *found == name).map(|(_, value)| value).next()?;
    Some(value.trim_start_matches([' ', '\t', '=']).to_owned())
}

fn config_folder() -> PathBuf {
    std::env::var_os("XDG_CONFIG_HOME").map_or_else(|| home().join(".config"), PathBuf::from)
}

fn home() -> PathBuf {
    std::env::home_dir().unwrap_or_default()
}
