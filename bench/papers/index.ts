import { baoZhao } from "./bao-zhao.js";
import { bgnFourthOrder } from "./bgn-fourth-order.js";
import { bgnStefan } from "./bgn-stefan.js";
import { bgnTwoPhase } from "./bgn-two-phase.js";
import { cutFem } from "./cut-fem.js";
import { deckelnickNurnberg } from "./deckelnick-nurnberg.js";
import { frachonZahediFlow } from "./frachon-zahedi-flow.js";
import { frachonZahediTransport } from "./frachon-zahedi-transport.js";
import { fuCutDg } from "./fu-cut-dg.js";
import { ganDewetting } from "./gan-dewetting.js";
import { garckeAxisymmetric } from "./garcke-axisymmetric.js";
import { garckeWillmore } from "./garcke-willmore.js";
import { grossReuskenFlow } from "./gross-reusken-flow.js";
import { grossReuskenTransport } from "./gross-reusken-transport.js";
import { jiangPredictorCorrector } from "./jiang-predictor-corrector.js";
import { lehrenfeldOlshanskii } from "./lehrenfeld-olshanskii.js";
import { movingDomains } from "./moving-domains.js";
import { myrbackZahedi } from "./myrback-zahedi.js";
import { nurnbergMullinsSekerka } from "./nurnberg-mullins-sekerka.js";
import type { Paper } from "./paper.js";
import { sharpFront } from "./sharp-front.js";
import { sparseSolvers } from "./sparse-solvers.js";
import { topology } from "./topology.js";
import { wangDeng } from "./wang-deng.js";

export const papers: readonly Paper[] = [
  baoZhao,
  jiangPredictorCorrector,
  ganDewetting,
  bgnFourthOrder,
  deckelnickNurnberg,
  garckeWillmore,
  cutFem,
  lehrenfeldOlshanskii,
  myrbackZahedi,
  frachonZahediTransport,
  movingDomains,
  wangDeng,
  fuCutDg,
  bgnStefan,
  nurnbergMullinsSekerka,
  grossReuskenTransport,
  grossReuskenFlow,
  frachonZahediFlow,
  topology,
  sharpFront,
  bgnTwoPhase,
  garckeAxisymmetric,
  sparseSolvers,
];
