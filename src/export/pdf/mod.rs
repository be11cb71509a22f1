//! PDF, with a page for each sheet and the stroke font embedded.

mod font;
mod objects;
mod page;

use pdf_writer::types::BlendMode;
use pdf_writer::{Finish, Name, Rect, Ref};

use super::Sheet;
use font::Fonts;
use objects::Objects;
use page::PagePlotter;

/// 96 pixels to the inch, as in SVG.
const POINTS_PER_PIXEL: f32 = 0.75;
/// The graphics state that stands in for XOR.
const INVERT: Name = Name(b"Invert");

pub struct Pdf {
    objects: Objects,
    fonts: Fonts,
    page_tree: Ref,
    pages: Vec<Ref>,
}

impl Pdf {
    pub fn new() -> Self {
        let mut objects = Objects::new();
        Self { page_tree: objects.reserve(), objects, fonts: Fonts::default(), pages: Vec::new() }
    }

    pub fn add_page(&mut self, sheet: &Sheet) {
        let [width, height] =
            [sheet.size().width, sheet.size().height].map(|side| side as f32 * POINTS_PER_PIXEL);
        let mut plotter = PagePlotter::new(&mut self.objects, &mut self.fonts, height);
        sheet.plot(&mut plotter);
        let (contents, used) = plotter.finish();

        let id = self.objects.reserve();
        self.pages.push(id);
        let mut page = self.objects.file.page(id);
        page.parent(self.page_tree)
            .media_box(Rect::new(0.0, 0.0, width, height))
            .contents(contents);
        // Blending by difference needs to know the colour space, or viewers pick one.
        if used.inverts {
            page.group().transparency().color_space().device_rgb();
        }
        let mut resources = page.resources();
        objects::list(resources.fonts(), self.fonts.ids());
        objects::list(resources.x_objects(), used.images);
        objects::list(resources.patterns(), used.patterns.into_iter().map(|(_, id)| id));
        if used.inverts {
            let mut states = resources.ext_g_states();
            let state = states.insert(INVERT);
            state
                .start::<pdf_writer::writers::ExtGraphicsState>()
                .blend_mode(BlendMode::Difference);
        }
        resources.finish();
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.fonts.embed(&mut self.objects);
        let (catalog, mut file) = (self.objects.reserve(), self.objects.file);
        file.pages(self.page_tree).count(self.pages.len() as i32).kids(self.pages);
        file.catalog(catalog).pages(self.page_tree);
        file.finish()
    }
}
