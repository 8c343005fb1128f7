use mandelcert_certs::{Tile, Witness};
use mandelcert_tests::Forgery;

use super::tiles::at;

const EMPTY: &str = "cell-trap: the seed is no cell, so the trap is empty";
const LEAKS: &str = "cell-trap: the trap leaks out of the square";

fn inside(region: &str, seed: Tile) -> Forgery {
    super::tiles::inside(region, Witness::CellTrap { seed })
}

#[test]
fn an_empty_trap() {
    inside("0", at(28, 0.0, 0.0)).check().unwrap();
    inside("0", at(29, 0.0, 0.0)).rejected(EMPTY);
    inside("0", Tile::ROOT).rejected(EMPTY);
    inside("0", at(1, 0.0, 0.0)).rejected(LEAKS);
    inside("0", Tile { level: 6, x: 63, y: 63 }).rejected(LEAKS);
    inside("0", Tile { level: 6, x: 64, y: 32 }).rejected(EMPTY);
    inside("0", Tile { level: 6, x: 32, y: 64 }).rejected(EMPTY);
}

#[test]
fn a_trap_that_holds_only_for_the_tile_s_centre() {
    let seed = at(6, 0.0, 0.0);
    inside("0.125", seed).check().unwrap();
    inside("[0.12,0.13]+[0,0]i", seed).check().unwrap();
    inside("[-0.01,0.26]+[0,0]i", seed).rejected(LEAKS);
    inside("[0.125,0.125]+[-0.7,0.7]i", seed).rejected(LEAKS);
}

#[test]
fn a_parameter_too_large_for_machine_words() {
    for c in ["-128", "127.9i", "1e40"] {
        inside(c, at(28, 0.0, 0.0)).rejected(LEAKS);
    }
}

#[test]
fn a_trap_that_would_fill_the_memory() {
    // Each window is about the box of c, in cells of side 2^-26.
    let wide = |cells: u32| {
        let side = |end: u32| format!("[4/67108864,{end}/67108864]");
        inside(&format!("{}+{}i", side(cells), side(8188)), at(28, 0.0, 0.0))
    };
    wide(8188).rejected("cell-trap: it is not proved within the declared steps");
    wide(8196).rejected("cell-trap: the trap meets more than 2^20 bricks");
}
