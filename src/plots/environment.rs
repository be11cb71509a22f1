//! Changes to a child's environment that never displace what the user has set.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::sys;

/// Lists what we have set, as `NAME=VALUE;`. A variable with any other value is the user's.
const OFFERED: &str = "TEKWRAP_SET";

pub struct Environment {
    inherited: BTreeMap<OsString, OsString>,
    /// `None` removes the variable.
    changes: BTreeMap<String, Option<OsString>>,
}

impl Environment {
    pub fn inherited() -> Self {
        Self { inherited: std::env::vars_os().collect(), changes: BTreeMap::new() }
    }

    pub fn apply_to(&self, command: &mut Command) {
        for (name, value) in &self.changes {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&OsStr> {
        match self.changes.get(name) {
            Some(changed) => changed.as_deref(),
            None => self.inherited.get(OsStr::new(name)).map(OsString::as_os_str),
        }
    }

    pub(super) fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.to_str()
    }

    pub(super) fn is_ours(&self, name: &str) -> bool {
        self.offers().any(|(offered, value)| offered == name && self.text(name) == Some(value))
    }

    pub(super) fn is_users(&self, name: &str) -> bool {
        self.get(name).is_some() && !self.is_ours(name)
    }

    /// Sets a variable unless the user has. `value` holds no semicolon.
    pub(super) fn offer(&mut self, name: &str, value: &str) {
        if !self.is_users(name) {
            self.claim(name, value);
        }
    }

    /// Sets a variable whatever it was.
    pub fn claim(&mut self, name: &str, value: &str) {
        let offers = format!("{}{name}={value};", self.offers_but(name));
        self.changes.insert(OFFERED.to_owned(), Some(offers.into()));
        self.changes.insert(name.to_owned(), Some(value.into()));
    }

    /// For one that is never taken back.
    pub(super) fn set(&mut self, name: &str, value: OsString) {
        self.changes.insert(name.to_owned(), Some(value));
    }

    /// Removes a variable if it is ours.
    pub(super) fn withdraw(&mut self, name: &str) {
        if self.is_ours(name) {
            self.changes.insert(name.to_owned(), None);
        }
        let offers = Some(self.offers_but(name)).filter(|offers| !offers.is_empty());
        self.changes.insert(OFFERED.to_owned(), offers.map(OsString::from));
    }

    fn offers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.text(OFFERED).unwrap_or_default().split(';').filter_map(|offer| offer.split_once('='))
    }

    fn offers_but(&self, name: &str) -> String {
        let others = self.offers().filter(|(offered, _)| *offered != name);
        others.map(|(name, value)| format!("{name}={value};")).collect()
    }

    /// The entries of a list such as `PATH`.
    pub(super) fn folders(&self, name: &str) -> Vec<PathBuf> {
        self.get(name).map(|list| std::env::split_paths(list).collect()).unwrap_or_default()
    }

    /// A folder with the list's separator in its name cannot be added, and is not.
    pub(super) fn prepend_folder(&mut self, name: &str, folder: PathBuf) -> bool {
        // In an empty list the separator would add the working folder.
        let is_empty = self.get(name).is_none_or(OsStr::is_empty);
        let others = if is_empty { Vec::new() } else { self.folders(name) };
        let list = std::env::join_paths([folder].into_iter().chain(others));
        list.map(|list| self.changes.insert(name.to_owned(), Some(list))).is_ok()
    }

    pub(super) fn remove_folders(&mut self, name: &str, is_unwanted: impl Fn(&Path) -> bool) {
        let (unwanted, kept): (Vec<_>, Vec<_>) =
            self.folders(name).into_iter().partition(|folder| is_unwanted(folder));
        if !unwanted.is_empty() {
            let list = std::env::join_paths(kept).ok().filter(|list| !list.is_empty());
            self.changes.insert(name.to_owned(), list);
        }
    }

    /// The file that a shell would run for `program`, if the launchers were not there.
    pub(super) fn find(&self, program: &Path) -> Option<PathBuf> {
        if program.components().count() > 1 {
            return sys::fs::is_executable(program).then(|| program.to_owned());
        }
        let folders = self.folders("PATH").into_iter();
        folders
            .filter(|folder| !super::state::is_our_folder(folder))
            .map(|folder| Path::new(".").join(folder).join(program))
            .find(|path| sys::fs::is_executable(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(variables: &[(&str, &str)]) -> Environment {
        let inherited = variables.iter().map(|&(name, value)| (name.into(), value.into()));
        Environment { inherited: inherited.collect(), changes: BTreeMap::new() }
    }

    #[test]
    fn a_variable_is_ours_until_the_user_changes_it() {
        let mut environment =
            with(&[(OFFERED, "A=ours;B=ours;"), ("A", "ours"), ("B", "theirs"), ("C", "")]);
        for name in ["A", "B", "C", "D"] {
            environment.offer(name, "x=1");
        }
        let values = |environment: &Environment| {
            ["A", "B", "C", "D"].map(|name| environment.text(name).unwrap_or("-")).join(",")
        };
        assert_eq!(values(&environment), "x=1,theirs,,x=1");
        for name in ["A", "B", "C", "D"] {
            environment.withdraw(name);
        }
        assert_eq!(values(&environment), "-,theirs,,-");
        assert_eq!(environment.get(OFFERED), None);
    }

    #[test]
    #[cfg(unix)]
    fn a_list_of_folders_comes_back_as_it_was() {
        for (list, longer) in [("/a::b", "/new:/a::b"), ("/a", "/new:/a")] {
            let mut environment = with(&[("PATH", list)]);
            assert!(!environment.prepend_folder("PATH", "/not:this".into()));
            assert!(environment.prepend_folder("PATH", "/new".into()));
            assert_eq!(environment.text("PATH"), Some(longer));
            environment.remove_folders("PATH", |folder| folder == Path::new("/new"));
            assert_eq!(environment.text("PATH"), Some(list));
        }
    }
}
