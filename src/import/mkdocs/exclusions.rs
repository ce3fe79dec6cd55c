//! The files of `docs_dir` that MkDocs and its plugins leave out, or leave unlisted.

use foldhash::HashSet;
use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};
use serde_json::{Value, json};

use super::plugins::Plugin;
use crate::import::project::{Outcome, Project};
use crate::import::selection::{Gitignore, Pattern, Selection};
use crate::import::values::{entries, text, texts};
use crate::source::path;

/// MkDocs makes pages of these too. Copied as files, they would show their comments and front matter.
const OTHER_MARKDOWN: [&str; 3] = ["mdown", "mkdn", "mkd"];
/// The keys of front matter with which encryptcontent locks a page.
const LOCKS: [&str; 3] = ["password", "level", "obfuscate"];

/// Paths count from `docs_dir`.
struct Exclusions<'a> {
    docs: &'a str,
    files: Vec<String>,
    held: HashSet<String>,
    selection: Selection,
}

/// Gives the files that are held back.
pub(super) fn read(
    project: &mut Project,
    config: &Value,
    plugins: &[Plugin],
    docs: &str,
) -> Outcome<HashSet<String>> {
    let hidden = hidden_names_taken_back(&lines(project, &config["exclude_docs"], "")?);
    for glob in &hidden {
        project.push("include", project.glob(docs, glob));
    }
    let mut files = project.all_files_under(docs, !hidden.is_empty());
    files.retain(|file| !hidden.is_empty() || !path::file_name(file).starts_with('.'));
    let mut all = Exclusions { docs, files, held: HashSet::default(), selection: Selection::of(docs) };
    let usual = if hidden.is_empty() { "/templates/" } else { ".*\n/templates/" };
    all.hold_lines(&lines(project, &config["exclude_docs"], usual)?);
    all.hold_lines(&lines(project, &config["draft_docs"], "")?);
    all.hold_readmes();
    all.hold_other_markdown(project);
    let output = path::join("", &text(&config["site_dir"]).unwrap_or("site".into()));
    if let Some(below) = path::below(&path::join("", docs), &output).filter(|below| !below.is_empty()) {
        all.hold_pattern(&Pattern::fnmatch(&format!("{below}/*")));
    }
    for plugin in plugins {
        all.follow(project, plugin)?;
    }
    let Exclusions { files, held, selection, .. } = all;
    selection.write(project, &files, |file| !held.contains(file))?;
    for (glob, is_exception) in lines(project, &config["not_in_nav"], "")?.globs() {
        project.add_defaults(docs, &glob, json!({"sidebar": {"hidden": !is_exception}}));
    }
    Ok(held)
}

fn lines(project: &Project, typed: &Value, first: &str) -> Outcome<Gitignore> {
    let text = format!("{first}\n{}", texts(typed).join("\n"));
    Gitignore::read(&text).map_err(|line| project.not_understood(line))
}

/// Of `!/.well-known/a.txt`, that is `.well-known`.
fn hidden_names_taken_back(lines: &Gitignore) -> Vec<String> {
    let mut hidden = Vec::new();
    for (glob, _) in lines.globs().filter(|(_, is_exception)| *is_exception) {
        let ends = glob.match_indices('/').map(|(end, _)| end).chain([glob.len()]);
        let starts = ends.map(|end| &glob[..end]).filter(|start| path::file_name(start).starts_with('.'));
        hidden.extend(starts.map(str::to_owned));
    }
    hidden
}

