"""Stock sizes and catalog choices: enumeration, branching, chains and stages."""
