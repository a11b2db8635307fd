"""Inner loops for Numba. Each has a twin in NumPy or plain Python, and `loading` picks one."""