impl Exclusions<'_> {
    fn hold(&mut self, test: impl Fn(&str) -> bool) {
        self.held.extend(self.files.iter().filter(|file| test(file)).cloned());
    }

    fn hold_lines(&mut self, lines: &Gitignore) {
        lines.add_to(&mut self.selection);
        self.hold(|file| lines.has(file));
    }

    fn hold_pattern(&mut self, pattern: &Pattern) {
        for glob in self.selection.globs_of(pattern) {
            self.selection.hold(glob);
        }
        self.hold(|file| pattern.matches(file));
    }

    /// A README gives way to the index page beside it.
    fn hold_readmes(&mut self) {
        let pages = || self.files.iter().filter(|file| path::is_markdown(file) && !self.held.contains(*file));
        let stems: HashSet<&str> = pages().map(|page| path::split_extension(page).0).collect();
        let gives_way = |page: &&String| {
            let language = path::stem(page).strip_prefix("README");
            language.is_some_and(|it| stems.contains(&*path::join(path::parent(page), &format!("index{it}"))))
        };
        let readmes: Vec<String> = pages().filter(gives_way).cloned().collect();
        for readme in readmes {
            self.selection.hold(globset::escape(&path::nfc(&readme)));
            self.held.insert(readme);
        }
    }

    fn hold_other_markdown(&mut self, project: &mut Project) {
        let is_other = |file: &str| path::has_extension(file, &OTHER_MARKDOWN);
        if let Some(first) = self.files.iter().find(|file| is_other(file) && !self.held.contains(*file)) {
            project.warn("", format!("pages such as `{first}` are left out, until their names end in `.md`"));
            self.selection.hold(format!("**/*.{{{}}}", OTHER_MARKDOWN.join(",")));
            self.hold(is_other);
        }
    }

    fn follow(&mut self, project: &mut Project, Plugin { name, options }: &Plugin) -> Outcome {
        match name.as_str() {
            "exclude" => {
                texts(&options["glob"]).iter().for_each(|glob| self.hold_pattern(&Pattern::fnmatch(glob)));
                for typed in texts(&options["regex"]) {
                    let regex = Regex::new(&typed).map_err(|_| project.not_understood(&typed))?;
                    self.selection.note_gap();
                    self.hold(|file| regex.is_match(Input::new(file).anchored(Anchored::Yes)));
                }
            }
            "encryptcontent" => self.hold_locked(project, options)?,
            "meta" if let Some(name) = text(&options["meta_file"]) => {
                self.selection.hold(format!("**/{}", globset::escape(&name)));
                self.hold(|file| path::file_name(file) == name);
            }
            // There the top of the repository is `docs_dir`.
            "same-dir" => {
                self.selection.note_gap();
                let is_for_readers =
                    |file: &str| file == "CNAME" || path::has_extension(file, &["css", "js", "mjs"]);
                self.hold(|file| !file.contains('/') && !path::is_markdown(file) && !is_for_readers(file));
            }
            // A notebook is copied as a file, with the cells that its page would hide.
            "mkdocs-jupyter" if options["include_source"] != true && hides_cells(options) => {
                project
                    .warn(name, "the notebooks are held back, because some of their cells are hidden".into());
                self.hold_pattern(&Pattern::fnmatch("*.ipynb"));
            }
            _ => {}
        }
        Ok(())
    }

    fn hold_locked(&mut self, project: &mut Project, options: &Value) -> Outcome {
        let levels = match text(&options["password_file"]) {
            Some(file) => project.data(&file)?,
            None => options["password_inventory"].clone(),
        };
        if !options["global_password"].is_null() || entries(&levels).any(|(level, _)| level == "_global") {
            return Err(project.undecided("encryptcontent", "the plugin `encryptcontent` locks every page"));
        }
        for key in LOCKS {
            project.insert("front_matter", key, "draft");
        }
        project.warn("encryptcontent", "the pages that have a password are held back".into());
        let docs = self.docs;
        self.hold(|file| {
            path::is_markdown(file) && is_locked(&project.front_matter(&path::join(docs, file)))
        });
        Ok(())
    }
}

pub(super) fn is_locked(meta: &Value) -> bool {
    LOCKS.iter().any(|key| meta.get(key).is_some_and(|value| value != ""))
}

fn hides_cells(options: &Value) -> bool {
    !options["remove_tag_config"].is_null() || options["show_input"] == false || options["no_input"] == true
}
