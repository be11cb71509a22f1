//! The examples that came with MS-DOS Kermit, in the default terminal and in Kermit's own.

use std::collections::HashSet;

use crate::support::corpus;
use crate::support::image::{BLACK, Image, Rect, Rgb, WHITE, distance, is_dark, is_light};
use crate::support::ink::Ink;
use crate::support::sandbox::Sandbox;
use crate::support::tek::{self, Address};

const KERMIT: &str = "--emulate kermit";

fn render(stream: impl AsRef<[u8]>, options: &str) -> Image {
    let sandbox = Sandbox::new();
    sandbox.write("in", stream).output(&format!("tekwrap render {options} in -o out.png"));
    Image::from_png(&sandbox.read("out.png"))
}

fn render_file(name: &str, options: &str) -> Image {
    render(std::fs::read(corpus("tek/kermit").join(name)).unwrap(), options)
}

/// A part of the manual's example: its SGR colour, what it sends and the box that it fills.
type Part = (u8, String, Address, Address);

fn house_and_fans() -> [Part; 5] {
    let fan = |hub: Address, x: usize, ys: &[usize]| {
        tek::polyline(ys.iter().flat_map(|&y| [hub, (x, y)]))
    };
    let circle = (0..=360).map(|degrees| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        ((750.0 + 125.0 * cos) as usize, (500.0 + 125.0 * sin) as usize)
    });
    let house = tek::rectangle((50, 50), (300, 200))
        + &tek::polyline([(50, 200), (175, 250), (300, 200)])
        + &tek::label((75, 65), "This is a house\n");
    let rows = (350..=600).step_by(4).flat_map(|x| [(x, 50), (x, 200)]);
    let columns = (50..=200).step_by(4).flat_map(|y| [(350, y), (600, y)]);
    let dots = format!("\x1c{}", rows.chain(columns).map(tek::address).collect::<String>());
    [
        (33, fan((50, 500), 200, &[400, 450, 500, 550, 600]), (50, 400), (200, 600)),
        // The manual's goes on beyond the top of the screen.
        (34, fan((400, 500), 450, &[220, 400, 500, 600, 800]), (400, 220), (450, 780)),
        (32, tek::polyline(circle), (625, 375), (875, 625)),
        (36, house, (50, 50), (300, 250)),
        (35, dots, (350, 50), (600, 200)),
    ]
}

/// The SGR colour whose red, green and blue bits the pixel's channels suggest.
fn hue(pixel: Rgb) -> Option<u8> {
    let (low, high) = (*pixel.iter().min()?, *pixel.iter().max()?);
    let bit = |channel: usize| u8::from(pixel[channel] - low > (high - low) / 2) << channel;
    (high - low > 30).then(|| 30 + bit(0) + bit(1) + bit(2))
}

#[test]
fn the_manuals_house_and_fans_have_their_places_and_colours() {
    let parts = house_and_fans();
    let drawing = parts.each_ref().map(|(color, part, ..)| format!("\x1b[1;{color}m{part}"));
    let stream = format!("\x1b\x0c{}{}", "\0".repeat(40), drawing.concat());
    for (options, size, paper) in [("", (1024, 780), WHITE), (KERMIT, (640, 480), BLACK)] {
        let image = render(&stream, options);
        assert_eq!((image.size(), image.at((0, 0))), (size, paper));
        let pixel = |&(x, y): &Address| (x * size.0 / 1024, (780 - y) * size.1 / 780);
        let ink = |color: u8| image.ink(|pixel| hue(pixel) == Some(color));
        for (color, _, low, high) in &parts {
            let ((left, bottom), (right, top)) = (pixel(low), pixel(high));
            let found = ink(*color).bounds().unwrap();
            assert!(found.is_near(Rect { left, top, right, bottom }, 3), "{color}: {found:?}");
        }
        let ((left, bottom), (right, top)) = (pixel(&(60, 55)), pixel(&(295, 100)));
        let label = ink(36).within(Rect { left, top, right, bottom }).bounds().unwrap();
        assert!(label.left.abs_diff(pixel(&(75, 0)).0) <= 3 && label.width() > 110, "{label:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn kermits_screen_has_the_same_usa_as_the_default_page() {
    let map = |ink: Ink| ink.figures(2).pop().expect("a map");
    let shape = map(render_file("USA.TEK", "").ink(is_dark)).shape();
    let screen = render_file("USA.TEK", KERMIT);
    assert_eq!(screen.size(), (640, 480));
    let map = map(screen.ink(is_light));
    map.traces(&shape, map.bounds().unwrap(), 2).unwrap();
}

/// The colours of DEMO.TEK's sixteen boxes, which are 94 dots apart across and 67 down.
fn swatches(options: &str) -> Vec<Rgb> {
    let image = render_file("DEMO.TEK", options);
    let middle = |index: usize| (180 + index % 4 * 94, 78 + index / 4 * 67);
    let scale = |(x, y)| (x * image.width / 640, y * image.height / 480);
    (0..16).map(|index| image.at(scale(middle(index)))).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_last_palette_of_demo_tek_recolours_its_boxes() {
    let swatches = swatches("");
    let percentages =
        [(0, [0; 3]), (1, [20, 20, 80]), (2, [80, 13, 13]), (11, [33, 60, 33]), (15, [80; 3])];
    for (register, percent) in percentages {
        let expected = percent.map(|value: usize| (value * 255 / 100) as u8);
        assert!(distance(swatches[register], expected) <= 1, "{register}: {swatches:?}");
    }
    assert_eq!(swatches.iter().collect::<HashSet<_>>().len(), 16);
}

#[test]
#[ignore = "needs the corpus"]
fn kermit_draws_demo_tek_in_the_pcs_colours() {
    let swatches = swatches(KERMIT);
    let [blue, green, cyan, red] = [[85, 85, 255], [85, 255, 85], [85, 255, 255], [255, 85, 85]];
    assert_eq!(swatches[..5], [BLACK, blue, green, cyan, red]);
    assert_eq!(swatches[15], WHITE);
}

#[test]
#[ignore = "needs the corpus"]
fn the_cat_is_whole_with_tall_pixels_and_stops_at_kermits_right_margin() {
    let bounds = |options| render_file("CAT.SIX", options).ink(is_light).bounds().unwrap();
    let (whole, cut) = (bounds("--set sixel.square-pixels=off"), bounds(KERMIT));
    // From the whiskers to the end of the signature.
    assert!(whole.left.abs_diff(345) <= 3 && whole.right == 790, "{whole:?}");
    assert_eq!((cut.left, cut.right), (whole.left, 640));
    // A VT340's pixels are twice as high as Kermit's.
    assert!(whole.height().abs_diff(2 * cut.height()) <= 6, "{whole:?} {cut:?}");
    let fur = render_file("CAT.SIX", KERMIT).ink(|pixel| pixel == WHITE);
    assert!(fur.count() > 3000, "the palette of the first string is lost");
}
