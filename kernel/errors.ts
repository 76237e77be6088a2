// How a system call fails.

const MEANINGS = {
  EACCES: "permission denied",
  EAGAIN: "a limit has been reached",
  EBADF: "bad file descriptor",
  EBUSY: "still in use",
  ECHILD: "no such child process",
  EDEADLK: "this would deadlock",
  EEXIST: "it already exists",
  EFBIG: "the file is too large",
  EINVAL: "invalid argument",
  EIO: "the host could not read it",
  EISDIR: "it is a directory",
  EMFILE: "too many open files",
  ENOENT: "no such file or directory",
  ENOEXEC: "not a program",
  ENOSPC: "the file system is full",
  ENOSYS: "no such system call",
  ENOTDIR: "not a directory",
  ENOTEMPTY: "the directory is not empty",
  ENOTTY: "not a terminal",
  EOWNERDEAD: "the owner has ended",
  EPERM: "not permitted",
  EROFS: "read-only file system (only /tmp can be written)",
  ESRCH: "no such thread or process",
};

export type ErrorCode = keyof typeof MEANINGS;

/** Thrown inside the kernel, and returned to the caller by the trap handler. Anything else thrown is a panic. */
export class SystemCallError {
  constructor(
    readonly errorCode: ErrorCode,
    readonly message: string = MEANINGS[errorCode],
  ) {}
}

/** The usual message for `code`, about one file. */
export function fileError(code: ErrorCode, path: string): SystemCallError {
  return new SystemCallError(code, `${path}: ${MEANINGS[code]}`);
}
