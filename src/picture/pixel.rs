//! One pixel.

use super::Rgb;

/// A colour with straight alpha, or a colour register that is looked up later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pixel(u32);

impl Pixel {
    /// Lets through whatever lies beneath. It is the only colour with an alpha of zero.
    pub const CLEAR: Self = Self(0);
    /// The upper half of a pixel whose lower half is the number of a register.
    const REGISTER: u32 = 0x0080_0000;

    #[inline]
    pub const fn new(color: Rgb, alpha: u8) -> Self {
        if alpha == 0 { Self::CLEAR } else { Self((alpha as u32) << 24 | color.hex()) }
    }

    #[inline]
    pub const fn opaque(color: Rgb) -> Self {
        Self::new(color, u8::MAX)
    }

    pub const fn register(number: u16) -> Self {
        Self(Self::REGISTER | number as u32)
    }

    #[inline]
    pub fn register_number(self) -> Option<u16> {
        (self.0 & 0xffff_0000 == Self::REGISTER).then_some(self.0 as u16)
    }

    #[inline]
    pub fn resolved(self, palette: &[Rgb]) -> Self {
        let color = |number| palette.get(usize::from(number)).copied().unwrap_or_default();
        self.register_number().map_or(self, |number| Self::opaque(color(number)))
    }

    #[inline]
    pub fn is_clear(self) -> bool {
        self == Self::CLEAR
    }

    /// Whether some, but not all, of what lies beneath shows through.
    #[inline]
    pub fn is_translucent(self) -> bool {
        !matches!(self.alpha(), 0 | u8::MAX)
    }

    /// Meaningless for a register.
    #[inline]
    pub fn alpha(self) -> u8 {
        (self.0 >> 24) as u8
    }

    #[inline]
    pub fn color(self) -> Option<Rgb> {
        (!self.is_clear()).then_some(Rgb::from_hex(self.0))
    }

    /// What it looks like on `paper`.
    #[inline]
    pub fn over(self, paper: Rgb) -> Rgb {
        match self.color() {
            Some(color) if self.is_translucent() => paper.mix(color, self.alpha()),
            color => color.unwrap_or(paper),
        }
    }

    /// What it and the pixel beneath it come to.
    #[inline]
    pub fn laid_on(self, under: Self) -> Self {
        if self.is_translucent() {
            self.blended_with(under)
        } else if self.is_clear() {
            under
        } else {
            self
        }
    }

    fn blended_with(self, under: Self) -> Self {
        let own = u32::from(self.alpha());
        let total = own + (u32::from(under.alpha()) * (255 - own) + 127) / 255;
        let color = Rgb::from_hex(under.0).mix(Rgb::from_hex(self.0), (255 * own / total) as u8);
        Self::new(color, total as u8)
    }

    #[inline]
    pub fn rgba(self) -> [u8; 4] {
        self.0.rotate_left(8).to_be_bytes()
    }

    #[inline]
    pub(super) fn bits(self) -> u32 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn translucent_pixels_blend_with_what_lies_beneath() {
        let (red, blue) = (Pixel::new(Rgb(255, 0, 0), 128), Rgb(0, 0, 255));
        assert_eq!(red.laid_on(Pixel::opaque(blue)).rgba(), [128, 0, 127, 255]);
        assert_eq!(red.laid_on(Pixel::CLEAR), red);
        assert_eq!(red.laid_on(Pixel::new(blue, 128)).rgba(), [170, 0, 85, 192]);
        assert_eq!(red.over(Rgb::WHITE), Rgb(255, 127, 127));
    }

    #[test]
    fn no_colour_is_taken_for_a_register() {
        for alpha in [0, 1, 128, 255] {
            assert_eq!(Pixel::new(Rgb(0x80, 0, 7), alpha).register_number(), None);
        }
        assert_eq!(Pixel::register(7).laid_on(Pixel::register(1)).register_number(), Some(7));
    }
}
