//! Tells open pages of each build, as server-sent events.

use std::time::Duration;

use serde_json::{Value, json};

use super::http::{self, Reply, Sender};
use super::state::{State, States};

/// A closed connection only shows when something is written to it.
const HEARTBEAT: Duration = Duration::from_secs(15);
const ERRORS_SHOWN: usize = 20;

/// Sends the present state and then every later one, to a page that knows the version `since`.
pub(super) fn subscribe(states: States, since: String) -> Reply {
    let (sender, reply) = http::stream("text/event-stream");
    tokio::spawn(forward(states, since, sender));
    reply
}

async fn forward(mut states: States, mut since: String, mut sender: Sender) -> Option<()> {
    states.mark_changed();
    let mut has_told = false;
    loop {
        let message = match tokio::time::timeout(HEARTBEAT, states.changed()).await {
            Ok(changed) => {
                changed.ok()?;
                let state = states.borrow_and_update().clone();
                // A build that cannot give a page yet is no news, and neither is the same one twice.
                if (state.is_behind && state.ahead.is_none()) || (has_told && since == state.version()) {
                    continue;
                }
                has_told = true;
                let event = describe(&state, &std::mem::replace(&mut since, state.version()));
                format!("data: {event}\n\n")
            }
            Err(_) => ":\n\n".to_owned(),
        };
        sender.send_data(message.into()).await.ok()?;
    }
}

fn describe(state: &State, since: &str) -> Value {
    let known = state.number_in(since);
    let touched = state.touched.iter().filter(|&(_, &number)| known.is_some_and(|known| number > known));
    let errors = state.errors().take(ERRORS_SHOWN).map(|error| match state.shows_private {
        true => error.render(false),
        false => format!("error[{}]: the terminal has the details", error.code().name()),
    });
    json!({
        "version": state.version(),
        "hasRestarted": known.is_none(),
        "touched": touched.map(|(url, _)| url.as_str()).collect::<Value>(),
        "errors": errors.collect::<Value>(),
        "errorCount": state.errors().count(),
    })
}
