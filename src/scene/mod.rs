//! What a terminal shows, for those who only look: the painter, the exports and sharing.
//!
//! Lines are read as they are. The pictures on them become pixels a [`Strip`] at a time, in a
//! [`Compositor`].

mod compositor;
mod grid;
mod layers;
mod original;
mod page;
mod renderings;
mod strip;
#[cfg(test)]
mod tests;
mod version;
mod view;

pub use compositor::Compositor;
pub use grid::PixelGrid;
pub use layers::LayerContent;
pub use original::Original;
pub use page::RenderedPage;
pub use renderings::Budget;
pub use strip::{Run, Strip, StripRule};
pub use version::Version;
pub use view::Scene;
