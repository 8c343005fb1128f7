//! pictures.md: pixels, pictures, audits of pictures, and points.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};

use crate::{
    boundary,
    bundle::Bundle,
    claims::Facts,
    image::each_pixel,
    manifest::{Audit, File, Image, Membership, Region, Role, Subject},
    numbers::{Rational, Rect, dyadic, whole},
    pixels::Pixels,
    quadtree::{Block, Quadtree, SIDE},
    tile::{DEEPEST, Tile},
    tiles::{self, Finding, Targets},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Outside,
    /// With the label of its basin, or 0.
    Inside(u8),
    Boundary,
    Unknown,
}

const BLACK: [u8; 3] = [0; 3];
const GRAY: [u8; 3] = [128; 3];
const WHITE: [u8; 3] = [255; 3];

pub const ROLES: [Role; 4] = [Role::Tiles, Role::Boundary, Role::Image, Role::Audited];

/// The area is that of the set within the view.
pub fn facts(bundle: &Bundle, region: &Region, targets: Targets) -> Result<Facts> {
    let pixels = Pixels::of(region)?;
    // The root is 2^level by 2^level pixels, and shares its lower left corner with the view.
    let level = pixels.columns.max(pixels.rows).next_power_of_two().ilog2();
    let shares =
        [pixels.columns, pixels.rows].map(|count| dyadic(1, level as isize) / whole(count));
    let root = region.view.piece(&shares, [0.into(), 0.into()]);
    let tree = tiles::tree(bundle, Role::Tiles, &root, targets)?;

    let view =
        Block { x: 0..pixels.columns * (SIDE >> level), y: 0..pixels.rows * (SIDE >> level) };
    let [lower, upper] = area_in(&view, &root, &tree, 0);
    let mut facts = Facts { lower: Some(lower), upper: Some(upper), ..Facts::default() };

    let parts = bundle.files(&[Role::Boundary]);
    let (counts_boundary, witnessed) = (!parts.is_empty(), boundary::pixels(bundle, parts)?);
    if region.size.is_none() {
        let of_pixels = bundle.files(&[Role::Image, Role::Audited]);
        ensure!(of_pixels.is_empty(), "a picture needs a region with a size");
        facts.membership = match status(&tree, Tile::ROOT) {
            Status::Inside(_) => Some(Membership::Inside),
            Status::Outside => Some(Membership::Outside),
            Status::Unknown if witnessed.is_empty() => None,
            Status::Boundary | Status::Unknown => Some(Membership::Boundary),
        };
        let is_trapped =
            |leaf: &(Tile, &Finding)| matches!(leaf.1, Finding::Inside { is_trapped: true, .. });
        if let Status::Inside(label) = status(&tree, Tile::ROOT) {
            facts.basin = tree.proved().iter().all(is_trapped).then_some(label);
        }
        match tree {
            Quadtree::Proved(Finding::Outside { escape_step }) => facts.escape_step = escape_step,
            Quadtree::Proved(Finding::Inside { period, .. }) => facts.period = period,
            Quadtree::Unknown | Quadtree::Split(_) => (),
        }
        return Ok(facts);
    }

    let labels: Option<Vec<u8>> = targets.cycles.map(|all| (1..=255).take(all.len()).collect());
    facts.basin_areas = labels.iter().flatten().map(|k| area_in(&view, &root, &tree, *k)).collect();
    let status_of = |number: u64| {
        let [x, y] = pixels.place(number);
        match status(&tree, Tile { level, x, y }) {
            Status::Boundary if !counts_boundary => Status::Unknown,
            Status::Unknown if witnessed.contains(&number) => Status::Boundary,
            status => status,
        }
    };
    if let Some(file) = bundle.single(Role::Image)? {
        facts.image = Some(image(bundle, file, labels.as_deref(), status_of)?);
    }
    if let Some(file) = bundle.single(Role::Audited)? {
        facts.audit = Some(audit(bundle, file, &labels.unwrap_or_default(), status_of)?);
    }
    Ok(facts)
}

/// Both bounds on the area that the basin with this label has in the view. With 0 it is the whole set.
pub fn area_in(view: &Block, root: &Rect, tree: &Quadtree<Finding>, basin: u8) -> [Rational; 2] {
    let (mut inside, mut not_outside) = (0, view.overlap(view));
    for (tile, finding) in tree.proved() {
        match *finding {
            Finding::Inside { label, .. } if basin == 0 || label == basin => {
                inside += Block::of(tile).overlap(view);
            }
            Finding::Inside { label: 0, .. } => (),
            _ => not_outside -= Block::of(tile).overlap(view),
        }
    }
    let [width, height] = root.extent();
    [inside, not_outside].map(|count| dyadic(count, -2 * DEEPEST as isize) * &width * &height)
}

