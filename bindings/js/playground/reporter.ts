/** Gets reports from a worker, so that no expression can freeze the page. */

import type { Question, Report } from "./report.js";

/** worker.ts as one script, which the build puts here. */
declare const WORKER_SOURCE: string;

/** A worker that is busy for longer with an old question is replaced. */
const PATIENCE_MS = 400;
const TIME_LIMIT_MS = 10_000;

export class Reporter {
  readonly #url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  readonly #show: (report: Report) => void;
  #worker: Worker | null = null;
  #isBusy = false;
  #waiting: Question | null = null;
  #timer = 0;

  /** `show` is given only the report on the latest question. */
  constructor(show: (report: Report) => void) {
    this.#show = show;
  }

  ask(question: Question): void {
    this.#waiting = question;
    if (this.#isBusy) this.#stopAfter(PATIENCE_MS);
    else this.#send(question);
  }

  #send(question: Question): void {
    this.#worker ??= this.#start();
    this.#worker.postMessage(question);
    this.#isBusy = true;
    this.#waiting = null;
    this.#stopAfter(TIME_LIMIT_MS);
  }

  #start(): Worker {
    const worker = new Worker(this.#url);
    worker.onmessage = (event: MessageEvent<Report>) => this.#finish(event.data);
    worker.onerror = (event) =>
      this.#stop(`daymask could not run: ${event.message ?? "this browser refused it"}`);
    return worker;
  }

  #stopAfter(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#stop("this schedule takes too long to search"), delay);
  }

  #stop(cause: string): void {
    this.#worker?.terminate();
    this.#worker = null;
    this.#finish({ error: cause, span: null });
  }

  #finish(report: Report): void {
    clearTimeout(this.#timer);
    this.#isBusy = false;
    if (this.#waiting) this.#send(this.#waiting);
    else this.#show(report);
  }
}
