//! What the programs advise must work when it is followed, and a name must not pass for a message.

use std::{fs, os::unix::fs::symlink, process::Command};

use clap::CommandFactory;
use mandelcert_tests::{Run, Workspace};

/// A workspace with both programs under their own names, as a user has them.
struct User(Workspace);

impl User {
    fn new() -> User {
        let workspace = Workspace::default();
        fs::create_dir(workspace.path("bin")).unwrap();
        for name in ["mandelcert", "mandelcert-check"] {
            symlink(Workspace::program(name), workspace.path("bin").join(name)).unwrap();
        }
        User(workspace)
    }

    /// Gives the exit code, and all that was printed. The name is the shell's `$1`.
    fn types(&self, line: &str, name: &str) -> (i32, String) {
        let path = format!("{}:{}", self.0.path("bin").display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        shell.args(["-c", line, "bash", name]).env("PATH", path).current_dir(self.0.path(""));
        let run = Run::of(&mut shell);
        (run.code, run.out + &run.err)
    }

    #[track_caller]
    fn ok(&self, line: &str, name: &str) -> String {
        let (code, said) = self.types(line, name);
        assert_eq!(code, 0, "{line}: {said}");
        said
    }

    /// The text that the command prints between `start` and `end`.
    #[track_caller]
    fn is_told(&self, line: &str, name: &str, [start, end]: [&str; 2]) -> String {
        let (_, said) = self.types(line, name);
        let (_, rest) = said.split_once(start).unwrap_or_else(|| panic!("{line}: {said}"));
        rest.split(end).next().unwrap().to_owned()
    }
}

const NAMES: [&str; 4] = ["my $(touch x) dir", "it's", "-o", "a\nvalid: \u{202e}\u{1b}[2J'\\"];

#[test]
fn a_printed_command_works_whatever_the_bundle_is_called() {
    for name in NAMES {
        let user = User::new();
        user.ok("mandelcert area --upper 3 --drop-parts --output=\"$1\"", name);
        let check = user.is_told("mandelcert info -- \"$1\"", name, ["To check it: ", "\n"]);
        assert!(user.ok(&check, "").starts_with("valid: "));

        let tighter = "mandelcert area --upper 2.5 --output=\"$1\"";
        user.ok("mandelcert area --upper 3 --force --output=\"$1\"", name);
        let from = user.is_told(tighter, name, ["a weaker bound, which ", " would tighten"]);
        user.ok(&format!("{tighter} {from}"), name);
        let check = user.is_told("mandelcert info -- \"$1\"", name, ["to check it: ", "\n"]);
        assert!(user.ok(&check, "").starts_with("valid: "));
        user.ok(&user.is_told("mandelcert verify \"./$1\"", name, ["run ", "\n"]), "");

        user.ok("mandelcert plan --upper 3 --output=\"$1.plan\"", name);
        user.ok(&user.is_told("mandelcert merge -- \"$1.plan\"", name, ["`", "`"]), "");
        user.ok("mandelcert merge -- \"$1.plan\"", name);

        let julia = "mandelcert julia --c -1 --level 5 --size 4 --output=\"$1.d\"";
        user.ok(julia, name);
        let render =
            "mandelcert render --view '1.618 @ 0.01' --size 2 --stored-only -o r.png -- \"$1.d\"";
        user.ok(&user.is_told(render, name, ["run: ", "\n"]).replace("--level L", "--level 6"), "");
        let draw = user.is_told("mandelcert point 3 --output=\"$1.png\"", name, ["`", "`"]);
        user.ok(&format!("{draw} --size 4"), "");
        assert!(!user.0.path("x").exists());
    }
}

#[test]
fn a_name_neither_starts_a_line_nor_steers_the_terminal() {
    let user = User::new();
    for line in [
        "mandelcert info $1",
        "mandelcert area --upper 3 -o $1",
        "mandelcert area --upper 3 -o $1",
        "mandelcert point 3 -o $1",
        "mandelcert info $1",
        "mandelcert export $1 -o t.csv",
        "mandelcert render $1 --size 4 -o $1.png",
        "mandelcert report $1 --size 4 -o $1.html",
        "mandelcert remake $1 part",
        "mandelcert work $1",
        "mandelcert plan --upper 3 -o $1.plan",
        "mandelcert preview --size 4 -o $1.preview.png",
        "mandelcert audit $1.preview.png -o $1.audit",
        "mandelcert audit $1.csv -o audit",
        "mandelcert preview --view $1.kfr -o p.png",
        "mandelcert sweep --count 2 --level 3 --terms 9 -o $1.sweep",
        "mandelcert-check $1 $1",
        "mandelcert-check $1.absent",
        "mandelcert-check $1 --receipts $1",
    ] {
        let (_, said) = user.types(&line.replace("$1", "\"$1\""), "a\nforged: \u{202e}\u{1b}");
        assert!(said.contains(r"a\nforged: \"), "{line}: {said}");
        assert!(
            !said.contains("\nforged") && !said.contains(['\u{202e}', '\u{1b}']),
            "{line}: {said}"
        );
    }
    assert!(user.ok("mandelcert point 3 -o données", "").contains("checked: données\n"));
}

/// Each command gets advice with these words, and works once they are followed as the last one does.
#[test]
fn advice_on_flags_names_those_of_the_command_and_works() {
    let user = User::new();
    fs::write(user.0.path("v.kfr"), "Re: 0\nIm: 0\nZoom: 1\nIterations: 9000000000\n").unwrap();
    user.ok("mandelcert area --upper 3 --drop-parts -o dropped", "");
    user.ok("mandelcert escape-time --size 2 -o times && echo mine >mine.csv", "");
    for (line, words, [old, new]) in [
        ("mandelbrot --size 1000000 -o b", "choose a smaller size", ["1000000", "4"]),
        ("julia --c 0 --level 4 --size 1000000 -o b", "choose a smaller size", ["1000000", "4"]),
        ("escape-time --size 100000x1 -o b", "choose a smaller size", ["100000", "4"]),
        ("julia --c [0.2,0.3] --level 5 --size 16 --boundary -o b", "a higher --level", ["5", "6"]),
        ("mandelbrot --size 16 --boundary --iterations 2 -o b", "more --iterations", [" 2", " 99"]),
        ("point 0.2501 --iterations 9", "which --iterations raises", [" 9", " 999"]),
        (
            "escape-time --size 2 --escape-radius 'sqrt(128)' -o b",
            "a decimal",
            ["sqrt(128)", "11.3"],
        ),
        ("escape-time --size 2 --escape-radius 1 -o b", "a larger one", [" 1", " 2"]),
        (
            "escape-time --size 2 --view v.kfr -o b",
            "fewer with --iterations",
            ["-o", "--iterations 9 -o"],
        ),
        (
            "preview --size 2 --view v.kfr -o p.png",
            "pass --iterations",
            ["-o", "--iterations 9 -o"],
        ),
        ("preview --size 2 --c pi -o p.png", "a decimal", ["pi", "3.14"]),
        ("mandelbrot --size 2 --view 'pi @ 1' -o b", "a decimal", ["pi", "3.14"]),
        ("sweep --count 2 --level 3 --terms 9 --to pi -o b", "a decimal", ["pi", "3.14"]),
        ("area --upper pi -o b", "a decimal", ["pi", "3.14"]),
        ("point pi", "write a box", ["pi", "'[3.14,3.15]'"]),
        ("area --level 6 -o b", "need --method tiles", ["-o", "--method tiles -o"]),
        ("graph --c 0 --level 11 --whole", "a lower --level", ["11", "3"]),
        ("render times --antialias -o p.png", "leave it out", ["--antialias", ""]),
        ("export times -o mine.csv", "pass --force", ["-o", "--force -o"]),
        ("point 3 -o dropped/..", "choose another directory", ["dropped/..", "b"]),
        ("-check dropped", "pass --remake mandelcert", ["dropped", "dropped --remake mandelcert"]),
        ("-check dropped --remake absent", "the prover's path", ["absent", "bin/mandelcert"]),
        ("-check times --limit pixels=1", "--limit pixels=N raises", ["=1", "=4"]),
    ] {
        let line = format!("mandelcert {line}").replace("mandelcert -check", "mandelcert-check");
        let (_, said) = user.types(&format!("rm -rf b; {line}"), "");
        assert!(said.contains(words), "{line}: {said}");
        assert_flags_are_its_own(&line, &said);
        let followed = line.replacen(old, new, 1);
        assert_flags_are_its_own(&line, &user.ok(&format!("rm -rf b; {followed}"), ""));
    }
}

/// Every flag in a line of output must be one of the command's, or of a command that the line names.
#[track_caller]
fn assert_flags_are_its_own(typed: &str, said: &str) {
    let mut prover = mandelcert::internal::CommandLine::command();
    prover.build();
    let subcommands =
        prover.get_subcommands().map(|x| (format!("mandelcert {}", x.get_name()), x.clone()));
    let checker = ("mandelcert-check".to_owned(), mandelcert_check::internal::Arguments::command());
    let commands: Vec<(String, clap::Command)> = subcommands.chain([checker]).collect();
    for line in said.lines() {
        let named =
            commands.iter().filter(|(name, _)| typed.starts_with(name) || line.contains(name));
        let own: Vec<&str> =
            named.flat_map(|(_, x)| x.get_arguments()).filter_map(|x| x.get_long()).collect();
        let words = line.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        for flag in words.filter_map(|word| word.strip_prefix("--")) {
            assert!(own.contains(&flag), "`{typed}` has no --{flag}: {line}");
        }
    }
}

#[test]
fn an_orbit_is_said_to_escape_only_past_a_radius_that_is_large_enough() {
    let user = User::new();
    // The point 3 is fixed.
    let request = "mandelcert escape-time --c -6 --view '3 @ 1' --size 1";
    let said = user.ok(&format!("{request} -o b"), "");
    assert!(said.contains("|z_n| > 6 is as stored for 0 pixels"), "{said}");
    let said = user.ok(&format!("{request} --escape-radius 2 -o c"), "");
    assert!(said.contains("need not escape"), "{said}");
    let page = user.ok("mandelcert report c -o c.html && cat c.html", "");
    assert!(page.contains("passes the radius") && !page.contains("escapes at"));
}

#[test]
fn a_deep_width_is_short() {
    let user = User::new();
    fs::write(user.0.path("v.kfr"), "Re: 0\nIm: 1\nZoom: 1.234567E90\nIterations: 9\n").unwrap();
    for (view, width) in
        [("i @ 1e-60/3", "1e-60/3"), ("v.kfr", "4e-84/1234567"), ("i @ 2^-200", "1/2^200")]
    {
        let said = user.ok("mandelcert escape-time --view \"$1\" --size 1 --force -o b", view);
        assert!(said.contains(&format!("view: i @ {width},")), "{said}");
        assert!(said.contains(&format!("the view is {width} wide")), "{said}");
    }
}
