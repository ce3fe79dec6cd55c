const CONFIRMATION_MS = 2000;

/**
 * The code as it stands after the change that it shows.
 * @param {Element} block
 */
function textToCopy(block) {
  const copy = /** @type {Element} */ (block.cloneNode(true));
  for (const line of copy.querySelectorAll(".line.del")) line.remove();
  // A final line break would run a pasted command at once.
  return (copy.textContent ?? "").replace(/\n$/, "");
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
