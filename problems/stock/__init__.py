"""What can be bought: series of sizes, rolled sections and keys, with their tables."""
