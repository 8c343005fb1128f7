//! The kinds of bundle. Each has one module, which admits, derives, confirms and words it.

pub mod area;
#[cfg(feature = "julia")]
mod julia;
pub mod kind;
#[cfg(feature = "pictures")]
pub mod picture;
#[cfg(feature = "pictures")]
mod point;
#[cfg(feature = "pictures")]
mod scene;
#[cfg(feature = "pictures")]
pub mod table;

use mandelcert_certs::{Manifest, Region, Subject};

use self::kind::Kind;
use crate::{
    files::directory::steps_of,
    limits::Limit,
    memory::declared_memory,
    options::Options,
    rejection::{Result, require, within},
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
    Table(table::Table),
}

impl BundleKind {
    /// The guards that need only the manifest, and so come before any other file is read.
    pub fn admit(manifest: &Manifest, options: &Options) -> Result<BundleKind> {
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
        // Only an area bound has the roles that a sample needs.
        area::admit_sample(manifest, options).map(|()| kind)
    }

    fn read(manifest: &Manifest, options: &Options) -> Result<BundleKind> {
        // With no `..`, a new key does not compile until it has its place here.
        let Manifest { format: _, subject, region, sampling, bailout, claims: _, files } = manifest;
        Ok(match (subject, region, bailout) {
            (Subject::Mandelbrot, None, None) => Self::Area(area::Area::admit(*sampling, files)?),
            #[cfg(feature = "julia")]
            (Subject::Julia(f), None, None) => Self::JuliaSet(julia::JuliaSet::admit(f, options)?),
            #[cfg(feature = "pictures")]
            (_, Some(region @ Region { size: Some(_), .. }), None) => {
                Self::Picture(picture::Picture(scene::Scene::admit(subject, region, options)?))
            }
            #[cfg(feature = "pictures")]
            (_, Some(region @ Region { size: None, .. }), None) => {
                Self::Point(point::Point(scene::Scene::admit(subject, region, options)?))
            }
            #[cfg(feature = "pictures")]
            (_, _, Some(bailout)) => Self::Table(table::Table::admit(manifest, bailout, options)?),
            #[cfg(not(feature = "julia"))]
            (Subject::Julia(_), ..) => return Err(crate::stop::NEEDS_JULIA.into()),
            #[cfg(not(feature = "pictures"))]
            (_, Some(_), _) | (_, _, Some(_)) => return Err(crate::stop::NEEDS_PICTURES.into()),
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
            Self::Table(kind) => kind,
        }
    }
}

/// The steps of the files, with those for comparing their pixels.
pub fn declared_steps(manifest: &Manifest) -> u64 {
    steps_of(&manifest.files).saturating_add(manifest.pixel_count().saturating_mul(8))
}
