"""read_step.py MODEL: has Open CASCADE read a STEP file, and prints how long only that took."""

import sys
import time

from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader

reader = STEPControl_Reader()
start = time.perf_counter()
status = reader.ReadFile(sys.argv[1])
print(f"own time: {time.perf_counter() - start}")
sys.exit(0 if status == IFSelect_RetDone else 2)
