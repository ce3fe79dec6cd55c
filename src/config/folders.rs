//! Finds the folders that the settings name, and makes the plan of them.

use std::path::Path;

use super::model::Copying;
use super::origin::Origin;
use super::{Settings, check};
use crate::diagnostic::{Diagnostic, suggest};
use crate::source::{Ignore, Include, Mount, Plan, Root, path};

pub(super) struct Folders<'a> {
    pub root: &'a Root,
    pub settings: &'a Settings,
    pub origin: &'a Origin,
}

impl Folders<'_> {
    pub fn plan(&self, is_bare: bool, ignore: Ignore, include: Include) -> Result<Plan, Diagnostic> {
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
        let versioned = self.address("versions_of", settings.versions_of.as_deref().unwrap_or_default())?;
        let mounts = self.mounts(&content, &versioned)?;
        let data = settings.data.as_ref().map(|named| self.further_folder("data", named)).transpose()?;
        let templates = match &settings.templates {
            Some(named) => Some(path::join("", named)),
            None if is_bare => None,
            None => Some(String::new()),
        };
        let is_foreign = templates.as_deref() != Some("");
        let named = components
            .iter()
            .chain(&statics)
            .filter(|folder| !matches!(folder.as_str(), "components" | "static"));
        let mut include_roots = settings.include_roots.clone();
        include_roots
            .extend(mounts.iter().map(|mount| &mount.folder).chain(named).chain(&settings.project).cloned());
        let is_guessed = content.is_empty() && settings.content.is_none() && of_first_version.is_none();
        let assets = templates.iter().flat_map(|base| ["assets", "static"].map(|it| path::join(base, it)));
        let tops = mounts.iter().map(|it| it.folder.clone()).chain(statics.clone()).chain(assets);
        let included: Vec<String> = tops
            .chain([String::new()])
            .flat_map(|top| include.paths.iter().map(move |below| path::join(&top, below)))
            .collect();
        let mut plan = Plan {
            root: root.with_include_roots(&include_roots).with_included(&included),
            is_guessed,
            output: Root::real_path(&root.join(&settings.output)),
            patterns: Vec::new(),
            copies_all: settings.copy.map_or(!content.is_empty() && !is_foreign, |copy| copy == Copying::All),
            content,
            versioned,
            mounts,
            components,
            statics,
            templates,
            data,
            is_foreign,
            ignore,
            include,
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

    fn address(&self, key: &str, typed: &str) -> Result<String, Diagnostic> {
        check::address(key, typed, self.origin)
    }

    /// The path in the content of the version with this name.
    fn version_folder(&self, key: &str, name: &str) -> Result<String, Diagnostic> {
        let names = || self.settings.versions.iter().map(|version| version.name.as_str());
        match names().position(|known| known == name) {
            Some(0) => Ok(String::new()),
            Some(index) => Ok(format!(".{index}")),
            None => Err(self
                .origin
                .error(key, format!("there is no version `{name}`"))
                .suggesting(suggest::nearest(name, names()), "name one in `versions`")),
        }
    }

    fn mounts(&self, content: &str, versioned: &str) -> Result<Vec<Mount>, Diagnostic> {
        let mut mounts = vec![Mount { folder: content.to_owned(), ..Mount::default() }];
        let mut keys = vec!["content".to_owned()];
        for (index, version) in self.settings.versions.iter().enumerate() {
            let key = |name: &str| format!("versions.{index}.{name}");
            let address = || match &version.url {
                Some(url) => self.address(&key("url"), url),
                None if index == 0 => Ok(String::new()),
                None => self.address(&key("name"), &format!("{versioned}/{}", version.name)),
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
            let mut at = self.address(&key("url"), &mount.url)?;
            if let Some(name) = &mount.version {
                at = path::join(&self.version_folder(&key("version"), name)?, &at);
            }
            if self.folder(&key("path"), &mount.path)? == content && mounts[0].at.is_empty() {
                mounts[0].at = at;
                continue;
            }
            mounts.push(Mount {
                folder: self.further_folder(&key("path"), &mount.path)?,
                at,
                ..Mount::default()
            });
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
