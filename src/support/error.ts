/** The kinds of failure. docs/errors.md says when each occurs. */
export type ErrorCode =
  | "unknown-option"
  | "invalid-option"
  | "invalid-time-step"
  | "unsupported"
  | "not-finite"
  | "too-few-vertices"
  | "repeated-point"
  | "degenerate-shape"
  | "invalid-shape"
  | "invalid-mesh"
  | "invalid-form"
  | "outside-domain"
  | "open-surface"
  | "non-manifold"
  | "non-orientable"
  | "size-mismatch"
  | "singular-matrix"
  | "not-positive-definite"
  | "no-convergence"
  | "out-of-memory"
  | "too-large"
  | "invalid-file"
  | "file-access"
  | "file-exists"
  | "invalid-checkpoint"
  | "callback-failed"
  | "ended"
  | "busy"
  | "disposed"
  | "internal";

/** Every error that the library throws. Programs test `code`; the message is for people. */
export class MeniscusError extends Error {
  override readonly name = "MeniscusError";
  /** The kind of the error, for programs to test. Unlike the message, it is kept between releases. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is MeniscusError {
  return error instanceof MeniscusError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
