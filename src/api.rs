//! The library's front door.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use serde_json::Value;

use crate::build::{Reading, Renderer, Request};
use crate::diagnostic::Diagnostic;
use crate::extension::{Call, Extensions, Failure};
use crate::tree::{NodeRef, Tree, html};

/// The name that diagnostics give to a rendered string.
const STRING_NAME: &str = "input.md";

/// Renders markdown with the default settings: raw HTML is sanitised, and there are no components.
///
/// ```
/// let page = marquetry::render("# Hello *you*")?;
/// assert_eq!(page.html, "<h1 id=\"hello-you\">Hello <em>you</em></h1>\n");
/// # Ok::<(), marquetry::Error>(())
/// ```
///
/// # Errors
///
/// If the text has errors, such as faulty front matter, or is past a limit.
pub fn render(markdown: &str) -> Result<Rendered, Error> {
    static DEFAULT: LazyLock<Result<Marquetry, Error>> = LazyLock::new(|| Marquetry::builder().finish());
    DEFAULT.as_ref().map_err(Clone::clone)?.render(markdown)
}

/// Makes text safe to put between tags or in a quoted attribute.
///
/// ```
/// assert_eq!(marquetry::escape("a < \"b\""), "a &lt; &quot;b&quot;");
/// ```
pub fn escape(text: &str) -> String {
    html::escaped(text)
}

/// A rendered string.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    /// The body, without a layout.
    pub html: String,
    /// What the author should know, sorted by place.
    pub warnings: Vec<Diagnostic>,
}

/// A site that has been written to disk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// The folder that holds it.
    pub output: PathBuf,
    /// How many pages it has, listings included.
    pub pages: usize,
    /// What the author should know, sorted by place.
    pub warnings: Vec<Diagnostic>,
}

/// Why rendering or building failed. Its `Display` form shows every diagnostic with its source line.
#[derive(Clone, Debug)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// At least one error, and any warnings, sorted by place.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

impl std::error::Error for Error {}

/// Settings and extensions, ready to render strings and build sites.
///
/// Make one and share it: it is `Send` and `Sync`, and remembers highlighted code and formulas.
///
/// ```
/// let marquetry = marquetry::Marquetry::builder()
///     .component("Note", "<aside>{{ children }}</aside>")
///     .finish()?;
/// assert_eq!(marquetry.render("<Note>*Hi*</Note>")?.html, "<aside><em>Hi</em></aside>");
/// # Ok::<(), marquetry::Error>(())
/// ```
pub struct Marquetry {
    request: Request,
    renderer: Renderer,
}

impl Marquetry {
    /// Starts from the default settings, with no extensions.
    pub fn builder() -> Builder {
        Builder {
            request: Request { uses_cache: true, ..Request::default() },
            extensions: Extensions::default(),
        }
    }

    /// Renders one document, which may have front matter. It reads no file, so an include is a warning.
    ///
    /// # Errors
    ///
    /// If the text has errors, or a template or an extension fails.
    pub fn render(&self, markdown: &str) -> Result<Rendered, Error> {
        let outcome = self.renderer.render(STRING_NAME, markdown, Reading::Page, false);
        let mut diagnostics = [self.renderer.diagnostics.as_slice(), &outcome.diagnostics].concat();
        crate::build::settle(&mut diagnostics, self.request.strict);
        match outcome.result {
            Some(html) if !diagnostics.iter().any(Diagnostic::is_error) => {
                Ok(Rendered { html, warnings: diagnostics })
            }
            _ => Err(Error(diagnostics)),
        }
    }

    /// Builds the site in a folder, as `marquetry build` does. These settings and templates win over its own.
    ///
    /// # Errors
    ///
    /// If the site has errors or cannot be written. The last output is then left as it was.
    pub fn build(&self, site: impl AsRef<Path>) -> Result<Built, Error> {
        let (build, _) =
            crate::output::publish(Request { folder: site.as_ref().to_owned(), ..self.request.clone() });
        match build.state.as_ref().and_then(|state| state.config().plan.as_ref()) {
            Some(plan) if !build.has_errors() => {
                Ok(Built { output: plan.output.clone(), pages: build.pages, warnings: build.diagnostics })
            }
            _ => Err(Error(build.diagnostics)),
        }
    }
}

impl fmt::Debug for Marquetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Marquetry").field("settings", &self.request.sets).finish_non_exhaustive()
    }
}

/// Collects the settings and extensions of a [`Marquetry`].
#[must_use]
pub struct Builder {
    request: Request,
    extensions: Extensions,
}

