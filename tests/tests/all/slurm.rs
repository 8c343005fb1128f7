//! The logic of `mandelcert slurm`, against the mocks in `tests/slurm/mock`. The test takes the part
//! of the scheduler. `tests/slurm/run` does the like on a real Slurm.

use std::{fs, path::PathBuf, process::Command};

use mandelcert_tests::{Run, Workspace, repository};

use crate::long_runs::manifest;

/// It has 16 parts.
const REQUEST: &str = "--lower 1.49 --upper 3";

struct Cluster {
    workspace: Workspace,
}

impl Cluster {
    /// `config` is what `scontrol show config` prints.
    fn new(config: &str) -> Cluster {
        let cluster = Cluster { workspace: Workspace::default() };
        for folder in ["bin", "slurm"] {
            fs::create_dir(cluster.workspace.path(folder)).unwrap();
        }
        fs::write(cluster.file("config"), config).unwrap();
        fs::write(cluster.file("submitted"), "").unwrap();
        // The prover looks for the checker beside itself, so links would not do.
        for name in ["mandelcert", "mandelcert-check"] {
            cluster.ok(&format!("cp '{}' bin/{name}", Workspace::program(name).display()));
        }
        cluster
    }

    fn file(&self, name: &str) -> PathBuf {
        self.workspace.path("slurm").join(name)
    }

    fn run(&self, line: &str) -> Run {
        let (mocks, programs) = (repository().join("tests/slurm/mock"), self.workspace.path("bin"));
        let path = format!("{}:{}:/usr/bin:/bin", mocks.display(), programs.display());
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(self.workspace.path(""));
        Run::of(shell.env("PATH", path).env("MOCK_SLURM", self.file("")))
    }

    #[track_caller]
    fn ok(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.code, 0, "{line}: {run:?}");
        run.out
    }

    #[track_caller]
    fn refuses(&self, line: &str, message: &str) {
        let (before, run) = (self.submitted(), self.run(line));
        assert!(run.code == 2 && run.err.contains(message), "{line}: {run:?}");
        assert_eq!(self.submitted(), before);
    }

    /// The flags of each job so far.
    fn submitted(&self) -> Vec<String> {
        fs::read_to_string(self.file("submitted")).unwrap().lines().map(str::to_owned).collect()
    }

    fn first_queued(&self) -> Option<usize> {
        (1..=self.submitted().len()).find(|job| self.file(&format!("{job}.tasks")).exists())
    }

    /// Runs every task of the first job in the queue.
    fn step(&self) -> Vec<Run> {
        let job = self.first_queued().unwrap();
        let list = self.file(&format!("{job}.tasks"));
        let task = |task| self.run(&format!("SLURM_ARRAY_TASK_ID={task} sh slurm/{job}.script"));
        let runs = fs::read_to_string(&list).unwrap().lines().map(task).collect();
        fs::remove_file(list).unwrap();
        runs
    }

    /// Ends the first job in the queue before it does anything.
    fn kill(&self) {
        self.ok(&format!("scancel {}", self.first_queued().unwrap()));
    }

    /// Runs all jobs, which must succeed, and gives what they print.
    fn drain(&self) -> String {
        let mut printed = String::new();
        while self.first_queued().is_some() {
            for run in self.step() {
                assert_eq!(run.code, 0, "{run:?}");
                printed += &run.out;
            }
        }
        printed
    }

    #[track_caller]
    fn assert_proved(&self, request: &str) {
        self.workspace.ok(&format!("mandelcert area {request} -o whole"));
        assert_eq!(manifest(&self.workspace, "b"), manifest(&self.workspace, "whole"));
    }

    #[track_caller]
    fn assert_attested(&self) {
        assert!(self.ok("cat b.slurm/verdict.txt").starts_with("attested: "));
    }
}

#[test]
fn any_number_of_shards_is_proved_and_checked_within_the_limits_on_arrays() {
    for (config, shards, first) in [
        ("MaxArraySize            = 1001", 100_000, "--array=1-16 "),
        ("MaxArraySize            = 1001", 2000, "--array=1-16 "),
        ("MaxArraySize            = 7", 16, "--array=1-6 "),
        ("SchedulerParameters     = defer,max_array_tasks=9,nohold", 16, "--array=1-9 "),
        ("MaxJobCount             = 40", 16, "--array=1-10 "),
        ("MaxArraySize            = 0", 2, "work-%j.log --parsable"),
    ] {
        let cluster = Cluster::new(config);
        cluster.ok(&format!("mandelcert slurm {REQUEST} --shards {shards} --check -o b"));
        cluster.drain();
        assert!(cluster.submitted()[0].contains(first), "{config}: {:?}", cluster.submitted());
        cluster.assert_proved(REQUEST);
        cluster.assert_attested();
    }
}

