//! The rules about one tile. A mutant changes the witness, or moves or widens the tile.

use mandelcert_certs::{
    Claims, Rect, Region, Role, Subject, Tile, Tree, Witness,
    claims::Membership,
    number::Big,
    witness::{Disc, Shape},
};
use mandelcert_check::{
    Rejection,
    internal::{Pixels, Place, Rule},
};
use mandelcert_tests::{Forgery, repository};
use rug::Rational;

use super::{Dice, oracle};

/// Each leaf of a rule in the released bundles, as a bundle about that leaf's rectangle.
fn honest(rule: &str) -> Vec<(Forgery, Witness)> {
    let mut found = Vec::new();
    for name in [
        "area",
        "tiles",
        "picture",
        "boxes",
        "cells",
        "julia",
        "point-inside",
        "point-outside",
        "point-repeating",
        "point-closed-form",
    ] {
        let stored = Forgery::exactly(repository().join("tests/formats/1").join(name));
        let mut bare = stored.clone();
        while let Some(index) = bare.manifest.files.iter().position(|file| file.role != Role::Cells)
        {
            bare.remove(index);
        }
        let pixels = stored.manifest.region.as_ref().map(Pixels::of);
        for (file, bytes) in stored.manifest.files.iter().zip(&stored.contents) {
            let mut keep = |tile: Tile, _, witness: &Witness| {
                if Rule::of(witness).name() == rule {
                    let view =
                        pixels.as_ref().map_or_else(|| Place::Plane(tile).rect(), |x| x.rect(tile));
                    bare.manifest.region = Some(Region { view, size: None });
                    found.push((bare.clone(), witness.clone()));
                }
                Ok::<(), Rejection>(())
            };
            if matches!(file.role, Role::Tiles | Role::Exterior) {
                Tree::decode(bytes).unwrap().walk(&mut keep).unwrap();
            }
        }
    }
    found
}

fn alter_disc(disc: &mut Disc, dice: &mut Dice) {
    let scale = disc.radius.0.clone() * 3;
    let Big(field) = match dice.below(3) {
        0 => &mut disc.re,
        1 => &mut disc.im,
        _ => &mut disc.radius,
    };
    *field = dice.nudged(field, &scale);
}

fn alter(witness: &mut Witness, dice: &mut Dice) {
    use Witness::*;
    match (witness, dice.below(3)) {
        (Escape { shape, .. } | Landing { shape, .. }, 1) => {
            *shape = dice.pick(&[Shape::Ball, Shape::Box])
        }
        (InteriorDisc { period, .. } | Formula { period, .. }, 1) => {
            *period = dice.near((*period).into()) as u32
        }
        (InteriorDisc { cycle: disc, .. } | Formula { root: disc, .. }, 2) => {
            alter_disc(disc, dice)
        }
        (BoxReturn { from: count, .. }, 1)
        | (BoxReturn { to: count, .. } | Landing { steps: count, .. }, 2) => {
            *count = dice.near(*count);
        }
        (CellTrap { seed }, 0) => *seed = seed.children()[0],
        (CellTrap { seed }, 1) => {
            *seed = Tile { level: seed.level - 1, x: seed.x / 2, y: seed.y / 2 }
        }
        (CellTrap { seed }, _) => seed.x = dice.near(seed.x),
        (
            Escape { precision, .. }
            | ExteriorDisc { precision }
            | InteriorDisc { precision, .. }
            | Formula { precision, .. }
            | BoxReturn { precision, .. }
            | Landing { precision, .. }
            | Basin { precision, .. },
            _,
        ) => *precision = dice.near((*precision).into()) as u32,
        (ClosedForm | ClosedCurve, _) => (),
    }
}

/// Moves each edge by up to eight widths.
fn disturb(view: &mut Rect, dice: &mut Dice) {
    let reach = view.extent()[0].clone().max(Rational::from((1, 4096))) * 8u8;
    for side in [&mut view.re, &mut view.im] {
        let shift = dice.share(7) * &reach;
        *side = side.clone().map(|end| end + &shift + dice.share(7) * &reach / 4u8);
        side.sort();
    }
}

fn mutate(rule: &str) {
    let honest = honest(rule);
    super::run(rule, |dice| {
        let (mut forged, mut witness) = dice.pick(&honest);
        let view = &mut forged.manifest.region.as_mut().unwrap().view;
        let choice = dice.below(3);
        if choice > 0 {
            disturb(view, dice);
        }
        if choice < 2 {
            alter(&mut witness, dice);
        }
        let Rect { re, im } = view.clone();
        let inside = if rule == "landing" {
            dice.below(2) == 0
        } else {
            !["escape", "exterior-disc"].contains(&rule)
        };
        let membership = Some(if inside { Membership::Inside } else { Membership::Outside });
        forged.manifest.claims = Claims { membership, ..Claims::default() };
        let mut forged = forged.with_leaves(Role::Tiles, &[(Tile::ROOT, witness.clone())]);
        forged.manifest.files.last_mut().unwrap().steps =
            if rule == "cell-trap" { 100_000 } else { 10_000 };
        let answer = super::either(&forged)?;

        let between = |[lo, hi]: &[Rational; 2], k: u8| (hi.clone() - lo) * k / 2u8 + lo;
        for (j, k) in [(0, 0), (0, 2), (2, 0), (2, 2), (1, 1)] {
            let point = [between(&re, j), between(&im, k)];
            let agrees = match &forged.manifest.subject {
                Subject::Mandelbrot => oracle::agrees(inside, &[0.into(), 0.into()], &point),
                Subject::Family(_) | Subject::Rational(_) => panic!("a family has no tiles"),
                Subject::Julia(_) => oracle::agrees(inside, &point, &[(-1).into(), 0.into()]),
            };
            assert!(agrees, "{witness:?} is wrong about {point:?}");
        }
        answer
    });
}

#[test]
fn outside_rules() {
    ["escape", "exterior-disc"].into_iter().for_each(mutate);
}

#[test]
fn inside_rules() {
    ["closed-form", "interior-disc", "formula", "cell-trap", "box-return"]
        .into_iter()
        .for_each(mutate);
}

#[test]
fn landing() {
    mutate("landing");
}
