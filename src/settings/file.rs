//! The settings file and its profiles.

use std::fs;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use toml::de::{DeTable, DeValue};

use super::error::SettingError;
use super::{Settings, table};

pub const DEFAULT_FILE: &str = include_str!("../../config/config.toml");
const VERSION: &str = "1";

pub fn default_path() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("tekwrap").join("config.toml"))
}

/// One `name = value`, with the tables that it is in made part of the name.
struct Assignment {
    name: String,
    value: String,
    line: usize,
}

impl Settings {
    /// Reads `file`, or the default one if there is one, and then the profile: a table in that
    /// file, or a file in the folder `profiles` beside it.
    pub fn load(file: Option<&Path>, profile: Option<&str>) -> Result<Self, SettingError> {
        let mut settings = Self::default();
        let path = file.map(Path::to_owned).or_else(default_path).unwrap_or_default();
        let is_absent = |error: std::io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
        };
        let assignments = if file.is_none() && fs::metadata(&path).is_err_and(is_absent) {
            Vec::new()
        } else {
            read(&path)?
        };
        let (profiles, common): (Vec<_>, Vec<_>) =
            assignments.into_iter().partition(|assignment| assignment.profile().is_some());
        settings.assign(
            &path,
            common.iter().map(|assignment| (assignment.name.as_str(), assignment)),
        )?;

        let Some(wanted) = profile else { return Ok(settings) };
        let members =
            profiles.iter().filter_map(|assignment| Some((assignment.profile()?, assignment)));
        let chosen: Vec<_> = (members.clone())
            .filter(|((profile, _), _)| profile.eq_ignore_ascii_case(wanted))
            .map(|((_, name), assignment)| (name, assignment))
            .collect();
        let (folder, files) = (path.with_file_name("profiles"), profile_files(&path));
        if !chosen.is_empty() {
            settings.assign(&path, chosen.into_iter())?;
        } else if let Some((_, file)) =
            files.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted))
        {
            settings.assign(
                file,
                read(file)?.iter().map(|assignment| (assignment.name.as_str(), assignment)),
            )?;
        } else {
            let mut known: Vec<_> = members
                .map(|((profile, _), _)| profile.to_owned())
                .chain(files.into_iter().map(|(name, _)| name))
                .collect();
            known.sort();
            known.dedup();
            let wanted = wanted.to_owned();
            return Err(match known.is_empty() {
                true => SettingError::NoProfiles { wanted, file: path, folder },
                false => SettingError::UnknownProfile { wanted, known },
            });
        }
        Ok(settings)
    }

    /// Reads the file and each of its profiles. Returns the file, unless there is none, and their names.
    pub fn check(file: Option<&Path>) -> Result<(Option<PathBuf>, Vec<String>), SettingError> {
        Self::load(file, None)?;
        let path = file.map(Path::to_owned).or_else(default_path).unwrap_or_default();
        let assignments = if path.is_file() { read(&path)? } else { Vec::new() };
        let in_file =
            assignments.iter().filter_map(|assignment| Some(assignment.profile()?.0.to_owned()));
        let mut profiles: Vec<_> =
            in_file.chain(profile_files(&path).into_iter().map(|(name, _)| name)).collect();
        profiles.sort();
        profiles.dedup();
        for profile in &profiles {
            Self::load(file, Some(profile))?;
        }
        Ok((Some(path).filter(|path| path.exists()), profiles))
    }

    fn assign<'a>(
        &mut self,
        path: &Path,
        assignments: impl Iterator<Item = (&'a str, &'a Assignment)>,
    ) -> Result<(), SettingError> {
        for (name, Assignment { value, line, .. }) in
            assignments.filter(|(_, assignment)| !assignment.is_empty_profile())
        {
            self.set(name, value)
                .map_err(|error| misplaced(name).unwrap_or(error).at(path, *line))?;
            if self.sources.last().is_none_or(|last| last != path) {
                self.sources.push(path.to_owned());
            }
        }
        Ok(())
    }
}

