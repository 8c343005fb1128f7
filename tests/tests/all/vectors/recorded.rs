//! Vectors that are chosen from the bundles which the forgeries' tests check.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::PathBuf,
    process::Command,
};

use mandelcert_check::{Kind, Options, check};
use tempfile::TempDir;

use super::files;

pub type Files = BTreeMap<PathBuf, Vec<u8>>;

/// Some tests try hundreds of bundles. Past so many, only those with a new message are kept.
const FROM_EACH_TEST: usize = 10;
const MOST_BYTES: usize = 8 << 10;

/// Runs the forgeries again, and gives the chosen bundles that are not `known`, with their paths.
pub fn chosen(mut known: BTreeSet<Files>) -> Vec<(String, Files)> {
    let corpus = TempDir::new().unwrap();
    let mut tests = Command::new(std::env::current_exe().unwrap());
    // These two take the most time, and what they try is too repetitive or too slow for vectors.
    tests.args(["--skip", "every_proper_prefix", "--skip", "a_trap_that_would_fill_the_memory"]);
    let run = tests.arg("forgeries::").env("MANDELCERT_CORPUS", corpus.path()).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
    let cases: BTreeSet<_> = fs::read_dir(&corpus).unwrap().map(|x| x.unwrap().path()).collect();

    let (mut chosen, mut kept) = (Vec::new(), BTreeMap::<String, Vec<String>>::new());
    for case in cases {
        // A vector is checked with no flag.
        let argument = fs::read_to_string(case.join("arguments")).unwrap();
        let bundle = case.join("files").join(&argument);
        if argument.contains('\n') || !is_plain(&bundle) {
            continue;
        }
        let (verdict, message) = match check(&bundle, &Options::default()) {
            Ok(_) => ("valid", String::new()),
            Err(why) if why.kind == Kind::Invalid => ("invalid", why.message),
            Err(_) => continue,
        };
        let test = case.file_name().unwrap().to_str().unwrap().split('.').next().unwrap();
        let test = test.trim_start_matches("forgeries-").replacen('-', ".", 1).replace('_', "-");
        let (messages, mut contents) = (kept.entry(test.clone()).or_default(), files(&bundle));
        contents.remove(&PathBuf::from("made-by.json"));
        let is_wanted = messages.len() < FROM_EACH_TEST || !messages.contains(&message);
        let is_small = contents.values().map(Vec::len).sum::<usize>() <= MOST_BYTES;
        if is_wanted && is_small && known.insert(contents.clone()) {
            messages.push(message);
            chosen.push((format!("{verdict}/{test}.{}", messages.len()), contents));
        }
    }
    chosen
}

/// Whether it is a folder of plain files, whose names git can keep on any system.
fn is_plain(bundle: &std::path::Path) -> bool {
    let is_file = |entry: fs::DirEntry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_simple = name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '.' | '-'));
        is_simple && entry.file_type().unwrap().is_file()
    };
    fs::read_dir(bundle).is_ok_and(|mut entries| entries.all(|entry| is_file(entry.unwrap())))
}
