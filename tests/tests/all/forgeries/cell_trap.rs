use std::collections::HashSet;

use mandelcert::notation::complex;
use mandelcert_certs::{tree::Tile, witness::Witness};
use mandelcert_check::{
    arithmetic::{ComplexBox, Enclosure},
    grid::{Place, Square},
    limits::Meter,
    rules::cell_trap::{Edges, check},
};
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

/// The window of a cell by plain box arithmetic, or None where its image leaves the square.
fn window(c: Place, cell: Tile) -> Option<[[i64; 2]; 2]> {
    let (square, p) = (|tile| Square::PLANE.tile::<i64>(tile, 56).unwrap(), 56);
    let image: ComplexBox<i64> =
        square(cell).square(p).unwrap().add(&c.enclose(p).unwrap()).unwrap();
    let cover =
        Square::PLANE.cover(&image, p).unwrap().filter(|_| square(Tile::ROOT).contains(&image))?;
    Some([cover.x, cover.y].map(|ends| ends.map(|k| (k >> (60 - cell.level)) as i64)))
}

#[test]
fn each_window_is_the_least_cover_of_the_image() {
    for c in ["0", "-1/3+0.7i", "[-1.5,-1.25]+[0.125,0.25]i", "[0.1,0.1251]+[-0.2501,0]i"] {
        let c = complex(c).unwrap();
        for level in 1..=5 {
            let edges = Edges::of(Place::Rect(&c), Tile { level, x: 0, y: 0 }).unwrap();
            for (x, y) in (0..1 << level).flat_map(|x| (0..1 << level).map(move |y| (x, y))) {
                let plain = window(Place::Rect(&c), Tile { level, x, y });
                assert_eq!(edges.from(x as i64, y as i64).ok(), plain, "{c} {level} {x} {y}");
            }
        }
    }
}

/// The steps count each cell's window, so they differ if a single cell is lost or added.
#[test]
fn bricks_grow_the_same_trap_as_single_cells() {
    for (c, level) in [("-0.1+0.7i", 10), ("-1.2", 10), ("[-0.1,0.1]+[0,0.2]i", 8)] {
        let (c, seed) = (complex(c).unwrap(), at(level, 0.0, 0.0));
        let (mut trap, mut waiting, mut steps) = (HashSet::from([seed]), vec![seed], 2);
        while let Some(cell) = waiting.pop() {
            let [[left, right], [bottom, top]] = window(Place::Rect(&c), cell).unwrap();
            steps += 2 * (right / 8 - left / 8 + 1) * (top / 8 - bottom / 8 + 1);
            let block = (left..=right).flat_map(|x| (bottom..=top).map(move |y| (x, y)));
            let block = block.map(|(x, y)| Tile { level, x: x as u64, y: y as u64 });
            waiting.extend(block.filter(|next| trap.insert(*next)));
        }
        let mut meter = Meter { left: steps as u64 };
        check(Place::Rect(&c), seed, &mut meter).unwrap();
        assert_eq!((meter.left, trap.len() > 200), (0, true), "{c}");
    }
}