/// What the leaves that cover a tile show about it.
fn status(tree: &Quadtree<Finding>, tile: Tile) -> Status {
    let (mut has_unknown, mut has_outside, mut labels) = (false, false, HashSet::new());
    for (_, finding) in tree.meeting(&Block::of(tile)) {
        match finding {
            None => has_unknown = true,
            Some(Finding::Outside { .. }) => has_outside = true,
            Some(&Finding::Inside { label, .. }) => drop(labels.insert(label)),
        }
    }
    let (has_inside, basins) =
        (!labels.is_empty(), labels.iter().filter(|label| **label > 0).count());
    if has_inside && has_outside || basins > 1 {
        Status::Boundary
    } else if has_unknown {
        Status::Unknown
    } else if has_outside {
        Status::Outside
    } else {
        // The label 0 is the least, so it wins where a leaf has no basin.
        Status::Inside(labels.into_iter().min().unwrap_or(0))
    }
}

pub fn colour(status: Status) -> [u8; 3] {
    match status {
        Status::Outside => WHITE,
        Status::Unknown => GRAY,
        Status::Boundary => [226, 22, 60],
        Status::Inside(0) => BLACK,
        Status::Inside(label) => {
            let hue = match (label - 1) % 8 {
                0 => [0, 114, 178],
                1 => [230, 159, 0],
                2 => [0, 158, 115],
                3 => [204, 121, 167],
                4 => [86, 180, 233],
                5 => [213, 94, 0],
                6 => [220, 208, 66],
                _ => [120, 60, 200],
            };
            let s = (label - 1) / 8;
            hue.map(|channel| (channel >> (s % 2)) + s / 2)
        }
    }
}

/// Every pixel has the colour of its status.
fn image(
    bundle: &Bundle,
    file: &File,
    labels: Option<&[u8]>,
    status_of: impl Fn(u64) -> Status,
) -> Result<Image> {
    let mut counts = Image { file: file.path.clone(), ..Image::default() };
    // A polynomial with one cycle has no basins to tell apart.
    let is_plain = matches!((&bundle.manifest.subject, labels), (Subject::Julia(_), Some([_])));
    let mut basins = HashMap::new();
    let judge = |number, shown| {
        let status = status_of(number);
        let is_black = is_plain && matches!(status, Status::Inside(_));
        let derived = if is_black { BLACK } else { colour(status) };
        ensure!(shown == derived, "its colour is not the derived one");
        match status {
            Status::Inside(label) => {
                counts.inside += 1;
                *basins.entry(label).or_insert(0) += 1;
            }
            Status::Outside => counts.outside += 1,
            Status::Boundary => counts.boundary += 1,
            Status::Unknown => counts.unknown += 1,
        }
        Ok(())
    };
    bundle.read(file, |png| each_pixel(&bundle.manifest, file.role, png, judge))?;
    counts.basins = labels.map(|all| all.iter().map(|k| basins.remove(k).unwrap_or(0)).collect());
    Ok(counts)
}

/// Another program's picture, with black for inside and white for outside, or for a rational map with the
/// colours of its basins.
fn audit(
    bundle: &Bundle,
    file: &File,
    labels: &[u8],
    status_of: impl Fn(u64) -> Status,
) -> Result<Audit> {
    let mut counts = Audit { file: file.path.clone(), ..Audit::default() };
    let (allowed, otherwise) = match bundle.manifest.subject {
        Subject::Rational(_) => (
            labels.iter().map(|k| Status::Inside(*k)).collect(),
            "it is not gray or a basin's colour",
        ),
        _ => (vec![Status::Inside(0), Status::Outside], "it is not black, white or gray"),
    };
    let judge = |number, shown| {
        let claimed = allowed.iter().copied().find(|status| colour(*status) == shown);
        ensure!(claimed.is_some() || shown == GRAY, otherwise);
        match (claimed, status_of(number)) {
            (_, Status::Boundary) => counts.boundary += 1,
            (None, _) | (_, Status::Unknown) => counts.undecided += 1,
            (Some(Status::Inside(0)), Status::Inside(_)) => counts.confirmed += 1,
            (Some(claimed), proved) if claimed == proved => counts.confirmed += 1,
            _ => counts.wrong += 1,
        }
        Ok(())
    };
    bundle.read(file, |png| each_pixel(&bundle.manifest, file.role, png, judge))?;
    Ok(counts)
}
