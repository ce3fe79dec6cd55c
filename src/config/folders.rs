//! Finds the folders that the settings name, and makes the plan of them.

use std::path::Path;

use globset::GlobSet;

use super::origin::Origin;
use super::{Dialect, Settings};
use crate::diagnostic::Diagnostic;
use crate::source::{Mount, Plan, Root, path};
use crate::url;

pub(super) struct Folders<'a> {
    pub root: &'a Root,
    pub settings: &'a Settings,
    pub origin: &'a Origin,
}

impl Folders<'_> {
    pub fn plan(
        &self,
        is_bare: bool,
        project_folder: &'static str,
        ignore: GlobSet,
    ) -> Result<Plan, Diagnostic> {
        let Self { root, settings, .. } = self;
        let of_first_version = settings.versions.first().and_then(|first| first.content.as_ref());
        let content = match (&settings.content, of_first_version) {
            (_, Some(named)) => self.folder("versions.0.content", named)?,
            (Some(named), _) => self.folder("content", named)?,
            _ if root.join("content").is_dir() => "content".into(),
            _ => String::new(),
        };
        let (components, statics) =
            (self.list("components", &settings.components)?, self.list("static", &settings.statics)?);
        let mounts = self.mounts(&content)?;
        let named = components
            .iter()
            .chain(&statics)
            .filter(|folder| !matches!(folder.as_str(), "components" | "static"));
        let mut include_roots = settings.include_roots.clone();
        include_roots.extend(
            mounts.iter().map(|mount| &mount.folder).chain(named).cloned().chain([project_folder.to_owned()]),
        );
        let mut plan = Plan {
            root: root.with_include_roots(&include_roots),
            foreign_static: (settings.markdown.dialect == Some(Dialect::Docusaurus))
                .then_some(project_folder),
            output: Root::real_path(&root.join(&settings.output)),
            patterns: Vec::new(),
            content,
            mounts,
            components,
            statics,
            is_bare,
            ignore,
        };
        plan.patterns = self.patterns(&plan)?;
        Ok(plan)
    }

    fn folder(&self, key: &str, named: &str) -> Result<String, Diagnostic> {
        if !self.root.join(named).is_dir() || Path::new(named).is_absolute() {
            let error = self.origin.error(key, format!("the site has no folder `{named}`"));
            return Err(error.with_hint("give a path from the folder of the settings file"));
        }
        Ok(path::join("", &named.replace('\\', "/")))
    }

    /// One that would hold the site would publish its settings and templates too.
    fn further_folder(&self, key: &str, named: &str) -> Result<String, Diagnostic> {
        let folder = self.folder(key, named)?;
        if self.root.folder().starts_with(Root::real_path(&self.root.join(&folder))) {
            let error = self.origin.error(key, format!("`{named}` is the site's own folder, or holds it"));
            return Err(error.with_hint("name a folder in the site or beside it"));
        }
        Ok(folder)
    }

    /// The folder that has the setting's own name is the default, and need not exist.
    fn list(&self, key: &str, names: &[String]) -> Result<Vec<String>, Diagnostic> {
        let folder = |(index, named): (usize, &String)| match path::join("", named) {
            default if default == key => Ok(default),
            _ => self.further_folder(&format!("{key}.{index}"), named),
        };
        names.iter().enumerate().map(folder).collect()
    }

    /// `/docs/` as `docs`.
    fn address(&self, key: &str, typed: &str) -> Result<String, Diagnostic> {
        let decoded = url::decode(typed);
        let is_unfit = |part: &str| {
            part.starts_with('.') || part.contains(|c: char| "\\:?#".contains(c) || c.is_control())
        };
        if decoded.split('/').any(is_unfit) {
            let error = self.origin.error(key, format!("`{typed}` is not a place inside the output"));
            return Err(error.with_hint("write a path from the site's root, like `/docs/`"));
        }
        Ok(path::join("", &path::nfc(&decoded)))
    }

    fn mounts(&self, content: &str) -> Result<Vec<Mount>, Diagnostic> {
        let mut mounts = vec![Mount { folder: content.to_owned(), ..Mount::default() }];
        let mut keys = vec!["content".to_owned()];
        for (index, version) in self.settings.versions.iter().enumerate() {
            let key = |name: &str| format!("versions.{index}.{name}");
            let address = || match &version.url {
                Some(url) => self.address(&key("url"), url),
                None if index == 0 => Ok(String::new()),
                None => self.address(&key("name"), &version.name),
            };
            if index == 0 {
                mounts[0].version_url = address()?;
            } else if let Some(named) = &version.content {
                let (folder, version_url) = (self.further_folder(&key("content"), named)?, address()?);
                if let Some(other) =
                    mounts.iter().find(|other| other.version_url.eq_ignore_ascii_case(&version_url))
                {
                    let other = &self.settings.versions[other.version].name;
                    let error = self
                        .origin
                        .error(&key("url"), format!("the version `{other}` is at this address too"));
                    return Err(error.with_hint("give one of them another `url`"));
                }
                mounts.push(Mount { folder, at: format!(".{index}"), version: index, version_url });
                keys.push(key("content"));
            }
        }
        for (index, mount) in self.settings.mounts.iter().enumerate() {
            let key = |name: &str| format!("mounts.{index}.{name}");
            let (folder, at) =
                (self.further_folder(&key("path"), &mount.path)?, self.address(&key("url"), &mount.url)?);
            mounts.push(Mount { folder, at, ..mounts[0].clone() });
            keys.push(key("path"));
        }
        for (index, mount) in mounts.iter().enumerate() {
            if let Some(first) = mounts[..index].iter().position(|earlier| earlier.folder == mount.folder) {
                let error = self.origin.error(
                    &keys[index],
                    format!("`{}` is the folder of `{}` too", mount.folder, keys[first]),
                );
                return Err(error.with_hint("a folder can appear in one place only"));
            }
        }
        Ok(mounts)
    }

    /// The page of each `generate`, by its path in the content. A path from the site's folder works too.
    fn patterns(&self, plan: &Plan) -> Result<Vec<String>, Diagnostic> {
        let mut patterns = Vec::new();
        for (index, generator) in self.settings.generate.iter().enumerate() {
            let typed = path::join("", &path::nfc(&generator.page));
            let names = plan.names_of(&typed).chain([typed.clone()]);
            let found = names
                .filter(|name| path::is_markdown(name) && plan.root.locate(name).is_ok())
                .find_map(|name| plan.in_content(&name));
            patterns.push(found.ok_or_else(|| {
                let error = self
                    .origin
                    .error(&format!("generate.{index}.page"), format!("there is no page `{typed}`"));
                error.with_hint("give the path of a markdown file in the content folder")
            })?);
        }
        Ok(patterns)
    }
}
