//! `spec/pictures.md`: a picture, and the audit of another program's.

use mandelcert_certs::{
    Claims, Manifest, Rect, Role, Subject,
    claims::{Audit, Image},
};

use super::{kind::Kind, scene::Scene};
use crate::{
    claims::{
        colours::{BLACK, Colour, GRAY, WHITE, colour_of_pixel},
        png,
        statement::{self, Measured},
    },
    count::add_to,
    derive::{Checking, Derived, Survey, fits, tiles::Tiles},
    files::Files,
    plane::{
        PixelStatus::{self, Boundary, Whole},
        Status,
    },
    rejection::{Result, require, within},
    stop::Stop,
};

pub struct Picture(pub Scene);

impl Kind for Picture {
    fn roles(&self) -> Vec<Survey<'_>> {
        let mut roles = self.0.roles();
        roles.extend([Role::Image, Role::Audited].map(|role| fits(role, |_, _| Ok(()))));
        roles
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        self.0.derive(checking)
    }

    fn provable(&self, files: Files, derived: &Derived) -> Result<Claims> {
        let tiles = derived.tiles.as_ref().ok_or(Stop::Defect)?;
        let (images, audit) = (images(files, tiles)?, audit(files, tiles)?);
        Ok(Claims { images, audit, ..derived.claims.clone() })
    }

    fn measured(&self) -> Option<Measured<'_>> {
        self.0.measured()
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let image = |Image { file, inside, outside, boundary, unknown }: &Image| {
            let meet = boundary.map_or(String::new(), |n| format!("{n} meet the boundary, "));
            format!("{file}: {inside} pixels inside, {outside} outside, {meet}{unknown} unknown")
        };
        let image = claims.images.first().map(image);
        [self.0.words(claims), vec![image], statement::audit(claims).into()].concat()
    }
}

/// The text of `spec/pictures.md`, which never changes.
fn subject(subject: &Subject) -> String {
    let julia = match subject {
        Subject::Mandelbrot => return "M, the Mandelbrot set".to_owned(),
        Subject::Julia(julia) => julia,
        Subject::Family(_) => return statement::subject(subject),
    };
    let terms = julia.coefficients.iter().enumerate().rev();
    let terms = terms.filter(|(_, a)| **a != Rect::point(0, 0));
    let terms: Vec<_> = terms.map(|(k, a)| format!("({a}) z^{k}")).collect();
    match julia.parameter() {
        Some(c) => format!("K, the filled Julia set of z^2 + c, for c = {c}"),
        None => format!("K, the filled Julia set of {}", terms.join(" + ")),
    }
}

/// The keywords and texts that the picture with this role carries, so that they are certified too. From
/// version 2, an audited one cannot pass for a certified one.
pub fn captions(role: Role, manifest: &Manifest) -> Vec<(&'static str, String)> {
    let view = manifest.region.as_ref().map(|region| region.view.to_string());
    let (subject, view) = (subject(&manifest.subject), view.unwrap_or_default());
    if role != Role::Audited || manifest.format < 2 {
        return vec![("Subject", subject), ("View", view)];
    }
    let warning = "not certified: this is another program's picture".to_owned();
    vec![("Warning", warning), ("Audited subject", subject), ("Audited view", view)]
}

/// "The claim `images`": compares the bundle's picture with the derived pixels, and counts them.
pub fn images(files: Files, tiles: &Tiles) -> Result<Vec<Image>> {
    let mut image = Image { boundary: tiles.witnessed.as_ref().map(|_| 0), ..Image::default() };
    let file = each_pixel(files, Role::Image, tiles, |status, shown| {
        let count = match status {
            Whole(Status::Inside(_)) => &mut image.inside,
            Whole(Status::Outside) => &mut image.outside,
            Whole(Status::Unknown) => &mut image.unknown,
            Boundary => image.boundary.get_or_insert(0),
        };
        add_to(count, 1)?;
        require(shown == colour_of_pixel(status), "its colour is not the derived one")
    })?;
    Ok(file.map(|file| Image { file, ..image }).into_iter().collect())
}

/// "The claim `audit`": counts the pixels of another program's picture against the derived ones.
fn audit(files: Files, tiles: &Tiles) -> Result<Option<Audit>> {
    let mut audit = Audit { boundary: tiles.witnessed.as_ref().map(|_| 0), ..Audit::default() };
    let file = each_pixel(files, Role::Audited, tiles, |status, shown| {
        require(matches!(shown, BLACK | GRAY | WHITE), "it is not black, white or gray")?;
        let count = match (status, shown) {
            (Whole(Status::Inside(_)), BLACK) | (Whole(Status::Outside), WHITE) => {
                &mut audit.confirmed
            }
            (Whole(Status::Outside), BLACK) | (Whole(Status::Inside(_)), WHITE) => &mut audit.wrong,
            (Boundary, _) => audit.boundary.get_or_insert(0),
            (Whole(_), _) => &mut audit.undecided,
        };
        Ok(add_to(count, 1)?)
    })?;
    Ok(file.map(|file| Audit { file, ..audit }))
}

/// Visits each pixel of the file with this role, and gives its path if there is one.
fn each_pixel(
    files: Files,
    role: Role,
    tiles: &Tiles,
    mut visit: impl FnMut(PixelStatus, Colour) -> Result<()>,
) -> Result<Option<String>> {
    let Some(file) = files.only(role, "two pictures have the same role")? else { return Ok(None) };
    within(&file.path, || {
        let pixels = tiles.pixels.as_ref().ok_or(Stop::Defect)?;
        let (bytes, captions) = (files.read(file)?, captions(role, files.manifest));
        png::each_pixel(&bytes, pixels.size, &captions, |column, row, shown| {
            visit(tiles.pixel_status(pixels, column, row), shown)
                .map_err(|why| why.of_claim(format!("pixel ({column}, {row})")))
        })
    })?;
    Ok(Some(file.path.clone()))
}
