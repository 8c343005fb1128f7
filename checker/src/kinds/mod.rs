//! The kinds of bundle. Each has one module, which admits, derives, confirms and words it.

pub mod area;
#[cfg(feature = "pictures")]
pub mod component;
#[cfg(feature = "julia")]
mod julia;
pub mod kind;
#[cfg(feature = "pictures")]
mod list;
#[cfg(feature = "pictures")]
pub mod picture;
#[cfg(feature = "pictures")]
mod point;
#[cfg(all(feature = "julia", feature = "pictures"))]
mod rational;
#[cfg(feature = "pictures")]
mod scene;
#[cfg(feature = "pictures")]
pub mod table;

use mandelcert_certs::{Manifest, Region, Role, Subject};

use self::kind::Kind;
use crate::{
    files::steps_of,
    limits::Limit,
    memory::declared_memory,
    options::Options,
    rejection::{Result, require, within},
    stop::{NEEDS_JULIA, NEEDS_PICTURES, NEEDS_TILES, Stop},
};

pub enum BundleKind {
    Area(area::Area),
    #[cfg(feature = "julia")]
    JuliaSet(julia::JuliaSet),
    #[cfg(feature = "pictures")]
    Picture(picture::Picture),
    #[cfg(feature = "pictures")]
    Point(point::Point),
    #[cfg(feature = "pictures")]
    Table(Box<table::Table>),
    #[cfg(feature = "pictures")]
    List(list::List),
    #[cfg(feature = "pictures")]
    Component(component::Component),
}

impl BundleKind {
    /// The guards that need only the manifest, and so come before any other file is read.
    pub fn admit(manifest: &Manifest, options: &Options) -> Result<BundleKind> {
        let Manifest { subject, region, bailout, list, centre, .. } = manifest;
        let is_of_points =
            region.is_some() || bailout.is_some() || list.is_some() || centre.is_some();
        let is_of_a_map = matches!(subject, Subject::Julia(_) | Subject::Rational(_));
        for (is_built, is_needed, stop) in [
            (cfg!(feature = "julia"), is_of_a_map, NEEDS_JULIA),
            (cfg!(feature = "pictures"), is_of_points, NEEDS_PICTURES),
            (cfg!(feature = "tiles"), !manifest.with_role(Role::Tiles).is_empty(), NEEDS_TILES),
        ] {
            if is_needed && !is_built {
                return Err(stop.into());
            }
        }
        if let Some(Region { view, size: Some([width, height]) }) = region {
            // A row is held whole, so a long thin picture counts as more than its pixels.
            let (shorter, longer) = (u64::from(*width.min(height)), u64::from(*width.max(height)));
            options.allow(Limit::Pixels, longer.saturating_mul(shorter.max(longer / 16)))?;
            let has_area = shorter > 0 && view.extent().iter().all(|side| *side > 0);
            require(has_area, "the picture is empty")?;
        }
        let kind = BundleKind::read(manifest, options)?;
        options.allow(Limit::Steps, declared_steps(manifest))?;
        let roles: Vec<_> = kind.get().roles().into_iter().map(|(role, _)| role).collect();
        for file in &manifest.files {
            within(&file.path, || {
                options.allow(Limit::PartSize, file.size)?;
                let fits = roles.contains(&file.role);
                require(fits, "its role does not fit the subject and the region")
            })?;
        }
        options.allow(Limit::Memory, declared_memory(manifest, options.most(Limit::Tiles)))?;
        // Only an area bound has the roles that a sample and hits need.
        area::admit_sample(manifest, options)?;
        area::admit_hits(manifest, options)?;
        match subject {
            Subject::Mandelbrot | Subject::Family(_) => Ok(kind),
            #[cfg(feature = "julia")]
            Subject::Julia(f) => julia::admit(f, options).map(|()| kind),
            #[cfg(not(feature = "julia"))]
            Subject::Julia(_) => Err(NEEDS_JULIA.into()),
            #[cfg(all(feature = "julia", feature = "pictures"))]
            Subject::Rational(f) => rational::admit(f, options).map(|()| kind),
            #[cfg(not(all(feature = "julia", feature = "pictures")))]
            Subject::Rational(_) => Err(Stop::Defect.into()),
        }
    }

