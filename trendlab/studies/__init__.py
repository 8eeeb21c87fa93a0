"""Questions that take many simulations: envelopes, power curves, tuning, batteries and replication."""
