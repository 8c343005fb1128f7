//! Reading the files that a manifest lists.

use std::{fs, io::Read, path::Path, sync::OnceLock};

use mandelcert_certs::{File, Manifest, Role, hash, manifest::RECIPE};

use crate::{
    memory::room_for,
    rejection::{Kind, Reason, Rejection, Result, require},
};

/// Makes again the parts that were dropped.
pub trait Maker: Send + Sync {
    fn make(&self, directory: &Path, file: &File) -> Result<Vec<u8>>;
    /// Set once the check has failed, after which no part is needed.
    fn failure(&self) -> &OnceLock<Rejection>;
}

#[derive(Clone, Copy)]
pub struct Files<'a> {
    pub directory: &'a Path,
    pub manifest: &'a Manifest,
    pub maker: Option<&'a dyn Maker>,
}

impl<'a> Files<'a> {
    /// The bytes that are hashed here are the bytes that are checked.
    pub fn read(&self, file: &File) -> Result<Vec<u8>> {
        let damaged = |why: Rejection| match why.kind {
            Kind::Declined => why,
            Kind::Invalid | Kind::Usage => {
                Rejection::new(Reason::Damaged, format!("the file is damaged: {}", why.message))
            }
        };
        let bytes = if self.is_dropped(file) {
            let why = "the part was dropped, so nothing is proved until it is made again";
            self.maker.ok_or(Rejection::new(Reason::Dropped, why))?.make(self.directory, file)?
        } else {
            read_plain(&self.directory.join(&file.path), file.size).map_err(damaged)?
        };
        require(hash(&bytes) == file.blake3, "its hash is not the manifest's").map_err(damaged)?;
        Ok(bytes)
    }

    /// Whether the file is absent, and there is a recipe by which a prover can make it.
    pub fn is_dropped(&self, file: &File) -> bool {
        let find = |name: &str| fs::symlink_metadata(self.directory.join(name));
        find(&file.path).is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound)
            && find(RECIPE).is_ok_and(|found| found.is_file())
    }

    /// The file with this role, of which there may be only one.
    pub fn only(&self, role: Role, otherwise: &str) -> Result<Option<&'a File>> {
        let files = self.manifest.with_role(role);
        require(files.len() <= 1, otherwise).map(|()| files.first().copied())
    }
}

/// The steps that the files declare, with those for reading their bytes.
pub fn steps_of<'a>(files: impl IntoIterator<Item = &'a File>) -> u64 {
    files.into_iter().flat_map(|file| [file.steps, file.size]).fold(0, u64::saturating_add)
}

/// A link could lead out of the bundle, and opening a pipe could wait for ever.
pub fn read_plain(path: &Path, size: u64) -> Result<Vec<u8>> {
    let found = fs::symlink_metadata(path).map_err(Rejection::unreadable)?;
    require(found.is_file(), "it is a link, a pipe or a folder, and not a plain file")?;
    require(found.len() == size, "its size is not the manifest's")?;
    // The bytes, what is decoded from them, and that encoded again to compare.
    room_for(size, 4)?;
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(size).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(Rejection::unreadable)
}
