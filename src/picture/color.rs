//! 24-bit colours and the conversions that terminals need.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    pub const BLACK: Self = Self(0, 0, 0);
    pub const WHITE: Self = Self(255, 255, 255);

    pub const fn from_hex(hex: u32) -> Self {
        Self((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
    }

    pub const fn hex(self) -> u32 {
        (self.0 as u32) << 16 | (self.1 as u32) << 8 | self.2 as u32
    }

    pub const fn channels(self) -> [u8; 3] {
        [self.0, self.1, self.2]
    }

    /// Sixel's RGB model. Values over 100 count as 100.
    pub fn from_percent(percent: [u32; 3]) -> Self {
        let [red, green, blue] = percent.map(|value| ((value.min(100) * 255 + 50) / 100) as u8);
        Self(red, green, blue)
    }

    pub fn percent(self) -> [u32; 3] {
        self.channels().map(|value| (u32::from(value) * 100 + 127) / 255)
    }

    /// DEC's HLS model, whose hue circle starts at blue and has red at 120 degrees.
    pub fn from_dec_hls(hue: u32, lightness: u32, saturation: u32) -> Self {
        let hue = ((hue.min(360) + 240) % 360) as f32 / 30.0;
        let lightness = lightness.min(100) as f32 / 100.0;
        let swing = saturation.min(100) as f32 / 100.0 * lightness.min(1.0 - lightness);
        let [red, green, blue] = [0.0, 8.0, 4.0].map(|offset: f32| {
            let sector = (offset + hue) % 12.0;
            let value = lightness - swing * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0);
            (value * 255.0).round() as u8
        });
        Self(red, green, blue)
    }

    /// X11's `rgb:r/g/b` and `#rgb`, with one to four hex digits each. An alpha channel is ignored.
    pub fn from_x11(text: &str) -> Option<Self> {
        let scaled = |hex: &str| {
            let value = u32::from_str_radix(hex, 16).ok().filter(|_| hex.len() <= 4)?;
            let full = (1 << (4 * hex.len())) - 1;
            Some(((value * 255 + full / 2) / full) as u8)
        };
        if let Some(digits) = text.strip_prefix('#').filter(|digits| digits.len() % 3 == 0) {
            let channel = |index: usize| {
                scaled(digits.get(index * digits.len() / 3..(index + 1) * digits.len() / 3)?)
            };
            return Some(Self(channel(0)?, channel(1)?, channel(2)?));
        }
        let mut channels =
            text.strip_prefix("rgb:").or(text.strip_prefix("rgba:"))?.split('/').map(scaled);
        Some(Self(channels.next()??, channels.next()??, channels.next()??))
    }

    /// An entry of xterm's 256-colour table.
    pub fn from_xterm_index(index: u8) -> Self {
        const NAMED: [u32; 16] = [
            0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5,
            0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
        ];
        match index {
            0..16 => Self::from_hex(NAMED[usize::from(index)]),
            16..232 => {
                let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
                let cube = index - 16;
                Self(level(cube / 36), level(cube / 6 % 6), level(cube % 6))
            }
            _ => {
                let grey = 8 + 10 * (index - 232);
                Self(grey, grey, grey)
            }
        }
    }

    /// One of the sixteen colours of an IBM PC. The bits are SGR's red, green and blue, then bold.
    pub const fn from_ega(bits: u8) -> Self {
        let bold = (bits >> 3 & 1) * 0x55;
        Self((bits & 1) * 0xaa + bold, (bits >> 1 & 1) * 0xaa + bold, (bits >> 2 & 1) * 0xaa + bold)
    }

    /// The closest of xterm's colours 16 to 255, which users do not redefine.
    pub fn nearest_xterm_index(self) -> u8 {
        let [red, green, blue] =
            self.channels().map(|value| if value < 48 { 0 } else { (value.max(75) - 35) / 40 });
        let cube = 16 + 36 * red + 6 * green + blue;
        let grey = 232 + (self.luma().saturating_sub(3) / 10).min(23);
        let error = |index| self.distance(Self::from_xterm_index(index));
        if error(grey) < error(cube) { grey } else { cube }
    }

    /// This colour with `amount` / 255 of `other` laid over it.
    pub fn mix(self, other: Self, amount: u8) -> Self {
        let amount = u32::from(amount);
        let mix = |under: u8, over: u8| {
            ((u32::from(under) * (255 - amount) + u32::from(over) * amount + 127) / 255) as u8
        };
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }

    /// Like [`Self::mix`], in linear light.
    pub fn mix_light(self, other: Self, amount: u8) -> Self {
        const GAMMA: f32 = 2.2;
        let (amount, light) = (f32::from(amount) / 255.0, |code: u8| f32::from(code).powf(GAMMA));
        let mix = |under, over| {
            (light(under) * (1.0 - amount) + light(over) * amount).powf(GAMMA.recip()).round() as u8
        };
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }

    pub fn luma(self) -> u8 {
        ((77 * u32::from(self.0) + 150 * u32::from(self.1) + 29 * u32::from(self.2)) >> 8) as u8
    }

    pub fn is_dark(self) -> bool {
        self.luma() < 128
    }

    /// Squared distance, weighted roughly as the eye weighs the channels.
    pub fn distance(self, other: Self) -> u32 {
        let square = |one: u8, other: u8| u32::from(one.abs_diff(other)).pow(2);
        3 * square(self.0, other.0) + 4 * square(self.1, other.1) + 2 * square(self.2, other.2)
    }
}

/// A running average of colours.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    sums: [u64; 3],
    count: u64,
}

impl Mean {
    #[inline]
    pub fn add(&mut self, color: Rgb, weight: u64) {
        for (sum, channel) in self.sums.iter_mut().zip(color.channels()) {
            *sum += u64::from(channel) * weight;
        }
        self.count += weight;
    }

    pub fn extend(&mut self, colors: impl Iterator<Item = Rgb>) {
        colors.for_each(|color| self.add(color, 1));
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn color(&self) -> Option<Rgb> {
        let average = |sum: u64| ((sum + self.count / 2) / self.count) as u8;
        let [red, green, blue] = (self.count > 0).then(|| self.sums.map(average))?;
        Some(Rgb(red, green, blue))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dec_hues_run_blue_red_green() {
        assert_eq!(Rgb::from_dec_hls(0, 50, 100), Rgb(0, 0, 255));
        assert_eq!(Rgb::from_dec_hls(120, 50, 100), Rgb(255, 0, 0));
        assert_eq!(Rgb::from_dec_hls(240, 50, 100), Rgb(0, 255, 0));
        assert_eq!(Rgb::from_dec_hls(77, 100, 30), Rgb::WHITE);
    }

    #[test]
    fn percentages_survive_a_round_trip() {
        for percent in 0..=100 {
            assert_eq!(Rgb::from_percent([percent; 3]).percent(), [percent; 3]);
        }
    }

    #[test]
    fn every_fixed_xterm_colour_is_its_own_nearest() {
        for index in 16..=255 {
            assert_eq!(Rgb::from_xterm_index(index).nearest_xterm_index(), index);
        }
    }
}
