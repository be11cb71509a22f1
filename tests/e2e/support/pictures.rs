//! The Kitty, Sixel and iTerm2 pictures that a scripted host has been sent.
//!
//! They move with the history but not with scrolling margins. Text erases all but Kitty's.

use std::collections::HashMap;

use super::image::{Image, Rect};
use super::tokens;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel,
    Iterm2,
}

struct Placed {
    protocol: Protocol,
    /// Kitty's image and placement ids.
    ids: Option<(usize, usize)>,
    /// Pixels from the top left of the history.
    corner: (usize, usize),
    /// Kitty's z index. Among equals, the later picture is on top.
    layer: i32,
    image: Image,
}

#[derive(Default)]
pub struct Pictures {
    /// The id and the base64 of an image whose last chunk is still to come.
    upload: Option<(usize, String)>,
    stored: HashMap<usize, Image>,
    placed: Vec<Placed>,
    /// The main screen's pictures, while the alternate screen is shown.
    parked: Option<Vec<Placed>>,
    /// The bytes that the costliest picture took.
    pub largest: usize,
}

impl Pictures {
    /// Ignores a sequence that is no picture command.
    pub fn receive(&mut self, sequence: &str, corner: (usize, usize)) {
        if let Some(wrapped) = sequence.strip_prefix("\x1bPtmux;") {
            let inner = wrapped.replace("\x1b\x1b", "\x1b");
            let mut rest = inner.as_bytes();
            while let Some(token) = tokens::first(rest).filter(|token| !token.starts_with("\x1bP"))
            {
                self.receive(token, corner);
                rest = &rest[token.len()..];
            }
        } else if let Some(file) = sequence.strip_prefix("\x1b]1337;File=") {
            let base64 = file.split_once(':').unwrap().1.trim_end_matches('\x07');
            let image = Image::from_png(&base64_simd::STANDARD.decode_to_vec(base64).unwrap());
            let protocol = Protocol::Iterm2;
            self.placed.push(Placed { protocol, ids: None, corner, layer: 0, image });
        } else if let Some(command) = sequence.strip_prefix("\x1b_G") {
            self.obey_kitty(command.trim_end_matches("\x1b\\"), corner);
        } else if is_sixel(sequence) {
            let sixel = icy_sixel::SixelImage::decode(sequence.as_bytes()).expect("a valid Sixel");
            let image = Image::from_rgba(sixel.width, &sixel.pixels);
            self.largest = self.largest.max(sequence.len());
            let protocol = Protocol::Sixel;
            self.placed.push(Placed { protocol, ids: None, corner, layer: 0, image });
        }
    }

    pub fn protocols(&self) -> Vec<Protocol> {
        let mut protocols: Vec<_> = self.placed.iter().map(|placed| placed.protocol).collect();
        protocols.dedup();
        protocols
    }

    pub fn stored_count(&self) -> usize {
        self.stored.len()
    }

    /// The Kitty image whose id has these low three bytes.
    pub fn stored(&self, id: usize) -> Option<&Image> {
        self.stored.iter().find(|&(whole, _)| whole & 0xff_ffff == id).map(|(_, image)| image)
    }

    pub fn can_be_erased(&self) -> bool {
        self.placed.iter().any(|placed| placed.ids.is_none())
    }

    pub fn erase(&mut self, rect: Rect) {
        for placed in self.placed.iter_mut().filter(|placed| placed.ids.is_none()) {
            let (x, y) = placed.corner;
            let [left, right] = [rect.left, rect.right].map(|edge| edge.saturating_sub(x));
            let [top, bottom] = [rect.top, rect.bottom].map(|edge| edge.saturating_sub(y));
            placed.image.clear(Rect { left, top, right, bottom });
        }
    }

    pub fn draw_on(&self, canvas: &mut Image) {
        let mut placed: Vec<_> = self.placed.iter().collect();
        placed.sort_by_key(|placed| placed.layer);
        placed.iter().for_each(|placed| canvas.paste(&placed.image, placed.corner));
    }

    /// The alternate screen starts empty each time.
    pub fn show_screen(&mut self, is_alternate: bool) {
        if is_alternate {
            self.parked.get_or_insert_with(|| std::mem::take(&mut self.placed));
        } else if let Some(parked) = self.parked.take() {
            self.placed = parked;
        }
    }

    fn obey_kitty(&mut self, command: &str, corner: (usize, usize)) {
        let (keys, payload) = command.split_once(';').unwrap_or((command, ""));
        let keys: HashMap<_, _> = keys.split(',').filter_map(|key| key.split_once('=')).collect();
        let number = |key| keys.get(key).map(|value| value.parse::<usize>().unwrap());
        let (id, placement) = (number("i").unwrap_or(0), number("p").unwrap_or(0));
        match keys.get("a").copied().unwrap_or("t") {
            "q" => {}
            "t" | "T" => {
                assert!(payload.len() <= 4096, "a Kitty chunk of {} bytes", payload.len());
                self.upload.get_or_insert((id, String::new())).1 += payload;
                if let Some((id, base64)) = self.upload.take_if(|_| number("m") != Some(1)) {
                    self.largest = self.largest.max(base64.len());
                    let png = base64_simd::STANDARD.decode_to_vec(base64).unwrap();
                    self.stored.insert(id, Image::from_png(&png));
                }
            }
            "p" if number("U") == Some(1) => assert!(self.stored.contains_key(&id)),
            "p" => {
                let source = self.stored.get(&id).expect("a placement of a stored image");
                let (left, top) = (number("x").unwrap_or(0), number("y").unwrap_or(0));
                let image = source.crop(Rect {
                    left,
                    top,
                    right: number("w").map_or(source.width, |width| source.width.min(left + width)),
                    bottom: number("h")
                        .map_or(source.height, |height| source.height.min(top + height)),
                });
                let corner = (corner.0 + number("X").unwrap_or(0), corner.1);
                let ids = Some((id, placement));
                self.placed.retain(|placed| placed.ids != ids);
                let (protocol, layer) =
                    (Protocol::Kitty, keys.get("z").map_or(0, |z| z.parse().unwrap()));
                self.placed.push(Placed { protocol, ids, corner, layer, image });
            }
            "d" => {
                self.placed.retain(|placed| {
                    placed.ids.is_none_or(|ids| ids.0 != id || ![0, ids.1].contains(&placement))
                });
                let is_shown = |placed: &Placed| placed.ids.is_some_and(|ids| ids.0 == id);
                if keys.get("d") == Some(&"I") && !self.placed.iter().any(is_shown) {
                    self.stored.remove(&id);
                }
            }
            action => panic!("the scripted host lacks the Kitty action {action}"),
        }
    }
}

fn is_sixel(sequence: &str) -> bool {
    let is_parameter = |character: char| character.is_ascii_digit() || character == ';';
    let body = sequence.strip_prefix("\x1bP");
    body.is_some_and(|body| body.trim_start_matches(is_parameter).starts_with('q'))
}
