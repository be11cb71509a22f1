//! Commands, by the pixels that they leave on a VT340's screen.

use super::*;
use crate::picture::{Bitmap, Finish, Rasterizer, Rgb, Theme, regis_page};

/// Entry n is a grey of n.
fn colors() -> [Rgb; 16] {
    std::array::from_fn(|entry| Rgb(entry as u8, entry as u8, entry as u8))
}

fn draw(commands: &str) -> Bitmap {
    let mut decoder = Decoder::new(colors());
    let (mut page, mut input) = (decoder.blank_page(), commands.as_bytes());
    while !input.is_empty() {
        decoder.feed(&mut input, &mut page);
    }
    Rasterizer::new(&page, regis_page::fit(regis_page::SIZE, 1.0), Theme::DARK, Finish::Smooth)
        .to_bitmap()
}

/// The top left corner has those entries, row by row. `.` is entry 0.
#[track_caller]
fn check(commands: &str, rows: &str) {
    let (bitmap, width) = (draw(commands), rows.find('/').unwrap_or(rows.len()));
    let entry = |x, y| {
        b".123456789ABCDEF"
            .get(usize::from(bitmap.get(x, y).over(Rgb::BLACK).0))
            .map_or('?', |&digit| char::from(digit))
    };
    let drawn: Vec<String> =
        (0..rows.split('/').count()).map(|y| (0..width).map(|x| entry(x, y)).collect()).collect();
    assert_eq!(drawn.join("/"), rows, "{commands}");
}

#[test]
fn positions_are_absolute_relative_steps_or_from_the_stack() {
    for commands in [
        "P[1,0]V[3][,2][1,0]",
        "p [+1] v(b)[+2,][,+.2e1](e)",
        "P0V0066V33",
        "P[1]W(M2)V063",
        "P[1,0];'V[0,9]'V(X[9])[3][3,2]Q[0,0]V[1,0]",
    ] {
        check(commands, ".777./..77./...7./.....");
    }
}

#[test]
fn a_position_may_leave_the_page() {
    check("P[-30000,1]V[+32000]", "..../7777/....");
}

#[test]
fn a_pattern_starts_with_its_left_bit_and_runs_on_until_the_next_command() {
    check("W(P3(M1))V[4][9]", "777..7..77.");
    check("W(P110(M1))V[1]P[3]V[5]", "77.77..");
    check("W(P2,N1)V[11]", "........7777.");
}

#[test]
fn each_writing_mode_and_the_plane_mask() {
    let over_threes = |options: &str| format!("W(I3)V[3]P[0]W(I5,P10(M1),{options})V[3]");
    check(&over_threes("V"), "5353.");
    check(&over_threes("R"), "5.5..");
    check(&over_threes("E"), ".....");
    check(&over_threes("C"), "C3C3.");
    check(&over_threes("F6"), "5353.");
    check(&over_threes("F4"), "7373.");
    check("W(C)V[2][,1][0][,0]", "FFF./FFF.");
    check("V(W(I2))[1]P[3]V[]", "22.7");
}

#[test]
fn fills_and_shading_include_their_edges() {
    check("P[1]F(V(W(I2))[+2][,+1][-2])P[,+2]V[]", ".222./.222./.7...");
    check("F(V[3][0])", "....");
    check("W(S1[,2])V[2,2]", "7.../77../777./....");
    check("W(S(X)[0])P[2]V[,1]", "777./777./....");
}

#[test]
fn circles_and_arcs_move_the_position_only_about_a_named_centre() {
    check("P[1,1]C[+9]V[]P[0,2]C(C)[+90]V[+2]", "7../77./777");
    check("P[0,2]C(A-90C)[+2]V[+2]", ".7777/77.../7..../.....");
}

#[test]
fn the_screen_is_addressed_scrolled_recoloured_and_paged() {
    check("S(A[0,239][399,0])P[0,239]V06", "777./..7./..7./....");
    check("P[2,1]V[+1]S[+2,+1]", "77./...");
    check("S(I2,E)V[]", "72");
    check("V[]S(M7(L0))", ".");
    check("P(P1)V[]", ".");
    check("P(P1)V[]S(P1)", "7");
}

#[test]
fn a_loaded_glyph_is_scaled_to_its_unit_cell() {
    check("L(A1)'a'C0,4;T(A1,S0)'aa'", "77.......77./.....7......");
    check("L(A1)'a'80;T(A1,S1)'a'", "7./7./..");
    check("T(A2,S0)'z'", "77777777.");
}

#[test]
fn a_macrograph_may_be_any_part_of_a_command_but_never_calls_itself() {
    check("@:a+2@;@:bV[@a]@b@;@B", "777.");
    check("@:aV[2]@;@.@a", "...");
}
