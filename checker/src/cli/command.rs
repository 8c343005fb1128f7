//! What the program does with its arguments.

use std::{
    io::{ErrorKind, Write},
    path::PathBuf,
    process::ExitCode,
};

use clap::Parser;

use super::{
    arguments::Arguments,
    one,
    progress::warn,
    receipts,
    remake::Program,
    reply::Reply,
    together::{conclude, located},
};
use crate::{
    bundle::Bundle,
    options::Options,
    rejection::{Kind, Reason, Rejection, Result, require},
};

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let threads = arguments.threads.map_or(0, usize::from);
    // Where the threads cannot be started, the calling thread does the work.
    let pool = |threads: usize| rayon::ThreadPoolBuilder::new().num_threads(threads);
    match pool(threads).build().or_else(|_| pool(1).use_current_thread().build()) {
        Ok(pool) => ExitCode::from(pool.install(|| run(&arguments, &mut std::io::stdout()))),
        Err(_) => ExitCode::from(2),
    }
}

/// Writes the results to `out`, and gives the exit code.
pub fn run(arguments: &Arguments, out: &mut dyn Write) -> u8 {
    let reply = match arguments.print.as_deref().map(manual) {
        Some(text) => Ok(Reply { text: text.to_owned(), ..Reply::default() }),
        None => answer(arguments),
    };
    let Reply { code, text, keys, .. } = match reply {
        Ok(reply) => reply,
        Err(why) if why.kind != Kind::Usage => Reply::rejected(why, arguments),
        Err(why) => {
            warn(&format!("error: {why}\n"));
            return 2;
        }
    };
    let text = if arguments.json { format!("{keys}\n") } else { text };
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            warn(&format!("error: cannot write the result: {error}\n"));
            2
        }
        Ok(()) | Err(_) => code,
    }
}

fn manual(what: &str) -> &'static str {
    match what {
        "bash" => include_str!("../../manual/mandelcert-check.bash"),
        "zsh" => include_str!("../../manual/mandelcert-check.zsh"),
        "fish" => include_str!("../../manual/mandelcert-check.fish"),
        _ => include_str!("../../manual/mandelcert-check.1"),
    }
}

/// Whatever the manifests alone can settle comes before any work.
fn answer(arguments: &Arguments) -> Result<Reply> {
    if let Some(why) = arguments.conflict() {
        return Err(Rejection::new(Reason::Usage, why));
    }
    let mut options = Options::default().bignum(arguments.bignum);
    for (limit, most) in &arguments.limit {
        options = options.limit(*limit, *most);
    }
    let open = |directory: &PathBuf| {
        let opened = Bundle::open(directory, &options);
        let mut bundle = opened.map_err(|why| located(why, directory, arguments))?;
        if let Some(program) = &arguments.remake {
            bundle.maker = Some(Box::new(Program::new(program, &options)));
        }
        Ok(bundle)
    };
    let bundles = arguments.directories.iter().map(open).collect::<Result<Vec<_>>>()?;
    compare_digests(&bundles, arguments)?;
    arguments.expectations().try_for_each(|each| each.check_together(&Vec::from_iter(&bundles)))?;

    let any_dropped = bundles.iter().any(Bundle::has_dropped_parts);
    let spot =
        |bundle: &Bundle| arguments.spot.filter(|_| bundle.has_dropped_parts() == any_dropped);
    for bundle in bundles.iter().filter(|bundle| spot(bundle).is_some()) {
        receipts::parts(bundle)?;
    }
    let mut answers = Vec::new();
    for bundle in &bundles {
        match one::check(bundle, spot(bundle), arguments, &options) {
            Err(why) if why.kind == Kind::Usage => return Err(why),
            answer => answers.push((bundle, answer)),
        }
    }
    Ok(conclude(answers, arguments))
}

/// If any digest is given, every bundle must have one of them, and each must be some bundle's.
fn compare_digests(bundles: &[Bundle], arguments: &Arguments) -> Result<()> {
    let given = &arguments.digest;
    for Bundle { digest, directory, .. } in bundles {
        let mut other = format!("this is another bundle, whose digest is {digest}");
        if given.len() < bundles.len() {
            other = format!("give one for each bundle: this one's digest is {digest}");
        }
        require(given.is_empty() || given.contains(digest), &other)
            .map_err(|why| located(why.of_claim("--digest"), directory, arguments))?;
    }
    given.iter().try_for_each(|digest| {
        let is_found = bundles.iter().any(|bundle| bundle.digest == *digest);
        require(is_found, &format!("no bundle has the digest {digest}"))
            .map_err(|why| why.of_claim("--digest"))
    })
}
