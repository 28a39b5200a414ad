import { type Question, report } from "./report.js";

self.onmessage = (event: MessageEvent<Question>) => postMessage(report(event.data));
