"""Speed targets, each as a ratio within one run: `python -m benchmarks.NAME`."""

import os

# Idle threads of numpy's linear algebra spin, and that would count as processor time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
