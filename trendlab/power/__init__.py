"""How good is this test? Size, power, envelopes, planning and tuning."""
