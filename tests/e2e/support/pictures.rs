//! The Kitty and Sixel pictures that a scripted host has been sent.
//!
//! They move with the history but not with scrolling margins, and text does not erase a Sixel.

use std::collections::HashMap;

use super::image::{Image, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel,
}

struct Placed {
    /// Kitty's image and placement ids. A Sixel has none.
    ids: Option<(usize, usize)>,
    /// Pixels from the top left of the history.
    corner: (usize, usize),
    /// Kitty's z index. Among equals, the later picture is on top.
    layer: usize,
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
        if let Some(command) = sequence.strip_prefix("\x1b_G") {
            self.obey_kitty(command.trim_end_matches("\x1b\\"), corner);
        } else if is_sixel(sequence) {
            let sixel = icy_sixel::SixelImage::decode(sequence.as_bytes()).expect("a valid Sixel");
            let image = Image::from_rgba(sixel.width, &sixel.pixels);
            self.largest = self.largest.max(sequence.len());
            self.placed.push(Placed { ids: None, corner, layer: 0, image });
        }
    }

    pub fn protocols(&self) -> Vec<Protocol> {
        let protocol = |placed: &Placed| placed.ids.map_or(Protocol::Sixel, |_| Protocol::Kitty);
        let mut protocols: Vec<_> = self.placed.iter().map(protocol).collect();
        protocols.dedup();
        protocols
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
            "t" => {
                assert!(payload.len() <= 4096, "a Kitty chunk of {} bytes", payload.len());
                self.upload.get_or_insert((id, String::new())).1 += payload;
                if let Some((id, base64)) = self.upload.take_if(|_| number("m") != Some(1)) {
                    self.largest = self.largest.max(base64.len());
                    let png = base64_simd::STANDARD.decode_to_vec(base64).unwrap();
                    self.stored.insert(id, Image::from_png(&png));
                }
            }
            "p" => {
                let source = self.stored.get(&id).expect("a placement of a stored image");
                let (left, top) = (number("x").unwrap_or(0), number("y").unwrap_or(0));
                let image = source.crop(Rect {
                    left,
                    top,
                    right: number("w").map_or(source.width, |width| left + width),
                    bottom: number("h").map_or(source.height, |height| top + height),
                });
                let ids = Some((id, placement));
                self.placed.retain(|placed| placed.ids != ids);
                self.placed.push(Placed { ids, corner, layer: number("z").unwrap_or(0), image });
            }
            "d" => self.placed.retain(|placed| {
                placed.ids.is_none_or(|ids| ids.0 != id || ![0, ids.1].contains(&placement))
            }),
            action => panic!("the scripted host lacks the Kitty action {action}"),
        }
    }
}

fn is_sixel(sequence: &str) -> bool {
    let is_parameter = |character: char| character.is_ascii_digit() || character == ';';
    let body = sequence.strip_prefix("\x1bP");
    body.is_some_and(|body| body.trim_start_matches(is_parameter).starts_with('q'))
}
