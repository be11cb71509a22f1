//! Finds a terminal backend for matplotlib, without the time that starting Python would take.

use std::fs;
use std::path::{Path, PathBuf};

use super::abilities::Abilities;
use super::environment::Environment;
use super::state;

const VARIABLE: &str = "MPLBACKEND";
const MODULE_PATH: &str = "PYTHONPATH";
const GUARD: &str = include_str!("sitecustomize.py");

struct Backend {
    module: &'static str,
    /// Sends Kitty's or iTerm2's images, and not Sixel.
    sends_images: bool,
}

/// The best first.
const BACKENDS: [Backend; 4] = [
    Backend { module: "kitcat", sends_images: true },
    Backend { module: "matplotlib-backend-sixel", sends_images: false },
    Backend { module: "matplotlib-backend-kitty", sends_images: true },
    Backend { module: "imgcat", sends_images: true },
];

pub fn announce(environment: &mut Environment, abilities: Abilities) {
    if environment.is_users(VARIABLE) {
        return;
    }
    let folders = module_folders(environment);
    let backend = BACKENDS.iter().find(|backend| {
        (abilities.takes_images || !backend.sends_images)
            && folders.iter().any(|folder| folder.join(backend.module).is_dir())
    });
    let Some(backend) = backend else { return };
    // matplotlib fails on a backend that is missing, so none is named without the guard.
    let guard =
        state::folder("python", GUARD, |folder| fs::write(folder.join("sitecustomize.py"), GUARD));
    if guard.is_some_and(|guard| environment.prepend_folder(MODULE_PATH, guard)) {
        environment.offer(VARIABLE, &format!("module://{}", backend.module));
    }
}

pub fn withdraw(environment: &mut Environment) {
    environment.withdraw(VARIABLE);
    environment.remove_folders(MODULE_PATH, state::is_our_folder);
}

/// Where the Python that the user would run looks for packages. The guard corrects a wrong guess.
fn module_folders(environment: &Environment) -> Vec<PathBuf> {
    let pythons = ["python3", "python"].map(|name| environment.find(Path::new(name)));
    let installed = pythons.iter().flatten().filter_map(|python| python.parent()?.parent());
    let users = environment.get("HOME").map(|home| Path::new(home).join(".local"));
    let mut prefixes: Vec<_> = installed.map(Path::to_owned).chain(users).collect();
    // Debian's pip installs there for the Python in /usr.
    prefixes.push("/usr/local".into());
    prefixes.dedup();
    let mut folders = environment.folders(MODULE_PATH);
    for library in prefixes.iter().flat_map(|prefix| versioned_libraries(prefix)) {
        folders.extend(["site-packages", "dist-packages"].map(|name| library.join(name)));
    }
    folders
}

fn versioned_libraries(prefix: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(prefix.join("lib")).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b"python3"))
        .map(|entry| entry.path())
}
