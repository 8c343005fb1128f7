//! `mandelcert info`

use std::path::PathBuf;

use mandelcert_certs::Role;
use mandelcert_check::{
    Limit,
    internal::{Claimed, STEPS_A_SECOND, declared_memory, declared_steps, default_limit},
};
use serde_json::json;

use super::terminal::{record, say, say_how_to_remake};
use crate::{
    bundle::{MadeBy, open_unchecked},
    error::Result,
    names::Name,
};

/// Show what a bundle claims and what checking it will cost, without checking it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mandelcert info bound")]
pub struct InfoArguments {
    /// The bundle's directory
    #[arg(value_name = "DIR")]
    bundle: PathBuf,
}

pub fn run(arguments: InfoArguments) -> Result<()> {
    let bundle = open_unchecked(&arguments.bundle)?;
    let manifest = &bundle.manifest;
    say("not checked: this proves nothing. The manifest claims:")?;
    bundle.statement().iter().try_for_each(|line| say(format_args!("  {line}")))?;
    say(format_args!("digest: {}\nformat: {}", bundle.digest, manifest.format))?;
    let mut roles: Vec<Role> = manifest.files.iter().map(|file| file.role).collect();
    roles.sort_by_key(|role| *role as u8);
    roles.dedup();
    for role in roles {
        let files = manifest.with_role(role);
        let bytes: u128 = files.iter().map(|file| u128::from(file.size)).sum();
        let noun = if files.len() == 1 { "file" } else { "files" };
        say(format!("{role:?}: {} {noun}, {bytes} bytes", files.len()).to_lowercase())?;
    }
    if let Some(made_by) = MadeBy::of(&bundle.directory, &bundle.digest) {
        let (version, request) = (made_by.version(), made_by.command());
        say(format_args!(
            "made by, unchecked: mandelcert {version}\nrequest, unchecked: {request}"
        ))?;
        record(json!({"made_by": {"version": version, "request": request}}));
    }
    let steps = declared_steps(manifest);
    record(json!(Claimed::of(&bundle)));
    record(json!({
        "verdict": "unchecked",
        "meaning": "these are the manifest's claims; none was checked, so this proves nothing",
        "format": manifest.format,
        "steps": steps,
        "memory": declared_memory(manifest, default_limit(Limit::Tiles)),
    }));
    let time = std::time::Duration::from_secs(steps.div_ceil(STEPS_A_SECOND));
    let time = indicatif::HumanDuration(time);
    say(format_args!("work: at most {steps} steps, about {time} of one core"))?;
    if bundle.has_dropped_parts() {
        return say_how_to_remake(&bundle);
    }
    say(format_args!("to check it: mandelcert-check {}", arguments.bundle.as_argument()))
}
