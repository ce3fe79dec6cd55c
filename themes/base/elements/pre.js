const CONFIRMATION_MS = 2000;
const SHELLS = /^(console|terminal|shell-?session|sh-session|shell|sh|bash|zsh|fish)$/;

/**
 * The code as it stands after the change that it shows.
 * @param {Element} block
 */
function textToCopy(block) {
  const copy = /** @type {Element} */ (block.cloneNode(true));
  for (const line of copy.querySelectorAll(".line.del")) line.remove();
  // A final line break would run a pasted command at once.
  const text = (copy.textContent ?? "").replace(/\n$/, "");
  // In a script, a prompt further down may be part of its text.
  const isSession = SHELLS.test(block.parentElement?.dataset.language ?? "sh") && /^(#.*\n|\s*\n)*\$ /.test(text);
  return isSession ? commandsIn(text) : text;
}

/**
 * What was typed in a session, without the prompts and the output.
 * @param {string} session
 */
function commandsIn(session) {
  const commands = [];
  for (const line of session.split("\n")) {
    if (commands.at(-1)?.endsWith("\\")) commands.push(line.replace(/^> /, ""));
    else if (line.startsWith("$ ")) commands.push(line.slice(2));
  }
  return commands.join("\n");
}

document.addEventListener("click", async (event) => {
  const button = event.target instanceof Element && event.target.closest("button.mq-copy");
  const block = button && button.parentElement?.querySelector("pre");
  if (!button || !block) return;

  const status = button.firstElementChild ?? button.appendChild(document.createElement("span"));
  status.setAttribute("role", "status");
  try {
    await navigator.clipboard.writeText(textToCopy(block));
  } catch {
    // There is no clipboard over plain HTTP: leave the code selected for the reader to copy.
    getSelection()?.selectAllChildren(block);
    return;
  }
  status.textContent = button.getAttribute("data-copied");
  setTimeout(() => status.replaceChildren(), CONFIRMATION_MS);
});
