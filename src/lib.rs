mod ascii;
mod picture;
mod sixel;
mod tek;
mod terminal;
mod vt;
