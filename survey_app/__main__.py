"""The start of the `survey-app` command and of `python -m survey_app`. It makes importing safe, then runs cli.py."""

import sys

# `python -m` puts the current folder first on the path, where a user's random.py would run in place of the real one.
if __name__ == "__main__" and not sys.flags.safe_path:
    del sys.path[0]

import gc
import os
import signal

# The exit status by which a shell knows that Ctrl+C ended a command.
_INTERRUPTED = 130


def main() -> int:
    # Ctrl+C ends the process at once. A KeyboardInterrupt would not always reach us: during an import, a library may
    # print it and go on, or turn it into an ImportError. Ctrl+C stays ignored where it was, as in a background job.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda number, frame: os._exit(_INTERRUPTED))
    # The matrices here are small. Further threads for linear algebra would spend more on waiting than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # All that the imports make is kept, so searching it for garbage would only add a fifth to their time.
    gc.disable()
    from survey_app import cli  # this takes a second or so, with numpy and pandas

    gc.freeze()
    gc.enable()
    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
