//! `mandelcert slurm`

use super::{
    campaign::{Campaign, History},
    flags::{Bounds, OutputFlags},
    terminal::say,
};
use crate::{area, bundle::Inputs, error::Result};

const EXAMPLE: &str = "Example:
  mandelcert slurm --upper 1.54 --shards 200 --check -o bound -- --partition=long --time=12:00:00

The nodes must share the directory. Logs and receipts go beside it, to DIR.slurm.";

/// Plan area bounds, and submit the work and the merge to Slurm
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct SlurmArguments {
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    output: OutputFlags,
    /// How many tasks share the work. Those that do not fit one job array follow in later ones
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..))]
    shards: u32,
    /// Then check the bundle with mandelcert-check in as many shards, and add up their receipts
    #[arg(long)]
    check: bool,
    /// Set by the job that follows an array
    #[arg(long, hide = true)]
    round: Option<u32>,
    /// Set with --round
    #[arg(long, hide = true, requires = "round")]
    undone: Option<usize>,
    /// Flags for every sbatch. With --array=%2, only two tasks run at once
    #[arg(last = true, value_name = "SBATCH FLAGS")]
    sbatch: Vec<String>,
}

pub fn run(
    SlurmArguments { bounds, output, shards, check, round, undone, sbatch }: SlurmArguments,
) -> Result<()> {
    let campaign = Campaign::new(output.directory(), shards as usize, check, &sbatch)?;
    if let Some(rounds) = round {
        return say(campaign.advance(History { rounds, undone })?);
    }
    let request = bounds.request()?.or_default();
    campaign.ensure_idle()?;
    say(format_args!("request: {request}"))?;
    area::start(&request, bounds.from.as_deref(), &output.own(Inputs::default())?)?;
    say(campaign.begin()?)?;
    campaign.wait_if_asked()
}
