//! The console that we are attached to: its modes, its size and writing to it.

use std::fs::File;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};

use windows_sys::Win32::System::Console::*;

use crate::sys::WindowSize;

const RAW_INPUT: u32 = ENABLE_VIRTUAL_TERMINAL_INPUT | ENABLE_WINDOW_INPUT;
/// These belong to the user, and are kept as they are.
const SELECTING: u32 = ENABLE_EXTENDED_FLAGS | ENABLE_QUICK_EDIT_MODE | ENABLE_INSERT_MODE;
const VT_OUTPUT: u32 =
    ENABLE_PROCESSED_OUTPUT | ENABLE_WRAP_AT_EOL_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
/// Older consoles refuse much longer writes.
const MAX_WRITE: usize = 1 << 14;

static CONSOLE: LazyLock<Option<Console>> = LazyLock::new(Console::open);
/// What takes back the modes of the latest frame, should the process be ended in the middle.
pub static UNDO: Mutex<Vec<u8>> = Mutex::new(Vec::new());

pub struct Console {
    pub input: File,
    output: File,
    input_mode: u32,
    output_mode: u32,
    is_raw: AtomicBool,
}

/// The first call notes the modes that [`restore`] goes back to.
pub fn attached() -> Option<&'static Console> {
    CONSOLE.as_ref()
}

pub fn restore() {
    if let Some(console) = attached() {
        let _ = UNDO.try_lock().map(|undo| console.write(&undo));
        console.cook();
        set_mode(&console.output, console.output_mode);
    }
}

/// Unlike `IsTerminal`, this is not fooled by the pipes of MSYS.
pub fn is_console(stream: &impl AsRawHandle) -> bool {
    mode(stream).is_some()
}

impl Console {
    fn open() -> Option<Self> {
        let [input, output] =
            ["CONIN$", "CONOUT$"].map(|name| File::options().read(true).write(true).open(name));
        let (input, output) = (input.ok()?, output.ok()?);
        let (input_mode, output_mode) = (mode(&input)?, mode(&output)?);
        Some(Self { input, output, input_mode, output_mode, is_raw: AtomicBool::new(false) })
    }

    /// Line editing as we found it, and escape sequences. Returns false if it has none of those.
    pub fn cook(&self) -> bool {
        self.is_raw.store(false, Ordering::SeqCst);
        set_mode(&self.input, self.input_mode);
        set_mode(&self.output, self.output_mode | VT_OUTPUT)
    }

    pub fn make_raw(&self) {
        self.is_raw.store(true, Ordering::SeqCst);
        self.insist();
    }

    /// A child that shares the console, such as ssh, puts its own idea of the modes back as it ends.
    pub fn insist(&self) {
        if self.is_raw.load(Ordering::SeqCst) {
            set_mode(&self.input, RAW_INPUT | self.input_mode & SELECTING);
            set_mode(&self.output, VT_OUTPUT | DISABLE_NEWLINE_AUTO_RETURN);
        }
    }

    pub fn has_vt_input(&self) -> bool {
        mode(&self.input).is_some_and(|mode| mode & ENABLE_VIRTUAL_TERMINAL_INPUT != 0)
    }

    /// Of the window, which may show only a part of the buffer.
    pub fn size(&self) -> Option<WindowSize> {
        let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
        // SAFETY: the handle is open, and the call fills in `info`.
        if unsafe { GetConsoleScreenBufferInfo(self.output.as_raw_handle(), &mut info) } == 0 {
            return None;
        }
        let SMALL_RECT { Left, Top, Right, Bottom } = info.srWindow;
        let count = |first, last: i16| u16::try_from(last - first).ok().map(|span| span + 1);
        let (cols, rows) = (count(Left, Right)?, count(Top, Bottom)?);
        Some(WindowSize { cols, rows, pixel_width: 0, pixel_height: 0 })
    }

    /// As UTF-16, so that the code page neither matters nor has to be changed.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        self.insist();
        let text: Vec<u16> = String::from_utf8_lossy(bytes).encode_utf16().collect();
        let mut rest = &text[..];
        while !rest.is_empty() {
            let ends_in_pair = rest.get(MAX_WRITE).is_some_and(|unit| unit >> 10 == 0xdc00 >> 10);
            let length = rest.len().min(MAX_WRITE - usize::from(ends_in_pair)) as u32;
            let (handle, mut written) = (self.output.as_raw_handle(), 0);
            // SAFETY: the handle is open, and `rest` has at least `length` units.
            if unsafe {
                WriteConsoleW(handle, rest.as_ptr(), length, &mut written, std::ptr::null())
            } == 0
            {
                return Err(io::Error::last_os_error());
            }
            rest = &rest[written as usize..];
        }
        Ok(())
    }
}

fn mode(stream: &impl AsRawHandle) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the call accepts any handle, and writes one number.
    (unsafe { GetConsoleMode(stream.as_raw_handle(), &mut mode) } != 0).then_some(mode)
}

fn set_mode(stream: &File, mode: u32) -> bool {
    // SAFETY: the handle is open.
    unsafe { SetConsoleMode(stream.as_raw_handle(), mode) != 0 }
}
