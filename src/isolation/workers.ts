import { Worker } from "node:worker_threads";
import { packagePath } from "../package-root.js";
import { VitalSigns } from "./vital-signs.js";

export interface WorkerData {
  vitals: SharedArrayBuffer;
  /** Modules to load while it waits for its task. */
  preload: string[];
}

interface FreshWorker {
  worker: Worker;
  vitals: VitalSigns;
}

let spare: FreshWorker | undefined;

function startWorker(preload: string[]): FreshWorker {
  const vitals = new VitalSigns();
  const workerData: WorkerData = { vitals: vitals.buffer, preload };
  return { worker: new Worker(packagePath("dist/isolation/thread-entry.js"), { workerData, execArgv: [] }), vitals };
}

/** Starts the worker of a run's first job now, so that it loads on another core while this thread prepares the job. */
export function startWorkerEarly(): void {
  if (spare) return;
  const early = startWorker(["run/job.task", "engines/builtin/engine"]);
  early.worker.unref();
  // If it fails, the next worker fails alike and reports it.
  early.worker.on("error", () => {
    if (spare === early) spare = undefined;
  });
  spare = early;
}

/** One that has run no task. */
export function takeWorker(): FreshWorker {
  const fresh = spare ?? startWorker([]);
  spare = undefined;
  fresh.worker.ref();
  return fresh;
}
