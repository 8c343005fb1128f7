//! The minimal checker: the mathematics of `spec/`, on integers of any length.
//!
//! A bundle is only a hint to it. It derives what it can from the witnesses, and then asks whether
//! each claim follows. `spec/trusted-base.md` says which files each kind of claim needs.

mod area;
mod ball;
mod boundary;
mod boxes;
mod bundle;
mod bytes;
mod claims;
mod component;
mod connected;
mod cover;
mod cycles;
mod enclosure;
mod exterior;
mod hit;
mod image;
mod interior;
mod julia;
mod manifest;
mod numbers;
mod orbit;
mod petals;
mod pictures;
mod pixels;
mod points;
mod polynomial;
mod quadtree;
mod sample;
mod samples;
mod sphere;
mod tile;
mod tiles;
mod times;
mod witness;

#[cfg(test)]
mod tests;

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Result, bail, ensure};

use bundle::{Bundle, Undecided};
use claims::Facts;
use manifest::{Centre, Family, Manifest, Role, Subject};
use tiles::{NO_TARGETS, Targets};

/// Checks a bundle, or only some `parts` of it, writes what it finds, and gives the exit code.
pub fn check(directory: &Path, parts: &[PathBuf], out: &mut impl Write) -> u8 {
    let outcome = Bundle::open(directory).and_then(|bundle| {
        writeln!(out, "digest: {}", bundle.digest)?;
        if parts.is_empty() { whole(&bundle, out) } else { alone(bundle, parts, out) }
    });
    let Err(error) = outcome else { return 0 };
    // A stranger's text must not begin a line of its own.
    let escape =
        |c: char| if matches!(c, ' '..='~') { c.into() } else { c.escape_default().to_string() };
    let reason: String = format!("{error:#}").chars().map(escape).collect();
    let (code, verdict) = match error.downcast_ref() {
        None => (1, "failed"),
        Some(Undecided::Usage(_)) => (2, "error"),
        Some(Undecided::Declined(_)) => (3, "undecided"),
    };
    writeln!(out, "{verdict}: {reason}").map_or(code, |()| code)
}

fn whole(bundle: &Bundle, out: &mut impl Write) -> Result<()> {
    let manifest = &bundle.manifest;
    writeln!(out, "subject: {}", manifest.subject)?;
    if let Subject::Julia(_) | Subject::Family(Family { c: Some(_), .. }) = manifest.subject {
        writeln!(
            out,
            "where a coefficient is a rectangle, each claim holds for all of its points"
        )?;
    }
    if let Some(region) = &manifest.region {
        let size = region.size.map(|[columns, rows]| format!(", in {columns} by {rows} pixels"));
        writeln!(out, "view: {}{}", region.view, size.unwrap_or_default())?;
    }
    let derived = derive(bundle);
    let nothing = Facts::default();
    let claims = claims::judge(manifest, derived.as_ref().unwrap_or(&nothing));
    for (statement, follows) in &claims {
        writeln!(out, "{}: {statement}", if *follows { "confirmed" } else { "NOT confirmed" })?;
    }
    derived?;
    ensure!(!claims.is_empty(), "the bundle claims nothing");
    ensure!(claims.iter().all(|claim| claim.1), "the claim does not follow from the witnesses");
    Ok(writeln!(out, "every claim is confirmed")?)
}

/// What the files prove. Nothing here looks at the claims.
fn derive(bundle: &Bundle) -> Result<Facts> {
    bundle.is_complete()?;
    let manifest = &bundle.manifest;
    let Manifest { subject, region, bailout, list, centre, .. } = manifest;
    let keys = [region.is_some() || bailout.is_some(), list.is_some(), centre.is_some()];
    let is_one_kind = keys.into_iter().filter(|is_there| *is_there).count() <= 1;
    ensure!(is_one_kind, "it has more than one of a region, a list and a centre");
    match (bailout, subject, region) {
        (_, Subject::Rational(_), _) => rational(bundle),
        (Some(bailout), _, _) => times::facts(bundle, bailout),
        (None, Subject::Family(_), _) => bail!("a family needs a bailout"),
        (None, Subject::Mandelbrot, None) => match (list, centre) {
            (Some(list), _) => {
                bundle.has_only(&[Role::Points])?;
                Ok(Facts {
                    points: Some(points::count(bundle, list, NO_TARGETS)?),
                    ..Facts::default()
                })
            }
            (_, Some(Centre { period })) => {
                let component = component::alone(bundle)?;
                ensure!(
                    component.iter().all(|x| x.0 == *period),
                    "the period is not the manifest's"
                );
                Ok(Facts { component, ..Facts::default() })
            }
            (None, None) => area::facts(bundle),
        },
        (None, Subject::Mandelbrot, Some(region)) => {
            bundle.has_only(&[pictures::ROLES.as_slice(), &[Role::Distance]].concat())?;
            let distance_squared = points::distance_squared(bundle, &region.view)?;
            Ok(Facts { distance_squared, ..pictures::facts(bundle, region, NO_TARGETS)? })
        }
        (None, Subject::Julia(julia), _) => julia::facts(bundle, julia),
    }
}

/// The cycles of a rational map, and the points that are in their basins.
fn rational(bundle: &Bundle) -> Result<Facts> {
    let Manifest { subject, region, list, bailout, .. } = &bundle.manifest;
    cycles::quotient(subject)?;
    let cycles = cycles::listed(bundle)?;
    let targets = Targets { cells: None, cycles: cycles.as_deref() };
    let facts = match (region, list, bailout) {
        (Some(region), _, None) => {
            bundle.has_only(&[pictures::ROLES.as_slice(), &[Role::Cycles]].concat())?;
            pictures::facts(bundle, region, targets)?
        }
        (_, Some(list), None) => {
            bundle.has_only(&[Role::Points, Role::Cycles])?;
            Facts { points: Some(points::count(bundle, list, targets)?), ..Facts::default() }
        }
        _ => bail!("a rational map needs a region or a list, and no bailout"),
    };
    Ok(Facts { cycles, lower: None, upper: None, ..facts })
}

/// Checks the witnesses of some parts. No claim follows from that, so it never succeeds.
fn alone(mut bundle: Bundle, parts: &[PathBuf], out: &mut impl Write) -> Result<()> {
    for part in parts {
        let file = &bundle.find(part)?;
        match file.role {
            Role::Components => drop(component::lower_bound(&bundle, [file], None)?),
            Role::Hits => drop(hit::small_area(&bundle, [file])?),
            Role::Exterior | Role::Cover => drop(exterior::upper_bound(&bundle, [file])?),
            Role::Net | Role::Answers => drop(sample::upper_bound(&bundle, Some(file))?),
            Role::Boundary => drop(boundary::pixels(&bundle, [file])?),
            Role::Times | Role::Steady => drop(times::table(&bundle, [file])?),
            _ => bail!(Undecided::Usage(format!("{} is checked only with its bundle", file.path))),
        }
        writeln!(out, "{}: its hash is right, and its witnesses hold", file.path)?;
    }
    bail!(Undecided::Declined("only chosen parts were checked, which confirms no claim".into()))
}
