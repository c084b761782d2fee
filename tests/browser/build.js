// Which build the tests run against. `make test-page` sets ANNEALAB_BUILD to `debug`.

const build = process.env.ANNEALAB_BUILD ?? "release";

export const isRelease = build === "release";
export const command = `target/${build}/annealab`;