#[test]
fn scattered_shards_are_one_range_of_tasks() {
    let cluster = Cluster::new("MaxArraySize = 9");
    cluster.ok(&format!("mandelcert plan {REQUEST} -o b && mandelcert work b --shard 1/2"));
    let said = cluster.ok(&format!("mandelcert slurm {REQUEST} -o b"));
    assert!(said.contains("shards 2,4,6,8,10,12,14,16,"), "{said}");
    cluster.drain();
    assert!(cluster.submitted().len() == 2 && cluster.submitted()[0].contains("--array=1-8 "));
    cluster.assert_proved(REQUEST);
}

#[test]
fn a_limit_on_a_users_jobs_is_found_by_trying() {
    let cluster = Cluster::new("");
    // Eight tasks are accepted, but then their follower is not.
    fs::write(cluster.file("max-submit"), "8").unwrap();
    let said = cluster.ok(&format!("mandelcert slurm {REQUEST} -o b"));
    assert!(said.contains("job 2 is to work shards 1-4,") && said.contains("12 more"), "{said}");
    assert_eq!(cluster.ok("squeue"), "2_[1,2,3,4]\n3\n");
    cluster.drain();
    cluster.assert_proved(REQUEST);
}

#[test]
fn a_check_that_cannot_run_is_refused_before_the_proving() {
    let cluster = Cluster::new("");
    fs::remove_file(cluster.workspace.path("bin/mandelcert-check")).unwrap();
    cluster.refuses(&format!("mandelcert slurm {REQUEST} --check -o b"), "needs mandelcert-check");
    assert!(!cluster.workspace.path("b").exists());
}

#[test]
fn a_live_array_is_not_submitted_again_when_its_follower_is_cancelled() {
    let (cluster, line) = (Cluster::new(""), format!("mandelcert slurm {REQUEST} --shards 2 -o b"));
    cluster.ok(&line);
    cluster.refuses(&line, "still at work");
    cluster.ok("scancel 2");
    cluster.refuses(&line, "job 1 is still at work");
    cluster.refuses(&format!("SQUEUE_PARTITION=other {line}"), "job 1 is still at work");
    cluster.kill();
    cluster.ok(&line);
    cluster.drain();
    cluster.assert_proved(REQUEST);
}

#[test]
fn only_four_rounds_in_a_row_that_finish_no_part_are_a_failure() {
    let cluster = Cluster::new("");
    cluster.ok(&format!("mandelcert slurm {REQUEST} --shards 1 -o b"));
    let finished_in_each_round = [1, 2, 3, 4, 5, 0, 0, 0, 6, 0, 0, 0, 0];
    for (round, part) in (1..).zip(finished_in_each_round) {
        cluster.kill();
        if part > 0 {
            cluster.ok(&format!("mandelcert work b --shard {part}/16"));
        }
        let follower = &cluster.step()[0];
        let last = round == finished_in_each_round.len();
        assert_eq!(follower.code, i32::from(last), "round {round}: {follower:?}");
        assert_eq!(follower.err.contains("shards 1 failed 4 times in a row"), last);
    }
    assert_eq!(cluster.first_queued(), None);
}

#[test]
fn a_check_goes_on_from_the_receipts_that_are_whole() {
    let (cluster, line) = (Cluster::new(""), format!("mandelcert slurm {REQUEST} --check -o b"));
    cluster.ok(&format!("mandelcert area {REQUEST} -o b && {line} --shards 1"));
    // Five times, the task runs out of time with one more receipt than before.
    for kept in 1..=5 {
        cluster.step();
        cluster.ok(&format!("cd b.slurm/receipts-* && rm $(seq -f %g.json {} 16)", kept + 1));
        assert_eq!(cluster.step()[0].code, 0);
    }
    cluster.drain();
    cluster.assert_attested();
    cluster.ok("cd b.slurm/receipts-* && : >7.json");
    assert!(cluster.ok(&format!("{line} --shards 4")).contains("is to check shards 3,"));
    assert!(!cluster.workspace.path("b.slurm/verdict.txt").exists());
    cluster.drain();
    cluster.assert_attested();
}

#[test]
fn a_sample_takes_a_round_for_its_nets_and_one_for_its_answers() {
    let (cluster, request) = (Cluster::new(""), "--sampled-upper 1.53");
    cluster.ok(&format!("mandelcert slurm {request} --check -o b"));
    cluster.step();
    assert_eq!(cluster.ok("ls b/unfinished | sed -n 's/-.*bin//p' | uniq"), "net\n");
    // The round of nets was progress, so three failures are still allowed.
    for _ in 0..3 {
        assert!(cluster.step()[0].out.contains("is to work shards"));
        cluster.kill();
    }
    cluster.drain();
    cluster.assert_proved(request);
    cluster.assert_attested();
}

