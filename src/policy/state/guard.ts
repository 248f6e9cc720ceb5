/** Under `--check`: knows when a question is being asked, and refuses changes of state until it is answered. */
export class Guard {
  question: string | undefined = undefined;

  beforeChange(what: string): void {
    if (this.question === undefined) return;
    throw new Error(`${this.question}() changed ${what}. It may be asked again, so change state in an event instead`);
  }
}
