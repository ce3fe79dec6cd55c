//! Stylesheets, scripts and other files that exist only because a page needs them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::catalog::DefinitionId;
use super::job::Job;
use super::{World, sass};
use crate::config::MathOutput;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::reads::{Key, Reads};
use crate::source::{File, ReadError, path};
use crate::tree::html;
use crate::{hash, math};

/// Where KaTeX's files go when the site serves them itself.
const KATEX_ROUTE: &str = "/assets/katex";

/// A generated file. Its route holds a fingerprint, so the route alone tells two apart.
#[derive(Debug)]
pub(crate) struct Published {
    pub route: String,
    pub bytes: Arc<[u8]>,
}

impl Published {
    pub(super) fn fingerprinted(name: &str, bytes: Vec<u8>) -> Arc<Self> {
        let (stem, extension) = path::split_extension(name);
        Arc::new(Self {
            route: format!("/{stem}.{}.{extension}", hash::fingerprint(&bytes)),
            bytes: bytes.into(),
        })
    }
}

impl PartialEq for Published {
    fn eq(&self, other: &Self) -> bool {
        self.route == other.route
    }
}

impl Eq for Published {}

impl PartialOrd for Published {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Published {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.route.cmp(&other.route)
    }
}

impl std::hash::Hash for Published {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.route.hash(state);
    }
}

/// What `asset()` made of some files, and the versions of them that it read.
pub(super) struct Asset {
    file: Result<Arc<Published>, Diagnostic>,
    reads: Reads,
}

/// Something that must be published, or linked in the head, for some HTML to work.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Need {
    Highlighting,
    Math,
    /// The stylesheet and script beside a template.
    Template(DefinitionId),
    Generated(Arc<Published>),
    /// A file of the content, by its route.
    Copied(String),
}

impl World {
    /// The generated files that a need stands for.
    pub fn files_for(&self, need: &Need) -> Result<Vec<Arc<Published>>, Diagnostic> {
        Ok(match need {
            Need::Highlighting => vec![self.engine.highlight_stylesheet.clone()],
            Need::Math => self.katex_files()?,
            Need::Template(id) => self.template_assets(*id).to_vec(),
            Need::Generated(file) => vec![file.clone()],
            Need::Copied(_) => Vec::new(),
        })
    }

    fn template_assets(&self, id: DefinitionId) -> &[Arc<Published>] {
        let definition = &self.engine.catalog.definitions[id];
        definition.assets.get_or_init(|| {
            let beside = |extension| {
                let key = format!("{}.{extension}", path::split_extension(&definition.key).0);
                let text = &self.snapshot.support.get(&key)?.text.as_ref()?.source.text;
                Some(Published::fingerprinted(
                    &format!("assets/{}", key.to_lowercase()),
                    text.clone().into_bytes(),
                ))
            };
            ["css", "js"].into_iter().filter_map(beside).collect()
        })
    }

    fn katex_files(&self) -> Result<Vec<Arc<Published>>, Diagnostic> {
        let config = self.config();
        let Some((folder, root)) = config.settings.math.assets.as_ref().zip(self.engine.root.as_ref()) else {
            return Ok(Vec::new());
        };
        let fonts = root.list(&format!("{folder}/fonts")).into_iter().map(|name| format!("fonts/{name}"));
        let read = |name: String| {
            let path = format!("{}/{name}", folder.trim_end_matches('/'));
            let bytes = crate::source::Root::read_bytes(&root.join(&path)).map_err(|error| {
                let error = ReadError::from(error).explain(&path).at(config.place("math.assets"));
                error.with_hint("`math.assets` names the `dist` folder of the npm package katex 0.18.5")
            })?;
            Ok(Arc::new(Published { route: format!("{KATEX_ROUTE}/{name}"), bytes: bytes.into() }))
        };
        std::iter::once("katex.min.css".to_owned()).chain(fonts).map(read).collect()
    }

