"""What shafts, bars, brackets, beams and curved beams share: one cross-section and its checks."""