/// A line that is added at the end of a file falls into the last table.
fn misplaced(name: &str) -> Option<SettingError> {
    let is_known = |name: &str| table::names().any(|known| known.eq_ignore_ascii_case(name));
    let (table, member) = name.split_once('.')?;
    (is_known(member) && !is_known(name))
        .then(|| SettingError::Misplaced { table: table.to_owned(), member: member.to_owned() })
}

impl Assignment {
    fn is_empty_profile(&self) -> bool {
        self.profile().is_some_and(|(_, name)| name.is_empty())
    }

    /// The profile that it belongs to, and its name there.
    fn profile(&self) -> Option<(&str, &str)> {
        self.name
            .split_once('.')
            .filter(|(table, _)| table.eq_ignore_ascii_case("profiles"))?
            .1
            .split_once('.')
    }
}

fn profile_files(main_file: &Path) -> Vec<(String, PathBuf)> {
    let files = fs::read_dir(main_file.with_file_name("profiles"))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    files
        .filter(|file| {
            file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        })
        .filter_map(|file| Some((file.file_stem()?.to_str()?.to_owned(), file)))
        .collect()
}

fn read(path: &Path) -> Result<Vec<Assignment>, SettingError> {
    let bytes = fs::read(path)
        .map_err(|error| SettingError::Unreadable { path: path.to_owned(), error })?;
    parse(&clean(&bytes), path)
}

fn parse(text: &str, path: &Path) -> Result<Vec<Assignment>, SettingError> {
    let line_of = |span: Range<usize>| {
        1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    };
    let root = DeTable::parse(text).map_err(|error| {
        SettingError::Syntax(error.message().trim().to_owned())
            .at(path, error.span().map_or(1, line_of))
    })?;
    let (mut assignments, mut tables) = (Vec::new(), vec![(String::new(), root.get_ref())]);
    while let Some((prefix, table)) = tables.pop() {
        for (key, value) in table {
            let (name, line) = (format!("{prefix}{}", key.get_ref()), line_of(key.span()));
            match value.get_ref() {
                DeValue::Table(inner)
                    if inner.is_empty() && prefix.eq_ignore_ascii_case("profiles.") =>
                {
                    assignments.push(Assignment { name: name + ".", value: String::new(), line })
                }
                DeValue::Table(inner) => tables.push((name + ".", inner)),
                value if !name.eq_ignore_ascii_case("version") => {
                    assignments.push(Assignment { name, value: plain(value), line })
                }
                version if plain(version) == VERSION => {}
                _ => return Err(SettingError::Version(VERSION).at(path, line)),
            }
        }
    }
    assignments.sort_by_key(|assignment| assignment.line);
    Ok(assignments)
}

/// A value as it would be written after `--set NAME=`.
fn plain(value: &DeValue) -> String {
    match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| number.to_string(), |number| number.to_string()),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(switch) => switch.to_string(),
        DeValue::Datetime(time) => time.to_string(),
        DeValue::Array(values) => {
            values.iter().map(|value| plain(value.get_ref())).collect::<Vec<_>>().join(",")
        }
        DeValue::Table(_) => "{...}".to_owned(),
    }
}

