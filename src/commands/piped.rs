//! Looks at a standard input that is no terminal, without taking anything from it.

use std::io::{self, IsTerminal, Read, Write};

use crate::source::has_sequences;
use crate::sys::stdio;

/// Whether it starts like a plot, which a shell must not be given as its script: its `>` bytes
/// would overwrite files. Afterwards standard input is a new pipe with the same contents.
pub fn is_for_showing() -> io::Result<bool> {
    if io::stdin().is_terminal() {
        return Ok(false);
    }
    let mut original = stdio::unbuffered_stdin()?;
    let mut start = vec![0; 1 << 16];
    let count = original.read(&mut start)?;
    start.truncate(count);
    let (is_for_showing, (reader, mut writer)) = (has_sequences(&start), io::pipe()?);
    stdio::replace_stdin(reader)?;
    std::thread::Builder::new().name("input".into()).spawn(move || {
        writer.write_all(&start).and_then(|()| io::copy(&mut original, &mut writer))
    })?;
    Ok(is_for_showing)
}
