//! The program `mandelcert`: one file for each command.

mod area;
mod audit;
mod campaign;
mod choices;
mod component;
mod escape_time;
mod export;
mod flags;
mod graph;
mod info;
mod julia;
mod mandelbrot;
pub mod manual;
mod point;
mod preview;
mod remake;
mod render;
mod report;
mod scratch;
mod shards;
mod slurm;
mod status;
mod sweep;
mod terminal;
mod tiles;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::terminal::{Terminal, say};
use crate::{
    error::{Error, Result},
    memory,
    names::shell_word,
    numeric::simd,
    progress,
    setting::{self, Setting},
};

const EXAMPLES: &str = "Examples:
  mandelcert area -o bound
  mandelcert julia --c -0.12+0.74i --level 12 -o rabbit
  mandelcert mandelbrot --view '-0.75+0.1i @ 0.02' --size 512x512 -o valley
  mandelcert point -0.75+0.001i
  mandelcert-check bound

Exit codes: 0 done and checked, 1 not proved, 2 bad input.";

/// Proves area bounds, pictures and membership for the Mandelbrot set and Julia sets
#[derive(Parser)]
#[command(name = "mandelcert", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print the manual page, or completions for a shell
    #[arg(long, exclusive = true, value_name = "WHAT", value_parser = ["man", "bash", "zsh", "fish"])]
    print: Option<String>,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Print the result as one JSON object with the checker's keys, and all else on standard error
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Area(area::AreaArguments),
    Mandelbrot(mandelbrot::MandelbrotArguments),
    Julia(julia::JuliaArguments),
    Point(point::PointArguments),
    Component(component::ComponentArguments),
    Preview(preview::PreviewArguments),
    EscapeTime(escape_time::EscapeTimeArguments),
    Audit(audit::AuditArguments),
    Info(info::InfoArguments),
    Render(render::RenderArguments),
    Report(report::ReportArguments),
    Export(export::ExportArguments),
    Sweep(sweep::SweepArguments),
    Graph(graph::GraphArguments),
    Plan(shards::PlanArguments),
    Work(shards::WorkArguments),
    Merge(shards::MergeArguments),
    Slurm(slurm::SlurmArguments),
    Remake(remake::RemakeArguments),
    #[command(hide = true, alias = "verify")]
    Check {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        words: Vec<String>,
    },
}

impl Command {
    fn run(self, json: bool) -> Result<()> {
        match self {
            Command::Julia(arguments) => julia::run(arguments),
            Command::Preview(arguments) => preview::run(arguments),
            Command::Area(arguments) => area::run(arguments),
            Command::Plan(arguments) => shards::plan(arguments),
            Command::Work(arguments) => shards::work(arguments),
            Command::Merge(arguments) => shards::merge(arguments),
            Command::Mandelbrot(arguments) => mandelbrot::run(arguments),
            Command::EscapeTime(arguments) => escape_time::run(arguments),
            Command::Export(arguments) => export::run(arguments),
            Command::Point(arguments) => point::run(arguments),
            Command::Component(arguments) => component::run(arguments),
            Command::Audit(arguments) => audit::run(arguments),
            Command::Graph(arguments) => graph::run(arguments),
            Command::Sweep(arguments) => sweep::run(arguments),
            Command::Render(arguments) => render::run(arguments),
            Command::Report(arguments) => report::run(arguments),
            Command::Slurm(arguments) => slurm::run(arguments),
            Command::Remake(arguments) => remake::run(arguments, json),
            Command::Info(arguments) => info::run(arguments),
            Command::Check { words } => {
                let words: Vec<String> = words.iter().map(shell_word).collect();
                Err(Error::Input(format!(
                    "checking is the job of a separate program, so that you need not trust this one: \
                     run mandelcert-check {}",
                    if words.is_empty() { "DIR".to_owned() } else { words.join(" ") }
                )))
            }
        }
    }
}

pub fn main() -> ExitCode {
    let arguments = CommandLine::parse();
    progress::observe(Terminal);
    setting::spell(Setting::as_flag);
    let ticking = status::start();
    if arguments.json {
        terminal::answer_in_json();
    }
    let threads = memory::threads(arguments.threads.map_or(0, usize::from));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    // One thread has no need of a second to wait for it.
    let pool = if threads == 1 { pool.use_current_thread() } else { pool };
    let started = pool.build_global().map_err(|why| Error::System(format!("no threads: {why}")));
    let result = started.and_then(|()| simd::admit()).and_then(|()| {
        match (arguments.command, arguments.print) {
            (Some(command), _) => command.run(arguments.json),
            (None, Some(what)) => say(manual::text(CommandLine::command(), &what).trim_end()),
            (None, None) => Err(Error::Input("no command was given: see --help".to_owned())),
        }
    });
    drop(ticking);
    match terminal::conclude(result.map_err(memory::explained)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            progress::note(format_args!("error: {error}"));
            ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
        }
    }
}
