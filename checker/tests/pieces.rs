//! Pieces of the checker beside plain references: covers, traps, colours, quotients and the verdict.

#![cfg(test)]
#![allow(clippy::arithmetic_side_effects, reason = "a test that overflows fails")]

#[path = "../../tests/src/vectors.rs"]
mod stored;

use std::collections::HashSet;

use mandelcert_certs::{Rect, Tile};
use mandelcert_check::internal::{
    Ball, ComplexBox, Enclosure, Interval, Meter, Place, Scaled, Square, Status,
    cell_trap::{TrapMap, check},
    colour,
};

/// The left, right, bottom and top.
fn rect(ends: &str) -> Rect {
    let mut ends = ends.split(' ').map(|end| end.parse().unwrap());
    let [re, im] = [(); 2].map(|()| [(); 2].map(|()| ends.next().unwrap()));
    Rect { re, im }
}

/// At precision 2 the square is 16 units wide, so every interval can be tried.
#[test]
fn a_cover_is_the_least_run_of_cells_within_the_square() {
    for (lo, hi) in (-10..=10).flat_map(|lo| (lo..=10).map(move |hi| (lo, hi))) {
        let set = ComplexBox::<i64> { re: Interval { lo, hi }, im: Interval { lo: 0, hi: 1 } };
        let first = lo.clamp(-8, 7);
        let run = [first + 8, (hi - 1).clamp(first, 7) + 9].map(|k| k.cast_unsigned() << 56);
        let expected = (lo <= 8 && hi >= -8).then_some([run[0], run[1] - 1]);
        assert_eq!(Square::PLANE.cover(&set, 2).unwrap().map(|window| window.x), expected);
    }
}

#[test]
fn every_status_has_a_colour_of_its_own() {
    let all = (0..=255).map(Status::Inside).chain([Status::Outside, Status::Unknown]);
    assert_eq!(all.map(colour).collect::<HashSet<_>>().len(), 258);
    let some = [1, 8, 10, 17, 255].map(|label| colour(Status::Inside(label)));
    assert_eq!(some, [[0, 114, 178], [120, 60, 200], [115, 79, 0], [1, 115, 179], [125, 119, 48]]);
}

#[test]
fn a_union_keeps_only_what_both_sets_share() {
    use Status::*;
    assert_eq!(
        [Inside(2), Inside(1), Inside(0)].map(|x| x.union(Inside(2))),
        [2, 0, 0].map(Inside)
    );
    assert_eq!(
        [Outside, Inside(0), Unknown].map(|x| x.union(Outside)),
        [Outside, Unknown, Unknown]
    );
}

/// The window of a cell by plain box arithmetic, or None where its image leaves the square.
fn window(c: Place, cell: Tile) -> Option<[[i64; 2]; 2]> {
    let (square, p) = (|tile| Square::PLANE.tile::<i64>(tile, 56).unwrap(), 56);
    let image: ComplexBox<i64> =
        square(cell).square(p).unwrap().add(&c.enclose(p).unwrap()).unwrap();
    let cover =
        Square::PLANE.cover(&image, p).unwrap().filter(|_| square(Tile::ROOT).contains(&image))?;
    Some([cover.x, cover.y].map(|ends| ends.map(|k| (k >> (60 - cell.level)).cast_signed())))
}

#[test]
fn each_window_is_the_least_cover_of_the_image() {
    for c in
        ["0 0 0 0", "-1/3 -1/3 7/10 7/10", "-3/2 -5/4 1/8 1/4", "1/10 1251/10000 -2501/10000 0"]
    {
        let c = rect(c);
        for level in 1..=5 {
            let edges = TrapMap::of(Place::Rect(&c), Tile { level, x: 0, y: 0 }).unwrap();
            for (x, y) in (0..1 << level).flat_map(|x| (0..1 << level).map(move |y| (x, y))) {
                let plain = window(Place::Rect(&c), Tile { level, x, y });
                assert_eq!(
                    edges
                        .targets(x.cast_signed(), y.cast_signed())
                        .ok()
                        .map(|x| [x.columns, x.rows]),
                    plain,
                    "{c} {level} {x} {y}"
                );
            }
        }
    }
}

/// The steps count each cell's window, so they differ if a single cell is lost or added.
#[test]
fn bricks_grow_the_same_trap_as_single_cells() {
    for (c, level) in
        [("-1/10 -1/10 7/10 7/10", 10), ("-6/5 -6/5 0 0", 10), ("-1/10 1/10 0 1/5", 8)]
    {
        let (c, seed) = (rect(c), Tile { level, x: 1 << (level - 1), y: 1 << (level - 1) });
        let (mut trap, mut waiting, mut steps) = (HashSet::from([seed]), vec![seed], 2);
        while let Some(cell) = waiting.pop() {
            let [[left, right], [bottom, top]] = window(Place::Rect(&c), cell).unwrap();
            steps += 2 * (right / 8 - left / 8 + 1) * (top / 8 - bottom / 8 + 1);
            let block = (left..=right).flat_map(|x| (bottom..=top).map(move |y| (x, y)));
            let block =
                block.map(|(x, y)| Tile { level, x: x.cast_unsigned(), y: y.cast_unsigned() });
            waiting.extend(block.filter(|next| trap.insert(*next)));
        }
        let mut meter = Meter { left: steps.cast_unsigned() };
        check(Place::Rect(&c), seed, &mut meter).unwrap();
        assert_eq!((meter.left, trap.len() > 200), (0, true), "{c}");
    }
}

#[test]
fn a_verdict_gives_the_exact_bounds_of_the_test_vectors() {
    let expected = &stored::ALL["valid/area"];
    let verdict =
        mandelcert_check::check(stored::unpacked("valid/area"), &Default::default()).unwrap();
    assert_eq!(expected["lower"], verdict.lower().unwrap().to_string());
    assert_eq!(expected["upper"], verdict.upper().unwrap().to_string());
    assert_eq!((verdict.area_of(), &expected["digest"]), (Some("M"), &verdict.digest().into()));
    assert!(verdict.statement()[1].contains("<= area(M) <="));
    assert!(verdict.theorems().contains(&"Rouché's theorem"));
}

#[test]
fn a_quotient_is_given_up_before_its_shift_grows_long() {
    let one = || Ball::<rug::Integer>::one(16).unwrap();
    let quotient = |s| Scaled::quotient(&one(), 0, &Scaled { b: one(), s }, 16);
    assert_eq!([-15, -16, -17, -1000].map(|s| quotient(s).is_some()), [true, true, false, false]);
}
