//! The user's flags for `sbatch`. Most are passed on, but a few would break the chain of jobs.

use crate::error::{Error, Result};

#[derive(Default)]
pub struct Flags {
    /// For every job.
    pub common: Vec<String>,
    /// The most tasks of an array that may run at once.
    pub throttle: Option<u32>,
    /// What holds back the start, which is for the first array alone. Later, 22:00 would mean the
    /// next day's, and Slurm may refuse to depend on a job that it has forgotten.
    pub first: Vec<String>,
    /// The clusters to choose from, with commas between them.
    pub clusters: Option<String>,
    /// Whether to stay until the last job has ended.
    pub wait: bool,
}

/// The long flags that matter here, each with the length of its shortest abbreviation.
const LONG: [(&str, usize); 9] = [
    ("array", 2),
    ("begin", 2),
    ("clusters", 7),
    ("dependency", 3),
    ("hold", 2),
    ("quiet", 2),
    ("test-only", 2),
    ("wait", 4),
    ("wrap", 2),
];
const SHORT: [(char, &str); 7] = [
    ('a', "array"),
    ('b', "begin"),
    ('H', "hold"),
    ('M', "clusters"),
    ('d', "dependency"),
    ('Q', "quiet"),
    ('W', "wait"),
];
/// The short flags that take no value, so that others may follow them in one word.
const SWITCHES: &str = "HOQsvW";

impl Flags {
    pub fn read(words: &[String]) -> Result<Flags> {
        let (mut flags, mut words) = (Flags::default(), words.iter().flat_map(|x| spell_out(x)));
        while let Some(word) = words.next() {
            let (name, attached) =
                word.split_once('=').map_or((&*word, None), |(a, b)| (a, Some(b)));
            let mut value = || {
                let value = attached.map(str::to_owned).or_else(|| words.next());
                value.ok_or_else(|| Error::Input(format!("sbatch's {name} needs a value")))
            };
            match name {
                "--array" => flags.throttle = throttle(&value()?)?,
                "--clusters" => flags.clusters = Some(value()?),
                "--begin" | "--dependency" => flags.first.push(format!("{name}={}", value()?)),
                "--hold" => flags.first.push(word),
                // It would hide the job's number. Nothing that sbatch prints is shown anyway.
                "--quiet" => (),
                "--wait" => flags.wait = true,
                "--test-only" | "--wrap" => {
                    let why = "would keep sbatch from submitting the work: leave it out";
                    return Err(Error::Input(format!("{name} {why}")));
                }
                _ => flags.common.push(word),
            }
        }
        Ok(flags)
    }

    /// The flags that later rounds are given.
    pub fn for_later_rounds(&self) -> Vec<String> {
        let throttle = self.throttle.map(|most| format!("--array=%{most}"));
        let clusters = self.clusters.as_ref().map(|names| format!("--clusters={names}"));
        self.common.iter().cloned().chain(throttle).chain(clusters).collect()
    }
}

/// Gives each flag in a word that matters here its full name, as in `--array=%2` for `-a%2`.
fn spell_out(word: &str) -> Vec<String> {
    if word.strip_prefix('%').is_some_and(|most| most.parse::<u32>().is_ok()) {
        return vec![format!("--array={word}")];
    }
    if let Some(long) = word.strip_prefix("--") {
        let (name, value) = long.split_at(long.find('=').unwrap_or(long.len()));
        let full = LONG.iter().find(|(full, least)| name.len() >= *least && full.starts_with(name));
        return vec![format!("--{}{value}", full.map_or(name, |(full, _)| full))];
    }
    let mut letters = word.strip_prefix('-').unwrap_or_default().chars();
    let Some(letter) = letters.next() else { return vec![word.to_owned()] };
    let long =
        SHORT.iter().find(|(short, _)| *short == letter).map(|(_, name)| format!("--{name}"));
    match (long, letters.as_str()) {
        (long, "") => vec![long.unwrap_or_else(|| word.to_owned())],
        (long, rest) if SWITCHES.contains(letter) => {
            let first = long.unwrap_or_else(|| format!("-{letter}"));
            [vec![first], spell_out(&format!("-{rest}"))].concat()
        }
        (Some(long), value) => vec![format!("{long}={value}")],
        (None, _) => vec![word.to_owned()],
    }
}

/// The indices before the `%` are left out, since they depend on what is still to do.
fn throttle(array: &str) -> Result<Option<u32>> {
    let Some((_, most)) = array.split_once('%') else { return Ok(None) };
    let wrong = |_| Error::Input(format!("--array={array}: write a throttle as --array=%2"));
    most.parse().map(Some).map_err(wrong)
}
