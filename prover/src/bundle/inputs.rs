//! The files that a command reads. No output may replace one, whatever else is allowed.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use mandelcert_certs::manifest::{MANIFEST, RECIPE};

use super::{made_by::MADE_BY, stored::open_unchecked};
use crate::{
    disk::{Identity, identity},
    error::{Error, Result},
    names::Name,
};

/// A file is known by its identity, so another spelling, a link and a hard link are all the same.
#[derive(Clone, Debug, Default)]
pub struct Inputs(HashMap<Identity, PathBuf>);

impl Inputs {
    /// With these too. What is no file is passed over.
    pub fn files(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Inputs {
        for path in paths {
            self.0.extend(file_at(path.as_ref()).map(|file| (file, path.as_ref().to_owned())));
        }
        self
    }

    /// With the file that a view names, if any. An entry of a file is named as FILE/ENTRY.
    pub fn view(self, view: Option<&str>) -> Inputs {
        self.files(view.into_iter().flat_map(|view| Path::new(view).ancestors().take(2)))
    }

    /// With the files of these bundles too.
    pub fn bundles(self, directories: impl IntoIterator<Item = impl AsRef<Path>>) -> Inputs {
        let bundles = directories.into_iter().flat_map(|path| open_unchecked(path.as_ref()));
        bundles.fold(self, |inputs, bundle| {
            let names = bundle.manifest.files.iter().map(|file| file.path.as_str());
            inputs.files(names.chain([MANIFEST, RECIPE, MADE_BY]).map(|x| bundle.directory.join(x)))
        })
    }

    /// Refuses to replace or remove `path` if it is an input.
    pub fn spare(&self, path: &Path) -> Result<()> {
        let Some(input) = file_at(path).and_then(|file| self.0.get(&file)) else { return Ok(()) };
        let alias = match input == path {
            true => String::new(),
            false => format!(", as {}", input.shown()),
        };
        let why = format!("is an input of this command{alias}, and is never replaced");
        Err(Error::about(path, &format!("{why}: choose another output")))
    }
}

fn file_at(path: &Path) -> Option<Identity> {
    fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|found| identity(&found))
}
