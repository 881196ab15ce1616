import { timeByClock } from "../portable.js";

onmessage = ({ data: name }: MessageEvent<string>) => postMessage(timeByClock(name));
