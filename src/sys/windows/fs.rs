//! What the standard library leaves to each system about files.

use std::fs::{self, File};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::path::Path;

use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_FLAG_BACKUP_SEMANTICS, FILE_TYPE_DISK,
    GetFileInformationByHandle, GetFileType,
};

/// A name under which this module examines standard input. No file can have it.
pub const STDIN: &str = "<stdin>";

/// The console.
pub const TERMINAL: &str = "CONOUT$";

/// We ask only about the user's profile, which Windows keeps private.
pub fn is_own(path: &Path) -> bool {
    path.exists()
}

/// With any folders above it that are missing. It is as private as the folder that it lies in.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

pub fn make_private(folder: &Path) -> io::Result<()> {
    folder.metadata().map(drop)
}

/// Most users may not make links, and everything works without them.
pub fn link(target: &Path, name: &Path) -> io::Result<()> {
    std::os::windows::fs::symlink_file(target, name)
}

/// Opened only to be asked about. `None` for a pipe or a device, which opening could disturb.
fn on_disk(path: &Path) -> Option<File> {
    let file = match path == Path::new(STDIN) {
        true => io::stdin().as_handle().try_clone_to_owned().ok()?.into(),
        false if is_device(path) => return None,
        false => File::options()
            .access_mode(0)
            .custom_flags(FILE_FLAG_BACKUP_SEMANTICS)
            .open(path)
            .ok()?,
    };
    // SAFETY: the handle is open.
    (unsafe { GetFileType(file.as_raw_handle()) } == FILE_TYPE_DISK).then_some(file)
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity =
        |path| {
            let (file, mut info) = (on_disk(path)?, BY_HANDLE_FILE_INFORMATION::default());
            // SAFETY: the handle is open, and the call fills in `info`.
            (unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut info) } != 0)
                .then_some((info.dwVolumeSerialNumber, info.nFileIndexHigh, info.nFileIndexLow))
        };
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

/// Whether it is a pipe or a device, whose bytes come as they are made.
pub fn is_stream(path: &Path) -> bool {
    is_device(path) || path == Path::new(STDIN) && on_disk(path).is_none()
}

/// Such as a serial port. These names mean a device in every folder, and with any ending.
pub fn is_device(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let stem = name.split(['.', ':']).next().unwrap_or_default().trim_end();
    let number = stem.strip_prefix("COM").or(stem.strip_prefix("LPT")).unwrap_or_default();
    path.to_string_lossy().starts_with(r"\\.\")
        || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem)
        || !number.is_empty() && number.chars().all(char::is_numeric)
}

/// `name` with what no file may be called changed.
pub fn possible_name(name: &str) -> String {
    let name = name.replace(['<', '>', ':', '"', '|', '?', '*'], "_");
    let mark = |is_needed| if is_needed { "_" } else { "" };
    format!("{}{name}{}", mark(is_device(Path::new(&name))), mark(name.ends_with(['.', ' '])))
}

pub fn is_executable(path: &Path) -> bool {
    path.is_file() || path.with_extension("exe").is_file()
}

/// A new file takes those of its folder.
pub fn usual_permissions() -> Option<fs::Permissions> {
    None
}

pub fn open_to_append(path: &Path) -> io::Result<File> {
    File::options().append(true).create(true).open(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_ends_name_never_means_a_device() {
        let names = ["nul", "Com1.txt", "a?b", "end.", "common.txt"].map(possible_name);
        assert_eq!(names, ["_nul", "_Com1.txt", "a_b", "end._", "common.txt"]);
    }
}
