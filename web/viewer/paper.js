// Lays the page out as a sheet of paper just before it is printed, so that its panes can be measured and fitted.

/** @type {Map<MediaList, string>} The media queries that are overruled, each with its own text. */
const overruled = new Map();

/** @returns {boolean} */
export function isOnPaper() {
  return overruled.size > 0;
}

/** @param {() => void} draw Called once the page is laid out for paper, and again once it is back on the screen. */
export function watchPrinting(draw) {
  let scrolled = 0;
  const turn = (/** @type {boolean} */ toPaper) => {
    if (toPaper === isOnPaper()) return;
    if (toPaper) {
      scrolled = scrollY;
      usePrintStyles();
    } else {
      restoreStyles();
    }
    draw();
    if (!toPaper) scrollTo(0, scrolled);
  };
  addEventListener("beforeprint", () => turn(true));
  addEventListener("afterprint", () => turn(false));
  // A browser's tools can show the print styles without printing.
  matchMedia("print").addEventListener("change", ({ matches }) => turn(matches));
}

/** A browser tells a script that it will print while the screen's styles still apply. */
function usePrintStyles() {
  for (const rule of [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules])) {
    if (!(rule instanceof CSSMediaRule) || !/^(print|screen)/u.test(rule.media.mediaText)) continue;
    overruled.set(rule.media, rule.media.mediaText);
    rule.media.mediaText = rule.media.mediaText === "print" ? "all" : "not all";
  }
}

function restoreStyles() {
  for (const [media, text] of overruled) media.mediaText = text;
  overruled.clear();
}
