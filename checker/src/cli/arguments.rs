//! The checker's command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum, builder::PossibleValue};
use mandelcert_certs::numeral;

use super::expectation::{Expectation, Expectations};
use crate::limits::{self, Limit};

const EXAMPLES: &str = "Examples:
  mandelcert-check bound
  mandelcert-check bound --expect 'area(M) >= 1.5064' --expect 'area(M) <= 1.625' --json
  mandelcert-check lower upper --expect '1.5065 <= area(M) <= 1.6'
  mandelcert-check bound --list | (cd bound && b3sum --check)
  mandelcert-check bound --shard 1/2 > 1.json; mandelcert-check bound --shard 2/2 > 2.json
  mandelcert-check bound --receipts 1.json 2.json
  mandelcert-check dropped --remake mandelcert
  mandelcert-check dropped --remake mandelcert --spot 20

Exit codes: 0 every claim holds, 1 invalid or not claimed, 2 wrong usage or no bundle, 3 declined.
With --hashes-only, --list, --shard, --receipts or --spot, 0 means only that this step succeeded.";

/// Checks mandelcert bundles in exact rational arithmetic, and says what they prove
#[derive(Parser)]
#[command(name = "mandelcert-check", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// Each bundle's directory, or the manifest.json in it
    #[arg(value_name = "DIR", required_unless_present = "print")]
    pub directories: Vec<PathBuf>,
    /// Print the verdict as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Fail unless the bundle claims this, such as 'area(M) >= 1.5' or '1.5 <= area(M) <= 1.7'. The verdict
    /// `valid` then proves it, and `attested` only takes the receipts' word. Only a claim such as
    /// '1.5 <= sampled area(M) <= 1.51' asks for sampled bounds, which are not theorems. Several bundles may
    /// each meet one of the bounds, if those are about the same set
    #[arg(long, value_name = "CLAIM", conflicts_with_all = ["hashes_only", "list", "shard"])]
    pub expect: Vec<Expectations>,
    /// Fail unless the bundle has this digest. For several bundles, give one for each, in any order
    #[arg(long, value_name = "HEX", value_parser = digest)]
    pub digest: Vec<String>,
    /// Use GMP's integers throughout, and no machine words
    #[arg(long)]
    pub bignum: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Set a limit: part-size, depth (the level of a tile), period, order, precision, degree, steps, tiles, pixels,
    /// reference, memory, or remake (how many times as long as its check a part may take to be made, by default 32)
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    pub limit: Vec<(Limit, u64)>,
    /// Have this prover make again each part that was dropped, and check what it makes. It is not trusted
    #[arg(long, value_name = "PROGRAM")]
    pub remake: Option<PathBuf>,
    /// Only compare the files with their hashes, which proves nothing
    #[arg(long, group = "mode")]
    pub hashes_only: bool,
    /// Only print the files and their hashes, as `b3sum --check` reads them
    #[arg(long, group = "mode", conflicts_with = "json")]
    pub list: bool,
    /// Only check shard K of N, counted from 1, and print a receipt for it
    #[arg(long, group = "mode", value_name = "K/N", value_parser = numeral::shard)]
    pub shard: Option<(usize, usize)>,
    /// Only check N parts of each bundle, chosen at random, which proves no claim. If some bundles have
    /// dropped parts, the others are checked in full
    #[arg(long, group = "mode", value_name = "N", value_parser = count)]
    pub spot: Option<usize>,
    /// Only add up these receipts, trusting whoever wrote them. Name the bundle before this flag
    #[arg(long, group = "mode", value_name = "FILE", num_args = 1..)]
    pub receipts: Vec<PathBuf>,
    /// Print the manual page, or completions for a shell
    #[arg(long, exclusive = true, value_name = "WHAT", value_parser = ["man", "bash", "zsh", "fish"])]
    pub print: Option<String>,
}

impl Arguments {
    pub(super) fn expectations(&self) -> impl Iterator<Item = &Expectation> {
        self.expect.iter().flat_map(|each| &each.0)
    }

    /// Why the flags make no sense together, where clap cannot tell.
    pub(super) fn conflict(&self) -> Option<String> {
        if let Some(folder) = self.receipts.iter().find(|path| path.is_dir()) {
            let why = "--receipts takes each name that follows it for a receipt, all of one bundle";
            return Some(format!("{} is a directory: {why}", folder.display()));
        }
        let has_receipts = !self.receipts.is_empty();
        let modes = [
            (self.list, "--list"),
            (self.shard.is_some(), "--shard"),
            (has_receipts, "--receipts"),
        ];
        let (_, flag) =
            modes.into_iter().find(|(given, _)| *given && self.directories.len() > 1)?;
        Some(format!("{flag} cannot be used with several bundles: run it for each"))
    }
}

fn count(text: &str) -> Result<usize, &'static str> {
    let count = numeral::whole(text).and_then(|count| usize::try_from(count).ok());
    count.filter(|count| *count > 0).ok_or("N is a whole number of parts, 1 or more")
}

fn digest(text: &str) -> Result<String, &'static str> {
    let hex = text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    hex.then(|| text.to_ascii_lowercase()).ok_or("a digest is 64 hex digits")
}

impl ValueEnum for Limit {
    fn value_variants<'a>() -> &'a [Limit] {
        use Limit::{
            Degree, Depth, Memory, Order, PartSize, Period, Pixels, Precision, Reference, Remake,
            Steps, Tiles,
        };
        &[
            PartSize, Depth, Period, Order, Precision, Degree, Steps, Tiles, Pixels, Reference,
            Memory, Remake,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(limits::name(*self)))
    }
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, most) = text.split_once('=').ok_or("write NAME=N, such as depth=50")?;
    let names: Vec<_> = Limit::value_variants().iter().map(Limit::to_string).collect();
    let limit =
        Limit::from_str(name, true).or(Err(format!("the limits are {}", names.join(", "))))?;
    let in_bytes =
        numeral::bytes(most).filter(|_| matches!(limit, Limit::PartSize | Limit::Memory));
    let most = in_bytes.or(numeral::whole(most));
    Ok((limit, most.ok_or("N is not a whole number, such as 500, 1e9 or 2^30")?))
}
