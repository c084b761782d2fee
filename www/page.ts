// Hands the npm package's `solve` to the playground; src/web/api.rs calls it.

import { solve } from "./index.js";

Object.assign(globalThis, { annealab: { solve } });
