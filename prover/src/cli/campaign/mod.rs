//! Slurm as the engine. Each round submits an array for shards that are not done, and a follower: a
//! job that waits for the array and runs the next round. So only what is undone is submitted again.

mod flags;
mod queue;
mod receipts;
mod shell;

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    time::Duration,
};

use self::{
    flags::Flags,
    queue::{Queue, Submitted, is_too_many, most_tasks},
    receipts::{Receipts, find_checker},
    shell::quote,
};
use crate::{
    area::run::{
        mend::mend,
        plan::{Plan, open_area_bundle},
        prove::conclude,
        record::{Nets, unfinished},
    },
    bundle::{Inputs, Output, holds_plan, open_unchecked},
    disk::{create_folder, refuse_link, remove, write_atomically},
    error::{AtPath, Error, Result},
    names::Name,
};

/// Rounds in a row that may finish no part, for proving and for checking alike.
const IDLE_ROUNDS: u32 = 4;
const VERDICT: &str = "verdict.txt";

/// What a round tells its follower.
#[derive(Clone, Copy, Default)]
pub struct History {
    /// The rounds since a part was last seen to be finished, itself included.
    pub rounds: u32,
    /// How many parts were undone when it began.
    pub undone: Option<usize>,
}

/// What is to be done in one round.
struct Round {
    name: &'static str,
    /// The parts that can be done now, counted from 0.
    ready: Vec<usize>,
    /// How many are undone, with those that must wait.
    undone: usize,
    /// Does the shard `$shard` on `$threads` threads.
    script: String,
}

pub struct Campaign {
    directory: PathBuf,
    shards: usize,
    /// The program that is to check the bundle, if that is asked for.
    checker: Option<PathBuf>,
    prover: PathBuf,
    flags: Flags,
    queue: Queue,
}

impl Campaign {
    pub fn new(
        directory: &Path,
        shards: usize,
        check: bool,
        sbatch: &[String],
    ) -> Result<Campaign> {
        let directory: PathBuf =
            std::path::absolute(directory).at(directory)?.components().collect();
        // Beside the bundle, so that the bundle holds only what its manifest covers.
        let mut logs = directory.clone().into_os_string();
        logs.push(".slurm");
        refuse_link(logs.as_ref())?;
        Ok(Campaign {
            directory,
            shards,
            checker: check.then(find_checker).transpose()?,
            prover: std::env::current_exe().at(Path::new("mandelcert"))?,
            flags: Flags::read(sbatch)?,
            queue: Queue { logs: logs.into() },
        })
    }

    /// Refuses where Slurm is absent, or is still at work on this directory.
    pub fn ensure_idle(&self) -> Result<()> {
        let jobs: Vec<String> = self.queue.at_work()?.iter().map(Submitted::to_string).collect();
        let refuse = |why: String| Err(Error::Input(why));
        match jobs.as_slice() {
            [] => Ok(()),
            [job] => refuse(format!("job {job} is still at work here: wait, or scancel it")),
            _ => refuse(format!(
                "jobs {} are still at work here: wait, or scancel them",
                jobs.join(" and ")
            )),
        }
    }

    /// Takes the first step, and says what that was.
    pub fn begin(&self) -> Result<String> {
        // Planning can take minutes, in which the command may have been given a second time.
        self.ensure_idle()?;
        self.queue.forget()?;
        remove(&self.queue.logs.join(VERDICT))?;
        self.advance(History::default())
    }

    /// Looks at what is done, takes the next step, and says what that was.
    pub fn advance(&self, mut history: History) -> Result<String> {
        create_folder(&self.queue.logs)?;
        while holds_plan(&self.directory) {
            // The directory is given back before any job can start.
            if let Some(round) = self.round_of_work()? {
                return self.submit(&round, history);
            }
            let output = Output::own(&self.directory, false, Inputs::default())?;
            conclude(&Plan::open(&self.directory)?, &[], &output)?;
            history = History::default();
        }
        let Some(checker) = &self.checker else {
            return Ok(format!(
                "merged, with the digest {}",
                open_unchecked(&self.directory)?.digest
            ));
        };
        let bundle = open_area_bundle(&self.directory)?;
        let receipts = Receipts::new(checker, &bundle, &self.queue.logs)?;
        let ready = receipts.missing()?;
        if !ready.is_empty() {
            let (undone, script) = (ready.len(), receipts.script(self.shards, &self.prover));
            return self.submit(&Round { name: "check", ready, undone, script }, history);
        }
        let verdict = receipts.add()?;
        write_atomically(&self.queue.logs.join(VERDICT), format!("{verdict}\n").as_bytes())?;
        Ok(verdict)
    }

    /// If `--wait` was among the flags, stays until the last job has ended.
    pub fn wait_if_asked(&self) -> Result<()> {
        if !self.flags.wait {
            return Ok(());
        }
        let mut pause = Duration::from_secs(1);
        while !self.queue.at_work()?.is_empty() {
            std::thread::sleep(pause);
            pause = (2 * pause).min(Duration::from_secs(30));
        }
        let unchecked = self.checker.is_some() && !self.queue.logs.join(VERDICT).exists();
        if holds_plan(&self.directory) || unchecked {
            let logs = self.queue.logs.shown();
            return Err(Error::Unproved(format!("the jobs ended with work undone: see {logs}")));
        }
        Ok(())
    }

