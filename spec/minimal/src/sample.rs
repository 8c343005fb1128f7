//! sample.md: an upper bound on the area of M that is no theorem, but holds with high probability.

use anyhow::{Context, Result, bail, ensure};
use dashu_int::UBig;
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::{Bytes, precision},
    exterior,
    manifest::{File, Role},
    numbers::{Integer, Rational, Rect, dyadic, isqrt, whole},
    tile::{Disjoint, Tile},
    witness::Witness,
};

/// Each try makes a false bound pass with a chance of at most exp(-L), which is below 2^-128.
pub const L: u32 = 89;

/// With `only`, every net but that of this file is left out, and the result is of no use.
pub fn upper_bound(bundle: &Bundle, only: Option<&File>) -> Result<Rational> {
    // Checks 1 and 2.
    let j = bundle.manifest.sampling.as_ref().context("the sample has no level")?.level;
    ensure!((1..=56).contains(&j), "the level of the strata is not within 1 to 56");
    let (nets, answers) = (bundle.files(&[Role::Net]), bundle.files(&[Role::Answers]));
    ensure!(nets.len() == answers.len(), "a sample needs nets, and one file of answers for each");
    let seed = seed(j, &nets);

    let (mut disjoint, mut tiles) = (Disjoint::default(), Rational::ZERO);
    let (mut strata, mut given_up) = (Integer::ZERO, Integer::ZERO);
    for (net, answers) in nets.into_iter().zip(answers) {
        if only.is_some_and(|file| file.path != net.path && file.path != answers.path) {
            continue;
        }
        let mut leaves_of_strata = Vec::new();
        bundle.read(net, |bytes| {
            // Checks 3 to 5.
            for (tile, witness) in Bytes::all(bytes, |bytes| bytes.tree(Witness::read_optional))? {
                disjoint.add(tile)?;
                match witness {
                    Some(witness) => tiles += exterior::clears(tile, &witness, net.patience())?,
                    None if tile.level <= j => leaves_of_strata.push(tile),
                    None => bail!("{tile}: it is smaller than a stratum"),
                }
            }
            Ok(())
        })?;
        bundle.read(answers, |bytes| {
            // Check 6.
            let runs = Bytes::all(bytes, read_answers)?;
            let count_in = |leaf: &Tile| 4_u128.pow(j - leaf.level);
            let count: u128 = leaves_of_strata.iter().map(count_in).sum();
            let answered: u128 = runs.iter().map(|&(length, _)| u128::from(length)).sum();
            ensure!(answered >= count, "there are fewer answers than strata");
            ensure!(answered <= count, "there are more answers than strata");
            strata += count;
            given_up += runs.iter().filter(|(_, words)| words.is_none()).count();

            let each_stratum = leaves_of_strata
                .iter()
                .flat_map(|leaf| (0..count_in(leaf)).map(|k| stratum_of(*leaf, j, k)));
            let each_answer =
                runs.iter().flat_map(|&(length, words)| (0..length).map(move |_| words));
            let points = each_stratum
                .zip(each_answer)
                .filter_map(|(stratum, words)| Some((stratum, words?)));
            points.par_bridge().try_for_each(|(stratum, words)| {
                escapes(&seed, stratum, words, answers.patience()).context(stratum)
            })
        })?;
    }

    // By Chernoff's bound, M fills less of the strata than U of them would.
    let u = &given_up + L + isqrt(L * L + 2 * L * &given_up) + 1;
    let stratum_area = dyadic(16, -2 * j as isize);
    Ok(whole(16) - whole(2) * tiles - whole(2) * stratum_area * whole(strata - u))
}

/// It depends on everything that fixes the strata, and on nothing else.
fn seed(j: u32, nets: &[&File]) -> [u8; 32] {
    let mut hasher = blake3::Hasher::new_derive_key("mandelcert format 2 seed of a sample");
    hasher.update(&j.to_le_bytes());
    for net in nets {
        hasher.update(net.blake3.as_bytes());
    }
    hasher.finalize().into()
}

/// Runs of equal answers: a length, and a number of words. A stratum that is given up has none, and is a
/// run by itself.
fn read_answers(bytes: &mut Bytes) -> Result<Vec<(u64, Option<u64>)>> {
    let (exceptions, mut bits) = (bytes.number()?, bytes.bits()?);
    let mut runs = vec![(bits.gamma()? - 1, Some(1))];
    for _ in 0..exceptions {
        runs.push((1, Some(bits.gamma()?).filter(|words| *words > 1)));
        runs.push((bits.gamma()? - 1, Some(1)));
    }
    Ok(runs)
}

/// Of the tiles of level j in a leaf, the one with this number in the order of a tree.
fn stratum_of(leaf: Tile, j: u32, number: u128) -> Tile {
    (0..j - leaf.level).rfold(leaf, |tile, i| tile.child((number >> (2 * i) & 3) as u64))
}

/// Check 8: the first 64 w digits of xi and of eta name a tiny piece of the stratum, with the point in it.
pub fn point(seed: &[u8; 32], stratum: Tile, p: usize) -> Ball {
    let words = (p + 7).div_ceil(64);
    let mut hasher = blake3::Hasher::new_keyed(seed);
    hasher.update(&stratum.x.to_le_bytes()).update(&stratum.y.to_le_bytes());
    let mut stream = vec![0; 16 * words];
    hasher.finalize_xof().fill(&mut stream);
    let digits = [0, 1].map(|first| {
        let pieces = stream.chunks(4).skip(first).step_by(2);
        Integer::from(UBig::from_be_bytes(&pieces.flatten().copied().collect::<Vec<u8>>()))
    });
    let share = dyadic(1, -64 * words as isize);
    Ball::around(&stratum.rect(&Rect::square(1)).piece(&[share.clone(), share], digits), p)
}

/// The random point of a stratum lies outside M.
fn escapes(seed: &[u8; 32], stratum: Tile, words: u64, patience: u64) -> Result<()> {
    // Check 7.
    let p = precision(64 * words - 7)?;
    let c = point(seed, stratum, p);

    // Checks 9 and 10.
    let mut z = c.clone();
    for _ in 0..patience {
        if !z.is_below(2) {
            ensure!(z.min() > whole(2), "the point is not shown to escape");
            return Ok(());
        }
        z = z.square() + &c;
    }
    bail!("it takes more work than its file declares")
}
