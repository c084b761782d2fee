// Everything that the playground's Rust calls; src/web/glue.rs has the other side.

import { fetchFile, onArrival, reopenWork, shareLink, site, toggleTheme } from "./arrivals.js";
import { download, downloadFigure } from "./downloads.js";
import { markMistakes, showInEditor } from "./editor.js";
import { isEmbedded } from "./embedded.js";
import { hideLab, showLab } from "./lab.js";
import { typeset } from "./maths.js";
import { forgetOtherWork, keepWork, leaveWork, listWork, store, stored, storedUnder } from "./storage.js";
import { abridged, ask, perform, solve } from "./workers.js";

const annealab = {
  ...{ ask, solve, fetchFile, onArrival, shareLink, site, toggleTheme, download, downloadFigure, typeset },
  ...{ showInEditor, markMistakes, keepWork, leaveWork, listWork, reopenWork, forgetOtherWork },
  ...{ perform, abridged, showLab, hideLab, store, stored, storedUnder },
  confirm: (question: string) => confirm(question),
  areEqual: (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, place) => byte === b[place]),
};
Object.assign(globalThis, { annealab });

// Without it the page still works, only not offline.
if (!isEmbedded) navigator.serviceWorker?.register("offline.js").catch(() => undefined);
