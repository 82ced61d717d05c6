// What the oldest supported browsers lack. `assemble.js` puts this before the page's script, and the worker's.

/** @this {string} */
function toWellFormed() {
  return this.replace(/\p{Surrogate}/gu, "\ufffd");
}

String.prototype.toWellFormed ??= toWellFormed;

/** A popover is hidden until its button is pressed, and hides again on Escape or a click outside it. */
function providePopovers() {
  const popovers = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[popover]"))];
  for (const popover of popovers) {
    popover.hidePopover = () => (popover.hidden = true);
    popover.hidePopover();
    popover.classList.add("stand-in");
  }
  addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    const toggled = target.closest("[popovertarget]")?.getAttribute("popovertarget");
    for (const popover of popovers) {
      if (popover.id === toggled) popover.hidden = !popover.hidden;
      else if (!popover.contains(target)) popover.hidePopover();
    }
  });
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape") for (const popover of popovers) popover.hidePopover();
  });
}

if (typeof document === "object" && !("popover" in HTMLElement.prototype)) providePopovers();