/// Undoes what editors do to a file: UTF-16, a BOM, other line ends, a DOS end-of-file byte, and
/// `True` for `true`.
fn clean(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => std::str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a').replace("\r\n", "\n");
    let lower_switch = |line: &str| match line.split_once('=') {
        Some((name, value))
            if ["true", "false"].contains(
                &value.split('#').next().unwrap_or_default().trim().to_ascii_lowercase().as_str(),
            ) =>
        {
            format!("{name}={}\n", value.to_ascii_lowercase())
        }
        _ => format!("{line}\n"),
    };
    text.split(['\n', '\r']).map(lower_switch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(files: &[(&str, &[u8])], profile: Option<&str>) -> Result<String, String> {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("profiles")).unwrap();
        files
            .iter()
            .for_each(|(name, contents)| fs::write(folder.path().join(name), contents).unwrap());
        let loaded = Settings::load(Some(&folder.path().join(files[0].0)), profile);
        loaded
            .map(|settings| format!("{:?}", Settings { sources: Vec::new(), ..settings }))
            .map_err(|error| {
                error.to_string().replace(
                    &format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR),
                    "",
                )
            })
    }

    fn with(assignments: &[(&str, &str)]) -> Result<String, String> {
        let mut settings = Settings::default();
        assignments.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
        Ok(format!("{settings:?}"))
    }

    /// A setting is commented out with no space after the `#`.
    fn uncommented(text: &str) -> String {
        let lines = text.lines().map(|line| {
            line.strip_prefix('#')
                .filter(|rest| !rest.is_empty() && !rest.starts_with(' '))
                .unwrap_or(line)
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    #[test]
    fn the_default_file_shows_every_setting_with_its_default() {
        let text = uncommented(DEFAULT_FILE);
        let mut shown: Vec<_> = parse(&text, Path::new(""))
            .unwrap()
            .into_iter()
            .map(|assignment| assignment.name)
            .collect();
        let mut known: Vec<_> = table::names().collect();
        shown.sort();
        known.sort();
        assert_eq!(shown, known);
        assert_eq!(load(&[("a.toml", text.as_bytes())], None), with(&[]));
        assert_eq!(load(&[("a.toml", DEFAULT_FILE.as_bytes())], None), with(&[]));
    }

    #[test]
    fn the_examples_in_the_default_file_work() {
        let text = DEFAULT_FILE.replace("#   ", "");
        assert_ne!(
            load(&[("a.toml", text.as_bytes())], Some("scope")).unwrap(),
            with(&[]).unwrap()
        );
    }

    #[test]
    fn every_example_profile_loads() {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("config/config.toml");
        let profiles = profile_files(&file);
        assert!(profiles.len() >= 3);
        profiles
            .iter()
            .for_each(|(name, _)| drop(Settings::load(Some(&file), Some(name)).unwrap()));
    }

    #[test]
    fn a_file_from_any_editor_reads_like_a_clean_one() {
        let text = "# é\nmode-line = true\nemulate = \"vt100\"\n[serial]\nbaud = 1200\n";
        let utf16 = |bom: &str, unit: fn(u16) -> [u8; 2]| {
            format!("{bom}{text}").encode_utf16().flat_map(unit).collect()
        };
        for variant in [
            text.into(),
            format!("\u{feff}{text}").into_bytes(),
            (text.replace('\n', "\r\n") + "\x1a").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.to_uppercase().into_bytes(),
            text.chars().map(|character| character as u8).collect(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
        ] {
            assert_eq!(
                load(&[("a.toml", &variant)], None),
                with(&[("mode-line", "on"), ("emulate", "vt100"), ("serial.baud", "1200")])
            );
        }
    }

    #[test]
    fn a_profile_goes_on_top_of_the_rest() {
        let files: [(&str, &[u8]); 2] = [
            ("a.toml", b"theme = 'green'\nemulate = 'vt52'\n[profiles.vax]\nemulate = 'vt220'\nserial.baud = 300"),
            ("profiles/cpm.toml", b"emulate = 'h19'"),
        ];
        assert_eq!(load(&files, None), with(&[("theme", "green"), ("emulate", "vt52")]));
        assert_eq!(
            load(&files, Some("VAX")),
            with(&[("theme", "green"), ("emulate", "vt220"), ("serial.baud", "300")])
        );
        assert_eq!(load(&files, Some("cpm")), with(&[("theme", "green"), ("emulate", "h19")]));
        assert_eq!(
            load(&files, Some("pdp")).unwrap_err(),
            "there is no profile 'pdp'; there are cpm, vax"
        );
    }

    #[test]
    fn a_mistake_is_named_with_its_file_and_line() {
        let error = |text: &str| load(&[("a.toml", text.as_bytes())], None).unwrap_err();
        assert_eq!(
            error("\n[serial]\nflow = 'dtr'"),
            "a.toml:3: serial.flow cannot be 'dtr'; it takes none, xonxoff, rtscts, both"
        );
        assert_eq!(
            error("baud = 300"),
            "a.toml:1: there is no setting 'baud'; there is serial.baud"
        );
        assert!(error("\r\nemulate = vt100").starts_with("a.toml:2: "));
        assert!(error("version = 2").contains("newer"));
    }
}
