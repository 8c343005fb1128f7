//! A bundle, written again in another directory.

use std::path::Path;

use mandelcert_check::internal::Bundle;

use super::{Inputs, MadeBy, Output, output::manifest_text, read_part};
use crate::{
    disk::write_unsynced,
    error::{Error, Result},
};

/// The directory is refused as it would be by the command that made the bundle.
pub fn copy(bundle: &Bundle, directory: &Path, force: bool) -> Result<()> {
    let (from, manifest) = (Some(bundle.directory.as_path()), &bundle.manifest);
    if mandelcert_certs::hash(manifest_text(manifest)?.as_bytes()) != bundle.digest {
        let why = "has a manifest that is not laid out as ours, and would get another digest: copy its files";
        return Err(Error::about(&bundle.directory, why));
    }
    let output = Output::own(directory, force, Inputs::default())?;
    if output.is_at(from) {
        return Ok(());
    }
    let request = MadeBy::of(&bundle.directory, &bundle.digest).map(MadeBy::words);
    let output = output.noting(request.unwrap_or_default());
    output.claim(&manifest.subject, manifest.region.as_ref())?;
    output.refuse_if(|there| (there.digest != bundle.digest).then(|| "another bundle".into()))?;
    output.clear_workshop(&[])?;
    for file in &manifest.files {
        write_unsynced(&output.workshop().join(&file.path), &read_part(bundle, file, Ok)?)?;
    }
    output.publish(&output.workshop(), manifest)
}
