//! The commands that build and run an animation. They count frames from 1.

use std::time::Duration;

use super::command::Command;
use super::reply::Fault;
use crate::picture::{Animation, AnimationFrame, Bitmap, Pixel, PixelSize, Playing, Rgb};

const USUAL_GAP: Duration = Duration::from_millis(40);

/// `a=f`: lays `patch` at `x`,`y` on frame `r`, or on a new frame that starts as a copy of frame `c`
/// or else in the colour `Y`. Returns the frame's number.
pub fn add_frame(
    command: &Command,
    patch: &Bitmap,
    animation: &mut Animation,
) -> Result<usize, Fault> {
    let size = animation.current().size();
    if patch.size().width > size.width || patch.size().height > size.height {
        return Err(Fault::Invalid);
    }
    let index = match frame_index(command, b'r', animation) {
        Ok(index) => index,
        Err(_) if !animation.has_room_for_frame() => return Err(Fault::NoRoom),
        Err(_) => {
            let [red, green, blue, alpha] = command.number(b'Y').to_be_bytes();
            let bitmap = match command.number(b'c') {
                0 => Bitmap::filled(size, Pixel::new(Rgb(red, green, blue), alpha)),
                _ => animation.frames[frame_index(command, b'c', animation)?].bitmap.clone(),
            };
            animation.frames.push(AnimationFrame { bitmap, gap: USUAL_GAP });
            animation.frames.len() - 1
        }
    };
    let frame = &mut animation.frames[index];
    frame.gap = gap(command).unwrap_or(frame.gap);
    draw(command, patch, b'X', &mut frame.bitmap);
    Ok(index + 1)
}

/// `a=c`: copies `w` by `h` pixels from `X`,`Y` in frame `r` to `x`,`y` in frame `c`.
pub fn compose_frames(command: &Command, animation: &mut Animation) -> Result<(), Fault> {
    let (from, to) =
        (frame_index(command, b'r', animation)?, frame_index(command, b'c', animation)?);
    let whole = animation.current().size();
    let or_whole =
        |key, whole| Some(command.count(key)).filter(|&length| length > 0).unwrap_or(whole);
    let size = PixelSize::new(or_whole(b'w', whole.width), or_whole(b'h', whole.height));
    let axes = [(b'X', b'x', size.width, whole.width), (b'Y', b'y', size.height, whole.height)]
        .map(|(from, to, length, room)| (command.count(from), command.count(to), length, room));
    let fits =
        axes.iter().all(|&(from, to, length, room)| from.max(to).saturating_add(length) <= room);
    let overlaps =
        from == to && axes.iter().all(|&(from, to, length, _)| from.abs_diff(to) < length);
    if !fits || overlaps {
        return Err(Fault::Invalid);
    }
    let patch = animation.frames[from].bitmap.crop(command.count(b'X'), command.count(b'Y'), size);
    draw(command, &patch, b'C', &mut animation.frames[to].bitmap);
    Ok(())
}

/// `a=a`: gives frame `r` the gap `z`, goes to frame `c`, sets the state `s` and the loops `v`.
pub fn control_animation(command: &Command, animation: &mut Animation) {
    if let (Ok(index), Some(gap)) = (frame_index(command, b'r', animation), gap(command)) {
        animation.frames[index].gap = gap;
    }
    if let Ok(index) = frame_index(command, b'c', animation) {
        animation.go_to(index);
    }
    animation.playing = match command.number(b's') {
        1 => Playing::Stopped,
        2 => Playing::Loading,
        3 => Playing::Looping,
        _ => animation.playing,
    };
    // 1 is for ever, and 2 is once through.
    if let loops @ 1.. = command.number(b'v') {
        animation.repeats = loops.checked_sub(2);
    }
}

/// `a=d,d=f`: removes frame `r`, or else the first.
pub fn remove_frame(command: &Command, animation: &mut Animation) {
    animation.remove(command.count(b'r').clamp(1, animation.frames.len()) - 1);
}

fn frame_index(command: &Command, key: u8, animation: &Animation) -> Result<usize, Fault> {
    command
        .count(key)
        .checked_sub(1)
        .filter(|&index| index < animation.frames.len())
        .ok_or(Fault::NoFrame)
}

/// A negative one means none at all.
fn gap(command: &Command) -> Option<Duration> {
    let milliseconds = command.signed(b'z');
    (milliseconds != 0).then(|| Duration::from_millis(milliseconds.max(0) as u64))
}

/// If the key `replaces` is 1, the patch does not blend with what was there.
fn draw(command: &Command, patch: &Bitmap, replaces: u8, frame: &mut Bitmap) {
    let (x, y) =
        (command.count(b'x').min(frame.size().width), command.count(b'y').min(frame.size().height));
    if command.number(replaces) == 1 {
        frame.fill(x, y, patch.size(), Pixel::CLEAR);
    }
    frame.overlay(x, y, patch);
}
