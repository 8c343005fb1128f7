//! `mandelcert plan`, `work` and `merge`: one bound from many machines.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use indicatif::HumanDuration;
use mandelcert_certs::numeral::shard;
use mandelcert_check::internal::STEPS_A_SECOND;
use serde_json::json;

use super::{
    flags::{Bounds, OutputFlags},
    terminal::{announce, record, say, say_dropped},
};
use crate::{
    area::{self, Conclusion, Plan},
    bundle::{Inputs, Output, open_unchecked},
    error::{Error, Result},
    names::Name,
};

const EXAMPLE: &str = "Example:
  mandelcert plan --upper 1.6 -o bound
  parallel mandelcert work bound --shard {}/16 --threads 1 ::: $(seq 16)
  mandelcert merge bound";

/// Cut a request for area bounds into parts of about equal cost
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct PlanArguments {
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    output: OutputFlags,
}

/// Prove and check one shard of a plan
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct WorkArguments {
    /// The plan's directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// Take every N-th part from the K-th, for any N
    #[arg(long, value_name = "K/N", value_parser = shard, default_value = "1/1")]
    shard: (usize, usize),
    /// Set by `slurm`: leave the nets of other shards to them, and the answers for a later round
    #[arg(long, hide = true)]
    own_nets: bool,
}

/// Assemble the parts of a plan into a bundle
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct MergeArguments {
    /// The plan's directory, which becomes the bundle
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// Copies of that directory in which other shards were worked
    #[arg(value_name = "COPY")]
    copies: Vec<PathBuf>,
}

pub fn plan(PlanArguments { bounds, output }: PlanArguments) -> Result<()> {
    let (request, output) = (bounds.request()?.or_default(), output.own(Inputs::default())?);
    say(format_args!("request: {request}"))?;
    let place = output.directory.shown();
    let Some(plan) = area::start(&request, bounds.from.as_deref(), &output)? else {
        return say(format_args!("{place} claims this already, so nothing is planned"));
    };
    // No answer of a sample can be found before the seed is known, and that is the hash of all nets.
    let nets = plan.nets();
    if !nets.is_empty() {
        area::work(&plan, &nets, None, &[])?;
    }
    let (parts, steps) = (plan.jobs.len(), plan.steps(&plan.all_jobs()));
    let time = HumanDuration(Duration::from_secs_f64(steps / STEPS_A_SECOND as f64));
    say(format_args!("planned in {place}, and nothing proved yet\nparts: {parts}"))?;
    let proving = plan.time(&plan.all_jobs());
    record(
        json!({"verdict": "planned", "parts": parts, "steps": steps, "seconds": proving.as_secs()}),
    );
    say(format_args!("proving them: about {} of one core", HumanDuration(proving)))?;
    say(format_args!("checking them again: about {steps:.2e} steps, {time} of one core"))
}

pub fn work(WorkArguments { directory, shard, own_nets }: WorkArguments) -> Result<()> {
    let _shared = Output::share(existing(&directory)?)?;
    let plan = Plan::open(&directory)?;
    let jobs = plan.shard(shard);
    area::work(&plan, &jobs, None, &[])?;
    let waiting = area::unfinished(&plan, &jobs);
    if !waiting.is_empty() && !own_nets {
        // `plan` made every net, so one was lost since.
        area::work(&plan, &[plan.nets(), waiting].concat(), None, &[])?;
    } else if !waiting.is_empty() {
        return say(format_args!(
            "shard {}/{} waits for the sample's nets in other shards",
            shard.0, shard.1
        ));
    }
    record(json!({"verdict": "done", "parts": jobs.len()}));
    say(format_args!("shard {}/{} is done: {} parts", shard.0, shard.1, jobs.len()))
}

pub fn merge(MergeArguments { directory, copies }: MergeArguments) -> Result<()> {
    let output = Output::own(existing(&directory)?, false, Inputs::default())?;
    if area::has_merged(&output)? {
        return match area::stored(&output)? {
            Some(checked) => announce(&checked),
            None => say_dropped(&open_unchecked(&directory)?),
        };
    }
    match area::conclude(&Plan::open(&directory)?, &copies, &output)? {
        Conclusion::Published(checked) => {
            announce(&checked)?;
            let meaning = "each part was checked by the job that made it; mandelcert-check trusts none of them";
            record(json!({"verdict": "attested", "meaning": meaning}));
            say(meaning)
        }
        Conclusion::Replanned(_) => {
            Err(Error::Unproved("work on the new plan, and merge again".into()))
        }
    }
}

/// Refuses a plan's directory that is not there, since taking it would make it.
fn existing(directory: &Path) -> Result<&Path> {
    if directory.is_dir() { Ok(directory) } else { Plan::open(directory).map(|_| directory) }
}
