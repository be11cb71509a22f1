//! The map from a line of lettering to the page, and finding it by least squares.

use std::ops::{Add, Mul, Sub};

/// A position, or as a factor a turn and a scale, in the way of a complex number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f32,
    pub y: f32,
}

impl Vector {
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    pub fn mirrored(self) -> Self {
        Self::new(self.x, -self.y)
    }

    pub fn squared(self) -> f32 {
        self.x * self.x + self.y * self.y
    }

    pub fn length(self) -> f32 {
        self.squared().sqrt()
    }

    /// Anticlockwise, from -180 to 180.
    pub fn degrees(self) -> f32 {
        self.y.atan2(self.x).to_degrees()
    }

    pub fn over(self, divisor: Self) -> Self {
        self * divisor.mirrored() * (1.0 / divisor.squared())
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul for Vector {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.x * other.x - self.y * other.y, self.x * other.y + self.y * other.x)
    }
}

impl Mul<f32> for Vector {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// Takes the font's units, with the baseline at y = 0, to Tek units.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: Vector,
    /// One unit along the baseline.
    pub unit: Vector,
}

impl Frame {
    pub fn to_page(self, at: Vector) -> Vector {
        self.origin + self.unit * at
    }

    pub fn to_font(self, at: Vector) -> Vector {
        (at - self.origin).over(self.unit)
    }

    pub fn scale(self) -> f32 {
        self.unit.length()
    }
}

/// Pairs of a place in the font and one on the page, kept as running means so that `f32` will do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fit {
    count: f32,
    font_mean: Vector,
    page_mean: Vector,
    covariance: Vector,
    font_variance: f32,
}

impl Fit {
    pub fn with(mut self, font: Vector, page: Vector) -> Self {
        self.count += 1.0;
        let (font_step, page_step) = (font - self.font_mean, page - self.page_mean);
        let (share, rest) = (1.0 / self.count, 1.0 - 1.0 / self.count);
        self.font_mean = self.font_mean + font_step * share;
        self.page_mean = self.page_mean + page_step * share;
        self.covariance = self.covariance + page_step * font_step.mirrored() * rest;
        self.font_variance += font_step.squared() * rest;
        self
    }

    pub fn frame(self) -> Frame {
        let unit = self.covariance * (1.0 / self.font_variance);
        Frame { origin: self.page_mean - unit * self.font_mean, unit }
    }
}
