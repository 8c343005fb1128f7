//! Bundles made or altered by hand, with hashes that match.

use std::{fs, hash::Hash, path::Path};

use mandelcert::internal::{describe, encode};
use mandelcert_certs::{
    Manifest, Region, Role, Subject, Tile, Tree, claims::Area, manifest::MANIFEST, part,
};
use mandelcert_check::{Kind, Options, Rejection, Verdict, check};
use serde::{Serialize, de::DeserializeOwned};
use tempfile::TempDir;

/// Enough for any part of a test, and soon spent by an orbit that never ends.
const STEPS: u64 = 1 << 22;

#[derive(Clone)]
pub struct Forgery {
    pub manifest: Manifest,
    /// The bytes of each of the manifest's files.
    pub contents: Vec<Vec<u8>>,
}

impl Forgery {
    pub fn new(subject: Subject, region: Option<Region>) -> Forgery {
        Forgery { manifest: mandelcert::internal::blank(subject, region), contents: Vec::new() }
    }

    /// A copy of a stored bundle, with steps to spare.
    pub fn of(directory: impl AsRef<Path>) -> Forgery {
        let mut copy = Forgery::exactly(directory);
        copy.manifest.files.iter_mut().for_each(|file| file.steps += STEPS);
        copy
    }

    pub fn exactly(directory: impl AsRef<Path>) -> Forgery {
        let read = |name: &str| fs::read(directory.as_ref().join(name)).unwrap();
        let manifest = Manifest::parse(&read(MANIFEST)).unwrap();
        let contents = manifest.files.iter().map(|file| read(&file.path)).collect();
        Forgery { manifest, contents }
    }

    pub fn with_bytes(mut self, role: Role, bytes: Vec<u8>) -> Forgery {
        let path = format!("added-{}.bin", self.contents.len());
        self.manifest.files.push(describe(role, path, &bytes, STEPS));
        self.contents.push(bytes);
        self
    }

    pub fn with_part(self, role: Role, value: &impl Serialize) -> Forgery {
        self.with_bytes(role, part::encode(value).unwrap())
    }

    /// Adds one part with these disjoint leaves.
    pub fn with_leaves<W>(self, role: Role, leaves: &[(Tile, W)]) -> Forgery
    where
        W: Clone + Eq + Hash + Serialize,
    {
        let mut leaves = leaves.to_vec();
        encode::sort(&mut leaves);
        self.with_part(role, &encode::tree(&leaves))
    }

    pub fn claiming_area(mut self, lower: Option<&str>, upper: Option<&str>) -> Forgery {
        let [lower, upper] = [lower, upper].map(|bound| bound.map(str::to_owned));
        self.manifest.claims.area = Some(Area { lower, upper });
        self
    }

    /// The index of the first file with this role.
    pub fn first(&self, role: Role) -> usize {
        self.manifest.files.iter().position(|file| file.role == role).unwrap()
    }

    pub fn remove(&mut self, index: usize) -> Vec<u8> {
        self.manifest.files.remove(index);
        self.contents.remove(index)
    }

    /// Replaces the parts with this role by one, whose leaves are theirs as `edit` leaves them.
    pub fn editing<W>(mut self, role: Role, edit: impl FnOnce(&mut Vec<(Tile, W)>)) -> Forgery
    where
        W: Clone + Eq + Hash + Serialize + DeserializeOwned,
    {
        let (mut leaves, mut steps) = (Vec::new(), 0);
        while let Some(index) = self.manifest.files.iter().position(|file| file.role == role) {
            steps += self.manifest.files[index].steps;
            let tree: Tree<W> = part::decode(&self.remove(index)).unwrap();
            let keep = |tile, _, witness: &W| {
                leaves.push((tile, witness.clone()));
                Ok::<(), Rejection>(())
            };
            tree.walk(keep).unwrap();
        }
        edit(&mut leaves);
        self = self.with_leaves(role, &leaves);
        let added = self.manifest.files.last_mut().unwrap();
        (added.path, added.steps) = (format!("edited-{role:?}.bin").to_lowercase(), steps);
        self
    }

    /// Writes the bundle, with the sizes and hashes made to match.
    pub fn write(&self, directory: &Path) {
        fs::create_dir_all(directory).unwrap();
        let mut manifest = self.manifest.clone();
        for (file, bytes) in manifest.files.iter_mut().zip(&self.contents) {
            *file = describe(file.role, file.path.clone(), bytes, file.steps);
            fs::write(directory.join(&file.path), bytes).unwrap();
        }
        let text = serde_json::to_string_pretty(&manifest).unwrap() + "\n";
        fs::write(directory.join(MANIFEST), text).unwrap();
    }

    /// The verdict, on which machine words and GMP must agree.
    #[track_caller]
    pub fn check_with(&self, options: &Options) -> Result<Verdict, Rejection> {
        let scratch = TempDir::new().unwrap();
        self.write(scratch.path());
        let [words, big] = [false, true].map(|big| check(&scratch, &options.clone().bignum(big)));
        assert_eq!(format!("{words:?}"), format!("{big:?}"), "words and GMP disagree");
        if format!("{options:?}") == format!("{:?}", Options::default()) {
            crate::corpus::keep(scratch.path(), &[], &format!("{words:?}"));
        }
        words
    }

    #[track_caller]
    pub fn check(&self) -> Result<Verdict, Rejection> {
        self.check_with(&Options::default())
    }

    /// Whether the minimal checker confirms every claim.
    pub fn is_confirmed(&self) -> bool {
        let scratch = TempDir::new().unwrap();
        self.write(scratch.path());
        mandelcert_minimal::check(scratch.path(), &[], &mut std::io::sink()) == 0
    }

    /// Asserts that the bundle is invalid, and that the file, claim, rule and message hold `text`.
    #[track_caller]
    pub fn rejected(&self, text: &str) {
        let rejection = self.check().expect_err("a forgery was accepted");
        let found = rejection.kind == Kind::Invalid && rejection.to_string().contains(text);
        assert!(found, "expected {text:?}, found {rejection:?}");
    }
}
