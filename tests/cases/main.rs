//! Runs the whole-site cases in the `.txt` files of this folder, so that adding a test is adding a case.
//!
//! A case starts at `== name ==`. `-- path --` starts a file, and `-- path [crlf bom cp1252] --`
//! says how it is saved (`escaped` reads `\xNN`). Unless the case has a section `-- bare --`, it
//! gets a plain layout and the settings `theme: none`, plus those under `-- settings --`.
//! `-- expect --` lists steps; `run build` is implied at the start:
//!
//! ```text
//! run ARGUMENTS / fails ARGUMENTS    exit 0 / exit 1
//! has WHERE TEXT / lacks WHERE TEXT / count N WHERE TEXT
//! shows WHERE TEXT                   like `has`, on the text without its tags
//! exists WHERE / absent WHERE / xml WHERE / quiet (no warning)
//! write PATH TEXT / remove PATH
//! ```
//!
//! WHERE is `stdout`, `stderr`, a path in the site, a URL of the output such as `/a/`, or `/**` for all of it.
//! A section `-- react --` installs a stand-in for React.
//!
//! In the place of steps, `-- reports --` gives every diagnostic of `check`, word for word.

mod case;
mod html;

use std::fs;

use libtest_mimic::{Arguments, Trial};

fn main() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    files.sort();
    let mut trials = Vec::new();
    for file in files {
        let group = file.file_stem().unwrap().to_string_lossy().into_owned();
        for (name, text) in case::sections(&fs::read_to_string(file).unwrap(), "==") {
            trials.push(Trial::test(format!("{group}: {name}"), move || Ok(case::run(&text)?)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
