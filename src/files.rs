//! Reading the user's streams and writing their pictures.

use std::fs;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tempfile::NamedTempFile;

use crate::failure::{Failure, notify};
use crate::sys;

/// Set when we first leave it.
static FIRST_FOLDER: OnceLock<PathBuf> = OnceLock::new();

/// Makes `folder` the current one, if it can be entered.
pub fn move_to_folder(folder: &Path) {
    if !sys::fs::is_same_file(folder, Path::new(".")) {
        FIRST_FOLDER.get_or_init(|| std::env::current_dir().unwrap_or_default());
        let _ = std::env::set_current_dir(folder);
    }
}

/// What `path` meant in the folder that we were started in.
pub fn as_at_start(path: &Path) -> PathBuf {
    FIRST_FOLDER.get().map_or_else(|| path.to_owned(), |folder| folder.join(path))
}

/// How a file is named in messages.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = || {
        if path != Path::new("-") {
            return fs::read(path);
        }
        if io::stdin().is_terminal() {
            notify("reading from the keyboard until Ctrl-D; - is meant for a pipe");
        }
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| cannot_read(path, &error))
}

pub fn cannot_read(path: &Path, error: &io::Error) -> Failure {
    Failure::io(format!("cannot read {}", display_name(path)), error)
}

/// A name by which the input can be examined, even if it is standard input.
pub fn real_path(input: &Path) -> &Path {
    if input == Path::new("-") { Path::new(sys::fs::STDIN) } else { input }
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    sys::fs::is_same_file(real_path(one), real_path(other))
}

/// Replaces `path` with `contents` all at once, or leaves it as it was.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    let write = || {
        // A link keeps pointing at the new contents, and a pipe or a device stays what it is.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return fs::write(&target, contents);
        }
        let permissions = existing.map(|metadata| metadata.permissions());
        draft(&target, contents, permissions)?
            .persist(&target)
            .map(drop)
            .map_err(|error| error.error)
    };
    write().map_err(|error| Failure::io(format!("cannot write {}", path.display()), &error))
}

/// Writes to the first of the numbered names, from 1, that no file has, and returns that name.
pub fn write_numbered(name: impl Fn(usize) -> String, contents: &[u8]) -> Result<String, Failure> {
    draft(Path::new(&name(1)), contents, None)
        .and_then(|file| keep_under_free_name(file, Path::new(""), &name))
        .map_err(|error| Failure::io("cannot write in the current folder", &error))
}

/// Gives `file` the first of the numbered names, from 1, that is free in `folder`, and returns that.
pub fn keep_under_free_name(
    mut file: NamedTempFile,
    folder: &Path,
    name: impl Fn(usize) -> String,
) -> io::Result<String> {
    let mut number = 1;
    loop {
        match file.persist_noclobber(folder.join(name(number))) {
            Ok(_) => return Ok(name(number)),
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                (number, file) = (number + 1, taken.file)
            }
            Err(failed) => return Err(failed.error),
        }
    }
}

/// A temporary file beside `target`, which goes away unless it is given a name.
pub fn draft(
    target: &Path,
    contents: &[u8],
    permissions: Option<fs::Permissions>,
) -> io::Result<NamedTempFile> {
    let folder =
        target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = permissions.or_else(sys::fs::usual_permissions) {
        builder.permissions(permissions);
    }
    // The bare cause, without the temporary name that the user never chose.
    let created = builder.tempfile_in(folder);
    let mut file = created.map_err(|error| match error.kind() {
        kind @ io::ErrorKind::NotFound => io::Error::new(kind, "its folder does not exist"),
        kind => fs::metadata(folder).err().unwrap_or(kind.into()),
    })?;
    file.as_file_mut().write_all(contents)?;
    Ok(file)
}

/// Writes to standard output, whose reader may leave early.
pub fn print(contents: &[u8]) -> Result<u8, Failure> {
    match io::stdout().write_all(contents).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("cannot write to standard output", &error))
        }
        _ => Ok(0),
    }
}
