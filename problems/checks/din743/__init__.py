"""The `[din743]` table and its two proofs. The formulas are in `mechanics.din743`."""
