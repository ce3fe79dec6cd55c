//! The generators whose projects can be read.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Tool {
    #[cfg_attr(feature = "cli", value(alias = "material", alias = "zensical"))]
    Mkdocs,
    Mdbook,
    Vitepress,
    Docusaurus,
    Starlight,
    Hugo,
    Zola,
    Jekyll,
    Obsidian,
    /// Eleventy, Hexo, Astro, Gatsby, Next and their kin, whose addresses are not known
    Other,
}

impl Tool {
    pub const ALL: [Self; 10] = [
        Self::Mkdocs,
        Self::Mdbook,
        Self::Vitepress,
        Self::Docusaurus,
        Self::Starlight,
        Self::Hugo,
        Self::Zola,
        Self::Jekyll,
        Self::Obsidian,
        Self::Other,
    ];

    /// The tool that the setting `from` names.
    pub fn with_flag(typed: &str) -> Option<Self> {
        let typed = typed.to_lowercase();
        let typed = if matches!(&*typed, "material" | "zensical") { "mkdocs" } else { &typed };
        Self::ALL.into_iter().find(|tool| tool.flag() == typed)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Mkdocs => "MkDocs",
            Self::Mdbook => "mdBook",
            Self::Vitepress => "VitePress",
            Self::Docusaurus => "Docusaurus",
            Self::Starlight => "Starlight",
            Self::Hugo => "Hugo",
            Self::Zola => "Zola",
            Self::Jekyll => "Jekyll",
            Self::Obsidian => "Obsidian",
            Self::Other => "another generator",
        }
    }

    /// As `--from` takes it.
    pub fn flag(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}
