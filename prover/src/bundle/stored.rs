//! Reading a stored bundle, which proves nothing.

use std::path::Path;

use mandelcert_certs::{
    File, Region, Role, Tile, Tree, Witness,
    bits::Bits,
    component::{Component, Components},
    cover::{Cover, CoverLeaf, read_points},
    part,
    sample::NetLeaf,
};
use mandelcert_check::{
    Kind, Options, Rejection,
    internal::{
        Bitmap, Bundle, BundleKind, Meter, PIXEL_LEVEL, Reason, Rule, Stop, TableKind,
        default_limit, disc_cover,
    },
};

use crate::{
    error::{Error, Result},
    names::Name,
    numeric::unpainted,
    setting::{DROP_PARTS, REMAKE},
};

/// Reads the manifest, and proves nothing.
pub fn open_unchecked(directory: &Path) -> Result<Bundle> {
    Bundle::open(directory, &Options::default()).map_err(|why| refusal(directory, why))
}

pub fn is_about_all_of_m(bundle: &Bundle) -> bool {
    match &bundle.kind {
        BundleKind::Area(_) => true,
        BundleKind::JuliaSet(_)
        | BundleKind::Picture(_)
        | BundleKind::Point(_)
        | BundleKind::Table(_)
        | BundleKind::List(_)
        | BundleKind::Component(_) => false,
    }
}

/// The point or box that the bundle classifies. None for any other kind.
pub fn classified(bundle: &Bundle) -> Option<&Region> {
    match &bundle.kind {
        BundleKind::Point(point) => Some(&point.0.region),
        BundleKind::Area(_)
        | BundleKind::JuliaSet(_)
        | BundleKind::Picture(_)
        | BundleKind::Table(_)
        | BundleKind::List(_)
        | BundleKind::Component(_) => None,
    }
}

/// What a bundle of escape times is about. None for any other kind.
pub fn table_of(bundle: &Bundle) -> Option<&TableKind> {
    match &bundle.kind {
        BundleKind::Table(table) => Some(table),
        BundleKind::Area(_)
        | BundleKind::JuliaSet(_)
        | BundleKind::Picture(_)
        | BundleKind::Point(_)
        | BundleKind::List(_)
        | BundleKind::Component(_) => None,
    }
}

/// The error for a stored bundle that the checker does not accept.
pub fn refusal(directory: &Path, why: Rejection) -> Error {
    Error::Input(match why.kind {
        Kind::Usage => why.to_string(),
        Kind::Declined if Reason::of(&why) == Reason::Dropped => format!(
            "{}: the part was dropped. Only mandelcert-check can use such a bundle, with {REMAKE}. For a \
             whole one, run the command that made it without {DROP_PARTS}",
            directory.shown()
        ),
        Kind::Declined => {
            let most = match Reason::of(&why) {
                Reason::Stopped(Stop::Past(limit)) => {
                    format!(", which is {}", default_limit(limit))
                }
                _ => String::new(),
            };
            format!("the checker declines {}: {why}{most}", directory.shown())
        }
        _ => format!("{} is invalid: {why}", directory.shown()),
    })
}

/// Reads a file, and names the bundle if the file or what is made of it is refused.
pub fn read_part<T>(
    bundle: &Bundle,
    file: &File,
    decode: impl FnOnce(Vec<u8>) -> std::result::Result<T, Rejection>,
) -> Result<T> {
    bundle
        .files()
        .read(file)
        .and_then(decode)
        .map_err(|why| refusal(&bundle.directory, bundle.explain(why)))
}

/// Visits the leaves of a tree of tiles, or the tiles of a net.
pub fn each_leaf(
    bundle: &Bundle,
    file: &File,
    mut visit: impl FnMut(Tile, &Witness),
) -> Result<()> {
    read_part(bundle, file, |bytes| {
        if file.role == Role::Net {
            return Tree::decode(&bytes)?.walk(|tile, _, leaf| {
                if let NetLeaf::Tile(witness) = leaf {
                    visit(tile, witness);
                }
                Ok(())
            });
        }
        Tree::decode(&bytes)?.walk(|tile, _, witness| {
            visit(tile, witness);
            Ok(())
        })
    })
}

/// Visits the tiles of a cover, and the pixels that are painted in those windows which are `wanted`.
/// Painted pixels are joined into the largest tiles that they fill.
pub fn each_covered(
    bundle: &Bundle,
    file: &File,
    wanted: impl Fn(Tile) -> bool,
    mut visit: impl FnMut(Tile, Rule),
) -> Result<()> {
    read_part(bundle, file, |bytes| {
        let (cover, mut points) = (Cover::decode(&bytes)?, Vec::new());
        let (mut bits, mut meter) = (Bits::new(&cover.points), Meter { left: file.steps });
        let mut bitmap = Bitmap::BLANK;
        cover.tree.walk(|tile, _, leaf| {
            if let CoverLeaf::Tile(witness) = leaf {
                visit(tile, Rule::of(witness));
                return Ok(());
            }
            read_points(&mut bits, &mut points)?;
            if wanted(tile) {
                disc_cover::paint(tile, &points, &Options::default(), &mut meter, &mut bitmap)?;
                each_full(&bitmap, tile, tile, &wanted, &mut |tile| visit(tile, Rule::DiscCover));
            }
            Ok(())
        })
    })
}

/// Visits the largest painted tiles in `tile`, which lies in `window`, as far down as they are `wanted`.
fn each_full(
    bitmap: &Bitmap,
    window: Tile,
    tile: Tile,
    wanted: &impl Fn(Tile) -> bool,
    visit: &mut impl FnMut(Tile),
) {
    let down = tile.level - window.level;
    let size = 1 << (PIXEL_LEVEL - down);
    let [x, y] = [tile.x, tile.y].map(|k| (k % (1 << down)) as u32 * size);
    match unpainted(bitmap, x, y, size) {
        0 => visit(tile),
        count if count == size * size => (),
        _ => tile
            .children()
            .into_iter()
            .filter(|x| wanted(*x))
            .for_each(|x| each_full(bitmap, window, x, wanted, visit)),
    }
}

/// Visits the witnesses of a part of components.
pub fn each_component(
    bundle: &Bundle,
    file: &File,
    mut visit: impl FnMut(Component),
) -> Result<()> {
    read_part(bundle, file, |bytes| {
        part::decode::<Components>(&bytes)?.walk(|witness| {
            visit(witness);
            Ok(())
        })
    })
}
