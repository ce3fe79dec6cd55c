//! When each file was last committed, from one call of `git`.

use std::path::Path;
use std::process::{Command, Stdio};

use foldhash::HashMap;

use super::path;
use super::plan::Plan;
use super::root::Root;

/// Starts each commit's line. No name of a file that is published can start with it.
const COMMIT: char = '\u{1}';

#[derive(Debug, Default, PartialEq)]
pub(crate) struct History {
    /// ISO 8601 times, by paths in the site.
    pub dates: HashMap<String, String>,
    /// Why there are none, and what to do.
    pub fault: Option<(String, &'static str)>,
}

impl History {
    pub fn read(plan: &Plan) -> Self {
        match dates(plan) {
            Ok(dates) => Self { dates, fault: None },
            Err(fault) => Self { dates: HashMap::default(), fault: Some(fault) },
        }
    }
}

fn dates(plan: &Plan) -> Result<HashMap<String, String>, (String, &'static str)> {
    let top = plan.root.folder().ancestors().find(|folder| folder.join(".git").exists());
    let top = top
        .ok_or(("the site is in no git repository".to_owned(), "commit it to one, or remove the setting"))?;
    // Each folder of pages, by its path in the repository.
    let in_repository = |folder: &str| {
        let real = Root::real_path(&plan.root.join(folder));
        Some(real.strip_prefix(top).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
    };
    let folders: Vec<(String, &str)> = plan
        .mounts
        .iter()
        .filter_map(|mount| Some((in_repository(&mount.folder)?, &*mount.folder)))
        .collect();
    let log = log(top, folders.iter().map(|(inside, _)| if inside.is_empty() { "." } else { inside }))?;
    let (mut dates, mut date) = (HashMap::default(), "");
    for field in log.split('\0').map(|field| field.trim_start_matches('\n')) {
        if let Some(commit) = field.strip_prefix(COMMIT) {
            let marks;
            (date, marks) = commit.split_once(' ').unwrap_or((commit, ""));
            if marks.split(", ").any(|mark| mark == "grafted") {
                return Err((
                    "the clone is shallow".to_owned(),
                    "fetch the whole history; in GitHub Actions, check out with `fetch-depth: 0`",
                ));
            }
            continue;
        }
        for (inside, folder) in &folders {
            if let Some(below) = path::below(inside, field) {
                dates.entry(path::join(folder, &path::nfc(below))).or_insert_with(|| date.to_owned());
            }
        }
    }
    Ok(dates)
}

fn log<'a>(top: &Path, folders: impl Iterator<Item = &'a str>) -> Result<String, (String, &'static str)> {
    let mut git = Command::new("git");
    // A repository's own settings must not make git run another program, or change what it prints.
    git.args([
        "--no-pager",
        "--literal-pathspecs",
        "-c",
        "core.fsmonitor=false",
        "-c",
        "log.follow=false",
        "log",
    ]);
    git.args([
        "--no-show-signature",
        "--no-ext-diff",
        "--no-textconv",
        "--no-renames",
        "--no-color",
        "--root",
    ]);
    git.args(["--name-only", "-z", "--format=%x01%aI %D", "--"]).args(folders);
    let output = git.current_dir(top).stdin(Stdio::null()).output();
    let output = output
        .map_err(|error| (format!("`git` cannot be run: {error}"), "install git, or remove the setting"))?;
    if !output.status.success() {
        let reason = String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned();
        return Err((format!("`git log` fails: {reason}"), "run it in the site's folder to see more"));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