impl Builder {
    /// Sets a key of `marquetry.yaml`, with dots between its parts.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder().set("markdown.html", "escape").finish()?;
    /// assert_eq!(marquetry.render("a <b>")?.html, "<p>a &lt;b&gt;</p>\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.request.sets.push((key.to_owned(), value.into()));
        self
    }

    /// Whether warnings are errors.
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.request.strict = is_strict;
        self
    }

    /// Whether a site's drafts are built.
    pub fn drafts(mut self, has_drafts: bool) -> Self {
        self.request.drafts = has_drafts;
        self
    }

    /// Whether the commands in the setting `plugins` may run. Without this they are an error.
    pub fn allow_plugins(mut self, is_allowed: bool) -> Self {
        self.request.allows_plugins = is_allowed;
        self
    }

    /// Adds a component, as the file `components/NAME.html` would.
    pub fn component(mut self, name: &str, template: &str) -> Self {
        self.extensions.templates.insert(format!("components/{name}.html"), template.to_owned());
        self
    }

    /// Renders an element through a template, as the file `elements/NAME.html` would.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder().element("em", "<i>{{ children }}</i>").finish()?;
    /// assert_eq!(marquetry.render("*a*")?.html, "<p><i>a</i></p>\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn element(mut self, name: &str, template: &str) -> Self {
        self.extensions.templates.insert(format!("elements/{name}.html"), template.to_owned());
        self
    }

    /// Adds a component that is written in Rust. What it returns is trusted as HTML.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder()
    ///     .component_fn("User", |call| {
    ///         let name = call.text("name").ok_or("`name` is missing")?;
    ///         Ok(format!("<b>@{}</b>", marquetry::escape(name)))
    ///     })
    ///     .finish()?;
    /// assert_eq!(marquetry.render("Hi <User name='a&b' />")?.html, "<p>Hi <b>@a&amp;b</b></p>\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn component_fn(
        mut self,
        name: &str,
        render: impl Fn(&Call) -> Result<String, Failure> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.components.insert(name.to_owned(), Arc::new(render));
        self
    }

    /// Changes each URL of an element, or removes it by returning `None`. The URL policy judges the result.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder()
    ///     .url_transform(|url, node| (node.tag() == Some("a")).then(|| url.replace("http:", "https:")))
    ///     .finish()?;
    /// assert!(marquetry.render("[a](http://example.org)")?.html.contains("https://example.org"));
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn url_transform(
        mut self,
        transform: impl Fn(&str, NodeRef) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.url_transform = Some(Arc::new(transform));
        self
    }

    /// Keeps only the elements for which `keep(element, index, parent)` is true.
    ///
    /// The index counts all of the parent's children, text included. With the setting
    /// `markdown.unwrap_disallowed`, a removed element leaves its content.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder()
    ///     .element_filter(|_, index, parent| parent.tag() != Some("ul") || index == 0)
    ///     .finish()?;
    /// assert_eq!(marquetry.render("- a\n- b")?.html, "<ul>\n<li>a</li>\n</ul>\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn element_filter(
        mut self,
        keep: impl Fn(NodeRef, usize, NodeRef) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.extensions.element_filter = Some(Arc::new(keep));
        self
    }

    /// Adds a pass that runs once includes are in place, before the built-in passes. What it adds is sanitised.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder()
    ///     .pass_before(|tree| {
    ///         let rule = tree.append_element(tree.root().id(), "hr");
    ///         tree.set_attribute(rule, "class", "end");
    ///         Ok(())
    ///     })
    ///     .finish()?;
    /// assert_eq!(marquetry.render("")?.html, "<hr class=\"end\">\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn pass_before(
        mut self,
        pass: impl Fn(&mut Tree) -> Result<(), Failure> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.passes_before.push(Arc::new(pass));
        self
    }

    /// Adds a pass that runs after the built-in ones, when ids and links are final. What it adds is trusted.
    pub fn pass_after(
        mut self,
        pass: impl Fn(&mut Tree) -> Result<(), Failure> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.passes_after.push(Arc::new(pass));
        self
    }

    /// Adds a filter for templates and expressions. Its first argument is the filtered value. Its result is escaped.
    ///
    /// ```
    /// let marquetry = marquetry::Marquetry::builder()
    ///     .filter("double", |values| Ok((values[0].as_i64().ok_or("not a number")? * 2).into()))
    ///     .set("markdown.expressions", true)
    ///     .finish()?;
    /// assert_eq!(marquetry.render("{{ 21 | double }}")?.html, "<p>42</p>\n");
    /// # Ok::<(), marquetry::Error>(())
    /// ```
    pub fn filter(
        mut self,
        name: &str,
        filter: impl Fn(&[Value]) -> Result<Value, Failure> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.filters.push((name.to_owned(), Arc::new(filter)));
        self
    }

    /// Adds a function for templates and expressions. Its result is escaped.
    pub fn function(
        mut self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value, Failure> + Send + Sync + 'static,
    ) -> Self {
        self.extensions.functions.push((name.to_owned(), Arc::new(function)));
        self
    }

    /// Checks the settings and the templates.
    ///
    /// # Errors
    ///
    /// If a setting has a wrong value, or a template does not parse.
    pub fn finish(self) -> Result<Marquetry, Error> {
        let request = Request { extensions: Arc::new(self.extensions), ..self.request };
        Ok(Marquetry { renderer: Renderer::new(&request, None).map_err(Error)?, request })
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("settings", &self.request.sets).finish_non_exhaustive()
    }
}
