//! The names of the things that a job can read.

use serde::{Deserialize, Serialize};

/// Names something by a route, a path in the site or an edition's id, never by an index or a place on disk.
/// So a key means the same after any edit, in any process and on any machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Key<'a> {
    /// The settings, the themes' manifests and the grammars. Every job reads them.
    Setup,
    /// Which components and elements there are.
    Vocabulary,
    /// A template's text, by the name under which it was asked for.
    Template(&'a str),
    /// Which templates there are, for a message that suggests one.
    TemplateNames,
    /// Whether some template writes this id.
    ReservedId(&'a str),
    /// The values of this attribute that some stylesheet selects.
    Styled(&'a str),
    /// A file of `data/`, or the names in one of its folders, by its path there without extension.
    Data(&'a str),

    /// The text of the job's own page.
    OwnText,
    /// All that the page at a route says of itself.
    Page(&'a str),
    /// Its neighbours, ancestors, translations and terms.
    Relatives(&'a str),
    /// The pages and sections that it lists.
    Listing(&'a str),
    /// The dated pages under it.
    Posts(&'a str),
    /// The feeds that it announces.
    Feeds(&'a str),
    /// The sidebar of the job's own page, with the pages before and after it.
    Sidebar,
    /// Where the switcher leads from the job's own page, in each version.
    OtherVersions,
    /// The site's title and home page in an edition.
    Home(&'a str),
    /// Every page of an edition, in order.
    Pages(&'a str),
    /// The taxonomies of an edition, with their terms.
    Terms(&'a str),
    TermPages {
        edition: &'a str,
        taxonomy: &'a str,
        term: &'a str,
    },
    /// The order in which pages compare.
    PageOrder,
    /// Where a link leads that stands in `file` and is shown on the job's own page.
    Link {
        path: &'a str,
        file: &'a str,
    },
    /// Where a wikilink leads that stands in `file`.
    Wikilink {
        name: &'a str,
        file: &'a str,
    },
    /// The whole model, which stands in for its parts in a job that reads very many.
    Model,

    /// An included file, present or not, by its path in the site.
    Included(&'a str),
    /// The file that is copied to a route, with its content if it is an image.
    File(&'a str),
    /// What a component or an asset brings along. Its files may be any that it imports.
    Delivery(Part, &'a str),
    /// A page's outline, as it is known without rendering.
    SurveyedOutline(&'a str),
    /// The pages that link to one, as they are known without rendering.
    SurveyedBacklinks(&'a str),
    /// A page's rendered body.
    Body(&'a str),
    /// What a listing shows of a body: its summary and reading time. Most edits keep it.
    Teaser(&'a str),
    /// The pages whose bodies link to one.
    Backlinks(&'a str),
    /// The day of the build.
    Today,
    /// Something that cannot be asked again, such as whether a time limit was reached. The job is never reused.
    Unknowable,
}

/// One of the things that are delivered for a component, by its key, or for an asset, by its recipe.
/// A page links a component's parts in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Part {
    /// What `asset()` makes.
    Asset,
    /// A React component's code for the build, and the stylesheets and files that it imports.
    Rendered,
    /// Its code for the browser.
    Island,
    /// The same, to be fetched with the page.
    EagerIsland,
    /// The stylesheet and script beside a component.
    Companions,
}

impl Part {
    pub const COUNT: usize = Self::Companions as usize + 1;
}

/// What has to change before a key's answer can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// The settings, the templates or the data.
    Support,
    /// The site's model.
    Model,
    /// The text of the job's own page.
    OwnText,
    Anything,
}

impl Key<'_> {
    /// Whether its answer is the same for every job, and most jobs of a site read the same such keys.
    pub(super) fn is_common(&self) -> bool {
        use Key::*;
        matches!(self, Setup | Vocabulary | Template(_) | TemplateNames | Delivery(..) | Home(_))
    }

    pub(super) fn scope(&self) -> Scope {
        use Key::*;
        match self {
            Setup | Vocabulary | Template(_) | TemplateNames | ReservedId(_) | Styled(_) | Data(_) => {
                Scope::Support
            }
            Page(_)
            | Relatives(_)
            | Listing(_)
            | Posts(_)
            | Feeds(_)
            | Sidebar
            | OtherVersions
            | Home(_)
            | Pages(_)
            | Terms(_)
            | TermPages { .. }
            | PageOrder
            | Link { .. }
            | Wikilink { .. }
            | Model => Scope::Model,
            OwnText => Scope::OwnText,
            Included(_) | File(_) | Delivery(..) | SurveyedOutline(_) | SurveyedBacklinks(_) | Body(_)
            | Teaser(_) | Backlinks(_) | Today | Unknowable => Scope::Anything,
        }
    }
}
