//! Talking to Slurm: what it allows, submitting jobs, and which of them are still at work.

use std::{collections::BTreeSet, env, fmt, fs, io::Write, path::PathBuf, process::Command};

use super::shell::run;
use crate::{
    disk::{plain_file, remove, sync},
    error::{AtPath, Error, Result},
};

/// The file that lists every job submitted, and the one in which older versions kept the last.
const LISTS: [&str; 2] = ["jobs", "last-job"];

/// Slurm's default for `MaxArraySize`.
const DEFAULT_ARRAY_SIZE: usize = 1001;

/// A job's number, and its cluster if that is not the local one.
#[derive(Clone, PartialEq)]
pub struct Submitted {
    pub number: u64,
    pub cluster: Option<String>,
}

impl Submitted {
    /// Reads `12` or `12;cluster`, as `sbatch --parsable` prints them.
    fn read(line: &str) -> Option<Submitted> {
        let mut fields = line.trim().split(';');
        let number = fields.next()?.parse().ok()?;
        Some(Submitted { number, cluster: fields.next().map(str::to_owned) })
    }

    pub fn cancel(&self) -> Result<()> {
        run(client("scancel", self.cluster.as_deref()).arg(self.number.to_string()), "").map(drop)
    }
}

impl fmt::Display for Submitted {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.cluster {
            Some(cluster) => write!(out, "{} on the cluster {cluster}", self.number),
            None => write!(out, "{}", self.number),
        }
    }
}

/// The jobs of one directory.
pub struct Queue {
    /// Where their output goes, and the list of them.
    pub logs: PathBuf,
}

impl Queue {
    /// Submits a script, whose output goes to the log of this name, and lists the job at once.
    pub fn submit(&self, log: &str, flags: &[String], script: &str) -> Result<Submitted> {
        let logs = self.logs.to_string_lossy().replace('%', "%%");
        let mut command = Command::new("sbatch");
        command.env_remove("SBATCH_ARRAY_INX").env_remove("SBATCH_WAIT");
        command.args(["--job-name=mandelcert", &format!("--output={logs}/{log}.log")]);
        let answer = run(command.args(flags).arg("--parsable"), &format!("#!/bin/sh\n{script}\n"))?;
        // A site's wrapper may print a notice too.
        let found = answer.lines().rev().find_map(|line| Some((line, Submitted::read(line)?)));
        let (line, job) =
            found.ok_or_else(|| Error::System(format!("sbatch gave no job number: {answer}")))?;
        let list = self.logs.join(LISTS[0]);
        let file = plain_file().create(true).append(true).open(&list);
        file.and_then(|mut file| file.write_all(format!("{line}\n").as_bytes())).at(&list)?;
        sync(&list)?;
        sync(&self.logs).map(|()| job)
    }

    /// The jobs that are pending or running. It is an error if Slurm cannot be asked.
    pub fn at_work(&self) -> Result<Vec<Submitted>> {
        loop {
            let listed = self.listed();
            let mut clusters: BTreeSet<_> = listed.iter().map(|job| job.cluster.clone()).collect();
            if clusters.is_empty() {
                clusters.insert(None);
            }
            let mut live = Vec::new();
            for cluster in clusters {
                let mut squeue = client("squeue", cluster.as_deref());
                let queue = run(squeue.args(["--noheader", "--me", "--all", "--format=%i"]), "")?;
                // The tasks of an array are shown as `12_3` and `12_[4-9%2]`.
                let numbers =
                    queue.lines().flat_map(|line| line.trim().split('_').next()?.parse().ok());
                live.extend(numbers.map(|number| Submitted { number, cluster: cluster.clone() }));
            }
            // Otherwise a job has just submitted the next round, and may have ended unseen.
            if self.listed() == listed {
                return Ok(listed.into_iter().filter(|job| live.contains(job)).collect());
            }
        }
    }

    /// Forgets the jobs so far, since Slurm gives their numbers to others in the end.
    pub fn forget(&self) -> Result<()> {
        LISTS.iter().try_for_each(|name| remove(&self.logs.join(name)))
    }

    fn listed(&self) -> Vec<Submitted> {
        let lists = LISTS.map(|name| fs::read_to_string(self.logs.join(name)).unwrap_or_default());
        lists.iter().flat_map(|list| list.lines()).filter_map(Submitted::read).collect()
    }
}

/// The most tasks, counted from 1, that an array should have on any of these clusters.
pub fn most_tasks(clusters: Option<&str>) -> usize {
    let on = |cluster: Option<&str>| {
        let config = run(client("scontrol", cluster).args(["show", "config"]), "");
        let config = config.unwrap_or_default().to_lowercase().replace(' ', "");
        let setting = |name: &str| {
            let mut settings = config.split(['\n', ',']);
            settings.find_map(|setting| setting.split_once(name)?.1.parse::<usize>().ok())
        };
        let indices = setting("maxarraysize=").unwrap_or(DEFAULT_ARRAY_SIZE).saturating_sub(1);
        // Each task counts as a job until minutes after its end, and others use the cluster too.
        let jobs = setting("maxjobcount=").map(|count| count / 4);
        [setting("max_array_tasks="), jobs].into_iter().flatten().fold(indices, usize::min)
    };
    let from_environment =
        || ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"].iter().find_map(|x| env::var(x).ok());
    match clusters.map(str::to_owned).or_else(from_environment) {
        Some(names) => names.split(',').map(|name| on(Some(name))).min().unwrap_or(0),
        None => on(None),
    }
}

/// Whether `sbatch` refused a job that a smaller array might leave room for.
pub fn is_too_many(error: &Error) -> bool {
    let signs = [
        "job array specification",
        "maxsubmit",
        "job submit limit",
        "maxjobcount",
        "temporarily unavailable",
    ];
    let said = error.to_string().to_lowercase();
    signs.iter().any(|sign| said.contains(sign))
}

/// One of Slurm's programs, free of the settings in the environment that would hide jobs from it.
fn client(name: &str, cluster: Option<&str>) -> Command {
    let mut command = Command::new(name);
    for (variable, _) in env::vars_os() {
        let text = variable.to_string_lossy();
        if text.starts_with("SQUEUE_") || text.starts_with("SCANCEL_") || text == "SLURM_CLUSTERS" {
            command.env_remove(&variable);
        }
    }
    command.args(cluster.map(|cluster| format!("--clusters={cluster}")));
    command
}
