//! `tekwrap config`: the default settings, where the user's are, and whether those are right.

use super::cli::Options;
use crate::failure::Failure;
use crate::files;
use crate::settings::{self, Settings};

pub fn print_default() -> Result<u8, Failure> {
    files::print(settings::DEFAULT_FILE.as_bytes())
}

pub fn print_path() -> Result<u8, Failure> {
    let path = settings::default_path()
        .ok_or(Failure::new("there is no home folder; use --config FILE"))?;
    files::print(format!("{}\n", path.display()).as_bytes())
}

pub fn check(options: &Options) -> Result<u8, Failure> {
    let (file, profiles) = Settings::check(options.config.as_deref()).map_err(Failure::usage)?;
    options.settings().map_err(Failure::usage)?;
    let mut report = match file {
        Some(file) => format!("{} has no mistakes\n", file.display()),
        None => "There is no settings file, so the defaults apply\n".to_owned(),
    };
    if !profiles.is_empty() {
        report += &format!("Profiles without mistakes: {}\n", profiles.join(", "));
    }
    files::print(report.as_bytes())
}