    /// None if every part is done.
    fn round_of_work(&self) -> Result<Option<Round>> {
        let _shared = Output::share(&self.directory)?;
        let plan = &Plan::open(&self.directory)?;
        let mut ready = unfinished(plan, &plan.all_jobs());
        if ready.is_empty() {
            return Ok(None);
        }
        // Once here, and not in every task.
        mend(plan, &ready)?;
        let undone = ready.len();
        if Nets::of(plan).is_none() {
            ready.retain(|job| !plan.jobs[*job].0.waits_for_nets());
        }
        let (prover, directory, count) = (quote(&self.prover), quote(&self.directory), self.shards);
        let script = format!(
            r#"exec {prover} work {directory} --shard "$shard/{count}" --threads "$threads" --own-nets"#
        );
        Ok(Some(Round { name: "work", ready, undone, script }))
    }

    /// Submits as many of the round's shards as Slurm takes. The rest are left to later rounds.
    fn submit(&self, round: &Round, before: History) -> Result<String> {
        let shards: BTreeSet<usize> =
            round.ready.iter().map(|part| part % self.shards + 1).collect();
        let (shards, logs) = (Vec::from_iter(shards), self.queue.logs.shown());
        let progressed = before.undone.is_some_and(|undone| round.undone < undone);
        let idle = if progressed { 0 } else { before.rounds };
        if idle >= IDLE_ROUNDS {
            return Err(Error::Unproved(format!(
                "shards {} failed {IDLE_ROUNDS} times in a row without finishing a part: see {logs}",
                ranges(&shards)
            )));
        }
        let history = History { rounds: idle + 1, undone: Some(round.undone) };
        let mut count = most_tasks(self.flags.clusters.as_deref()).clamp(1, shards.len());
        let [array, follower] = loop {
            match self.submit_pair(round, &shards[..count], history) {
                // Limits on a user's jobs show only in a refusal.
                Err(error) if count > 1 && is_too_many(&error) => count /= 2,
                submitted => break submitted?,
            }
        };
        let (name, now) = (round.name, ranges(&shards[..count]));
        let later = match shards.len() - count {
            0 => String::new(),
            more => format!(" with {more} more"),
        };
        Ok(format!(
            "job {array} is to {name} shards {now}, and job {follower} goes on from it{later}; logs are in {logs}"
        ))
    }

    /// Submits an array and its follower, or neither.
    fn submit_pair(
        &self,
        round: &Round,
        shards: &[usize],
        history: History,
    ) -> Result<[Submitted; 2]> {
        let array = self.submit_array(round, shards)?;
        let mut flags = self.flags.common.clone();
        // A job can depend only on one of its own cluster.
        flags.extend(array.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        flags.push(format!("--dependency=afterany:{}", array.number));
        match self.queue.submit("next-%j", &flags, &self.follower_script(history)) {
            Ok(follower) => Ok([array, follower]),
            Err(error) => array.cancel().and(Err(error)),
        }
    }

    /// Task k does the k-th of `shards`, so the indices are one short range whichever those are.
    fn submit_array(&self, round: &Round, shards: &[usize]) -> Result<Submitted> {
        let Flags { common, throttle, first, clusters, .. } = &self.flags;
        let mut flags = common.clone();
        flags.extend(clusters.iter().map(|names| format!("--clusters={names}")));
        flags.extend_from_slice(first);
        let (log, pick) = match shards {
            // A plain job, which even a cluster with no arrays takes.
            [shard] => (format!("{}-%j", round.name), format!("shard={shard}")),
            _ => {
                let throttle = throttle.map(|most| format!("%{most}")).unwrap_or_default();
                flags.push(format!("--array=1-{}{throttle}", shards.len()));
                let list: Vec<String> = shards.iter().map(usize::to_string).collect();
                let pick = "shift $((SLURM_ARRAY_TASK_ID - 1))\nshard=$1";
                (format!("{}-%A-%a", round.name), format!("set -- {}\n{pick}", list.join(" ")))
            }
        };
        let script = format!("{pick}\nthreads=${{SLURM_CPUS_PER_TASK:-1}}\n{}", round.script);
        self.queue.submit(&log, &flags, &script)
    }

    fn follower_script(&self, History { rounds, undone }: History) -> String {
        let (prover, directory, shards) =
            (quote(&self.prover), quote(&self.directory), self.shards);
        let mut words =
            vec![format!("exec {prover} slurm -o {directory} --shards {shards} --round {rounds}")];
        words.extend(undone.map(|parts| format!("--undone {parts}")));
        words.extend(self.checker.iter().map(|_| "--check".to_owned()));
        words.push("--".to_owned());
        words.extend(self.flags.for_later_rounds().iter().map(quote));
        words.join(" ")
    }
}

/// Writes ascending numbers as `1-4,7`.
fn ranges(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}
