"""What can be bought: series of sizes, stock sections and keys, with their tables."""
