//! One set of Docusaurus's docs, posts or pages, and which files belong to it.

use foldhash::HashSet;
use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::scripted::Exported;
use crate::import::selection::{Globbing, Library, Pattern};
use crate::import::values::{as_folder_url, items, text, texts};

/// Each kind, with its usual folder and address.
const KINDS: [(&str, &str, &str); 3] =
    [("docs", "docs", "docs"), ("blog", "blog", "blog"), ("pages", "src/pages", "")];
/// The options that decide what is published.
const DECIDING: [&str; 7] = [
    "$spread",
    "path",
    "include",
    "exclude",
    "onlyIncludeVersions",
    "includeCurrentVersion",
    "disableVersioning",
];
const USUALLY_EXCLUDED: [&str; 2] = ["**/_*.{md,mdx}", "**/_*/**"];

/// One instance of a plugin that has pages.
pub(super) struct Instance {
    /// `docs`, `blog` or `pages`.
    pub kind: &'static str,
    pub options: Value,
    /// From the project's folder.
    pub folder: String,
    /// With slashes around it.
    pub url: String,
}

/// A language other than the main one.
pub(super) struct Locale {
    pub name: String,
    /// That of all its translations, from the project's folder.
    pub folder: String,
}

impl Instance {
    pub fn all(project: &Project, config: &Exported) -> Outcome<Vec<Self>> {
        let mut instances = Vec::new();
        for (kind, folder, url) in KINDS {
            let all = config.map(|config| options_of(config, kind).into());
            project
                .require_certain(&all.map(|all| json!({kind: items(all).len()})), &[&format!("/{kind}")])?;
            for (index, options) in items(&all.value).iter().enumerate() {
                if options.get("$package").is_some() {
                    return Err(project.unreadable(&format!("the options of `{kind}` need a package")));
                }
                for key in DECIDING {
                    project.require_certain(&all, &[&format!("/{index}/{key}")])?;
                }
                project.require_known(options, "routeBasePath")?;
                project.refuse_function(options, "processBlogPosts", &[".filter(", ".slice(", ".splice("])?;
                let folder = project.scripted_path(&options["path"]).unwrap_or(folder.to_owned());
                let url = as_folder_url(options["routeBasePath"].as_str().unwrap_or(url));
                instances.push(Self { kind, options: options.clone(), folder, url });
            }
        }
        Ok(instances)
    }

    pub fn id(&self) -> Option<String> {
        text(&self.options["id"]).filter(|id| id != "default")
    }

    /// The folder of its translations.
    pub fn translated(&self, locale: &Locale) -> String {
        let id = self.id().map(|id| format!("-{id}")).unwrap_or_default();
        format!("{}/docusaurus-plugin-content-{}{id}", locale.folder, self.kind)
    }

    /// Holds back what `include` and `exclude` do, in one of its folders.
    pub fn pick_pages(&self, project: &mut Project, folder: &str) -> Outcome {
        self.globbing(project)?.apply(project, folder, |_| true)
    }

    /// Pages are looked for among the originals, so a translation without one is not published.
    pub fn pick_translations(&self, project: &mut Project, folder: &str, originals: &str) -> Outcome {
        project.leave("holding back a translation whose original is removed later");
        let originals: HashSet<String> = project.all_files_under(originals, false).into_iter().collect();
        self.globbing(project)?.apply(project, folder, |page| originals.contains(page))
    }

    fn globbing(&self, project: &Project) -> Outcome<Globbing> {
        let patterns = |key: &str, usual: &[&str]| match &self.options[key] {
            Value::Null => usual.iter().map(ToString::to_string).collect(),
            own => texts(own),
        };
        let (include, exclude) =
            (patterns("include", &["**/*.{md,mdx}"]), patterns("exclude", &USUALLY_EXCLUDED));
        Globbing::new(project, Library::FastGlob, &include, &exclude)
    }

    /// Keeps the pages from the sitemap whose paths fit a pattern of addresses, which counts from the site's root.
    pub fn keep_from_sitemap(&self, project: &mut Project, pattern: &str) {
        let glob = match pattern.strip_prefix(&self.url) {
            Some(below) => below.trim_end_matches('/'),
            None if pattern.strip_suffix("**").is_some_and(|start| self.url.starts_with(start)) => "**",
            None => return,
        };
        for glob in Pattern::picomatch(glob).and_then(|pattern| pattern.globs()).unwrap_or_default() {
            let ending = if glob.ends_with('*') { "" } else { ".{md,mdx}" };
            project.add_defaults(&self.folder, &(glob + ending), json!({"sitemap": false}));
        }
    }
}

/// An entry of `presets` or `plugins` is a name, or a name with options.
pub(super) fn named(entry: &Value) -> (String, &Value) {
    let name = if entry.is_array() { &entry[0] } else { entry };
    (text(name).or(text(&name["$package"])).unwrap_or_default(), &entry[1])
}

/// The options of the classic preset, or of one that is built on it.
pub(super) fn preset(config: &Value) -> Option<&Value> {
    let presets = || items(&config["presets"]).iter().map(named);
    let classic = presets().find(|(name, _)| name.contains("classic"));
    Some(classic.or_else(|| presets().find(|(_, options)| !options["docs"].is_null()))?.1)
}

/// Those of each instance of a kind.
fn options_of(config: &Value, kind: &str) -> Vec<Value> {
    let plugins = items(&config["plugins"]).iter().map(named);
    let own = plugins.filter(|(name, _)| name.ends_with(&format!("content-{kind}")));
    let mut all: Vec<Value> = own.map(|(_, options)| options.clone()).collect();
    let has_failed =
        items(&config["presets"]).iter().any(|preset| preset.get("$package").is_some_and(|name| name == ""));
    match preset(config) {
        Some(options) if options.get("$package").is_some() => all.insert(0, options.clone()),
        Some(options) if options.get("$spread").is_some() => {
            all.insert(0, json!({"$spread": options["$spread"]}))
        }
        Some(options) => all.insert(0, options[kind].clone()),
        None if has_failed || config["presets"].get("$package").is_some() => {
            all.push(json!({"$package": ""}))
        }
        None if all.is_empty() && config["plugins"].is_null() => all.push(Value::Null),
        None => {}
    }
    all.retain(|options| *options != false);
    all
}
