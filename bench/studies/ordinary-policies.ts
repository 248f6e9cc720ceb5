import { pathToFileURL } from "node:url";
import type * as Library from "../../src/index.js";
import { packagePath } from "../../src/platform/package-root.js";

/** The built library, as users get it. */
export const library: typeof Library = await import(pathToFileURL(packagePath("dist/index.js")).href);

/** The built-in policies that run on the estimate's non-inclusive machine, as they are if they can. */
export async function ordinaryPolicies(): Promise<string[]> {
  const { policies } = await library.listPolicies();
  return policies
    .filter(({ refusal, exclusiveLevels }) => refusal === null && exclusiveLevels === 0)
    .flatMap(({ name }) => (name === "care" ? [] : name === "chrome" ? "chrome:obstruction=false" : name));
}
