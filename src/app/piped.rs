//! Looks at a standard input that is no terminal, without taking anything from it.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::AsFd;

use super::source::has_sequences;

/// Whether it starts like a plot, which a shell must not be given as its script: its `>` bytes
/// would overwrite files. Afterwards standard input is a new pipe with the same contents.
pub fn is_for_showing() -> io::Result<bool> {
    if io::stdin().is_terminal() {
        return Ok(false);
    }
    let mut original = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let mut start = vec![0; 1 << 16];
    let count = original.read(&mut start)?;
    start.truncate(count);
    let (is_for_showing, (reader, mut writer)) = (has_sequences(&start), io::pipe()?);
    rustix::stdio::dup2_stdin(reader)?;
    std::thread::Builder::new().name("input".into()).spawn(move || {
        writer.write_all(&start).and_then(|()| io::copy(&mut original, &mut writer))
    })?;
    Ok(is_for_showing)
}
