// An asc transform that inlines every small function without loops or calls, and none with a loop.
//
// V8 never moves a running call from its baseline compiler to the optimising one. A kernel that
// is inlined into a long-running caller therefore stays up to eight times slower on first use.
import binaryen from "assemblyscript/binaryen";

const LARGEST_INLINED_EXPRESSION_COUNT = 400;

export default class Inlining {
  /** @param {binaryen.Module} module */
  afterCompile(module) {
    for (let index = 0; index < module.getNumFunctions(); index++) {
      const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
      if (body && binaryen.emitText(body).includes("(loop")) {
        binaryen.setPassArgument("no-inline", name);
        module.runPasses(["no-inline"]);
      }
    }
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED_EXPRESSION_COUNT);
    module.runPasses(["inlining-optimizing", "inlining-optimizing"]);
  }
}
