// A finder's `where()` belongs to no resource, so the framework says here whether a write is running.

let ask = (): boolean => false;

/** Whether the caller runs inside a mutation, or a handler of a method that writes. */
export function isWriting(): boolean {
  return ask();
}

export function answerIsWriting(answer: () => boolean): void {
  ask = answer;
}
