//! When each file was last committed: what `git log -1` says of it, from one log for each repository.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use foldhash::HashMap;

use super::path;
use super::plan::Plan;
use super::root::Root;

/// Starts each commit's line. No other field of the log can start with it.
const COMMIT: char = '\u{1}';

/// Why there are no dates, and what to do.
type Fault = (String, &'static str);

/// A folder of pages: its path in a repository, and its path in the site.
type Folder = (String, String);

#[derive(Debug, Default, PartialEq)]
pub(crate) struct History {
    /// ISO 8601 times, by paths in the site.
    pub dates: HashMap<String, String>,
    pub fault: Option<Fault>,
    /// Git's own files that a commit or a checkout changes.
    pub heads: Vec<PathBuf>,
}

impl History {
    pub fn read(plan: &Plan) -> Self {
        let mut by_top = BTreeMap::<PathBuf, Vec<Folder>>::new();
        for mount in &plan.mounts {
            let real = Root::real_path(&plan.root.join(&mount.folder));
            let Some(top) = real.ancestors().find(|folder| folder.join(".git").exists()) else { continue };
            let inside = real.strip_prefix(top).unwrap_or(&real).to_string_lossy();
            let folder = (inside.replace(std::path::MAIN_SEPARATOR, "/"), mount.folder.clone());
            by_top.entry(top.to_owned()).or_default().push(folder);
        }
        let mut history = Self::default();
        if by_top.is_empty() {
            let hint = "commit it to one, or remove the setting";
            history.fault = Some(("the site is in no git repository".to_owned(), hint));
        }
        for (top, folders) in by_top {
            history.fault = history.add(&top, &folders).err().or(history.fault);
        }
        history
    }

    /// Adds the dates of some folders of the repository at `top`, and of the submodules in them.
    fn add(&mut self, top: &Path, folders: &[Folder]) -> Result<(), Fault> {
        self.heads.extend(heads(top));
        let paths: Vec<&str> =
            folders.iter().map(|(inside, _)| if inside.is_empty() { "." } else { inside }).collect();
        let in_site = |file: &str| -> Vec<String> {
            let name =
                |(inside, folder): &Folder| Some(path::join(folder, &path::nfc(path::below(inside, file)?)));
            folders.iter().filter_map(name).collect()
        };
        let log = git(top, &[&LOG[..], paths.as_slice()].concat())?;
        let tree = git(top, &[&["ls-tree", "-r", "-z", "HEAD", "--"][..], paths.as_slice()].concat())?;
        // Each entry is `MODE KIND OBJECT<tab>PATH`.
        let mut objects = HashMap::default();
        for (about, file) in tree.split('\0').filter_map(|entry| entry.split_once('\t')) {
            if !about.contains(" commit ") {
                objects.extend(about.rsplit(' ').next().map(|object| (file, object)));
            } else if top.join(file).join(".git").exists() {
                let folders: Vec<Folder> =
                    in_site(file).into_iter().map(|name| (String::new(), name)).collect();
                self.add(&top.join(file), &folders)?;
            }
        }
        for Change { file, object, date } in changes(&log)? {
            // A change that a merge threw away left the file with another content than it has.
            if objects.get(file) == Some(&object) {
                objects.remove(file);
                self.dates.extend(in_site(file).into_iter().map(|name| (name, date.to_owned())));
            }
        }
        Ok(())
    }
}

/// With `-c`, a merge lists the files that differ from all its parents'. A repository's own settings must not make
/// git run another program, or change what it prints.
const LOG: [&str; 13] = [
    "log",
    "--no-show-signature",
    "--no-ext-diff",
    "--no-textconv",
    "--no-renames",
    "--no-color",
    "--no-abbrev",
    "--root",
    "--raw",
    "-c",
    "-z",
    "--format=%x01%aI %D",
    "--",
];

struct Change<'a> {
    file: &'a str,
    /// Names the content that the file got.
    object: &'a str,
    date: &'a str,
}

/// The newest first. In the log, a change is two fields: `:MODES OBJECTS STATUS`, and a path.
fn changes(log: &str) -> Result<Vec<Change<'_>>, Fault> {
    let (mut changes, mut date) = (Vec::new(), "");
    let mut fields = log.split('\0').map(|field| field.trim_start_matches('\n'));
    while let Some(field) = fields.next() {
        if let Some(commit) = field.strip_prefix(COMMIT) {
            let marks;
            (date, marks) = commit.split_once(' ').unwrap_or((commit, ""));
            if marks.split(", ").any(|mark| mark == "grafted") {
                let hint = "fetch the whole history; in GitHub Actions, check out with `fetch-depth: 0`";
                return Err(("the clone is shallow".to_owned(), hint));
            }
        } else if field.starts_with(':')
            && let Some((object, file)) = field.rsplit(' ').nth(1).zip(fields.next())
        {
            changes.push(Change { file, object, date });
        }
    }
    Ok(changes)
}

fn heads(top: &Path) -> Vec<PathBuf> {
    let answer = git(top, &["rev-parse", "--git-dir", "--git-common-dir", "--symbolic-full-name", "HEAD"]);
    let answer = answer.unwrap_or_default();
    let [own, common, branch] = answer.lines().collect::<Vec<_>>()[..] else { return Vec::new() };
    let files = [(own, "HEAD"), (common, branch), (common, "reftable/tables.list")];
    files.iter().map(|(folder, file)| Root::real_path(&top.join(folder).join(file))).collect()
}

fn git(top: &Path, arguments: &[&str]) -> Result<String, Fault> {
    let mut git = Command::new("git");
    git.args(["--no-pager", "--literal-pathspecs", "-c", "core.fsmonitor=false", "-c", "log.follow=false"]);
    let output = git.args(arguments).current_dir(top).stdin(Stdio::null()).output();
    let output = output
        .map_err(|error| (format!("`git` cannot be run: {error}"), "install git, or remove the setting"))?;
    if !output.status.success() {
        let reason = String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned();
        return Err((
            format!("`git {}` fails: {reason}", arguments[0]),
            "run it in the site's folder to see more",
        ));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
