import { addSpareWorker, type FreshWorker } from "../isolation/workers.js";
import { startBundlerEarly } from "../loading/bundler.js";
import { isCompiled } from "../loading/compile-script.js";
import { isScriptFile } from "../loading/policy-spec.js";

/** Starts what `run` will wait for. The arguments are not parsed yet, and a wrong guess costs only time. */
export function giveRunAHeadStart(args: string[], worker: FreshWorker): void {
  addSpareWorker(worker);
  const words = args.flatMap((arg) => arg.split(/[,:=]/));
  if (words.some((word) => isScriptFile(word) && !isCompiled(word))) startBundlerEarly();
}
