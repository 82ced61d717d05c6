// Copies text, in a frame too.

/**
 * It must be called during a click or a key press.
 * @param {string} text
 * @returns {Promise<boolean>} Whether the browser allowed it.
 */
export async function copy(text) {
  if (copyByCommand(text)) return true;
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * The older way comes first, since a frame needs no permission for it.
 * @param {string} text
 * @returns {boolean}
 */
function copyByCommand(text) {
  let isFilled = false;
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    // The editor would put its own selection there.
    event.stopPropagation();
    isFilled = true;
  };
  // Without this, WebKit copies only when something is selected.
  addEventListener("beforecopy", (event) => event.preventDefault(), options);
  addEventListener("copy", fill, options);
  const isAllowed = document.execCommand("copy");
  listening.abort();
  return isAllowed && isFilled;
}
