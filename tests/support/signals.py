"""The signals by which the sanitized programs are given faults: see faults.c and server_faults.c."""
import signal

LOSE_THE_GPU, SPOIL_THE_GPU = signal.SIGUSR1, signal.SIGUSR2
HANG_THE_GPU, HANG_THE_NETWORK, FILL_THE_GPU, FORBID_COMPILING = range(signal.SIGRTMIN, signal.SIGRTMIN + 4)
STALL_THE_TICK, HANG_THE_TICK, SPOIL_THE_STEP = range(signal.SIGRTMIN + 8, signal.SIGRTMIN + 11)