    #[cfg_attr(not(feature = "pictures"), expect(unused_variables))]
    fn read(manifest: &Manifest, options: &Options) -> Result<BundleKind> {
        // With no `..`, a new key does not compile until it has its place here.
        let Manifest {
            format: _,
            subject,
            region,
            sampling: _,
            hitting: _,
            bailout,
            lattice,
            tolerance,
            list,
            centre,
            claims: _,
            files: _,
        } = manifest;
        let is_of_a_table =
            lattice.is_some() || tolerance.is_some() || matches!(subject, Subject::Family(_));
        require(
            bailout.is_some() || !is_of_a_table,
            "a family, a lattice or a tolerance needs a bailout",
        )?;
        let keys = [region.is_some() || bailout.is_some(), list.is_some(), centre.is_some()];
        let is_one_kind = keys.into_iter().filter(|is_there| *is_there).count() <= 1;
        require(is_one_kind, "it has more than one of a region, a list and a centre")?;
        require(
            centre.is_none() || *subject == Subject::Mandelbrot,
            "a centre needs the subject M",
        )?;
        let is_of_points = bailout.is_none() && (region.is_some() || list.is_some());
        require(
            is_of_points || !matches!(subject, Subject::Rational(_)),
            "a rational map needs a region or a list, and no bailout",
        )?;
        #[cfg(feature = "pictures")]
        if let Some(list) = list {
            return Ok(Self::List(list::List::of(subject, list.count)?));
        }
        #[cfg(feature = "pictures")]
        if let Some(centre) = centre {
            return Ok(Self::Component(component::Component { period: centre.period }));
        }
        Ok(match (subject, region, bailout) {
            (Subject::Mandelbrot, None, None) => Self::Area(area::Area::of(manifest)),
            #[cfg(feature = "julia")]
            (Subject::Julia(f), None, None) => Self::JuliaSet(julia::JuliaSet(f.clone())),
            (Subject::Family(_), _, None) | (Subject::Rational(_), None, None) => {
                return Err(Stop::Defect.into());
            }
            #[cfg(feature = "pictures")]
            (_, Some(region @ Region { size: Some(_), .. }), None) => {
                Self::Picture(picture::Picture(scene::Scene::of(subject, region)?))
            }
            #[cfg(feature = "pictures")]
            (_, Some(region @ Region { size: None, .. }), None) => {
                Self::Point(point::Point(scene::Scene::of(subject, region)?))
            }
            #[cfg(feature = "pictures")]
            (_, _, Some(bailout)) => {
                Self::Table(table::Table::admit(manifest, bailout, options)?.into())
            }
            #[cfg(not(all(feature = "julia", feature = "pictures")))]
            _ => return Err(Stop::Defect.into()),
        })
    }

    pub fn get(&self) -> &dyn Kind {
        match self {
            Self::Area(kind) => kind,
            #[cfg(feature = "julia")]
            Self::JuliaSet(kind) => kind,
            #[cfg(feature = "pictures")]
            Self::Picture(kind) => kind,
            #[cfg(feature = "pictures")]
            Self::Point(kind) => kind,
            #[cfg(feature = "pictures")]
            Self::Table(kind) => &**kind,
            #[cfg(feature = "pictures")]
            Self::List(kind) => kind,
            #[cfg(feature = "pictures")]
            Self::Component(kind) => kind,
        }
    }
}

/// The steps of the files, with those for comparing their pixels.
pub fn declared_steps(manifest: &Manifest) -> u64 {
    steps_of(&manifest.files).saturating_add(manifest.pixel_count().saturating_mul(8))
}
