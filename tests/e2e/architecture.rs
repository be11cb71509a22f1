//! The rules that `docs/architecture.md` gives for the source tree.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// A module's names from the crate's root.
type Module = Vec<String>;

/// Each may use only those before it.
const LAYERS: [&str; 21] = [
    "ascii", "failure", "sys", "files", "picture", "vt", "graphics", "terminal", "scene", "export",
    "kermit", "line", "plots", "shell", "host", "ui", "settings", "source", "session", "commands",
    "harness",
];

struct Tree {
    /// Without tests and comments.
    code: BTreeMap<Module, String>,
    /// Every path that each module names, from the root.
    paths: BTreeMap<Module, Vec<Module>>,
}

impl Tree {
    fn read() -> Self {
        let mut code = BTreeMap::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut code);
        let pattern = Regex::new(r"(?-u)\buse ([ -:<-~]+);|\b((?:crate|super)(?:::\w+)+)").unwrap();
        let paths_of = |module: &Module, text: &str| {
            let trees =
                pattern.captures_iter(text).filter_map(|found| found.get(1).or(found.get(2)));
            trees
                .flat_map(|tree| expand(tree.as_str()))
                .map(|path| from_root(module, &path))
                .collect()
        };
        let paths =
            code.iter().map(|(module, text)| (module.clone(), paths_of(module, text))).collect();
        Self { code, paths }
    }

    /// The module that defines what `path` names, behind any re-exports.
    fn home_of(&self, path: &[String]) -> Module {
        let depth =
            (0..=path.len()).rfind(|&depth| self.code.contains_key(&path[..depth])).unwrap_or(0);
        let (module, name) = (&path[..depth], path.get(depth));
        let mut imports = self.paths.get(module).into_iter().flatten();
        match imports.find(|import| {
            import.last() == name && import.len() > depth + 1 && import.starts_with(module)
        }) {
            Some(import) if self.code.contains_key(&import[..=depth]) => self.home_of(import),
            _ => module.to_vec(),
        }
    }

    /// Which of two siblings uses which. What a folder's files use counts for the folder.
    fn uses(&self) -> BTreeSet<(Module, Module)> {
        let all =
            self.paths.iter().flat_map(|(user, paths)| paths.iter().map(move |path| (user, path)));
        all.filter_map(|(user, path)| {
            let used = self.home_of(path);
            let fork = user.iter().zip(&used).position(|(one, other)| one != other)?;
            Some((user[..=fork].to_vec(), used[..=fork].to_vec()))
        })
        .collect()
    }
}

fn read_folder(folder: &Path, parent: &[String], code: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = match name.as_str() {
            "tests" | "lib" | "main" => continue,
            "mod" => parent.to_vec(),
            _ => [parent, &[name]].concat(),
        };
        if path.is_dir() {
            read_folder(&path, &module, code);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            code.insert(
                module,
                lines
                    .filter(|line| !line.trim_start().starts_with("//"))
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
    }
}

/// `a::{b, c::{d, e}}` gives `a::b`, `a::c::d` and `a::c::e`.
fn expand(tree: &str) -> Vec<String> {
    let (mut prefixes, mut current, mut paths) = (vec![String::new()], String::new(), Vec::new());
    for character in tree.chars().chain([',']) {
        match character {
            '{' => prefixes.push(std::mem::take(&mut current)),
            ',' | '}' => {
                if let Some(name) = std::mem::take(&mut current).split_whitespace().next() {
                    paths.push(prefixes.concat().replace(' ', "") + name);
                }
                if character == '}' {
                    prefixes.pop();
                }
            }
            _ => current.push(character),
        }
    }
    paths
}

/// A path into another crate ends up beneath `module`, where it harms nothing.
fn from_root(module: &Module, path: &str) -> Module {
    let mut names = module.clone();
    for name in path.split("::") {
        match name {
            "crate" => names.clear(),
            "super" => drop(names.pop()),
            "self" => {}
            _ => names.push(name.to_owned()),
        }
    }
    names
}

#[test]
fn each_layer_uses_only_those_beneath_it() {
    let rank =
        |module: &Module| LAYERS.iter().position(|layer| *layer == module[0]).expect(&module[0]);
    let uses: Vec<_> =
        Tree::read().uses().into_iter().filter(|(user, _)| user.len() == 1).collect();
    assert!(uses.contains(&(vec!["vt".into()], vec!["picture".into()])));
    let upwards: Vec<_> = uses.iter().filter(|(user, used)| rank(used) > rank(user)).collect();
    assert!(upwards.is_empty(), "{upwards:?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut uses = Tree::read().uses();
    assert!(uses.contains(&(
        ["sys", "unix", "pty"].map(String::from).into(),
        ["sys", "unix", "tty"].map(String::from).into()
    )));
    // What is on no circle falls away from either end.
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = uses.iter().cloned().unzip();
        let before = uses.len();
        uses.retain(|(from, to)| used.contains(from) && users.contains(to));
        if uses.len() == before {
            break;
        }
    }
    let circles: Vec<_> =
        uses.iter().map(|(from, to)| format!("{} > {}", from.join("/"), to.join("/"))).collect();
    assert!(circles.is_empty(), "{}", circles.join("\n"));
}

#[test]
fn only_sys_knows_the_operating_system() {
    let unix = Regex::new(
        r"(?-u)os::(unix|windows|fd)|\b(windows_sys|libc|rustix|signal_hook|filedescriptor|portable_pty)::|\bunsafe ",
    )
    .unwrap();
    let tree = Tree::read();
    let folders: BTreeSet<_> = tree
        .code
        .iter()
        .filter(|(_, code)| unix.is_match(code))
        .map(|(module, _)| &module[0][..])
        .collect();
    assert_eq!(folders, ["sys"].into());
}
