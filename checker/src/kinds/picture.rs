//! `spec/pictures.md`: a picture, and the audit of another program's.

use mandelcert_certs::{
    Claims, Manifest, Rect, Role, Subject,
    claims::{Audit, Image},
};

use super::{kind::Kind, scene::Scene};
use crate::{
    claims::{
        colours::{Colour, GRAY, colour, colour_of_pixel},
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
        let mut derived = self.0.derive(checking)?;
        let tiles = derived.tiles.as_ref().ok_or(Stop::Defect)?;
        for (label, cycle) in (1..=255).zip(derived.cycles.iter_mut().flatten()) {
            cycle.area = tiles.pixels.as_ref().map(|pixels| tiles.bounds_in(pixels, label));
        }
        Ok(derived)
    }

    fn provable(&self, files: Files, derived: &Derived) -> Result<Claims> {
        let (images, audit) = (images(files, derived)?, audit(files, derived)?);
        Ok(Claims { images, audit, ..derived.claims.clone() })
    }

    fn measured(&self) -> Option<Measured<'_>> {
        self.0.measured()
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let image = |Image { file, inside, outside, basins, boundary, unknown }: &Image| {
            let edge = if self.0.whole.is_rational { "the Julia set" } else { "the boundary" };
            let meet = boundary.map_or(String::new(), |n| format!("{n} meet {edge}, "));
            let each = Vec::from_iter(basins.iter().flatten().map(u64::to_string)).join(" + ");
            let counts = match self.0.whole.is_rational {
                true => format!("{inside} pixels in a basin, {meet}{unknown} unknown"),
                false => {
                    format!("{inside} pixels inside, {outside} outside, {meet}{unknown} unknown")
                }
            };
            let by_basin =
                format!("{file}: the basins hold the interiors of {each} pixels, in their order");
            vec![Some(format!("{file}: {counts}")), (!each.is_empty()).then_some(by_basin)]
        };
        let image = claims.images.first().map_or(Vec::new(), image);
        [self.0.words(claims), image, statement::audit(claims).into()].concat()
    }
}

/// The text of `spec/pictures.md`, which never changes.
fn subject(subject: &Subject) -> String {
    let terms = |coefficients: &[Rect]| {
        let terms = coefficients.iter().enumerate().rev().filter(|(_, a)| **a != Rect::point(0, 0));
        Vec::from_iter(terms.map(|(k, a)| format!("({a}) z^{k}"))).join(" + ")
    };
    match subject {
        Subject::Mandelbrot => "M, the Mandelbrot set".to_owned(),
        Subject::Julia(julia) => match julia.parameter() {
            Some(c) => format!("K, the filled Julia set of z^2 + c, for c = {c}"),
            None => format!("K, the filled Julia set of {}", terms(&julia.coefficients)),
        },
        Subject::Rational(f) => {
            format!("the basins of ({})/({})", terms(&f.numerator), terms(&f.denominator))
        }
        Subject::Family(_) => statement::subject(subject),
    }
}

/// A polynomial with one cycle has no basins to tell apart, so its picture shows no label.
pub fn shown(status: PixelStatus, subject: &Subject, derived: &Derived) -> PixelStatus {
    match (status, subject, derived.cycles.as_deref()) {
        (Whole(Status::Inside(_)), Subject::Julia(_), Some([_])) => Whole(Status::Inside(0)),
        _ => status,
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
fn images(files: Files, derived: &Derived) -> Result<Vec<Image>> {
    let tiles = derived.tiles.as_ref().ok_or(Stop::Defect)?;
    let mut image = Image { boundary: tiles.witnessed.as_ref().map(|_| 0), ..Image::default() };
    image.basins = derived.cycles.as_ref().map(|cycles| vec![0; cycles.len()]);
    let file = each_pixel(files, Role::Image, tiles, |status, drawn| {
        if let (Whole(Status::Inside(label @ 1..)), Some(basins)) = (status, &mut image.basins) {
            let place = usize::from(label).saturating_sub(1);
            add_to(basins.get_mut(place).ok_or(Stop::Defect)?, 1)?;
        }
        let count = match status {
            Whole(Status::Inside(_)) => &mut image.inside,
            Whole(Status::Outside) => &mut image.outside,
            Whole(Status::Unknown) => &mut image.unknown,
            Boundary => image.boundary.get_or_insert(0),
        };
        add_to(count, 1)?;
        let derived = colour_of_pixel(shown(status, &files.manifest.subject, derived));
        require(drawn == derived, "its colour is not the derived one")
    })?;
    Ok(file.map(|file| Image { file, ..image }).into_iter().collect())
}

/// "The claim `audit`": counts the pixels of another program's picture against the derived ones.
fn audit(files: Files, derived: &Derived) -> Result<Option<Audit>> {
    let tiles = derived.tiles.as_ref().ok_or(Stop::Defect)?;
    // What a pixel may claim, and so which colours it may have.
    let is_of_basins = matches!(files.manifest.subject, Subject::Rational(_));
    let (allowed, otherwise) = if is_of_basins {
        let labels = (1..=255).zip(derived.cycles.iter().flatten());
        (labels.map(|(k, _)| Status::Inside(k)).collect(), "it is not gray or a basin's colour")
    } else {
        (vec![Status::Inside(0), Status::Outside], "it is not black, white or gray")
    };
    let mut audit = Audit { boundary: tiles.witnessed.as_ref().map(|_| 0), ..Audit::default() };
    let file = each_pixel(files, Role::Audited, tiles, |status, drawn| {
        let claimed = allowed.iter().find(|status| colour(**status) == drawn);
        require(claimed.is_some() || drawn == GRAY, otherwise)?;
        let count = match (status, claimed) {
            (Boundary, _) => audit.boundary.get_or_insert(0),
            (Whole(Status::Unknown), _) | (_, None) => &mut audit.undecided,
            (Whole(Status::Inside(_)), Some(Status::Inside(0))) => &mut audit.confirmed,
            (Whole(proved), Some(claimed)) if proved == *claimed => &mut audit.confirmed,
            (Whole(_), Some(_)) => &mut audit.wrong,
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
