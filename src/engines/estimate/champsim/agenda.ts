/** Requests in the order of their times: a binary heap. */
export class Agenda {
  /** The first is the soonest, and is infinite if there is none. */
  readonly times: Float64Array;
  private readonly requests: Int32Array;
  private size = 0;

  /** `timeOf` holds a request's time when it is added. */
  constructor(private readonly timeOf: Float64Array) {
    this.times = new Float64Array(timeOf.length + 2).fill(Number.POSITIVE_INFINITY);
    this.requests = new Int32Array(timeOf.length + 2);
  }

  add(request: number): void {
    const { times, requests } = this;
    const time = this.timeOf[request];
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && times[above] > time; at = above, above = (at - 1) >> 1) {
      times[at] = times[above];
      requests[at] = requests[above];
    }
    times[at] = time;
    requests[at] = request;
  }

  take(): number {
    const { times, requests } = this;
    const first = requests[0];
    const size = --this.size;
    const time = times[size];
    let at = 0;
    for (let below = 1; below < size; at = below, below = 2 * at + 1) {
      if (times[below + 1] < times[below]) below++;
      if (times[below] >= time) break;
      times[at] = times[below];
      requests[at] = requests[below];
    }
    times[at] = time;
    requests[at] = requests[size];
    times[size] = Number.POSITIVE_INFINITY;
    return first;
  }
}
