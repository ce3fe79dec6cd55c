//! Makes what each component and asset brings along, once for each state of the site.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::state::SiteState;
use crate::assets::{Delivery, Published, Relation, Source, joined, scripts};
use crate::components::{Definition, Implementation};
use crate::script::{Bundle, Entry, ISLAND_LOADER, Target};
use crate::source::File;
use crate::track::Part;

impl SiteState {
    /// `name` is a definition's key, or for [`Part::Asset`] a recipe.
    pub fn delivery(&self, part: Part, name: &str) -> Arc<Delivery> {
        self.found.deliveries[part as usize].get_or_make(name, || Arc::new(self.deliver(part, name)))
    }

    fn deliver(&self, part: Part, name: &str) -> Delivery {
        let (workshop, catalog) = (self.workshop(), &self.inputs.templates.catalog);
        let mut delivery = Delivery::default();
        match (part, catalog.with_key(name).map(|id| &catalog.definitions[id])) {
            (Part::Asset, _) => return joined::make(workshop, name, &|| self.browser_bundle()),
            (_, None) => {}
            (Part::Companions, Some(definition)) => self.add_companions(definition, &mut delivery),
            (Part::Rendered, Some(_)) => {
                delivery.add_program(workshop, &self.build_bundle(), &entry_name(name))
            }
            (Part::Island | Part::EagerIsland, Some(_)) => {
                let bundle = self.browser_bundle();
                delivery.add_script(workshop, &bundle, &entry_name(name));
                delivery.link(
                    Relation::Script,
                    Published::fingerprinted("assets/island.js", ISLAND_LOADER.as_bytes()),
                );
                if part == Part::EagerIsland {
                    delivery.link_script(&bundle, Relation::Preload);
                }
            }
        }
        delivery
    }

    /// A component's own stylesheet comes after those that its script imports, and so wins over a library's.
    fn add_companions(&self, definition: &Definition, delivery: &mut Delivery) {
        let workshop = self.workshop();
        let script = self.script_of(definition);
        let bundle = script.as_ref().filter(|(_, _, entry)| entry.is_some()).map(|_| self.browser_bundle());
        if let (Some((name, ..)), Some(bundle)) = (&script, &bundle) {
            delivery.add_script(workshop, bundle, name);
        }
        if let Some(source) = definition.stylesheet.as_ref().and_then(|key| workshop.with_key(key)) {
            delivery.add_stylesheet(workshop, &source, definition.scope().as_deref());
        }
        if let Some(bundle) = bundle {
            delivery.link_script(&bundle, Relation::Script);
        } else if let Some((name, source, _)) = script
            && let Some(text) = &source.file.text
        {
            delivery.link(Relation::Script, Published::fingerprinted(&name, text.source.text.as_bytes()));
        }
    }

    /// The script beside a template: its name in the output, its file, and its entry if it has to be bundled.
    fn script_of(&self, definition: &Definition) -> Option<(String, Source, Option<Entry>)> {
        let key = definition.script.as_ref()?;
        let (name, source) = (entry_name(&key.to_lowercase()), self.workshop().with_key(key)?);
        let entry = scripts::entry(self.workshop(), std::slice::from_ref(&source), &name);
        Some((name, source, entry))
    }

    fn react_entries(&self) -> BTreeMap<String, Entry> {
        let mut entries = BTreeMap::new();
        for definition in &self.inputs.templates.catalog.definitions {
            if let Implementation::React(component) = &definition.implementation {
                let entry = Entry {
                    files: vec![component.source.name.clone()],
                    is_component: true,
                    ..Entry::default()
                };
                entries.insert(entry_name(&definition.key), entry);
            }
        }
        entries
    }

    /// All scripts are bundled together, used or not, so that what they share does not depend on the pages.
    fn browser_bundle(&self) -> Arc<Bundle> {
        let make = || {
            let (workshop, mut entries) = (self.workshop(), self.react_entries());
            for definition in &self.inputs.templates.catalog.definitions {
                entries.extend(self.script_of(definition).and_then(|(name, _, entry)| Some((name, entry?))));
            }
            entries.extend(joined::named_scripts(workshop));
            scripts::bundle(workshop, "site", workshop.bundles.browser(), entries)
        };
        self.found.browser_bundle.get_or_init(make).clone()
    }

    pub(super) fn build_bundle(&self) -> Arc<Bundle> {
        // The pages wait for both bundles, and each keeps hardly more than one core busy.
        let make = || {
            std::thread::scope(|scope| {
                if self.seems_to_hydrate() {
                    scope.spawn(|| self.browser_bundle());
                }
                scripts::bundle(self.workshop(), "site", Target::Build, self.react_entries())
            })
        };
        self.found.build_bundle.get_or_init(make).clone()
    }

    /// A wrong guess costs only time.
    fn seems_to_hydrate(&self) -> bool {
        let is_asking = |file: &File| {
            file.text.as_ref().is_some_and(|text| {
                ["client:", "const client"].iter().any(|sign| text.source.text.contains(sign))
            })
        };
        self.inputs.support.files.values().any(|file| is_asking(file))
            || self.inputs.content.entries.iter().any(|entry| is_asking(&entry.file))
    }
}

fn entry_name(key: &str) -> String {
    format!("assets/{key}")
}
