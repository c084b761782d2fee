// The loader of the npm package `highs`, which scripts/site.js copies beside our own scripts.

import type { Highs, InitOptions } from "highs";

export default function loadHighs(options?: InitOptions): Promise<Highs>;
