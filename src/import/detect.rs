//! Finds a project in a repository.

use super::repository::{Listing, Repository};
use super::tool::Tool;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::path;
use crate::source::publication::is_vault_mark;

/// How many folders down a project is looked for, and how many up.
pub(super) const DEPTH: usize = 3;

/// The folders whose projects are not a repository's site.
const PASSED_OVER: [&str; 23] = [
    "archive",
    "bench",
    "benches",
    "benchmarks",
    "build",
    "demo",
    "demos",
    "dist",
    "e2e",
    "example",
    "examples",
    "fixtures",
    "node_modules",
    "playground",
    "samples",
    "starters",
    "target",
    "template",
    "templates",
    "testdata",
    "themes",
    "third_party",
    "vendor",
];
/// The likeliest names of a site's folder, and of its main language's.
const PREFERRED: [&str; 9] =
    ["docs", "doc", "website", "site", "www", "documentation", "book", "exampleSite", "en"];
const SCRIPTS: [&str; 6] = ["ts", "mts", "js", "mjs", "cjs", "cts"];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    pub tool: Tool,
    /// From the top of the repository.
    pub folder: String,
    /// What shows it, from that folder.
    pub mark: String,
}

impl Found {
    /// An editor's folder, a framework, or a theme for a README often stand beside the true site.
    pub fn is_sure(&self, repository: &Repository) -> bool {
        let listing = repository.list(&self.folder);
        match self.tool {
            Tool::Obsidian | Tool::Other => false,
            Tool::Jekyll => {
                listing.has_file("Gemfile")
                    || ["_posts", "_layouts", "_includes"].iter().any(|it| listing.has_folder(it))
            }
            _ => true,
        }
    }

    /// A site of ours may depend on a framework for its components.
    pub fn is_only_a_package(&self) -> bool {
        self.mark == "package.json"
    }
}

/// The project in the site's folder, or else the nearest below it.
pub(super) fn inside(repository: &Repository, from: Option<Tool>) -> Result<Option<Found>, Diagnostic> {
    let sure = nearest_sure(repository, from);
    if !sure.is_empty() {
        return choose(repository, sure).map(Some);
    }
    let mut weak = nearest(repository, from, projects_in, |_| true);
    // An application somewhere in a folder of notes does not make them its site.
    weak.retain(|found| {
        from.is_some() || found.folder == repository.site || stands_for_all(repository, found)
    });
    weak.sort_by_key(|found| (preference(&found.folder), found.tool));
    Ok(weak.into_iter().next())
}

/// The nearest projects that are surely sites, by the usual names of their configurations or else by others.
pub(super) fn nearest_sure(repository: &Repository, from: Option<Tool>) -> Vec<Found> {
    let usual = nearest(repository, from, projects_in, |found| found.is_sure(repository));
    if !usual.is_empty() {
        return usual;
    }
    nearest(repository, from, under_other_names, |found| found.is_sure(repository))
}

