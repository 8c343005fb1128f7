//! What the program does with its arguments.

use std::{
    io::{ErrorKind, Write},
    path::Path,
    process::ExitCode,
};

use clap::Parser;
use mandelcert_certs::manifest::MANIFEST;
use serde_json::{Value, json};

use super::{
    arguments::Arguments,
    progress::{announce, warn},
};
use crate::{
    bundle::{
        admission::{declared_steps, steps_of},
        directory::Bundle,
    },
    claims::{confirm::provable, summary::Summary},
    derive::receipts,
    options::Options,
    rejection::{Kind, Reason, Rejection, Result, require},
    stop::Stop,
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
    let result = match (&arguments.directory, arguments.print.as_deref()) {
        (Some(directory), _) => check(directory, arguments),
        (None, Some("bash")) => Ok(include_str!("../../manual/mandelcert-check.bash").to_owned()),
        (None, Some("zsh")) => Ok(include_str!("../../manual/mandelcert-check.zsh").to_owned()),
        (None, Some("fish")) => Ok(include_str!("../../manual/mandelcert-check.fish").to_owned()),
        (None, _) => Ok(include_str!("../../manual/mandelcert-check.1").to_owned()),
    };
    let rejected = |word: &str, why: &Rejection| match arguments.json {
        true => format!("{}\n", json!({"verdict": word, "error": why})),
        false => format!("{word}: {why}\n"),
    };
    let (code, text) = match result.map_err(|why| advised(why, arguments)) {
        Ok(text) => (0, text),
        Err(why) => match why.kind {
            Kind::Invalid => (1, rejected("invalid", &why)),
            Kind::Declined => (3, rejected("declined", &why)),
            Kind::Usage => {
                warn(&format!("error: {why}\n"));
                return 2;
            }
        },
    };
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            warn(&format!("error: cannot write the result: {error}\n"));
            2
        }
        Ok(()) | Err(_) => code,
    }
}

/// Adds the flag that would help. The library names none, since the prover's flags are not these.
fn advised(why: Rejection, arguments: &Arguments) -> Rejection {
    let advice = if let Reason::Stopped(Stop::Past(limit)) = why.reason {
        &format!(", which --limit {limit}=N raises")
    } else if why.reason == Reason::Dropped && arguments.remake.is_none() {
        ": pass --remake mandelcert to mandelcert-check"
    } else {
        ""
    };
    Rejection { message: format!("{}{advice}", why.message), ..why }
}

fn check(directory: &Path, arguments: &Arguments) -> Result<String> {
    let mut options = Options::default().bignum(arguments.bignum);
    for (limit, most) in &arguments.limit {
        options = options.limit(*limit, *most);
    }
    let bundle = Bundle { remake: arguments.remake.clone(), ..Bundle::open(directory, &options)? };
    let (manifest, digest) = (&bundle.manifest, &bundle.digest);
    if let Some(expected) = &arguments.digest {
        require(expected == digest, &format!("this is another bundle, whose digest is {digest}"))
            .map_err(|why| why.of_claim("--digest"))?;
    }
    let expectations = || arguments.expect.iter().flat_map(|each| &each.0);
    for expectation in expectations() {
        expectation.check(manifest)?;
    }

    if arguments.list {
        let lines = manifest.files.iter().map(|file| format!("{}  {}\n", file.blake3, file.path));
        return Ok(format!("{digest}  {MANIFEST}\n{}", lines.collect::<String>()));
    }
    if let Some(shard) = arguments.shard {
        let files = receipts::shard(&bundle, shard)?;
        let progress = announce(steps_of(files.iter().copied()));
        return Ok(format!("{}\n", json!(receipts::write(&bundle, &files, &options, &progress)?)));
    }
    let reply = if arguments.hashes_only {
        intact(&bundle)?
    } else if !arguments.receipts.is_empty() {
        let derived = receipts::add(&bundle, &arguments.receipts)?;
        let meaning = "the receipts cover every part once and add up to the claims; \
                       this trusts whoever wrote the receipts, and proves nothing itself";
        Reply::of(
            "attested",
            meaning,
            &Summary::of(&bundle, &provable(&bundle, &derived)?, &derived)?,
        )
    } else {
        let (_, summary) = Summary::check(&bundle, &options, &announce(declared_steps(manifest)))?;
        Reply::of("valid", summary.meaning(), &summary)
    };
    for caution in expectations().filter_map(|x| x.caution(manifest)) {
        warn(&format!("warning: {caution}\n"));
    }
    if !arguments.expect.is_empty() && !arguments.receipts.is_empty() {
        warn("warning: --expect is met only on the word of the receipts, and is not proved\n");
    }
    Ok(reply.printed(arguments.json))
}

fn intact(bundle: &Bundle) -> Result<Reply> {
    let _ = announce(bundle.manifest.files.iter().map(|x| x.size).fold(0, u64::saturating_add));
    bundle.check_hashes()?;
    let (digest, others) = (&bundle.digest, bundle.not_covered());
    let lines: String = others.iter().map(|x| format!("not covered: the file {x}\n")).collect();
    Ok(Reply {
        word: "intact",
        meaning: "the files match their hashes; no claim was checked, so this proves nothing",
        text: format!("digest: {digest}\n{lines}"),
        keys: json!({"digest": digest, "not_covered": others}),
    })
}

/// A verdict's word and what it means, with the details both as text and as JSON keys.
struct Reply {
    word: &'static str,
    meaning: &'static str,
    text: String,
    keys: Value,
}

impl Reply {
    fn of(word: &'static str, meaning: &'static str, summary: &Summary) -> Reply {
        Reply { word, meaning, text: summary.to_string(), keys: json!(summary) }
    }

    fn printed(self, as_json: bool) -> String {
        let Reply { word, meaning, text, mut keys } = self;
        if let Some(keys) = keys.as_object_mut() {
            keys.insert("verdict".to_owned(), json!(word));
            keys.insert("meaning".to_owned(), json!(meaning));
        }
        if as_json { format!("{keys}\n") } else { format!("{word}: {meaning}\n{text}") }
    }
}
