//! The live preview: builds a site into memory, serves it, and builds again when its files change.
//!
//! One thread watches and builds, and announces each step as a whole [`state::State`]. While a build is under
//! way, a page that is asked for is laid out at once, and any other request waits: nothing stale is served.

mod address;
mod editor;
mod events;
mod http;
mod live;
mod notice;
mod pages;
mod pipeline;
mod rebuild;
mod state;
mod watch;

use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use self::editor::Editor;
use self::notice::cannot_start;
pub(crate) use self::notice::{Notice, Reporter};
use self::pages::Pages;
use self::pipeline::PreviewPipeline;
use self::rebuild::Rebuilder;
use crate::build::Request;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Root;

/// How long a save that is under way may delay the end.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) struct Options {
    pub request: Request,
    pub host: String,
    /// Without one, the first free port from the usual one on is taken.
    pub port: Option<u16>,
    pub has_editor: bool,
    /// Whether to look at the files at intervals, even where the system reports changes.
    pub polls: bool,
}

/// Serves until the process is interrupted.
pub(crate) fn run(options: Options, report: Reporter) -> Result<(), Diagnostic> {
    Root::open(&options.request.folder)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(limits::THREAD_STACK_BYTES)
        .build()
        .map_err(cannot_start)?;
    let outcome = runtime.block_on(serve(options, report));
    runtime.shutdown_timeout(GRACE);
    outcome
}

async fn serve(options: Options, report: Reporter) -> Result<(), Diagnostic> {
    let Options { mut request, host, port, has_editor, polls } = options;
    let site = address::bind(&host, port)?;
    request.drafts |= site.is_loopback();
    // A relative path would stay with a folder that has been moved aside.
    request.folder = std::path::absolute(&request.folder).map_err(cannot_start)?;
    let folder = request.folder.clone();
    let editor_socket = has_editor.then(|| site.bind_editor()).transpose()?;
    let interrupted = interruption().map_err(cannot_start)?;
    let (announcer, states) = state::channel(request.drafts);

    let pipeline = PreviewPipeline::new(request.clone(), site.origin());
    let editor = match &editor_socket {
        Some(socket) => Some(Arc::new(Editor::new(request, socket.origin(), site.origin(), states.clone())?)),
        None => None,
    };
    let base_path = pipeline.config().map(|config| config.base_url.path().to_owned()).unwrap_or_default();
    report(Notice::Listening {
        site: &format!("{}{base_path}/", site.origin()),
        editor: editor.as_ref().map(|editor| editor.address()).as_deref(),
        is_public: !site.is_loopback(),
    });

    let rebuilder = Rebuilder { pipeline, announcer, editor: editor.clone(), report };
    thread::Builder::new()
        .name("rebuild".into())
        .stack_size(limits::THREAD_STACK_BYTES)
        .spawn(move || rebuilder.run(folder, polls))
        .map_err(cannot_start)?;
    if let Some((socket, editor)) = editor_socket.zip(editor.clone()) {
        http::listen(socket.listener, editor, states.clone()).map_err(cannot_start)?;
    }
    let pages = Arc::new(Pages::new(host, states.clone(), editor));
    http::listen(site.listener, pages, states).map_err(cannot_start)?;
    interrupted.await;
    Ok(())
}

/// Ends at Ctrl-C. The handler is in place on return, before the address is printed.
#[cfg(unix)]
fn interruption() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut signals = [signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?];
    Ok(std::future::poll_fn(move |context| {
        let has_come = signals.iter_mut().any(|signal| signal.poll_recv(context).is_ready());
        if has_come { std::task::Poll::Ready(()) } else { std::task::Poll::Pending }
    }))
}

#[cfg(windows)]
fn interruption() -> io::Result<impl Future<Output = ()>> {
    let mut signal = tokio::signal::windows::ctrl_c()?;
    Ok(async move { signal.recv().await.unwrap_or_default() })
}