/// What `look` finds and `counts` accepts, on the first level of folders that has any.
fn nearest(
    repository: &Repository,
    from: Option<Tool>,
    look: fn(&Repository, &str) -> Vec<Found>,
    counts: impl Fn(&Found) -> bool,
) -> Vec<Found> {
    let own = repository.list(&repository.site);
    // A folder with `content/` is a site already, and one with a summary a book.
    let is_site = from.is_none() && (own.has_folder("content") || own.has_file("SUMMARY.md"));
    let mut level = vec![repository.site.clone()];
    for depth in 0..=if is_site { 0 } else { DEPTH } {
        if depth > 0 {
            level = level.iter().flat_map(|folder| folders_to_search(repository, folder)).collect();
        }
        let mut found: Vec<Found> = level.iter().flat_map(|folder| look(repository, folder)).collect();
        found.retain(|found| from.is_none_or(|tool| tool == found.tool) && counts(found));
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// The project in the folder at `height` above the site's.
pub(super) fn above(repository: &Repository, height: usize, from: Option<Tool>) -> Option<Found> {
    let folder = path::join(&repository.site, &"../".repeat(height));
    if path::climbs_out(&folder) {
        return None;
    }
    projects_in(repository, &folder).into_iter().find(|found| from.is_none_or(|tool| tool == found.tool))
}

pub(super) fn none_of(tool: Tool) -> Diagnostic {
    Diagnostic::error(Code::Import, format!("there is no project of {} here", tool.name()))
        .with_hint("name the folder that holds its configuration")
}

fn folders_to_search(repository: &Repository, folder: &str) -> Vec<String> {
    let is_searched = |name: &&String| {
        !name.starts_with(['.', '_']) && !name.starts_with("test") && !PASSED_OVER.contains(&name.as_str())
    };
    repository.list(folder).folders.iter().filter(is_searched).map(|name| path::join(folder, name)).collect()
}

/// Lower is better.
fn preference(folder: &str) -> Vec<usize> {
    folder
        .split('/')
        .map(|part| PREFERRED.iter().position(|name| *name == part).unwrap_or(PREFERRED.len()))
        .collect()
}

fn choose(repository: &Repository, mut all: Vec<Found>) -> Result<Found, Diagnostic> {
    let best = all.iter().map(|found| preference(&found.folder)).min();
    all.retain(|found| Some(preference(&found.folder)) == best);
    if all.len() == 1 {
        return Ok(all.remove(0));
    }
    let files: Vec<String> =
        all.iter().map(|found| repository.in_site(&path::join(&found.folder, &found.mark))).collect();
    let error = Diagnostic::error(
        Code::Import,
        format!("there are several projects here: {}", suggest::list(&files)),
    );
    let hint = match all.first() {
        Some(first) if all.iter().any(|other| other.tool != first.tool) => {
            format!("choose one with `--from {}`, or name its folder", first.tool.flag())
        }
        Some(first) if all.iter().all(|other| other.folder == first.folder) => {
            "give one the usual name, or write a `marquetry.yaml` that names the `content`".to_owned()
        }
        _ => "name the folder of one".to_owned(),
    };
    Err(error.at(files.first().map(Location::of_file)).with_hint(hint))
}

/// Whether the site's folder has no pages of its own beside this project, but those for contributors.
fn stands_for_all(repository: &Repository, found: &Found) -> bool {
    let is_page = |name: &String| {
        path::is_markdown(name)
            && path::stem(name).contains(char::is_lowercase)
            && !name.eq_ignore_ascii_case("readme.md")
    };
    let is_named_as_site = preference(&found.folder).last().is_some_and(|&rank| rank < PREFERRED.len());
    !repository.list(&repository.site).files.iter().any(is_page)
        && (found.tool != Tool::Other || is_named_as_site)
}

fn first_of(listing: &Listing, stems: &[&str], extensions: &[&str]) -> Option<String> {
    path::with_extensions(stems, extensions).find(|name| listing.has_file(name))
}

pub(super) fn projects_in(repository: &Repository, folder: &str) -> Vec<Found> {
    let listing = repository.list(folder);
    let file = |stems: &[&str], extensions: &[&str]| first_of(&listing, stems, extensions);
    let hidden = |name: &str| listing.has_folder(name).then(|| name.to_owned());
    let says = |name: &str, words: &str| {
        repository
            .read(&path::join(folder, name))
            .is_ok_and(|source| source.text.to_lowercase().contains(words))
    };
    let data = ["toml", "yaml", "yml", "json"];
    let zola = file(&["zola"], &["toml"])
        .or(file(&["config"], &["toml"])
            .filter(|name| says(name, "base_url") && listing.has_folder("content")));
    let is_hugos =
        |name: &String| zola.is_none() && (says(name, "baseurl") || listing.has_folder("archetypes"));
    let in_folder = (listing.has_folder("config")
        && repository.list(&path::join(folder, "config")).has_folder("_default"))
    .then(|| "config/_default".to_owned());
    let hugo = file(&["hugo"], &data).or(file(&["config"], &data).filter(is_hugos)).or(in_folder);
    let astro = file(&["astro.config"], &SCRIPTS);
    let starlight = astro.clone().filter(|name| says(name, "starlight("));
    let is_hexos = listing.has_folder("scaffolds")
        || (listing.has_file("package.json") && says("package.json", "\"hexo\""));
    let yaml = file(&["_config"], &["yml", "yaml", "toml"]);
    let jekyll = yaml.clone().filter(|_| !is_hexos && !listing.has_file("_toc.yml"));
    let framework = ["\"next\"", "\"gatsby\"", "\"@11ty/eleventy\"", "\"nuxt\"", "\"vuepress\""];
    let other =
        file(&["eleventy.config", ".eleventy", "gatsby-config", "next.config", "quartz.config"], &SCRIPTS)
            .or(astro.filter(|_| starlight.is_none()))
            .or(yaml.filter(|_| jekyll.is_none()))
            .or(file(&["pelicanconf"], &["py"]))
            .or(file(&["package"], &["json"])
                .filter(|name| framework.iter().any(|package| says(name, &format!("{package}:")))))
            .filter(|_| !repository.has_file(&path::join(folder, "layouts/page.html")));
    let vault = listing.folders.iter().find(|name| is_vault_mark(name));
    let marks = [
        (Tool::Mkdocs, file(&["mkdocs"], &["yml", "yaml"]).or(file(&["zensical"], &["toml"]))),
        (Tool::Mdbook, file(&["book"], &["toml"])),
        (Tool::Vitepress, hidden(".vitepress")),
        (Tool::Docusaurus, file(&["docusaurus.config"], &SCRIPTS)),
        (Tool::Starlight, starlight),
        (Tool::Hugo, hugo),
        (Tool::Zola, zola),
        (Tool::Jekyll, jekyll),
        (Tool::Obsidian, vault.cloned().or(file(&["publish"], &["css"]))),
        (Tool::Other, other),
    ];
    marks
        .into_iter()
        .filter_map(|(tool, mark)| Some(Found { tool, folder: folder.to_owned(), mark: mark? }))
        .collect()
}

/// A word in the name of a configuration, its extensions, and words of which its text has one.
type Signature = (&'static str, &'static [&'static str], &'static [&'static str]);

/// Tools take any file with an option such as `-f`, and projects with several builds do: `mkdocs-web.yml`.
const OTHER_NAMES: [(Tool, Signature); 10] = [
    (Tool::Mkdocs, ("", &["yml", "yaml"], &["\nsite_name:", "\ninherit:"])),
    (Tool::Mkdocs, ("zensical", &["toml"], &["[project"])),
    (Tool::Mdbook, ("book", &["toml"], &["[book]"])),
    (Tool::Docusaurus, ("docusaurus", &SCRIPTS, &["baseurl", "presets"])),
    (Tool::Starlight, ("astro", &SCRIPTS, &["starlight("])),
    (Tool::Jekyll, ("_config", &["yml", "yaml", "toml"], &[""])),
    (Tool::Hugo, ("hugo", &["toml", "yaml", "yml", "json"], &["\nbaseurl", "\"baseurl\""])),
    (Tool::Hugo, ("config", &["toml"], &["\nbaseurl"])),
    (Tool::Zola, ("zola", &["toml"], &["\nbase_url"])),
    (
        Tool::Zola,
        ("config", &["toml"], &["generate_feed", "build_search_index", "compile_sass", "ignored_content"]),
    ),
];

fn under_other_names(repository: &Repository, folder: &str) -> Vec<Found> {
    let is_top = folder == repository.site;
    let hidden =
        [".config", ".github"].into_iter().filter(|name| is_top && repository.list(folder).has_folder(name));
    let mut all = Vec::new();
    for folder in hidden.map(|name| path::join(folder, name)).chain([folder.to_owned()]) {
        let text = |name: &str| {
            repository.read(&path::join(&folder, name)).map(|it| format!("\n{}", it.text.to_lowercase()))
        };
        let listing = repository.list(&folder);
        // Other YAML has a `site_name` too.
        let may_be_mkdocs = |name: &str| {
            name.contains("docs")
                || (is_top
                    && (listing.has_folder("docs") || text(name).is_ok_and(|it| it.contains("\ndocs_dir:"))))
        };
        let mut found = Vec::new();
        for name in listing.files.iter().filter(|name| path::stem(name) != "marquetry") {
            let fits = |&(_, (word, extensions, signs)): &(Tool, Signature)| {
                path::has_extension(name, extensions)
                    && if word.is_empty() { may_be_mkdocs(name) } else { name.to_lowercase().contains(word) }
                    && text(name).is_ok_and(|text| signs.iter().any(|sign| text.contains(sign)))
            };
            found.extend(OTHER_NAMES.into_iter().find(fits).map(|(tool, _)| (tool, name)));
        }
        let is_inherited = |name: &str| {
            let inherits = |line: &str| line.starts_with("inherit:") && line.contains(&name.to_lowercase());
            found.iter().any(|(_, other)| text(other).is_ok_and(|text| text.lines().any(inherits)))
        };
        let leaves = found.iter().filter(|(_, name)| !is_inherited(name));
        all.extend(leaves.map(|&(tool, name)| Found { tool, folder: folder.clone(), mark: name.clone() }));
    }
    all
}