#[test]
fn a_follower_mends_the_plan_and_its_inputs() {
    let cluster = Cluster::new("");
    cluster.ok(&format!("mandelcert slurm {REQUEST} --shards 2 -o b"));
    cluster.kill();
    cluster.ok(": >b/unfinished/plan.json && : >b/unfinished/centres-00000.tmp");
    cluster.drain();
    cluster.assert_proved(REQUEST);
}

#[test]
fn a_throttle_holds_for_every_array_and_makes_no_follower_an_array() {
    for flags in ["--array=%2", "--array=1-99%2", "-a %2", "-Qa%2", "--arr 0-3%2", "%2"] {
        let cluster = Cluster::new("");
        cluster.ok(&format!("mandelcert slurm {REQUEST} --shards 3 --check -o b -- {flags} -t 9"));
        cluster.drain();
        let jobs = cluster.submitted();
        assert!(jobs.len() == 4 && jobs.iter().all(|job| job.contains("-t 9")), "{jobs:?}");
        for pair in jobs.chunks(2) {
            assert!(pair[0].contains("--array=1-3%2") && !pair[1].contains("%2"), "{jobs:?}");
        }
    }
}

#[test]
fn quiet_does_not_hide_the_jobs_numbers() {
    for flag in ["--quiet", "-Q", "-QO"] {
        let cluster = Cluster::new("");
        let line = format!("SBATCH_ARRAY_INX=1-5 mandelcert slurm {REQUEST} -o b -- {flag}");
        assert!(cluster.ok(&line).contains("job 1 is to work"));
        assert!(cluster.submitted()[1].contains("--dependency=afterany:1 "));
        assert_eq!(cluster.submitted()[1].contains(" -O "), flag == "-QO");
        assert!(cluster.ok("squeue").ends_with("]\n2\n"));
    }
}

#[test]
fn a_follower_joins_its_array_on_whichever_cluster_took_that() {
    for flags in ["--clusters=north,south", "-M north,south"] {
        let cluster = Cluster::new("");
        let line = format!("mandelcert slurm {REQUEST} --shards 2 --check -o b -- {flags}");
        cluster.ok(&line);
        assert_eq!(cluster.ok("squeue --clusters=south"), "1_[1,2]\n2\n");
        cluster.refuses(&line, "1 on the cluster south");
        cluster.drain();
        assert!(cluster.submitted()[2].contains("--clusters=north,south"));
        cluster.assert_attested();
    }
}

#[test]
fn what_delays_the_start_holds_back_only_the_first_array() {
    let cluster = Cluster::new("");
    let flags = "-d afterok:77 --begin=22:00 -b 23:00 -H";
    cluster.ok(&format!("mandelcert slurm {REQUEST} --shards 2 --check -o b -- {flags}"));
    cluster.drain();
    for delay in ["--dependency=afterok:77", "--begin=22:00", "--begin=23:00", "--hold"] {
        let held: Vec<bool> = cluster.submitted().iter().map(|job| job.contains(delay)).collect();
        assert_eq!(held, [true, false, false, false], "{delay}");
    }
}

#[test]
fn flags_that_cannot_work_are_refused() {
    let cluster = Cluster::new("");
    for (flag, message) in [
        ("--test-only", "--test-only would keep sbatch from submitting"),
        ("--wrap=true", "--wrap would keep sbatch from submitting"),
        ("--array=%two", "write a throttle as"),
        ("-M", "--clusters needs a value"),
    ] {
        cluster.refuses(&format!("mandelcert slurm {REQUEST} -o b -- {flag}"), message);
    }
}

#[test]
fn wait_stays_for_the_last_job_and_says_if_work_is_undone() {
    let cluster = Cluster::new("");
    let waiting = || cluster.run(&format!("mandelcert slurm {REQUEST} --shards 2 -o b -- --wait"));
    for (jobs, code) in [(2, 1), (4, 0)] {
        std::thread::scope(|scope| {
            let command = scope.spawn(waiting);
            while !cluster.file(&format!("{jobs}.tasks")).exists() && !command.is_finished() {
                std::thread::sleep(std::time::Duration::from_millis(50));
            }
            if code == 0 {
                cluster.drain();
            } else {
                cluster.ok("scancel 1 && scancel 2");
            }
            assert_eq!(command.join().unwrap().code, code);
        });
    }
}