    /// The tags that link what a page needs.
    pub(super) fn head_tags(&self, needs: &BTreeSet<Need>) -> String {
        let (settings, base) = (&self.config().settings, &self.config().base_url);
        let mut tags = String::new();
        let link = |tags: &mut String, route: &str| {
            let is_script = route.ends_with(".js");
            tags.push_str(if is_script { "<script type=\"module\"" } else { "<link rel=\"stylesheet\"" });
            html::write_attribute(tags, if is_script { "src" } else { "href" }, &base.href(route));
            tags.push_str(if is_script { "></script>" } else { ">" });
        };
        for need in needs {
            match need {
                Need::Highlighting => link(&mut tags, &self.engine.highlight_stylesheet.route),
                Need::Template(id) => {
                    self.template_assets(*id).iter().for_each(|file| link(&mut tags, &file.route))
                }
                Need::Math if settings.math.output == MathOutput::Html => {
                    tags.extend(["<style>", math::FALLBACK_STYLE.trim(), "</style>"]);
                    if settings.math.assets.is_some() {
                        link(&mut tags, &format!("{KATEX_ROUTE}/katex.min.css"));
                    } else {
                        let (url, integrity) = (math::STYLESHEET_URL, math::STYLESHEET_INTEGRITY);
                        tags += &format!(
                            "<link rel=\"stylesheet\" href=\"{url}\" integrity=\"{integrity}\" crossorigin=\"anonymous\">"
                        );
                    }
                }
                _ => {}
            }
        }
        tags
    }

    /// The stylesheet that a Sass file among the support files compiles to.
    pub fn compile_sass(&self, key: &str) -> Result<Vec<u8>, Diagnostic> {
        sass::compile(key, &self.snapshot).map(String::into_bytes)
    }
}

impl Job {
    /// The files of these names, joined and fingerprinted. The error has a place only if it lies in one of them.
    pub(super) fn asset(&self, names: &[String]) -> Result<Arc<Published>, Diagnostic> {
        let known = self.world.assets.read().get(names).cloned();
        let asset = match known {
            Some(asset) => asset,
            None => {
                let asset = Arc::new(self.make_asset(names)?);
                self.world.assets.write().insert(names.to_vec(), asset.clone());
                asset
            }
        };
        self.progress().findings.reads.extend(&asset.reads);
        asset.file.clone()
    }

    fn make_asset(&self, names: &[String]) -> Result<Asset, Diagnostic> {
        let files = names.iter().map(|name| self.find_asset(name)).collect::<Result<Vec<_>, _>>()?;
        let mut reads = Reads::default();
        // Embedded files cannot change, and Sass is part of what the engine stands for.
        for key in
            files.iter().filter_map(|(_, file)| file.disk_path()).map(|path| Key::File(path.to_owned()))
        {
            let answer = self.world.answer(&key).unwrap_or_default();
            reads.record(key, answer);
        }
        let content = |(key, file): &(&str, &Arc<File>)| match file.text {
            Some(_) => self.world.compile_sass(key),
            None => file.bytes().map(Into::into).map_err(|error| ReadError::from(error).explain(&file.name)),
        };
        let joined = files.iter().map(content).collect::<Result<Vec<_>, _>>().map(|parts| parts.join(&b'\n'));
        let name = files.first().map_or("", |(key, _)| key.strip_prefix("static/").unwrap_or(key));
        let name = if path::has_extension(name, &["scss", "sass"]) {
            format!("{}.css", path::split_extension(name).0)
        } else {
            name.to_owned()
        };
        Ok(Asset { file: joined.map(|bytes| Published::fingerprinted(&name, bytes)), reads })
    }

    fn find_asset(&self, name: &str) -> Result<(&str, &Arc<File>), Diagnostic> {
        let (support, name) = (&self.world.snapshot.support, name.trim_start_matches('/'));
        let sass = name
            .strip_suffix(".css")
            .into_iter()
            .flat_map(|stem| ["scss", "sass"].map(|extension| format!("{stem}.{extension}")));
        let keys = std::iter::once(name.to_owned())
            .chain(sass)
            .flat_map(|name| [format!("assets/{name}"), format!("static/{name}"), name]);
        let found = keys
            .filter(|key| key.starts_with("assets/") || key.starts_with("static/"))
            .filter_map(|key| support.get_key_value(&key))
            .min_by_key(|(key, file)| file.name != **key);
        found.map(|(key, file)| (key.as_str(), file)).ok_or_else(|| {
            let names = ["assets", "static"]
                .into_iter()
                .flat_map(|folder| self.world.snapshot.folder(folder).map(|(name, _)| name));
            Diagnostic::error(Code::Template, format!("there is no asset `{name}`"))
                .suggesting(suggest::nearest(name, names), "give its path in `assets/` or `static/`")
        })
    }
}
