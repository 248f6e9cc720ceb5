import type { TaskContext } from "../isolation/task.js";
import job, { type Job } from "../run/job.task.js";
import type { Result } from "../run/result.js";
import { type Accesses, AccessRecorder } from "./accesses.js";
import type { Decisions } from "./decisions.js";
import { type Observer, observe } from "./observer.js";

export interface ObservedJob extends Job {
  askVictims?: boolean;
  /** The stream's length. An oracle that is given it also takes down the accesses. */
  record?: number;
}

export interface Observed {
  result: Result;
  decisions: Decisions;
  checksum: number;
  accesses?: Accesses;
}

/** An ordinary run that also keeps every decision. */
export default async function observedJob(request: ObservedJob, context: TaskContext): Promise<Observed> {
  let observer: Observer | undefined;
  let recorder: AccessRecorder | undefined;
  const result = await job(request, context, (instance) => {
    if (request.record !== undefined) recorder = new AccessRecorder(instance.cache, request.record);
    observer = observe(instance, { askVictims: request.askVictims, onAccess: recorder?.add.bind(recorder) });
    return observer.instance;
  });
  context.leavePolicy();
  const { decisions, checksum } = observer as Observer;
  return { result, decisions: decisions(), checksum: checksum(), accesses: recorder?.finish(result.llc.accesses) };
}
