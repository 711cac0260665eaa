"""Measures one peer of peers.py: measure.py NAME SETTINGS REPEATS FOLDER"""
import json
import resource
import sys
import time
from types import SimpleNamespace

import numpy as np
import peers

name, settings, repeats, folder = sys.argv[1:]
with open(f"{folder}/shape.json") as shape:
    columns = json.load(shape)[2]
X, y, test_X, test_y = (np.fromfile(f"{folder}/{part}") for part in ("X", "y", "testX", "testY"))
data = SimpleNamespace(X=X.reshape(-1, columns), y=y.astype(int), test_X=test_X.reshape(-1, columns), test_y=test_y)

timed = getattr(peers, name)(data, **json.loads(settings))
times = []
while not times or len(times) < (int(repeats) or (11 if times[0] < 1 else 5 if times[0] < 5 else 3)):
    judge = None
    start = time.perf_counter()
    judge = timed()
    times.append(time.perf_counter() - start)
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps({"seconds": sorted(times)[len(times) // 2], "megabytes": megabytes, **({"quality": judge()} if judge else {})}))
