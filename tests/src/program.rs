//! Running the two programs as a user does, in a scratch directory.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;
use tempfile::TempDir;

pub struct Workspace {
    scratch: TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace { scratch: TempDir::new().unwrap() }
    }
}

impl Workspace {
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// The path of a program. This package builds its own `mandelcert` and `mandelcert-check`.
    pub fn program(name: &str) -> PathBuf {
        let built = match name {
            "mandelcert" => "test-prover",
            "mandelcert-check" => "test-checker",
            other => other,
        };
        std::env::current_exe().unwrap().ancestors().nth(2).unwrap().join(built)
    }

    /// A command line such as `mandelcert point '-1 + i' -o p`, split at spaces outside quotes.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split('\'').enumerate().flat_map(|(k, piece)| match k % 2 {
            0 => piece.split_whitespace().collect(),
            _ => vec![piece],
        });
        let mut command = Command::new(Workspace::program(words.next().unwrap()));
        command.args(words).current_dir(self.scratch.path());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        let mut command = self.command(line);
        let run = Run::of(&mut command);
        // Neither the help, which comes before the checker's own code, nor chance can be replayed.
        let is_repeatable = !line.ends_with("--help") && !line.contains("--spot");
        if line.starts_with("mandelcert-check ") && is_repeatable {
            let arguments: Vec<String> =
                command.get_args().map(|word| word.to_string_lossy().into()).collect();
            crate::corpus::keep(
                self.scratch.path(),
                &arguments,
                &format!("{} {}", run.code, run.out),
            );
        }
        run
    }

    /// Runs a command that must succeed, and gives its standard output.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.code, 0, "{line}: {run:?}");
        run.out
    }

    /// Runs a command that must end with `code`, and say `message`.
    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, message: &str) {
        let run = self.run(line);
        let said = run.out.contains(message) || run.err.contains(message);
        assert!(run.code == code && said, "{line}: {run:?}");
    }

    /// The checker's JSON verdict on a bundle that must be valid.
    #[track_caller]
    pub fn verdict(&self, bundle: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("mandelcert-check {bundle} --json"))).unwrap()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}
