// Gives the user a link to what the page shows.

import { copy } from "./clipboard.js";
import { handOver } from "./handover.js";
import { writeLink } from "./link.js";
import { hush, say } from "./notice.js";

/** A page that was written into its frame has an address of another kind, which leads nowhere. */
const LASTING_PROTOCOLS = ["http:", "https:", "file:"];

/** @param {import("./link.js").Link} link */
export async function share(link) {
  const hash = writeLink(link);
  const address = location.href.split("#")[0] + hash;
  hush();
  if (!LASTING_PROTOCOLS.includes(location.protocol)) {
    handOver("The end of a link", "This playground is part of another page, and has no address of its own. Put this after the address of any other copy.", hash);
  } else if (await copy(address)) {
    say("A link to this step is copied.");
  } else {
    handOver("A link to this step", "The browser does not let this page copy, so copy the link from here.", address);
  }
}
