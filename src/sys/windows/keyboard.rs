//! Reads a raw console on a thread, and gives its keys as UTF-8 and its resizing as a signal.

use std::io::{self, Write};
use std::net::Shutdown;
use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use windows_sys::Win32::Foundation::WAIT_OBJECT_0;
use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::Threading::{
    CreateEventW, INFINITE, SetEvent, WaitForMultipleObjects,
};

use super::console::Console;
use super::signals;
use crate::sys::Signal;
use crate::sys::socket::LocalStream;

const VK_SPACE: u16 = 0x20;
const VK_MENU: u16 = 0x12;
const VK_2: u16 = 0x32;

/// Dropping it leaves the console to another program.
pub struct Reader {
    stop: Arc<OwnedHandle>,
    thread: Option<JoinHandle<()>>,
}

impl Reader {
    pub fn start(console: &'static Console, keys: &LocalStream) -> io::Result<Self> {
        // SAFETY: the call takes no memory, and its handle is null or ours alone.
        let event = unsafe {
            HandleOrNull::from_raw_handle(CreateEventW(std::ptr::null(), 1, 0, std::ptr::null()))
        };
        let stop = Arc::new(OwnedHandle::try_from(event).map_err(io::Error::other)?);
        let (keys, for_thread) = (keys.try_clone()?, Arc::clone(&stop));
        let read = move || {
            if forward(console, &for_thread, &keys).is_err() {
                let _ = keys.shutdown(Shutdown::Write);
            }
        };
        Ok(Self { stop, thread: Some(thread::Builder::new().name("keyboard".into()).spawn(read)?) })
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        // SAFETY: the handle is an open event.
        unsafe { SetEvent(self.stop.as_raw_handle()) };
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn forward(console: &Console, stop: &OwnedHandle, mut keys: &LocalStream) -> io::Result<()> {
    let (handles, mut typing) =
        ([stop.as_raw_handle(), console.input.as_raw_handle()], Typing::default());
    let mut records = [INPUT_RECORD::default(); 512];
    // SAFETY: both handles stay open while this runs.
    while unsafe { WaitForMultipleObjects(2, handles.as_ptr(), 0, INFINITE) } != WAIT_OBJECT_0 {
        let mut count = 0;
        // SAFETY: the call writes no more records than it is told there is room for.
        if unsafe {
            ReadConsoleInputW(handles[1], records.as_mut_ptr(), records.len() as u32, &mut count)
        } == 0
        {
            return Err(io::Error::last_os_error());
        }
        for record in &records[..count as usize] {
            match u32::from(record.EventType) {
                // SAFETY: the type says which member of the union is there.
                KEY_EVENT => typing.add(unsafe { record.Event.KeyEvent }),
                WINDOW_BUFFER_SIZE_EVENT => signals::raise(Signal::WindowChanged),
                _ => {}
            }
        }
        keys.write_all(typing.take().as_bytes())?;
    }
    Ok(())
}

/// With VT input the console spells out every key, reply and mouse report as characters.
#[derive(Default)]
struct Typing {
    units: Vec<u16>,
}

impl Typing {
    fn add(&mut self, key: KEY_EVENT_RECORD) {
        // SAFETY: the call that gave the record was the wide one.
        let unit = unsafe { key.uChar.UnicodeChar };
        let has_control = key.dwControlKeyState & (LEFT_CTRL_PRESSED | RIGHT_CTRL_PRESSED) != 0;
        let is_typed = match (key.bKeyDown != 0, unit) {
            // Modifiers and dead keys have no character either, but they have a scan code.
            (true, 0) => {
                key.wVirtualScanCode == 0 && (key.wVirtualKeyCode == 0 || has_control)
                    || has_control && [VK_SPACE, VK_2].contains(&key.wVirtualKeyCode)
            }
            (true, _) => true,
            // Alt with digits gives its character when Alt is let go.
            (false, _) => key.wVirtualKeyCode == VK_MENU && unit != 0,
        };
        if is_typed {
            self.units.extend(std::iter::repeat_n(unit, key.wRepeatCount.max(1).into()));
        }
    }

    /// The first half of a surrogate pair waits for its second.
    fn take(&mut self) -> String {
        let is_unfinished = self.units.last().is_some_and(|unit| (0xd800..0xdc00).contains(unit));
        let rest = self.units.split_off(self.units.len() - usize::from(is_unfinished));
        String::from_utf16_lossy(&std::mem::replace(&mut self.units, rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(
        is_down: bool,
        code: u16,
        scan_code: u16,
        unit: u16,
        modifiers: u32,
    ) -> KEY_EVENT_RECORD {
        KEY_EVENT_RECORD {
            bKeyDown: is_down.into(),
            wRepeatCount: 1,
            wVirtualKeyCode: code,
            wVirtualScanCode: scan_code,
            uChar: KEY_EVENT_RECORD_0 { UnicodeChar: unit },
            dwControlKeyState: modifiers,
        }
    }

    #[test]
    fn a_character_in_two_records_is_one_even_across_reads() {
        let mut typing = Typing::default();
        [0x61, 0xd83d].into_iter().for_each(|unit| typing.add(key(true, 0, 0, unit, 0)));
        assert_eq!(typing.take(), "a");
        typing.add(key(true, 0, 0, 0xde00, 0));
        assert_eq!(typing.take(), "😀");
    }

    #[test]
    fn nul_is_told_from_a_modifier_and_a_release_types_nothing() {
        let mut typing = Typing::default();
        typing.add(key(true, 0x11, 0x1d, 0, LEFT_CTRL_PRESSED));
        typing.add(key(true, VK_2, 0, 0, LEFT_CTRL_PRESSED | SHIFT_PRESSED));
        typing.add(key(false, 0x41, 0x1e, 0x61, 0));
        typing.add(key(false, VK_MENU, 0x38, 0xe9, 0));
        assert_eq!(typing.take(), "\0é");
    }
}
